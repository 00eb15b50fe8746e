"""The eight elements, and the report's constants for each."""

from math import log
from typing import NamedTuple

import numpy as np

from port.core.arrays import Array
from port.core.units import KNOT

BROAD, FINE = (0.4, 0.1, 0.02), (0.3, 0.06, 0.012)
"""The convergence factors of Table D-1."""
RAIN_THRESHOLD = log(0.254)
"""0.01 inch an hour."""
CEILING_COVER = 0.5
"""A sky with more cloud than this has a ceiling."""


class Element(NamedTuple):
    title: str
    unit: str
    low: float
    high: float
    factors: tuple[float, ...]
    smoothing: float
    """Table D-2."""
    spike: float
    """Table A-1."""
    level: int
    """Of the flow that served best (Table 3) [mb]."""
    logarithmic: bool = False

    @property
    def plain_title(self) -> str:
        return self.title.removeprefix("Ln ").capitalize()


# The low end of the rain rate stands for none, and the high end of the ceiling for unlimited.
ELEMENTS = {
    "cloud": Element("Cloud cover", "1", 0, 1, BROAD, 0.7, 5 / 3, 700),
    "ceiling": Element("Ln ceiling", "m", log(30), log(7600), BROAD, 0.6, 4.6, 500, True),
    "visibility": Element("Ln visibility", "km", log(0.1), log(16), BROAD, 0.6, 4.6, 500, True),
    "rain": Element("Ln rain rate", "mm/h", log(0.1), log(100), BROAD, 0.6, 4.6, 700, True),
    "temperature": Element("Temperature", "degC", -80, 55, FINE, 0.8, 13, 500),
    "dew_point": Element("Dew point", "degC", -85, 36, FINE, 0.8, 13, 500),
    "u": Element("Eastward wind", "m/s", -80, 80, FINE, 0.5, 35 * KNOT, 500),
    "v": Element("Northward wind", "m/s", -80, 80, FINE, 0.5, 35 * KNOT, 500),
}
GROUPS = {name: (name,) for name in ELEMENTS if name not in ("u", "v")} | {"wind": ("u", "v")}
"""What is edited and scored as one: the wind is a vector."""
YES_NO = "rain yes/no"
YES_NO_LEVEL = 500
"""Table 3 [mb]."""
RAIN_PERIOD = 6
"""Of MOS's probability of precipitation [h]."""
PERIOD_YES_NO, PERIOD_CHANCE = "6-hour rain yes/no", "6-hour rain probability"
DAILY_PERSISTENCE = "daily cycle"
"""The name under which persistence with the daily cycle is scored."""
TITLES = {name: each.title for name, each in ELEMENTS.items()} | {
    "wind": "Vector wind",
    YES_NO: "Rain, yes or no",
    PERIOD_YES_NO: "Rain in 6 hours, yes or no",
    PERIOD_CHANCE: "Chance of rain in 6 hours",
}


def plain(name: str, values: Array) -> Array:
    """Out of the logarithm, with a rain rate under 0.01 inch an hour shown as none."""
    if not ELEMENTS[name].logarithmic:
        return values.copy()
    return np.where((values < RAIN_THRESHOLD) & (name == "rain"), 0.0, np.exp(values))


def is_raining(log_rate: Array) -> Array:
    """1 or 0, or NaN for no value."""
    return np.where(np.isnan(log_rate), np.nan, log_rate >= RAIN_THRESHOLD - 1e-9)


def plain_unit(group: str) -> str:
    return ELEMENTS["u" if group == "wind" else group].unit


def analysed_unit(group: str) -> str:
    """As UDUNITS writes it."""
    element = ELEMENTS["u" if group == "wind" else group]
    return f"ln(re 1 {element.unit})" if element.logarithmic else element.unit
