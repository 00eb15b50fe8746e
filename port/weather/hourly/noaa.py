"""NOAA's station reports: ISD, ISD-Lite, global-hourly CSV, GHCNh and LCD.

Values that NOAA flags as suspect or erroneous are left out.
"""

import re
from collections.abc import Iterable

import numpy as np

from port.errors import excerpt
from port.fortran.real import Array, Mask
from port.reading import Text
from port.weather.hourly.reports import FixedLines, Reports, stamps, unless
from port.weather.hourly.sky_codes import coded_tenths, worded_column
from port.weather.tables.places import stated_coordinates
from port.weather.tables.table import Table
from port.weather.units import CELSIUS, FAHRENHEIT, MPH

_FAILED = ("2", "3", "6", "7")
_SPECIALS = ("FM16", "SAOSP", "SOD", "SOM")
_TOTAL_COVER = re.compile(r"GF1(\d\d)\d\d(\w)")
_LAYER = re.compile(r"GA[1-6](\d\d)(\w)[+-]\d{5}")
_SUMMATION = re.compile(r"GD[1-6](\d)\d\d(\w)[+-]\d{5}")
_SUMMATION_OKTAS = (0, 2, 4, 7, 8, 9)
_ISD_FIXED_LENGTH = 105


def read_isd(text: Text) -> Reports:
    lines = FixedLines(text, range(_ISD_FIXED_LENGTH, 3000))
    declared = _ISD_FIXED_LENGTH + lines.numbers(1, 4)
    for row, line in enumerate(lines.lines):
        if "REM" not in line and "EQD" not in line and abs(len(line) - declared[row]) > 10:
            raise lines.error(row, "is not as long as its first four digits say; is it cut short?")
    wind = _passed(lines.numbers(66, 69, 9999) / 10, lines.text(70, 70))
    added = (re.split("REM|EQD|QNN", line[_ISD_FIXED_LENGTH:])[0] for line in lines.lines)
    values = {
        "wind": np.where(np.array(lines.text(65, 65)) == "C", np.nan_to_num(wind), wind),
        "temperature": _passed(lines.numbers(88, 92, 9999) / 10, lines.text(93, 93)),
        "dew_point": _passed(lines.numbers(94, 98, 9999) / 10, lines.text(99, 99)),
        "sky_cover": np.array(list(map(_isd_cover, added, lines.text(78, 78)))),
        "latitude": lines.numbers(29, 34, 99999) / 1000,
        "longitude": lines.numbers(35, 41, 999999) / 1000,
    }
    times = lines.times((16, 19), (20, 21), (22, 23), (24, 25), (26, 27))
    special, stations = _special(lines.text(42, 46)), np.array(lines.text(5, 15))
    return Reports(
        "ISD",
        times,
        values,
        lines.error,
        clock="utc",
        instants=True,
        special=special,
        stations=stations,
    )


def read_isd_lite(text: Text) -> Reports:
    lines = FixedLines(text, range(20, 200))
    for row, line in enumerate(lines.lines):
        if not re.fullmatch(r"\s*\d{4}(\s+-?\d{1,5}){11}", line, re.ASCII):
            raise lines.error(row, "ISD-Lite needs 12 whole numbers on a line")
    fields = unless(np.array([line.split() for line in lines.lines], dtype=float), -9999).T
    values = {
        "temperature": fields[4] / 10,
        "dew_point": fields[5] / 10,
        "wind": fields[8] / 10,
        "sky_cover": np.array(list(map(coded_tenths, fields[9]))),
    }
    return Reports("ISD-Lite", stamps(lines.error, *fields[:4]), values, lines.error, clock="utc")


def read_global_hourly(table: Table, date_order: str | None) -> Reports:
    """ISD's groups, a cell each, with commas between their parts."""

    def part(name: str, place: int, parts: int) -> list[str]:
        split = [cell.split(",") if cell else [""] * parts for cell in table.cells(name)]
        for row, each in enumerate(split):
            if len(each) != parts:
                raise table.error(row, f"{excerpt(','.join(each))} is not an ISD {name} group")
        return [each[place] for each in split]

    def tenths(name: str, place: int, parts: int) -> Array:
        cells = part(name, place, parts)
        for row, cell in enumerate(cells):
            if not re.fullmatch(r"([+-]?[0-9]{4})?", cell):
                raise table.error(row, f"{excerpt(cell)} in {name} is not a number in tenths")
        values = unless(np.array([float(cell or "nan") for cell in cells]), 9999) / 10
        return _passed(values, part(name, place + 1, parts))

    groups = [name for name in table.names if re.fullmatch(r"G(F1|[AD][1-6])", name.upper())]
    added = [""] * len(table)
    for name in groups:
        cells = (name.upper() + cell.replace(",", "") if cell else "" for cell in table.cells(name))
        added = list(map(str.__add__, added, cells))
    wind = tenths("WND", 3, 5)
    values = {
        "wind": np.where(np.array(part("WND", 2, 5)) == "C", np.nan_to_num(wind), wind),
        "temperature": tenths("TMP", 0, 2),
        "dew_point": tenths("DEW", 0, 2),
        "sky_cover": np.array(list(map(_isd_cover, added, part("CIG", 3, 4)))),
    }
    return station_reports("global-hourly CSV", table, values, date_order, "REPORT_TYPE")


def read_ghcnh(table: Table, date_order: str | None) -> Reports:
    def passed(name: str) -> Array:
        flags = table.find(f"{name}_Quality_Code")
        return _passed(table.numbers(name), table.cells(flags) if flags else [""] * len(table))

    names = {
        "temperature": "temperature",
        "dew_point": "dew_point_temperature",
        "humidity": "relative_humidity",
        "wind": "wind_speed",
    }
    values = {quantity: passed(name) for quantity, name in names.items() if table.find(name)}
    layers = [
        n for n in table.names if re.fullmatch(r"sky_cover_(\w+_)?\d|sky_condition", n.lower())
    ]
    values["sky_cover"] = greatest_layer(table, [n for n in layers if "baseht" not in n])
    return station_reports("GHCNh", table, values, date_order, "temperature_Report_Type")


def read_lcd(table: Table, date_order: str | None) -> Reports:
    """Both versions have the same column names. Version 2 is metric, as its pressures show."""

    def numbers(name: str) -> Array:
        return table.numbers(name, clean=lambda cell: "" if cell[-1:] in "s*" else cell.rstrip("V"))

    pressure = table.find("HourlyStationPressure", "HourlyAltimeterSetting")
    pressures = numbers(pressure) if pressure else np.array([np.nan])
    if np.isfinite(pressures).any():
        metric = bool(np.nanmedian(pressures) > 100)
    else:
        metric = table.cells("STATION")[0][:2].isalpha()
    degrees = CELSIUS if metric else FAHRENHEIT
    values = {
        "temperature": degrees.to_base(numbers("HourlyDryBulbTemperature")),
        "dew_point": degrees.to_base(numbers("HourlyDewPointTemperature")),
        "humidity": numbers("HourlyRelativeHumidity"),
        "wind": numbers("HourlyWindSpeed") * (1.0 if metric else MPH),
        "sky_cover": greatest_layer(table, ["HourlySkyConditions"]),
    }
    reports = station_reports(f"LCD version {1 + metric}", table, values, date_order, "REPORT_TYPE")
    reports.clock = "local"
    return reports


def station_reports(
    format_name: str, table: Table, values: dict[str, Array], date_order: str | None, kind: str = ""
) -> Reports:
    """Observations stamped in UTC, with whatever the table says of their station and kind."""
    values |= stated_coordinates(table)
    times = table.times(table.time_columns(), date_order, mend="give --date-order dmy or mdy").utc()
    station = table.find("station", "station_id")
    return Reports(
        format_name,
        times,
        values,
        table.error,
        clock="utc",
        instants=True,
        special=_special(table.cells(kind)) if table.find(kind) else None,
        stations=table.labels(station) if station else None,
        notices=table.notices,
    )


def greatest_layer(table: Table, names: Iterable[str]) -> Array:
    """METAR layers are cumulative, so the greatest is the total."""
    cover = np.full(len(table), np.nan)
    for name in names:
        cover = np.fmax(cover, worded_column(table, name))
    return cover


def _isd_cover(added: str, cavok: str) -> float:
    """The total if it is given, else the greatest layer, else none if the report is CAVOK."""
    total, layers, sums = (
        [int(code) for code, quality in pattern.findall(added) if quality not in _FAILED]
        for pattern in (_TOTAL_COVER, _LAYER, _SUMMATION)
    )
    layers += [_SUMMATION_OKTAS[code] for code in sums if code < len(_SUMMATION_OKTAS)]
    for codes in (total, layers):
        if known := [amount for amount in map(coded_tenths, codes) if amount >= 0]:
            return max(known)
    return 0.0 if cavok == "Y" else np.nan


def _passed(values: Array, flags: list[str]) -> Array:
    return np.where(np.isin(flags, _FAILED), np.nan, values)


def _special(kinds: list[str]) -> Mask:
    return np.array([kind.strip().replace("-", "").startswith(_SPECIALS) for kind in kinds])
