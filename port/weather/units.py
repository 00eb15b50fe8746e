"""The units that files and options may name, and their conversion to those used inside."""

import re
from functools import cache, lru_cache
from typing import NamedTuple

import numpy as np

from port.errors import InputError, excerpt
from port.fortran.real import Array

KNOT, MILE, FOOT, INCH = 1852 / 3600, 1609.344, 0.3048, 0.0254
MPH = MILE / 3600
LANGLEY = 41840.0
"""[J/m²]"""
BTU_PER_FT2_DAY = 1055.056 / FOOT**2 / 86400
"""[W/m²]"""


class Scale(NamedTuple):
    factor: float
    offset: float = 0.0
    is_sum: bool = False
    """Radiation summed over a record, whose base is J/m² and not W/m²."""

    def to_base(self, values: Array) -> Array:
        return (values - self.offset) * self.factor

    def from_base(self, values: Array) -> Array:
        return values / self.factor + self.offset


CELSIUS, FAHRENHEIT = Scale(1.0), Scale(5 / 9, 32.0)

# The first unit of each quantity is its base, and the first spelling of each unit its name.
_UNITS: dict[str, dict[str, Scale]] = {
    "temperature": {
        "C celsius centigrade": CELSIUS,
        "F fahrenheit": FAHRENHEIT,
        "K kelvin": Scale(1.0, 273.15),
        "tenths-C 0.1C": Scale(0.1),
    },
    "speed": {
        "m/s mps ms-1 msec meterPerSecond meters/second metres/second metersPerSecond": Scale(1.0),
        "knots kt kts kn knot": Scale(KNOT),
        "mph miles/hour mi/h milesPerHour": Scale(MPH),
        "km/h kph kmph km/hr kmh-1 kilometers/hour": Scale(1 / 3.6),
    },
    "share": {"percent % pct %RH": Scale(1.0), "fraction 1 decimalFraction": Scale(100.0)},
    "cover": {
        "tenths": Scale(1.0),
        "oktas okta octas eighths": Scale(1.25),
        "percent % pct": Scale(0.1),
        "fraction decimalFraction 0-1": Scale(10.0),
    },
    "flux": {
        "W/m2 W/sq.m watts/m2 wattPerMeterSquared watts/meter2": Scale(1.0),
        "kW/m2": Scale(1000.0),
        "kJ/m2/h": Scale(1 / 3.6),
        "MJ/m2/h": Scale(1000 / 3.6),
        "MJ/m2/day MJ/m2/d": Scale(1e6 / 86400),
        "kWh/m2/day kW-hr/m2/day": Scale(1000 / 24),
        "ly/min": Scale(LANGLEY / 60),
        "ly/h": Scale(LANGLEY / 3600),
        "ly/day": Scale(LANGLEY / 86400),
        "Btu/ft2/day": Scale(BTU_PER_FT2_DAY),
        "J/m2": Scale(1.0, is_sum=True),
        "kJ/m2": Scale(1e3, is_sum=True),
        "MJ/m2": Scale(1e6, is_sum=True),
        "J/cm2": Scale(1e4, is_sum=True),
        "Wh/m2": Scale(3600.0, is_sum=True),
        "kWh/m2 kW-hr/m2": Scale(3.6e6, is_sum=True),
        "langleys ly": Scale(LANGLEY, is_sum=True),
    },
    "length": {
        "m metres meters": Scale(1.0),
        "km": Scale(1000.0),
        "cm": Scale(0.01),
        "mm": Scale(0.001),
        "ft feet": Scale(FOOT),
        "in inch inches": Scale(INCH),
        "miles mi sm": Scale(MILE),
    },
    "rate": {"mm/h mm/hr mmh-1 mmhr-1": Scale(1.0), "in/h in/hr": Scale(25.4)},
    "angle": {"degrees deg": Scale(1.0)},
}


def find_unit(quantity: str, unit: str) -> Scale | None:
    return _spellings(quantity).get(_plain(unit))


def unit_name(quantity: str, scale: Scale) -> str:
    return next(names.split()[0] for names, each in _UNITS[quantity].items() if each == scale)


def unit_names(quantity: str) -> str:
    *names, last = (spellings.split()[0] for spellings in _UNITS[quantity])
    return f"{', '.join(names)} or {last}" if names else last


def scale_of(quantity: str, unit: str) -> Scale:
    if (scale := find_unit(quantity, unit)) is None:
        raise InputError(f"{excerpt(unit)} is not a unit of {quantity}; use {unit_names(quantity)}")
    return scale


def split_unit(quantity: str, name: str) -> tuple[str, Scale | None]:
    """A column's name and the unit at its end, as in `tmax_c` or `Wind (m/s)`."""
    if bracketed := re.fullmatch(r"(.*?)\s*[(\[](.*)[)\]]", name):
        scale = find_unit(quantity, bracketed[2])
        return (bracketed[1], scale) if scale else (name, None)
    for gap in re.finditer(r"[ _,°º-]+", name):
        if gap.start() and (scale := find_unit(quantity, name[gap.end() :])):
            return name[: gap.start()], scale
    return name, None


def saturation_pressure(celsius: Array) -> Array:
    """Over water [hPa], by the Magnus formula with Alduchov and Eskridge's (1996) constants."""
    pressure: Array = 6.1094 * np.exp(17.625 * celsius / (celsius + 243.04))
    return pressure


def dew_point(vapour_pressure: Array) -> Array:
    """[°C], from [hPa]."""
    ratio = np.log(np.maximum(vapour_pressure, 1e-6) / 6.1094)
    celsius: Array = 243.04 * ratio / (17.625 - ratio)
    return celsius


@cache
def _spellings(quantity: str) -> dict[str, Scale]:
    units = _UNITS[quantity].items()
    return {_plain(name): scale for names, scale in units for name in names.split()}


@lru_cache(maxsize=4096)
def _plain(unit: str) -> str:
    unit = unit.lower().replace("²", "2").replace("℃", "c").replace("℉", "f")
    return re.sub(r"[^a-z0-9%]", "", re.sub(r"^deg(rees?)?(?=[ _.]*[cfk])", "", unit))
