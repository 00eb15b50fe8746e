"""The BART method on any network, and the daily files that it reads."""

import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from notices import warned
from scipy import stats

import port
from port.core.bundled import FIXTURES
from port.weather.tables.daily import read_network

NEW_YORK = FIXTURES / "new_york.csv"
LONG = pd.read_csv(NEW_YORK)
WIDE = LONG.pivot(index="date", columns="station")


def derive(data=NEW_YORK, **options):
    if isinstance(data, pd.DataFrame):
        data = data.to_csv(index=False).encode()
    return port.derive_neighbors(data, **{"predictands": ["LGA"], **options})


def errors_of(result):
    return [equation.standard_error for equation in result.equations.equations]


def wide(spell):
    names = [spell(station, element[1:4]) for element, station in WIDE.columns]
    return WIDE.set_axis(names, axis=1).reset_index()


LAYOUTS = {
    "wide": (wide(lambda station, element: f"{station}_t{element}_f"), {}),
    "element first": (wide(lambda station, element: f"T{element} {station} (°F)"), {}),
    "climate data online": (
        LONG.set_axis(["STATION", "DATE", "TMAX", "TMIN"], axis=1),
        {"units": "f"},
    ),
    "a row per value": (
        LONG.set_axis(["id", "date", "TMAX", "TMIN"], axis=1).melt(
            ["id", "date"], var_name="element"
        ),
        {"units": "f"},
    ),
    "celsius": (
        LONG.assign(tmax_c=(LONG.tmax_f - 32) / 1.8, tmin_c=(LONG.tmin_f - 32) / 1.8).drop(
            columns=["tmax_f", "tmin_f"]
        ),
        {"output_units": "f"},
    ),
    "shuffled": (LONG.sample(frac=1, random_state=1), {}),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_layout_gives_the_same_equations(layout):
    table, options = LAYOUTS[layout]
    assert errors_of(derive(table, **options)) == pytest.approx(errors_of(derive()))


def test_a_unit_is_never_guessed():
    table = LAYOUTS["climate data online"][0]
    with pytest.raises(port.InputError, match="'TMAX' does not say its unit; give input_units="):
        derive(table)
    with pytest.raises(port.InputError, match="check the unit"):
        derive(table, units="c")


def test_a_dly_file_is_read_in_tenths_without_flagged_values():
    days = ["  233  X", "  -17  X", "  555 GX"] + ["-9999   "] * 28
    network = read_network(
        [f"USW00023234194502TMAX{''.join(days)}\n".encode()],
        units="f",
        element=None,
        date_order=None,
    )
    assert network.days.astype(str).tolist() == ["1945-02-01", "1945-02-02"]
    assert network.series("USW00023234", "max").tolist() == [23.3, -1.7]
    assert network.notices[0].code == "flagged"


@pytest.mark.slow
def test_real_dly_and_cdo_files(weather):
    folder = weather / "forecast" / "bart"
    files = ["USW00023234.dly.xz", "cdo_death_valley_2018.csv.xz", "california_daily.csv.xz"]
    network = read_network(
        [folder / name for name in files], units="f", element=None, date_order=None
    )
    assert (
        np.nanmax(np.abs(network.series("SFO", "min") - network.series("USW00023234", "min")))
        < 1e-9
    )
    assert np.nanmax(network.series("USC00042319", "max")) == pytest.approx((127 - 32) / 1.8)


def test_a_day_given_twice_must_agree():
    assert errors_of(derive(pd.concat([LONG, LONG[:9]]))) == errors_of(derive())
    with pytest.raises(port.InputError, match="2013-01-01 is given twice"):
        derive(pd.concat([LONG, LONG[:1].assign(tmax_f=0)]))


def test_the_cubic_is_numpys_and_missing_days_are_left_out():
    gappy = LONG[LONG.index % 11 > 0]
    result = derive(gappy, by="year", predictors=["EWR"])
    both = gappy.pivot(index="date", columns="station").tmax_f[["EWR", "LGA"]].dropna()
    equation = result.equations.equations[0]
    assert equation.days == len(both)
    assert equation.coefficients == pytest.approx(np.polyfit(both.EWR, both.LGA, 3)[::-1])


def test_a_constant_predictor_is_left_out_and_told():
    result = derive(
        pd.concat([LONG, LONG[LONG.station == "EWR"].assign(station="X", tmax_f=50, tmin_f=40)])
    )
    assert errors_of(result) == errors_of(derive())
    assert "predictor-left-out" in warned(result)


def test_a_sample_is_seeded_and_tested():
    first, again, other = (derive(sample=30, seed=seed) for seed in (1, 1, 2))
    assert first.equations == again.equations != other.equations
    assert {equation.days for equation in first.equations.equations} == {30}
    test = next(t for t in first.sample_tests if t.station == "LGA")
    judge = stats.ttest_1samp(first.points[0][1], test.population_mean)
    assert test.probability == pytest.approx(judge.pvalue)
    assert len(derive(by="month").equations.equations) == 24


def test_a_sample_is_tested_against_the_days_that_it_is_drawn_from():
    """JFK opens in July, so no day of the cold first half of the year can be drawn."""
    late = LONG[(LONG.station != "JFK") | (LONG.date >= "2013-07")]
    result = derive(late, by="year", sample=99)
    test = next(t for t in result.sample_tests if (t.station, t.element) == ("LGA", "max"))
    assert test.population_mean == pytest.approx(WIDE.tmax_f.LGA["2013-07":].mean())
    assert all(each.passed for each in result.sample_tests)
    assert warned(result)["sample-narrow"] == 181
    assert "sample-narrow" not in warned(derive(by="year", sample=99))


def test_verification_on_the_same_days_returns_the_fit_and_warns():
    derived = derive().equations
    verified = port.verify_neighbors(port.forecast_neighbors(derived, NEW_YORK))
    for equation, score in zip(derived.equations, verified.scores, strict=True):
        expected = equation.standard_error * ((equation.days - 4) / equation.days) ** 0.5
        assert score.errors.root_mean_square == pytest.approx(expected, rel=0.02)
    assert "dependent-data" in warned(verified)


def test_a_forecast_outside_the_fitted_range_is_told():
    def forecast(high):
        today = f"station,date,tmax_f,tmin_f\nEWR,2027-07-04,{high},70\nJFK,2027-07-04,{high},70\n"
        return port.forecast_neighbors(derive().equations, today.encode())

    assert warned(forecast(85)) == {}
    assert forecast(85).forecasts["LGA", "max"][0] == pytest.approx(85, abs=2)
    assert warned(forecast(115)) == {"outside-range": 1}


@pytest.mark.parametrize("version", [1, 2])
def test_equations_of_each_version_open_whole_and_forecast_by_their_numbers(tmp_path, version):
    sample = Path(__file__).parents[1] / "data" / f"neighbors_version{version}.json"
    saved = json.loads(sample.read_text(encoding="utf-8"))
    port.NeighborEquations.load(sample).save(tmp_path / "again.json")
    equations = [
        {"degree": 3, "regressions": [], "cross_validated_error": None} | each
        for each in saved["equations"]
    ]
    again = json.loads((tmp_path / "again.json").read_text(encoding="utf-8"))
    added = {"method": "screening", "candidates": [], "recent": False, "recent_weight": 0.05}
    assert again == saved | added | {"version": 3, "equations": equations}
    first = equations[0]
    rows = [f"{name},2027-{first['months'][0]:02}-04,50,50" for name in first["predictors"]]
    made = port.forecast_neighbors(sample, "\n".join(["id,date,tmax_f,tmin_f", *rows]).encode())
    expected = np.polyval(first["cubic"][::-1], (50 - first["centre"]) / first["spread"])
    assert made.forecasts[first["station"], first["element"]] == pytest.approx([expected])


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ('"version": 1', '"version": 4', "upgrade wxport"),
        ('"cubic": [', '"cubic": [1, ', "do not match the degree"),
        ("wxport neighbors", "wxport mos", "holds wxport mos equations"),
        ('"centre"', '"center"', r"equations\[0\].centre is missing"),
        ('"max"', '"mean"', "is damaged"),
        ("}", "", "is not JSON"),
    ],
)
def test_a_damaged_equation_file_is_refused(old, new, cause):
    text = (Path(__file__).parents[1] / "data" / "neighbors_version1.json").read_text(
        encoding="utf-8"
    )
    with pytest.raises(port.InputError, match=cause):
        port.NeighborEquations.load(text.replace(old, new).encode())


@pytest.mark.slow
def test_a_station_name_stays_text(wxport):
    name = r"=1+$\frac$"
    LONG.replace("LGA", name).to_csv("data.csv", index=False)
    plots = ["--scatter", "s.svg", "--histogram", "h.png"]
    assert (
        wxport(
            "neighbors", "derive", "data.csv", "--predictands", name, "-o", "e.json", *plots
        ).exit_code
        == 0
    )
    assert wxport("neighbors", "forecast", "e.json", "data.csv", "--csv", "f.csv").exit_code == 0
    assert (
        Path("f.csv").read_text(encoding="utf-8").splitlines()[1].startswith(f"'{name},2013-01-01,")
    )
    assert read_network(["f.csv"], units=None, element=None, date_order=None).stations == [name]


def test_whole_numbers_may_be_resaved_with_a_point():
    saved = (Path(__file__).parents[1] / "data" / "neighbors_version1.json").read_text(
        encoding="utf-8"
    )
    resaved = json.dumps(json.loads(saved, parse_int=float)).encode()
    assert port.NeighborEquations.load(resaved) == port.NeighborEquations.load(saved.encode())
