"""Downloads from the Iowa Environmental Mesonet (ASOS) and from Open-Meteo."""

import re
from dataclasses import replace
from datetime import datetime, timedelta
from itertools import pairwise
from zoneinfo import ZoneInfo

import numpy as np

from port.errors import InputError
from port.fortran.real import Array
from port.weather.hourly.noaa import greatest_layer, station_reports
from port.weather.hourly.plain import named_values
from port.weather.hourly.reports import Reports, Site, hours_later
from port.weather.tables.sheet import Sheet
from port.weather.tables.spellings import key
from port.weather.tables.table import Table
from port.weather.units import scale_of

_IEM_COLUMNS = {
    "temperature": ("temperature", {"tmpf": "F", "tmpc": "C"}),
    "dew_point": ("temperature", {"dwpf": "F", "dwpc": "C"}),
    "humidity": ("share", {"relh": "%"}),
    "wind": ("speed", {"sknt": "knots", "sped": "mph"}),
}


def read_iem(table: Table, date_order: str | None) -> Reports:
    values = {
        quantity: scale_of(kind, unit).to_base(table.numbers(name))
        for quantity, (kind, names) in _IEM_COLUMNS.items()
        for name, unit in reversed(names.items())
        if table.find(name)
    }
    values["sky_cover"] = greatest_layer(table, filter(table.find, (f"skyc{n}" for n in "1234")))
    reports = station_reports("IEM ASOS", table, values, date_order)
    check_iem_clock(table, reports.times)
    minutes = reports.times.astype("datetime64[m]").astype(np.int64) % 60
    reports.special = np.bincount(minutes)[minutes] < 0.1 * len(minutes)
    return reports


def check_iem_clock(table: Table, times: Array) -> None:
    """A download in local time looks the same, but for the Z group of its METAR text."""
    if table.find("metar"):
        hours = times.astype("datetime64[h]").astype(np.int64) % 24
        groups = (re.search(r" \d\d(\d\d)\d\dZ ", text) for text in table.cells("metar")[:200])
        wrong = [int(found[1]) != hour for found, hour in zip(groups, hours, strict=False) if found]
        if 2 * sum(wrong) > len(wrong):
            raise table.error(0, "the times are not UTC, as the METAR shows; download them in UTC")


def read_open_meteo(sheet: Sheet, date_order: str | None) -> list[Reports]:
    """A table of sites, then one for each time step that was asked for. The longest is taken."""
    tops = [at for at, row in enumerate(sheet.rows) if {"time", "latitude"} & {*map(key, row)}]
    blocks = [
        Table(
            replace(sheet, rows=sheet.rows[a:b], lines=sheet.lines[a:b]),
            having=["time", "latitude"],
        )
        for a, b in pairwise([*tops, len(sheet.rows)])
    ]
    if len(blocks) < 2 or not blocks[0].find("latitude"):
        raise InputError(f"{sheet.name}: has Open-Meteo's table of the site, and no hours")
    sites, table = blocks[0], max(blocks[1:], key=len)
    several = table.find("location_id")
    which = np.zeros(len(table), dtype=int)
    if several:
        known = {label: row for row, label in enumerate(sites.cells("location_id"))}
        which = np.array([known.get(label, 0) for label in table.cells(several)])
    written = table.times([table.need("time")], date_order, mend="give --date-order").written
    times = hours_later(written, -np.nan_to_num(sites.numbers("utc_offset_seconds"))[which] / 3600)
    values = named_values(table, {}) | {
        n: sites.numbers(n)[which] for n in ("latitude", "longitude")
    }
    zones = set(sites.cells("timezone"))
    site = Site(utc_offset=_standard_offset(zones.pop(), written[0]) if len(zones) == 1 else None)
    stations = table.labels(several) if several else None
    main = Reports("Open-Meteo", times, values, table.error, site, "utc", stations=stations)
    main.notices = table.notices
    if "radiation" not in values:
        return [main]
    # Radiation is the mean of the hour before its stamp; the first would make an hour of its own.
    earlier = np.maximum(times - np.timedelta64(1, "s"), times.min())
    radiation = np.where(times > times.min(), values.pop("radiation"), np.nan)
    return [main, replace(main, times=earlier, values={"radiation": radiation}, notices=[])]


def _standard_offset(zone: str, when: np.datetime64) -> float | None:
    """GMT is the service's default, so it says nothing of the site."""
    if "/" not in zone or zone.startswith("Etc"):
        return None
    try:
        local = datetime.fromisoformat(str(when)).replace(tzinfo=ZoneInfo(zone))
    except (KeyError, ValueError, OSError):
        return None
    summer = max(local.dst() or timedelta(), timedelta())
    return ((local.utcoffset() or timedelta()) - summer) / timedelta(hours=1)
