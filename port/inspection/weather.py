"""Inspects weather: hourly and daily files, other tables and SOLR's tape."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from typing import Any

import numpy as np

from port.core.caller import option
from port.core.errors import InputError
from port.core.words import counted, excerpt
from port.inspection.findings import Findings, listed, share
from port.reading import Source, unpack
from port.weather.hourly.hours import read_hourly
from port.weather.hourly.record import Hourly
from port.weather.tables.daily import read_daily
from port.weather.tables.sheet import sheet_of
from port.weather.tables.spellings import MISSING
from port.weather.tables.table import Table
from port.weather.tapes.solr_tape import SolarTape


def any_weather(source: Callable[[], Source], options: Mapping[str, Any], found: Findings) -> None:
    """`source` gives the file afresh for each reader that is tried."""
    try:
        hourly = read_hourly(source(), **options)
    except InputError as error:
        found.refusal = error
    else:
        _hourly(hourly, found)
        found.facts["Place"] = _place(hourly)
        found.facts |= _asides(hourly)
        found.notices.extend(hourly.warnings)
        found.weather = hourly
        return
    if "utc_offset" not in options:
        with suppress(InputError):  # all but the zone may be understood
            _hourly(read_hourly(source(), **options, utc_offset=0), found)
            return
    if not options:
        with suppress(InputError):
            _daily(source(), found)
            return
    with suppress(InputError):
        _table(Table(sheet_of(unpack(source()))), found)


def _hourly(hourly: Hourly, found: Findings) -> None:
    def of_parts(describe: Callable[[Any], str]) -> str:
        return "; ".join(dict.fromkeys(map(describe, hourly.sources)))

    def minute(time: np.datetime64) -> str:
        return str(time.astype("datetime64[m]")).replace("T", " ")

    typical = ", a typical year" if hourly.typical else ""
    if hourly.own_years is not None:
        typical += f", dated in {hourly.times[0].astype('datetime64[Y]')}"
    found.facts |= {
        "Format": hourly.format,
        "Station": hourly.site.station or "not stated",
        "Period": of_parts(lambda part: f"{minute(part.first)} to {minute(part.last)}{typical}"),
        "Step": of_parts(lambda part: _step(part.step)),
        "Times": of_parts(lambda part: part.stamp),
        "Clock": of_parts(lambda part: part.clock),
        "Unused": listed([name for part in hourly.sources for name in part.unused]),
    }
    found.rows = [
        {
            "quantity": column.quantity.replace("_", " "),
            "column": column.name,
            "unit": column.unit,
            "missing": share(column.missing),
        }
        for part in hourly.sources
        for column in part.columns
    ]


def _asides(hourly: Hourly) -> dict[str, str]:
    """Give the facts that only some files have, and that need no warning."""
    facts = {}
    if hourly.wind_height:
        facts["Wind height"] = f"{hourly.wind_height:g} m"
    elif hourly.likely_wind_height:
        facts["Wind height"] = f"not stated; probably {hourly.likely_wind_height:g} m"
    flagged = [
        f"{counted(column.flagged, 'value')} of {column.quantity.replace('_', ' ')}"
        for part in hourly.sources
        for column in part.columns
        if column.flagged
    ]
    if flagged:
        facts["Flagged as bad"] = ", ".join(flagged)
    return facts


def _step(hours: float) -> str:
    if hours < 1:
        return f"{hours * 60:g} minutes"
    return "1 hour" if hours == 1 else f"{hours:g} hours"


def _place(hourly: Hourly) -> str:
    site = hourly.site
    parts = {"latitude": site.latitude, "longitude": site.longitude, "UTC offset": site.utc_offset}
    known = [f"{name} {value:g}" for name, value in parts.items() if value is not None]
    return ", ".join(known) or "not stated"


def _daily(source: Source, found: Findings) -> None:
    file = read_daily(source)
    found.facts |= {
        "Format": f"{file.format}, with daily extremes for neighbors",
        "Station": listed(file.stations),
        "Period": " to ".join(map(str, file.period)),
        "Step": "1 day",
        "Unused": listed(file.unused),
    }
    found.rows = [
        {
            "quantity": f"{column.element}imum temperature",
            "column": column.name,
            "unit": column.unit or "not stated",
            "missing": share(column.share_missing),
        }
        for column in file.columns
    ]
    if file.flagged:
        found.facts["Flagged as bad"] = counted(file.flagged, "value")
    found.notices.extend(file.notices)
    found.refusal = None


def _table(table: Table, found: Findings) -> None:
    if len(table.names) < 2:
        return
    found.facts["Format"] = (
        f"a table of {counted(len(table), 'row')}, with its header on line {table.header_line}"
    )
    for name in filter(None, dict.fromkeys(table.names)):
        cells = table.cells(name)
        filled = [cell for cell in cells if cell.lower() not in MISSING]
        found.rows.append(
            {
                "column": name,
                "unit": table.unit_of(name),
                "first value": excerpt(filled[0]) if filled else "",
                "missing": share(1 - len(filled) / len(cells)),
            }
        )
    found.notices.extend(table.notices)
    found.facts["Not read as weather"], found.refusal = str(found.refusal), None


def solr_tape(tape: SolarTape, found: Findings) -> None:
    dates = [f"year {y:02d}, month {m}, day {d}" for y, m, d in tape.records[[0, -1], 1:4].tolist()]
    daylight = tape.hours[tape.hours[..., 0] > 0]
    found.facts |= {
        "Format": f"a tape that SOLR wrote, for thermos {option('solar')}",
        "Station": listed([str(each) for each in dict.fromkeys(tape.records[:, 0].tolist())]),
        "Period": f"{dates[0]} to {dates[1]}; {counted(len(tape.records), 'day')}",
        "Step": "1 hour, by day only",
    }
    columns = (
        ("radiation", "0.1 langley", daylight[:, 1] < 0),
        ("solar elevation", "degrees", daylight[:, 2] == 0),
        ("extraterrestrial", "langleys", daylight[:, 3] == 0),
    )
    found.rows = [
        {"quantity": name, "unit": unit, "missing": share(blank.mean() if blank.size else 1)}
        for name, unit, blank in columns
    ]
