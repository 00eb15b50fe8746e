"""The blocks of time, the ridge and the recent errors that today's methods share."""

import numpy as np
import pytest

from port.methods.shared.folds import held_out_blocks
from port.methods.shared.recent import recent_error
from port.methods.shared.ridge import ridge_path


def test_blocks_are_unbroken_and_keep_a_day_together():
    times = np.repeat(np.arange("2001-01-01", "2001-01-11", dtype="datetime64[D]"), 3)[::-1]
    blocks = held_out_blocks(times)
    assert np.array_equal(np.sum(blocks, axis=0), np.ones(30))
    assert [np.ptp(times[block]).astype(int) for block in blocks] == [1] * 5


def test_the_ridge_is_scikit_learns():
    from sklearn.linear_model import Ridge

    random = np.random.default_rng(1)
    x = random.normal(size=(80, 4)) * [1, 10, 0.1, 0] + 5
    y = x @ [1, 0.2, 3, 0] + random.normal(size=80)
    scaled = (x[:, :3] - x[:, :3].mean(axis=0)) / x[:, :3].std(axis=0)
    for penalty, row in zip((0.01, 3.0), ridge_path(x, y, np.array([0.01, 3.0])), strict=True):
        expected = Ridge(alpha=80 * penalty).fit(scaled, y).predict(scaled)
        assert row[0] + x @ row[1:] == pytest.approx(expected)
        assert row[4] == 0


def test_an_error_counts_only_once_it_has_arrived():
    made = np.arange("2001-01-01", "2001-01-06", dtype="datetime64[D]").astype("datetime64[h]")
    errors = np.array([10.0, np.nan, 20.0, 99.0, 99.0])
    assert recent_error(errors, made, made + 30, 0.5).tolist() == [0, 0, 5, 5, 12.5]
