"""DIST and KOLMO (option 4): Kolmogorov-Smirnov tests of each variable against a distribution."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import takewhile
from typing import TypeAlias

import numpy as np

from port.errors import InputError
from port.fortran.format import Format
from port.fortran.printer import Printer
from port.fortran.real import Array, Integers, Real, atan, exp, sqrt, where
from port.programs.defects.tally import Defect, Tally
from port.programs.routines.common import MOST_POINTS, CommonBlock
from port.programs.routines.ssp import divide, ndtr, smirn

UserDistribution: TypeAlias = Callable[[float, float, float], float]
"""USEDST: the distribution function at x, given the sample's mean and standard deviation."""

_EXPONENTIAL, _CAUCHY, _UNIFORM = 2, 3, 4

_SAMPLE = Format(  # 700
    "('0 DISTRIBUTION TESTS FOR VARIABLE NUMBER ',I2/10X,I6,' POINTS USED FOR MEAN ',I6,"
    "' POINTS USED FOR TEST '/10X,E15.4,' SAMPLE MEAN ',10X,E15.4,' SAMPLE STANDARD DEVIATION ')"
)
_TEST = Format("(10X,'KOLMO OPTION ',I2,' Z ',E15.4,' PROB ',E15.4,' IER',I2)")  # 701

_TIES = Defect(
    "tied-values",
    "test",
    "KOLMO takes whole numbers as continuous, so ties raise Z and lower PROB in {count}",
)
_NOT_TESTED = Defect(
    "not-tested", "test", "IER is 1 in {count}: Z and PROB are left over from an earlier one"
)
_PARAMETERS = Defect(
    "odd-parameters",
    "test",
    "IDPT 3 and 4 take the mean and deviation for the Cauchy's centre and scale, or for the "
    "uniform's ends, in {count}",
)
_DUMMY = Defect(
    "dummy-distribution",
    "test",
    "USEDST is a dummy that returns 0, in {count}; pass your own from Python",
)
_OVERFLOW = Defect("sum-wraps", "deviation", "the sum of squares overflows, which spoils {count}")


@dataclass(frozen=True)
class FitTest:
    option: int
    z: float
    probability: float
    error: int
    """IER: if 1, the deviation did not suit the distribution, and the test was not made."""


@dataclass(frozen=True)
class Fit:
    variable: int
    points_for_mean: int
    points_for_test: int
    mean: float
    standard_deviation: float
    tests: tuple[FitTest, ...]


class Dist:
    """Holds Z and PROB, which last from test to test."""

    def __init__(
        self, common: CommonBlock, printer: Printer, tally: Tally, usedst: UserDistribution | None
    ) -> None:
        self._common, self._printer, self._tally, self._usedst = common, printer, tally, usedst
        self._z = self._prob = printer.machine.real.of(0.0)

    def __call__(
        self,
        place: int,
        variable: int,
        for_mean: Integers,
        for_test: Integers,
        idpt: tuple[int, ...],
    ) -> Fit:
        """One pass of loop 200, for the variable at `place` in NHIST."""
        real, tally = self._printer.machine.real, self._tally
        start, kp = place * MOST_POINTS, len(for_test)
        self._common.store(start, for_test)
        squares = (for_mean**2).sum()
        tally.add(_OVERFLOW, squares != squares.astype(np.int32))
        dk, smd = real.of(len(for_mean)), real.of(squares.astype(np.int32))
        smean = divide(real.of(for_mean.sum()), dk, tally)
        sdev = sqrt(divide(smd - dk * smean * smean, dk - 1.0, tally))
        self._printer.write(_SAMPLE, variable, len(for_mean), kp, smean, sdev)
        tests = []
        for option in takewhile(bool, idpt):  # 150
            # KOLMO's sort runs at least once, so it takes in the word after a lone point.
            x = np.sort(self._common.reals(start, max(kp, 2)).doubles())
            self._common.store(start, x)
            ier = self._kolmo(x[:kp], option, smean, sdev)
            self._printer.write(_TEST, option, self._z, self._prob, ier)
            tests.append(FitTest(option, float(self._z), float(self._prob), ier))
        return Fit(variable, len(for_mean), kp, float(smean), float(sdev), tuple(tests))

    def _kolmo(self, x: Array, ifcod: int, u: Real, s: Real) -> int:
        distinct, counts = np.unique(x, return_counts=True)
        y = self._distribution(u.of(distinct), ifcod, u, s)
        if y is None:  # 11
            self._tally.add(_NOT_TESTED)
            return 1
        steps = u.of([0, *np.cumsum(counts)]) / len(x)  # 9
        dn = max(abs(y - steps[:-1]).values.max(), abs(y - steps[1:]).values.max())  # 27
        self._z = dn * sqrt(u.of(len(x)))  # 28
        self._prob = 1.0 - smirn(self._z)
        self._tally.add(_TIES, len(distinct) < len(x))
        self._tally.add(_DUMMY, ifcod > _UNIFORM and self._usedst is None)
        self._tally.add(_PARAMETERS, ifcod in (_CAUCHY, _UNIFORM))
        return 0

    def _distribution(self, x: Real, ifcod: int, u: Real, s: Real) -> Real | None:
        if ifcod > _UNIFORM:  # 26
            return x.of([self._users(each, float(u), float(s)) for each in x.doubles().tolist()])
        if s <= (u if ifcod == _UNIFORM else 0.0):
            return None
        if ifcod == _UNIFORM:  # 21
            return where(x > u, where(x <= s, (x - u) / (s - u), 1.0), 0.0)
        z = (x - u) / s
        if ifcod == _CAUCHY:  # 19
            return atan(z) * 0.3183099 + 0.5
        if ifcod == _EXPONENTIAL:  # 14
            return 1.0 - exp(-where(z + 1.0 > 0.0, z + 1.0, 0.0))
        return ndtr(z)  # 12

    def _users(self, x: float, mean: float, deviation: float) -> float:
        if self._usedst is None:
            return 0.0
        y = float(self._usedst(x, mean, deviation))
        if not 0.0 <= y <= 1.0:
            raise InputError(f"usedst({x:g}, {mean:g}, {deviation:g}) is {y:g}, not from 0 to 1")
        return y
