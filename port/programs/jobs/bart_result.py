"""What a run of BART gives."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

from port.core.columns import Columns
from port.core.notices import Notice
from port.fortran.printer import Listing
from port.programs.jobs.printed import Printed

if TYPE_CHECKING:
    import pandas


class Forecasts(NamedTuple):
    """What the main program works out."""

    files: list[str]
    """The coefficient file that each period used, such as SUMMERMAX."""
    by_station: dict[str, tuple[float, ...]]

    @property
    def season(self) -> str:
        return self.files[0][:-3]

    @property
    def extremes(self) -> tuple[str, ...]:
        return tuple(name[-3:] for name in self.files)


@dataclass(frozen=True, repr=False)
class BartResult(Printed):
    """A run of BART.

    Attributes
    ----------
    season : str
        The season whose equations were used, such as `SUMMER`.
    extremes : tuple of str
        `MIN` or `MAX` for each of the three periods.
    forecasts : dict of tuple
        Each town's three forecasts before rounding [°F], by its code.
    listing : Listing
        What the program printed. `printout` is another name for it.
    warnings : tuple of Notice
        The warnings about the input, and a `KnownDefect` for each defect that touched the run.
    """

    season: str
    extremes: tuple[str, ...]
    forecasts: dict[str, tuple[float, ...]]
    listing: Listing
    warnings: tuple[Notice, ...]

    def to_frame(self) -> "pandas.DataFrame":
        """Make the DataFrame that `--csv` writes, with a row for each town and period."""
        return forecast_columns(self).to_frame()


def forecast_columns(result: BartResult) -> Columns:
    """Tabulate the forecast of each town and period."""
    rows = [
        {"station": station, "period": period, "extreme": extreme, "temperature_f": value}
        for station, values in result.forecasts.items()
        for period, (extreme, value) in enumerate(zip(result.extremes, values, strict=True), 1)
    ]
    return Columns.of_rows(rows, {"temperature_f": "F"})
