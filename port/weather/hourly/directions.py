"""The direction that the wind comes from: its codes, its units and its mean.

It is in degrees clockwise from north, which is 0 or 360. A calm or variable wind has none.
"""

import re
from collections.abc import Callable

import numpy as np

from port.core.arrays import Array, Integers, Mask
from port.core.caller import option
from port.core.errors import InputError
from port.core.words import excerpt
from port.weather.hourly.reports import unless
from port.weather.hourly.steps import Pieces, distinct
from port.weather.tables.table import Table

_POINTS = "NNE NE ENE E ESE SE SSE S SSW SW WSW W WNW NW NNW N"
_POINT_DEGREES = {point: 22.5 * n for n, point in enumerate(_POINTS.split(), 1)}
_NO_DIRECTION = re.compile(r"V(RB|AR\w*)?|C(ALM)?")
# The Weather Bureau's codes for the same points, which gave way to tens of degrees in 1964.
_POINT_CODES = (12, 22, 32, 33, 34, 44, 54, 55, 56, 66, 76, 77, 78, 88, 18, 11)
_TENS_FROM = np.datetime64("1964")
# Each unit's spellings, and its size in degrees.
_UNITS = {
    "tens": (r"(?<![a-z\d])(10'?s|tens|decadeg)", 10.0),
    "radians": (r"(?<![a-z])rad(ians?)?(?![a-z])", 180 / np.pi),
    "degrees": (r"(?<![a-z])deg|°|º", 1.0),
}
_ENOUGH_TO_JUDGE = 24


def from_components(east: Array, north: Array) -> Array:
    """Find where a wind comes from that blows so fast towards the east and the north."""
    degrees = np.round(np.degrees(np.arctan2(-east, -north)), 9) % 360
    return np.where(np.hypot(east, north) > 1e-9, degrees, np.nan)


def mean_directions(pieces: Pieces, degrees: Array, speed: Array, hours: Integers) -> Array:
    """Average each hour's records as vectors. One with no speed has the length 1."""
    if len(distinct(pieces.hour)) == len(pieces.hour):
        return pieces.means(degrees[pieces.row], hours)
    length, angle = np.where(np.isnan(speed), 1, speed), np.radians(degrees)
    east, north = (
        pieces.means((-length * part(angle))[pieces.row], hours) for part in (np.sin, np.cos)
    )
    return from_components(east, north)


def from_tens(codes: Array) -> Array:
    """Decode tens of degrees, in which 0 is a calm and 99 is unknown."""
    return np.where((codes >= 1) & (codes <= 36), 10 * codes, np.nan)


def from_punched(codes: Array, times: Array) -> Array:
    """Decode a card's or a tape's two digits, as 16 points or tens of degrees, as they show."""
    degrees = from_tens(codes)
    is_point, early = np.isin(codes, _POINT_CODES), times < _TENS_FROM
    by_code = np.full(100, np.nan)
    by_code[list(_POINT_CODES)] = list(_POINT_DEGREES.values())
    for era, expected in ((early, True), (~early, False)):
        rows: Mask = era & (codes > 0) & (codes < 99)
        if rows.any() and is_point[rows].mean() > 0.9 and (expected or codes[rows].max() > 36):
            degrees[rows] = by_code[codes[rows].astype(int)]
    return degrees


def read_directions(
    table: Table, name: str, unit: str, clean: Callable[[str], str], missing: tuple[float, ...]
) -> tuple[Array, str]:
    """Read a column of angles or points of the compass, and give the degrees and its own unit."""
    stated = _unit_in(unit or f"{name} {table.unit_of(name)}")
    if unit and not stated:
        cause = f"{excerpt(unit)} is not a unit of direction; use degrees, radians or tens"
        raise InputError(cause, source=table.name, argument="columns")
    size = _UNITS[stated or "degrees"][1]

    def as_number(cell: str) -> str:
        if cell[:1].isalpha():
            if (word := cell.upper()) in _POINT_DEGREES:
                return f"{_POINT_DEGREES[word] / size:.12g}"
            if _NO_DIRECTION.fullmatch(word):
                return ""
        return clean(cell)

    numbers = unless(table.numbers(name, clean=as_number), 990, 999, *missing)
    known = numbers[numbers > 0]
    if not stated and len(known) >= _ENOUGH_TO_JUDGE and np.ptp(known) and known.max() <= 36:
        mend = option("columns", {"wind_direction": "NAME:UNIT"})
        cause = f"{excerpt(name)} never passes 36, so may not be in degrees"
        raise table.header_error(f"{cause}; give {mend} (degrees, radians or tens)")
    degrees = (unless(numbers, 0, 99) if stated == "tens" else numbers) * size
    rounded_up = (degrees > 360) & (degrees < 361)  # as 6.3 radians is
    return np.where(rounded_up, 360, degrees), stated or "degrees"


def _unit_in(text: str) -> str | None:
    return next((unit for unit, (sign, _) in _UNITS.items() if re.search(sign, text, re.I)), None)
