"""Recognises an hourly file by its content, and hands it to its reader."""

import re
from collections.abc import Callable
from dataclasses import replace

from port.errors import InputError
from port.reading import Text, decode
from port.weather.hourly import cards, noaa, services, typical
from port.weather.hourly.plain import read_plain
from port.weather.hourly.reports import Choices, Reports
from port.weather.tables.named_columns import name_and_unit
from port.weather.tables.sheet import is_workbook, read_sheet, split_text
from port.weather.tables.spellings import key
from port.weather.tables.table import TIME_NAMES, Table
from port.weather.tapes.reel import DECK144, DECK280, TDF14, layout_of, reel_from

_FIXED_FORMATS: dict[str, Callable[[Text], Reports]] = {
    r"~\d{5} ": typical.read_samson,
    typical.STATION_HEADER: typical.read_tmy2,
    r"\d{4}\w{6}\d{17}\w[+-]\d{5}[+-]\d{6}": noaa.read_isd,
    r"\s*\d{4}(\s+-?\d+){11}\s*$": noaa.read_isd_lite,
    r"\d{5}[ \d]{18}[ \d]{35}[ \d-]{64}[ \d]{0,10}\s*$": typical.read_tmy,
    r"[ \d]{5}\d\d[ \d]{6}[ \d-]{3}[ \d-]{8,12}\s*$": cards.read_scram,
}
_TABLE_FORMATS: list[tuple[set[str], Callable[[Table, str | None], Reports]]] = [
    ({"wnd", "tmp", "dew", "cig"}, noaa.read_global_hourly),
    ({"hourlydrybulbtemperature"}, noaa.read_lcd),
    ({"temperaturequalitycode"}, noaa.read_ghcnh),
    ({"valid", "tmpf"}, services.read_iem),
    ({"valid", "tmpc"}, services.read_iem),
]
_TOP_ROWS = 30


def is_todays_format(start: Text) -> bool:
    """Anything but a tape, or what seems to be a damaged one."""
    if _fixed_reader(start):
        return True
    has_words = re.search(r"[A-Za-z]{4}", start.content[:2000])
    return (
        bool(has_words)
        and not layout_of(start.content)
        and not re.match(r"\s*\d{9}", start.content)
    )


def read_reports(data: bytes, name: str, choices: Choices, *, joined: bool) -> list[Reports]:
    """In a `joined` file, a named column may be in one of the others."""
    if is_workbook(data):
        sheet = read_sheet(data, name)
    else:
        text = decode(data, name)
        if reader := _fixed_reader(text):
            return [reader(text)]
        if layout := layout_of(text.content):
            reel = reel_from(data, name, layout)
            readers = {
                TDF14: lambda: cards.from_tdf14(reel),
                DECK144: lambda: cards.from_deck144(reel, choices.card_wind),
                DECK280: lambda: cards.from_deck280(reel),
            }
            reports = readers[layout]()
            reports.notices.extend(reel.notices)
            return [reports]
        sheet = split_text(text)
    top = [[key(cell) for cell in row] for row in sheet.rows[:_TOP_ROWS]]
    names = {cell for row in top for cell in row}
    if "location" in (row[0] for row in top) and "dataperiods" in names:
        return [typical.read_epw(sheet)]
    if {"datemmddyyyy", "drybulbc"} <= names:
        return [typical.read_tmy3(sheet)]
    if {"locationid", "timezone", "year"} <= names:
        return [typical.read_psm(sheet)]
    if "utcoffsetseconds" in names:
        return services.read_open_meteo(sheet, choices.date_order)
    clock = choices.columns.get("time", "").split(",")[:1]
    if not names & {*TIME_NAMES, "year"} and not choices.columns and len(sheet.rows[0]) < 2:
        raise InputError(f"{name}, line 1: is in no known format; for a table, give --column")
    table = Table(sheet, having=[*filter(None, clock)] or TIME_NAMES)
    for marks, read in _TABLE_FORMATS:
        if marks <= names:
            return [read(table, choices.date_order)]
    if joined:
        here = {
            q: c
            for q, c in choices.columns.items()
            if table.find(name_and_unit(table, c)[0].split(",")[0])
        }
        choices = replace(choices, columns=here)
    return [read_plain(table, choices)]


def _fixed_reader(text: Text) -> Callable[[Text], Reports] | None:
    first = next((line for line in text.content[:4096].split("\n") if line.strip()), "")
    return next((read for start, read in _FIXED_FORMATS.items() if re.match(start, first)), None)
