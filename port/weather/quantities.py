"""Which units a column of station weather may have, and the scale to the one used inside."""

import re

from port.core.errors import InputError
from port.core.units import UNITS, Scale, parse_unit
from port.core.words import excerpt, in_a_list

_FLUXES = tuple(name for name, unit in UNITS.items() if unit.kind in ("flux", "energy"))
# The first is the one used inside. Others of the same kind, like g/kg for humidity, would mislead.
_ALLOWED = {
    "temperature": ("C", "F", "K", "tenths-C"),
    "speed": ("m/s", "knots", "mph", "km/h"),
    "share": ("%", "1"),
    "cover": ("tenths", "oktas", "%", "1"),
    "flux": _FLUXES,
    "length": ("m", "km", "cm", "mm", "ft", "in", "miles"),
    "rate": ("mm/h", "in/h"),
    "angle": ("degrees",),
}
_IN_WORDS = {"%": "percent", "1": "fraction"}


def find_unit(quantity: str, spelling: str) -> Scale | None:
    """Find the scale from a unit to the quantity's own, if the quantity may have that unit."""
    allowed = _ALLOWED[quantity]
    for kind in dict.fromkeys(UNITS[name].kind for name in allowed):
        if (unit := parse_unit(spelling, kind=kind)) and unit.name in allowed:
            return unit.scale._replace(factor=unit.scale.factor / UNITS[allowed[0]].scale.factor)
    return None


def unit_spellings(quantity: str) -> list[str]:
    return [_IN_WORDS.get(name, name) for name in _ALLOWED[quantity]]


def unit_names(quantity: str) -> str:
    return in_a_list(unit_spellings(quantity), "or")


def scale_of(quantity: str, unit: str) -> Scale:
    """Find the scale as `find_unit` does, and refuse a unit that the quantity cannot have."""
    if (scale := find_unit(quantity, unit)) is None:
        raise InputError(f"{excerpt(unit)} is not a unit of {quantity}; use {unit_names(quantity)}")
    return scale


def split_unit(quantity: str, name: str) -> tuple[str, Scale | None]:
    """Part a column's name from the unit at its end, as in `tmax_c` or `Wind (m/s)`."""
    if bracketed := re.fullmatch(r"(.*?)\s*[(\[](.*)[)\]]", name):
        scale = find_unit(quantity, bracketed[2])
        return (bracketed[1], scale) if scale else (name, None)
    for gap in re.finditer(r"[ _,°º-]+", name):
        if gap.start() and (scale := find_unit(quantity, name[gap.end() :])):
            return name[: gap.start()], scale
    return name, None
