"""Networks with stray names, flags, impossible numbers or too many stations."""

import warnings

import numpy as np
import pandas as pd
import pytest
from notices import warned

import port
from port.core import limits
from port.core.bundled import FIXTURES
from port.weather.tables.daily import read_daily, read_network

pytestmark = pytest.mark.filterwarnings("ignore::port.InputWarning")
REPORTS = pd.read_csv(FIXTURES / "advect_surface.csv.gz", keep_default_na=False)
ADVECT = {"START": "1984-03-05T15", "SITE_AREA": (37, 44, -87, -79), "STEERING": (12, 0)}


def daily(header, *rows):
    return "\n".join([header, *rows, ""]).encode()


def impossible(result):
    return sum(each.count for each in result.warnings if "e+308 in" in each.message)


def codes(network):
    return {notice.code: notice.count for notice in network.notices}


@pytest.mark.parametrize("stray", ["St Paul.", "St. Paul", "st  paul", "StPaul", "St Paul*"])
def test_a_stray_spelling_is_the_same_station(stray):
    rows = [f"{stray},2021-01-01,1", "St Paul,2021-01-02,2", "St Paul,2021-01-03,3"]
    network = read_network([daily("station,date,tmax_c", *rows)])
    assert network.stations == ["St Paul"]
    assert list(network.series("St Paul", "max")) == [1, 2, 3]
    assert codes(network) == {"station-respelt": 1}


@pytest.mark.parametrize(
    ("names", "day", "told"), [(["A+", "A-"], 1, {"stations-alike": 1}), (["1-23", "12-3"], 2, {})]
)
def test_alike_names_can_be_two_stations(names, day, told):
    rows = [f"{names[0]},2021-01-01,1", f"{names[1]},2021-01-0{day},2"]
    network = read_network([daily("station,date,tmax_c", *rows)])
    assert (network.stations, codes(network)) == (names, told)


def test_ghcn_flags_under_the_names_of_its_web_service():
    rows = ["2021-01-01,TMAX,A,10,,W", "2021-01-02,TMAX,A,400,S,7", "2021-01-03,TMAX,A,30,,W"]
    data = daily("date,datatype,station,value,fl_q,fl_so", *rows)
    network = read_network([data], units="tenths-c")
    np.testing.assert_allclose(network.series("A", "max"), [1, np.nan, 3])
    assert codes(network) == {"flagged": 1}


@pytest.mark.parametrize(
    ("name", "cells", "named"),
    [("Kvalitet", "GGGGY", True), ("QC level", "00009", True), ("Quality", "YYYYY", False),
     ("rain_mm", "00004", False)],
)  # fmt: skip
def test_other_flags_are_named_if_they_set_rows_apart(name, cells, named):
    rows = [f"2021-01-0{n},{n},{cell}" for n, cell in enumerate(cells, 1)]
    notices = read_daily(daily(f"date,tmax_c,{name}", *rows)).notices
    assert [name in notice.message for notice in notices] == [True] * named


def test_a_column_about_the_maximum_is_no_station():
    header = "date,Maximum temperature (C),Days of accumulation of maximum temperature,Time of max"
    file = read_daily(daily(header, *(f"2021-01-0{n},{n},1,14:0{n}" for n in range(1, 6))))
    assert [series.column for series in file.series] == ["Maximum temperature (C)"]


def test_a_long_name_for_the_stations():
    data = daily("Agency station number,date,tmax_c", "02300,2021-01-01,1", "02301,2021-01-01,2")
    assert read_daily(data).stations == ["02300", "02301"]


def test_a_network_past_its_limits(monkeypatch):
    monkeypatch.setattr(limits, "NEIGHBOR_PREDICTORS", 2)
    with pytest.raises(port.InputError, match="3 stations are predictors, past the limit of 2; "):
        port.derive_neighbors(FIXTURES / "new_york.csv")
    assert port.derive_neighbors(FIXTURES / "new_york.csv", predictors=["JFK"]).equations.equations
    monkeypatch.setattr(limits, "NETWORK_STATION_DAYS", 1000)
    with pytest.raises(port.InputError, match="at 3 stations, past the limit of 1,000 station-d"):
        port.derive_neighbors(FIXTURES / "new_york.csv", predictors=["JFK"])


def test_advect_names_huge_numbers_and_stray_stations():
    reports = REPORTS.assign(p01i=0.0)
    huge = [name for name in reports if name not in ("station", "time", "weather", "skyc1")]
    for row, name in enumerate(huge):
        reports[name] = pd.to_numeric(reports[name]).astype(float)
        reports.loc[row, name] = 1e308
    reports.loc[50, "station"] += "."
    with warnings.catch_warnings():
        warnings.simplefilter("error", RuntimeWarning)
        made = port.forecast_advection(ADVECT | {"SURFACE": reports})
    assert impossible(made) == len(huge)
    assert warned(made)["station-respelt"] == 1


def test_mos_names_huge_numbers_and_stray_stations():
    model = np.random.default_rng(0).normal(10, 5, 200)
    runs = np.tile(pd.date_range("2020-01-01", periods=100), 2)
    table = pd.DataFrame({"station": np.repeat(["A", "B"], 100), "run": runs, "lead": 24})
    table = table.assign(model=model, obs=model + np.sin(np.arange(200)))
    table.loc[3, "model"], table.loc[[5, 6], "obs"] = 1e308, [1e308, -1e308]
    table.loc[9, "station"] = "A."
    with warnings.catch_warnings():
        warnings.simplefilter("error", RuntimeWarning)
        made = port.derive_mos(
            {"DATA": table, "OBSERVED": "obs", "PREDICTORS": "model", "UNIT": "C"}
        )
    assert warned(made)["missing-code"] == 3
    assert warned(made)["station-respelt"] == 1


def test_advect_names_a_huge_wind_aloft():
    winds = pd.read_csv(FIXTURES / "advect_winds.csv")
    name = winds.columns[-1]
    winds[name] = np.where(winds.index == 3, 1e308, winds[name])
    with warnings.catch_warnings():
        warnings.simplefilter("error", RuntimeWarning)
        made = port.forecast_advection({"SURFACE": REPORTS, "WINDS": winds})
    assert impossible(made) == 1
