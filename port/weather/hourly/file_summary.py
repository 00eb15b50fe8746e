"""What was understood of one hourly file, for the user to inspect."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from port.core.columns import Columns
from port.core.results import Result
from port.weather.hourly.clocks import clock_words
from port.weather.hourly.file_hours import Hours
from port.weather.hourly.reports import Column, Reports
from port.weather.hourly.steps import HOUR

if TYPE_CHECKING:
    import pandas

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
    """A column or field that was read from an hourly file.

    Attributes
    ----------
    quantity : str
        What it gave, such as `temperature` or `time`.
    name : str
        Its name as the file writes it, or a place such as `columns 18-21`.
    unit : str
        The file's own unit.
    missing : float
        The share of the rows that have no value [0 to 1].
    flagged : int
        How many of those rows have a value that the file marks as bad.
    """

    quantity: str
    name: str
    unit: str
    missing: float
    flagged: int = 0


@dataclass(frozen=True, repr=False)
class Understood(Result):
    """What was understood of one hourly file, as `wxport inspect` shows it.

    Attributes
    ----------
    name : str
        The file's name.
    containers : tuple of str
        The kinds of compression or archive around it, outermost first.
    encoding : str
        The encoding of its text.
    format : str
        The format that was recognised.
    station : str
        The station that the file names.
    first, last : numpy.datetime64
        The earliest and latest times, on the file's own clock. In a typical year they are those
        of the first and last rows.
    step : float
        The usual time between records [h].
    stamp : str
        What a record's time means, in words.
    clock : str
        The file's clock, in words.
    columns : tuple of UsedColumn
        The columns that were read.
    unused : tuple of str
        The names of the other columns.
    sha256 : str or None
        The checksum of the file as it was stored. A DataFrame has none.
    """

    name: str
    containers: tuple[str, ...]
    encoding: str
    format: str
    station: str
    first: np.datetime64
    last: np.datetime64
    step: float
    stamp: str
    clock: str
    columns: tuple[UsedColumn, ...]
    unused: tuple[str, ...]
    sha256: str | None = None

    def to_frame(self) -> "pandas.DataFrame":
        """Make a DataFrame with a row for each column that was read."""
        return Columns.of_rows(map(vars, self.columns), {"missing": "fraction"}).to_frame()


def summarize_file(reports: Reports, made: Hours) -> Understood:
    """Describe a file from its reports and the hours that were made of them."""

    def missing(quantity: str) -> float:
        if quantity not in reports.values:
            return 0.0
        flagged = reports.flagged.get(quantity, False)
        return float((np.isnan(reports.values[quantity]) | flagged).mean())

    def used(column: Column) -> UsedColumn:
        flagged = int(np.sum(reports.flagged.get(column.quantity, 0)))
        return UsedColumn(*column, missing(column.quantity), flagged)

    stamps = [_STAMP_WORDS[reports.timing.stamp]]
    stamps += [
        f"for {quantity.replace('_', ' ')}, {_STAMP_WORDS[timing.stamp]}"
        for quantity, timing in reports.timing_of.items()
        if quantity in reports.values
    ]
    times = reports.times
    first, last = (times[0], times[-1]) if made.typical else (times.min(), times.max())
    columns = reports.columns or [Column(quantity, "", "") for quantity in reports.values]
    return Understood(
        name=made.name,
        containers=reports.containers,
        encoding=reports.encoding,
        sha256=reports.sha256,
        format=reports.format,
        station=reports.site.station,
        first=first,
        last=last,
        step=made.step / HOUR,
        stamp="; ".join(stamps),
        clock=clock_words(reports.clock),
        columns=tuple(map(used, columns)),
        unused=tuple(reports.unused),
    )
