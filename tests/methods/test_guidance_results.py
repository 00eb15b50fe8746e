"""MOS and PoP as a notebook and the shared flags meet them."""

import json
import re
from dataclasses import replace
from datetime import date
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from matplotlib.figure import Figure

import port
from port.core.bundled import FIXTURES

MOS = {
    "DATA": FIXTURES / "mos_stations.csv.gz",
    "OBSERVED": "temperature",
    "UNIT": "F",
    "PREDICTORS": ["theta", "cloud"],
    "GRIDS": FIXTURES / "mos_grids.nc",
    "FIELDS": "thickness",
    "PLACES": FIXTURES / "mos_places.csv",
    "SETS": "IDOBS",
    "DERIVE": ["1973-12", "1976-02"],
    "VERIFY": ["1976-12", "1977-02"],
}
POP = FIXTURES / "pop.nml"


@pytest.fixture(scope="module")
def mos():
    return port.forecast_mos(MOS)


@pytest.fixture(scope="module")
def pop():
    return port.forecast_pop(POP)


def axes():
    return Figure().subplots()


def held_as(form):
    table = pd.read_csv(MOS["DATA"], parse_dates=[1]).rename(columns={"date": "run"})
    zoned = table.run.dt.tz_localize("UTC").dt.tz_convert("America/Chicago")
    return {
        "unnamed index": lambda: table.set_index("run").rename_axis(None),
        "zone": lambda: table.assign(run=zoned).set_index("run"),
        "levels": lambda: table.set_index(["station", "run", "projection"]),
        "nullable": table.convert_dtypes,
        "timedelta": lambda: table.assign(projection=pd.to_timedelta(table.projection, unit="h")),
    }[form]()


@pytest.mark.parametrize("form", ["unnamed index", "zone", "levels", "nullable", "timedelta"])
def test_a_frame_gives_the_files_forecast(mos, form):
    made = port.forecast_mos(MOS | {"DATA": held_as(form)}, mos.equations)
    pd.testing.assert_frame_equal(made.to_frame(), mos.to_frame())


@pytest.mark.parametrize("decoded", [False, True])
def test_a_dataset_gives_the_files_equations(mos, decoded):
    grids = xr.load_dataset(MOS["GRIDS"], decode_timedelta=decoded)
    assert any(each.dtype.kind == "m" for each in grids.coords.values()) == decoded
    deck = MOS | {"GRIDS": grids, "PLACES": pd.read_csv(MOS["PLACES"], index_col="station")}
    assert port.derive_mos(deck).equations == mos.equations


@pytest.mark.slow
def test_pop_takes_a_frame_and_a_dataset(pop):
    deck = {
        "PRECIPITATION": pd.read_csv(FIXTURES / "pop_reports.csv.gz", index_col=0, parse_dates=[0]),
        "UNIT": "mm",
        "GRIDS": xr.load_dataset(FIXTURES / "pop_grids.nc"),
        "HEIGHT": "z850",
        "SPREAD": "spread",
    }
    made = port.forecast_pop(
        deck, port.derive_pop(deck, start="1964-12", end="1969-02"), start="1969-12", end="1970-02"
    )
    pd.testing.assert_frame_equal(made.to_frame(), pop.to_frame())


@pytest.mark.parametrize(
    "end",
    [
        date(1976, 12, 3),
        np.datetime64("1976-12-03", "ns"),
        pd.Timestamp("1976-12-02 18:00", tz="America/Chicago"),
    ],
)
def test_a_date_of_any_type_ends_the_period(mos, end):
    assert port.forecast_mos(MOS, mos.equations, end=end).runs[-1] == np.datetime64("1976-12-03")


def test_wrong_arguments_are_refused(mos, pop):
    for call in (
        lambda: port.forecast_mos(MOS, mos.equations, start=0),
        lambda: port.forecast_mos(MOS, mos.equations, end=np.arange(2)),
        lambda: port.forecast_mos(MOS, pop.equations),
        lambda: port.verify_mos(pop),
        lambda: port.verify_pop(pop.to_frame()),
        lambda: mos.equations.save(None),
        lambda: mos.plot(axes(), station="SOUTH"),
        lambda: mos.plot(axes(), run="1990"),
        lambda: pop.plot(axes(), step=0),
        lambda: pop.plot(axes(), cycle="1970-02-28T12", step=2),
        lambda: port.verify_pop(pop).to_frame("step"),
        lambda: replace(pop, places={}).plot(axes()),
    ):
        with pytest.raises(port.InputError):
            call()


def test_frames_and_datasets_hold_the_arrays(mos, pop):
    run, where = mos.runs[5], {"station": "LAKE", "projection": 9}
    row = mos.to_frame().set_index(["station", "run", "projection"]).loc["LAKE", run, 9]
    expected = mos.forecasts["IDOBS"][1, 5, 1]
    assert row.IDOBS == mos.to_xarray().IDOBS.sel(run=run, **where) == expected
    assert mos.to_frame().attrs["units"]["IDOBS"] == mos.to_xarray().IDOBS.units == "F"
    cell = pop.to_xarray().sel(cycle="1970-01-08T00", step=1, station="EAST")
    assert (cell.probabilities, round(float(cell.before_reset), 2), cell.reset) == (1, 0.33, True)
    scores = port.verify_pop(pop)
    by_class = scores.to_frame("reliability").groupby("step").cases.sum()
    assert by_class.tolist() == scores.to_frame().cases.tolist()
    assert scores.to_frame("stations").cases.sum() == scores.steps[0].cases
    scores = port.verify_mos(mos)
    assert (
        scores.to_frame("s1").set_index(["set", "period"]).s1["IDNOOBS", "9-12"]
        == scores.s1["IDNOOBS"]["9-12"]
    )


def test_reprs_are_short_and_show_the_warnings(mos, pop):
    for made, verify in ((mos, port.verify_mos), (pop, port.verify_pop)):
        for result in (made, verify(made), made.equations, made.equations.equations[0]):
            assert len(repr(result)) < 2000
            assert len(result.to_frame())
        assert made.warnings[0].message in repr(made)


def test_a_deck_is_verified_with_each_warning_once(pop):
    with pytest.warns(port.InputWarning) as caught:
        assert port.verify_pop(POP).steps == port.verify_pop(pop).steps
    told = [each.message.notice for each in caught if each.category is port.InputWarning]
    assert told == list(pop.warnings)


def test_plots_draw_what_was_chosen(mos, pop):
    panel = axes()
    assert mos.plot(panel, station="LAKE", run="1976-12-06") is panel
    assert panel.lines[0].get_ydata().tolist() == mos.forecasts["IDOBS"][1, 5].tolist()
    first, second = (pop.plot(axes(), cycle="1970-01-08T00", step=step) for step in (1, 2))
    assert "*100" in [text.get_text() for text in first.texts]
    assert [text.get_text() for text in second.texts[:4]] == ["35", "32", "62", "59"]
    assert second.collections[0].colorbar.ax.get_ylabel() == "Probability of precipitation [%]"
    with pytest.warns(port.InputWarning, match="leaves out 3 of the 4 stations"):
        replace(pop, places={"EAST": (40, -80)}).plot(axes())


def test_the_reset_is_marked_in_every_output(wxport):
    command = ["pop", "forecast", POP, "--from", "1970-01-08T00", "--to", "1970-01-08T00"]
    text = wxport(*command, "--csv", "f.csv").stdout
    assert "EAST   *100" in text
    assert "The equation for EAST gave 33%." in text
    rows = json.loads(wxport(*command, "--json").stdout)["forecasts"]
    for table in (pd.read_csv("f.csv"), pd.DataFrame(rows)):
        (row,) = table[table.reset == 1].itertuples()
        assert (row.station, row.step, round(row.before_reset_percent)) == ("EAST", 1, 33)


def test_a_warning_counts_what_the_bulletin_shows(wxport, mos):
    mos.equations.save("e.json")
    command = ["mos", "forecast", FIXTURES / "mos.nml", "--equations", "e.json", "--to"]
    assert not wxport(*command, "1977-02-09").stderr
    marks = mos.fell_back["IDOBS"].sum(axis=(0, 2))
    done = wxport(*command, mos.runs[marks.argmax()])
    assert f"in this bulletin, {marks.max()} forecasts" in done.stderr
    assert done.stdout.count("*") == marks.max() + 1


@pytest.mark.slow
@pytest.mark.parametrize("name", ["mos", "pop"])
def test_csv_and_json_hold_the_frames(wxport, name):
    deck = FIXTURES / f"{name}.nml"
    done = wxport(
        name,
        "derive",
        deck,
        "--from",
        "1965",
        "--to",
        "1975-01-31",
        "--equations",
        "e.json",
        "--csv",
        "e.csv",
        "--json",
    )
    equations = getattr(port, f"{name.capitalize()}Equations").load("e.json")
    assert json.loads(done.stdout)["equations"]["last_day"] == equations.last_day
    assert equations.first_day >= "1965" and equations.last_day <= "1975-01-31"
    pd.testing.assert_frame_equal(pd.read_csv("e.csv"), equations.to_frame(), rtol=1e-12)
    wxport(name, "verify", deck, "--equations", "e.json", "--csv", "v.csv")
    scores = getattr(port, f"verify_{name}")(getattr(port, f"forecast_{name}")(deck, equations))
    pd.testing.assert_frame_equal(pd.read_csv("v.csv"), scores.to_frame(), atol=1e-4)


@pytest.mark.parametrize(
    ("command", "plain", "released"),
    [
        (
            "mos derive",
            "LEAD LEADS COLUMN_UNITS --equations",
            "PROJECTION PROJECTIONS UNITS -o --output",
        ),
        ("pop derive", "LEAD VALID", "TIME"),
        ("pop forecast", "--plot", "--map"),
        ("pop verify", "--plot --map", "--reliability"),
    ],
)
def test_the_help_lists_only_the_plain_names(wxport, command, plain, released):
    words = set(re.findall(r"[-\w]+", wxport(*command.split(), "--help").stdout))
    assert words >= set(plain.split())
    assert not words & set(released.split())


@pytest.mark.parametrize("flag", ["-o", "--output"])
def test_the_released_flags_still_save_the_equations(wxport, pop, flag):
    assert wxport("pop", "derive", str(POP), flag, "saved.json").exit_code == 0
    assert port.PopEquations.load("saved.json") == pop.equations


@pytest.mark.slow
def test_a_released_flag_beside_plot_still_gets_its_file(wxport):
    done = wxport("pop", "verify", str(POP), "--plot", "a.png", "--reliability", "b.png")
    assert done.exit_code == 0
    assert Path("a.png").read_bytes() == Path("b.png").read_bytes()
