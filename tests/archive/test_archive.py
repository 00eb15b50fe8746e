import hashlib
import html
import json
import re
import tempfile
from dataclasses import replace
from pathlib import Path

import pytest

import port
from port.archive.markup import tag
from port.archive.page import report_page
from port.archive.published import figures
from port.bundled import FIXTURES
from port.programs.jobs import sweep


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
    assert (ieee["A-33"], comparisons["A-33"].counts["reproduced"]) == (81, 87)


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
    assert "96 values: 87 reproduced, 9 misread" in result.stdout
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


@pytest.fixture(scope="module")
def page():
    return report_page(port.reproduce())


def test_the_page_is_self_contained_and_its_links_land(page):
    assert not re.search(r"<script|<link|src=|url\(|https?:", page)
    assert set(re.findall(r'href="#([^"]+)"', page)) <= set(re.findall(r'id="([^"]+)"', page))
    assert tempfile.gettempdir() not in page


def test_the_page_has_every_verdict_and_all_evidence(page):
    for comparison in port.reproduce():
        article = re.search(f'<article id="{comparison.figure}">.*?</article>', page, re.DOTALL)[0]
        shown = re.findall(r'<td><span class="badge (\w+)">', article)
        assert shown == [value.verdict for value in comparison.values]
        for text in (comparison.lost, *(value.evidence or "" for value in comparison.values)):
            assert text in html.unescape(article)


def test_the_page_marks_differences_and_measures_defects(page):
    assert "<code>5<mark>9</mark>.75</code></td><td><code>5<mark>8</mark>.75</code>" in page
    assert "<code>66.0<mark>9</mark></code>" in page  # IEEE's
    assert "which changes 32 values of E, by up to about 4.4 F" in page
    digest = hashlib.sha256((FIXTURES / "figure_a29.nml").read_bytes()).hexdigest()
    assert f"{digest}  fixtures/figure_a29.nml" in page


def test_the_command_writes_the_same_page_each_time(wxport, page):
    assert wxport("reproduce", "--html", "report.html").exit_code == 0
    assert Path("report.html").read_text(encoding="utf-8") == page


def test_text_stays_text_in_a_page():
    made = tag("p", ["<b>&", tag("i", "<")], title='"><')
    assert made == '<p title="&quot;&gt;&lt;">&lt;b&gt;&amp;<i>&lt;</i></p>'


@pytest.mark.parametrize("figure", ["A-30", "A-33-echo"])
def test_an_empty_printout_is_refused(figure):
    with pytest.raises(port.InputError, match="holds nothing of"):
        port.diff(figure, b"\n")
