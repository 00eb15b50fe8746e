"""Each picture of a THERMOS or PORTP case, drawn on a given Axes from the case's summary."""

import textwrap
from collections.abc import Sequence
from typing import Any

import numpy as np

from port.core.words import counted
from port.programs.routines.eqplt import PLOTS
from port.programs.views.summary import Summary

_BAR, _DROPPED, _MISSING = "#3b6ea5", "#d95f02", "0.65"
_PRINTED = {plot.name: range(plot.bins) for plot in PLOTS} | {"W": range(1, 101)}
"""The values that each of the printer's plots has room for."""
_CUT_TO_WHOLE = ("E", "HS")
_CRITICAL_Z = 1.358
"""Where the limiting distribution of Kolmogorov's statistic leaves 5%."""


def draw_histogram(panel: Any, histogram: Summary, *, chopped: bool = False) -> None:
    """Option 1. `chopped` says that the run counted whole langleys 1 low."""
    symbol, values, hours = histogram["symbol"], histogram["values"], np.array(histogram["hours"])
    printed = np.isin(values, _PRINTED[symbol])
    colors = [_BAR if each else _DROPPED for each in printed]
    align = "edge" if symbol in _CUT_TO_WHOLE else "center"
    panel.bar(values, hours, width=0.9, align=align, color=colors)
    _label_counts(panel, histogram)
    notes = []
    if symbol == "W":
        notes.append("The printout plots these 1 knot low.")
    if symbol == "HS" and chopped:
        notes.append("A value of exactly whole langleys is counted 1 low.")
    if dropped := int(hours[~printed].sum()):
        notes.append(f"Orange: {counted(dropped, 'hour')} that the printout leaves out.")
    if beyond := histogram["hours_out_of_range"]:
        fate = "The printout has them at 199." if symbol == "HS" else "The printout lacks them too."
        notes.append(f"Not drawn: {counted(beyond, 'hour')} below 0, or of 199 or more. {fate}")
    _note(panel, notes)


def draw_classes(panel: Any, tables: Summary) -> None:
    """Option 2: the first variable's frequencies."""
    labels = _class_labels(tables)
    panel.bar_label(panel.bar(range(10), tables["hours"], color=[_BAR] * 9 + [_MISSING]), size=7)
    _label_counts(panel, tables)
    panel.set_xticks(range(10), labels, rotation=60, ha="right", rotation_mode="anchor", size=8)
    panel.margins(y=0.1)


def draw_pair(panel: Any, tables: Summary, pair: Summary) -> None:
    """Option 2: the hours in each class of the first variable and of another."""
    hours = pair["hours"]
    shown = np.ma.masked_equal(hours, 0)
    panel.imshow(shown, origin="lower", aspect="auto", cmap="Blues", vmin=0, vmax=hours.max() or 1)
    size = 7 if hours.max() < 1000 else 5
    for row, column in np.argwhere(hours):
        color = "white" if hours[row, column] > 0.6 * hours.max() else "black"
        panel.text(column, row, hours[row, column], ha="center", va="center", size=size, c=color)
    labels = _class_labels(tables)
    panel.set_xticks(range(10), labels, rotation=60, ha="right", rotation_mode="anchor", size=8)
    panel.set_yticks(range(10), _class_labels(pair), size=8)
    panel.set(xlabel=_axis_label(tables), ylabel=_axis_label(pair))
    panel.set_title("Hours in each pair of classes", size=9)


def draw_sample(panel: Any, sample: Summary) -> None:
    """Option 3: the distribution of one variable's points, in bins of whole units."""
    values = sample["values"]
    width = int(np.ptp(values)) // 60 + 1
    edges = np.arange(values.min(), values.max() + width + 1, width) - 0.5
    panel.hist(values, edges, color=_BAR, rwidth=0.9)
    _label_counts(panel, sample)
    if width > 1:
        panel.set_ylabel(f"Hours, in bins of {width}")


def draw_correlations(panel: Any, independence: Summary) -> None:
    """Option 3. A variable that never changes has no rank correlation, whatever is printed."""
    samples = {sample["variable"]: sample for sample in independence["samples"]}
    labels = []
    for place, pair in enumerate(independence["pairs"]):
        both = samples[pair["first"]], samples[pair["second"]]
        labels.append(", ".join(sample["name"] for sample in both))
        if all(np.ptp(sample["values"]) for sample in both):
            bar = panel.barh(place, pair["rs"], height=0.6, color=_BAR)
            panel.bar_label(bar, fmt="%.2f", padding=2, size=8)
        else:
            panel.text(0.05, place, "one is constant", va="center", size=8)
    panel.axvline(0, color="black", linewidth=0.8)
    panel.set_yticks(range(len(labels)), labels, size=8)
    panel.set(xlabel="Spearman's rank correlation", xticks=[-1, 0, 1], xlim=(-1.5, 1.5))
    panel.set_ylim(len(labels) - 0.4, -0.6)


def draw_fits(panel: Any, fits: Sequence[Summary]) -> None:
    """Option 4: how far each variable's points are from each distribution."""
    rows = [(fit, test) for fit in fits for test in fit["tests"]]
    lengths = [test["z"] if test["made"] else 0 for _, test in rows]
    results = [
        f"{test['distribution']}: "
        + (f"PROB {test['probability']:.2g}" if test["made"] else "not tested")
        for _, test in rows
    ]
    bars = panel.barh(range(len(rows)), lengths, height=0.6, color=_BAR)
    panel.bar_label(bars, results, padding=4, size=8, bbox={"fc": "white", "ec": "none", "pad": 0})
    panel.axvline(_CRITICAL_Z, color="black", linestyle="--", linewidth=0.8)
    labels = [
        f"{_axis_label(fit)}: {counted(fit['points_for_test'], 'point')}\nagainst mean "
        f"{fit['mean']:.4g} and deviation {fit['standard_deviation']:.4g} "
        f"from the other {fit['points_for_mean']:,}"
        for fit in fits
    ]
    each = len(rows) // len(fits)
    panel.set_yticks(np.arange(len(fits)) * each + (each - 1) / 2, labels, size=8)
    for place in range(each, len(rows), each):
        panel.axhline(place - 0.5, color="0.8", linewidth=0.8)
    panel.set(xlim=(0, 1.3 * max(*lengths, _CRITICAL_Z)), ylim=(len(rows) - 0.5, -0.5))
    panel.set_xlabel("Kolmogorov-Smirnov Z (dashed: PROB is 0.05)")


def _axis_label(variable: Summary) -> str:
    name: str = variable["name"].capitalize()
    return f"{name} [{variable['unit']}]" if variable["unit"] else name


def _label_counts(panel: Any, variable: Summary) -> None:
    panel.set(xlabel=_axis_label(variable), ylabel="Hours")
    panel.locator_params(integer=True, min_n_ticks=1)


def _class_labels(variable: Summary) -> list[str]:
    starts = variable["class_boundaries"].tolist()
    inner = zip(starts, (start - 1 for start in starts[1:]), strict=False)
    spans = [f"{low} to {high}" if high > low else str(low) for low, high in inner]
    return [f"< {starts[0]}", *spans, f"≥ {starts[-1]}", "missing"]


def _note(panel: Any, sentences: Sequence[str]) -> None:
    text = "\n".join(textwrap.fill(sentence, 58) for sentence in sentences)
    panel.set_title(text, loc="left", size=8, color="#a34700")
