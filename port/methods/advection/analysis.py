"""The analyses at a starting hour, made from nothing later."""

from dataclasses import dataclass, field
from functools import cached_property
from itertools import compress
from typing import Any

import numpy as np

from port.core.arguments import one_of
from port.core.arrays import Array, Integers, Mask
from port.core.errors import InputError
from port.core.notices import Notice
from port.core.period import parse_date
from port.core.results import Result, public
from port.fortran.namelist import DeckSource
from port.methods.advection import plots, tables
from port.methods.advection.barnes import Mesh, barnes, interpolate
from port.methods.advection.deck import INTERPOLATIONS, AdvectDeck, whole_hour
from port.methods.advection.editing import Rejection, edited, running_mean
from port.methods.advection.elements import ELEMENTS, GROUPS
from port.methods.advection.local import DAILY_CYCLE, LAPSE_RATES, filled, local_departure
from port.methods.advection.remote import blended, read_images
from port.methods.advection.surface import Network, read_surface
from port.methods.shared.scores import mean_of, skill
from port.output.files import PathLike, write_file
from port.output.plotting import drawing_on
from port.transition import data_frame, date_text, within
from port.weather.tables.spellings import StationIndex
from port.weather.tables.table import STATION_NAMES, read_table

CHANGE_HOURS = 3
_HISTORY = 24
_MARGIN = 1.0  # [degrees] around the stations
_UNKNOWN_COVER = 0.5


@dataclass(frozen=True, repr=False)
class Analysis(Result):
    """The weather at one hour, at the stations and on a half-degree grid.

    Each dict has an entry for each element: `cloud` [0 to 1], `temperature` and `dew_point` [°C],
    the wind's `u` and `v` [m/s], and the natural logarithms of `ceiling` [m], `visibility` [km] and
    `rain` [mm/h]. Arrays of stations are in the order of `stations`, with NaN for no report.

    Attributes
    ----------
    time : datetime64
        The hour [UTC].
    mesh : Mesh
        The grid, which has `latitudes` and `longitudes` [degrees].
    stations : list of str
        The stations on the grid that reported in the last 24 hours.
    columns : array
        Their positions among all the stations of the reports, sorted by name.
    place : array
        Each station's fractional row on the grid, and below that its column.
    reports : dict of array
        The stations' reports of this hour, without those that were rejected.
    latest : dict of array
        The same without the daily cycle of temperature, if `diurnal` is true.
    prepared : dict of array
        The values that were analysed: `latest` less `offsets`, and smoothed in time.
    offsets : dict of array
        The local adjustment, which is what each station owes to its height and its own bias.
    cloud_history : array
        The cloud cover of the last 24 hours and this one, as hours by stations [0 to 1].
    fields : dict of array
        The analyses of `prepared`, as latitudes by longitudes.
    changes : dict of array
        Their change over the last three hours. It is NaN if the reports do not go back so far.
    errors : dict
        The RMS misfit at the stations, by element and by interpolation, as in the report's Table 6.
    variability : dict of float
        The standard deviation of `prepared` among the stations, by element, as in its Table 2.
    variance_resolved : dict
        1 - (error / variability)², by element and by interpolation, as in its Table 2 [0 to 1].
    rejections : tuple of Rejection
        The reports of those hours that the spike test left out.
    warnings : tuple of Notice
        What you should know about the input and the result.
    diurnal : bool
        Whether the daily cycle was taken out of the temperature, as it is for a forecast.
    history : dict of array
        The reports of up to 24 past hours and this one, as hours by stations.
    imaged : dict of array
        For `cloud` and `rain`, if the deck gives images, the grid points that have an estimate.
    """

    time: np.datetime64
    mesh: Mesh
    stations: list[str]
    columns: Integers
    place: Array
    reports: dict[str, Array]
    latest: dict[str, Array]
    prepared: dict[str, Array]
    offsets: dict[str, Array]
    cloud_history: Array
    fields: dict[str, Array]
    changes: dict[str, Array]
    rejections: tuple[Rejection, ...]
    warnings: tuple[Notice, ...]
    diurnal: bool = False
    history: dict[str, Array] = field(default_factory=dict)
    imaged: dict[str, Mask] = field(default_factory=dict)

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

    @cached_property
    def variability(self) -> dict[str, float]:
        """The standard deviation among the stations, by element (Table 2)."""

        def variance(name: str) -> float:
            return mean_of((self.prepared[name] - mean_of(self.prepared[name])) ** 2)

        return {group: sum(map(variance, names)) ** 0.5 for group, names in GROUPS.items()}

    @cached_property
    def variance_resolved(self) -> dict[str, dict[str, float]]:
        """The share of that variance which the grid holds, by element and by interpolation."""
        # The variance of equal values is rounding error, and no share of it means anything.
        variances = {group: round(each**2, 12) for group, each in self.variability.items()}
        return {
            group: {way: skill(error**2, variances[group]) for way, error in own.items()}
            for group, own in self.errors.items()
        }

    def to_frame(self, kind: str = "reports") -> Any:
        """One of the tables as a DataFrame.

        Parameters
        ----------
        kind : str
            "reports" has a row for each station, with no logarithms. "rejections" has one for each
            rejected report, and "errors" one for each element.
        """
        builders = {
            "reports": tables.report_columns,
            "rejections": tables.rejection_columns,
            "errors": tables.misfit_columns,
        }
        frame = data_frame(builders[one_of("kind", kind, builders)](self), time=str(self.time))
        return tables.with_utc_times(frame) if "time" in frame else frame

    def to_xarray(self) -> Any:
        """The `fields` as an xarray Dataset of time, lat and lon, each with its `units`."""
        return tables.analysis_dataset(self)

    def save(self, path: PathLike) -> None:
        """Write what `to_xarray` gives as NetCDF.

        Parameters
        ----------
        path : path
            The file to write.
        """
        write_file(path, bytes(self.to_xarray().to_netcdf(engine="scipy")))

    def plot(self, ax: Any = None, *, element: str = "temperature") -> Any:
        """Draw a map of one field, and return the axes.

        Parameters
        ----------
        ax : matplotlib Axes, optional
            Where to draw. By default a new figure is made.
        element : str
            "temperature", "dew_point", "cloud", "ceiling", "visibility", "rain", "u" or "v".
        """
        element = one_of("element", element, ELEMENTS)
        with drawing_on(ax, plots.MAP_SIZE) as panel:
            plots.draw_map(panel, self, element)
        return panel


@public
def analyze_surface(
    deck: DeckSource | AdvectDeck, *, start: str | None = None, end: str | None = None
) -> Analysis:
    """Check one hour's station reports for spikes, and analyse them onto a grid.

    The daily cycle of temperature stays in these fields; only a forecast takes it out.

    Parameters
    ----------
    deck : path or mapping
        One `&ADVECT` case, whose names `wxport advect forecast --help` lists. In a mapping, a
        DataFrame or an xarray Dataset may stand in place of a file's name.
    start : str, optional
        The hour [UTC], like "1991-08-19T15". By default it is the deck's last START or, if there
        is none, the last hour at which at least half the usual number of stations report.
    end : str, optional
        In place of `start`: the last of those hours up to this year, month, day or hour is used.

    Returns
    -------
    Analysis
        The fields, the reports behind them, and what was rejected.

    Examples
    --------
    >>> import port
    >>> analysis = port.analyze_surface("advect.nml")
    >>> [(each.station, each.time, each.value) for each in analysis.rejections]
    [('S060', '1984-03-05T13', 39.6)]
    >>> analysis.to_xarray().temperature.shape
    (1, 25, 47)
    """
    case = Case(AdvectDeck.read(deck))
    return case.analysis(case.latest(start, end), diurnal=False)


def starts_within(
    starts: list[np.datetime64], first: str | None, last: str | None
) -> list[np.datetime64]:
    for text in filter(None, (first, last)):
        parse_date(text)  # a mistyped date keeps its own message
    try:
        return list(compress(starts, within(np.array(starts), first, last)))
    except InputError:
        raise InputError(
            f"no start lies from {first or 'the first'} to {last or 'the last'}; the starts run "
            f"from {min(starts)} to {max(starts)}, and the deck's START chooses others"
        ) from None


class Case:
    """A deck's files, read once however many starts there are."""

    def __init__(self, deck: AdvectDeck) -> None:
        self.deck = deck
        self.network: Network = read_surface(deck)
        self._images = read_images(deck, self.network.notices)

    def latest(self, start: object, end: object) -> np.datetime64:
        """`start`, or else the last START up to `end`, or the last well-reported hour up to it."""
        first, last = date_text(start), date_text(end)
        if first and last:
            raise InputError("--start and --to (`start` and `end`) both choose the hour; give one")
        if first:
            return whole_hour(first)
        counts = np.isfinite(list(self.network.values.values())).any(axis=0).sum(axis=1)
        hours = self.deck.starts() or list(self.network.hours[2 * counts >= counts.max()])
        return starts_within(hours, None, last)[-1]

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
        notices, imaged = list(network.notices), {}
        for image in self._images:
            name, estimate = image.element, image.on_mesh(mesh, time, notices)
            fields[name] = blended(
                name, fields[name], estimate, mesh, place[:, np.isfinite(prepared[name])]
            )
            imaged[name] = np.isfinite(estimate)
            if not imaged[name].any():
                message = (
                    f"there is no usable {name} image in the hour to {time}, so that field rests "
                    "on the stations alone"
                )
                notices.append(Notice("no-image", 1, message))
        stations = [network.stations[column] for column in columns]
        known = set(stations)
        inside = tuple(each for each in rejections if each.station in known)
        reports = {name: series[-1] for name, series in history.items()}
        parts = reports, latest, prepared, offsets, cloud, fields, changes, inside, tuple(notices)
        return Analysis(time, mesh, stations, columns, place, *parts, diurnal, history, imaged)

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
        self.network.notices.extend(table.notices)
        return found
