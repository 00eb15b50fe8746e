"""A network's data and units, as `derive_neighbors` and `forecast_neighbors` take them."""

from collections.abc import Mapping, Sequence
from typing import TypeAlias

import numpy as np

from port.core.arguments import refusal
from port.core.caller import option
from port.core.errors import InputError
from port.core.notices import Notices
from port.core.units import SYSTEMS, parse_unit
from port.core.words import counted
from port.reading import Source, as_sources
from port.weather.tables.daily import Network, read_network

Data: TypeAlias = Source | Sequence[Source] | Mapping[str, Source]


def read_data(
    data: Data, units: str | None, input_units: str | None, notices: Notices, **choices: str | None
) -> tuple[Network, str | None]:
    """Read the network, and find the unit that `units` asks of the results: "F", "C" or None.

    A unit of temperature as `units` is another way to give `input_units`.
    """
    system, argument = SYSTEMS.get(str(units).lower()), "input_units"
    if units is not None and system is None:
        if not (isinstance(units, str) and parse_unit(units, kind="temperature")):
            raise refusal("units", units, "us or si")
        if input_units is not None:
            both = f"{option('units', units)} and {option('input_units')} both give the data's unit"
            mend = (
                f"for that of the results, give {option('units', 'us')} or {option('units', 'si')}"
            )
            raise InputError(f"{both}; {mend}", argument="units")
        input_units, argument = units, "units"
    elif not isinstance(input_units, str | None):
        raise refusal("input_units", input_units, "f, c or tenths-c")
    sources = data if isinstance(data, Mapping) else as_sources(data)
    network = read_network(sources, units=input_units, **choices)
    notices.extend(network.notices)
    _leave_out_crossed(network, notices)
    if input_units is not None and not network.took_unit:
        message = (
            f"{option(argument, input_units)} is not used, since every column states its own unit; "
            f"for results in C give {option('units', 'si')}, and in F {option('units', 'us')}"
        )
        notices.add("option-unused", 1, message)
    return network, system.temperature.name if system else None


def _leave_out_crossed(network: Network, notices: Notices) -> None:
    """Take both extremes as missing where the minimum is above the maximum, and count the days."""
    found = []
    for station in network.stations:
        high, low = network.series(station, "max"), network.series(station, "min")
        crossed = low > high + 1e-6
        high[crossed] = low[crossed] = np.nan
        found += [f"{day} at {station}" for day in network.days[crossed]]
    if found:
        message = (
            f"the minimum is above the maximum on {counted(len(found), 'day')}, first on "
            f"{min(found)}, so both are left out"
        )
        notices.add("minimum-above-maximum", len(found), message)
