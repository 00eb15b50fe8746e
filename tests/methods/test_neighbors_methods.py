"""Extrapolation, regression, recent errors and their comparison. Small networks are synthetic."""

import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from notices import warned
from sklearn.linear_model import LinearRegression, Ridge
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler

import port

DATA = Path(__file__).parents[1] / "data"
FIT = {"predictands": "C", "seasons": "year", "end": "2001"}
METHODS = ["screening", "regression"]


def network():
    """C's maximum also follows A's minimum, A's day before and the season, and drifts in 2002."""
    rng, days = np.random.default_rng(0), pd.date_range("2001", "2002-06-30", name="date")
    season = np.cos(2 * np.pi * days.day_of_year.to_numpy() / 365.25)
    weather = 20 - 8 * season + rng.normal(0, 3, len(days))
    table = pd.DataFrame(index=days)
    for name in "ABC":
        table[f"{name}_tmax_c"] = weather + rng.normal(0, 0.5, len(days))
        table[f"{name}_tmin_c"] = weather - 14 + rng.normal(0, 1.5, len(days))
    lagged = table.A_tmax_c.diff().fillna(0)
    table["C_tmax_c"] += 0.3 * (table.A_tmin_c - weather + 14 - lagged) + season
    table["C_tmax_c"] += 2 * (days.year == 2002)
    return table


DAYS = network()


def maxima(equations, data, **choices):
    return port.forecast_neighbors(equations, data, **choices).to_frame().set_index("date").tmax_c


@pytest.mark.parametrize("version", [1, 2])
def test_a_saved_polynomial_goes_on_in_a_straight_line_and_is_marked(wxport, version):
    saved = DATA / f"neighbors_version{version}.json"
    equation = port.NeighborEquations.load(saved).equations[0]
    highs = equation.highest + np.array([0, 5, 10, 15])
    rows = [
        f"{name},2027-07-0{day},{high},50"
        for day, high in enumerate(highs, 1)
        for name in equation.predictors
    ]
    Path("hot.csv").write_text("\n".join(["id,date,tmax_f,tmin_f", *rows]), encoding="utf-8")
    made = port.forecast_neighbors(saved, "hot.csv").to_frame()
    ends = np.array([equation.lowest, equation.highest])
    low, high = np.polyval(equation.coefficients[::-1], ends)
    slope = min((high - low) / np.ptp(ends), 1)
    assert made.tmax_f.tolist() == pytest.approx(high + slope * (highs - highs[0]))
    assert made.tmax_extrapolated.tolist() == [False, True, True, True]
    lines = wxport("neighbors", "forecast", saved, "hot.csv").stdout.splitlines()
    assert [line.count("^") for line in lines[2:]] == [0, 1, 1, 1, 1]
    printed = json.loads(wxport("neighbors", "forecast", saved, "hot.csv", "--json").stdout)
    assert printed["forecasts"][1]["tmax_extrapolated"] is True


@pytest.mark.parametrize("method", METHODS)
def test_six_weeks_of_winter_give_a_plausible_summer(method):
    derived = port.derive_neighbors(DAYS, method=method, **FIT | {"end": "2001-02-11"})
    made = port.forecast_neighbors(derived, DAYS).to_frame()
    assert (made.tmax_c - made.observed_tmax_c).abs().max() < 8
    assert not any(each.harmonic for each in derived.equations.equations[0].regressions)


@pytest.mark.parametrize("method", METHODS)
def test_a_minimum_above_the_maximum_is_left_out_and_counted(method):
    crossed, blank = DAYS.copy(), DAYS.copy()
    crossed.loc["2001-03-05", "C_tmin_c"] = crossed.C_tmax_c["2001-03-05"] + 1
    blank.loc["2001-03-05", ["C_tmax_c", "C_tmin_c"]] = np.nan
    result = port.derive_neighbors(crossed, method=method, **FIT)
    assert warned(result) == {"minimum-above-maximum": 1}
    assert result.equations == port.derive_neighbors(blank, method=method, **FIT).equations


def test_the_regression_is_scikit_learns_ridge_and_lags_by_date():
    days = DAYS.drop(DAYS.index[40:43])
    derived = port.derive_neighbors(days, method="regression", **FIT)
    whole = days.asfreq("D")
    angle = 2 * np.pi * whole.index.day_of_year / 365.25
    before = whole[["A_tmax_c", "B_tmax_c"]].shift().add_suffix("_before")
    x = whole.filter(regex="^[AB]").join(before).assign(sin=np.sin(angle), cos=np.cos(angle))
    train = x.dropna().loc["2001"]
    ridge = Ridge(derived.equations.equations[0].regressions[0].penalty * len(train))
    judge = make_pipeline(StandardScaler(), ridge).fit(train, whole.C_tmax_c[train.index])
    made = maxima(derived, days, start="2002")
    np.testing.assert_allclose(made, judge.predict(x.loc["2002"]))
    in_fahrenheit = port.forecast_neighbors(derived, days, start="2002", units="us")
    np.testing.assert_allclose(in_fahrenheit.forecasts["C", "max"], 1.8 * made + 32)


def test_a_forecast_without_the_day_before_falls_back_and_says_so(wxport):
    derived = port.derive_neighbors(DAYS, method="regression", **FIT)
    two_days = DAYS.loc["2002-04-01":"2002-04-02"].filter(regex="^[AB]")
    made = port.forecast_neighbors(derived, two_days)
    assert made.to_frame().tmax_fell_back.tolist() == [True, False]
    assert warned(made) == {"fell-back": 2}
    usual = maxima(derived, DAYS)[two_days.index]
    assert made.forecasts["C", "max"][1] == pytest.approx(usual.iloc[1])
    only_maxima = maxima(derived, two_days.filter(like="tmax"))
    np.testing.assert_allclose([made.forecasts["C", "max"], only_maxima], [usual, usual], atol=3)
    derived.equations.save("e.json")
    two_days.to_csv("days.csv")
    lines = wxport("neighbors", "forecast", "e.json", "days.csv").stdout.splitlines()
    assert [line.count("*") for line in lines[2:]] == [2, 0, 1]


@pytest.mark.parametrize("method", METHODS)
def test_recent_errors_use_only_observations_that_had_arrived(method):
    derived = port.derive_neighbors(DAYS, method=method, recent=True, **FIT)
    changed = DAYS.copy()
    changed.loc["2002-03-10":, "C_tmax_c"] += 5
    usual, other = (maxima(derived, days, start="2002") for days in (DAYS, changed))
    pd.testing.assert_series_equal(usual[:"2002-03-11"], other[:"2002-03-11"], check_exact=True)
    assert other["2002-03-12"] > usual["2002-03-12"]
    assert maxima(derived, DAYS, start="2002-06-30").item() == usual.iloc[-1]
    plain = maxima(derived, DAYS, start="2002", recent=False)
    assert (usual - plain)["2002-06":].mean() > 1


def test_recent_errors_without_observations_are_told():
    derived = port.derive_neighbors(DAYS, **FIT)
    made = port.forecast_neighbors(derived, DAYS.filter(regex="^[AB]"), recent=True)
    assert warned(made) == {"no-recent-errors": 1}
    np.testing.assert_array_equal(made.forecasts["C", "max"], maxima(derived, DAYS))


def test_the_methods_are_compared_as_each_would_score_alone(wxport):
    derived = port.derive_neighbors(DAYS, **FIT)
    scores = port.verify_neighbors(derived, DAYS, start="2002", compare=True).to_frame().iloc[0]
    for method in METHODS:
        own = port.derive_neighbors(DAYS, method=method, **FIT)
        alone = port.verify_neighbors(own, DAYS, start="2002").to_frame().rms_error_c[0]
        assert scores[f"{method}_rms_error_c"] == pytest.approx(alone)
    x, y = DAYS[["A_tmax_c", "B_tmax_c"]], DAYS.C_tmax_c
    errors = LinearRegression().fit(x.loc["2001"], y["2001"]).predict(x.loc["2002"]) - y["2002"]
    assert scores.least_squares_rms_error_c == pytest.approx(np.sqrt((errors**2).mean()))
    derived.equations.save("e.json")
    DAYS.to_csv("days.csv")
    command = "neighbors", "verify", "e.json", "days.csv", "--from", "2002", "--compare"
    assert "regression recent" in wxport(*command, "--recent").stdout
    with pytest.raises(port.InputError, match="add the data of that period"):
        port.verify_neighbors(derived, DAYS.loc["2002"], compare=True)


@pytest.mark.parametrize(
    "option", [{"degree": 2}, {"compare_degrees": True}, {"exact_search": True}]
)
def test_an_option_of_screening_is_refused_with_regression(option):
    with pytest.raises(port.InputError, match="is for screening"):
        port.derive_neighbors(DAYS, method="regression", **option)


def test_a_file_of_version_3_opens_whole_and_forecasts_by_its_numbers(tmp_path):
    sample = DATA / "neighbors_version3.json"
    saved = json.loads(sample.read_text(encoding="utf-8"))
    port.NeighborEquations.load(sample).save(tmp_path / "again.json")
    assert json.loads((tmp_path / "again.json").read_text(encoding="utf-8")) == saved
    simplest = saved["equations"][0]["regressions"][-1]
    made = port.forecast_neighbors(sample, b"id,date,tmax_f\nEWR,2027-01-04,50\nJFK,2027-01-04,50")
    expected = simplest["constant"] + 50 * sum(simplest["same"])
    assert made.forecasts["LGA", "max"] == pytest.approx([expected])


@pytest.mark.slow
@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("region", ["california", "germany"])
def test_no_short_derivation_gives_an_impossible_value(weather, region, method):
    days = pd.read_csv(weather / "forecast" / "bart" / f"{region}_daily.csv.xz")
    days = days[days.date.between("1990", "1996")]
    for start, end, seasons in (
        ("1990-01-01", "1990-02-11", "season"),
        ("1990-07-01", "1990-08-11", "year"),
        ("1990-03", "1990-05", "season"),
        ("1990", "1990", "season"),
        ("1990", "1990", "month"),
    ):
        derived = port.derive_neighbors(days, start=start, end=end, seasons=seasons, method=method)
        made = port.forecast_neighbors(derived, days).to_frame()[["tmax_c", "tmin_c"]]
        assert days.tmin_c.min() - 10 < made.min(axis=None)
        assert made.max(axis=None) < days.tmax_c.max() + 10
