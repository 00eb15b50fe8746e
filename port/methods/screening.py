"""Screening regression on the cross-product matrix: forward, simultaneous, and by pairs."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from port.errors import InputError, Notice, counted
from port.fortran.real import Array, Mask

MOST_CANDIDATES_BY_PAIRS = 3000
_DEPENDENT = 1e-10  # of a column's variance, left after those already chosen
_NO_GAIN = 1e-14
_TIE = 1 - 1e-11


@dataclass(frozen=True)
class Screening:
    """With several predictands, every array but `pair_gains` has a last axis for them."""

    selected: list[int]
    """Column numbers, in order of choice."""
    intercept: Array
    coefficients: Array
    """One for each of `selected`."""
    reduction_of_variance: Array
    """After each step, as a fraction."""
    standard_error: Array
    """After each step k: the root of the residual sum of squares over cases - k - 1."""
    pair_gains: Array
    """By pairs, what each step's best pair would have added; else what the step added."""
    cases: int
    warnings: tuple[Notice, ...]

    def predict(self, predictors: ArrayLike) -> Array:
        """From all the columns that were offered."""
        chosen = np.asarray(predictors, dtype=float)[..., self.selected]
        values: Array = self.intercept + chosen @ self.coefficients
        return values


def screen(
    predictors: ArrayLike,
    predictands: ArrayLike,
    *,
    terms: int,
    cutoff: float = 0.0,
    by_pairs: bool = False,
    forced: Sequence[int] = (),
) -> Screening:
    """Choose up to `terms` columns of `predictors`, with cases in rows.

    Each step takes the column that adds most to the reduction of variance, averaged over the
    predictands. By pairs (NWS TDL-39), it takes the better member of the best pair. Selection
    ends when the gain, or the pair's, is under `cutoff`, a fraction. `forced` columns come first.

    >>> x = np.array([[1, 0, 2], [2, 1, 1], [3, 0, 5], [4, 1, 3], [5, 1, 0]])
    >>> result = screen(x, 1 + 2 * x[:, 0] - x[:, 2], terms=2)
    >>> result.selected, result.coefficients.round(6).tolist()
    ([0, 2], [2.0, -1.0])
    """
    x, y, dropped = _checked(predictors, predictands, terms, cutoff, forced, by_pairs)
    cases, one = len(x), np.ndim(predictands) == 1
    (zx, x_mean, x_norm), (zy, y_mean, y_norm) = _standardised(x), _standardised(y)
    state = _Residuals(zx, zy, max(int((y_norm > 0).sum()), 1), by_pairs)
    waiting = list(dict.fromkeys(map(int, forced)))
    explained, gains = [], []
    while len(state.chosen) < min(terms, cases - 2):
        if waiting:
            if not state.usable[column := waiting.pop(0)]:
                continue
            gain = float(state.gains()[column])
        else:
            column, gain = state.best_pair() if by_pairs else state.best()
            if gain < max(cutoff, _NO_GAIN):
                break
        explained.append(state.take(column))
        gains.append(gain)
    chosen = state.chosen
    rv = np.cumsum(np.reshape(explained, (len(chosen), y.shape[1])), axis=0).clip(max=1)
    freedom = cases - np.arange(2, len(chosen) + 2)[:, None]
    slopes = state.slopes() * y_norm / x_norm[chosen, None]
    parts = y_mean - x_mean[chosen] @ slopes, slopes, rv, y_norm * np.sqrt((1 - rv) / freedom)
    intercept, slopes, rv, error = (part[..., 0] if one else part for part in parts)
    notices = _notices(state, x_norm, y_norm, dropped, len(chosen) == cases - 2 < terms)
    return Screening(chosen, intercept, slopes, rv, error, np.array(gains), cases, tuple(notices))


def complete_cases(y: Array, x: Array, least_share: float, fewest: int) -> tuple[Mask, list[int]]:
    """The cases with nothing missing, and the columns that vary and do not cost too many of them.

    The sparsest column is dropped while under `least_share` of the cases, or `fewest`, are left.
    """
    present = np.isfinite(x) & np.isfinite(y.reshape(len(y), -1)).all(axis=1, keepdims=True)
    varies = x.max(axis=0, where=present, initial=-np.inf) > x.min(
        axis=0, where=present, initial=np.inf
    )
    counts, absent = present.sum(axis=0), (~present[:, varies]).sum(axis=1)
    usable = sorted(np.flatnonzero(varies).tolist(), key=lambda column: -counts[column])
    enough = max(fewest, least_share * (absent < len(usable)).sum())
    while (absent == 0).sum() < enough and len(usable) > 1:
        absent -= ~present[:, usable.pop()]
    return (absent == 0) & bool(usable), sorted(usable)


class _Residuals:
    """Cross-products of the standardised columns, with those already chosen swept out."""

    def __init__(self, x: Array, y: Array, predictands: int, by_pairs: bool) -> None:
        self._x, self._predictands = x, predictands
        self._xy = x.T @ y
        self._variance = np.einsum("ij,ij->j", x, x)
        # Forward selection needs only the chosen columns of the matrix, so leaves the rest unmade.
        self._xx = x.T @ x if by_pairs else None
        self._factor = np.empty((0, x.shape[1]))
        self._projections: list[Array] = []
        self.chosen: list[int] = []

    @property
    def usable(self) -> Mask:
        usable: Mask = self._variance > _DEPENDENT
        return usable

    def gains(self) -> Array:
        squares = np.einsum("ij,ij->i", self._xy, self._xy) / self._predictands
        return np.where(self.usable, squares / np.maximum(self._variance, _DEPENDENT), -1.0)

    def best(self) -> tuple[int, float]:
        gains = self.gains()
        return _first_greatest(gains), float(gains.max())

    def best_pair(self) -> tuple[int, float]:
        assert self._xx is not None
        single = self.gains()
        scale = np.where(self.usable, 1 / np.sqrt(np.maximum(self._variance, _DEPENDENT)), 0.0)
        correlation, along = self._xx * scale * scale[:, None], self._xy * scale[:, None]
        together = (
            single[:, None] + single - correlation * (along @ along.T) * (2 / self._predictands)
        )
        apart = 1 - correlation * correlation
        # Rounding in the swept matrix grows as either column's own variance shrinks.
        distinct = apart * np.minimum.outer(self._variance, self._variance) > _DEPENDENT
        if not distinct.any():
            return self.best()
        gains = np.where(distinct, together / np.where(distinct, apart, 1.0), -1.0)
        pair = sorted(divmod(_first_greatest(gains.ravel()), len(gains)))
        return pair[_first_greatest(single[pair])], float(gains.max())

    def take(self, column: int) -> Array:
        """Sweeps out a column, and returns what it explains of each predictand."""
        if self._xx is None:
            cross = self._x[:, column] @ self._x - self._factor[:, column] @ self._factor
        else:
            cross = self._xx[column]
        root = np.sqrt(self._variance[column])
        row, projection = cross / root, self._xy[column] / root
        self._xy -= np.outer(row, projection)
        self._variance -= row * row
        self._variance[column] = 0.0
        if self._xx is not None:
            self._xx -= np.outer(row, row)
        self._factor = np.vstack([self._factor, row])
        self._projections.append(projection)
        self.chosen.append(column)
        return np.asarray(projection**2)

    def slopes(self) -> Array:
        projections = np.reshape(self._projections, (len(self.chosen), self._xy.shape[1]))
        return np.linalg.solve(np.triu(self._factor[:, self.chosen]), projections)


def _first_greatest(gains: Array) -> int:
    """Of two equal columns the first is taken, whatever rounding has done to them."""
    greatest = gains.max()
    return int((gains >= min(greatest, greatest * _TIE)).argmax())


def _standardised(values: Array) -> tuple[Array, Array, Array]:
    """Columns of mean 0 and length 1, their means, and their lengths, which are 0 if constant."""
    size = np.maximum(np.abs(values).max(axis=0), np.finfo(float).tiny)
    scaled = values / size
    mean = scaled.mean(axis=0)
    scaled -= mean
    length = np.sqrt(np.einsum("ij,ij->j", scaled, scaled))
    length[length < 1e-14 * np.sqrt(len(values))] = 0.0
    return scaled / np.where(length > 0, length, np.inf), mean * size, length * size


def _checked(
    predictors: ArrayLike,
    predictands: ArrayLike,
    terms: int,
    cutoff: float,
    forced: Sequence[int],
    by_pairs: bool,
) -> tuple[Array, Array, int]:
    x, y = np.asarray(predictors, dtype=float), np.asarray(predictands, dtype=float)
    if x.ndim != 2 or y.ndim not in (1, 2) or len(x) != len(y) or not (x.size and y.size):
        raise InputError(f"predictors {x.shape} and predictands {y.shape} need one row per case")
    if terms < max(len(set(forced)), 0) or not 0 <= cutoff <= 1:
        raise InputError("`terms` must cover the forced columns, and `cutoff` is from 0 to 1")
    if not all(0 <= column < x.shape[1] for column in forced):
        raise InputError(f"a forced column must be from 0 to {x.shape[1] - 1}")
    if by_pairs and x.shape[1] > MOST_CANDIDATES_BY_PAIRS:
        raise InputError(f"pairs are sought among at most {MOST_CANDIDATES_BY_PAIRS} predictors")
    y = y.reshape(len(y), -1)
    whole = np.isfinite(x).all(axis=1) & np.isfinite(y).all(axis=1)
    if whole.sum() < 2:
        raise InputError(f"only {counted(whole.sum(), 'case')} with nothing missing; too few cases")
    return (x, y, 0) if whole.all() else (x[whole], y[whole], int((~whole).sum()))


def _notices(
    state: _Residuals, x_norm: Array, y_norm: Array, dropped: int, short: bool
) -> Iterator[Notice]:
    spent = np.setdiff1d(np.flatnonzero(~state.usable & (x_norm > 0)), state.chosen)
    for code, columns, what in (
        ("constant-predictor", np.flatnonzero(x_norm == 0), "constant predictors, never chosen"),
        ("duplicate-predictor", spent, "predictors that repeat or combine those chosen"),
        ("constant-predictand", np.flatnonzero(y_norm == 0), "constant predictands"),
    ):
        if len(columns):
            yield Notice(code, len(columns), f"{what}: {', '.join(map(str, columns[:20]))}")
    if dropped:
        yield Notice(
            "incomplete-cases", dropped, f"{counted(dropped, 'case')} with a missing value left out"
        )
    if short:
        yield Notice(
            "too-few-cases", 1, f"too few cases for more than {counted(len(state.chosen), 'term')}"
        )
