"""Screening regression on the cross-product matrix: forward, simultaneous, and by pairs."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from port.core.arrays import Array, Mask
from port.core.columns import Columns
from port.core.errors import InputError
from port.core.notices import Notice, Notices
from port.core.results import Result, public
from port.core.words import counted, excerpt
from port.methods import screening_input as given

if TYPE_CHECKING:
    import pandas

MOST_CANDIDATES_BY_PAIRS = 3000
_DEPENDENT = 1e-10  # of a column's variance, left after those already chosen
_NO_GAIN = 1e-14
_TIE = 1 - 1e-11


@dataclass(frozen=True, repr=False)
class Screening(Result):
    """The regression equation that screening chose, and its fit after each step.

    With several predictands, every array but `pair_gains` has a last axis for them.

    Attributes
    ----------
    selected : list of int
        The numbers of the chosen columns, from 0, in order of choice.
    intercept : array
        The equation's constant [the predictand's unit].
    coefficients : array
        One for each of `selected` [the predictand's unit per the predictor's].
    reduction_of_variance : array
        The share of the variance that is explained after each step [0 to 1].
    standard_error : array
        After each step k, the root of the residual sum of squares over cases - k - 1
        [the predictand's unit].
    pair_gains : array
        The share of the variance that each step added or, by pairs, that its best pair would have.
    cases : int
        The number of rows with nothing missing.
    warnings : tuple of Notice
        The columns and rows that could not be used.
    names : tuple of str
        The names of all the predictors, if they came as a DataFrame.
    predictand_names : tuple of str
        The names of the predictands, if they came as a DataFrame or a named Series.
    selected_names : list of str
        The names of the chosen columns. The columns of an array are named by their numbers.
    """

    selected: list[int]
    intercept: Array
    coefficients: Array
    reduction_of_variance: Array
    standard_error: Array
    pair_gains: Array
    cases: int
    warnings: tuple[Notice, ...]
    names: tuple[str, ...] = ()
    predictand_names: tuple[str, ...] = ()

    def _headline(self) -> str:
        chosen = excerpt(", ".join(self.selected_names), 50)
        explained = np.mean(self.reduction_of_variance[-1]) if self.selected else 0.0
        return f"{chosen}, for {explained:.1%} of the variance"

    @property
    def selected_names(self) -> list[str]:
        return _named(self.selected, self.names)

    def predict(self, predictors: ArrayLike) -> Array:
        """Compute the equation's value for each row, as an array.

        Parameters
        ----------
        predictors : array or DataFrame
            All the columns that were screened, in the same order. If a DataFrame was screened,
            a DataFrame needs only the chosen columns, in any order.
        """
        chosen = given.chosen_columns(predictors, self.selected, self.names)
        values: Array = self.intercept + chosen @ self.coefficients
        return values

    def to_frame(self) -> "pandas.DataFrame":
        """Make a DataFrame with a row for each predictand and step, where step 0 is the constant.

        The columns are `predictand`, `step`, `predictor`, the final equation's `coefficient`, and
        the `reduction_of_variance` [0 to 1] and `standard_error` after that step.
        """
        count, steps = np.size(self.intercept), len(self.selected)

        def by_step(first: Any, later: Array) -> Array:
            return np.vstack([np.full(count, first), np.reshape(later, (steps, count))]).T

        columns = {
            "predictand": np.array(_named(range(count), self.predictand_names))[:, None],
            "step": np.arange(steps + 1),
            "predictor": ["constant", *self.selected_names],
            "coefficient": by_step(self.intercept, self.coefficients),
            "reduction_of_variance": by_step(0.0, self.reduction_of_variance),
            "standard_error": by_step(np.nan, self.standard_error),
        }
        return Columns.of_cells(columns, {"reduction_of_variance": "1"}).to_frame()


@public
def screen(
    predictors: ArrayLike,
    predictands: ArrayLike,
    *,
    terms: int,
    cutoff: float = 0.0,
    by_pairs: bool = False,
    forced: Sequence[int | str] | int | str = (),
) -> Screening:
    """Choose the predictors of a linear regression one at a time (screening regression).

    Each step takes the column that adds most to the reduction of variance. Several predictands
    share their predictors, which are chosen by the mean gain. A row with a missing value is left
    out. The function is also in `port.methods.screening`.

    Parameters
    ----------
    predictors : array or DataFrame
        A row for each case and a column for each candidate, in any units.
    predictands : array, Series or DataFrame
        What is to be predicted, in one column or several. Rows are paired by position.
    terms : int
        The most predictors to choose.
    cutoff : float
        Selection ends when a step, or its pair, adds less than this share of the variance [0 to 1].
    by_pairs : bool
        Take the better member of the best pair at each step, as NWS TDL-39 does. This finds two
        predictors that matter only together, such as the two ends of a gradient.
    forced : int or str, or a list of them
        The columns to take first, by their number from 0 or by their name in a DataFrame.

    Returns
    -------
    Screening
        The chosen columns, the equation, and its fit after each step.

    Examples
    --------
    >>> import port
    >>> import pandas as pd
    >>> x = pd.DataFrame({"a": [1, 2, 3, 4, 5], "b": [0, 1, 0, 1, 1], "c": [2, 1, 5, 3, 0]})
    >>> result = port.screen(x, 1 + 2 * x["a"] - x["c"], terms=2)
    >>> result.selected_names, result.coefficients.round(6).tolist()
    (['a', 'c'], [2.0, -1.0])
    """
    names, predictand_names = given.column_names(predictors), given.column_names(predictands)
    x, y = given.numbers(predictors, "`predictors`"), given.numbers(predictands, "`predictands`")
    one = y.ndim == 1
    x, y, dropped = _whole_rows(x, y)
    waiting = given.forced_columns(forced, names, x.shape[1])
    given.check_rules(terms, cutoff, by_pairs, waiting)
    if by_pairs and x.shape[1] > MOST_CANDIDATES_BY_PAIRS:
        raise InputError(f"pairs are sought among at most {MOST_CANDIDATES_BY_PAIRS} predictors")
    cases = len(x)
    (zx, x_mean, x_norm), (zy, y_mean, y_norm) = _standardised(x), _standardised(y)
    state = _Residuals(zx, zy, max(int((y_norm > 0).sum()), 1), by_pairs)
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
    notices = Notices()
    _check_columns(state, x_norm, y_norm, names, predictand_names, notices)
    message = f"the screening leaves out {counted(dropped, 'case')} with a missing value"
    notices.add("incomplete-cases", dropped, message)
    if len(chosen) == cases - 2 < terms:
        message = f"there are too few cases for more than {counted(len(chosen), 'term')}"
        notices.add("too-few-cases", 1, message)
    if given.labels_differ(predictors, predictands):
        message = (
            "the predictors and the predictands have different indexes, and their rows are paired "
            "by position; to pair them by label, align them first"
        )
        notices.add("index-differs", 1, message)
    return Screening(
        selected=chosen,
        intercept=intercept,
        coefficients=slopes,
        reduction_of_variance=rv,
        standard_error=error,
        pair_gains=np.array(gains),
        cases=cases,
        warnings=notices.freeze(),
        names=names,
        predictand_names=predictand_names,
    )


def complete_cases(y: Array, x: Array, least_share: float, fewest: int) -> tuple[Mask, list[int]]:
    """Find the complete cases, and the columns that vary and do not cost too many of them.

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
        """Sweep out a column, and return what it explains of each predictand."""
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
    """Find the greatest gain, and the first of any that differ only by rounding."""
    greatest = gains.max()
    return int((gains >= min(greatest, greatest * _TIE)).argmax())


def _standardised(values: Array) -> tuple[Array, Array, Array]:
    """Scale columns to mean 0 and length 1, and give their means and lengths (0 if constant)."""
    size = np.maximum(np.abs(values).max(axis=0), np.finfo(float).tiny)
    scaled = values / size
    mean = scaled.mean(axis=0)
    scaled -= mean
    length = np.sqrt(np.einsum("ij,ij->j", scaled, scaled))
    length[length < 1e-14 * np.sqrt(len(values))] = 0.0
    return scaled / np.where(length > 0, length, np.inf), mean * size, length * size


def _whole_rows(x: Array, y: Array) -> tuple[Array, Array, int]:
    """Keep the rows with nothing missing, and count the others."""
    if x.ndim != 2 or y.ndim not in (1, 2) or len(x) != len(y) or not (x.size and y.size):
        raise InputError(f"predictors {x.shape} and predictands {y.shape} need one row per case")
    y = y.reshape(len(y), -1)
    whole = np.isfinite(x).all(axis=1) & np.isfinite(y).all(axis=1)
    if whole.sum() < 2:
        raise InputError(f"only {counted(whole.sum(), 'case')} with nothing missing; too few cases")
    return (x, y, 0) if whole.all() else (x[whole], y[whole], int((~whole).sum()))


def _named(columns: Iterable[int], names: tuple[str, ...]) -> list[str]:
    return [names[column] if names else str(column) for column in columns]


def _check_columns(
    state: _Residuals,
    x_norm: Array,
    y_norm: Array,
    x_names: tuple[str, ...],
    y_names: tuple[str, ...],
    notices: Notices,
) -> None:
    """Warn of the columns that are constant, or that repeat those chosen."""
    spent = np.setdiff1d(np.flatnonzero(~state.usable & (x_norm > 0)), state.chosen).astype(int)
    for code, columns, names, what in (
        (
            "constant-predictor",
            np.flatnonzero(x_norm == 0),
            x_names,
            "predictors are constant, so cannot be chosen",
        ),
        (
            "duplicate-predictor",
            spent,
            x_names,
            "predictors only repeat or combine those that were chosen",
        ),
        ("constant-predictand", np.flatnonzero(y_norm == 0), y_names, "predictands are constant"),
    ):
        listed = excerpt(", ".join(_named(columns, names)), 120)
        notices.add(code, len(columns), f"these {what}: {listed}")
