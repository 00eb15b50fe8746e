"""A pandas DataFrame or an xarray Dataset that is given where a file is read."""

import sys
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, TypeAlias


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


DataFile: TypeAlias = Path | InMemory
"""A deck that is a mapping may hold a DataFrame or a Dataset in place of a file's name."""


def in_memory(value: object, role: str = "") -> InMemory | None:
    """Give `value` a name, if it is a table or a grid. `role` is the deck's name for it."""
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
