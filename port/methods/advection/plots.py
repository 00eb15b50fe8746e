"""A map of an analysis with trajectories, and skill curves like Figures 3 to 10."""

import math
from typing import TYPE_CHECKING, Any

import numpy as np

from port.core.arrays import Mask
from port.core.errors import InputError
from port.core.words import counted
from port.methods.advection.deck import TECHNIQUE_TITLES
from port.methods.advection.elements import DAILY_PERSISTENCE, ELEMENTS, TITLES
from port.methods.advection.guidance import GUIDANCE
from port.methods.advection.tables import taken_out
from port.output.files import PathLike
from port.output.maps import draw_coasts, map_axes
from port.output.plotting import panels
from port.weather.tables.places import KILOMETRES_A_DEGREE

if TYPE_CHECKING:
    from port.methods.advection.analysis import Analysis
    from port.methods.advection.forecast import Nowcast
    from port.methods.advection.verify import NowcastVerification

MAP_SIZE = (9, 5.8)
_MOST_TRAJECTORIES = 60
_MOST_NAMES = 30
_SHADED_REACH = 150.0  # from a station [km]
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


def draw_map(panel: Any, analysis: "Analysis", name: str, made: "Nowcast | None" = None) -> None:
    mesh = analysis.mesh
    _draw_field(panel, analysis, name)
    north, east = mesh.degrees(analysis.place)
    panel.plot(east, north, ".", color="0.3", markersize=2, label=counted(len(east), "station"))
    if made:
        _draw_trajectories(panel, made)
    time = str(analysis.time).replace("T", " ")
    panel.set_title(f"{ELEMENTS[name].plain_title} at {time} UTC{taken_out(analysis, name)}")
    map_axes(panel, float(mesh.latitudes.mean()))
    panel.set_adjustable("box")
    draw_coasts(panel)
    panel.legend(loc="upper center", bbox_to_anchor=(0.5, -0.11), ncols=2)


def _draw_field(panel: Any, analysis: "Analysis", name: str) -> None:
    mesh, element, field = analysis.mesh, ELEMENTS[name], analysis.fields[name]
    if np.isnan(field).all():
        raise InputError(f"the reports have no {name} to draw; choose another element")
    colours = _COLOURS.get(name, "RdYlBu_r")
    # Between stations an analysis can overshoot what is possible, such as a cover of 1.
    field = field.clip(element.low, element.high)
    field = np.ma.masked_where(~_informed(analysis, name), field)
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


def _informed(analysis: "Analysis", name: str) -> Mask:
    """The grid points that an image covers, or that are near a station with this element."""
    mesh = analysis.mesh
    near = analysis.imaged.get(name, np.zeros((mesh.rows, mesh.columns), dtype=bool)).copy()
    reporting = analysis.place[:, np.isfinite(analysis.prepared[name])]
    for north, east in mesh.degrees(reporting).T:
        across = (mesh.longitudes - east) * math.cos(math.radians(north))
        degrees = np.hypot(mesh.latitudes[:, None] - north, across)
        near |= degrees * KILOMETRES_A_DEGREE <= _SHADED_REACH
    return near


def _draw_trajectories(panel: Any, made: "Nowcast") -> None:
    north, east = made.trajectory
    sites = range(len(made.sites))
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
        for site, x, y in zip(made.sites, east[0], north[0], strict=True):
            panel.annotate(site[:12], (x, y), (4, 3), textcoords="offset points", fontsize=8)


def draw_skill(panel: Any, verification: "NowcastVerification", group: str) -> None:
    panel.axhline(0, color="0.7", linewidth=1)
    for technique, scores in verification.scores.items():
        if technique == DAILY_PERSISTENCE and group != "temperature":
            continue  # it is plain persistence
        skills = {hour: score.skill for hour, score in scores[group].items() if score.cases}
        if skills:
            label = _LABELS.get(technique, technique)
            panel.plot(list(skills), list(skills.values()), label=label, **_STYLES[technique])
    if limit := verification.maximum_skill["advection"].get(group):
        panel.plot(list(limit), list(limit.values()), ":", color="0.4", label="analysis limit")
    panel.set(
        title=TITLES[group],
        xlabel="Hours ahead",
        ylabel="Skill over persistence",
        ylim=(-0.6, 1.02),
        xticks=range(0, 16, 3),
    )


def plot_map(
    analysis: "Analysis", name: str, path: PathLike, made: "Nowcast | None" = None
) -> None:
    title = "The field that the forecast carries along" if made else "The surface analysis"
    with panels(path, title, size=MAP_SIZE) as (panel,):
        draw_map(panel, analysis, name, made)


def plot_skill(verification: "NowcastVerification", path: PathLike) -> None:
    groups = verification.elements
    columns = min(len(groups), 4)
    rows = math.ceil(len(groups) / columns)
    title = "Skill of the nowcasts: 1 is perfect, and 0 is no better than persistence"
    with panels(path, title, rows, columns, (max(3.4, 6.4 / columns), 2.9)) as axes:
        for panel, group in zip(axes, groups, strict=False):
            draw_skill(panel, verification, group)
        lines = {line.get_label(): line for panel in axes for line in panel.lines}
        named = [line for label, line in lines.items() if not label.startswith("_")]
        across = max(3, 2 * columns - 2)
        axes[0].figure.legend(handles=named, loc="outside lower center", ncols=across)
