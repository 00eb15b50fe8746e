"""THERMOS (EPA-660/2-73-003): statistics of the weather and of E from ten-year tapes.

The methods of `Thermos` follow the listing from top to bottom, and its attributes are the
variables that outlast them. The stretches that PORTP also has are in `routines/options.py`.
"""

from dataclasses import replace

import numpy as np

from port.core.arrays import Integers
from port.core.errors import StoppedEarly
from port.core.period import DateLike, Period
from port.core.results import public
from port.fortran.faults import logged
from port.fortran.format import Format
from port.fortran.io_units import Drive, Namelist
from port.fortran.loops import do
from port.fortran.machine import machine_named
from port.fortran.namelist import DeckSource, Values
from port.fortran.printer import Calls, Spool
from port.programs.defects.thermos import ThermosAudit
from port.programs.jobs.days import Day, mount_tapes
from port.programs.jobs.solr_result import SolrResult
from port.programs.jobs.tape_results import TapeCase, TapeResult
from port.programs.jobs.temps import CLASSES, INDEPENDENCE, PLOT, SOLAR, THERMOS_TEMPS, read_temps
from port.programs.routines.common import Common, UserDistribution
from port.programs.routines.eqplt import eqplt
from port.programs.routines.eqsub import eqsub
from port.programs.routines.options import HEX, XHEX, Options
from port.reading import Source
from port.weather.hourly.record import Hourly

# FORMAT 801, which reads the surface tape, is in weather/tapes/reel.py.
FORMAT_701 = Format("('0',I5,2X,3I5/4('0',6(I2,I3,A1,I3,A1,I3,A1,1X,A1))//)")
FORMAT_750 = Format("('0 YEAR ',I3,' MONTH ',I3,' STATION ',I6,'FOUND')")
FORMAT_751 = Format("('0 STATION NUMBER ON TAPE IS ',I6,' INPUT IS ',I6)")
FORMAT_752 = Format("('0 SOLAR DATA ENDED AT YEAR ',I3)")
FORMAT_753 = Format("(4I6,(2I15//))")
FORMAT_799 = Format(
    "('1',20A4/'0 NOTE - TENTH HISTOGRAM DIVISION REPRESENTS INVALID OR MISSING DATA'/)"
)

ILOC = {1: 2, 2: 4, 3: 6, 4: 7}
"""Where each variable's last character is among an hour's fields, counted from 0."""


class Thermos:
    def __init__(
        self,
        temps: Namelist,
        surface: Drive[Day],
        solar: Drive[Day],
        usedst: UserDistribution | None,
    ) -> None:
        self.temps, self.surface, self.solar = temps, surface, solar
        self.printer = Spool(temps.machine)
        self.common = Common(temps, usedst)
        self.audit = ThermosAudit(temps, surface, solar)
        self.cases: list[TapeCase] = []
        self.ksl = 0
        """1 while the solar tape is not at the surface tape's day."""
        self.solar_day = Day(0, (0, 0, 0), np.zeros((16, 4), dtype=np.int64))  # ISLD and ISLR

    def main(self) -> None:
        t = self.temps
        t.nhist, t.mhist, t.mbase = (0,) * 5, (0,) * 4, (0,) * 4  # 1
        while True:
            t.iflag = 0  # 10
            if not t.read():
                return
            self.initialize()
            lined_up = self.line_up_tapes()
            inputs = t.values()
            if lined_up:
                with self.eqsub:  # whose calls are worked out together, as whole columns
                    self.read_days()
            self.finish(inputs)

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
        nd = self.isol = 0
        if t.iptn == PLOT:
            nd = self.isol = 5
            t.nhist = (1, 2, 3, 4, 5)  # 9
        else:  # 11
            for i, variable in enumerate(t.nhist, 1):  # DO 15
                if variable == 0:
                    break
                if variable == SOLAR:
                    self.isol = i
                nd += 1
            if t.iptn == CLASSES:
                nd = min(nd, 4)
        self.nd = max(nd, 1)  # a loop over no variables still ran once
        self.options = Options(self.nd, self.common, self.printer, self.audit)  # 17
        self.eqsub = Calls(
            self.printer, lambda calls: eqsub(calls, self.common, self.printer, self.audit.plots)
        )
        self.printer.write(FORMAT_799, t.head)  # 19
        self.options.echo()

    def line_up_tapes(self) -> bool:
        """Skips to about the first month. Returns False if the surface tape ends first."""
        t = self.temps
        k = 1  # days, of four records each
        while k > 0:  # 20
            day = self.surface.read(k)  # 25
            if day is None:
                self.audit.surface_lined_up()
                return False
            istat, (isy, imn, _), _ = day
            if t.iyar == 0:
                t.iyar = isy
            if istat != t.isurf:
                self.wrong_surface_station(istat)
            k = (t.iyar - isy) * 365 + (t.mnth1 - imn - 1) * 30
        self.printer.write(FORMAT_750, t.iyar, imn, istat)
        self.audit.surface_lined_up()
        if self.isol == 0:
            return True
        k = 1
        while k > 0:  # 29
            day = self.solar.read(k)  # 30
            if day is None:
                break
            istat, (isy, imn, _), _ = day
            if istat != t.islst:
                self.wrong_solar_station(istat)
                continue
            k = (t.iyar - isy) * 365 + (t.mnth1 - imn - 1) * 30
        if day is not None:
            self.printer.write(FORMAT_750, t.iyar, imn, istat)
            self.ksl = 0
        else:  # 39
            if self.solar.records:
                isy = self.solar.records[-1].date[0]  # the skip read every record to the end
            self.printer.write(FORMAT_752, isy)
            self.isol = 0
        self.audit.solar_lined_up()
        return True

    def read_days(self) -> None:
        t = self.temps
        mnth1, mnth2 = t.mnth1, t.mnth2
        iyur = t.iyar + t.iyear - 1  # 40
        if self.nd == 1:
            self.options.jhist[1] = 24  # J2, which the READ's loop leaves so, is also JHIST(2)
        for day in self.surface:  # 45, 50
            year, month, _ = day.date
            if year > iyur or (year == iyur and month > mnth2):  # 70
                return
            if month < mnth1 or month > mnth2:  # 75
                continue
            if self.isol != 0:
                if self.ksl == 0 or self.solar_day.date < day.date:
                    self.ksl = 1
                    for record in self.solar:  # 85
                        self.solar_day = record
                        if record.date >= day.date:  # 86
                            break
                    else:
                        self.end_of_solar_tape()
                if self.isol != 0 and self.solar_day.date == day.date:  # 87
                    self.ksl = 0
            self.audit.day(self.isol, self.ksl)
            if self.ksl != 0 and t.iptn in (PLOT, INDEPENDENCE):  # 120
                continue
            if self.icmp == t.iout:  # 121
                for k1 in range(0, 24, 6):  # DO 80
                    idd = day.hours[k1 : k1 + 6]
                    self.printer.write(FORMAT_701, day.station, day.date, idd)
                if self.isol != 0:
                    self.printer.write(FORMAT_753, self.solar_day)
                self.icmp = 0
            self.icmp += 1  # 125
            if not self.read_hours(day.hours):
                return

    def read_hours(self, idd: Integers) -> bool:
        """Takes a day's points. Returns False when there is no room for more."""
        t, options = self.temps, self.options
        islr = self.solar_day.hours.tolist() if self.isol != 0 and self.ksl == 0 else []
        hours, variables, kdex = do(t.mhour, t.nhour), list(enumerate(t.nhist[: self.nd])), 0
        for khh in hours:  # DO 175: K is KHH + 1
            if self.idelt != t.ndelt:
                self.idelt += 1
                continue
            fields = idd[khh].tolist() if 0 <= khh < 24 else None
            for i, variable in variables:  # 130
                options.isv[i], options.jhist[i] = -1, 10
                itst = None
                if i + 1 == self.isol:
                    for ikm in range(len(islr)):  # DO 131
                        kdex = ikm
                        if islr[ikm][0] >= khh:
                            break
                    if islr and islr[kdex][0] == khh and islr[kdex][1] >= 0:  # 132
                        itst = islr[kdex][1]
                elif fields and variable in ILOC:  # 139
                    place = ILOC[variable]
                    tst = fields[place]
                    if place == 7 and tst == XHEX:  # overcast
                        itst = 10
                    elif tst in HEX:  # 1395, 140
                        itst, minus = HEX[tst]
                        if place != 7:  # 145
                            itst += fields[place - 1] * 10
                            if minus:
                                itst = -itst
                if itst is not None:
                    options.save(i, itst)  # 148
                elif t.iptn in (PLOT, INDEPENDENCE):  # 142
                    self.audit.incomplete_hour(khh, islr)
                    break
            else:  # 150
                options.ikd += 1
                self.idelt = 1
                self.audit.point(khh)
                if t.iptn == PLOT:  # 155
                    options.isv[5:] = islr[kdex][2:]
                    self.eqsub(options.isv)
                elif not options.store():
                    self.audit.full(hours[-1] - khh, self.isol)
                    return False
        return True

    def finish(self, inputs: Values) -> None:
        case = TapeCase(inputs, self.options.ikd)
        self.audit.gathered()
        if self.temps.iptn == PLOT:  # 550
            histograms = eqplt(self.common, self.printer, self.audit.plots)  # 560
            case = replace(case, equilibrium=self.eqsub.results, histograms=histograms)
        else:
            case = self.options.analyze(case)
        self.audit.finished(case, self.common)
        self.cases.append(case)
        self.surface.rewind()  # 600
        self.solar.rewind()

    def end_of_solar_tape(self) -> None:
        self.printer.write(FORMAT_752, self.solar_day.hours[0, 0])  # 925
        self.isol = 0  # 926

    def wrong_surface_station(self, istat: int) -> None:
        self.printer.write(FORMAT_751, istat, self.temps.isurf)  # 950
        self.stop(self.surface, istat, "ISURF")

    def wrong_solar_station(self, istat: int) -> None:
        self.printer.write(FORMAT_751, istat, self.temps.islst)  # 955
        if istat != 0:  # a blank stretch at the start of the tape is passed over
            self.stop(self.solar, istat, "ISLST")

    def stop(self, tape: Drive[Day], istat: int, name: str) -> None:
        cause = (
            f"{tape.name} is station {istat} and the deck has {name}={self.temps.values()[name]}, "
            f"so THERMOS ends here; set {name}={istat}"
        )
        raise StoppedEarly(str(self.temps.case.error(cause)))  # 999


@public
def run_thermos(
    deck: DeckSource,
    surface: Source | Hourly,
    solar: Source | SolrResult | Hourly | None = None,
    *,
    machine: str = "ibm360",
    usedst: UserDistribution | None = None,
    start: DateLike | None = None,
    end: DateLike | None = None,
) -> TapeResult:
    """Plot and test a station's weather and equilibrium temperature (THERMOS, 1973).

    Parameters
    ----------
    deck : path, bytes, open file, mapping or list of mappings
        The cases, with the names and units that `wxport thermos --help` lists. A mapping is one
        case, and in a list each case keeps the values of the one before. An `f90nml.Namelist`
        is taken too.
    surface : path, bytes, open file, DataFrame or Hourly
        A tape in the TDF 14 layout, or any hourly weather that `read_hourly` takes or returns.
    solar : path, bytes, open file, DataFrame, Hourly or SolrResult, optional
        SOLR's output, a tape in the Deck 280 layout, or any hourly weather with radiation, whose
        gaps are not filled. Without it, hourly weather that is not a TDF 14 tape supplies its own
        radiation.
    machine : {"ibm360", "ieee"}
        Whether to compute and print as the System/360 did, or as gfortran does today.
    usedst : callable, optional
        The distribution that IDPT=5 tests. `usedst(x, mean, deviation)` gives the probability of
        a value of `x` or less, with all three in the variable's unit.
    start, end : str, int or date, optional
        The first and last year, month or day to use, like `"1952-07"`. They are the weather's own
        dates, in local standard time. The program runs as if its tapes held nothing else.

    Returns
    -------
    TapeResult
        Each case's numbers, the printout and the warnings.

    Raises
    ------
    StoppedEarly
        If a tape's station is not the deck's, or a case needs radiation and has none.

    Examples
    --------
    >>> import port
    >>> result = port.run_thermos("miami_thermos.nml", "miami.tdf14.gz", "miami.deck280.gz")
    >>> result.cases[0].points
    364
    """
    computer = machine_named(machine)
    cases = read_temps(deck, THERMOS_TEMPS)
    radiation = solar.tape if isinstance(solar, SolrResult) else solar
    tapes = mount_tapes(surface, radiation, cases, Period.of_days(start, end))
    thermos = Thermos(Namelist(cases, computer), tapes.surface, tapes.solar, usedst)
    thermos.audit.months_asked = tapes.months_asked

    def result() -> TapeResult:
        warnings = (*cases.notices, *tapes.notices, *thermos.audit.notices())
        return TapeResult(tuple(thermos.cases), thermos.printer.listing(), warnings)

    try:
        with logged():
            thermos.main()
        tapes.check_radiation(cases, thermos.cases)
    except StoppedEarly as stop:
        stop.result = result()
        raise
    return result()
