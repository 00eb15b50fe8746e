"""Headers and stamps as loggers and services write them."""

import pytest

from port import InputError
from port.weather.tables.table import read_table


def times_of(text):
    table = read_table(text.encode())
    return table.times(table.time_columns())


NOTES = "\nt: air (0 = ice, 100 = steam)\nw: wind\n\nThe agency, 1990-2020\n"
SHAPES = {
    "logger": '"TOA5","a","b"\n"TIMESTAMP","t","k"\n"TS","C","1/s"\n"","Avg","Smp"\n'
    '"2021-03-01 23:00:00",1,0\n"2021-03-02 00:00:00",2,0\n',
    "buoy": "#YY MM DD hh mm t w\n#yr mo dy hr mn degC m/s\n"
    "2021 03 01 23 00 1 MM\n2021 03 02 00 00 2 MM\n",
    "short year": "YY MM DD hh t\n21 03 01 23 1\n21 03 02 00 2\n",
    "notes": "Height: 2\nmonth,year\n3,2021\ntime(UTC),t,w\n20210301:2300,1,0\n20210302:0000,2,0\n"
    + NOTES,
    "commented header": "# by hand\n# STN,YYYYMMDD,HH,t\n\n7,20210301,23,1\n7,20210301,24,2\n",
    "unix": "time,t\n1614639600,1\n1614643200,2\n",
    "unix milliseconds": "time,t\n1614639600000,1\n1614643200000,2\n",
    "hhmm": "Date,Hour (PST),t\n2021-03-01,2300,1\n2021-03-01,2400,2\n",
    "hhmm as a number": "Date,Hour,t\n2021-03-01,2300,1\n2021-03-02,0,2\n",
    "date, hour, minute": "date,hour,minute,t\n2021-03-01,23,0,1\n2021-03-02,0,0,2\n",
    "clock named by zone": "DATE (Y-M-D),PST,t\n2021-03-01,23:00,1\n2021-03-02,00:00,2\n",
    "compact": "ID;MESS_DATUM;t\n1;202103012300;1\n1;202103020000;2\n",
    "compact hours": "time,t\n2021030123,1\n2021030200,2\n",
    "compact with a colon": "time,t\n2021030123:00,1\n2021030200:00,2\n",
    "short names": "From a model, hourly\nYEAR,MO,DY,HR,t\n2021,3,1,23,1\n2021,3,2,0,2\n",
    "day of year": "year,doy,hour,t\n2021,60,23,1\n2021,61,0,2\n",
    "day of year as day": "Year,Day,Time,t\n2021,60,23:00,1\n2021,61,00:00,2\n",
    "fraction of a day": "year,jday,t\n2021,60.9583,1\n2021,61.0,2\n",
}


@pytest.mark.parametrize("shape", SHAPES)
def test_every_shape_gives_the_same_rows(shape):
    written = times_of(SHAPES[shape]).written.astype(str).tolist()
    assert written == ["2021-03-01T23:00:00", "2021-03-02T00:00:00"]
    assert read_table(SHAPES[shape].encode()).numbers("t").tolist() == [1, 2]


def test_what_surrounds_the_data_is_kept():
    logger, buoy, notes = (read_table(SHAPES[n].encode()) for n in ("logger", "buoy", "notes"))
    assert logger.unit_of("t") == "C"
    assert (buoy.unit_of("w"), str(buoy.numbers("w")[0])) == ("m/s", "nan")
    assert [(n.code, n.count) for n in notes.notices] == [("note-skipped", len(notes.below))]


def test_hour_24_without_hour_0_is_told():
    assert times_of(SHAPES["hhmm"]).ends_at_24
    assert not times_of(SHAPES["hhmm"] + "2021-03-03,0000,3\n").ends_at_24


def test_unix_times_are_utc_even_where_one_spells_a_date():
    times = times_of("time,t\n1801011600,1\n1801015200,1\n1801018800,1\n")
    assert (str(times.written[0]), times.offsets.tolist()) == ("2027-01-27T01:00:00", [0, 0, 0])


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("time,t\n1407010000,1\n1407010100,2\n", "line 2: .* is not a date"),
        ("time,t\n1614639600,1\n1614643200,1\n16146,2\n", "line 4: .* not a Unix time"),
        ("year,doy,t\n2021,365,1\n2021,366,2\n", "line 3: '2021 day 366'"),
    ],
)
def test_a_doubtful_stamp_is_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        times_of(text)


@pytest.mark.parametrize(
    ("zones", "offsets"),
    [
        (("UTC", "UTC"), [0, 0]),
        (("CDT", "CST"), [-5, -6]),
        (("UTC+05:30", "-3.5"), [5.5, -3.5]),
        (("America/Chicago", "America/Chicago"), [-5, -6]),
    ],
)
def test_a_column_of_zones_gives_the_offsets(zones, offsets):
    text = "time,Time zone,t\n" + "".join(f"2021-11-07 01:00,{zone},1\n" for zone in zones)
    assert times_of(text).offsets.tolist() == offsets
    assert times_of(text.replace("time,", "time_utc,")).zone_column is None


def test_a_zone_of_several_meanings_is_not_guessed():
    table = read_table(b"time,tz,t\n2021-01-07 01:00,CST,1\n")
    assert table.times(["time"]).zone_column is None
    assert [notice.code for notice in table.notices] == ["unknown-zone"]
