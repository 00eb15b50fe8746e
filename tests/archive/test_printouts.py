"""The figures that THERMOS, MWBART009 and BART printed: their inputs, readers and checks."""

import gzip
import re
import runpy
from dataclasses import replace
from pathlib import Path

import pytest

import port
from port.archive.checks import CHECKS
from port.archive.published import figures
from port.archive.tape_checks import run_figure_a1
from port.core.bundled import FIXTURES, GOLDEN
from port.fortran.format import Format
from port.programs import bart, mwbart009, thermos
from port.programs.jobs.mwbart009_result import ScreeningTable
from port.programs.routines import hist
from port.weather.bay_area.stations import COEFFICIENT_FILES

NAMES = ["A-14", "A-16", "A-18", "BART-4", "BART-7"]


def read(name, text):
    return CHECKS[name].printout.read(figures()[name], text.splitlines())


def test_the_script_makes_the_bundled_inputs():
    made = runpy.run_path(FIXTURES / "make" / "figure_inputs.py")["contents"]()
    assert len(made) == 5
    for name, content in made.items():
        kept = (FIXTURES / name).read_bytes()
        assert (gzip.decompress(kept) if name.endswith(".gz") else kept) == content, name


@pytest.mark.parametrize("name", NAMES)
def test_the_command_prints_what_reproduce_reads_and_passes_diff(wxport, name):
    printout = CHECKS[name].printout
    wxport("examples", ".")
    done = wxport(*printout.command.split()[1:])
    assert (done.exit_code, done.stdout) == (0, str(printout.run("ibm360")))
    compared = wxport("diff", name, "--skip-lost", stdin=done.stdout)
    assert compared.exit_code == 0, compared.output


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("machine", ["ibm360", "ieee"])
def test_every_cell_is_read_however_the_printout_is_spaced(name, machine):
    listing = CHECKS[name].printout.run(machine)
    cells = read(name, str(listing))
    assert cells.keys() >= figures()[name].scan.keys()
    for text in (str(listing), listing.asa):
        for blank in (" ", "\t"):
            assert read(name, re.sub(" +", blank, text)) == cells
    assert read(name, listing.asa) == cells
    assert read(name, "") == read(name, "hello\n1 2 3 4") == {}


@pytest.mark.parametrize("name", ["A-30", "A-33", *NAMES])
def test_the_wording_occurs_in_order(name):
    rest = "".join(str(CHECKS[name].printout.run("ibm360")).split())
    assert figures()[name].wording
    for phrase in figures()[name].wording:
        _, found, rest = rest.partition("".join(phrase.split()))
        assert found, phrase


@pytest.mark.parametrize(
    ("name", "kept", "cell", "value"),
    [
        ("BART-7", "samples.bart.txt", ("WNC", "2ND"), "96."),
        ("BART-4", "samples.mwbart009.txt", ("1", "file"), "6"),
    ],
)
def test_gfortrans_printouts_are_read(name, kept, cell, value):
    cells = read(name, (GOLDEN / "compiled" / kept).read_text(encoding="utf-8"))
    assert cells.keys() == figures()[name].scan.keys()
    assert cells[cell] == value


def test_fortran_gs_printout_is_read(reference):
    packed = reference / "fortran-g/printouts/figure_a1.warm.thermos.txt.gz"
    text = gzip.decompress(packed.read_bytes()).decode()
    assert read("A-14", text)["HS 6", "6"] == "1.75"
    assert read("A-16", text)["5", "PROB"] == "0.5960E-07"
    assert read("A-18", text)["2-3", "significance"] == "-0.10553180E 02"


def test_a_damaged_row_is_not_read_and_does_not_shift_the_next():
    text = str(run_figure_a1("ibm360"))
    whole = read("A-14", text)
    cells = read("A-14", text.replace("     35.71     14.29", "     14.29"))
    assert cells == {cell: value for cell, value in whole.items() if cell[0] != "RH 2"}
    starred = read("A-14", text.replace("     35.71     14.29", "**********     14.29"))
    assert starred == whole | {("RH 2", "8"): "*" * 10}


def test_612_is_the_sum_of_the_printed_frequencies():
    total = sum(figures()["A-14"].value("frequency", str(column)) for column in range(1, 11))
    assert list(figures()["A-14-points"].scan.values()) == [f"{total:.0f}"]


@pytest.mark.parametrize(
    ("module", "routine", "name"), [(thermos, "eqsub", "A-14"), (mwbart009, "mwbart009", "BART-4")]
)
def test_reproduce_runs_the_program(monkeypatch, module, routine, name):
    monkeypatch.setattr(module, routine, lambda *arguments: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        port.reproduce(name)


def second_step(table, best=ScreeningTable.best):
    return best(replace(table, steps=table.steps[:2]))


SWAPPED_FILES = [COEFFICIENT_FILES[k ^ 1] for k in range(len(COEFFICIENT_FILES))]


@pytest.mark.parametrize(
    ("owner", "attribute", "broken", "name"),
    [
        (hist, "FORMAT_701", Format("('0',I3/(9F10.1,10X,F10.2))"), "A-14"),
        (hist, "FORMAT_701", Format("('0',I3/(9F10.3,10X,F10.2))"), "A-14"),
        (hist, "FORMAT_701", Format("('0',I3/(8F10.2,10X,F10.2))"), "A-14"),
        (bart, "COEFFICIENT_FILES", SWAPPED_FILES, "BART-7"),
        (ScreeningTable, "best", second_step, "BART-4-equation"),
    ],
)
def test_reproduce_notices_a_break(monkeypatch, owner, attribute, broken, name):
    monkeypatch.setattr(owner, attribute, broken)
    assert port.reproduce(name)[0].worse_than_recorded


def test_table_5s_deck_runs_without_a_warning(wxport):
    wxport("examples", ".")
    done = wxport("portp", "table_5.nml", "--surface", "synthetic_year.deck144.gz", "-o", "out")
    assert (done.exit_code, done.stderr) == (0, "")
    assert "NUMBER OF DATA POINTS IS    730" in Path("out").read_text(encoding="utf-8")


def test_the_tapes_cannot_be_mistaken_for_the_lost_data():
    """No mean, deviation, Z or coefficient of the figures comes out of them."""
    for name, columns in (("A-16", ("mean", "deviation", "Z")), ("A-18", ("coefficient",))):
        cells = read(name, str(run_figure_a1("ibm360")))
        for cell, scan in figures()[name].scan.items():
            if cell[1] in columns:
                assert CHECKS[name].printout.basis(cell) is None
                assert cells[cell] != scan
