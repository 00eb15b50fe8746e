"""The ridge, the correction by recent errors, the cross-validated score and the comparison."""

import numpy as np
import pandas as pd
import pytest

import port
from port.core.bundled import FIXTURES

METHODS = ["screening", "ridge"]
RUNS = pd.date_range("2020-01-01", periods=240)


def archive(stations=2, drift=0.0):
    """Synthetic: the model errs by 2, less 0.5 for each unit of cloud, and by noise of 1."""
    rng = np.random.default_rng(11)
    axes = [[f"S{n}" for n in range(stations)], RUNS, [3, 12, 30]]
    table = pd.MultiIndex.from_product(axes, names=["station", "run", "lead"]).to_frame(index=False)
    t, cloud, noise = rng.normal(size=(3, len(table)))
    slow = drift * np.sin((table.run - RUNS[0]).dt.days / 20)
    useless = {f"x{n}": rng.normal(size=len(table)) for n in range(12)}
    seen = 6 * t - 2 + 0.5 * cloud + noise + slow
    return table.assign(t=6 * t, cloud=cloud, seen=seen, **useless)


def forecast(table, equations=None, **changes):
    deck = {"DATA": table, "OBSERVED": "seen", "UNIT": "C", "PREDICTORS": "*", "MODEL": "t"}
    deck |= {"SEASONS": "year", "SETS": "OBS", "DERIVE": ("2020", "2020-05"), "VERIFY": "2020-06"}
    return port.forecast_mos(deck | changes, equations)


def error(made, name="NOOBS"):
    return port.verify_mos(made).errors[name]["all"].root_mean_square


def test_the_ridge_borrows_from_other_stations_on_a_short_sample():
    table, short = archive(stations=8), {"DERIVE": ("2020", "2020-02-05"), "LEADS": 12}
    ridge = forecast(table, METHOD="ridge", **short)
    assert error(ridge) < 1.08 < 1.2 < error(forecast(table, **short))
    for equation in ridge.equations.equations:
        base, *others = equation.terms
        cloud = next(t for t in others if t.field == "cloud")
        assert cloud.coefficient == pytest.approx(0.5, abs=0.25)
        assert (base.field, base.coefficient, base.is_base) == ("t", 1, True)
        assert (equation.set == "OBS") == any(t.source == "observed" for t in equation.terms)


@pytest.mark.parametrize(("factor", "offset"), [(1, 273.15), (1.8, 32)])
def test_the_ridge_takes_the_model_in_any_unit(factor, offset):
    table = archive()
    other = forecast(table.assign(t=factor * table.t + offset), METHOD="ridge")
    expected = forecast(table, METHOD="ridge")
    np.testing.assert_allclose(other.forecasts["OBS"], expected.forecasts["OBS"], atol=1e-6)


def test_the_ridge_needs_no_model():
    assert error(forecast(archive(), METHOD="ridge", MODEL=None)) < 1.1


def test_the_ridge_bridges_only_a_gap_that_matters_little():
    table = archive()
    table.loc[table.run == "2020-06-01", "x0"] = table.loc[table.run == "2020-06-02", "t"] = np.nan
    table.loc[table.run == "2020-06-03", "seen"] = np.nan
    made = forecast(table, METHOD="ridge")
    assert np.isfinite(made.forecasts["OBS"][0, :3, 0]).tolist() == [True, False, True]
    assert made.fell_back["OBS"][0, :3, 0].tolist() == [False, False, True]


def test_settings_that_cannot_be_honoured_are_refused():
    with pytest.raises(port.InputError, match="OBS or NOOBS for the ridge"):
        forecast(archive(), METHOD="ridge", SETS="IDOBS")
    saved = forecast(archive()).equations
    for change in ({"RECENT": True}, {"METHOD": "ridge"}):
        with pytest.raises(port.InputError, match="derive them again"):
            forecast(archive(), saved, **change)


@pytest.mark.parametrize("method", METHODS)
def test_recent_errors_follow_a_drifting_bias(method):
    table = archive(drift=2)
    made = forecast(table, METHOD=method, RECENT=True)
    assert error(made) < 0.8 * error(forecast(table, METHOD=method))
    last = forecast(table, made.equations, VERIFY=str(RUNS[-1].date()))
    np.testing.assert_array_equal(last.forecasts["OBS"], made.forecasts["OBS"][:, -1:])


@pytest.mark.parametrize("method", METHODS)
def test_no_forecast_uses_an_observation_that_had_not_arrived(method):
    table, start = archive(drift=2), pd.Timestamp("2020-07-01 03:00")
    valid = table.run + pd.to_timedelta(table.lead, "h")

    def with_changed(rows):
        changed = table.assign(seen=table.seen + 2 * rows)
        made = forecast(changed, METHOD=method, RECENT=True, VERIFY=("2020-07-01", "2020-07-01"))
        return np.array([made.forecasts["OBS"], made.forecasts["NOOBS"]])

    usual = with_changed(False)
    np.testing.assert_array_equal(with_changed(valid > start), usual)
    assert (with_changed(valid > start - pd.Timedelta("1D")) > usual).all()


def test_yesterdays_maximum_is_not_known_while_its_day_lasts():
    table = archive(drift=2).query("lead == 12").drop(columns="lead")
    today = {"RECENT": True, "VERIFY": ("2020-07-03", "2020-07-03")}
    usual, same, moved = (
        forecast(table.assign(seen=table.seen + (table.run >= day)), **today).forecasts["NOOBS"]
        for day in ("2021-01-01", "2020-07-02", "2020-07-01")
    )
    assert (same == usual).all() and (moved > usual).all()


def test_a_table_with_no_earlier_runs_is_told_that_it_goes_uncorrected():
    table = archive(drift=2)
    made = forecast(table[table.run == RUNS[-1]], forecast(table, RECENT=True).equations)
    assert [each.code for each in made.warnings] == ["no-recent-errors"]


@pytest.mark.parametrize("method", METHODS)
def test_the_cross_validated_error_foretells_the_test(method):
    made = forecast(archive(stations=4), METHOD=method, DERIVE=("2020", "2020-02"))
    frame = made.equations.to_frame().query("set == 'NOOBS' and term == 0")
    assert frame.columns[-1] == "cross_validated_error"
    assert frame.cross_validated_error.mean() == pytest.approx(error(made), rel=0.12)
    assert frame.standard_error.mean() < frame.cross_validated_error.mean()


@pytest.mark.parametrize("method", METHODS)
def test_compare_scores_both_methods_and_the_baseline(method):
    table = archive()
    scores = port.verify_mos(forecast(table, METHOD=method), compare=True).errors
    for each in METHODS:
        alone = error(forecast(table, METHOD=each), "OBS")
        assert scores[f"{each} OBS"]["all"].root_mean_square == pytest.approx(alone)
    table = table.assign(error=table.t - table.seen).query("lead == 12")
    bias = table[table.run < "2020-06"].groupby("station").error.mean()
    left = (table.error - table.station.map(bias))[table.run >= "2020-06"]
    assert scores["baseline"]["12"].mean_absolute == pytest.approx(left.abs().mean())


def test_compare_with_no_model_and_with_no_runs_to_derive_on():
    table = archive()
    made = forecast(table, MODEL=None)
    baseline = port.verify_mos(made, compare=True).errors["baseline"]["all"]
    assert baseline.root_mean_square == pytest.approx(1.25**0.5, rel=0.1)
    with pytest.raises(port.InputError, match="needs the runs of 2020-01-01 to 2020-05-31"):
        port.verify_mos(forecast(table[table.run >= "2020-06"], made.equations), compare=True)


@pytest.mark.slow
def test_the_command_compares(wxport):
    printed = wxport("mos", "verify", FIXTURES / "mos.nml", "--compare").stdout
    assert all(name in printed for name in ("screening IDOBS", "ridge OBS", "baseline"))
