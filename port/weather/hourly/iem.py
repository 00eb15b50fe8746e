"""What the Iowa Environmental Mesonet's ASOS tables mean by their clock and their rain.

`M`, their code for a missing value, is one that every table knows.
"""

import re

import numpy as np

from port.core.arrays import Array, Mask
from port.weather.tables.named_zone import in_named_zone
from port.weather.tables.spellings import key
from port.weather.tables.table import STATION_NAMES, Table, Times

_TRACE = re.compile(r"TR?|0?[.,]00010*|1(\.0)?E-0?4", re.IGNORECASE)
_NEARLY_AS_OFTEN = 0.9


def stated_zone(titles: str) -> str:
    """Find the zone that a line above the header names, if one does."""
    found = re.search(r"DEBUG: Time Zone\s*->\s*([\w/+-]+)", titles)
    return found[1] if found else ""


def utc_times(table: Table, times: Times, titles: str) -> Array:
    """Give the reports' times in UTC, which they are in unless `titles` name a zone."""
    if (zone := stated_zone(titles)) and np.isnan(times.offsets).all():
        station = table.find(*STATION_NAMES)
        times = in_named_zone(table, times, zone, station, "download the times in UTC")
    check_clock(table, times.utc())
    return times.utc()


def check_clock(table: Table, times: Array) -> None:
    """Refuse a download in local time, which looks the same but for its METAR text's Z group."""
    if table.find("metar"):
        hours = times.astype("datetime64[h]").astype(np.int64) % 24
        groups = (re.search(r" \d\d(\d\d)\d\dZ ", text) for text in table.cells("metar", 200))
        wrong = [int(found[1]) != hour for found, hour in zip(groups, hours, strict=False) if found]
        if 2 * sum(wrong) > len(wrong):
            raise table.error(0, "the times are not UTC, as the METAR shows; download them in UTC")


def counts_from_reset(name: str) -> bool:
    """Tell whether a column is the rain since the last routine report, in inches or in mm."""
    return key(name) in ("p01i", "p01m")


def traces(table: Table, name: str) -> Mask:
    """Mark the traces of rain, which a download writes as T or as 0.0001."""
    return np.array([bool(_TRACE.fullmatch(cell)) for cell in table.cells(name)])


def hourly_rain(amounts: Array, times: Array, stations: Array) -> Array:
    """Give each report the rain of its hour, which ends on the hour. `stations` are numbered.

    The gauge is reset at the station's routine report, so a special after that counts towards the
    next hour. The routine minute is the last of the station's commonest. An hour without a report
    at that minute gets its greatest amount.
    """
    known = np.isfinite(amounts)
    hour, minute = np.divmod(times.astype("datetime64[m]").astype(np.int64) - 1, 60)
    counts = np.zeros((stations.max() + 1, 60), int)
    np.add.at(counts, (stations[known], minute[known]), 1)
    common = counts >= _NEARLY_AS_OFTEN * counts.max(axis=1, keepdims=True)
    routine = (59 - common[:, ::-1].argmax(axis=1))[stations]
    group = np.unique(hour * len(counts) + stations, return_inverse=True)[1]
    has_routine = np.bincount(group, known & (minute == routine)) > 0
    counted = (minute <= routine) | ~has_routine[group]
    totals = np.full(len(has_routine), np.nan)
    np.fmax.at(totals, group[counted], amounts[counted])
    rain: Array = totals[group]
    return rain
