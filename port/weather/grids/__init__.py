"""Gridded model fields, from archives in NetCDF or GRIB. Import the reader from here."""

from port.weather.grids.derived import read_grid
from port.weather.grids.files import is_grid
from port.weather.grids.grid import Grid
from port.weather.grids.reader import NoSuchLevel
from port.weather.grids.winds import read_winds

__all__ = ["Grid", "NoSuchLevel", "is_grid", "read_grid", "read_winds"]
