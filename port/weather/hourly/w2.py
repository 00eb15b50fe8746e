"""Reads CE-QUAL-W2's meteorology file. The model goes by the order of the values, not the names."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from port.core.arrays import Array
from port.core.caller import option
from port.core.errors import InputError
from port.core.words import excerpt
from port.reading import Text
from port.weather.hourly.reports import Choices, Column, Reports, Timing
from port.weather.tables.sheet import Sheet, split_text
from port.weather.tables.spellings import key
from port.weather.tables.table import Table

FORMAT = "CE-QUAL-W2"
NAMES = ("JDAY", "TAIR", "TDEW", "WIND", "PHI", "CLOUD", "SRO")
YEAR_TITLE = "JDAY 1 is 1 January"
"""With a year after it, this fixes the year of a file that wxport wrote."""
HEIGHT_TITLE = "the wind's height is"

_MEANINGS = (
    ("time", "days"),
    ("temperature", "C"),
    ("dew_point", "C"),
    ("wind", "m/s"),
    ("wind_direction", "radians"),
    ("sky_cover", "tenths"),
    ("radiation", "W/m2"),
)
_REQUIRED, _WIDTH, _TITLE_LINES, _TOP_LINES = 6, 8, 3, 30
_NUMBER = r"[-+]?(\d+[.,]?\d*|[.,]\d+)([eE][-+]?\d+)?"
_DAY_NAME = re.compile(r"jday.*|jd|julian(da(y|te))?")
_CALENDAR_NAME = re.compile(r"year|yr|yyyy|date|month|hour")
_SUN_NAME = re.compile(r"sro|sol|rad|sw|short|ghi|^$")
_SPREADSHEET_DAY_0, _LEAST_SPREADSHEET_DAY = np.datetime64("1899-12-30"), 18264  # 1950
_DARK, _BRIGHT = 20, 100  # [W/m²]
_FULL_CIRCLE = 6.3


def w2_sheet(text: Text) -> Sheet | None:
    """Split a meteorology file into cells, or give None for any other text."""
    top = text.content[:8192].split("\n")[:_TOP_LINES]
    cells = [re.split(r"\s*[,;|\t]\s*|\s+", line.replace('"', "").strip()) for line in top]
    first = _first_of_data(cells, range(1, len(cells) + 1))
    if first is None:
        return None
    if re.search(r"[;|\t]|,.*,", top[first]):
        sheet = split_text(text)
        # A title may hold any separator or quotation mark, so only the data choose one.
        if len(sheet.rows[-1]) < 2 or first + 1 not in sheet.lines:
            raise text.error(first + 1, "its separator is not that of the lines around it")
        return sheet
    numbered = [(n, line.rstrip()) for n, line in enumerate(text.lines(), 1) if line.strip()]
    fixed = all(re.fullmatch(f"({_NUMBER})?", cell) for cell in _fields(top[first].rstrip()))
    fixed &= not text.content.startswith("$")
    rows = [_fields(line) if fixed and n > first else line.split() for n, line in numbered]
    lines = [n for n, _ in numbered]
    return Sheet(text.name, rows, lines, ";", ends_cleanly=text.content.endswith("\n"))


def read_w2(sheet: Sheet, choices: Choices) -> Reports | None:
    """Read a meteorology file, or give None for any other sheet."""
    first = _first_of_data(sheet.rows[:_TOP_LINES], sheet.lines)
    if first is None or ("time" in choices.columns and not choices.joined):
        return None
    if any(choices.columns.values()) and not choices.joined:
        cause = f"is {FORMAT} meteorology, whose values have a fixed order and fixed units"
        mend = f"leave out {option('columns')}"
        raise InputError(f"{cause}; {mend}", source=sheet.name, argument="columns")
    table = _table(sheet, first)
    days, *numbers = (table.numbers(name) for name in NAMES[:_REQUIRED])
    if (undated := ~(np.abs(days) < 200_000)).any():
        raise table.error(int(undated.argmax()), "JDAY is not a day's number, or is empty")
    for name, each in zip(NAMES[1:], numbers, strict=False):
        if np.isnan(each).all():
            cause = f"{name} is empty on every line, so is missing, though the model would read 0"
            table.tell("empty-column", 1, f"{cause}; fill it in")
    values = {meaning[0]: each for meaning, each in zip(_MEANINGS[1:], numbers, strict=False)}
    values["wind_direction"] = _degrees(table, values["wind_direction"])
    if len(days) >= 72 and 0 < np.nan_to_num(values["sky_cover"]).max() <= 1:
        cause = "CLOUD never passes 1, but is read in tenths, as the model reads it"
        table.tell("cloud-unit", 1, f"{cause}; if it is a fraction, multiply it by 10")
    header = [name.strip() for name in sheet.rows[first - 1]]
    unused = header[_REQUIRED:] if len(header) >= _REQUIRED else []
    if (sunlight := _sunlight(table, days, "".join(unused[:1]))) is not None:
        values["radiation"], unused = sunlight, unused[1:]
    titles = " ".join(" ".join(row) for row in sheet.rows[:first])
    day_0, dated_by_year = _day_0(sheet.name, days, titles, choices.year)
    minutes = np.rint(days * 1440).astype(np.int64)
    fine = len(minutes) > 1 and 0 < np.median(np.diff(minutes)) < 45
    height = re.search(rf"{HEIGHT_TITLE} (\d+\.?\d*) m", titles)
    return Reports(
        FORMAT,
        (day_0 + minutes.astype("timedelta64[m]")).astype("datetime64[s]"),
        values,
        table.error,
        clock="unsaid",
        timing=Timing("instant" if fine else "report"),
        wind_height=float(height[1]) if height else None,
        columns=[
            Column(quantity, f"field {n} ({name})", unit)
            for n, (name, (quantity, unit)) in enumerate(zip(NAMES, _MEANINGS, strict=True), 1)
            if quantity in (*values, "time")
        ],
        unused=list(filter(None, unused)),
        notices=table.notices,
        dated_by_year=dated_by_year,
    )


def _fields(line: str) -> list[str]:
    return [line[at : at + _WIDTH].strip() for at in range(0, len(line), _WIDTH)]


def _is_data(row: list[str]) -> bool:
    """Tell whether a row starts with a number, or has the weather after an empty JDAY."""
    numeric = [bool(re.match(r"[-+]?\.?\d", cell.strip())) for cell in row[:_REQUIRED]]
    undated = not row[0].strip() and sum(numeric) == _REQUIRED - 1
    return (numeric[0] or undated) and not re.search("[A-Za-z]{4}", "".join(row))


def _first_of_data(rows: Sequence[list[str]], lines: Sequence[int]) -> int | None:
    """Find the first row of numbers, if what stands above it is a meteorology file's heading."""
    starts = (at for at, row in enumerate(rows) if _is_data(row))
    if not (first := next(starts, None)):
        return None
    above = [row for row in rows[:first] if any(row)]
    if not above or any(_CALENDAR_NAME.match(key(name)) for name in above[-1]):
        return None
    headers = [[key(name) for name in row if key(name)] for row in above[-2:]]
    named = [names for names in headers if len(names) >= _REQUIRED and _DAY_NAME.match(names[0])]
    if any(re.search("dew|^td", "".join(names[2:4])) for names in named):
        return first
    numbers = [cell for cell in rows[first] if re.fullmatch(_NUMBER, cell.strip())]
    is_marked = rows[0][0].startswith("$") and lines[first] == _TITLE_LINES + 1
    has_phi = any("phi" in names for names in headers)
    is_weather = has_phi or any(re.search("dew", "".join(names)) for names in headers)
    return first if is_marked and is_weather and len(numbers) >= _REQUIRED else None


def _table(sheet: Sheet, first: int) -> Table:
    rows, lines = sheet.rows[first:], sheet.lines[first:]
    for row, line in zip(rows, lines, strict=True):
        if len(row) < _REQUIRED:
            cause = f"has {len(row)} of the values {', '.join(NAMES[:_REQUIRED])}; is it cut short?"
            raise InputError(cause, source=sheet.name, line=line)
    cells = [list(NAMES), *([*row, ""][: len(NAMES)] for row in rows)]
    named = replace(sheet, rows=cells, lines=[sheet.lines[first - 1], *lines], frame_top=0)
    return Table(named, having=NAMES[:1])


def _degrees(table: Table, phi: Array) -> Array:
    """Convert PHI. Where north is written as 2π, or all is 0, a 0 stands for no direction."""
    if (beyond := np.abs(phi) > _FULL_CIRCLE).mean() > 0.05:
        cause = "PHI, the fifth value, passes 2π; the model takes the wind's direction in radians"
        raise table.error(int(beyond.argmax()), cause)
    degrees = np.degrees(np.where(phi < 0, phi + 2 * np.pi, phi))
    degrees[(degrees > 359.8) & ~beyond] = 360
    if (degrees == 360).any() or not (degrees > 0).any():
        degrees[degrees == 0] = np.nan
    return np.asarray(degrees)


def _sunlight(table: Table, days: Array, name: str) -> Array | None:
    """Read the seventh values if they are sunlight, which only the model's control file says."""
    is_named = bool(_SUN_NAME.search(key(name)))
    if not any(table.cells("SRO")) or not (is_named or table.is_numeric("SRO")):
        return None
    values = table.numbers("SRO")
    known = np.isfinite(values)
    night = values[known & (np.abs(days % 1 - 0.5) > 0.4)]
    if len(night) in (0, known.sum()):  # one value a day shows no night
        return values if is_named and name else None
    by_utc = np.percentile(values[known], 10) < _DARK  # its night may be at another hour
    if (np.median(night) < _DARK or by_utc) and (is_named or values[known].max() > _BRIGHT):
        return values
    if is_named:
        cause = f"the seventh column{name and ', ' + excerpt(name) + ','} is never dark"
        table.tell("unused-column", 1, f"{cause}, so is not used as sunlight")
    return None


def _day_0(name: str, days: Array, titles: str, year: int | None) -> tuple[np.datetime64, bool]:
    """Find the day before JDAY 1, and whether the user's `year` gave it."""
    stated = re.search(rf"{YEAR_TITLE} (\d{{4}})", titles)
    if not stated and days.min() >= _LEAST_SPREADSHEET_DAY:
        return _SPREADSHEET_DAY_0, False
    if year is None and not stated:
        cause = f"is {FORMAT} meteorology, whose day numbers (JDAY) have no year"
        mend = f"give the year of JDAY 1 with {option('year', 'YYYY')}"
        raise InputError(f"{cause}; {mend}", source=name, argument="year")
    first = stated[1] if stated and year is None else year
    return np.datetime64(f"{first}-01-01") - np.timedelta64(1, "D"), year is not None
