"""The checks of figures that are not printouts, and the list of what is lost."""

import re
from dataclasses import replace
from itertools import combinations

import pytest
from scipy import stats

import port
from port.archive import bart_table_checks as bart_tables
from port.archive.checks import CHECKS
from port.archive.compare import agrees
from port.archive.program_checks import tapes_with_peak
from port.archive.published import figures
from port.archive.significance_checks import critical_r, critical_t
from port.programs import equils
from port.programs.jobs import sweep, temps
from port.programs.routines import eqplt
from port.weather.bay_area.stations import BART_MOS, MWBART_MOS

SAN_JOSE = [5]
COEFFICIENTS = [(step, f"A{power}") for step in bart_tables.STEPS for power in range(4)]


def changed(name, cell, text):
    figure = figures()[name]
    return replace(figure, scan=figure.scan | {cell: text})


def differs(name):
    return port.reproduce(name)[0].differs


def test_figure_4s_equations_fit_san_joses_real_days_alone():
    figure = figures()["BART-4"]
    rms = bart_tables.errors(bart_tables.equations(figure))["SJC"]
    assert rms == pytest.approx([3.40, 1.97, 1.78, 1.86], abs=0.005)
    assert bart_tables.fitted_columns(figure) == SAN_JOSE


def test_the_limit_is_chi_squares_at_one_in_a_thousand():
    days = len(bart_tables.days())
    assert round((stats.chi2.isf(0.001, days) / days) ** 0.5, 1) == bart_tables.MOST_ERROR


@pytest.mark.parametrize("cell", COEFFICIENTS)
@pytest.mark.parametrize("sign", [1, -1])
def test_a_wrong_coefficient_does_not_fit(cell, sign):
    share = 0.15 if cell[0] == "1" else 0.01
    wrong = figures()["BART-4"].value(*cell) * (1 + sign * share)
    assert bart_tables.fitted_columns(changed("BART-4", cell, str(wrong))) != SAN_JOSE


def test_barts_own_numbering_of_the_stations_does_not_fit(monkeypatch):
    monkeypatch.setattr(bart_tables, "MWBART_MOS", BART_MOS)
    assert differs("BART-2a")


@pytest.mark.slow
def test_which_exchanges_of_two_stations_go_unnoticed(monkeypatch):
    unnoticed = set()
    for a, b in combinations(MWBART_MOS, 2):
        numbering = tuple({a: b, b: a}.get(station, station) for station in MWBART_MOS)
        monkeypatch.setattr(bart_tables, "MWBART_MOS", numbering)
        if not differs("BART-2a"):
            unnoticed.add(f"{a} {b}")
    unused = {"FAT RBL", "FAT SMX", "RBL SMX"}
    alike = {"OAK SFO", "SAC SCK", "FAT SAC", "FAT SCK", "RBL SAC"}  # on the bay, or in the valley
    assert unnoticed == unused | alike


def test_the_real_days_count_as_one_value():
    (comparison,) = port.reproduce("BART-2a")
    assert [(value.computed, value.basis) for value in comparison.values] == [("05", "from figure")]


def test_table_1s_means_need_each_of_its_errata_without_figure_c6():
    table = figures()["BART-T1"]
    for cell in table.errata:
        others = {each: erratum for each, erratum in table.errata.items() if each != cell}
        means = CHECKS["BART-T1"].compute(replace(table, errata=others), "ibm360")
        column_mean = f"{cell[0][:3]} mean", cell[1]
        assert not agrees(means[column_mean], table.scan[column_mean])


@pytest.mark.parametrize("freedom", [40, 60, 120, 728, float("inf")])
@pytest.mark.parametrize("level", [0.2, 0.05, 0.001])
def test_critical_t_is_scipys(level, freedom):
    assert critical_t(level, freedom) == pytest.approx(stats.t.isf(level / 2, freedom), abs=5e-6)


@pytest.mark.parametrize("points", [184, 528, 730])
def test_critical_r_is_scipys(points):
    null = stats.beta(points / 2 - 1, points / 2 - 1, loc=-1, scale=2)
    assert critical_r(points) == pytest.approx(null.isf(0.025), abs=1e-7)


@pytest.mark.parametrize(
    ("figure", "group", "name", "default"),
    [
        ("EPA-TA4", temps.THERMOS_TEMPS, "WMULT", 1.151),
        ("EPA-TA4", temps.THERMOS_TEMPS, "IPLOT", (1, 1, 1, 1, 1, 0)),
        ("EPA-TA7", sweep.IN, "TA1", 60.2),
    ],
)
def test_a_changed_default_differs(monkeypatch, figure, group, name, default):
    assert not differs(figure)
    monkeypatch.setitem(group.variables, name, group.variables[name]._replace(default=default))
    assert differs(figure)


@pytest.mark.parametrize("factor", [2.0, 0.0])
def test_a_wrong_slope_breaks_table_8(monkeypatch, factor):
    xequil = equils.xequil

    def wrong(d):
        xequil(d)
        d.perh = d.perh * factor

    monkeypatch.setattr(equils, "xequil", wrong)
    assert differs("EPA-8")


def test_the_tapes_for_the_scales_have_the_peak_that_is_asked_for():
    deck = {"ISURF": 1, "ISLST": 1, "IYAR": 52, "IYEAR": 1, "IPTN": 1, "MHOUR": 12, "NHOUR": 12}
    (case,) = port.run_thermos(deck, *tapes_with_peak(30)).cases
    assert case.points == 31
    assert case.histograms["E"].max() == case.histograms["HS"].max() == 30


@pytest.mark.parametrize("figure", ["A-8", "A-13"])
def test_a_wrong_scale_differs(monkeypatch, figure):
    assert not differs(figure)
    pplot = eqplt.pplot
    monkeypatch.setattr(eqplt, "pplot", lambda *a: pplot(*a[:7], a[7] / 2.0, *a[8:]))
    assert differs(figure)


def named(title):
    """`Tables 1 and 3, Figures A-2 to A-4: text` names five things."""
    found = set()
    for kind, names in re.findall(r"(Table|Figure)s? ([^TF]+)", title.partition(":")[0]):
        for prefix, first, last in re.findall(r"([A-D]-?)?(\d+[ab]?)(?: to \D*(\d+))?", names):
            numbers = range(int(first), int(last) + 1) if last else [first]
            found |= {f"{kind} {prefix}{number}" for number in numbers}
    return found


@pytest.mark.parametrize(
    ("report", "contents"),
    [
        ("EPA-660/2-73-003", "Tables 1 to 8, A-1 to A-8, Figures 1 to 30, A-1 to A-33"),
        (
            "NWS WR-146",
            "Tables 1, 2, Figures 1a, 1b, 2a, 2b, 3, 4, 5a, 5b, 6 to 8, A1, A2, B1, B2, C1 to C7",
        ),
        ("TDL Office Note 78-2", "Tables 1 to 5, Figures 1 to 8"),
        ("NWS TDL-39", "Tables 1 to 7, Figures 1 to 13"),
        ("AFGL-TR-88-0216", "Tables 1 to 6, A-1, B-1, D-1, D-2, Figures 1 to 11"),
    ],
)
def test_every_figure_and_table_of_a_report_is_named(report, contents):
    titles = [figure.title for figure in figures().values() if figure.report == report]
    assert len(named(contents)) > 12
    assert set().union(*map(named, titles)) == named(contents)
