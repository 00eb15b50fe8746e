"""The one way to find a table's weather: by the user's word, the format's, or the usual names."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import compress

import numpy as np

from port.core.arrays import Array, Mask
from port.core.errors import InputError
from port.core.units import Scale
from port.core.words import counted, excerpt, in_a_list
from port.weather.hourly.candidates import (
    SOUGHT,
    STAND_INS,
    Candidates,
    Mend,
    Offer,
    stated_scale,
    whole_argument,
)
from port.weather.hourly.directions import from_components, read_directions
from port.weather.hourly.given_columns import COMPONENTS, column_named, naming
from port.weather.hourly.meanings import Declared, Meanings
from port.weather.hourly.name_units import given_scale, scale_name
from port.weather.hourly.names import (
    FLUX_TOWER_NAMES,
    FLUX_TOWER_TIMES,
    NAMES,
    is_a_label,
    is_plain,
    is_usual,
    resembles,
    take_apart,
)
from port.weather.hourly.plausible import hidden_codes, implausible_median, suitable_units
from port.weather.hourly.reports import Column, ColumnAdvice, unless
from port.weather.tables.named_columns import name_and_unit
from port.weather.tables.spellings import MISSING
from port.weather.tables.table import Table

_FLAG_NAME = re.compile(r"flag|(?<![a-z])(qc|quality)(?![a-z])")
_NO_VALUE = re.compile(r"-9{3,}([.,][09]*)?")
_GOOD_FLAGS = ("", "0", "ok", "good", "na", "nan", "false")


@dataclass
class Found:
    values: dict[str, Array] = field(default_factory=dict)
    columns: list[Column] = field(default_factory=list)
    used: set[str] = field(default_factory=set)
    sums: set[str] = field(default_factory=set)
    flagged: dict[str, Mask] = field(default_factory=dict)
    wind_height: float | None = None


def find_weather(
    table: Table,
    given: Mapping[str, str],
    meanings: Meanings,
    asked: Sequence[InputError] = (),
    times: Sequence[str] = (),
) -> Found:
    """Read each quantity, from the column in `given` if the user named one.

    One error asks for all that is lacking, after `asked`. `times` are the columns of the time.
    """
    if not meanings.declared and FLUX_TOWER_TIMES.intersection(table.names):
        meanings = replace(meanings, declared=[Declared(*each) for each in FLUX_TOWER_NAMES])
    finder = _Finder(table, {q: column for q, column in given.items() if column}, meanings)
    finder.errors += asked
    finder.taken.update(times)
    if asked and not times and "time" not in given:
        finder.mends["time"] = Mend("NAME")
    for quantity in NAMES:
        if quantity not in COMPONENTS:
            finder.find(quantity)
    finder.find_components()
    finder.find_by_unit()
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
        self.mends: dict[str, Mend] = {}
        """What answers the errors and questions."""
        self.judge = Candidates(table)
        self.is_plain_table = not (meanings.declared or meanings.coded)
        self.names = [name for name in dict.fromkeys(table.names) if name]
        self.taken = {column_named(table, each) for each in given.values()}

    def find(self, quantity: str) -> None:
        if quantity in self.given and quantity == "wind_direction":
            name, unit = name_and_unit(self.table, self.given[quantity])
            named = column_named(self.table, self.given[quantity]) or self.table.need(name)
            self._read_direction(named, unit)
        elif quantity in self.given:
            self._read_given(quantity)
        elif quantity == "wind" and self.given.keys() & COMPONENTS:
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
                self.questions.append(cause)
                self.mends[quantity] = self.judge.mend(quantity, names[0])

    def find_components(self) -> None:
        values, named = self.found.values, self.given.keys() & COMPONENTS
        present = [q for q in COMPONENTS if q in named or self._candidates(q)[0]]
        if named and len(present) == 1:
            other = "wind_v" if "wind_u" in named else "wind_u"
            self.questions.append("the wind has one component")
            self.mends[other] = self.judge.mend(other, None)
        if len(present) < 2 or "wind" in values or "wind" in self.needed:
            return
        for quantity in COMPONENTS:
            self.find(quantity)
        parts = [values.pop(quantity) for quantity in COMPONENTS if quantity in values]
        if len(parts) == 2:
            values["wind"] = np.hypot(*parts)
            values.setdefault("wind_direction", from_components(*parts))
        elif named:
            self.needed.update(self.unitless.keys() & COMPONENTS)

    def find_by_unit(self) -> None:
        """Read the wind or the sunlight from the only column that has its unit and its ways."""
        for quantity in ("wind", "radiation"):
            if not self.is_plain_table or not self._lacks(quantity) or quantity in self.unitless:
                continue
            if len(names := self.judge.by_unit(quantity, self._free())) == 1:
                try:
                    self._read(quantity, names[0], None, needed=False)
                except InputError:  # a guess refuses no file; the column is named as unused
                    continue
                said = f"{excerpt(names[0])} is taken for the {quantity}, by its unit and values"
                mend = f"if it is not, give {naming(quantity, 'NAME')}"
                self.table.tell("column-guess", 1, f"{said}; {mend}")

    def ask(self) -> None:
        """Refuse the table, if need be, with all its faults and one argument that mends them."""
        if "humidity" in self.found.values and "dew_point" not in self.given:
            self.needed.discard("dew_point")
        is_stuck = self.needed or (self.unitless and not self.found.values)
        if not (self.errors or self.questions or is_stuck):
            return
        if self.unitless:
            listed = in_a_list(map(excerpt, self.unitless.values()))
            verb = "does not say its unit" if len(self.unitless) == 1 else "do not say their units"
            self.questions.append(f"{listed} {verb}")
        mends = self.mends | {q: self.judge.mend(q, name) for q, name in self.unitless.items()}
        for quantity, (names, mend) in self._offers().items():
            if quantity not in mends and quantity in SOUGHT and "NAME" not in mend.column:
                self.questions.append(f"{_shown(names)} could be the {_words(quantity)}")
                mends[quantity] = mend
        name, line = self.table.name, self.table.header_line
        causes = [str(error) for error in self.errors]
        if self.questions:
            asking = f"{'; '.join(self.questions)}; give {whole_argument(self.given, mends)}"
            causes.append(f"{name}, line {line}: {asking}")
        more = (c.removeprefix(f"{name}, ").removeprefix(f"line {line}: ") for c in causes[1:])
        error = self.errors[0] if self.errors else self.table.header_error("")
        error.args = (". Also, ".join([causes[0], *more]),)
        raise error

    def name_the_unused(self) -> None:
        """Warn of columns that might have given a quantity, unless the user chose another."""
        for quantity in NAMES:
            if quantity in self.found.values and self.is_plain_table and quantity not in self.given:
                rivals = [n for n in self._alike(quantity) if is_usual(quantity, n)]
                if rivals:
                    mend = whole_argument(
                        self.given, {quantity: self.judge.mend(quantity, rivals[0])}
                    )
                    said = f"{_not_used(rivals)}; to read the {_words(quantity)} from there"
                    self.table.tell("unused-column", len(rivals), f"{said}, give {mend}")
        if not (offers := self._offers()):
            return
        causes = [self._why_unused(quantity, names) for quantity, (names, _) in offers.items()]
        mend = whole_argument(
            self.given, {quantity: each.mend for quantity, each in offers.items()}
        )
        count = len({name for names, _ in offers.values() for name in names})
        message = f"{self.table.name}: {'; '.join(causes)}; give {mend}"
        self.table.notices.extend([ColumnAdvice("unused-column", count, message)])

    def _why_unused(self, quantity: str, names: Sequence[str]) -> str:
        if quantity in self.unitless:
            return f"{excerpt(names[0])} does not say its unit, so is not used"
        cause = f"{_not_used(names)}, but could be the {_words(quantity)}"
        if quantity == "humidity":
            cause += " (only relative humidity or a dew point is read)"
        return cause

    def _offers(self) -> dict[str, Offer]:
        """Find the columns that could give each quantity that is lacking."""
        alike = {quantity: self._alike(quantity) for quantity in NAMES if self._lacks(quantity)}
        components = [q for q in COMPONENTS if alike.get(q) or q in self.unitless]
        if len(components) == 1 and components[0] not in self.unitless:
            alike[components[0]] = []  # one component gives no wind
        free = self._free() if self.is_plain_table else []
        return self.judge.offers(alike, self.unitless, free, self.found.values)

    def _lacks(self, quantity: str) -> bool:
        have = {*self.found.values, *self.given, *self.mends}
        if have.intersection(COMPONENTS):
            have.add("wind")
        return quantity != "wind_direction" and not have & {quantity, STAND_INS.get(quantity)}

    def _free(self) -> list[str]:
        spent = {*self.found.used, *self.taken, *self.unitless.values()}
        return [name for name in self.names if name not in spent]

    def _alike(self, quantity: str) -> list[str]:
        """List the unused columns whose names look like the quantity's."""
        if quantity == "wind_direction":  # no heat budget needs it
            return []
        return [n for n in self._free() if resembles(n) == quantity and self._has_cells(n)]

    def _has_cells(self, name: str) -> bool:
        if len(self.table.places_of(name)) > 1 or self.judge.numbers(name).size:
            return True
        return not self.table.is_typed(name) and any(
            cell.lower() not in MISSING and not _NO_VALUE.fullmatch(cell)
            for cell in self.table.cells(name)
        )

    def _candidates(self, quantity: str) -> tuple[list[str], bool]:
        """List the best names, and whether they are surely the quantity's."""
        free = [name for name in self.names if name not in self.taken]
        for each in self.meanings.declared:
            if each.quantity == quantity and (names := [n for n in free if each.matches(n)]):
                return names, True
        if names := self._fit(quantity, [name for name in free if is_plain(quantity, name)]):
            return names, True
        names = [n for n in free if is_usual(quantity, n) and self.table.names.count(n) == 1]
        names = self._fit(quantity, list(filter(self.table.is_numeric, names)))
        heights = {name: take_apart(NAMES[quantity].plain.kind, name).height for name in names}
        standard = [n for n in names if heights[n] == (10 if "wind" in quantity else 2)]
        return standard or names, False

    def _fit(self, quantity: str, names: list[str]) -> list[str]:
        """Leave out the columns that are empty beside a rival, and an `RH` that is no humidity."""
        if len(names) > 1:
            names = list(filter(self._has_cells, names)) or names[:1]
        if quantity != "humidity":
            return names
        return [
            name
            for name in names
            if stated_scale(self.table, "share", name) or self.judge.could_hold(quantity, name)
        ]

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
            mend = f"choose with {naming(quantity, 'NAME')}"
            self.table.tell("unused-column", len(names), f"{cause}, so neither is used; {mend}")
        elif names:
            try:
                self._read_direction(names[0], "degrees" if certain else "")
            except InputError as error:
                message = f"{error}. The wind's direction is left out"
                self.table.notices.add("unused-column", 1, message)

    def _read_direction(self, name: str, unit: str) -> None:
        meanings, quantity = self.meanings, "wind_direction"
        missing = next((d.missing for d in meanings.declared if d.matches(name)), ())
        degrees, unit = read_directions(self.table, name, unit, meanings.clean or str, missing)
        if meanings.failed:
            degrees[meanings.failed(name)] = np.nan
        self.found.values[quantity] = degrees
        self.found.columns.append(Column(quantity, name, unit))
        self.found.used.add(name)

    def _read_given(self, quantity: str) -> None:
        name, unit = name_and_unit(self.table, self.given[quantity])
        try:
            scale = given_scale(NAMES[quantity].plain.kind, unit) if unit else None
            name = column_named(self.table, self.given[quantity]) or self.table.need(name)
        except InputError as error:
            self.errors.append(error)
            self.mends[quantity] = self.judge.mend(
                quantity, column_named(self.table, self.given[quantity]), keep_unit=False
            )
        else:
            self._read(quantity, name, scale, needed=True)

    def _read(self, quantity: str, name: str, scale: Scale | None, *, needed: bool) -> None:
        table, plain = self.table, NAMES[quantity].plain
        alike = (d for d in self.meanings.declared if NAMES[d.quantity].plain.kind == plain.kind)
        declared = next((d for d in alike if d.matches(name)), Declared(quantity, ""))
        clean = self.meanings.clean or str
        scale = scale or stated_scale(table, plain.kind, name)
        if scale is None and declared.unit:
            scale = given_scale(plain.kind, declared.unit)
        scale = (
            scale or self._guessed_scale(quantity, name) or plain.proved_scale(table, name, clean)
        )
        if scale is None:
            if self._has_cells(name):
                self.unitless[quantity] = name
                if needed:
                    self.needed.add(quantity)
            else:
                self.taken.add(name)
            return
        numbers = unless(plain.numbers(table, name, scale, clean), *declared.missing)
        if not declared.pattern or quantity in self.given:
            numbers = self._without_codes(quantity, name, numbers, scale)
            self._check_bulk(quantity, name, numbers, scale)
        whole = "wind" if quantity in COMPONENTS else quantity
        if self.meanings.failed:
            self.found.flagged[whole] = self.meanings.failed(name)
        else:
            _tell_of_flags(table, name, numbers)
        self.found.values[quantity] = scale.to_base(numbers)
        self.found.columns.append(Column(whole, name, scale_name(plain.kind, scale)))
        self.found.used.add(name)
        if scale.is_sum:
            self.found.sums.add(quantity)
        if whole == "wind":
            self.found.wind_height = declared.height or take_apart(plain.kind, name).height

    def _guessed_scale(self, quantity: str, name: str) -> Scale | None:
        """Take the unit from the name's ending, unless other names or the values cast doubt."""
        plain = NAMES[quantity].plain
        parts = take_apart(plain.kind, name)
        if parts.scale is None:
            return plain.stated_scale(self.table, name)
        if parts.suffix.isdigit() or is_a_label(parts.suffix, plain.kind, name, self.names):
            units = suitable_units(quantity, self.judge.numbers(name))
            is_proved = [given_scale(plain.kind, unit) for unit in units] == [parts.scale]
            return parts.scale if is_proved else None
        return parts.scale

    def _without_codes(self, quantity: str, name: str, numbers: Array, scale: Scale) -> Array:
        coded = hidden_codes(quantity, numbers, scale)
        for code, count in zip(*np.unique(numbers[coded], return_counts=True), strict=True):
            what = f"{code:g} in {name} is taken as missing ({counted(count, 'row')})"
            self.table.tell("missing-code", count, what)
        return np.where(coded, np.nan, numbers)

    def _check_bulk(self, quantity: str, name: str, numbers: Array, scale: Scale) -> None:
        """Ask about a column whose bulk no weather has. A fault in a lesser one refuses no file."""
        if quantity == "longwave" or (quantity == "humidity" and quantity not in self.given):
            return
        if (median := implausible_median(quantity, numbers, scale)) is None:
            return
        unit = scale_name(NAMES[quantity].plain.kind, scale)
        cause = f"a median of {median:g} is impossible for the {_words(quantity)} in {unit}"
        self.questions.append(f"in {excerpt(name)}, {cause}")
        has_unit = suitable_units(quantity, self.judge.numbers(name))
        self.mends[quantity] = self.judge.mend(
            quantity, name if has_unit else None, keep_unit=False
        )


def _tell_of_flags(table: Table, name: str, numbers: Array) -> None:
    """Warn of flags in the next column. Every network has its own, so they are not acted on."""
    place = table.names.index(name) + 1
    if place == len(table.names) or not _FLAG_NAME.search(table.names[place].lower()):
        return
    cells = table.cells_at(place)
    flags = Counter(compress(cells, np.isfinite(numbers)))
    if odd := {flag: n for flag, n in flags.items() if flag.lower() not in _GOOD_FLAGS}:
        shown = in_a_list([excerpt(flag) for flag in list(odd)[:3]])
        count = sum(odd.values())
        what = f"{excerpt(name)} has flags such as {shown} in {counted(count, 'row')}"
        table.tell("flags-unread", count, f"{what}; the values are used, so empty any that are bad")


def _words(quantity: str) -> str:
    return quantity.replace("_", " ")


def _shown(names: Sequence[str], conjunction: str = "or") -> str:
    return in_a_list([*map(excerpt, names[:4]), *(["more"] if len(names) > 4 else [])], conjunction)


def _not_used(names: Sequence[str]) -> str:
    return f"{_shown(names, 'and')} {'is' if len(names) == 1 else 'are'} not used"
