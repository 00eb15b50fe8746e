"""A table's column of some quantity, by the user's NAME:UNIT or by what the header says."""

import re
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from port.core.arrays import Array
from port.core.units import Scale
from port.core.words import excerpt
from port.weather.quantities import find_unit, scale_of, split_unit, unit_names
from port.weather.tables.spellings import key
from port.weather.tables.table import Table

# Names that carry their unit in both GEMPAK's tables and the Iowa Environmental Mesonet's.
_CONVENTIONAL = {
    **dict.fromkeys(("tmpf", "dwpf"), "F"),
    **dict.fromkeys(("tmpc", "dwpc"), "C"),
    "sknt": "knots",
    "vsby": "miles",
    "p01i": "in",
}


class Quantity(NamedTuple):
    kind: str
    """Of unit."""
    pattern: str
    """Matches the names that a column of it may have."""

    def could_be(self, name: str) -> bool:
        stem = re.sub(r"[(\[].*", "", split_unit(self.kind, name)[0])
        return bool(re.fullmatch(self.pattern, key(stem)))

    def read(
        self, table: Table, given: str | None, option: str, *, trace: bool = False
    ) -> Array | None:
        """Read the column in the base unit, if there is one. `option` has a {} for its value."""
        if given:
            name, unit = name_and_unit(table, given)
            names = [table.need(name)]
        else:
            unit, names = "", list(dict.fromkeys(filter(self.could_be, table.names)))
        if not names:
            return None
        if len(names) > 1:
            cause = f"{' and '.join(map(excerpt, names[:2]))} could both be meant"
            raise table.header_error(f"{cause}; choose with {option.format('NAME')}")
        scale = scale_of(self.kind, unit) if unit else self.stated_scale(table, names[0])
        scale = scale or self.proved_scale(table, names[0])
        if scale is None:
            mend = f"give {option.format('NAME:UNIT')}, with {unit_names(self.kind)}"
            raise table.header_error(f"{excerpt(names[0])} does not say its unit; {mend}")
        return scale.to_base(self.numbers(table, names[0], scale, without_trace if trace else str))

    def numbers(self, table: Table, name: str, scale: Scale, clean: Callable[[str], str]) -> Array:
        """Read in the unit of `scale`. A cell of `60%` is 60 in percent, and 0.6 as a fraction."""
        wholes = {find_unit(self.kind, "percent"): 100, find_unit(self.kind, "fraction"): 1}
        return table.numbers(name, clean=clean, whole=wholes.get(scale, 0))

    def stated_scale(self, table: Table, name: str) -> Scale | None:
        """Find the unit in the column's name, or in a row of units."""
        marks = (table.unit_of(name), _CONVENTIONAL.get(key(name), ""))
        scales = [split_unit(self.kind, name)[1], *(find_unit(self.kind, mark) for mark in marks)]
        return next(filter(None, scales), None)

    def proved_scale(
        self, table: Table, name: str, clean: Callable[[str], str] = str
    ) -> Scale | None:
        """Find the only unit that the column's cells can have."""
        if self.kind == "angle":
            return scale_of("angle", "degrees")
        if not (percent := find_unit(self.kind, "percent")):
            return None
        signed = np.zeros(len(table), bool)
        if not table.is_typed(name):
            signed = np.array([cell.endswith("%") for cell in table.cells(name)])
        if self.kind != "share" and not signed.any():
            return None
        plain = table.numbers(name, clean=clean, whole=100)[~signed]
        all_signed = signed.any() and np.isnan(plain).all()
        too_large_for_fraction = self.kind == "share" and (plain > 2).any()
        return percent if all_signed or too_large_for_fraction else None


TEMPERATURE = Quantity(
    "temperature", r"(air|drybulb)?(temp(erature)?|t)(air)?(2m)?|drybulb|ta|tmp[fc]"
)
DEW_POINT = Quantity("temperature", r"dew(point|pt)?(temp(erature)?)?(2m)?|td|dwp[fc]")
WIND_SPEED = Quantity("speed", r"wind(speed)?(10m)?|wnd|ws|w?spd|speed|sknt|sped")
SKY_COVER = Quantity("cover", r"(total)?(sky|cloud)(cover)?")


def name_and_unit(table: Table, given: str) -> tuple[str, str]:
    """Split `NAME:UNIT` into its two parts, though a name may itself hold a colon."""
    name, colon, unit = given.rpartition(":")
    return (name, unit) if colon and given not in table.names else (given, "")


def without_trace(cell: str) -> str:
    """Count a trace of precipitation as none."""
    return "0" if cell.upper() in ("T", "TR") else cell
