"""The terms of a water surface's heat budget, as CE-QUAL-W2 evaluates them.

Fluxes are in W/m², temperatures in °C, vapour pressures in mm Hg, and wind in m/s at 2 m.
"""

from collections.abc import Callable
from typing import TypeAlias, TypeVar

import numpy as np

from port.core.arrays import Array

ALBEDO = 0.06
ABSORBED_LONGWAVE = 0.97
WIND_HEIGHT = 2.0
"""[m]"""

_Number = TypeVar("_Number", float, Array)
WindFunction: TypeAlias = Callable[[float, float], float]
"""W/m² for each mm Hg, from the wind and the surface's virtual temperature less the air's."""

_KELVIN = 273.15
_BOWEN = 0.47  # [mm Hg/°C]


def ryan_harleman(wind: float, buoyancy: float) -> float:
    """Warm water stirs the air above it, so it evaporates even in a calm."""
    least = 0.0084 * wind * wind * wind
    if buoyancy < least:
        buoyancy = least
    return 3.59 * buoyancy ** (1 / 3) + 4.26 * wind  # type: ignore[no-any-return]


def edinger(wind: float, buoyancy: float) -> float:
    return 9.2 + 0.46 * wind * wind


WIND_FUNCTIONS: dict[str, WindFunction] = {"ryan-harleman": ryan_harleman, "edinger": edinger}


def saturation(celsius: _Number) -> _Number:
    return 10.0 ** (7.5 * celsius / (celsius + 237.3) + 0.6609)  # type: ignore[no-any-return]


def virtual(celsius: _Number, vapour: _Number) -> _Number:
    """The virtual temperature [K]."""
    return (celsius + 273.0) / (1.0 - 0.378 / 760 * vapour)


def sky_longwave(air: Array, cloud: Array) -> Array:
    """Before reflection, for cloud in tenths: Swinbank's, or below 5 °C Idso and Jackson's."""
    kelvin = air + _KELVIN
    cold = 5.62e-8 * kelvin**4 * (1 - 0.261 * np.exp(-7.77e-4 * air**2))
    longwave: Array = np.where(air >= 5, 5.31e-13 * kelvin**6, cold) * (1 + 0.0017 * cloud**2)
    return longwave


def losses(
    water: float, air: float, vapour: float, air_virtual: float, wind: float, function: WindFunction
) -> tuple[float, float, float, float, float]:
    """Back radiation, evaporation and conduction; then the slopes of their sum and of evaporation.

    The slopes are against the water's temperature, with the wind function held.
    """
    kelvin, shifted = water + _KELVIN, water + 237.3
    at_surface = saturation(water)
    transfer = function(wind, virtual(water, at_surface) - air_virtual)
    back_slope = 4 * 5.51e-8 * kelvin * kelvin * kelvin
    evaporation_slope = transfer * at_surface * 4098.0 / (shifted * shifted)
    return (
        back_slope * kelvin / 4,
        transfer * (at_surface - vapour),
        _BOWEN * transfer * (water - air),
        back_slope + evaporation_slope + _BOWEN * transfer,
        evaporation_slope,
    )
