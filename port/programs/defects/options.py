"""The defects in how THERMOS and PORTP gather their points."""

from abc import ABC, abstractmethod

from port.core.notices import Notice
from port.core.progress import report
from port.core.words import counted
from port.fortran.faults import Fault
from port.fortran.io_units import Namelist
from port.programs.defects import statistics
from port.programs.defects.machine import ErrorMonitor
from port.programs.defects.tally import Defect, InputDefect, Tally, cases_named
from port.programs.jobs.tape_results import TapeCase
from port.programs.jobs.temps import FIT
from port.programs.routines.common import Common

_DRIFT = Defect(
    "ndelt-drifts",
    "point",
    "after an hour with a missing value the program takes the very next hour, which shifts the "
    "spacing set by NDELT at {count}",
)
FULL = InputDefect(
    "stopped-at-1000",
    "hour",
    "the program has room for 1000 points, so only the earliest data count and {count} went "
    "unread; raise NDELT to span the window",
)
_NEGATIVE = InputDefect(
    "negative-dropped",
    "value",
    "the tests of fit take a value below zero as missing, which drops {count}",
)
_SAME_HOURS = InputDefect(
    "iint-aliased",
    "hour",
    "IINT picks the same hours every day, so the mean and deviation leave out {count} of the day; "
    "choose an IINT that shares no factor with the number of hours in the window",
)
_NO_SPLIT = InputDefect(
    "iint-unset",
    "case",
    "IINT is below 2 in {count}, which leaves one point for the mean or none for the test; set it "
    "to 2 or more",
)
_NO_WIDTH = InputDefect(
    "no-class-width",
    "variable",
    "the class width MHIST is 0 for {count}, and acts as 1; give each variable a width",
)
_MISCOUNT = Defect(
    "iflag-counted",
    "point",
    "the program counts its points in IFLAG, starting from the deck's value, so the total printed "
    "is {count} too high",
)
_LEFTOVERS = InputDefect(
    "leftover-plots",
    "case",
    "the plots of {count} show what an earlier case left in memory, and mean nothing; they need a "
    "point in the window, and IFLAG=1 only after another case with IPTN=1",
)
NO_VARIABLE = InputDefect(
    "no-such-variable",
    "variable",
    "NHIST names {count} that the tape cannot give, so its values are all missing; end the list "
    "with 0 (in THERMOS, a case with IPTN=1 leaves NHIST=1,2,3,4,5 behind)",
)


class OptionsAudit(ABC):
    """Is told what happens as a case's hours are read, and counts when the case is finished."""

    def __init__(self, temps: Namelist) -> None:
        self.temps = temps
        self.tally, self._monitor = Tally(), ErrorMonitor(temps.machine)
        self._earlier: TapeCase | None = None
        self._empty: dict[int, str] = {}
        """Why each case that found no points found none."""
        self._valueless: dict[int, str] = {}
        """Why each case whose points have only missing values found no others."""
        self.begin()

    @abstractmethod
    def fault_in_window(self) -> str | None:
        """Why no hour of the case's window has all its variables, if none has."""

    @abstractmethod
    def passed_over(self) -> str:
        """Why the program did not reach the good hours that the case's window has."""

    def begin(self) -> None:
        self.tally.case = self.temps.number
        self._hours: list[int] = []
        self._gaps: set[int] = set()
        self._negative = self._values = 0

    def saved(self, value: int) -> None:
        self._values += 1
        if value < 0:
            self._negative += 1

    def incomplete(self) -> None:
        self._gaps.add(len(self._hours))

    def point(self, hour: int) -> None:
        self._hours.append(hour)

    def _place(self, row: int) -> str:
        return f"in case {self.temps.number}"

    def gathered(self) -> None:
        self._monitor.take(self._place)

    def finished(self, case: TapeCase, common: Common) -> None:
        tally, faults = self.tally, self._monitor.take(self._place)
        if self.temps.ndelt > 1:
            tally.add(_DRIFT, len(self._gaps - {0, case.points}))
        if not case.points:
            self._empty[self.temps.number] = self.fault_in_window() or self.passed_over()
        elif self._all_missing(case, common) and (why := self.fault_in_window()):
            self._valueless[self.temps.number] = why
        if case.histograms:
            self._count_in_plots(case)
        else:
            divisions = [rows.sum() for fault, rows in faults if fault == Fault.DIVISION_BY_ZERO]
            tally.add(statistics.DIVIDE_CHECK, divisions)
        if case.tables:
            tally.add(_NO_WIDTH, self.temps.mhist[: case.tables.joint.ndim].count(0))
            statistics.count_in_tables(case.tables, common.ihist, tally)
        if case.independence:
            statistics.count_in_independence(case.independence, tally)
        if self.temps.iptn == FIT:
            self._count_in_fits(case, common)
        self._earlier = case
        report(self.temps.number, len(self.temps.deck.cases), "cases")

    def notices(self) -> list[Notice]:
        return [
            *_explained("no-points", "no point is found", self._empty),
            *_explained("no-values", "every value is missing", self._valueless),
            *self.tally.notices(),
            *self._monitor.notices(),
        ]

    def _all_missing(self, case: TapeCase, common: Common) -> bool:
        """Options 2 and 4 count an hour as a point even if it has no value."""
        if case.tables:
            tenth_classes = 10**case.tables.joint.ndim - 1
            return bool(common.ihist[tenth_classes] == case.points)
        return self.temps.iptn == FIT and not self._values

    def _count_in_plots(self, case: TapeCase) -> None:
        iflag = case.inputs["IFLAG"]
        self.tally.add(_MISCOUNT, iflag)
        if self._earlier and (self._earlier.histograms is None if iflag else not case.points):
            self.tally.add(_LEFTOVERS)

    def _count_in_fits(self, case: TapeCase, common: Common) -> None:
        iint, tally = self.temps.iint, self.tally
        tally.add(_NEGATIVE, self._negative)
        tally.add(_NO_SPLIT, iint < 2)
        if iint >= 2 and len(for_mean := self._hours[::iint]) >= 2 * len(set(self._hours)):
            tally.add(_SAME_HOURS, len(set(self._hours) - set(for_mean)))
        tested = (pair for pair in zip(common.points, common.msd, strict=True) if pair[0])
        for fit, (points, msd) in zip(case.fits, tested, strict=True):
            statistics.count_in_fit(fit, points, msd, tally, dummy=common.usedst is None)


def _explained(code: str, what: str, reasons: dict[int, str]) -> list[Notice]:
    """One warning for all the cases in `reasons`, which gives each reason once."""
    cases: dict[str, list[int]] = {}
    for number, reason in reasons.items():
        cases.setdefault(reason, []).append(number)
    why = " ".join(f"In {cases_named(numbers)}, {reason}." for reason, numbers in cases.items())
    message = f"{what} in {counted(len(reasons), 'case')}, so the statistics mean nothing. {why}"
    return [Notice(code, len(reasons), message)] if reasons else []
