"""INDTST (option 3): Spearman's test of each pair of variables, and Kendall's of them all."""

from port.fortran.format import Format
from port.fortran.loops import do
from port.fortran.printer import Printer
from port.programs.jobs.tape_statistics import Correlation, Independence
from port.programs.routines.common import MOST_POINTS, Common
from port.programs.routines.ssp import rank, srank, wtest

FORMAT_700 = Format(
    "(' INDEPENDENCE TESTS. NUMBER OF DATA POINTS IS ',I6/'0',10X,'VARIABLE NUMBER',6X,"
    "'VS. VARIABLE NUMBER',6X,'RANK CORR. COEF',8X,'SIGNIFICANCE PARAMETER'/)"
)
FORMAT_705 = Format("(25X,I2,23X,I2,2E20.8)")
FORMAT_706 = Format("('0 ALL VARIABLES',42X,2E20.8)")


def indtst(kd: int, nd: int, common: Common, printer: Printer) -> Independence:
    """Tests `kd` points of `nd` variables. Variables are counted from 0 here."""
    real, nhist = common.real, common.temps.nhist
    x = common.reals(0, nd * MOST_POINTS).truncated().reshape(nd, -1)[:, :kd]
    xr = common.xr.reshape(-1, MOST_POINTS)[:, : max(kd, 1)]  # a DO loop ran at least once
    printer.write(FORMAT_700, kd)
    for i in range(nd):  # DO 100
        xr[i] = rank(x[i]) if kd else 1.0
    pairs = []
    for i in do(0, nd - 2):  # DO 150
        for ij in do(i + 1, nd - 1):
            # X is SRANK's work space. With no points, its second column lands on its first.
            common.store(0, xr[i])
            common.store(kd, xr[ij])
            a, b = (common.reals(start, max(kd, 1)) for start in (0, kd))
            tau, common.sd = srank(a, b, kd, common.sd)
            printer.write(FORMAT_705, nhist[i], nhist[ij], tau, common.sd)
            pairs.append(Correlation(nhist[i], nhist[ij], float(tau), float(common.sd)))
    if nd == 2:
        return Independence(tuple(pairs), None, None, x.T)
    ranks = xr[:nd].copy()
    xx = ranks.T.ravel()  # 180, 175
    common.store(0, xx)
    common.xr[: len(xx)] = xx  # XR is WTEST's work space
    tau, common.sd = wtest(real.of(ranks), kd)
    printer.write(FORMAT_706, tau, common.sd)
    return Independence(tuple(pairs), float(tau), float(common.sd), x.T)  # 200
