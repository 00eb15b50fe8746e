"""Rows of cells from delimited text, a workbook or a DataFrame, each with its line number."""

import csv
import io
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import islice, pairwise

from port.core import limits
from port.core.errors import InputError
from port.core.notices import Notice
from port.core.words import excerpt
from port.reading import Text, Unpacked, check_count, text_of
from port.reading.frame_columns import FrameRows
from port.reading.in_memory import InMemory
from port.weather.tables.row_kinds import RecordShape, is_filler, span
from port.weather.tables.spellings import key
from port.weather.tables.stamps import names_a_time
from port.weather.tables.workbook import read_worksheet

MOST_ROWS_ABOVE = 1000
"""How far down a header is looked for."""

_SEPARATORS = "\t;|,"
_LINES_SAMPLED = 200
_LINE_BREAK_TAG = re.compile(r"(?<=.)<br ?/?>$", re.IGNORECASE | re.MULTILINE)
_OUTRANK_AN_INDEX = {"datetime", "timestamp", "valid", "validtime"}


@dataclass(frozen=True)
class Sheet:
    name: str
    rows: Sequence[list[str]]
    """Without empty rows."""
    lines: list[int]
    separator: str = ","
    encoding: str = "utf-8"
    ends_cleanly: bool = True
    containers: tuple[str, ...] = ()
    notices: tuple[Notice, ...] = ()
    worksheet: str | None = None
    """Its title, if the file is a workbook."""
    frame_top: int = 0
    """The header's row, if titles stand above a DataFrame that was saved with an unnamed index."""


def is_workbook(data: bytes) -> bool:
    return data.startswith(b"PK\x03\x04") and b"xl/workbook.xml" in data


def sheet_of(unpacked: Unpacked) -> Sheet:
    """Split a workbook, delimited text or a DataFrame into rows."""
    return _workbook(unpacked) if is_workbook(unpacked.data) else split_text(text_of(unpacked))


def split_text(text: Text) -> Sheet:
    """Split text at the separator that it declares or shows. A DataFrame needs no splitting."""
    if text.frame:
        return _frame(text.frame)
    declared = re.match(r'"?sep=(.)"?\s*\n', text.content, re.IGNORECASE)
    separator = declared[1] if declared else _separator(text.content)
    if separator != " ":
        check_cells(text.name, text.content.count(separator) + text.content.count("\n"))
    lines = text.lines()
    text.check_lines(lines, limits.TABLE_LINE_LENGTH)
    if _LINE_BREAK_TAG.search(text.content[:10_000]):
        lines = [_LINE_BREAK_TAG.sub("", line) for line in lines]
    if separator == " ":
        lines = [line.strip().replace("\t", " ") for line in lines]
        check_cells(text.name, sum(len(line.split()) for line in lines))
    _check_padded_cells(text.name, lines, separator)
    # A comment is emptied before parsing, since it may hold a lone quotation mark.
    comment = re.compile(r"#(?!N/A)(?!.*" + re.escape(separator) + ")|# ")
    kept = ("" if line[:1] == "#" and comment.match(line) else line + "\n" for line in lines)
    reader = csv.reader(kept, delimiter=separator, skipinitialspace=True)
    rows, numbers, read = [], [], 0
    known: dict[str, str] = {}  # one copy of each spelling, to save memory
    usual_limit = csv.field_size_limit(max(csv.field_size_limit(), limits.TABLE_LINE_LENGTH))
    try:
        for row in reader:
            if reader.line_num - read > 20:
                raise csv.Error
            if "".join(row).strip() and not (declared and read == 0):
                rows.append(list(map(known.setdefault, row, row)))
                numbers.append(read + 1)
            read = reader.line_num
    except csv.Error:
        raise text.error(
            read + 1, "a quotation mark is not closed, or a cell is too long"
        ) from None
    finally:
        csv.field_size_limit(usual_limit)
    if not rows:
        raise InputError("is empty", source=text.name)
    check_columns(text.name, min(map(len, rows[len(rows) // 2 :][:3])))
    _restore_commented_header(rows, numbers, lines, separator)
    frame_top = _name_the_index(rows)
    ends_cleanly = text.content.endswith("\n")
    return Sheet(
        text.name,
        rows,
        numbers,
        separator,
        text.encoding,
        ends_cleanly,
        text.containers,
        text.notices,
        frame_top=frame_top,
    )


def starts_with_dates(rows: Sequence[list[str]]) -> bool:
    """Whether the first column under the top row has dates as pandas writes them."""
    return len(rows) > 1 and bool(re.match(r"\d{4}-\d\d-\d\d", rows[1][0]))


def _name_the_index(rows: Sequence[list[str]]) -> int:
    """Names an index of dates that pandas left unnamed, and returns its header's row, or else 0.

    Titles above it must be narrower. Otherwise it could be a row of units under the true header.
    """
    starts = (row[0] in ("", "Unnamed: 0") for row in rows[:_LINES_SAMPLED])
    top = next((at for at, unnamed in enumerate(starts) if unnamed), None)
    if top is None or not starts_with_dates(rows[top : top + 2]):
        return 0
    header = rows[top]
    if any(_filled(title) > _filled(header[1:]) or _is_header(title) for title in rows[:top]):
        return 0
    if _OUTRANK_AN_INDEX.isdisjoint(map(key, header)):
        header[0] = "datetime" if names_a_time(header) else "time"
    return top


def _filled(row: list[str]) -> int:
    return sum(bool(cell.strip()) for cell in row)


def _is_header(row: list[str]) -> bool:
    return _filled(row) > 1 and names_a_time(row)


def _restore_commented_header(
    rows: list[list[str]], numbers: list[int], lines: list[str], separator: str
) -> None:
    """Put back the last comments above the records that are as wide, unless they have a header."""
    top = rows[:MOST_ROWS_ABOVE]
    shape = RecordShape.of(top)
    if (first := shape.first_in(top)) is None:
        return
    while first and is_filler(rows[first - 1]):
        first -= 1
    above = rows[first - 1] if first else []
    if separator == " " and len(above) == shape.width + 1 and not key(above[0]):
        del above[0]  # another mark of a comment, such as % or //
    has_header = span(above) == shape.width and shape.is_named_by(above)
    has_header = has_header and bool(lines[numbers[first - 1]].strip())  # or it ends a legend
    if has_header or any(map(_is_header, (r for r in rows[:first] if len(r) == shape.width))):
        return
    start, restored = numbers[first - 1] if first else 0, 0
    for number in range(numbers[first] - 1, start, -1):
        line = lines[number - 1].lstrip("# ")
        row = [cell.strip(' "') for cell in line.split(None if separator == " " else separator)]
        if is_filler(row) or shape.fits(row):
            continue
        if restored == 2 or not span(row) <= shape.width <= len(row) + 1:
            return
        if len(row) < shape.width and span(rows[first + restored]) > len(row):
            return
        rows.insert(first, row)
        numbers.insert(first, number)
        restored += 1


def check_columns(name: str, count: int) -> None:
    check_count(name, count, limits.TABLE_COLUMNS, "columns")


def check_cells(name: str, count: int) -> None:
    check_count(name, count, limits.TABLE_CELLS, "cells")


def _check_padded_cells(name: str, lines: list[str], separator: str) -> None:
    """Short rows will be padded to the header's width, which is known before they are split."""
    for at, line in enumerate(lines[:_LINES_SAMPLED]):
        width = line.count(separator) + 1
        if width * len(lines) > limits.TABLE_CELLS and not line.startswith("#"):
            unquoted = re.sub(r'"[^"]*"', lambda cell: key(cell[0]), line)
            header = re.split(f"{re.escape(separator)} *", unquoted)
            if names_a_time(header):
                check_cells(name, len(header) * (len(lines) - lines.count("") - at - 1))
                return


def _separator(content: str) -> str:
    """The one that splits most lines alike. A comma loses a tie: it may be a decimal mark."""
    filled = (
        line for line in io.StringIO(content[: limits.MEBIBYTE]) if line.strip() and line[0] != "#"
    )
    top = list(islice(filled, MOST_ROWS_ABOVE))
    runs = (at for at, pair in enumerate(pairwise(map(_is_mostly_digits, top))) if all(pair))
    start = max(next(runs, 0) - 2, 0)  # a legend has no say
    lines = [re.sub(r'"[^"]*"', "", line.strip("\n")) for line in top[start:][:_LINES_SAMPLED]]
    agreeing = {}
    for separator in _SEPARATORS:
        counts = Counter(line.count(separator) for line in lines if separator in line)
        if counts.total() > len(lines) / 3:
            agreeing[separator] = max(counts.values())
    return max(agreeing, key=agreeing.__getitem__, default=" ")


def _is_mostly_digits(line: str) -> bool:
    return sum(map(str.isdigit, line[:200])) > sum(map(str.isalpha, line[:200]))


def _frame(held: InMemory) -> Sheet:
    rows = FrameRows(held)
    lines = [1, *(rows.places + 2).tolist()]
    return Sheet(held.name, rows, lines, frame_top=_name_the_index(rows))


def _workbook(unpacked: Unpacked) -> Sheet:
    name, notices = unpacked.name, unpacked.notices
    page = read_worksheet(unpacked.data, name)
    if page.others or page.hidden:
        message = f"{name}: the {'hidden ' if page.hidden else ''}sheet {page.title!r} is read"
        if page.others:
            message += f", and not {excerpt(', '.join(page.others), 60)}"
            message += "; to read another, show it and move it to the front"
        notices += (Notice("worksheet", 1, message),)
        name += f", sheet {page.title!r}"
    rows, lines = list(page.rows.values()), list(page.rows)
    frame_top = _name_the_index(rows)
    return Sheet(
        name,
        rows,
        lines,
        containers=unpacked.containers,
        notices=notices,
        worksheet=page.title,
        frame_top=frame_top,
    )
