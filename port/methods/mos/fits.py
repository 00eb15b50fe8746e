"""What the two methods of derivation share: the candidates, and the form of what they give."""

from typing import NamedTuple

import numpy as np

from port.core.arrays import Array
from port.methods.mos.data import MosData
from port.methods.mos.equations import MosEquation, MosTerm, Predictor
from port.methods.mos.holding import supported_range

FEWEST_CASES = 30
LEAST_SHARE_COMPLETE = 0.75


class Fit(NamedTuple):
    """An equation, with the errors that its method made on runs left out of the derivation."""

    equation: MosEquation
    runs: Array
    """The places of its cases in `MosData.runs`."""
    errors: Array


def near(model: list[Predictor], hour: int, window: int) -> list[Predictor]:
    """List each field at the hours within `window` of `hour`, or else at the nearest."""
    nearest: dict[str, int] = {}
    for each in model:
        nearest[each.kind] = min(nearest.get(each.kind, 10**9), abs(each.hour - hour))
    return [each for each in model if abs(each.hour - hour) <= max(window, nearest[each.kind])]


def term_of(data: MosData, predictor: Predictor, sample: Array, coefficient: float) -> MosTerm:
    """Make a term that records its predictor's unit, mean, spread and range."""
    _, unit, level = data.description(predictor)
    sample = sample[np.isfinite(sample)]
    mean, spread = float(sample.mean()), float(sample.std(ddof=1))
    lowest, highest = map(float, supported_range(sample))
    numbers = mean, spread, lowest, highest
    is_summed = data.is_summed(predictor)
    return MosTerm(*predictor, float(coefficient), unit, level, *numbers, is_summed=is_summed)
