"""A pond's depth, area and heat load, from numbers or from text with a unit."""

import re
from collections.abc import Mapping
from typing import TypeAlias

from port.core.arguments import real_number, refusal
from port.core.errors import InputError
from port.core.units import FOOT, Scale

Amount: TypeAlias = float | str

_DEPTHS = {"m": 1.0, "ft": FOOT}
_AREAS = {"m2": 1.0, "ha": 1e4, "km2": 1e6, "acres": 4046.8564224, "acre": 4046.8564224}
_SHALLOWEST, _DEEPEST = 0.01, 12000.0  # [m]
_GREATEST_LOAD = 10000.0  # far more than boils a pond [W/m²]


def depth_of(given: Amount) -> float:
    """[m]"""
    wanted = f"{_SHALLOWEST:g} to {_DEEPEST:,.0f} metres, or feet like 10ft"
    number, unit = _split("depth", given, _DEPTHS, wanted)
    depth = number * _DEPTHS[unit or "m"]
    if not _SHALLOWEST <= depth <= _DEEPEST:
        raise refusal("depth", given, wanted)
    return depth


def area_of(given: Amount | None) -> float | None:
    """[m²]"""
    if given is None:
        return None
    wanted = "square metres above 0, or an area like 200ha, 2km2 or 500acres"
    number, unit = _split("area", given, _AREAS, wanted)
    if not 0 < number < 1e15:
        raise refusal("area", given, wanted)
    return number * _AREAS[unit or "m2"]


def load_of(given: Amount | None, area: float | None) -> float:
    """[W/m²]. A bare number is in MW if there is an area."""
    if given is None:
        return 0.0
    wanted = "a number of W/m2, or of MW if there is an area; or name the unit, like 250W/m2"
    load, unit = _split("load", given, {"mw": 1.0, "w/m2": 1.0}, wanted)
    hint = ""
    if unit == "mw" or (area and not unit):
        if area is None:
            raise InputError("a load in MW needs the pond's --area")
        hint = f" ({load:g} MW over {area:,.0f} m2); check the area's unit, or write {load:g}W/m2"
        load *= 1e6 / area
    if not abs(load) <= _GREATEST_LOAD:
        raise InputError(f"no pond can carry a load of {load:,.0f} W/m2{hint}")
    return load


def celsius_of(name: str, given: float | None, scale: Scale) -> float | None:
    """A temperature of liquid water, given in the run's units."""
    number = real_number(name, given)
    if number is None:
        return None
    celsius = (number - scale.offset) * scale.factor
    if not 0 <= celsius < 100:
        wanted = "32 to 212 F, or use --units si for C" if scale.offset else "0 to 100 C"
        raise refusal(name, given, wanted)
    return celsius


def _split(name: str, given: object, units: Mapping[str, float], wanted: str) -> tuple[float, str]:
    unit = ""
    if isinstance(given, str):
        text = given.strip().lower().replace("²", "2")
        if parts := re.fullmatch(rf"(.*?)\s*({'|'.join(units)})", text):
            given, unit = parts[1], parts[2]
    number = real_number(name, given, wanted)
    if number is None:
        raise refusal(name, given, wanted)
    return number, unit
