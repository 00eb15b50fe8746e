"""Small synthetic tapes with steady weather, for tests that change one thing."""

import numpy as np

from port.weather.tapes.tape_hours import TapeHours

STATION = 7
STEADY = {
    "wind": 8,
    "temperature": 70,
    "humidity": 50,
    "cloud": 3,
    "radiation": 605,
    "elevation": 60,
    "extraterrestrial": 100,
}


def steady(first="1960-05-31", after_last="1960-09-01", **changes):
    days = np.arange(first, after_last, dtype="datetime64[D]")
    tables = {k: np.zeros((len(days), 24)) + v for k, v in (STEADY | changes).items()}
    return TapeHours(STATION, days, **tables)


def at_noon(value, otherwise):
    return np.where(np.arange(24) == 12, value, otherwise)
