"""Adjusts a pond's parameters to measured temperatures, and says how well that carries over."""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from port.core.arrays import Array, Mask
from port.core.errors import InputError
from port.core.notices import Notices
from port.core.progress import report
from port.core.times import month_of
from port.core.words import counted
from port.methods.water.basin import Basin, Pond, full_level
from port.methods.water.layer import Run
from port.methods.water.observed import Observations

FOLDS = 4
FEWEST_OBSERVATIONS = 12


class _Freedom(NamedTuple):
    spread: float
    """A move of this size costs the fit as much as one typical error, of up to 1 °C."""
    is_factor: bool = True
    """Then `spread` is that of its logarithm."""


_FREEDOMS = {
    "depth": _Freedom(0.7),
    "sunlight_factor": _Freedom(0.25),
    "flux_offset": _Freedom(40.0, is_factor=False),
    "shrink_scale": _Freedom(1.0),
    "least_depth": _Freedom(0.7),
    "ice_sunlight_factor": _Freedom(0.1),
    "wind_factor": _Freedom(0.6),
}
_MOST_SPREADS = 4.0
_NUDGE = 0.03  # in spreads; large enough to step over the hour at which ice forms
_OUTLIER = 1.5  # a larger error counts by its size, and not by its square [°C]
_OFTEN = 0.1  # the share of the hours in which a parameter must act to be fitted
_FEWEST_MONTHS = 6
_CLOSE_ENOUGH, _MOST_TRIALS = 0.003, 20
_LEAST_SCATTER, _STEADY = 0.05, 0.8
_ROUNDS, _HALVINGS = 3, 3
_ALMOST_AS_WELL, _LEAST_COST = 0.1, 9.0  # a loss this share higher, or higher by three spreads


class Fitted(NamedTuple):
    pond: Pond
    names: tuple[str, ...]
    unfitted: Array
    """Each observation's error before the fit [°C]."""
    held_out: Array
    """Each observation's error under a fit that left out its part of the period [°C]."""


def fit_pond(
    first: Pond,
    run: Callable[[Pond], Run],
    rough: Callable[[Pond], Array],
    observed: Observations,
    notices: Notices,
    *,
    mixed: bool,
) -> Fitted:
    """Fit the parameters that act in this weather, and cross-validate that fit.

    `rough` quickly gives nearly the hourly temperatures of `run`, and guides the search.
    """
    count = len(observed.water)
    if count < FEWEST_OBSERVATIONS:
        cause = f"a fit needs {FEWEST_OBSERVATIONS} usable observations, and it has {count}"
        raise InputError(cause, source=observed.name)
    first = replace(first, mean_depth=full_level(first), alternatives=())
    unfitted = run(first)
    names = _acting(first, unfitted, mixed)
    problem = _Problem(first, names, run, rough, observed)
    report(0, FOLDS + 1, "fits")
    moves = problem.best(np.zeros(len(names)))
    alternatives = tuple(map(problem.pond, extremes := problem.wind_extremes(moves)))
    # More wind flatters a loaded pond, so it is believed only if the measurements insist on it.
    wind, pinned = names.index("wind_factor"), None
    if extremes[0][wind] < 0 < moves[wind]:
        share = moves[wind] / (moves[wind] - extremes[0][wind])
        moves, pinned = problem.best(moves + share * (extremes[0] - moves), wind), wind
    fold, held_out = np.arange(count) * FOLDS // count, np.empty(count)
    for part in range(FOLDS):
        report(part + 1, FOLDS + 1, "fits")
        held_out[fold == part] = problem.true_errors(problem.refitted(moves, fold != part, pinned))[
            fold == part
        ]
    report(FOLDS + 1, FOLDS + 1, "fits")
    at_limit = [
        n for n, move in zip(names, moves, strict=True) if abs(move) > 0.999 * _MOST_SPREADS
    ]
    _add_doubts(observed, at_limit, notices)
    pond = replace(problem.pond(moves), alternatives=alternatives)
    return Fitted(pond, tuple(names), observed.modelled(unfitted.water) - observed.water, held_out)


def _acting(first: Pond, unfitted: Run, mixed: bool) -> list[str]:
    """List the parameters that this weather can show."""
    idle = {"depth", "shrink_scale", "least_depth"} if mixed else set()
    if (
        first.depth <= first.least_depth
        or (unfitted.water > Basin(first).shrunk_at).mean() < _OFTEN
    ):
        idle.add("least_depth")
    if (unfitted.heat < 0).mean() < _OFTEN:
        idle.add("ice_sunlight_factor")
    return [name for name in _FREEDOMS if name not in idle]


class _Problem:
    """The loss as a function of each parameter's move from its first value, in spreads."""

    def __init__(
        self,
        first: Pond,
        names: list[str],
        run: Callable[[Pond], Run],
        rough: Callable[[Pond], Array],
        observed: Observations,
    ) -> None:
        self._first, self._names, self._run, self._observed = first, names, run, observed
        # A logger's readings of one day say little more than one of them does.
        days = observed.times.astype("datetime64[D]")
        _, day, in_day = np.unique(days, return_inverse=True, return_counts=True)
        self._weights = 1 / np.sqrt(in_day[day])
        self._rough, self._correction = rough, np.zeros(len(days))
        self._rough_runs: dict[tuple[float, ...], Array] = {}
        self._slopes = np.empty((len(days), len(names)))
        """Of each error against each move, as last measured."""
        self._scatter = 1.0
        """The error that a move of one spread costs as much as [°C]."""

    def pond(self, moves: Array) -> Pond:
        values: dict[str, Any] = {}
        for name, move in zip(self._names, moves.tolist(), strict=True):
            usual, (spread, is_factor) = getattr(self._first, name), _FREEDOMS[name]
            values[name] = usual * math.exp(move * spread) if is_factor else usual + move * spread
        return replace(self._first, **values)

    def true_errors(self, moves: Array) -> Array:
        """Run the pond, and return each measurement's error [°C]."""
        water = self._run(self.pond(moves)).water
        return np.asarray(self._observed.modelled(water) - self._observed.water)

    def errors(self, moves: Array) -> Array:
        """Estimate those errors from a rough run, less its own error at the last best moves."""
        key = tuple(moves.tolist())
        if key not in self._rough_runs:
            self._rough_runs[key] = self._observed.modelled(self._rough(self.pond(moves)))
        return np.asarray(self._rough_runs[key] + self._correction - self._observed.water)

    def best(self, moves: Array, pinned: int | None = None) -> Array:
        """Minimise the loss by Gauss-Newton steps, each halved until it helps."""
        every = np.ones(len(self._weights), dtype=bool)
        for _ in range(_MOST_TRIALS):
            self._correction += self.true_errors(moves) - self.errors(moves)
            nudged = [self.errors(moves + _NUDGE * along) for along in np.eye(len(moves))]
            self._slopes = (nudged - self.errors(moves)).T / _NUDGE
            before, moves = self._loss(moves, every), self.refitted(moves, every, pinned)
            settled = self._loss(moves, every) >= (1 - _CLOSE_ENOUGH) * before
            # Measurements that a pond follows closely deserve to outweigh the first values more.
            scatter = math.sqrt(np.average(self.errors(moves) ** 2, weights=self._weights**2))
            last, self._scatter = self._scatter, min(max(scatter, _LEAST_SCATTER), 1.0)
            if settled and self._scatter > _STEADY * last:
                break
        return moves

    def refitted(self, moves: Array, kept: Mask, pinned: int | None = None) -> Array:
        """Improve the fit to the `kept` measurements, without measuring the slopes again."""
        for _ in range(_ROUNDS):
            step = self._linear_step(moves, kept, pinned)
            trials = (
                (moves + step / 2**n).clip(-_MOST_SPREADS, _MOST_SPREADS) for n in range(_HALVINGS)
            )
            loss = self._loss(moves, kept)
            better = next((each for each in trials if self._loss(each, kept) < loss), None)
            if better is None:
                break
            moves = better
            if self._loss(moves, kept) >= (1 - _CLOSE_ENOUGH) * loss:
                break
        return moves

    def wind_extremes(self, moves: Array) -> list[Array]:
        """Move the wind each way, with the others making up for it, until the loss has risen.

        The quadratic profile of the loss gives a first step, which runs of the pond then correct.
        """
        every, wind = np.ones(len(self._weights), dtype=bool), self._names.index("wind_factor")
        slopes = self._slopes * self._weights[:, None]
        covariance = np.linalg.inv(slopes.T @ slopes + self._scatter**2 * np.eye(len(moves)))
        rise = max(_ALMOST_AS_WELL * self._loss(moves, every), _LEAST_COST * self._scatter**2)
        step = covariance[wind] * math.sqrt(rise / covariance[wind, wind])
        extremes = []
        for way in (-1, 1):
            far = self.refitted(
                (moves + way * step).clip(-_MOST_SPREADS, _MOST_SPREADS), every, wind
            )
            risen = self._loss(far, every) - self._loss(moves, every)
            extremes.append(moves + (far - moves) * math.sqrt(rise / max(risen, rise)))
        return extremes

    def _costs(self, errors: Array, moves: Array, kept: Mask) -> Array:
        return np.concatenate([(_huber(errors) * self._weights)[kept], self._scatter * moves])

    def _loss(self, moves: Array, kept: Mask) -> float:
        return float((self._costs(self.errors(moves), moves, kept) ** 2).sum())

    def _linear_step(self, moves: Array, kept: Mask, pinned: int | None) -> Array:
        """Find the best step of all moves but the `pinned`, if the errors were linear in them."""
        from scipy.optimize import least_squares

        free = np.eye(len(moves))[np.arange(len(moves)) != pinned]

        def costs(steps: Array) -> Array:
            step = steps @ free
            return self._costs(self.errors(moves) + self._slopes @ step, moves + step, kept)

        bounds = -_MOST_SPREADS - free @ moves, _MOST_SPREADS - free @ moves
        found = least_squares(costs, np.zeros(len(free)), bounds=bounds, method="dogbox")
        return np.asarray(found.x @ free)


def _add_doubts(observed: Observations, at_limit: list[str], notices: Notices) -> None:
    if at_limit:
        message = (
            f"{observed.name}: the fit takes {' and '.join(at_limit)} as far as is allowed; check "
            "the units, the depth and any load, or else one layer does not suit this water"
        )
        notices.add("fit-at-limit", len(at_limit), message)
    months = len(np.unique(month_of(observed.times)))
    if months < _FEWEST_MONTHS:
        message = (
            f"{observed.name}: the measurements are from {counted(months, 'month')} of the year, "
            "so the fit and its error say little about the other seasons"
        )
        notices.add("fit-seasons", months, message)


def _huber(errors: Array) -> Array:
    """Take the signed roots of Huber's loss."""
    sizes = np.abs(errors)
    capped = np.minimum(sizes, _OUTLIER)
    return np.asarray(np.sign(errors) * np.sqrt(capped * (2 * sizes - capped)))
