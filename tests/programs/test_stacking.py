"""Short cases that are run together give what they give one at a time."""

import random

import pytest
from random_decks import sweep_deck

import port
from port.fortran import stacking
from port.fortran.iteration import Iteration

RUN = {"equil": port.run_equil, "equils": port.run_equils}
each_run = pytest.mark.parametrize(
    ("program", "machine"),
    [(program, machine) for program in RUN for machine in ("ieee", "ibm360")],
)
ODD_CASES = [
    {"IFLAG": 0},
    {"IFLAG": 1},
    {"HEADER": "A LONGER HEADING THAN THE REST"},
    {"HEADER": "SHORT"},
    {"TA1": -20.0, "RH1": 0.0},
    {"TA1": -460.0},
    {"A": 0.0, "B": -1.0},
    {"B": 11.4},
    {"W1": 1e30, "WMULT": 1e30, "DW": 0.0},
    {"WMULT": 1.0},
    {"W1": 0.1, "DW": 0.1, "W2": 0.7},
    {"CC1": 3.0, "DCC": -1.0, "CC2": 6.0},
    {"TA1": 50.0, "DTA": 10.0, "TA2": 70.0},
    {"TMERR": 0.0},
    {},
]


def odd_deck(seed, count):
    draw = random.Random(seed)
    return [
        {"TA1": draw.randint(35, 95), "W1": draw.randint(0, 20), **draw.choice(ODD_CASES)}
        for _ in range(count)
    ]


def everything(program, deck, machine):
    result = RUN[program](deck, machine=machine)
    cases = [
        (case.heading, case.inputs, [repr(each.tolist()) for each in case.columns.values()])
        for case in result.cases
    ]
    return result.listing.asa, cases, result.warnings


def check_as_alone(program, deck, machine, monkeypatch, stack_rows=stacking.STACK_ROWS):
    monkeypatch.setattr(stacking, "STACK_ROWS", stack_rows)
    together = everything(program, deck, machine)
    monkeypatch.setattr(stacking, "STACK_ROWS", 0)
    assert together == everything(program, deck, machine)


@each_run
def test_stacked_cases_equal_single_ones(program, machine, monkeypatch):
    check_as_alone(program, odd_deck(0, 12), machine, monkeypatch)


@pytest.mark.slow
@each_run
def test_many_seeded_decks_equal_their_single_cases(program, machine, monkeypatch):
    for seed in range(1, 7):
        check_as_alone(program, odd_deck(seed, 25), machine, monkeypatch, stack_rows=60 * seed)
        check_as_alone(program, sweep_deck(seed).encode(), machine, monkeypatch)


def test_the_end_of_the_job_is_placed_in_its_own_case(monkeypatch):
    deck = [{}, {"DW": 1.0, "W2": 12.0}, {"TA1": -20.0, "RH1": 0.0, "W2": 30.0}, {"TA1": 60.0}]
    (ended,) = (each for each in port.run_equil(deck).warnings if each.code == "job-ended")
    assert "of case 3," in ended.message
    check_as_alone("equil", deck, "ibm360", monkeypatch)


def test_a_stack_is_solved_at_once_and_is_bounded(monkeypatch):
    sizes, last_pass = [], Iteration.last_pass

    def watched(self, *variables):
        results = last_pass(self, *variables)
        sizes.append(results[0].values.size)
        return results

    monkeypatch.setattr(Iteration, "last_pass", watched)
    monkeypatch.setattr(stacking, "STACK_ROWS", 100)
    port.run_equil([{"TA1": 40 + number / 10} for number in range(250)])
    assert sizes == [100, 100, 50]


def test_the_first_bad_case_of_many_is_named():
    deck = [{"TA1": 50}] * 40 + [{"HSC": 0}, {"HSC": 1, "DW": 1e-9, "W2": 20}]
    with pytest.raises(port.InputError, match="line 41: HSC=0"):
        port.run_equil(deck)
