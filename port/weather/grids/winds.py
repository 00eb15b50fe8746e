"""The two components of a wind."""

from collections.abc import Sequence
from dataclasses import replace

from port.fortran.settings import DataFile
from port.weather.grids.grid import Grid
from port.weather.grids.netcdf import read_grid
from port.weather.grids.units import converted


def read_winds(paths: Sequence[DataFile], u_name: str, v_name: str) -> tuple[Grid, Grid]:
    """The wind towards the east and the north, in m/s if its unit is known."""
    u, v = (read_grid(paths, name) for name in (u_name, v_name))
    east, north = (converted(each.values, each.unit, "m/s") for each in (u, v))
    if east is None or north is None:
        return u, v
    return replace(u, values=east, unit="m/s"), replace(v, values=north, unit="m/s")
