"""MOS on inputs that could give absurd forecasts: rare predictors, short samples, fill values."""

import json
from dataclasses import asdict

import numpy as np
import pandas as pd
import pytest

import port

METHODS = ["screening", "ridge"]


def daily(first="2020-01-01", days=500):
    """Synthetic: an annual cycle and weather, which the model has with an error of 1 degree."""
    rng, runs = np.random.default_rng(5), pd.date_range(first, periods=days)
    seen = 12 - 12 * np.cos(2 * np.pi * runs.day_of_year / 365.25) + rng.normal(0, 3, days)
    noise = {f"x{n}": rng.normal(size=days) for n in range(3)}
    return pd.DataFrame({"run": runs, "seen": seen, "t": seen + rng.normal(size=days), **noise})


def forecast(table, equations=None, **changes):
    deck = {"DATA": table, "OBSERVED": "seen", "UNIT": "C", "PREDICTORS": "*", "MODEL": "t"}
    periods = {"SEASONS": "year", "SETS": "NOOBS", "DERIVE": ("2020", "2020"), "VERIFY": "2021"}
    return port.forecast_mos(deck | periods | changes, equations)


def worst(made, name="NOOBS"):
    return np.nanmax(np.abs(made.forecasts[name] - made.observed))


def as_version_2(equations):
    content = asdict(equations) | {"format": equations.FORMAT, "version": 2}
    for equation in content["equations"]:
        for each in (equation, *equation["terms"]):
            del each["lowest"], each["highest"]
    return json.dumps(content).encode()


def with_rare_ice():
    table = daily().assign(ice=0.0)
    table.loc[100, ["ice", "seen"]] = 1e-5, table.seen[100] + 4
    table.loc[499, "ice"] = 8
    return table


@pytest.mark.parametrize("method", METHODS)
def test_a_rare_predictor_is_held_and_only_its_row_is_marked(method):
    made = forecast(with_rare_ice(), METHOD=method)
    assert worst(made) < 8
    assert made.to_frame().NOOBS_held.tolist() == [False] * 133 + [True]
    assert not made.warnings


def test_older_equations_are_held_too_and_are_otherwise_unchanged():
    new = forecast(with_rare_ice())
    old = forecast(with_rare_ice(), as_version_2(new.equations))
    assert worst(old) < 8
    np.testing.assert_array_equal(old.held["NOOBS"], new.held["NOOBS"])
    np.testing.assert_array_equal(old.forecasts["NOOBS"][:, :-1], new.forecasts["NOOBS"][:, :-1])


def test_the_bulletin_marks_a_held_forecast(wxport, tmp_path):
    with_rare_ice().to_csv(tmp_path / "a.csv", index=False)
    deck = tmp_path / "a.nml"
    deck.write_text(
        "&MOS DATA='a.csv', OBSERVED='seen', PREDICTORS='*', SETS='NOOBS', SEASONS='year', "
        "DERIVE='2020','2020', VERIFY='2021' &END",
        encoding="utf-8",
    )
    lines = wxport("mos", "forecast", deck).stdout.splitlines()
    assert lines[2].split()[1].startswith("^") and lines[-1].startswith("^ A predictor")
    assert "^" not in wxport("mos", "forecast", deck, "--to", "2021-03").stdout


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    ("seasons", "last", "offered"),
    [("season", "04-10", False), ("season", "05-31", True), ("year", "06-30", False)],
)
def test_harmonics_need_a_sample_that_covers_the_dates_served(method, seasons, last, offered):
    made = forecast(
        daily(), METHOD=method, SEASONS=seasons, HARMONICS="all", DERIVE=("2020-03", f"2020-{last}")
    )
    sources = {term.source for term in made.equations.equations[0].terms}
    assert ("harmonic" in sources) == offered
    assert worst(made) < 8


def test_older_harmonics_stop_at_the_end_of_their_period():
    term = port.MosTerm("harmonic", "cos day", 0, -30, mean=0.2, spread=0.2)
    equation = port.MosEquation("NOOBS", "station", "spring", (3, 4, 5), 24, 20, (term,), 41, 0, 1)
    saved = port.MosEquations("", 0, "2019-03-01", "2019-04-10", (equation,))
    frame = forecast(daily(), saved, UNIT="").to_frame().set_index("run")
    assert not frame.NOOBS_held["2021-03-01":"2021-04-10"].any()
    assert frame.NOOBS_held["2021-04-12":].all()
    assert frame.NOOBS["2021-05-10"] == pytest.approx(frame.NOOBS["2021-04-10"])


@pytest.mark.parametrize("method", METHODS)
def test_a_warm_spring_is_forecast(method):
    table = daily("2020-03-01", 92)
    table.loc[41:, ["seen", "t"]] += 6
    made = forecast(table, METHOD=method, DERIVE=("2020-03", "2020-04-10"), VERIFY="2020-04-11")
    assert port.verify_mos(made).errors["NOOBS"]["all"].mean_absolute < 3
    assert not {"unit-guessed", "outside-sample"} & {each.code for each in made.warnings}


@pytest.mark.parametrize("code", [999.9, 9999, -9999, -99, 9.999e20, 9.96921e36, 1e308])
def test_fill_values_are_missing_in_one_warning(code):
    def spoiled(value):
        table = daily()
        table.loc[[10, 400], "seen"] = table.loc[[20, 410], "t"] = table.loc[30, "x0"] = value
        return table

    with np.errstate(over="raise"):
        made = forecast(spoiled(code))
    assert port.verify_mos(made).errors == port.verify_mos(forecast(spoiled(np.nan))).errors
    (told,) = (each for each in made.warnings if each.code == "missing-code")
    assert told.count == 5 and f"({code:g})" in told.message


ARCHIVES = {
    "arome_france_3h": (
        {"STATION": "insee", "LEAD": "ech", "OBSERVED": "tH2_obs", "MODEL": "tH2"},
        "*",
        2014,
    ),
    "ldaps_seoul": ({"OBSERVED": "Next_Tmax", "MODEL": "LDAPS_Tmax_lapse"}, "LDAPS_*", 2013),
    "kcmi_daily": ({"OBSERVED": "obs_tmax", "MODEL": "gfs_TMAX"}, "gfs_*", 2010),
}


@pytest.mark.slow
@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("period", [("07-01", "08-11"), ("06", "08"), ("01", "12")])
@pytest.mark.parametrize("archive", ARCHIVES)
def test_no_default_gives_an_impossible_value_on_real_data(weather, archive, period, method):
    columns, predictors, year = ARCHIVES[archive]
    deck = columns | {
        "DATA": weather / "forecast" / "mos" / f"{archive}.csv.xz",
        "UNIT": "C",
        "PREDICTORS": predictors,
        "METHOD": method,
        "DERIVE": [f"{year}-{end}" for end in period],
    }
    made = port.forecast_mos(deck)
    for name in made.equations.sets:
        values = made.forecasts[name]
        assert np.nanmin(made.observed) - 10 < np.nanmin(values)
        assert np.nanmax(values) < np.nanmax(made.observed) + 12
