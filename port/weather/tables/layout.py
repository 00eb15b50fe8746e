"""Where a table lies in its sheet: rows of units under the header, the data, and notes."""

import re

from port.weather.tables.row_kinds import is_filler
from port.weather.tables.sheet import Sheet
from port.weather.tables.spellings import moment

_MOST_NOTES = 100


def under_rulers(sheet: Sheet, top: int) -> int:
    """The last row of the rulers under the header, or the header's if there are none."""
    while top + 2 < len(sheet.rows) and _is_ruler(sheet.rows[top + 1]):
        top += 1
    return top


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


def _is_ruler(row: list[str]) -> bool:
    return is_filler(row) and {"m", "mm"}.isdisjoint(row)  # here they are units


def _is_units(row: list[str]) -> bool:
    filled = [cell.strip() for cell in row if cell.strip()]
    enough = len(filled) > 1 or not row[0].strip()
    numeric = re.compile(r"(?!(0[.,]0?1|1/10|1) ?[/°%a-zA-Z])[-+.]?\d")  # but for `0.1 C` or `1/s`
    return enough and not any(numeric.match(cell) or _is_value(cell) for cell in filled)


def _is_value(cell: str) -> bool:
    if re.fullmatch(r"[-+]?[\d.,]*\d", cell.strip()):
        return True
    try:
        moment(cell)
    except ValueError:
        return False
    return True
