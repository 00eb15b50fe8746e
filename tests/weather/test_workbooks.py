"""A workbook is read as its spreadsheet shows it."""

import gzip
import io
import zipfile
from datetime import datetime, time, timedelta

import openpyxl
import pytest

from port import InputError
from port.core.notices import Notice
from port.reading import Unpacked
from port.weather.tables.sheet import sheet_of
from port.weather.tables.table import Table, read_table

DAY = datetime(2021, 5, 4)


def workbook(*sheets, formats=(), hidden=()):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for number, rows in enumerate(sheets):
        page = book.create_sheet(f"S{number}")
        for row in rows:
            page.append(row)
        page.sheet_state = "hidden" if number in hidden else "visible"
        for place, number_format in formats:
            page[place].number_format = number_format
    book.save(saved := io.BytesIO())
    return saved.getvalue()


def rewritten(data, old, new):
    source = zipfile.ZipFile(io.BytesIO(data))
    assert old in source.read("xl/worksheets/sheet1.xml")
    with zipfile.ZipFile(saved := io.BytesIO(), "w") as target:
        for part in source.namelist():
            target.writestr(part, source.read(part).replace(old, new))
    return saved.getvalue()


@pytest.mark.parametrize(
    ("name", "stored", "number_format", "value"),
    [
        ("cover (%)", 0.57, "0%", 57),
        ("cover (%)", 0.01234, "0.0%;[Red]-0.0%", 1.234),
        ("cover (%)", 57, '0"%"', 57),
        ("cover (%)", 57, r"0\%", 57),
        ("cover (fraction)", 0.57, "0%", 0.57),
    ],
)
def test_a_percent_cell(name, stored, number_format, value):
    rows = [["date", name], [DAY, stored]]
    table = read_table(workbook(rows, formats=[("B2", number_format)]))
    assert table.numbers(name).tolist() == [value]


def test_a_percent_cell_is_not_taken_for_a_plain_number():
    table = read_table(workbook([["date", "x"], [DAY, 0.5]], formats=[("B2", "0%")]))
    with pytest.raises(InputError, match="'50%' in x is not a number"):
        table.numbers("x")


@pytest.mark.parametrize(
    "stamp",
    [
        [DAY + timedelta(days=1, milliseconds=-5)],
        [DAY + timedelta(days=1, milliseconds=5)],
        ["2021-05-04 23:59:59.995"],
        [DAY, timedelta(hours=24)],
        [DAY, time(23, 59, 59, 995000)],
    ],
)
def test_midnight(stamp):
    table = read_table(workbook([["t", "date", "time"][: len(stamp) + 1], [1, *stamp]]))
    assert str(table.times(table.time_columns()).written[0]) == "2021-05-05T00:00:00"


def test_a_whole_day_formatted_as_a_time_is_hour_24():
    table = read_table(workbook([["date", "time"], [DAY, 1]], formats=[("B2", "h:mm")]))
    assert table.times(table.time_columns()).ends_at_24


@pytest.mark.parametrize(("hidden", "read"), [((), 0), ((0,), 1)])
def test_the_first_visible_sheet_is_read_and_named(hidden, read):
    table = read_table(workbook(*([["date", "t"], [DAY, n]] for n in (0, 1)), hidden=hidden))
    assert table.numbers("t").tolist() == [read]
    assert f"sheet 'S{read}' is read, and not 'S{1 - read}'" in table.notices.freeze()[0].message


def test_formulas_are_read_by_their_stored_values_or_named():
    data = workbook([["date", "t", "f"], [DAY, 10, "=B2*2"], [DAY, 20, "=B3*2"]])
    data = rewritten(data, b"</f>", b"</f>")  # now uncompressed
    empty = b"<v />" if b"<v />" in data else b"<v></v>" if b"<v></v>" in data else b"<v/>"
    assert read_table(data).numbers("t").tolist() == [10, 20]
    for unstored in (data, rewritten(data, empty, b"<v>0</v>")):
        with pytest.raises(InputError, match="line 2: f holds 2 formulas with no stored value"):
            read_table(unstored).numbers("f")
    assert read_table(rewritten(data, empty, b"<v>7</v>")).numbers("f").tolist() == [7, 7]
    blank = rewritten(data, b"><f>", b' t="str"><f>')
    assert read_table(blank).cells("f") == ["", ""]


@pytest.mark.parametrize(
    "data",
    [b"date,t\n2021-05-04,1\n", workbook([["date", "t"], [DAY, 1]])],
    ids=["text", "workbook"],
)
def test_containers_and_notices_reach_the_table(data):
    notice = Notice("member", 1, "one member is read")
    table = Table(sheet_of(Unpacked("a", data, ("zip",), (notice,))))
    assert (table.containers, list(table.notices)) == (("zip",), [notice])
    assert len(read_table(gzip.compress(data))) == 1
