"""Tables as people, Windows and spreadsheets save them."""

import io
from datetime import datetime

import numpy as np
import openpyxl
import pytest

from port import InputError
from port.core import limits
from port.reading import decode
from port.weather.tables.sheet import split_text
from port.weather.tables.table import read_table

CLEAN = "station,date,value\nA,2024-01-13,1234.5\nB,2024-02-01,-0.25\nB,2024-03-02,\n"


def read(text, order=None):
    table = read_table(text.encode() if isinstance(text, str) else text)
    days = table.times(table.time_columns(), order).written.astype("datetime64[D]").astype(str)
    values = np.nan_to_num(table.numbers("value"), nan=99)
    return table.labels("station").tolist(), days.tolist(), values.tolist()


def with_dates(*dates):
    text = CLEAN
    for old, new in zip(("2024-01-13", "2024-02-01", "2024-03-02"), dates, strict=True):
        text = text.replace(old, new)
    return text


def workbook():
    book = openpyxl.Workbook()
    for row in (
        ["Observations"],
        [],
        ["station", "date", "value"],
        ["A", datetime(2024, 1, 13), 1234.5],
        ["B", datetime(2024, 2, 1), -0.25],
        ["B", datetime(2024, 3, 2)],
    ):
        book.active.append(row)
    book.save(saved := io.BytesIO())
    return saved.getvalue()


RESAVED = {
    "utf-16 tabs": CLEAN.replace(",", "\t").encode("utf-16"),
    "bom, crlf": CLEAN.replace("\n", "\r\n").encode("utf-8-sig"),
    "decimal comma": CLEAN.replace(",", ";").replace(".", ","),
    "grouped": CLEAN.replace(",", ";").replace(".", ",").replace("1234", "1.234"),
    "grouped, quoted": CLEAN.replace("1234.5", '"1,234.5"'),
    "sep line": "sep=|\n" + CLEAN.replace(",", "|"),
    "titles and gaps": "Daily data, by station,\n,,\n\n" + CLEAN.replace("\nB", "\n,,\nB"),
    "comments": '# a "note\n' + CLEAN + "Source: the station log\n",
    "units row": CLEAN.replace("value\n", "value\nname,day,mm\n"),
    "header case": CLEAN.replace("station,date,value", " Station , DATE ,Value"),
    "header again": CLEAN.replace("\nB", "\nstation,date,value\nB", 1),
    "missing word": CLEAN.replace(",\n", ",#N/A\n"),
    "missing code": CLEAN.replace(",\n", ",-9999\n"),
    "minus sign": CLEAN.replace("-0.", "\u22120."),
    "blanks": CLEAN.replace(",", "   "),
    "month first": with_dates("1/13/2024", "2/1/2024", "3/2/2024"),
    "day first": with_dates("13/01/24", "01/02/24", "02/03/24"),
    "dotted": with_dates("13.01.2024", "1.2.2024", "2.3.2024"),
    "named": with_dates("13-Jan-24", '"Feb 1, 2024"', "2 March 2024"),
    "compact": with_dates("20240113", "20240201", "20240302"),
    "serial": with_dates("45304", "45323", "45353"),
    "parts": with_dates("2024,1,13", "2024,2,1", "2024,3,2").replace("date", "year,month,day"),
    "workbook": workbook(),
}


@pytest.mark.parametrize("kind", RESAVED)
def test_a_resaved_table_reads_the_same(kind):
    expected = ["A", "B", "B"], ["2024-01-13", "2024-02-01", "2024-03-02"], [1234.5, -0.25, 99]
    assert read(RESAVED[kind]) == expected


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (with_dates("1/3/2024", "2/1/2024", "3/2/2024"), "line 2: '1/3/2024' could have the day"),
        (with_dates("13/1/2024", "2/14/2024", "3/2/2024"), "line 3: .* not a day of the calendar"),
        (CLEAN.replace("-0.25", "-0,25"), "line 3: has 4 cells under a header of 3"),
        (CLEAN.replace("-0.25", "O.25"), "line 3: 'O.25' in value is not a number"),
        (CLEAN.replace("1234.5", '"1,234"').replace("-0.25", "7"), "decimal or a thousands mark"),
        (CLEAN.replace("value", "valeu"), "no column 'value'.*did you mean valeu"),
        (CLEAN.replace("\nB", "\n", 1), "line 3: station is empty"),
        (CLEAN[:-4], "line 4: the file ends in the middle of a row"),
        ("station,date,value\n", "has no rows"),
    ],
)
def test_a_doubtful_table_is_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        read(text)


@pytest.mark.parametrize(
    "spelling",
    [
        "2024-01-14T00:00:00Z",
        "2024-01-13 24:00",
        "2024-01-13T19:00-05:00",
        "1/14/2024 12:00 AM",
        "2024011400",
        "2024 01 14 00:00 UTC",
        "45305.0",
    ],
)
def test_spellings_of_one_moment(spelling):
    table = read_table(f"time,value\n{spelling},1\n".encode())
    assert table.times(["time"]).utc()[0] == np.datetime64("2024-01-14T00:00")


def test_a_row_of_units_may_have_one_cell():
    table = read_table("station,date,t\n,,°C\nA,2024-01-01,\uff11\uff12.5\n".encode())
    assert (table.unit_of("t"), table.numbers("t").tolist()) == ("°C", [12.5])


@pytest.mark.parametrize("row", ["1,2,3,4\n", "1,2\n"])
def test_too_many_cells_are_refused_before_the_rows_are_split(monkeypatch, row):
    monkeypatch.setattr(limits, "TABLE_CELLS", 100)
    header = 'date,"a,b",c,d\n'
    assert len(split_text(decode((header + row * 23).encode(), "t")).rows) == 24
    with pytest.raises(InputError, match="limit of 100 cells"):
        split_text(decode((header + row * 26).encode(), "t"))


@pytest.mark.parametrize(
    "title", ["Observations\n", "Observations,,\n,,\n", "Lake, 2024\n\n2024-04-01 export\n"]
)
@pytest.mark.parametrize("index", ["", "Unnamed: 0"])
def test_titles_above_an_unnamed_index(title, index):
    rows = "2024-01-13,A,1234.5\n2024-02-01,B,-0.25\n2024-03-02,B,\n"
    assert read(f"{title}{index},station,value\n{rows}") == read(CLEAN)


@pytest.mark.parametrize("header", ["date,value", "Tag,value"])
def test_a_row_of_units_is_not_taken_for_an_unnamed_index(header):
    table = read_table(f"{header}\n,mm\n2024-01-13,1\n2024-01-14,2\n".encode())
    assert (table.names, table.units) == (header.split(","), ["", "mm"])
