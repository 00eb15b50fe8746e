import json
from dataclasses import replace

import pytest

import port
from port.archive.published import figures
from port.programs.jobs import sweep


@pytest.fixture(scope="module")
def comparisons():
    return {each.figure: each for each in port.reproduce()}


def test_every_verdict_is_the_recorded_one(comparisons):
    for each in comparisons.values():
        assert {name: count for name, count in each.counts.items() if count} == each.recorded
        assert each.lost or not (each.counts["lost"] or each.counts["needs weather"])


def test_every_erratum_quotes_the_scan():
    for figure in figures().values():
        assert {cell: figure.scan[cell] for cell in figure.errata} == {
            cell: erratum.scan for cell, erratum in figure.errata.items()
        }


@pytest.mark.slow
def test_ieee_arithmetic_misses_digits_that_hexadecimal_gets(comparisons):
    ieee = {each.figure: each.counts["reproduced"] for each in port.reproduce(machine="ieee")}
    assert (ieee["A-30"], comparisons["A-30"].counts["reproduced"]) == (28, 30)
    assert (ieee["A-33"], comparisons["A-33"].counts["reproduced"]) == (81, 87)


@pytest.mark.slow
def test_reproduce_prints_the_verdicts(wxport):
    result = wxport("reproduce", "--json")
    assert result.exit_code == 0
    assert json.loads(result.stdout)["figures"][0]["values"][1]["reading"] == "58.75"


@pytest.mark.slow
def test_reproduce_fails_when_the_port_changes(wxport, monkeypatch):
    monkeypatch.setitem(sweep.IN.variables, "B", sweep.IN.variables["B"]._replace(default=11.41))
    result = wxport("reproduce")
    assert result.exit_code == 1
    assert "Figure A-30: EQUIL's table is worse than recorded" in result.stderr


def test_a_value_that_is_no_longer_computed_is_worse(comparisons):
    figure = comparisons["A-30"]
    lost = replace(figure.values[0], verdict=port.Verdict.LOST)
    assert replace(figure, values=(lost, *figure.values[1:])).worse_than_recorded


def test_all_six_t_values_come_out_to_eight_digits(comparisons):
    figure = comparisons["A-18"]
    values = [value for value in figure.values if value.column == "significance"]
    assert len(values) == 7
    assert all(value.computed == value.published for value in values)
