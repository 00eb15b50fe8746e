"""Gives a table's times the offsets of one zone, which its header or its titles name."""

import numpy as np

from port.core.errors import InputError
from port.core.words import excerpt
from port.weather.tables.table import Table, Times
from port.weather.tables.zones import offsets_in


def in_named_zone(table: Table, times: Times, zone: str, station: str | None, mend: str) -> Times:
    """Put `times` in `zone`, or refuse it with `mend`. `station` is the column of the sites."""
    sites = table.cells(station) if station else [""] * len(table)
    try:
        offsets = offsets_in([zone] * len(table), times.written.tolist(), sites)
    except KeyError:
        cause = f"its time zone, {excerpt(zone)}, is not known; {mend}"
        raise InputError(cause, source=table.name) from None
    return times._replace(offsets=np.array(offsets))
