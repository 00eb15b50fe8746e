"""INDTST (option 3): Spearman's test of each pair of variables, and Kendall's of them all."""

from dataclasses import dataclass
from itertools import combinations

import numpy as np

from port.fortran.format import Format
from port.fortran.printer import Printer
from port.fortran.real import Array
from port.programs.defects.tally import Defect, Tally
from port.programs.routines.common import MOST_POINTS, WORDS, CommonBlock
from port.programs.routines.ssp import rank, srank, wtest

_TITLE = Format(  # 700
    "(' INDEPENDENCE TESTS. NUMBER OF DATA POINTS IS ',I6/'0',10X,'VARIABLE NUMBER',6X,"
    "'VS. VARIABLE NUMBER',6X,'RANK CORR. COEF',8X,'SIGNIFICANCE PARAMETER'/)"
)
PAIR = Format("(25X,I2,23X,I2,2E20.8)")  # 705
_ALL = Format("('0 ALL VARIABLES',42X,2E20.8)")  # 706

_ONE_VARIABLE = Defect(
    "nothing-to-correlate",
    "coefficient",
    "NHIST names one variable, so it is set against leftover storage: ignore {count}",
)
_FEW_POINTS = Defect(
    "too-few-points",
    "value",
    "t is not computed for fewer than 10 points, and is 0 or left over: ignore {count}",
)


@dataclass(frozen=True)
class Correlation:
    first: int
    second: int
    rs: float
    t: float


@dataclass(frozen=True)
class Independence:
    pairs: tuple[Correlation, ...]
    concordance: float | None
    """Kendall's W. It and `chi_square` are None for two variables."""
    chi_square: float | None
    data: Array
    """The points that were tested, a column per variable."""


class Indtst:
    """Holds the subroutine's own storage, which lasts from case to case."""

    def __init__(self, common: CommonBlock, printer: Printer, tally: Tally) -> None:
        self._common, self._printer, self._tally = common, printer, tally
        self._xr = np.zeros(WORDS)
        self._sd = printer.machine.real.of(0.0)

    def __call__(self, data: Array, nhist: tuple[int, ...]) -> Independence:
        real, common, tally = self._printer.machine.real, self._common, self._tally
        kd, nd = data.shape
        self._printer.write(_TITLE, kd)
        xr = self._xr.reshape(-1, MOST_POINTS)[:, : max(kd, 1)]  # a DO loop ran at least once
        for i in range(nd):  # 100
            common.store(i * MOST_POINTS, data[:, i])
            xr[i] = rank(data[:, i]) if kd else 1.0
        pairs = []
        for i, ij in combinations(range(max(nd, 2)), 2):  # 150
            common.store(0, xr[i])  # X is SRANK's work space
            common.store(kd, xr[ij])
            first = xr[i] if kd else xr[ij]
            rs, self._sd = srank(real.of(first), real.of(xr[ij]), kd, self._sd, tally)
            self._printer.write(PAIR, nhist[i], nhist[ij], rs, self._sd)
            pairs.append(Correlation(nhist[i], nhist[ij], float(rs), float(self._sd)))
        tally.add(_ONE_VARIABLE, 2 * (nd == 1))
        tally.add(_FEW_POINTS, len(pairs) * (0 < kd < 10))
        if nd == 2:
            return Independence(tuple(pairs), None, None, data)
        ranks = xr[:nd].copy()
        common.store(0, ranks.T.ravel())  # 180
        self._xr[: ranks.size] = ranks.T.ravel()  # XR is WTEST's work space
        w, self._sd = wtest(real.of(ranks), kd, tally)
        self._printer.write(_ALL, w, self._sd)
        return Independence(tuple(pairs), float(w), float(self._sd), data)
