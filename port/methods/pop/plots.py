"""The reliability diagram, and maps of the stations."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from port.core.arrays import Array, Mask
from port.core.errors import InputError
from port.core.notices import Notice, notify
from port.core.words import excerpt
from port.methods.pop.equations import hours_of
from port.output.files import PathLike
from port.output.maps import draw_coasts, map_axes, name_points
from port.output.plotting import blank_figure, panels
from port.weather.tables.places import Places

_FEWEST_SHOWN = 10
_MOST_LABELLED = 40
_DISC_RADIUS = 10  # points, of a disc that holds its number
_MAP_SIZE = (7.5, 5)
_STEPS_SIZE = (9.4, 9.6)
_POP_LABEL = "Probability of precipitation [%]"
_POP_SCALE: dict[str, Any] = {"cmap": "Blues", "vmin": 0, "vmax": 100}
_RESET_NOTE = "* Rain was observed in the first six hours: not a forecast"
_HELD_NOTE = "^ A predictor was held within the derivation's range"
_HELD_RING = {"facecolors": "none", "edgecolors": "tab:purple", "linewidths": 1.0}
_ABSENT: dict[str, Any] = {"facecolors": "0.75", "edgecolors": "0.3"}
_RESET_RING = {"facecolors": "none", "edgecolors": "tab:orange", "linewidths": 2.5}
_WET_RING = {"facecolors": "none", "edgecolors": "tab:green", "linewidths": 2.0}
_LEAST_MARGIN = 1.5  # degrees, so that one station still has a map around it


class Cycle(NamedTuple):
    """The forecasts from one cycle. An array is steps by stations, but `reset` is by station."""

    start: str
    period: int
    stations: list[str]
    places: Places
    percent: Array
    observed: Array
    reset: Mask
    hindsight: tuple[int, ...]
    held: Mask
    synthetic: bool = False


def plot_reliability(classes: Mapping[str, Array], path: PathLike, *, synthetic: bool) -> None:
    """Save the reliability diagram, beside the number of cases in each class."""
    with panels(path, "Reliability of the probabilities", 1, 2, (4.4, 4), synthetic=synthetic) as (
        diagram,
        use,
    ):
        draw_reliability(diagram, classes)
        draw_cases(use, classes)


def plot_probabilities(cycle: Cycle, path: PathLike) -> None:
    """Save maps of every step on one scale, like the report's Figures 12 and 13."""
    known = np.where(np.isfinite(cycle.percent).any(axis=0), 0, np.nan)
    shown = _on_map(cycle.places, dict(zip(cycle.stations, known, strict=True)))
    title = f"Precipitation after {cycle.start}"
    with blank_figure(path, title, *_STEPS_SIZE, synthetic=cycle.synthetic) as figure:
        *maps, key = figure.subplots(3, 2).flat
        rings: dict[str, Any] = {}
        drawn = []
        for step, panel in enumerate(maps, 1):
            discs, own = _draw_step(panel, cycle, step, shown)
            drawn.append(discs)
            rings |= {ring.get_label(): ring for ring in own}
            panel.set_title(f"{hours_of(step, cycle.period)} h{_caveat(cycle, step)}")
        key.set_axis_off()
        scale = key.inset_axes((0.05, 0.8, 0.9, 0.06))
        figure.colorbar(discs, cax=scale, orientation="horizontal", label=_POP_LABEL)
        if rings:
            key.legend(
                handles=list(rings.values()), loc="center", markerscale=0.6, labelspacing=1.2
            )
        _name_stations(drawn, shown)


def plot_improvement(
    percent: dict[str, float], places: Places, period: int, path: PathLike, *, synthetic: bool
) -> None:
    """Save the map of `draw_improvement`."""
    with panels(path, "Skill at each station", size=_MAP_SIZE, synthetic=synthetic) as (panel,):
        draw_improvement(panel, percent, places, period)


def _caveat(cycle: Cycle, step: int) -> str:
    if np.isnan(cycle.percent[step - 1]).all():
        return ": no forecast could be made"
    return ": not a forecast; its fields were not yet known" if step in cycle.hindsight else ""


def draw_reliability(panel: Any, classes: Mapping[str, Array]) -> None:
    """Draw the observed frequency against the forecast, from each step's label and classes."""
    panel.plot([0, 100], [0, 100], color="0.7", linewidth=1, label="perfect")
    for n, (label, (forecast, frequency, cases)) in enumerate(classes.items()):
        shown = cases >= _FEWEST_SHOWN
        if shown.any():
            panel.plot(100 * forecast[shown], 100 * frequency[shown], f"C{n}.-", label=label)
    panel.set(xlabel="Forecast [%]", ylabel="Observed frequency [%]", aspect="equal")
    panel.set_title(f"Classes with {_FEWEST_SHOWN} cases or more")
    panel.legend()


def draw_cases(panel: Any, classes: Mapping[str, Array]) -> None:
    """Draw how often each probability was forecast, from each step's label and classes."""
    for n, (label, (_, _, cases)) in enumerate(classes.items()):
        if cases.any():
            panel.plot(np.arange(5, 100, 10), cases, f"C{n}.-", label=label)
    panel.set(xlabel="Forecast [%]", ylabel="Cases", ylim=(0, None))
    panel.set_title("How often each probability was forecast")
    panel.legend(fontsize=7)


def draw_probabilities(panel: Any, cycle: Cycle, step: int) -> None:
    """Draw the map of one step."""
    values = cycle.percent[step - 1]
    if np.isnan(values).all():
        cause = "for want of its fields or its season's equations"
        raise InputError(
            f"step {step} of this cycle has no forecast, {cause}; choose another", argument="step"
        )
    shown = _on_map(cycle.places, dict(zip(cycle.stations, values.tolist(), strict=True)))
    discs, rings = _draw_step(panel, cycle, step, shown)
    panel.figure.colorbar(discs, ax=panel, label=_POP_LABEL, shrink=0.85)
    if rings:
        panel.legend(handles=rings, loc="lower left", markerscale=0.5, frameon=True)
    when = f"{hours_of(step, cycle.period)} hours after {cycle.start}"
    caveat = _caveat(cycle, step)
    panel.set_title(f"{when}{caveat}" if caveat else f"Forecast for {when}")
    _name_stations([discs], shown)


def _draw_step(panel: Any, cycle: Cycle, step: int, shown: list[str]) -> tuple[Any, list[Any]]:
    """Draw the discs, and ring those that are empty, reset, held or had precipitation."""
    columns = [cycle.stations.index(station) for station in shown]
    percent = cycle.percent[step - 1, columns]
    reset = cycle.reset[columns] & (step == 1)
    wet = (cycle.observed[step - 1, columns] == 1) & ~reset
    held = cycle.held[step - 1, columns] & ~reset
    marks = np.select([reset, held], ["*", "^"], "")
    discs = _draw_stations(panel, cycle.places, shown, percent, marks, **_POP_SCALE)
    points, size = discs.get_offsets().data, discs.get_sizes()
    rings = [
        panel.scatter(*points[marked].T, size, label=note, zorder=2, **ring)
        for marked, note, ring in (
            (np.isnan(percent), "No forecast could be made", _ABSENT),
            (reset, _RESET_NOTE, _RESET_RING),
            (wet, "Precipitation was observed in the period", _WET_RING),
            (held, _HELD_NOTE, _HELD_RING),
        )
        if marked.any()
    ]
    return discs, rings


def draw_improvement(panel: Any, percent: dict[str, float], places: Places, period: int) -> None:
    """Draw a map of each station's improvement over climatology [%] in the first period."""
    most = float(np.nanmax(np.abs([10, *percent.values()])))
    label = f"Improvement over climatology, first {period} hours [%]"
    shown = _on_map(places, percent)
    values, plain = np.array([percent[each] for each in shown]), np.full(len(shown), "")
    scale: dict[str, Any] = {"cmap": "RdBu", "vmin": -most, "vmax": most}
    discs = _draw_stations(panel, places, shown, values, plain, **scale)
    panel.figure.colorbar(discs, ax=panel, label=label, shrink=0.85)
    _name_stations([discs], shown)


def _name_stations(maps: list[Any], shown: list[str]) -> None:
    """Name the discs of each map, once all else is drawn and the room is known."""
    if len(shown) > _MOST_LABELLED:
        return
    maps[0].figure.canvas.figure.draw_without_rendering()
    for discs in maps:
        points = zip((name[:14] for name in shown), discs.get_offsets().data.tolist(), strict=True)
        name_points(discs.axes, list(points), _DISC_RADIUS)


def _draw_stations(
    panel: Any,
    places: Places,
    shown: list[str],
    values: Array,
    marks: Array,
    **scale: Any,
) -> Any:
    north, east = np.array([places[station] for station in shown]).T
    if np.ptp(east % 360) < np.ptp(east) - 1:  # the network spans the date line
        east = east % 360
    is_labelled = len(shown) <= _MOST_LABELLED
    size = (2 * _DISC_RADIUS) ** 2 if is_labelled else 60
    discs = panel.scatter(
        east, north, size, values, edgecolors="0.3", zorder=2, plotnonfinite=True, **scale
    )
    if is_labelled:
        for x, y, value, mark in zip(east, north, values, marks, strict=True):
            number = "-" if np.isnan(value) else f"{mark}{value:z.0f}"
            is_dark = np.isfinite(value) and np.mean(discs.to_rgba(value)[:3]) < 0.55
            ink = "white" if is_dark else "black"
            panel.annotate(number, (x, y), ha="center", va="center", color=ink, fontsize=7)
    for margin in (-_LEAST_MARGIN, _LEAST_MARGIN):
        panel.update_datalim(np.column_stack([east, north]) + margin)
    panel.margins(0.1)
    map_axes(panel, float(north.mean()))
    draw_coasts(panel)
    return discs


def _on_map(places: Places, percent: dict[str, float]) -> list[str]:
    if not places:
        raise InputError("a map needs the stations' latitudes and longitudes; give PLACES")
    shown = [station for station in percent if station in places and np.isfinite(percent[station])]
    if not shown:
        raise InputError("no station in PLACES has a value for this map")
    if absent := [station for station in percent if station not in shown]:
        message = (
            f"the map leaves out {len(absent):,} of the {len(percent):,} stations, for want of a "
            f"value or a row in PLACES: {excerpt(', '.join(absent), 70)}"
        )
        notify(Notice("stations-not-drawn", len(absent), message))
    return shown
