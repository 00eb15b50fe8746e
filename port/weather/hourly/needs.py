"""What a heat budget needs of a site's weather."""

import numpy as np

from port.core.arrays import Array
from port.core.caller import current_caller, option
from port.core.errors import InputError
from port.weather.hourly import w2
from port.weather.hourly.record import Hourly
from port.weather.hourly.reports import column_advice

USUAL_WIND_HEIGHT = 10.0
"""[m]"""
NEEDS = {
    "air": "temperature",
    "humidity": "humidity or dew point",
    "wind": "wind",
    "solar": "radiation or sky cover",
    "cloud": "sky cover",
}
"""Each input in words."""

_W2_COLUMNS = {"air": "TAIR", "humidity": "TDEW", "wind": "WIND", "solar": "CLOUD"}
_ROUGHNESS = 0.001  # of water [m], as in CE-QUAL-W2


def remedy(name: str) -> str:
    """Say what to do about weather that lacks one of `NEEDS`."""
    if name in ("air", "wind"):
        caller = current_caller()
        join = option("join") if caller and caller.is_command else "give read_hourly a list with"
        column = option("columns", {NEEDS[name]: "NAME:UNIT"})
        return f"name its column with {column}, or {join} its file"
    cover = option("sky_cover", "TENTHS")
    return {
        "humidity": f"assume one with {option('humidity', 'PERCENT')}, or give {option('columns')}",
        "solar": f"assume a cover with {cover}, or give {option('columns')}",
        "cloud": f"assume one with {cover}",
    }[name]


def _w2_remedy(name: str) -> str:
    """Say the same for CE-QUAL-W2's meteorology, whose columns cannot be named."""
    assume = {
        "humidity": f"assume one with {option('humidity', 'PERCENT')}, or ",
        "solar": f"assume a cover with {option('sky_cover', 'TENTHS')}, or ",
    }
    return f"{assume.get(name, '')}fill in its empty column {_W2_COLUMNS[name]}"


def check_inputs(weather: Hourly) -> None:
    """Refuse weather in which an input of the heat budget is missing throughout."""
    inputs = {
        "air": weather.temperature,
        "humidity": weather.humidity,
        "wind": weather.wind,
        "solar": np.fmax(weather.radiation, weather.sky_cover),
    }
    if lacking := [name for name, values in inputs.items() if np.isnan(values).all()]:
        mend = _w2_remedy if weather.format == w2.FORMAT else remedy
        causes = ". It also ".join(f"has no {NEEDS[name]}; {mend(name)}" for name in lacking)
        raise InputError(
            causes + column_advice(weather.warnings, weather.name), source=weather.name
        )


def anemometer(weather: Hourly, given: float | None) -> tuple[Hourly, float]:
    """Find the wind's height [m], and give the weather with any warning about it."""
    if given is not None:
        if not 0.1 <= given <= 200:
            cause = f"{option('wind_height', given)}: give 0.1 to 200 metres"
            raise InputError(cause, argument="wind_height")
        return weather, given
    height, likely = weather.wind_height or USUAL_WIND_HEIGHT, weather.likely_wind_height
    if height == USUAL_WIND_HEIGHT and likely is not None and likely != height:
        doubt = f"the wind is taken to be at {height:g} m, but is probably at {likely:g} m"
        advice = f"if so, give {option('wind_height', int(likely) if likely % 1 == 0 else likely)}"
        weather = weather.told("wind-height", 1, f"{doubt}; {advice}")
    return weather, height


def wind_at(height: float, wind: Array, measured_at: float) -> Array:
    """Move the wind to another height by a logarithmic profile."""
    return np.asarray(wind * (np.log(height / _ROUGHNESS) / np.log(measured_at / _ROUGHNESS)))
