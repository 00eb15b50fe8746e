"""The stretches that THERMOS and PORTP have letter for letter in common: options 2, 3 and 4."""

from dataclasses import replace

import numpy as np

from port.fortran.format import Format
from port.fortran.printer import Printer
from port.fortran.real import integer_divide
from port.programs.defects.options import OptionsAudit
from port.programs.jobs.tape_results import TapeCase
from port.programs.jobs.temps import CLASSES, FIT, INDEPENDENCE
from port.programs.routines.common import MOST_POINTS, Common
from port.programs.routines.dist import dist
from port.programs.routines.hist import hist
from port.programs.routines.indtst import indtst
from port.weather.tapes.punches import MINUS_DIGITS, PLAIN_DIGITS, PLUS_DIGITS

FORMAT_700 = Format(
    "('0 PROCESS EVERY ',I4,' RECORDS, FROM BASE YEAR ',I2,' FOR ',I3,' YEARS'/"
    f"'0 TIME WINDOW IS FROM{' ' * 23}MONTH',I6,'TO MONTH',I6,'HOUR',I6,'TO HOUR',I6/"
    "5I5,' CODE NUMBERS OF PARAMETERS'/4I5,5X,' INTERVAL SIZE FOR CLASSES'/"
    "4I5,5X,' BASE (ZERO POINT) FOR CLASSES'/'0 OUTPUT IS EVERY',I5,' RECORDS IN WINDOW'//)"
)
FORMAT_754 = Format("('0 DATA COLLECTION STOPPED AT 1000 POINTS *****'//)")

HEX = {
    code: (digit, zone is MINUS_DIGITS)
    for zone in (PLUS_DIGITS, MINUS_DIGITS, PLAIN_DIGITS)
    for digit, code in enumerate(zone)
}
"""For each character's code, the digit under its zone punch, and whether that is a minus."""
XHEX = ord("-")


class Options:
    """One case's points. Variables are counted from 0 here, and classes from 1."""

    def __init__(self, nd: int, common: Common, printer: Printer, audit: OptionsAudit) -> None:
        self.nd, self.common, self.printer, self.audit = nd, common, printer, audit
        self.temps, self.iptn = common.temps, common.temps.iptn
        self.ikd = 0
        self.isv = [0] * 7
        self.jhist = [1] * 5
        self.x = common.points = [[] for _ in range(5)]
        if self.iptn == CLASSES:  # 17
            common.ind = [1] * 4  # 16, 12
            common.ind[:nd] = [10] * nd  # 13
            common.ihist = [0] * 10_000  # 14
        elif self.iptn == FIT:  # 18
            common.kmn, common.mean, common.msd = [0] * 5, [0] * 5, [0] * 5  # 185
            self.itsd = self.temps.iint

    def echo(self) -> None:
        t = self.temps
        window = t.iyar, t.iyear, t.mnth1, t.mnth2, t.mhour, t.nhour
        self.printer.write(FORMAT_700, t.ndelt, window, t.nhist, t.mhist, t.mbase, t.iout)

    def save(self, i: int, itst: int) -> None:
        """Takes one variable's value, or for option 2 its class."""
        if self.iptn != CLASSES:  # 148
            self.isv[i] = itst
            self.audit.saved(itst)
        else:  # 149
            j = max(itst - self.temps.mbase[i], 0)
            self.jhist[i] = min(integer_divide(j, self.temps.mhist[i]) + 1, 9)

    def store(self) -> bool:
        """Takes the hour as a point. Returns False if the storage is full."""
        common, isv, x = self.common, self.isv, self.x
        if self.iptn == FIT:  # 160
            if self.temps.iint == self.itsd:
                for i in range(self.nd):  # DO 162
                    if isv[i] >= 0:
                        common.kmn[i] += 1
                        common.mean[i] += isv[i]
                        common.msd[i] += isv[i] * isv[i]
                self.itsd = 1
                return True
            self.itsd += 1  # 163
            for i in range(self.nd):  # DO 164
                if isv[i] >= 0:
                    if len(x[i]) == MOST_POINTS:
                        return self._stop()
                    x[i].append(isv[i])
        elif self.iptn == INDEPENDENCE:
            for i in range(self.nd):  # 165, 167
                x[i].append(isv[i])
            if self.ikd == MOST_POINTS:
                return self._stop()  # 168
        else:  # 170
            j1, j2, j3, j4, _ = self.jhist
            common.ihist[j1 - 1 + 10 * (j2 - 1) + 100 * (j3 - 1) + 1000 * (j4 - 1)] += 1
        return True

    def _stop(self) -> bool:
        self.printer.write(FORMAT_754)
        return False

    def analyze(self, case: TapeCase) -> TapeCase:
        """Calls the option's routine, and adds its numbers to `case`."""
        common = self.common
        for i, column in enumerate(self.x):
            common.store(i * MOST_POINTS, np.array(column))
        if self.iptn == CLASSES:  # 570
            common.halfwords[:] = np.array(common.ihist).astype(np.int16)
            return replace(case, tables=hist(common, self.printer))
        if self.iptn == INDEPENDENCE:  # 580
            return replace(case, independence=indtst(self.ikd, self.nd, common, self.printer))
        return replace(case, fits=dist(self.nd, common, self.printer))  # 590
