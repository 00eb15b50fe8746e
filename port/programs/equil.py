"""EQUIL (EPA-660/2-73-003, Figure A-28): a table of equilibrium temperatures.

Temperatures are in °F, heat fluxes in Btu/ft²/day, vapour pressures in mm Hg, and wind in mph.
"""

from port.core.results import public
from port.fortran.format import Format
from port.fortran.io_units import Namelist
from port.fortran.iteration import Iteration
from port.fortran.loops import DoLoops, steps
from port.fortran.namelist import DeckSource
from port.fortran.printer import Printer
from port.fortran.real import sqrt
from port.programs.defects.heat import Budget
from port.programs.defects.sweep import SweepAudit
from port.programs.jobs.sweep import Sweep, SweepResult
from port.programs.routines.block_data import BC, EA, RSR
from port.programs.routines.fbeta import fbeta
from port.programs.routines.twofit import twofit

FORMAT_2 = Format("(' *')")
FORMAT_3 = Format("(6X,'TA',13X,'HS',13X,'RH',13X,'CC',13X,'W',14X,'E')")
FORMAT_4 = Format("(///' ',20A4)")
FORMAT_500 = Format("(F10.2,6F15.2)")


def equil(c: Namelist, printer: Printer, audit: SweepAudit) -> None:
    """The main program. `c` holds the variables of the current case, or of several short ones."""
    while True:  # 1
        printer.write(FORMAT_2)
        if not c.read():
            break
        if c.iflag != 1:
            printer.write_namelist(c)
        printer.write(FORMAT_4, c.header)  # 11
        printer.write(FORMAT_3)
        loops = DoLoops(
            steps(c.ta1, c.dta, c.ta2),  # 20, 25, 5005: air temperature
            steps(c.hs1, c.dhs, c.hs2),  # 30, 35, 5004: solar radiation
            steps(c.rh1, c.drh, c.rh2),  # 40, 45, 5003: relative humidity
            steps(c.cc1, c.dcc, c.cc2),  # 50, 55, 5002: cloud cover
            steps(c.w1, c.dw, c.w2),  # 60, 65, 5001: wind
        )
        for ta, hs, rh, cc, w in loops:  # a block of rows at a time
            first_tm = loops.carried(ta)  # TM=TA, but only when TA changes
            hs = hs * c.hsmult
            hsmul2 = (c.a2prme + 0.5 * (1.0 - c.a1prme * c.ds) - c.da) / (
                1.0 - 0.5 * c.rg * (1.0 - c.a1prme + c.ds)
            )
            hsc1 = c.hsc * c.hsmult * hsmul2
            w = w * c.wmult
            loop = Iteration(25, first_tm)
            for tm in loop:  # DO 5000
                ratsr = hs / hsc1
                bc1 = twofit(BC, ratsr, ta)
                ea1 = twofit(EA, rh, ta)
                ha = 4.15e-8 * (ta + 460.0) ** 4 * (bc1 + 0.031 * sqrt(ea1))
                har = 0.03 * ha
                rsr1 = twofit(RSR, c.sa, cc)
                hsr = rsr1 * hs
                hr = ha - har + hs - hsr
                beta1, cbeta1 = fbeta(tm)
                k = 15.7 + (0.26 + beta1) * (c.a + c.b * w)
                capa = 0.051 / k
                capb = -(
                    (hr - 1801.0) / k
                    + (k - 15.7) / k * ((ea1 - cbeta1 + 0.26 * ta) / (0.26 + beta1))
                )
                capd = sqrt(1.0 - 4.0 * capa * capb)
                equil = (-1.0 + capd) / (2.0 * capa)
                loop.leave_if(abs(equil - tm) <= c.tmerr * tm)
                loop.assign(equil)  # TM=EQUIL
            (equil,) = loop.last_pass(equil)  # 5000
            printer.write_rows(FORMAT_500, ta, hs, rh, cc, w, equil)  # 5001
            audit.rows(Budget(ta, hs, rh, cc, w, c.sa, c.hsc, ea1, hr, equil), loop)
    # 9999


@public
def run_equil(deck: DeckSource, *, machine: str = "ibm360") -> SweepResult:
    """Tabulate the equilibrium temperature of water over ranges of weather (EQUIL, 1973).

    Parameters
    ----------
    deck : path, bytes, open file, mapping or list of mappings
        The cases, with the names and units that `wxport equil --help` lists. A mapping is one
        case, and in a list each case keeps the values of the one before. An `f90nml.Namelist`
        is taken too.
    machine : {"ibm360", "ieee"}
        Whether to compute and print as the System/360 did, or as gfortran does today.

    Returns
    -------
    SweepResult
        Each case's table, the printout and the warnings.

    Examples
    --------
    >>> import port
    >>> result = port.run_equil({"W1": 10, "DW": 5, "W2": 15})
    >>> result.cases[0].columns["E"].round(2).tolist()
    [61.76, 58.75]
    """
    return Sweep(equil, deck, machine).result()
