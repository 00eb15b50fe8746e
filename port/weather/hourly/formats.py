"""Recognises an hourly file by its content, and hands it to its reader."""

import re
from collections.abc import Callable
from dataclasses import replace

from port.core.caller import option
from port.core.errors import InputError
from port.core.notices import Notices
from port.reading import Text, Unpacked, text_of
from port.reading.frame_metadata import metadata_of
from port.weather.hourly import cards, networks, noaa, services, solar_tables, typical, w2
from port.weather.hourly.plain import read_plain
from port.weather.hourly.pvlib_frames import read_pvlib_frame
from port.weather.hourly.reports import Choices, Reports, Site
from port.weather.tables.row_kinds import RecordShape
from port.weather.tables.sheet import MOST_ROWS_ABOVE, Sheet, is_workbook, sheet_of, split_text
from port.weather.tables.spellings import key
from port.weather.tables.stamps import names_a_time
from port.weather.tables.table import TIME_NAMES, Table
from port.weather.tapes.reel import DECK144, DECK280, TDF14, layout_of, reel_of

_FIXED_FORMATS: dict[str, Callable[[Text], Reports]] = {
    r"~\d{5} ": typical.read_samson,
    typical.STATION_HEADER: typical.read_tmy2,
    r"\d{4}\w{6}\d{17}\w[+-]\d{5}[+-]\d{6}": noaa.read_isd,
    r"\s*\d{4}(\s+-?\d+){11}\s*$": noaa.read_isd_lite,
    r"\d{5}[ \d]{18}[ \d]{35}[ \d-]{64}[ \d]{0,10}\s*$": typical.read_tmy,
    # A card of Deck 144 for an hour with no weather is not SCRAM.
    r"(?!.{13} {67})[ \d]{5}\d\d[ \d]{6}[ \d-]{3}[ \d-]{8,12}\s*$": cards.read_scram,
}
# Formats with no reader, by their first line: what each is, and the way on.
_UNREAD_FORMATS = {
    r"\d{5} \d{8} \d{4} \d{8} \d{4} ": (
        "is a USCRN file, which has no header; name its columns by their positions in NOAA's "
        "HEADERS.txt, like {columns} with {hour_ending}"
    ),
    r".*\bUA_ID:.*\bSF_ID:": (
        "is an AERMET surface file, which is not read; give the ISD or Deck 144 file that it was "
        "made from, or save its columns as CSV under a header"
    ),
}
# Names that only one format's header has, all together.
_TABLE_FORMATS: list[tuple[set[str], Callable[[Table, Choices, str], Reports]]] = [
    ({"tmp", "dew", "cig"}, noaa.read_global_hourly),
    ({"tmp", "reporttype"}, noaa.read_global_hourly),
    ({"wnd", "reporttype"}, noaa.read_global_hourly),
    ({"hourlydrybulbtemperature"}, noaa.read_lcd),
    ({"temperaturequalitycode"}, noaa.read_ghcnh),
    ({"valid", "tmpf"}, services.read_iem),
    ({"valid", "tmpc"}, services.read_iem),
    ({"valid", "station", "sknt"}, services.read_iem),
    ({"timeutc", "gh", "t2m"}, services.read_pvgis),
    ({"mm", "dd", "hh", "wspd", "atmp"}, networks.read_ndbc),
    ({"stationsid", "messdatum"}, networks.read_dwd),
    ({"stnid", "cimisregion"}, networks.read_cimis),
    ({"wbanno", "wind15"}, networks.read_uscrn),
]
# How files of some formats start, so that a fault in their header is not blamed on a plain table.
_OPENINGS = {
    r"\d{6},[^,\n]*,\w\w,(-?[\d.]+,){3}-?\d": "a TMY3 file",
    r"Source,Location ID,": "an NSRDB or SAM file",
    r"Latitude \(decimal degrees\):": "a PVGIS file",
}
_EPW_OPENING = re.compile(r"LOCATION([,;\t])(?:[^,;\t\n]*\1){5}(?: *-?[\d.]+ *\1){3}")
_EPW_RUN_TOGETHER = re.compile(
    r"(?<=[^\n\"])(DESIGN CONDITIONS|GROUND TEMPERATURES|COMMENTS [12]|DATA PERIODS)[,;\t]"
    r"|^DATA PERIODS.*\d{4}(,\d\d?){4},",
    re.MULTILINE,
)
_TOP_ROWS = 30
_TOP_CHARACTERS = 20_000


def is_todays_format(start: Text) -> bool:
    """Tell whether the file is anything but a tape, or what seems to be a damaged one."""
    if _fixed_reader(start) or _unread_format(start):
        return True
    has_words = re.search(r"[A-Za-z]{4}", start.content[:2000])
    return (
        bool(has_words)
        and not layout_of(start.content)
        and not re.match(r"\s*\d{9}", start.content)
    )


def read_reports(file: Unpacked, choices: Choices) -> list[Reports]:
    """Read a file or a DataFrame in whatever format it has. Some files have several parts."""
    if file.frame:
        choices = replace(choices, metadata=metadata_of(file.frame))
        parts, encoding, notices = _read_sheet(sheet_of(file), choices, ""), "utf-8", file.notices
    elif is_workbook(file.data):
        sheet = sheet_of(file)
        parts, encoding, notices = _read_sheet(sheet, choices, ""), "workbook", file.notices
    else:
        text = text_of(file)
        parts, encoding, notices = _read_text(text, choices), text.encoding, text.notices
    for part in parts:
        part.containers, part.encoding, part.sha256 = file.containers, encoding, file.sha256()
        _add_metadata(part, choices)
    parts[0].notices = Notices([*notices, *parts[0].notices])
    return parts


def _add_metadata(reports: Reports, choices: Choices) -> None:
    """Let a frame's metadata stand for the header of the file that it came from."""

    def either(stated: float | None, found: float | None) -> float | None:
        return found if stated is None else stated

    site, metadata = reports.site, choices.metadata
    if metadata.utc_offset == 0 and reports.clock == "utc" and not choices.has_zone:
        reports.clock = "local"  # here a zone of 0 is meant, and is no mere default
    reports.site = Site(
        metadata.station or site.station,
        either(metadata.latitude, site.latitude),
        either(metadata.longitude, site.longitude),
        either(metadata.utc_offset, site.utc_offset),
    )
    reports.wind_height = reports.wind_height or metadata.wind_height
    reports.likely_wind_height = reports.likely_wind_height or metadata.likely_wind_height


def _read_text(text: Text, choices: Choices) -> list[Reports]:
    if cause := _unread_format(text):
        if "{columns}" in cause and "time" in choices.columns:  # as the refusal advises
            return _read_sheet(split_text(text), choices, text.content[:_TOP_CHARACTERS])
        columns = option("columns", {"time": "4,5", "temperature": "N:C"})
        raise text.error(1, cause.format(columns=columns, hour_ending=option("hour_ending", True)))
    _check_epw_lines(text)
    if (sheet := w2.w2_sheet(text)) and (found := w2.read_w2(sheet, choices)):
        return [found]
    if reader := _fixed_reader(text):
        reports = reader(text)
    elif layout := layout_of(text.content):
        reel = reel_of(text, layout)
        readers = {
            TDF14: lambda: cards.from_tdf14(reel),
            DECK144: lambda: cards.from_deck144(reel, choices.card_wind),
            DECK280: lambda: cards.from_deck280(reel),
        }
        reports = readers[layout]()
        reports.notices.extend(reel.notices)
    else:
        return _read_sheet(split_text(text), choices, text.content[:_TOP_CHARACTERS])
    if any(choices.columns.values()) and not choices.joined:
        cause = f"is {reports.format}, whose fields have fixed places and no names"
        raise InputError(
            f"{cause}; leave out {option('columns')}", source=text.name, argument="columns"
        )
    return [reports]


def _check_epw_lines(text: Text) -> None:
    start = text.content[:_TOP_CHARACTERS]
    if _EPW_OPENING.match(start) and (found := _EPW_RUN_TOGETHER.search(start)):
        cause = "starts as an EPW file, but lines of its header have run together"
        mend = "put back the lost line ends, or copy the file again"
        raise text.error(start.count("\n", 0, found.start()) + 1, f"{cause}; {mend}")


def _read_sheet(sheet: Sheet, choices: Choices, start: str) -> list[Reports]:
    """Read a sheet by its format. `start` begins its text, with the comments that it dropped."""
    if frame := read_pvlib_frame(sheet, choices):
        return [frame]
    if not start and (meteorology := w2.read_w2(sheet, choices)):  # a workbook or a DataFrame
        return [meteorology]
    top = [[key(cell) for cell in row] for row in sheet.rows[:_TOP_ROWS]]
    names = {cell for row in top for cell in row}
    is_epw = "location" in (row[0] for row in top) and "dataperiods" in names
    if is_epw or (_EPW_OPENING.match(start) and not any(map(names_a_time, sheet.rows[:_TOP_ROWS]))):
        return [solar_tables.read_epw(sheet, choices)]
    if "datemmddyyyy" in names and (
        "drybulbc" in names or ("timehhmm" in names and top[0][0].isdecimal())
    ):
        return [solar_tables.read_tmy3(sheet, choices)]
    if _is_sam(top):
        return [solar_tables.read_sam(sheet, choices)]
    if "utcoffsetseconds" in names:
        return services.read_open_meteo(sheet, choices)
    try:
        return [_read_table(sheet, choices, start, names)]
    except InputError as error:
        for opening, kind in _OPENINGS.items():
            if re.match(opening, start) and _lacks_header(sheet):
                cause = f"starts as {kind}, but its header is damaged or has lost its line ends"
                raise InputError(f"{cause}; copy it again", source=sheet.name, line=1) from error
        raise


def _lacks_header(sheet: Sheet) -> bool:
    """Tell whether no line but the first, which is a format's own, names the times."""
    return not any(map(names_a_time, sheet.rows[1:_TOP_ROWS]))


def _read_table(sheet: Sheet, choices: Choices, start: str, names: set[str]) -> Reports:
    """Read a table with a header, in the format that its names or titles show."""
    if "time" not in choices.columns and not any(map(names_a_time, sheet.rows[:100])):
        _refuse_timeless(sheet, choices, start, names)
    clock = choices.columns.get("time", "").split(",")[:1]
    having = [name for name in clock if name and not name.isdecimal()]
    if not having or (choices.joined and key(having[0]) not in names):
        having = list(TIME_NAMES)
    table = Table(sheet, having=having)
    above = start.split("\n")[: table.header_line - 1] if start else map(" ".join, table.above)
    titles = "\n".join(above)
    return _table_reader(table, titles)(table, choices, titles)


def _table_reader(table: Table, titles: str) -> Callable[[Table, Choices, str], Reports]:
    names = set(map(key, table.names))
    for marks, read in _TABLE_FORMATS:
        if marks <= names:
            return read
    if "NASA/POWER" in titles:
        return services.read_nasa_power
    # Campbell's loggers are known by their first line or, if that was cut, by their first columns.
    is_logger = {"tmstamp", "recnbr"} <= names or table.units[:2] == ["TS", "RN"]
    if is_logger or re.match(r'"?TOA(5|CI1)\b', titles):
        return networks.read_toa5
    return networks.read_era5 if networks.is_era5(table) else read_plain


def _is_sam(top: list[list[str]]) -> bool:
    """Look for the names of the site's particulars, their values, and then the header."""
    return any(
        {"year", "yr"} & set(header)
        and {"timezone", "tz"} & set(site)
        and {"locationid", "latitude", "lat"} & set(site)
        for site, header in zip(top, top[2:], strict=False)
    )


def _refuse_timeless(sheet: Sheet, choices: Choices, start: str, names: set[str]) -> None:
    if "jday" in names or re.search(r"\bJDAY\b", start[:2000], re.IGNORECASE):
        raise InputError(
            "its times are day numbers (JDAY) with no year, and its columns are not "
            "CE-QUAL-W2's JDAY, TAIR, TDEW, WIND, PHI and CLOUD; save "
            "it as CSV with a column Year before JDAY, "
            f"and name the units with {option('columns')}",
            source=sheet.name,
        )
    is_narrow = not choices.columns and len(sheet.rows[0]) < 2
    if is_narrow and len(RecordShape.of(sheet.rows[:MOST_ROWS_ABOVE]).kinds) < 2:
        cause = f"is in no known format; for a table, give {option('columns')}"
        raise InputError(cause, source=sheet.name, line=1)


def _first_line(text: Text) -> str:
    return next((line for line in text.content[:4096].split("\n") if line.strip()), "")


def _fixed_reader(text: Text) -> Callable[[Text], Reports] | None:
    first = _first_line(text)
    return next((read for start, read in _FIXED_FORMATS.items() if re.match(start, first)), None)


def _unread_format(text: Text) -> str | None:
    first = _first_line(text)
    return next((cause for start, cause in _UNREAD_FORMATS.items() if re.match(start, first)), None)
