"""Reads printouts of THERMOS and PORTP into Tables 3 to 7, which the authors typed from such."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from port.archive.copied_text import PLOT_LINE
from port.archive.phrases import find, tidy
from port.archive.published import Figure, number
from port.archive.significance import critical_r
from port.archive.study.sites import SITES, site_named
from port.archive.tape_printouts import Cells, read_dist, read_heading, read_indtst

_CASE_START = re.compile(r"PROCESS\s*EVERY", re.IGNORECASE)
_PLOT_ROWS, _PLOT_COLUMNS = 51, 100
_EXCEEDED = 0.05


class _Case(NamedTuple):
    lines: list[str]
    text: str
    site: str
    months: str
    hours: str
    years: str


def read_tables_3_and_4(figure: Figure, lines: list[str]) -> Cells:
    cells: Cells = {}
    for case in _summer_cases(figure, lines):
        row = f"{case.site} {case.hours} {case.years}"
        found = _correlations(row, case)
        points = number(found.get((row, "points"), ""))
        if points.is_finite() and points > 2:
            found[row, "critical"] = f"{critical_r(float(points)):.4f}"
        cells = found | cells
    return cells


def read_table_5(figure: Figure, lines: list[str]) -> Cells:
    cells: Cells = {}
    for case in _cases(figure, lines):
        cells = _correlations(f"{case.months} {case.hours}", case) | cells
    return cells


def read_table_6(figure: Figure, lines: list[str]) -> Cells:
    cells: Cells = {}
    for case in _summer_cases(figure, lines):
        fits = read_dist(case.text)
        for (variable, column), text in fits.items():
            if fits.get((variable, "for mean")) == "0":  # what follows is left from another test
                continue
            if column == "PROB" and number(text).is_finite():
                column, text = "ERR", f"{number(text).scaleb(2):f}"
            cells.setdefault((f"{case.hours} {variable}", column), text)
    return cells


def read_table_7(figure: Figure, lines: list[str]) -> Cells:
    cells: Cells = {}
    for case in _summer_cases(figure, lines):
        if (level := five_percent_level(_marks_of_e(case))) is not None:
            cells.setdefault((case.site, f"{case.hours}, {case.years} years"), f"{level:.0f}")
    return cells


def read_captions(figure: Figure, lines: list[str]) -> Cells:
    cells: Cells = {}
    for case in _summer_cases(figure, lines):
        for points in find("NUMBER OF DATA POINTS = #", case.text):
            run = [case.site, case.hours, case.years]
            for row in (row for row in figure.rows if row.split()[1:] == run):
                cells.setdefault((row, "points"), points)
    return cells


def five_percent_level(counts: Sequence[tuple[float, float]]) -> float | None:
    """Find the value at which the hours, added from the highest value down, reach 5 percent.

    `counts` pairs each value with its number of hours, in rising order.
    """
    wanted = _EXCEEDED * sum(hours for _, hours in counts)
    above = 0.0
    for value, hours in reversed(counts):
        above += hours
        if hours and above >= wanted:
            return value
    return None


def _cases(figure: Figure, lines: list[str]) -> Iterator[_Case]:
    """Split a printout into its cases. A table of one site takes any station for that site."""
    starts = [n for n, line in enumerate(lines) if _CASE_START.search(line)]
    sites = [name for name in SITES if any(name in row.split() for row in figure.rows)]
    for start, end in zip(starts, [*starts[1:], None], strict=False):
        text = tidy(lines[start:end])
        heading = read_heading(text)
        site = site_named(heading.get("surface station", ""))
        yield _Case(
            lines[start:end],
            text,
            site=sites[0] if len(sites) == 1 else site.name if site else "",
            months=f"{heading.get('MNTH1')}-{heading.get('MNTH2')}",
            hours=f"{heading.get('MHOUR')}-{heading.get('NHOUR')}",
            years=heading.get("IYEAR", ""),
        )


def _summer_cases(figure: Figure, lines: list[str]) -> Iterator[_Case]:
    return (case for case in _cases(figure, lines) if case.months == "6-8")


def _correlations(row: str, case: _Case) -> Cells:
    cells: Cells = {}
    for (pair, column), text in read_indtst(case.text).items():
        if column == "points":
            cells[row, column] = text
        elif column == "coefficient" and pair != "all":
            plain = f"{number(text):f}" if abs(float(number(text))) <= 1 else text
            cells[row, "-".join(sorted(pair.split("-")))] = plain
    return cells


def _marks_of_e(case: _Case) -> list[tuple[float, float]]:
    """Read the plot of E back: for each mark, the E of its line and its distance from the axis."""
    texts = [tidy([line]) for line in case.lines]
    start = next((n for n, text in enumerate(texts) if text.startswith("EQUILIBRIUM TEMP")), None)
    if start is None:
        return []
    end = next((n for n in range(start, len(texts)) if "XMIN" in texts[n]), start)
    limits = [number(each) for each in find("XMIN = # XMAX = #", texts[end])]
    rows = [row[2] for line in case.lines[start:end] if (row := PLOT_LINE.fullmatch(line))]
    if len(rows) != _PLOT_ROWS or len(limits) != 2 or not all(x.is_finite() for x in limits):
        return []
    lowest, step = float(limits[0]), float(limits[1] - limits[0]) / (_PLOT_ROWS - 1)
    return [
        (lowest + n * step, place / _PLOT_COLUMNS)
        for n, marks in enumerate(rows)
        for place, mark in enumerate(marks)
        if mark == "O"
    ]
