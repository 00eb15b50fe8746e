"""A pond's temperature through time, and its exceedance curve."""

from pathlib import PurePath
from typing import Any, NamedTuple

import numpy as np

from port.core.arguments import one_of
from port.core.arrays import Array, Mask
from port.core.errors import InputError
from port.methods.water.forcing import in_one_year
from port.methods.water.statistics import PERCENTS
from port.output.files import PathLike
from port.output.plotting import blank_figure, drawing_on, panels

_MOST_DAYS_BY_HOUR = 120
_MOST_DAYS_EVENLY_TICKED = 60
_LABEL = {"textcoords": "offset points", "bbox": {"color": "white", "pad": 0.5}}
_LOADED, _NATURAL = "tab:red", "tab:blue"
_OTHERS = ("tab:brown", "tab:green", "tab:purple", "tab:olive", "tab:pink", "tab:cyan")


class Chart(NamedTuple):
    """What the plots show of one pond."""

    title: str
    site: str
    inlet: Array | None
    degrees: str
    times: Array
    typical: bool
    counted: Mask
    water: Array
    without_load: Array | None
    air: Array
    limit: float | None
    measured: tuple[Array, Array] | None
    """The times and the temperatures."""


def plot_water(chart: Chart, path: PathLike) -> None:
    """Write both panels to a file."""
    with blank_figure(path, chart.title, 10.5, 4) as figure:
        series, exceedance = figure.subplots(1, 2, width_ratios=[2, 1])
        _series(series, chart)
        _exceedance(exceedance, chart)


def plot_panel(chart: Chart, ax: Any, kind: str) -> Any:
    """Draw one panel, and return its axes."""
    draw = {"series": _series, "exceedance": _exceedance}
    kind = one_of("kind", kind, draw)
    with drawing_on(ax, (8, 4)) as panel:
        shared = panel.has_data()
        draw[kind](panel, chart)
        panel.set_title(
            "Surface temperature" if shared else chart.title, pad=24 if kind == "series" else None
        )
    return panel


def _curves(panel: Any, chart: Chart) -> list[tuple[Array, str, str]]:
    """List the values, label and colour of each curve.

    On axes that hold another pond already, both ponds' curves are named for their sites.
    """
    curves = [(chart.water, "water", _NATURAL)]
    if chart.without_load is not None:
        curves = [
            (chart.water, "with the load", _LOADED),
            (chart.without_load, "without", _NATURAL),
        ]
    earlier = [line for line in panel.lines if line.get_gid()]
    if not earlier:
        return curves
    for line in earlier:
        line.set_label(line.get_gid())
    sites = {line.get_gid().rpartition(": ")[0] for line in earlier}
    site = f"{chart.site} ({len(sites) + 1})" if chart.site in sites else chart.site
    return [
        (values, f"{site}: {label}", _OTHERS[n % len(_OTHERS)])
        for n, (values, label, _) in enumerate(curves, len(earlier))
    ]


def _full_name(chart: Chart, label: str) -> str:
    return label if ": " in label else f"{chart.site}: {label}"


def _series(panel: Any, chart: Chart) -> None:
    from matplotlib import dates

    times = in_one_year(chart.times) if chart.typical else chart.times
    by_day = len(times) > 24 * _MOST_DAYS_BY_HOUR
    steps = times.astype("datetime64[D]") if by_day else times
    axis = np.arange(steps[0], steps[-1] + np.timedelta64(1, "D" if by_day else "h"))
    place = (steps - steps[0]).astype(np.int64)[chart.counted]
    counts = np.bincount(place, minlength=len(axis))

    def draw(values: Array, **style: Any) -> None:
        sums = np.bincount(place, values[chart.counted], len(axis))
        panel.plot(axis, sums / np.where(counts, counts, np.nan), **style)

    shown = panel.get_xlim() if panel.has_data() else None
    draw(chart.air, color="0.8", linewidth=0.5, label=None if shown else "air", zorder=1)
    for values, label, colour in _curves(panel, chart):
        draw(values, color=colour, linewidth=0.9, label=label, gid=_full_name(chart, label))
    if chart.inlet is not None:
        draw(chart.inlet, color="tab:orange", linewidth=0.7, label="entering the pond")
    if chart.measured:
        panel.plot(*chart.measured, "k.", markersize=2, label="measured")
    if chart.limit is not None:
        panel.axhline(chart.limit, color="k", linestyle="--", linewidth=0.8, label="limit")
    if chart.typical:
        # Evenly spaced, since the default sets the 29th against the 1st.
        if len(times) < 24 * _MOST_DAYS_EVENLY_TICKED:
            panel.xaxis.set_major_locator(
                dates.AutoDateLocator(maxticks=8, interval_multiples=False)
            )
        panel.xaxis.set_major_formatter(dates.DateFormatter("%d %b"))
    else:
        panel.xaxis.set_major_formatter(dates.ConciseDateFormatter(panel.xaxis.get_major_locator()))
    what = "Daily mean" if by_day else "Hourly"
    panel.set(ylabel=f"{what} temperature [°{chart.degrees}]", xlim=axis[[0, -1]] + [0, 1])
    if shown:
        panel.set_xlim(min(shown[0], panel.get_xlim()[0]), max(shown[1], panel.get_xlim()[1]))
    panel.legend(loc="lower left", bbox_to_anchor=(0, 1), ncols=6, borderaxespad=0)


def _exceedance(panel: Any, chart: Chart) -> None:
    degrees = "°" + chart.degrees
    shares = np.geomspace(0.1, 70, 200)
    for values, label, colour in _curves(panel, chart):
        counted = values[chart.counted]
        panel.plot(
            shares,
            np.percentile(counted, 100 - shares),
            color=colour,
            label=label,
            gid=_full_name(chart, label),
        )
        for percent in PERCENTS:
            level = np.percentile(counted, 100 - percent)
            panel.plot(percent, level, "o", color=colour, markersize=4)
            panel.annotate(f"{level:.1f}", (percent, level), (5, 5), **_LABEL)
    if chart.limit is not None:
        panel.axhline(chart.limit, color="k", linestyle="--", linewidth=0.8, label="limit")
    panel.set(xscale="log", xlim=(0.1, 100), xlabel="Share of the hours that are warmer [%]")
    panel.set_xticks([0.1, *PERCENTS], ["0.1", *map(str, PERCENTS)])
    panel.set_ylabel(f"Water temperature [{degrees}]")
    panel.margins(y=0.08)
    if sum(bool(line.get_gid()) for line in panel.lines) > 1:
        panel.legend(loc="lower left")


def plot_ponds(rows: list[dict[str, Any]], path: PathLike) -> None:
    """Write the levels of many ponds to a file."""
    size = (7, min(1.8 + 0.3 * len(rows), 60))
    with panels(path, "Levels that the water exceeds", size=size) as (panel,):
        draw_ponds(panel, rows)


def draw_ponds(panel: Any, rows: list[dict[str, Any]]) -> None:
    """Draw the levels of each pond on a line of its own."""
    if not rows:
        raise InputError("no file gave a result, so there is nothing to plot")
    places = np.arange(len(rows))
    for percent in PERCENTS:
        levels = [row["exceedance"][percent] for row in rows]
        panel.plot(levels, places, "o", markersize=5, label=f"{percent}%")
    panel.set_yticks(places, [PurePath(row["file"]).name[:40] for row in rows])
    degrees = rows[0]["units"]["temperature"]
    panel.set(xlabel=f"Water temperature [°{degrees}]", ylim=(len(rows) - 0.5, -0.5))
    panel.grid(color="0.9")
    panel.legend(title="Share of hours", loc="upper left", bbox_to_anchor=(1, 1))
