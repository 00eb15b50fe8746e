"""A run of THERMOS or PORTP as one picture: a band of panels for each case, then the warnings."""

import calendar
import math
import textwrap
from collections.abc import Callable
from functools import partial
from itertools import accumulate
from numbers import Integral
from typing import Any, NamedTuple

from port.core.errors import InputError
from port.core.notices import Notice, notify
from port.core.words import counted
from port.output.files import PathLike
from port.output.plotting import blank_figure, drawing_on
from port.programs.views import panels as drawing
from port.programs.views.summary import Summary

_MOST_ROWS = 12
_WIDTH, _ROW_HEIGHT, _HEADING_HEIGHT, _LINE_HEIGHT = 13.0, 2.9, 0.55, 0.15  # inches
_OPTIONS = {1: "distributions", 2: "tables by class", 3: "rank correlations", 4: "tests of fit"}
_SYMBOLS = {1: "W", 2: "TA", 3: "RH", 4: "CC", 5: "HS"}
_PRINTER_ONLY = {
    "wind-low",
    "calms-dropped",
    "hot-e-dropped",
    "cold-e-dropped",
    "air-dropped",
    "saturated-dropped",
    "solar-capped",
    "unmarked-counts",
    "no-scale",
}
"""Warnings about the printer's plots. A panel says for itself how it differs from them."""


class _Panel(NamedTuple):
    name: str
    draw: Callable[[Any], None]


class _Band(NamedTuple):
    heading: str
    panels: list[_Panel]

    @property
    def columns(self) -> int:
        return len(self.panels) if 0 < len(self.panels) <= 4 else 3

    @property
    def rows(self) -> int:
        return math.ceil(len(self.panels) / self.columns)


def plot_run(
    cases: list[Summary], warnings: tuple[Notice, ...], title: str, path: PathLike
) -> None:
    """Draw as many cases as stay legible, and warn if any is left out."""
    every = _bands(cases, warnings)
    ends = accumulate(max(band.rows, 1) for band in every)
    bands = [band for band, end in zip(every, ends, strict=True) if end <= _MOST_ROWS]
    if count := len(every) - len(bands):
        message = (
            f"the plot has room for the first {len(bands)} of {len(every)} cases; "
            "run the others from a deck of their own"
        )
        notify(Notice("cases-not-drawn", count, message))
        title += f": the first {len(bands)} of {len(every)} cases"
    footer = _footer(warnings)
    heights = [_HEADING_HEIGHT + _ROW_HEIGHT * band.rows for band in bands]
    heights.append(_LINE_HEIGHT * (len(footer) + 1))
    with blank_figure(path, _printable(title), _WIDTH, sum(heights)) as figure:
        *parts, foot = figure.subfigures(len(heights), height_ratios=heights)
        for part, band in zip(parts, bands, strict=True):
            part.suptitle(band.heading, x=0.01, ha="left", size=10, weight="bold")
            for place, panel in enumerate(band.panels, 1):
                panel.draw(part.add_subplot(band.rows, band.columns, place))
        foot.text(0.01, 0.95, "\n".join(footer), va="top", size=8)


def plot_panel(
    cases: list[Summary], warnings: tuple[Notice, ...], ax: Any, case: int, kind: str | None
) -> Any:
    """Draw one panel of `plot_run`'s picture. Axes that are made here get the case's heading."""
    bands = _bands(cases, warnings)
    if not isinstance(case, Integral) or not 1 <= case <= len(bands):
        raise InputError(
            f"there is no case {case!r}; the run has {counted(len(bands), 'case')}, from 1"
        )
    band = bands[case - 1]
    if not band.panels:
        raise InputError(band.heading.replace("\n", "; "))
    names = [panel.name for panel in band.panels]
    if kind is not None and not (isinstance(kind, str) and kind in names):
        raise InputError(
            f"case {case} has no panel {kind!r}; give as kind one of {', '.join(names)}"
        )
    panel = band.panels[0 if kind is None else names.index(kind)]
    width = 10.0 if panel.name == "fits" else 6.4  # its labels are sentences
    with drawing_on(ax, (width, 4.0)) as axes:
        panel.draw(axes)
        if ax is None:
            axes.figure.suptitle(band.heading, size=9)
    return axes


def _bands(cases: list[Summary], warnings: tuple[Notice, ...]) -> list[_Band]:
    chopped = any(notice.code == "langleys-low" for notice in warnings)
    return [_band(case, chopped) for case in cases]


def _band(case: Summary, chopped: bool) -> _Band:
    heading = f"Case {case['case']}, {_OPTIONS[case['option']]}"
    if case["heading"]:
        heading += f": {_printable(case['heading'])}"
    heading += f"\n{_window(case)}"
    if case.get("leftover_storage"):
        return _Band(f"{heading}. Not drawn: the counts hold what an earlier case left.", [])
    added = "histograms" in case and case["inputs"]["IFLAG"] and case["case"] > 1
    if added:
        heading += f", added to the counts of case {case['case'] - 1}"
    panels = _panels(case, chopped) if case["points"] or added else []
    return _Band(heading if panels else f"{heading}. There is nothing to draw.", panels)


def _panels(case: Summary, chopped: bool) -> list[_Panel]:
    panels: list[_Panel] = []

    def add(name: str, draw: Callable[..., None], **content: Any) -> None:
        panels.append(_Panel(name, partial(draw, **content)))

    if histograms := case.get("histograms"):
        for histogram, iplot in zip(histograms, case["inputs"]["IPLOT"], strict=True):
            if iplot == 1:
                add(
                    histogram["symbol"],
                    drawing.draw_histogram,
                    histogram=histogram,
                    chopped=chopped,
                )
    elif (tables := case.get("tables")) and tables["hours"].any():
        add(_symbol(tables), drawing.draw_classes, tables=tables)
        for pair in tables["pairs"]:
            add(_symbol(pair), drawing.draw_pair, tables=tables, pair=pair)
    elif independence := case.get("independence"):
        for sample in independence["samples"]:
            add(_symbol(sample), drawing.draw_sample, sample=sample)
        if len(panels) > 1:
            add("correlations", drawing.draw_correlations, independence=independence)
    elif (fits := case.get("fits")) and fits[0]["tests"]:
        add("fits", drawing.draw_fits, fits=fits)
    return panels


def _symbol(variable: Summary) -> str:
    return _SYMBOLS.get(variable["variable"], str(variable["name"]))


def _window(case: Summary) -> str:
    inputs = case["inputs"]
    months = calendar.month_name[inputs["MNTH1"]]
    if inputs["MNTH2"] != inputs["MNTH1"]:
        months += f" to {calendar.month_name[inputs['MNTH2']]}"
    hours = f"hours {inputs['MHOUR']} to {inputs['NHOUR']}"
    if inputs["NDELT"] > 1:
        hours += f" (one in {inputs['NDELT']})"
    years = f"{counted(inputs['IYEAR'], 'year')} from year {inputs['IYAR']:02}"
    return f"{months}, {hours}, {years}; {counted(case['points'], 'point')}"


def _footer(warnings: tuple[Notice, ...]) -> list[str]:
    lines = []
    for notice in warnings:
        if notice.code not in _PRINTER_ONLY:
            lines += textwrap.wrap(f"• {_printable(notice.message)}", 190, subsequent_indent="   ")
    return ["The run's warnings. The original's defects are kept:", *lines] if lines else []


def _printable(text: str) -> str:
    """Replace the control characters, which would spoil an SVG file."""
    return "".join(each if each.isprintable() else " " for each in text)
