"""A pandas DataFrame or an xarray Dataset that is given where a file is read."""

import sys
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, TypeAlias

from port.core.errors import InputError
from port.reading.frame_metadata import as_comment


@dataclass(frozen=True, eq=False)
class InMemory:
    name: str
    """What messages call it."""
    data: Any = field(repr=False)
    metadata: Mapping[Any, Any] = field(default_factory=dict, repr=False)
    """What came with it in pvlib's pair of `(data, metadata)`."""

    def __str__(self) -> str:
        return self.name

    @property
    def is_grid(self) -> bool:
        return _is_instance(self.data, "xarray", "Dataset")

    def as_csv(self) -> bytes:
        """The table as a file, so that it meets the same checks. Its first row is line 2."""
        if self.is_grid:
            raise InputError(
                "is a grid where a table is needed; give a DataFrame", source=self.name
            )
        frame = self.data
        if frame.columns.nlevels > 1:
            raise InputError(
                "its columns have several levels; stack() them, or give each one name",
                source=self.name,
            )
        frame = _with_index_as_columns(frame)
        for place, kind in enumerate(frame.dtypes):
            if kind.kind == "m":  # a duration, which tables give in hours
                frame.isetitem(place, frame.iloc[:, place].dt.total_seconds() / 3600)
        text: str = frame.to_csv(index=False, lineterminator="\n")
        return (text + as_comment({**self.data.attrs, **self.metadata})).encode()


DataFile: TypeAlias = Path | InMemory
"""A deck that is a mapping may hold a DataFrame or a Dataset in place of a file's name."""


def _with_index_as_columns(frame: Any) -> Any:
    """A copy. A level is data if it has a name of its own, or holds times."""
    index, flat = frame.index, frame.reset_index(drop=True)
    for level in reversed(range(index.nlevels)):
        name, values = index.names[level], index.get_level_values(level)
        if name is None and values.inferred_type in _TIME_TYPES:
            # A lone one stays unnamed, as in `to_csv`, and is named when the table is read.
            name = "" if index.nlevels == 1 else "time"
        if name is not None and name not in flat.columns:
            flat.insert(0, name, values)
    return flat


_TIME_TYPES = ("datetime64", "datetime", "date", "period")


def in_memory(value: object, role: str = "") -> InMemory | None:
    """`value` under a name, if it is a table or a grid. `role` is the deck's name for it."""
    if isinstance(value, InMemory):
        return value
    metadata: Mapping[Any, Any] = {}
    if isinstance(value, tuple | list) and len(value) == 2 and isinstance(value[1], Mapping):
        value, metadata = value
    if _is_instance(value, "pandas", "Series"):
        value = value.to_frame()  # type: ignore[attr-defined]
    if _is_instance(value, "xarray", "DataArray"):
        value = value.to_dataset(name=value.name or "values")  # type: ignore[attr-defined]
    for module, kind in (("pandas", "DataFrame"), ("xarray", "Dataset")):
        if _is_instance(value, module, kind):
            return InMemory(f"the {kind} in {role}" if role else f"the {kind}", value, metadata)
    return None


def _is_instance(value: object, module: str, kind: str) -> bool:
    # Whoever holds one has imported its library, so nothing is imported here.
    return isinstance(value, getattr(sys.modules.get(module), kind, ()))
