"""SOLR on tapes whose months and records are out of the ordinary."""

import random

import numpy as np
import pytest
from notices import warned
from synthetic_tapes import steady

import port
from port.core.notices import Notices
from port.programs.jobs.solar import solar_tape
from port.weather.tapes.deck280 import write_deck280

SLOT = 66
BLANK = " " * 16 * SLOT


def records(first, after_last, **changes):
    return write_deck280(steady(first, after_last, **changes)).decode().splitlines()


def tape(lines):
    return "".join(line + "\n" for line in lines).encode()


def punched(record, column, text, slots=range(16)):
    for start in (slot * SLOT + column - 1 for slot in slots):
        record = record[:start] + text + record[start + len(text) :]
    return record


def test_the_longer_copy_of_a_month_is_kept_and_the_later_of_two_equals():
    whole, brighter = (records("1960-07", "1960-08", radiation=r) for r in (100, 200))
    shorter = brighter[:20] + [BLANK] * 11
    for copies, lost, radiation in [
        (whole + shorter, 20, 100),
        (shorter + whole, 20, 100),
        (whole + brighter, 31, 200),
    ]:
        result = port.run_solr(tape(copies))
        assert warned(result) == {"repeated-month": lost}
        assert result.records[:, 5].tolist() == [radiation] * 31


def test_a_day_is_dated_by_its_first_readable_hour_or_dropped():
    lines = records("1960-07", "1960-08")
    lines[0] = punched(lines[0], 10, "*", range(15))
    lines[1] = punched(lines[1], 10, "}K")
    lines[2] = punched(lines[2], 11, "C")
    result = port.run_solr(tape(lines))
    assert result.records[:, 3].tolist() == [1, 2, *range(4, 32)]
    assert warned(result) == {"undated-record": 1}


def test_the_first_digit_of_radiation_is_decoded():
    lines = records("1960-07", "1960-08")
    for slot, lead in enumerate("1JA "):
        lines[0] = punched(lines[0], 14, lead, [slot])
    result = port.run_solr(tape(lines))
    assert result.records[0, 5:21:4].tolist() == [1605, 1605, 605, 605 - 9999]
    assert warned(result) == {"blank-radiation-digit": 1}


def test_thermos_takes_the_first_and_last_years_that_a_tape_can_hold():
    notices = Notices()
    days = solar_tape(tape(records("1999-12", "2000-01") + records("1901-01", "1901-02")), notices)
    assert days.records[[0, -1], 1:4].tolist() == [[1, 1, 1], [99, 12, 31]]
    assert notices.freeze() == ()


def test_months_out_of_step_give_thermos_an_error_with_no_result():
    with pytest.raises(port.InputError, match="record 31, column 10: day 1 ") as caught:
        solar_tape(
            tape(records("1960-06", "1960-07")[:30] + records("1960-07", "1960-08")), Notices()
        )
    assert not isinstance(caught.value, port.StoppedEarly)


def damaged_tape(seed):
    rng = random.Random(seed)
    lines = records("1953-05", "1953-10") + records("1953-07", "1953-08", radiation=1234)
    for row in rng.sample(range(len(lines)), 40):
        column, slots = rng.choice([10, 11, 14]), range(rng.choice([1, 15, 16]))
        text = rng.choice(" *A-J}7" if column == 14 else " *A-")
        lines[row] = rng.choice([BLANK, punched(lines[row], column, text, slots)])
    if seed % 3 == 0:
        lines.insert(rng.randrange(10), BLANK)
    return tape(lines[: len(lines) - rng.randrange(31)])


@pytest.mark.parametrize("seed", range(12))
def test_a_damaged_tape_gives_what_the_compiled_listing_gives(seed, compiled, tmp_path):
    (tmp_path / "fort.13").write_bytes(damaged_tape(seed))
    try:
        result = port.run_solr(tmp_path / "fort.13", machine="ieee")
    except port.StoppedEarly as stop:
        result = stop.result
    assert result.listing.asa == compiled("solr", cwd=tmp_path)
    assert result.tape == (tmp_path / "fort.12").read_bytes()
    assert np.size(result.records) or seed % 3 == 0
