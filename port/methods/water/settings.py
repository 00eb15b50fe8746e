"""A pond's depth, area and heat load, from numbers or from text with a unit."""

from collections.abc import Mapping
from typing import Any, TypeAlias

from port.core.arguments import real_number, refusal
from port.core.caller import option
from port.core.errors import InputError
from port.core.period import Period
from port.core.units import UnitSystem, parse_amount

Amount: TypeAlias = float | str

_SHALLOWEST, _DEEPEST = 0.01, 12000.0  # [m]
GREATEST_LOAD = 10000.0
"""Far more than boils a pond [W/m²]."""


def check_settings(settings: Mapping[str, Any], system: UnitSystem) -> None:
    """Refuse a bad option once, before any weather is read, since it is no file's fault."""
    Period.parse(settings.get("start"), settings.get("end"), months=settings.get("months"))
    if settings.get("depth") is not None:
        depth_of(settings["depth"])
    area = area_of(settings.get("area"))
    if getattr(settings.get("load"), "ndim", 0) != 1:
        load_of(settings.get("load"), area)
    flow_of(settings.get("flow"), area)
    wind_factor_of(settings.get("wind_factor"))
    for name in ("limit", "start_temperature"):
        celsius_of(name, settings.get(name), system)


def depth_of(given: Amount) -> float:
    """Read a depth, and give it in metres."""
    wanted = f"{_SHALLOWEST:g} to {_DEEPEST:,.0f} metres, or feet like 10ft"
    depth = _in_base_unit("depth", given, "length", wanted)
    if not _SHALLOWEST <= depth <= _DEEPEST:
        raise refusal("depth", given, wanted)
    return depth


def area_of(given: Amount | None) -> float | None:
    """Read an area, and give it in m²."""
    if given is None:
        return None
    wanted = "square metres above 0, or an area like 200ha, 2km2 or 500acres"
    area = _in_base_unit("area", given, "area", wanted)
    if not 0 < area < 1e15:
        raise refusal("area", given, wanted)
    return area


def load_of(given: Amount | None, area: float | None) -> float:
    """Read a heat load, and give it in W/m². A bare number is in MW if there is an area."""
    if given is None:
        return 0.0
    wanted = "a number of W/m2, or of MW if there is an area; or name the unit, like 250W/m2"
    load, unit = parse_amount("load", given, wanted)
    hint = ""
    if unit and unit.name != "MW":
        load = _in_base_unit("load", given, "flux", wanted)
    elif unit or area:
        if area is None:
            raise InputError(f"a load in MW needs the pond's {option('area')}", argument="area")
        hint = f" ({load:g} MW over {area:,.0f} m2); check the area's unit, or write {load:g}W/m2"
        load *= 1e6 / area
    if not abs(load) <= GREATEST_LOAD:
        raise InputError(f"no pond can carry a load of {load:,.0f} W/m2{hint}", argument="load")
    return load


def flow_of(given: Amount | None, area: float | None) -> float | None:
    """Read the flow through the plant, and give it in m³/s."""
    if given is None:
        return None
    wanted = "m3/s above 0, or a flow like 700cfs or 300000gal/min"
    flow = _in_base_unit("flow", given, "flow", wanted)
    if not 0 < flow < 1e9:
        raise refusal("flow", given, wanted)
    if area is None:
        raise InputError(f"{option('flow')} needs the pond's {option('area')}", argument="area")
    return flow


def wind_factor_of(given: float | None) -> float | None:
    factor = real_number("wind_factor", given)
    if factor is not None and not 0 < factor <= 5:
        raise refusal("wind_factor", given, "the site's wind as a share of the file's, like 0.6")
    return factor


def celsius_of(name: str, given: float | None, system: UnitSystem) -> float | None:
    """Check a temperature of liquid water in the run's units, and give it in °C."""
    number = real_number(name, given)
    if number is None:
        return None
    scale = system.temperature.scale
    celsius = (number - scale.offset) * scale.factor
    if not 0 <= celsius < 100:
        in_fahrenheit = f"32 to 212 F, or use {option('units', 'si')} for C"
        raise refusal(name, given, in_fahrenheit if system.name == "us" else "0 to 100 C")
    return celsius


def _in_base_unit(name: str, given: Amount, kind: str, wanted: str) -> float:
    number, unit = parse_amount(name, given, wanted)
    if unit and unit.kind != kind:
        raise refusal(name, given, wanted)
    return number * unit.scale.factor if unit else number
