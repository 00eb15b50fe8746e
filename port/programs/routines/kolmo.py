"""KOLMO and USEDST: the Kolmogorov-Smirnov test of a sample against a distribution."""

import numpy as np

from port.core.errors import InputError
from port.fortran.real import Real, atan, exp, sqrt, where
from port.programs.routines.common import Common, UserDistribution
from port.programs.routines.ssp import ndtr, smirn


def kolmo(start: int, n: int, ifcod: int, u: Real, s: Real, isrt: int, common: Common) -> int:
    """Tests the `n` points from word `start` of COMMON, and sets Z and PROB there. Returns IER."""
    real = common.real
    if isrt == 0:
        # DO 5 sorts by exchanges, and `np.sort` gives the same order. The loop runs at least once,
        # so it takes in the word after a lone point.
        common.store(start, np.sort(common.reals(start, max(n, 2)).doubles()))
    x = common.reals(start, n)  # 100
    xn = real.of(n)
    # The loop from 6 to 27 is done on whole columns, with a row for each distinct point.
    j = np.flatnonzero(np.append(x[:-1] != x[1:], True)) + 1  # 6, 7, 8: the last of equal points
    xj = x[j - 1]
    fs = j / xn  # 9
    fi = np.append(0, j[:-1]) / xn
    if ifcod < 2:  # 10: normal
        if s <= 0.0:
            return 1  # 11
        y = ndtr((xj - u) / s)  # 12
    elif ifcod == 2:  # 13: exponential
        if s <= 0.0:
            return 1
        z = (xj - u) / s + 1.0  # 14
        y = 1.0 - exp(-where(z > 0.0, z, 0.0))  # 15, 16
    elif ifcod == 3:  # 17, 18: Cauchy
        if s == 0.0:
            return 1
        y = atan((xj - u) / s) * 0.3183099 + 0.5  # 19
    elif ifcod == 4:  # 20: uniform
        if s <= u:
            return 1
        y = where(xj > u, where(xj <= s, (xj - u) / (s - u), 1.0), 0.0)  # 21, 22, 23, 24, 25
    else:  # 26
        y = real.of([usedst(each, float(u), float(s), common.usedst) for each in xj.doubles()])
    ei, es = abs(y - fi), abs(y - fs)  # 27
    dn = real.of(max(ei.values.max(), es.values.max()))
    common.z = dn * sqrt(xn)  # 28
    common.prob = 1.0 - smirn(common.z)
    return 0  # 29


def usedst(x: float, u: float, s: float, users: UserDistribution | None) -> float:
    """The listing's dummy returns 0. A caller may supply a distribution function in its place."""
    if users is None:
        return 0.0
    y = float(users(float(x), u, s))
    if not 0.0 <= y <= 1.0:
        raise InputError(f"usedst({x:g}, {u:g}, {s:g}) is {y:g}, not from 0 to 1")
    return y
