"""The columns of AFGL-TR-88-0216's tables that follow from their other columns."""

from collections.abc import Callable

from port.archive.check import Check, within_rounding
from port.archive.published import Figure
from port.archive.verdicts import Cell, Computed
from port.methods.shared.scores import skill


def _last_column(formula: Callable[[float, float], float]) -> Check:
    def compute(figure: Figure, machine: str) -> dict[Cell, Computed]:
        first, second, last = figure.columns
        return {
            (row, last): within_rounding(figure, (row, last), formula, (row, first), (row, second))
            for row in figure.rows
        }

    return Check(compute)


_IMPROVEMENT = _last_column(lambda before, after: 100 * skill(after, before))
CHECKS = {
    "ADV-T2": _last_column(lambda variability, error: skill(error**2, variability**2)),
    "ADV-T4": _IMPROVEMENT,
    "ADV-T5": _IMPROVEMENT,
    "ADV-T6": _IMPROVEMENT,
}
