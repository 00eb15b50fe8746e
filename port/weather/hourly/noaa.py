"""NOAA's station reports: ISD, ISD-Lite, global-hourly CSV, GHCNh and LCD.

Values that NOAA flags as suspect or erroneous are left out.
"""

import re
from collections.abc import Callable, Sequence
from functools import cache, partial

import numpy as np

from port.core.arrays import Array, Mask
from port.core.words import excerpt
from port.reading import Text
from port.weather.hourly.meanings import Coded, Declared, Meanings
from port.weather.hourly.plain import Layout, table_reports
from port.weather.hourly.reports import Choices, Column, FixedLines, Reports, Timing, stamps, unless
from port.weather.hourly.sky_codes import coded_tenths, greatest_layer, worded_column
from port.weather.tables.spellings import MISSING
from port.weather.tables.table import Table

_REPORTS = Timing("report")
_FAILED = ("2", "3", "6", "7")
_SPECIALS = ("FM16", "SAOSP", "SOD", "SOM")
_TOTAL_COVER = re.compile(r"GF1(\d\d)\d\d(\w)")
_LAYER = re.compile(r"GA[1-6](\d\d)(\w)[+-]\d{5}")
_SUMMATION = re.compile(r"GD[1-6](\d)(\d\d)(\w)[+-]\d{5}")
_SUMMATION_OKTAS = (0, 2, 4, 7, 8, 9)
_ISD_FIXED_LENGTH = 105
_ISD_COLUMNS = [
    Column("temperature", "columns 88-92", "tenths-C"),
    Column("dew_point", "columns 94-98", "tenths-C"),
    Column("wind", "columns 66-69", "0.1 m/s"),
    Column("sky_cover", "GF1, GA, GD", "oktas"),
    Column("wind_direction", "columns 61-63", "degrees"),
]
_LITE_COLUMNS = [
    Column("temperature", "field 5", "tenths-C"),
    Column("dew_point", "field 6", "tenths-C"),
    Column("wind", "field 9", "0.1 m/s"),
    Column("sky_cover", "field 10", "oktas"),
    Column("wind_direction", "field 8", "degrees"),
]
_GHCNH_COLUMNS = (
    Declared("temperature", "temperature", "C"),
    Declared("dew_point", "dewpointtemperature", "C"),
    Declared("humidity", "relativehumidity", "%"),
    Declared("wind", "windspeed", "m/s"),
    Declared("wind_direction", "winddirection", "degrees", (0,)),
)
# In these sources of GHCNh, code 5 is a removed value. In the others it is a good one.
_REMOVING_SOURCES = ("220", "221", "222", "223", "347", "348")
# The capitals among GHCNh's own checks. Every small letter is a check too.
_GHCNH_CHECKS = frozenset("LFUDWKCTSVNEH")
# In these sources, U is an edited value and C is one in whole degrees. Both are good.
_EDITING_SOURCES = ("313", "314", "315", "322", "335", "343", "344", "346")
_SUSPECT_AMOUNT = re.compile(r"(:\d\d|[A-Z])s")


def read_isd(text: Text) -> Reports:
    lines = FixedLines(text, range(_ISD_FIXED_LENGTH, 3000))
    declared = _ISD_FIXED_LENGTH + lines.numbers(1, 4)
    for row, line in enumerate(lines.lines):
        if "REM" not in line and "EQD" not in line and abs(len(line) - declared[row]) > 10:
            raise lines.error(row, "is not as long as its first four digits say; is it cut short?")
    wind = lines.numbers(66, 69, 9999) / 10
    added = (re.split("REM|EQD|QNN", line[_ISD_FIXED_LENGTH:])[0] for line in lines.lines)
    calm = np.array(lines.text(65, 65)) == "C"
    values = {
        "temperature": lines.numbers(88, 92, 9999) / 10,
        "dew_point": lines.numbers(94, 98, 9999) / 10,
        "sky_cover": np.array(list(map(_isd_cover, added, lines.text(78, 78)))),
        "wind_direction": _direction(lines.numbers(61, 63), lines.text(64, 64), lines.text(65, 65)),
        "latitude": lines.numbers(29, 34, 99999) / 1000,
        "longitude": lines.numbers(35, 41, 999999) / 1000,
    }
    flagged = {"temperature": _failed(lines.text(93, 93)), "dew_point": _failed(lines.text(99, 99))}
    values["wind"], flagged["wind"] = _with_calms(wind, _failed(lines.text(70, 70)), calm)
    return Reports(
        "ISD",
        lines.times((16, 19), (20, 21), (22, 23), (24, 25), (26, 27)),
        values,
        lines.error,
        clock="utc",
        timing=_REPORTS,
        special=_special(lines.text(42, 46)),
        flagged=flagged,
        stations=np.array(lines.text(5, 15)),
        columns=_ISD_COLUMNS,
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
        "wind_direction": unless(fields[7], 0, 999),
        "sky_cover": np.array(list(map(coded_tenths, fields[9]))),
    }
    times, timing = stamps(lines.error, *fields[:4]), Timing("instant")
    return Reports(
        "ISD-Lite", times, values, lines.error, clock="utc", timing=timing, columns=_LITE_COLUMNS
    )


def read_global_hourly(table: Table, choices: Choices, titles: str) -> Reports:
    """ISD's groups, a cell each, with commas between their parts."""

    @cache
    def groups_of(name: str, parts: int) -> list[list[str]]:
        split = [cell.split(",") if cell else [""] * parts for cell in table.cells(name)]
        for row, each in enumerate(split):
            if len(each) != parts:
                raise table.error(row, f"{excerpt(','.join(each))} is not an ISD {name} group")
        return split

    def part(name: str, place: int, parts: int) -> list[str]:
        return [each[place] for each in groups_of(name, parts)]

    def tenths(name: str, place: int, parts: int) -> tuple[Array, Mask]:
        cells = part(name, place, parts)
        for row, cell in enumerate(cells):
            if not re.fullmatch(r"([+-]?[0-9]{4})?", cell):
                raise table.error(row, f"{excerpt(cell)} in {name} is not a number in tenths")
        values = unless(np.array([float(cell or "nan") for cell in cells]), 9999) / 10
        return values, _failed(part(name, place + 1, parts))

    def wind() -> tuple[Array, Mask]:
        return _with_calms(*tenths("WND", 3, 5), np.array(part("WND", 2, 5)) == "C")

    def direction() -> tuple[Array, Mask]:
        cells, quality, kind = (part("WND", place, 5) for place in range(3))
        degrees = np.array([float(cell) if cell.isdecimal() else np.nan for cell in cells])
        return _direction(degrees, quality, kind), np.zeros(len(table), bool)

    def cover() -> tuple[Array, Mask]:
        added = [""] * len(table)
        for name in groups:
            cells = (name.upper() + c.replace(",", "") if c else "" for c in table.cells(name))
            added = list(map(str.__add__, added, cells))
        cavok = part("CIG", 3, 4) if table.find("CIG") else [""] * len(table)
        return np.array(list(map(_isd_cover, added, cavok))), np.zeros(len(table), bool)

    groups = [name for name in table.names if re.fullmatch(r"G(F1|[AD][1-6])", name.upper())]
    decoders: dict[str, tuple[list[str], Callable[[], tuple[Array, Mask]]]] = {
        "temperature": (["TMP"], partial(tenths, "TMP", 0, 2)),
        "dew_point": (["DEW"], partial(tenths, "DEW", 0, 2)),
        "wind": (["WND"], wind),
        "wind_direction": (["WND"], direction),
        "sky_cover": ([*groups, "CIG"], cover),
    }
    coded = {
        quantity: Coded(present, decode)
        for quantity, (names, decode) in decoders.items()
        if (present := list(filter(None, map(table.find, names))))
    }
    layout = Layout("global-hourly CSV", Meanings(coded=coded), _REPORTS, "utc")
    return _station_reports(table, choices, layout, "REPORT_TYPE")


def read_ghcnh(table: Table, choices: Choices, titles: str) -> Reports:
    def failed(name: str) -> Mask:
        codes, sources = (
            table.cells(column) if (column := table.find(f"{name}_{part}")) else [""] * len(table)
            for part in ("Quality_Code", "Source_Code")
        )
        pairs = list(zip(codes, sources, strict=True))
        verdicts = {pair: _fails_ghcnh(*pair) for pair in set(pairs)}
        return np.array([verdicts[pair] for pair in pairs])

    def cover() -> tuple[Array, Mask]:
        return greatest_layer(table, layers), np.any([failed(name) for name in layers], axis=0)

    layers = [
        name
        for name in table.names
        if re.fullmatch(r"sky_cover_(\w+_)?\d|sky_condition", name.lower()) and "baseht" not in name
    ]
    coded = {"sky_cover": Coded(layers, cover)} if layers else {}
    layout = Layout("GHCNh", Meanings(_GHCNH_COLUMNS, coded, failed=failed), _REPORTS, "utc")
    return _station_reports(table, choices, layout, "temperature_Report_Type")


def read_lcd(table: Table, choices: Choices, titles: str) -> Reports:
    """Both versions have the same column names. Version 2 is metric, as its pressures show."""

    def clean(cell: str) -> str:
        return "" if cell[-1:] in "s*" else cell.rstrip("V")

    def failed(name: str) -> Mask:
        return np.array([cell.endswith("s") for cell in table.cells(name)])

    def cover(name: str) -> tuple[Array, Mask]:
        suspect = [bool(_SUSPECT_AMOUNT.search(cell)) for cell in table.cells(name)]
        # A synoptic report gives only the height of the cloud's base.
        return worded_column(table, name, amountless=r"[\d.]+s?|\*"), np.array(suspect)

    pressure = table.find("HourlyStationPressure", "HourlyAltimeterSetting")
    pressures = table.numbers(pressure, clean=clean) if pressure else np.array([np.nan])
    name, degrees, speed = "LCD", "", ""
    if np.isfinite(pressures).any() or table.find("STATION"):
        if np.isfinite(pressures).any():
            metric = bool(np.nanmedian(pressures) > 100)
        else:
            metric = table.cells("STATION")[0][:2].isalpha()
        name, degrees, speed = (
            ("LCD version 2", "C", "m/s") if metric else ("LCD version 1", "F", "mph")
        )
    declared = (
        Declared("temperature", "hourlydrybulbtemperature", degrees),
        Declared("dew_point", "hourlydewpointtemperature", degrees),
        Declared("humidity", "hourlyrelativehumidity", "%"),
        Declared("wind", "hourlywindspeed", speed),
        Declared("wind_direction", "hourlywinddirection", "degrees", (0,)),
    )
    coded = {}
    if sky := table.find("HourlySkyConditions"):
        coded["sky_cover"] = Coded([sky], partial(cover, sky))
    layout = Layout(name, Meanings(declared, coded, clean, failed), _REPORTS, "local")
    return _station_reports(table, choices, layout, "REPORT_TYPE")


def _station_reports(table: Table, choices: Choices, layout: Layout, kind: str) -> Reports:
    reports = table_reports(table, choices, layout)
    if column := table.find(kind):
        reports.special = _special(table.cells(column))
        reports.unused = [name for name in reports.unused if name != column]
    return reports


def _fails_ghcnh(codes: str, source: str) -> bool:
    """Tell whether a value failed a check, by Table 3 of GHCNh's documentation."""
    if len(codes) > 1 and codes.lower() in MISSING:  # a resaved file's NA is no run of flags
        return False
    source = source.removesuffix(".0")
    failing = {*_GHCNH_CHECKS, *(("2", "3", "5") if source in _REMOVING_SOURCES else _FAILED)}
    if source in _EDITING_SOURCES or not source.isdecimal():
        failing -= {"U", "C"}
    flags = re.sub(r"-[^;:]*", "", codes)  # a code may be explained, as in 9-Missing
    return any(flag in failing or flag.islower() for flag in flags)


def _isd_cover(added: str, cavok: str) -> float:
    """The total if it is given, else the greatest layer, else none if the report is CAVOK."""
    total, layers = (
        [int(code) for code, quality in pattern.findall(added) if quality not in _FAILED]
        for pattern in (_TOTAL_COVER, _LAYER)
    )
    for word, oktas, quality in _SUMMATION.findall(added):
        if quality in _FAILED:
            continue
        if coded_tenths(int(oktas)) >= 0:
            layers.append(int(oktas))
        elif int(word) < len(_SUMMATION_OKTAS):
            layers.append(_SUMMATION_OKTAS[int(word)])
    for codes in (total, layers):
        if known := [amount for amount in map(coded_tenths, codes) if amount >= 0]:
            return max(known)
    return 0.0 if cavok == "Y" else np.nan


def _failed(flags: Sequence[str]) -> Mask:
    return np.isin(flags, _FAILED)


def _direction(degrees: Array, quality: Sequence[str], kind: Sequence[str]) -> Array:
    """Leave out ISD's direction where it is flagged, or the wind is calm or variable."""
    return np.where(_failed(quality) | np.isin(kind, ("C", "V")), np.nan, unless(degrees, 0, 999))


def _with_calms(wind: Array, failed: Mask, calm: Mask) -> tuple[Array, Mask]:
    """A report of calm needs no speed."""
    return np.where(calm & (failed | np.isnan(wind)), 0, wind), failed & ~calm


def _special(kinds: list[str]) -> Mask:
    return np.array([kind.strip().replace("-", "").startswith(_SPECIALS) for kind in kinds])
