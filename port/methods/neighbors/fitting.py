"""From one season's readings to its equations: the days that each can use, and its polynomial."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np

from port.core.arrays import Array, Mask
from port.core.progress import report
from port.methods.neighbors.equations import NeighborEquation, equation_title
from port.methods.neighbors.polynomials import fit_rows, mean_product, reduction_of_variance
from port.methods.neighbors.search import choose_predictors
from port.methods.screening import complete_cases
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
        self, table: Array, sources: list[str], targets: list[str], element: str, season: Season
    ) -> None:
        self._x, self._y = table[:, : len(sources)], table[:, len(sources) :]
        self._sources, self._targets = sources, targets
        self._element, self._season = element, season
        self.left_out: list[str] = []
        self.skipped: list[str] = []
        self.batches: list[Batch] = []
        filling: dict[bytes, Batch] = {}
        for target, days, usable in self._usable():
            key = days.tobytes()
            if key not in filling or len(filling[key].predictands) == _PREDICTANDS_AT_ONCE:
                filling[key] = Batch(days)
                self.batches.append(filling[key])
            filling[key].predictands.append(target)
            filling[key].offered.append(usable)

    def columns(self, batch: Batch) -> tuple[list[int], Array, Array, Mask]:
        """The batch's predictors, their rows, the predictands' rows, and which may use which."""
        used = sorted(set().union(*batch.offered))
        x = self._x[batch.days].T[used].copy()
        y = self._y[batch.days].T[batch.predictands].copy()
        return used, x, y, np.array([np.isin(used, own) for own in batch.offered])

    def fitted(self, degree: int) -> list[Fitted]:
        """In the order of the predictands."""
        found: dict[int, Fitted] = {}
        count = sum(len(batch.predictands) for batch in self.batches)
        noun = f"stations, {self._season.name} {self._element}"
        for batch in self.batches:
            report(len(found), count, noun)
            used, x, y, offered = self.columns(batch)
            choices = choose_predictors(x, y, offered, degree)
            for target, own, chosen in zip(batch.predictands, y, choices, strict=True):
                names = [self._sources[used[row]] for row in chosen]
                found[target] = self._equation(self._targets[target], own, names, x[chosen], degree)
        report(count, count, noun)
        return [found[target] for target in sorted(found)]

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
                self.skipped.append(equation_title(station, self._element, self._season.name))
                continue
            self.left_out += [self._sources[n] for n in sorted({*offered} - {*usable})]
            yield target, days, usable

    def _equation(
        self, station: str, y: Array, names: Sequence[str], x: Array, degree: int
    ) -> Fitted:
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
        return Fitted(equation, np.stack([predictor, y]), x[0].copy())
