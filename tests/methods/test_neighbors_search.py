"""The screening of large networks, and the polynomial's degree. All the networks are synthetic."""

import json
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure
from notices import warned

import port

DAYS = 200


def table(values):
    days = pd.date_range("2001", periods=len(values), name="date")
    return pd.DataFrame(values, days, [f"S{n}_tmax_f" for n in range(values.shape[1])])


def reduction(x, y, degree):
    residuals = y - np.polynomial.Polynomial.fit(x, y, degree)(x)
    return 1 - (residuals**2).sum() / (len(y) - degree - 1) / y.var(ddof=1)


def screened_in_full(values, station, degree):
    """Section II of the report, word for word."""
    y, left = values[:, station], [n for n in range(values.shape[1]) if n != station]
    weights = {n: reduction(values[:, n], y, degree) for n in left}

    def explained(stations):
        mean = np.average(values[:, stations], axis=1, weights=[weights[n] for n in stations])
        return reduction(mean, y, degree)

    chosen, steps = [], []
    while left:
        chosen.append(max(left, key=lambda n: explained([*chosen, n])))
        left.remove(chosen[-1])
        steps.append(explained(chosen))
    best = np.round(steps, 5).argmax()
    return tuple(f"S{n}" for n in chosen[: best + 1]), steps[best]


def network(kind, stations=26):
    rng = np.random.default_rng(3)
    weather, noise = rng.normal(0, 9, (DAYS, 1)), rng.normal(0, 2, (DAYS, stations))
    if kind == "along a line":
        noise = noise / 2 + rng.normal(0, 1, noise.shape).cumsum(axis=1)
    elif kind == "curved":
        noise += np.linspace(-1, 1, stations) * weather**2 / 40
    elif kind == "gross errors":
        noise[rng.integers(DAYS, size=6), rng.integers(stations, size=6)] = -70
    elif kind == "a twin that the crowd overtakes":
        noise[:, 0] /= 20
        noise[:, 1] /= 3.5
    elif kind == "a copy and a stranger":
        noise[:, 5], noise[:, 7] = noise[:, 4], 3 * noise[:, 7] - weather[:, 0]
    return 50 + weather + noise


@pytest.mark.slow
@pytest.mark.parametrize(
    ("kind", "degree"),
    [
        ("alike", 3),
        ("along a line", 3),
        ("curved", 3),
        ("gross errors", 3),
        ("a twin that the crowd overtakes", 3),
        ("a copy and a stranger", 3),
        ("alike", 1),
        ("curved", 5),
    ],
)
def test_a_large_network_gets_the_choices_of_a_full_screening(kind, degree):
    values = network(kind)
    equations = port.derive_neighbors(table(values), by="year", degree=degree).equations.equations
    for station in (0, 4, 25):
        predictors, explained = screened_in_full(values, station, degree)
        assert equations[station].predictors == predictors
        assert equations[station].reduction_of_variance == pytest.approx(explained, abs=1e-9)


def test_predictands_with_different_gaps_get_what_each_would_get_alone():
    values = network("along a line")
    values[:30, 0] = values[100:120, 2] = np.nan
    fit = {"by": "year", "predictors": [f"S{n}" for n in range(4, 26)]}
    together = port.derive_neighbors(table(values), **fit).equations.equations
    assert [each.days for each in together] == [170, 200, 180, 200]
    for each in together:
        alone = port.derive_neighbors(table(values), predictands=each.station, **fit)
        error = pytest.approx(each.cross_validated_error)
        assert alone.equations.equations == (replace(each, cross_validated_error=error),)


@pytest.mark.parametrize("degree", [1, 2, 4, 5])
def test_each_degree_is_numpys_and_is_saved_printed_and_used(wxport, degree):
    values = network("curved", 2)
    table(values).to_csv("days.csv")
    fit = ["days.csv", "--predictands", "S1", "--by", "year", "--degree", degree]
    printed = wxport("neighbors", "derive", *fit, "-o", "e.json", "--csv", "e.csv").stdout
    judge = np.polynomial.Polynomial.fit(*values.T, degree)
    made = port.forecast_neighbors("e.json", "days.csv").forecasts["S1", "max"]
    assert made == pytest.approx(judge(values[:, 0]))
    written = pd.read_csv("e.csv").filter(regex=r"^a\d").iloc[0].to_numpy()
    shown = np.array(printed.splitlines()[3].split()[5:-2], dtype=float)
    for coefficients in (written, shown):
        assert len(coefficients) == degree + 1
        assert np.polyval(coefficients[::-1], values[:, 0]) == pytest.approx(made, abs=0.01)


def test_the_degrees_are_compared_on_sorted_columns(wxport):
    values = network("curved", 3)
    result = port.derive_neighbors(table(values), by="year", compare_degrees=True)
    assert result.equations == port.derive_neighbors(table(values), by="year").equations
    ordered = np.sort(values, axis=0).T
    for trial in result.to_frame("degree_trials").itertuples():
        pairs = [(x, y) for x in range(3) for y in range(3) if x != y]
        fits = np.array([reduction(ordered[x], ordered[y], trial.degree) for x, y in pairs])
        expected = 6, fits.mean(), fits.min(), (fits > 0.91).mean(), (fits > 0.98).mean()
        assert trial[2:] == pytest.approx(expected)
    panel = result.plot(Figure().subplots(), kind="sorted", station="S0")
    np.testing.assert_allclose(panel.lines[0].get_data(), ordered[[1, 0]])
    table(values).to_csv("days.csv")
    command = "neighbors", "derive", "days.csv", "--by", "year"
    assert "in 6 pairs" in wxport(*command, "--degree-plot", "sorted.svg").stdout
    assert Path("sorted.svg").exists()
    printed = json.loads(wxport(*command, "--compare-degrees", "--json").stdout)
    assert printed["degree_trials"][2]["mean"] == pytest.approx(result.degree_trials[2].mean)


@pytest.mark.parametrize(
    ("degree", "curve"), [(1, [0, 9]), (2, [0, 9, 3]), (3, [0, 3, 0, 9])], ids=["1", "2", "3"]
)
def test_auto_finds_the_degree_of_the_curve(degree, curve):
    x = np.random.default_rng(0).uniform(-1, 1, DAYS)
    values = 50 + np.column_stack([10 * x, np.polynomial.Polynomial(curve)(x)])
    result = port.derive_neighbors(table(values), predictands="S1", by="year", degree="auto")
    assert result.equations.degree == degree


@pytest.mark.parametrize("wrong", [0, 6, 2.5, "best", True, None])
def test_another_degree_is_refused(wrong):
    with pytest.raises(port.InputError, match="give 1, 2, 3, 4, 5 or auto"):
        port.derive_neighbors(table(network("alike", 2)), degree=wrong)


def test_a_comparison_that_was_not_made_is_not_shown():
    result = port.derive_neighbors(table(network("alike", 2)))
    with pytest.raises(port.InputError, match="compare_degrees=True"):
        result.to_frame("degree_trials")
    with pytest.raises(port.InputError, match="compare_degrees=True"):
        result.plot(kind="sorted")


def test_a_turning_curve_is_named_and_the_mend_works():
    values = network("alike", 2)
    values[50, 0] = -70
    fit = {"predictands": "S1", "by": "year"}
    turning = port.derive_neighbors(table(values), degree=2, **fit)
    assert "the parabola turns back" in turning.warnings[-1].message
    assert "cubic-turns" not in warned(port.derive_neighbors(table(values), degree=1, **fit))


def test_pruning_is_told_and_the_exact_search_is_the_reports():
    values, fit = network("along a line", 18), {"by": "year", "predictands": "S0"}
    assert warned(port.derive_neighbors(table(values), **fit)) == {"search-pruned": 1}
    exact = port.derive_neighbors(table(values), exact_search=True, **fit)
    assert warned(exact) == {}
    assert exact.equations.equations[0].predictors == screened_in_full(values, 0, 3)[0]


def test_scattered_gaps_cost_few_days_and_no_filled_value_is_fitted():
    values = network("alike", 60)
    values[np.random.default_rng(1).random(values.shape) < 0.01] = np.nan
    result = port.derive_neighbors(table(values), by="year")
    for station, equation in enumerate(result.equations.equations):
        columns = [int(name[1:]) for name in equation.predictors]
        real = values[np.isfinite(values[:, [station, *columns]]).all(axis=1)]
        assert equation.days == len(real) > 0.8 * DAYS
        x = np.average(real[:, columns], axis=1, weights=equation.weights)
        assert equation.reduction_of_variance == pytest.approx(reduction(x, real[:, station], 3))


def test_the_cross_validated_error_repeats_the_screening_without_each_block():
    values, fit = network("curved", 5), {"by": "year", "predictands": "S0"}
    days, errors = table(values), []
    for block in np.split(days.index, 5):
        without = port.derive_neighbors(days.drop(block), **fit)
        made = port.forecast_neighbors(without, days.loc[block]).to_frame()
        errors += list(made.tmax_f - made.observed_tmax_f)
    scored = port.derive_neighbors(days, **fit).to_frame()
    assert list(scored)[-1] == "cross_validated_error_f"
    assert scored.iloc[0, -1] == pytest.approx(np.sqrt(np.mean(np.square(errors))))
