"""The numbers of NWS TDL-39 that follow from its formulas or from one another."""

import math

import numpy as np

from port.archive.check import Check, mean, within_rounding
from port.archive.published import Figure
from port.archive.verdicts import Basis, Cell, Computed
from port.methods.pop.equations import binary_deviation
from port.methods.shared.scores import p_score


def _table_6(figure: Figure, machine: str) -> dict[Cell, Computed]:
    cells = {}
    for row in figure.rows:
        s = binary_deviation(float(row))
        for column, value in (("1-f", 1 - float(row)), ("s2", s * s), ("s", s)):
            cells[row, column] = Computed(f"{value:.4f}", Basis.ARITHMETIC)
    return cells


def _table_7(figure: Figure, machine: str) -> dict[Cell, Computed]:
    scores = {row: p_score(np.array([float(row) / 100]), np.zeros(1)) for row in figure.rows}
    return {(row, "P"): Computed(f"{score:.4f}", Basis.ARITHMETIC) for row, score in scores.items()}


def _atlanta(figure: Figure, machine: str) -> dict[Cell, Computed]:
    def error(first_error: float, first_rv: float, rv: float) -> float:
        return first_error * math.sqrt((100 - rv) / (100 - first_rv))

    first, *later = figure.rows
    known = (first, "SE"), (first, "RV")
    return {(r, "SE"): within_rounding(figure, (r, "SE"), error, *known, (r, "RV")) for r in later}


def _table_4(figure: Figure, machine: str) -> dict[Cell, Computed]:
    cells = {}
    for row in figure.rows:
        *seasons, last = (cell for cell in figure.scan if cell[0] == row)
        cells[last] = within_rounding(figure, last, mean, *seasons)
    return cells


CHECKS = {
    "POP-T6": Check(_table_6),
    "POP-T7": Check(_table_7),
    "POP-8": Check(_atlanta),
    "POP-T4": Check(_table_4),
}
