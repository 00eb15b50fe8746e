"""A table's reports: its times, clock, stations and weather, with whatever its format declares."""

import re
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta

import numpy as np

from port.core.arguments import whole_number
from port.core.arrays import Array
from port.core.caller import option
from port.core.errors import InputError
from port.weather.hourly.columns import find_weather
from port.weather.hourly.given_columns import column_named
from port.weather.hourly.meanings import Meanings
from port.weather.hourly.reports import Choices, Clock, Column, Reports, Site, Timing, stamps
from port.weather.hourly.standard_time import is_daily
from port.weather.hourly.stations import parting_column
from port.weather.tables.named_zone import in_named_zone
from port.weather.tables.places import LATITUDE_NAMES, LONGITUDE_NAMES
from port.weather.tables.spellings import key
from port.weather.tables.stamps import bare
from port.weather.tables.table import Table, Times
from port.weather.tables.zones import doubtful_zone_in, zone_hours, zone_in

FLUXES = ("radiation", "direct", "diffuse", "longwave")
_STATION_NAMES = ("station", "site", "station_id", "stations_id", "stn_id", "climate_id")
_SUMMER_ZONE = re.compile(r"[a-z]+dt|[cew]est|mesz", re.IGNORECASE)


@dataclass(frozen=True)
class Layout:
    """What a format declares of its tables. A plain table declares nothing."""

    format: str = "table"
    meanings: Meanings = field(default_factory=Meanings)
    timing: Timing = field(default_factory=Timing)
    clock: Clock = "unsaid"
    site: Site = field(default_factory=Site)
    zone: str = ""
    """The clock's, if a line above the header names it."""


@dataclass(frozen=True)
class Stamps:
    """Times that a format made from columns in a way of its own."""

    names: list[str]
    times: Array


def read_plain(table: Table, choices: Choices, titles: str) -> Reports:
    """Read a table that is in no known format."""
    if not table.has_header and not choices.columns.keys() - {"time", "station"}:
        raise _lack_of_header(table, choices)
    reports = table_reports(table, choices, Layout())
    if reports.clock == "unsaid" and not choices.utc and re.search(r"\b(UTC|GMT)\b|\(UT\)", titles):
        cause = "the text above the header speaks of UTC, but the times are taken as local"
        tell_of_local_clock(table, cause)
    is_open = reports.timing.stamp == reports.clock == "unsaid" and not choices.hour_ending
    if is_open and _spans_ends_of_hours(reports.times):
        cause = "its times run from 01:00 on a month's first day to 00:00, as the ends of hours do"
        table.tell("stamp-guess", 1, f"{cause}; if they are, give {option('hour_ending', True)}")
    return reports


def _spans_ends_of_hours(times: Array) -> bool:
    """Tell whether the times would fill whole months, if each were an hour earlier."""
    ends = np.array([times.min() - np.timedelta64(1, "h"), times.max()])
    return bool((ends == ends.astype("datetime64[M]")).all())


def _lack_of_header(table: Table, choices: Choices) -> InputError:
    """Make the refusal that shows how to name columns by position."""
    try:
        times = table.time_columns(choices.columns.get("time"))
    except InputError:
        times = ["N,N"]
    naming = option("columns", {"time": ",".join(times), "temperature": "N:C"})
    cause = "has no header, since this line is already a record"
    return table.header_error(f"{cause}; name its columns by position N, from 1, like {naming}")


def table_reports(
    table: Table, choices: Choices, layout: Layout, own: Stamps | None = None
) -> Reports:
    """Read a table's times, stations and weather, as `layout` declares them."""
    given = columns_here(table, choices)
    by_position = option("columns", {"QUANTITY": "POSITION"})
    table.shared_name_mend = f"rename one, or choose by position, like {by_position}"
    asked: list[InputError] = []
    names, times, dated_by_year = [], None, False
    try:
        if own and key(given.get("time", "")) in ("", key("".join(own.names))):
            names, times = own.names, Times(own.times, np.full(len(table), np.nan))
        else:
            naming, order = option("columns", {"time": "NAME"}), option("date_order", "dmy")
            names = table.time_columns(given.get("time"), mend=f"name it with {naming}")
            names = table.with_clock(names, mend=f"name it with {naming}")
            if choices.year and (yearless := _in_given_year(table, names, choices.year)):
                times, dated_by_year = yearless, True
            else:
                times = table.times(names, choices.date_order, mend=f"give {order} or mdy")
    except InputError as error:
        asked = [error]
    found = find_weather(table, given, layout.meanings, asked, names)
    assert times is not None  # or find_weather has asked
    station = table.need(given["station"]) if "station" in given else _station_column(table)
    if not station and layout.format == "table":
        spent = {*found.used, *names, times.zone_column}
        station = parting_column(table, times.utc(), [n for n in table.names if n not in spent])
    places = _place_columns(table)
    roles = {"time": names, "station": [station] if station else []}
    roles |= {part: [name] for part, name in places.items()}
    others = [Column(role, name, "") for role, each in roles.items() for name in each]
    used = {*found.used, *(column.name for column in others), times.zone_column}
    reports = Reports(
        layout.format,
        times.written,
        found.values | {part: table.numbers(name) for part, name in places.items()},
        table.error,
        layout.site,
        layout.clock,
        layout.timing,
        sums=found.sums,
        flagged=found.flagged,
        stations=table.labels(station) if station else None,
        wind_height=found.wind_height,
        columns=[*(c for c in others if c.quantity in ("time", "station")), *found.columns],
        unused=[name for name in table.names if name and name not in used],
        notices=table.notices,
        dated_by_year=dated_by_year,
    )
    reports.doubtful_zone = doubtful_zone_in(" ".join(names))
    _set_clock(reports, table, choices, _with_zone(table, times, layout, names))
    for column in found.columns:
        if bare(column.name) in ("ssrd", "strd"):  # ECMWF's sums end at their stamps
            reports.timing_of[column.quantity] = Timing("end")
    if layout.timing.stamp == "unsaid" and _names_an_end(names) and not is_daily(times.written):
        reports.timing = Timing("end")
    elif times.ends_at_24 and layout.timing.stamp == "unsaid" and not choices.hour_ending:
        reports.timing = Timing("end")
        cause = "its times run to 24:00 and never show 00:00"
        table.tell("stamp-guess", 1, f"{cause}, so each is taken to end its record")
    return reports


def columns_here(table: Table, choices: Choices) -> dict[str, str]:
    """Pick the columns that the user named, but for those that may be in another joined file."""
    named = {
        quantity: _by_name(table, column, several=quantity == "time")
        for quantity, column in choices.columns.items()
    }
    return {
        quantity: column
        for quantity, column in named.items()
        if not choices.joined or column_named(table, column) or table.find(column.split(",")[0])
    }


def _by_name(table: Table, given: str, *, several: bool) -> str:
    """Put a column's name for its position, unless a column has that number for its name."""

    def name(part: str) -> str:
        is_position = re.fullmatch(r"[0-9]{1,5}", part.strip()) and not table.find(part)
        return table.name_at(int(part)) if is_position else part

    if table.find(given):
        return given
    if several:
        return ",".join(map(name, given.split(",")))
    column, colon, unit = given.partition(":")
    return name(column) + colon + unit


def _in_given_year(table: Table, names: list[str], year: int) -> Times | None:
    """Read three columns as month, day and hour, if the third runs through a day's hours."""
    if len(names) != 3 or not all(table.cells(name, 1)[0].isdecimal() for name in names):
        return None
    month, day, hour = map(table.numbers, names)
    if not (month.max() <= 12 and hour.max() in (23, 24) and day.max() <= 31):
        return None
    years = np.full(len(table), whole_number("year", year, 1800, 2200))
    ends_at_24 = bool(hour.max() == 24 and hour.min() > 0)
    return Times(
        stamps(table.error, years, month, day, hour), np.full(len(table), np.nan), ends_at_24
    )


def _names_an_end(names: list[str]) -> bool:
    """Tell whether the times are called the ends of their records, as in `TIMESTAMP_END`."""
    return bool(re.search(r"(?i:(?<![a-z])end(ing)?(?![a-z]))|[a-z]End(ing)?\b", " ".join(names)))


def tell_of_local_clock(table: Table, cause: str) -> None:
    """Warn that times which might be UTC are taken as local."""
    table.tell("clock-guess", 1, f"{cause}; if they are UTC, give {option('utc', True)}")


def standard_offset(zone: str, when: np.datetime64) -> float | None:
    """Give the offset of the zone's winter clock [h]. UTC is a default, and gives None."""
    from zoneinfo import ZoneInfo

    if (hours := zone_hours(zone)) is not None:
        return hours - 1 if _SUMMER_ZONE.fullmatch(zone) else hours or None
    if "/" not in zone or zone.startswith("Etc"):
        return None
    try:
        year = when.astype("datetime64[Y]").item().year
        seasons = [datetime(year, month, 15, tzinfo=ZoneInfo(zone)) for month in (1, 7)]
    except (KeyError, ValueError, OSError):
        return None
    return min(day.utcoffset() or timedelta() for day in seasons) / timedelta(hours=1)


def _station_column(table: Table) -> str | None:
    """Find the stations' column. Beyond the two plainest names, it must have no gaps."""
    name = table.find(*_STATION_NAMES)
    return name if name and (table.find("station", "site") or all(table.cells(name))) else None


def _place_columns(table: Table) -> dict[str, str]:
    named = {bare(name): name for name in table.names[::-1]}
    parts = {"latitude": LATITUDE_NAMES, "longitude": LONGITUDE_NAMES}
    found = {part: named[n] for part, names in parts.items() for n in names[::-1] if n in named}
    return {part: name for part, name in found.items() if table.is_numeric(name)}


def _with_zone(table: Table, times: Times, layout: Layout, names: list[str]) -> tuple[Times, str]:
    """Give the times with the offsets of the zone that the file names, and that zone."""
    if times.zone_column:
        return times, table.cells(times.zone_column)[0]
    zone = layout.zone or zone_in(
        " ".join([*names, *(table.unit_of(n) for n in names if n in table.names)])
    )
    if not zone or np.isfinite(times.offsets).any():
        return times, ""
    if (hours := zone_hours(zone)) is not None:
        return times._replace(offsets=np.full(len(table), hours)), zone
    station = table.find(*_STATION_NAMES)
    return in_named_zone(table, times, zone, station, "save the times in UTC"), zone


def _set_clock(reports: Reports, table: Table, choices: Choices, zoned: tuple[Times, str]) -> None:
    times, zone = zoned
    known = np.isfinite(times.offsets)
    if not known.any():
        return
    if not known.all():
        raise table.error(int(known.argmin()), "this time lacks the others' zone")
    if zone:
        reports.written = times.written
    elif choices.utc and times.offsets.any():
        row = int((times.offsets != 0).argmax())
        raise table.error(row, f"this time carries an offset from UTC; leave out {option('utc')}")
    reports.times, reports.clock = times.utc(), "utc"
    if zone and np.ptp(times.offsets) == 0 and times.offsets[0]:
        reports.times, reports.clock = times.written, float(times.offsets[0])
    if times.offsets.any() and reports.timing.stamp == "unsaid" and is_daily(times.written):
        reports.times, reports.clock = times.written, "local"  # a day keeps its date
    standard = standard_offset(zone, times.written[0]) if zone else choices.metadata.standard_offset
    if standard is None and times.offsets.any():
        standard = float(times.offsets.min())  # summer time is ahead
        stated = (reports.site.utc_offset, choices.metadata.utc_offset) != (None, None)
        reports.lone_offset = not (zone or stated or np.ptp(times.offsets))
    if reports.site.utc_offset is None:
        reports.site = replace(reports.site, utc_offset=standard)
