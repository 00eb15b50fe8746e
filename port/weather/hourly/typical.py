"""The formats of solar and building studies: EPW, TMY, TMY2, TMY3, SAMSON and NSRDB PSM.

All but PSM stamp an hour with its end. pvlib reads some of them, but neither names a bad line
nor takes old or resaved copies; the tests hold these readers to its values.
"""

import re
from dataclasses import replace
from itertools import dropwhile
from operator import not_

import numpy as np

from port.errors import InputError, Notice
from port.fortran.real import Array
from port.reading import Text
from port.weather.hourly.reports import FixedLines, Reports, Site, hours_later, stamps, unless
from port.weather.tables.sheet import Sheet
from port.weather.tables.spellings import key, number
from port.weather.tables.table import Table

STATION_HEADER = (
    r"[ ~]?(\d{5}) .{18,30}? +(-?\d+) +([NS]) *(\d+) +(\d+) +([EW]) *(\d+) +(\d+) +-?\d+\s*$"
)
# Each quantity's field, from 0, and its code for a missing value.
_EPW_FIELDS = {
    "temperature": (6, 99.9),
    "dew_point": (7, 99.9),
    "humidity": (8, 999),
    "radiation": (13, 9999),
    "wind": (21, 999),
    "sky_cover": (22, 99),
}
_EPW_SHORTEST = 23
_TMY3_COLUMNS = {
    "temperature": "Dry-bulb (C)",
    "dew_point": "Dew-point (C)",
    "humidity": "RHum (%)",
    "wind": "Wspd (m/s)",
    "sky_cover": "TotCld (tenths)",
    "radiation": "GHI (W/m^2)",
}
_PSM_COLUMNS = {
    "temperature": "Temperature",
    "dew_point": "Dew Point",
    "humidity": "Relative Humidity",
    "wind": "Wind Speed",
    "radiation": "GHI",
}
_SAMSON_POSITIONS = {
    "radiation": (3, 9999),
    "sky_cover": (6, 99),
    "temperature": (8, 9999),
    "dew_point": (9, 9999),
    "humidity": (10, 999),
    "wind": (13, 9999, 99),
}
_SAMSON_FLAGGED = (3, 4, 5)


def read_epw(sheet: Sheet) -> Reports:
    top = next(at for at, row in enumerate(sheet.rows) if key(row[0]) == "location")
    first = next((at for at, row in enumerate(sheet.rows) if row[0].strip().isdecimal()), None)
    if first is None:
        raise InputError(f"{sheet.name}: has an EPW header and no hours")
    fields = len(sheet.rows[first])
    for row, line in zip(sheet.rows[first:], sheet.lines[first:], strict=True):
        if len(row) != fields or len(row) < _EPW_SHORTEST:
            raise InputError(f"{sheet.name}, line {line}: has {len(row)} fields, so is damaged")
    names = [f"field {n + 1}" for n in range(fields)]
    rows, lines = [names, *sheet.rows[first:]], [sheet.lines[first], *sheet.lines[first:]]
    table = Table(replace(sheet, rows=rows, lines=lines), having=names[:1])
    times = stamps(table.error, *(table.numbers(name) for name in names[:4]))
    values = {q: unless(table.numbers(names[at]), code) for q, (at, code) in _EPW_FIELDS.items()}
    location = [*dropwhile(not_, sheet.rows[top][::-1])][::-1]  # a spreadsheet pads the row
    site = _site(sheet, top, location[1:2], location[-4:-1])
    return Reports("EPW", hours_later(times, -1), values, table.error, site, notices=table.notices)


def read_tmy3(sheet: Sheet) -> Reports:
    table = Table(sheet, having=["Date (MM/DD/YYYY)"])
    top = next((at for at, row in enumerate(table.above) if row[0].strip().isdecimal()), None)
    if top is None:
        raise InputError(f"{sheet.name}, line 1: the TMY3 line with the station's place is gone")
    station = table.above[top]
    site = _site(sheet, top, station[1:2], station[4:6] + station[3:4])
    clock = [table.need("Date (MM/DD/YYYY)"), table.need("Time (HH:MM)")]
    times = table.times(clock, None if len(table) > 13 * 24 else "mdy").written
    values = {q: unless(table.numbers(name), -9900) for q, name in _TMY3_COLUMNS.items()}
    return Reports("TMY3", hours_later(times, -1), values, table.error, site, notices=table.notices)


def read_psm(sheet: Sheet) -> Reports:
    """Satellite values at instants within the hour. `Time Zone` is that of the stamps."""
    table = Table(sheet, having=["Year"])
    if len(table.above) < 2:
        raise InputError(
            f"{sheet.name}, line 1: the two NSRDB lines with the site's place are gone"
        )
    about = dict(zip(map(key, table.above[-2]), table.above[-1], strict=False))
    place = [about.get("latitude", ""), about.get("longitude", "")]
    stamped = _site(sheet, 1, [], [*place, about.get("timezone", "")]).utc_offset or 0.0
    local = about.get("localtimezone") or str(stamped)
    site = _site(sheet, 1, [about.get("locationid", "")], [*place, local])
    times = stamps(table.error, *map(table.numbers, ("Year", "Month", "Day", "Hour", "Minute")))
    values = {q: table.numbers(name) for q, name in _PSM_COLUMNS.items() if table.find(name)}
    utc = hours_later(times, -stamped)
    return Reports("NSRDB PSM", utc, values, table.error, site, "utc", notices=table.notices)


def read_tmy2(text: Text) -> Reports:
    lines = FixedLines(text, range(142, 143), skip=STATION_HEADER)
    values = {
        "radiation": lines.numbers(18, 21, 9999),
        "sky_cover": lines.numbers(60, 61, 99),
        "temperature": lines.numbers(68, 71, 9999) / 10,
        "dew_point": lines.numbers(74, 77, 9999) / 10,
        "humidity": lines.numbers(80, 82, 999),
        "wind": lines.numbers(96, 98, 999) / 10,
    }
    times = hours_later(lines.times((2, 3), (4, 5), (6, 7), (8, 9)), -1)
    return Reports("TMY2", times, values, lines.error, _header_site(text))


def read_tmy(text: Text) -> Reports:
    """TD-9734. Its hours are solar ones, so they are moved by the mean lag of standard time."""
    lines = FixedLines(text, range(122, 133))
    solar_end = lines.times((6, 7), (8, 9), (10, 11), (12, 13), (14, 15))
    lags = lines.numbers(16, 17) + lines.numbers(18, 19) / 60 - lines.numbers(12, 13)
    lag = float(np.nanmean((lags + 12) % 24 - 12))
    values = {
        "extraterrestrial": lines.numbers(20, 23, 9999) / 3.6,
        "radiation": lines.numbers(55, 58, 9999) / 3.6,
        "temperature": lines.numbers(104, 107, 9999) / 10,
        "dew_point": lines.numbers(108, 111, 9999) / 10,
        "wind": lines.numbers(115, 118, 9999) / 10,
        "sky_cover": lines.numbers(119, 120, 99),
    }
    message = (
        f"{text.name}: its hours are solar hours, on average "
        f"{abs(lag - round(lag)) * 60:.0f} minutes from the standard hours that they stand for"
    )
    times, site = hours_later(solar_end, round(lag) - 1), Site(lines.lines[0][:5])
    return Reports(
        "TMY", times, values, lines.error, site, notices=[Notice("solar-time", 1, message)]
    )


def read_samson(text: Text) -> Reports:
    """Free format. A line that starts `~YR` lists the variables that were extracted."""
    lines = FixedLines(text, range(14, 400), skip="~")
    listed = {tuple(line.split()[5:]) for line in text.lines() if line.upper().startswith("~YR")}
    if len(listed) != 1 or not all(word.isdecimal() for word in next(iter(listed))):
        raise text.error(2, "SAMSON needs one list of variables, on a line that starts ~YR")
    places, width = {}, 5
    for position in map(int, listed.pop()):
        places[position] = width
        width += (1 + (position in _SAMSON_FLAGGED)) * (position < 21)  # rain may be absent
    rows = [line.split() for line in lines.lines]

    def column(place: int) -> Array:
        for at, row in enumerate(rows):
            if len(row) < width or not re.fullmatch(r"-?(\d+\.?\d*|\.\d+)", row[place]):
                raise lines.error(at, f"needs {width} fields, with a number in field {place + 1}")
        return np.array([float(row[place]) for row in rows])

    values = {
        quantity: unless(column(places[position]), *codes)
        for quantity, (position, *codes) in _SAMSON_POSITIONS.items()
        if position in places
    }
    times = hours_later(stamps(lines.error, *map(column, range(4))), -1)
    return Reports("SAMSON", times, values, lines.error, _header_site(text))


def _header_site(text: Text) -> Site:
    headers = [found.groups() for found in re.finditer("^" + STATION_HEADER, text.content, re.M)]
    if len({header[0] for header in headers}) != 1:
        raise text.error(1, "the file needs the header of one station")
    station, zone, north, degrees, minutes, east, across, across_minutes = headers[0]
    latitude = (int(degrees) + int(minutes) / 60) * (1 if north == "N" else -1)
    longitude = (int(across) + int(across_minutes) / 60) * (1 if east == "E" else -1)
    return Site(station, latitude, longitude, float(zone))


def _site(sheet: Sheet, row: int, name: list[str], place: list[str]) -> Site:
    """`place` is the latitude, longitude and time zone as written."""
    try:
        latitude, longitude, zone = (number(cell.replace(",", "."), ".") for cell in place)
    except ValueError:
        latitude = longitude = zone = np.nan
    if not (abs(latitude) <= 90 and abs(longitude) <= 180 and abs(zone) <= 14):
        cause = "the latitude, longitude and time zone cannot be read"
        raise InputError(f"{sheet.name}, line {sheet.lines[row]}: {cause}")
    return Site("".join(name).strip(), latitude, longitude, zone)
