"""Verification scores. A pair with a missing value is left out."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass
from typing import Any

import numpy as np

from port.core.arrays import Array
from port.core.columns import Columns
from port.core.notices import Notices

ERROR_TITLES = {
    "mean_absolute": "mean absolute error",
    "mean_algebraic": "mean algebraic error",
    "root_mean_square": "root mean square error",
}


@dataclass(frozen=True)
class Errors:
    """The errors of forecasts, in the unit of what was forecast. They are NaN if there is no case.

    Attributes
    ----------
    cases : int
        The number of forecasts that have an observation.
    mean_absolute : float
        The mean size of the error.
    mean_algebraic : float
        The bias: the mean of the forecast less the observation.
    root_mean_square : float
        The root of the mean square error.
    """

    cases: int
    mean_absolute: float
    mean_algebraic: float
    root_mean_square: float

    def to_frame(self) -> Any:
        """Make a DataFrame of one row, with a column for each attribute."""
        return Columns.of_rows([asdict(self)]).to_frame()


def errors(forecast: Array, observed: Array) -> Errors:
    error = np.ravel(forecast - observed)
    error = error[np.isfinite(error)]
    if not error.size:
        return Errors(0, np.nan, np.nan, np.nan)
    root = float(np.sqrt(np.mean(error**2)))
    return Errors(error.size, float(np.abs(error).mean()), float(error.mean()), root)


def skill(score: float, reference: float) -> float:
    """Compute the skill of a score that is best at 0: 1 is perfect, and 0 is the reference's."""
    return 1 - score / reference if reference > 0 else np.nan


def check_near_perfect(explained: Mapping[str, float], limit: float, notices: Notices) -> None:
    """Warn if a forecast explains `limit` or more of the variance, as no honest one does.

    `explained` is the reduction of variance, or the Brier skill score [0 to 1], by the name of
    what was scored, such as "OBS at 6 h".
    """
    suspect = {name: share for name, share in explained.items() if share >= limit}
    if not suspect:
        return
    best = max(suspect, key=suspect.__getitem__)
    others = f" (and {len(suspect) - 1:,} more)" if len(suspect) > 1 else ""
    message = (
        f"the score of {best}{others} is nearly perfect, with {suspect[best]:.1%} of the variance "
        "explained; check that no predictor holds the answer or was observed after the "
        "forecast's start, and that no valid time is taken for the run"
    )
    notices.add("near-perfect", len(suspect), message)


def mean_of(values: list[float] | Array) -> float:
    """Average the values that are not missing."""
    present = np.asarray(values, dtype=float)
    present = present[np.isfinite(present)]
    return float(present.mean()) if present.size else np.nan


def p_score(probability: Array, occurred: Array) -> float:
    """Compute the mean square error of probabilities: half of Brier's original score."""
    return errors(probability, occurred).root_mean_square ** 2


def s1_score(forecast_change: Array, observed_change: Array) -> float:
    """Compute TDL Office Note 78-2's score of trends: 0 is perfect, and 2 is the opposite."""
    larger = np.maximum(np.abs(forecast_change), np.abs(observed_change))
    error, most = mean_of(np.abs(forecast_change - observed_change)), mean_of(larger)
    return error / most if most > 0 else np.nan
