"""The defects of EQUIL and EQUILS."""

from collections.abc import Callable, Sequence

import numpy as np

from port.core.arrays import Array
from port.core.notices import Notice
from port.fortran.faults import Fault
from port.fortran.iteration import Iteration
from port.fortran.real import Real
from port.fortran.stacking import Stacks
from port.programs.defects.heat import NEGATIVE_ROOT, Budget, count_changes
from port.programs.defects.machine import ErrorMonitor, count_heading_tails
from port.programs.defects.tally import InputDefect, Tally

BACKWARD_RANGE = InputDefect(
    "backward-range",
    "range",
    "the step leads away from the last value in {count}, so only the first value is used; check "
    "the step's sign and the last value",
)
SHORT_RANGE = InputDefect(
    "short-range",
    "range",
    "rounding drops the last value of {count}; set its end half a step further",
)
NOT_A_NUMBER = InputDefect(
    "not-a-number", "row", "a division by zero or an overflow leaves no true number in {count}"
)


def count_faulty_ranges(steps: Array, trips: Array, tally: Tally) -> None:
    """Count the ranges that lose values. There is a row for each case, and a column for each loop.

    `steps` is how many steps lead from the first value to the last, as they were typed.
    """
    backward = steps < 0
    short = np.abs(trips - steps) <= 1e-9 * trips
    for case, loop in np.argwhere(backward | short).tolist():
        tally.case = case + 1
        tally.add(BACKWARD_RANGE if backward[case, loop] else SHORT_RANGE)


class SweepAudit:
    """Is shown each block of rows once it is printed, and passes it on to `keep`."""

    def __init__(self, c: Stacks, tally: Tally, keep: Callable[[list[Real]], None]) -> None:
        self._c, self._tally, self._keep = c, tally, keep
        self._monitor = ErrorMonitor(c.machine)
        self._rows_done = 0  # of the cases that were last read

    def rows(self, budget: Budget, loop: Iteration, slopes: Sequence[Real] = ()) -> None:
        c, results = self._c, [budget.equil, *slopes]
        self._monitor.take(self._place)
        self._rows_done = (self._rows_done + budget.equil.values.size) % c.rows.sum()
        self._tally.case = c.number
        if len(c.cases) == 1:
            self._count(budget, loop, results)
        else:
            with self._tally.stacked(np.repeat(c.cases, c.rows) + 1):
                self._count(budget, loop, results)
        self._keep([budget.ta, budget.hs, budget.rh, budget.cc, budget.w, *results])

    def _count(self, budget: Budget, loop: Iteration, results: list[Real]) -> None:
        count_changes(self._tally, budget, self._c.values(), _hundredths)
        untrue = ~np.all([np.isfinite(column.values) for column in results], axis=0).ravel()
        for fault, counts in loop.faults.items():
            if fault == Fault.NEGATIVE_ROOT:
                self._tally.add(NEGATIVE_ROOT, counts > 0)
            else:
                untrue |= counts > 0
        self._tally.add(NOT_A_NUMBER, untrue)

    def _place(self, row_of_block: int) -> str:
        row, ends = self._rows_done + row_of_block, np.cumsum(self._c.rows)
        index = int(np.searchsorted(ends, row, side="right"))
        row -= ends[index] - self._c.rows[index]
        return f"before printing row {row + 1:,} of case {self._c.cases[index] + 1}"

    def notices(self) -> list[Notice]:
        count_heading_tails(self._c.deck, "HEADER", self._c.machine, self._tally)
        return [*self._tally.notices(), *self._monitor.notices()]


def _hundredths(values: Array) -> Array:
    rounded: Array = np.rint(values * 100)
    return rounded
