"""A field by its name in a deck: stored, like z:850, or derived, like thickness(z:1000,z:500)."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from port.core.arrays import Array
from port.core.errors import InputError
from port.core.notices import Notice
from port.core.units import converted
from port.core.words import excerpt, suggestion
from port.reading.in_memory import DataFile
from port.weather.grids import sphere
from port.weather.grids.grid import Grid
from port.weather.grids.pairs import paired
from port.weather.grids.reader import read_stored
from port.weather.grids.winds import read_winds

_FORMS = "thickness(z:1000,z:500), vorticity(u:850,v:850) or divergence(u:850,v:850)"


def read_grid(paths: Sequence[DataFile], name: str) -> Grid:
    """A variable, one level of it [hPa] or a derived field, from every file that holds it."""
    call = re.fullmatch(r"\s*(\w+)\s*\((.*?)(\)?)\s*", name)
    if call is None:
        return read_stored(paths, name)
    derive = _DERIVED.get(call[1].lower())
    arguments = [each.strip() for each in call[2].split(",")]
    if derive is None and len(arguments) == 1:  # a variable with brackets in its name
        return read_stored(paths, name)
    if derive is None or len(arguments) != 2 or not all(arguments) or not call[3]:
        hint = "" if derive else suggestion(call[1], _DERIVED)
        cause = f"the field {excerpt(name, 60)} cannot be derived"
        raise InputError(f"{paths[0]}: {cause}{hint or f'; write it like {_FORMS}'}")
    if arguments[0].lower() == arguments[1].lower():
        raise InputError(f"{paths[0]}: {name} names one field twice; write it like {_FORMS}")
    grid = derive(paths, *arguments)
    return replace(grid, name=name, sums=None, warnings=tuple(dict.fromkeys(grid.warnings)))


def _thickness(paths: Sequence[DataFile], first: str, second: str) -> Grid:
    """The depth of the layer, whichever of its two surfaces is named first."""
    lower, upper = paired(read_stored(paths, first), read_stored(paths, second))
    if np.array_equal(lower.values, upper.values, equal_nan=True):
        cause = f"{first} and {second} are the same values; give each surface its level"
        raise InputError(f"{lower.file}: {cause}")
    if lower.level and upper.level:
        inverted = lower.level < upper.level
    else:
        inverted = np.nansum(_metres(upper) - _metres(lower)) < 0
    if inverted:
        lower, upper = upper, lower
    return replace(
        lower,
        values=_metres(upper) - _metres(lower),
        unit="m",
        level=None,
        warnings=(*_told(lower, "m"), *_told(upper, "m")),
    )


def _metres(height: Grid) -> Array:
    values = converted(height.values, height.unit or "m", "m")
    if values is None:
        cause = f"is in {excerpt(height.unit)}, and a thickness needs heights or geopotentials"
        raise InputError(f"{height.file}: {height.name} {cause}")
    return values


def _of_wind(derivative: Callable[..., Array], paths: Sequence[DataFile], *names: str) -> Grid:
    u, v = read_winds(paths, *names)
    for each in (u, v):
        if each.unit not in ("m/s", ""):
            cause = f"is in {excerpt(each.unit)}, and {derivative.__name__} needs a wind"
            raise InputError(f"{each.file}: {each.name} {cause}")
    if min(u.latitude.shape) < 2:
        cause = f"{derivative.__name__} needs at least two rows and two columns"
        raise InputError(f"{u.file}: {u.name} has too small a grid; {cause}")
    if u.level != v.level:
        raise InputError(f"{v.file}: {u.name} and {v.name} are at different levels")
    values = derivative(u.values, v.values, u.latitude, u.longitude, closed=u.circles_the_earth)
    return replace(u, values=values, unit="1/s", warnings=(*_told(u, "m/s"), *_told(v, "m/s")))


def _told(grid: Grid, assumed: str) -> tuple[Notice, ...]:
    """The grid's warnings, and one more if its unit had to be assumed."""
    if grid.unit:
        return grid.warnings
    cause = f"states no unit, and is taken to be in {assumed}; give it a `units` attribute"
    return (*grid.warnings, Notice("grid-unit", 1, f"{grid.file}: {grid.name} {cause}"))


_DERIVED: dict[str, Callable[..., Grid]] = {
    "thickness": _thickness,
    "vorticity": partial(_of_wind, sphere.vorticity),
    "divergence": partial(_of_wind, sphere.divergence),
}
