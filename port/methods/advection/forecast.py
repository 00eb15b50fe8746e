"""Forecasts along upstream trajectories: advection, change-advection, and the best combination."""

from dataclasses import dataclass

import numpy as np

from port.errors import Notice, counted, excerpt, suggestion
from port.fortran.namelist import DeckSource
from port.fortran.real import Array, Integers, Mask
from port.methods.advection.analysis import CHANGE_HOURS, Analysis, Case
from port.methods.advection.barnes import Mesh, interpolate, weighted_sums
from port.methods.advection.deck import AdvectDeck
from port.methods.advection.elements import BROAD, ELEMENTS
from port.methods.advection.flow import UpperAir, upstream
from port.methods.advection.local import DAILY_CYCLE
from port.weather.tables.spellings import StationIndex

_NEAR_DATA = 0.15  # of the first pass's weight: one station within about 2.6 degrees
_STALE_WINDS = 12.0  # [h]
_CHANGE_ENDS = 5  # Table 1: change-advection is better to 3 hours, and worse from 5


@dataclass(frozen=True)
class Nowcast:
    """Arrays are hours, from 0, by sites. Ceiling, visibility and rain are logarithms."""

    analysis: Analysis
    sites: list[str]
    columns: Integers
    """Of the sites among the analysis's stations."""
    technique: str
    techniques: dict[str, dict[str, Array]]
    """By technique and element."""
    trajectory: Array
    """The latitude and longitude upstream, in the flow that carries the temperature."""
    outside: Mask
    """A trajectory has left the data, so the value at its last point within them is held."""
    warnings: tuple[Notice, ...]

    @property
    def values(self) -> dict[str, Array]:
        return self.techniques[self.technique]


def forecast_advection(deck: DeckSource | AdvectDeck, *, start: str | None = None) -> Nowcast:
    """Forecast from `start`, or the deck's last START, or the last hour of the reports."""
    case = Case(AdvectDeck.read(deck))
    return nowcast(case, UpperAir(case.deck), case.latest(start))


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
    notices = list(analysis.warnings)
    if count := int(outside[-1].sum()):
        message = (
            f"the trajectory leaves the data at {counted(count, 'site')}, where the last value "
            "is then held"
        )
        notices.append(Notice("leaves-data", count, message))
    if oldest > _STALE_WINDS:
        notices.append(
            Notice("stale-winds", 1, f"the upper winds are {oldest:.0f} hours from {start}")
        )
    if deck.technique != "advection" and all(
        np.isnan(each).all() for each in analysis.changes.values()
    ):
        message = (
            f"no reports {CHANGE_HOURS} hours before {start}, so advection stands in for "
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
