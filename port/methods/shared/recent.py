"""The recent errors of a series of forecasts, as they were known when each was made."""

import numpy as np

from port.core.arrays import Array

WEIGHTS = (0.01, 0.02, 0.05, 0.1, 0.2)
"""The weights of the newest error among which a derivation chooses."""


def recent_error(errors: Array, made: Array, arrived: Array, weight: float) -> Array:
    """Compute the decaying mean of the errors that had arrived when each forecast was made.

    `errors` has a row for each forecast, in order of time, and may have further axes. `made` and
    `arrived` give each row's time of issue and the time of its observation's arrival. The mean
    starts at 0, and each error moves it by `weight` of the way. A missing error leaves it as it is.
    """
    means = np.zeros((len(errors) + 1, *errors.shape[1:]))
    for row, error in enumerate(errors):
        moved = means[row] + weight * (error - means[row])
        means[row + 1] = np.where(np.isfinite(error), moved, means[row])
    known: Array = means[np.searchsorted(arrived, made, side="right")]
    return known
