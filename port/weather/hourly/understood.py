"""What was understood of one hourly file, for the user to inspect."""

from dataclasses import dataclass

import numpy as np

from port.weather.hourly.clocks import clock_words
from port.weather.hourly.reports import Column, Reports

_STAMP_WORDS = {
    "start": "a time starts its record",
    "middle": "a time is the middle of its record",
    "end": "a time ends its record",
    "instant": "values hold at the instant of their time",
    "report": "reports go to the nearest hour",
    "unsaid": "not stated; a row belongs to the hour or day that its time is in",
}


@dataclass(frozen=True)
class UsedColumn:
    quantity: str
    name: str
    unit: str
    missing: float
    """The share of the rows that have no value, from 0 to 1."""


@dataclass(frozen=True)
class Understood:
    name: str
    containers: tuple[str, ...]
    encoding: str
    format: str
    station: str
    first: np.datetime64
    """The first row's stamp in a typical year, else the earliest, on the file's own clock."""
    last: np.datetime64
    step: float
    """The usual hours between records."""
    stamp: str
    """What a stamp means, in words."""
    clock: str
    """In words."""
    columns: tuple[UsedColumn, ...]
    unused: tuple[str, ...]


def understood(reports: Reports, name: str, step: float, *, typical: bool) -> Understood:
    def missing(quantity: str) -> float:
        if quantity not in reports.values:
            return 0.0
        flagged = reports.flagged.get(quantity, False)
        return float((np.isnan(reports.values[quantity]) | flagged).mean())

    stamps = [_STAMP_WORDS[reports.timing.stamp]]
    stamps += [
        f"for {quantity.replace('_', ' ')}, {_STAMP_WORDS[timing.stamp]}"
        for quantity, timing in reports.timing_of.items()
        if quantity in reports.values
    ]
    times = reports.times
    first, last = (times[0], times[-1]) if typical else (times.min(), times.max())
    columns = reports.columns or [Column(quantity, "", "") for quantity in reports.values]
    return Understood(
        name,
        reports.containers,
        reports.encoding,
        reports.format,
        reports.site.station,
        first,
        last,
        step,
        "; ".join(stamps),
        clock_words(reports.clock),
        tuple(UsedColumn(*column, missing(column.quantity)) for column in columns),
        tuple(reports.unused),
    )
