"""The report's choice of a polynomial, from each station's readings in ascending order."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from port.core.arrays import Array
from port.methods.neighbors.equations import DEGREES
from port.methods.neighbors.fitting import SeasonTable
from port.methods.neighbors.polynomials import pair_reductions

WORTHWHILE_GAIN = 0.005


@dataclass(frozen=True)
class DegreeTrial:
    """How well polynomials of one degree fit sorted predictands to sorted predictors.

    Attributes
    ----------
    degree : int
        From 1, a straight line, to 5.
    pairs : int
        The number of fits: one for each predictor, predictand, element and season.
    mean, lowest : float
        The mean and the least of their reductions of variance, where 1 is all.
    above_91, above_98 : float
        The share of the pairs with over 91% and over 98%, the report's two marks [0 to 1].
    """

    degree: int
    pairs: int
    mean: float
    lowest: float
    above_91: float
    above_98: float


def degree_trials(tables: Sequence[SeasonTable]) -> tuple[DegreeTrial, ...]:
    found: dict[int, list[Array]] = {degree: [] for degree in DEGREES}
    for table in tables:
        for batch in table.batches:
            _, x, y, offered = table.columns(batch)
            x, y = np.sort(x), np.sort(y)
            for degree, parts in found.items():
                parts.append(pair_reductions(x, y, degree)[offered])
    return tuple(_trial(degree, np.concatenate(parts)) for degree, parts in found.items())


def sufficient_degree(trials: Sequence[DegreeTrial]) -> int:
    """The lowest that no other betters by a worthwhile share of the variance."""
    best = max(trial.mean for trial in trials)
    return min(trial.degree for trial in trials if best - trial.mean < WORTHWHILE_GAIN)


def _trial(degree: int, reductions: Array) -> DegreeTrial:
    return DegreeTrial(
        degree,
        pairs=len(reductions),
        mean=float(reductions.mean()),
        lowest=float(reductions.min()),
        above_91=float((reductions > 0.91).mean()),
        above_98=float((reductions > 0.98).mean()),
    )
