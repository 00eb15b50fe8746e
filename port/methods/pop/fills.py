"""The fill values in a deck's data, gathered into one warning."""

import numpy as np

from port.core.arrays import Array
from port.core.notices import Notices
from port.core.words import counted, excerpt
from port.weather.fill_values import without_fill_values


class Fills:
    def __init__(self) -> None:
        self._counts: dict[str, int] = {}
        self._codes: set[float] = set()

    def dropped(self, values: Array, name: str) -> Array:
        """Give the values of a column or variable, with NaN for each fill value."""
        kept, codes = without_fill_values(values)
        if not codes:
            return values
        self._counts[name] = int(np.isnan(kept).sum() - np.isnan(values).sum())
        self._codes.update(codes)
        return kept

    def tell(self, notices: Notices) -> None:
        """Warn of all that were dropped."""
        count = sum(self._counts.values())
        codes = excerpt(", ".join(f"{code:g}" for code in sorted(self._codes)), 60)
        names = excerpt(", ".join(self._counts), 80)
        message = f"{counted(count, 'fill value')} ({codes}) in {names}, taken as missing"
        notices.add("fill-values", count, message)
