"""SQRT, EXP and ATAN as the FORTRAN G library computed them. None is correctly rounded.

docs/machines.md gives the source of the constants, which are exact in hexadecimal.
"""

import numpy as np

from port.core.arrays import Array
from port.fortran.faults import Fault, logged, signal
from port.fortran.instructions import BIAS, FRACTION_BITS, add, chop, divide, multiply, subtract
from port.fortran.real import magnitude_for_root

_LAST_DIGIT = 16.0**-6


def _hex(digits: str) -> Array:
    return np.array(float.fromhex(digits))


def _power_of_two(exponents: Array) -> Array:
    power: Array = ((exponents + BIAS) << FRACTION_BITS).view(np.float64)
    return power


# The first guess at a root is A - B / (C + m), for an even and for an odd power of 16.
_GUESS_A = np.array([_hex("1.AE7D"), _hex("1.AE7D") / 4])
_GUESS_B = np.array([_hex("1.49FA2"), _hex("0.527E8")])
_GUESS_C = _hex("0.D73F185")
_SIXTEEN_TO_Q = np.array([1.0, 16.0])


def sqrt(x: Array) -> Array:
    """A rational first guess and two Newton steps, for x = 16^(2p - q) m."""
    x = magnitude_for_root(x)
    if np.count_nonzero(x == 0.0):
        return np.where(x == 0.0, 0.0, sqrt(np.where(x == 0.0, 1.0, x)))
    exponent = ((x.view(np.int64) >> FRACTION_BITS) - (BIAS - 4)) >> 2
    q = exponent & 1
    sixteen_to_p = _power_of_two((exponent + q) << 1)
    v = x / (sixteen_to_p * sixteen_to_p)
    guess = _GUESS_A.take(q) - _GUESS_B.take(q) / (_GUESS_C + v * _SIXTEEN_TO_Q.take(q))
    y0 = chop((np.ceil(guess * 2.0**24) + 1.0) * _LAST_DIGIT)
    # These terms are so nearly equal that no sum of them reaches past the guard digit.
    y1 = chop(chop(chop(v / y0) + y0) * 0.5)
    z = chop(v / y1)
    root: Array = chop((chop(y1 + _LAST_DIGIT) - z) * 0.5 + z) * sixteen_to_p
    return root


# log2(e) times 2^30, in two parts so that each product with x is exact.
_LOG2E_HIGH, _LOG2E_LOW = _hex("5C551D90"), _hex("4.AE0BF8")
_EXP_A, _EXP_B, _EXP_C, _EXP_D = 0x576AE119, 0x269F8E6B, 0x46FA6FFD, 0x4FA3031D
_PAST_RANGE = 200.0


def exp(x: Array) -> Array:
    """2^-n (1 - g) in fixed point, where -x log2(e) = n + r, and g is rational in r.

    g = 2r / (C r^2 + r + D - B / (r^2 + A)). The places are binary.
    """
    size = np.minimum(np.abs(x), _PAST_RANGE)
    high = size * _LOG2E_HIGH
    whole = np.floor(high)
    t = (whole + np.floor(high - whole + size * _LOG2E_LOW)).astype(np.int64)  # to 30 places
    n_plus_r = np.where((x > 0.0) & (t > 0), -t - 1, t) >> 2  # to 28 places
    n, r = n_plus_r >> 28, n_plus_r & (2**28 - 1)
    square = r * r  # to 56 places
    s = square >> 32  # to 24 places
    s_plus_a = s + _EXP_A
    quotient = ((square & (2**32 - 1)) + (_EXP_B << 32)) // s_plus_a  # to 28 places
    divisor = _EXP_D - (s * -_EXP_C >> 32) - (quotient - r >> 1)  # to 27 places
    minus_g = -(((r >> 2 << 32) + s_plus_a) // divisor) >> 5  # to 25 places
    shift = n & 3
    fraction = ((minus_g + 2**25 >> shift) + 1) >> 1  # to 24 places
    with logged() as overflows:
        power = chop(fraction * _power_of_two(shift - n - 24))
    for _, rows in overflows:
        signal(Fault.LARGE_EXPONENT, rows)
    return power


_ONE = _hex("1")
_TAN_15_DEGREES, _TOO_SMALL_TO_BEND = _hex("0.449851"), _hex("0.001")
_ROOT_3, _ROOT_3_LESS_1 = _hex("1.BB67B"), _hex("0.BB67AF")
_ATAN_A, _ATAN_B, _ATAN_C, _ATAN_D = map(_hex, ("-0.0D35F49", "0.8F239C", "1.68A5E", "0.9A6524"))
_ATAN_OFFSETS = np.array([0.0, _hex("0.860A92"), _hex("-1.921FB"), _hex("-1.0C152")])


def atan(x: Array) -> Array:
    """A continued fraction, after the argument is brought below the tangent of 15 degrees."""
    inverted = np.abs(x) > 1.0
    v = np.where(inverted, divide(_ONE, np.maximum(np.abs(x), _ONE)), np.abs(x))
    turned, bent = v > _TAN_15_DEGREES, v > _TOO_SMALL_TO_BEND
    less_30_degrees = divide(add(subtract(multiply(v, _ROOT_3_LESS_1), _ONE), v), add(v, _ROOT_3))
    v = np.where(turned, less_30_degrees, v)
    w = multiply(v, v)
    factor = add(add(multiply(w, _ATAN_A), divide(_ATAN_B, add(w, _ATAN_C))), _ATAN_D)
    v = np.where(bent, multiply(factor, v), v)
    angle: Array = np.copysign(add(v, _ATAN_OFFSETS[2 * inverted + turned]), x)
    return angle
