"""What a heat budget needs of a site's weather."""

import numpy as np

from port.core.arrays import Array
from port.core.errors import InputError
from port.weather.hourly.hours import Hourly

USUAL_WIND_HEIGHT = 10.0
"""[m]"""
MENDS = {
    "air": (
        "temperature",
        "name its column with --column temperature=NAME:UNIT, or --join its file",
    ),
    "humidity": ("humidity or dew point", "assume one with --humidity PERCENT, or give --column"),
    "wind": ("wind", "name its column with --column wind=NAME:UNIT, or --join its file"),
    "solar": ("radiation or sky cover", "assume a cover with --sky-cover TENTHS, or give --column"),
    "cloud": ("sky cover", "assume one with --sky-cover TENTHS"),
}
"""Each input in words, and what to do without it."""

_ROUGHNESS = 0.001  # of water [m], as in CE-QUAL-W2


def check_inputs(weather: Hourly) -> None:
    inputs = {
        "air": weather.temperature,
        "humidity": weather.humidity,
        "wind": weather.wind,
        "solar": np.fmax(weather.radiation, weather.sky_cover),
    }
    for name, values in inputs.items():
        if np.isnan(values).all():
            raise InputError(f"has no {MENDS[name][0]}; {MENDS[name][1]}", source=weather.name)


def anemometer(weather: Hourly, given: float | None) -> tuple[Hourly, float]:
    """The wind's height [m], and the weather with any warning about it."""
    if given is not None:
        if not 0.1 <= given <= 200:
            raise InputError(f"--wind-height {given:g}: give 0.1 to 200 metres")
        return weather, given
    height, likely = weather.wind_height or USUAL_WIND_HEIGHT, weather.likely_wind_height
    if height != USUAL_WIND_HEIGHT:
        weather = weather.told("wind-height", 1, f"the wind is at {height:g} m, as the file says")
    elif likely is not None and likely != height:
        doubt = f"the wind is taken to be at {height:g} m, but is probably at {likely:g} m"
        weather = weather.told("wind-height", 1, f"{doubt}; if so, give --wind-height {likely:g}")
    return weather, height


def wind_at(height: float, wind: Array, measured_at: float) -> Array:
    """By a logarithmic profile."""
    return np.asarray(wind * (np.log(height / _ROUGHNESS) / np.log(measured_at / _ROUGHNESS)))
