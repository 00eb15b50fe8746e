"""The checks of the clock, of filler and of files that are joined, on weather made here."""

from dataclasses import replace

import numpy as np
import pytest

import port
from port.reading import named_bytes
from port.weather.hourly.sun import sun_height

PLACE = {"latitude": 48, "longitude": 11, "utc_offset": 1}
DOUBTS = {"clock", "hour-late", "summer-time", "filler", "no-sunlight", "impossible-sunlight"}


def sound(days=12, first="2022-06-01", latitude=48):
    times = np.datetime64(first, "m") + np.arange(24 * days) * np.timedelta64(60, "m")
    rng = np.random.default_rng(0)
    sine = sun_height(times - np.timedelta64(30, "m"), latitude, 11)
    return {
        "time": times,
        "air_temp_c": (12 + 9 * sine + rng.normal(0, 1, len(times))).round(1),
        "rh_percent": rng.integers(40, 90, len(times)),
        "wind_speed_ms": rng.uniform(1, 6, len(times)).round(1),
        "radiation_wm2": (1000 * sine * rng.uniform(0.3, 1, len(times))).round(),
    }


def table(columns, name="made.csv"):
    rows = [columns, *zip(*columns.values(), strict=True)]
    return named_bytes("\n".join(",".join(map(str, row)) for row in rows).encode(), name)


def said(*files, **options):
    hourly = port.read_hourly([table(each) for each in files], **options)
    return {notice.code: notice.message for notice in hourly.warnings}


def later(columns, hours):
    return columns | {"time": columns["time"] + np.asarray(hours) * np.timedelta64(1, "h")}


@pytest.mark.parametrize("latitude", [48, -35, 0, 69, 80])
def test_a_sound_year_gets_no_warning(latitude):
    assert said(sound(365, "2022-01-01", latitude), **PLACE | {"latitude": latitude}) == {}


def test_the_clock_is_held_against_the_sun():
    assert said(sound()) == {}
    assert "hour from 19:00" in said(later(sound(), 7))["clock"]
    assert said(later(sound(), 7), utc=True, utc_offset=-7) == {}
    assert list(said(later(sound(), -1), **PLACE)) == ["clock"]
    assert list(said(later(sound(), 12), **PLACE)) == ["clock"]
    assert "hour_ending=True" in said(later(sound(), 1), **PLACE)["hour-late"]
    assert said(later(sound(), 1), hour_ending=True, **PLACE) == {}


def test_blank_nights_do_not_hide_the_clock():
    weather = later(sound(), 4)
    weather["radiation_wm2"] = [value or "" for value in weather["radiation_wm2"]]
    assert "hour from 16:00" in said(weather)["clock"]


@pytest.mark.parametrize(
    "first, jump, words",
    [("2022-03-10", 1, "02:00 is skipped on 2022-03-13"), ("2022-11-03", -1, "01:00 is repeated")],
)
def test_summer_time_shows_in_the_stamps(first, jump, words):
    weather = sound(7, first)
    del weather["radiation_wm2"]
    changed = later(weather, jump * (np.arange(168) >= 74))
    assert words in said(changed)["summer-time"]
    assert "summer-time" not in said(later(changed, 24))
    assert "summer-time" not in said(changed, utc=True, utc_offset=0)


@pytest.mark.slow
def test_summer_time_shows_in_the_daylight():
    weather = sound(365, "2022-01-01")
    sun = weather["radiation_wm2"]
    sun[2040:7200] = sun[2039:7199].copy()
    assert "later in July" in said(weather)["summer-time"]


@pytest.mark.parametrize(
    "column, ends, words",
    [
        ("air_temp_c", (8, 19), "temperature is on a straight line"),
        ("radiation_wm2", (700, 120), "radiation is on a straight line"),
        ("wind_speed_ms", (2.5, 2.5), "wind (2.5 m/s) is constant"),
        ("radiation_wm2", (0, 0), "global radiation is 0 all day"),
    ],
)
def test_filler_is_named_by_its_dates(column, ends, words):
    weather = sound()
    weather[column][72:168] = np.linspace(*ends, 96).round(1)
    hourly = port.read_hourly(table(weather), **PLACE)
    (notice,) = hourly.warnings
    assert f"{words} from 2022-06-04 to 2022-06-07" in notice.message
    assert np.flatnonzero(hourly.suspect).tolist() == list(range(72, 168))
    assert hourly.radiation.tolist() == weather["radiation_wm2"].tolist()


def test_a_cover_that_never_changes_is_doubted_but_fog_is_not():
    weather = sound() | {"sky_cover_tenths": np.zeros(288)}
    assert "sky cover (0 tenths) is constant" in said(weather)["filler"]
    weather["sky_cover_tenths"][100:] = 10
    weather["rh_percent"][100:] = 100
    assert said(weather) == {}


def test_impossible_sunlight():
    weather = sound()
    weather["radiation_wm2"][48] = 400
    hourly = port.read_hourly(table(weather), **PLACE)
    assert "in 1 hour, on 2022-06-03" in hourly.warnings[0].message
    assert np.flatnonzero(hourly.suspect).tolist() == [48]
    weather["radiation_wm2"][96:120] += 200
    assert "on 2022-06-05" in said(weather)["impossible-sunlight"]


def epw(weather, *, humidity=50, place="48,11"):
    sine = sun_height(weather["time"] - np.timedelta64(30, "m"), 48, 11)
    lines = [f"LOCATION,Made,-,-,-,1,{place},1,500", "DATA PERIODS,1,1,Data,Sunday,1/1,12/31"]
    for time, air, up in zip(
        weather["time"].tolist(), weather["air_temp_c"], sine > 0, strict=True
    ):
        stamp = f"{time.year},{time.month},{time.day},{time.hour + 1},0,?"
        light = f"0,{600 * up},{80 * up}"
        lines.append(f"{stamp},{air},5,{humidity},9e4,0,0,9999,{light},0,0,0,0,0,3,5,5")
    return named_bytes("\n".join(lines).encode(), "made.epw"), sine


def test_global_radiation_of_zero_is_made_from_its_parts():
    source, sine = epw(sound(2), humidity=110)
    hourly = port.read_hourly(source)
    assert hourly.radiation[8:16] == pytest.approx(600 * sine[8:16] + 80, abs=3)
    assert [notice.code for notice in hourly.warnings] == ["no-sunlight"]
    assert not hourly.suspect.any() and (hourly.humidity == 100).all()


def test_joined_files_are_compared():
    weather = sound(2)
    assert said(weather, weather) == {}
    warmer = weather | {"air_temp_c": weather["air_temp_c"] + 4}
    assert "temperature in 48 hours, by up to 4 C" in said(weather, warmer)["files-differ"]
    here, there = weather | {"station": ["A"] * 48}, later(weather, 48) | {"station": ["B"] * 48}
    assert "A and B" in said(here, there)["stations-differ"]
    solar = {"time": weather["time"], "radiation_wm2": here.pop("radiation_wm2")}
    assert said(here, solar | {"station": ["B"] * 48}) == {}
    far = port.read_hourly([epw(weather)[0], epw(weather, place="49,11")[0]])
    assert any("111 km apart" in notice.message for notice in far.warnings)


def test_the_winds_height_reaches_the_equilibrium():
    hourly = port.read_hourly(table(sound(2)), **PLACE)

    def wind(weather, **options):
        site = port.site_equilibrium(weather, **options)
        told = [notice.message for notice in site.warnings if notice.code == "wind-height"]
        return site.inputs["wind"].mean(), "".join(told)

    usual, low = wind(hourly)[0], wind(hourly, wind_height=2)[0]
    assert wind(replace(hourly, wind_height=2))[0] == low > usual
    assert wind(replace(hourly, wind_height=2), wind_height=10) == (usual, "")
    speed, told = wind(replace(hourly, likely_wind_height=2))
    assert speed == usual and "give wind_height=2" in told


@pytest.mark.slow
def test_sound_real_files_raise_no_doubt(weather):
    files = sorted((weather / "hourly").glob("[fos]*/*"))
    assert len(files) > 20
    for path in files:
        in_utc = path.name.startswith(("isd", "iem", "ghcnh", "global", "open", "fresno-1952"))
        station = "EHAM" if "netherlands" in path.name else None
        year = {"w2-spo": 2001, "w2-col": 1995}.get(path.name[:6])
        hourly = port.read_hourly(
            path, utc_offset=0 if in_utc else None, station=station, year=year
        )
        # Bonneville skips an hour as each summer time starts, and Spokane's noon moves with it.
        expected = {"summer-time"} if path.name.startswith(("w2-bon", "w2-spo")) else set()
        assert DOUBTS & {notice.code for notice in hourly.warnings} == expected, path.name
