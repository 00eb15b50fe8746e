"""Units that are held against the values, and zones that a table leaves open."""

import numpy as np
import pandas as pd
import pytest
from notices import warned

import port
from port.reading import named_bytes
from port.weather.hourly.daylight import mean_sine
from port.weather.hourly.reports import Site

pytestmark = pytest.mark.filterwarnings("ignore")
PLACE = {"latitude": 42, "longitude": -74, "utc_offset": -5}


def weather(start="2021-07-01", hours=240, latitude=42, air=20):
    times = pd.date_range(start, periods=hours, freq="h")
    counts = times.to_numpy("datetime64[h]").astype(int)
    wave = np.sin(counts / 4)
    columns = {
        "air_temperature_c": air + wave,
        "relative_humidity_percent": 60 + 20 * wave,
        "wind_speed_ms": 4 + wave,
        "solar_radiation_wm2": 1000 * mean_sine(counts, Site("", latitude, -74, -5)),
    }
    return pd.DataFrame(columns, index=times.rename("time"))


def as_file(frame):
    return named_bytes(frame.to_csv().encode(), "made.csv")


@pytest.mark.parametrize("given", [as_file, pd.DataFrame.copy])
@pytest.mark.parametrize(
    ("column", "factor"), [("relative_humidity_percent", 100), ("solar_radiation_wm2", 1000)]
)
def test_fractions_and_kilowatts_get_their_true_values(given, column, factor):
    true = weather()
    read = port.read_hourly(given(true.assign(**{column: true[column] / factor})), **PLACE)
    assert read.to_frame()[column].to_numpy() == pytest.approx(true[column].to_numpy())
    assert warned(read) == {"unit-corrected": 1}


@pytest.mark.parametrize(
    ("hours", "factor", "place"), [(240, 0.0036, PLACE), (24, 0.001, PLACE), (240, 0.001, {})]
)
def test_dim_sunlight_of_uncertain_unit_is_refused(hours, factor, place):
    frame = weather(hours=hours)
    frame["solar_radiation_wm2"] *= factor
    with pytest.raises(port.InputError, match="solar_radiation_wm2:kW/m2"):
        port.read_hourly(frame, **place)
    true_unit = "kW/m2" if factor == 0.001 else "MJ/m2"
    for unit, times in ((true_unit, 1 / factor), ("W/m2", 1)):
        named = {"radiation": f"solar_radiation_wm2:{unit}"}
        read = port.read_hourly(frame, columns=named, **place)
        assert read.radiation[7] == pytest.approx(frame["solar_radiation_wm2"].iloc[7] * times)


@pytest.mark.parametrize(
    ("frame", "place"),
    [
        (weather(hours=4), PLACE),
        (weather(hours=4), {}),
        (weather("2021-12-10", air=-20), PLACE | {"latitude": 78}),
        (weather("2021-12-10", air=-20), {}),
    ],
)
def test_a_sensors_offset_in_the_dark_is_kept(frame, place):
    read = port.read_hourly(frame.assign(solar_radiation_wm2=0.4), **place)
    assert read.radiation == pytest.approx(0.4)


def test_a_few_hours_at_one_percent_are_asked_about():
    frame = weather(hours=3).assign(relative_humidity_percent=1)
    with pytest.raises(port.InputError, match="fraction"):
        port.read_hourly(frame)
    named = {"humidity": "relative_humidity_percent:percent"}
    assert port.read_hourly(frame, columns=named).humidity == pytest.approx(1)


@pytest.mark.parametrize("given", [as_file, pd.DataFrame.copy])
@pytest.mark.parametrize(
    ("zone", "offset"), [("America/New_York", -5), ("Europe/Berlin", 1), ("Etc/GMT-10", 10)]
)
@pytest.mark.parametrize("start", ["2021-03-12", "2021-03-26", "2021-07-01"])
def test_daily_rows_keep_their_dates(given, zone, offset, start):
    days = pd.date_range(start, periods=5, tz=zone, name="time")
    frame = pd.DataFrame({"air_temperature_c": [1, 2, 9, 4, 5]}, index=days)
    for each, told in ((frame, None), (frame.tz_convert("UTC"), offset)):
        read = port.read_hourly(given(each), utc_offset=told)
        assert read.times[0] == np.datetime64(start)
        assert read.temperature.tolist() == np.repeat([1, 2, 9, 4, 5], 24).tolist()


@pytest.mark.parametrize(
    ("zone", "start", "offset"),
    [
        ("America/New_York", "2021-07-01", -5),
        ("Europe/London", "2021-07-01", 0),
        ("Australia/Sydney", "2021-01-05", 10),
    ],
)
def test_a_frames_zone_gives_standard_time(zone, start, offset):
    read = port.read_hourly(weather(start, 48)[["air_temperature_c"]].tz_localize(zone))
    assert (read.site.utc_offset, warned(read)) == (offset, {})
    assert read.times[1] == np.datetime64(start)


@pytest.mark.parametrize(
    ("start", "place", "offset", "guessed"),
    [
        ("2021-07-01", {}, -4, True),
        ("2021-07-01", {"longitude": -74}, -5, True),
        ("2021-07-01", {"longitude": -63}, -4, False),
        ("2021-07-01", {"utc_offset": -5}, -5, False),
        ("2021-01-05", {"latitude": 42}, -5, False),
    ],
)
def test_a_lone_offset_may_be_summer_time(start, place, offset, guessed):
    frame = weather(start, 48)[["air_temperature_c"]].tz_localize("America/New_York")
    read = port.read_hourly(as_file(frame), **place)
    assert (read.site.utc_offset, "zone-guess" in warned(read)) == (offset, guessed)


@pytest.mark.parametrize(
    ("zone", "offset", "hour"),
    [
        ("Etc/GMT+5", -5, 12),
        ("America/New_York", None, 11),
        ("CST", -5, 13),
        ("CST", 8, 12),
        ("BST", 0, 11),
        ("LST", None, 12),
    ],
)
def test_a_zone_in_the_header_is_followed(zone, offset, hour):
    frame = weather("2021-07-01 12:00", 5)[["air_temperature_c"]].rename_axis(f"time ({zone})")
    read = port.read_hourly(as_file(frame), utc_offset=offset)
    assert (read.times[0], warned(read)) == (np.datetime64(f"2021-07-01T{hour}"), {})


@pytest.mark.parametrize("zone", ["CST", "SAST"])
def test_an_unsettled_abbreviation_is_told(zone):
    frame = weather(hours=5).rename_axis(f"time ({zone})")
    assert "unknown-zone" in warned(port.read_hourly(as_file(frame)))


@pytest.mark.parametrize(("units", "speed", "factor"), [("si", "ms", 1), ("us", "mph", 0.44704)])
def test_equilibrium_keeps_the_measured_wind_and_reads_back(units, speed, factor):
    given, how = weather(hours=48), {"model": "edinger", "units": units}
    site = port.site_equilibrium(port.read_hourly(given, **PLACE), hours="6-18", **how)
    frame = site.to_frame()
    measured = given["wind_speed_ms"].between_time("6:00", "18:00").to_numpy() / factor
    assert frame[f"wind_speed_{speed}"].to_numpy() == pytest.approx(measured)
    assert frame.columns[-1] == f"model_wind_{speed}"
    assert frame.iloc[:, -1].to_numpy() == pytest.approx(measured * np.log(2e3) / np.log(1e4))
    again = port.site_equilibrium(port.read_hourly(as_file(frame), **PLACE), **how)
    assert again.balance.equilibrium == pytest.approx(site.balance.equilibrium)
