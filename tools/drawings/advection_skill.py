"""The nowcasts' skill on two real cases, from the file that bench/validate_advection.py checks."""

from pathlib import Path

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from port.methods.advection.elements import TITLES

RECORD = Path(__file__).resolve().parents[2] / "docs" / "advection_skill.csv"
CASES = {
    "August 1991": "August 1991 (blend tuned here)",
    "February 2019": "February 2019 (held out)",
}
# Each technique's label, colour and line.
LINES = {
    "best": ("best (the default)", "#d55e00", "o-"),
    "advection": ("advection", "#e69f00", "--"),
    "blend": ("blend", "#0072b2", "o-"),
    "blend, no advection": ("blend, no advection", "#56b4e9", "--"),
    "daily cycle": ("persistence with the daily cycle", "#000000", ":"),
}


def draw(path: Path) -> None:
    """Draw a panel of skill against lead time for each case and element."""
    skills = pd.read_csv(RECORD, index_col=["case", "element", "technique"]).filter(like="skill_")
    skills.columns = [int(name.removeprefix("skill_").removesuffix("h")) for name in skills]
    # The elements that both cases have come first, so that they stand one above the other.
    elements = ["temperature", "dew_point", "wind", "cloud", "visibility"]
    elements += ["ceiling", "rain", "rain yes/no"]
    figure = Figure(figsize=(9, 9.5), layout="constrained")
    for part, (case, title) in zip(figure.subfigures(2), CASES.items(), strict=True):
        part.suptitle(title, fontweight="bold")
        part.supxlabel("Lead time [h]", fontsize="medium")
        part.supylabel("Skill over persistence", fontsize="medium")
        own = skills.loc[case]
        panels = part.subplots(2, 4, sharey=True).ravel()
        for axes, element in zip(panels, elements, strict=True):
            if element in own.index:
                _draw_panel(axes, own.loc[element], TITLES[element])
            else:
                axes.set_axis_off()
    panels[-2].legend(*panels[0].get_legend_handles_labels(), loc="center left", frameon=False)
    panels[-2].get_legend().set_in_layout(False)
    figure.savefig(path, dpi=100)


def _draw_panel(axes: Axes, skills: pd.DataFrame, title: str) -> None:
    axes.axhline(0, color="0.5", linewidth=0.8)
    for technique, (label, colour, line) in LINES.items():
        if technique in skills.index:
            axes.plot(skills.loc[technique], line, color=colour, label=label, markersize=3)
    axes.set(title=title, xticks=list(skills.columns), ylim=(-0.5, 0.7))
    axes.spines[["top", "right"]].set_visible(False)
