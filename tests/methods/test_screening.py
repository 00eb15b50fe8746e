"""The screening engine against refitting, and the scores against other libraries."""

from itertools import combinations

import numpy as np
import pytest
import scores
import xarray as xr
from sklearn.linear_model import LinearRegression
from sklearn.metrics import brier_score_loss

from port import InputError, screen
from port.methods.shared.scores import errors, p_score, s1_score


def problem(seed, predictands=()):
    rng = np.random.default_rng(seed)
    x = rng.normal(size=(60, 12)) + 2 * rng.normal(size=(60, 3)) @ rng.normal(size=(3, 12))
    y = x @ rng.normal(size=(12, *predictands)) + 3 * rng.normal(size=(60, *predictands))
    return x, y * 10.0 ** rng.integers(-2, 3, size=predictands)


def explained(x, y, columns):
    design = np.column_stack([np.ones(len(x)), x[:, list(columns)]])
    residuals = y - design @ np.linalg.lstsq(design, y)[0]
    return np.mean(1 - residuals.var(axis=0) / y.var(axis=0))


def refitted(x, y, terms, by_pairs, forced):
    chosen = list(forced)
    while len(chosen) < terms:
        rest = [column for column in range(x.shape[1]) if column not in chosen]
        if by_pairs and len(rest) > 1:
            rest = max(combinations(rest, 2), key=lambda pair: explained(x, y, [*chosen, *pair]))
        chosen.append(max(rest, key=lambda column: explained(x, y, [*chosen, column])))
    return chosen


def codes(result):
    return {notice.code for notice in result.warnings}


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("predictands", [(), (3,)])
@pytest.mark.parametrize("by_pairs", [False, True])
def test_selection_equals_refitting(seed, predictands, by_pairs):
    x, y = problem(seed, predictands)
    forced, terms = [7] * (seed % 2), 12 if seed == 0 else 6
    result = screen(x, y, terms=terms, by_pairs=by_pairs, forced=forced)
    assert result.selected == refitted(x, y, terms, by_pairs, forced)
    for k in range(1, terms + 1):
        judge = LinearRegression().fit(x[:, result.selected[:k]], y)
        squares = ((y - judge.predict(x[:, result.selected[:k]])) ** 2).sum(axis=0)
        assert result.reduction_of_variance[k - 1] == pytest.approx(
            1 - squares / (60 * y.var(axis=0))
        )
        assert result.standard_error[k - 1] == pytest.approx(np.sqrt(squares / (59 - k)))
    assert result.coefficients == pytest.approx(judge.coef_.T)
    assert result.predict(x) == pytest.approx(judge.predict(x[:, result.selected]))


def test_pairs_find_a_gradient_that_single_selection_misses():
    level, gradient, noise = np.random.default_rng(1).normal(size=(3, 300))
    x = np.column_stack([10 * level + gradient, 10 * level - gradient, gradient + noise])
    assert screen(x, gradient, terms=2).selected[0] == 2
    assert sorted(screen(x, gradient, terms=2, by_pairs=True).selected) == [0, 1]


def test_the_cutoff_ends_selection():
    x, y = problem(2)
    gains = np.diff(screen(x, y, terms=12).reduction_of_variance, prepend=0)
    assert len(screen(x, y, terms=12, cutoff=0.0075).selected) == np.argmax(gains < 0.0075) > 0
    nothing = screen(x, y, terms=3, cutoff=1)
    assert (nothing.selected, nothing.predict(x)[0]) == ([], pytest.approx(y.mean()))


@pytest.mark.parametrize("by_pairs", [False, True])
def test_awkward_columns_change_nothing_and_are_told(by_pairs):
    x, y = problem(3)
    plain = screen(x, y, terms=5, by_pairs=by_pairs)
    scaled = (x + 1e4) * 10.0 ** np.linspace(-150, 150, 12)
    awkward = np.column_stack([scaled, np.full(60, 0.1), np.zeros(60), scaled])
    result = screen(awkward, y, terms=5, by_pairs=by_pairs)
    assert result.selected == plain.selected
    assert result.predict(awkward) == pytest.approx(plain.predict(x))
    assert codes(result) == {"constant-predictor", "duplicate-predictor"}


def test_too_few_cases_and_missing_values_are_told():
    x, y = problem(4)
    y[0] = np.nan
    result = screen(x[:6], y[:6], terms=10)
    assert (len(result.selected), codes(result)) == (3, {"too-few-cases", "incomplete-cases"})
    assert codes(screen(x, np.ones(60), terms=2)) == {"constant-predictand"}
    with pytest.raises(InputError, match="one row per case"):
        screen(x, y[1:], terms=2)


def test_scores_equal_other_libraries():
    rng = np.random.default_rng(5)
    made, seen = rng.random(200), rng.integers(2, size=200).astype(float)
    assert p_score(made, seen) == pytest.approx(brier_score_loss(seen, made))
    seen[:9] = np.nan
    ours, pair = errors(made, seen), (xr.DataArray(made), xr.DataArray(seen))
    assert ours.mean_absolute == pytest.approx(float(scores.continuous.mae(*pair)))
    assert ours.root_mean_square == pytest.approx(float(scores.continuous.rmse(*pair)))
    assert ours.mean_algebraic == pytest.approx(float(scores.continuous.additive_bias(*pair)))


def test_s1_is_a_ratio_of_sums():
    change = np.array([2.0, -4.0])
    assert (s1_score(change, change), s1_score(change, -change)) == (0, 2)
    assert s1_score(np.array([1.0, 5, 9]), np.array([3.0, 4, np.nan])) == pytest.approx(3 / 8)
