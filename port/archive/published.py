"""Loads golden/published: each report's figures as scanned, and their errata."""

import re
import tomllib
from dataclasses import dataclass, field, replace
from decimal import Decimal, InvalidOperation
from functools import cache
from pathlib import Path
from typing import Any

from port.archive.verdicts import Cell
from port.core.bundled import GOLDEN
from port.core.errors import InputError
from port.core.words import excerpt

_REPORTS = ("epa", "bart", "mos", "pop", "advection")


@dataclass(frozen=True)
class Erratum:
    scan: str
    reading: str
    evidence: str
    is_open: bool


@dataclass(frozen=True)
class Figure:
    name: str
    report: str
    scan: dict[Cell, str]
    errata: dict[Cell, Erratum]
    row_heading: str
    citation: str
    title: str
    method: str = ""
    lost: str = ""
    deck: str = ""
    page: str = ""
    wording: list[str] = field(default_factory=list)
    """The phrases of a program's printout, in order."""
    recorded: dict[str, int] = field(default_factory=dict)
    program: str = ""
    """The program whose results it holds."""
    redrawn: bool = False

    def reading(self, cell: Cell) -> str:
        """The scan, with a listed misread corrected."""
        erratum = self.errata.get(cell)
        return erratum.reading if erratum and not erratum.is_open else self.scan[cell]

    def value(self, row: str, column: str) -> float:
        return float(number(self.reading((row, column))))

    def last_digit(self, cell: Cell) -> float:
        """What a unit in the last printed place is worth."""
        return 10.0 ** int(number(self.reading(cell)).as_tuple().exponent)

    @property
    def rows(self) -> list[str]:
        return list(dict.fromkeys(row for row, _ in self.scan))

    @property
    def columns(self) -> list[str]:
        return list(dict.fromkeys(column for _, column in self.scan))


def number(text: str) -> Decimal:
    """The value of a printed number, `E 02` included. Anything else is NaN, and equals nothing."""
    try:
        return Decimal(text.upper().replace("E ", "E+").replace("D", "E"))
    except InvalidOperation:
        return Decimal("NaN")


@cache
def figures() -> dict[str, Figure]:
    found = {}
    for folder in (GOLDEN / "published" / report for report in _REPORTS):
        entries = _toml(folder / "printouts.toml") | _toml(folder / "figures.toml")
        errata = _toml(folder / "printout-errata.toml") | _toml(folder / "errata.toml")
        report, citation = entries.pop("report"), entries.pop("citation")
        for name, entry in entries.items():
            heading, rows, scan = _table(folder / f"{name}.tsv", entry.pop("keys", 1))
            listed = {
                (rows[row - 1], column): Erratum(was, now, each["evidence"], "open" in each)
                for each in errata.get(name, [])
                for row, column, was, now in each["cells"]
            }
            found[name] = Figure(name, report, scan, listed, heading, citation, **entry)
    return found


def figure_named(name: str, *, whole: bool = True) -> Figure:
    """Find a figure. `A-30`, `a30` and `Figure A-30` all name the same one.

    Tables 3 and 4 are kept as one. Unless `whole`, the name of either gives its rows alone.
    """

    def key(spelling: str) -> str:
        return re.sub(r"^fig(ure)?", "", re.sub(r"[\W_]", "", spelling.lower()))

    for figure in figures().values():
        if key(figure.name) == key(name):
            return figure
    for table, site in (("3", "Boston"), ("4", "Fresno")):
        if key(name) == key(f"EPA-{table}"):
            both = figures()["EPA-3-4"]
            scan = {cell: text for cell, text in both.scan.items() if cell[0].startswith(site)}
            title = f"Table {table}: {site}'s correlations"
            return both if whole else replace(both, scan=scan, title=title)
    raise InputError(f"there is no figure {excerpt(name)}; `wxport diff` lists the figures")


def _toml(path: Path) -> dict[str, Any]:
    return tomllib.loads(path.read_text(encoding="utf-8")) if path.exists() else {}


def _table(path: Path, keys: int) -> tuple[str, list[str], dict[Cell, str]]:
    """The heading of the first `keys` columns, which label a row; the labels; and the cells."""
    if not path.exists():
        return "", [], {}
    names, *lines = (line.split("\t") for line in path.read_text(encoding="utf-8").splitlines())
    rows = [" ".join(line[:keys]) for line in lines]
    return (
        " ".join(names[:keys]),
        rows,
        {
            (row, column): text
            for row, line in zip(rows, lines, strict=True)
            for column, text in zip(names[keys:], line[keys:], strict=False)
            if text
        },
    )
