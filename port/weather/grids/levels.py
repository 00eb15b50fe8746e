"""The levels at which a variable is stored, and which of them a name such as z:850 asks for."""

import re
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from port.core.units import canonical, converted, kind_of
from port.weather.grids.grib import BOTTOM
from port.weather.grids.stored import Stored, attribute

_NAMES = r"(p?lev(el)?s?|isobaric(inh?pa)?|pres(sure)?(_?levels?)?|level_mb|lv_isbl)\d*"
_MANDATORY = (1000, 925, 850, 700, 600, 500, 400, 300, 250, 200)
_MOST_HECTOPASCALS = 2000


class Level(NamedTuple):
    value: float
    kind: str
    """'hPa', 'm', or else the name of the axis."""
    bottom: float | None = None
    """A layer's second surface."""

    @property
    def label(self) -> str:
        """What follows the colon in a deck."""
        if self.bottom is not None:
            return f"{self.kind}{self.value:g}-{self.bottom:g}"
        if self.kind in ("hPa", "m"):
            return f"{self.value:g}{'m' * (self.kind == 'm')}"
        return f"{self.kind}{self.value:g}" if self.value else self.kind

    @property
    def pressure(self) -> float | None:
        return self.value if self.kind == "hPa" else None


def levels_of(stored: Stored) -> dict[Level | None, dict[Any, int]]:
    """Each level with the index that selects it. A variable that states none has only None."""
    axis = _axis(stored)
    if axis is None:
        stated = re.fullmatch(r"(\d+) ?(mb|hPa)", attribute(stored.data, "level"))
        return {Level(float(stated[1]), "hPa") if stated else None: {}}
    values, kind = np.atleast_1d(axis.values).astype(float), str(axis.name)
    unit = canonical(_unit(axis))
    if kind_of(unit) in ("pressure", "length"):
        kind = "hPa" if kind_of(unit) == "pressure" else "m"
        values = np.asarray(converted(values, unit, kind))
    elif _is_pressure(axis):
        kind, values = "hPa", values / (100 if values.max() > _MOST_HECTOPASCALS else 1)
    bottom = stored.data.attrs.get(BOTTOM)
    return {
        Level(float(f"{value:g}"), kind, bottom): dict.fromkeys(axis.dims, n)
        for n, value in enumerate(values)
    }


def chosen_level(levels: Sequence[Level], asked: str) -> Level | None:
    """A bare number is a pressure; it may be another level only if no one could mistake it."""
    number = re.fullmatch(r"(\d+\.?\d*|\.\d+) ?(hpa|mb)?", asked.lower())
    if number is None:
        return next((each for each in levels if asked.lower() in _spellings(each)), None)
    same = [each for each in levels if each.value == float(number[1])]
    if pressures := [each for each in same if each.kind == "hPa"]:
        return pressures[0]
    is_plain = len({each.kind for each in same}) == 1 and not number[2]
    return same[0] if is_plain and same[0].value < min(_MANDATORY) else None


def _spellings(level: Level) -> list[str]:
    """List a level's names in lower case. A layer may be named by its first surface alone."""
    names = [level.label, level._replace(bottom=None).label]
    if level.bottom is not None:
        names.append(f"{level.value:g}-{level.bottom:g}")
    return [each.lower() for each in names]


def level_in_name(variable: str) -> Level | None:
    """As in u850 or u10. It proves nothing, but it can contradict what was asked for."""
    numbers = [int(each) for each in re.findall(r"\d+", variable)]
    if len(numbers) == 1 and numbers[0] in (*_MANDATORY, 2, 10):
        return Level(numbers[0], "hPa" if numbers[0] in _MANDATORY else "m")
    return None


def _axis(stored: Stored) -> Any:
    found = [
        *stored.by_name(re.escape(attribute(stored.data, "GRIB_typeOfLevel"))),
        *stored.by_attributes("vertical", "Z"),
        *stored.having(lambda each: each.name in stored.dataset.coords and _is_pressure(each)),
        *stored.by_name(_NAMES),
    ]
    usable = [
        each
        for each in found
        if each.ndim <= 1
        and each.dtype.kind in "iuf"
        and not stored.belongs_to_another(each)
        and not _runs_along_time(stored, each)
    ]
    # An axis outranks a scalar, and then pressure any other measure of the same levels.
    return min(usable, key=lambda each: (-each.ndim, not _is_pressure(each)), default=None)


def _runs_along_time(stored: Stored, coordinate: Any) -> bool:
    """A series of pressures is no axis of levels."""
    clocks = stored.having(lambda each: each.dtype.kind == "M" or " since " in _unit(each))
    return coordinate.size > 1 and any(coordinate.dims[0] in each.dims for each in clocks)


def _is_pressure(axis: Any) -> bool:
    if kind_of(_unit(axis)) not in (None, "share"):  # some files give every axis the unit 1
        return kind_of(_unit(axis)) == "pressure"
    if standard := attribute(axis, "standard_name"):
        return standard == "air_pressure"
    if re.search("model|hybrid|sigma", attribute(axis, "long_name").lower()):
        return False
    return bool(re.fullmatch(_NAMES, str(axis.name).lower()))


def _unit(coordinate: Any) -> str:
    return attribute(coordinate, "units")
