"""E in each hour's weather with some of its inputs changed."""

from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING

import numpy as np

from port.core.arrays import Array
from port.methods.equilibrium.balance import HeatBalance
from port.methods.equilibrium.models import edinger_from_weather, report_equilibrium

if TYPE_CHECKING:
    from port.methods.equilibrium.site_result import SiteEquilibrium

SOLVERS: dict[str, Callable[..., HeatBalance]] = {
    "report": report_equilibrium,
    "edinger": edinger_from_weather,
}
INPUTS = {
    "report": ("air", "humidity", "wind", "cloud", "solar"),
    "edinger": ("air", "humidity", "wind", "solar"),
}


def change_in_e(site: "SiteEquilibrium", changed: Mapping[str, Array]) -> Array:
    """When these inputs take new values. All are in US units, and a dark hour stays dark."""
    inputs = site.inputs | dict(changed)
    inputs["solar"] = np.where(site.inputs["solar"] > 0, inputs["solar"], site.inputs["solar"])
    change: Array = SOLVERS[site.model](**inputs).equilibrium - site.balance.equilibrium
    return change
