"""A DataFrame as typed columns, whose cells are spelt as text only when a reader asks for them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, overload

import numpy as np

from port.core import limits
from port.core.arrays import Array, Mask
from port.core.errors import InputError
from port.core.words import excerpt
from port.reading.in_memory import InMemory
from port.reading.sources import check_count

_TIME_TYPES = ("datetime64", "datetime", "date", "period")
_TOP_ROWS = 200


@dataclass(frozen=True)
class FrameColumn:
    values: Array
    """Numbers, datetime64[s] on the column's own clock, or text as objects."""
    missing: Mask
    offsets: Array | None = None
    """From UTC [h], for times with a zone."""

    def cells(self, rows: Array) -> list[str]:
        """Spell the values in `rows` as a file would."""
        values = self.values[rows]
        if not len(values):
            return []
        if values.dtype.kind == "M":
            values = np.char.replace(np.datetime_as_string(values), "T", " ")
        if self.offsets is not None:
            hours, which = np.unique(np.nan_to_num(self.offsets[rows]), return_inverse=True)
            values = np.char.add(values, np.array(list(map(_offset_text, hours)), str)[which])
        spelt = values if values.dtype == object else values.astype(str)
        cells: list[str] = np.where(self.missing[rows], "", spelt).tolist()
        return cells


class FrameRows(Sequence[list[str]]):
    """A frame's header and rows, as those of a sheet. Empty rows are left out."""

    def __init__(self, held: InMemory) -> None:
        frame, self.units = _as_frame(held)
        check_count(held.name, frame.shape[1], limits.TABLE_COLUMNS, "columns")
        named = [*_index_levels(frame), *frame.items()]
        self.columns = [_typed(values) for _, values in named]
        self._index = frame.index
        self.places = np.flatnonzero(~np.all([each.missing for each in self.columns], axis=0))
        """The position in the frame of each row under the header."""
        if not named:
            raise InputError("is empty", source=held.name)
        header = ["" if name is None else str(name) for name, _ in named]
        self._top = [header, *self._spelt(self.places[:_TOP_ROWS])]

    def __len__(self) -> int:
        return 1 + len(self.places)

    def __iter__(self) -> Iterator[list[str]]:
        yield from self._top
        yield from self._spelt(self.places[_TOP_ROWS:])

    @overload
    def __getitem__(self, at: int) -> list[str]: ...
    @overload
    def __getitem__(self, at: slice) -> list[list[str]]: ...
    def __getitem__(self, at: int | slice) -> list[str] | list[list[str]]:
        wanted = range(len(self))[at]
        if isinstance(wanted, int):
            return self.take([wanted])[0]
        return self.take(wanted)

    def take(self, rows: Sequence[int]) -> list[list[str]]:
        """Spell the rows with these numbers, which ascend. The header is row 0."""
        lower = [row - 1 for row in rows if row >= len(self._top)]
        top = [self._top[row] for row in rows if row < len(self._top)]
        return top + self._spelt(self.places[lower]) if lower else top

    def text_rows(self) -> Array:
        """Number the rows with no typed number or time, which alone could be notes or headers."""
        typed = [~each.missing for each in self.columns if each.values.dtype != object]
        has_value = np.any([np.zeros(len(self._index), bool), *typed], axis=0)
        return 1 + np.flatnonzero(~has_value[self.places])

    def label(self, line: int) -> str:
        """Give the index's label for a line, where the first row is line 2."""
        label = self._index[line - 2]
        return excerpt(", ".join(map(str, label)) if isinstance(label, tuple) else str(label), 70)

    def _spelt(self, places: Array) -> list[list[str]]:
        return list(map(list, zip(*(each.cells(places) for each in self.columns), strict=True)))


def _as_frame(held: InMemory) -> tuple[Any, dict[str, str]]:
    """Give the DataFrame, or a Dataset's one series as a DataFrame with its variables' units."""
    if not held.is_grid:
        if held.data.columns.nlevels > 1:
            cause = "its columns have several levels; stack() them, or give each one name"
            raise InputError(cause, source=held.name)
        return held.data, {}
    bounds = [each.attrs.get("bounds") for each in held.data.coords.values()]
    series = held.data.drop_vars(list(filter(None, bounds)), errors="ignore").squeeze()
    if len(series.sizes) != 1 or not any(map(_holds_times, series.coords.values())):
        cause = "is a grid where a table is needed; give a DataFrame, or one point's time series"
        raise InputError(f"{cause}, as .sel() picks it", source=held.name)
    # A lone time, such as a model's run, would be taken for the time of every row.
    lone = [n for n, each in series.coords.items() if not each.ndim and each.dtype.kind == "M"]
    units = {str(name): str(each.attrs.get("units", "")) for name, each in series.items()}
    return series.drop_vars(lone).to_dataframe(), units


def _holds_times(coordinate: Any) -> bool:
    return coordinate.ndim == 1 and coordinate.dtype.kind in "MO"  # other calendars are objects


def _index_levels(frame: Any) -> list[tuple[object, Any]]:
    """List the levels of the index that are data: those that have a name, or hold times."""
    levels: dict[object, Any] = {}
    for level in reversed(range(frame.index.nlevels)):
        name, values = frame.index.names[level], frame.index.get_level_values(level)
        if name is None and values.inferred_type in _TIME_TYPES:
            # A lone one stays unnamed, as in a saved frame, and is named when the table is read.
            name = "" if frame.index.nlevels == 1 else "time"
        if name is not None and name not in frame.columns:
            levels.setdefault(name, values.to_series())
    return list(levels.items())[::-1]


def _typed(series: Any) -> FrameColumn:
    kind, missing = series.dtype.kind, series.isna().to_numpy(bool)
    if kind == "m":  # a duration, which tables give in hours
        return _typed(series.dt.total_seconds() / 3600)
    if kind == "M":
        written = series.dt.tz_localize(None)
        seconds = written.dt.round("s").to_numpy("datetime64[s]")
        if series.dt.tz is None:
            return FrameColumn(seconds, missing)
        ahead = (written - series.dt.tz_convert(None)).dt.total_seconds()
        return FrameColumn(seconds, missing, ahead.to_numpy(float) / 3600)
    if kind in "iuf":
        values = series.fillna(0).to_numpy(getattr(series.dtype, "numpy_dtype", None))
        is_narrow = kind == "f" and values.itemsize < 8
        return FrameColumn(_widened(values) if is_narrow else values, missing)
    cells = np.array([str(value).strip() for value in series.to_numpy(object)], object)
    return FrameColumn(cells, missing | (cells == ""))


def _widened(narrow: Array) -> Array:
    """Give each single-precision number as its shortest decimal, so that 99.9 is still a code."""
    wide = exact = narrow.astype(float)
    with np.errstate(all="ignore"):
        exponent = np.floor(np.log10(np.abs(exact)))
        for digits in range(8, -1, -1):
            up, down = 10 ** (digits - exponent).clip(0), 10 ** (exponent - digits).clip(0)
            rounded = np.rint(exact * up / down) * down / up
            wide = np.where(rounded.astype(narrow.dtype) == narrow, rounded, wide)
    return wide


def _offset_text(hours: float) -> str:
    whole, minutes = divmod(round(abs(hours) * 60), 60)
    return f"{'-' if hours < 0 else '+'}{whole:02}:{minutes:02}"
