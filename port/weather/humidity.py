"""Saturation over water, by the Magnus formula with Alduchov and Eskridge's (1996) constants."""

import numpy as np

from port.core.arrays import Array


def saturation_pressure(celsius: Array) -> Array:
    """Compute the saturation vapour pressure [hPa]."""
    pressure: Array = 6.1094 * np.exp(17.625 * celsius / (celsius + 243.04))
    return pressure


def dew_point(vapour_pressure: Array) -> Array:
    """Compute the dew point [°C] from the vapour pressure [hPa]."""
    ratio = np.log(np.maximum(vapour_pressure, 1e-6) / 6.1094)
    celsius: Array = 243.04 * ratio / (17.625 - ratio)
    return celsius
