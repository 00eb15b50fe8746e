"""The critical values of Student's t and of Spearman's coefficient."""

import math

_LEVEL = 0.05


def critical_t(level: float, freedom: float) -> float:
    """Return Student's two-sided t, good to five decimals from 40 degrees of freedom up.

    The series is Abramowitz and Stegun's 26.7.5.
    """
    from statistics import NormalDist

    x = NormalDist().inv_cdf(1 - level / 2)
    terms = (
        x,
        (x**3 + x) / 4,
        (5 * x**5 + 16 * x**3 + 3 * x) / 96,
        (3 * x**7 + 19 * x**5 + 17 * x**3 - 15 * x) / 384,
        (79 * x**9 + 776 * x**7 + 1482 * x**5 - 1920 * x**3 - 945 * x) / 92160,
    )
    return math.fsum(term / freedom**power for power, term in enumerate(terms))


def critical_r(points: float) -> float:
    """Return the coefficient whose t is just significant at 5 percent."""
    t = critical_t(_LEVEL, points - 2)
    return t / math.sqrt(points - 2 + t * t)
