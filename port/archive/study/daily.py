"""Checks the reading of WR-146's Figure 2a against NOAA's daily records."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from port.archive.bart_table_checks import days
from port.core.units import FAHRENHEIT
from port.weather.tables.daily import Network

_GHCN_DAILY = {"FAT": "USW00093193", "SFO": "USW00023234", "RWC": "USC00047339"}


class DailyMaximum(NamedTuple):
    station: str
    date: str
    printed: int
    recorded: int
    """Both are in whole °F."""


def daily_maxima(networks: Sequence[Network]) -> list[DailyMaximum]:
    """Set each of Figure 2a's maxima beside the first daily record that has it.

    A station is found by the figure's own code or, for three of them, by its GHCN-Daily number.
    """
    found: dict[tuple[str, str], DailyMaximum] = {}
    for network in networks:
        for date, maxima in days().items():
            for station, printed in maxima.items():
                name = network.find(station) or _GHCN_DAILY.get(station, station)
                celsius = network.series(name, "max")[network.days == np.datetime64(date)]
                if np.isfinite(celsius).any():
                    recorded = round(float(FAHRENHEIT.from_base(celsius)[0]))
                    found.setdefault(
                        (station, date), DailyMaximum(station, date, printed, recorded)
                    )
    return list(found.values())
