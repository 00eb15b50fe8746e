"""`advect` from a notebook, and the flags that it shares with other commands."""

import json
import pickle
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from matplotlib.figure import Figure

import port
from port.core.bundled import FIXTURES

EXAMPLE = FIXTURES / "advect.nml"
SURFACE, WINDS = FIXTURES / "advect_surface.csv.gz", FIXTURES / "advect_winds.csv"
DECK = {"SURFACE": SURFACE, "WINDS": WINDS, "START": "1984-03-05T15"}
REPORTS = pd.read_csv(SURFACE, parse_dates=["time"])
BY_TIME = REPORTS.set_index("time")


@pytest.fixture(scope="module")
def nowcast():
    return port.forecast_advection(DECK)


@pytest.mark.parametrize(
    "frame",
    [
        BY_TIME.rename_axis(None),
        BY_TIME.tz_localize(None).tz_localize("UTC").tz_convert("America/Chicago"),
        REPORTS.convert_dtypes().set_index(["station", "time"]),
    ],
)
def test_frames_give_what_their_files_give(nowcast, frame):
    made = port.forecast_advection(DECK | {"SURFACE": frame, "WINDS": pd.read_csv(WINDS)})
    pd.testing.assert_frame_equal(made.to_frame(), nowcast.to_frame())


def test_a_dataset_of_winds_steers_as_its_speed_does():
    axes = {
        "time": pd.to_datetime(["1984-03-05 12:00"]),
        "level": [500, 700],
        "lat": np.arange(30.0, 52, 3),
        "lon": np.arange(-100.0, -70, 3),
    }
    calm = xr.DataArray(0.0, axes, list(axes), attrs={"units": "m/s"})
    winds = xr.Dataset({"u": (calm + 12).assign_attrs(units="m/s"), "v": calm})
    steered = port.forecast_advection({"SURFACE": SURFACE, "STEERING": np.array([12, 0])})
    gridded = port.forecast_advection({"SURFACE": SURFACE, "WINDS": winds})
    np.testing.assert_allclose(gridded.trajectory, steered.trajectory)


def test_the_frame_and_the_dataset_undo_the_logarithms(nowcast):
    row = nowcast.to_frame("advection").set_index(["station", "hour"]).loc["S047", 14]
    logarithm = nowcast.techniques["advection"]["ceiling"][14, nowcast.sites.index("S047")]
    assert row.ceiling_m == pytest.approx(np.exp(logarithm))
    assert row.time == pd.Timestamp("1984-03-06 05:00", tz="UTC")
    ceiling = nowcast.to_xarray("advection").ceiling
    assert ceiling.sel(station="S047", time="1984-03-06T05") == row.ceiling_m
    assert ceiling.units == "m"
    reports = nowcast.analysis.to_frame().set_index("station")
    reported = BY_TIME[BY_TIME.station == "S047"].temperature_c["1984-03-05 15:00"]
    assert reports.temperature_c["S047"] == reported
    assert len(repr(nowcast)) < 2000
    assert "leaves the data" in repr(nowcast)


def test_a_map_says_what_was_taken_out_and_which_paths_it_draws(nowcast):
    first, second = Figure().subplots(2)
    assert port.analyze_surface(DECK).plot(first).get_title().endswith("less the local adjustment")
    assert nowcast.plot(second).get_title().endswith("local adjustment and the daily cycle")
    assert "daily cycle" in nowcast.analysis.to_xarray().temperature.long_name
    lines = {line.get_label(): line for line in second.lines}
    assert len(lines["153 forecast sites"].get_xdata()) == 153
    paths = sum(len(line.get_xdata()) == 16 for line in second.lines)
    assert any(f"for {paths} of the sites" in label for label in lines)


def test_a_period_chooses_among_the_starts():
    assert port.analyze_surface(EXAMPLE, end="1984-03-05T14").time == np.datetime64("1984-03-05T12")
    verified = port.verify_advection(EXAMPLE, start=pd.Timestamp("1984-03-05 13:00"))
    assert verified.starts == ("1984-03-05T15",)
    curve = verified.plot(Figure().subplots(), element="wind").lines[1].get_ydata()
    frame = verified.to_frame().query("technique == 'best' and element == 'wind'")
    np.testing.assert_array_equal(curve, frame.skill)
    assert set(frame.unit) == {"m/s"}


@pytest.mark.parametrize(
    ("wrong", "cause"),
    [
        ({"start": 0}, "'0' is not a time"),
        ({"start": "1984-03-05T14:30"}, "not a whole hour"),
        ({"end": []}, "is not a date"),
        ({"end": "1983"}, "no start lies"),
        ({"start": "1984-03-05T12", "end": "1984"}, "give one"),
    ],
)
def test_a_wrong_hour_is_refused(wrong, cause):
    with pytest.raises(port.InputError, match=cause):
        port.forecast_advection(DECK, **wrong)


@pytest.mark.parametrize(
    "arguments", [([1, 1], [0, 1]), (1, [0, 1]), ([], [0]), ("a", [0, 1]), ([1, 1], [0, 2, 1])]
)
def test_categories_that_do_not_fit_their_edges_are_refused(arguments):
    with pytest.raises(port.InputError):
        port.category_median(*arguments)


def test_a_warning_about_the_winds_is_raised_once(tmp_path):
    path = tmp_path / "winds.csv"
    path.write_bytes(WINDS.read_bytes() + b"Downloaded in March\n")
    with pytest.warns(port.InputWarning) as raised:
        port.forecast_advection(DECK | {"WINDS": path})
    assert sum("winds.csv" in str(each.message) for each in raised) == 1


def test_json_holds_the_same_rows_as_csv(wxport):
    for command, key in (("analyze", "rejections"), ("forecast", "forecasts")):
        printed = json.loads(wxport("advect", command, EXAMPLE, "--csv", "t.csv", "--json").stdout)
        pd.testing.assert_frame_equal(pd.DataFrame(printed[key]), pd.read_csv("t.csv"), atol=0.0051)
        assert printed["warnings"] == []


def test_a_nowcast_is_scored_as_its_deck_is(nowcast):
    of_nowcast = port.verify_advection(pickle.loads(pickle.dumps(nowcast)))
    of_deck = port.verify_advection(DECK)
    pd.testing.assert_frame_equal(of_nowcast.to_frame(), of_deck.to_frame())
    assert of_nowcast.warnings == of_deck.warnings
    with pytest.raises(port.InputError, match="no start lies"):
        port.verify_advection(nowcast, start="1985")


def test_a_nowcast_is_scored_against_reports_that_came_in_later(tmp_path):
    path, deck = tmp_path / "reports.csv", DECK | {"SITES": ["S047", "S050"], "HOURS": 2}
    BY_TIME.sort_index().loc[:"1984-03-05 15:00"].to_csv(path)
    made = port.forecast_advection(deck | {"SURFACE": path})
    with pytest.raises(port.InputError, match="no observation follows"):
        port.verify_advection(made)
    BY_TIME[~BY_TIME.station.isin(["S001", "S050"])].to_csv(path)
    score = port.verify_advection(made).scores["best"]["temperature"][2]
    seen = BY_TIME[BY_TIME.station == "S047"].temperature_c["1984-03-05 17:00"]
    assert score.cases == 1
    assert score.error == pytest.approx(abs(made.values["temperature"][2, 0] - seen))


def test_a_zoned_time_chooses_the_start(nowcast):
    time = nowcast.to_frame().time[0].tz_convert("America/Chicago")
    assert port.analyze_surface({"SURFACE": SURFACE}, start=time).time == nowcast.analysis.time


@pytest.mark.slow
@pytest.mark.parametrize("flag", ["--field", "--element"])
def test_the_field_is_drawn_or_said_to_be_unused(wxport, flag):
    assert "--field is not used" in wxport("advect", "analyze", EXAMPLE, flag, "cloud").stderr
    wxport("advect", "analyze", EXAMPLE, flag, "cloud", "--map", "map.svg")
    assert "Cloud cover at" in Path("map.svg").read_text(encoding="utf-8")
