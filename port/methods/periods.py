"""Seasons, and the span of dates that a derivation or a test takes."""

import calendar
from datetime import UTC, datetime
from typing import NamedTuple, TypeGuard

import numpy as np

from port.errors import InputError, Notice
from port.fortran.real import Array, Mask
from port.weather.period import DateLike, parse_date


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


def within(times: Array, start: DateLike | None, end: DateLike | None) -> Mask:
    """Both ends are included whole, whether they are years, months, days or hours."""
    chosen = np.ones(len(times), dtype=bool)
    if is_given(start):
        chosen &= times >= parse_date(start)
    if is_given(end):
        chosen &= times.astype(parse_date(end).dtype) <= parse_date(end)
    if not chosen.any():
        asked = f"{start or 'the start'} to {end or 'the end'}"
        raise InputError(f"the data run from {times.min()} to {times.max()}: none from {asked}")
    return chosen


def is_given(end: DateLike | None) -> TypeGuard[DateLike]:
    """A deck leaves an end of its period open with ''."""
    return end is not None and str(end) != ""


def in_utc(time: DateLike | None) -> DateLike | None:
    """A time that has a zone, as a plain one."""
    if isinstance(time, datetime) and time.tzinfo:
        return time.astimezone(UTC).replace(tzinfo=None)
    return time


def last_within(times: Array, period: DateLike | None) -> int:
    """The place of the last of `times` [UTC] in a year, month, day or hour, or else of all."""
    return int(np.flatnonzero(within(times, in_utc(period), in_utc(period)))[-1])


def overlap(times: Array, first: str, last: str) -> list[Notice]:
    """A warning if a test takes in the period that the equations were derived on."""
    days = np.unique(times.astype("datetime64[D]"))
    count = int(((days >= parse_date(first)) & (days <= parse_date(last))).sum())
    message = (
        f"{count:,} of the {len(days):,} days lie in the period of the derivation, {first} to "
        f"{last}, so the scores flatter the equations; verify on other dates"
    )
    return [Notice("dependent-data", count, message)] if count else []
