"""What a run of MWBART009 gives, and the choice of equations from it for BART."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from port.errors import InputError, Notice
from port.fortran.printer import Listing
from port.weather.bay_area.coefficients import BartEquation, coefficient_text
from port.weather.bay_area.stations import BART_NON_MOS, COEFFICIENT_FILES, MWBART_MOS, SAMPLE_FILES

_PRINTED_PLACES = (1, 3, 5, 7)


@dataclass(frozen=True)
class ScreeningStep:
    station: str
    standard_error: float
    """SYX [°F]."""
    reduction_of_variance: float
    weight: float
    """The reduction of variance by this station alone (CRV)."""
    coefficients: tuple[float, ...]


@dataclass(frozen=True)
class ScreeningTable:
    standard_deviation: float
    steps: tuple[ScreeningStep, ...]

    def best(self) -> BartEquation:
        """The first step of greatest RV, with the digits that are printed, as chosen in 1979."""
        rv = np.array([round(step.reduction_of_variance, 5) for step in self.steps])
        if not np.isfinite(rv).any():
            raise ValueError("no step has a reduction of variance")
        used = self.steps[: int(np.where(np.isfinite(rv), rv, -np.inf).argmax()) + 1]
        return BartEquation(
            tuple(step.station for step in used),
            tuple(round(step.weight, 5) for step in used),
            tuple(map(round, used[-1].coefficients, _PRINTED_PLACES)),
        )


@dataclass(frozen=True)
class MwbartResult:
    tables: dict[tuple[str, str], ScreeningTable]
    """By sample file and non-MOS station."""
    listing: Listing
    warnings: tuple[Notice, ...]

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


def screening_table(sey: float, rows: Iterable[Sequence[Any]]) -> ScreeningTable:
    """The table whose rows FORMAT 70 prints, before rounding."""
    steps = (
        ScreeningStep(
            MWBART_MOS[name - 1], float(seyx), float(rv), float(crv), tuple(map(float, a))
        )
        for _, name, seyx, rv, crv, *a in rows
    )
    return ScreeningTable(float(sey), tuple(steps))
