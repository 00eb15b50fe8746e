"""What the common core replaces, until its last callers have moved. Add no new use."""

import csv
import io
import math
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np

from port.core.arrays import Array, Mask
from port.core.extras import extras_explained
from port.core.notices import Notice, Notices
from port.core.period import DateLike, Period
from port.output.files import is_standard_output

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")
Columns: TypeAlias = dict[str, Array]


def columns_of(rows: Iterable[Mapping[str, Any]]) -> Columns:
    """There must be a row, and every row has the names of the first."""
    every = list(rows)
    return {name: np.array([row[name] for row in every]) for name in every[0]}


def flattened(arrays: Mapping[str, Any]) -> Columns:
    """A row for each cell of arrays that broadcast together."""
    spread = np.broadcast_arrays(*arrays.values())
    return {name: values.ravel() for name, values in zip(arrays, spread, strict=True)}


def data_frame(data: Any, index: str | list[str] | None = None, **attributes: Any) -> Any:
    """A pandas DataFrame of columns or of rows, with `attributes` as its `attrs`."""
    with extras_explained():
        import pandas

    frame = pandas.DataFrame(data)
    if index:
        frame = frame.set_index(index)
    frame.attrs.update(attributes)
    return frame


def date_text(value: object) -> str | None:
    """A date or a time as text, so that 0 or [] is refused as a date and not taken for none."""
    return None if value is None else str(value).removesuffix(".000000000").removesuffix(".000000")


def csv_text(rows: Iterable[Sequence[object]], *, places: int = 2) -> str:
    """A missing number is empty, and text that a spreadsheet would run gets an apostrophe."""

    def cell(value: object) -> object:
        if isinstance(value, float):
            return f"{value:z.{places}f}" if math.isfinite(value) else ""
        risky = isinstance(value, str) and value.lstrip(" ").startswith(_FORMULA_STARTS)
        return f"'{value}" if risky else value

    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(map(cell, row) for row in rows)
    return text.getvalue()


def unless_piped(csv: Path | None, text: str) -> None:
    """Standard output carries the CSV alone if that is where it goes."""
    if not is_standard_output(csv):
        print(text)


def within(times: Array, start: DateLike | None, end: DateLike | None) -> Mask:
    return Period.parse(start, end).select(times)


def overlap(times: Array, first: str, last: str) -> list[Notice]:
    from port.methods.shared.seasons import check_overlap

    check_overlap(times, first, last, notices := Notices())
    return list(notices)


def near_perfect(explained: Mapping[str, float], limit: float) -> list[Notice]:
    from port.methods.shared.scores import check_near_perfect

    check_near_perfect(explained, limit, notices := Notices())
    return list(notices)
