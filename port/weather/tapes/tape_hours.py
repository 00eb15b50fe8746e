"""Hourly weather in the whole units that the tapes hold, ready to be punched."""

from dataclasses import dataclass

import numpy as np

from port.core.arrays import Array, Integers
from port.weather.tables.spellings import full_year

HOURS_A_DAY = 24


@dataclass(frozen=True)
class TapeHours:
    """Whole days. Each quantity has a row per day and 24 columns, with NaN where it is missing."""

    station: int
    days: Array
    """datetime64[D], rising."""
    wind: Array
    """[knots]"""
    temperature: Array
    """[°F]"""
    humidity: Array
    """[%]"""
    cloud: Array
    """[tenths]"""
    radiation: Array
    """[tenths of a langley in the hour]"""
    elevation: Array
    """Of the sun [degrees]; NaN while it is down."""
    extraterrestrial: Array
    """[langleys in the hour]"""

    def dates(self) -> tuple[Integers, Integers, Integers]:
        """Two-digit year, month and day."""
        months = self.days.astype("datetime64[M]")
        count = months.astype(np.int64)
        day = (self.days - months).astype(np.int64) + 1
        return (count // 12 + 1970) % 100, count % 12 + 1, day


def tape_days(year: Integers, month: Integers, day: Integers) -> Array:
    """The dates on a tape, as datetime64[D]."""
    months = ((full_year(year) - 1970) * 12 + month - 1).astype("datetime64[M]")
    days: Array = months.astype("datetime64[D]") + (day - 1)
    return days


def date_key(year: Integers, month: Integers, day: Integers) -> Integers:
    return (year * 100 + month) * 100 + day
