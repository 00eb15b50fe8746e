"""The approximate distributions of E, as arrays and tables."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from port.core.arrays import Array
from port.core.columns import Columns
from port.core.results import Result
from port.core.units import SYSTEMS
from port.methods.water.column_names import units_in_names
from port.methods.water.statistics import PERCENTS

if TYPE_CHECKING:
    import pandas


@dataclass(frozen=True, repr=False)
class Distribution(Result):
    """An approximate distribution of the equilibrium temperature E.

    Attributes
    ----------
    temperatures : array
        Evenly spaced values of E [°F, or °C in SI].
    cumulative : array
        The probability that E is no higher than each of them [0 to 1].
    largest_gap : float
        The largest difference from the hourly values' own cumulative probability [0 to 1].
    units : "us" or "si"
        The units of the site that it was made from.
    exceedance : dict of float
        The levels that E exceeds in 1, 5, 10 and 50 percent of the hours [°F, or °C in SI].
    """

    temperatures: Array
    cumulative: Array
    largest_gap: float
    units: str = "us"

    def to_frame(self) -> "pandas.DataFrame":
        """Make a DataFrame with a row for each temperature."""
        return _columns(self).to_frame()

    @property
    def exceedance(self) -> dict[int, float]:
        places = np.searchsorted(self.cumulative, 1 - np.array(PERCENTS) / 100)
        levels = self.temperatures[places.clip(max=len(self.temperatures) - 1)]
        return dict(zip(PERCENTS, levels.tolist(), strict=True))


class Distributions(dict[str, Distribution]):
    """A dict with the `Distribution` of each method, by the method's name."""

    def to_frame(self) -> "pandas.DataFrame":
        """Make a DataFrame with a row for each method and temperature."""
        parts = [_columns(each) for each in self.values()]
        methods = np.repeat(list(self), [len(each.temperatures) for each in self.values()])
        columns = {
            name: np.concatenate([part.data[name] for part in parts]) for name in parts[0].data
        }
        return Columns({"method": methods, **columns}, parts[0].units).to_frame()


def _columns(curve: Distribution) -> Columns:
    data = {"equilibrium": curve.temperatures, "cumulative_probability": curve.cumulative}
    return units_in_names(Columns(data, {"equilibrium": SYSTEMS[curve.units].temperature.name}))
