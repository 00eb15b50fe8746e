"""Cross-validation in blocks of time, since neighbouring days are too alike to test each other."""

import numpy as np

from port.core.arrays import Array, Mask

FOLDS = 5


def held_out_blocks(times: Array, folds: int = FOLDS) -> list[Mask]:
    """Mark the rows of each of up to `folds` unbroken blocks with about equally many days."""
    days, day_of_row = np.unique(times.astype("datetime64[D]"), return_inverse=True)
    count = min(folds, len(days))
    block_of_row = day_of_row * count // max(len(days), 1)
    return [block_of_row == block for block in range(count)]
