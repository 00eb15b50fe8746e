"""The defects of EQUIL and EQUILS."""

import math
from collections.abc import Callable, Sequence

import numpy as np

from port.core.arrays import Array
from port.core.notices import Notice
from port.fortran.faults import Fault
from port.fortran.io_units import Namelist
from port.fortran.iteration import Iteration
from port.fortran.namelist import Values
from port.fortran.real import Real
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


class SweepAudit:
    """Is shown each block of rows once it is printed, and passes it on to `keep`."""

    def __init__(self, c: Namelist, keep: Callable[[int, list[Real]], None]) -> None:
        self._c, self._keep = c, keep
        self._tally, self._monitor = Tally(), ErrorMonitor(c.machine)
        self._case = self._rows_done = 0

    def loop_range(self, case: int, values: Values, name: str, trips: int) -> None:
        first, step, last = (values[key] for key in (f"{name}1", f"D{name}", f"{name}2"))
        if self._c.machine.real.of(step) != 0.0:
            self._tally.case, steps = case, (last - first) / step
            self._tally.add(BACKWARD_RANGE, steps < 0)
            short = trips == round(steps) and math.isclose(trips, steps, rel_tol=1e-9)
            self._tally.add(SHORT_RANGE, short)

    def rows(self, budget: Budget, loop: Iteration, slopes: Sequence[Real] = ()) -> None:
        tally, results = self._tally, [budget.equil, *slopes]
        if self._case != self._c.number:
            self._case, self._rows_done = self._c.number, 0
        tally.case = self._case
        self._monitor.take(self._case, first_row=self._rows_done + 1)
        self._rows_done += budget.equil.values.size
        count_changes(tally, budget, self._c.values(), _hundredths)
        untrue = ~np.all([np.isfinite(column.values) for column in results], axis=0).ravel()
        for fault, counts in loop.faults.items():
            if fault == Fault.NEGATIVE_ROOT:
                tally.add(NEGATIVE_ROOT, counts > 0)
            else:
                untrue |= counts > 0
        tally.add(NOT_A_NUMBER, untrue)
        self._keep(self._case, [budget.ta, budget.hs, budget.rh, budget.cc, budget.w, *results])

    def notices(self) -> list[Notice]:
        count_heading_tails(self._c.deck, "HEADER", self._c.machine, self._tally)
        return [*self._tally.notices(), *self._monitor.notices()]


def _hundredths(values: Array) -> Array:
    rounded: Array = np.rint(values * 100)
    return rounded
