"""The one registry of units: their spellings in any source, and conversion between them."""

import re
from collections import Counter
from functools import cache, lru_cache
from typing import NamedTuple

from port.core.arguments import one_of, real_number, refusal
from port.core.arrays import Array

KNOT, MILE, FOOT, INCH = 1852 / 3600, 1609.344, 0.3048, 0.0254
MPH = MILE / 3600
LANGLEY = 41840.0
"""[J/m²]"""
BTU_PER_FT2_DAY = 1055.056 / FOOT**2 / 86400
"""[W/m²]"""
GRAVITY = 9.80665
"""[m/s²], which defines the geopotential metre."""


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


class Unit(NamedTuple):
    name: str
    """The spelling that results and equation files record."""
    kind: str
    scale: Scale
    """To the first unit of its kind."""


# The first spelling of each unit is its name.
_SPELLINGS: dict[str, dict[str, Scale]] = {
    "temperature": {
        "C, celsius, centigrade": CELSIUS,
        "F, fahrenheit": FAHRENHEIT,
        "K, kelvin, kelvins": Scale(1.0, 273.15),
        "tenths-C, 0.1C": Scale(0.1),
    },
    "length": {
        "m, metres, meters, gpm, gp m, mgp, geopotential metre, m of water equivalent": Scale(1.0),
        "dam, gpdm, gpdam, dkm, decametre, decameter": Scale(10.0),
        "km, kilometre, kilometer, kilometres, kilometers": Scale(1000.0),
        "cm": Scale(0.01),
        "mm, kg/m2, millimetres, millimeters": Scale(0.001),  # of water
        "ft, feet": Scale(FOOT),
        "in, inch, inches": Scale(INCH),
        "miles, mi, sm": Scale(MILE),
        "m2/s2, J/kg": Scale(1 / GRAVITY),
    },
    "speed": {
        "m/s, mps, ms-1, msec, meters/second, metres/second, meterPerSecond, "
        "metersPerSecond": Scale(1.0),
        "cm/s": Scale(0.01),
        "knots, kt, kts, kn, knot": Scale(KNOT),
        "mph, miles/hour, mi/h, milesPerHour": Scale(MPH),
        "km/h, kph, kmph, km/hr, kmh-1, kilometers/hour": Scale(1 / 3.6),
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
        "%, percent, pct, %RH": Scale(1.0),
        "1, fraction, decimalFraction, (0 - 1), 0-1, proportion": Scale(100.0),
        "kg/kg, g/g": Scale(100.0),
        "g/kg, grams/kg": Scale(0.1),
        "tenths": Scale(10.0),
        "oktas, okta, octas, eighths": Scale(12.5),
    },
    "rate": {
        "mm/h, mm/hr, mmh-1, mmhr-1": Scale(1.0),
        "mm/s, kg/m2/s": Scale(3600.0),
        "mm/day, mm/d": Scale(1 / 24),
        "in/h, in/hr": Scale(25.4),
    },
    "flux": {
        "W/m2, W/sq.m, watts/m2, wattPerMeterSquared, watts/meter2": Scale(1.0),
        "kW/m2": Scale(1000.0),
        "kJ/m2/h": Scale(1 / 3.6),
        "MJ/m2/h": Scale(1000 / 3.6),
        "MJ/m2/day, MJ/m2/d": Scale(1e6 / 86400),
        "kWh/m2/day, kW-hr/m2/day": Scale(1000 / 24),
        "ly/min": Scale(LANGLEY / 60),
        "ly/h": Scale(LANGLEY / 3600),
        "ly/day": Scale(LANGLEY / 86400),
        "Btu/ft2/day": Scale(BTU_PER_FT2_DAY),
    },
    "energy": {
        "J/m2, W s/m2": Scale(1.0, is_sum=True),
        "kJ/m2": Scale(1e3, is_sum=True),
        "MJ/m2": Scale(1e6, is_sum=True),
        "J/cm2": Scale(1e4, is_sum=True),
        "Wh/m2": Scale(3600.0, is_sum=True),
        "kWh/m2, kW-hr/m2": Scale(3.6e6, is_sum=True),
        "langleys, ly": Scale(LANGLEY, is_sum=True),
    },
    "frequency": {"1/s": Scale(1.0), "1e-5/s, 10-5/s": Scale(1e-5)},
    "angle": {"degrees, deg": Scale(1.0)},
    "area": {
        "m2": Scale(1.0),
        "ha": Scale(1e4),
        "km2": Scale(1e6),
        "acres, acre": Scale(4046.8564224),
    },
    "flow": {
        "m3/s": Scale(1.0),
        "L/s": Scale(0.001),
        "ft3/s, cfs": Scale(FOOT**3),
        "gal/min": Scale(0.003785411784 / 60),
    },
    "power": {"MW": Scale(1.0)},
}
_ALL = [
    (spellings.split(", "), Unit(spellings.split(", ")[0], kind, scale))
    for kind, units in _SPELLINGS.items()
    for spellings, scale in units.items()
]
UNITS = {unit.name: unit for _, unit in _ALL}

_SYMBOLS = {"metre": "m", "meter": "m", "metres": "m", "meters": "m", "sec": "s", "second": "s"}
_UNSTATED = ("", "-", "~", "unknown", "none", "n/a")
# The letters alone tell these kinds' units apart, as station tables spell them.
_KNOWN_BY_LETTERS = ("temperature", "speed", "length", "rate", "flux", "energy")


class UnitSystem(NamedTuple):
    """The units in which results are given."""

    name: str
    temperature: Unit
    flux: Unit
    wind: Unit
    water: Unit
    """A depth of ice, or of water that has evaporated."""


SYSTEMS = {
    "us": UnitSystem("us", UNITS["F"], UNITS["Btu/ft2/day"], UNITS["mph"], UNITS["in"]),
    "si": UnitSystem("si", UNITS["C"], UNITS["W/m2"], UNITS["m/s"], UNITS["mm"]),
}


def unit_system(word: object, argument: str = "units") -> UnitSystem:
    """Find the system that a caller names: us or si, or else f or c for its temperatures."""
    for system in SYSTEMS.values():
        if isinstance(word, str) and parse_unit(word, kind="temperature") == system.temperature:
            return system
    return SYSTEMS[one_of(argument, word, SYSTEMS)]


@lru_cache(maxsize=4096)
def parse_unit(text: str, *, kind: str | None = None) -> Unit | None:
    """Find a unit, however it is spelt. With a `kind`, only a unit of that kind is found."""
    unit = _by_powers().get(_powers(text))
    if unit and kind in (None, unit.kind):
        return unit
    kinds = [kind] if kind else _KNOWN_BY_LETTERS
    return next(filter(None, (_by_letters(each).get(_letters(text)) for each in kinds)), None)


def parse_amount(argument: str, given: object, wanted: str) -> tuple[float, Unit | None]:
    """Part a caller's amount, like 3 or "10ft", into its number and any unit."""
    unit = None
    if isinstance(given, str):
        parts = re.fullmatch(r"\s*([-+]?[\d._]+(?:[eE][-+]?\d+)?)\s*(\D.*?)\s*", given)
        if parts and (unit := parse_unit(parts[2])):
            given = parts[1]
    number = real_number(argument, given, wanted)
    if number is None:
        raise refusal(argument, given, wanted)
    return number, unit


def convert(values: Array, old: Unit, new: Unit, *, difference: bool = False) -> Array:
    """Convert between two units of one kind. A `difference` is the same in K as in C."""
    if old == new:
        return values
    if difference:
        return values * (old.scale.factor / new.scale.factor)
    return new.scale.from_base(old.scale.to_base(values))


def converted(values: Array, unit: str, wanted: str, *, difference: bool = False) -> Array | None:
    """Convert between two spellings, or return None if they are not of one known kind."""
    if _powers(canonical(unit)) == _powers(canonical(wanted)):
        return values
    old, new = parse_unit(unit), parse_unit(wanted)
    if old is None or new is None or old.kind != new.kind:
        return None
    return convert(values, old, new, difference=difference)


def canonical(unit: str) -> str:
    """Give a known unit its name. An unknown one is left as it is, and an unstated one is ''."""
    if known := parse_unit(unit):
        return known.name
    return "" if unit.strip().lower() in _UNSTATED else " ".join(unit.split())


def kind_of(unit: str) -> str | None:
    """Say what a known unit measures, such as 'temperature' or 'pressure'."""
    known = parse_unit(unit)
    return known.kind if known else None


@cache
def _by_powers() -> dict[frozenset[tuple[str, int]], Unit]:
    return {_powers(spelling): unit for spellings, unit in _ALL for spelling in spellings}


@cache
def _by_letters(kind: str) -> dict[str, Unit]:
    return {_letters(each): unit for names, unit in _ALL if unit.kind == kind for each in names}


def _letters(unit: str) -> str:
    """Keep a unit's letters and digits, so that `deg. F`, `°F` and `f` are alike."""
    unit = unit.lower().replace("²", "2").replace("℃", "c").replace("℉", "f")
    return re.sub(r"[^a-z0-9%]", "", re.sub(r"^deg(rees?)?(?=[ _.]*[cfk])", "", unit))


def _powers(unit: str) -> frozenset[tuple[str, int]]:
    """Pair each symbol with its power, so that `m**2 s**-2`, `m2.s-2` and `m^2/s^2` are alike."""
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
