"""The one table type, from which every DataFrame, CSV file and list of JSON rows is made."""

import csv
import io
import math
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Self

import numpy as np

from port.core.arrays import Array
from port.core.extras import extras_explained

if TYPE_CHECKING:
    import pandas

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


@dataclass(frozen=True)
class Columns:
    data: Mapping[str, Array | Sequence[Any]]
    units: Mapping[str, str] = field(default_factory=dict)
    """The unit of each column that has one. Other names are left out of a frame's."""

    @classmethod
    def of_rows(
        cls, rows: Iterable[Mapping[str, Any]], units: Mapping[str, str] | None = None
    ) -> Self:
        """Make a table of rows that all have the names of the first."""
        every = list(rows)
        names = every[0] if every else ()
        return cls({name: [row[name] for row in every] for name in names}, units or {})

    @classmethod
    def of_cells(cls, arrays: Mapping[str, Any], units: Mapping[str, str] | None = None) -> Self:
        """Make a table with a row for each cell of arrays that broadcast together."""
        spread = (values.ravel() for values in np.broadcast_arrays(*arrays.values()))
        return cls(dict(zip(arrays, spread, strict=True)), units or {})

    def to_frame(self, index: str | list[str] | None = None, **attrs: Any) -> "pandas.DataFrame":
        """Make a DataFrame whose `attrs` hold the columns' `units`, and any others given."""
        with extras_explained():
            import pandas

        frame = pandas.DataFrame(self.data)
        frame.attrs["units"] = {name: self.units[name] for name in frame if name in self.units}
        frame.attrs.update(attrs)
        return frame.set_index(index) if index else frame

    def plain(self) -> dict[str, list[Any]]:
        """Give each column as a list of Python values, with dates and times as text."""
        return {name: _plain(values) for name, values in self.data.items()}

    def records(self) -> list[dict[str, Any]]:
        """Give the rows as Python values, with dates and times as text."""
        rows = zip(*self.plain().values(), strict=True)
        return [dict(zip(self.data, row, strict=True)) for row in rows]

    def to_csv(self, *, decimals: int | None, whole: Collection[str] = ()) -> str:
        """Write CSV with so many decimals, or with all digits for None, and none in `whole`.

        A missing number is empty, and text that a spreadsheet would run gets an apostrophe.
        """
        columns = (
            [_cell(value, 0 if name in whole else decimals) for value in values]
            for name, values in self.plain().items()
        )
        text = io.StringIO()
        writer = csv.writer(text, lineterminator="\n")
        writer.writerow(_cell(name, None) for name in self.data)
        writer.writerows(zip(*columns, strict=True))
        return text.getvalue()


def _plain(values: Array | Sequence[Any]) -> list[Any]:
    if not isinstance(values, np.ndarray):
        if not any(isinstance(value, np.datetime64) for value in values[:1]):
            return [value.item() if isinstance(value, np.generic) else value for value in values]
        values = np.array(values)
    if values.dtype.kind == "M":
        values = np.datetime_as_string(values, "D" if values.dtype == "datetime64[D]" else "m")
    plain: list[Any] = values.tolist()
    return plain


def _cell(value: object, decimals: int | None) -> object:
    if isinstance(value, float):
        if not math.isfinite(value):
            return ""
        if decimals is None:
            from decimal import Decimal

            return Decimal(repr(value))
        return f"{value:z.{decimals}f}"
    if isinstance(value, bool):
        return int(value)
    if isinstance(value, str) and value.lstrip(" ").startswith(_FORMULA_STARTS):
        return f"'{value}"
    return value
