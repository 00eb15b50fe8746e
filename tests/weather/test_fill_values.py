import numpy as np
import pytest

from port.weather.fill_values import without_fill_values


@pytest.mark.parametrize("code", [999.9, 9999, -9999, -99, 9.999e20, 9.96921e36, 1e308, -1e308])
def test_a_code_among_temperatures_is_missing(code):
    with np.errstate(all="raise"):
        values, codes = without_fill_values(np.array([-20, code, 101, np.nan]))
    np.testing.assert_array_equal(values, [-20, np.nan, 101, np.nan])
    assert codes == [code]


@pytest.mark.parametrize(
    "values",
    [[1021, 999.9, 1022], [999.9], [-300, -99, 200], [0, 0, 99.9], [0, 0, 850], [200, 8000, 9999]],
)
def test_true_values_are_kept(values):
    kept, codes = without_fill_values(np.array(values))
    assert (kept.tolist(), codes) == (values, [])


def test_codes_do_not_hide_each_other_even_in_single_precision():
    values, _ = without_fill_values(np.array([[3, 999.9], [9999, -9999]], dtype="float32"))
    assert np.isnan(values).tolist() == [[False, True], [True, True]]


def test_a_column_of_nothing_but_a_code_is_missing():
    assert without_fill_values(np.full(3, -9999))[1] == [-9999]
