"""`--json` and `--plot` of thermos and portp."""

import json
import subprocess
import sys
from collections import Counter
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
from matplotlib.figure import Figure
from scipy import stats

import port
from port.core.bundled import FIXTURES
from port.programs.views import panels
from port.programs.views.summary import summarize

SURFACE, SOLAR = FIXTURES / "miami.tdf14.gz", FIXTURES / "miami.deck280.gz"
TAPES = "--surface", SURFACE, "--solar", SOLAR
THERMOS = "thermos", FIXTURES / "miami_thermos.nml", *TAPES
PORTP = "portp", FIXTURES / "miami_portp.nml", "--surface", FIXTURES / "miami.deck144.gz"
MIAMI = "&TEMPS ISURF=12839, ISLST=12839, IYEAR=1,"


def strict_json(text):
    return json.loads(text, parse_constant=pytest.fail)


def texts(path):
    """Matplotlib writes each text of an SVG file as a comment."""
    builder = ElementTree.TreeBuilder(insert_comments=True)
    root = ElementTree.parse(path, ElementTree.XMLParser(target=builder))
    return " ".join(each.text.strip() for each in root.iter(ElementTree.Comment))


@pytest.fixture(scope="module")
def cases():
    """Options 1 to 3 on the same hours, so that option 3's samples can judge the others."""
    deck = f"""{MIAMI} IPTN=1 &END
        &TEMPS IPTN=2, NHIST=2,3,0, MHIST=2,5, MBASE=76,50 &END
        &TEMPS IPTN=3, NHIST=1,2,3,4,5 &END"""
    return summarize(port.run_thermos(deck.encode(), SURFACE, SOLAR, machine="ieee").cases)


def test_histograms_count_the_true_values(cases):
    w, ta, rh, cc, hs = (sample["values"] for sample in cases[2]["independence"]["samples"])
    e = cases[0]["equilibrium"]["values"]
    assert 0 in w
    for histogram, values in zip(cases[0]["histograms"], (e, w, ta, rh, cc, hs // 10), strict=True):
        kept = np.floor(values[(values >= 0) & (values < 199)])
        assert dict(zip(histogram["values"], histogram["hours"], strict=True)) == Counter(kept)
        assert histogram["hours_out_of_range"] == len(values) - len(kept)


def test_class_boundaries_give_the_tables(cases):
    _, ta, rh, _, _ = (sample["values"] for sample in cases[2]["independence"]["samples"])
    tables = cases[1]["tables"]
    (pair,) = tables["pairs"]
    hours = np.zeros((10, 10))
    places = np.digitize(rh, pair["class_boundaries"]), np.digitize(ta, tables["class_boundaries"])
    np.add.at(hours, places, 1)
    assert (pair["hours"] == hours).all()
    panel = Figure().subplots()
    panels.draw_pair(panel, tables, pair)
    labels = [label.get_text() for label in panel.get_yticklabels()]
    assert labels[:2] + labels[-2:] == ["< 55", "55 to 59", "≥ 90", "missing"]
    assert panel.get_ylabel() == "Relative humidity [%]"


def test_the_wind_panel_says_what_the_printer_does(cases):
    panel, wind = Figure().subplots(), cases[0]["histograms"][1]
    panels.draw_histogram(panel, wind)
    assert [bar.get_height() for bar in panel.patches] == wind["hours"]
    assert panel.patches[0].get_facecolor() != panel.patches[1].get_facecolor()
    assert "1 knot low" in panel.get_title("left")
    assert "2 hours that the printout leaves out" in panel.get_title("left")


@pytest.mark.parametrize("command", [THERMOS, PORTP], ids=["thermos", "portp"])
def test_json_replaces_the_printout_and_o_keeps_it(wxport, command):
    plain, done = wxport(*command), wxport(*command, "--json", "-o", "out.txt", "--explain")
    result = strict_json(done.stdout)
    assert Path("out.txt").read_bytes() == plain.stdout_bytes
    told = [f"wxport: known defect [{w['code']}]: {w['message']}" for w in result["warnings"]]
    assert done.stderr.splitlines() == told
    tests = result["cases"][-2]["independence"]
    samples = {sample["variable"]: sample["values"] for sample in tests["samples"]}
    assert len(tests["pairs"]) == 6
    for pair in tests["pairs"]:
        judged = stats.spearmanr(samples[pair["first"]], samples[pair["second"]]).statistic
        assert pair["rs"] == pytest.approx(judged, abs=1e-4)


def test_json_is_as_version_1_wrote_it(wxport):
    sample = Path(__file__).parents[1] / "data" / "thermos_version1.json"
    deck = f"""{MIAMI} IPTN=1, MNTH1=7, MNTH2=7, NDELT=10 &END
        &TEMPS IPTN=2, NHIST=2,3,0, MHIST=2,5, MBASE=76,50 &END
        &TEMPS IPTN=3 &END\n&TEMPS IPTN=4, IINT=3, IDPT=1 &END"""
    now = strict_json(wxport("thermos", *TAPES, "--json", stdin=deck).stdout)
    assert now["cases"] == json.loads(sample.read_text(encoding="utf-8"))["cases"]


@pytest.mark.slow
def test_an_early_end_keeps_the_finished_cases(wxport):
    deck = f"{MIAMI} IPTN=1 &END\n&TEMPS ISURF=1 &END"
    done = wxport("thermos", *TAPES, "--json", "--plot", "a.svg", stdin=deck)
    result = strict_json(done.stdout)
    assert (done.exit_code, len(result["cases"])) == (2, 1)
    assert "set ISURF=12839" in result["stopped"]
    assert "Equilibrium temperature [°F]" in texts("a.svg")


@pytest.mark.parametrize(
    "flags", [("--json", "-o", "-"), ("--json", "--asa"), ("--plot", "a.png", "-o", "a.png")]
)
def test_outputs_that_clash_are_refused(wxport, flags):
    done = wxport(*PORTP, *flags)
    assert (done.exit_code, done.stdout, list(Path().iterdir())) == (2, "", [])


@pytest.mark.slow
def test_the_plot_names_cases_windows_and_defects(wxport):
    assert wxport(*PORTP, "--plot", "a.svg").stdout == wxport(*PORTP).stdout
    drawn = texts("a.svg")
    assert "June to August, hours 11 to 14, 1 year from year 62; 368 points" in drawn
    for text in ("Case 3, tests of fit", "Wind speed [knots]", "no allowance for equal values"):
        assert text in drawn


@pytest.mark.slow
def test_the_plot_says_what_it_leaves_out(wxport):
    deck = f"{MIAMI} IPTN=2, NHIST=2,0 &END\n" + "&TEMPS IPTN=1, IFLAG=1 &END\n" * 13
    done = wxport("thermos", *TAPES, "--plot", "a.svg", "--json", stdin=deck)
    assert "room for the first 12 of 14 cases" in done.stderr
    assert all(case["leftover_storage"] for case in strict_json(done.stdout)["cases"][1:])
    for text in ("the first 12 of 14", "nothing to draw", "what an earlier case left"):
        assert text in texts("a.svg")


@pytest.mark.slow
def test_json_needs_no_matplotlib():
    script = "import sys; sys.modules['matplotlib'] = None; from port.cli.main import main; main()"
    command = [sys.executable, "-c", script, *PORTP, "--json"]
    done = subprocess.run(command, capture_output=True, cwd=Path(port.__file__).parents[1])
    assert strict_json(done.stdout)["program"] == "PORTP"
