"""Seasons, and the span of dates that a derivation or a test takes."""

import calendar
import re
from typing import NamedTuple

import numpy as np

from port.errors import InputError, Notice, excerpt
from port.fortran.real import Array, Mask


class Season(NamedTuple):
    name: str
    months: tuple[int, ...]


def month_range(first: int, last: int) -> tuple[int, ...]:
    """Both included; it may run on past December."""
    return tuple((first - 1 + step) % 12 + 1 for step in range((last - first) % 12 + 1))


GROUPINGS = {
    "season": tuple(
        Season(name, month_range(first, (first + 1) % 12 + 1))
        for name, first in (("winter", 12), ("spring", 3), ("summer", 6), ("autumn", 9))
    ),
    "month": tuple(Season(calendar.month_abbr[month], (month,)) for month in range(1, 13)),
    "year": (Season("year", month_range(1, 12)),),
}


def within(times: Array, start: str | None, end: str | None) -> Mask:
    """Both ends are included whole, whether they are years, months, days or hours."""
    chosen = np.ones(len(times), dtype=bool)
    if start:
        chosen &= times >= parse_date(start)
    if end:
        chosen &= times.astype(parse_date(end).dtype) <= parse_date(end)
    if not chosen.any():
        asked = f"{start or 'the start'} to {end or 'the end'}"
        raise InputError(f"the data run from {times.min()} to {times.max()}: none from {asked}")
    return chosen


def parse_date(text: str) -> np.datetime64:
    try:
        if re.fullmatch(r"\d{4}(-\d\d(-\d\d([T ]\d\d(:\d\d){0,2})?)?)?", text := str(text).strip()):
            return np.datetime64(text)
    except ValueError:
        pass
    raise InputError(f"{excerpt(text)} is not a date; write it like 1979, 1979-07 or 1979-07-30")


def overlap(times: Array, first: str, last: str) -> list[Notice]:
    """A warning if a test takes in the period that the equations were derived on."""
    days = np.unique(times.astype("datetime64[D]"))
    count = int(((days >= parse_date(first)) & (days <= parse_date(last))).sum())
    message = (
        f"{count:,} of the {len(days):,} days lie in the period of the derivation, {first} to "
        f"{last}, so the scores flatter the equations; verify on other dates"
    )
    return [Notice("dependent-data", count, message)] if count else []
