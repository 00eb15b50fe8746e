"""The two heat budgets, a site's statistics, and many sites at once."""

import json
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from distributed import LocalCluster

import port
from port.core.bundled import FIXTURES
from port.methods.equilibrium.models import edinger_from_weather, net

MIAMI = FIXTURES / "miami.tm2.gz"
RNG = np.random.default_rng(5)
RANGES = {
    "air": (-10, 110),
    "humidity": (5, 100),
    "wind": (0, 30),
    "cloud": (0, 10),
    "solar": (0, 7000),
}
WEATHER = {name: RNG.uniform(*span, 400) for name, span in RANGES.items()}
SUN = {"elevation": RNG.uniform(0, 90, 400), "extraterrestrial": RNG.uniform(7000, 10000, 400)}
MODELS = {
    "report": lambda **weather: port.report_equilibrium(**weather, **SUN),
    "edinger": edinger_from_weather,
}


@pytest.fixture(scope="module")
def miami():
    return port.read_hourly(MIAMI)


@pytest.mark.parametrize("model", MODELS)
def test_the_fluxes_balance_and_the_slopes_are_finite_differences(model):
    balance = MODELS[model](**WEATHER)
    assert np.abs(net(balance.fluxes)).max() < 1e-6
    for name, (low, high) in RANGES.items():
        step = (high - low) * 1e-6
        more, less = (
            MODELS[model](**WEATHER | {name: WEATHER[name] + s}).equilibrium for s in (step, -step)
        )
        assert balance.sensitivities[name] == pytest.approx(
            (more - less) / (2 * step), rel=1e-3, abs=1e-6
        )


def test_the_sound_model_is_equil_without_its_defects():
    """Half of A1PRME, added to DA, turns the listing's clear-sky factor into the text's."""
    deck = {
        "TA1": 50,
        "DTA": 10,
        "TA2": 90,
        "W1": 5,
        "DW": 5,
        "W2": 15,
        "TMERR": 1e-6,
        "DA": 0.07 + 0.405,
    }
    rows = port.run_equil(deck, machine="ieee").cases[0].columns
    inputs = (rows[name] for name in ("TA", "RH", "W", "CC", "HS"))
    ours = port.report_equilibrium(*inputs, elevation=60, extraterrestrial=3000)
    assert ours.equilibrium == pytest.approx(rows["E"], abs=0.3)  # Figure 3 is a rough chart


def test_edingers_closed_form_holds_at_e():
    air, dew, wind, solar = (
        WEATHER["air"],
        WEATHER["air"] - WEATHER["cloud"],
        WEATHER["wind"],
        WEATHER["solar"],
    )
    ours = port.edinger_equilibrium(air, dew, wind, solar)
    mean = (ours.equilibrium + dew) / 2
    beta = 0.255 - 0.0085 * mean + 0.000204 * mean**2
    k = 15.7 + (0.26 + beta) * (7.60796 * 9.2 + 1.520411 * 0.46 * wind**2)
    ha = 3.1872e-8 * (air + 459.67) ** 4
    e = (solar + ha - 1801) / k + (k - 15.7) * (0.26 * air + beta * dew) / (k * (0.26 + beta))
    assert (ours.equilibrium, ours.exchange) == (pytest.approx(e), pytest.approx(k))


def test_levels_are_percentiles_and_whole_days_widen_the_interval(miami):
    site = port.site_equilibrium(miami, hours=range(11, 15))
    assert len(site.times) == 368
    for percent, level in site.exceedance.items():
        assert level.value == pytest.approx(np.percentile(site.balance.equilibrium, 100 - percent))
        assert level.low < level.value < level.high
    noon = {
        q: np.repeat(getattr(miami, q)[12::24], 24)
        for q in ("temperature", "humidity", "wind", "sky_cover", "radiation")
    }
    alike = replace(miami, **noon)
    one, all_day = (
        port.site_equilibrium(alike, model="edinger", hours=h).exceedance[50] for h in ([12], None)
    )
    assert all_day.high - all_day.low == pytest.approx(one.high - one.low, rel=0.2)


def test_the_mixed_layer_is_that_of_water(miami):
    site = port.site_equilibrium(miami, model="edinger", depth=2, months=7, start_temperature=50)
    pond = port.water_temperature(miami, 2, wind_function="edinger", start_temperature=50)
    assert site.water == pytest.approx(pond.water[30 * 24 : 61 * 24])


def test_calm_weather_does_not_overheat_the_layer(miami):
    sheltered = replace(miami, wind=miami.wind / 10)
    site = port.site_equilibrium(sheltered, depth=3, units="si")
    assert site.water.mean() < miami.temperature.mean() + 8 < site.balance.equilibrium.mean()


def test_the_output_marks_calm_levels_and_gives_daily_means(wxport, miami):
    windy = replace(miami, wind=miami.wind + 3).to_frame()
    windy.to_csv("windy.csv")
    calm = windy.copy()
    calm.loc[(calm.index.hour == 12) & (calm.index.day < 15), "wind_speed_ms"] = 0.0
    calm.to_csv("calm.csv")
    place = "--lat", 25.8, "--lon", -80.3, "--utc-offset", -5
    printed = wxport("equilibrium", "calm.csv", *place).stdout
    assert all(part in printed for part in ("1% *", "not a water temperature", "wxport water"))
    assert "50% *" not in printed
    assert "*" not in wxport("equilibrium", "windy.csv", *place).stdout
    daily = json.loads(wxport("equilibrium", "windy.csv", *place, "--json").stdout)["daily"]
    e = port.site_equilibrium(replace(miami, wind=miami.wind + 3)).balance.equilibrium
    assert daily["highest"] == pytest.approx(e.reshape(-1, 24).mean(axis=1).max(), abs=0.01)


def test_wind_height_and_weak_hours(miami):
    usual, low = (port.site_equilibrium(miami, wind_height=height) for height in (10, 2))
    assert low.inputs["wind"] == pytest.approx(usual.inputs["wind"] * np.log(1e4) / np.log(2e3))
    cold = port.site_equilibrium(replace(miami, temperature=miami.temperature - 30))
    told = {notice.code: notice.count for notice in cold.warnings}
    assert told == {
        "calm": (miami.wind < 0.894).sum(),
        "freezing": (cold.balance.equilibrium < 32).sum(),
    }


def test_the_approximations_follow_the_empirical_distribution(miami):
    window = port.site_equilibrium(miami, hours=range(11, 15))
    gaps = {name: each.largest_gap for name, each in port.approximate_distributions(window).items()}
    assert max(gaps.values()) < 0.08
    coupled = replace(miami, wind=1 + (miami.humidity.max() - miami.humidity) / 6)
    found = port.approximate_distributions(port.site_equilibrium(coupled, hours=range(11, 15)))
    assert found["pairwise"].largest_gap < found["independent"].largest_gap
    steady_wind = port.site_equilibrium(
        replace(miami, wind=0 * miami.wind + 4), hours=range(11, 15)
    )
    assert port.approximate_distributions(steady_wind)["change of variables"].largest_gap < 0.03


@pytest.mark.slow
def test_the_command_in_both_units(wxport):
    def run(units):
        arguments = ["--hours", "22-1", "--units", units, "--json", "--depth", 2, "--plot", "e.svg"]
        done = wxport("equilibrium", MIAMI, *arguments, "--csv", f"{units}.csv")
        return json.loads(done.stdout), pd.read_csv(f"{units}.csv")

    (us, us_hours), (si, si_hours) = run("us"), run("si")
    assert us["hours"] == si["hours"] == len(us_hours) == 368
    assert si["exceedance"]["5"] == pytest.approx((us["exceedance"]["5"] - 32) / 1.8)
    assert si["exchange"] == pytest.approx(us["exchange"] * 0.23659, rel=1e-3)
    assert si_hours.dE_dwind.mean() == pytest.approx(
        us_hours.dE_dwind.mean() / 1.8 / 0.44704, rel=1e-3
    )
    assert Path("e.svg").stat().st_size > 10_000


@pytest.mark.slow
def test_many_files_give_the_same_rows_however_they_are_run(wxport):
    Path("bad.csv").write_text("nothing here\n", encoding="utf-8")
    wxport("convert", MIAMI, "--to", "csv", "-o", "=plain.csv")
    command = [
        "equilibrium",
        MIAMI,
        "bad.csv",
        "absent",
        "=plain.csv",
        "--model",
        "edinger",
        "--json",
    ]
    alone = wxport(*command, "--csv", "rows.csv")
    assert alone.exit_code == 2
    assert ["error" in row for row in json.loads(alone.stdout)] == [False, True, True, False]
    assert Path("rows.csv").read_text(encoding="utf-8").splitlines()[2].startswith("'=plain.csv,")
    assert wxport(*command, "--jobs", 2).stdout == alone.stdout
    with LocalCluster(
        n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None
    ) as cluster:
        assert wxport(*command, "--scheduler", cluster.scheduler_address).stdout == alone.stdout
