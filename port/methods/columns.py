"""A table as named columns, from which both `to_frame` and `--csv` are made."""

from collections.abc import Iterable, Mapping
from typing import Any, TypeAlias

import numpy as np

from port.fortran.real import Array

Columns: TypeAlias = dict[str, Array]


def columns_of(rows: Iterable[Mapping[str, Any]]) -> Columns:
    """There must be a row, and every row has the names of the first."""
    every = list(rows)
    return {name: np.array([row[name] for row in every]) for name in every[0]}


def flattened(arrays: Mapping[str, Any]) -> Columns:
    """A row for each cell of arrays that broadcast together."""
    spread = np.broadcast_arrays(*arrays.values())
    return {name: values.ravel() for name, values in zip(arrays, spread, strict=True)}
