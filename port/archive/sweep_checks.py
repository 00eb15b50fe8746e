"""Figures A-30 and A-33 of EPA-660/2-73-003, and their echoes."""

import re
from collections.abc import Callable
from itertools import pairwise

import numpy as np

from port.archive.check import Check, Printout
from port.archive.published import Figure, number
from port.archive.verdicts import Basis, Cell
from port.bundled import FIXTURES
from port.fortran.format import Format
from port.fortran.hexadecimal import HexShort
from port.fortran.machine import IBM360
from port.programs.equil import run_equil
from port.programs.equils import run_equils
from port.reading import EBCDIC

_INPUTS = 5


def read_table(figure: Figure, lines: list[str]) -> dict[Cell, str]:
    """Rows are found by their five inputs, so spacing, order and other lines do not matter."""
    found: dict[Cell, str] = {}
    fields = [line.replace(",", " ").split() for line in lines if line.strip()]
    if any(row[:2] == ["case", "TA"] for row in fields):  # from --csv
        fields = [row[1:] for row in fields]
    for row, following in pairwise([*fields, []]):
        if len(row) == _INPUTS + 1 and len(following) == _INPUTS:
            row = row + following
        inputs = [number(text) for text in row[:_INPUTS]]
        if len(row) > _INPUTS and all(x.is_finite() and x.adjusted() < 9 for x in inputs):
            label = " ".join(f"{x:.2f}" for x in inputs)
            for column, text in zip(figure.columns, row[_INPUTS:], strict=False):
                found.setdefault((label, column), text)
    return found


def read_echo(figure: Figure, lines: list[str]) -> dict[Cell, str]:
    """The first echo, in FORTRAN G's layout or gfortran's."""
    text = " ".join(lines)
    group = re.search(r'&IN\b((?:"[^"]*"|[^"&/])*)', text, re.IGNORECASE)
    found = {}
    pattern = r'(\w+)\s*=\s*("(?:[^"]|"")*"|[^="]*?(?=\w+\s*=|$))'
    for name, given in re.findall(pattern, group[1] if group else ""):
        values = [value.strip() for value in given.split(",") if value.strip()]
        if given.startswith('"'):
            stored = given[1:-1].ljust(80)[:80].encode(EBCDIC, errors="replace")
            words = HexShort.from_words(np.frombuffer(stored, dtype=">u4"))
            values = [record.strip() for record in Format("(G15.8)").write(IBM360, words)]
        for index, value in enumerate(values, 1):
            found[name.upper() + f"({index})" * (len(values) > 1), "value"] = value
    return found


def _check(
    program: str, deck: str, read: Callable[[Figure, list[str]], dict[Cell, str]], basis: Basis
) -> Check:
    run = {"equil": run_equil, "equils": run_equils}[program]
    return Check(
        printout=Printout(
            command=f"wxport {program} {deck}",
            run=lambda machine: run(FIXTURES / deck, machine=machine).listing,
            read=read,
            basis=lambda cell: basis,
        )
    )


CHECKS = {
    "A-30": _check("equil", "figure_a29.nml", read_table, Basis.COMPUTED),
    "A-30-echo": _check("equil", "figure_a29.nml", read_echo, Basis.ECHOED),
    "A-33": _check("equils", "figure_a32.nml", read_table, Basis.COMPUTED),
    "A-33-echo": _check("equils", "figure_a32.nml", read_echo, Basis.ECHOED),
}
