"""Values that no weather can have: a few are slips, and many mean a wrong unit."""

from collections.abc import Callable

import numpy as np

from port.core.arrays import Array
from port.core.errors import InputError
from port.core.notices import Notices
from port.core.words import counted

USUALLY_FLAGGED = 0.05
"""A sound archive flags up to this share of its values, which `inspect` counts with no warning."""


def possible(
    values: Array,
    span: tuple[float, float],
    blame: Callable[[int], object],
    notices: Notices,
    *,
    mend: str,
    tolerated: float = 0.05,
) -> Array:
    """Put NaN for the values outside `span`. `blame` gives the place and cause for a row."""
    wrong = (values < span[0]) | (values > span[1])
    if count := int(wrong.sum()):
        first = blame(int(wrong.argmax()))
        # One value over and over is a code for missing, however often it comes.
        if count > tolerated * np.isfinite(values).sum() and len(set(values[wrong])) > 1:
            raise InputError(f"{first}, like {count - 1:,} more; {mend}")
        notices.add("impossible", count, f"{first}; {counted(count, 'value')} left out")
    return np.where(wrong, np.nan, values)
