"""A sheltered, mixed, loaded or drying pond, and what lets a checker follow it."""

import hashlib
import json
from functools import cache
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import port
from port.core.bundled import FIXTURES
from port.methods.water import fluxes
from port.methods.water.basin import CAPACITY

MIAMI = FIXTURES / "miami.epw.gz"
DECAY = pd.Series([900.0, 400.0, 200.0], index=[0, 6, 96], name="load_wm2")


@cache
def climate(days=365, mean=8.0, start="2001-01-01"):
    """Synthetic, with a winter of ice."""
    times = pd.date_range(start, periods=24 * days, freq="h")
    random, count = np.random.default_rng(4), len(times)
    season = -np.cos(2 * np.pi * times.day_of_year.to_numpy() / 365)
    day = -np.cos(2 * np.pi * (times.hour.to_numpy() + 0.5) / 24)

    def spells(size):
        return np.repeat(random.normal(0, size, count // 48 + 1), 48)[:count]

    columns = {
        "air_temperature_c": mean + 14 * season + 4 * day + spells(3),
        "relative_humidity_percent": (70 - 10 * day + spells(8)).clip(20, 100),
        "wind_speed_ms": 4 * np.exp(spells(0.4)) * random.uniform(0.8, 1.2, count),
        "solar_radiation_wm2": np.maximum(0.65 * day + 0.2 * season, 0) * (650 + spells(90)),
        "sky_cover_tenths": (5 + spells(2)).clip(0, 10),
    }
    return port.read_hourly(pd.DataFrame(columns, times))


def run(weather=None, depth=3, **options):
    return port.water_temperature(weather or climate(), depth, units="si", **options)


def test_a_constant_table_equals_a_constant_load():
    steady = run(load=300, area="50ha")
    ends = pd.to_datetime(["2001-01-01 00:00", "2001-12-31 23:00"])
    table = run(load=pd.Series([300.0, 300.0], ends, name="load_mw"), area="50ha")
    assert table.water == pytest.approx(steady.water, abs=1e-9)
    assert table.without_load == pytest.approx(steady.without_load, abs=1e-9)
    event = run(load_file=b"hours,load_wm2\n0,600\n240,600\n", start_temperature=9)
    assert event.water == pytest.approx(run(load=600, start_temperature=9).water[:240], abs=1e-9)


def test_each_hour_gets_the_mean_of_the_straight_lines():
    table = b"hours,load_wm2\n0.5,100\n1,200\n2,400\n2,0\n3,0\n"
    assert run(load_file=table).loads.tolist() == pytest.approx([125, 300, 0])


def test_an_event_begins_from_the_unheated_pond_and_ends_with_its_table_or_the_weather():
    natural, event = run(), run(load=DECAY, start="2001-07-10")
    at = np.searchsorted(natural.times, event.times[0])
    assert (str(event.times[0]), len(event.times)) == ("2001-07-10T00", 96)
    assert event.without_load == pytest.approx(natural.water[at : at + 96])
    assert 0 < event.water[0] - natural.water[at] < 0.3
    late = run(load=DECAY, start="2001-12-30")
    assert (len(late.times), late.warnings[-1].code) == (48, "load-cut")
    assert len(run(load=DECAY, start="2001-07-10", end="2001-07-11").times) == 48


def test_a_table_of_times_gives_no_load_outside_it():
    result = run(
        load_file=b"time,load_wm2\n2001-07-01 05:00Z,100\n2001-07-02 05:00Z,300\n",
        weather=port.read_hourly(climate().to_frame(), utc_offset=-5),
    )
    loaded = result.times[result.loads > 0]
    assert (str(loaded[0]), len(loaded)) == ("2001-07-01T00", 25)
    assert "load-outside" in [each.code for each in result.warnings]


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        ("hours,power\n0,1\n5,1", "line 1: needs one column of loads"),
        ("hours,load_mw\n0,1\n5,1", "needs the pond's `area`"),
        ("hours,load_wm2\n0,1\n5,\n9,1", "line 3: load_wm2 is missing"),
        ("hours,load_wm2\n0,1\n9,1\n5,1", "line 4: is earlier"),
        ("hours,load_wm2\n0,1\n9,5e7", "line 3: no pond can carry"),
        ("hours,load_wm2\n0,1", "two rows"),
        ("time,load_wm2\n1990-01-01,1\n1990-02-01,1", "no time within the weather"),
        ("time,hours,load_wm2\n2001-01-01,0,1\n2001-02-01,5,1", "has both"),
    ],
)
def test_a_bad_table_is_refused_with_its_line(table, cause):
    with pytest.raises(port.InputError, match=cause):
        run(climate(20), load_file=f"{table}\n".encode())


def test_a_mixed_pond_in_steady_weather_follows_the_exact_solution():
    from scipy.integrate import solve_ivp

    times = pd.date_range("2001-06-01", periods=480, freq="h")
    values = {"air_temperature_c": 25.0, "relative_humidity_percent": 60.0, "wind_speed_ms": 3.0}
    values |= {"solar_radiation_wm2": 200.0, "longwave_radiation_wm2": 380.0}
    steady = port.read_hourly(pd.DataFrame(values, times))
    result = run(
        steady, 6, load=400, mixed=True, start_temperature=20, wind_height=2, wind_factor=0.5
    )
    vapour = 0.6 * fluxes.saturation(25.0)

    def warming(_, water):
        air = 25.0, vapour, fluxes.virtual(25.0, vapour), 1.5, fluxes.ryan_harleman
        return (0.94 * 200 + 0.97 * 380 + 400 - sum(fluxes.losses(water[0], *air)[:3])) / (
            6 * CAPACITY
        )

    middles = 3600 * (np.arange(480) + 0.5)
    exact = solve_ivp(warming, (0, middles[-1]), [20.0], t_eval=middles, rtol=1e-9, atol=1e-9)
    assert result.water == pytest.approx(exact.y[0], abs=0.01)
    assert set(result.mixed_depth) == {6}


@pytest.mark.parametrize("options", [{}, {"mixed": True}, {"makeup": False, "load": 150}])
def test_the_fluxes_add_up_to_the_change_in_stored_heat(options):
    hours = run(
        climate(), port.Pond(5, flux_offset=7), fluxes=True, **{"load": 20} | options
    ).to_frame()
    parts = hours.filter(like="_wm2").drop(columns="stored_wm2")
    assert parts.sum(axis=1).to_numpy() == pytest.approx(hours.stored_wm2.to_numpy(), abs=1e-6)
    assert (hours.ice_insulation_wm2 > 1).any() or not options.get("makeup", True)
    if options.get("mixed"):  # whose stored heat can be had from its temperature alone
        june = hours.loc["2001-06"]
        gained = CAPACITY * 5 * (june.water_c.iloc[-1] - june.water_c.iloc[0]) / 3600
        assert np.trapezoid(june.stored_wm2) == pytest.approx(gained, rel=0.02)


def test_the_level_falls_by_what_evaporates_until_the_pond_dries(wxport):
    result = run(load="50MW", area="1ha", makeup=False, start="2001-07-01", fluxes=True)
    assert 3 - np.cumsum(result.evaporation) / 1000 == pytest.approx(result.level, abs=1e-9)
    assert (result.level[-1], result.dried) == (0, f"{result.times[-1]}:00")
    latent = -result.fluxes["latent"][:-1] * 3600 / (2.501e6 - 2361 * result.water[:-1])
    assert latent == pytest.approx(result.evaporation[:-1])
    options = "--depth", 3, "--load", 50, "--area", "1ha"
    assert "The pond dries on 19 Jun" in wxport("water", MIAMI, *options, "--no-makeup").stdout
    assert "% of what it holds" in " ".join(wxport("water", MIAMI, *options).stdout.split())


@pytest.mark.parametrize(
    ("depth", "options"),
    [
        (3, {}),
        (0.06, {"makeup": False}),
        (5, {"mixed": True, "wind_function": "edinger", "start_temperature": 1}),
    ],
)
def test_the_worst_start_is_that_of_a_loop_over_single_runs(depth, options):
    weather = climate(28, mean=10.0, start="2001-02-10")
    found = run(weather, depth, load=DECAY, worst_start=True, **options)
    days = [str(day) for day in np.arange("2001-02-10", "2001-03-07", dtype="datetime64[D]")]
    single = {day: run(weather, depth, load=DECAY, start=day, **options) for day in days}
    highest = {day: each.statistics.highest for day, each in single.items()}
    lost = {
        day: (round(each.evaporation.sum(), 9), -len(each.times)) for day, each in single.items()
    }
    worst = found.worst_start
    assert (worst.tried, worst.hottest) == (len(days), max(highest, key=highest.get))
    assert worst.thirstiest == max(lost, key=lost.get)
    assert worst.highest == pytest.approx(max(highest.values()), abs=1e-8)
    assert worst.median_highest == pytest.approx(np.median(list(highest.values())), abs=1e-8)
    assert worst.evaporation == pytest.approx(max(lost.values())[0], abs=1e-8)
    assert worst.dried == sum(bool(each.dried) for each in single.values())
    assert found.water == pytest.approx(single[worst.hottest].water)


def test_a_worst_start_needs_hours_and_room():
    with pytest.raises(port.InputError, match="column of hours"):
        run(load=100, worst_start=True)
    with pytest.raises(port.InputError, match="96 hours of sound weather"):
        run(climate(3), load=DECAY, worst_start=True)


def test_the_plant_warms_the_flow_by_its_load():
    result = run(climate(20), load=418, area="100ha", flow="10000L/s")
    assert result.inlet - result.water == pytest.approx(10)
    with pytest.raises(port.InputError, match="without boiling"):
        run(climate(20), load=418, area="100ha", flow=0.5)


def test_every_run_says_what_was_mixed(wxport):
    def words(*options):
        return " ".join(
            wxport("water", MIAMI, "--depth", 6, "--load", 250, *options).stdout.split()
        )

    assert "Of its 6 m, the top 2.0 to " in words()
    assert "and 2.0 m in the warmest hour. That is the least" in words()
    assert "The whole depth of 6 m is mixed" in words("--mixed")


def test_the_json_lets_a_checker_repeat_the_run(wxport):
    Path("decay.csv").write_text("hours,load_mw\n0,90\n48,30\n", encoding="ascii")
    options = "--depth 2 --area 10ha --load-file decay.csv --worst-start --wind-factor 0.7 --flow 3"
    content = json.loads(wxport("water", MIAMI, *options.split(), "--json").stdout)
    files = (MIAMI, Path("decay.csv"))
    assert content["sha256"] == {str(p): hashlib.sha256(p.read_bytes()).hexdigest() for p in files}
    assert (content["wxport"], content["wind_height_m"]) == (port.__version__, 10)
    assert content["latitude"] == pytest.approx(25.8, abs=0.1)
    assert (content["pond"]["wind_factor"], content["flow_m3_s"]) == (0.7, 3)
    assert content["first_hour"].startswith(content["worst_start"]["hottest"])


def measurements(truth, noise=0.0, every=1):
    hours = truth.to_frame().water_c
    daily = hours.resample("D").mean() if every == 1 else hours.rolling(2).mean()[12 :: 24 * every]
    return (daily + np.random.default_rng(2).normal(0, noise, len(daily))).clip(lower=0).to_frame()


@pytest.mark.slow
@pytest.mark.parametrize("shelter", [0.4, 0.7])
def test_a_sheltered_pond_fitted_without_a_load_is_right_under_one(shelter):
    weather = climate(mean=14.0)
    observed = measurements(run(weather, wind_factor=shelter), noise=0.3)
    fitted = run(weather, observed=observed, fit=True)
    assert fitted.fit_range.trial_load == 500
    true, ours = run(weather, wind_factor=shelter, load=500), run(weather, fitted.pond, load=500)
    assert ours.statistics.worst[1].mean == pytest.approx(true.statistics.worst[1].mean, abs=0.5)
    assert ours.statistics.evaporation == pytest.approx(true.statistics.evaporation, rel=0.1)
    low, high = ours.fit_range.warmest_day
    assert low < true.statistics.worst[1].mean < high


@pytest.mark.slow
def test_few_measurements_leave_a_wide_range_that_holds_the_truth():
    weather = climate(120, mean=14.0, start="2001-05-01")
    observed = measurements(run(weather, wind_factor=0.6), noise=0.5, every=8)
    low, high = run(weather, observed=observed, fit=True).fit_range.warmest_day
    assert low < run(weather, wind_factor=0.6, load=500).statistics.worst[1].mean < high
    assert high - low > 1


def test_only_the_top_half_metre_is_scored_and_a_repeated_row_once():
    rows = "date,depth_m,water_c\n2001-07-01,0.5,20\n2001-07-01,1,15\n2001-07-01,0.5,20\n"
    assert run(observed=rows.encode()).score.observed.tolist() == [20]


def test_two_sites_on_one_axis_have_their_own_colours_and_names():
    frames = [climate(20, mean).to_frame() for mean in (20.0, 25.0)]
    frames[0].attrs["station"], frames[1].attrs["station"] = "North", "South"
    axes = port.water_temperature(frames[0], 3).plot()
    port.water_temperature(frames[1], 3).plot(axes)
    ponds = {line.get_label(): line.get_color() for line in axes.lines if line.get_gid()}
    assert list(ponds) == ["North: water", "South: water"]
    assert len(set(ponds.values())) == 2


def test_a_drained_pond_is_not_said_to_be_indifferent_to_depth(wxport):
    words = ["water", MIAMI, "--depth", "3", "--area", "5ha", "--load", "150"]
    kept, drained = (" ".join(wxport(*words, *x).stdout.split()) for x in ([], ["--no-makeup"]))
    assert "hardly change the peak" in kept
    assert "The pond dries" in drained
    assert "hardly change the peak" not in drained
