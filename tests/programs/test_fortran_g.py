"""The five EPA programs against their printouts from IBM's own compiler."""

import gzip
import re

import numpy as np
import pytest
from notices import warned

import port
from port.fortran.faults import ENDS_THE_JOB
from port.fortran.hexadecimal import HexShort

REFUSED = {
    "overflow.equil": "too large",
    "unknown_name.equil": "not a variable",
    "zero_divide.equil": "HSC=0",
    "zero_divide_large.equil": "HSC=0",
}
MESSAGE = re.compile(r".(IHC\d|TRACEBACK|ENTRY POINT|STANDARD FIXUP| +[A-Z]+ {5,}[0-9A-F]{8} )")


def lines_of(path):
    return gzip.decompress(path.read_bytes()).decode().splitlines()


def run(deck):
    *names, program, _ = deck.name.split(".")
    layouts = {"thermos": ["tdf14", "deck280"], "portp": ["deck144"]}.get(program, [])
    tapes = [deck.with_name(f"{names[1]}.{layout}.gz") for layout in layouts]
    return getattr(port, f"run_{program}")(deck, *tapes)


def trimmed(result):
    return [line.rstrip() for line in result.listing.asa.splitlines()]


@pytest.mark.slow
def test_every_printout_as_far_as_the_real_job_ran(reference, monitors):
    decks = sorted((reference / "fortran-g" / "printouts").glob("*.nml"))
    assert len(decks) > len(REFUSED)
    for deck in decks:
        if deck.stem in REFUSED:
            with pytest.raises(port.InputError, match=REFUSED[deck.stem]):
                run(deck)
            continue
        text = "\n".join(lines_of(deck.with_suffix(".txt.gz")))
        printed, _, summary = text.partition("\n1SUMMARY OF ERRORS")
        theirs = [line for line in printed.split("\n") if not MESSAGE.match(line)]
        result, ended = run(deck), "IHC900I" in printed
        ours = trimmed(result)
        assert (ours[: len(theirs)] if ended else ours) == theirs, deck.name
        assert ("job-ended" in warned(result)) == ended, deck.name
        if not ended:
            counts = {int(n): int(count) for n, count in re.findall(r"(\d{3}) +(\d+)", summary)}
            for fault in ENDS_THE_JOB:
                assert monitors[-1].counts[fault] == counts.get(fault.value, 0), deck.name


@pytest.mark.parametrize("tape", ["warm", "cold"])
def test_solr(reference, tape):
    folder = reference / "fortran-g" / "printouts"
    result = port.run_solr(folder / f"{tape}.deck280.gz")
    assert trimmed(result) == lines_of(folder / f"{tape}.solr.txt.gz")


@pytest.mark.parametrize("program", ["equil", "equils"])
def test_every_word_behind_a_wide_table(reference, program):
    folder = reference / "fortran-g"
    names, *rows = (line.split("\t") for line in lines_of(folder / f"{program}_words.tsv.gz"))
    (case,) = getattr(port, f"run_{program}")(folder / "wide.nml").cases
    ours = np.column_stack([HexShort.of(case.columns[name]).words() for name in names])
    np.testing.assert_array_equal(ours, [[int(word, 16) for word in row] for row in rows])


def test_the_warning_says_where_the_job_would_have_ended():
    deck = {"TA1": 30, "DTA": -4, "TA2": -10, "RH1": 20}
    (ended,) = (each for each in port.run_equil(deck).warnings if each.code == "job-ended")
    assert "before printing row 6 of case 1" in ended.message
    assert "job-ended" not in warned(port.run_equil(deck | {"TA2": 14}))
    assert "job-ended" not in warned(port.run_equil(deck, machine="ieee"))
