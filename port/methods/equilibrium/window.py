"""Which hours of a record are analysed."""

import calendar
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from port.arguments import HOURS, MONTHS, Selection, selected
from port.fortran.real import Array, Mask
from port.weather.period import parse_date
from port.weather.times import hour_of, month_of


@dataclass(frozen=True, repr=False)
class Window:
    """None sets no limit."""

    months: tuple[int, ...] | None = None
    hours: tuple[int, ...] | None = None
    start: str | None = None
    end: str | None = None

    @classmethod
    def of(cls, months: Selection, hours: Selection, start: object, end: object) -> "Window":
        return cls(
            selected("months", months, MONTHS),
            selected("hours", hours, HOURS),
            None if start is None else str(parse_date(str(start))),
            None if end is None else str(parse_date(str(end))),
        )

    def holds(self, times: Array) -> Mask:
        held = np.isin(month_of(times), self.months or MONTHS)
        held &= np.isin(hour_of(times), self.hours or HOURS)
        if self.start:
            held &= times >= np.datetime64(self.start)
        if self.end:
            last = np.datetime64(self.end)  # a whole year, month, day or hour
            held &= times.astype(last.dtype) <= last
        return held

    def __repr__(self) -> str:
        months, hours = "all months", "all hours"
        if self.months:
            months = _runs(self.months, MONTHS, calendar.month_name[1:])
        if self.hours:
            noun = "hours" if len(self.hours) > 1 else "hour"
            hours = f"{noun} {_runs(self.hours, HOURS, list(map(str, HOURS)))}"
        limits = (("from", self.start), ("up to", self.end))
        return ", ".join([months, hours, *(f"{word} {day}" for word, day in limits if day)])


def _runs(numbers: Sequence[int], possible: range, names: Sequence[str]) -> str:
    """Such as "December to February and July"."""
    runs: list[list[int]] = []
    for place in map(possible.index, numbers):
        if runs and place == (runs[-1][-1] + 1) % len(possible):
            runs[-1].append(place)
        else:
            runs.append([place])
    return " and ".join(
        f"{names[run[0]]} to {names[run[-1]]}" if len(run) > 1 else names[run[0]] for run in runs
    )
