"""The routines of IBM's Scientific Subroutine Package that THERMOS calls, from their formulas.

Ranks and concordance follow Siegel, Nonparametric Statistics (1956), chapter 9.
"""

import numpy as np

from port.core.arrays import Array
from port.fortran.real import Real, divide, exp, sqrt, where

# Abramowitz and Stegun 26.2.17, highest power first.
_NDTR_COEFFICIENTS = (1.330274, -1.821256, 1.781478, -0.3565638, 0.3193815)
_FEWEST_FOR_T, _FEWEST_FOR_CHI_SQUARE = 10, 8


def rank(values: Array) -> Array:
    """Ranks from 1, equal values sharing their mean rank (RANK). Halves need no rounding."""
    _, group, counts = np.unique(values, return_inverse=True, return_counts=True)
    ranks: Array = (np.cumsum(counts) - (counts - 1) / 2)[group]
    return ranks


def tie(ranks: Real) -> Real:
    """The sum of (c³ - c)/12 over groups of c equal ranks, from the lowest up (TIE)."""
    counts = np.unique(ranks.doubles()[ranks > 0.0], return_counts=True)[1]
    c = ranks.of([0, *counts[counts > 1]])
    return ((c * c * c - c) / 12.0).total()


def srank(a: Real, b: Real, n: int, t: Real) -> tuple[Real, Real]:
    """Spearman's coefficient of two rankings, and Student's t (SRANK).

    Fewer than ten points without ties leave `t` as it came.
    """
    squares = ((a - b) ** 2).total()
    ties_a, ties_b, cube = tie(a), tie(b), a.of(n**3 - n)
    if ties_a == 0.0 and ties_b == 0.0:
        rs = 1.0 - divide(6.0 * squares, cube)
    else:
        x = cube / 12.0 - ties_a
        y = x + ties_a - ties_b
        rs, t = divide(x + y - squares, 2.0 * sqrt(x * y)), a.of(0.0)
    return rs, student_t(rs, n) if n >= _FEWEST_FOR_T else t


def student_t(rs: Real, n: int) -> Real:
    return rs * sqrt(divide(rs.of(n - 2), 1.0 - rs * rs))


def wtest(ranks: Real, m: int) -> tuple[Real, Real]:
    """Kendall's concordance W of rankings of m cases, one per row, and its chi-square (WTEST)."""
    variables, cases, ties = ranks.of(len(ranks)), ranks.of(m), ranks.of(0.0)
    for row in range(len(ranks)):
        ties = ties + tie(ranks[row])
    sums = ranks.total()
    spread = ((sums - divide(sums.total(), cases)) ** 2).total()
    full = variables * variables * (cases * cases * cases - cases) / 12.0
    w = divide(spread, full - variables * ties)
    return w, chi_square(w, len(ranks), m) if m >= _FEWEST_FOR_CHI_SQUARE else ranks.of(0.0)


def chi_square(w: Real, variables: int, cases: int) -> Real:
    return w.of(variables) * (w.of(cases) - 1.0) * w


def ndtr(x: Real) -> Real:
    """The standard normal distribution function (NDTR)."""
    u = 1.0 / (1.0 + 0.2316419 * abs(x))
    polynomial = x.of(_NDTR_COEFFICIENTS[0])
    for coefficient in _NDTR_COEFFICIENTS[1:]:
        polynomial = polynomial * u + coefficient
    p = 1.0 - 0.3989423 * exp(-(x * x) / 2.0) * u * polynomial
    return where(x < 0.0, 1.0 - p, p)


def smirn(x: Real) -> Real:
    """The limiting Kolmogorov-Smirnov distribution function at one point (SMIRN)."""
    if x <= 0.27 or x >= 3.1:
        return x.of(float(x >= 3.1))
    e = exp(-1.233701 / (x * x)) if x < 1.0 else exp(-(2.0 * x) * x)
    e4 = e**4
    e8 = e4 * e4
    if x < 1.0:
        e8 = where(e8 >= 1e-25, e8, 0.0)
        return 2.506628 / x * e * (1.0 + e8 * (1.0 + e8 * e8))
    return 1.0 - 2.0 * (e - e4 + e8 * (e - e8))
