"""The distribution of E, its exceedance curve, and its mean by month and hour."""

import calendar
import textwrap
from collections.abc import Mapping
from pathlib import PurePath
from typing import Any, NamedTuple

import numpy as np

from port.core.arguments import HOURS, MONTHS, one_of
from port.core.arrays import Array
from port.core.errors import InputError
from port.core.period import Period
from port.core.times import hour_of, month_of
from port.core.words import counted
from port.methods.equilibrium.levels import CONFIDENCE
from port.methods.equilibrium.models import MODEL_NAMES
from port.output.files import PathLike
from port.output.plotting import drawing_on, panels

_TITLES = {
    "distribution": "Distribution",
    "exceedance": "Exceedance",
    "calendar": "Mean by month and hour",
}
_RAREST = 0.8  # [%]; the curve begins just before the rarest level


class Chart(NamedTuple):
    """What the plots show of one site."""

    place: str
    model: str
    window: Period
    degrees: str
    times: Array
    equilibrium: Array
    levels: Mapping[int, tuple[float, ...]]
    """Each level, and the two ends of its interval."""
    curves: Mapping[str, tuple[Array, Array]]
    """Each approximation's temperatures and cumulative probabilities."""


def plot_site(site: Chart, path: PathLike) -> None:
    """Write all three panels to a file."""
    with panels(path, _title(site), 1, len(_TITLES), (3.7, 3.5)) as axes:
        for panel, (kind, title) in zip(axes, _TITLES.items(), strict=True):
            _draw(panel, site, kind)
            panel.set_title(title)


def plot_panel(site: Chart, ax: Any, kind: str) -> Any:
    """Draw one panel, and return its axes."""
    kind = one_of("kind", kind, _TITLES)
    if site.curves and kind == "calendar":
        cause = "the calendar shows no approximations; choose another kind"
        raise InputError(cause, argument="kind")
    with drawing_on(ax) as panel:
        _draw(panel, site, kind)
        panel.set_title(_title(site))
    return panel


def _title(site: Chart) -> str:
    window = textwrap.shorten(str(site.window), 70, placeholder=" ...")
    return (
        f"Equilibrium temperature E: {site.place[:40]}, {counted(len(site.times), 'hour')}\n"
        f"Model of {MODEL_NAMES[site.model]}; {window}"
    )


def _draw(panel: Any, site: Chart, kind: str) -> None:
    draw = {"distribution": _distribution, "exceedance": _exceedance, "calendar": _month_by_hour}
    draw[kind](panel, site, f"°{site.degrees}")


def _distribution(panel: Any, site: Chart, degrees: str) -> None:
    """Hours beyond Tukey's fence are counted in a note, so that they do not squeeze the rest."""
    e = site.equilibrium
    lower, upper = np.percentile(e, [25, 75])
    beyond = e > upper + 1.5 * (upper - lower)
    counts, edges = np.histogram(e[~beyond], bins=min(40, 5 + len(e) // 15))
    panel.stairs(100 * counts / len(e) / np.diff(edges), edges, fill=True, color="0.75")
    for name, (temperatures, cumulative) in site.curves.items():
        below = 100 * np.interp(edges, temperatures, cumulative)
        panel.plot((edges[1:] + edges[:-1]) / 2, np.diff(below) / np.diff(edges), label=name)
    label = f"E [{degrees}]"
    if beyond.any():
        hours = counted(beyond.sum(), "higher hour")
        label += f"\nNot shown: {hours}, up to {e.max():.0f} {degrees}"
    panel.set(xlabel=label, ylabel=f"Hours [% per {degrees}]")
    if site.curves:
        panel.set_ylim(top=1.25 * panel.get_ylim()[1])
        panel.legend(loc="upper right")


def _exceedance(panel: Any, site: Chart, degrees: str) -> None:
    e = site.equilibrium
    shares = np.geomspace(_RAREST, 99.5, 400)
    panel.plot(shares, np.percentile(e, 100 - shares), "k", label="hourly values")
    for name, (temperatures, cumulative) in site.curves.items():
        above = 100 * (1 - cumulative)
        shown = (above >= shares[0]) & (above <= shares[-1])
        panel.plot(above[shown], temperatures[shown], linewidth=1, label=name)
    for percent, (level, low, high) in site.levels.items():
        panel.plot([percent, percent], [low, high], color="black", linewidth=1)
        panel.plot(percent, level, "ko", markersize=4)
    rarest, _, high = site.levels[min(site.levels)]
    if (top := np.fmax(rarest, high)) > (bottom := np.percentile(e, 0.5)):
        margin = 0.05 * (top - bottom)  # the few hours above the rarest level set no scale
        panel.set_ylim(bottom - margin, top + margin)
    # The values stand under the axis, where no curve can cross them.
    ticks = {p: f"{p}%\n{level:.1f}" for p, (level, _, _) in site.levels.items()}
    panel.set(xscale="log", xlim=(0.7, 110), ylabel=f"E [{degrees}], with {CONFIDENCE}% intervals")
    panel.set_xlabel(f"Share of the hours, and the value exceeded [{degrees}]")
    panel.set_xticks(list(ticks), list(ticks.values()))
    if site.curves:
        panel.legend(loc="lower left")


def _month_by_hour(panel: Any, site: Chart, degrees: str) -> None:
    month, hour = month_of(site.times), hour_of(site.times)
    months = [each for each in site.window.months or MONTHS if each in month]
    hours = [each for each in site.window.hours or HOURS if each in hour]
    cell = (month - 1) * 24 + hour
    counts = np.bincount(cell, minlength=12 * 24)
    sums = np.bincount(cell, site.equilibrium, minlength=12 * 24)
    means = (sums / np.where(counts, counts, np.nan)).reshape(12, 24)
    image = panel.imshow(means[np.array(months) - 1][:, hours], aspect="auto", cmap="inferno")
    panel.figure.colorbar(image, ax=panel, label=f"Mean E [{degrees}]")
    every = 3 if len(hours) > 12 else 1
    panel.set_xticks(range(0, len(hours), every), hours[::every])
    panel.set_yticks(range(len(months)), [calendar.month_abbr[each] for each in months])
    panel.set_xlabel("Hour of local standard time")


def plot_sites(rows: list[dict[str, Any]], path: PathLike) -> None:
    """Write the levels of many sites to a file."""
    size = (7, min(1.8 + 0.45 * len(rows), 60))
    with panels(path, "Equilibrium temperature E", size=size) as (panel,):
        draw_sites(panel, rows)


def draw_sites(panel: Any, rows: list[dict[str, Any]]) -> None:
    """Draw each level on a line of its own within its file's band, since the intervals overlap."""
    if not rows:
        raise InputError("no file gave a result, so there is nothing to plot")
    first, places = rows[0], np.arange(len(rows))
    offsets = np.linspace(-0.27, 0.27, len(first["exceedance"]))
    for percent, offset in zip(first["exceedance"], offsets, strict=True):
        levels = [row["exceedance"][percent] for row in rows]
        (dots,) = panel.plot(levels, places + offset, "o", markersize=4, label=f"{percent}%")
        lows, highs = np.transpose([row["interval"][percent] for row in rows])
        panel.hlines(places + offset, lows, highs, color=dots.get_color())
    for place in places[1:]:
        panel.axhline(place - 0.5, color="0.9", linewidth=0.8)
    panel.set_yticks(places, [PurePath(row["file"]).name[:40] for row in rows])
    window = textwrap.shorten(first["window"], 50, placeholder=" ...")
    panel.set(
        title=f"Model of {MODEL_NAMES[first['model']]}; {window}",
        xlabel=f"E [°{first['units']['temperature']}], with {CONFIDENCE}% intervals",
        ylim=(len(rows) - 0.5, -0.5),
    )
    panel.legend(title="Share of hours\nabove the value", loc="upper left", bbox_to_anchor=(1, 1))
