import json
from dataclasses import replace
from pathlib import Path

import pytest

import port
from port.archive.published import figures
from port.bundled import FIXTURES
from port.programs import sweep


@pytest.fixture(scope="module")
def comparisons():
    return {each.figure: each for each in port.reproduce()}


def test_every_verdict_is_the_recorded_one(comparisons):
    for each in comparisons.values():
        assert {name: count for name, count in each.counts.items() if count} == each.recorded
        assert each.lost or not each.counts["lost"]


def test_every_erratum_quotes_the_scan():
    for figure in figures().values():
        assert {cell: figure.scan[cell] for cell in figure.errata} == {
            cell: erratum.scan for cell, erratum in figure.errata.items()
        }


def test_ieee_arithmetic_misses_digits_that_hexadecimal_gets(comparisons):
    ieee = {each.figure: each.counts["reproduced"] for each in port.reproduce(machine="ieee")}
    assert (ieee["A-30"], comparisons["A-30"].counts["reproduced"]) == (28, 30)
    assert (ieee["A-33"], comparisons["A-33"].counts["reproduced"]) == (81, 86)


def test_reproduce_prints_the_verdicts(wxport):
    result = wxport("reproduce", "--json")
    assert result.exit_code == 0
    assert json.loads(result.stdout)["figures"][0]["values"][1]["reading"] == "58.75"


def test_reproduce_fails_when_the_port_changes(wxport, monkeypatch):
    monkeypatch.setitem(sweep.IN.variables, "B", replace(sweep.IN.variables["B"], default=11.41))
    result = wxport("reproduce")
    assert result.exit_code == 1
    assert "Figure A-30: EQUIL's table is worse than recorded" in result.stderr


def test_a_value_that_is_no_longer_computed_is_worse(comparisons):
    figure = comparisons["A-30"]
    lost = replace(figure.values[0], verdict=port.Verdict.LOST)
    assert replace(figure, values=(lost, *figure.values[1:])).worse_than_recorded


@pytest.mark.parametrize("options", [[], ["--asa"]])
def test_diff_accepts_the_ports_own_printout(wxport, options):
    printout = wxport("equils", FIXTURES / "figure_a32.nml", *options).stdout
    result = wxport("diff", "Figure A-33", stdin=printout)
    assert result.exit_code == 0
    assert "96 values: 86 reproduced, 8 misread, 2 open" in result.stdout
    assert wxport("diff", "a33-echo", stdin=printout).exit_code == 0


def test_diff_reads_the_csv(wxport):
    wxport("equil", FIXTURES / "figure_a29.nml", "--csv", "rows.csv")
    assert "30 reproduced, 2 misread" in wxport("diff", "A-30", "rows.csv").stdout


@pytest.mark.parametrize(("old", "new"), [("63.20", "63.21"), ("63.20", "NaN"), ("63.20", "")])
def test_diff_finds_a_changed_or_missing_value(wxport, old, new):
    Path("out").write_text(wxport("equil", FIXTURES / "figure_a29.nml").stdout.replace(old, new))
    result = wxport("diff", "A-30", "out")
    assert result.exit_code == 1
    assert "differs    60.00 1500.00 60.00 5.00 10.00, E: scan 63.20" in result.stdout


def test_diff_lists_the_figures_and_refuses_others(wxport):
    assert "A-33" in wxport("diff").stdout
    assert wxport("diff", "A-99", stdin="").exit_code == 2
    assert "holds nothing of Figure A-30" in wxport("diff", "A-30", stdin="hello").stderr


def test_all_six_t_values_come_out_to_eight_digits(comparisons):
    figure = comparisons["A-18"]
    values = [value for value in figure.values if value.column == "significance"]
    assert len(values) == 7
    assert all(value.computed == value.published for value in values)
