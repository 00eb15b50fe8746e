"""The tables of EPA-660/2-73-003 that go with Spearman's test: 3 to 5, and A-6."""

import math

from port.archive.check import Check
from port.archive.published import Figure, figures
from port.archive.verdicts import Basis, Cell, Computed

_LEVEL = 0.05
_RUN_OF_A18 = "Boston 11-14 2"


def critical_t(level: float, freedom: float) -> float:
    """Student's two-sided t, good to five decimals from 40 degrees of freedom up.

    The series is Abramowitz and Stegun's 26.7.5.
    """
    from statistics import NormalDist

    x = NormalDist().inv_cdf(1 - level / 2)
    terms = (
        x,
        (x**3 + x) / 4,
        (5 * x**5 + 16 * x**3 + 3 * x) / 96,
        (3 * x**7 + 19 * x**5 + 17 * x**3 - 15 * x) / 384,
        (79 * x**9 + 776 * x**7 + 1482 * x**5 - 1920 * x**3 - 945 * x) / 92160,
    )
    return math.fsum(term / freedom**power for power, term in enumerate(terms))


def critical_r(points: float) -> float:
    """The coefficient whose t is just significant at 5 percent."""
    t = critical_t(_LEVEL, points - 2)
    return t / math.sqrt(points - 2 + t * t)


def _critical_values(counts: Figure) -> dict[Cell, Computed]:
    values = {row: critical_r(counts.value(row, "points")) for row in counts.rows}
    return {(row, "critical"): Computed(f"{r:.4f}", Basis.ARITHMETIC) for row, r in values.items()}


def _tables_3_and_4(figure: Figure, machine: str) -> dict[Cell, Computed]:
    printout, cells = figures()["A-18"], _critical_values(figure)
    for pair in printout.rows:
        if pair in figure.columns:
            coefficient = printout.value(pair, "coefficient")
            cells[_RUN_OF_A18, pair] = Computed(f"{coefficient:.4f}", Basis.ARITHMETIC)
    return cells


def _table_5(figure: Figure, machine: str) -> dict[Cell, Computed]:
    return _critical_values(figures()["EPA-5"])


def _table_a6(figure: Figure, machine: str) -> dict[Cell, Computed]:
    return {
        (row, level): Computed(f"{critical_t(float(level), float(row)):.5f}", Basis.ARITHMETIC)
        for row, level in figure.scan
    }


CHECKS = {
    "EPA-3-4": Check(_tables_3_and_4),
    "EPA-5-critical": Check(_table_5),
    "EPA-TA6": Check(_table_a6),
}
