"""The &TEMPS deck of THERMOS and PORTP: its variables, their limits, and the time window."""

from itertools import takewhile

import numpy as np

from port.core.arrays import Integers, Mask
from port.fortran.io_units import Namelist
from port.fortran.namelist import HEADING, Deck, DeckSource, Group, read_deck
from port.programs.routines.block_data import ATMOSPHERE

PLOT, CLASSES, INDEPENDENCE, FIT = 1, 2, 3, 4
"""IPTN."""
SOLAR = 5
"""In NHIST, after wind, temperature, humidity and cloud."""

_SHARED = {
    "IOUT": 0,
    "NMREC": 0,
    "NDELT": 1,
    "IYAR": 0,
    "MNTH": 0,
    "IYEAR": 2,
    "MNTH1": 6,
    "MNTH2": 8,
    "MHOUR": 11,
    "NHOUR": 14,
    "NHIST": (0,) * 5,
    "MHIST": (0,) * 4,
    "MBASE": (0,) * 4,
    "HEAD": HEADING,
    "ISURF": 0,
    "ISLST": 0,
    "IPTN": 0,
    "IINT": 0,
    "IDPT": (0,) * 3,
}
PORTP_TEMPS = Group("TEMPS", **_SHARED)
THERMOS_TEMPS = Group(
    "TEMPS",
    **_SHARED,
    TMERR=0.01,
    WMULT=1.15,
    IFLAG=0,
    HSMULT=88.47,
    IPLOT=(1,) * 6,
    A=0.0,
    B=11.4,
    **ATMOSPHERE,
)

_NO_LIMIT = 2**30
_LIMITS = {
    "IPTN": (1, 4, "1 (plots of E), 2 (classes), 3 (independence) or 4 (fit)"),
    "IYAR": (0, 99, "the year's last two digits, or 0 for the tape's first year"),
    "IYEAR": (0, 9999, "a number of years"),
    "MNTH1": (0, 12, "a month, 1 to 12"),
    "MNTH2": (0, 12, "a month, 1 to 12"),
    "MHOUR": (-1, 25, "an hour, 0 to 23"),
    "NHOUR": (-1, 25, "an hour, 0 to 23"),
    "NDELT": (0, _NO_LIMIT, "0 or more"),
    "IOUT": (0, _NO_LIMIT, "0 or more"),
    "IFLAG": (0, _NO_LIMIT, "0 or 1"),
    "MHIST": (0, _NO_LIMIT, "class widths of 1 or more"),
    "MBASE": (-_NO_LIMIT, _NO_LIMIT, "values within the variables' range"),
}


def read_temps(source: DeckSource, group: Group) -> Deck:
    deck = read_deck(source, group)
    for case, values in deck.stacked():
        for name, (low, high, wanted) in _LIMITS.items():
            given = values.get(name, 0)
            for value in given if isinstance(given, tuple) else (given,):
                if not low <= value <= high:
                    raise case.error(f"{name} is {value}; give {wanted}", name)
    return deck


def chosen(nhist: tuple[int, ...]) -> tuple[int, ...]:
    """NHIST up to its first zero (loop 15). A loop over none of them still ran once."""
    return tuple(takewhile(bool, nhist)) or (0,)


def in_window(year: Integers, month: Integers, temps: Namelist) -> Mask:
    """Which of the records to come are in the case's months, before one that ends the reading."""
    last_year = temps.iyar + temps.iyear - 1
    past = (year > last_year) | ((year == last_year) & (month > temps.mnth2))
    wanted: Mask = (month >= temps.mnth1) & (month <= temps.mnth2)
    return wanted & ~np.logical_or.accumulate(past)
