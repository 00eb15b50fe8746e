"""A network's data and units, as `derive_neighbors` and `forecast_neighbors` take them."""

from collections.abc import Mapping, Sequence
from typing import TypeAlias

from port.core.arguments import refusal
from port.core.caller import option
from port.core.errors import InputError
from port.core.notices import Notices
from port.core.units import SYSTEMS, parse_unit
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
    if input_units is not None and not network.took_unit:
        message = (
            f"{option(argument, input_units)} is not used, since every column states its own unit; "
            f"for results in C give {option('units', 'si')}, and in F {option('units', 'us')}"
        )
        notices.add("option-unused", 1, message)
    return network, system.temperature.name if system else None
