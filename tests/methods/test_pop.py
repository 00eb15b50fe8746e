"""The precipitation probability system: its rules, its iteration and its known answer."""

import numpy as np
import pandas as pd
import pytest
import xarray as xr

import port
from port.core.bundled import FIXTURES
from port.methods.pop.screened import accepted_steps

NAN = np.nan
NORMAL = 0.3
FIRST = pd.Timestamp("2001-01-01")


def equations(height=0.0):
    """PoP is 0.2 by night and 0.1 by day, plus half the previous precipitation."""
    terms = [port.PopTerm("P", "A", 0.5, 0, 0), port.PopTerm("Z", "40N 80W", height, 0, 0)]
    both = tuple(
        port.PopEquation("A", "winter", (12, 1, 2), part, constant, tuple(terms), 99, NORMAL)
        for part, constant in (("night", 0.2), ("day", 0.1))
    )
    return port.PopEquations(12, 12, 0, 0.254, "1990-01-01", "1990-12-31", both)


@pytest.fixture
def run(tmp_path):
    """Forecasts from six-hourly amounts, of which the first ends at 06 UTC on 1 January."""

    def forecast(amounts, *, without_fields=(), heights=None, slope=0.0, **deck):
        ends = FIRST + pd.to_timedelta(6 * np.arange(1, len(amounts) + 1), "h")
        pd.DataFrame({"time": ends, "A": amounts}).to_csv(tmp_path / "r.csv", index=False)
        cycles = [n for n in range(12) if n not in without_fields]
        axes = {
            "time": FIRST + pd.to_timedelta(12 * np.array(cycles), "h"),
            "step": np.arange(0, 49, 12),
        }
        axes |= {"lat": [40.0], "lon": [-80.0]}
        values = np.zeros((len(cycles), 5, 1, 1)) + np.reshape(heights or 0, (-1, 1, 1))
        xr.Dataset({"z": (list(axes), values)}, axes).to_netcdf(tmp_path / "g.nc")
        files = {"PRECIPITATION": tmp_path / "r.csv", "GRIDS": tmp_path / "g.nc"}
        return port.forecast_pop(files | {"UNIT": "in", "HEIGHT": "z"} | deck, equations(slope))

    return forecast


def input_to(made, cycle):
    """The previous precipitation that a cycle's first step was given."""
    (row,) = np.flatnonzero(made.cycles == FIRST + pd.Timedelta(hours=12 * cycle))
    return pytest.approx(2 * (made.before_reset[row, 0] - (0.1 if cycle % 2 else 0.2)))


def test_each_step_feeds_the_next_from_either_cycle(run):
    made = run([0, 0.01, 0, 0.009, 0, 0])
    assert made.probabilities[1, :, 0] == pytest.approx([0.6, 0.5, 0.35, 0.375, 0.2875])
    assert made.probabilities[2, :, 0] == pytest.approx([0.2, 0.2, 0.3, 0.25, 0.325])


def test_each_step_takes_its_own_prognosis_and_is_cut(run):
    made = run([0, 0, 0, 0], heights=[0, 100, 0, -100, 0], slope=0.02)
    assert made.probabilities[2, :, 0] == pytest.approx([0.2, 1, 0.7, 0, 0.2])


def test_rain_in_the_first_six_hours_resets_the_first_step_but_not_its_score(run):
    made = run([0, 0, 1, 0])
    assert made.probabilities[1, :2, 0] == pytest.approx([1, 0.7])
    assert port.verify_pop(made).steps[0].p_score == pytest.approx((0.35**2 + 0.9**2) / 2)
    assert run([0, 0, 1, 0], RESET=False).probabilities[1, 0, 0] == pytest.approx(0.1)


# Cycle 2 needs the third and fourth reports. Cycle 1 forecast 0.6 for them after rain, else 0.1.
@pytest.mark.parametrize(
    ("amounts", "expected"),
    [
        pytest.param([0, 0, NAN, 1, 0], 1, id="one report has rain"),
        pytest.param([0, 0, "T", 0, 1], 0, id="both are dry, and a trace is dry"),
        pytest.param([1, 0, NAN, 0, 1], 0, id="the first is missing, and dry before"),
        pytest.param([0, 1, 0, NAN, 0], 0, id="the second is missing, and dry after"),
        pytest.param([0, 1, NAN, 0, 0], 0.3, id="the first is missing, and wet before: half"),
        pytest.param([0, 0, 0, NAN, 1], 0.05, id="the second is missing, and wet after: half"),
        pytest.param([1, NAN, NAN, 0, 0], 0.3, id="the adjacent one is missing too: half"),
        pytest.param([0, 1, NAN, NAN, 0], 0.6, id="both are missing: the whole forecast"),
    ],
)
def test_the_rules_for_missing_reports(run, amounts, expected):
    assert input_to(run(amounts), 2) == expected


def test_without_the_last_forecast_the_one_before_is_used_and_then_climatology(run):
    amounts = [0, 1, 0, 0, NAN, NAN, 0]
    assert input_to(run(amounts, without_fields=[2]), 3) == 0.5
    assert input_to(run(amounts, without_fields=[1, 2]), 3) == NORMAL


@pytest.mark.parametrize(
    ("single", "pair", "cases", "accepted"),
    [
        (0.005, 0.041, 100, False),
        (0.021, 0.021, 100, False),
        (0.005, 0.041, 1000, True),
        (0.021, 0.021, 1000, True),
        (0.2, 0.2, 100, True),
        (0.009, 0.019, 10**6, False),
        (0.005, 0.03, 300, False),
        (0.005, 0.03, 3000, True),
        (0.015, 0.016, 300, False),
        (0.015, 0.016, 3000, True),
    ],
)
def test_a_step_must_be_both_large_and_significant(single, pair, cases, accepted):
    fit = port.Screening([0], 0, [1], np.array([single]), [1], np.array([pair]), cases, ())
    assert accepted_steps(fit, 200, by_pairs=True) == accepted


def test_the_known_answer_is_found():
    derived = port.derive_pop(FIXTURES / "pop.nml").equations
    assert {equation.part for equation in derived.equations} == {"day", "night"}
    for equation in (each for each in derived.equations if each.station == "HILL"):
        slopes = {str(term): term.coefficient for term in equation.terms}
        assert slopes == pytest.approx(
            {"P(RIVER)": 0.4, "Z(40N 85W)": -0.0025, "D(35N 85W)": -0.025}, rel=0.3
        )


def test_the_day_of_the_year_serves_in_spring_and_a_long_table_reads_as_a_wide_one(tmp_path):
    days = pd.date_range("1990-01-01", "1999-12-31")
    wet = np.random.default_rng(2).random(len(days)) < np.abs(days.day_of_year - 60) / 100 % 1
    wide = pd.DataFrame({"date": days, "A": 2.0 * wet})
    wide.to_csv(tmp_path / "wide.csv", index=False)
    wide.melt("date", var_name="station", value_name="precip_mm").to_csv(
        tmp_path / "long.csv", index=False
    )
    first = port.derive_pop({"PRECIPITATION": tmp_path / "wide.csv", "UNIT": "mm", "PERIOD": 24})
    assert first == port.derive_pop({"PRECIPITATION": tmp_path / "long.csv", "PERIOD": 24})
    kinds = {e.season: [term.kind for term in e.terms] for e in first.equations.equations}
    assert kinds["spring"][0] == "day" and "day" not in kinds["summer"]
    for deck, cause in (
        ({"UNIT": "mm"}, "give PERIOD=24"),
        ({"PERIOD": 24}, "does not say its unit"),
    ):
        with pytest.raises(port.InputError, match=cause):
            port.derive_pop({"PRECIPITATION": tmp_path / "wide.csv"} | deck)


@pytest.mark.slow
def test_the_commands_chain(wxport):
    deck = FIXTURES / "pop.nml"
    assert "Table 4" in wxport("pop", "derive", deck, "-o", "e.json").stdout
    assert (
        wxport("pop", "verify", deck, "--equations", "e.json").stdout
        == wxport("pop", "verify", deck).stdout
    )
    assert wxport("pop", "forecast", deck, "--csv", "f.csv", "--map", "m.png").exit_code == 0
    second = pd.read_csv("f.csv").query("step == 2").dropna()
    scored = port.verify_pop(port.forecast_pop(deck)).steps[1]
    assert ((second.pop_percent / 100 - second.observed) ** 2).mean() == pytest.approx(
        scored.p_score, abs=1e-4
    )
