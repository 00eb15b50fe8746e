"""PORTP (EPA-660/2-73-003): THERMOS's options 2 to 4 on a tape of Deck 144 cards.

The methods of `Portp` follow the listing from top to bottom. The stretches that THERMOS also has
are in `routines/options.py`.
"""

import numpy as np

from port.core.period import DateLike, Period
from port.core.results import public
from port.fortran.faults import logged
from port.fortran.format import Format
from port.fortran.io_units import Drive, Namelist
from port.fortran.machine import machine_named
from port.fortran.namelist import DeckSource
from port.fortran.printer import Spool
from port.programs.defects.portp import PortpAudit
from port.programs.jobs.tape_results import TapeCase, TapeResult
from port.programs.jobs.temps import CLASSES, INDEPENDENCE, PLOT, PORTP_TEMPS, read_temps
from port.programs.jobs.todays_weather import Surface
from port.programs.routines.common import Common, UserDistribution
from port.programs.routines.options import HEX, XHEX, Options
from port.reading import Source
from port.weather.hourly.record import Hourly
from port.weather.tapes.deck144 import Deck144

# FORMAT 801, which reads the cards, is in weather/tapes/reel.py.
FORMAT_699 = Format("('1PROGRAM FOR TAPES FROM W.B. CARD DECK 144 ')")
FORMAT_701 = Format("('0',4I5,3X,A1,I2,3X,A1,I3,3X,I4,3X,A1)")

ILOC = {1: 4, 2: 6, 3: 8, 4: 9}
"""Where each variable begins among a card's fields, counted from 0."""


class Portp:
    def __init__(self, temps: Namelist, tape: Deck144, usedst: UserDistribution | None) -> None:
        self.temps = temps
        self.tape: Drive[list[int]] = Drive(tape.name, np.column_stack(tape.cards).tolist())
        self.printer = Spool(temps.machine)
        self.common = Common(temps, usedst)
        self.audit = PortpAudit(temps, tape, self.tape)
        self.cases: list[TapeCase] = []

    def main(self) -> None:
        t = self.temps
        t.nhist, t.mhist, t.mbase = (0,) * 5, (0,) * 4, (0,) * 4  # 1
        while t.read():  # 10
            self.initialize()
            self.read_cards()
            self.finish()
        # 999

    def initialize(self) -> None:
        t = self.temps
        self.audit.begin()
        if t.mnth1 == 0:
            t.mnth1 = 1
        if t.mnth2 == 0:
            t.mnth2 = 12
        if t.ndelt == 0:
            t.ndelt = 1
        self.idelt = t.ndelt
        self.icmp = t.iout or 1
        nd = 0
        if t.iptn == PLOT:
            t.iptn = CLASSES  # so option 1's branches, at labels 155 and 560, are never taken
        for variable in t.nhist[:4]:  # 11, 15
            if variable == 0:
                break
            nd += 1
        self.nd = max(nd, 1)  # a loop over no variables still ran once
        self.options = Options(self.nd, self.common, self.printer, self.audit)  # 17
        self.printer.write(FORMAT_699)  # 19
        self.options.echo()

    def read_cards(self) -> None:
        t = self.temps
        iyur = t.iyar + t.iyear - 1  # 40
        for idata in self.tape:  # 45, 50
            year, month, _, hour = idata[:4]
            if t.iyar == 0:
                t.iyar = year
                iyur += year
            if year > iyur or (year == iyur and month > t.mnth2):  # 55, 70
                return
            if month < t.mnth1 or month > t.mnth2:  # 75
                continue
            if hour < t.mhour or hour > t.nhour:
                continue
            if self.icmp == t.iout:  # 121
                self.printer.write(FORMAT_701, idata)
                self.icmp = 0
            self.icmp += 1  # 125
            if self.idelt != t.ndelt:
                self.idelt += 1
            elif not self.read_hour(idata):
                self.audit.full()
                return

    def read_hour(self, idata: list[int]) -> bool:
        """Takes a card's point. Returns False when there is no room for more."""
        options = self.options
        for i, variable in enumerate(self.temps.nhist[: self.nd]):  # 130
            options.isv[i], options.jhist[i] = -1, 10
            itst = None
            if variable in ILOC:  # 139
                place = ILOC[variable]
                tst = idata[place]
                if place == 8:  # humidity is read as a number
                    itst = tst
                elif place == 9 and tst == XHEX:  # overcast
                    itst = 10
                elif tst in HEX:  # 1395, 140
                    itst, minus = HEX[tst]
                    if place != 9:  # 145
                        itst = itst * 10 + idata[place + 1]
                        if minus:
                            itst = -itst
            if itst is not None:
                options.save(i, itst)  # 148
            elif self.temps.iptn == INDEPENDENCE:  # 142
                self.audit.incomplete()
                return True
        options.ikd += 1  # 150
        self.idelt = 1
        self.audit.point(idata[3])
        return options.store()  # 175

    def finish(self) -> None:
        case = TapeCase(self.temps.values(), self.options.ikd)  # 550
        self.audit.gathered()
        case = self.options.analyze(case)
        self.audit.finished(case, self.common)
        self.cases.append(case)
        self.tape.rewind()  # 600


@public
def run_portp(
    deck: DeckSource,
    surface: Source | Hourly,
    *,
    machine: str = "ibm360",
    usedst: UserDistribution | None = None,
    start: DateLike | None = None,
    end: DateLike | None = None,
) -> TapeResult:
    """Tabulate and test a station's hourly weather (PORTP, 1973).

    Parameters
    ----------
    deck : path, bytes, open file, mapping or list of mappings
        The cases, with the names and units that `wxport portp --help` lists. A mapping is one
        case, and in a list each case keeps the values of the one before. An `f90nml.Namelist`
        is taken too.
    surface : path, bytes, open file, DataFrame or Hourly
        A tape of Deck 144 cards, or any hourly weather that `read_hourly` takes or returns.
    machine : {"ibm360", "ieee"}
        Whether to compute and print as the System/360 did, or as gfortran does today.
    usedst : callable, optional
        The distribution that IDPT=5 tests. `usedst(x, mean, deviation)` gives the probability of
        a value of `x` or less, with all three in the variable's unit.
    start, end : str, int or date, optional
        The first and last year, month or day to use, like `"1952-07"`. They are the weather's own
        dates, in local standard time. The program runs as if its tape held nothing else.

    Returns
    -------
    TapeResult
        Each case's numbers, the printout and the warnings.

    Examples
    --------
    >>> import port
    >>> from math import exp
    >>> def logistic(x, mean, deviation):
    ...     return 1 / (1 + exp(-1.8138 * (x - mean) / deviation))
    >>> deck = {"IPTN": 4, "NHIST": 3, "IINT": 5, "IDPT": 5}
    >>> fit = port.run_portp(deck, "miami.deck144.gz", usedst=logistic).cases[0].fits[0]
    >>> fit.points_for_test, fit.tests[0].probability < 0.05
    (294, True)
    """
    computer = machine_named(machine)
    cases = read_temps(deck, PORTP_TEMPS)
    given = Surface(surface, cases, Period.of_days(start, end))
    tape = given.deck144()
    portp = Portp(Namelist(cases, computer), tape, usedst)
    with logged():
        portp.main()
    warnings = (*cases.notices, *given.notices, *tape.notices, *portp.audit.notices())
    return TapeResult(tuple(portp.cases), portp.printer.listing(), warnings)
