"""The original programs' printouts, the port's own records, and `wxport reproduce`."""

import json
import shlex
import shutil
from dataclasses import replace
from pathlib import Path

import mutate
import pytest

import port
from port.archive import runs
from port.archive.witnesses import check, example_files, program_lines, witnesses
from port.core.bundled import GOLDEN
from port.programs.defects.tally import Tally
from port.reading import read_text

BY_NAME = {each.name: each for each in witnesses()}


def test_every_program_has_a_witness():
    origins = {(each.program, each.origin) for each in witnesses()}
    assert origins >= {(p, "FORTRAN G") for p in ("equil", "equils", "solr", "thermos", "portp")}
    assert origins >= {("mwbart009", "gfortran"), ("bart", "gfortran")}
    assert sum(path.stat().st_size for path in (GOLDEN / "fortran-g").iterdir()) < 1_000_000


def test_the_fortran_g_files_are_unaltered(reference):
    for path in (GOLDEN / "fortran-g").iterdir():
        assert path.read_bytes() == (reference / "fortran-g" / "printouts" / path.name).read_bytes()


@pytest.mark.slow
def test_each_command_prints_its_witness(wxport):
    for name, source in example_files().items():
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(source, name)
    for each in witnesses():
        printed = read_text(runs.example_name(each.printout)).lines()
        theirs = list(program_lines(printed).values())
        done = wxport(*shlex.split(each.command)[1:])
        assert done.exit_code == 0, each.command
        assert [line.rstrip() for line in done.stdout.splitlines()][: len(theirs)] == theirs


def test_a_changed_a_missing_and_an_extra_line_all_differ(tmp_path):
    witness = BY_NAME["samples.bart"]
    lines = witness.printout.read_text(encoding="utf-8").rstrip("\n").split("\n")
    whole = witness.printout.read_text(encoding="utf-8").splitlines()

    def differing(theirs):
        (tmp_path / "printout").write_text("\n".join(theirs) + "\n", encoding="utf-8")
        return check(replace(witness, printout=tmp_path / "printout")).differing

    assert differing(["0OTHER", *whole[1:]]) == ((1, "0OTHER", whole[0].rstrip()),)
    assert differing([*whole, " MORE"]) == ((len(whole) + 1, " MORE", None),)
    assert differing(lines[:-1])[0] == (len(lines), None, lines[-1])


def test_everything_passes(wxport):
    done = wxport("reproduce")
    assert (done.exit_code, done.stderr) == (0, "")
    assert done.stdout.splitlines()[-1].startswith("PASS: ")
    assert "Not reproducible in" not in done.stdout
    assert all(f" {name} " in done.stdout for name in BY_NAME)


@pytest.mark.slow
def test_what_is_lost_is_told_on_request(wxport):
    assert "cannot give of NWS TDL-39" in wxport("reproduce", "--lost").stdout


def test_names_choose_what_is_checked(wxport):
    report = json.loads(wxport("reproduce", "a30", "WARM.SOLR", "A-30", "--json").stdout)
    assert report["as_recorded"]
    assert [each["figure"] for each in report["figures"]] == ["A-30"]
    assert [(each["name"], each["lines"]) for each in report["witnesses"]] == [("warm.solr", 151)]
    assert report["totals"]["computed"] == 32


def test_ieee_fails_the_figures_and_says_why(wxport):
    done = wxport("reproduce", "A-30", "echo.equil", "--machine", "ieee")
    assert done.exit_code == 1
    assert done.stdout.splitlines()[-1].startswith("FAIL: A-30; IEEE arithmetic differs")


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("--html - --json", "both go to standard output"),
        ("A-30 --html page.html", "whole report"),
        ("--machine ieee --html page.html", "whole report"),
        ("warm.solr --machine ieee", "its own machine"),
        ("warm.solar", "did you mean warm.solr?"),
    ],
)
def test_what_cannot_be_honoured_is_refused(wxport, arguments, cause):
    done = wxport("reproduce", *arguments.split())
    assert (done.exit_code, done.stdout) == (2, "")
    assert cause in done.stderr
    assert not Path("page.html").exists()


def raises(*_):
    raise port.InputError("broken")


def hangs(*_):
    while True:
        pass


@pytest.mark.slow
@pytest.mark.parametrize(("fault", "told"), [(raises, "InputError: broken"), (hangs, "running")])
def test_a_port_that_does_not_return_is_a_named_failure(wxport, monkeypatch, fault, told):
    monkeypatch.setattr(runs, "CPU_SECONDS", 0.5)
    monkeypatch.setattr("port.programs.equil.fbeta", fault)
    done = wxport("reproduce", "A-30", "echo.equil", "samples.bart")
    assert done.exit_code == 1
    assert done.stdout.splitlines()[-1] == "FAIL: A-30, echo.equil."
    assert done.stderr.count(told) == 2


def test_a_lost_warning_fails_the_record_and_not_the_witness(wxport, monkeypatch):
    monkeypatch.setattr(Tally, "notices", lambda self: [])
    done = wxport("reproduce", "odd0531.bart", "--json")
    report = json.loads(done.stdout)
    assert (done.exit_code, report["as_recorded"]) == (1, False)
    assert report["witnesses"][0]["passed"]
    assert "warning may-31: none; on record: 21" in done.stderr


def test_every_break_changes_the_source():
    assert len(list(mutate.known_breaks(mutate.ROOT))) == 15
    for site in list(mutate.sites(mutate.ROOT))[::100]:
        before, after = mutate.broken(mutate.ROOT, *site).label.split(": ", 1)[1].split("  ->  ")
        assert before != after
