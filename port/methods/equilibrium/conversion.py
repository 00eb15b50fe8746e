"""From the US units in which the models work to the units of a result."""

from typing import Any

import numpy as np

from port.core.arrays import Array
from port.core.units import SYSTEMS, UNITS, Unit, convert

_ALIKE_IN_BOTH = {"humidity": "%", "cloud": "tenths", "elevation": "degrees"}
_MEASURED_AS = {
    "air": "temperature",
    "dew_point": "temperature",
    "solar": "flux",
    "extraterrestrial": "flux",
}


def unit_of(quantity: str, units: str) -> Unit:
    """Find the unit of one of the models' inputs, or of a "temperature" or a "flux"."""
    if quantity in _ALIKE_IN_BOTH:
        return UNITS[_ALIKE_IN_BOTH[quantity]]
    unit: Unit = getattr(SYSTEMS[units], _MEASURED_AS.get(quantity, quantity))
    return unit


def step_label(quantity: str, units: str) -> str:
    """Name a quantity's unit in the singular."""
    return "tenth" if quantity == "cloud" else unit_of(quantity, units).name


def from_us(values: Any, quantity: str, units: str) -> Array:
    """Convert a quantity's values to `units`."""
    return convert(np.asarray(values), unit_of(quantity, "us"), unit_of(quantity, units))


def factor_from_us(quantity: str, units: str) -> float:
    """Give the factor that converts a change in a quantity to `units`."""
    return unit_of(quantity, "us").scale.factor / unit_of(quantity, units).scale.factor
