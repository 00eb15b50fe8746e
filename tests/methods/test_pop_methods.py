"""Screening and the logistic method of `pop`: their safety, their skill and their comparison."""

import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure
from sklearn.linear_model import LogisticRegression

import port
from port.methods.pop import logistic
from port.methods.pop.amounts import is_amount
from port.methods.pop.screened import screened
from port.methods.shared.folds import held_out_blocks
from port.output.maps import name_points

pytestmark = pytest.mark.filterwarnings("ignore::port.InputWarning")

METHODS = ["screening", "logistic"]
DAYS = pd.date_range("2001", periods=1460)
RNG = np.random.default_rng(21)
RAIN = RNG.gamma(0.4, 6, len(DAYS))
CHANCE = 1 / (1 + np.exp(4 - 4 * np.sqrt(RAIN)))
TABLE = pd.DataFrame({"date": DAYS, "A": 1.0 * (RNG.random(len(DAYS)) < CHANCE), "model": RAIN})
DAILY = {"UNIT": "mm", "PERIOD": 24, "SEASONS": "year"}
UNLAGGED = DAILY | {"PRECIPITATION": TABLE, "PREDICTORS": "model"}
DECK = UNLAGGED | {"PREDICTOR_LAG": 0, "PREDICTOR_LEAD": 6}
DECK |= {"DERIVE": ["2001", "2003"], "VERIFY": "2004"}
LOGISTIC = DECK | {"METHOD": "logistic"}


def notices(result, code):
    return [each for each in result.warnings if each.code == code]


def random_rain(days, stations, fields):
    rng = np.random.default_rng(3)
    columns = {f"S{n}": 1.0 * (rng.random(days) < 0.4) for n in range(stations)}
    columns |= {f"S{n}_z": rng.normal(size=days) for n in range(fields)}
    table = pd.DataFrame({"date": DAYS[:days], **columns})
    return DAILY | {"PRECIPITATION": table, "HEIGHT": "*_z"}


def test_screening_finds_next_to_nothing_in_random_rain():
    equations = port.derive_pop(random_rain(90, 10, 60)).equations.equations
    assert np.mean([len(each.terms) for each in equations]) < 0.3
    assert np.mean([each.reduction_of_variance for each in equations]) < 0.04


def test_a_single_predictor_is_kept_where_the_best_pair_could_be_chance():
    counts = []
    for seed in range(20):
        rng = np.random.default_rng(seed)
        x, wet = rng.normal(size=(40, 100)), 1.0 * (rng.random(40) < 0.5)
        x[:, 0] += 1.5 * wet
        counts.append([len(screened(x, wet, 10, pairs).selected) for pairs in (True, False)])
    by_pairs, singly = np.array(counts).T
    assert singly.any() and by_pairs[singly > 0].all()


@pytest.mark.parametrize("method", METHODS)
def test_the_cross_validated_score_is_not_flattered_by_selection(method):
    terms = port.derive_pop(random_rain(90, 4, 30) | {"METHOD": method}).to_frame()
    assert terms.columns[-1] == "cross_validated"
    assert -0.15 < terms.groupby("station").cross_validated.first().mean() < 0.02
    real = port.derive_pop(DECK | {"METHOD": method}).equations.equations[0]
    assert real.cross_validated == pytest.approx(real.reduction_of_variance, abs=0.07)


def test_a_block_is_forecast_without_its_own_reports():
    x, wet = RNG.normal(size=(200, 6)), 1.0 * (RNG.random(200) < 0.4)
    x[:, 0] += wet
    blocks = held_out_blocks(DAYS[:200].to_numpy())
    first, second = (
        logistic.shrunk_logistic(x, each, blocks, "aaabbc", np.zeros(6, bool), 10).held_out
        for each in (wet, np.where(blocks[2], 1 - wet, wet))
    )
    np.testing.assert_array_equal(first[blocks[2]], second[blocks[2]])
    assert not np.allclose(first[blocks[0]], second[blocks[0]])


def test_plain_logistic_regression_agrees_with_scikit_learn():
    x, wet = np.column_stack([RAIN, np.sqrt(RAIN)]), TABLE.A.to_numpy()
    fit = logistic.plain_logistic(x, wet, held_out_blocks(DAYS.to_numpy()))
    judge = LogisticRegression(C=1e9, tol=1e-9, max_iter=1000).fit(x, wet)
    made = logistic.probability(fit.constant + x @ fit.coefficients)
    np.testing.assert_allclose(made, judge.predict_proba(x)[:, 1], atol=2e-3)


def test_logistic_takes_the_root_of_rain_and_finds_the_true_chance_from_0_to_100_percent():
    made = port.forecast_pop(LOGISTIC)
    assert str(made.equations.equations[0].terms[0]) == "model**0.5"
    pop, true = made.probabilities[:, 0, 0], CHANCE[DAYS.year == 2004]
    assert np.abs(pop - true).max() < 0.06 and pop.min() < 0.03 and pop.max() > 0.999


def test_only_values_that_crowd_at_zero_are_amounts():
    assert is_amount(RAIN) and is_amount(RAIN - 1e-3)
    assert not any(map(is_amount, (RAIN + 270, RAIN - 5, RNG.random(500), 1.0 * (RAIN > 9))))


def test_a_logistic_forecast_does_not_change_with_later_reports():
    made = port.forecast_pop(LOGISTIC)
    later = TABLE.assign(A=TABLE.A.where(DAYS < "2004-03-01", 30 * (1 - TABLE.A)))
    changed = port.forecast_pop(LOGISTIC | {"PRECIPITATION": later}, made.equations)
    known = made.cycles <= np.datetime64("2004-03-01")
    np.testing.assert_array_equal(changed.probabilities[known], made.probabilities[known])
    assert (changed.probabilities[~known, 0] != made.probabilities[~known, 0]).any()


def test_a_few_missing_fields_take_their_means_and_are_marked():
    deck = random_rain(120, 1, 20) | {"METHOD": "logistic"}
    derived, table = port.derive_pop(deck), deck["PRECIPITATION"]
    table.loc[50, "S3_z"] = table.loc[70, "S3_z":"S9_z"] = np.nan
    first = port.forecast_pop(deck, derived).to_frame().query("step == 1").set_index("start")
    assert first.held[first.index.tz_localize(None) == DAYS[51]].tolist() == [True]
    assert DAYS[71] not in first.index.tz_localize(None)


@pytest.mark.parametrize("wet_days", [0, 1])
def test_a_station_where_it_hardly_rains_gets_a_small_probability(wet_days):
    table = TABLE.assign(A=1.0 * (np.arange(len(DAYS)) == 40) * wet_days)
    made = port.forecast_pop(LOGISTIC | {"PRECIPITATION": table})
    assert 0 < np.nanmean(made.probabilities[:, 0]) < 0.01


def test_rain_from_the_day_before_is_told_with_its_cost_unless_it_was_asked_for():
    (told,) = notices(port.derive_pop(UNLAGGED), "earlier-amount")
    assert "explains 0% of the variance" in told.message and "PREDICTOR_LAG=0" in told.message
    for deck in (DECK, UNLAGGED | {"PREDICTOR_LAG": 24}):
        assert not notices(port.derive_pop(deck), "earlier-amount")


@pytest.mark.parametrize("code", [999.9, 9999, -9999, 9.999e20, 9.96921e36])
def test_a_fill_value_is_missing_and_is_named_once(code):
    filled, blank = TABLE.copy(), TABLE.copy()
    for table, value in ((filled, code), (blank, np.nan)):
        table.loc[[5, 1200], "A"] = table.loc[[9, 1300], "model"] = value
    made, expected = (port.forecast_pop(DECK | {"PRECIPITATION": t}) for t in (filled, blank))
    pd.testing.assert_frame_equal(made.to_frame(), expected.to_frame())
    assert [each.count for each in notices(made, "missing-code")] == [4]


def test_logistic_equations_are_saved_whole_and_another_method_is_refused(tmp_path):
    derived = port.derive_pop(LOGISTIC).equations
    derived.save(tmp_path / "e.json")
    assert port.PopEquations.load(tmp_path / "e.json") == derived
    with pytest.raises(port.InputError, match="METHOD needs to be 'logistic'"):
        port.forecast_pop(DECK | {"METHOD": "screening"}, derived)


def test_compare_scores_each_method_as_it_scores_alone():
    scores = port.verify_pop(DECK, compare=True)
    first = {name: steps[0] for name, steps in scores.comparison.items()}
    assert first["screening"] == scores.steps[0]
    assert first["logistic"] == port.verify_pop(LOGISTIC).steps[0]
    assert first["logistic"].p_score < first["plain"].p_score < first["screening"].p_score
    assert scores.to_frame().plain_improvement[0] == first["plain"].improvement
    with pytest.raises(port.InputError, match="needs the data of the derivation"):
        recent = DECK | {"PRECIPITATION": TABLE[DAYS.year == 2004]}
        port.verify_pop(port.forecast_pop(recent, port.derive_pop(DECK)), compare=True)


def test_the_reliability_legend_lists_only_periods_with_forecasts():
    scores = port.verify_pop(DECK)
    for kind, expected in (("reliability", ["perfect", "0-24 h"]), ("cases", ["0-24 h"])):
        panel = scores.plot(Figure().subplots(), kind=kind)
        assert [text.get_text() for text in panel.get_legend().get_texts()] == expected


def test_the_names_of_close_stations_do_not_collide():
    panel = Figure().subplots()
    name_points(panel, [(f"Station {n}", (0.5 + n / 100, 0.5)) for n in range(3)], 10)
    boxes = [text.get_window_extent() for text in panel.texts]
    assert [box.count_overlaps(boxes) for box in boxes] == [1, 1, 1]


@pytest.mark.slow
def test_the_commands_show_marks_scores_and_the_comparison(wxport):
    TABLE.assign(model=np.append(RAIN[:-1], 300)).to_csv("t.csv", index=False)
    Path("d.nml").write_text(
        "&POP PRECIPITATION='t.csv', UNIT='mm', PERIOD=24, PREDICTORS='model', PREDICTOR_LAG=0,\n"
        "METHOD='logistic', SEASONS='year', DERIVE='2001','2003', VERIFY='2004' &END",
        encoding="utf-8",
    )
    derived = wxport("pop", "derive", "d.nml").stdout
    assert "log-odds = " in derived and " cross-validated" in derived
    printed = wxport("pop", "forecast", "d.nml").stdout
    assert "^100" in printed and "^ A predictor was held" in printed
    assert json.loads(wxport("pop", "forecast", "d.nml", "--json").stdout)["forecasts"][-1]["held"]
    assert "screening  logistic  plain" in wxport("pop", "verify", "d.nml", "--compare").stdout


@pytest.mark.slow
@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("last", ["2001-01-11", "2001-02", "2001-11"])
@pytest.mark.parametrize("name", ["iberia", "europe", "frankfurt"])
def test_a_short_derivation_gives_nothing_absurd_on_real_data(weather, name, last, method):
    folder, shift = weather / "forecast" / "pop", {"iberia": -12, "europe": 0, "frankfurt": 7}[name]
    deck = {
        "iberia": {
            "PRECIPITATION": folder / "iberia_precip_winter.csv.xz",
            "GRIDS": folder / "iberia_ncep_winter.nc",
            **{"HEIGHT": "z850", "TEMPERATURE": "t850", "HUMIDITY": "q850"},
        },
        "europe": {
            "PRECIPITATION": folder / "europe_ecad_daily.csv.xz",
            **{"UNIT": "cm", "COLUMNS": "*_precipitation", "HEIGHT": "*_pressure"},
        },
        "frankfurt": {
            "PRECIPITATION": folder / "frankfurt_ecmwf_rain.csv.xz",
            **{"COLUMNS": "obs", "PREDICTORS": ["HRES", "CTR"], "PREDICTOR_LAG": 0},
        },
    }[name]
    derive = [f"{2000 + shift}-12", f"{2001 + shift}{last[4:]}"]
    dates = {"DERIVE": derive, "VERIFY": [f"{2002 + shift}", f"{2004 + shift}"]}
    made = port.forecast_pop(DAILY | deck | dates | {"METHOD": method})
    assert 0 <= np.nanmin(made.probabilities) <= np.nanmax(made.probabilities) <= 1
    assert port.verify_pop(made).steps[0].improvement > -0.1
