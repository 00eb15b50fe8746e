"""Reads the printouts of THERMOS and PORTP into the cells of Figures A-14, A-16 and A-18."""

from collections.abc import Callable

from port.archive.phrases import find, number_rows, sections, tidy
from port.archive.published import Figure
from port.archive.verdicts import Cell

Cells = dict[Cell, str]

ECHO = "echo"
"""The column of the numbers that head a case."""
_HEADINGS = {
    "PROCESS EVERY #": ["NDELT"],
    "BASE YEAR # FOR #": ["IYAR", "IYEAR"],
    "FROM MONTH # TO MONTH # HOUR # TO HOUR #": ["MNTH1", "MNTH2", "MHOUR", "NHOUR"],
    "# # # # # CODE NUMBERS": [f"NHIST({i})" for i in range(1, 6)],
    "# # # # INTERVAL SIZE": [f"MHIST({i})" for i in range(1, 5)],
    "# # # # BASE (ZERO": [f"MBASE({i})" for i in range(1, 5)],
    "OUTPUT IS EVERY #": ["IOUT"],
}
_FOUND = "YEAR # MONTH # STATION # FOUND"
_CLASSES = [str(column) for column in range(1, 11)]
_TABLES = ("RH", "CC", "HS")
_TABLE_ROWS = [f"{table} {row}" for table in _TABLES for row in (*range(1, 10), "mean")]
_FIT = {
    "# POINTS USED FOR MEAN # POINTS": ["for mean", "for test"],
    "# SAMPLE MEAN # SAMPLE": ["mean", "deviation"],
    "KOLMO OPTION # Z # PROB # IER #": ["option", "Z", "PROB", "IER"],
}


def cases(lines: list[str]) -> list[str]:
    text = tidy(lines)
    return sections("PROCESS EVERY", text) or [text]


def first_case(option: Callable[[str], Cells]) -> Callable[[Figure, list[str]], Cells]:
    """A reader of the first case that ran this option, with that case's own heading."""

    def read(figure: Figure, lines: list[str]) -> Cells:
        for case in cases(lines):
            if cells := option(case):
                return cells | {(name, ECHO): text for name, text in read_heading(case).items()}
        return {}

    return read


def read_heading(case: str) -> dict[str, str]:
    found = _named(_HEADINGS, case)
    for tape, text in zip(("surface", "solar"), sections(_FOUND, case), strict=False):
        found |= _named({_FOUND: [f"{tape} {part}" for part in ("year", "month", "station")]}, text)
    return found


def read_hist(case: str) -> Cells:
    cells: Cells = {}
    if mean := find("PARAMETER NUMBER # IS #", case):
        cells["TA variable", ECHO], cells["mean class", "1"] = mean
    for text in sections("IN EACH CLASS ARE", case):
        rows = number_rows(text)
        # The frequencies come first. A row that is not whole keeps its place, but is not read.
        wide = (row for row in rows if len(row) > 5)
        for label, row in zip(["frequency", *_TABLE_ROWS], wide, strict=False):
            if len(row) == len(_CLASSES):
                cells |= _row(label, dict(zip(_CLASSES, row, strict=True)))
        # A table's variable stands alone, or after a carriage-control 0.
        variables = (row[-1] for row in rows if row[:-1] in ([], ["0"]))
        for table, variable in zip(_TABLES, variables, strict=False):
            cells[f"{table} variable", ECHO] = variable
    for text in sections("SUBSET OF EMPIRICAL", case):
        for *classes, count in (row for row in number_rows(text) if len(row) == 5):
            cells[" ".join(["subset", *classes]), "1"] = count
    return cells


def read_dist(case: str) -> Cells:
    cells: Cells = {}
    heading = "TESTS FOR VARIABLE NUMBER #"
    for text in sections(heading, case):
        cells |= _row(find(heading, text)[0], _named(_FIT, text))
    return cells


def read_indtst(case: str) -> Cells:
    cells: Cells = {}
    for text in sections("INDEPENDENCE TESTS", case):
        for first, second, rs, t in (row for row in number_rows(text) if len(row) == 4):
            cells |= _row(f"{first}-{second}", {"coefficient": rs, "significance": t})
        phrases = {"POINTS IS #": ["points"], "ALL VARIABLES # #": ["coefficient", "significance"]}
        cells |= _row("all", _named(phrases, text))
    return cells


def _named(phrases: dict[str, list[str]], text: str) -> dict[str, str]:
    return {
        name: value
        for phrase, names in phrases.items()
        for name, value in zip(names, find(phrase, text), strict=False)
    }


def _row(label: str, columns: dict[str, str]) -> Cells:
    return {(label, column): text for column, text in columns.items()}
