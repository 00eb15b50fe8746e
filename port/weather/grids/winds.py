"""The two components of a wind, turned to east and north where they lie along the grid."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from port.core.errors import InputError
from port.core.notices import Notice
from port.core.units import converted
from port.reading.in_memory import DataFile
from port.weather.grids import sphere
from port.weather.grids.grid import Grid
from port.weather.grids.pairs import paired
from port.weather.grids.reader import read_stored

_NEGLIGIBLE_TURN = 1.0
"""[degrees]"""


def read_winds(paths: Sequence[DataFile], u_name: str, v_name: str) -> tuple[Grid, Grid]:
    """The wind towards the east and the north, in m/s if its unit is known."""
    u, v = paired(*(_in_metres_a_second(read_stored(paths, name)) for name in (u_name, v_name)))
    both = f"{u.file}: {u.name} and {v.name}"
    if u.unit != v.unit:
        raise InputError(f"{both} differ in unit; give both the same `units`")
    said = {u.along_grid, v.along_grid} - {None}
    if u.is_regular or said == {False}:
        return u, v
    if len(said) > 1 or u.latitude.shape[1] < 2:
        cause = "cannot be turned to east and north; both must lie along a grid of several columns"
        raise InputError(f"{both} {cause}")
    angle = sphere.angle_of_rows(u.latitude, u.longitude).astype(np.float32)
    if said:
        cos, sin = np.cos(angle), np.sin(angle)
        return (
            replace(u, values=u.values * cos - v.values * sin, along_grid=False),
            replace(v, values=u.values * sin + v.values * cos, along_grid=False),
        )
    widest = np.degrees(np.abs(np.nan_to_num(angle)).max())
    if widest < _NEGLIGIBLE_TURN:
        return u, v
    doubt = Notice(
        "grid-wind",
        1,
        f"{both} are taken as east and north, but may lie along the grid, which is turned by up "
        f"to {widest:.0f} degrees; give them the standard_name x_wind and y_wind if they do, or "
        "else eastward_wind and northward_wind",
    )
    return replace(u, warnings=(*u.warnings, doubt)), replace(v, warnings=(*v.warnings, doubt))


def _in_metres_a_second(wind: Grid) -> Grid:
    values = converted(wind.values, wind.unit, "m/s")
    return wind if values is None else replace(wind, values=values, unit="m/s")
