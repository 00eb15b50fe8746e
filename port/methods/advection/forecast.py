"""Forecasts along upstream trajectories: advection, change-advection, and the best combination."""

from dataclasses import replace

import numpy as np

from port.core.arrays import Array, Integers, Mask
from port.core.notices import Notices
from port.core.period import DateLike
from port.core.results import public
from port.core.words import counted, excerpt, suggestion
from port.fortran.namelist import DeckSource
from port.methods.advection.analysis import Analysis
from port.methods.advection.barnes import Mesh, interpolate, weighted_sums
from port.methods.advection.blend import blend, cycle_amplitude, earned_trust
from port.methods.advection.case import CHANGE_HOURS, Case
from port.methods.advection.deck import TECHNIQUES, AdvectDeck
from port.methods.advection.elements import (
    BROAD,
    CEILING_COVER,
    ELEMENTS,
    GROUPS,
    YES_NO,
    is_raining,
)
from port.methods.advection.flow import UpperAir, upstream
from port.methods.advection.local import DAILY_CYCLE
from port.methods.advection.results import Nowcast
from port.weather.tables.spellings import StationIndex

_NEAR_DATA = 0.15  # of the first pass's weight: one station within about 2.6 degrees
_NEARLY = 0.1  # in a logarithm
_STALE_WINDS = 12.0  # [h]
_CHANGE_ENDS = 5  # Table 1: change-advection is better to 3 hours, and worse from 5


@public
def forecast_advection(
    deck: DeckSource | AdvectDeck, *, start: DateLike | None = None, end: DateLike | None = None
) -> Nowcast:
    """Forecast up to 15 hours ahead, by carrying a surface analysis along the upper winds.

    This is the method of AFGL-TR-88-0216, but for the technique "blend", which goes beyond it. It
    uses no report, sounding, model run or image later than its start.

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
    notices = Notices()
    case = Case(AdvectDeck.read(deck), notices)
    made = nowcast(case, UpperAir(case.deck, notices), case.latest(start, end), notices)
    count = int(made.outside[-1].sum())
    message = (
        f"the trajectory leaves the data at {count:,} of {counted(len(made.sites), 'site')}, "
        "where the last value is then held; add stations upstream, or lower HOURS"
    )
    notices.add("leaves-data", count, message)
    return replace(made, warnings=notices.freeze())


def nowcast(case: Case, air: UpperAir, start: np.datetime64, notices: Notices) -> Nowcast:
    """Forecast from one starting hour, by every technique."""
    deck = case.deck
    analysis = case.analysis(start, diurnal=deck.diurnal)
    sites = _sites(deck, analysis)
    paths, outside, age = _paths(deck, air, analysis)
    techniques: dict[str, dict[str, Array]] = {technique: {} for technique in TECHNIQUES}
    trust = {}
    for group, names in (GROUPS | {YES_NO: ("rain",)}).items():
        trust[group] = earned_trust(analysis, names, paths[group][:, CHANGE_HOURS])
        path = paths[group][:, : deck.hours + 2, sites]
        for name in names:
            made = _element(analysis, name, sites, path, deck.interpolation, trust[group])
            for technique, series in made.items():
                techniques[technique][YES_NO if group == YES_NO else name] = series
    # Only the report's techniques let rain and its rate follow different winds, and so disagree.
    techniques["blend"]["rain"] = techniques["blend"][YES_NO]
    raining = {technique: is_raining(own.pop(YES_NO)) for technique, own in techniques.items()}
    for technique, values in techniques.items():
        if deck.diurnal:
            values["temperature"] += _cycle_to_restore(analysis, sites, values["cloud"], technique)
        _keep_possible(values, analysis, sites)
    _warn_of_inputs(deck, analysis, age, notices)
    return Nowcast(
        analysis=analysis,
        sites=[analysis.stations[site] for site in sites],
        columns=sites,
        technique=deck.technique,
        techniques=techniques,
        trajectory=analysis.mesh.degrees(paths["temperature"][:, : deck.hours + 1, sites]),
        outside=outside[: deck.hours + 1, sites],
        warnings=notices.freeze(),
        raining=raining,
        trust=trust,
        deck=deck,
    )


def daily_persistence(made: Nowcast) -> dict[str, Array]:
    """Hold the reports, but for the daily cycle of temperature under the cloud at the start."""
    analysis, sites, shape = made.analysis, made.columns, made.outside.shape
    values = {name: np.broadcast_to(each[sites], shape) for name, each in analysis.reports.items()}
    _, coming = _daily_cycle(analysis, sites, np.full(shape, np.nan))
    return values | {"temperature": values["temperature"] + coming - coming[0]}


def _paths(
    deck: AdvectDeck, air: UpperAir, analysis: Analysis
) -> tuple[dict[str, Array], Mask, float]:
    """Trace each element's paths, mark where one left the data, and give the winds' age [h]."""
    mesh, place = analysis.mesh, analysis.place
    reporting = np.isfinite(list(analysis.reports.values())).any(axis=0)
    _, density = weighted_sums(mesh, place[:, reporting], np.ones(reporting.sum()), BROAD[0])
    levels = {
        group: deck.flow or (ELEMENTS[names[0]].level,)
        for group, names in GROUPS.items()
        if np.isfinite(analysis.fields[names[0]]).any()
    }
    if "rain" in levels:
        levels[YES_NO] = deck.flow or (air.level_for_yes_no(mesh, analysis.time),)
    hours = max(deck.hours + 1, CHANGE_HOURS)
    paths, outside, oldest = {}, np.zeros((hours + 1, place.shape[1]), dtype=bool), 0.0
    for each in dict.fromkeys(levels.values()):
        flow, age = air.flow(mesh, each, analysis.time)
        paths[each], left = _held(mesh, density, upstream(mesh, flow, place, hours))
        outside, oldest = outside | left, max(oldest, age)
    any_level = next(iter(paths))
    return {each: paths[levels.get(each, any_level)] for each in (*GROUPS, YES_NO)}, outside, oldest


def _warn_of_inputs(deck: AdvectDeck, analysis: Analysis, oldest: float, notices: Notices) -> None:
    start = analysis.time
    if oldest > _STALE_WINDS:
        message = (
            f"the upper winds are {oldest:.0f} hours from {start}; give WINDS nearer that time"
        )
        notices.add("stale-winds", 1, message)
    if deck.technique != "advection" and all(
        np.isnan(each).all() for each in analysis.changes.values()
    ):
        result = (
            "the blend takes its usual trust in advection"
            if deck.technique == "blend"
            else "advection stands in for change-advection"
        )
        message = f"there are no observations {CHANGE_HOURS} hours before {start}, so {result}"
        notices.add("no-changes", 1, message)


def _element(
    analysis: Analysis, name: str, sites: Integers, path: Array, way: str, trust: float
) -> dict[str, Array]:
    """Forecast one element by each technique, with the local adjustment but no daily cycle."""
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
        "blend": blend(analysis, name, sites, path[:, :-1], first, trust),
    }


def _daily_cycle(analysis: Analysis, sites: Integers, cloud: Array) -> tuple[Array, Array]:
    """Compute the cycle up to the start under the observed cloud, and on from it under `cloud`."""
    past = analysis.cloud_history[:, sites]
    cover = np.vstack([past, np.where(np.isnan(cloud[1:]), past[-1], cloud[1:].clip(0, 1))])
    first = analysis.time - np.timedelta64(len(past) - 1, "h")
    north, east = analysis.mesh.degrees(analysis.place[:, sites])
    cycle = DAILY_CYCLE.departures(first, north, east, cover)
    return cycle[: len(past)], cycle[len(past) - 1 :]


def _cycle_to_restore(analysis: Analysis, sites: Integers, cloud: Array, technique: str) -> Array:
    past, coming = _daily_cycle(analysis, sites, cloud)
    if technique != "blend":
        return coming
    return np.asarray(coming[0] + cycle_amplitude(analysis, sites, past) * (coming - coming[0]))


def _keep_possible(values: dict[str, Array], analysis: Analysis, sites: Integers) -> None:
    for name, element in ELEMENTS.items():
        values[name] = values[name].clip(element.low, element.high)
    values["dew_point"] = np.where(
        values["dew_point"] > values["temperature"], values["temperature"], values["dew_point"]
    )
    # Under cloud of no reported height, "unlimited" has only spread from stations with clear skies.
    reports = analysis.reports
    unmeasured = (reports["cloud"][sites] > CEILING_COVER) & np.isnan(reports["ceiling"][sites])
    unlimited = values["ceiling"] > ELEMENTS["ceiling"].high - _NEARLY
    values["ceiling"][unmeasured & unlimited & (values["cloud"] > CEILING_COVER)] = np.nan


def _held(mesh: Mesh, density: Array, path: Array) -> tuple[Array, Mask]:
    """Stop the path at its last point among the stations, and mark the hours after that."""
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
            cause = f"{excerpt(name)} has no observation in the area by {analysis.time}"
            raise deck.error(cause + suggestion(name, analysis.stations), "SITES")
        chosen = np.array(list(dict.fromkeys(places)))
    if deck.site_area:
        south, north, west, east = deck.site_area
        y, x = analysis.mesh.degrees(analysis.place[:, chosen])
        chosen = chosen[(y >= south) & (y <= north) & ((x - west) % 360 <= east - west)]
        deck.require(chosen.size, "SITE_AREA", "to hold a station")
    return chosen
