"""`neighbors` from a notebook, and the flags that it shares with other commands."""

import io
import json

import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure
from notices import warned

import port
from port.core.bundled import FIXTURES

NEW_YORK = FIXTURES / "new_york.csv"
DAYS = pd.read_csv(NEW_YORK, parse_dates=["date"])
BY_DATE = DAYS.set_index("date")
FIT = {"predictands": ["LGA"], "by": "year", "end": "2013-08"}


@pytest.fixture(scope="module")
def derived():
    return port.derive_neighbors(NEW_YORK, **FIT)


@pytest.fixture(scope="module")
def forecast(derived):
    return port.forecast_neighbors(derived, NEW_YORK, start="2013-09")


@pytest.mark.parametrize(
    "frame",
    [
        DAYS,
        BY_DATE,
        BY_DATE.rename_axis(None),
        BY_DATE.tz_localize("America/New_York"),
        BY_DATE.tz_localize("Asia/Tokyo"),
        BY_DATE.to_period("D"),
        DAYS.set_index(["station", "date"]),
        DAYS.convert_dtypes().astype({"station": "category"}),
        [group for _, group in DAYS.groupby("station")],
    ],
)
def test_a_frame_gives_what_its_file_gives(derived, frame):
    assert port.derive_neighbors(frame, **FIT).equations == derived.equations


@pytest.mark.parametrize(
    "same",
    [
        {"predictands": "LGA"},
        {"predictands": np.array(["LGA"]), "predictors": pd.Index(["EWR", "JFK"])},
        {"predictors": None, "seed": np.int64(3), "output_units": "F"},
        {"end": pd.Timestamp("2013-08-31"), "start": 2013},
        {"end": np.datetime64("2013-08-31", "ns")},
    ],
)
def test_arguments_are_honoured(derived, same):
    assert port.derive_neighbors(NEW_YORK, **FIT | same).equations == derived.equations


@pytest.mark.parametrize(
    ("wrong", "cause"),
    [
        ({"predictors": 0}, "no station '0'"),
        ({"by": ["year"]}, "give season, month or year"),
        ({"start": 0}, "is not a date"),
        ({"end": []}, "is not a date"),
        ({"sample": 0}, "a sample of 0 days"),
        ({"sample": 20.5}, "whole number"),
        ({"seed": -1}, "whole number"),
        ({"units": 0}, "give us or si"),
        ({"units": "miles"}, "give us or si"),
        ({"input_units": "miles"}, "not a unit"),
        ({"input_units": 0}, "`input_units` is 0"),
        ({"units": "c", "input_units": "c"}, "both give the data's unit"),
        ({"units": "si", "output_units": "f"}, "disagree"),
        ({"seasons": "month"}, "disagree"),
        ({"output_units": 0}, "give F or C"),
        ({"element": "mean"}, "max or min"),
        ({"drop_gross_errors": "no"}, "True or False"),
    ],
)
def test_arguments_are_refused(wrong, cause):
    with pytest.raises(port.InputError, match=cause):
        port.derive_neighbors(NEW_YORK, **FIT | wrong)


def test_data_in_place_of_a_result_are_refused(derived):
    with pytest.raises(port.InputError, match="forecast_neighbors"):
        port.verify_neighbors(NEW_YORK)
    with pytest.raises(port.InputError, match="`equations` is a table"):
        port.forecast_neighbors(DAYS, DAYS)


def test_a_gross_error_is_a_python_warning_and_a_row():
    with pytest.warns(port.InputWarning, match="gross error"):
        result = port.derive_neighbors(NEW_YORK)
    assert "gross error" in repr(result)
    assert len(repr(result)) < 2000
    row = result.to_frame("gross_errors").iloc[0]
    assert (row.station, row.date, round(row.value_f)) == ("JFK", pd.Timestamp("2013-05-08"), 13)


def test_the_frames_agree_with_each_other(forecast):
    table = forecast.to_frame()
    seen = BY_DATE[BY_DATE.station == "LGA"].tmin_f[table.date]
    np.testing.assert_allclose(table.observed_tmin_f, seen)
    scores = port.verify_neighbors(forecast).to_frame().set_index("element")
    assert scores.bias_f["min"] == pytest.approx((table.tmin_f - table.observed_tmin_f).mean())


def test_plots_draw_what_is_chosen_on_the_axes_given(derived, forecast):
    scatter, histogram, series, errors = Figure().subplots(4)
    assert derived.plot(scatter, station="lga", element="min") is scatter
    np.testing.assert_array_equal(scatter.lines[0].get_data(), derived.points[1])
    assert sum(bar.get_height() for bar in derived.plot(histogram, kind="histogram").patches) == 1
    drawn = forecast.plot(series).lines[0].get_ydata()
    np.testing.assert_array_equal(drawn, forecast.forecasts["LGA", "max"])
    verified = port.verify_neighbors(forecast)
    assert verified.plot(errors).patches[0].get_height() == verified.to_frame().rms_error_f[0]
    for wrong in ({"station": "EWR"}, {"season": "winter"}, {"kind": "map"}, {"element": 0}):
        with pytest.raises(port.InputError):
            derived.plot(scatter, **wrong)


@pytest.mark.slow
def test_csv_and_json_hold_the_frames(wxport, derived, forecast):
    fit = ["--predictands", "LGA", "--by", "year", "--to", "2013-08", "--equations", "e.json"]
    test = ["--equations", "e.json", "--from", "2013-09"]
    for command, flags, result, key in (
        ("derive", fit, derived, "equations"),
        ("forecast", test, forecast, "forecasts"),
        ("verify", test, port.verify_neighbors(forecast), "scores"),
    ):
        outputs = ["--csv", "t.csv", "--json", "--plot", "p.svg"]
        printed = json.loads(wxport("neighbors", command, NEW_YORK, *flags, *outputs).stdout)
        numbers, frame = pd.read_csv("t.csv").select_dtypes("number"), result.to_frame()
        np.testing.assert_allclose(numbers, frame[numbers.columns].astype(float), atol=0.0051)
        assert len(printed[key]) == len(frame)
        assert [each["code"] for each in printed["warnings"]] == [n.code for n in result.warnings]


def test_equations_may_come_first_and_each_score_is_printed_once(wxport, derived):
    derived.equations.save("e.json")
    printed = wxport("neighbors", "verify", "e.json", NEW_YORK).stdout
    assert printed == wxport("neighbors", "verify", NEW_YORK, "--equations", "e.json").stdout
    assert len(printed.splitlines()) == 4
    assert "--equations FILE" in wxport("neighbors", "verify", NEW_YORK).stderr
    assert "[deg F]" in wxport("neighbors", "forecast", "e.json", NEW_YORK, "--csv", "f.csv").stdout
    piped = wxport("neighbors", "forecast", "e.json", NEW_YORK, "--csv", "-").stdout
    marks = ["tmax_extrapolated", "tmin_extrapolated"]
    assert list(pd.read_csv(io.StringIO(piped))) == ["station", "date", "tmax_f", "tmin_f", *marks]


def test_units_are_those_of_the_results(derived, forecast):
    in_celsius = port.derive_neighbors(NEW_YORK, **FIT, units="si")
    assert in_celsius.to_frame().attrs["units"]["mean_c"] == "C"
    converted = port.forecast_neighbors(derived, NEW_YORK, start="2013-09", units="si")
    np.testing.assert_allclose(converted.to_frame().tmax_c, (forecast.to_frame().tmax_f - 32) / 1.8)
    pd.testing.assert_frame_equal(
        converted.equations.to_frame().drop(columns="weights"),
        in_celsius.to_frame().drop(columns="weights"),
    )


@pytest.mark.parametrize("argument", ["units", "input_units"])
def test_the_unit_of_the_input_serves_unlabelled_columns_or_says_that_it_is_unused(
    derived, argument
):
    bare = DAYS.rename(columns={"tmax_f": "tmax", "tmin_f": "tmin"})
    used = port.derive_neighbors(bare, **FIT, **{argument: "f"})
    assert used.equations == derived.equations
    assert "option-unused" not in warned(used)
    unused = port.derive_neighbors(DAYS, **FIT, **{argument: "c"})
    assert unused.equations == derived.equations
    assert unused.warnings[0].code == "option-unused"
    assert 'units="si"' in unused.warnings[0].message


def test_released_flags_mean_what_the_plain_ones_do_and_are_hidden(wxport):
    derive = "neighbors", "derive", NEW_YORK, "--predictands", "LGA"
    plain = wxport(*derive, "--units", "si", "--seasons", "year").stdout
    assert "[deg C]" in plain and "all year" in plain
    released = wxport(*derive, "--output-units", "c", "--by", "year", "--units", "c")
    assert released.stdout == plain
    assert "--units si" in released.stderr
    shown = wxport("neighbors", "derive", "--help").stdout
    assert not [flag for flag in ("--by", "--output-units", "--scatter") if flag in shown]


def test_the_data_may_come_first_and_verify_may_make_the_forecast(derived, forecast, tmp_path):
    derived.equations.save(saved := tmp_path / "equations")
    expected = port.verify_neighbors(forecast).scores
    for pair in ((DAYS, derived), (DAYS, saved), (NEW_YORK, saved), (saved, NEW_YORK)):
        assert port.verify_neighbors(*pair, start="2013-09").scores == expected
    with pytest.raises(port.InputError, match="give `start` to `forecast_neighbors`"):
        port.verify_neighbors(forecast, start="2013-10")


def test_a_dict_names_the_stations_of_its_frames(derived):
    frames = {name: days.drop(columns="station") for name, days in DAYS.groupby("station")}
    assert port.derive_neighbors(frames, **FIT).equations == derived.equations
    with pytest.raises(port.InputError, match="no file"):
        port.derive_neighbors({})


def test_a_zoned_time_is_taken_as_it_reads(derived, forecast):
    start = pd.Timestamp("2013-09-01", tz="America/New_York")
    made = port.forecast_neighbors(derived, NEW_YORK, start=start)
    np.testing.assert_array_equal(made.days, forecast.days)
