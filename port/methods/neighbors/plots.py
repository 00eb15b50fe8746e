"""Figures 3 and 8 of NWS WR-146 for the user's network, and its forecasts and their errors."""

import math
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import numpy as np

from port.core.errors import InputError
from port.core.words import counted, excerpt, suggestion
from port.methods.neighbors.equations import CURVES, season_title
from port.methods.neighbors.polynomials import fit_rows, pair_reductions
from port.output.files import PathLike
from port.output.plotting import panels
from port.weather.tables.spellings import StationIndex

if TYPE_CHECKING:
    from port.methods.neighbors.apply import NeighborForecast, NeighborVerification
    from port.methods.neighbors.derive import NeighborDerivation

_NAMES_SHOWN = 4
_MOST_STATIONS_NAMED = 40
_COLOURS = {"max": "tab:red", "min": "tab:blue"}


def predictand(stations: list[str], name: object) -> str:
    """The one of `stations` that `name` means, or the first for None."""
    if name is None:
        return stations[0]
    if (station := StationIndex(stations).match(str(name))) is None:
        hint = suggestion(str(name), stations) or f"; there are {excerpt(', '.join(stations), 80)}"
        raise InputError(f"the station {excerpt(str(name))} is not a predictand{hint}")
    return station


def draw_scatter(panel: Any, derivation: "NeighborDerivation", number: int) -> None:
    """The days of one equation, and the polynomial through them."""
    equation, (x, y) = derivation.equations.equations[number], derivation.points[number]
    unit = derivation.equations.unit
    along = np.linspace(equation.lowest, equation.highest, 100)
    alpha = min(0.6, 12 / len(x) ** 0.5)
    panel.plot(x, y, ".", color=_COLOURS[equation.element], markersize=4, alpha=alpha)
    panel.plot(along, equation.at(along), color="black")
    names = ", ".join(name[:9] for name in equation.predictors[:_NAMES_SHOWN])
    if more := equation.predictors[_NAMES_SHOWN:]:
        names += f" and {len(more)} more"
    panel.set(
        title=(
            f"{equation.element.capitalize()}imum, {season_title(equation.season)}: "
            f"{equation.reduction_of_variance:.1%} explained"
        ),
        xlabel=f"{names} [°{unit}]",
        ylabel=f"Observed at {equation.station[:20]} [°{unit}]",
    )


def draw_sorted(panel: Any, derivation: "NeighborDerivation", number: int) -> None:
    """A predictand against its best single predictor, both sorted, with a curve of each degree."""
    equation, (x, y) = derivation.equations.equations[number], derivation.sorted_points[number]
    unit, along = derivation.equations.unit, np.linspace(x[0], x[-1], 100)
    panel.plot(x, y, ".", color="0.6", markersize=5)
    for degree, name in CURVES.items():
        fit = fit_rows(x[None], y[None], degree)
        curve = np.polyval(fit.coefficients[0, ::-1], (along - fit.centre) / fit.spread)
        label = f"{name} {pair_reductions(x[None], y[None], degree).item():.1%}"
        panel.plot(along, curve, label=label, linewidth=2 if degree == equation.degree else 0.8)
    panel.set(
        title=f"{equation.element.capitalize()}imum, {season_title(equation.season)}",
        xlabel=f"{equation.predictors[0][:20]}, sorted [°{unit}]",
        ylabel=f"{equation.station[:20]}, sorted [°{unit}]",
    )
    panel.legend(fontsize=7, loc="upper left")


def draw_histogram(panel: Any, derivation: "NeighborDerivation", element: str) -> None:
    equations = derivation.equations.equations
    both = np.array([100 * equation.reduction_of_variance for equation in equations])
    percent = both[[equation.element == element for equation in equations]]
    width = next((width for width in (1, 2) if np.ptp(both) <= 30 * width), 5)
    lowest = width * (math.floor(both.min() / width) - 1)
    highest = min(width * (math.floor(both.max() / width) + 2), 100)
    bins = range(lowest, highest + 1, width)
    panel.hist(percent, bins=bins, color=_COLOURS[element], edgecolor="white")
    panel.set(
        title=(
            f"{element.capitalize()}imum: {counted(len(percent), 'equation')}, "
            f"with a mean of {percent.mean():.1f}%"
        ),
        xlabel="Reduction of variance [%]",
        ylabel="Equations",
    )
    for axis in (panel.xaxis, panel.yaxis):
        axis.get_major_locator().set_params(integer=True)


def draw_forecast(panel: Any, forecast: "NeighborForecast", station: str) -> None:
    from matplotlib.dates import AutoDateLocator, ConciseDateFormatter

    days = forecast.days
    for element, colour in _COLOURS.items():
        if (made := forecast.forecasts.get((station, element))) is None:
            continue
        style = {"color": colour, "linewidth": 1, "markersize": 3}
        panel.plot(days, made, ".-", label=f"Forecast {element}imum", **style)
        if np.isfinite(seen := forecast.observed[station, element]).any():
            panel.plot(days, seen, "x", label=f"Observed {element}imum", alpha=0.6, **style)
    margin = np.timedelta64(2, "D")  # so that a day or two still get ticks of whole days
    panel.set_xlim(days[0] - margin, days[-1] + margin)
    panel.xaxis.set_major_locator(locator := AutoDateLocator(minticks=3))
    panel.xaxis.set_major_formatter(ConciseDateFormatter(locator))
    panel.set(
        title=f"Daily extremes at {station}", ylabel=f"Temperature [°{forecast.equations.unit}]"
    )
    panel.legend(loc="upper center", bbox_to_anchor=(0.5, -0.12), ncols=2)


def draw_errors(panel: Any, verification: "NeighborVerification") -> None:
    """A point for each equation, above its station."""
    stations = list(dict.fromkeys(score.station for score in verification.scores))
    for (element, colour), shift in zip(_COLOURS.items(), (-0.1, 0.1), strict=True):
        if own := [score for score in verification.scores if score.element == element]:
            x = [stations.index(score.station) + shift for score in own]
            y = [score.errors.root_mean_square for score in own]
            panel.plot(x, y, "o", color=colour, alpha=0.7, label=f"{element.capitalize()}imum")
    step = math.ceil(len(stations) / _MOST_STATIONS_NAMED)
    names = [station[:12] for station in stations[::step]]
    panel.set_xticks(range(0, len(stations), step), names, rotation=90 if len(names) > 6 else 0)
    largest = max(score.errors.root_mean_square for score in verification.scores)
    panel.set(
        title="The error of each equation",
        xlabel="Predictand",
        ylabel=f"RMS error [°{verification.unit}]",
        xlim=(-0.5, len(stations) - 0.5),
        ylim=(0, 1.15 * largest or 1),
    )
    panel.legend()


def plot_scatter(derivation: "NeighborDerivation", station: str, path: PathLike) -> None:
    title = f"{station} against the weighted mean of its predictors"
    _plot_equations(derivation, station, path, title, draw_scatter)


def plot_sorted(derivation: "NeighborDerivation", station: str, path: PathLike) -> None:
    title = f"{station} against its best predictor, both sorted"
    _plot_equations(derivation, station, path, title, draw_sorted)


def _plot_equations(
    derivation: "NeighborDerivation",
    station: str,
    path: PathLike,
    title: str,
    draw: Callable[[Any, "NeighborDerivation", int], None],
) -> None:
    """A panel for each of the station's equations."""
    equations = derivation.equations.equations
    own = [number for number, each in enumerate(equations) if each.station == station]
    own.sort(key=lambda number: equations[number].element)
    columns = 3 if len(own) == 6 else min(len(own), 4)
    with panels(path, title, math.ceil(len(own) / columns), columns, (3.6, 3.1)) as axes:
        for panel, number in zip(axes, own, strict=False):
            draw(panel, derivation, number)


def plot_histogram(derivation: "NeighborDerivation", path: PathLike) -> None:
    elements = list(dict.fromkeys(each.element for each in derivation.equations.equations))
    with panels(path, "Reduction of variance by the equations", 1, len(elements)) as axes:
        for panel, element in zip(axes, elements, strict=True):
            draw_histogram(panel, derivation, element)


def plot_forecast(forecast: "NeighborForecast", station: str, path: PathLike) -> None:
    with panels(path, "Forecasts from neighbouring stations", size=(8, 4)) as (panel,):
        draw_forecast(panel, forecast, station)


def plot_errors(verification: "NeighborVerification", path: PathLike) -> None:
    with panels(path, "Forecasts from neighbouring stations", size=(6.4, 4)) as (panel,):
        draw_errors(panel, verification)
