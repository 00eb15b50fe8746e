"""Forecasts along upstream trajectories: advection, change-advection, and the best combination."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from port.arguments import one_of
from port.errors import Notice, counted, excerpt, suggestion
from port.fortran.namelist import DeckSource
from port.fortran.real import Array, Integers, Mask
from port.methods.advection import plots, tables
from port.methods.advection.analysis import CHANGE_HOURS, Analysis, Case
from port.methods.advection.barnes import Mesh, interpolate, weighted_sums
from port.methods.advection.deck import AdvectDeck
from port.methods.advection.elements import BROAD, ELEMENTS
from port.methods.advection.flow import UpperAir, upstream
from port.methods.advection.local import DAILY_CYCLE
from port.plotting import drawing_on
from port.results import Result, data_frame, public
from port.weather.tables.spellings import StationIndex

_NEAR_DATA = 0.15  # of the first pass's weight: one station within about 2.6 degrees
_STALE_WINDS = 12.0  # [h]
_CHANGE_ENDS = 5  # Table 1: change-advection is better to 3 hours, and worse from 5


@dataclass(frozen=True, repr=False)
class Nowcast(Result):
    """Hourly forecasts of eight elements at each site, from one starting hour.

    The elements are `cloud` [0 to 1], `temperature` and `dew_point` [°C], the wind's `u` and `v`
    [m/s], and the natural logarithms of `ceiling` [m], `visibility` [km] and `rain` [mm/h].
    `to_frame` and `to_xarray` undo the logarithms. Arrays are hours, from 0, by sites.

    Attributes
    ----------
    analysis : Analysis
        The fields at the starting hour, which the forecast carries along.
    sites : list of str
        The stations that are forecast.
    columns : array
        Their positions in `analysis.stations`.
    times : array of datetime64
        The time of each hour [UTC].
    technique : str
        The deck's choice: "best", "advection" or "change".
    values : dict of array
        The forecasts of that technique, by element.
    techniques : dict
        The forecasts of all three, by technique and element.
    trajectory : array
        Latitudes and longitudes [degrees], each as hours by sites: where the air that arrives at
        that hour was at the start, in the flow that carries the temperature.
    outside : array of bool
        Where a trajectory has left the data, so that the value at its last point in them is held.
    warnings : tuple of Notice
        What you should know about the input and the result.
    """

    analysis: Analysis
    sites: list[str]
    columns: Integers
    technique: str
    techniques: dict[str, dict[str, Array]]
    trajectory: Array
    outside: Mask
    warnings: tuple[Notice, ...]

    def _headline(self) -> str:
        return f"{counted(len(self.sites), 'site')}, from {self.times[0]} to {self.times[-1]} UTC"

    @property
    def values(self) -> dict[str, Array]:
        """The forecasts of the deck's technique, by element."""
        return self.techniques[self.technique]

    @property
    def times(self) -> Array:
        """The time of each hour [UTC]."""
        return np.asarray(
            self.analysis.time + np.arange(len(self.outside)).astype("timedelta64[h]")
        )

    def to_frame(self, technique: str | None = None) -> Any:
        """A DataFrame with a row for each site and hour. Rain under 0.254 mm/h is given as 0.

        Parameters
        ----------
        technique : str, optional
            "best", "advection" or "change". By default it is the deck's.
        """
        technique = self._chosen(technique)
        frame = data_frame(tables.forecast_columns(self, technique), technique=technique)
        return tables.with_utc_times(frame)

    def to_xarray(self, technique: str | None = None) -> Any:
        """The same as an xarray Dataset of time [UTC] by station, with the trajectories.

        Parameters
        ----------
        technique : str, optional
            "best", "advection" or "change". By default it is the deck's.
        """
        return tables.forecast_dataset(self, self._chosen(technique))

    def plot(self, ax: Any = None, *, element: str = "temperature") -> Any:
        """Draw a map of one starting field with the trajectories, and return the axes.

        Parameters
        ----------
        ax : matplotlib Axes, optional
            Where to draw. By default a new figure is made.
        element : str
            "temperature", "dew_point", "cloud", "ceiling", "visibility", "rain", "u" or "v".
        """
        element = one_of("element", element, ELEMENTS)
        with drawing_on(ax, plots.MAP_SIZE) as panel:
            plots.draw_map(panel, self.analysis, element, self)
        return panel

    def _chosen(self, technique: str | None) -> str:
        if technique is None:
            return self.technique
        return one_of("technique", technique, self.techniques)


@public
def forecast_advection(
    deck: DeckSource | AdvectDeck, *, start: str | None = None, end: str | None = None
) -> Nowcast:
    """Forecast up to 15 hours ahead, by carrying a surface analysis along the upper winds.

    This is the method of AFGL-TR-88-0216. It uses no report, wind or image later than its start.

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
    Nowcast
        Each site's forecast for each hour.

    Examples
    --------
    >>> import port
    >>> deck = {"SURFACE": "advect_surface.csv.gz", "WINDS": "advect_winds.csv", "SITES": "S047"}
    >>> nowcast = port.forecast_advection(deck | {"HOURS": 3}, start="1984-03-05T15")
    >>> nowcast.to_frame().temperature_c.round().tolist()
    [14.0, 17.0, 19.0, 22.0]
    """
    case = Case(AdvectDeck.read(deck))
    return nowcast(case, UpperAir(case.deck), case.latest(start, end))


def nowcast(case: Case, air: UpperAir, start: np.datetime64) -> Nowcast:
    deck = case.deck
    analysis = case.analysis(start, diurnal=deck.diurnal)
    mesh, sites = analysis.mesh, _sites(deck, analysis)
    reporting = np.isfinite(list(analysis.reports.values())).any(axis=0)
    density = weighted_sums(mesh, analysis.place[:, reporting], np.ones(reporting.sum()), BROAD[0])[
        1
    ]
    present = [name for name, field in analysis.fields.items() if np.isfinite(field).any()]
    levels = {name: deck.flow or (ELEMENTS[name].level,) for name in present}
    paths, oldest = {}, 0.0
    outside = np.zeros((deck.hours + 1, len(sites)), dtype=bool)
    for each in dict.fromkeys(levels.values()):
        flow, age = air.flow(mesh, each, start)
        paths[each], left = _held(
            mesh, density, upstream(mesh, flow, analysis.place[:, sites], deck.hours + 1)
        )
        outside, oldest = outside | left[:-1], max(oldest, age)
    techniques: dict[str, dict[str, Array]] = {"best": {}, "advection": {}, "change": {}}
    for name in ELEMENTS:
        path = paths[levels.get(name) or next(iter(paths))]
        for technique, series in _element(analysis, name, sites, path, deck.interpolation).items():
            techniques[technique][name] = series
    for values in techniques.values():
        if deck.diurnal:
            values["temperature"] += _daily_cycle(case, analysis, sites, values["cloud"])
        for name, element in ELEMENTS.items():
            values[name] = values[name].clip(element.low, element.high)
        values["dew_point"] = np.where(
            values["dew_point"] > values["temperature"], values["temperature"], values["dew_point"]
        )
    path = paths[levels.get("temperature") or next(iter(paths))][:, :-1]
    trajectory = mesh.degrees(path)
    notices = [*analysis.warnings, *air.notices]
    if count := int(outside[-1].sum()):
        message = (
            f"the trajectory leaves the data at {count:,} of {counted(len(sites), 'site')}, where "
            "the last value is then held; add stations upstream, or lower HOURS"
        )
        notices.append(Notice("leaves-data", count, message))
    if oldest > _STALE_WINDS:
        message = (
            f"the upper winds are {oldest:.0f} hours from {start}; give WINDS nearer that time"
        )
        notices.append(Notice("stale-winds", 1, message))
    if deck.technique != "advection" and all(
        np.isnan(each).all() for each in analysis.changes.values()
    ):
        message = (
            f"there are no reports {CHANGE_HOURS} hours before {start}, so advection stands in for "
            "change-advection"
        )
        notices.append(Notice("no-changes", 1, message))
    names = [analysis.stations[site] for site in sites]
    return Nowcast(
        analysis, names, sites, deck.technique, techniques, trajectory, outside, tuple(notices)
    )


def _element(
    analysis: Analysis, name: str, sites: Integers, path: Array, way: str
) -> dict[str, Array]:
    """Each technique's values with the local adjustment reversed, but without the daily cycle."""
    advection = (
        interpolate(analysis.fields[name], path[:, :-1], way) + analysis.offsets[name][sites]
    )
    # A change over the last three hours is 1.5 hours old, and the middle of hour k is k - 0.5
    # ahead, so that hour's change lies k + 1 hours upstream.
    steps = interpolate(analysis.changes[name], path[:, 2:], way) / CHANGE_HOURS
    first = analysis.latest[name][sites]
    first = np.where(np.isnan(first), advection[0], first)
    change = first + np.cumsum(np.insert(steps, 0, 0, axis=0), axis=0)
    change = np.where(np.isnan(change), advection, change)
    share = np.interp(np.arange(len(change)), [CHANGE_HOURS, _CHANGE_ENDS], [1, 0])[:, None]
    return {
        "best": share * change + (1 - share) * advection,
        "advection": advection,
        "change": change,
    }


def _daily_cycle(case: Case, analysis: Analysis, sites: Integers, cloud: Array) -> Array:
    """Under the cloud that was observed until the start, and that which is forecast after it."""
    past = analysis.cloud_history[:, sites]
    cover = np.vstack([past, np.where(np.isnan(cloud[1:]), past[-1], cloud[1:].clip(0, 1))])
    columns, first = analysis.columns[sites], analysis.time - np.timedelta64(len(past) - 1, "h")
    north, east = case.network.latitude[columns], case.network.longitude[columns]
    return DAILY_CYCLE.departures(first, north, east, cover)[len(past) - 1 :]


def _held(mesh: Mesh, density: Array, path: Array) -> tuple[Array, Mask]:
    """The path, stopped at its last point among the stations, and the hours after that."""
    lost = ~mesh.holds(path) | (interpolate(density, path, "bilinear") < _NEAR_DATA)
    lost[0] = False
    lost = np.logical_or.accumulate(lost, axis=0)
    last = np.minimum(np.arange(len(lost))[:, None], (~lost).sum(axis=0) - 1)
    return path[:, last, np.arange(lost.shape[1])], lost


def _sites(deck: AdvectDeck, analysis: Analysis) -> Integers:
    chosen = np.arange(len(analysis.stations))
    if deck.sites:
        places = list(map(StationIndex(analysis.stations).place, deck.sites))
        if -1 in places:
            name = deck.sites[places.index(-1)]
            cause = f"{excerpt(name)} has no report in the area by {analysis.time}"
            raise deck.error(cause + suggestion(name, analysis.stations), "SITES")
        chosen = np.array(list(dict.fromkeys(places)))
    if deck.site_area:
        south, north, west, east = deck.site_area
        y, x = analysis.mesh.degrees(analysis.place[:, chosen])
        chosen = chosen[(y >= south) & (y <= north) & ((x - west) % 360 <= east - west)]
        deck.require(chosen.size, "SITE_AREA", "to hold a station")
    return chosen
