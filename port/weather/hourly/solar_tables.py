"""The tables of solar and building studies: EPW, TMY3, and the CSV of SAM and the NSRDB.

pvlib reads some of them, but neither names a bad line nor takes old or resaved copies; the tests
hold these readers to its values.
"""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from port.core.arrays import Array
from port.core.caller import option
from port.core.errors import InputError
from port.weather.hourly.meanings import Declared, Meanings
from port.weather.hourly.plain import Layout, Stamps, table_reports, tell_of_local_clock
from port.weather.hourly.reports import Choices, Reports, Site, Timing, stamps
from port.weather.tables.sheet import Sheet
from port.weather.tables.spellings import key, number
from port.weather.tables.table import Table

# An EPW file has no row of names, so these are what the user calls its fields.
_EPW_NAMES = {
    **{0: "year", 1: "month", 2: "day", 3: "hour", 4: "minute"},
    **{6: "dry_bulb", 7: "dew_point", 8: "relative_humidity", 12: "infrared", 13: "global"},
    **{14: "direct_normal", 15: "diffuse", 20: "wind_direction", 21: "wind_speed"},
    **{22: "total_sky_cover", 23: "opaque_sky_cover"},
}
EPW_COLUMNS = (
    Declared("temperature", "drybulb", "C", (99.9,)),
    Declared("dew_point", "dewpoint", "C", (99.9,)),
    Declared("humidity", "relativehumidity", "%", (999,)),
    Declared("wind", "windspeed", "m/s", (999,)),
    Declared("wind_direction", "winddirection", "degrees"),
    Declared("sky_cover", "totalskycover", "tenths", (99,)),
    Declared("sky_cover", "opaqueskycover", "tenths", (99,)),
    Declared("radiation", "global", "W/m2", (9999,)),
    Declared("direct", "directnormal", "W/m2", (9999,)),
    Declared("diffuse", "diffuse", "W/m2", (9999,)),
    Declared("longwave", "infrared", "W/m2", (9999, 0)),
)
_EPW_SHORTEST = 23
TMY3_COLUMNS = (
    Declared("temperature", "drybulb", "C", (-9900,)),
    Declared("dew_point", "dewpoint", "C", (-9900,)),
    Declared("humidity", "rhum", "%", (-9900,)),
    Declared("wind", "wspd", "m/s", (-9900,)),
    Declared("sky_cover", "totcld", "tenths", (-9900,)),
    Declared("sky_cover", "opqcld", "tenths", (-9900,)),
    Declared("radiation", "ghi", "W/m2", (-9900,)),
    Declared("direct", "dni", "W/m2", (-9900,)),
    Declared("diffuse", "dhi", "W/m2", (-9900,)),
    Declared("wind_direction", "wdir", "degrees", (-9900, 0)),  # its north is 360
)
SAM_COLUMNS = (
    Declared("temperature", "(air)?temperature|tdry|tamb|(drybulb|ambient)(temp(erature)?)?", "C"),
    Declared("dew_point", "dewpoint(temperature)?|tdew", "C"),
    Declared("humidity", "(relative)?humidity|rh|rhum", "%"),
    Declared("wind", "windspeed|wspd|ws|windvel", "m/s"),
    Declared("wind_direction", "winddirection|wdir|wd", "degrees"),
    Declared("radiation", "ghi?|global(horizontal(irradiance)?)?", "W/m2"),
    Declared("direct", "dni?|beam|directnormal(irradiance)?", "W/m2"),
    Declared("diffuse", "dhi|df|diffuse(horizontal(irradiance)?)?", "W/m2"),
)
_SAM_CLOCK = (("Year", "yr"), ("Month", "mo"), ("Day",), ("Hour", "hr"))
_FARTHEST_ON_UTC = 25
"""Degrees of longitude. Iceland keeps UTC as its standard time."""


def read_epw(sheet: Sheet, choices: Choices) -> Reports:
    first = next((at for at, row in enumerate(sheet.rows) if row[0].strip().isdecimal()), None)
    if first is None:
        raise InputError("has an EPW header and no hours", source=sheet.name)
    fields = len(sheet.rows[first])
    for row, line in zip(sheet.rows[first:], sheet.lines[first:], strict=True):
        if len(row) != fields or len(row) < _EPW_SHORTEST:
            raise InputError(f"has {len(row)} fields, so is damaged", source=sheet.name, line=line)
    names = [_EPW_NAMES.get(n, f"field {n + 1}") for n in range(fields)]
    rows, lines = [names, *sheet.rows[first:]], [sheet.lines[first], *sheet.lines[first:]]
    table = Table(replace(sheet, rows=rows, lines=lines), having=names[:1])
    header = {key(row[0]): row for row in sheet.rows[:first]}
    stated = "".join(header.get("dataperiods", [])[2:3]).strip()
    an_hour = int(stated) if re.fullmatch("[1-9]|[1-6][0-9]", stated) else 1
    year, month, day, hour = map(table.numbers, names[:4])
    starts = (hour == 0).any() and not (hour == 24).any()
    times = stamps(table.error, year, month, day, hour)
    if an_hour > 1:
        # Writers number the minutes in several ways, but all keep an hour's records in order.
        place = _place_in_run(times) % an_hour
        seconds = (place if starts else place + 1 - an_hour) * 3600 // an_hour
        times = times + seconds.astype("timedelta64[s]")
    site = _epw_site(table, header.get("location", []))
    timing = Timing("start" if starts else "end", 3600 / an_hour)
    layout = Layout("EPW", Meanings(EPW_COLUMNS), timing, "local", site)
    reports = table_reports(table, choices, layout, Stamps(names[:4], times))
    if starts and not choices.hour_ending:
        cause = (
            "its hours run from 0 to 23 and not from 1 to 24, so each is taken to start its hour"
        )
        table.tell("stamp-guess", 1, f"{cause}; if it ends it, give {option('hour_ending', True)}")
    about = " ".join(" ".join(row) for row in sheet.rows[:first])
    if re.search("PVGIS|Irradiance Time Offset|unknown ECMWF/ERA", about):
        warn_of_pvgis_clock(reports, table, choices)
    return reports


def warn_of_pvgis_clock(reports: Reports, table: Table, choices: Choices) -> None:
    if (zone := reports.site.utc_offset) and not choices.utc:
        cause = f"it seems to be from PVGIS, which writes UTC under a header of UTC{zone:+g}"
        mend = f"the header is followed, unless you give {option('utc', True)}"
        table.tell("clock-guess", 1, f"{cause}; {mend}")


def read_tmy3(sheet: Sheet, choices: Choices) -> Reports:
    table = Table(sheet, having=["Date (MM/DD/YYYY)"])
    station = next((row for row in table.above if row[0].strip().isdecimal()), [])
    site = _site(table, station[1:2], [station[4:6] + station[3:4]])
    if not choices.date_order:
        choices = replace(choices, date_order=_order_unless_resaved(table))
    layout = Layout("TMY3", Meanings(TMY3_COLUMNS), Timing("end"), "local", site)
    return table_reports(table, choices, layout)


def read_sam(sheet: Sheet, choices: Choices) -> Reports:
    """Read SAM's CSV, whose `Time Zone` is the stamps'. A row with a minute is an instant."""
    table = Table(sheet, having=_SAM_CLOCK[0])
    about = {}
    if len(table.above) > 1:
        about = dict(zip(map(key, table.above[-2]), map(str.strip, table.above[-1]), strict=False))

    def stated(*names: str) -> float | None:
        return _number(next((about[name] for name in names if name in about), ""))

    north, east = stated("latitude", "lat"), stated("longitude", "lon", "long")
    stamped, local = stated("timezone", "tz"), stated("localtimezone")
    if local is None and not (stamped == 0 and abs(east or 0) > _FARTHEST_ON_UTC):
        local = stamped
    if stamped is not None and abs(stamped) > 14:
        raise InputError(
            f"there is no time zone {stamped:g}", source=sheet.name, line=sheet.lines[1]
        )
    own, from_one = None, False
    minute = table.find("Minute", "min")
    if "time" not in choices.columns or choices.joined:
        names = [table.need(*each) for each in _SAM_CLOCK]
        year, month, day, hour = map(table.numbers, names)
        minutes = table.numbers(minute) if minute else np.zeros(len(table))
        # Hour 24 with no minutes may be the instant of midnight, and is then left as it is.
        from_one = 24 in hour and 0 not in hour and (not minute or bool(minutes.any()))
        hour = hour - 1 if from_one else hour
        own = Stamps(
            [*names, *filter(None, [minute])], stamps(table.error, year, month, day, hour, minutes)
        )
    from_nsrdb = about.get("source", "").upper().startswith("NSRDB")
    layout = Layout(
        "NSRDB PSM" if from_nsrdb else "SAM CSV",
        sam_meanings(table, SAM_COLUMNS),
        Timing("instant" if minute else "start"),
        "unsaid" if stamped is None else stamped,
        Site(about.get("locationid", ""), north, east, local),
    )
    reports = table_reports(table, choices, layout, own)
    if from_one and choices.hour_ending and not minute:
        reports.times = reports.times + np.timedelta64(1, "h")  # the option moves them instead
    elif from_one:
        cause = "its hours run from 1 to 24 and not from 0 to 23"
        table.tell("stamp-guess", 1, f"{cause}, so hour 1 is taken to start at midnight")
    if stamped is None and not choices.utc:
        cause = "its Time Zone is empty, so the times are taken as local standard time"
        tell_of_local_clock(table, cause)
    if from_nsrdb:
        set_nsrdb_wind_height(reports, about.get("version", ""))
    return reports


def sam_meanings(table: Table, declared: Sequence[Declared]) -> Meanings:
    """Declare the columns. The NSRDB's `Fill Flag` tells how a row was modelled, and fails none."""
    if not table.find("Fill Flag"):
        return Meanings(declared)
    return Meanings(declared, failed=lambda name: np.zeros(len(table), bool))


def set_nsrdb_wind_height(reports: Reports, version: str) -> None:
    if "wind" in reports.values and reports.wind_height is None:
        if re.match(r"v?[3-9]\.", version):  # the wind is MERRA-2's at 2 m
            reports.wind_height = 2.0
        else:
            reports.likely_wind_height = 2.0


def _order_unless_resaved(table: Table) -> str | None:
    """Take the month first, as the header says, unless a spreadsheet has turned the dates."""
    firsts = {re.split(r"\D", cell)[0] for cell in table.cells("Date (MM/DD/YYYY)")}
    return None if firsts & set(map(str, range(13, 32))) else "mdy"


def _place_in_run(times: Array) -> Array:
    """Count the rows with the same time that come straight before each."""
    rows = np.arange(len(times))
    is_first = np.append(True, times[1:] != times[:-1])
    place: Array = rows - np.maximum.accumulate(np.where(is_first, rows, 0))
    return place


def _epw_site(table: Table, location: list[str]) -> Site:
    """A comma in the city's name moves the numbers along, and some writers add fields."""
    end = len(location)
    while end and _number(location[end - 1]) is None:
        end -= 1
    return _site(table, location[1:2], [location[6:9], location[:end][-4:-1]])


def _site(table: Table, name: list[str], choices: Sequence[list[str]]) -> Site:
    """Each choice may be the latitude, longitude and time zone. The best fits zone to longitude."""
    possible = []
    for cells in choices:
        north, east, zone = [*map(_number, cells), None, None, None][:3]
        if north is None or east is None or zone is None:
            continue
        if abs(north) <= 90 and abs(east) <= 180 and abs(zone) <= 14:
            possible.append((abs(zone - east / 15), north, east, zone))
    if not possible:
        table.tell(
            "no-place", 1, "the latitude, longitude and time zone cannot be read in its header"
        )
        return Site("".join(name).strip())
    return Site("".join(name).strip(), *min(possible)[1:])


def _number(cell: str) -> float | None:
    try:
        value = number(cell.replace(",", "."), ".")
    except ValueError:
        return None
    return value if np.isfinite(value) else None
