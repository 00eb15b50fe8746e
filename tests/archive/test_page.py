"""The report as a page."""

import hashlib
import html
import re
import subprocess
import sys
import tempfile
from collections import Counter
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import port
from port.archive.chart import Chart, draw
from port.archive.markup import tag
from port.archive.page import report_page
from port.archive.published import figures
from port.archive.redrawn import redrawn
from port.archive.verdicts import Basis, Value, Verdict, misreads, scorecard
from port.archive.witnesses import LIMITS, ORIGINS, Difference, WitnessResult, witnesses
from port.core.bundled import FIXTURES, GOLDEN
from port.fortran.machine import machine_named
from port.programs.routines.block_data import BC, EA, RSR
from port.programs.routines.twofit import twofit

CORE_ONLY = """
import sys
for name in ("matplotlib", "pandas", "scipy", "xarray", "pvlib"):
    sys.modules[name] = None
opened = set()
sys.addaudithook(lambda event, arguments: event == "open" and opened.add(str(arguments[0])))
import port
from port.archive import page, page_sections
page_sections.checksums = str  # which itself opens every file
page.report_page(port.reproduce())
print(*opened, sep="\\n")
"""


@pytest.fixture(scope="module")
def comparisons():
    return port.reproduce()


@pytest.fixture(scope="module")
def page(comparisons):
    return report_page(comparisons)


def element(page, name, key):
    return re.search(f'<{name} id="{key}">.*?</{name}>', page, re.DOTALL)[0]


def rows(text):
    found = (re.findall("<t[dh][^>]*>(.*?)</t[dh]>", r) for r in re.findall("<tr>.*?</tr>", text))
    return [[html.unescape(re.sub("<.*?>", "", cell)) for cell in row] for row in found]


@pytest.mark.slow
def test_it_is_self_contained_and_its_links_land(page):
    assert not re.search(r"<script|<link|src=|url\(|https?:", page)
    keys = Counter(re.findall(r' id="([^"]+)"', page))
    assert set(re.findall(r'href="#([^"]+)"', page)) <= set(keys)
    assert max(keys.values()) == 1
    assert tempfile.gettempdir() not in page


def test_every_value_is_under_its_heading_with_its_evidence(page, comparisons):
    for comparison in (each for each in comparisons if not figures()[each.figure].redrawn):
        article = element(page, "article", comparison.figure)
        parts = dict(re.findall("<h4>(.*?)</h4>(.*?</details>)", article, re.DOTALL))
        parts.pop("Headings and captions", None)
        shown = Counter()
        for heading, text in parts.items():
            names, *lines = rows(text)
            for cells in (dict(zip(names, line, strict=True)) for line in lines):
                shown[cells["Published"], cells["Verdict"], cells.get("Basis") or None] += 1
                assert ("arithmetic" in heading) == (cells.get("Basis") == Basis.ARITHMETIC)
        assert shown == Counter((v.published, v.verdict, v.basis) for v in comparison.values)
        for text in (comparison.lost, *(value.evidence or "" for value in comparison.values)):
            assert text in html.unescape(article)


def test_the_totals_are_the_scorecards(page, comparisons):
    names, *lines = rows(re.search('<table class="score">.*?</table>', page, re.DOTALL)[0])
    totals = dict(zip(names[1:], map(int, lines[-1][1:]), strict=True))
    assert totals | {"differs": 0, "close": 0} == scorecard(comparisons)
    assert f"Of those, {misreads(comparisons)} agree only" in page


def test_each_input_has_a_column_and_differences_are_marked(page):
    names, first, *_ = rows(element(page, "article", "A-30"))
    assert names[:6] == ["TA", "HS", "RH", "CC", "W", "Published"]
    assert first[:6] == ["60.00", "1500.00", "50.00", "5.00", "10.00", "61.76"]
    assert "<code>5<mark>9</mark>.75</code></td><td><code>5<mark>8</mark>.75</code>" in page
    assert "<code>66.0<mark>9</mark></code>" in page  # IEEE's


def test_decks_and_programs_come_once(page):
    assert page.count("as rebuilt: figure_a29.nml") == 1
    headings = re.findall("<h3>(.*?)</h3>", element(page, "section", "defects"))
    assert len(headings) == len(set(headings)) == 8
    assert "which changes 32 values of E, by up to 4.4 F" in page


@pytest.mark.slow
def test_failures_page_numbers_and_lost_reports_show():
    a30, lost = port.reproduce("A-30", "POP-rest")
    phrase = Value("phrase 1", "wording", "<A CAPTION>", None, Verdict.DIFFERS)
    broken = WitnessResult(witnesses()[0], 9, (Difference(4, "<61.76>", None),))
    made = report_page([replace(a30, page="246", wording=(phrase,)), lost], [broken])
    assert [a30.title, "246"] in [row[:2] for row in rows(element(made, "section", "figures"))]
    assert [lost.report, "0", "0", "0", "0", "0", "0", "all"] in rows(made)
    for text in ("1 phrase not printed", "&lt;A CAPTION&gt;", "match 0 of 1", "&lt;61.76&gt;"):
        assert text in made
    assert "only the figures that were asked for" in made
    assert f"<b>FAIL: </b>A-30, {witnesses()[0].name}." in made


def test_it_opens_with_the_outcome_and_claims_no_correlation(page):
    assert page.index("<b>PASS: </b>") < page.index("<nav>")
    listed = rows(element(page, "section", "figures"))
    (table_5,) = (row for row in listed if "Portland's hours" in row[0])
    assert table_5[2].startswith("4 reproduced (counts of hours)")
    assert [row[0][:14] for row in listed if "redrawn" in row[2]] == [
        "Figures 2 to 4",
        "Figures 25 and",
    ]
    assert not any(row[0].startswith(("Figure 2: ", "Figure 25: ")) for row in listed)


def test_the_witnesses_come_with_their_origins_and_limits(page):
    section = element(page, "section", "witnesses")
    for text in (LIMITS, *ORIGINS.values()):
        assert text in html.unescape(section)
    same = [row[1] for row in rows(section) if row[-1] == "the same"]
    assert sorted(same) == sorted(witness.name for witness in witnesses())


def test_five_figures_are_marked_as_redrawn(page):
    for number in (2, 3, 4, 25, 26):
        figure = element(page, "figure", f"redrawn-{number}")
        assert "<polyline" in figure
        assert "redrawn, not checkable" in figure


def test_the_redrawn_curves_are_what_the_programs_use():
    charts = {figure.number: figure.chart for figure in redrawn()}
    real = machine_named("ieee").real
    for number, table in ((2, BC), (3, EA), (4, RSR)):
        for name, curve in charts[number].curves.items():
            along = real.of(np.array(charts[number].x))
            family = real.of(np.full(len(curve), float(name)))
            inputs = (along, family) if table is RSR else (family, along)
            assert twofit(table, *inputs).doubles() == pytest.approx(curve, rel=1e-4)
    wind, sun = charts[25], charts[26]
    # Figure A-33's first row, but here the iteration starts from the row before.
    assert wind.curves["1500"][wind.x.index(10)] == pytest.approx(-0.8198, abs=0.001)
    assert sun.curves["10"][sun.x.index(1500)] == pytest.approx(0.0089, abs=0.0001)


def test_a_chart_puts_points_at_their_ticks():
    made = draw(Chart("x", "y", "", [0, 4, 8], {"a": [-0.4, 0.4, 0.1]}), "")
    across = {text: x for x, text in re.findall(r'<text x="([\d.]+)" y="\d+">(\d)<', made)}
    up = {text: y for y, text in re.findall(r'y="([\d.]+)" dy="4" class="end">(.*?)<', made)}
    points = f"{across['0']},{up['-0.4']} {across['4']},{up['0.4']} {across['8']},{up['0.1']}"
    assert f'points="{points}"' in made
    assert float(up["0.4"]) < float(up["0"])


@pytest.mark.slow
def test_the_core_install_writes_it_from_inputs_that_all_have_checksums(page):
    command, root = [sys.executable, "-c", CORE_ONLY], Path(port.__file__).parents[1]
    done = subprocess.run(command, capture_output=True, text=True, check=True, cwd=root)
    opened = map(Path, done.stdout.splitlines())
    inputs = [path for path in opened if {FIXTURES, GOLDEN} & set(path.parents)]
    assert len(inputs) > 50
    for path in inputs:
        digest = hashlib.sha256(path.read_bytes()).hexdigest()
        assert f"{digest}  {path.relative_to(GOLDEN.parent).as_posix()}" in page


@pytest.mark.slow
def test_the_command_writes_the_same_page_each_time(wxport, page):
    assert wxport("reproduce", "--html", "report.html").exit_code == 0
    assert Path("report.html").read_text(encoding="utf-8") == page


def test_text_stays_text():
    made = tag("p", ["<b>&", tag("i", "<")], title='"><')
    assert made == '<p title="&quot;&gt;&lt;">&lt;b&gt;&amp;<i>&lt;</i></p>'
