"""Dates as users write them, and the one way to choose a part of a record."""

import calendar
import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from typing import Self, TypeAlias

import numpy as np

from port.core.arguments import HOURS, MONTHS, Selection, selected
from port.core.arrays import Array, Mask
from port.core.caller import option
from port.core.errors import InputError
from port.core.times import hour_of, month_of
from port.core.words import excerpt

DateLike: TypeAlias = str | int | date | np.datetime64

_DATE = re.compile(r"\d{4}(-\d\d(-\d\d([T ]\d\d(:\d\d){0,2})?)?)?")
_ZONE = re.compile(r"(?<=:\d\d) ?(Z|[+-]\d\d:?\d\d)$")


def parse_date(
    when: DateLike, utc_offset: float | None = 0.0, argument: str | None = None
) -> np.datetime64:
    """Read a year, month, day or time, and keep its precision.

    A time with a zone is moved to the clock that is `utc_offset` hours ahead of UTC. If that is
    None, the data's clock is not known, and the time is taken as it reads.
    """
    text = re.sub(r"(?<=:\d\d)\.0+", "", str(when).strip())  # pandas keeps nanoseconds
    try:
        if _ZONE.search(text):
            zoned = datetime.fromisoformat(text)
            if utc_offset is not None:
                zoned += timedelta(hours=utc_offset) - (zoned.utcoffset() or timedelta())
            return np.datetime64(zoned.replace(tzinfo=None), "s")
        if _DATE.fullmatch(text):
            return np.datetime64(text)
    except (ValueError, OverflowError):
        pass
    cause = f"{excerpt(text)} is not a date; write it like 1979, 1979-07 or 1979-07-30"
    raise InputError(f"{option(argument)}: {cause}" if argument else cause, argument=argument)


@dataclass(frozen=True, repr=False)
class Period:
    """Some months and hours between two ends, on the data's clock. None sets no limit.

    Both ends are included whole, whether they are years, months, days or hours.
    """

    months: tuple[int, ...] | None = None
    hours: tuple[int, ...] | None = None
    start: str | None = None
    end: str | None = None

    @classmethod
    def parse(
        cls,
        start: DateLike | None = None,
        end: DateLike | None = None,
        *,
        months: Selection = None,
        hours: Selection = None,
        utc_offset: float | None = 0.0,
    ) -> Self:
        """Check a caller's arguments. `utc_offset` is the data's clock, as in `parse_date`."""
        first, last = (
            None if when is None or str(when) == "" else parse_date(when, utc_offset, name)
            for name, when in (("start", start), ("end", end))
        )
        if first is not None and last is not None and first >= last + 1:
            cause = f"{option('start', str(first))} is after {option('end', str(last))}"
            raise InputError(f"{cause}; exchange them", argument="start")
        return cls(
            selected("months", months, MONTHS),
            selected("hours", hours, HOURS),
            None if first is None else str(first),
            None if last is None else str(last),
        )

    @classmethod
    def of_days(cls, start: DateLike | None, end: DateLike | None) -> Self:
        """Check the ends of a period of a tape, which is read a whole day at a time."""
        period = cls.parse(start, end, utc_offset=None)
        for name, text, hours in (("start", period.start, [0]), ("end", period.end, [0, 23])):
            if text and hour_of(np.array([np.datetime64(text)]))[0] not in hours:
                cause = "only whole days can be chosen; leave out the time"
                raise InputError(f"{option(name, text)}: {cause}", argument=name)
        first, last = period.first_day, period.last_day
        return cls(start=period.start and str(first), end=period.end and str(last))

    @property
    def first_day(self) -> np.datetime64 | None:
        return np.datetime64(self.start).astype("datetime64[D]") if self.start else None

    @property
    def last_day(self) -> np.datetime64 | None:
        if not self.end:
            return None
        after = (np.datetime64(self.end) + 1).astype("datetime64[s]")
        day: np.datetime64 = (after - 1).astype("datetime64[D]")
        return day

    def __bool__(self) -> bool:
        return any((self.months, self.hours, self.start, self.end))

    def mask(self, times: Array) -> Mask:
        """Mark the times that lie in the period."""
        held = np.ones(len(times), dtype=bool)
        if self.months:
            held &= np.isin(month_of(times), self.months)
        if self.hours:
            held &= np.isin(hour_of(times), self.hours)
        if self.start:
            held &= times >= np.datetime64(self.start)
        if self.end:
            last = np.datetime64(self.end)
            held &= times.astype(last.dtype) <= last
        return held

    def select(self, times: Array, source: str | None = None) -> Mask:
        """Mark the times that lie in the period, and refuse a period that has none of them."""
        held = self.mask(times)
        if len(times) and not held.any():
            asked = f"from {self.start or 'the start'} to {self.end or 'the end'}"
            if self.months or self.hours:
                asked = f"in {self}"
            cause = f"the data run from {times.min()} to {times.max()}: none {asked}"
            raise InputError(cause, source=source)
        return held

    def __repr__(self) -> str:
        months, hours = "all the record's months", "all hours"
        if self.months:
            months = _in_runs(self.months, MONTHS, calendar.month_name[1:])
        if self.hours:
            noun = "hours" if len(self.hours) > 1 else "hour"
            hours = f"{noun} {_in_runs(self.hours, HOURS, list(map(str, HOURS)))}"
        limits = (("from", self.start), ("up to", self.end))
        return ", ".join([months, hours, *(f"{word} {day}" for word, day in limits if day)])


def last_within(times: Array, when: DateLike | None) -> int:
    """Find the place of the last of `times` [UTC] in a year, month, day or hour, or else of all."""
    return int(np.flatnonzero(Period.parse(when, when).select(times))[-1])


def _in_runs(numbers: Sequence[int], possible: range, names: Sequence[str]) -> str:
    """Write numbers by their names, like "December to February and July"."""
    runs: list[list[int]] = []
    for place in map(possible.index, numbers):
        if runs and place == (runs[-1][-1] + 1) % len(possible):
            runs[-1].append(place)
        else:
            runs.append([place])
    return " and ".join(
        f"{names[run[0]]} to {names[run[-1]]}" if len(run) > 1 else names[run[0]] for run in runs
    )
