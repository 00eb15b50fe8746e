"""The terms that a regression may use, for each day of a network."""

from collections.abc import Sequence
from typing import NamedTuple, Self

import numpy as np

from port.core.arrays import Array, Mask
from port.core.units import UNITS
from port.weather.tables.daily import Network

OTHER = {"max": "min", "min": "max"}


class Terms(NamedTuple):
    """Each has a row for each day. The first three have a column for each predictor."""

    same: Array
    other: Array
    day_before: Array
    harmonic: Array
    """The sine and the cosine of the time of year."""

    @classmethod
    def of(cls, network: Network, stations: Sequence[str], element: str, unit: str) -> Self:
        """Gather the terms for one element, in "F" or "C"."""
        same = readings(network, stations, element, unit)
        day_before = np.full(same.shape, np.nan)
        follows = np.diff(network.days) == np.timedelta64(1, "D")
        day_before[1:][follows] = same[:-1][follows]
        day_of_year = (network.days - network.days.astype("datetime64[Y]")).astype(float) + 1
        angle = 2 * np.pi * day_of_year / 365.25
        harmonic = np.column_stack([np.sin(angle), np.cos(angle)])
        return cls(same, readings(network, stations, OTHER[element], unit), day_before, harmonic)

    def on(self, days: Mask) -> "Terms":
        """Take some of the days."""
        return Terms(*(part[days] for part in self))

    def at(self, columns: Sequence[int]) -> "Terms":
        """Take some of the predictors."""
        same, other, day_before = (part[:, columns] for part in self[:3])
        return Terms(same, other, day_before, self.harmonic)


def readings(network: Network, stations: Sequence[str], element: str, unit: str) -> Array:
    """Make a table with a row for each day and a column for each station, in "F" or "C"."""
    celsius = np.column_stack([network.series(name, element) for name in stations])
    return UNITS[unit].scale.from_base(celsius)
