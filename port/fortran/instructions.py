"""The System/360's short floating-point instructions, with FORTRAN G's fix-ups.

A number is a sign, a power of 16 and six hexadecimal digits. Every such number is exact in a
double, so the columns hold doubles, and each operation is done in double and then chopped by
masking bits. A product of two is exact in double, and a quotient is never close enough to a
six-digit number for the double's own rounding to cross it.

An underflow gives zero, an overflow the largest magnitude, and a division by zero the dividend.
"""

from math import frexp, ldexp, trunc

import numpy as np

from port.core.arrays import Array
from port.fortran.faults import Fault, signal

DIGITS = 6
EXCESS = 64
LARGEST = (1 - 16.0**-DIGITS) * 16.0 ** (EXCESS - 1)
_SMALLEST = 16.0 ** (-EXCESS - 1)
FRACTION_BITS, BIAS, _EXPONENT_FIELD = 52, 1023, 0x7FF  # of a double


def _tables() -> tuple[Array, Array]:
    """By a double's exponent: the mask that keeps six digits, and 1 / the guard digit's unit.

    They end at the largest exponent, so that an overflow is an IndexError and needs no test.
    """
    binary_exponent = np.arange(BIAS + 4 * (EXCESS - 1), dtype=np.int64) - BIAS
    hex_exponent = binary_exponent // 4 + 1
    kept_bits = binary_exponent % 4 + 1 + 4 * (DIGITS - 1)
    mask = np.int64(-1) << (FRACTION_BITS + 1 - kept_bits)
    mask[hex_exponent < -EXCESS] = 0
    return mask, np.ldexp(1.0, 4 * (DIGITS + 1 - np.maximum(hex_exponent, -EXCESS)))


_MASK, _GUARD_SCALE = _tables()
# As operands, arrays are quicker than ints.
_SHIFT, _FIELD = np.array(FRACTION_BITS, np.int64), np.array(_EXPONENT_FIELD, np.int64)


def _chop_one(x: float, digits: int, largest: float) -> float:
    """`x` cut after as many digits as `largest` has. Python is faster than numpy on one number."""
    scale = ldexp(1.0, 4 * (digits + -frexp(largest)[1] // 4))
    return trunc(x * scale) / scale


def chop(exact: Array) -> Array:
    """The first six hexadecimal digits of each number."""
    if exact.size == 1:
        x = exact.item()
        if x == 0.0 or _SMALLEST <= abs(x) <= LARGEST:
            return np.array(_chop_one(x, DIGITS, x), ndmin=exact.ndim)
    bits = exact.view(np.int64)
    exponents = bits >> _SHIFT
    exponents &= _FIELD
    try:
        mask = _MASK.take(exponents)
    except IndexError:
        signal(Fault.OVERFLOW, ~(np.abs(exact) < 16.0 ** (EXCESS - 1)))
        return chop(np.clip(np.nan_to_num(exact), -LARGEST, LARGEST))
    mask &= bits
    chopped: Array = mask.view(np.float64)
    return chopped


def add(left: Array, right: Array) -> Array:
    """Digits of the smaller operand that are shifted past the one guard digit are lost."""
    if left.size == 1 and right.size == 1:
        exact = _aligned_sum(left.item(), right.item())
        return chop(np.array(exact, ndmin=max(left.ndim, right.ndim)))
    if _never_negative(left) and _never_negative(right):  # chopping loses those digits anyway
        return chop(left + right)
    return _aligned(np.add, left, right)


def subtract(left: Array, right: Array) -> Array:
    if left.size == 1 and right.size == 1:
        return add(left, -right)
    return _aligned(np.subtract, left, right)


def running_sum(terms: Array) -> Array:
    """The partial sums of one column, each chopped before the next term is added."""
    sums = terms[:1].tolist()
    for term in terms[1:].tolist():
        exact = _aligned_sum(sums[-1], term)
        in_range = _SMALLEST <= abs(exact) <= LARGEST
        sums.append(_chop_one(exact, DIGITS, exact) if in_range else chop(np.array(exact)).item())
    return np.array(sums)


def _never_negative(x: Array) -> bool:
    return not np.count_nonzero(x < 0.0)


def _aligned_sum(one: float, other: float) -> float:
    if one >= 0.0 and other >= 0.0:
        return one + other
    largest = max(abs(one), abs(other))
    return _chop_one(one, DIGITS + 1, largest) + _chop_one(other, DIGITS + 1, largest)


def _aligned(operation: np.ufunc, left: Array, right: Array) -> Array:
    larger = np.maximum(np.abs(left), np.abs(right))
    scale = _GUARD_SCALE.take(larger.view(np.int64) >> _SHIFT)
    total, term = left * scale, right * scale
    np.trunc(total, out=total)
    operation(total, np.trunc(term, out=term), out=total)
    total /= scale
    return chop(total)


def multiply(left: Array, right: Array) -> Array:
    return chop(left * right)


def divide(left: Array, right: Array) -> Array:
    zero = right == 0.0
    if np.count_nonzero(zero):
        signal(Fault.DIVISION_BY_ZERO, np.broadcast_arrays(zero, left)[0])
        right = np.where(zero, 1.0, right)
    return chop(left / right)
