"""Stamps, steps and clocks, on weather made here."""

import subprocess
import sys
from dataclasses import fields

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import port
from port.core.notices import Notices
from port.reading import named_bytes
from port.weather.hourly.daylight import mean_sine
from port.weather.hourly.file_hours import make_hours
from port.weather.hourly.reports import Reports, Site, Timing
from port.weather.hourly.sun import sun_height

SITE = Site("", 45.0, -93.0, -6.0)
PLACE = {"latitude": 45, "longitude": -93, "utc_offset": -6}
START = np.datetime64("2019-06-10T00:00:00")


def every(minutes, count, start=START):
    return start + np.arange(count) * np.timedelta64(60 * minutes, "s")


def table(times, name="made.csv", **columns):
    rows = [["time", *columns], *zip(times, *columns.values(), strict=True)]
    return named_bytes("\n".join(",".join(map(str, row)) for row in rows).encode(), name)


def made(times, values, site=SITE, **declared):
    reports = Reports("made", times, values, lambda row, cause: port.InputError(cause), **declared)
    return make_hours(reports, site, "made", Notices())


def said(result):
    return {notice.code: notice.message for notice in result.warnings}


@pytest.mark.slow
@settings(max_examples=150)
@given(
    minutes=st.sampled_from([1, 5, 10, 15, 20, 30, 60]),
    stamp=st.sampled_from(["start", "middle", "end"]),
    zone=st.sampled_from([-11, -6, -3.5, 0, 1, 5.75, 12]),
    clock=st.sampled_from(["local", "utc", -8.0, 5.5]),
    summed=st.booleans(),
    declared=st.booleans(),
    seed=st.integers(0, 99),
)
def test_the_same_weather_gives_the_same_hours(minutes, stamp, zone, clock, summed, declared, seed):
    rng = np.random.default_rng(seed)
    air, sun = rng.uniform(-5, 30, (48, 60)), rng.uniform(0, 900, (48, 60))
    ahead = {"local": zone, "utc": 0}.get(clock, clock) - zone
    late = minutes * 60 * {"start": 0, "middle": 0.5, "end": 1}[stamp] + 3600 * ahead
    times = every(minutes, 48 * 60 // minutes) + np.timedelta64(int(late), "s")
    order = rng.permutation(len(times))
    values = {
        "temperature": air.reshape(-1, minutes).mean(axis=1)[order],
        "radiation": sun.reshape(-1, minutes).mean(axis=1)[order] * (60 * minutes if summed else 1),
    }
    hours = made(
        times[order],
        values,
        Site(utc_offset=zone),
        clock=clock,
        timing=Timing(stamp, 60 * minutes if declared else None),
        sums=["radiation"] if summed else [],
    )
    assert (hours.hours.astype("datetime64[h]") == every(60, 48)).all()
    assert hours.values["temperature"] == pytest.approx(air.mean(axis=1))
    assert hours.values["radiation"] == pytest.approx(sun.mean(axis=1))


@settings(max_examples=25)
@given(st.sampled_from([10, 30, 60]), st.booleans(), st.integers(-11, 12), st.booleans())
def test_a_table_gives_the_same_hours_with_its_options(minutes, ending, zone, utc):
    air = np.random.default_rng(1).integers(0, 30, 30 * 60 // minutes)
    times = every(minutes, len(air)) + np.timedelta64(minutes * ending - 60 * zone * utc, "m")
    hourly = port.read_hourly(
        table(times, air_temp_c=air), hour_ending=ending, utc=utc, utc_offset=zone
    )
    assert (hourly.times == every(60, 30)).all()
    assert hourly.temperature == pytest.approx(air.reshape(30, -1).mean(axis=1))
    assert (hourly.step, "step" in said(hourly)) == (minutes / 60, minutes < 60 and not ending)


@settings(max_examples=40)
@given(st.sampled_from([3, 6, 24]), st.sampled_from(["start", "end"]), st.integers(-89, 89))
def test_long_records_keep_their_mean(step, stamp, latitude):
    sun = np.random.default_rng(2).uniform(0, 200, 6)
    times = every(60 * step, 6) + np.timedelta64(step * (stamp == "end"), "h")
    hours = made(times, {"radiation": sun}, Site("", latitude, 7, 1), timing=Timing(stamp))
    assert hours.hours[0].astype("datetime64[h]") == START
    assert hours.values["radiation"].reshape(6, step).mean(axis=1) == pytest.approx(sun)


@pytest.mark.parametrize("minutes, first", [(60, 0), (60, 30), (30, 0), (10, 5)])
def test_instants_of_sunlight_give_the_hours_mean(minutes, first):
    clock = first + minutes * np.arange(6 * 60 // minutes)
    times = START + clock.astype("timedelta64[m]")
    hours = made(times, {"radiation": 1.0 * clock}, timing=Timing("instant"))
    assert hours.values["radiation"][:5] == pytest.approx([30, 90, 150, 210, 270])
    assert len(hours.hours) == 6


def test_an_hour_across_a_half_hour_zone_is_shared():
    values = {"radiation": np.array([100.0, 300, 700])}
    hours = made(every(60, 3), values, Site(utc_offset=5.5), clock="utc", timing=Timing("start"))
    assert (hours.hours[0] % 24, *hours.values["radiation"][:2]) == (6, 200, 500)


def test_sums_follow_a_step_that_changes():
    times = np.concatenate([every(60, 12), every(10, 72, START + np.timedelta64(12, "h"))])
    sums = 400.0 * np.repeat([3600, 600], [12, 72])
    hours = made(times, {"radiation": sums}, timing=Timing("start"), sums=["radiation"])
    assert hours.values["radiation"] == pytest.approx([400] * 24)


def test_daily_weather_is_held_and_its_sunlight_spread():
    days = every(1440, 3).astype("datetime64[D]")
    columns = {"air_temp_c": [10, 14, 12], "radiation_wm2": [300, 90, 210]}
    hourly = port.read_hourly(table(days, **columns, longwave_wm2=[310, 350, 330]), **PLACE)
    assert hourly.temperature.tolist() == [10] * 24 + [14] * 24 + [12] * 24
    assert hourly.longwave[24:48].tolist() == [350] * 24
    top = port.with_sun(hourly).extraterrestrial[:24]
    assert hourly.radiation[:24] == pytest.approx(300 * top / top.mean(), abs=2)
    assert list(said(hourly)) == ["step"] and "3 daily records" in said(hourly)["step"]
    unplaced = port.read_hourly(table(days, **columns))
    assert unplaced.radiation[24:48].mean() == pytest.approx(90)
    assert "`latitude`" in said(unplaced)["step"]


def test_longer_steps_do_not_pass_for_hours():
    with pytest.raises(port.InputError, match="days apart"):
        port.read_hourly(table(every(7 * 1440, 4), air_temp_c=[3, 5, 4, 8]))
    assert (
        "no step" in said(port.read_hourly(table(every(420, 4), air_temp_c=[3, 5, 4, 8])))["step"]
    )


def test_three_hourly_hours_are_not_left_out():
    rng = np.random.default_rng(3)
    air = rng.integers(10, 25, 24).astype(object)
    others = {name: rng.integers(2, 9, 24) for name in ("wind_speed_ms", "sky_cover_tenths")}

    def site(**window):
        source = table(every(180, 24), air_temp_c=air, rh_percent=[60] * 12 + [70] * 12, **others)
        return port.site_equilibrium(port.read_hourly(source, **PLACE), **window)

    assert "three-hourly" in said(site())["step"] and "incomplete" not in said(site())
    with pytest.raises(port.InputError, match="every 3 hours, and none in `hours`"):
        site(hours=[13, 14])
    air[5] = ""
    assert "1 hour left out" in said(site())["incomplete"]


def test_a_record_with_a_winter_gap_is_no_typical_year():
    autumn, spring = (
        every(60, 30, np.datetime64(day, "s")) for day in ("2011-10-05", "2012-04-02")
    )
    real = port.read_hourly(table([*autumn, *spring], air_temp_c=np.arange(60) % 7))
    assert not real.typical and (real.times[0], real.times[-1]) == (autumn[0], spring[-1])
    assert port.read_hourly(table([*spring, *autumn], air_temp_c=np.arange(60) % 7)).typical


def nsrdb(zone, longitude):
    lines = ["Source,Location ID,Latitude,Longitude,Time Zone", f"NSRDB,7,35,{longitude},{zone}"]
    lines += ["Year,Month,Day,Hour,Minute,Temperature", "2020,5,1,12,30,21", "2020,5,1,13,30,22"]
    return named_bytes("\n".join(lines).encode(), "site.csv")


def test_the_users_clock_wins_or_is_asked_for():
    def first_hour(source, **options):
        return port.read_hourly(source, **options).times[0].astype(int) % 24

    assert first_hour(nsrdb(-7, -106)) == first_hour(nsrdb(0, -2)) == 12
    assert first_hour(nsrdb(-7, -106), utc=True) == first_hour(nsrdb(0, -106), utc_offset=-7) == 5
    with pytest.raises(port.InputError, match="give `utc_offset`"):
        port.read_hourly(nsrdb(0, -106))
    metar = named_bytes(b"station,valid,tmpf\nAAA,2020-01-01 00:53,40\n", "metar.csv")
    with pytest.raises(port.InputError, match="leave out `hour_ending`"):
        port.read_hourly(metar, utc_offset=0, hour_ending=True)


def test_what_was_understood_travels_with_the_hours():
    source = table(every(30, 4), air_temp_c=[1, "", 3, 4], battery=[12] * 4)
    hourly = port.read_hourly(source)
    (found,) = hourly.sources
    assert (found.step, found.first, found.last) == (0.5, START, every(30, 4)[-1])
    assert [c.missing for c in found.columns if c.name == "air_temp_c"] == [0.25]
    assert found.unused == ("battery",)
    as_released = port.Hourly(*(getattr(hourly, each.name) for each in fields(hourly)[:12]))
    assert np.isnan(as_released.longwave).tolist() == [True, True]


@pytest.mark.parametrize("site", [SITE, Site("", -41, 175, 12), Site("", 78, 15, 1)])
def test_the_suns_height_is_pvlibs(site):
    hours = np.arange(430_000, 438_760, 7)
    utc = (hours * 60 + 30 - int(60 * site.utc_offset)).astype("datetime64[m]")
    theirs = sun_height(utc, site.latitude, site.longitude)
    assert mean_sine(hours, site, 1) == pytest.approx(theirs, abs=0.008)


@pytest.mark.slow
def test_reading_needs_neither_pvlib_nor_pandas(tmp_path):
    (tmp_path / "d.csv").write_text(
        "date,radiation_wm2\n2020-05-01,200\n2020-05-02,100\n", encoding="utf-8"
    )
    code = (
        "import sys, port; hourly = port.read_hourly(sys.argv[1], latitude=50);"
        "print(len(hourly.times), sys.modules.keys() & {'pvlib', 'pandas', 'scipy'})"
    )
    run = subprocess.run([sys.executable, "-c", code, tmp_path / "d.csv"], capture_output=True)
    assert run.stdout.split() == [b"48", b"set()"]
