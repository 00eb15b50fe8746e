"""The storage that the routines of THERMOS and PORTP share, and keep from case to case."""

from collections.abc import Callable
from typing import TypeAlias

import numpy as np

from port.core.arrays import Array
from port.core.errors import InputError
from port.fortran.io_units import Namelist
from port.fortran.real import Real

UserDistribution: TypeAlias = Callable[[float, float, float], float]
"""USEDST: the distribution function at x, given the sample's mean and standard deviation."""

WORDS = 5000
MOST_POINTS = 1000
"""The length of a column of X."""


class Common:
    """Blank COMMON is 5000 words that every option lays its own arrays over.

    What one case leaves there can reach a later case's printout, so it is kept as bytes.
    """

    def __init__(self, temps: Namelist, usedst: UserDistribution | None) -> None:
        if usedst is not None and not callable(usedst):
            raise InputError("usedst must be a function of x, the mean and the deviation")
        self.temps, self.usedst = temps, usedst
        self.real = temps.machine.real
        self._words = np.zeros(WORDS, dtype=f"{self.real.byte_order}u4")
        self.ind = [1] * 4
        # IHIST and the columns of X while they are gathered, before they go into the words.
        self.ihist: list[int] = []
        self.points: list[list[int]] = []
        # /DSTCM/
        self.kmn, self.mean, self.msd = [0] * 5, [0] * 5, [0] * 5
        # Local variables that a routine can use before it sets them.
        self.ea1 = self.sd = self.z = self.prob = self.real.of(0.0)
        self.xr = np.zeros(WORDS)

    @property
    def halfwords(self) -> Array:
        """The same storage as INTEGER*2."""
        return self._words.view(f"{self.real.byte_order}i2")

    def reals(self, start: int, count: int) -> Real:
        return self.real.from_words(self._words[start : start + max(count, 0)])

    def store(self, start: int, values: Real | Array) -> None:
        words = (values if isinstance(values, Real) else self.real.of(values)).words()
        self._words[start : start + len(words)] = words
