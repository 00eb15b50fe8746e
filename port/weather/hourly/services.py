"""Downloads from the Iowa Environmental Mesonet (ASOS), Open-Meteo, NASA POWER and PVGIS."""

import re
from dataclasses import replace
from itertools import pairwise

import numpy as np

from port.core.arrays import Array, Mask
from port.core.errors import InputError
from port.core.notices import Notices
from port.weather.hourly import iem
from port.weather.hourly.given_columns import check_columns_found, column_named
from port.weather.hourly.meanings import Coded, Declared, Meanings
from port.weather.hourly.names import NAMES
from port.weather.hourly.plain import FLUXES, Layout, standard_offset, table_reports
from port.weather.hourly.reports import Choices, Clock, Reports, Site, Timing, hours_later
from port.weather.hourly.sky_codes import greatest_layer
from port.weather.quantities import find_unit
from port.weather.tables.sheet import Sheet
from port.weather.tables.spellings import key
from port.weather.tables.table import Table

_PLACE = ("latitude", "longitude")
_IEM_COLUMNS = (
    Declared("temperature", "tmpf", "F"),
    Declared("temperature", "tmpc", "C"),
    Declared("dew_point", "dwpf", "F"),
    Declared("dew_point", "dwpc", "C"),
    Declared("humidity", "relh", "%"),
    Declared("wind", "sknt", "knots"),
    Declared("wind", "sped", "mph"),
    Declared("wind_direction", "drct", "degrees", (0,)),
)
# What follows the temperatures, the pressure or one of these words is a forecast or a remark.
_END_OF_OBSERVATION = re.compile(r" (M?\d\d/M?\d*|[QA]\d{4}|TEMPO|BECMG|NOSIG|RMK)\b")
_OPEN_METEO_NAMES = {
    "temperature": "temperature2m",
    "dew_point": "dewpoint2m",
    "humidity": "relativehumidity2m",
    "wind": "windspeed10m",
    "wind_direction": "winddirection10m",
    "sky_cover": "cloudcover",
    "radiation": "shortwaveradiation",
    "direct": "directnormalirradiance",
    "diffuse": "diffuseradiation",
}
# What may follow a variable's name, and is not a model's.
_VARIANTS = "max|min|low|mid|high|member|previous|spread|instant|2m|clearsky"
_POWER_NAMES = (
    ("temperature", "T2M", None),
    ("dew_point", "T2MDEW", None),
    ("humidity", "RH2M", None),
    ("wind", "WS10M", 10),
    ("wind", "WS2M", 2),
    ("wind_direction", "WD10M", None),
    ("wind_direction", "WD2M", None),
    ("sky_cover", "CLOUD_AMT", None),
    ("radiation", "ALLSKY_SFC_SW_DWN", None),
    ("longwave", "ALLSKY_SFC_LW_DWN", None),
)
PVGIS_COLUMNS = (
    Declared("temperature", "t2m", "C"),
    Declared("humidity", "rh", "%"),
    Declared("wind", "ws10m", "m/s", height=10),
    Declared("wind_direction", "wd10m", "degrees"),
    Declared("radiation", "gh", "W/m2"),
    Declared("direct", "gbn", "W/m2"),
    Declared("diffuse", "gdh", "W/m2"),
    Declared("longwave", "irh", "W/m2"),
)


def read_iem(table: Table, choices: Choices, titles: str) -> Reports:
    def cover() -> tuple[Array, Mask]:
        tenths = greatest_layer(table, layers)
        if metar:
            texts = table.cells(metar)
            for row in np.flatnonzero(np.isnan(tenths)):
                if "CAVOK" in _END_OF_OBSERVATION.split(texts[row])[0]:
                    tenths[row] = 0
        return tenths, np.zeros(len(table), bool)

    layers = list(filter(None, (table.find(f"skyc{n}") for n in "1234")))
    metar = table.find("metar")
    sky = [*layers, metar] if metar else layers
    meanings = Meanings(_IEM_COLUMNS, {"sky_cover": Coded(sky, cover)} if sky else {})
    layout = Layout("IEM ASOS", meanings, Timing("report"), "utc", zone=iem.stated_zone(titles))
    reports = table_reports(table, choices, layout)
    if reports.clock == "utc":
        iem.check_clock(table, reports.times)
    minutes = reports.times.astype("datetime64[m]").astype(np.int64) % 60
    reports.special = np.bincount(minutes)[minutes] < 0.1 * len(minutes)
    return reports


def read_open_meteo(sheet: Sheet, choices: Choices) -> list[Reports]:
    """A table of sites, then one for each time step that was asked for.

    The hourly one comes first, and a finer one adds what that lacks. A daily one serves only alone.
    """
    tops = [
        at
        for at, row in enumerate(sheet.rows)
        if row[0][:1].isalpha() and {"time", "latitude"} & {*map(key, row)}
    ]
    blocks = [
        Table(
            replace(sheet, rows=sheet.rows[a:b], lines=sheet.lines[a:b]),
            having=["time", "latitude"],
        )
        for a, b in pairwise([*tops, len(sheet.rows)])
    ]
    if len(blocks) < 2 or not blocks[0].find("latitude"):
        raise InputError("has Open-Meteo's table of the site, and no hours", source=sheet.name)
    sites, *tables = blocks
    fine = sorted((each for each in tables if _step(each) < 86400), key=_step, reverse=True)
    chosen = fine or [max(tables, key=len)]
    shared = replace(choices, joined=choices.joined or len(chosen) > 1)
    parts = [_open_meteo_block(sites, table, shared) for table in chosen]
    if not choices.joined and len(chosen) > 1:
        check_columns_found(choices.columns, parts, sheet.name)
    for quantity in {quantity for part in parts for quantity in part.values} - {*_PLACE}:
        having = [part for part in parts if quantity in part.values]
        if named := choices.columns.get(quantity):
            found = {column_named(table, named) for table in chosen}
            having.sort(key=lambda part: found.isdisjoint(c.name for c in part.columns))
        for part in having[1:]:
            del part.values[quantity]
            part.unused += [c.name for c in part.columns if c.quantity == quantity]
            part.columns = [c for c in part.columns if c.quantity != quantity]
    kept = [part for part in parts if part.values.keys() - {*_PLACE}] or parts[:1]
    kept[0].unused += [
        n for each in tables if each not in chosen for n in each.names if n != "time"
    ]
    return kept


def _step(table: Table) -> float:
    """Seconds between the first two rows. The table of current weather has a row to a site."""
    cells = table.cells("time")[:2]
    try:
        first, second = (np.datetime64(int(c) if c.isdecimal() else c, "s") for c in cells)
    except ValueError:  # one row, or dates that a spreadsheet has respelt
        is_fine = len(set(cells)) > 1 and any(re.search(r"[1-9]\d?:\d\d|:[1-5]", c) for c in cells)
        return 3600 if is_fine else np.inf
    return float((second - first).astype(np.int64)) or np.inf


def _open_meteo_meanings(table: Table) -> Meanings:
    """Declare each variable by its name alone, or else with a model's after it.

    A model's name ends every column. So an ending that only the sunlight has marks a variant of
    it, such as that of a clear sky.
    """
    any_model = f"(?!{_VARIANTS}).+"
    others = "|".join(name for each, name in _OPEN_METEO_NAMES.items() if each not in FLUXES)
    stems = (key(name.partition("(")[0]) for name in table.names)
    found = (re.fullmatch(f"(?:{others})(?:mean|dominant)?({any_model})??", s) for s in stems)
    model = "|".join(sorted({each[1] or "" for each in found if each} or {f"|{any_model}"}))
    of_sunlight = ("", f"(sum)?({model})", f"instant({model})")
    return Meanings(
        [
            Declared(quantity, name + ending)
            for quantity, name in _OPEN_METEO_NAMES.items()
            for ending in (of_sunlight if quantity in FLUXES else ("", any_model))
        ]
    )


def _open_meteo_block(sites: Table, table: Table, choices: Choices) -> Reports:
    several = table.find("location_id")
    which = np.zeros(len(table), dtype=int)
    if several:
        known = {label: row for row, label in enumerate(sites.cells("location_id"))}
        which = np.array([known.get(label, 0) for label in table.cells(several)])
    is_daily = len(table) > 1 and _step(table) == 86400
    timing = Timing("start" if is_daily else "instant")
    reports = table_reports(
        table, choices, Layout("Open-Meteo", _open_meteo_meanings(table), timing)
    )
    if reports.clock == "unsaid":  # Unix times are UTC whatever the zone
        reports.written = reports.times
        offsets = np.nan_to_num(sites.numbers("utc_offset_seconds"))[which] / 3600
        if np.ptp(offsets) or not offsets[0]:
            reports.times, reports.clock = hours_later(reports.times, -offsets), "utc"
        else:
            reports.clock = float(offsets[0])
    reports.values |= {name: sites.numbers(name)[which] for name in _PLACE}
    zones = set(sites.cells("timezone")) if sites.find("timezone") else set()
    if len(zones) == 1 and "/" in (zone := zones.pop()):
        reports.site = Site(utc_offset=standard_offset(zone, reports.times[0]))
    if several and reports.stations is None:
        reports.stations = table.labels(several)
    for column in reports.columns:
        if column.quantity in FLUXES and "instant" not in column.name and not is_daily:
            reports.timing_of[column.quantity] = Timing("end")
    return reports


def read_nasa_power(table: Table, choices: Choices, titles: str) -> Reports:
    """The text above the table has the place, the clock and each parameter's unit."""
    declared = []
    for quantity, name, height in _POWER_NAMES:
        described = re.search(rf"^\W*{name} .*\((.*)\)", titles, re.MULTILINE)
        unit = described[1].replace("MJ/hr", "MJ/m2/h") if described else ""
        known = find_unit(NAMES[quantity].plain.kind, unit)
        declared.append(Declared(quantity, key(name), unit if known else "", height=height))
    clock: Clock = "unsaid"
    if re.search(r"\bin UTC\b", titles):
        clock = "utc"
    elif re.search(r"\bin LST\b", titles) and table.find("HR"):
        clock = "solar"
    layout = Layout("NASA POWER", Meanings(declared), Timing("start"), clock, _titled_site(titles))
    return table_reports(table, choices, layout)


def read_pvgis(table: Table, choices: Choices, titles: str) -> Reports:
    """A typical year. Its sunlight is that of a moment within the hour that the stamp starts."""
    layout = Layout("PVGIS", Meanings(PVGIS_COLUMNS), Timing("start"), "utc", _titled_site(titles))
    if table.below and table.below[0][0].startswith("T2m:"):  # the format's own legend
        table.notices = Notices(each for each in table.notices if "'T2m:" not in each.message)
    if re.search(r"month\W+year", titles):  # the year that each month is taken from
        months = "12 rows of values above"
        table.notices = Notices(each for each in table.notices if months not in each.message)
    return table_reports(table, choices, layout)


def _titled_site(titles: str) -> Site:
    north, east = (
        re.search(rf"{word}(?: \(decimal degrees\))?[:,\s]+(-?\d+(?:\.\d+)?)", titles, re.I)
        for word in _PLACE
    )
    return Site("", float(north[1]), float(east[1])) if north and east else Site()
