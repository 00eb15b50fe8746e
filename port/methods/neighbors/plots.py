"""Figures 3 and 8 of NWS WR-146 for the user's network, and its forecasts and their errors."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from port.core.arrays import Array, Mask
from port.core.columns import Columns
from port.core.words import counted
from port.methods.neighbors.equations import (
    CURVES,
    NeighborEquation,
    season_title,
)
from port.methods.neighbors.polynomials import fit_rows, pair_reductions
from port.methods.shared.scores import mean_of

_Series = Mapping[tuple[str, str], Array]
_NAMES_SHOWN = 4
_MOST_STATIONS_NAMED = 40
_MOST_BARS_LABELLED = 14
_COLOURS = {"max": "tab:red", "min": "tab:blue"}


def draw_scatter(panel: Any, equation: NeighborEquation, points: Array, unit: str) -> None:
    """Draw the days of one equation, and the polynomial through them."""
    x, y = points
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
        xlabel=f"{'Regression on ' * bool(equation.regressions)}{names} [°{unit}]",
        ylabel=f"Observed at {equation.station[:20]} [°{unit}]",
    )


def draw_sorted(panel: Any, equation: NeighborEquation, points: Array, unit: str) -> None:
    """Draw a predictand against its best predictor, both sorted, with a curve of each degree."""
    x, y = points
    along = np.linspace(x[0], x[-1], 100)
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


def draw_histogram(panel: Any, equations: Sequence[NeighborEquation], element: str) -> None:
    """Draw one element's reductions of variance, on a scale that suits both elements."""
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


def draw_forecast(
    panel: Any,
    station: str,
    days: Array,
    forecasts: _Series,
    observed: _Series,
    extrapolated: Mapping[tuple[str, str], Mask],
    unit: str,
) -> None:
    """Draw one station's forecasts and observations by day."""
    from matplotlib.dates import AutoDateLocator, ConciseDateFormatter

    for element, colour in _COLOURS.items():
        if (made := forecasts.get((station, element))) is None:
            continue
        style = {"color": colour, "linewidth": 1, "markersize": 3}
        panel.plot(days, made, ".-", label=f"Forecast {element}imum", **style)
        if np.isfinite(seen := observed[station, element]).any():
            panel.plot(days, seen, "x", label=f"Observed {element}imum", alpha=0.6, **style)
        if np.any(marked := extrapolated.get((station, element), False)):
            label = f"Extrapolated {element}imum"
            panel.plot(days[marked], made[marked], "^", color=colour, mec="black", label=label)
    margin = np.timedelta64(2, "D")  # so that a day or two still get ticks of whole days
    panel.set_xlim(days[0] - margin, days[-1] + margin)
    panel.xaxis.set_major_locator(locator := AutoDateLocator(minticks=3))
    panel.xaxis.set_major_formatter(ConciseDateFormatter(locator))
    panel.set(title=f"Daily extremes at {station}", ylabel=f"Temperature [°{unit}]")
    panel.legend(loc="upper center", bbox_to_anchor=(0.5, -0.12), ncols=2)


def draw_errors(panel: Any, scores: Columns, methods: Sequence[str], unit: str) -> None:
    """Draw bars of the mean RMS error: by station and element, or by element and method."""
    rows, column = scores.records(), f"rms_error_{unit.lower()}"
    by = "element" if methods else "station"
    groups = list(dict.fromkeys(row[by] for row in rows))
    if methods:
        bars = {m.replace("_", " ").capitalize(): (rows, f"{m}_{column}") for m in methods}
        colours, names = [f"C{n}" for n in range(len(bars))], [f"{e}imum" for e in groups]
    else:
        elements = list(dict.fromkeys(row["element"] for row in rows))
        bars = {
            f"{e.capitalize()}imum": ([row for row in rows if row["element"] == e], column)
            for e in elements
        }
        colours, names = [_COLOURS[e] for e in elements], [name[:12] for name in groups]
    width = 0.8 / len(bars)
    for n, (label, (own, name)) in enumerate(bars.items()):
        means = [mean_of([row[name] for row in own if row[by] == group]) for group in groups]
        places = np.arange(len(groups)) + (n + 0.5) * width - 0.4
        drawn = panel.bar(places, means, width, color=colours[n], label=label)
        if len(groups) * len(bars) <= _MOST_BARS_LABELLED:
            panel.bar_label(drawn, fmt="%.2f", fontsize=8)
    step = math.ceil(len(groups) / _MOST_STATIONS_NAMED)
    panel.set_xticks(range(0, len(groups), step), names[::step], rotation=90 * (len(groups) > 6))
    panel.set(title="Mean error of the equations", ylabel=f"RMS error [°{unit}]")
    panel.set_xlim(-0.7, len(groups) - 0.3)
    panel.margins(y=0.3)
    panel.legend(loc="upper center", ncols=3, fontsize=8)
