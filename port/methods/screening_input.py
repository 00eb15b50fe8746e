"""The arguments of `screen`, as arrays or as pandas holds them, checked and made plain."""

from collections.abc import Sequence
from numbers import Real
from typing import Any

import numpy as np

from port.core.arrays import Array
from port.core.errors import InputError
from port.core.words import excerpt, suggestion


def column_names(values: Any) -> tuple[str, ...]:
    """List the names in a DataFrame or a named Series. An array has none."""
    if not _is_pandas(values):
        return ()
    if values.ndim == 2:
        return tuple(map(str, values.columns))
    return () if values.name is None else (str(values.name),)


def labels_differ(first: Any, second: Any) -> bool:
    """Tell whether both are of pandas, with different indexes."""
    return _is_pandas(first) and _is_pandas(second) and not first.index.equals(second.index)


def numbers(values: Any, role: str) -> Array:
    """Convert to floats, with NaN for whatever marks a missing value."""
    if _is_pandas(values) and values.ndim == 2 and values.size:
        columns = [numbers(each, f"{excerpt(str(n))} in {role}") for n, each in values.items()]
        return np.column_stack(columns)
    try:
        if _is_pandas(values):
            return np.asarray(values.to_numpy(dtype=float, na_value=np.nan))
        if np.ma.isMaskedArray(values):
            return np.asarray(np.ma.filled(values.astype(float), np.nan))
        return np.asarray(values, dtype=float)
    except (TypeError, ValueError):
        raise InputError(f"{role} must hold numbers only, the same count in each row") from None


def chosen_columns(values: Any, selected: list[int], names: tuple[str, ...]) -> Array:
    """Take the selected columns: by name if a DataFrame has the names, or else by position."""
    given = column_names(values) if _is_pandas(values) and values.ndim == 2 else ()
    if given != names and set(given) & set(names):
        places = [_place(names[column], given) for column in selected]
    else:
        places = selected
    if given and max(places, default=0) < len(given):
        return numbers(values.iloc[:, places], "`predictors`")
    every = numbers(values, "`predictors`")
    if not every.ndim or max(places, default=0) >= every.shape[-1]:
        raise InputError(
            "`predictors` must have all the columns that were screened", argument="predictors"
        )
    return every[..., places]


def forced_columns(forced: Any, names: tuple[str, ...], count: int) -> list[int]:
    """List the column numbers, from one or several numbers or names."""
    if isinstance(forced, np.ndarray):
        forced = forced.tolist()
    if isinstance(forced, str) or not np.iterable(forced):
        forced = [forced]
    columns = [_place(each, names) if isinstance(each, str) else each for each in forced]
    if not all(_is_number(each) and each in range(count) for each in columns):
        raise InputError(
            f"a forced column must be a name, or a number from 0 to {count - 1}", argument="forced"
        )
    return list(dict.fromkeys(map(int, columns)))


def check_rules(terms: Any, cutoff: Any, by_pairs: Any, forced: Sequence[int]) -> None:
    """Check the arguments that say how to select."""
    if not (_is_number(terms) and terms >= len(forced) and terms == np.floor(terms)):
        raise InputError(
            f"`terms` must be a whole number, and at least {len(forced)}", argument="terms"
        )
    if not (_is_number(cutoff) and 0 <= cutoff <= 1):
        raise InputError(
            "`cutoff` must be a fraction of the variance, from 0 to 1", argument="cutoff"
        )
    if np.ndim(by_pairs) or by_pairs not in (True, False):
        raise InputError("`by_pairs` must be True or False", argument="by_pairs")


def _place(name: str, names: tuple[str, ...]) -> int:
    if not names:
        raise InputError(f"an array has no column {excerpt(name)}; give a number, or a DataFrame")
    if name not in names:
        raise InputError(f"`predictors` has no column {excerpt(name)}{suggestion(name, names)}")
    if names.count(name) > 1:
        raise InputError(f"`predictors` has several columns named {excerpt(name)}; rename them")
    return names.index(name)


def _is_number(value: Any) -> bool:
    if isinstance(value, np.ndarray) and not value.ndim:
        value = value.item()
    return isinstance(value, Real) and not isinstance(value, bool)


def _is_pandas(values: Any) -> bool:
    return hasattr(values, "iloc")
