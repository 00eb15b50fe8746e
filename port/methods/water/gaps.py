"""Fills the gaps of an hourly series."""

import numpy as np

from port.core.arrays import Array, Integers
from port.core.times import day_of_year, hour_of

LONGEST_SHORT_GAP = 72
"""[h]"""
_NEARBY_DAYS = 7


def gap_lengths(values: Array) -> Integers:
    """For each hour, the length of the gap that it lies in, or 0."""
    missing = np.isnan(values)
    gap = np.cumsum(~missing)
    lengths: Integers = np.bincount(gap, missing).astype(np.int64)[gap] * missing
    return lengths


def filled(values: Array, clock: Array, longest_line: int) -> Array:
    """A gap of up to `longest_line` hours gets a straight line, and another the same hours of the
    nearest days. A long gap gets those of other years if it can, since it may span a season.
    """
    lengths = gap_lengths(values)
    if not lengths.any():
        return values
    values = np.where(lengths <= longest_line, _line(values), np.nan)
    long = lengths > LONGEST_SHORT_GAP
    if long.any():
        place = day_of_year(clock) * 24 + hour_of(clock)
        known = np.isfinite(values)
        counts = np.bincount(place, known)
        usual = np.bincount(place, np.nan_to_num(values)) / np.where(counts, counts, np.nan)
        values = np.where(long, usual[place], values)
    for hour in range(24):
        days = values[hour::24]
        far = np.isnan(days) & long[hour::24]
        if far.any():  # one day's weather would last for weeks
            days[far] = _line(_smoothed(days))[far]
        days[:] = _line(days)
    return _line(values)  # for an hour of the day that never has a value


def _line(values: Array) -> Array:
    known = np.flatnonzero(np.isfinite(values))
    if not known.size:
        return values
    return np.asarray(np.interp(np.arange(len(values)), known, values[known]))


def _smoothed(days: Array) -> Array:
    def window_sums(each: Array) -> Array:
        return np.convolve(each, np.ones(2 * _NEARBY_DAYS + 1))[_NEARBY_DAYS:-_NEARBY_DAYS]

    known = np.isfinite(days)
    return window_sums(np.nan_to_num(days)) / np.where(known, window_sums(known), np.nan)
