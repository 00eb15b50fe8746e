"""MOS on archives as forecasters hold them: their times, leaks, units and derived fields."""

import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import xarray as xr

import port
from port.core.bundled import FIXTURES

SAMPLES = Path(__file__).parents[1] / "data"
MEANS = {
    1: {
        "OBS": 25.8355726,
        "NOOBS": 25.597874,
        "CUTOFF": 25.6081708,
        "IDOBS": 25.9434453,
        "IDNOOBS": 25.6047688,
    },
    2: {"OBS": 24.908113, "NOOBS": 24.5856259},
    3: {"OBS": 24.8847042, "NOOBS": 24.776497},
}
"""Of each sample's forecasts, by the release that wrote it [F]."""
RUNS = pd.date_range("2020-01-01", periods=160)
LEADS = [0, 12, 24, 36]
PERIODS = {"SEASONS": "year", "DERIVE": ("2020-01", "2020-04"), "VERIFY": "2020-05"}
DECK = PERIODS | {"OBSERVED": "seen", "PREDICTORS": "t2m", "OBS_HOUR": 0, "SETS": "OBS"}


def archive():
    """Synthetic: the model is 2 degrees too warm, with a random error of 1."""
    rng = np.random.default_rng(78)
    table = pd.MultiIndex.from_product([["A"], RUNS, LEADS], names=["station", "init", "lead"])
    table = table.to_frame(index=False)
    table["valid_time"] = table.init + pd.to_timedelta(table.lead, "h")
    half_days = (table.valid_time - RUNS[0]) // pd.Timedelta("12h")
    truth, dryness = rng.normal([[10], [5]], [[6], [2]], (2, half_days.max() + 1))[:, half_days]
    return table.assign(
        seen=truth.round(1),
        t2m=truth + 2 + rng.normal(size=len(table)),
        dew=(truth - dryness).round(1),
    )


TABLE = archive()


def forecast(table=TABLE, equations=None, **changes):
    return port.forecast_mos(DECK | {"DATA": table} | changes, equations)


def told(result):
    return {each.code: each.message for each in result.warnings}


def fields_used(result):
    return {term.field for each in result.equations.equations for term in each.terms}


def assert_same(made, expected):
    np.testing.assert_array_equal(made.runs, expected.runs)
    for name, values in expected.forecasts.items():
        np.testing.assert_allclose(made.forecasts[name], values, atol=1e-3)
    np.testing.assert_allclose(made.observed, expected.observed, atol=1e-6)


@pytest.fixture(scope="module")
def plain():
    return forecast(TABLE.drop(columns="valid_time"), RUN="init", LEAD="lead")


def test_the_plain_archive_has_the_error_that_was_put_in(plain):
    scores = port.verify_mos(plain)
    assert scores.errors["OBS"]["all"].root_mean_square == pytest.approx(1, abs=0.15)
    assert not scores.warnings


@pytest.mark.parametrize(
    ("table", "changes"),
    [
        (TABLE, {}),
        (TABLE.drop(columns="lead"), {}),
        (TABLE.drop(columns="init"), {}),
        (TABLE.drop(columns="station"), {}),
        (TABLE.assign(lead=[str(pd.Timedelta(hours=h)) for h in TABLE.lead]), {}),
        (TABLE.drop(columns=["lead", "init"]).assign(lead_minutes=60 * TABLE.lead), {}),
        (TABLE.drop(columns="init").rename(columns={"valid_time": "time"}), {"VALID": "time"}),
    ],
    ids=["all three", "no lead", "no run", "no station", "timedelta", "minutes", "named"],
)
def test_every_layout_gives_the_same_forecast(plain, table, changes):
    made = forecast(table, **changes)
    assert_same(made, plain)
    assert not made.warnings


def test_a_plain_time_that_is_the_valid_time_is_not_taken_for_the_run():
    with pytest.raises(port.InputError, match="give VALID='time'"):
        forecast(TABLE.drop(columns="init").rename(columns={"valid_time": "time"}), CYCLE=0)


def test_a_lone_valid_time_is_counted_back_to_the_run(plain):
    table = TABLE[TABLE.lead == 36].drop(columns=["init", "lead"])
    np.testing.assert_array_equal(forecast(table, LEADS=36).runs, plain.runs)
    assert "24 hours earlier" in told(forecast(table))["run-assumed"]


def test_equations_for_one_station_serve_it_with_or_without_its_name(plain):
    unnamed = TABLE.drop(columns="station")
    assert_same(forecast(unnamed, plain.equations), plain)
    assert_same(forecast(TABLE, forecast(unnamed).equations), plain)
    two = pd.concat([TABLE, TABLE.assign(station="B", seen=TABLE.seen + 1)])
    with pytest.raises(port.InputError, match="say which it is with STATIONS"):
        forecast(unnamed, forecast(two).equations)
    assert_same(forecast(unnamed, forecast(two).equations, STATIONS="A"), plain)
    with pytest.raises(port.InputError, match="are STATION and LEAD named"):
        forecast(two.drop(columns="station"))


@pytest.mark.parametrize(
    "answer",
    [TABLE.seen, (1.8 * TABLE.seen + 32).round(1), TABLE.seen + 273.15, TABLE.seen.shift(-1)],
    ids=["copy", "in F", "in K", "from a later row"],
)
def test_a_column_that_is_the_answer_is_left_out(plain, answer):
    made = forecast(TABLE.assign(best=answer), PREDICTORS=["t2m", "best"])
    assert_same(made, plain)
    assert "best is left out" in told(made)["late-predictor"]
    with pytest.raises(port.InputError, match=r"no model output remains.*the answer itself"):
        forecast(TABLE.assign(best=answer), PREDICTORS="best")


def test_an_observation_that_is_the_answer_is_left_out():
    made = forecast(TABLE.assign(early=TABLE.seen.shift(-2)), OBSERVATIONS="early")
    assert fields_used(made) == {"t2m"}
    assert "its value at 0 h is the answer itself, seen at 24 h" in told(made)["late-predictor"]


@pytest.mark.parametrize(
    ("table", "sign"),
    [
        (TABLE, "dew is left out of the predictors, because it is the same from every run"),
        (TABLE[TABLE.lead < 24].rename(columns={"dew": "dewObs"}), "named like an observation"),
    ],
)
def test_a_star_takes_no_later_observation(table, sign):
    made = forecast(table.assign(snow=(table.index == 7) * 1, height=30), PREDICTORS="*")
    assert fields_used(made) <= {"t2m", "seen", "snow"}
    (message,) = (each.message for each in made.warnings if each.code == "late-predictor")
    assert sign in message


def test_a_column_named_in_full_is_kept_with_a_warning():
    made = forecast(PREDICTORS=["t2m", "dew"])
    assert "dew" in fields_used(made)
    assert "move it to OBSERVATIONS" in told(made)["late-predictor"]


def test_a_near_perfect_score_draws_a_warning():
    table = TABLE.assign(t2m=3 * TABLE.seen + TABLE.t2m / 100)
    derived = port.derive_mos(DECK | {"DATA": table})
    assert "near-perfect" in told(derived)
    assert "near-perfect" in told(port.verify_mos(forecast(table, derived.equations)))


@pytest.mark.parametrize(
    ("changes", "code"), [({}, "unit-guessed"), ({"COLUMN_UNITS": "t2m:K"}, "unit-converted")]
)
def test_a_model_in_kelvin_is_scored_in_the_observations_unit(changes, code):
    made = forecast(TABLE.assign(t2m=TABLE.t2m + 273.15), MODEL="t2m", UNIT="C", **changes)
    assert port.verify_mos(made).errors["model"]["all"].mean_algebraic == pytest.approx(2, abs=0.3)
    assert list(told(made)) == [code]


def test_a_model_that_is_no_temperature_is_told_of():
    assert "model-far-out" in told(forecast(TABLE.assign(p=1000), MODEL="p"))


def with_units(table, **units):
    header, rest = table.to_csv(index=False).split("\n", 1)
    return "\n".join([header, ",".join(units.get(name, "") for name in table), rest])


def test_columns_are_converted_by_their_row_of_units(plain, tmp_path):
    path = tmp_path / "table.csv"
    path.write_text(with_units(TABLE, seen="degC", t2m="degC"), encoding="utf-8")
    equations = forecast(path).equations
    assert equations.unit == "C"
    other = TABLE.assign(seen=1.8 * TABLE.seen + 32, t2m=TABLE.t2m + 273.15)
    path.write_text(with_units(other, seen="degF", t2m="K"), encoding="utf-8")
    made = forecast(path, equations)
    assert_same(made, plain)
    assert [each.code for each in made.warnings] == ["unit-converted"] * 2


def test_a_difference_of_temperatures_is_the_same_in_kelvin(plain):
    equations = forecast(COLUMN_UNITS="t2m:C").equations
    assert_same(forecast(TABLE, equations, COLUMN_UNITS="t2m:K"), plain)


@pytest.mark.parametrize("last", ["2020-05-01", "2020-06"])
def test_an_unstated_change_of_unit_is_refused_with_a_mend_that_works(plain, last):
    kelvin, period = TABLE.assign(t2m=TABLE.t2m + 273.15), {"VERIFY": ("2020-05", last)}
    with pytest.raises(port.InputError, match="like COLUMN_UNITS='t2m:K'"):
        forecast(kelvin, plain.equations, **period)
    made = forecast(kelvin, plain.equations, COLUMN_UNITS="t2m:K", **period)
    assert_same(made, forecast(**period))
    assert "unit-guessed" in told(made)


def test_a_fraction_is_not_taken_for_a_percentage():
    table = TABLE.assign(t2m=50 + 4 * (TABLE.t2m - 12))
    expected = forecast(table, COLUMN_UNITS="t2m:%")
    made = forecast(table.assign(t2m=table.t2m / 100), expected.equations)
    assert_same(made, expected)
    assert "from 1 to %" in told(made)["unit-guessed"]


@pytest.mark.parametrize(
    ("usual", "later", "last"),
    [
        (1e4 * (TABLE.t2m - 12), 3.2e5, "2020-05-01"),
        (1e5 * TABLE.t2m, 2e4 * TABLE.t2m, "2020-06"),
        (TABLE.t2m + 270, 273 + TABLE.t2m / 100, "2020-06"),
    ],
    ids=["a large flux", "winter sunshine", "frozen soil"],
)
def test_unusual_weather_is_not_taken_for_another_unit(usual, later, last):
    table = TABLE.assign(t2m=usual.where(TABLE.init < "2020-05", later))
    assert set(told(forecast(table, VERIFY=("2020-05", last)))) <= {"outside-sample"}


def test_values_far_outside_the_sample_are_told_of(plain):
    shifted = forecast(TABLE.assign(t2m=TABLE.t2m + 140), plain.equations)
    assert "unlike its sample" in told(shifted)["outside-sample"]
    stray = forecast(TABLE.assign(t2m=TABLE.t2m.mask(TABLE.index == 601, 99.9)), plain.equations)
    assert (stray.held["OBS"].sum(), stray.warnings) == (1, ())


@pytest.mark.parametrize(
    ("units", "cause"),
    [("t2m", "names with units"), ("t2n:K", "did you mean t2m"), ("seen:F", "agree with UNIT")],
)
def test_wrong_units_are_refused(units, cause):
    with pytest.raises(port.InputError, match=cause):
        forecast(UNIT="C", COLUMN_UNITS=units)


def model_fields():
    """Synthetic fields, and a temperature made of their thickness, vorticity and divergence."""
    depth, spin, outflow = np.random.default_rng(2).normal(size=(3, len(RUNS), 2))
    axes = {"time": RUNS, "step": pd.to_timedelta([12, 24], "h")}
    depth, spin, outflow = (xr.DataArray(each, axes) for each in (depth, spin, outflow))
    lat, lon = (xr.DataArray(np.arange(-3.0, 4), dims=name) for name in ("lat", "lon"))
    level = xr.DataArray([1000, 850], dims="level", attrs={"units": "hPa"})
    y, x = 111195 * lat, 111195 * lon
    fields = {
        "z": (100 + (level == 850) * (1300 + 25 * depth) + 0 * x * y, "m"),
        "u": (0.5e-5 * (outflow * x - spin * y) + 0 * level, "m s-1"),
        "v": (0.5e-5 * (outflow * y + spin * x) + 0 * level, "m s-1"),
    }
    grids = xr.Dataset(
        {name: each.assign_attrs(units=unit) for name, (each, unit) in fields.items()},
        {"lat": lat, "lon": lon, "level": level},
    )
    noise = np.random.default_rng(3).normal(0, 0.6, depth.shape)
    seen = (10 + 5 * depth + 2 * spin - 3 * outflow + noise).to_dataframe("seen").reset_index()
    return grids, seen.assign(lat=0, lon=0)


GRIDS, SEEN = model_fields()
DERIVED = {"thickness(z:1000,z:850)": 0.2, "vorticity(u:850,v:850)": 2e5}
DERIVED["divergence(u:850,v:850)"] = -3e5


def from_grids(grids, equations=None, **changes):
    deck = PERIODS | {"DATA": SEEN, "OBSERVED": "seen", "SETS": "CUTOFF", "FIELDS": list(DERIVED)}
    return port.forecast_mos(deck | {"GRIDS": grids} | changes, equations)


def test_derived_fields_give_back_the_rule_that_made_the_temperature():
    made = from_grids(GRIDS)
    for equation in made.equations.equations:
        assert {t.field: t.coefficient for t in equation.terms} == pytest.approx(DERIVED, rel=0.1)
        recorded = {(t.unit, t.level) for t in equation.terms}
        assert recorded == {("m", None), ("1/s", 850)}
    geopotential = GRIDS.assign(z=(9.80665 * GRIDS.z).assign_attrs(units="m**2 s**-2"))
    assert_same(from_grids(geopotential, made.equations), made)


def test_the_readers_warnings_are_passed_on():
    assert "grid-unit" in told(from_grids(GRIDS.assign(z=(GRIDS.z.dims, GRIDS.z.values))))


def test_the_columns_of_a_series_of_observations_are_no_predictors():
    series = SEEN.assign(valid_time=SEEN.time + SEEN.step, dew=SEEN.seen / 2)
    made = from_grids(GRIDS, DATA=series.drop(columns=["time", "step"]), PREDICTORS="dew")
    assert_same(made, from_grids(GRIDS))
    assert "belongs to no run" in told(made)["late-predictor"]


def height(factor=1.0, level=850, **attributes):
    field = (factor * GRIDS.z.sel(level=850)).drop_attrs(deep=False).assign_attrs(attributes)
    return field.assign_coords(level=((), level, {"units": "hPa"})).to_dataset()


@pytest.mark.parametrize(
    ("then", "now", "code"),
    [
        (height(units="gpm"), height(9.80665, units="m2 s-2"), "unit-converted"),
        (height(units="m"), height(0.1, units="dam"), "unit-converted"),
        (height(), height(9.80665, units="m2 s-2"), "unit-guessed"),
        (height(units="m"), height(9.80665), "unit-guessed"),
    ],
)
def test_a_grid_in_another_unit_is_converted(then, now, code):
    expected = from_grids(then, FIELDS="z")
    made = from_grids(now, expected.equations, FIELDS="z")
    assert_same(made, expected)
    assert list(told(made)) == [code]


@pytest.mark.parametrize(
    ("now", "cause"),
    [
        (height(units="K"), "is in K, which cannot be converted to the equations' m"),
        (height(level=700, units="m"), "is at 700 mb, and the equations were derived at 850"),
    ],
)
def test_another_quantity_or_level_is_refused(now, cause):
    equations = from_grids(height(units="m"), FIELDS="z").equations
    with pytest.raises(port.InputError, match=cause):
        from_grids(now, equations, FIELDS="z")


def test_a_level_that_cannot_be_compared_is_told_of():
    equations = from_grids(height(), FIELDS="z").equations
    made = from_grids(height().drop_vars("level"), equations, FIELDS="z")
    assert "the equations record 850 mb" in told(made)["level-unknown"]


def test_a_pattern_joins_a_file_for_each_projection(tmp_path):
    for at in range(2):
        GRIDS.isel(step=at).to_netcdf(tmp_path / f"f{at}.nc")
    assert_same(from_grids(tmp_path / "f*.nc"), from_grids(GRIDS))


def holds(whole, part):
    if isinstance(part, dict):
        return all(holds(whole[name], each) for name, each in part.items())
    if isinstance(part, list):
        return all(holds(*pair) for pair in zip(whole, part, strict=True))
    return whole == part


@pytest.mark.parametrize(
    ("name", "kind"),
    [
        ("mos_version1", port.MosEquations),
        ("mos_version2", port.MosEquations),
        ("mos_version3", port.MosEquations),
        ("pop_version1", port.PopEquations),
    ],
)
def test_every_version_opens_whole(name, kind, tmp_path):
    sample, again = SAMPLES / f"{name}.json", tmp_path / "again.json"
    kind.load(sample).save(again)
    old, new = (json.loads(each.read_text(encoding="utf-8")) for each in (sample, again))
    assert holds(new, old | {"version": kind.VERSION})


@pytest.mark.parametrize("version", [1, 2, 3])
def test_every_version_forecasts_as_the_release_that_wrote_it(version):
    made = port.forecast_mos(FIXTURES / "mos.nml", SAMPLES / f"mos_version{version}.json")
    means = {name: np.nanmean(made.forecasts[name]) for name in made.equations.sets}
    assert means == pytest.approx(MEANS[version], abs=1e-6)


def test_version_1_tells_of_an_impossible_forecast():
    grids = 9.80665 * xr.load_dataset(FIXTURES / "mos_grids.nc", decode_timedelta=False)
    deck = {
        "DATA": FIXTURES / "mos_stations.csv.gz",
        "OBSERVED": "temperature",
        "FIELDS": "thickness",
        "PLACES": FIXTURES / "mos_places.csv",
    }
    made = port.forecast_mos(deck | {"GRIDS": grids}, SAMPLES / "mos_version1.json")
    assert "impossible-forecast" in told(made)
    assert np.nanmax(made.forecasts["NOOBS"]) < 135
    assert made.held["NOOBS"].any()


def test_version_3_must_hold_its_own_fields():
    text = (SAMPLES / "mos_version3.json").read_text(encoding="utf-8")
    with pytest.raises(port.InputError, match=r"terms\[0\].spread is missing"):
        port.MosEquations.load(text.replace('"spread"', '"other"').encode())


@pytest.mark.parametrize(
    ("released", "name", "value"),
    [
        ("PROJECTION", "LEAD", "hours"),
        ("PROJECTIONS", "LEADS", 24),
        ("UNITS", "COLUMN_UNITS", "t2m:C"),
    ],
)
def test_a_released_name_means_the_plain_one_and_cannot_stand_beside_it(released, name, value):
    table = TABLE.assign(hours=TABLE.lead)
    old, new = (forecast(table, **{each: value}) for each in (released, name))
    assert old.equations.equations == new.equations.equations
    with pytest.raises(port.InputError, match=f"{released} is another name for {name};"):
        forecast(table, **{released: value, name: value})


def test_an_error_points_to_the_line_of_a_released_name():
    deck = b"&MOS DATA='a.csv', OBSERVED='t', PREDICTORS='p',\n UNITS='K',\n TERMS=3 &END"
    with pytest.raises(port.InputError, match="COLUMN_UNITS needs names with units") as raised:
        port.derive_mos(deck)
    assert raised.value.line == 2


@pytest.mark.parametrize("empty", [[], (), np.array([]), pd.Index([])])
def test_an_empty_list_means_all(plain, empty):
    assert_same(forecast(STATIONS=empty, LEADS=empty), plain)
    assert_same(forecast(PROJECTIONS=empty), plain)


def test_the_frame_has_the_valid_time_and_then_the_marks(plain):
    frame = plain.to_frame()
    assert frame.columns[-3:].tolist() == ["valid", "OBS_held", "NOOBS_held"]
    both = frame.merge(TABLE, left_on=["run", "projection"], right_on=["init", "lead"])
    assert len(both) == len(frame)
    assert (both.valid == both.valid_time).all()
