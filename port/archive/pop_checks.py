"""The numbers of NWS TDL-39 that follow from its formulas or from one another."""

import math

import numpy as np

from port.archive.check import Check, mean_within_rounding
from port.archive.published import Figure
from port.archive.verdicts import Cell, Computed
from port.methods.pop.equations import binary_deviation
from port.methods.scores import p_score

_HALF_DIGIT = 0.05


def _table_6(figure: Figure, machine: str) -> dict[Cell, Computed]:
    cells = {}
    for row in figure.rows:
        s = binary_deviation(float(row))
        for column, value in (("1-f", 1 - float(row)), ("s2", s * s), ("s", s)):
            cells[row, column] = Computed(f"{value:.4f}")
    return cells


def _table_7(figure: Figure, machine: str) -> dict[Cell, Computed]:
    scores = {row: p_score(np.array([float(row) / 100]), np.zeros(1)) for row in figure.rows}
    return {(row, "P"): Computed(f"{score:.4f}") for row, score in scores.items()}


def _atlanta(figure: Figure, machine: str) -> dict[Cell, Computed]:
    first, *later = figure.rows

    def error(row: str, slack: float) -> float:
        left = (100 - figure.value(row, "RV") + slack) / (100 - figure.value(first, "RV") - slack)
        return (figure.value(first, "SE") + slack) * math.sqrt(left) + slack

    return {
        (row, "SE"): Computed(
            f"{error(row, 0):.2f}", True, (error(row, -_HALF_DIGIT), error(row, _HALF_DIGIT))
        )
        for row in later
    }


def _table_4(figure: Figure, machine: str) -> dict[Cell, Computed]:
    return {
        (row, "mean"): mean_within_rounding(
            figure, [c for c in figure.scan if c[0] == row and c[1] != "mean"]
        )
        for row in figure.rows
    }


CHECKS = {
    "POP-T6": Check(_table_6),
    "POP-T7": Check(_table_7),
    "POP-8": Check(_atlanta),
    "POP-T4": Check(_table_4),
}
