"""The header, the rows that are no records and the times are found in files of any service."""

import io
import re

import numpy as np
import pandas as pd
import pytest

from port import InputError, read_hourly
from port.core import limits
from port.weather.tables.table import read_table

HOURS = pd.date_range("2021-07-13", periods=48, freq="h")
VALUES = [10 + n % 24 / 2 for n in range(48)]


def rows(spelling, hours=HOURS):
    """`spelling` is for strftime, with {} for the temperature."""
    return "".join(
        t.strftime(spelling).format(v) + "\n" for t, v in zip(hours, VALUES, strict=False)
    )


def hourly(text, **options):
    return read_hourly(io.BytesIO(text.encode()), **options)


def table(text):
    return read_table(io.BytesIO(text.encode()))


def assert_whole(weather, later=0):
    assert np.array_equal(weather.times, (HOURS + pd.Timedelta(hours=later)).to_numpy("M8[h]"))
    assert weather.temperature == pytest.approx(VALUES)


LEGEND = "Kilde: en stasjon\n\nDato = dag (aar, mnd, dag)\nLuft = grader, 2 m, skygge\n\n"
COMMAS, BLANKS = rows("%Y-%m-%d %H:%M,{},1"), rows("%Y-%m-%d %H:%M {} 1")


@pytest.mark.parametrize(
    "text",
    [
        LEGEND + "Dato,Luft,Kode\n" + COMMAS,
        LEGEND + "# Dato,Luft,Kode\n# ------\n\n" + COMMAS,
        LEGEND * 80 + "Dato,Luft,Kode\n" + COMMAS,
        "Navn,Nummer,Hoyde\nOslo,18700,94\n\nDato,Luft,Kode\n,[C],[-]\n" + COMMAS,
        "Date,made on Monday,\nDato,Luft,Kode\n" + COMMAS,
        "date is the day on which it was measured\nDato Kl Luft Kode\n" + BLANKS,
        "% Dato Kl Luft Kode\n" + BLANKS,
    ],
    ids=range(7),
)
def test_the_header_is_the_line_that_fits_the_records(text):
    assert_whole(hourly(text, columns={"temperature": "Luft:C"}))


@pytest.mark.parametrize("filler", ["<br>", "***", "-----,---,--", "20d,14n,5s", "NA,NA,NA"])
@pytest.mark.parametrize("place", [0, 7])
def test_a_row_that_is_no_record_is_skipped_and_counted(filler, place):
    lines = COMMAS.splitlines(True)
    lines.insert(place, filler + "\n")
    found = table("time,temp,code\n" + "".join(lines))
    assert found.numbers("temp").tolist() == VALUES
    (notice,) = found.notices
    assert notice.count == 1
    assert f"line {place + 2}" in notice.message


def test_units_are_found_under_a_ruler_and_skipped_where_they_recur():
    found = table("time,temp,code\n----,----,----\nUTC,C,-\n" + COMMAS + "UTC,C,-\n" + COMMAS)
    assert (found.unit_of("temp"), len(found)) == ("C", 96)


@pytest.mark.parametrize("damaged", ["***,12.5,1", "NA,12.5,1", "2021-07-1x 03:00,NA,NA"])
@pytest.mark.parametrize("place", [0, 7])
def test_a_damaged_record_is_an_error(damaged, place):
    lines = COMMAS.splitlines(True)
    lines[place] = damaged + "\n"
    with pytest.raises(InputError, match=f"line {place + 2}:"):
        hourly("Dato,temp_c,Kode\n" + "".join(lines))


def test_a_file_with_no_header_is_read_by_position_and_loses_no_row():
    text = rows("%Y-%m-%d,%H:%M:%S,{}")
    with pytest.raises(InputError, match=r'no header.*position.*"time": "1,2"'):
        hourly(text)
    assert_whole(hourly(text, columns={"temperature": "3:C"}))
    assert_whole(hourly(text, columns={"time": "1,2", "temperature": "3:C"}))
    with pytest.raises(InputError, match="no header"):
        hourly(text, columns={"time": "2021-07-13", "temperature": "10.0:C"})
    with pytest.raises(InputError, match="no column 4"):
        hourly(text, columns={"temperature": "4:C"})


def test_records_of_another_shape_at_the_top_are_never_lost_silently():
    short = rows("%Y-%m-%d %H:%M,{}", HOURS - pd.Timedelta(days=2))
    assert len(table(short + COMMAS)) == len(table("Dato,a,b\n" + short + COMMAS)) == 96
    with pytest.raises(InputError, match="line 50"):
        table("time,a\n" + short + "time,a,b\n" + COMMAS)
    (notice,) = table("Dato,a\n" + short + "Dato,a,b\n" + COMMAS).notices
    assert "48 rows of values above line 50" in notice.message


def test_a_title_of_one_cell_hides_no_table():
    assert_whole(hourly('"Plot: Pond"\nQuando,temp_c,n\n' + COMMAS))


def test_columns_that_share_a_name_are_chosen_by_position():
    text = "time,Luft,Luft\n" + rows("%Y-%m-%d %H:%M,8,{}")
    with pytest.raises(InputError, match="by position"):
        hourly(text, columns={"temperature": "Luft:C"})
    assert_whole(hourly(text, columns={"temperature": "3:C"}))


@pytest.mark.parametrize(
    "top, name",
    [
        ('"TOACI1","Pond","Hourly"\nTMSTAMP,temp_c,n\n', "TMSTAMP"),
        ("TMSTAMP,temp_c,RECNBR\n", "1"),
        ("TIMESTAMP_END,temp_c,n\n", "TIMESTAMP_END"),
    ],
)
def test_a_stamp_ends_its_record_however_its_column_is_chosen(top, name):
    assert_whole(hourly(top + COMMAS), later=-1)
    assert_whole(hourly(top + COMMAS, columns={"time": name}), later=-1)


@pytest.mark.parametrize(
    "names, spelling",
    [
        ("Quando", "%d.%m.%Y %H:%M"),
        ("Dato,Time", "%Y-%m-%d,%H:%M"),
        ("Datum,Tijd", "%Y-%m-%d,%H:%M:%S"),
        ("Data,Ora", "%Y%m%d,%H"),
        ("Vuosi,Kk,Pv,Klo", "%Y,%m,%d,%H:%M"),
        ("Rok,Mc,Dz,Godz", "%Y,%m,%d,%H"),
        ("Dia,Mes,Ano,Hora", "%d,%m,%Y,%H%M"),
        ("An,Jour,Heure", "%Y,%j,%H"),
        ("year,month,day,Klo", "%Y,%m,%d,%H"),
    ],
)
def test_times_are_found_by_their_values(names, spelling):
    assert_whole(hourly(f"{names},temp_c\n" + rows(spelling + ",{}")))


def test_a_month_day_and_hour_take_the_given_year():
    text = "MM DD HH temp_c\n***\n" + rows("%m %d %H {}")
    assert_whole(hourly(text, columns={"time": "MM,DD,HH"}, year=2021))


def test_a_headerless_file_of_a_known_network_is_read_as_its_refusal_says():
    text = rows("53131 %Y%m%d %H00 %Y%m%d %H00 {}")
    with pytest.raises(InputError, match=r'USCRN.*"time": "4,5"'):
        hourly(text)
    assert_whole(hourly(text, columns={"time": "4,5", "temperature": "6:C"}, hour_ending=True), -1)


def test_a_chosen_date_keeps_its_time_of_day_and_zone():
    text = "Datum,Tijd (UTC),temp_c\n" + rows("%Y-%m-%d,%H:%M,{}")
    assert_whole(hourly(text, columns={"time": "Datum"}, utc_offset=1), later=1)


def test_two_columns_of_times_are_refused_with_the_choice():
    text = "Van,Tot,temp_c\n" + rows("%Y-%m-%d %H:00,%Y-%m-%d %H:59,{}")
    with pytest.raises(
        InputError, match=re.escape("""'Van' or in 'Tot'; name it with columns={"time": "Van"}""")
    ):
        hourly(text)


@pytest.mark.parametrize("zone, later", [("UTC", 2), ("CET", 1), ("+03:00", -1)])
def test_a_column_of_zones_is_known_by_its_cells(zone, later):
    text = "time,Vyohyke,temp_c\n" + rows(f"%Y-%m-%d %H:%M,{zone},{{}}")
    assert_whole(hourly(text, utc_offset=2), later)


def test_an_abbreviation_far_from_the_times_is_named_and_not_used():
    weather = hourly("time,temp_c,how\n" + rows("%Y-%m-%d %H:%M,{},EST"), utc_offset=2)
    assert_whole(weather)
    assert any("'how' holds 'EST'" in str(each) for each in weather.warnings)


@pytest.mark.parametrize(
    "text, cause",
    [
        ("LOCATION,A,-,-,b,0,40.0,-75.0,-5.0,10\nCOMMENTS 1,aCOMMENTS 2,b\n", "line 2.*EPW"),
        ("722020,MIAMI,FL,-5.0,25.8,-80.3,11Date (MM/DD/YYYY),Time\n1,2\n", "TMY3"),
    ],
)
def test_a_file_that_starts_as_a_known_format_is_judged_as_one(text, cause):
    with pytest.raises(InputError, match=cause):
        hourly(text)


@pytest.mark.parametrize("year", ["2171", "2012", "2022"])
@pytest.mark.parametrize("place", [0, 20, 47])
def test_a_stray_date_is_named_by_its_line(year, place):
    lines = COMMAS.splitlines(True)
    lines[place] = lines[place].replace("2021", year)
    text = "time,temp_c,n\n" + "".join(lines)
    for source in (io.BytesIO(text.encode()), pd.read_csv(io.StringIO(text), parse_dates=["time"])):
        with pytest.raises(InputError, match=f"line {place + 2}: its date, {year}-07"):
            read_hourly(source)


def test_a_record_with_a_long_gap_has_no_stray_date():
    later = rows("%Y-%m-%d %H:%M,{},1", HOURS + pd.DateOffset(years=2))
    assert np.isfinite(hourly("time,temp_c,n\n" + COMMAS + later).temperature).sum() == 96


def test_the_columns_have_a_limit(monkeypatch):
    monkeypatch.setattr(limits, "TABLE_COLUMNS", 3)
    assert len(table("time,a,b\n" + COMMAS)) == 48
    for source in (io.BytesIO(b"time,a,b,c\n2021-07-01,1,2,3\n"), pd.DataFrame([[1, 2, 3, 4]])):
        with pytest.raises(InputError, match=r"columns.*3|3 columns"):
            read_table(source)


def test_a_line_of_the_longest_length_is_read():
    line = "2021-07-01,1,".ljust(limits.TABLE_LINE_LENGTH, "x")
    assert table(f"date,a,note\n{line}\n").numbers("a").tolist() == [1]
    with pytest.raises(InputError, match="line 2: is longer than the limit"):
        table(f"date,a,note\n{line}x\n")
