"""Finds a table's header: the line that fits the records below it and has the names asked for."""

import re
from collections.abc import Iterable, Sequence

from port.reading.frame_columns import FrameRows
from port.weather.quantities import find_unit
from port.weather.tables.row_kinds import RecordShape, is_filler, is_mostly_values, kind_of, span
from port.weather.tables.sheet import MOST_ROWS_ABOVE, Sheet
from port.weather.tables.spellings import key
from port.weather.tables.stamps import TIME_NAMES, names_a_time

_ROWS_SEARCHED_BY_NAME = 100
_MOST_HEADING_ROWS = 6
_RECORDS_OF_A_TABLE = 3


def find_header(sheet: Sheet, having: Iterable[str]) -> tuple[int, bool]:
    """Give the header's row and True or, in a file with no header, the first record's and False."""
    wanted = {key(name) for name in having}
    is_frame = isinstance(sheet.rows, FrameRows)
    rows = sheet.rows[: _ROWS_SEARCHED_BY_NAME if is_frame else MOST_ROWS_ABOVE]
    shape = RecordShape.of([] if is_frame else rows)
    first = shape.first_in(rows)
    if first is None:
        return _by_names_alone(rows, wanted), True
    for at in range(first - _RECORDS_OF_A_TABLE - 1):  # an earlier table, of another shape
        below = rows[at + 1 : at + 2 + _RECORDS_OF_A_TABLE]
        if sum(map(is_mostly_values, below)) >= _RECORDS_OF_A_TABLE and _is_named(rows[at], wanted):
            return at, True
    heading = _heading_rows(sheet, shape, first)
    for at in heading:
        if _is_named(rows[at], wanted) and span(rows[at]) > max(shape.kinds):
            return at, True
    if _has_numbers_for_names(rows[first : first + _ROWS_SEARCHED_BY_NAME], wanted):
        return first, True
    # Damaged or short records may stand between the header and the first whole one.
    named = [at for at in range(first) if _filled(rows[at]) > 1 and _is_named(rows[at], wanted)]
    if fitting := [at for at in named if span(rows[at]) == shape.width]:
        return fitting[0], True
    if heading:
        best = max(heading, key=lambda at: (_rank(rows[at]), at))
        if not named or (span(rows[best]) == shape.width and not _states_units(rows[best])):
            return best, True
    if named := [at for at in named if shape.is_named_by(rows[at]) or at == first - 1]:
        return max(named, key=lambda at: _filled(rows[at])), True
    as_wide = [at for at in range(first) if _filled(rows[at]) >= max(shape.width - 1, 2)]
    if headers := [at for at in as_wide if _could_be_header(rows[at], shape)]:
        return headers[-1], True
    return min([first, *(at for at in as_wide if shape.is_damaged(rows[at]))]), False


def _heading_rows(sheet: Sheet, shape: RecordShape, first: int) -> list[int]:
    """List the rows of names and units that stand together, straight above the records."""
    found: list[int] = []
    for at in range(first - 1, max(first - 1 - _MOST_HEADING_ROWS, -1), -1):
        row = sheet.rows[at]
        if found and sheet.lines[at] + 1 < sheet.lines[at + 1]:
            break
        if found and sheet.separator == " " and len(row) > shape.width and not is_filler(row):
            break  # a sentence of a legend
        if shape.is_named_by(row):
            found.insert(0, at)
        elif any(map(kind_of, row)):
            break
    return found


def _is_named(row: list[str], wanted: set[str]) -> bool:
    if wanted.intersection(map(key, row)):
        return True
    return wanted.issuperset(TIME_NAMES) and names_a_time(row) and not any(map(kind_of, row))


def _has_numbers_for_names(rows: Sequence[list[str]], wanted: set[str]) -> bool:
    """Tell a header like `station,1,2,3`, or pandas's `0,1,2`, from a record."""
    top, *below = rows
    if len(top) > 2 and top == [str(place) for place in range(len(top))]:
        return True
    return any(
        key(cell) in wanted and not kind_of(cell) and all(cell not in row for row in below)
        for cell in top
    )


def _could_be_header(row: list[str], shape: RecordShape) -> bool:
    """Stations' numbers may be names, but not over the times."""
    return not is_filler(row) and not shape.is_damaged(row) and span(row) <= shape.width


def _rank(row: list[str]) -> tuple[bool, int, int]:
    """Names are no units, leave few columns out, and differ from each other."""
    return not _states_units(row), _filled(row), len(set(row))


def _states_units(row: list[str]) -> bool:
    cells = [cell.strip() for cell in row[:60] if cell.strip()]
    kinds = ("temperature", "speed", "share", "flux", "angle")
    units = sum(
        bool(re.fullmatch(r"[(\[].*[)\]]", cell))
        or (not re.search(r"[(\[]", cell) and any(find_unit(kind, cell) for kind in kinds))
        for cell in cells
    )
    return 3 * units >= len(cells)


def _filled(row: list[str]) -> int:
    return sum(bool(cell.strip()) for cell in row)


def _by_names_alone(rows: Sequence[list[str]], wanted: set[str]) -> int:
    """Where no records are seen, take the first wide row with a wanted name, or the first wide."""
    top = rows[:_ROWS_SEARCHED_BY_NAME]
    widths = list(map(_filled, top))
    usual = sorted(widths)[len(widths) // 2]
    wide = [at for at, width in enumerate(widths) if width >= 2]
    full = [at for at in wide if widths[at] >= usual]
    for places in (full, wide):
        if (at := next((at for at in places if _is_named(top[at], wanted)), None)) is not None:
            return at
    return next(iter(full), 0)
