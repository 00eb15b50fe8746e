"""A model's sums, such as its rain, each with its own window: buckets, totals or both."""

from collections import deque
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from port.core.arrays import Array

Window = tuple[float, float]
"""The leads [h] at which a sum starts and ends."""


@dataclass(frozen=True)
class Sums:
    maps: Array
    windows: list[dict[Window, int]]
    """For each run, which of `maps` holds each window."""

    def between(self, start: float, end: float) -> Array:
        """Give the sum between two leads, as run by row by column; NaN where a part is absent."""
        sums = np.full((len(self.windows), *self.maps.shape[1:]), np.nan, np.float32)
        for run, held in enumerate(self.windows):
            parts = _parts(tuple(held), round(start, 6), round(end, 6))
            if parts is not None:
                sums[run] = sum(sign * self.maps[held[window]] for window, sign in parts)
        return sums


@lru_cache(maxsize=4096)
def _parts(
    windows: tuple[Window, ...], start: float, end: float
) -> list[tuple[Window, int]] | None:
    """Find the fewest windows that, added (1) or subtracted (-1), lead from `start` to `end`."""
    ways: dict[float, list[tuple[Window, int]]] = {start: []}
    waiting = deque([start])
    while waiting and end not in ways:
        here = waiting.popleft()
        for window in sorted(windows):
            for (first, last), sign in ((window, 1), (window[::-1], -1)):
                if first == here and last not in ways:
                    ways[last] = [*ways[here], (window, sign)]
                    waiting.append(last)
    return ways.get(end)
