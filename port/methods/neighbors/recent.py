"""The correction of daily forecasts by their recent errors."""

import numpy as np

from port.core.arrays import Array
from port.core.units import UNITS, convert
from port.methods.shared.recent import WEIGHTS, recent_error

DELAY = np.timedelta64(2, "D")
"""Tomorrow's forecast is made today, when yesterday's extremes are the last that are known."""
_LARGEST_ERROR = 8.0
"""[°C]. A larger one counts as this, so that one wrong reading does not spoil weeks."""


def recent_bias(errors: Array, days: Array, weight: float, unit: str) -> Array:
    """Compute the decaying mean of the errors known for each day's forecast. A row is a day."""
    limit = convert(np.array(_LARGEST_ERROR), UNITS["C"], UNITS[unit], difference=True)
    return recent_error(errors.clip(-limit, limit), days, days + DELAY, weight)


def best_weight(errors: Array, days: Array, unit: str) -> float:
    """Find the weight whose correction leaves the least sum of squares."""
    left = [np.nansum((errors - recent_bias(errors, days, each, unit)) ** 2) for each in WEIGHTS]
    return WEIGHTS[int(np.argmin(left))]
