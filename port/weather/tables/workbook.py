"""The cells of an .xlsx workbook, spelt as text that means what the spreadsheet shows."""

import io
import re
import zipfile
from collections.abc import Iterator
from datetime import datetime, time, timedelta
from functools import cache
from itertools import islice
from typing import Any, NamedTuple

from port.core import limits
from port.core.errors import InputError
from port.reading import check_count

UNCOMPUTED = "=FORMULA()"
"""Stands for a formula whose value the workbook does not hold."""
_DAY_ZERO = datetime(1899, 12, 31)


class Worksheet(NamedTuple):
    title: str
    rows: dict[int, list[str]]
    """By row number, without empty rows."""
    hidden: bool
    others: list[str]
    """The titles of the other worksheets that hold a table."""


def read_worksheet(data: bytes, name: str) -> Worksheet:
    """The first worksheet that holds a table; a hidden one only if no visible one does."""
    import openpyxl

    def pages(*, values: bool) -> list[Any]:
        book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=values)
        return sorted(book, key=lambda page: page.sheet_state != "visible")

    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
        if sum(part.file_size for part in archive.infolist()) > limits.FILE_BYTES:
            most = limits.FILE_BYTES // limits.MEBIBYTE
            raise InputError(f"unpacks to more than {most} MiB", source=name)
        tables = [page for page in pages(values=True) if _holds_table(page, name)]
        formulas = pages(values=False) if _has_formulas(archive) else []
        if not (tables := tables or [page for page in formulas if _holds_table(page, name)]):
            raise InputError("no worksheet holds a table", source=name)
        first, *others = tables
        rows = {number: list(map(_spelt, row)) for number, row in _rows(first, name)}
        for page in formulas:
            if page.title == first.title:
                never_computed = b'fullCalcOnLoad="1"' in archive.read("xl/workbook.xml")
                _mark_uncomputed(rows, page, name, never_computed=never_computed)
    except (InputError, MemoryError):
        raise
    except Exception as error:  # openpyxl lets every parser's own error through
        raise InputError(
            "the workbook is damaged; save it again, or as CSV", source=name
        ) from error
    filled = {n: [cell or "" for cell in row] for n, row in rows.items() if any(row)}
    hidden = first.sheet_state != "visible"
    return Worksheet(first.title, filled, hidden, [page.title for page in others])


def _rows(page: Any, name: str) -> Iterator[tuple[int, tuple[Any, ...]]]:
    page.reset_dimensions()
    cells = 0
    for number, row in enumerate(page.iter_rows(), 1):
        check_count(name, number, limits.FILE_LINES, "lines")
        check_count(name, cells := cells + len(row), limits.TABLE_CELLS, "cells")
        if row:
            yield number, row


def _holds_table(page: Any, name: str) -> bool:
    rows = (row for _, row in _rows(page, name))
    wide = (row for row in rows if len(row) > 1 and any(cell.value is not None for cell in row))
    return len(list(islice(wide, 2))) == 2


def _has_formulas(archive: zipfile.ZipFile) -> bool:
    parts = (part for part in archive.namelist() if "worksheets/" in part)
    return any(re.search(rb"[<:]f[ >]", archive.read(part)) for part in parts)


def _mark_uncomputed(
    rows: dict[int, list[str | None]], page: Any, name: str, *, never_computed: bool
) -> None:
    """A program that writes a formula stores no value for it, or stores 0 for every one."""
    places = [
        (rows[number], column)
        for number, row in _rows(page, name)
        for column, cell in enumerate(row)
        if cell.data_type == "f"
    ]
    all_zero = never_computed and all(row[column] == "0" for row, column in places)
    for row, column in places:
        if all_zero or row[column] is None:
            row[column] = UNCOMPUTED


def _spelt(cell: Any) -> str | None:
    """None if the cell holds nothing, not even a formula's empty text."""
    value = cell.value
    if value is None or cell.data_type == "f":
        return "" if cell.data_type == "str" else None
    if isinstance(value, time):
        value = datetime.combine(_DAY_ZERO, value)
    if isinstance(value, datetime):
        # Stamps that were filled down a column drift by a few milliseconds.
        value = (value + timedelta(seconds=0.5)).replace(microsecond=0)
        if value <= _DAY_ZERO + timedelta(days=1) and "y" not in cell.number_format.lower():
            value -= _DAY_ZERO
    if isinstance(value, timedelta):
        minutes, seconds = divmod(round(value.total_seconds()), 60)
        return f"{minutes // 60:02}:{minutes % 60:02}:{seconds:02}"
    if cell.data_type == "n" and _is_percent(cell.number_format):
        return f"{100 * value:.15g}%"
    return str(value)


@cache
def _is_percent(number_format: str) -> bool:
    """A sign that is quoted or escaped is only printed, and does not scale the number."""
    return "%" in re.sub(r'"[^"]*"|[\\_*].|\[[^\]]*\]', "", number_format)
