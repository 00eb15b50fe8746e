"""Ridge regression on the neighbours' two extremes, their day before, and the time of year."""

from collections.abc import Sequence
from itertools import combinations

import numpy as np

from port.core.arrays import Array, Mask
from port.core.times import month_of
from port.methods.neighbors.equations import NeighborEquation, NeighborRegression, regression_value
from port.methods.neighbors.fitting import FEWEST_DAYS, Fitted
from port.methods.neighbors.gaps import anomalies, sparing_days
from port.methods.neighbors.terms import Terms
from port.methods.screening import complete_cases
from port.methods.shared.folds import held_out_blocks
from port.methods.shared.ridge import PENALTIES, ridge_path
from port.methods.shared.seasons import Season

MOST_PREDICTORS = 10
_LEAST_SHARE_COMPLETE = 0.5
_NO_SHRINKAGE = 1e-10


class RegressionTable:
    """One element in one season. With `plain`, it fits least squares on that element alone."""

    def __init__(
        self,
        terms: Terms,
        days: Array,
        sources: list[str],
        element: str,
        season: Season,
        *,
        plain: bool = False,
    ) -> None:
        self._terms, self._days, self._sources = terms, days, sources
        self._element, self._season, self._plain = element, season, plain
        self._anomalies = anomalies(terms.same)[0]
        self._present, self._months = np.isfinite(terms.same).T, month_of(days)

    def fitted(self, station: str, y: Array) -> Fitted | None:
        """Fit a predictand's regression and those that it falls back on, if it has the days."""
        offered = np.array([name != station for name in self._sources])
        if not (found := self._regressions(y, offered, with_fallbacks=True)):
            return None
        columns, regressions = found
        value = regression_value(regressions[0], self._terms.at(columns))
        used = np.isfinite(value + y)
        held_out = np.full(len(y), np.nan)
        for block in held_out_blocks(self._days[used]):
            rows = np.flatnonzero(used)[block]
            rest = y.copy()
            rest[rows] = np.nan
            if fold := self._regressions(rest, offered, with_fallbacks=False):
                held_out[rows] = (regression_value(fold[1][0], self._terms.at(fold[0])) - y)[rows]
        x, y = value[used], y[used]
        squares = float(((x - y) ** 2).mean())
        equation = NeighborEquation(
            station,
            self._element,
            self._season.name,
            self._season.months,
            predictors=tuple(self._sources[column] for column in columns),
            weights=regressions[0].same,
            centre=0.0,
            spread=1.0,
            cubic=(0.0, 1.0),
            lowest=float(x.min()),
            highest=float(x.max()),
            days=len(y),
            mean=float(y.mean()),
            reduction_of_variance=1 - squares / float(y.var()),
            standard_error=squares**0.5,
            degree=1,
            regressions=tuple(regressions),
        )
        return Fitted(equation, np.stack([x, y]), self._terms.same[used, columns[0]], held_out)

    def _regressions(
        self, y: Array, offered: Mask, *, with_fallbacks: bool
    ) -> tuple[list[int], list[NeighborRegression]] | None:
        """Choose the stations, the terms and the penalty on the days that have `y`, and fit."""
        columns = self._stations(y, offered)
        if not columns:
            return None
        terms = self._terms.at(columns)
        days = np.isfinite(y + terms.same.sum(axis=1))
        fewest = FEWEST_DAYS if with_fallbacks else FEWEST_DAYS // 2
        if days.sum() < fewest or np.ptp(y[days]) == 0:
            return None
        if self._plain:
            return columns, [_fit(terms, y, ["same"], _NO_SHRINKAGE)]
        enough, optional = max(fewest, _LEAST_SHARE_COMPLETE * days.sum()), []
        for name in ("other", "day_before"):
            shared = days & np.isfinite(getattr(terms, name).sum(axis=1))
            if shared.sum() >= enough and np.ptp(y[shared]) > 0:
                optional.append(name)
                days = shared
        counts = np.bincount(self._months[days], minlength=13)[list(self._season.months)]
        # A harmonic runs wild on dates that its sample does not cover.
        always = ["same", "harmonic"] if len(counts) > 1 and counts.min() >= fewest else ["same"]
        x = np.hstack([getattr(terms, name) for name in always + optional])
        penalty = _best_penalty(x[days], y[days], self._days[days])
        sizes = range(len(optional), -1, -1) if with_fallbacks else [len(optional)]
        subsets = [subset for size in sizes for subset in combinations(optional, size)]
        return columns, [_fit(terms, y, [*always, *subset], penalty) for subset in subsets]

    def _stations(self, y: Array, offered: Mask) -> list[int]:
        """Choose the predictors: all that have the days or, of many, the best correlated."""
        likeness = np.abs(anomalies(y[:, None])[0][:, 0] @ self._anomalies)
        ranked = [int(n) for n in np.argsort(-likeness, kind="stable") if offered[n]]
        if len(ranked) > MOST_PREDICTORS:
            ranked = sparing_days(ranked[:MOST_PREDICTORS], self._present, np.isfinite(y))[0]
        if not ranked:
            return []
        x = self._terms.same[:, ranked]
        return [ranked[n] for n in complete_cases(y, x, _LEAST_SHARE_COMPLETE, FEWEST_DAYS)[1]]


def _best_penalty(x: Array, y: Array, days: Array) -> float:
    """Find the penalty with the least square error on held-out blocks of time."""
    squares = np.zeros(len(PENALTIES))
    for block in held_out_blocks(days):
        path = ridge_path(x[~block], y[~block])
        squares += ((path[:, 0] + x[block] @ path[:, 1:].T - y[block, None]) ** 2).sum(axis=0)
    return float(PENALTIES[squares.argmin()])


def _fit(terms: Terms, y: Array, names: Sequence[str], penalty: float) -> NeighborRegression:
    parts = [getattr(terms, name) for name in names]
    x = np.hstack(parts)
    days = np.isfinite(y + x.sum(axis=1))
    constant, *slopes = ridge_path(x[days], y[days], np.array([penalty]))[0].tolist()
    groups: dict[str, tuple[float, ...]] = dict.fromkeys(Terms._fields, ())
    for name, part in zip(names, parts, strict=True):
        groups[name], slopes = tuple(slopes[: part.shape[1]]), slopes[part.shape[1] :]
    return NeighborRegression(constant, penalty=penalty, **groups)
