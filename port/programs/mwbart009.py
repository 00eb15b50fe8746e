"""MWBART009 (NWS WR-146, Figure A2): screening regression with a least-squares cubic.

The determinants are ill-conditioned, so the printed digits depend on each precision and on the
order of operations. Sums are taken day by day, and nothing here may be rearranged.
"""

import numpy as np

from port.core.arrays import Array
from port.core.results import public
from port.fortran.format import Format
from port.fortran.machine import IEEE
from port.fortran.printer import Listing, Printer
from port.fortran.real import IeeeSingle, Real
from port.output.files import PathLike
from port.programs.defects.mwbart009 import MwbartAudit
from port.programs.jobs.mwbart009_result import MwbartResult, ScreeningTable, screening_table
from port.weather.bay_area.samples import read_sample
from port.weather.bay_area.stations import MWBART_NON_MOS, SAMPLE_FILES, file_in

FORMAT_9 = Format(
    '(1H0," ... LEGEND ..."//" FILE IDENTIFICATION NUMBERS ..."/'
    '" 1. MINIMUM TEMPERATURE -- WINTER"/" 2. MAXIMUM TEMPERATURE -- WINTER"/'
    '" 3. MINIMUM TEMPERATURE -- SPRING"/" 4. MAXIMUM TEMPERATURE -- SPRING"/'
    '" 5. MINIMUM TEMPERATURE -- SUMMER"/" 6. MAXIMUM TEMPERATURE -- SUMMER"/'
    '" 7. MINIMUM TEMPERATURE -- AUTUMN"/" 8. MAXIMUM TEMPERATURE -- AUTUMN"/)'
)
FORMAT_10 = Format(
    '(" NON-MOS STATION NUMBERS ..."/" 1. HLL -- HOLLISTER"/" 2. LVK -- LIVERMORE"/'
    '" 3. RWC -- REDWOOD CITY"/" 4. SFB -- SAN FRANCISCO - FEDERAL BLDG."/" 5. SJC -- SAN JOSE"/'
    '" 6. STS -- SANTA ROSA"/" 7. WNC -- WALNUT CREEK"/" MOS STATION NUMBERS ..."/'
    '" 1. FAT -- FRESNO WSO"/" 2. OAK -- OAKLAND WSO"/" 3. RBL -- RED BLUFF WSO"/'
    '" 4. SAC -- SACRAMENTO WSO - EXECUTIVE AIRPORT"/" 5. SFO -- SAN FRANCISCO WSO - AIRPORT"/'
    '" 6. SMX -- SANTA MARIA WSO - AIRPORT"/" 7. SCK -- STOCKTON WSO - AIRPORT"/)'
)
# FORMAT 21 is in weather/bay_area/samples.py, which reads by it.
FORMAT_70 = Format(
    '(/5X,"THE FILE IDENTIFICATION NUMBER IS ... ",I2/5X,"THE NON-MOS STATION NUMBER IS ..... ",I2/'
    '5X,"THE STANDARD DEVIATION OF NON-MOS STATION ",I1," IS",F5.1//'
    '5X,"LOOP MOS SYX  R.VAR.  C.RVAR.",5X,"A0",6X,"A1",7X,"A2",9X,"A3"/5X," NO. STN"/'
    "(I8,I4,F5.1,2F8.5,F8.1,F8.3,F10.5,F12.7))"
)


def mwbart009(
    folder: PathLike, printer: Printer, audit: MwbartAudit
) -> dict[tuple[str, str], ScreeningTable]:
    """The main program. It returns each table that it printed, by sample file and station.

    An array is a dictionary by the listing's subscript, from 1. The subscript I is left out,
    because a statement acts on all 99 days at once. A `Real` is single precision, and every
    other number with a fraction is double.
    """
    crv: dict[int, Real] = {}
    rv: dict[int, Real] = {}
    rvt: dict[int, Real] = {}
    name: dict[int, int] = {}
    sumrv: dict[int, Real] = {}
    tt: dict[int, Real] = {}
    a0, a1, a2, a3, seyx = {}, {}, {}, {}, {}
    tables = {}

    rn = 99.0
    printer.write(FORMAT_9)
    printer.write(FORMAT_10)
    for k in range(1, 9):  # DO 2
        file = file_in(folder, SAMPLE_FILES[k - 1])  # 11, 12, 13, 14, 15, 16, 17, 18
        sample = read_sample(file)  # 20
        t = {j: IeeeSingle.of(column) for j, column in enumerate(sample.non_mos, 1)}
        tm = {jm: IeeeSingle.of(column) for jm, column in enumerate(sample.mos, 1)}
        audit.sample_read(sample)

        for j in range(1, 8):  # DO 2
            y = t[j].doubles()  # DO 22
            sy = _sum(y)
            sy2 = _sum(y * y)
            ey = (sy2 - sy * sy / rn) / (rn - 1.0)
            sey = np.sqrt(ey)

            for ji in range(1, 8):  # DO 4
                j1 = ji
                for jm in range(j1, 8):  # DO 3
                    if j1 == 1:
                        sumrv[jm] = IeeeSingle.of(0.0)
                        tt[jm] = tm[jm]  # DO 35
                        rvt[jm] = IeeeSingle.of(np.zeros(99))
                    if j1 != 1:  # 37
                        sumrv[jm] = sumrv[j1 - 1] + crv[jm]
                        rvt[jm] = rvt[j1 - 1] + crv[jm] * tt[jm]  # DO 40
                        x = (rvt[jm] / sumrv[jm]).doubles()

                    # 30, 100: the nine sums, each from zero
                    if j1 == 1:
                        x = tt[jm].doubles()
                    x2 = x * x
                    x3 = x2 * x
                    sxy = _sum(x * y)  # 101
                    sx2y = _sum(x2 * y)
                    sx3y = _sum(x3 * y)
                    sx = _sum(x)
                    sx2 = _sum(x2)
                    sx3 = _sum(x3)
                    sx4 = _sum(x2 * x2)
                    sx5 = _sum(x2 * x3)
                    sx6 = _sum(x3 * x3)

                    x46x55 = sx4 * sx6 - sx5 * sx5
                    x36x45 = sx3 * sx6 - sx4 * sx5
                    x35x44 = sx3 * sx5 - sx4 * sx4
                    x26x35 = sx2 * sx6 - sx3 * sx5
                    x25x34 = sx2 * sx5 - sx3 * sx4
                    x24x33 = sx2 * sx4 - sx3 * sx3
                    x234 = sx2 * x46x55 - sx3 * x36x45 + sx4 * x35x44
                    x134 = sx * x46x55 - sx3 * x26x35 + sx4 * x25x34
                    x124 = sx * x36x45 - sx2 * x26x35 + sx4 * x24x33
                    x123 = sx * x35x44 - sx2 * x25x34 + sx3 * x24x33

                    a0[jm] = (sy * x234 - sxy * x134 + sx2y * x124 - sx3y * x123) / (
                        rn * x234 - sx * x134 + sx2 * x124 - sx3 * x123
                    )
                    a1[jm] = (
                        (sy - a0[jm] * rn) * x35x44
                        - (sxy - a0[jm] * sx) * x25x34
                        + (sx2y - a0[jm] * sx2) * x24x33
                    ) / x123
                    a2[jm] = (
                        (sy - a0[jm] * rn - a1[jm] * sx) * sx4
                        - (sxy - a0[jm] * sx - a1[jm] * sx2) * sx3
                    ) / x24x33
                    a3[jm] = (sy - a0[jm] * rn - a1[jm] * sx - a2[jm] * sx2) / sx3

                    eyx = sy2 - a0[jm] * sy - a1[jm] * sxy - a2[jm] * sx2y - a3[jm] * sx3y
                    eyx /= rn - 4.0
                    rv[jm] = 1.0 - IeeeSingle.of(eyx / ey)
                    seyx[jm] = np.sqrt(eyx)
                    if j1 == 1:
                        crv[jm] = rv[jm]
                        name[jm] = jm

                for jm in range(j1, 7):  # DO 6
                    for jp in range(jm + 1, 8):
                        if rv[jm] >= rv[jp]:  # so a tie stays, and a NaN changes places
                            continue
                        a0[jm], a0[jp] = a0[jp], a0[jm]
                        a1[jm], a1[jp] = a1[jp], a1[jm]
                        a2[jm], a2[jp] = a2[jp], a2[jm]
                        a3[jm], a3[jp] = a3[jp], a3[jm]
                        crv[jm], crv[jp] = crv[jp], crv[jm]
                        rv[jm], rv[jp] = rv[jp], rv[jm]
                        sumrv[jm], sumrv[jp] = sumrv[jp], sumrv[jm]
                        seyx[jm], seyx[jp] = seyx[jp], seyx[jm]
                        name[jm], name[jp] = name[jp], name[jm]
                        trvt, ttm = rvt[jm], tt[jm]  # DO 50
                        rvt[jm], tt[jm] = rvt[jp], tt[jp]  # DO 51
                        rvt[jp], tt[jp] = trvt, ttm  # DO 6

                if ji == 1:
                    sumrv[1] = crv[1]
                    rvt[1] = crv[1] * tt[1]  # DO 41

            rows = [
                (ji, name[ji], seyx[ji], rv[ji], crv[ji], a0[ji], a1[ji], a2[ji], a3[ji])
                for ji in range(1, 8)
            ]
            printer.write(FORMAT_70, k, j, j, sey, rows)
            tables[SAMPLE_FILES[k - 1], MWBART_NON_MOS[j - 1]] = screening_table(sey, rows)
    return tables


def _sum(terms: Array) -> np.float64:
    """The total, taken in order of days. numpy's own sum pairs its terms."""
    total: np.float64 = terms.cumsum()[-1]
    return total


@public
def run_mwbart009(folder: PathLike) -> MwbartResult:
    """Derive the equations for the temperatures of seven Bay Area towns (MWBART009, 1979).

    Parameters
    ----------
    folder : path
        The folder that holds the eight sample files, 1TNDJF to 4TXSON, of temperatures [°F].

    Returns
    -------
    MwbartResult
        A table for each sample file and town, the printout and the warnings.

    Examples
    --------
    >>> import port
    >>> result = port.run_mwbart009("bart_samples")
    >>> len(result.tables), len(result.tables["3TXJJA", "SJC"].steps)
    (56, 7)
    """
    printed: list[str] = []
    audit = MwbartAudit()
    with np.errstate(all="ignore"):  # a constant column gives NaN, and the audit says so
        tables = mwbart009(folder, Printer(IEEE, printed.append), audit)
    return MwbartResult(tables, Listing("".join(printed)), audit.notices())
