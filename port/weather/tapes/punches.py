"""A digit under a zone punch, as one character: the Weather Bureau's way to sign a number."""

import numpy as np

from port.fortran.real import Array, Integers, Mask

PLUS_DIGITS, MINUS_DIGITS, PLAIN_DIGITS = b"{ABCDEFGHI", b"}JKLMNOPQR", b"0123456789"
X_PUNCH = ord("-")
"""The minus zone alone: ten tenths of cloud, or a temperature below zero."""
OVERCAST = 10

_DIGIT = np.full(256, -1, dtype=np.int64)
for _zone in (PLUS_DIGITS, MINUS_DIGITS, PLAIN_DIGITS):
    _DIGIT[list(_zone)] = range(10)


def digit(codes: Array) -> Integers:
    """The digit under any zone, or -1 for a blank, an asterisk or any other character."""
    digits: Integers = _DIGIT[codes]
    return digits


def has_zone(codes: Array, zone: bytes) -> Mask:
    members = np.zeros(256, dtype=bool)
    members[list(zone)] = True
    found: Mask = members[codes]
    return found


def sign(codes: Array) -> Integers:
    return np.where(has_zone(codes, MINUS_DIGITS), -1, 1)


def tenths(codes: Array) -> Integers:
    """Cloud cover, or -1."""
    return np.where(codes == X_PUNCH, OVERCAST, digit(codes))


def punched(digits: Array, zone: bytes) -> Array:
    """Character codes for `digits`, which are floats, with NaN kept for a missing one."""
    codes = np.frombuffer(zone, dtype=np.uint8)[np.nan_to_num(digits).astype(np.int64)]
    return np.where(np.isnan(digits), np.nan, codes)


def punched_tenths(cloud: Array) -> Array:
    return np.where(cloud == OVERCAST, X_PUNCH, punched(cloud % 10, PLAIN_DIGITS))
