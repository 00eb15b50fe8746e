"""Satellite cloud cover and a rain-rate grid, blended in where stations are sparse (section 5)."""

from dataclasses import dataclass

import numpy as np

from port.errors import InputError, Notice
from port.fortran.real import Array
from port.fortran.settings import DataFile
from port.methods.advection.barnes import SPACING, Mesh
from port.methods.advection.surface import as_element
from port.weather.grids.netcdf import is_netcdf, read_grid
from port.weather.hourly.sun import LOW_SUN, sun_height
from port.weather.tables.named_columns import Quantity
from port.weather.tables.places import KILOMETRES_A_DEGREE, coordinates
from port.weather.tables.table import read_table
from port.weather.units import find_unit, scale_of, unit_names

CLOUDY_REFLECTIVITY = 24.0
"""[%] (Appendix C)"""
# One station this near, or three this near, leave the estimate little effect [km].
_ENOUGH = {"cloud": (90.0, 140.0), "rain": (70.0, 110.0)}
_LITTLE = 0.1
_KINDS = {"cloud": "share", "rain": "rate"}


@dataclass(frozen=True)
class Pixels:
    """Reflectivity [%] for cloud, or rate [mm/h] for rain."""

    element: str
    times: Array
    latitude: Array
    longitude: Array
    values: Array

    def on_mesh(self, mesh: Mesh, time: np.datetime64) -> Array:
        """From the latest image of the hour up to `time`; NaN where it has nothing."""
        recent = self.times[(self.times <= time) & (self.times > time - np.timedelta64(1, "h"))]
        field = np.full((mesh.rows, mesh.columns), np.nan)
        if not recent.size:
            return field
        image = np.broadcast_arrays(
            self.times == recent.max(), self.latitude, self.longitude, self.values
        )
        north, east, values = (each[image[0] & np.isfinite(image[3])] for each in image[1:])
        if self.element == "cloud":  # the visible channel is blind under a low sun
            lit = sun_height(np.array(recent.max()), north, east) > np.sin(np.radians(LOW_SUN))
            north, east, values = north[lit], east[lit], 1.0 * (values[lit] > CLOUDY_REFLECTIVITY)
        place = np.rint(mesh.place(north, east))
        inside = mesh.holds(place)
        cell = (place[0] * mesh.columns + place[1])[inside].astype(int)
        sums, counts = (np.bincount(cell, each, field.size) for each in (values[inside], None))
        return as_element(
            self.element, (sums / np.where(counts, counts, np.nan)).reshape(field.shape)
        )


def read_pixels(
    path: DataFile, element: str, given: str, option: str, notices: list[Notice]
) -> Pixels:
    """From NetCDF, or from a table of time, lat and lon. `given` is NAME or NAME:UNIT."""
    kind = _KINDS[element]
    if not is_netcdf(path):
        table = read_table(path)
        values = Quantity(kind, "").read(table, given, f"{option}='{{}}'")
        assert values is not None
        north, east = coordinates(table)
        times = table.times(table.time_columns()).utc()
        notices += table.notices
        return Pixels(element, times, north, east, values)
    name, _, unit = given.partition(":")
    grid = read_grid([path], name)
    scale = scale_of(kind, unit) if unit else find_unit(kind, grid.unit)
    if scale is None:
        raise InputError(
            f"{path}: {name} has no known unit; give {option}='{name}:UNIT', with "
            f"{unit_names(kind)}"
        )
    return Pixels(
        element,
        grid.times[:, None, None],
        grid.latitude,
        grid.longitude,
        scale.to_base(grid.values[:, 0]),
    )


def blended(element: str, analysis: Array, estimate: Array, mesh: Mesh, place: Array) -> Array:
    """Stations weigh by a Gaussian whose scale makes the report's two conditions equal."""
    one, three = _ENOUGH[element]
    scale = (three**2 - one**2) / np.log(3)
    step = SPACING * KILOMETRES_A_DEGREE
    narrowing = np.cos(np.radians(mesh.south + SPACING * place[0]))[:, None]
    down = np.exp(-(((np.arange(mesh.rows) - place[0][:, None]) * step) ** 2) / scale)
    across = np.exp(
        -(((np.arange(mesh.columns) - place[1][:, None]) * step * narrowing) ** 2) / scale
    )
    own = np.exp(-(one**2) / scale) * _LITTLE / (1 - _LITTLE)
    share = own / (own + down.T @ across)
    mixed = (1 - share) * analysis + share * estimate
    return np.where(np.isnan(mixed), np.fmax(analysis, estimate), mixed)
