"""The report's scores: RMS error, the share of wrong forecasts of rain, and skill."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from port.core.arrays import Array
from port.methods.advection.elements import (
    CEILING_COVER,
    GROUPS,
    PERIOD_CHANCE,
    PERIOD_YES_NO,
    RAIN_PERIOD,
    YES_NO,
    is_raining,
)
from port.methods.shared.scores import mean_of, skill


@dataclass(frozen=True)
class NowcastScore:
    """How well one technique forecast one element, so many hours ahead.

    Attributes
    ----------
    cases : int
        The number of forecasts that were scored.
    error : float
        The RMS error, in the element's unit in `Nowcast`. For the wind it is that of the vector
        [m/s]. For rain, yes or no, it is the share of wrong forecasts, and for a probability the
        mean square error, or Brier score [0 to 1].
    persistence : float
        The same for persistence, which forecasts that the starting hour's report will not change.
    skill : float
        1 - error / persistence: 1 is perfect, and 0 is no better than persistence.
    """

    cases: int
    error: float
    persistence: float
    skill: float


Scores = dict[str, dict[int, NowcastScore]]
Values = dict[str, Array]
"""Hours by cases, for each element."""


def hourly_scores(made: Values, seen: Values, held: Values) -> Scores:
    return {
        group: _by_hour(
            squared_errors(made, seen, group),
            squared_errors(held, seen, group),
            mean_of if group == YES_NO else root_mean,
        )
        for group in (*GROUPS, YES_NO)
    }


def period_scores(chance: Array, fell: Array, held: Array) -> Scores:
    """Of rain in the six hours up to each hour. An even chance counts as yes (Appendix B)."""
    says_yes = np.where(np.isnan(chance), np.nan, chance >= 0.5)
    return {
        group: _by_hour((forecast - fell) ** 2, (held - fell) ** 2, mean_of)
        for group, forecast in ((PERIOD_YES_NO, says_yes), (PERIOD_CHANCE, chance))
    }


def period_totals(hourly: Array) -> Array:
    """Over the six hours up to each hour; NaN if one is missing, or is not after the start."""
    totals = np.full(hourly.shape, np.nan)
    for hour in range(RAIN_PERIOD, len(hourly)):
        totals[hour] = hourly[hour - RAIN_PERIOD + 1 : hour + 1].sum(axis=0)
    return totals


def squared_errors(made: Values, seen: Values, group: str) -> Array:
    """NaN where the report's conditions for ceiling and rain rate are not met."""
    if group == YES_NO:
        return np.asarray(np.abs(made[YES_NO] - seen[YES_NO]))
    squares: Array = np.sum([(made[name] - seen[name]) ** 2 for name in GROUPS[group]], axis=0)
    if group == "ceiling":
        return np.where(~(np.fmin(made["cloud"], seen["cloud"]) <= CEILING_COVER), squares, np.nan)
    if group == "rain":
        return np.where(is_raining(np.minimum(made["rain"], seen["rain"])) == 1, squares, np.nan)
    return squares


def root_mean(squares: Array) -> float:
    return float(mean_of(squares) ** 0.5)


def _by_hour(own: Array, held: Array, measure: Callable[[Array], float]) -> dict[int, NowcastScore]:
    """The forecast and persistence are scored on the same cases."""
    both = np.isfinite(own) & np.isfinite(held)
    own, held = np.where(both, own, np.nan), np.where(both, held, np.nan)
    scores = {}
    for hour in range(1, len(own)):
        error, persistence = measure(own[hour]), measure(held[hour])
        cases = int(np.isfinite(own[hour]).sum())
        scores[hour] = NowcastScore(cases, error, persistence, skill(error, persistence))
    return scores
