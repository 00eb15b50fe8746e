"""Dates as a user writes them, and the days from a first date to a last."""

import re
from dataclasses import dataclass
from datetime import date
from typing import TypeAlias

import numpy as np

from port.errors import InputError, excerpt
from port.fortran.real import Array, Mask

DateLike: TypeAlias = str | int | date | np.datetime64


def parse_date(when: DateLike) -> np.datetime64:
    text = re.sub(r"(?<=:\d\d)\.0+$", "", str(when).strip())  # pandas keeps nanoseconds
    try:
        if re.fullmatch(r"\d{4}(-\d\d(-\d\d([T ]\d\d(:\d\d){0,2})?)?)?", text):
            return np.datetime64(text)
    except ValueError:
        pass
    raise InputError(f"{excerpt(text)} is not a date; write it like 1979, 1979-07 or 1979-07-30")


@dataclass(frozen=True)
class Period:
    """Whole days of local standard time, with both ends included. None sets no limit."""

    first: np.datetime64 | None = None
    last: np.datetime64 | None = None

    @classmethod
    def of(cls, start: DateLike | None, end: DateLike | None) -> "Period":
        """From the first day of the year, month or day `start` to the last day of `end`."""
        first = last = None
        if start is not None:
            first = _whole_day(parse_date(start), "--from", start)
        if end is not None:
            last = _whole_day(parse_date(end) + 1, "--to", end) - 1
        if first is not None and last is not None and first > last:
            raise InputError(f"--from {start} is after --to {end}; exchange them")
        return cls(first, last)

    def __bool__(self) -> bool:
        return self.first is not None or self.last is not None

    def holds(self, times: Array) -> Mask:
        days = times.astype("datetime64[D]")
        held = np.ones(len(days), dtype=bool)
        if self.first is not None:
            held &= days >= self.first
        if self.last is not None:
            held &= days <= self.last
        return held

    def select(self, times: Array, name: str) -> Mask:
        """Which `times` of the file `name` lie in the period. It is an error if none does."""
        held = self.holds(times)
        if len(times) and not held.any():
            days = times.astype("datetime64[D]")
            first = "the start" if self.first is None else self.first
            last = "the end" if self.last is None else self.last
            raise InputError(
                f"{name}: runs from {days.min()} to {days.max()}, and has nothing from {first} to "
                f"{last}; change --from or --to"
            )
        return held


def _whole_day(midnight: np.datetime64, flag: str, given: DateLike) -> np.datetime64:
    day: np.datetime64 = midnight.astype("datetime64[D]")
    if day != midnight:
        raise InputError(f"{flag} {given}: only whole days can be chosen; leave out the time")
    return day
