"""The distribution of E, its exceedance curve, and its mean by month and hour."""

import calendar
from pathlib import PurePath
from typing import Any

import numpy as np

from port.methods.equilibrium.approximations import Distribution
from port.methods.equilibrium.site import SiteEquilibrium
from port.methods.equilibrium.summary import Units
from port.plotting import panels
from port.weather.times import hour_of, month_of
from port.writing import PathLike


def plot_site(
    site: SiteEquilibrium, units: Units, approximations: dict[str, Distribution], path: PathLike
) -> None:
    degrees = units.temperature
    e, label = degrees.of(site.balance.equilibrium), f"E [°{degrees.label}]"
    title = f"Equilibrium temperature: {PurePath(site.weather.name).name}, {len(e):,} hours"
    with panels(path, title, 1, 3) as (spread, curve, calendar_panel):
        _, edges, _ = spread.hist(e, bins=min(40, 5 + len(e) // 15), density=True, color="0.75")
        spread.set(
            title="Distribution", xlabel=label, ylabel=f"Share of hours per °{degrees.label}"
        )
        curve.plot(
            100 * (1 - (np.arange(len(e)) + 0.5) / len(e)), np.sort(e), "k", label="hourly values"
        )
        for name, each in approximations.items():
            along = degrees.of(each.temperatures)
            below = np.interp(edges, along, each.cumulative)
            spread.plot((edges[1:] + edges[:-1]) / 2, np.diff(below) / np.diff(edges))
            shown = (each.cumulative > 0.001) & (each.cumulative < 0.999)
            curve.plot(100 * (1 - each.cumulative[shown]), along[shown], linewidth=1, label=name)
        for percent, level in site.exceedance.items():
            low, value, high = degrees.of([level.low, level.value, level.high])
            curve.plot([percent, percent], [low, high], color="black", linewidth=1)
            curve.plot(percent, value, "ko", markersize=4)
            curve.annotate(f"{value:.1f}", (percent, value), (5, 5), textcoords="offset points")
        curve.set(
            title="Exceedance", xlabel="Hours in which E is higher [%]", ylabel=label, xscale="log"
        )
        curve.set_xticks([0.1, 1, 5, 10, 50, 100], ["0.1", "1", "5", "10", "50", "100"])
        curve.set_xlim(max(0.1, min(0.7, 40 / len(e))), 110)
        if approximations:
            curve.legend(loc="lower left")
        _month_by_hour(calendar_panel, site, e, label)


def _month_by_hour(panel: Any, site: SiteEquilibrium, e: Any, label: str) -> None:
    cell = (month_of(site.times) - 1) * 24 + hour_of(site.times)
    counts = np.bincount(cell, minlength=12 * 24)
    means = np.bincount(cell, e, minlength=12 * 24) / np.where(counts, counts, np.nan)
    image = panel.imshow(
        means.reshape(12, 24), aspect="auto", extent=(0, 24, 12.5, 0.5), cmap="inferno"
    )
    panel.figure.colorbar(image, ax=panel, label=label)
    panel.set(title="Mean by month and hour", xlabel="Local standard time", xticks=range(0, 25, 6))
    panel.set_yticks(range(1, 13), calendar.month_abbr[1:])


def plot_sites(rows: list[dict[str, Any]], path: PathLike) -> None:
    """Each file's levels, with the interval of the 5% one."""
    with panels(path, "Levels that E exceeds", size=(7, min(1.5 + 0.25 * len(rows), 60))) as (
        panel,
    ):
        places = np.arange(len(rows))
        panel.hlines(places, *np.transpose([row["interval"]["5"] for row in rows]), color="0.6")
        for percent in rows[0]["exceedance"]:
            panel.plot(
                [row["exceedance"][percent] for row in rows], places, "o", label=f"{percent}%"
            )
        panel.set_yticks(places, [PurePath(row["file"]).name[:40] for row in rows])
        panel.set(xlabel=f"E [°{rows[0]['units']['temperature']}]", ylim=(len(rows) - 0.5, -0.5))
        panel.legend(title="of the hours", loc="upper left", bbox_to_anchor=(1, 1))
