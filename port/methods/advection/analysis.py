"""The analyses at a starting hour, made from nothing later."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from port.errors import Notice
from port.fortran.namelist import DeckSource
from port.fortran.real import Array, Integers
from port.methods.advection.barnes import Mesh, barnes, interpolate
from port.methods.advection.deck import INTERPOLATIONS, AdvectDeck
from port.methods.advection.editing import Rejection, edited, running_mean
from port.methods.advection.elements import ELEMENTS, GROUPS
from port.methods.advection.local import DAILY_CYCLE, LAPSE_RATES, filled, local_departure
from port.methods.advection.remote import Pixels, blended, read_pixels
from port.methods.advection.surface import Network, read_surface
from port.methods.scores import mean_of
from port.weather.grids.netcdf import write_grids
from port.weather.tables.spellings import StationIndex
from port.weather.tables.table import STATION_NAMES, read_table
from port.writing import PathLike

CHANGE_HOURS = 3
_HISTORY = 24
_MARGIN = 1.0  # [degrees] around the stations
_UNKNOWN_COVER = 0.5


@dataclass(frozen=True)
class Analysis:
    """Arrays of stations follow `stations`. Ceiling, visibility and rain are logarithms."""

    time: np.datetime64
    mesh: Mesh
    stations: list[str]
    columns: Integers
    """Of these stations in the whole network."""
    place: Array
    reports: dict[str, Array]
    """The edited reports of this hour."""
    latest: dict[str, Array]
    """The same without the daily cycle, if that is taken out."""
    prepared: dict[str, Array]
    """The values that were analysed: adjusted, and smoothed in time."""
    offsets: dict[str, Array]
    """The local adjustment that was taken off each station."""
    cloud_history: Array
    fields: dict[str, Array]
    changes: dict[str, Array]
    """Over the last three hours; NaN if the reports do not go back so far."""
    rejections: tuple[Rejection, ...]
    warnings: tuple[Notice, ...]

    @cached_property
    def errors(self) -> dict[str, dict[str, float]]:
        """The RMS misfit at the stations, by element and by interpolation (Table 6)."""

        def squares(name: str, way: str) -> Array:
            values = self.prepared[name]
            field = barnes(self.mesh, self.place, values, ELEMENTS[name].factors, way)
            return np.asarray((interpolate(field, self.place, way) - values) ** 2)

        return {
            group: {
                way: mean_of(np.sum([squares(n, way) for n in names], axis=0)) ** 0.5
                for way in INTERPOLATIONS
            }
            for group, names in GROUPS.items()
        }

    def save(self, path: PathLike) -> None:
        """As NetCDF."""
        fields = {}
        for name, field in self.fields.items():
            element = ELEMENTS[name]
            unit = f"ln(re 1 {element.unit})" if element.logarithmic else element.unit
            adjusted = ", less the local adjustment" * bool(self.offsets[name].any())
            fields[name] = field, {"long_name": element.title + adjusted, "units": unit}
        write_grids(path, fields, self.time, self.mesh.latitudes, self.mesh.longitudes)


def analyze_surface(deck: DeckSource | AdvectDeck, *, start: str | None = None) -> Analysis:
    """Edit and analyse the reports at `start`, or the deck's last START, or the last hour.

    The daily cycle stays in these fields; only a forecast takes it out.
    """
    case = Case(AdvectDeck.read(deck))
    return case.analysis(case.latest(start), diurnal=False)


class Case:
    """A deck's files, read once however many starts there are."""

    def __init__(self, deck: AdvectDeck) -> None:
        self.deck = deck
        self.network: Network = read_surface(deck)
        self._images: list[Pixels] = []
        if deck.satellite:
            self._images.append(
                read_pixels(deck.satellite, "cloud", deck.reflectivity, "REFLECTIVITY")
            )
        if deck.rain_grid:
            self._images.append(read_pixels(deck.rain_grid, "rain", deck.rain_rate, "RAIN_RATE"))

    def latest(self, start: str | None) -> np.datetime64:
        """By default the last hour that has half the usual number of reports."""
        counts = np.isfinite(list(self.network.values.values())).any(axis=0).sum(axis=1)
        last = self.network.hours[2 * counts >= counts.max()][-1]
        return [last, *self.deck.starts(*filter(None, [start]))][-1]

    def analysis(self, time: np.datetime64, *, diurnal: bool) -> Analysis:
        deck, network = self.deck, self.network
        now = int((time - network.hours[0]).astype(int))
        span = f"the reports run from {network.hours[0]} to {network.hours[-1]}"
        deck.require(0 <= now < len(network.hours), "START", f"an hour with reports; {span}")
        history, rejections = edited(network, slice(max(now - _HISTORY, 0), now + 1))
        active = np.asarray(np.isfinite(list(history.values())).any(axis=(0, 1)))
        mesh = self._mesh(active)
        columns = np.flatnonzero(
            active & mesh.holds(mesh.place(network.latitude, network.longitude))
        )
        history = {name: series[:, columns] for name, series in history.items()}
        if not any(np.isfinite(series[-1]).any() for series in history.values()):
            raise deck.error(f"no station in the area reports at {time}; {span}", "AREA", "START")
        north, east = network.latitude[columns], network.longitude[columns]
        place, cloud = mesh.place(north, east), filled(history["cloud"], _UNKNOWN_COVER)
        latest, prepared, offsets, fields, changes = {}, {}, {}, {}, {}
        for name, series in history.items():
            element = ELEMENTS[name]
            if diurnal and name == "temperature":
                first = time - np.timedelta64(len(series) - 1, "h")
                series = series - DAILY_CYCLE.departures(first, north, east, cloud)
            latest[name] = series[-1]
            offsets[name] = self._offsets(name, series, columns, mesh, place)
            series = running_mean(
                series - offsets[name], element.smoothing if deck.time_mean else 1
            )
            prepared[name] = series[-1]
            fields[name] = barnes(mesh, place, series[-1], element.factors, deck.interpolation)
            # Differences at the stations, so that one which comes or goes makes no false change.
            change = (
                series[-1] - series[-1 - CHANGE_HOURS]
                if len(series) > CHANGE_HOURS
                else series[-1] * np.nan
            )
            changes[name] = barnes(mesh, place, change, element.factors, deck.interpolation)
        notices = list(network.notices)
        for image in self._images:
            name, estimate = image.element, image.on_mesh(mesh, time)
            fields[name] = blended(
                name, fields[name], estimate, mesh, place[:, np.isfinite(prepared[name])]
            )
            if np.isnan(estimate).all():
                notices.append(
                    Notice("no-image", 1, f"no usable {name} image in the hour to {time}")
                )
        stations = [network.stations[column] for column in columns]
        known = set(stations)
        inside = tuple(each for each in rejections if each.station in known)
        reports = {name: series[-1] for name, series in history.items()}
        parts = reports, latest, prepared, offsets, cloud, fields, changes
        return Analysis(time, mesh, stations, columns, place, *parts, inside, tuple(notices))

    def _mesh(self, active: Array) -> Mesh:
        if self.deck.area:
            return Mesh.covering(*self.deck.area)
        self.deck.require(active.any(), "START", "an hour with reports")
        north, east = self.network.latitude[active], self.network.longitude[active]
        middle = np.degrees(np.angle(np.exp(1j * np.radians(east)).sum()))
        east = (east - middle + 180) % 360 - 180 + middle
        edges = (
            north.min() - _MARGIN,
            north.max() + _MARGIN,
            east.min() - _MARGIN,
            east.max() + _MARGIN,
        )
        return Mesh.covering(
            max(edges[0], -90), min(edges[1], 90), edges[2], min(edges[3], edges[2] + 359)
        )

    def _offsets(
        self, name: str, series: Array, columns: Integers, mesh: Mesh, place: Array
    ) -> Array:
        if not self.deck.adjust or name not in LAPSE_RATES or np.isnan(series).all():
            return np.zeros(len(columns))
        own = local_departure(name, series, self.network.elevation[columns], mesh, place)
        given = self._normals.get(name)
        return own if given is None else np.where(np.isnan(given[columns]), own, given[columns])

    @cached_property
    def _normals(self) -> dict[str, Array]:
        """The user's own departures of each station from its surroundings."""
        if not self.deck.normals:
            return {}
        table = read_table(self.deck.normals, having=STATION_NAMES)
        labels = table.labels(table.need(*STATION_NAMES)).tolist()
        rows = list(map(StationIndex(labels).place, self.network.stations))
        found = {n: np.append(table.numbers(n), np.nan)[rows] for n in LAPSE_RATES if table.find(n)}
        self.deck.require(found, "NORMALS", f"a column named one of {', '.join(LAPSE_RATES)}")
        return found
