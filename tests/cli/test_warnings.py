"""Known defects fold into one line, and warnings about the input never do."""

import re
import warnings
from pathlib import Path

import pytest

import port
from port.archive.effects import untouched
from port.core.bundled import FIXTURES
from port.programs.defects.tally import InputDefect

LEGACY = Path(__file__).parents[2] / "legacy"
DECK = "&IN W1=10., DW=5., W2=15. &END\n&IN DTA=-10., TA2=80. &END"
BACKWARD = "case 2: the step leads away from the last value in 1 range"


def test_defects_fold_behind_the_warnings_about_the_input(wxport):
    warning, folded = wxport("equil", stdin=DECK).stderr.splitlines()
    assert warning.startswith(f"wxport: warning: {BACKWARD}")
    assert "clear-sky (4)" in folded
    assert folded.endswith("--explain")


def test_quiet_drops_only_the_folded_line(wxport):
    usual, quiet = wxport("equil", stdin=DECK), wxport("equil", "--quiet", stdin=DECK)
    assert quiet.stderr.splitlines() == usual.stderr.splitlines()[:1]
    assert quiet.stdout == usual.stdout


def test_explain_gives_each_with_its_code(wxport):
    told = wxport("equil", "--explain", FIXTURES / "figure_a29.nml").stderr.splitlines()
    assert told[0].startswith("wxport: known defect [clear-sky]: ")
    assert "32 values of E, by up to 4.4 F" in told[0]
    assert "2 values of E, by less than 0.01 F" in told[1]
    assert f"[backward-range]: {BACKWARD}" in wxport("equil", "--explain", stdin=DECK).stderr


def test_explain_and_quiet_are_refused_together(wxport):
    done = wxport("equil", "--explain", "--quiet", stdin=DECK)
    assert (done.exit_code, done.stdout) == (2, "")


def test_the_bundled_thermos_example_gives_one_line(wxport):
    tapes = "--surface", FIXTURES / "miami.tdf14.gz", "--solar", FIXTURES / "miami.deck280.gz"
    (line,) = wxport("thermos", FIXTURES / "miami_thermos.nml", *tapes).stderr.splitlines()
    assert "wind-low (362)" in line


def test_only_warnings_about_the_input_are_python_warnings():
    with warnings.catch_warnings(record=True) as raised:
        warnings.simplefilter("always")
        result = port.run_equil(DECK.encode())
    assert [each.message.notice.code for each in raised] == ["backward-range"]
    assert "clear-sky (4)" in repr(result)


@pytest.mark.parametrize("defect", untouched([]), ids=lambda defect: defect.code)
def test_each_code_has_a_row_that_says_how_it_is_told(defect):
    pages = "".join(page.read_text(encoding="utf-8") for page in LEGACY.glob("*.md"))
    told = re.findall(rf"^\| `{defect.code}` \| .*\. \| (.*) \|$", pages, re.MULTILINE)
    assert set(told) == {"In full" if isinstance(defect, InputDefect) else "Folded"}


@pytest.mark.parametrize("program", ["equil", "equils"])
def test_asa_without_a_printout_is_warned_of(wxport, program):
    plain = wxport(program, "--csv", "-", stdin=DECK)
    done = wxport(program, "--csv", "-", "--asa", stdin=DECK)
    assert (done.exit_code, done.stdout) == (0, plain.stdout)
    assert "warning: --asa has no effect" in done.stderr
    assert "--asa" not in wxport(program, "--csv", "-", "--asa", "-o", "out", stdin=DECK).stderr
