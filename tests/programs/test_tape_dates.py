"""Which days reach THERMOS and PORTP: stray hours, first and last dates, and `--solar`."""

import json
from pathlib import Path

import numpy as np
import pytest
from notices import warned
from synthetic_tapes import STATION, steady

import port
from port.core.bundled import FIXTURES
from port.weather.tapes.deck144 import write_deck144
from port.weather.tapes.deck280 import write_deck280
from port.weather.tapes.tdf14 import write_tdf14

PAIR = {"IPTN": 3, "NHIST": (1, 2, 0), "IYEAR": 1}
SUNNY = {"IPTN": 3, "NHIST": (2, 5, 0), "IYEAR": 1, "ISURF": STATION, "ISLST": STATION}
ALL_DAY = {"MHOUR": 0, "NHOUR": 23}
PROGRAMS = [port.run_thermos, port.run_portp]
SUMMER = 92 * 4


def isd_lite(year):
    hours = np.arange(f"{year}", f"{year + 1}", dtype="datetime64[h]").tolist()
    return "".join(
        f"{t:%Y %m %d %H}{100 + 5 * t.day:6}    50 10100   180{20 + t.hour:6}     4 -9999 -9999\n"
        for t in hours
    ).encode()


def noaa(*years, zone=-5):
    files = [isd_lite(year) for year in years]
    return port.read_hourly(files, utc_offset=zone, latitude=36, longitude=15 * zone)


def samson(year, missing_day=None):
    lines = ["~13722 RALEIGH                NC  -5  N35 52  W078 47   134", "~YR MO DA HR I 3 6"]
    for t in np.arange(f"{year}-05", f"{year}-09", dtype="datetime64[h]").tolist():
        sun = 9999 if t.day == missing_day else (400 + t.day) * (9 <= t.hour <= 15)
        lines.append(f" {t:%y} {t.month:2} {t.day:2} {t.hour + 1:2} 0 {sun:4} A5  3")
    return "\n".join([*lines, ""]).encode()


def points(result):
    return [case.points for case in result.cases]


@pytest.mark.parametrize("run", PROGRAMS)
@pytest.mark.parametrize(
    ("year", "zone", "iyar"),
    [(1973, -5, 0), (1973, -5, 73), (1973, -5, 52), (1953, -5, 52), (1951, 9, 52), (2000, -5, 0)],
)
def test_a_year_of_utc_is_that_year(run, year, zone, iyar):
    assert points(run(PAIR | {"IYAR": iyar}, noaa(year, zone=zone))) == [SUMMER]


@pytest.mark.slow
def test_joined_years_count_from_the_first_whole_one():
    for first in (1973, 2000):
        cases = [PAIR, {"IYEAR": 2}]
        assert points(port.run_portp(cases, noaa(first, first + 1))) == [SUMMER, 2 * SUMMER]


@pytest.mark.slow
def test_stray_hours_that_are_asked_for_are_kept():
    december = PAIR | ALL_DAY | {"MNTH1": 12, "MNTH2": 12}
    assert points(port.run_portp(december | {"IYAR": 72}, noaa(1973))) == [5]
    assert points(port.run_portp(december, noaa(1973), start="1972-12-31")) == [5]
    january = PAIR | ALL_DAY | {"MNTH1": 1, "MNTH2": 1, "IYEAR": 2}
    assert points(port.run_portp(january, noaa(1973, zone=9))) == [31 * 24]


@pytest.mark.parametrize(("zone", "strays"), [(-5, 5), (9, 9)])
def test_the_label_goes_to_the_first_whole_year(zone, strays):
    tape = port.punch_tape(noaa(1973, zone=zone), "deck144", year=1953)
    assert {card[5:7] for card in tape.content.splitlines()} == {b"53"}
    assert warned(tape)["stray-hours"] == strays


@pytest.mark.slow
def test_a_tape_keeps_stray_hours_without_a_label_or_with_their_date():
    plain = port.punch_tape(noaa(1973), "deck144")
    assert (plain.content[5:11], warned(plain)["stray-hours"]) == (b"721231", 5)
    assert points(port.run_portp(PAIR, plain.content, start=1973)) == [SUMMER]
    asked = port.punch_tape(noaa(1973), "deck144", year=1953, start=1972)
    assert asked.content[5:11] == b"521231"
    assert "stray-hours" not in warned(asked)


def test_dates_cut_real_tapes_as_if_they_held_nothing_else():
    whole, part = steady("1959-05-01", "1960-10-01"), steady("1960-07-01", "1960-08-11")
    dates = {"start": "1960-07", "end": "1960-08-10"}
    for solar in (write_deck280(whole), port.run_solr(write_deck280(whole))):
        cut = port.run_thermos(SUNNY, write_tdf14(whole), solar, **dates)
        short = port.run_thermos(SUNNY, write_tdf14(part), write_deck280(part))
        assert cut.listing == short.listing
        assert points(cut) == [40 * 4]
        assert "calendar-years" in warned(short).keys() - warned(cut).keys()
    assert points(port.run_portp(PAIR, write_deck144(whole), **dates)) == [41 * 4]


def test_dates_are_the_weathers_own_and_a_month_within_them_is_still_missed():
    deck = PAIR | {"IYAR": 52, "IYEAR": 2}
    result = port.run_thermos(deck, noaa(1973), start="1973-07", end="1974-06")
    assert points(result) == [61 * 4]
    assert warned(result)["calendar-years"] == 1


@pytest.mark.parametrize(
    ("dates", "cause"),
    [
        ({"start": 1961}, "run from 1960-05-31 to 1960-08-31"),
        ({"start": 1961, "end": 1960}, "is after end="),
        ({"end": "1960-07-01T12"}, "only whole days"),
        ({"start": "July"}, "is not a date"),
    ],
)
def test_dates_that_cannot_be_honoured_are_refused(dates, cause):
    with pytest.raises(port.InputError, match=cause):
        port.run_portp(PAIR, write_deck144(steady()), **dates)


@pytest.mark.parametrize(("program", "write"), [("portp", write_deck144), ("thermos", write_tdf14)])
def test_the_commands_take_dates(wxport, program, write):
    Path("tape").write_bytes(write(steady()))
    deck = f"&TEMPS IPTN=3, NHIST=1,2,0, ISURF={STATION} &END"
    dates = ("--from", "1960-07-30", "--to", "1960-07")
    done = wxport(program, "--surface", "tape", *dates, "--json", stdin=deck)
    assert json.loads(done.stdout)["cases"][0]["points"] == {"portp": 8, "thermos": 4}[program]


def test_convert_takes_a_date_or_a_format_after_to(wxport):
    def convert(*options):
        return wxport("convert", FIXTURES / "miami.tdf14.gz", *options)

    june = convert("--format", "deck144", "--to", "1962-06").stdout
    assert len(june.splitlines()) == 30 * 24
    assert convert("--to", "1962-06", "--to", "DECK144").stdout == june
    day = convert("--to", "csv", "--from", "1962-08-31").stdout.splitlines()
    assert (len(day), day[1][:16]) == (25, "1962-08-31T00:00")
    assert "neither a date" in convert("--to", "tdf15").stderr
    assert "differ" in convert("--to", "csv", "--format", "tdf14").stderr


@pytest.mark.parametrize("iyar", [0, 52])
def test_samson_gives_radiation_and_its_gaps_are_not_filled(iyar):
    result = port.run_thermos(SUNNY | {"IYAR": iyar}, noaa(1973), samson(1973, missing_day=10))
    assert points(result) == [SUMMER - 3 * 4]
    assert warned(result)["no-radiation"] == 3 * 4
    assert "estimated-radiation" not in warned(result)


@pytest.mark.slow
def test_radiation_is_matched_by_date_whatever_its_own_first_year():
    both = port.read_hourly([samson(1972), samson(1973, missing_day=10)])
    tape = port.punch_tape(port.read_hourly([samson(1972), samson(1973)]), "deck280", station=7)
    deck = SUNNY | {"IYAR": 52}
    assert points(port.run_thermos(deck, noaa(1973), both)) == [SUMMER - 3 * 4]
    assert points(port.run_thermos(deck, noaa(1973), tape.content)) == [SUMMER]
    labelled = port.punch_tape(samson(1973), "deck280", station=7, year=1952)
    assert points(port.run_thermos(deck, noaa(1973), labelled.content)) == [SUMMER]
    surface = write_tdf14(steady("1973-05-01", "1973-09-01"))
    assert points(port.run_thermos(SUNNY, surface, both)) == [SUMMER - 3 * 4]


def test_a_table_of_radiation_takes_the_surfaces_place_and_zone():
    hours = np.arange("1973-05", "1973-09", dtype="datetime64[h]").tolist()
    rows = "".join(f"{t},{(400 + t.day) * (14 <= t.hour <= 20)}\n" for t in hours)
    table = f"time_utc,solar_radiation_wm2\n{rows}".encode()
    assert points(port.run_thermos(SUNNY, noaa(1973), table)) == [SUMMER]


@pytest.mark.slow
def test_radiation_that_does_not_fit_is_refused():
    for surface, solar, cause in (
        (noaa(1973), samson(1980), "none on the surface weather's days"),
        (noaa(1973), noaa(1973), "has no radiation"),
        (noaa(1973, zone=-8), samson(1973), "hours do not match"),
    ):
        with pytest.raises(port.InputError, match=cause):
            port.run_thermos(SUNNY, surface, solar)


def test_a_real_noaa_year(weather):
    year = port.read_hourly(weather / "hourly/formats/isd-723030-13714-1973.xz", utc_offset=-5)
    assert points(port.run_portp(FIXTURES / "table_5.nml", year)) == [368, 184, 716, 366]


def test_fresno_from_july_1952_gives_table_6(weather):
    file = weather / "hourly/study-sites/fresno-1952-53-temperature.csv.xz"
    fresno = port.read_hourly(file, utc_offset=-8)
    result = port.run_thermos(FIXTURES / "table_6.nml", fresno, start="1952-07")
    fits = [case.fits[0] for case in result.cases]
    assert [(round(fit.mean, 1), round(fit.standard_deviation, 1)) for fit in fits] == [
        (89.1, 8.5),
        (88.3, 8.0),
    ]
    assert all(isinstance(each, port.KnownDefect) for each in result.warnings)
