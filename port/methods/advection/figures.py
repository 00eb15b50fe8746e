"""The figures that the commands save."""

import math

from port.methods.advection.analysis import Analysis
from port.methods.advection.plots import MAP_SIZE, draw_skill
from port.methods.advection.results import Nowcast, NowcastVerification
from port.output.files import PathLike
from port.output.plotting import panels


def save_map(result: Analysis | Nowcast, element: str, path: PathLike) -> None:
    """Save the map of one element, with a forecast's trajectories."""
    is_forecast = isinstance(result, Nowcast)
    title = "The field that the forecast carries along" if is_forecast else "The surface analysis"
    with panels(path, title, size=MAP_SIZE) as (panel,):
        result.plot(panel, element=element)


def save_skill(verification: NowcastVerification, path: PathLike) -> None:
    """Save a panel of skill curves for each element that was scored."""
    groups = verification.elements
    columns = min(len(groups), 3)
    rows = math.ceil(len(groups) / columns)
    title = "Skill: 1 is perfect, and 0 is no better than persistence"
    with panels(
        path, title, rows, columns, (max(3.2, 7.2 / columns), 2.6), synthetic=verification.synthetic
    ) as axes:
        for panel, group in zip(axes, groups, strict=False):
            draw_skill(panel, verification.scores, verification.maximum_skill["advection"], group)
        lines = {line.get_label(): line for panel in axes for line in panel.lines}
        named = [line for label, line in lines.items() if not label.startswith("_")]
        across = max(3, 2 * columns - 2)
        axes[0].figure.legend(handles=named, loc="outside lower center", ncols=across)
