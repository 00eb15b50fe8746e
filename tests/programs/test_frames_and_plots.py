"""The seven ports from a notebook: frames, plots, reprs and arguments; and --csv and --json."""

import io
import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure
from scipy import stats

import port
from port.cli.main import wxport as group
from port.core.bundled import FIXTURES
from port.programs.jobs.sweep import IN
from port.programs.jobs.temps import PORTP_TEMPS, THERMOS_TEMPS
from port.weather.bay_area.preformat import read_preformat

SURFACE, SOLAR = FIXTURES / "miami.tdf14.gz", FIXTURES / "miami.deck280.gz"
CARDS, FORM = FIXTURES / "miami.deck144.gz", FIXTURES / "figure_5b.txt"
THERMOS = "thermos", FIXTURES / "miami_thermos.nml", "--surface", SURFACE, "--solar", SOLAR
TWO_CASES = b"&IN DW=5., W2=15. &END\n&IN TA1=70., DRH=10., RH2=70. &END"


@pytest.fixture(scope="module")
def thermos():
    return port.run_thermos(THERMOS[1], SURFACE, port.run_solr(SOLAR))


@pytest.fixture(scope="module")
def mwbart():
    return port.run_mwbart009(FIXTURES / "bart_samples")


def assert_is_the_csv(frame, text):
    read = pd.read_csv(io.StringIO(text))
    words = frame.select_dtypes(exclude="number").columns
    read[words] = read[words].fillna("")
    pd.testing.assert_frame_equal(frame, read, check_dtype=False, rtol=1e-6)


def test_a_sweep_as_frame_csv_and_json(wxport):
    result = port.run_equils(TWO_CASES)
    frame, text = result.to_frame(), wxport("equils", "--csv", "-", stdin=TWO_CASES).stdout
    assert_is_the_csv(frame, text)
    assert frame["case"].tolist() == [1] * 2 + [2] * 6
    assert result.cases[1].to_frame().attrs["units"]["dE_dW"] == "°F/(mph)"
    done = wxport("equils", "--json", "--csv", "a.csv", "-o", "a.txt", stdin=TWO_CASES)
    printed = json.loads(done.stdout)
    assert [e for case in printed["cases"] for e in case["columns"]["E"]] == frame["E"].tolist()
    assert printed["warnings"][0]["code"] == "clear-sky"
    assert Path("a.csv").read_text(encoding="utf-8") == text
    assert Path("a.txt").read_text(encoding="utf-8") == str(result.printout)


def test_json_refuses_a_table_too_long_to_hold(wxport):
    done = wxport("equil", "--json", stdin="&IN DTA=.01, TA2=90., DW=.01, W2=20. &END")
    assert (done.exit_code, done.stdout) == (2, "")
    assert "use --csv" in done.stderr


def test_the_tape_table_agrees_with_the_samples(wxport, thermos):
    frame = thermos.to_frame()
    assert_is_the_csv(frame, wxport(*THERMOS, "--csv", "-").stdout)
    air, humidity = thermos.cases[2].independence.data.T[:2]
    pairs = frame[frame.second_variable == "relative humidity"]
    cells = pairs[(pairs.statistic == "pair_hours") & (pairs["class"] < 10)]
    cells = cells[cells.second_class < 10]
    assert len(cells) == 81
    for _, cell in cells.iterrows():
        outside = (air < cell["from"]) | (air >= cell.below)
        outside |= (humidity < cell.second_from) | (humidity >= cell.second_below)
        assert cell.value == np.count_nonzero(~outside)
    (rs,) = pairs[pairs.statistic == "rs"].value
    assert rs == pytest.approx(stats.spearmanr(air, humidity).statistic, abs=1e-4)
    own = frame[frame.case == 4].drop(columns="case").reset_index(drop=True)
    pd.testing.assert_frame_equal(thermos.cases[3].to_frame(), own)


def test_the_tape_table_leaves_out_what_was_never_computed():
    deck = [{"IPTN": 3, "NHIST": 2}, {"IPTN": 4, "IINT": 5, "IDPT": (1, 4)}]
    frame = port.run_portp(deck, CARDS).to_frame()
    assert frame[frame.case == 1].statistic.tolist() == ["points"]
    assert frame[frame.statistic == "z"].value.isna().tolist() == [False, True]


def test_solrs_frame_has_the_radiation_that_thermos_reads(thermos):
    frame = port.run_solr(SOLAR).to_frame()
    noon = frame[frame.hour.between(11, 14)].radiation_langleys[4:]  # THERMOS loses the first day
    assert (noon * 10).round().tolist() == thermos.cases[2].independence.data[:, 3].tolist()


@pytest.mark.slow
def test_the_bay_area_tables(wxport, mwbart):
    derive = "mwbart009", FIXTURES / "bart_samples", "--equations", "made"
    steps = json.loads(wxport(*derive, "--json", "--csv", "steps.csv").stdout)["steps"]
    assert_is_the_csv(mwbart.to_frame(), Path("steps.csv").read_text(encoding="utf-8"))
    assert steps == mwbart.to_frame().to_dict("records")
    table = mwbart.tables["1TNDJF", "HLL"]
    assert table.to_frame().a3[0] == steps[0]["a3"] == table.steps[0].coefficients[3]
    assert tuple(table.best().to_frame().mos_station) == table.best().stations

    result, command = port.run_bart(FORM, mwbart), ("bart", FORM, "--equations", "made")
    assert wxport(*command, "--csv", "a.csv").stdout == str(result.printout)
    assert_is_the_csv(result.to_frame(), Path("a.csv").read_text(encoding="utf-8"))
    second = json.loads(wxport(*command, "--json").stdout)["forecasts"][1]
    assert list(second.values()) == ["SFB", 2, "MAX", result.forecasts["SFB"][1]]


def test_a_form_takes_a_frame_either_way_up():
    form, _ = read_preformat(FORM)
    frame = pd.DataFrame(form.temperatures, index=[1, 2, 3])
    assert port.Preformat(7, 30, 22, frame) == port.Preformat(7, 30, 22, frame.T) == form


def test_a_frame_of_weather_equals_its_file(tmp_path):
    times = pd.date_range("2020-06-01", periods=240, freq="h", name="time")
    cycle = np.arange(240) % 7
    columns = {"air_temperature_c": 20 + cycle, "relative_humidity_percent": 70 - cycle}
    frame = pd.DataFrame({**columns, "wind_speed_ms": 1 + cycle % 4}, index=times)
    frame.to_csv(tmp_path / "a.csv")
    deck = {"IPTN": 3, "NHIST": (2, 3)}
    result = port.run_portp(deck, frame)
    assert result.cases[0].points == 40
    assert result.printout == port.run_portp(deck, tmp_path / "a.csv").printout


@pytest.mark.parametrize(
    ("choice", "label"),
    [
        ({}, "Equilibrium temperature [°F]"),
        ({"kind": "W"}, "Wind speed [knots]"),
        ({"case": np.int64(2), "kind": "RH"}, "Air temperature [°F]"),
        ({"case": 3, "kind": "correlations"}, "Spearman's rank correlation"),
    ],
)
def test_plot_draws_the_chosen_panel(thermos, choice, label):
    ax = Figure().subplots()
    assert thermos.plot(ax, **choice) is ax
    assert ax.get_xlabel() == label


def test_wrong_arguments_are_refused(thermos):
    stations = read_preformat(FORM)[0].temperatures
    for cause, call in {
        "no case 0": lambda: thermos.plot(case=0),
        "no case '1'": lambda: thermos.plot(case="1"),
        "one of TA, RH, CC, HS": lambda: thermos.plot(case=2, kind="E"),
        "usedst must be": lambda: port.run_portp({"IPTN": 4}, CARDS, usedst="normal"),
        "NoneType is no folder": lambda: port.run_mwbart009(None),
        "dict is no folder": lambda: port.run_bart(FORM, {}),
        "whole numbers": lambda: port.Preformat("7", 30, 22, stations),
        "each station's code": lambda: port.Preformat(7, 30, 22, [70, 80, 70]),
        "RBL needs a list": lambda: port.Preformat(7, 30, 22, {"RBL": 70}),
    }.items():
        with pytest.raises(port.InputError, match=cause):
            call()


def test_reprs_are_short(thermos, mwbart):
    sweep = port.run_equils(TWO_CASES)
    results = thermos, mwbart, sweep, port.run_solr(SOLAR), port.run_bart(FORM, mwbart)
    for each in (*results, *thermos.cases, *sweep.cases, thermos.cases[1].tables):
        assert len(repr(each)) < 2000
    assert repr(port.Listing(" a\n b\n")) == "<a printout of 2 lines; print() shows it>"


@pytest.mark.parametrize(
    ("command", "deck"), [("equil", IN), ("thermos", THERMOS_TEMPS), ("portp", PORTP_TEMPS)]
)
def test_help_lists_every_name_of_the_deck(command, deck):
    assert {name for name, _, _ in group.get_command(None, command).names} == set(deck.variables)
