"""EQUILS (EPA-660/2-73-003, Figure A-31): equilibrium temperature and its five slopes.

Each routine works out one quantity and its partial derivatives (equations 14 to 58). A derivative
is named P, then the quantity, then the input: PHATA is that of HA with respect to TA.
"""

from types import SimpleNamespace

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
from port.programs.routines.block_data import BC, EA, PBCR, PBCT, PEARH, PEATA, PRSRCC, RSR
from port.programs.routines.fbeta import fbeta
from port.programs.routines.twofit import tolook, twofit

FORMAT_2 = Format("(' *')")
FORMAT_3 = Format("(6X,'TA',13X,'HS',13X,'RH',13X,'CC',13X,'W',14X,'E')")
FORMAT_4 = Format("(///' ',20A4)")
FORMATS_500_502 = Format("(F10.2,5F15.2/F17.4,4F15.4)")


class Data(SimpleNamespace):
    """COMMON /DATA/, through which the routines pass their results."""


def equils(c: Namelist, printer: Printer, audit: SweepAudit) -> None:
    """The main program. `c` holds the variables of the current case, or of several short ones."""
    d = Data()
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
        for d.ta, d.hs, d.rh, d.cc, d.w in loops:  # a block of rows at a time
            first_tm = loops.carried(d.ta)  # TM=TA, but only when TA changes
            d.hs = d.hs * c.hsmult
            hsmul2 = (c.a2prme + 0.5 * (1.0 - c.a1prme * c.ds) - c.da) / (
                1.0 - 0.5 * c.rg * (1.0 - c.a1prme + c.ds)
            )
            d.hsc1 = c.hsc * c.hsmult * hsmul2
            d.w = d.w * c.wmult
            loop = Iteration(5, first_tm)
            for d.tm in loop:  # DO 5000
                d.ratsr = d.hs / d.hsc1
                xha(d)
                xhar(d)
                xhsr(d, c)
                xhr(d)
                xk(d, c)
                xcapa(d)
                xcapb(d)
                xcapd(d)
                xequil(d)
                loop.leave_if(abs(d.equil - d.tm) <= c.tmerr * d.tm)
                loop.assign(d.equil)  # TM=EQUIL
            equil, *slopes = loop.last_pass(d.equil, d.peta, d.pehs, d.perh, d.pecc, d.pew)  # 5000
            row = d.ta, d.hs, d.rh, d.cc, d.w
            printer.write_rows(FORMATS_500_502, *row, equil, *slopes)  # 4999
            audit.rows(Budget(*row, c.sa, c.hsc, d.ea1, d.hr, equil, d.ta4604), loop, slopes)
    # 9999


def xha(d: Data) -> None:
    """Long-wave radiation from the air."""
    ta460 = d.ta + 460.0
    ta4603 = ta460**3
    d.ta4604 = ta4603 * ta460
    d.bc1 = twofit(BC, d.ratsr, d.ta)
    d.ea1 = twofit(EA, d.rh, d.ta)
    d.ha = 4.15e-8 * d.ta4604 * (d.bc1 + 0.031 * sqrt(d.ea1))
    d.pbct1 = tolook(PBCT, d.ta, d.ratsr)
    d.pbcr1 = tolook(PBCR, d.ratsr, d.ta)
    d.pearh1 = tolook(PEARH, d.rh, d.ta)
    d.peata1 = tolook(PEATA, d.ta, d.rh)
    d.phahs = 4.15e-8 * d.ta4604 * (d.pbcr1 / d.hsc1)
    d.phata = 4.15e-8 * (
        4.0 * ta4603 * (d.bc1 + 0.031 * sqrt(d.ea1))
        + d.ta4604 * (d.pbct1 + d.ta.of(0.031) * 0.5 / sqrt(d.ea1) * d.peata1)
    )
    d.phaw = d.phacc = d.ta.of(0.0)
    d.pharh = 4.15e-8 * d.ta4604 * (d.ta.of(0.031) * 0.5 / sqrt(d.ea1)) * d.pearh1


def xhar(d: Data) -> None:
    """The part of it that the water reflects."""
    d.har = 0.03 * d.ha
    d.pharhs = 0.03 * d.phahs
    d.pharta = 0.03 * d.phata
    d.pharw = 0.03 * d.phaw
    d.pharcc = 0.03 * d.phacc
    d.pharrh = 0.03 * d.pharh


def xhsr(d: Data, c: Namelist) -> None:
    """Reflected sunlight."""
    d.rsr1 = twofit(RSR, c.sa, d.cc)
    d.prsrc1 = tolook(PRSRCC, d.cc, c.sa)
    d.hsr = d.rsr1 * d.hs
    d.phsrhs = d.rsr1
    d.phsrta = d.phsrw = d.phsrrh = d.ta.of(0.0)
    d.phsrcc = d.hs * d.prsrc1


def xhr(d: Data) -> None:
    """Net radiation taken in."""
    d.hr = d.ha - d.har + d.hs - d.hsr
    d.phrhs = d.phahs - d.pharhs + 1.0 - d.phsrhs
    d.phrta = d.phata - d.pharta - d.phsrta
    d.phrw = d.phaw - d.pharw - d.phsrw
    d.phrcc = d.phacc - d.pharcc - d.phsrcc
    d.phrrh = d.pharh - d.pharrh - d.phsrrh


def xk(d: Data, c: Namelist) -> None:
    """The exchange coefficient."""
    d.beta1, d.cbeta1 = fbeta(d.tm)
    d.k = 15.7 + (0.26 + d.beta1) * (c.a + c.b * d.w)
    d.pkhs = d.pkta = d.pkcc = d.pkrh = d.ta.of(0.0)
    d.pkw = (0.26 + d.beta1) * c.b


def xcapa(d: Data) -> None:
    """The quadratic's leading coefficient."""
    sqk = d.k * d.k
    d.capa = 0.051 / d.k
    d.pcahs = -0.051 * d.pkhs / sqk
    d.pcata = -0.051 * d.pkta / sqk
    d.pcaw = -0.051 * d.pkw / sqk
    d.pcacc = -0.051 * d.pkcc / sqk
    d.pcarh = -0.051 * d.pkrh / sqk


def xcapb(d: Data) -> None:
    """The quadratic's constant term."""
    k = d.k
    hr18 = d.hr - 1801.0
    sqk = k * k
    ta26 = 0.26 * d.ta
    bet26 = 0.26 + d.beta1
    # The listing spells these two out each time that it uses them.
    k157, air = k - 15.7, d.ea1 - d.cbeta1 + ta26
    d.capb = -(hr18 / k + k157 / k * (air / bet26))
    d.pcbhs = -(
        (k * d.phrhs - hr18 * d.pkhs) / sqk + (k * d.pkhs - k157 * d.pkhs) / sqk * air / bet26
    )
    d.pcbta = -(
        (k * d.phrta - hr18 * d.pkta) / sqk
        + k157 / k * (d.peata1 + 0.26) / bet26
        + (k * d.pkta - k157 * d.pkta) / sqk * (air / bet26)
    )
    d.pcbw = -((k * d.phrw - hr18 * d.pkw) / sqk + (k * d.pkw - k157 * d.pkw) / sqk * (air / bet26))
    d.pcbcc = -(
        (k * d.phrcc - hr18 * d.pkcc) / sqk + (k * d.pkcc - k157 * d.pkcc) / sqk * (air / bet26)
    )
    d.pcbrh = -(
        (k * d.phrrh - hr18 * d.pkrh) / sqk
        + (k * d.pkrh - k157 * d.pkrh) / sqk * (air / bet26)
        + k157 / k * (d.pearh1 / bet26)
    )


def xcapd(d: Data) -> None:
    """The root of its discriminant."""
    d.capd = sqrt(1.0 - 4.0 * d.capa * d.capb)
    premul = 0.5 / sqrt(1.0 - 4.0 * d.capa * d.capb) * -4.0
    d.pcdhs = premul * (d.pcahs * d.capb + d.pcbhs * d.capa)
    d.pcdta = premul * (d.pcata * d.capb + d.pcbta * d.capa)
    d.pcdw = premul * (d.pcaw * d.capb + d.pcbw * d.capa)
    d.pcdcc = premul * (d.pcacc * d.capb + d.pcbcc * d.capa)
    d.pcdrh = premul * (d.pcarh * d.capb + d.pcbrh * d.capa)


def xequil(d: Data) -> None:
    """The equilibrium temperature."""
    d.equil = (-1.0 + d.capd) / (2.0 * d.capa)
    const1 = 2.0 * d.capa * d.capa
    const2 = -1.0 + d.capd
    d.pehs = (d.capa * d.pcdhs - const2 * d.pcahs) / const1
    d.peta = (d.capa * d.pcdta - const2 * d.pcata) / const1
    d.pew = (d.capa * d.pcdw - const2 * d.pcaw) / const1
    d.pecc = (d.capa * d.pcdcc - const2 * d.pcacc) / const1
    d.perh = (d.capa * d.pcdrh - const2 * d.pcarh) / const1


@public
def run_equils(deck: DeckSource, *, machine: str = "ibm360") -> SweepResult:
    """Tabulate the equilibrium temperature and its slope against each input (EQUILS, 1973).

    Parameters
    ----------
    deck : path, bytes, open file, mapping or list of mappings
        The cases, with the names and units that `wxport equils --help` lists. A mapping is one
        case, and in a list each case keeps the values of the one before. An `f90nml.Namelist`
        is taken too.
    machine : {"ibm360", "ieee"}
        Whether to compute and print as the System/360 did, or as gfortran does today.

    Returns
    -------
    SweepResult
        Each case's table with its five slopes, the printout and the warnings.

    Examples
    --------
    >>> import port
    >>> result = port.run_equils({"TA1": 60})
    >>> result.cases[0].columns["dE_dW"].round(4).tolist()
    [-0.8198]
    """
    return Sweep(equils, deck, machine).result()
