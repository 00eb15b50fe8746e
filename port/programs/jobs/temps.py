"""The &TEMPS deck of THERMOS and PORTP: its variables, their limits, and the time window."""

from itertools import takewhile
from typing import NamedTuple

from port.fortran.format import Format
from port.fortran.namelist import HEADING, Deck, DeckSource, Group, Values, read_deck
from port.fortran.printer import Printer
from port.fortran.real import Integers, Mask
from port.programs.heat_budget import ATMOSPHERE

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
_ECHO = Format(  # 700
    "('0 PROCESS EVERY ',I4,' RECORDS, FROM BASE YEAR ',I2,' FOR ',I3,' YEARS'/"
    f"'0 TIME WINDOW IS FROM{' ' * 23}MONTH',I6,'TO MONTH',I6,'HOUR',I6,'TO HOUR',I6/"
    "5I5,' CODE NUMBERS OF PARAMETERS'/4I5,5X,' INTERVAL SIZE FOR CLASSES'/"
    "4I5,5X,' BASE (ZERO POINT) FOR CLASSES'/'0 OUTPUT IS EVERY',I5,' RECORDS IN WINDOW'//)"
)
_ECHOED = ("NDELT", "IYAR", "IYEAR", "MNTH1", "MNTH2", "MHOUR", "NHOUR")


class Months(NamedTuple):
    first: int
    last: int

    def hold(self, month: Integers) -> Mask:  # 75
        return (month >= self.first) & (month <= self.last)

    def end(self, year: Integers, month: Integers, last_year: int | Integers) -> int:
        """How many records are read before one that lies past the window (label 70)."""
        past = (year > last_year) | ((year == last_year) & (month > self.last))
        return int(past.argmax()) if past.any() else len(past)


def read_temps(source: DeckSource, group: Group) -> Deck:
    deck = read_deck(source, group)
    for case, values in deck.stacked():
        for name, (low, high, wanted) in _LIMITS.items():
            given = values.get(name, 0)
            for value in given if isinstance(given, tuple) else (given,):
                if not low <= value <= high:
                    raise case.error(f"{name} is {value}; give {wanted}", name)
    return deck


def settled(values: Values) -> Values:
    """What both programs put in place of a zero, for this case and those after it."""
    fills = {"MNTH1": 1, "MNTH2": 12, "NDELT": 1}
    return values | {name: values[name] or fill for name, fill in fills.items()}


def chosen(nhist: tuple[int, ...]) -> tuple[int, ...]:
    """NHIST up to its first zero (loop 15). A loop over none of them still ran once."""
    return tuple(takewhile(bool, nhist)) or (0,)


def echo(values: Values, printer: Printer) -> None:
    names = (*_ECHOED, "NHIST", "MHIST", "MBASE", "IOUT")
    printer.write(_ECHO, *(values[name] for name in names))
