"""The columns that the user names: finds each, and refuses a name that cannot be meant."""

import re
from collections.abc import Mapping, Sequence

from port.core.arguments import refusal
from port.core.caller import option
from port.core.errors import InputError
from port.core.words import excerpt, suggestion
from port.weather.hourly.meanings import stem
from port.weather.hourly.names import (
    NAMES,
)
from port.weather.hourly.reports import Reports
from port.weather.tables.named_columns import name_and_unit
from port.weather.tables.spellings import key
from port.weather.tables.table import Table

_NOT_WEATHER = ("time", "station")
COMPONENTS = ("wind_u", "wind_v")


def column_named(table: Table, given: str) -> str | None:
    """Find the column that NAME:UNIT means. NAME may leave out the header's brackets."""
    name = name_and_unit(table, given)[0]
    alike = {each for each in table.names if stem(each) == key(name) != ""}
    return table.find(name) or (alike.pop() if len(alike) == 1 else None)


def check_columns(columns: Mapping[str, str]) -> None:
    if not isinstance(columns, Mapping) or not all(
        isinstance(each, str) for pair in columns.items() for each in pair
    ):
        raise refusal("columns", columns, 'a dict like {"temperature": "TEMP:F"}')
    known = [*NAMES, *_NOT_WEATHER]
    for name in columns.keys() - set(known):
        hint = suggestion(name, known) or f"; use {', '.join(known)}"
        raise InputError(
            f"{option('columns')} {excerpt(name)}: is not a quantity{hint}", argument="columns"
        )
    if "wind" in columns and columns.keys() & COMPONENTS:
        cause = "name wind, or wind_u and wind_v, but not both"
        raise InputError(f"{option('columns')}: {cause}", argument="columns")


def check_columns_found(columns: Mapping[str, str], parts: Sequence[Reports], name: str) -> None:
    """Refuse a column that the user named, and that none of the joined files has."""
    found = {(c.quantity, spell(c.name)) for p in parts for c in p.columns for spell in (key, stem)}
    for quantity, column in columns.items():
        names = (column, column.rpartition(":")[0], column.split(",")[0])
        whole = "wind" if quantity in COMPONENTS else quantity
        by_position = re.split("[:,]", column)[0].isdecimal()
        if column and not by_position and not any((whole, key(each)) in found for each in names):
            cause = f"none has the column of {naming(quantity, column)}"
            raise InputError(cause, source=name, argument="columns")


def naming(quantity: str, column: str = "NAME:UNIT") -> str:
    """Write the option or argument that names a quantity's column."""
    return option("columns", {quantity: column})
