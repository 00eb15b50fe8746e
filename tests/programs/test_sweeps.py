"""EQUIL and EQUILS."""

import csv
from pathlib import Path

import numpy as np
import pytest
from notices import warned
from random_decks import deck_text, sweep_deck

import port
from port.core.bundled import FIXTURES, GOLDEN
from port.fortran import lanes, loops
from port.fortran.formula import Formula

RUN = {"equil": port.run_equil, "equils": port.run_equils}


def ieee_listing(program, deck):
    return RUN[program](deck.encode(), machine="ieee").listing.asa


@pytest.mark.slow
@pytest.mark.parametrize("program", RUN)
def test_random_decks_print_what_the_listing_prints(compiled, program):
    for seed in range(200):
        deck = sweep_deck(seed)
        assert ieee_listing(program, deck) == compiled(program, deck), seed


@pytest.mark.parametrize("program", RUN)
@pytest.mark.parametrize(
    "case",
    [
        {"W1": 5.0, "DW": 0.001, "W2": 25.0},
        {"DHS": 2.0, "HS2": 1800.0, "DRH": 0.5, "RH2": 55.0, "DW": 0.05, "W2": 10.6},
        {"TA1": 22.0, "RH1": 100.0, "HS1": 0.0, "DHS": 20.0, "W1": 0.0, "DW": 0.5, "W2": 4.0},
    ],
    ids=["one long drift", "small steps", "below zero"],
)
def test_long_chains_of_rows_that_inherit_tm(compiled, program, case):
    deck = deck_text("IN", [case])
    assert ieee_listing(program, deck).splitlines() == compiled(program, deck).splitlines()


@pytest.mark.parametrize(
    "printout", sorted(GOLDEN.glob("compiled/*.equil*.txt")), ids=lambda path: path.stem
)
def test_kept_printouts(wxport, printout):
    deck, program, _ = printout.name.split(".")
    result = wxport(program, printout.with_name(f"{deck}.nml"), "--machine", "ieee", "--asa")
    assert result.stdout == printout.read_text(encoding="utf-8")


def test_blocks_do_not_show(monkeypatch):
    case = {"DTA": 5, "TA2": 65, "DRH": 1, "RH2": 53, "DW": 0.1, "W2": 11}
    whole = port.run_equils(case)
    monkeypatch.setattr(loops, "BLOCK_ROWS", 30)
    monkeypatch.setattr(loops, "PIECE_ROWS", 7)
    in_blocks = port.run_equils(case)
    assert (in_blocks.listing, in_blocks.warnings) == (whole.listing, whole.warnings)


@pytest.mark.slow
@pytest.mark.parametrize(
    "case",
    [
        {"DTA": 9, "TA2": 80, "DRH": 10, "RH2": 90, "W1": 1, "DW": 1, "W2": 17},
        {"DHS": 100, "HS2": 1700, "W1": 3, "DW": 0.1, "W2": 14},
        {"DRH": 0.2, "RH2": 90, "TMERR": 0.02},
        {"TA1": -20, "DTA": 30, "TA2": 40, "W1": 0, "DW": 1, "W2": 30, "TMERR": 0.3},
    ],
)
def test_solving_by_columns_equals_solving_row_after_row(case, monkeypatch):
    with monkeypatch.context() as one_row_at_a_time:
        one_row_at_a_time.setattr(loops, "BLOCK_ROWS", 1)
        in_turn = port.run_equils(case, machine="ieee")
    for count in (1, 3, 16, 4096):
        monkeypatch.setattr(lanes, "LANES", count)
        together = port.run_equils(case, machine="ieee")
        assert warned(together) == warned(in_turn)
        for name, column in in_turn.cases[0].columns.items():
            np.testing.assert_array_equal(together.cases[0].columns[name], column)


@pytest.mark.slow
@pytest.mark.parametrize("machine", ["ibm360", "ieee"])
def test_a_range_is_called_short_only_when_its_last_value_is_lost(machine):
    for last in range(1, 40):
        for step, end in ((1.0, last), (1.0, last + 0.5), (0.1, last / 10)):
            result = port.run_equil({"W1": 0, "DW": step, "W2": end}, machine=machine)
            lost = len(result.cases[0].columns["W"]) == last
            assert ("short-range" in warned(result)) == lost


def test_the_echo_breaks_its_lines_where_figure_a33_does():
    lines = str(port.run_equils(FIXTURES / "figure_a32.nml").listing).splitlines()
    assert lines[:2] == ["*", "&IN"]
    assert [line.split(",")[-1] for line in lines[2:9]] == [
        "RH1=",
        "W1=",
        "",
        "",
        "",
        "IFLAG=",
        "DS=",
    ]
    for text in ("TMERR= 0.99999979E-02", "A1PRME= 0.80999994", ",-0.56877122E 11,", "A= 0.0  "):
        assert text in "".join(lines)


@pytest.mark.parametrize(
    ("case", "code", "count"),
    [
        ({"HS1": 2500, "DW": 5, "W2": 15}, "clear-sky", 2),
        ({"TA1": 105}, "extended-table", 1),
        ({"TA1": 0, "RH1": 30, "DW": 5, "W2": 20}, "negative-root", 3),
        ({"TMERR": 0.5, "TA1": 80, "HS1": 3000, "W1": 3}, "unconverged", 1),
        ({"DW": 1, "W2": 5}, "backward-range", 1),
        ({"W1": 0.3, "DW": 0.1, "W2": 0.9}, "short-range", 1),
    ],
)
def test_a_defect_that_touches_the_run_is_counted(case, code, count):
    assert warned(port.run_equil(case, machine="ieee"))[code] == count


def test_a_run_that_no_defect_touches_is_silent():
    assert port.run_equil({"HS1": 500, "TA1": 70, "TMERR": 1e-5}).warnings == ()


@pytest.mark.parametrize(
    ("deck", "cause"),
    [
        ("&IN &END\n&IN\n HSC=0. &END", "line 3: HSC=0"),
        ("&IN DTA=1E-5, TA2=90., DW=.001, W2=20. &END", "past the limit of 100,000,000"),
        ("&IN DW=1E-30, W2=1E30 &END", "past the limit"),
    ],
)
def test_refused_before_anything_is_printed(wxport, deck, cause):
    result = wxport("equil", "--csv", "rows.csv", stdin=deck)
    assert (result.exit_code, result.stdout) == (2, "")
    assert cause in result.stderr
    assert list(Path().iterdir()) == []


def test_csv_and_listing_files(wxport):
    result = wxport("equils", FIXTURES / "figure_a32.nml", "--csv", "rows.csv", "-o", "out.txt")
    assert (result.exit_code, result.stdout) == (0, "")
    rows = list(csv.DictReader(Path("rows.csv").read_text(encoding="utf-8").splitlines()))
    assert len(rows) == 16
    assert (rows[1]["W"], round(float(rows[1]["dE_dW"]), 4)) == ("11", -0.7131)
    assert "-0.7131" in Path("out.txt").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    "options", [["-o", "deck"], ["--csv", "./deck"], ["-o", "a", "--csv", "a"]]
)
def test_an_output_never_replaces_an_input_or_another_output(wxport, options):
    Path("deck").write_text("&IN &END", encoding="utf-8")
    assert wxport("equil", "deck", *options).exit_code == 2
    assert [(path.name, path.read_text(encoding="utf-8")) for path in Path().iterdir()] == [
        ("deck", "&IN &END")
    ]


@pytest.mark.parametrize(
    ("case", "machine"),
    [
        ({"TMERR": 0.002, "HS1": 0, "DHS": 0.03, "HS2": 3000}, "ieee"),
        ({"TMERR": 1e-5, "DW": 0.0001, "W2": 20}, "ibm360"),
    ],
)
def test_a_fine_sweep_is_not_solved_over_and_over(case, machine, monkeypatch):
    solved, evaluate = [], Formula.__call__

    def counted(self, argument, rows):
        solved.append(len(argument))
        return evaluate(self, argument, rows)

    monkeypatch.setattr(Formula, "__call__", counted)
    rows = len(port.run_equil(case, machine=machine).cases[0].columns["E"])
    assert rows <= sum(solved) < 20 * rows


def test_a_shorter_heading_keeps_the_tail_of_a_longer_one_on_the_system_360():
    deck = [{"HEADER": "FIRST POND, CALM"}, {"HEADER": "SECOND"}]
    old, new = (port.run_equil(deck, machine=machine) for machine in ("ibm360", "ieee"))
    assert (old.cases[1].heading, warned(old)["heading-tail"]) == ("SECOND  ND, CALM", 1)
    assert " SECOND  ND, CALM" in old.listing.asa
    assert (new.cases[1].heading, "heading-tail" in warned(new)) == ("SECOND", False)
