"""The System/360's REAL: its instructions and library, and how it lies in a word of storage."""

from typing import Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from port.core.arrays import Array, Integers
from port.fortran import instructions, library
from port.fortran.instructions import DIGITS, EXCESS, chop
from port.fortran.real import INTEGER_RANGE, Arithmetic, Real


class HexShort(Real):
    """Results and constants are chopped to six hexadecimal digits."""

    __slots__ = ()
    byte_order = ">"
    arithmetic = Arithmetic(
        add=instructions.add,
        subtract=instructions.subtract,
        multiply=instructions.multiply,
        divide=instructions.divide,
        sqrt=library.sqrt,
        exp=library.exp,
        atan=library.atan,
    )

    @classmethod
    def of(cls, numbers: ArrayLike) -> Self:
        return cls(chop(np.asarray(numbers, dtype=np.float64)))

    @classmethod
    def nearest(cls, exact: Array) -> Self:
        half_a_digit = np.ldexp(0.5, 4 * (_exponent(exact) - DIGITS))
        return cls(chop(exact + np.sign(exact) * half_a_digit))

    @classmethod
    def from_words(cls, words: Array) -> Self:
        bits = words.astype(np.int64)
        exponent = (bits >> 24 & 0x7F) - EXCESS
        magnitude = np.ldexp((bits & 0xFFFFFF).astype(np.float64), 4 * (exponent - DIGITS))
        return cls(np.where(bits >> 31, -magnitude, magnitude))

    def words(self) -> NDArray[np.uint32]:
        exponent = _exponent(self.values)
        fraction = np.ldexp(np.abs(self.values), 4 * (DIGITS - exponent)).astype(np.int64)
        bits = np.where(self.values < 0, 2**31, 0) + (exponent + EXCESS) * 2**24 + fraction
        return np.where(self.values == 0, 0, bits).astype(np.uint32)

    def truncated(self) -> Integers:
        """Only the low 32 bits are kept of what does not fit."""
        whole = self.values
        if np.count_nonzero(np.abs(whole) >= INTEGER_RANGE):
            whole = np.fmod(whole, 2 * INTEGER_RANGE).astype(np.int64).astype(np.int32)
        return whole.astype(np.int64)

    def running_sum(self) -> Self:
        if self.values.ndim > 1:
            return super().running_sum()
        return type(self)(instructions.running_sum(self.values))


def _exponent(x: Array) -> Integers:
    """The power of 16 by which the fraction is multiplied."""
    exponent: Integers = np.maximum(-(-np.frexp(x)[1].astype(np.int64) // 4), -EXCESS)
    return exponent
