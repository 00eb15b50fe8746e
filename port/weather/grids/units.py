"""The units of model output, however an archive spells them, and conversion between them."""

import re
from collections import Counter
from functools import cache
from typing import NamedTuple

from port.fortran.real import Array
from port.weather.units import FOOT, INCH, KNOT, MILE, MPH, Scale, find_unit

GRAVITY = 9.80665
"""[m/s²], which defines the geopotential metre."""

# The first spelling of each unit is its name, which equation files record.
_UNITS: dict[str, dict[str, Scale]] = {
    "temperature": {
        "C, degC, deg_C, degrees_C, celsius": Scale(1.0),
        "F, degF, deg_F, degrees_F, fahrenheit": Scale(5 / 9, 32.0),
        "K, degK, deg_K, degrees_K, kelvin, kelvins": Scale(1.0, 273.15),
        "tenths-C": Scale(0.1),
    },
    "length": {
        "m, gpm, gp m, mgp, geopotential metre, m of water equivalent": Scale(1.0),
        "dam, gpdm, gpdam, dkm, decametre, decameter": Scale(10.0),
        "km, kilometre, kilometer, kilometres, kilometers": Scale(1000.0),
        "cm": Scale(0.01),
        "mm, kg/m2, millimetres, millimeters": Scale(0.001),  # of water
        "ft": Scale(FOOT),
        "in": Scale(INCH),
        "miles": Scale(MILE),
        "m2/s2, J/kg": Scale(1 / GRAVITY),
    },
    "speed": {
        "m/s": Scale(1.0),
        "cm/s": Scale(0.01),
        "knots": Scale(KNOT),
        "mph": Scale(MPH),
        "km/h": Scale(1 / 3.6),
    },
    "pressure": {
        "hPa, mb, mbar, millibar, millibars, hectopascal, hectopascals": Scale(1.0),
        "Pa, pascal, pascals, N/m2": Scale(0.01),
        "kPa": Scale(10.0),
        "inHg": Scale(33.8639),
    },
    "pressure tendency": {
        "Pa/s, pascal/s": Scale(1.0),
        "hPa/s, mb/s": Scale(100.0),
        "hPa/h, mb/h": Scale(1 / 36),
        "microbar/s, ubar/s": Scale(0.1),
    },
    "share": {
        "1, fraction, (0 - 1), 0-1, proportion": Scale(1.0),
        "%, percent": Scale(0.01),
        "kg/kg, g/g": Scale(1.0),
        "g/kg, grams/kg": Scale(0.001),
        "tenths": Scale(0.1),
        "oktas, okta, octas, eighths": Scale(0.125),
    },
    "rate": {
        "mm/h": Scale(1.0),
        "mm/s, kg/m2/s": Scale(3600.0),
        "mm/day, mm/d": Scale(1 / 24),
        "in/h": Scale(25.4),
    },
    "flux": {"W/m2": Scale(1.0), "kW/m2": Scale(1000.0)},
    "energy": {"J/m2, W s/m2": Scale(1.0), "kJ/m2": Scale(1e3), "MJ/m2": Scale(1e6)},
    "frequency": {"1/s": Scale(1.0), "1e-5/s, 10-5/s": Scale(1e-5)},
}
_SYMBOLS = {"metre": "m", "meter": "m", "metres": "m", "meters": "m", "sec": "s", "second": "s"}
_UNSTATED = ("", "-", "~", "unknown", "none", "n/a")


class _Unit(NamedTuple):
    name: str
    kind: str
    scale: Scale


def canonical(unit: str) -> str:
    """One spelling for each known unit. An unknown one is left as it is, and none is ''."""
    if known := _find(unit):
        return known.name
    return "" if unit.strip().lower() in _UNSTATED else " ".join(unit.split())


def kind_of(unit: str) -> str | None:
    """What a known unit measures, such as 'temperature' or 'pressure'."""
    known = _find(unit)
    return known.kind if known else None


def converted(values: Array, unit: str, wanted: str, *, difference: bool = False) -> Array | None:
    """`values` in the `wanted` unit; None if the two are of different kinds, or one is unstated.

    A `difference`, such as a dew-point spread, is the same in K as in C.
    """
    if _powers(canonical(unit)) == _powers(canonical(wanted)):
        return values
    old, new = _find(unit), _find(wanted)
    if old is None or new is None or old.kind != new.kind:
        return None
    if difference:
        return values * (old.scale.factor / new.scale.factor)
    return new.scale.from_base(old.scale.to_base(values))


def _find(unit: str) -> _Unit | None:
    if known := _spellings().get(_powers(unit)):
        return known
    for kind in ("temperature", "speed", "length", "rate"):  # as station tables spell them
        if scale := find_unit(kind, unit):
            alike = (u for u in _spellings().values() if (u.kind, u.scale) == (kind, scale))
            return next(alike, None)
    return None


@cache
def _spellings() -> dict[frozenset[tuple[str, int]], _Unit]:
    return {
        _powers(spelling): _Unit(spellings.split(", ")[0], kind, scale)
        for kind, units in _UNITS.items()
        for spellings, scale in units.items()
        for spelling in spellings.split(", ")
    }


def _powers(unit: str) -> frozenset[tuple[str, int]]:
    """Each symbol with its power, so that `m**2 s**-2`, `m2.s-2` and `m^2/s^2` are alike."""
    text = re.sub(r"\*\*|[\^{}]", "", unit.lower().translate(str.maketrans("⁻¹²³", "-123")))
    powers: Counter[tuple[str, bool]] = Counter()
    for place, part in enumerate(text.split("/")):
        for term in re.findall(r"[^\s.*·]+", part):
            if term == "1" and "/" in text:
                continue
            split = re.fullmatch(r"([a-z]+)(-?\d)", term)
            symbol, power = (split[1], int(split[2])) if split else (term, 1)
            power = -power if place else power
            # Above and below the line are counted apart, or kg/kg would be no unit at all.
            powers[_SYMBOLS.get(symbol, symbol), power < 0] += power
    return frozenset((symbol, power) for (symbol, _), power in powers.items())
