"""A map of an analysis with trajectories, and skill curves like Figures 3 to 10."""

import math
from typing import Any

import numpy as np

from port.core.arrays import Array, Mask
from port.core.errors import InputError
from port.core.words import counted
from port.methods.advection.barnes import Mesh
from port.methods.advection.deck import TECHNIQUE_TITLES
from port.methods.advection.elements import DAILY_PERSISTENCE, ELEMENTS, TITLES
from port.methods.advection.guidance import GUIDANCE
from port.methods.advection.scoring import Scores
from port.output.maps import draw_coasts, map_axes

MAP_SIZE = (9, 5.8)
_MAP_LEGEND = {"loc": "upper center", "bbox_to_anchor": (0.5, -0.11), "ncols": 2}
_MOST_TRAJECTORIES = 60
_MOST_NAMES = 30
_STYLES: dict[str, dict[str, Any]] = {
    # At most hours the combination lies under one of its two parts.
    "best": {"color": "0.75", "linewidth": 5, "marker": "o"},
    "advection": {"color": "tab:blue", "marker": "."},
    "change": {"color": "tab:orange", "marker": "."},
    "blend": {"color": "tab:red", "marker": "."},
    DAILY_PERSISTENCE: {"color": "black", "linestyle": "--", "linewidth": 1},
    GUIDANCE: {"color": "tab:green", "marker": "."},
}
_LABELS = TECHNIQUE_TITLES | {DAILY_PERSISTENCE: "persistence with the daily cycle"}
# The worse the weather, the darker.
_COLOURS = {"cloud": "YlGnBu", "rain": "YlGnBu", "ceiling": "YlGnBu_r", "visibility": "YlGnBu_r"}


def draw_stations(panel: Any, mesh: Mesh, place: Array) -> None:
    """Draw a dot for each station."""
    north, east = mesh.degrees(place)
    panel.plot(east, north, ".", color="0.3", markersize=2, label=counted(len(east), "station"))


def finish_map(panel: Any, mesh: Mesh, title: str) -> None:
    """Give a map its title, axes, coasts and legend."""
    panel.set_title(title)
    map_axes(panel, float(mesh.latitudes.mean()))
    panel.set_adjustable("box")
    draw_coasts(panel)
    panel.legend(**_MAP_LEGEND)


def draw_field(panel: Any, mesh: Mesh, field: Array, name: str, shaded: Mask) -> None:
    """Shade one element's analysis at the `shaded` grid points, and add its colour bar."""
    element = ELEMENTS[name]
    if np.isnan(field).all():
        raise InputError(f"the observations have no {name} to draw; choose another field")
    colours = _COLOURS.get(name, "RdYlBu_r")
    # Between stations an analysis can overshoot what is possible, such as a cover of 1.
    field = field.clip(element.low, element.high)
    field = np.ma.masked_where(~shaded, field)
    shading = panel.contourf(mesh.longitudes, mesh.latitudes, field, 14, cmap=colours, alpha=0.8)
    unit = "fraction" if element.unit == "1" else element.unit.replace("deg", "°")
    if name == "rain":
        unit += "; 0.1 stands for none"
    bar = panel.figure.colorbar(
        shading, cax=panel.inset_axes((1.02, 0, 0.025, 1)), label=f"{element.plain_title} [{unit}]"
    )
    if element.logarithmic:
        ticks = bar.get_ticks()
        bar.set_ticks(ticks, labels=[f"{float(f'{value:.2g}'):g}" for value in np.exp(ticks)])


def draw_trajectories(panel: Any, names: list[str], trajectory: Array) -> None:
    """Add the sites and their upstream paths to a finished map."""
    north, east = trajectory
    sites = range(len(names))
    drawn = sites[:: math.ceil(len(sites) / _MOST_TRAJECTORIES)]
    size = 4 if len(drawn) == len(sites) else 1.5
    panel.plot(east[0], north[0], "ko", markersize=size, label=counted(len(sites), "forecast site"))
    paths = panel.plot(
        east[:, drawn], north[:, drawn], "k.-", linewidth=0.6, markersize=3, markevery=3
    )
    label = "Upstream path of the temperature, with a dot every 3 hours"
    if len(drawn) < len(sites):
        label += f",\nfor {len(drawn)} of the sites; SITES or SITE_AREA chooses them"
    paths[0].set_label(label)
    if len(sites) <= _MOST_NAMES:
        for site, x, y in zip(names, east[0], north[0], strict=True):
            panel.annotate(site[:12], (x, y), (4, 3), textcoords="offset points", fontsize=8)
    panel.legend(**_MAP_LEGEND)


def draw_skill(
    panel: Any, by_technique: dict[str, Scores], limits: dict[str, dict[int, float]], group: str
) -> None:
    """Draw each technique's skill for one element, and the limit that the analysis sets."""
    panel.axhline(0, color="0.7", linewidth=1)
    for technique, scores in by_technique.items():
        if technique == DAILY_PERSISTENCE and group != "temperature":
            continue  # it is plain persistence
        skills = {hour: score.skill for hour, score in scores[group].items() if score.cases}
        if skills:
            label = _LABELS.get(technique, technique)
            panel.plot(list(skills), list(skills.values()), label=label, **_STYLES[technique])
    if limit := limits.get(group):
        panel.plot(list(limit), list(limit.values()), ":", color="0.4", label="analysis limit")
    panel.set(
        title=TITLES[group],
        xlabel="Hours ahead",
        ylabel="Skill over persistence",
        ylim=(-0.6, 1.02),
        xticks=range(0, 16, 3),
    )
