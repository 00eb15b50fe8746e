"""E in each hour's weather with some of its inputs changed."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

import numpy as np

from port.core.arrays import Array
from port.methods.equilibrium.balance import HeatBalance
from port.methods.equilibrium.models import edinger_from_weather, report_equilibrium

SOLVERS: dict[str, Callable[..., HeatBalance]] = {
    "report": report_equilibrium,
    "edinger": edinger_from_weather,
}
INPUTS = {
    "report": ("air", "humidity", "wind", "cloud", "solar"),
    "edinger": ("air", "humidity", "wind", "solar"),
}


class Solved(NamedTuple):
    """A site's hours as a model solved them, in US units."""

    model: str
    inputs: dict[str, Array]
    balance: HeatBalance


def change_in_e(site: Solved, changed: Mapping[str, Array]) -> Array:
    """Find how E changes when these inputs take new values in US units. A dark hour stays dark."""
    inputs = site.inputs | dict(changed)
    inputs["solar"] = np.where(site.inputs["solar"] > 0, inputs["solar"], site.inputs["solar"])
    change: Array = SOLVERS[site.model](**inputs).equilibrium - site.balance.equilibrium
    return change
