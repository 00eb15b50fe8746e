"""The earlier home of the reader, until the methods import it from the package."""

from port.weather.grids import Grid, read_grid
from port.weather.grids import is_grid as is_netcdf

__all__ = ["Grid", "is_netcdf", "read_grid"]
