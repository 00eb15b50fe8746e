"""A typical year that is given one calendar year, and the periods of `convert`."""

import json

import numpy as np
import pandas as pd
import pytest

import port
from port.core.bundled import FIXTURES

MIAMI = FIXTURES / "miami.tm2.gz"
PLACE = {"latitude": 45, "longitude": -93, "utc_offset": -6}
pytestmark = pytest.mark.filterwarnings("ignore::port.InputWarning")


def winter(february, **reading):
    """February of one year and March of 1972, with no radiation, so that the sun is placed."""
    months = (np.datetime64(f"{february}-02"), np.datetime64("1972-03"))
    times = np.concatenate([np.arange(each, each + 1, dtype="datetime64[h]") for each in months])
    random = np.random.default_rng(1)
    columns = {
        "air_temperature_c": random.uniform(5, 15, len(times)),
        "relative_humidity_percent": random.uniform(40, 90, len(times)),
        "wind_speed_ms": random.uniform(1, 6, len(times)),
        "sky_cover_tenths": random.integers(0, 11, len(times)),
    }
    text = pd.DataFrame({"time": times.astype("datetime64[s]"), **columns}).to_csv(index=False)
    return port.read_hourly(text.encode(), **PLACE, **reading)


@pytest.mark.parametrize(("february", "year"), [(1981, 2001), (1981, 2004), (1980, 2004)])
@pytest.mark.parametrize(
    "method",
    [port.with_sun, port.site_equilibrium, lambda weather: port.water_temperature(weather, 2)],
)
def test_only_the_dates_change(method, february, year):
    own, dated = (method(winter(february, year=each)).to_frame() for each in (None, year))
    pd.testing.assert_frame_equal(
        own.reset_index(drop=True), dated.reset_index(drop=True), check_exact=True
    )
    assert set(dated.index.year) == {year} and dated.index.is_monotonic_increasing
    assert list(own.index.strftime("%m-%d %H")) == list(dated.index.strftime("%m-%d %H"))
    assert len(dated.loc[f"{year}-03-10" : f"{year}-03-12"].iloc[:, 0].rolling("1D").mean()) == 72


@pytest.mark.parametrize(("february", "year"), [(1981, 2001), (1981, 2004), (1980, 2004)])
def test_its_frame_is_read_back_as_the_same_typical_year(february, year):
    weather = winter(february, year=year)
    again = port.read_hourly(weather.to_frame().iloc[48:])
    assert again.typical
    np.testing.assert_array_equal(again.times, weather.times[48:])
    np.testing.assert_array_equal(again.own_years, weather.own_years[48:])
    assert set(port.read_hourly(weather.to_frame(), year=2008).own_years) == {february, 1972}


def test_a_frame_that_was_moved_or_filled_is_a_plain_record():
    frame = winter(1981, year=2004).to_frame()
    assert not port.read_hourly(frame.shift(400, freq="D")).typical
    assert not port.read_hourly(frame.asfreq("h").ffill()).typical


def test_29_february_is_never_lost():
    with pytest.raises(port.InputError, match=r"24 hours of 29 February.*year=2000") as raised:
        winter(1980, year=2001)
    assert raised.value.argument == "year"


@pytest.mark.parametrize("year", [62, 2001.5, True, "soon"])
def test_a_bad_year_is_refused(year):
    with pytest.raises(port.InputError, match="from 1800 to 2200"):
        port.read_hourly(MIAMI, year=year)


def test_a_true_record_keeps_its_dates_and_says_so():
    weather = winter(1972, year=2001)
    assert str(weather.times[0]) == "1972-02-01T00"
    assert "option-unused" in [notice.code for notice in weather.warnings]


def test_convert_dates_the_csv_and_takes_a_time_of_day(wxport):
    period = "--from", "2001-07-04T11:00Z", "--to", "2001-07-04T08:00"
    shown = json.loads(wxport("convert", MIAMI, "--year", 2001, *period, "--json").stdout)
    assert shown["hours"]["time"] == [f"2001-07-04T0{hour}:00" for hour in (6, 7, 8)]
    assert not shown["warnings"]


def test_on_a_tape_the_year_is_a_label_and_the_dates_are_the_files_own(wxport):
    tape = "convert", MIAMI, "--format", "deck144", "--year", 1965
    done = wxport(*tape, "--from", "1964-07", "--to", "1964-07", "--estimate")
    assert done.stdout.startswith("1283965070100") and len(done.stdout.splitlines()) == 744
    assert "--estimate applies to nothing" in done.stderr and "--year" not in done.stderr
    assert "whole days" in wxport(*tape, "--from", "1964-07-04T06:00").stderr


def test_the_frame_has_a_unit_for_each_column():
    frame = port.with_sun(MIAMI).to_frame()
    assert list(frame.attrs["units"]) == list(frame)
    assert frame.attrs["units"]["wind_speed_ms"] == "m/s"
