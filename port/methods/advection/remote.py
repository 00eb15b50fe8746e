"""Satellite cloud cover and a rain-rate grid, blended in where stations are sparse (section 5)."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from port.core.arrays import Array
from port.core.errors import InputError
from port.core.notices import Notices
from port.core.words import counted
from port.methods.advection.barnes import SPACING, Mesh
from port.methods.advection.deck import AdvectDeck
from port.methods.advection.issue_times import run_and_valid
from port.methods.advection.sources import grids_and_tables
from port.methods.advection.surface import as_element
from port.reading.in_memory import DataFile
from port.weather.grids import read_grid
from port.weather.grids.sums import Sums
from port.weather.hourly.sun import LOW_SUN, sun_height
from port.weather.quantities import find_unit, scale_of, unit_names
from port.weather.tables.named_columns import Quantity
from port.weather.tables.places import KILOMETRES_A_DEGREE, coordinates
from port.weather.tables.table import Table

CLOUDY_REFLECTIVITY = 24.0
"""[%] (Appendix C)"""
# One station this near, or three this near, leave the estimate little effect [km].
_ENOUGH = {"cloud": (90.0, 140.0), "rain": (70.0, 110.0)}
_LITTLE = 0.1
_KINDS = {"cloud": "share", "rain": "rate"}
_OPTIONS = {"cloud": "REFLECTIVITY", "rain": "RAIN_RATE"}


@dataclass(frozen=True)
class Pixels:
    """Reflectivity [%] for cloud, or rate [mm/h] for rain."""

    element: str
    times: Array
    latitude: Array
    longitude: Array
    values: Array
    scattering: bool | None = None
    """Whether to correct the reflectivity; None if the user has not said."""

    def on_mesh(self, mesh: Mesh, time: np.datetime64, notices: Notices) -> Array:
        """From the latest image of the hour up to `time`; NaN where it has nothing."""
        recent = self.times[(self.times <= time) & (self.times > time - np.timedelta64(1, "h"))]
        field = np.full((mesh.rows, mesh.columns), np.nan)
        if not recent.size:
            return field
        image = np.broadcast_arrays(
            self.times == recent.max(), self.latitude, self.longitude, self.values
        )
        north, east, values = (each[image[0] & np.isfinite(image[3])] for each in image[1:])
        place = np.rint(mesh.place(north, east))
        inside = mesh.holds(place)
        if self.element == "cloud":
            sine = sun_height(np.array(recent.max()), north, east)
            inside &= sine > np.sin(np.radians(LOW_SUN))  # the channel is blind under a low sun
            values = self._cloudy(values[inside], sine[inside], time, notices)
        else:
            values = values[inside]
        cell = (place[0] * mesh.columns + place[1])[inside].astype(int)
        sums, counts = (np.bincount(cell, each, field.size) for each in (values, None))
        return as_element(
            self.element, (sums / np.where(counts, counts, np.nan)).reshape(field.shape)
        )

    def _cloudy(
        self, reflectivity: Array, sine: Array, time: np.datetime64, notices: Notices
    ) -> Array:
        """A surface that scatters alike every way is as bright as the sine of the sun's height."""
        as_given, corrected = (
            each > CLOUDY_REFLECTIVITY for each in (reflectivity, reflectivity / sine)
        )
        if self.scattering is None and (count := int((as_given != corrected).sum())):
            message = (
                "the visible pixels are taken as corrected for the sun's height; if they are not, "
                f"cloud is missed in {counted(count, 'pixel')} at {time}; give SCATTERING=.TRUE. "
                "to correct them, or .FALSE. if they need no correction"
            )
            notices.add("scattering", count, message)
        return 1.0 * (corrected if self.scattering else as_given)


def read_images(deck: AdvectDeck, notices: Notices) -> list[Pixels]:
    """Read the images of cloud and of rain, if the deck gives them."""
    images = []
    for element, paths, given in (
        ("cloud", deck.satellite, deck.reflectivity),
        ("rain", deck.rain_grid, deck.rain_rate),
    ):
        grids, tables = grids_and_tables(paths)
        if grids and tables:
            raise InputError("is a table among grids; give only one kind", source=tables[0].name)
        if grids:
            times, north, east, values = _from_grids(grids, element, given, notices)
        elif tables:
            parts = [_from_table(table, element, given, deck.date_order) for table in tables]
            times, north, east, values = map(np.concatenate, zip(*parts, strict=True))
            notices.extend(notice for table in tables for notice in table.notices)
        else:
            continue
        images.append(Pixels(element, times, north, east, values, deck.scattering))
    return images


def _from_table(
    table: Table, element: str, given: str, date_order: str | None
) -> tuple[Array, ...]:
    values = Quantity(_KINDS[element], "").read(table, given, f"{_OPTIONS[element]}='{{}}'")
    assert values is not None
    return run_and_valid(table, date_order)[1], *coordinates(table), values


def _from_grids(
    paths: Sequence[DataFile], element: str, given: str, notices: Notices
) -> tuple[Array, ...]:
    """A model's field counts at its valid time, and of several for one time the latest run's."""
    kind, (name, _, unit) = _KINDS[element], given.partition(":")
    grid = read_grid(paths, name)
    notices.extend(grid.warnings)
    fields, stated = grid.values, find_unit(kind, grid.unit)
    if element == "rain" and grid.sums and not stated:
        fields = _mean_rates(grid.sums, grid.leads)
        if depth := find_unit("length", unit or grid.unit):
            unit, stated = "", depth._replace(factor=depth.factor * 1000)  # [mm]
    scale = scale_of(kind, unit) if unit else stated
    if scale is None:
        mend = f"give {_OPTIONS[element]}='{name}:UNIT', with {unit_names(kind)}"
        raise InputError(f"{name} has no known unit; {mend}", source=grid.file)
    runs, leads = np.nonzero(np.isfinite(fields).any(axis=(2, 3)))
    runs, leads = runs[::-1], leads[::-1]
    valid = grid.times[runs] + (grid.leads[leads] * 3600).astype("timedelta64[s]")
    times, first = np.unique(valid, return_index=True)
    values = scale.to_base(fields[runs[first], leads[first]])
    return times[:, None, None], grid.latitude, grid.longitude, values


def _mean_rates(sums: Sums, leads: Array) -> Array:
    """Give the amount per hour, as run by lead by row by column, over the shortest span known."""
    rates = np.full((len(sums.windows), len(leads), *sums.maps.shape[1:]), np.nan, np.float32)
    for run, windows in enumerate(sums.windows):
        own = Sums(sums.maps, [windows])
        edges = sorted({edge for window in windows for edge in window}, reverse=True)
        for n, lead in enumerate(leads.tolist()):
            for previous in (edge for edge in edges if edge < lead):
                rates[run, n] = own.between(previous, lead)[0] / (lead - previous)
                if np.isfinite(rates[run, n]).any():
                    break
    return rates.clip(0)  # packing can make a total fall a little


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
