"""`water_temperature` and `wxport water`."""

import json
import re
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure

import port
from port.core.bundled import FIXTURES
from port.core.progress import reporting_to

MIAMI = FIXTURES / "miami.tm2.gz"
PLACE = {"latitude": 25.8, "longitude": -80.3, "utc_offset": -5}


@pytest.fixture(scope="module")
def summer():
    """Miami's typical summer as the hours of 2001."""
    frame = port.read_hourly(MIAMI).to_frame().iloc[:, :5].reset_index(drop=True)
    frame.attrs.clear()
    return frame.set_axis(pd.date_range("2001-06-01", periods=len(frame), freq="h", name="time"))


def run(frame, depth=3, place=PLACE, **options):
    return port.water_temperature(port.read_hourly(frame, **place), depth, units="si", **options)


def codes(result):
    return {each.code: each.count for each in result.warnings}


@pytest.mark.slow
def test_the_statistics_are_those_of_the_hours(summer):
    result = run(summer, limit=30, months="7-8")
    water, found = result.to_frame()["water_c"], result.statistics
    assert found.hours == len(water) == 62 * 24
    assert found.exceedance[5] == pytest.approx(water.quantile(0.95))
    assert found.hours_above_limit == (water > 30).sum() > 0
    for days, spell in found.worst.items():
        means = water.resample("D").mean().rolling(days).mean()
        assert (spell.mean, spell.last_day) == (
            pytest.approx(means.max()),
            str(means.idxmax().date()),
        )
    assert list(found.worst) == [1, 7, 30]
    assert water.to_numpy() == pytest.approx(run(summer).water[30 * 24 :])


def test_a_load_in_any_unit_warms_the_pond_and_evaporates_it(summer):
    loaded = run(summer, load=250)
    for same in ({"load": 500, "area": "200 ha"}, {"load": "250W/m2", "area": 7}):
        assert run(summer, **same).water == pytest.approx(loaded.water)
    assert loaded.without_load == pytest.approx(run(summer).water)
    extra = loaded.statistics.evaporation - loaded.statistics_without_load.evaporation
    assert 0.6 < extra * 2.43e6 / 86400 / 250 < 0.9  # most of a load leaves as vapour


def test_us_units_are_the_same_water(summer):
    si = run(summer, limit=30, start_temperature=20)
    us = port.water_temperature(si.weather, "9.84252ft", limit=86, start_temperature=68)
    assert us.water == pytest.approx(si.water * 1.8 + 32, abs=1e-4)
    assert us.statistics.evaporation * 25.4 == pytest.approx(si.statistics.evaporation)
    assert us.statistics.hours_above_limit == si.statistics.hours_above_limit


def test_three_hourly_and_daily_weather_give_nearly_the_same_days(summer):
    def days(frame):
        return run(frame).to_frame()["water_c"].resample("D").mean()

    for coarse in (summer.iloc[1::3], summer.resample("D").mean()):
        assert (days(coarse) - days(summer)).abs().mean() < 0.4
    assert "gaps-filled" not in codes(run(summer.iloc[1::3]))


def test_a_short_gap_is_filled_from_the_same_hours_and_a_long_one_is_left_out(summer):
    holed = summer.drop(summer.index[500:530]).drop(summer.index[1200:1400])
    result, whole = run(holed), run(summer)
    assert (codes(result)["gaps-filled"], codes(result)["left-out"]) == (30, 200)
    assert result.statistics.hours == len(summer) - 200
    assert not result.counted[1200:1400].any()
    assert result.air[510] == pytest.approx((whole.air[486] + whole.air[534]) / 2)
    assert np.abs(result.water - whole.water)[:1200].max() < 1


def test_blank_nights_are_dark_even_with_no_place(summer):
    plain = summer.drop(columns="sky_cover_tenths")
    blank = plain.assign(solar_radiation_wm2=plain["solar_radiation_wm2"].replace(0, np.nan))
    result = run(blank, place={})
    assert "blank-nights" in codes(result)
    assert result.water == pytest.approx(run(plain, place={}).water, abs=0.1)
    assert abs(result.water.mean() - run(summer).water.mean()) < 0.7


def test_sunlight_at_night_is_neither_used_nor_counted(summer):
    stuck = summer.copy()
    stuck.loc["2001-07-10":"2001-07-19", "solar_radiation_wm2"] = 900.0
    result = run(stuck)
    assert codes(result)["left-out"] >= 240
    assert result.water.max() < run(summer).water.max() + 0.5
    assert not any("used as it is" in each.message for each in result.warnings)


def test_measured_long_wave_is_used_unless_declined(summer):
    sky = summer.assign(longwave_radiation_wm2=470 + np.arange(len(summer)) % 7 * 5.0)
    assert run(sky).water.mean() > run(summer).water.mean() + 0.5
    assert run(sky, longwave="estimated").water == pytest.approx(run(summer).water)


def test_a_start_that_still_shows_is_said(summer):
    assert codes(run(summer, 60))["start-guessed"] > 60 * 24
    given = run(summer, 60, start_temperature=12)
    assert "start-guessed" not in codes(given)
    assert given.water[0] == pytest.approx(12, abs=0.05)


def test_years_are_compared_and_a_southern_summer_stays_whole():
    days = pd.date_range("2001-01-01", "2004-12-31", name="time")
    rng = np.random.default_rng(0)
    air = 18 + 8 * np.cos(2 * np.pi * days.day_of_year / 365) + rng.normal(0, 1, len(days))
    air += np.where((days >= "2002-12-01") & (days < "2003-03-01"), 6, 0)
    columns = {
        "relative_humidity_percent": (50, 90),
        "wind_speed_ms": (1, 5),
        "sky_cover_tenths": (0, 9),
    }
    frame = pd.DataFrame(
        {name: rng.uniform(*ends, len(days)) for name, ends in columns.items()}, days
    )
    south = {"latitude": -35, "longitude": 150, "utc_offset": 10}
    years = run(frame.assign(air_temperature_c=air), place=south).to_frame("years")
    assert list(years.index) == [2001, 2002, 2003]
    assert years["worst_30_day_c"].idxmax() == 2002


@pytest.mark.slow
def test_a_fit_finds_a_known_pond(summer):
    truth = run(summer, port.Pond(1.5, sunlight_factor=0.8, flux_offset=20)).to_frame()["water_c"]
    visits = truth.tz_localize(None).resample("D").mean().to_frame()
    steps = []
    with reporting_to(lambda *step: steps.append(step)):
        fitted = run(summer, observed=visits, fit=True)
    score = fitted.score
    assert score.compared_with == "the day's mean"
    assert score.errors.root_mean_square < score.cross_validated.root_mean_square < 0.15
    assert score.unfitted.root_mean_square > 0.4
    assert fitted.pond.least_depth == pytest.approx(1.5, rel=0.2)
    assert steps[-1] == (5, 5, "fits")
    assert run(summer, fitted.pond).water == pytest.approx(fitted.water)


@pytest.mark.parametrize(
    ("text", "told"),
    [
        ("date,water_c\n2001-07-04,30\n2001-07-11,31\n", set()),
        ("time;water_f\r\n2001-07-11 12:00;87,8\r\n2001-07-04 12:00;86\r\n", set()),
        ("time,water_c\n2001-07-04T17:00Z,30\n2001-07-11T17:00Z,31\n", set()),
        ("date,temp\n2001-07-04,30\n2001-07-11,31\n2001-07-12,\n", {"observed-unit"}),
        ("date,water_c\n2001-07-04,30\n2001-07-11,31\n2002-07-11,9\n", {"observed-outside"}),
        (
            "date,depth,water_c\n2001-07-04,0,30\n2001-07-04,5,9\n2001-07-11,0.1,31\n",
            {"observed-deeper"},
        ),
    ],
)
def test_measurements_as_people_keep_them(summer, text, told):
    result = run(summer, observed=text.encode())
    noons = np.array([33, 40]) * 24 + 12
    assert result.score.observed == pytest.approx([30, 31])
    assert result.score.modelled == pytest.approx(
        (result.water[noons] + result.water[noons - 1]) / 2
    )
    assert {code for code in codes(result) if code.startswith("observed")} == told


@pytest.mark.filterwarnings("error::RuntimeWarning")
def test_measurements_of_a_single_day(summer):
    result = run(summer, observed=b"time,water_c\n2001-07-04 09:00,30\n2001-07-04 15:00,31\n")
    assert result.score.observed == pytest.approx([30, 31])


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"depth": 0}, "`depth` is 0"),
        ({"depth": float("nan")}, "`depth` is nan"),
        ({"load": "5MW"}, "needs the pond's `area`"),
        ({"load": 500, "area": 200}, "check the area's unit"),
        ({"load": 9000, "wind_function": "edinger", "wind_height": 200}, "would boil"),
        ({"fit": True}, "give observed="),
        ({"start_temperature": 120}, "0 to 100 C"),
        ({"months": 1}, "no sound hour in January"),
        ({"longwave": "measured"}, "has no long-wave"),
        ({"observed": b"date,temp\n2001-07-04,86\n"}, "does not say its unit"),
        ({"observed": b"date,water_c\n2001-07-04,30\n2001-07-05,-99\n2001-07-06,86"}, "line [34]"),
        ({"observed": b"date,level\n2001-07-04,3\n"}, "no column of water temperature"),
        ({"observed": b"date,water_c\n2001-07-04,30\n", "fit": True}, "a fit needs 12"),
    ],
)
def test_refusals(summer, options, cause):
    with pytest.raises(port.InputError, match=cause):
        run(summer.assign(wind_speed_ms=summer["wind_speed_ms"] / 9), **options)


def test_the_result_suits_a_notebook():
    result = port.water_temperature(MIAMI, 3, load=250)
    assert len(repr(result)) < 2000
    assert "warning" in repr(result)
    assert list(result.to_frame("statistics").index) == ["pond", "without load"]
    panel = Figure().subplots()
    assert result.plot(panel, kind="exceedance") is panel
    assert max(panel.lines[0].get_ydata()) == pytest.approx(np.percentile(result.water, 99.9))
    with pytest.raises(port.InputError, match="typical year"):
        port.water_temperature(MIAMI, 3, observed=b"date,water_c\n1970-06-04,30\n")


def test_a_typical_year_runs_through_its_months_in_order(summer):
    typical = port.read_hourly(MIAMI)
    dated = replace(typical, times=summer.index.to_numpy().astype("datetime64[h]"), typical=False)
    one, other = (port.water_temperature(each, 3) for each in (typical, dated))
    assert one.water == pytest.approx(other.water)
    assert (one.times == typical.times).all()


@pytest.mark.slow
def test_the_command_gives_the_answer_first(wxport):
    pond = MIAMI, "--depth", 3, "--load", 500, "--area", "2km2", "--units", "si"
    done = wxport("water", *pond, "--csv", "hours.csv", "--plot", "pond.svg")
    content, hours = json.loads(wxport("water", *pond, "--json").stdout), pd.read_csv("hours.csv")
    assert list(hours)[:3] == ["time", "water_c", "water_without_load_c"]
    assert content["exceedance"]["1"] == pytest.approx(hours["water_c"].quantile(0.99), abs=1e-3)
    assert f"{content['exceedance']['1']:.1f}" in done.stdout.splitlines()[2]
    assert content["load_wm2"] == 250
    assert Path("pond.svg").exists()


@pytest.mark.slow
def test_many_files_keep_the_good_rows(wxport):
    Path("bad.csv").write_bytes(b"nothing\n")
    files = MIAMI, "bad.csv", MIAMI
    done = wxport(
        "water", *files, "--depth", 3, "--jobs", 2, "--csv", "rows.csv", "--plot", "p.svg"
    )
    assert done.exit_code == 2
    assert "1 of 3 files gave no result" in done.stderr
    worst = port.water_temperature(MIAMI, 3).statistics.worst[30].mean
    assert pd.read_csv("rows.csv")["worst_30_day_f"].tolist() == pytest.approx(
        [worst] * 2, abs=1e-3
    )


@pytest.mark.slow
def test_a_dask_cluster_gives_the_same_rows(wxport):
    from distributed import LocalCluster

    command = "water", MIAMI, MIAMI, "--depth", 3, "--load", 100, "--json"
    local = {"processes": False, "protocol": "tcp", "host": "127.0.0.1", "dashboard_address": None}
    with LocalCluster(n_workers=1, **local) as cluster:
        there = wxport(*command, "--scheduler", cluster.scheduler_address)
    assert json.loads(there.stdout) == json.loads(wxport(*command).stdout)


def test_the_measurements_are_never_overwritten(wxport):
    Path("lake.csv").write_bytes(b"date,water_c\n")
    done = wxport("water", MIAMI, "--depth", 3, "--observed", "lake.csv", "--csv", "lake.csv")
    assert "is an input" in done.stderr


@pytest.mark.slow
def test_the_manual_shows_what_its_pond_prints(wxport):
    page = (Path(__file__).parents[2] / "docs" / "water.md").read_text(encoding="utf-8")
    command, printed = re.search(r"```sh\nwxport (.*?)```\s+```text\n(.*?)```", page, re.S).groups()
    wxport("examples", ".")
    assert wxport(*command.split()).stdout.startswith(printed)
