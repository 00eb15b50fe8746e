"""A pond's temperature through time, and its exceedance curve."""

from pathlib import PurePath
from typing import Any

import numpy as np

from port.core.arguments import one_of
from port.core.arrays import Array
from port.methods.water.forcing import in_one_year
from port.methods.water.result import UNITS, WaterTemperature
from port.methods.water.statistics import PERCENTS
from port.output.files import PathLike
from port.output.plotting import blank_figure, drawing_on, panels

_MOST_DAYS_BY_HOUR = 120
_LABEL = {"textcoords": "offset points", "bbox": {"color": "white", "pad": 0.5}}
_LOADED, _NATURAL = "tab:red", "tab:blue"


def plot_water(result: WaterTemperature, path: PathLike) -> None:
    with blank_figure(path, _title(result), 12, 4.2) as figure:
        series, exceedance = figure.subplots(1, 2, width_ratios=[2, 1])
        _series(series, result)
        _exceedance(exceedance, result)


def plot_panel(result: WaterTemperature, ax: Any, kind: str) -> Any:
    draw = {"series": _series, "exceedance": _exceedance}
    kind = one_of("kind", kind, draw)
    with drawing_on(ax, (8, 4)) as panel:
        draw[kind](panel, result)
        panel.set_title(_title(result), pad=24 if kind == "series" else None)
    return panel


def _title(result: WaterTemperature) -> str:
    load = f", with a load of {result.load:,.0f} W/m²" if result.load else ""
    fitted = "a fitted" if result.score and result.score.fitted else "a"
    name = PurePath(result.weather.name).name[:40]
    return f"Water temperature at {fitted} depth of {result.pond.depth:.3g} m{load}: {name}"


def _curves(result: WaterTemperature) -> list[tuple[Array, str, str]]:
    if result.without_load is None:
        return [(result.water, "water", _NATURAL)]
    return [(result.water, "with the load", _LOADED), (result.without_load, "without", _NATURAL)]


def _series(panel: Any, result: WaterTemperature) -> None:
    from matplotlib import dates

    times = in_one_year(result.times) if result.weather.typical else result.times
    by_day = len(times) > 24 * _MOST_DAYS_BY_HOUR
    steps = times.astype("datetime64[D]") if by_day else times
    axis = np.arange(steps[0], steps[-1] + np.timedelta64(1, "D" if by_day else "h"))
    place = (steps - steps[0]).astype(np.int64)[result.counted]
    counts = np.bincount(place, minlength=len(axis))

    def draw(values: Array, **style: Any) -> None:
        sums = np.bincount(place, values[result.counted], len(axis))
        panel.plot(axis, sums / np.where(counts, counts, np.nan), **style)

    draw(result.air, color="0.8", linewidth=0.5, label="air")
    for values, label, colour in _curves(result):
        draw(values, color=colour, linewidth=0.9, label=label)
    if result.score:
        panel.plot(result.score.times, result.score.observed, "k.", markersize=2, label="measured")
    if result.limit is not None:
        panel.axhline(result.limit, color="k", linestyle="--", linewidth=0.8, label="limit")
    if result.weather.typical:
        panel.xaxis.set_major_formatter(dates.DateFormatter("%d %b"))
    else:
        panel.xaxis.set_major_formatter(dates.ConciseDateFormatter(panel.xaxis.get_major_locator()))
    what = "Daily mean" if by_day else "Hourly"
    panel.set(
        ylabel=f"{what} temperature [°{UNITS[result.units].degrees}]", xlim=axis[[0, -1]] + [0, 1]
    )
    panel.legend(loc="lower left", bbox_to_anchor=(0, 1), ncols=5, borderaxespad=0)


def _exceedance(panel: Any, result: WaterTemperature) -> None:
    degrees = "°" + UNITS[result.units].degrees
    shares = np.geomspace(0.1, 70, 200)
    for values, label, colour in _curves(result):
        counted = values[result.counted]
        panel.plot(shares, np.percentile(counted, 100 - shares), color=colour, label=label)
        for percent in PERCENTS:
            level = np.percentile(counted, 100 - percent)
            panel.plot(percent, level, "o", color=colour, markersize=4)
            panel.annotate(f"{level:.1f}", (percent, level), (5, 5), **_LABEL)
    if result.limit is not None:
        panel.axhline(result.limit, color="k", linestyle="--", linewidth=0.8, label="limit")
    panel.set(xscale="log", xlim=(0.1, 100), xlabel="Share of the hours that are warmer [%]")
    panel.set_xticks([0.1, *PERCENTS], ["0.1", *map(str, PERCENTS)])
    panel.set_ylabel(f"Water temperature [{degrees}]")
    panel.margins(y=0.08)
    if result.load:
        panel.legend(loc="lower left")


def plot_ponds(rows: list[dict[str, Any]], path: PathLike) -> None:
    size = (7, min(1.8 + 0.3 * len(rows), 60))
    with panels(path, "Levels that the water exceeds", size=size) as (panel,):
        places = np.arange(len(rows))
        for percent in PERCENTS:
            levels = [row["exceedance"][percent] for row in rows]
            panel.plot(levels, places, "o", markersize=5, label=f"{percent}%")
        panel.set_yticks(places, [PurePath(row["file"]).name[:40] for row in rows])
        degrees = rows[0]["units"]["temperature"]
        panel.set(xlabel=f"Water temperature [°{degrees}]", ylim=(len(rows) - 0.5, -0.5))
        panel.grid(color="0.9")
        panel.legend(title="Share of hours", loc="upper left", bbox_to_anchor=(1, 1))
