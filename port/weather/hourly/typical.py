"""The typical years and solar archives with fixed fields: TMY, TMY2 and SAMSON.

All stamp an hour with its end. The temperature, humidity, wind and sky are those at the stamp, and
stay with their line's sunlight, for the reasons in docs/time.md.

pvlib reads TMY2, but neither names a bad line nor takes resaved copies; the tests hold this
reader to its values.
"""

import re
from typing import NamedTuple

import numpy as np

from port.core.arrays import Array
from port.reading import Text
from port.weather.hourly.reports import Column, FixedLines, Reports, Site, Timing, stamps, unless

STATION_HEADER = (
    r"[ ~]?(\d{5}) .{18,30}? +(-?\d+) +([NS]) *(\d+) +(\d+) +([EW]) *(\d+) +(\d+) +-?\d+\s*$"
)
_HOUR_ENDING = Timing("end", 3600)


class _Field(NamedTuple):
    first: int
    last: int
    missing: int
    unit: str
    divisor: float = 1


_TMY2_FIELDS = {
    "radiation": _Field(18, 21, 9999, "Wh/m2"),
    "sky_cover": _Field(60, 61, 99, "tenths"),
    "temperature": _Field(68, 71, 9999, "tenths-C", 10),
    "dew_point": _Field(74, 77, 9999, "tenths-C", 10),
    "humidity": _Field(80, 82, 999, "percent"),
    "wind": _Field(96, 98, 999, "0.1 m/s", 10),
    "wind_direction": _Field(91, 93, 999, "degrees"),
}
_TMY_FIELDS = {
    "extraterrestrial": _Field(20, 23, 9999, "kJ/m2", 3.6),
    "radiation": _Field(55, 58, 9999, "kJ/m2", 3.6),
    "temperature": _Field(104, 107, 9999, "tenths-C", 10),
    "dew_point": _Field(108, 111, 9999, "tenths-C", 10),
    "wind": _Field(115, 118, 9999, "0.1 m/s", 10),
    "sky_cover": _Field(119, 120, 99, "tenths"),
    "wind_direction": _Field(112, 114, 999, "degrees"),
}
_SAMSON_POSITIONS = {
    "radiation": (3, "Wh/m2", (9999,)),
    "sky_cover": (6, "tenths", (99,)),
    "temperature": (8, "C", (9999,)),
    "dew_point": (9, "C", (9999,)),
    "humidity": (10, "percent", (999,)),
    "wind": (13, "m/s", (9999, 99)),
    "wind_direction": (12, "degrees", (999,)),
}
_SAMSON_FLAGGED = (3, 4, 5)


def read_tmy2(text: Text) -> Reports:
    lines = FixedLines(text, range(142, 143), skip=STATION_HEADER)
    values, columns = _read_fields(lines, _TMY2_FIELDS)
    times, site = lines.times((2, 3), (4, 5), (6, 7), (8, 9)), _header_site(text)
    return Reports("TMY2", times, values, lines.error, site, timing=_HOUR_ENDING, columns=columns)


def read_tmy(text: Text) -> Reports:
    """TD-9734. Each line has the solar time, and the standard time at which it fell."""
    lines = FixedLines(text, range(122, 133))
    times = lines.times((6, 7), (8, 9), (10, 11), (12, 13), (14, 15))
    lags = lines.numbers(16, 17) + lines.numbers(18, 19) / 60 - lines.numbers(12, 13)
    lag = float(np.nanmean((lags + 12) % 24 - 12))
    values, columns = _read_fields(lines, _TMY_FIELDS)
    site = Site(lines.lines[0][:5])
    return Reports(
        "TMY",
        times,
        values,
        lines.error,
        site,
        "solar",
        _HOUR_ENDING,
        solar_lag=lag,
        columns=columns,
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

    values, columns = {}, []
    for quantity, (position, unit, codes) in _SAMSON_POSITIONS.items():
        if position in places:
            values[quantity] = unless(column(places[position]), *codes)
            columns.append(Column(quantity, f"variable {position}", unit))
    times, site = stamps(lines.error, *map(column, range(4))), _header_site(text)
    return Reports("SAMSON", times, values, lines.error, site, timing=_HOUR_ENDING, columns=columns)


def _read_fields(
    lines: FixedLines, fields: dict[str, _Field]
) -> tuple[dict[str, Array], list[Column]]:
    values = {q: lines.numbers(f.first, f.last, f.missing) / f.divisor for q, f in fields.items()}
    return values, [Column(q, f"columns {f.first}-{f.last}", f.unit) for q, f in fields.items()]


def _header_site(text: Text) -> Site:
    headers = [found.groups() for found in re.finditer("^" + STATION_HEADER, text.content, re.M)]
    if len({header[0] for header in headers}) != 1:
        raise text.error(1, "the file needs the header of one station")
    station, zone, north, degrees, minutes, east, across, across_minutes = headers[0]
    latitude = (int(degrees) + int(minutes) / 60) * (1 if north == "N" else -1)
    longitude = (int(across) + int(across_minutes) / 60) * (1 if east == "E" else -1)
    return Site(station, latitude, longitude, float(zone))
