"""Puts the units of a table's columns into their names."""

from port.core.columns import Columns


def units_in_names(table: Columns) -> Columns:
    """Rename each column that has a unit, as `wind_speed` in m/s becomes `wind_speed_ms`."""
    names = {name: f"{name}_{_suffix(unit)}" for name, unit in table.units.items()}
    return Columns(
        {names.get(name, name): values for name, values in table.data.items()},
        {names[name]: unit for name, unit in table.units.items()},
    )


def _suffix(unit: str) -> str:
    for written, short in (("W/m2", "wm2"), ("m/s", "ms"), ("%", "percent"), ("/", "_")):
        unit = unit.replace(written, short)
    return unit.lower()
