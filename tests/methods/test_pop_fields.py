"""The fields that `pop` is given: their levels, units, places and times. All are synthetic."""

import json
from pathlib import Path

import eccodes
import numpy as np
import pandas as pd
import pyproj
import pytest
import xarray as xr
from metpy import calc
from metpy.units import units

import port
from port.core.bundled import FIXTURES

pytestmark = pytest.mark.filterwarnings("ignore::port.InputWarning")

DATA = Path(__file__).parents[1] / "data"
STARTS = pd.date_range("2001-01-01", periods=400, freq="12h")
HALF_DAY = pd.Timedelta(hours=12)
LEADS = np.arange(0, 61, 12)
AXES = {"time": STARTS, "lat": [40.0, 42.5], "lon": [-0.1, 2.4]}
RNG = np.random.default_rng(39)
HEIGHT = RNG.normal(1500, 50, (400, 2, 2))
SPREADS = RNG.uniform(1, 20, (400, 2, 2, 2))
RAIN = RNG.exponential(2, 400)
CHANCE = 0.4 - 0.004 * (HEIGHT[:, 0, 0] - 1500) - 0.05 * (SPREADS[:, :, 1, 1].mean(axis=1) - 10)
WET = RNG.random(400) < CHANCE + 0.12 * (RAIN - 2)
REPORTS = pd.DataFrame({"time": STARTS + HALF_DAY, "A": WET * RNG.uniform(0.3, 20, 400)})
DECK = {"PRECIPITATION": REPORTS, "UNIT": "mm", "SEASONS": "year"}


def grid(**fields):
    """Each field is its values and its unit. One with four axes is at 850 and 700 mb."""
    dims = {3: ("time", "lat", "lon"), 4: ("time", "level", "lat", "lon")}
    held = {
        n: (dims[v.ndim], v, {"units": unit} if unit else {}) for n, (v, unit) in fields.items()
    }
    has_levels = any(values.ndim == 4 for values, _ in fields.values())
    return xr.Dataset(held, AXES | ({"level": [850, 700]} if has_levels else {}))


def heights(values=HEIGHT, unit="m"):
    return DECK | {"GRIDS": grid(z=(values, unit)), "HEIGHT": "z"}


def archive(values, leads=LEADS):
    """A model that is never wrong: each row has the value at its valid time."""
    rows = pd.DataFrame({"init_time": STARTS}).merge(pd.DataFrame({"lead": leads}), how="cross")
    rows["valid_time"] = rows.init_time + pd.to_timedelta(rows.lead, "h")
    return rows.merge(pd.DataFrame({"valid_time": STARTS, "A_x": values})).sort_values("init_time")


def as_grid(table):
    field = table.set_index(["init_time", "lead"]).A_x.to_xarray()
    field = field.rename(init_time="time", lead="step").expand_dims(lat=[40.0], lon=[0.0])
    return field.to_dataset(name="x")


def codes(result):
    return {each.code for each in result.warnings}


def slopes(deck):
    found = [e.terms for e in port.derive_pop(deck).equations.equations]
    assert all(any(term.kind != "P" for term in terms) for terms in found)
    return [term.coefficient for terms in found for term in terms]


def assert_alike(made, expected):
    np.testing.assert_array_equal(made.cycles, expected.cycles)
    np.testing.assert_allclose(made.probabilities, expected.probabilities, atol=1e-5)


def moisture():
    warmth = np.random.default_rng(1).uniform(-10, 15, SPREADS.shape) * units.degC
    dew = warmth - SPREADS * units.delta_degC
    pressure = np.array([850, 700])[:, None, None] * units.hPa
    relative = calc.relative_humidity_from_dewpoint(warmth, dew).m
    return grid(
        mean=(SPREADS.mean(axis=1), "K"),
        d=(SPREADS, "K"),
        d700=(1.8 * SPREADS[:, 1], "degF"),
        t=(warmth.m_as("K"), "K"),
        td=(dew.m_as("degF"), "degF"),
        q=(calc.specific_humidity_from_dewpoint(pressure, dew).m_as("g/kg"), "g kg-1"),
        r=(100 * relative, "%"),
        share=(relative, "1"),
        bare=(100 * relative, ""),
    )


@pytest.mark.parametrize(
    "names",
    [
        {"SPREAD": ["d:850", "d:700"]},
        {"SPREAD": "d", "LEVEL": [850, 700]},
        {"SPREAD": ["d:850", "d700"], "LEVEL": [850, 700]},
        {"TEMPERATURE": ["t:850", "t:700"], "DEW_POINT": ["td:850", "td:700"]},
        {"TEMPERATURE": ["t:850", "t:700"], "HUMIDITY": ["q:850", "q:700"]},
        {"TEMPERATURE": "t", "HUMIDITY": "r", "LEVEL": [850, 700]},
        {"TEMPERATURE": "t", "HUMIDITY": "share", "LEVEL": [850, 700]},
    ],
)
def test_two_levels_give_their_mean_spread(names):
    deck = DECK | {"GRIDS": moisture()}
    assert slopes(deck | names) == pytest.approx(slopes(deck | {"SPREAD": "mean"}), rel=5e-3)
    term = port.derive_pop(deck | names).equations.equations[0].terms[0]
    assert (str(term), term.levels) == ("D(42.5N 2.4E)", (850, 700))


def test_two_levels_in_a_table_are_paired_by_station():
    low, high = SPREADS[:, 0, 1], SPREADS[:, 1, 1]
    table = pd.DataFrame({"time": STARTS, "B_d850": low[:, 0], "C_d850": low[:, 1]})
    table = table.assign(C_d700=high[:, 1], B_d700=high[:, 0], C_mean=(low + high)[:, 1] / 2)
    deck = DECK | {"TABLE": table, "TERMS": 1, "PAIRS": False}
    assert slopes(deck | {"SPREAD": ["*_d850", "*_d700"]}) == pytest.approx(
        slopes(deck | {"SPREAD": "*_mean"})
    )


@pytest.mark.parametrize(
    ("names", "cause"),
    [
        ({"SPREAD": ["d:850", "d:850"]}, "at one level"),
        ({"SPREAD": "d:700", "LEVEL": 850}, "is at 700 mb"),
        ({"TEMPERATURE": "t:850", "DEW_POINT": "td:700"}, "same order of levels"),
        ({"TEMPERATURE": "td:850", "DEW_POINT": "t:850"}, "check their order"),
        ({"TEMPERATURE": "t:850", "HUMIDITY": "bare:850"}, "check its unit"),
        ({"TEMPERATURE": ["t:850", "t:700"], "HUMIDITY": "q:850"}, "for each level"),
        ({"PREDICTORS": ["a=mean", "a=d700"]}, "a name of its own"),
        ({"PREDICTORS": "mean", "PREDICTOR_LAG": [0, 12]}, "one for each"),
        ({"PREDICTORS": "mean", "ACCUMULATED": "tp"}, "among PREDICTORS"),
        ({"PREDICTORS": "mean", "ACCUMULATED": "mean"}, "no sum over a period"),
        ({"PREDICTORS": "mean", "RUN": "time"}, "read from a table"),
    ],
)
def test_a_deck_that_cannot_be_honoured_is_refused(names, cause):
    with pytest.raises(port.InputError, match=cause):
        port.derive_pop(DECK | {"GRIDS": moisture()} | names)


def test_specific_humidity_with_no_level_needs_one():
    flat = moisture().sel(level=700, drop=True).rename(t="t700", q="q700")
    deck = DECK | {"GRIDS": flat, "TEMPERATURE": "t700", "HUMIDITY": "q700"}
    assert "level-assumed" in codes(port.derive_pop(deck))
    assert slopes(deck | {"LEVEL": 700}) == pytest.approx(
        slopes(DECK | {"GRIDS": flat, "SPREAD": "d"}), rel=5e-3
    )


@pytest.mark.parametrize(("factor", "unit"), [(9.80665, "m**2 s**-2"), (0.1, "dam"), (1, "")])
def test_a_height_in_another_unit_is_converted(factor, unit):
    derived = port.derive_pop(heights())
    made = port.forecast_pop(heights(factor * HEIGHT, unit), derived)
    assert_alike(made, port.forecast_pop(heights(), derived))
    assert "outside-sample" not in codes(made)


def test_a_spread_is_converted_as_a_difference():
    first, second = (
        DECK | {"GRIDS": grid(d=(factor * SPREADS[:, 0], unit)), "SPREAD": "d"}
        for factor, unit in ((1, "K"), (1.8, "degF"))
    )
    assert_alike(port.forecast_pop(second, port.derive_pop(first)), port.forecast_pop(first))


def test_another_quantity_is_refused():
    with pytest.raises(port.InputError, match="is in hPa, and the equations need m"):
        port.forecast_pop(heights(HEIGHT, "hPa"), port.derive_pop(heights()))


@pytest.mark.parametrize(
    ("saved", "values", "unit", "mend"),
    [
        ("", 9.80665 * HEIGHT, "m2/s2", "state its unit"),
        ("m", HEIGHT / 10, "", "state its unit"),
        ("m", HEIGHT + 1500, "m", "check its level"),
    ],
)
def test_a_field_that_is_all_out_of_range_is_marked_and_warned_of(saved, values, unit, mend):
    made = port.forecast_pop(heights(values, unit), port.derive_pop(heights(unit=saved)))
    assert made.to_frame().held.all()
    assert any(each.code == "outside-sample" and mend in each.message for each in made.warnings)


@pytest.mark.parametrize("method", ["screening", "logistic"])
def test_one_wild_value_is_held_and_marked_in_its_own_rows(method):
    derived = port.derive_pop(heights() | {"METHOD": method})
    ordinary = port.forecast_pop(heights(), derived)
    wild, wilder = HEIGHT.copy(), HEIGHT.copy()
    wild[10], wilder[10] = 500, 0
    made = port.forecast_pop(heights(wild), derived)
    assert_alike(made, port.forecast_pop(heights(wilder), derived))
    assert made.held[10, 0, 0] and made.held[6, 4, 0] and not made.held[12:].any()
    assert made.to_frame().columns[-1] == "held" and not ordinary.held.any()
    assert codes(made) == codes(ordinary)


def test_another_level_is_refused_or_if_only_a_name_shows_it_warned_of():
    deck = DECK | {"GRIDS": moisture()}
    both = port.derive_pop(deck | {"SPREAD": ["d:850", "d:700"]})
    low = port.derive_pop(deck | {"SPREAD": "d:850"})
    assert_alike(
        port.forecast_pop(deck | {"SPREAD": ["d:700", "d:850"]}, both),
        port.forecast_pop(deck | {"SPREAD": ["d:850", "d:700"]}, both),
    )
    for derived, cause in ((both, "averaged over 850 and 700 mb"), (low, "need a field at 850 mb")):
        with pytest.raises(port.InputError, match=cause):
            port.forecast_pop(deck | {"SPREAD": "d:700"}, derived)
    assert "level-differs" in codes(port.forecast_pop(deck | {"SPREAD": "d700"}, low))


def test_equations_find_their_points_with_longitudes_the_other_way_round():
    turned = grid(z=(HEIGHT, "m")).assign_coords(lon=np.float32([359.9, 2.4]))
    turned = turned.sortby("lon").sortby("lat", ascending=False)
    other = heights() | {"GRIDS": turned}
    for derive_on, apply_to in ((heights(), other), (other, heights())):
        made = port.forecast_pop(apply_to, port.derive_pop(derive_on))
        assert_alike(made, port.forecast_pop(heights()))
    shifted = heights() | {"GRIDS": turned.assign_coords(lat=turned.lat + 0.25)}
    with pytest.raises(port.InputError, match=r"need Z\(40N 0.1W\)"):
        port.forecast_pop(shifted, port.derive_pop(heights()))


def test_a_projected_grid_is_found_however_its_coordinates_are_rounded():
    lambert = pyproj.Proj(proj="lcc", lat_1=40, lat_0=40, lon_0=180, R=6371229)
    east, north = lambert(*np.meshgrid([-4e4, 4e4], [0, 8e4]), inverse=True)

    def deck(latitude, longitude):
        axes = {"time": STARTS, "lat": (("y", "x"), latitude), "lon": (("y", "x"), longitude)}
        return heights() | {"GRIDS": xr.Dataset({"z": (("time", "y", "x"), HEIGHT)}, axes)}

    made = port.forecast_pop(
        deck(north.round(2), east.round(2) % 360), port.derive_pop(deck(north, east))
    )
    assert_alike(made, port.forecast_pop(heights()))


def write_grib(path, run, lead, messages):
    corners = {"latitudeOfFirst": 40, "latitudeOfLast": 42.5, "longitudeOfFirst": 359.9}
    corners["longitudeOfLast"] = 2.4
    keys = {f"{name}GridPointInDegrees": degrees for name, degrees in corners.items()}
    keys |= {"Ni": 2, "Nj": 2, "jScansPositively": 1, "bitsPerValue": 24, "step": lead}
    keys |= {f"{axis}DirectionIncrementInDegrees": 2.5 for axis in "ij"}
    keys |= {"dataDate": int(f"{run:%Y%m%d}"), "dataTime": 100 * run.hour}
    with path.open("wb") as file:
        for name, level, values in messages:
            message = eccodes.codes_grib_new_from_samples("regular_ll_pl_grib2")
            eccodes.codes_set_key_vals(message, keys | {"shortName": name, "level": level})
            eccodes.codes_set_values(message, values.ravel())
            eccodes.codes_write(message, file)
            eccodes.codes_release(message)


@pytest.mark.slow
def test_equations_from_analyses_take_a_models_grib_files_by_a_pattern(tmp_path):
    analyses = moisture().assign(z=grid(z=(HEIGHT, "m")).z)
    deck = heights() | {"GRIDS": analyses, "TEMPERATURE": "t", "HUMIDITY": "r", "LEVEL": [850, 700]}
    perfect = port.forecast_pop(deck, start=STARTS[50], end=STARTS[50])
    for step in range(5):
        valid = analyses.isel(time=50 + step)
        messages = [(n, p, valid[n].sel(level=p).values) for n in "tr" for p in (850, 700)]
        messages.append(("z", 850, 9.80665 * valid.z.values))
        write_grib(tmp_path / f"f{step}.grib2", STARTS[50], 12 * step, messages)
    made = port.forecast_pop(deck | {"GRIDS": tmp_path / "f*.grib2"}, perfect.equations)
    assert_alike(made, perfect)
    assert (made.hindsight, perfect.hindsight) == ((), (2, 3, 4, 5))


def test_the_readers_warnings_are_passed_on_and_an_idle_file_is_named():
    grids = moisture()
    grids["td"].attrs["valid_range"] = [-100.0, 50.0]
    deck = DECK | {"GRIDS": grids, "TEMPERATURE": "t", "DEW_POINT": "td", "LEVEL": [850, 700]}
    assert "grid-valid-range" in codes(port.derive_pop(deck)) & codes(port.verify_pop(deck))
    assert "file-unused" in codes(port.derive_pop(heights() | {"TABLE": model_rain()}))
    assert "level-unused" in codes(port.derive_pop(heights() | {"SPREAD": "", "LEVEL": 700}))


@pytest.mark.parametrize("version", [1, 2, 3])
def test_each_version_opens_whole_and_forecasts_the_same(version, tmp_path):
    sample = DATA / f"pop_version{version}.json"
    loaded, written = port.PopEquations.load(sample), json.loads(sample.read_bytes())
    loaded.save(tmp_path / "again.json")
    again = json.loads((tmp_path / "again.json").read_bytes())
    assert again["version"] == 3 and port.PopEquations.load(tmp_path / "again.json") == loaded
    for old, new in zip(written["equations"], again["equations"], strict=True):
        assert all(a.items() <= b.items() for a, b in zip(old["terms"], new["terms"], strict=True))
    assert loaded.equations[0].terms[0].unit == {1: "", 2: "m", 3: "m"}[version]
    made = port.forecast_pop(FIXTURES / "pop.nml", sample, start="1970-01-08", end="1970-01-08T00")
    assert (100 * made.probabilities[0, :, 2]).round().tolist() == [39, 62, 60, 16, 66]


def example(grids):
    reports = {"PRECIPITATION": FIXTURES / "pop_reports.csv.gz", "UNIT": "mm", "VERIFY": "1969-12"}
    return reports | {"GRIDS": grids, "HEIGHT": "z850", "SPREAD": "spread"}


@pytest.mark.slow
def test_version_1_records_no_unit_but_a_wrong_one_is_warned_of():
    grids, sample = xr.load_dataset(FIXTURES / "pop_grids.nc"), DATA / "pop_version1.json"
    assert "outside-sample" not in codes(port.forecast_pop(example(grids), sample))
    for factor in (9.8, 0.1):
        wrong = example(grids.assign(z850=factor * grids.z850))
        made = port.forecast_pop(wrong, sample)
        assert "outside-sample" in codes(made) and made.held.any()


@pytest.mark.slow
def test_a_single_lead_serves_only_the_steps_whose_runs_have_begun():
    grids = xr.load_dataset(FIXTURES / "pop_grids.nc")
    ahead = example(grids.assign_coords(time=grids.time - 2 * HALF_DAY, step=24))
    whole = port.forecast_pop(example(grids), DATA / "pop_version1.json")
    made = port.forecast_pop(ahead, DATA / "pop_version2.json")
    np.testing.assert_allclose(made.probabilities[:, :3], whole.probabilities[:, :3], atol=1e-6)
    assert np.isnan(made.probabilities[:, 3:]).all()
    assert made.hindsight == () and "short-leads" in codes(made)
    old = port.forecast_pop(ahead, DATA / "pop_version1.json")
    assert_alike(old, whole)
    assert (old.hindsight, whole.hindsight) == ((4, 5), (2, 3, 4, 5))


def long_form(table):
    rows = table.rename(columns={"A_x": "x"})
    return pd.concat([rows.assign(station="B", x=1500.0), rows.assign(station="A")])


@pytest.mark.parametrize(
    "names",
    [
        lambda t: {"TABLE": t},
        lambda t: {"TABLE": t.drop(columns="lead")},
        lambda t: {"TABLE": t.drop(columns="init_time")},
        lambda t: {"TABLE": t.drop(columns="valid_time").sample(frac=1, random_state=1)},
        lambda t: {"TABLE": t.set_axis(["a", "b", "c", "A_x"], axis=1), "RUN": "a", "LEAD": "b"},
        lambda t: {"TABLE": long_form(t), "HEIGHT": "x"},
        lambda t: {"GRIDS": as_grid(t), "HEIGHT": "x"},
    ],
)
def test_an_archive_is_read_by_run_and_lead_and_no_later_run_is_used(names):
    table = archive(HEIGHT[:, 0, 0])
    made = port.forecast_pop(DECK | {"HEIGHT": "*_x"} | names(table))
    analyses = pd.DataFrame({"time": STARTS, "A_x": HEIGHT[:, 0, 0]})
    assert_alike(made, port.forecast_pop(DECK | {"HEIGHT": "*_x", "TABLE": analyses}))
    assert made.hindsight == () and "perfect-prognosis" not in codes(made)
    table.loc[table.init_time > STARTS[100], "A_x"] += 40
    changed = port.forecast_pop(DECK | {"HEIGHT": "*_x"} | names(table), made.equations)
    np.testing.assert_array_equal(changed.probabilities[:101], made.probabilities[:101])
    assert (changed.probabilities[101:110] != made.probabilities[101:110]).any()


def test_reports_in_an_archive_belong_to_the_valid_time():
    table = archive(HEIGHT[:, 0, 0]).merge(REPORTS.rename(columns={"time": "valid_time"}))
    table = table.drop(columns="valid_time").rename(columns={"init_time": "date"})
    apart = DECK | {"TABLE": table.drop(columns="A"), "HEIGHT": "*_x"}
    dates = {"DERIVE": ["2001-01-03", "2001-06"]}
    assert slopes(DECK | {"PRECIPITATION": table, "HEIGHT": "*_x"} | dates) == slopes(apart | dates)


def test_a_lone_lead_beside_a_plain_date_is_asked_about():
    table = archive(HEIGHT[:, 0, 0], [24]).drop(columns="init_time")
    deck = DECK | {"TABLE": table.rename(columns={"valid_time": "time"}), "HEIGHT": "*_x"}
    assert "time-as-run" in codes(port.derive_pop(deck))
    assert "time-as-run" not in codes(port.derive_pop(deck | {"VALID": "time"}))
    assert slopes(deck | {"VALID": "time"}) == slopes(deck | {"TABLE": table})
    assert slopes(deck | {"TIME": "time"}) == slopes(deck | {"TABLE": table})  # the released name


def test_a_model_run_once_a_day_gives_equations_for_both_halves_of_it():
    table = archive(HEIGHT[:, 0, 0])
    deck = DECK | {"TABLE": table[table.init_time.dt.hour == 0], "HEIGHT": "*_x"}
    assert slopes(deck) == slopes(deck | {"TABLE": table})
    assert set(pd.DatetimeIndex(port.forecast_pop(deck).cycles).hour) == {0}
    at_midnight = deck | {"TABLE": deck["TABLE"].query("lead == 0")}
    assert "sparse-field" in codes(port.derive_pop(at_midnight))


def model_rain(name="A_x"):
    """Stamped at the end of the period in which it falls."""
    return archive(np.append(0, RAIN[:-1])).rename(columns={"A_x": name})


def test_a_models_rain_is_a_named_predictor_beside_a_grid():
    deck = heights() | {"TABLE": model_rain("A_x_mm"), "PREDICTOR_LAG": -12}
    made = port.forecast_pop(deck | {"PREDICTORS": "rain=*_x_mm"})
    for equation in made.equations.equations:
        terms = {str(term): term for term in equation.terms}
        assert (terms["rain(A)"].unit, terms["Z(40N 0.1W)"].unit) == ("mm", "m")
        assert terms["rain(A)"].coefficient == pytest.approx(0.1, abs=0.04)
    inches = model_rain().eval("A_x = A_x / 25.4")
    deck |= {"TABLE": inches.rename(columns={"A_x": "A_tp (in)"}), "PREDICTORS": "rain=*_tp (in)"}
    assert_alike(port.forecast_pop(deck, made.equations), made)
    unstated = deck | {"TABLE": inches, "PREDICTORS": "rain=*_x"}
    assert "narrow-field" in codes(port.forecast_pop(unstated, made.equations))
    for change, cause in (
        ({"PREDICTORS": "*_tp (in)"}, "with the name rain"),
        ({"PREDICTOR_LAG": 0}, "PREDICTOR_LAG needs to be -12"),
    ):
        with pytest.raises(port.InputError, match=cause):
            port.forecast_pop(deck | change, made.equations)


def test_rain_summed_from_the_start_of_the_run_is_noticed_and_taken_apart():
    rain = as_grid(model_rain().query("lead > 0"))
    deck = DECK | {"GRIDS": rain, "PREDICTORS": "x", "PREDICTOR_LAG": -12}
    plain, summed = port.forecast_pop(deck), deck | {"GRIDS": rain.cumsum("step", skipna=False)}
    summed["GRIDS"] = summed["GRIDS"].assign_coords(step=rain.step)
    assert "accumulated" in codes(port.forecast_pop(summed)) - codes(plain)
    assert_alike(port.forecast_pop(summed | {"ACCUMULATED": "x"}), plain)


def test_heavy_rain_is_kept_and_a_code_is_not():
    table = pd.DataFrame({"time": STARTS, "x": RAIN})
    table.loc[[5, 7], "x"] = 80, 999.9
    derived = port.derive_pop(DECK | {"TABLE": table, "PREDICTORS": "x"})
    assert [each.count for each in derived.warnings if each.code == "missing-code"] == [1]


def test_later_analyses_can_be_derived_on_but_only_a_model_can_forecast_with_them():
    observed = pd.DataFrame({"time": STARTS + HALF_DAY, "A_x": RAIN})
    deck = DECK | {"TABLE": observed, "PREDICTORS": "*_x", "PREDICTOR_LAG": -12}
    derived = port.derive_pop(deck)
    assert "concurrent-predictor" in codes(derived)
    with pytest.raises(port.InputError, match="not known in time"):
        port.forecast_pop(deck, derived)
    with pytest.raises(port.InputError, match="its run would be later"):
        port.forecast_pop(deck | {"PREDICTOR_LEAD": 6}, derived)
    made = port.forecast_pop(deck | {"PREDICTOR_LEAD": 24}, derived)
    assert np.isfinite(made.probabilities[5, :, 0]).tolist() == [True, True, False, False, False]
    whole = port.forecast_pop(deck | {"TABLE": model_rain()}, derived)
    np.testing.assert_allclose(whole.probabilities[5, :2], made.probabilities[5, :2])


def daily(**columns):
    table = pd.DataFrame({"date": pd.date_range("2001", periods=400), "A": REPORTS.A, **columns})
    return DECK | {"PRECIPITATION": table, "PERIOD": 24, "FIELD_LAG": 0}


def test_a_field_of_the_same_day_is_doubted_unless_its_lead_is_given():
    deck = daily(x=RAIN) | {"PREDICTORS": "x"}
    doubted, vouched = port.forecast_pop(deck), port.forecast_pop(deck | {"PREDICTOR_LEAD": 24})
    assert doubted.stations == ["A"] and str(doubted.equations.equations[0].terms[0]) == "x"
    assert "same-day-field" in codes(doubted) - codes(vouched)
    np.testing.assert_allclose(doubted.probabilities[:, :2], vouched.probabilities[:, :2])


def test_the_answer_as_a_predictor_is_refused_or_warned_of():
    with pytest.raises(port.InputError, match="both the amount to forecast and a predictor"):
        port.derive_pop(daily() | {"COLUMNS": "A", "PREDICTORS": "A"})
    copy = port.derive_pop(daily(x=REPORTS.A**2) | {"PREDICTORS": "x"})
    assert copy.equations.equations[0].reduction_of_variance < 0.8
    assert "near-perfect" in codes(copy)
    nearly = daily(x=WET ^ (np.arange(400) % 50 == 0)) | {"PREDICTORS": "x"}
    nearly["PRECIPITATION"] = nearly["PRECIPITATION"].astype({"x": int})
    derived = port.derive_pop(nearly)
    assert "near-perfect" in codes(derived)
    assert "near-perfect" in codes(port.verify_pop(port.forecast_pop(nearly, derived)))
    assert "near-perfect" not in codes(port.verify_pop(heights()))


@pytest.mark.slow
def test_every_output_says_which_steps_are_not_forecasts(wxport):
    deck, note = FIXTURES / "pop.nml", "The periods after 12 hours are not forecasts"
    assert note in wxport("pop", "verify", deck, "--csv", "v.csv").stdout
    assert pd.read_csv("v.csv").hindsight.tolist() == [0, 1, 1, 1, 1]
    command = ["pop", "forecast", deck, "--from", "1970-01-08", "--to", "1970-01-08T00"]
    assert json.loads(wxport(*command, "--json").stdout)["hindsight"] == [2, 3, 4, 5]
    assert note in wxport(*command, "--plot", "maps.svg").stdout
    drawn = Path("maps.svg").read_text(encoding="utf-8")
    assert "<!-- 0-12 h -->" in drawn and drawn.count(" h: not a forecast") == 4
    assert all(f"<!-- {number} -->" in drawn for number in (39, 62, 16, 66))
    assert drawn.count("Probability of precipitation [%]") == 1 and "90°W" in drawn
