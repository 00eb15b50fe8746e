"""The report's test of whether an input changes E by as much alone as together with another."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations, permutations

import numpy as np

from port.core.arrays import Array
from port.core.progress import tracked
from port.methods.equilibrium.changes import INPUTS, Solved, change_in_e
from port.methods.equilibrium.conversion import factor_from_us, step_label

INDEPENDENT_BELOW = 0.1
_NO_EFFECT = 1e-9


@dataclass(frozen=True)
class Interaction:
    """What a step in one input does to E, alone and once another input has taken its own step.

    Attributes
    ----------
    input, other : str
        "air", "humidity", "wind", "cloud" or "solar".
    step : float
        The step in `input`, which is its standard deviation in the chosen hours [`step_unit`].
    step_unit : str
        Such as "mph".
    alone, together : float
        The mean size of the change in E, without and with the step in `other` [°F, or °C in SI].
    difference : float
        The mean size of the difference between those two changes [°F, or °C in SI].
    share : float
        `difference` over `alone`: 0 if the two inputs' effects simply add. It is NaN if either
        input has no effect, as when it does not vary.
    """

    input: str
    other: str
    step: float
    step_unit: str
    alone: float
    together: float
    difference: float
    share: float


def interactions(site: Solved, units: str) -> tuple[Interaction, ...]:
    """Step each input alone and with each other one, and give the effects in `units`."""
    names, degree = INPUTS[site.model], factor_from_us("temperature", units)
    stepped = {name: _stepped(site.inputs[name]) for name in names}
    groups = [*combinations(names, 1), *combinations(names, 2)]
    changes = {
        frozenset(group): degree * change_in_e(site, {name: stepped[name] for name in group})
        for group in tracked(groups, "changes of the inputs")
    }
    found = []
    for name, other in permutations(names, 2):
        alone, by_other = changes[frozenset([name])], changes[frozenset([other])]
        together = changes[frozenset([name, other])] - by_other
        size, difference = _mean_size(alone), _mean_size(together - alone)
        share = difference / size if min(size, _mean_size(by_other)) > _NO_EFFECT else np.nan
        found.append(
            Interaction(
                input=name,
                other=other,
                step=float(site.inputs[name].std()) * factor_from_us(name, units),
                step_unit=step_label(name, units),
                alone=size,
                together=_mean_size(together),
                difference=difference,
                share=share,
            )
        )
    return tuple(found)


def independent_inputs(found: Sequence[Interaction]) -> list[str]:
    """List the inputs that were tested, and whose effect no other input changes by much."""
    shares: dict[str, list[float]] = {}
    for each in found:
        if not np.isnan(each.share):
            shares.setdefault(each.input, []).append(each.share)
    return [name for name, own in shares.items() if max(own) < INDEPENDENT_BELOW]


def _stepped(values: Array) -> Array:
    """Up by a standard deviation, or else down, so as to stay within the range that was seen."""
    step = values.std()
    stepped: Array = np.where(values + step <= values.max(), values + step, values - step)
    return stepped


def _mean_size(changes: Array) -> float:
    return float(np.nanmean(np.abs(changes)))
