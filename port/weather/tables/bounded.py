"""Tables whose numbers are small enough to compute with."""

from collections.abc import Callable, Iterable

import numpy as np

from port.core.arrays import Array
from port.core.notices import Notices
from port.reading import Source, unpack
from port.weather.impossible import possible
from port.weather.tables.sheet import sheet_of
from port.weather.tables.table import TIME_NAMES, Table

# Past every fill value of single precision, and far from overflow when converted or squared.
_LARGEST = 1e39


class BoundedTable(Table):
    """A table in which a number like 1e308 is named as impossible, and is missing."""

    def numbers(
        self, name: str, *, clean: Callable[[str], str] = str, whole: float | None = None
    ) -> Array:
        values = super().numbers(name, clean=clean, whole=whole)
        if not (np.abs(values) > _LARGEST).any():
            return values

        def blame(row: int) -> object:
            return self.error(row, f"{values[row]:g} in {name} is impossible")

        return possible(values, (-_LARGEST, _LARGEST), blame, self.notices, mend="check the column")


def read_bounded_table(
    source: Source, *, having: Iterable[str] = TIME_NAMES, notices: Notices | None = None
) -> Table:
    """Read a file or a DataFrame as a `BoundedTable`."""
    return BoundedTable(sheet_of(unpack(source)), having=having, notices=notices)
