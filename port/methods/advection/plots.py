"""A map of an analysis with trajectories, and skill curves like Figures 3 to 10."""

import numpy as np

from port.errors import InputError
from port.maps import map_axes
from port.methods.advection.analysis import Analysis
from port.methods.advection.barnes import SPACING
from port.methods.advection.elements import ELEMENTS, TITLES
from port.methods.advection.forecast import Nowcast
from port.methods.advection.verify import GUIDANCE, NowcastVerification
from port.plotting import panels
from port.writing import PathLike

_MOST_TRAJECTORIES = 30
_STYLES = {
    "best": ("best combination", "black", "-"),
    "advection": ("advection", "tab:blue", "--"),
    "change": ("change-advection", "tab:orange", "--"),
    GUIDANCE: ("MOS", "tab:green", "-"),
}


def plot_map(analysis: Analysis, name: str, path: PathLike, made: Nowcast | None = None) -> None:
    mesh, element, field = analysis.mesh, ELEMENTS[name], analysis.fields[name]
    if np.isnan(field).all():
        raise InputError(f"the reports have no {name} to draw; choose another with --element")
    adjusted = ", adjusted" * bool(analysis.offsets[name].any())
    title = f"{element.title}{adjusted}, {str(analysis.time).replace('T', ' ')} UTC"
    with panels(path, title + ", with upstream trajectories" * bool(made), size=(9, 5.6)) as (
        panel,
    ):
        colours = "RdYlBu_r" if name in ("temperature", "u", "v") else "YlGnBu"
        shading = panel.contourf(
            mesh.longitudes, mesh.latitudes, field, 14, cmap=colours, alpha=0.8
        )
        panel.figure.colorbar(shading, ax=panel, label=element.unit.replace("deg", "°"), shrink=0.8)
        north, east = np.array([[mesh.south], [mesh.west]]) + SPACING * analysis.place
        panel.plot(east, north, ".", color="0.3", markersize=2)
        for site in (
            range(0, len(made.sites), len(made.sites) // _MOST_TRAJECTORIES + 1) if made else []
        ):
            assert made is not None
            y, x = made.trajectory[:, :, site]
            panel.plot(x, y, "k.-", linewidth=0.8, markersize=3, markevery=3)
            panel.plot(x[0], y[0], "ko", markersize=5)
            panel.annotate(
                made.sites[site][:12], (x[0], y[0]), (4, 3), textcoords="offset points", fontsize=8
            )
        map_axes(panel, float(mesh.latitudes.mean()))
        panel.set_adjustable("box")


def plot_skill(verification: NowcastVerification, path: PathLike) -> None:
    groups = [
        g for g, own in verification.scores["best"].items() if any(s.cases for s in own.values())
    ]
    columns = min(len(groups), 4)
    with panels(
        path, "Skill over persistence", -(-len(groups) // columns), columns, (3.4, 2.9)
    ) as axes:
        for panel, group in zip(axes, groups, strict=False):
            panel.axhline(0, color="0.7", linewidth=1)
            for technique, scores in verification.scores.items():
                label, colour, line = _STYLES[technique]
                skills = [score.skill for score in scores[group].values()]
                panel.plot(list(scores[group]), skills, line, color=colour, label=label)
            if limit := verification.maximum_skill["advection"].get(group):
                panel.plot(
                    list(limit), list(limit.values()), ":", color="0.4", label="analysis limit"
                )
            panel.set(
                title=TITLES.get(group, group.capitalize()),
                xlabel="Hours",
                ylim=(-0.6, 1),
                xticks=range(0, 16, 3),
            )
        axes[0].figure.legend(
            *axes[0].get_legend_handles_labels(), loc="outside lower center", ncols=5
        )
