"""Blank COMMON of THERMOS and PORTP: 5000 words that every option lays its own arrays over.

What one case leaves there can reach a later case's printout, so it is kept as bytes.
"""

import numpy as np

from port.fortran.real import Array, Real

WORDS = 5000
MOST_POINTS = 1000
"""The length of a column of X."""


class CommonBlock:
    def __init__(self, real: type[Real]) -> None:
        self._real = real
        self._words = np.zeros(WORDS, dtype=f"{real.byte_order}u4")

    @property
    def halfwords(self) -> Array:
        """The same storage as INTEGER*2."""
        return self._words.view(f"{self._real.byte_order}i2")

    def reals(self, start: int, count: int) -> Real:
        return self._real.from_words(self._words[start : start + max(count, 0)])

    def store(self, start: int, values: Real | Array) -> None:
        words = (values if isinstance(values, Real) else self._real.of(values)).words()
        self._words[start : start + len(words)] = words
