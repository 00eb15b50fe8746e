"""Finds the unused columns that could hold a quantity, and writes the argument that reads them."""

import re
from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from port.core.arrays import Array
from port.core.caller import option
from port.core.units import Scale, parse_unit
from port.core.words import in_a_list
from port.weather.hourly.name_units import unit_scale
from port.weather.hourly.names import NAMES, abbreviates, is_other_thing, resembles, take_apart
from port.weather.hourly.plausible import behaves_like, is_compass, sample, suitable_units, suits
from port.weather.tables.table import STATION_NAMES, Table

SOUGHT = ("temperature", "humidity", "wind", "radiation", "sky_cover")  # by a heat budget
# What makes a quantity needless.
STAND_INS = {
    "humidity": "dew_point",
    "dew_point": "humidity",
    "direct": "radiation",
    "diffuse": "radiation",
    "wind_u": "wind",
    "wind_v": "wind",
}
_MOST_JUDGED = 60  # columns, whose values are read only for advice
_FEWEST_ROWS = 24  # to judge by values alone
_OF_WATER = re.compile("current|flow|stream", re.IGNORECASE)
_OF_MACHINES = re.compile("power|volt", re.IGNORECASE)
# Among many sensors of one quantity, these words mark the weather's.
_OF_THE_WEATHER = {
    "temperature": re.compile("air|amb|out(door|side)|dry", re.IGNORECASE),
    "radiation": re.compile("glob|ghi|(?<![a-z])hor", re.IGNORECASE),
}
_BY_VALUES = ("temperature", "humidity", "wind", "radiation")
_KINDS = ("temperature", "speed", "share", "flux")


class Mend(NamedTuple):
    """What to give for one quantity."""

    column: str
    units: Sequence[str] = ()
    """Those to choose from, if `column` leaves the unit open."""


class Offer(NamedTuple):
    """The columns that could give a quantity, the likeliest first."""

    names: list[str]
    mend: Mend


def stated_scale(table: Table, kind: str, name: str) -> Scale | None:
    """Find the unit that the header states, which a mere ending of the name does not."""
    parts = take_apart(kind, name)
    return (None if parts.suffix else parts.scale) or unit_scale(kind, table.unit_of(name))


def whole_argument(given: Mapping[str, str], mends: Mapping[str, Mend]) -> str:
    """Write the one argument that keeps the user's columns and makes every mend."""
    columns = {**given, **{quantity: mend.column for quantity, mend in mends.items()}}
    choices = [
        f"{quantity}: {in_a_list(mend.units, 'or')}"
        if len(mends) > 1
        else in_a_list(mend.units, "or")
        for quantity, mend in mends.items()
        if mend.units
    ]
    return option("columns", columns) + (f" ({'; '.join(choices)})" if choices else "")


class Candidates:
    """Judges a table's columns by their names, their units and their values."""

    def __init__(self, table: Table) -> None:
        self._table = table
        self.numbers = cache(self._numbers)

    def could_hold(self, quantity: str, name: str) -> bool:
        """Tell whether the values suit the quantity, in the stated unit or else in any."""
        if scale := stated_scale(self._table, NAMES[quantity].plain.kind, name):
            return suits(quantity, self.numbers(name), scale)
        return bool(suitable_units(quantity, self.numbers(name)))

    def offers(
        self,
        alike: Mapping[str, list[str]],
        unitless: Mapping[str, str],
        free: Sequence[str],
        found: Collection[str],
    ) -> dict[str, Offer]:
        """Offer columns for each lacking quantity, on the best evidence that there is.

        `alike` has the columns named like each, and `unitless` those that lack only a unit.
        `free` are the columns to judge by their units, abbreviations and values.
        """
        offers = {}
        for quantity in alike:
            if quantity in unitless:
                names = [unitless[quantity]]
            else:
                names = self._by_name(quantity, alike[quantity])
            if quantity in SOUGHT and not names:
                names = self.by_unit(quantity, free) or self._by_abbreviation(quantity, free)
            if names:
                mark = _OF_THE_WEATHER.get(quantity)
                is_open = mark and len(names) > 2 and not mark.search(names[0])
                offers[quantity] = Offer(names, self.mend(quantity, None if is_open else names[0]))
                free = [name for name in free if name not in names]
        have, by_values = {*offers, *found}, {}
        for quantity in alike:
            stand_in = "sky_cover" if quantity == "radiation" else STAND_INS.get(quantity)
            if not have & {quantity, stand_in} and (names := self._by_values(quantity, free)):
                by_values[quantity] = names
        claims = Counter(name for names in by_values.values() for name in names)
        for quantity, names in by_values.items():
            is_clear = len(names) == claims[names[0]] == 1
            offers[quantity] = Offer(names, self.mend(quantity, names[0] if is_clear else None))
        return offers

    def _by_name(self, quantity: str, alike: Sequence[str]) -> list[str]:
        """Keep those of the columns named like the quantity whose values suit it."""
        return self._best_first(quantity, [n for n in alike if self.could_hold(quantity, n)])

    def by_unit(self, quantity: str, free: Sequence[str]) -> list[str]:
        """List the columns whose stated unit and values suit the quantity, in any language."""
        kind = NAMES[quantity].plain.kind
        names = [
            name
            for name in self._unknown(quantity, free)
            if (scale := stated_scale(self._table, kind, name))
            and self.could_hold(quantity, name)
            and behaves_like(quantity, scale.to_base(self.numbers(name)))
        ]
        return self._best_first(quantity, names)

    def _by_abbreviation(self, quantity: str, free: Sequence[str]) -> list[str]:
        names = [name for name in self._unmarked(quantity, free) if abbreviates(quantity, name)]
        return [n for n in names if self.numbers(n).size and self.could_hold(quantity, n)]

    def _by_values(self, quantity: str, free: Sequence[str]) -> list[str]:
        """List the columns with no unit whose values alone could be the quantity's."""
        if quantity not in _BY_VALUES or len(self._table) < _FEWEST_ROWS:
            return []
        names = self._unmarked(quantity, free)
        names = [name for name in names if not _OF_MACHINES.search(name)]
        return self._best_first(
            quantity, [name for name in names if behaves_like(quantity, self.numbers(name))]
        )

    def mend(self, quantity: str, name: str | None, *, keep_unit: bool = True) -> Mend:
        """Say how to read the quantity from a column, with its unit if only one suits."""
        if name is None:
            return Mend("NAME:UNIT")
        kind = NAMES[quantity].plain.kind
        shown = name if name.isprintable() and len(name) <= 80 else "NAME"
        if keep_unit and stated_scale(self._table, kind, name):
            return Mend(shown)
        if kind == "flux":
            return Mend(f"{shown}:UNIT", ("W/m2", "J/m2", "the like"))
        units = suitable_units(quantity, self.numbers(name))
        return Mend(f"{shown}:{units[0]}") if len(units) == 1 else Mend(f"{shown}:UNIT", units)

    def _best_first(self, quantity: str, names: list[str]) -> list[str]:
        """Put the weather's sensors first, and a mean wind before gusts, with no direction."""
        if mark := _OF_THE_WEATHER.get(quantity):
            return sorted(names, key=lambda name: not mark.search(name))
        if quantity != "wind":
            return names
        speeds = [n for n in names if self.numbers(n).size and not is_compass(self.numbers(n))]
        return sorted(speeds, key=lambda name: float(np.mean(self.numbers(name))))

    def _numbers(self, name: str) -> Array:
        return sample(self._table, name)

    def _unknown(self, quantity: str, free: Sequence[str]) -> list[str]:
        """Pick the columns whose names say nothing against the quantity."""
        station = self._table.find(*STATION_NAMES)
        return [
            name
            for name in free[:_MOST_JUDGED]
            if name != station
            and not (is_other_thing(name) or _OF_WATER.search(name))
            and (resembles(name) in (None, quantity) or name in ("U", "u"))  # also speed, humidity
        ]

    def _unmarked(self, quantity: str, free: Sequence[str]) -> list[str]:
        return [name for name in self._unknown(quantity, free) if not self._has_unit(name)]

    def _has_unit(self, name: str) -> bool:
        ending = re.split(r"[ _]", name)[-1]
        return bool(
            re.search(r"[(\[]", name)
            or self._table.unit_of(name)
            or (ending != name and len(ending) > 1 and parse_unit(ending))
            or any(stated_scale(self._table, kind, name) for kind in _KINDS)
        )
