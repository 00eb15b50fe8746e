"""The fields of a list of records as columns, with the unit in each temperature's name."""

from collections.abc import Mapping, Sequence
from typing import Any

from port.core.columns import Columns


def fields_of(records: Sequence[object], *names: str, unit: str = "") -> dict[str, list[Any]]:
    """Make a column of each named attribute. With a `unit`, its name ends like `_f`."""
    suffix = f"_{unit.lower()}" if unit else ""
    return {name + suffix: [getattr(record, name) for record in records] for name in names}


def with_units(data: Mapping[str, Any], unit: str) -> Columns:
    """Make a table in which the columns whose names end in `unit` have that unit."""
    return Columns(data, {name: unit for name in data if name.endswith(f"_{unit.lower()}")})
