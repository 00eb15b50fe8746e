"""What FORTRAN G itself did to a run: stale headings, and jobs ended by too many errors."""

from collections import Counter
from collections.abc import Callable

import numpy as np

from port.core.notices import Notice
from port.fortran.faults import ENDS_THE_JOB, MOST_ALLOWED, Fault, Log, current_log
from port.fortran.machine import Machine
from port.fortran.namelist import Deck
from port.programs.defects.tally import InputDefect, Tally

HEADING_TAIL = InputDefect(
    "heading-tail",
    "heading",
    "the end of an earlier, longer heading shows in {count}, as it did in 1973; pad the shorter "
    "one with blanks",
)
_NAMES = {
    Fault.OVERFLOW: "overflow",
    Fault.DIVISION_BY_ZERO: "division by zero",
    Fault.NEGATIVE_ROOT: "square root of a negative number",
}


def count_heading_tails(deck: Deck, heading: str, machine: Machine, tally: Tally) -> None:
    if not machine.fortran_g or heading not in deck.group.variables:
        return
    pairs = zip(deck.column(heading), deck.column(heading, keep_tail=True), strict=True)
    for tally.case, (meant, printed) in enumerate(pairs, 1):
        if meant != printed:
            tally.add(HEADING_TAIL)


class ErrorMonitor:
    """Counts faults as the library did, to tell where it would have ended the job."""

    def __init__(self, machine: Machine) -> None:
        self._machine = machine
        self.counts: Counter[Fault] = Counter()
        self._end = ""

    def take(self, place: Callable[[int], str]) -> Log:
        """Takes the faults logged since the last call. `place` words where a row of theirs is."""
        log = current_log()
        taken, ends = log.copy(), []
        log.clear()
        for fault, rows in taken:
            running = self.counts[fault] + np.cumsum(rows)
            self.counts[fault] = int(running[-1])
            if fault in ENDS_THE_JOB and running[-1] > MOST_ALLOWED:
                ends.append((int((running > MOST_ALLOWED).argmax()), fault))
        if ends and not self._end:
            row, fault = min(ends, key=lambda end: end[0])
            self._end = f"{place(row)}, at the tenth {_NAMES[fault]} (IHC{fault.value}I)"
        return taken

    def notices(self) -> list[Notice]:
        if not (self._end and self._machine.fortran_g):
            return []
        message = (
            f"the 1973 compiler, with its usual settings, would have ended the run {self._end}; "
            "the port goes on, so the rest of the printout is not what 1973 would have seen"
        )
        return [Notice("job-ended", 1, message)]
