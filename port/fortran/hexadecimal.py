"""System/360 short floating point: a sign, a power of 16 and six hexadecimal digits.

Every such number is exact in a double, so the columns hold doubles, and each operation is done
in double and then chopped by masking bits. A product of two is exact in double, and a quotient
is never close enough to a six-digit number for the double's own rounding to cross it.

Results below 16**-65 become zero, as with the underflow interrupt masked. Overflow past 16**63
is not trapped.
"""

from typing import Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from port.fortran.real import Array, Real

_DIGITS = 6
_EXCESS = 64
_DOUBLE_FRACTION_BITS = 52


def _tables() -> tuple[NDArray[np.int64], NDArray[np.float64]]:
    """By a double's top 12 bits: the mask that keeps six digits, and 1 / the guard digit's unit."""
    binary_exponent = np.arange(4096) % 2048 - 1023
    leading_digit_bits = binary_exponent % 4 + 1
    hex_exponent = binary_exponent // 4 + 1
    kept_bits = leading_digit_bits + 4 * (_DIGITS - 1)
    mask = np.int64(-1) << (_DOUBLE_FRACTION_BITS + 1 - kept_bits)
    mask[hex_exponent < -_EXCESS] = 0
    mask[binary_exponent == 1024] = -1  # infinity and NaN pass through
    scale = np.ldexp(1.0, 4 * (_DIGITS + 1 - np.maximum(hex_exponent, -_EXCESS)))
    return mask, scale


_MASK, _GUARD_SCALE = _tables()


def _chop(exact: Array) -> Array:
    bits = exact.view(np.int64)
    chopped: Array = (bits & _MASK[bits >> _DOUBLE_FRACTION_BITS]).view(np.float64)
    return chopped


class HexShort(Real):
    """Results and constants are chopped; addition keeps one guard digit."""

    __slots__ = ()
    byte_order = ">"

    @classmethod
    def of(cls, numbers: ArrayLike) -> Self:
        return cls(_chop(np.asarray(numbers, dtype=np.float64)))

    @classmethod
    def nearest(cls, exact: Array) -> Self:
        bits = exact.view(np.int64)
        mask = _MASK[bits >> _DOUBLE_FRACTION_BITS]
        return cls(((bits + (-mask >> 1)) & mask).view(np.float64))

    _result = staticmethod(_chop)

    @staticmethod
    def _sum(left: Array, right: Array) -> Array:
        # Digits of the smaller operand that are shifted past the guard digit are lost.
        scale = np.minimum(
            _GUARD_SCALE[left.view(np.int64) >> _DOUBLE_FRACTION_BITS],
            _GUARD_SCALE[right.view(np.int64) >> _DOUBLE_FRACTION_BITS],
        )
        return _chop((np.trunc(left * scale) + np.trunc(right * scale)) / scale)

    @classmethod
    def from_words(cls, words: Array) -> Self:
        bits = words.astype(np.int64)
        exponent = (bits >> 24 & 0x7F) - _EXCESS
        magnitude = np.ldexp((bits & 0xFFFFFF).astype(np.float64), 4 * (exponent - _DIGITS))
        return cls(np.where(bits >> 31, -magnitude, magnitude))

    def words(self) -> NDArray[np.uint32]:
        magnitude = np.abs(self.values)
        exponent = np.maximum(-(-np.frexp(magnitude)[1].astype(np.int64) // 4), -_EXCESS)
        fraction = np.ldexp(magnitude, 4 * (_DIGITS - exponent)).astype(np.int64)
        bits = (self.values < 0) * 2**31 + (exponent + _EXCESS) * 2**24 + fraction
        return np.where(magnitude == 0, 0, bits).astype(np.uint32)
