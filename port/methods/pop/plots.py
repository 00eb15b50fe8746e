"""The reliability diagram, and maps of the stations."""

from collections.abc import Collection
from typing import TYPE_CHECKING, Any

import numpy as np

from port.errors import InputError, Notice, excerpt
from port.maps import draw_coasts, map_axes
from port.methods.pop.tables import hours_of
from port.plotting import panels
from port.progress import notify
from port.weather.tables.places import Places
from port.writing import PathLike

if TYPE_CHECKING:
    from port.methods.pop.results import PopForecast, PopVerification

_FEWEST_SHOWN = 10
_MOST_LABELLED = 40
_MAP_SIZE = (7.5, 5)
_LEAST_MARGIN = 1.5  # degrees, so that one station still has a map around it


def plot_reliability(verification: "PopVerification", path: PathLike) -> None:
    with panels(path, "Reliability of the probabilities", 1, 2, (4.4, 4)) as (diagram, use):
        draw_reliability(diagram, verification)
        draw_cases(use, verification)


def plot_probabilities(forecast: "PopForecast", path: PathLike) -> None:
    """The first step of the last cycle."""
    with panels(path, forecast_title(forecast, -1, 1), size=_MAP_SIZE) as (panel,):
        draw_probabilities(panel, forecast, -1, 1)


def plot_improvement(verification: "PopVerification", path: PathLike) -> None:
    with panels(path, "Skill at each station", size=_MAP_SIZE) as (panel,):
        draw_improvement(panel, verification)


def forecast_title(forecast: "PopForecast", cycle: int, step: int) -> str:
    hours = hours_of(step, forecast.equations.period)
    return f"Forecast for {hours} hours after {forecast.cycles[cycle].item():%Y-%m-%d %H} UTC"


def draw_reliability(panel: Any, verification: "PopVerification") -> None:
    panel.plot([0, 100], [0, 100], color="0.7", linewidth=1, label="perfect")
    for step, (forecast, frequency, cases) in enumerate(verification.reliability, 1):
        shown, label = cases >= _FEWEST_SHOWN, f"{hours_of(step, verification.period)} h"
        panel.plot(100 * forecast[shown], 100 * frequency[shown], ".-", label=label)
    panel.set(xlabel="Forecast [%]", ylabel="Observed frequency [%]", aspect="equal")
    panel.set_title(f"Classes with {_FEWEST_SHOWN} cases or more")
    panel.legend()


def draw_cases(panel: Any, verification: "PopVerification") -> None:
    for step, (_, _, cases) in enumerate(verification.reliability, 1):
        label = f"{hours_of(step, verification.period)} h"
        panel.plot(np.arange(5, 100, 10), cases, ".-", label=label)
    panel.set(xlabel="Forecast [%]", ylabel="Cases", ylim=(0, None))
    panel.set_title("How often each probability was forecast")
    panel.legend()


def draw_probabilities(panel: Any, forecast: "PopForecast", cycle: int, step: int) -> None:
    values = 100 * forecast.probabilities[cycle, step - 1]
    if np.isnan(values).all():
        cause = "for want of its fields or its season's equations"
        raise InputError(f"step {step} of this cycle has no forecast, {cause}; choose another")
    percent = dict(zip(forecast.stations, values.tolist(), strict=True))
    marks = zip(forecast.stations, forecast.reset[cycle], strict=True)
    reset = [station for station, mark in marks if mark and step == 1]
    label = "Probability of precipitation [%]"
    _draw_stations(panel, forecast.places, percent, label, reset, cmap="Blues", vmin=0, vmax=100)


def draw_improvement(panel: Any, verification: "PopVerification") -> None:
    percent = {name: 100 * score.improvement for name, score in verification.stations.items()}
    most = float(np.nanmax(np.abs([10, *percent.values()])))
    label = f"Improvement over climatology, first {verification.period} hours [%]"
    _draw_stations(panel, verification.places, percent, label, cmap="RdBu", vmin=-most, vmax=most)


def _draw_stations(
    panel: Any,
    places: Places,
    percent: dict[str, float],
    label: str,
    reset: Collection[str] = (),
    **scale: Any,
) -> None:
    shown = _on_map(places, percent)
    north, east = np.array([places[station] for station in shown]).T
    if np.ptp(east % 360) < np.ptp(east) - 1:  # the network spans the date line
        east = east % 360
    is_labelled = len(shown) <= _MOST_LABELLED
    size, values = 480 if is_labelled else 60, [percent[station] for station in shown]
    discs = panel.scatter(east, north, size, values, edgecolors="0.3", zorder=2, **scale)
    panel.figure.colorbar(discs, ax=panel, label=label, shrink=0.85)
    if (marked := np.isin(shown, list(reset))).any():
        ring = {"facecolors": "none", "edgecolors": "tab:orange", "linewidths": 2.5, "zorder": 2}
        note = "* Rain was observed in the first six hours: not a forecast"
        rings = panel.scatter(east[marked], north[marked], size, label=note, **ring)
        panel.legend(handles=[rings], loc="lower left", markerscale=0.5, frameon=True)
    if is_labelled:
        for station, x, y, value in zip(shown, east, north, values, strict=True):
            number = f"*{value:z.0f}" if station in reset else f"{value:z.0f}"
            ink = "white" if np.mean(discs.to_rgba(value)[:3]) < 0.55 else "black"
            panel.annotate(number, (x, y), ha="center", va="center", color=ink, fontsize=8)
            panel.annotate(
                station[:14], (x, y), (0, -21), textcoords="offset points", ha="center", fontsize=7
            )
    for margin in (-_LEAST_MARGIN, _LEAST_MARGIN):
        panel.update_datalim(np.column_stack([east, north]) + margin)
    panel.margins(0.1)
    map_axes(panel, float(north.mean()))
    draw_coasts(panel)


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
