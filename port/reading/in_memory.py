"""A pandas DataFrame or an xarray Dataset that is given where a file is read."""

import sys
from dataclasses import dataclass, field
from typing import Any

from port.errors import InputError


@dataclass(frozen=True, eq=False)
class InMemory:
    name: str
    """What messages call it."""
    data: Any = field(repr=False)

    def __str__(self) -> str:
        return self.name

    @property
    def is_grid(self) -> bool:
        return _is_instance(self.data, "xarray", "Dataset")

    def as_csv(self) -> bytes:
        """The table as a file, so that it meets the same checks. Its first row is line 2."""
        if self.is_grid:
            raise InputError(f"{self.name}: is a grid where a table is needed; give a DataFrame")
        frame = self.data
        if frame.columns.nlevels > 1:
            raise InputError(f"{self.name}: its columns have several levels; give each one name")
        index = frame.index
        if index.nlevels == 1 and index.name is None and index.inferred_type in _TIME_TYPES:
            frame = frame.rename_axis("time")
        names = frame.index.names
        index_is_data = None not in names and not set(names) & set(frame.columns)
        return str(frame.to_csv(index=index_is_data, lineterminator="\n")).encode()


_TIME_TYPES = ("datetime64", "datetime", "date", "period")


def in_memory(value: object, role: str = "") -> InMemory | None:
    """`value` under a name, if it is a table or a grid. `role` is the deck's name for it."""
    if isinstance(value, InMemory):
        return value
    if _is_instance(value, "pandas", "Series"):
        value = value.to_frame()  # type: ignore[attr-defined]
    if _is_instance(value, "xarray", "DataArray"):
        value = value.to_dataset(name=value.name or "values")  # type: ignore[attr-defined]
    for module, kind in (("pandas", "DataFrame"), ("xarray", "Dataset")):
        if _is_instance(value, module, kind):
            return InMemory(f"the {kind} in {role}" if role else f"the {kind}", value)
    return None


def _is_instance(value: object, module: str, kind: str) -> bool:
    # Whoever holds one has imported its library, so nothing is imported here.
    return module in sys.modules and isinstance(value, getattr(sys.modules[module], kind))
