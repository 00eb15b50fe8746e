"""The report's screening, for many predictands at once, without fitting every station at each step.

A straight line's fit to any weighted mean follows from the stations' covariances, with no pass over
the days. It tells which stations might win a step, and only those get a polynomial. It also tells
when no later step can be the best. Its margins are measured and not proved, and
bench/validate_neighbors.py compares the outcome with that of the exact search.

Every fit here is given as the share of the predictand's sum of squares that it leaves.
"""

import numpy as np

from port.core.arrays import Array, Integers, Mask
from port.methods.neighbors.polynomials import (
    fit_rows,
    mean_product,
    pair_reductions,
    reduction_of_variance,
    standardised,
)

_PRINTED_PLACES = 5  # to which the 1979 program compared its steps
MOST_STATIONS_IN_FULL, _MOST_DAYS_IN_FULL = 16, 40
_FEWEST_STEPS = 10
_TIE = 1e-14
_TINY = 1e-30
_VALUES_AT_ONCE = 30_000  # so that a fit's arrays stay in the processor's cache


def is_pruned(x: Array) -> bool:
    """Tell whether so many stations (rows) and days (columns) are searched with short cuts."""
    return len(x) > MOST_STATIONS_IN_FULL and x.shape[1] > _MOST_DAYS_IN_FULL


def choose_predictors(
    x: Array, y: Array, offered: Mask, degree: int, *, exact: bool = False
) -> list[list[int]]:
    """For each row of `y`, add the best of its `offered` rows of `x` in turn; keep the best step.

    A column is a day. The rows of `x` are returned in the order in which they were chosen.
    """
    weights = pair_reductions(x, y, degree)
    x, y, days = x - x.mean(axis=1, keepdims=True), standardised(y), x.shape[1]
    covariance, with_y = x @ x.T / days, y @ x.T / days
    ahead = _best_lines_ahead(_Lines(covariance, with_y, weights, offered))
    in_full = exact or not is_pruned(x)
    search = _Search(x, y, _Lines(covariance, with_y, weights, offered), degree, in_full)
    order = np.zeros(offered.shape, dtype=int)
    steps = np.full(offered.shape, np.inf)
    going = np.arange(len(y))
    for step in range(len(x)):
        order[going, step], steps[going, step] = search.step(going, is_first=step == 0)
        going = going[np.isfinite(ahead[going, step])]
        if not search.in_full and step >= _FEWEST_STEPS:
            possible = (1 - _luck(days) / 2) * ahead[going, step] - 2 * search.greatest_gain[going]
            going = going[possible <= steps[going].min(axis=1)]
        if not going.size:
            break
    counts = reduction_of_variance(steps, days, degree).round(_PRINTED_PLACES).argmax(axis=1) + 1
    return [row[:count].tolist() for row, count in zip(order, counts, strict=True)]


def choose_by_lines(x: Array, y: Array, offered: Mask, weights: Array) -> list[list[int]]:
    """Screen with straight lines alone, until ten steps in a row bring no better fit.

    It is rougher than `choose_predictors`, and quick enough for each fold of a large network.
    """
    x, y, days = x - x.mean(axis=1, keepdims=True), standardised(y), x.shape[1]
    lines = _Lines(x @ x.T / days, y @ x.T / days, weights, offered)
    order, steps = np.zeros(offered.shape, dtype=int), np.full(offered.shape, np.inf)
    going = np.arange(len(y))
    for step in range(len(x)):
        left = np.where(lines.waiting[going], lines.left_with_each(going), np.inf)
        order[going, step], steps[going, step] = left.argmin(axis=1), left.min(axis=1)
        lines.add(going, order[going, step])
        going = going[step - steps[going].argmin(axis=1) < _FEWEST_STEPS]
        if not going.size:
            break
    return [row[: best + 1].tolist() for row, best in zip(order, steps.argmin(axis=1), strict=True)]


class _Lines:
    """The covariances of each predictand's weighted sum so far. A row is a predictand."""

    def __init__(self, covariance: Array, with_y: Array, weights: Array, offered: Mask) -> None:
        self.weights, self.waiting = weights, offered.copy()
        self._covariance = covariance
        self._each_variance = weights**2 * covariance.diagonal()
        self._each_with_y = weights * with_y
        self._with_x = np.zeros(weights.shape)
        self._variance, self._with_y = np.zeros((2, len(weights), 1))

    def left_with_each(self, rows: Integers) -> Array:
        """What a straight line leaves once each station is added."""
        with_y = self._with_y[rows] + self._each_with_y[rows]
        left: Array = 1 - with_y**2 / self._variance_with_each(rows)
        return left

    def shifts(self, rows: Integers) -> tuple[Array, Array]:
        """What each station does to the standardised sum, beyond stretching it.

        They are the factor with which the station enters it, and the variance that it adds.
        """
        variance, weights = np.maximum(self._variance[rows], _TINY), self.weights[rows]
        along = np.maximum((variance + weights * self._with_x[rows]) / np.sqrt(variance), _TINY)
        return weights / along, np.abs(self._variance_with_each(rows) / along**2 - 1)

    def add(self, rows: Integers, stations: Integers) -> None:
        weights = self.weights[rows, stations]
        self._variance[rows, 0] += (
            2 * weights * self._with_x[rows, stations] + self._each_variance[rows, stations]
        )
        self._with_y[rows, 0] += self._each_with_y[rows, stations]
        self._with_x[rows] += weights[:, None] * self._covariance[stations]
        self.waiting[rows, stations] = False

    def _variance_with_each(self, rows: Integers) -> Array:
        shared = 2 * self.weights[rows] * self._with_x[rows]
        variance: Array = self._variance[rows] + shared + self._each_variance[rows]
        return variance.clip(min=_TINY)


def _best_lines_ahead(lines: _Lines) -> Array:
    """For each step, the least that any later one leaves in a screening with straight lines."""
    rows = np.arange(len(lines.weights))
    later: Array = np.full(lines.weights.shape, np.inf)
    for step in range(later.shape[1]):
        left = np.where(lines.waiting, lines.left_with_each(rows), np.inf)
        if step:
            later[:, step - 1] = left.min(axis=1)
        lines.add(rows, left.argmin(axis=1))
    return np.minimum.accumulate(later[:, ::-1], axis=1)[:, ::-1]


class _Search:
    """Each predictand's weighted sum so far, and what its polynomial gains over a straight line."""

    def __init__(self, x: Array, y: Array, lines: _Lines, degree: int, in_full: bool) -> None:
        self._x, self._y, self._lines, self._degree = x, y, lines, degree
        self._sums, self._pull = np.zeros(y.shape), np.zeros(y.shape)
        self._gain, self._curving = np.zeros(len(y)), np.zeros(len(y))
        self.greatest_gain = np.zeros(len(y))
        days, straight = x.shape[1], lines.left_with_each(np.arange(len(y)))
        self.in_full = in_full
        self._alone = (1 - lines.weights) * (days - degree - 1) / (days - 1)  # equation 2, undone
        self._each_curving = _curving(straight - self._alone, straight)

    def step(self, rows: Integers, *, is_first: bool) -> tuple[Integers, Array]:
        """Add each row's best station. Returns the stations, and what their polynomials leave."""
        if is_first:
            left = np.where(self._lines.waiting[rows], self._alone[rows], np.inf)
        elif self.in_full:
            left = self._left_by(rows, self._lines.waiting[rows])
        else:
            left = self._left_by(rows, self._contenders(rows))
        stations = (left <= left.min(axis=1, keepdims=True) + _TIE).argmax(axis=1)
        self._sums[rows] = self._sums_with(rows, stations)
        self._lines.add(rows, stations)
        found = [self._refit(rows[part]) for part in self._parts(len(rows))]
        return stations, np.concatenate(found)

    def _contenders(self, rows: Integers) -> Mask:
        """The stations that are too close to the best for an estimate to tell them apart."""
        days, (factors, added) = self._x.shape[1], self._lines.shifts(rows)
        pull = factors * (self._pull[rows] @ self._x.T) / days
        estimate = self._lines.left_with_each(rows) - self._gain[rows, None] - 2 * pull
        # That is right to first order. Its error grows with the shift and with the curving.
        curving = self._curving[rows, None] + self._each_curving[rows]
        bend = np.sqrt(np.abs(self._gain[rows, None]))
        doubt = added * (_luck(days) + 3 * curving + 2 * bend + added)
        waiting = self._lines.waiting[rows]
        leader = np.where(waiting, estimate + doubt / 2, np.inf).min(axis=1, keepdims=True)
        contenders: Mask = waiting & (estimate - doubt / 2 <= leader + _TIE)
        return contenders

    def _left_by(self, rows: Integers, contenders: Mask) -> Array:
        """Infinite for a station that is no contender, and 0 for one that has no rival."""
        left = np.where(contenders, 0.0, np.inf)
        places, stations = np.nonzero(contenders & (contenders.sum(axis=1, keepdims=True) > 1))
        for part in self._parts(len(places)):
            own = rows[places[part]]
            fits = fit_rows(self._sums_with(own, stations[part]), self._y[own], self._degree)
            left[places[part], stations[part]] = mean_product(fits.residuals, fits.residuals)
        return left

    def _refit(self, rows: Integers) -> Array:
        y = self._y[rows]
        fits = fit_rows(self._sums[rows], y, self._degree)
        z, left = fits.powers[:, 1], mean_product(fits.residuals, fits.residuals)
        line = mean_product(z, y)[:, None]
        derivative = fits.coefficients[:, 1:] * np.arange(1, self._degree + 1)
        slopes = (derivative[:, None, :] @ fits.powers[:, :-1])[:, 0]
        # Half the derivative of the gain with respect to each day's z.
        self._pull[rows] = slopes * fits.residuals - line * (y - line * z)
        straight = 1 - line[:, 0] ** 2
        self._gain[rows] = gain = straight - left
        self._curving[rows] = _curving(gain, straight)
        self.greatest_gain[rows] = np.maximum(self.greatest_gain[rows], gain)
        return left

    def _sums_with(self, rows: Integers, stations: Integers) -> Array:
        sums: Array = self._lines.weights[rows, stations][:, None] * self._x[stations]
        sums += self._sums[rows]
        return sums

    def _parts(self, count: int) -> list[slice]:
        size = _VALUES_AT_ONCE // self._x.shape[1] + 1
        return [slice(start, start + size) for start in range(0, count, size)]


def _curving(gain: Array, straight: Array) -> Array:
    """The share of a straight line's squared errors that a polynomial removes."""
    share: Array = (gain / np.maximum(straight, _TINY)).clip(0, 1)
    return share


def _luck(days: int) -> float:
    """A generous share of its squared errors that a polynomial might remove by chance."""
    return 0.01 + 30 / days
