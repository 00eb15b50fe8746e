"""The range that a derivation supports, within which predictors and forecasts are held."""

import numpy as np

from port.core.arrays import Array
from port.core.times import day_of_year, month_of
from port.core.units import converted, kind_of
from port.methods.mos.equations import MosEquation, MosEquations, MosTerm

SPREADS = 5.0
"""The standard deviations from the mean that are always supported."""
_WILD = 10.0
"""The widths of its range by which a value must miss it to say nothing of the weather."""
_LONGEST_REACH = 10
"""The most that a date served by harmonics may lie from one in the sample [days]."""
_RECORDS = np.array([-90.0, 57.0])
"""The lowest and highest temperatures that any station has observed [°C]."""
_LEAP_YEAR = np.arange("2000-01-01", "2001-01-01", dtype="datetime64[D]")


def supported_range(sample: Array) -> tuple[Array, Array]:
    """Give each column's range, widened to `SPREADS` standard deviations about its mean."""
    mean, reach = sample.mean(axis=0), SPREADS * sample.std(axis=0, ddof=1)
    return np.minimum(sample.min(axis=0), mean - reach), np.maximum(
        sample.max(axis=0), mean + reach
    )


def held_within(
    values: Array, lowest: Array | float, highest: Array | float, mean: Array | float
) -> Array:
    """Move values to the nearest end of their range, or to the mean if they are wildly outside."""
    inside = values.clip(lowest, highest)
    return np.where(np.abs(values - inside) > _WILD * (highest - lowest), mean, inside)


def held_like(values: Array, sample: Array) -> Array:
    """Hold each column of `values` within the range that its `sample` supports."""
    return held_within(values, *supported_range(sample), sample.mean(axis=0))


def term_range(term: MosTerm, equation: MosEquation) -> tuple[float, float]:
    """Give the range that a term records, or what a file of an older version tells of it."""
    if term.lowest is not None and term.highest is not None:
        return term.lowest, term.highest
    if term.is_base or term.mean is None or term.spread is None:
        return -np.inf, np.inf
    # A skewed predictor, such as rain, may have reached up to sqrt(n) standard deviations.
    harmless = SPREADS * equation.standard_error / max(abs(term.coefficient), 1e-300)
    reach = max(SPREADS * term.spread, min(harmless, equation.cases**0.5 * term.spread))
    return term.mean - reach, term.mean + reach


def possible_range(unit: str) -> tuple[float, float]:
    """Give the world's records in a unit. With no unit, the range suits C, F and K alike."""
    if unit and kind_of(unit) != "temperature":
        return -np.inf, np.inf
    low, high = (converted(_RECORDS, "C", unit or each) for each in "FK")
    assert low is not None and high is not None
    return float(low[0]), float(high[1])


def covers(runs: Array, months: tuple[int, ...]) -> bool:
    """Tell whether the runs come near every date of the months, in any year."""
    served = _LEAP_YEAR[np.isin(month_of(_LEAP_YEAR), months)]
    apart = _days_apart(day_of_year(served), np.unique(day_of_year(runs)))
    return bool(apart.min(axis=1).max() <= _LONGEST_REACH)


def held_days(days: Array, loaded: MosEquations, months: tuple[int, ...]) -> Array:
    """Move each day of the year that the derivation's period lacks to the nearest that it has."""
    period = np.arange(
        np.datetime64(loaded.first_day, "D"), np.datetime64(loaded.last_day, "D") + 1
    )
    known = np.unique(day_of_year(period[np.isin(month_of(period), months)]))
    if not known.size:
        return days
    apart = _days_apart(days, known)
    return np.where(apart.min(axis=1) > 1, known[apart.argmin(axis=1)], days)  # 1 for a leap day


def _days_apart(days: Array, others: Array) -> Array:
    apart = np.abs(days[:, None] - others)
    return np.asarray(np.minimum(apart, 366 - apart))
