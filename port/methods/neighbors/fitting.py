"""From one season's readings to its equations: the days that each can use, and its polynomial."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np

from port.core.arrays import Array, Mask
from port.core.progress import report
from port.methods.neighbors.equations import NeighborEquation
from port.methods.neighbors.gaps import filled, sparing_days
from port.methods.neighbors.polynomials import (
    continued,
    fit_rows,
    mean_product,
    pair_reductions,
    reduction_of_variance,
)
from port.methods.neighbors.search import (
    MOST_STATIONS_IN_FULL,
    choose_by_lines,
    choose_predictors,
    is_pruned,
)
from port.methods.screening import complete_cases
from port.methods.shared.folds import held_out_blocks
from port.methods.shared.seasons import Season

FEWEST_DAYS = 10
_LEAST_SHARE_COMPLETE = 0.25
_PREDICTANDS_AT_ONCE = 100


@dataclass(frozen=True)
class Fitted:
    equation: NeighborEquation
    points: Array
    """The predictors' weighted mean and the predictand, as two rows."""
    first_predictor: Array
    """Its readings on the same days."""
    held_out_errors: Array
    """On each of the season's days, from an equation derived without that day's block of time."""


@dataclass
class Batch:
    """Predictands whose equations use the same days, and so can be screened together."""

    days: Mask
    predictands: list[int] = field(default_factory=list)
    offered: list[list[int]] = field(default_factory=list)
    """For each predictand, the predictors that it may use."""


class SeasonTable:
    """One element in one season: a row for each day, and the predictors' columns first."""

    def __init__(
        self,
        table: Array,
        days: Array,
        sources: list[str],
        targets: list[str],
        element: str,
        season: Season,
    ) -> None:
        self._days = days
        self._has_x, self._has_y = np.split(np.isfinite(table).T, [len(sources)])
        if len(sources) > MOST_STATIONS_IN_FULL:
            table = filled(table, len(sources))
        self._x, self._y = table[:, : len(sources)], table[:, len(sources) :]
        self._sources, self._targets = sources, targets
        self._element, self._season = element, season
        self.left_out: list[str] = []
        self.pruned = 0
        """The number of equations whose search took short cuts."""
        self.batches: list[Batch] = []
        filling: dict[bytes, Batch] = {}
        for target, shared, usable in self._usable():
            key = shared.tobytes()
            if key not in filling or len(filling[key].predictands) == _PREDICTANDS_AT_ONCE:
                filling[key] = Batch(shared)
                self.batches.append(filling[key])
            filling[key].predictands.append(target)
            filling[key].offered.append(usable)

    def columns(self, batch: Batch) -> tuple[list[int], Array, Array, Mask]:
        """The batch's predictors, their rows, the predictands' rows, and which may use which."""
        used = sorted(set().union(*batch.offered))
        x = self._x[batch.days].T[used].copy()
        y = self._y[batch.days].T[batch.predictands].copy()
        return used, x, y, np.array([np.isin(used, own) for own in batch.offered])

    def fitted(self, degree: int, *, exact: bool = False) -> list[Fitted]:
        """Fit the equations, in the order of the predictands."""
        found: dict[int, Fitted] = {}
        count = sum(len(batch.predictands) for batch in self.batches)
        noun = f"stations, {self._season.name} {self._element}"
        for batch in self.batches:
            report(len(found), count, noun)
            used, x, y, offered = self.columns(batch)
            self.pruned += len(y) if is_pruned(x) and not exact else 0
            choices = choose_predictors(x, y, offered, degree, exact=exact)
            errors = np.full((len(y), len(self._days)), np.nan)
            errors[:, batch.days] = self._held_out_errors(batch, degree, exact)
            has_x, has_y = self._observed(batch, used)
            for row, target in enumerate(batch.predictands):
                chosen, real = sparing_days(choices[row], has_x, has_y[row])
                if real.sum() >= FEWEST_DAYS and np.ptp(y[row, real]) > 0:
                    names = [self._sources[used[n]] for n in chosen]
                    own_x, own_y = x[chosen].compress(real, axis=1), y[row, real]
                    fit = self._equation(self._targets[target], own_y, names, own_x, degree)
                    found[target] = Fitted(*fit, own_x[0].copy(), errors[row])
        report(count, count, noun)
        return [found[target] for target in sorted(found)]

    def _observed(self, batch: Batch, used: list[int]) -> tuple[Mask, Mask]:
        """Mark the values of a batch's predictors and predictands that are no filled gaps."""
        return self._has_x[used][:, batch.days], self._has_y[batch.predictands][:, batch.days]

    def _held_out_errors(self, batch: Batch, degree: int, exact: bool) -> Array:
        """Screen and fit without each block of time in turn, and forecast that block."""
        used, x, y, offered = self.columns(batch)
        has_x, has_y = self._observed(batch, used)
        errors = np.full(y.shape, np.nan)
        for block in held_out_blocks(self._days[batch.days]):
            rest_x, rest_y = x.compress(~block, axis=1), y.compress(~block, axis=1)
            weights = pair_reductions(rest_x, rest_y, degree)
            if exact or len(x) <= MOST_STATIONS_IN_FULL:
                choices = choose_predictors(rest_x, rest_y, offered, degree, exact=exact)
            else:
                choices = choose_by_lines(rest_x, rest_y, offered, weights)
            taken = np.zeros(weights.shape)
            for row, chosen in enumerate(choices):
                taken[row, sparing_days(chosen, has_x, has_y[row] & ~block)[0]] = 1
            weights *= taken
            means = weights @ x / weights.sum(axis=1, keepdims=True)
            seen, unseen = means.compress(~block, axis=1), means[:, block].T
            fit, ends = fit_rows(seen, rest_y, degree), np.stack([seen.min(1), seen.max(1)])
            made = continued(fit.coefficients.T, fit.centre, fit.spread, ends, unseen).T
            real = has_y[:, block] & (taken @ ~has_x[:, block] == 0)
            errors[:, block] = np.where(real, made - y[:, block], np.nan)
        return errors

    def _usable(self) -> Iterator[tuple[int, Mask, list[int]]]:
        """Each predictand that can have an equation, with its days and its predictors."""
        has_gaps = not (np.isfinite(self._x).all() and np.isfinite(self._y).all())
        varies = np.ptp(self._x, axis=0) > 0
        for target, (station, y) in enumerate(zip(self._targets, self._y.T, strict=True)):
            offered = [n for n, name in enumerate(self._sources) if name != station]
            if has_gaps:
                x = self._x[:, offered]
                days, kept = complete_cases(y, x, _LEAST_SHARE_COMPLETE, FEWEST_DAYS)
            else:
                days, kept = np.ones(len(y), dtype=bool), np.flatnonzero(varies[offered]).tolist()
            usable = [offered[n] for n in kept]
            if days.sum() < FEWEST_DAYS or not usable or np.ptp(y[days]) == 0:
                continue
            self.left_out += [self._sources[n] for n in sorted({*offered} - {*usable})]
            yield target, days, usable

    def _equation(
        self, station: str, y: Array, names: Sequence[str], x: Array, degree: int
    ) -> tuple[NeighborEquation, Array]:
        def reduction(residuals: Array) -> Array:
            unexplained = mean_product(residuals, residuals) / y.var()
            return reduction_of_variance(unexplained, len(y), degree)

        weights = reduction(fit_rows(x, y[None], degree).residuals)
        predictor = weights @ x / weights.sum()  # equation 5
        fit = fit_rows(predictor[None], y[None], degree)
        equation = NeighborEquation(
            station,
            self._element,
            self._season.name,
            self._season.months,
            predictors=tuple(names),
            weights=tuple(weights.tolist()),
            centre=float(fit.centre[0]),
            spread=float(fit.spread[0]),
            cubic=tuple(fit.coefficients[0].tolist()),
            lowest=float(predictor.min()),
            highest=float(predictor.max()),
            days=len(y),
            mean=float(y.mean()),
            reduction_of_variance=float(reduction(fit.residuals)[0]),
            standard_error=float(np.sqrt((fit.residuals**2).sum() / (len(y) - degree - 1))),
            degree=degree,
        )
        return equation, np.stack([predictor, y])
