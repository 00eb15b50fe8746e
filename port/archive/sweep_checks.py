"""Figures A-30 and A-33 of EPA-660/2-73-003, and their echoes."""

import re
from collections.abc import Callable
from decimal import Decimal
from itertools import pairwise

from port.archive.check import Check, Printout
from port.archive.echoes import echo_spans, echoed
from port.archive.published import Figure, number
from port.archive.verdicts import Basis, Cell
from port.core.bundled import FIXTURES
from port.programs.equil import run_equil
from port.programs.equils import run_equils

_INPUTS = 5


def read_table(figure: Figure, lines: list[str]) -> dict[Cell, str]:
    """Rows are found by their five inputs, so spacing, order and other lines do not matter.

    A row that comes again with another value gives both, and so equals nothing.
    """
    found: dict[Cell, dict[Decimal | str, str]] = {}
    fields = [re.sub("[,|]", " ", line).split() for line in lines]
    fields = [row for row in fields if len(row) >= _INPUTS]
    if any(row[:2] == ["case", "TA"] for row in fields):  # from --csv
        fields = [row[1:] for row in fields]
    # A page break can put headings between a row and its slopes.
    fields = [row for row in fields if 2 * sum(number(x).is_finite() for x in row) > len(row)]
    for row, following in pairwise([*fields, []]):
        if len(row) == _INPUTS + 1 and len(following) == _INPUTS:
            row = row + following
        inputs = [number(text) for text in row[:_INPUTS]]
        if len(row) > _INPUTS and all(x.is_finite() and x.adjusted() < 9 for x in inputs):
            label = " ".join(f"{x:.2f}" for x in inputs)
            for column, text in zip(figure.columns, row[_INPUTS:], strict=False):
                value = number(text) if number(text).is_finite() else text
                found.setdefault((label, column), {}).setdefault(value, text)
    return {cell: " and ".join(texts.values()) for cell, texts in found.items()}


def read_echo(figure: Figure, lines: list[str]) -> dict[Cell, str]:
    """The first echo, in any compiler's layout."""
    for span in echo_spans(lines):
        return {(k, "value"): text for k, text in echoed(lines[span.start : span.stop]).items()}
    return {}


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
