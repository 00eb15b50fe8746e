"""The one way to find a table's weather: by the user's word, the format's, or the usual names."""

import re
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import compress
from typing import NamedTuple

import numpy as np

from port.core.arguments import refusal
from port.core.arrays import Array, Mask
from port.core.caller import option
from port.core.errors import InputError
from port.core.units import Scale
from port.core.words import counted, excerpt, suggestion
from port.weather.hourly.directions import from_components, read_directions
from port.weather.hourly.names import NAMES, is_plain, is_usual, resembles, take_apart
from port.weather.hourly.reports import Column, Reports, unless
from port.weather.quantities import scale_of, unit_name, unit_names
from port.weather.tables.named_columns import name_and_unit
from port.weather.tables.spellings import key
from port.weather.tables.table import Table

_NOT_WEATHER = ("time", "station")
_COMPONENTS = ("wind_u", "wind_v")
_FLAG_NAME = re.compile(r"flag|(?<![a-z])(qc|quality)(?![a-z])")
_GOOD_FLAGS = ("", "0", "ok", "good", "na", "nan", "false")
# What makes a quantity needless.
_STAND_INS = {
    "humidity": "dew_point",
    "dew_point": "humidity",
    "direct": "radiation",
    "diffuse": "radiation",
    "wind_u": "wind",
    "wind_v": "wind",
}


class Declared(NamedTuple):
    """What a format says of a column."""

    quantity: str
    pattern: str
    """Matches its name, in small letters without punctuation or brackets."""
    unit: str = ""
    """Unless the header gives another."""
    missing: tuple[float, ...] = ()
    height: float | None = None


class Coded(NamedTuple):
    """A quantity that a format decodes from groups or words, to the base unit."""

    names: Sequence[str]
    decode: Callable[[], tuple[Array, Mask]]
    """Gives the values, and the rows that are flagged as bad."""


@dataclass(frozen=True)
class Meanings:
    """What a format says of its columns. Of a quantity's declared names, the first is the best."""

    declared: Sequence[Declared] = ()
    coded: Mapping[str, Coded] = field(default_factory=dict)
    clean: Callable[[str], str] | None = None
    """Takes the format's marks off a cell."""
    failed: Callable[[str], Mask] | None = None
    """The rows that a column's flags condemn."""


@dataclass
class Found:
    values: dict[str, Array] = field(default_factory=dict)
    columns: list[Column] = field(default_factory=list)
    used: set[str] = field(default_factory=set)
    sums: set[str] = field(default_factory=set)
    flagged: dict[str, Mask] = field(default_factory=dict)
    wind_height: float | None = None


def column_named(table: Table, given: str) -> str | None:
    """Find the column that NAME:UNIT means. NAME may leave out the header's brackets."""
    name = name_and_unit(table, given)[0]
    alike = {each for each in table.names if _stem(each) == key(name) != ""}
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
    if "wind" in columns and columns.keys() & _COMPONENTS:
        cause = "name wind, or wind_u and wind_v, but not both"
        raise InputError(f"{option('columns')}: {cause}", argument="columns")


def check_columns_found(columns: Mapping[str, str], parts: Sequence[Reports], name: str) -> None:
    """Refuse a column that the user named, and that none of the joined files has."""
    found = {
        (c.quantity, spell(c.name)) for p in parts for c in p.columns for spell in (key, _stem)
    }
    for quantity, column in columns.items():
        names = (column, column.rpartition(":")[0], column.split(",")[0])
        whole = "wind" if quantity in _COMPONENTS else quantity
        if column and not any((whole, key(each)) in found for each in names):
            cause = f"none has the column of {_naming(quantity, column)}"
            raise InputError(cause, source=name, argument="columns")


def find_weather(
    table: Table, given: Mapping[str, str], meanings: Meanings, asked: Sequence[InputError] = ()
) -> Found:
    """Read each quantity, from the column in `given` if the user named one.

    One error asks for all that is lacking, after `asked`.
    """
    finder = _Finder(table, {q: column for q, column in given.items() if column}, meanings)
    finder.errors += asked
    for quantity in NAMES:
        if quantity not in _COMPONENTS:
            finder.find(quantity)
    finder.find_components()
    finder.ask()
    finder.name_the_unused()
    return finder.found


class _Finder:
    def __init__(self, table: Table, given: Mapping[str, str], meanings: Meanings) -> None:
        self.table, self.given, self.meanings = table, given, meanings
        self.found = Found()
        self.errors: list[InputError] = []
        self.questions: list[str] = []
        self.unitless: dict[str, str] = {}
        """Each quantity's column that cannot be read without a unit."""
        self.needed: set[str] = set()
        self.names = [name for name in dict.fromkeys(table.names) if name]
        self.taken = {column_named(table, each) for each in given.values()}

    def find(self, quantity: str) -> None:
        if quantity in self.given and quantity == "wind_direction":
            name, unit = name_and_unit(self.table, self.given[quantity])
            named = column_named(self.table, self.given[quantity]) or self.table.need(name)
            self._read_direction(named, unit)
        elif quantity in self.given:
            self._read_given(quantity)
        elif quantity == "wind" and self.given.keys() & _COMPONENTS:
            return
        elif coded := self.meanings.coded.get(quantity):
            self.found.values[quantity], self.found.flagged[quantity] = coded.decode()
            self.found.columns.append(Column(quantity, ", ".join(coded.names), "coded"))
            self.found.used.update(coded.names)
        elif quantity == "wind_direction":
            self._find_direction()
        else:
            names, certain = self._candidates(quantity)
            if len(names) == 1:
                self._read(quantity, names[0], None, needed=certain)
            elif certain:
                cause = f"{' and '.join(map(excerpt, names[:2]))} could both be meant"
                self.questions.append(f"{cause}; choose with {_naming(quantity, 'NAME')}")

    def find_components(self) -> None:
        values, named = self.found.values, self.given.keys() & _COMPONENTS
        present = [q for q in _COMPONENTS if q in named or self._candidates(q)[0]]
        if named and len(present) == 1:
            other = "wind_v" if "wind_u" in named else "wind_u"
            self.questions.append(f"the wind has one component; give {_naming(other)}")
        if len(present) < 2 or "wind" in values or "wind" in self.needed:
            return
        for quantity in _COMPONENTS:
            self.find(quantity)
        parts = [values.pop(quantity) for quantity in _COMPONENTS if quantity in values]
        if len(parts) == 2:
            values["wind"] = np.hypot(*parts)
            values.setdefault("wind_direction", from_components(*parts))
        elif named:
            self.needed.update(self.unitless.keys() & _COMPONENTS)

    def ask(self) -> None:
        if self.unitless and (
            self.needed or self.questions or self.errors or not self.found.values
        ):
            names = _listed([excerpt(name) for name in self.unitless.values()])
            verb = "does not say its unit" if len(self.unitless) == 1 else "do not say their units"
            self.questions.append(f"{names} {verb}; give {_unit_mend(self.unitless)}")
        name, line = self.table.name, self.table.header_line
        errors = [*self.errors, *(InputError(q, source=name, line=line) for q in self.questions)]
        if errors:
            first, *others = errors
            more = (str(e).removeprefix(f"{name}, ").removeprefix(f"line {line}: ") for e in others)
            first.args = (". Also, ".join([str(first), *more]),)
            raise first

    def name_the_unused(self) -> None:
        """Warns of columns that might have given a quantity, unless the user chose another."""
        values, left = self.found.values, dict[str, list[str]]()
        for name in self.names:
            if name in self.found.used or name in self.taken or not (quantity := resembles(name)):
                continue
            if quantity == "wind_direction":  # no heat budget needs it
                continue
            if quantity in values:
                is_rival = not self.meanings.declared and is_usual(quantity, name)
                wanted = is_rival and quantity not in self.given
            else:
                wanted = _STAND_INS.get(quantity) not in values
            if wanted and self._has_cells(name):
                left.setdefault(quantity, []).append(name)
        for quantity, names in left.items():
            shown = _listed([*map(excerpt, names[:3]), *(["more"] if len(names) > 3 else [])])
            if quantity in self.unitless:
                name = self.unitless[quantity]
                cause = f"{excerpt(name)} does not say its unit, so is not used"
                message = f"{cause}; give {_unit_mend({quantity: name})}"
            else:
                verb = "is" if len(names) == 1 else "are"
                message = (
                    f"{shown} {verb} not used; to read the {quantity.replace('_', ' ')} from "
                    f"there, give {_naming(quantity)}"
                )
                if quantity == "humidity":
                    message += " (only relative humidity or a dew point is read)"
            self.table.tell("unused-column", len(names), message)

    def _has_cells(self, name: str) -> bool:
        return self.table.names.count(name) > 1 or any(self.table.cells(name))

    def _candidates(self, quantity: str) -> tuple[list[str], bool]:
        """List the best names, and whether they are surely the quantity's."""
        free = [name for name in self.names if name not in self.taken]
        for each in self.meanings.declared:
            if each.quantity == quantity and (names := [n for n in free if _matches(each, n)]):
                return names, True
        if names := [name for name in free if is_plain(quantity, name)]:
            return names, True
        names = [n for n in free if is_usual(quantity, n) and self.table.names.count(n) == 1]
        names = list(filter(self.table.is_numeric, names))
        heights = {name: take_apart(NAMES[quantity].plain.kind, name).height for name in names}
        standard = [n for n in names if heights[n] == (10 if "wind" in quantity else 2)]
        return standard or names, False

    def _find_direction(self) -> None:
        """Read the direction if a column clearly has it. A fault in it refuses no file."""
        quantity = "wind_direction"
        names, certain = self._candidates(quantity)
        if not certain:  # it may be in words
            names = names or [
                n for n in self.names if n not in self.taken and is_usual(quantity, n)
            ]
        if len(names) > 1:
            cause = f"{' and '.join(map(excerpt, names[:2]))} could both be the wind's direction"
            mend = f"choose with {_naming(quantity, 'NAME')}"
            self.table.tell("unused-column", len(names), f"{cause}, so neither is used; {mend}")
        elif names:
            try:
                self._read_direction(names[0], "degrees" if certain else "")
            except InputError as error:
                message = f"{error}. The wind's direction is left out"
                self.table.notices.add("unused-column", 1, message)

    def _read_direction(self, name: str, unit: str) -> None:
        meanings, quantity = self.meanings, "wind_direction"
        missing = next((d.missing for d in meanings.declared if _matches(d, name)), ())
        degrees, unit = read_directions(self.table, name, unit, meanings.clean or str, missing)
        if meanings.failed:
            degrees[meanings.failed(name)] = np.nan
        self.found.values[quantity] = degrees
        self.found.columns.append(Column(quantity, name, unit))
        self.found.used.add(name)

    def _read_given(self, quantity: str) -> None:
        name, unit = name_and_unit(self.table, self.given[quantity])
        try:
            scale = scale_of(NAMES[quantity].plain.kind, unit) if unit else None
            name = column_named(self.table, self.given[quantity]) or self.table.need(name)
        except InputError as error:
            self.errors.append(error)
        else:
            self._read(quantity, name, scale, needed=True)

    def _read(self, quantity: str, name: str, scale: Scale | None, *, needed: bool) -> None:
        table, plain = self.table, NAMES[quantity].plain
        alike = (d for d in self.meanings.declared if NAMES[d.quantity].plain.kind == plain.kind)
        declared = next((d for d in alike if _matches(d, name)), Declared(quantity, ""))
        parts = take_apart(plain.kind, name)
        scale = scale or plain.stated_scale(table, name) or parts.scale
        if scale is None and declared.unit:
            scale = scale_of(plain.kind, declared.unit)
        clean = self.meanings.clean or str
        scale = scale or plain.proved_scale(table, name, clean)
        if scale is None:
            self.unitless[quantity] = name
            if needed:
                self.needed.add(quantity)
            return
        numbers = unless(plain.numbers(table, name, scale, clean), *declared.missing)
        whole = "wind" if quantity in _COMPONENTS else quantity
        if self.meanings.failed:
            self.found.flagged[whole] = self.meanings.failed(name)
        else:
            _tell_of_flags(table, name, numbers)
        self.found.values[quantity] = scale.to_base(numbers)
        self.found.columns.append(Column(whole, name, unit_name(plain.kind, scale)))
        self.found.used.add(name)
        if scale.is_sum:
            self.found.sums.add(quantity)
        if whole == "wind":
            self.found.wind_height = declared.height or parts.height


def _tell_of_flags(table: Table, name: str, numbers: Array) -> None:
    """Warn of flags in the next column. Every network has its own, so they are not acted on."""
    place = table.names.index(name) + 1
    if place == len(table.names) or not _FLAG_NAME.search(table.names[place].lower()):
        return
    cells = table.cells_at(place)
    flags = Counter(compress(cells, np.isfinite(numbers)))
    if odd := {flag: n for flag, n in flags.items() if flag.lower() not in _GOOD_FLAGS}:
        shown = _listed([excerpt(flag) for flag in list(odd)[:3]])
        count = sum(odd.values())
        what = f"{excerpt(name)} has flags such as {shown} in {counted(count, 'row')}"
        table.tell("flags-unread", count, f"{what}; the values are used, so empty any that are bad")


def _matches(declared: Declared, name: str) -> bool:
    return bool(re.fullmatch(declared.pattern, _stem(name)))


def _stem(name: str) -> str:
    return key(re.sub(r"(\s\(|\[|\((?!.\))).*", "", name))  # the bracket of G(h) is no unit


def _unit_mend(names: Mapping[str, str]) -> str:
    """Write the one argument that gives each quantity's column a unit, and the units to choose."""
    columns, choices = {}, []
    for quantity, name in names.items():
        columns[quantity] = f"{name}:UNIT" if re.fullmatch(r"[\w.]{1,40}", name) else "NAME:UNIT"
        kind = NAMES[quantity].plain.kind
        choices.append("W/m2, J/m2 or the like" if kind == "flux" else unit_names(kind))
    return f"{option('columns', columns)} ({'; '.join(choices)})"


def _naming(quantity: str, column: str = "NAME:UNIT") -> str:
    return option("columns", {quantity: column})


def _listed(words: Sequence[str]) -> str:
    return f"{', '.join(words[:-1])} and {words[-1]}" if len(words) > 1 else words[0]
