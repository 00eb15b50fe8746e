"""The terms of a water surface's heat budget, as CE-QUAL-W2 evaluates them.

Fluxes are in W/m², temperatures in °C, vapour pressures in mm Hg, and wind in m/s at 2 m.
"""

from collections.abc import Callable
from typing import NamedTuple, TypeVar

import numpy as np

from port.core.arrays import Array

ALBEDO = 0.06
ABSORBED_LONGWAVE = 0.97
WIND_HEIGHT = 2.0
"""[m]"""

_Number = TypeVar("_Number", float, Array)

_KELVIN = 273.15
_BOWEN = 0.47  # [mm Hg/°C]


def ryan_harleman(wind: float, buoyancy: float) -> float:
    """Compute the wind function of warm water, which stirs the air and so evaporates in a calm."""
    least = 0.0084 * wind * wind * wind
    if buoyancy < least:
        buoyancy = least
    return 3.59 * buoyancy ** (1 / 3) + 4.26 * wind  # type: ignore[no-any-return]


def _ryan_harleman_columns(wind: Array, buoyancy: Array) -> Array:
    return np.asarray(
        3.59 * np.cbrt(np.maximum(buoyancy, 0.0084 * wind * wind * wind)) + 4.26 * wind
    )


def edinger(wind: _Number, buoyancy: _Number) -> _Number:
    return 9.2 + 0.46 * wind * wind


class WindFunction(NamedTuple):
    """W/m² for each mm Hg, from the wind and the surface's virtual temperature less the air's."""

    of_number: Callable[[float, float], float]
    of_columns: Callable[[Array, Array], Array]


WIND_FUNCTIONS = {
    "ryan-harleman": WindFunction(ryan_harleman, _ryan_harleman_columns),
    "edinger": WindFunction(edinger, edinger),
}


def saturation(celsius: _Number) -> _Number:
    return 10.0 ** (7.5 * celsius / (celsius + 237.3) + 0.6609)  # type: ignore[no-any-return]


def virtual(celsius: _Number, vapour: _Number) -> _Number:
    """Compute the virtual temperature [K]."""
    return (celsius + 273.0) / (1.0 - 0.378 / 760 * vapour)


def sky_longwave(air: Array, cloud: Array) -> Array:
    """Estimate the sky's radiation from cloud in tenths: Swinbank, or under 5 °C Idso-Jackson."""
    kelvin = air + _KELVIN
    cold = 5.62e-8 * kelvin**4 * (1 - 0.261 * np.exp(-7.77e-4 * air**2))
    longwave: Array = np.where(air >= 5, 5.31e-13 * kelvin**6, cold) * (1 + 0.0017 * cloud**2)
    return longwave


def evaporated(latent: _Number, water: _Number) -> _Number:
    """Turn latent heat [J/m²] into the water that it evaporates at this temperature [mm]."""
    depth: _Number = latent / (2.501e6 - 2361 * water)
    return depth


def losses(
    water: _Number,
    air: _Number,
    vapour: _Number,
    air_virtual: _Number,
    wind: _Number,
    function: Callable[[_Number, _Number], _Number],
) -> tuple[_Number, _Number, _Number, _Number, _Number, _Number]:
    """Compute back radiation, evaporation and conduction, and then the slope of each.

    The slopes are against the water's temperature, with the wind function held.
    """
    kelvin, shifted = water + _KELVIN, water + 237.3
    at_surface = saturation(water)
    transfer = function(wind, virtual(water, at_surface) - air_virtual)
    back_slope, conduction_slope = 4 * 5.51e-8 * kelvin * kelvin * kelvin, _BOWEN * transfer
    return (
        back_slope * kelvin / 4,
        transfer * (at_surface - vapour),
        conduction_slope * (water - air),
        back_slope,
        transfer * at_surface * 4098.0 / (shifted * shifted),
        conduction_slope,
    )
