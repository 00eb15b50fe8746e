"""What each name of the two 1973 decks means, for --help. The defaults are the programs' own."""

from collections.abc import Callable
from typing import Any

import click

from port.cli.deck_help import DeckCommand, DeckName
from port.fortran.namelist import Group


def _range(name: str, quantity: str) -> dict[str, str]:
    return {
        f"{name}1": f"The first {quantity}.",
        f"D{name}": "Its step. With 0, only the first value is used.",
        f"{name}2": "Its last value.",
    }


_HEAT_BUDGET = {
    "A": "The constant of the wind function A + B W [Btu/ft²/day per mm Hg].",
    "B": "Its slope [the same, per mph].",
    "TMERR": "The search for E stops when E changes by this fraction or less.",
    "A1PRME": "The clear sky's transmission after scattering [fraction].",
    "A2PRME": "Its transmission after scattering and absorption [fraction].",
    "RG": "The reflectivity of the ground [fraction].",
    "DA": "The sunlight that dust absorbs [fraction].",
    "DS": "The sunlight that dust scatters [fraction].",
}
_MEANINGS = {
    "IN": {
        **_range("TA", "air temperature [°F]"),
        **_range("HS", "solar radiation [Btu/ft²/day]"),
        **_range("RH", "relative humidity [%]"),
        **_range("CC", "cloud cover [tenths]"),
        **_range("W", "wind speed [mph]"),
        "HSC": "The radiation at the top of the atmosphere [Btu/ft²/day]. It cannot be 0.",
        "SA": "The sun's elevation [degrees].",
        "HEADER": "A heading of up to 80 characters.",
        "IFLAG": "Any value but 1 prints all of the inputs before the table.",
        "WMULT": "The factor that turns your unit of wind into mph.",
        "HSMULT": "The factor that turns your unit of radiation into Btu/ft²/day.",
        **_HEAT_BUDGET,
    },
    "TEMPS": {
        "IPTN": "The analysis, which must be given: 1 plots (THERMOS only), 2 tables by class, "
        "3 rank correlations, 4 tests of fit.",
        "NHIST": "The variables for IPTN 2 to 4, ended by 0: 1 wind [knots], 2 temperature [°F], "
        "3 humidity [%], 4 cloud [tenths], 5 radiation [0.1 langley/h] (THERMOS only).",
        "ISURF": "The surface tape's station number, which only THERMOS checks.",
        "ISLST": "The solar tape's station number, which only THERMOS checks.",
        "IYAR": "The first year's last two digits, or 0 for the tape's first year.",
        "IYEAR": "The number of calendar years.",
        "MNTH1": "The first month of the window.",
        "MNTH2": "Its last month.",
        "MHOUR": "The first hour of the window, from 0 to 23.",
        "NHOUR": "Its last hour.",
        "NDELT": "One hour in so many is taken.",
        "MHIST": "For IPTN=2, each variable's class width, in its own unit.",
        "MBASE": "For IPTN=2, the value at which each variable's first class begins.",
        "IINT": "For IPTN=4, one point in so many gives the mean and deviation, and the rest "
        "are tested.",
        "IDPT": "For IPTN=4, up to three distributions: 1 normal, 2 exponential, 3 Cauchy, "
        "4 uniform, 5 your own (from Python).",
        "IOUT": "One record in so many is printed as it is read. With 0, none is.",
        "HEAD": "A heading of up to 80 characters, which only THERMOS prints.",
        "NMREC": "It is accepted, and has no effect.",
        "MNTH": "It is accepted, and has no effect.",
        "IPLOT": "For IPTN=1, a 1 in each place plots E, wind, temperature, humidity, cloud "
        "and radiation.",
        "IFLAG": "For IPTN=1, a 1 adds to the counts of the case before. It holds for one case.",
        "WMULT": "The factor that turns the tape's knots into mph.",
        "HSMULT": "The factor that turns langleys an hour into Btu/ft²/day.",
        **_HEAT_BUDGET,
    },
}


def command_reading(group: Group, **settings: Any) -> Callable[[Callable[..., None]], DeckCommand]:
    """`click.command`, for a program that reads this group."""
    defaults = {
        name: default
        for name, default in group.defaults().items()
        if name != "IPTN" and not isinstance(default, str)
    }
    names: list[DeckName] = [
        (name, meaning, defaults.get(name))
        for name, meaning in _MEANINGS[group.name].items()
        if name in group.variables
    ]
    return click.command(cls=DeckCommand, group=group.name, names=names, **settings)
