"""Where a table lies in its sheet: titles, the header, rows of units, the data, and notes."""

import re
from collections.abc import Iterable

from port.weather.tables.sheet import Sheet
from port.weather.tables.spellings import key, moment
from port.weather.tables.stamps import TIME_NAMES, names_a_time

_MOST_TITLE_ROWS = 100
_MOST_NOTES = 100


def header_row(sheet: Sheet, having: Iterable[str]) -> int:
    wanted = {key(name) for name in having}
    top = sheet.rows[:_MOST_TITLE_ROWS]
    widths = [sum(bool(cell.strip()) for cell in row) for row in top]
    usual = sorted(widths)[len(widths) // 2]
    wide = [at for at, width in enumerate(widths) if width >= 2]
    full = [at for at in wide if widths[at] >= usual]
    named = [at for at in wide if wanted.intersection(map(key, top[at]))]
    for at in full:
        if at in named:
            return at
    if wanted.issuperset(TIME_NAMES):
        for at in full:
            if names_a_time(top[at]) and not any(map(_is_value, top[at])):
                return at
    return next(iter(named or full), 0)


def rows_about_columns(sheet: Sheet, top: int) -> list[list[str]]:
    """The row of units under the header, and a logger's row of `Avg`, `Max` and `Smp` under it."""
    below = list(sheet.rows[top + 1 : top + 4][:-1])
    if top and sheet.rows[top - 1][0] == "TOA5" and below and below[0][0] == "TS":
        return [row for row in below if not _is_value(row[0])]
    if not below or below[0] == sheet.rows[top] or not _is_units(below[0]):
        return []
    return below if _is_units(below[-1]) and not re.search(r"\d", "".join(below[-1])) else below[:1]


def end_of_data(sheet: Sheet, start: int) -> int:
    """Where the closing notes begin: after an empty line, and with no number or date in a cell."""
    end = len(sheet.rows)
    for at in range(end - 1, max(start, end - _MOST_NOTES), -1):
        if any(map(_is_value, sheet.rows[at])):
            break
        if sheet.lines[at] > sheet.lines[at - 1] + 1 and re.search("[ :]", sheet.rows[at][0]):
            end = at
    return end


def _is_units(row: list[str]) -> bool:
    filled = [cell.strip() for cell in row if cell.strip()]
    enough = len(filled) > 1 or not row[0].strip()
    return enough and not any(re.match(r"[-+.]?\d", cell) or _is_value(cell) for cell in filled)


def _is_value(cell: str) -> bool:
    if re.fullmatch(r"[-+]?[\d.,]*\d", cell.strip()):
        return True
    try:
        moment(cell)
    except ValueError:
        return False
    return True
