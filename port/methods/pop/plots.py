"""The reliability diagram, and maps of the stations."""

from typing import TYPE_CHECKING, Any

import numpy as np

from port.core.arrays import Array, Mask
from port.core.errors import InputError
from port.core.notices import Notice, notify
from port.core.words import excerpt
from port.methods.pop.tables import hours_of
from port.output.files import PathLike
from port.output.maps import draw_coasts, map_axes
from port.output.plotting import blank_figure, panels
from port.weather.tables.places import Places

if TYPE_CHECKING:
    from port.methods.pop.results import PopForecast, PopVerification

_FEWEST_SHOWN = 10
_MOST_LABELLED = 40
_MAP_SIZE = (7.5, 5)
_STEP_SIZE = (4.9, 4.0)
_POP_LABEL = "Probability of precipitation [%]"
_POP_SCALE: dict[str, Any] = {"cmap": "Blues", "vmin": 0, "vmax": 100}
_RESET_NOTE = "* Rain was observed in the first six hours: not a forecast"
_ABSENT: dict[str, Any] = {"facecolors": "0.75", "edgecolors": "0.3"}
_RESET_RING = {"facecolors": "none", "edgecolors": "tab:orange", "linewidths": 2.5}
_WET_RING = {"facecolors": "none", "edgecolors": "tab:green", "linewidths": 2.0}
_LEAST_MARGIN = 1.5  # degrees, so that one station still has a map around it


def plot_reliability(verification: "PopVerification", path: PathLike) -> None:
    with panels(path, "Reliability of the probabilities", 1, 2, (4.4, 4)) as (diagram, use):
        draw_reliability(diagram, verification)
        draw_cases(use, verification)


def plot_probabilities(forecast: "PopForecast", path: PathLike) -> None:
    """Every step of the last cycle on one scale, like the report's Figures 12 and 13."""
    percent = 100 * forecast.probabilities[-1]
    known = np.where(np.isfinite(percent).any(axis=0), 0, np.nan)
    shown = _on_map(forecast.places, dict(zip(forecast.stations, known, strict=True)))
    title = f"Precipitation after {forecast.cycles[-1].item():%Y-%m-%d %H} UTC"
    with blank_figure(path, title, 3 * _STEP_SIZE[0], 2 * _STEP_SIZE[1]) as figure:
        *maps, key = figure.subplots(2, 3).flat
        rings: dict[str, Any] = {}
        for step, panel in enumerate(maps, 1):
            discs, own = _draw_step(panel, forecast, -1, step, shown, named=step == 1)
            rings |= {ring.get_label(): ring for ring in own}
            panel.set_title(
                f"{hours_of(step, forecast.equations.period)} h{_caveat(forecast, -1, step)}"
            )
        key.set_axis_off()
        scale = key.inset_axes((0.05, 0.8, 0.9, 0.06))
        figure.colorbar(discs, cax=scale, orientation="horizontal", label=_POP_LABEL)
        if rings:
            key.legend(
                handles=list(rings.values()), loc="center", markerscale=0.6, labelspacing=1.2
            )


def plot_improvement(verification: "PopVerification", path: PathLike) -> None:
    with panels(path, "Skill at each station", size=_MAP_SIZE) as (panel,):
        draw_improvement(panel, verification)


def forecast_title(forecast: "PopForecast", cycle: int, step: int) -> str:
    hours = hours_of(step, forecast.equations.period)
    when = f"{hours} hours after {forecast.cycles[cycle].item():%Y-%m-%d %H} UTC"
    caveat = _caveat(forecast, cycle, step)
    return f"{when}{caveat}" if caveat else f"Forecast for {when}"


def _caveat(forecast: "PopForecast", cycle: int, step: int) -> str:
    if np.isnan(forecast.probabilities[cycle, step - 1]).all():
        return ": no forecast could be made"
    return ": not a forecast; its fields were not yet known" if step in forecast.hindsight else ""


def _step_label(verification: "PopVerification", step: int) -> str:
    mark = ", not a forecast" if step in verification.hindsight else ""
    return f"{hours_of(step, verification.period)} h{mark}"


def draw_reliability(panel: Any, verification: "PopVerification") -> None:
    panel.plot([0, 100], [0, 100], color="0.7", linewidth=1, label="perfect")
    for step, (forecast, frequency, cases) in enumerate(verification.reliability, 1):
        shown, label = cases >= _FEWEST_SHOWN, _step_label(verification, step)
        panel.plot(100 * forecast[shown], 100 * frequency[shown], ".-", label=label)
    panel.set(xlabel="Forecast [%]", ylabel="Observed frequency [%]", aspect="equal")
    panel.set_title(f"Classes with {_FEWEST_SHOWN} cases or more")
    panel.legend()


def draw_cases(panel: Any, verification: "PopVerification") -> None:
    for step, (_, _, cases) in enumerate(verification.reliability, 1):
        label = _step_label(verification, step)
        panel.plot(np.arange(5, 100, 10), cases, ".-", label=label)
    panel.set(xlabel="Forecast [%]", ylabel="Cases", ylim=(0, None))
    panel.set_title("How often each probability was forecast")
    panel.legend(fontsize=7)


def draw_probabilities(panel: Any, forecast: "PopForecast", cycle: int, step: int) -> None:
    values = 100 * forecast.probabilities[cycle, step - 1]
    if np.isnan(values).all():
        cause = "for want of its fields or its season's equations"
        raise InputError(f"step {step} of this cycle has no forecast, {cause}; choose another")
    shown = _on_map(forecast.places, dict(zip(forecast.stations, values.tolist(), strict=True)))
    discs, rings = _draw_step(panel, forecast, cycle, step, shown)
    panel.figure.colorbar(discs, ax=panel, label=_POP_LABEL, shrink=0.85)
    if rings:
        panel.legend(handles=rings, loc="lower left", markerscale=0.5, frameon=True)


def _draw_step(
    panel: Any,
    forecast: "PopForecast",
    cycle: int,
    step: int,
    shown: list[str],
    *,
    named: bool = True,
) -> tuple[Any, list[Any]]:
    """The discs, and the marks on those that have no value, were reset or had precipitation."""
    columns = [forecast.stations.index(station) for station in shown]
    percent = 100 * forecast.probabilities[cycle, step - 1, columns]
    reset = forecast.reset[cycle, columns] & (step == 1)
    wet = (forecast.observed[cycle, step - 1, columns] == 1) & ~reset
    discs = _draw_stations(panel, forecast.places, shown, percent, reset, named=named, **_POP_SCALE)
    points, size = discs.get_offsets().data, discs.get_sizes()
    rings = [
        panel.scatter(*points[marked].T, size, label=note, zorder=2, **ring)
        for marked, note, ring in (
            (np.isnan(percent), "No forecast could be made", _ABSENT),
            (reset, _RESET_NOTE, _RESET_RING),
            (wet, "Precipitation was observed in the period", _WET_RING),
        )
        if marked.any()
    ]
    return discs, rings


def draw_improvement(panel: Any, verification: "PopVerification") -> None:
    percent = {name: 100 * score.improvement for name, score in verification.stations.items()}
    most = float(np.nanmax(np.abs([10, *percent.values()])))
    label = f"Improvement over climatology, first {verification.period} hours [%]"
    shown = _on_map(verification.places, percent)
    values, plain = np.array([percent[each] for each in shown]), np.zeros(len(shown), dtype=bool)
    scale: dict[str, Any] = {"cmap": "RdBu", "vmin": -most, "vmax": most}
    discs = _draw_stations(panel, verification.places, shown, values, plain, **scale)
    panel.figure.colorbar(discs, ax=panel, label=label, shrink=0.85)


def _draw_stations(
    panel: Any,
    places: Places,
    shown: list[str],
    values: Array,
    starred: Mask,
    *,
    named: bool = True,
    **scale: Any,
) -> Any:
    north, east = np.array([places[station] for station in shown]).T
    if np.ptp(east % 360) < np.ptp(east) - 1:  # the network spans the date line
        east = east % 360
    is_labelled = len(shown) <= _MOST_LABELLED
    size = 400 if is_labelled else 60
    discs = panel.scatter(
        east, north, size, values, edgecolors="0.3", zorder=2, plotnonfinite=True, **scale
    )
    if is_labelled:
        for station, x, y, value, star in zip(shown, east, north, values, starred, strict=True):
            number = "-" if np.isnan(value) else f"{'*' if star else ''}{value:z.0f}"
            is_dark = np.isfinite(value) and np.mean(discs.to_rgba(value)[:3]) < 0.55
            ink = "white" if is_dark else "black"
            panel.annotate(number, (x, y), ha="center", va="center", color=ink, fontsize=7)
            if named:
                below = {"xytext": (0, -19), "textcoords": "offset points"}
                panel.annotate(station[:14], (x, y), ha="center", fontsize=7, **below)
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
