"""What a run of MWBART009 gives, and the choice of equations from it for BART."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from port.core.columns import Columns
from port.core.errors import InputError
from port.core.notices import Notice
from port.core.results import Result
from port.fortran.printer import Listing
from port.programs.jobs.printed import Printed
from port.weather.bay_area.coefficients import BartEquation, coefficient_text
from port.weather.bay_area.stations import BART_NON_MOS, COEFFICIENT_FILES, MWBART_MOS, SAMPLE_FILES

if TYPE_CHECKING:
    import pandas

_UNITS = {"standard_deviation_f": "F", "standard_error_f": "F", "reduction_of_variance": "1"}
_PRINTED_PLACES = (1, 3, 5, 7)


@dataclass(frozen=True)
class ScreeningStep:
    """One row of MWBART009's printout: the fit after one more station is added.

    Attributes
    ----------
    station : str
        The MOS station that this step adds.
    standard_error : float
        The standard error of the fit, printed as SYX [°F].
    reduction_of_variance : float
        The fraction of the town's variance that the fit explains.
    weight : float
        The reduction of variance by this station alone, which is its weight in the mean.
    coefficients : tuple of float
        A0 to A3 of the cubic in the weighted mean, for temperatures in °F.
    """

    station: str
    standard_error: float
    reduction_of_variance: float
    weight: float
    coefficients: tuple[float, ...]


@dataclass(frozen=True, repr=False)
class ScreeningTable(Result):
    """MWBART009's table for one town and one sample file.

    Attributes
    ----------
    standard_deviation : float
        The standard deviation of the town's temperature [°F].
    steps : tuple of ScreeningStep
        The seven steps, in the order in which their stations were chosen.
    """

    standard_deviation: float
    steps: tuple[ScreeningStep, ...]

    def to_frame(self) -> "pandas.DataFrame":
        """Make a DataFrame with a row for each step."""
        return Columns.of_rows(_step_rows(self), _UNITS).to_frame()

    def best(self) -> BartEquation:
        """The first step of greatest reduction of variance, in its printed digits, as in 1979."""
        rv = np.array([round(step.reduction_of_variance, 5) for step in self.steps])
        if not np.isfinite(rv).any():
            raise ValueError("no step has a reduction of variance")
        used = self.steps[: int(np.where(np.isfinite(rv), rv, -np.inf).argmax()) + 1]
        return BartEquation(
            tuple(step.station for step in used),
            tuple(round(step.weight, 5) for step in used),
            tuple(map(round, used[-1].coefficients, _PRINTED_PLACES)),
        )


@dataclass(frozen=True, repr=False)
class MwbartResult(Printed):
    """A run of MWBART009. `run_bart` takes it as its equations.

    Attributes
    ----------
    tables : dict of ScreeningTable
        Each table, by its sample file and town, such as `("3TXJJA", "SJC")`.
    listing : Listing
        What the program printed. `printout` is another name for it.
    warnings : tuple of Notice
        The warnings about the input, and a `KnownDefect` for each defect that touched the run.
    """

    tables: dict[tuple[str, str], ScreeningTable]
    listing: Listing
    warnings: tuple[Notice, ...]

    def to_frame(self) -> "pandas.DataFrame":
        """Make the table that `--csv` writes, as a DataFrame with a row for each printed step."""
        return screening_columns(self).to_frame()

    def coefficient_files(self) -> dict[str, str]:
        """The text of BART's eight files, by name, with the stations as BART numbers them."""
        files = dict.fromkeys(COEFFICIENT_FILES, "")
        for sample, name in zip(SAMPLE_FILES, COEFFICIENT_FILES, strict=True):
            for station in BART_NON_MOS:
                try:
                    files[name] += coefficient_text(self.tables[sample, station].best())
                except ValueError as error:
                    cause = f"gives no equation for {station}: {error}; mend the sample"
                    raise InputError(f"{sample}: {cause}") from None
        return files


def screening_columns(result: MwbartResult) -> Columns:
    """Tabulate every printed step of every table."""
    rows = [
        {"sample": sample, "station": station, **row}
        for (sample, station), table in result.tables.items()
        for row in _step_rows(table)
    ]
    return Columns.of_rows(rows, _UNITS)


def _step_rows(table: ScreeningTable) -> list[dict[str, Any]]:
    return [
        {
            "standard_deviation_f": table.standard_deviation,
            "step": number,
            "mos_station": step.station,
            "standard_error_f": step.standard_error,
            "reduction_of_variance": step.reduction_of_variance,
            "weight": step.weight,
            **{f"a{power}": value for power, value in enumerate(step.coefficients)},
        }
        for number, step in enumerate(table.steps, 1)
    ]


def screening_table(sey: float, rows: Iterable[Sequence[Any]]) -> ScreeningTable:
    """The table whose rows FORMAT 70 prints, before rounding."""
    steps = (
        ScreeningStep(
            MWBART_MOS[name - 1], float(seyx), float(rv), float(crv), tuple(map(float, a))
        )
        for _, name, seyx, rv, crv, *a in rows
    )
    return ScreeningTable(float(sey), tuple(steps))
