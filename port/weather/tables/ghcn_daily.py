"""NOAA's own layouts of GHCN-Daily: .dly, and CSV without a header."""

import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from port.core.notices import Notices
from port.core.units import CELSIUS
from port.core.words import counted, excerpt
from port.reading import Text
from port.weather.tables.daily_series import Series
from port.weather.tables.sheet import Sheet

_DLY_START = re.compile(r"\s*[A-Z]{2}[\w-]{9}\d{6}[A-Z]\w{3}[ \d-]{5}", re.ASCII)
_DLY_DAYS, _DLY_FIRST, _DLY_STEP = 31, 21, 8
_CSV_ROW = re.compile(r"[A-Z]{2}[\w-]{9},\d{8},[A-Z]\w{3},-?\d+(,|$)")
_CSV_HEADER = ["ID", "DATE", "ELEMENT", "DATA_VALUE", "M_FLAG", "Q_FLAG", "S_FLAG", "OBS_TIME"]


def is_dly(text: Text) -> bool:
    """Tell whether the text starts like a .dly file."""
    return bool(_DLY_START.match(text.content[:400]))


def with_header(sheet: Sheet) -> Sheet | None:
    """Put the sheet under the names that NOAA documents, if it is a by-station or by-year file."""
    if not _CSV_ROW.match(",".join(sheet.rows[0])):
        return None
    header = _CSV_HEADER[: max(map(len, sheet.rows))]
    return replace(sheet, rows=[header, *sheet.rows], lines=[sheet.lines[0], *sheet.lines])


def read_dly(text: Text, notices: Notices) -> Iterator[Series]:
    """Read a .dly file: a line per month and element, in tenths of a degree, with flags."""
    found: dict[tuple[str, str], list[tuple[np.datetime64, int, int]]] = {}
    flagged = 0
    for number, line in enumerate(text.lines(), 1):
        if line.strip() and not _DLY_START.match(line):
            raise text.error(number, "is not a GHCN-Daily line, or has shifted")
        if line[17:21] not in ("TMAX", "TMIN"):
            continue
        if len(line) < _DLY_FIRST + _DLY_DAYS * _DLY_STEP - 3 or not "01" <= line[15:17] <= "12":
            raise text.error(number, "is cut short, or has no such month")
        first = np.datetime64(f"{line[11:15]}-{line[15:17]}-01")
        days = found.setdefault((line[:11], line[18:21].lower()), [])
        for day in range(_DLY_DAYS):
            start = _DLY_FIRST + day * _DLY_STEP
            value, quality = line[start : start + 5], line[start + 6 : start + 7].strip()
            if not re.fullmatch(r" *-?[0-9]+", value):
                raise text.error(number, f"day {day + 1} holds {excerpt(value)}, not a number")
            if value == "-9999":
                continue
            if quality:
                flagged += 1
            else:
                days.append((first + np.timedelta64(day, "D"), int(value), number))
    message = f"{text.name}: {counted(flagged, 'value')} with a quality flag left out"
    notices.add("flagged", flagged, message)
    for (station, element), days in found.items():
        if days:
            dates, tenths, lines = map(np.array, zip(*days, strict=True))
            yield Series(
                f"T{element.upper()}", station, element, dates, tenths / 10, lines, CELSIUS
            )
