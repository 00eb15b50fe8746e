"""`pop` and `mos` on sums with their own windows, and on analyses with bounds. All synthetic."""

import numpy as np
import pandas as pd
import pytest
import xarray as xr

import port

pytestmark = pytest.mark.filterwarnings("ignore::port.InputWarning")

RUNS = pd.date_range("2001-01-01", periods=300, freq="12h")
ENDS = np.arange(6, 49, 6)
PLACES = {"lat": [40.0, 45.0], "lon": [0.0, 5.0]}
RNG = np.random.default_rng(5)
BUCKETS = RNG.integers(0, 9, (len(RUNS), len(ENDS))).astype(float)
FIRST_PERIOD = BUCKETS[:, :2].sum(axis=1)
WET = FIRST_PERIOD + RNG.normal(0, 3, len(RUNS)) > 8
REPORTS = pd.DataFrame({"time": RUNS + pd.Timedelta(hours=12), "A": WET * 2.0})
POP = {"PRECIPITATION": REPORTS, "UNIT": "mm", "SEASONS": "year", "PREDICTORS": "tp"}
SUM = {"units": "mm", "cell_methods": "time: sum"}


def model(*, totals, stated=True):
    values = BUCKETS.cumsum(axis=1) if totals else BUCKETS
    step = {"units": "hours"} | ({"bounds": "edges"} if stated else {})
    data = xr.Dataset(
        {"tp": (("time", "step"), values, SUM)}, {"time": RUNS, "step": ("step", ENDS, step)}
    ).expand_dims(PLACES)
    return data.assign(edges=(("step", "nv"), np.column_stack([(ENDS - 6) * (not totals), ENDS])))


def analyses(stamp):
    starts = 12.0 * np.arange(len(RUNS))
    clock = {"units": "hours since 2001-01-01", "bounds": "edges"}
    data = xr.Dataset(
        {"tp": ("time", FIRST_PERIOD, SUM)}, {"time": ("time", starts + stamp, clock)}
    ).expand_dims(PLACES)
    return data.assign(edges=(("time", "nv"), np.column_stack([starts, starts + 12])))


@pytest.mark.parametrize("named", [{}, {"ACCUMULATED": "tp"}])
def test_pop_takes_buckets_like_totals(named):
    deck = POP | {"PREDICTOR_LAG": -12}
    plain = deck | {"GRIDS": model(totals=True, stated=False), "ACCUMULATED": "tp"}
    expected = port.forecast_pop(plain).probabilities
    for totals in (True, False):
        made = port.forecast_pop(deck | named | {"GRIDS": model(totals=totals)})
        np.testing.assert_allclose(made.probabilities, expected)


def test_pop_equations_that_were_derived_on_stored_buckets_still_get_them():
    deck = POP | {"PREDICTOR_LAG": -12}
    before = port.forecast_pop(deck | {"GRIDS": model(totals=False, stated=False)})
    after = port.forecast_pop(deck | {"GRIDS": model(totals=False)}, before.equations)
    np.testing.assert_allclose(after.probabilities, before.probabilities)


@pytest.mark.parametrize("stamp", [0, 6, 12])
def test_rain_that_is_still_to_fall_is_no_analysis(stamp):
    def explained(**lag):
        derived = port.derive_pop(POP | {"GRIDS": analyses(stamp)} | lag)
        return [each.reduction_of_variance for each in derived.equations.equations]

    assert max(explained()) < 0.1 < 0.3 < min(explained(PREDICTOR_LAG=-12))
    with pytest.raises(port.InputError, match="not known in time"):
        port.forecast_pop(POP | {"GRIDS": analyses(stamp), "PREDICTOR_LAG": -12})


def test_a_lag_that_already_allows_for_the_interval_keeps_its_meaning():
    made = port.forecast_pop(POP | {"GRIDS": analyses(0), "PREDICTOR_LAG": 12})
    expected = port.forecast_pop(POP | {"GRIDS": analyses(12)})
    np.testing.assert_allclose(made.probabilities, expected.probabilities)


def mos_deck(grids):
    warmth = 20 - FIRST_PERIOD + np.random.default_rng(2).normal(0, 1, len(RUNS))
    rows = [
        pd.DataFrame({"run": RUNS, "lead": n, "temp": t}) for n, t in ((12, warmth), (0, 20 + WET))
    ]
    table = pd.concat(rows).assign(station="A", lat=42.0, lon=2.0)
    names = {"OBSERVED": "temp", "FIELDS": "tp", "CYCLE": 0, "LEADS": 12, "OBS_HOUR": 0}
    return {"DATA": table, "GRIDS": grids, "SEASONS": "year", **names}


def test_mos_takes_buckets_like_totals_and_older_equations_get_what_they_had():
    def forecast(grids, equations=None):
        return port.forecast_mos(mos_deck(grids), equations)

    totals, buckets = forecast(model(totals=True)), model(totals=False)
    pd.testing.assert_frame_equal(forecast(buckets).to_frame(), totals.to_frame())
    pd.testing.assert_frame_equal(forecast(buckets, totals.equations).to_frame(), totals.to_frame())
    before = forecast(model(totals=False, stated=False))
    pd.testing.assert_frame_equal(forecast(buckets, before.equations).to_frame(), before.to_frame())
    with pytest.raises(port.InputError, match="do not reach back"):
        forecast(buckets.isel(step=slice(1, None)), totals.equations)
