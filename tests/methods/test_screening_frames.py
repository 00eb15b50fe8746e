import numpy as np
import pandas as pd
import pytest

import port

X = pd.DataFrame(np.random.default_rng(1).normal(size=(40, 4)), columns=list("abcd"))
Y = (1 + 2 * X.c - X.a).rename("y")


def test_a_frame_names_the_predictors():
    fit = port.screen(X, Y, terms=2)
    table = fit.to_frame()
    assert table.predictor.tolist() == ["constant", "c", "a"]
    assert set(table.predictand) == {"y"}
    assert table.coefficient.tolist() == pytest.approx([1, 2, -1])
    assert "'c, a', for 100.0%" in repr(fit)
    for given in (X, X[["c", "a"]], X.assign(note="text").iloc[:, ::-1], X.to_numpy()):
        assert fit.predict(given) == pytest.approx(Y.to_numpy())
    with pytest.raises(port.InputError, match="no column 'c'"):
        fit.predict(X.drop(columns="c"))
    with pytest.raises(port.InputError, match="all the columns"):
        fit.predict(np.ones((3, 2)))


@pytest.mark.parametrize(("terms", "expected"), [(0, [Y.mean(), X.b.mean()]), (1, [1, 0])])
def test_several_predictands_have_their_own_rows(terms, expected):
    both = pd.DataFrame({"y": Y if terms == 0 else 1 + X.b, "z": X.b})
    table = port.screen(X, both, terms=terms).to_frame().query("step == 0")
    assert table.predictand.tolist() == ["y", "z"]
    assert table.coefficient.tolist() == pytest.approx(expected)


@pytest.mark.parametrize("forced", ["d", ["d"], 3, np.int64(3), np.array([3]), pd.Index(["d"])])
def test_a_column_is_forced_by_name_or_number(forced):
    assert port.screen(X, Y, terms=np.int64(2), forced=forced).selected_names == ["d", "c"]


def test_every_mark_of_a_missing_value_is_one():
    nullable, masked = X.astype("Float64"), np.ma.array(X.to_numpy(), copy=True)
    nullable.loc[3, "b"], masked[3, 1] = pd.NA, np.ma.masked
    for given in (nullable, masked):
        with pytest.warns(port.InputWarning, match="1 case with a missing value"):
            assert port.screen(given, Y, terms=2).cases == 39


def test_warnings_name_the_column_and_rows_that_may_not_pair():
    with pytest.warns(port.InputWarning, match="constant, so cannot be chosen: 'flat'"):
        port.screen(X.assign(flat=1), Y, terms=2)
    with pytest.warns(port.InputWarning, match="paired by position"):
        port.screen(X, Y[::-1], terms=2)


@pytest.mark.parametrize(
    "wrong",
    [
        {"terms": "2"},
        {"terms": 1.5},
        {"terms": -1},
        {"terms": None},
        {"cutoff": np.array([0.1, 0.2])},
        {"by_pairs": "no"},
        {"forced": "e"},
        {"forced": [0.5]},
        {"forced": np.array([True, False, False, False])},
        {"predictors": X.assign(name="x")},
        {"predictors": "table.csv"},
        {"predictands": None},
    ],
)
def test_a_wrong_argument_is_refused(wrong):
    with pytest.raises(port.InputError):
        port.screen(**({"predictors": X, "predictands": Y, "terms": 2} | wrong))
