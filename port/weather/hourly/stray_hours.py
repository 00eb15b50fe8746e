"""The few hours that a year of UTC leaves in the local year before it or after it."""

import numpy as np

from port.core.arrays import Array, Mask
from port.core.period import Period
from port.core.times import year_of
from port.weather.hourly.record import Hourly

_DAY = np.timedelta64(24, "h")


def stray_ends(hourly: Hourly) -> tuple[Mask, Mask]:
    """The hours of a first year, and those of a last, of which the record has less than a day."""
    times, years = hourly.times, year_of(hourly.times)
    before = after = np.zeros(len(times), dtype=bool)
    if hourly.typical:
        return before, after
    if years[0] < years[-1] and _new_year(times[0]) < _new_year(times[0] + _DAY - 1):
        before = years == years[0]
    if years[~before][0] < years[-1] and _new_year(times[-1] - _DAY + 1) < _new_year(times[-1]):
        after = years == years[-1]
    return before, after


def first_year(hourly: Hourly) -> int:
    """The record's first year, not counting one that has only stray hours."""
    before, _ = stray_ends(hourly)
    return int(year_of(hourly.times[~before])[0])


def unasked_strays(hourly: Hourly, period: Period) -> list[Mask]:
    """The stray hours at each end of the record for which the user has given no date."""
    ends = zip(stray_ends(hourly), (period.first_day, period.last_day), strict=True)
    return [strays for strays, date in ends if date is None and strays.any()]


def _new_year(time: Array) -> Array:
    return time.astype("datetime64[Y]")
