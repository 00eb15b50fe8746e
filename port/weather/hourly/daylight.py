"""The sun's height from numpy alone, since reading a file must not need pvlib.

The series are Spencer's (1971), as in sun.py, and the tests hold them to pvlib's values.
"""

import numpy as np

from port.core.arrays import Array
from port.core.times import day_of_year
from port.weather.hourly.reports import Site

_ANGLE = 2 * np.pi * (np.arange(367) - 1) / 365
_WAVES = np.array([wave(n * _ANGLE) for n in range(4) for wave in (np.cos, np.sin)])
_DECLINATION = np.dot(
    [0.006918, 0, -0.399912, 0.070257, -0.006758, 0.000907, -0.002697, 0.00148], _WAVES
)
_SUNDIAL_AHEAD = (
    np.dot([0.0000075, 0, 0.001868, -0.032077, -0.014615, -0.040849, 0, 0], _WAVES) * 12 / np.pi
)


def is_placed(site: Site) -> bool:
    return None not in (site.latitude, site.longitude, site.utc_offset)


def noon(times: Array, site: Site) -> Array:
    """The hour of standard time when the sun is highest, for a site mid-zone if it is not known."""
    west = 0.0
    if site.longitude is not None and site.utc_offset is not None:
        west = (site.utc_offset - site.longitude / 15 + 12) % 24 - 12
    hour: Array = 12 + west - _SUNDIAL_AHEAD[day_of_year(times)]
    return hour


def mean_sine(hours: Array, site: Site, samples: int = 6) -> Array:
    """Of the sun's height in each hour, counted from 1970. With no latitude, the equator's."""
    days, day = np.unique(hours // 24, return_inverse=True)
    dates = days.astype("datetime64[D]")
    latitude, declination = np.radians(site.latitude or 0), _DECLINATION[day_of_year(dates)]
    steady = (np.sin(latitude) * np.sin(declination))[day]
    swing = (np.cos(latitude) * np.cos(declination))[day]
    from_noon = hours % 24 - noon(dates, site)[day]
    total = np.zeros(len(hours))
    for part in (np.arange(samples) + 0.5) / samples:
        total += (steady + swing * np.cos((from_noon + part) * np.pi / 12)).clip(0)
    return total / samples
