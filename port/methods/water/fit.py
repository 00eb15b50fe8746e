"""Adjusts a pond's parameters to measured temperatures, and says how well that carries over."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import cache
from typing import NamedTuple

import numpy as np

from port.core.arrays import Array, Mask
from port.core.errors import InputError
from port.core.notices import Notices
from port.core.progress import report
from port.core.times import month_of
from port.core.words import counted
from port.methods.water.layer import Pond, Run, shrunk_at
from port.methods.water.observed import Observations

FOLDS = 4
FEWEST_OBSERVATIONS = 12


class _Freedom(NamedTuple):
    spread: float
    """A move of this size costs the fit as much as one error of 1 °C."""
    is_factor: bool = True
    """Then `spread` is that of its logarithm."""


_FREEDOMS = {
    "depth": _Freedom(0.7),
    "sunlight_factor": _Freedom(0.25),
    "flux_offset": _Freedom(40.0, is_factor=False),
    "shrink_scale": _Freedom(1.0),
    "least_depth": _Freedom(0.7),
    "ice_sunlight_factor": _Freedom(0.1),
}
_MOST_SPREADS = 4.0
_NUDGE = 0.03  # in spreads; large enough to step over the hour at which ice forms
_OUTLIER = 1.5  # a larger error counts by its size, and not by its square [°C]
_OFTEN = 0.1  # the share of the hours in which a parameter must act to be fitted
_FEWEST_MONTHS = 6
_CLOSE_ENOUGH, _MOST_TRIALS = 0.003, 20


class Fitted(NamedTuple):
    pond: Pond
    names: tuple[str, ...]
    unfitted: Array
    """Each observation's error before the fit [°C]."""
    held_out: Array
    """Each observation's error under a fit that left out its part of the period [°C]."""


def fit_pond(
    first: Pond, run: Callable[[Pond], Run], observed: Observations, notices: Notices
) -> Fitted:
    """Fit the parameters that act in this weather, and cross-validate that fit."""
    from scipy.optimize import least_squares

    count = len(observed.water)
    if count < FEWEST_OBSERVATIONS:
        cause = f"a fit needs {FEWEST_OBSERVATIONS} usable observations, and it has {count}"
        raise InputError(cause, source=observed.name)
    names = list(_FREEDOMS)
    unfitted = run(first)
    if first.depth <= first.least_depth or (unfitted.water > shrunk_at(first)).mean() < _OFTEN:
        names.remove("least_depth")
    if (unfitted.heat < 0).mean() < _OFTEN:
        names.remove("ice_sunlight_factor")
    # A logger's readings of one day say little more than one of them does.
    _, day, in_day = np.unique(
        observed.times.astype("datetime64[D]"), return_inverse=True, return_counts=True
    )
    weights = 1 / np.sqrt(in_day[day])

    def pond_at(moves: tuple[float, ...]) -> Pond:
        values = {}
        for name, move in zip(names, moves, strict=True):
            usual, (spread, is_factor) = getattr(first, name), _FREEDOMS[name]
            values[name] = usual * math.exp(move * spread) if is_factor else usual + move * spread
        return replace(first, **values)

    @cache  # the folds all start from the whole period's answer
    def errors_at(moves: tuple[float, ...]) -> Array:
        return np.asarray(observed.modelled(run(pond_at(moves)).water) - observed.water)

    def best(kept: Mask, start: tuple[float, ...]) -> tuple[float, ...]:
        def costs(moves: Array) -> Array:
            return np.concatenate(
                [(_huber(errors_at(tuple(moves.tolist()))) * weights)[kept], moves]
            )

        def slopes(moves: Array) -> Array:
            nudged = [costs(moves + _NUDGE * along) for along in np.eye(len(moves))]
            return np.asarray((nudged - costs(moves)).T / _NUDGE)

        bounds = (-_MOST_SPREADS, _MOST_SPREADS)
        found = least_squares(
            costs, start, slopes, bounds, "dogbox", ftol=_CLOSE_ENOUGH, max_nfev=_MOST_TRIALS
        )
        return tuple(found.x.tolist())

    report(0, FOLDS + 1, "fits")
    unmoved = (0.0,) * len(names)
    moves = best(np.ones(count, dtype=bool), unmoved)
    fold, held_out = np.arange(count) * FOLDS // count, np.empty(count)
    for part in range(FOLDS):
        report(part + 1, FOLDS + 1, "fits")
        held_out[fold == part] = errors_at(best(fold != part, moves))[fold == part]
    report(FOLDS + 1, FOLDS + 1, "fits")
    at_limit = [n for n, move in zip(names, moves, strict=True) if abs(move) >= _MOST_SPREADS]
    _add_doubts(observed, at_limit, notices)
    return Fitted(pond_at(moves), tuple(names), errors_at(unmoved), held_out)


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
    """Signed roots of Huber's loss."""
    sizes = np.abs(errors)
    capped = np.minimum(sizes, _OUTLIER)
    return np.asarray(np.sign(errors) * np.sqrt(capped * (2 * sizes - capped)))
