"""Gridded model fields, from archives in NetCDF or GRIB. Import the reader from here."""

from port.weather.grids.netcdf import Grid, read_grid, read_winds
from port.weather.grids.netcdf import is_netcdf as is_grid

__all__ = ["Grid", "is_grid", "read_grid", "read_winds"]
