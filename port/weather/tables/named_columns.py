"""A table's column of some quantity, by the user's NAME:UNIT or by what the header says."""

import re
from operator import methodcaller
from typing import NamedTuple

from port.errors import InputError, excerpt
from port.fortran.real import Array
from port.weather.tables.spellings import key
from port.weather.tables.table import Table
from port.weather.units import find_unit, scale_of, split_unit, unit_names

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
        """In the base unit, or None if there is no such column. `option` has a {} for its value."""
        if given:
            name, unit = name_and_unit(table, given)
            names = [table.need(name)]
        else:
            unit, names = "", list(dict.fromkeys(filter(self.could_be, table.names)))
        if not names:
            return None
        place = f"{table.name}, line {table.header_line}"
        if len(names) > 1:
            cause = f"{' and '.join(map(excerpt, names[:2]))} could both be meant"
            raise InputError(f"{place}: {cause}; choose with {option.format('NAME')}")
        percent = "%" if self.kind == "share" else ""
        numbers = table.numbers(
            names[0], clean=without_trace if trace else methodcaller("removesuffix", percent)
        )
        marks = [table.unit_of(names[0]), _CONVENTIONAL.get(key(names[0]), "")]
        if self.kind == "angle" or (percent and (numbers > 2).any()):  # too large for a fraction
            marks.append(percent or "degrees")
        scales = [split_unit(self.kind, names[0])[1], *(find_unit(self.kind, m) for m in marks)]
        scale = scale_of(self.kind, unit) if unit else next(filter(None, scales), None)
        if scale is None:
            mend = f"give {option.format('NAME:UNIT')}, with {unit_names(self.kind)}"
            raise InputError(f"{place}: {excerpt(names[0])} does not say its unit; {mend}")
        return scale.to_base(numbers)


TEMPERATURE = Quantity(
    "temperature", r"(air|drybulb)?(temp(erature)?|t)(air)?(2m)?|drybulb|ta|tmp[fc]"
)
DEW_POINT = Quantity("temperature", r"dew(point|pt)?(temp(erature)?)?(2m)?|td|dwp[fc]")
WIND_SPEED = Quantity("speed", r"wind(speed)?(10m)?|wnd|ws|w?spd|speed|sknt|sped")
SKY_COVER = Quantity("cover", r"(total)?(sky|cloud)(cover)?")


def name_and_unit(table: Table, given: str) -> tuple[str, str]:
    """`NAME:UNIT` in its two parts, though a name may itself hold a colon."""
    name, colon, unit = given.rpartition(":")
    return (name, unit) if colon and given not in table.names else (given, "")


def without_trace(cell: str) -> str:
    """A trace of precipitation is none."""
    return "0" if cell.upper() in ("T", "TR") else cell
