"""The levels that E exceeds, and their intervals."""

import numpy as np

from port.core.arrays import Array
from port.methods.water.statistics import PERCENTS

CONFIDENCE = 95
_RESAMPLES, _FEWEST_DAYS = 500, 5


def levels_with_intervals(values: Array, days: Array, seed: int) -> dict[int, list[float]]:
    """Find each level and its interval's ends, by resampling whole days, whose hours are alike."""
    shares = 1 - np.array(PERCENTS) / 100
    order = np.argsort(values)
    distinct, day = np.unique(days[order], return_inverse=True)
    bounds = np.full((2, len(shares)), np.nan)
    if len(distinct) >= _FEWEST_DAYS:
        rng, resampled = np.random.default_rng(seed), []
        for _ in range(_RESAMPLES):
            drawn = np.bincount(
                rng.integers(len(distinct), size=len(distinct)), minlength=len(distinct)
            )
            below = np.cumsum(drawn[day])
            resampled.append(values[order[np.searchsorted(below, shares * below[-1])]])
        bounds = np.percentile(resampled, [50 - CONFIDENCE / 2, 50 + CONFIDENCE / 2], axis=0)
    levels = np.quantile(values, shares)
    lows, highs = np.minimum(bounds[0], levels), np.maximum(bounds[1], levels)
    return dict(zip(PERCENTS, np.transpose([levels, lows, highs]).tolist(), strict=True))
