"""The conventions that every public function and result shares."""

import warnings
from dataclasses import dataclass

import numpy as np
import pandas as pd
import pytest

from port import InputError, InputWarning, KnownDefect, Notice
from port.core.results import Result, public
from port.methods.advection.deck import AdvectDeck

GAP = Notice("gap", 3, "three hours are missing")


@dataclass(frozen=True, repr=False)
class Outcome(Result):
    values: np.ndarray
    names: tuple
    warnings: tuple


@public
def inner():
    return Outcome(np.zeros(9), (), (GAP, KnownDefect("lost-day", 1, "a day is lost")))


@public
def outer(earlier=None):
    return earlier or inner()


def test_a_warning_about_the_input_is_raised_once_at_the_callers_line():
    with pytest.warns(InputWarning, match="three hours") as raised:
        result = outer()
    assert [(each.message.notice, each.filename) for each in raised] == [(GAP, __file__)]
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert outer(result) is result


def test_a_repr_stays_short_and_shows_the_warnings():
    notices = [Notice(f"code-{n}", n, "long words " * 500) for n in range(99)]
    notices += [KnownDefect(f"defect-{n}", n, "") for n in range(99)]
    text = repr(Outcome(np.zeros((9999, 9)), ("a name",) * 9999, (GAP, *notices)))
    assert len(text) < 2000
    assert all(part in text for part in ("9,999 by 9", GAP.message, "code-4", "defect-1 (1)"))


def test_a_deck_takes_values_as_python_users_hold_them():
    deck = {"SURFACE": "reports.csv", "STEERING": np.array([3.0, 4.0]), "PLACES": None}
    deck |= {"SITES": pd.Series(["A", "B"]), "START": pd.Timestamp("1984-03-05 12:00")}
    read = AdvectDeck.read(deck)
    assert (read.sites, read.steering, read.places) == (("A", "B"), (3.0, 4.0), None)
    assert np.datetime64(read.start[0]) == np.datetime64("1984-03-05T12")
    assert AdvectDeck.read(deck | {"SITES": []}).sites == ()
    for bad, cause in (([1], "mapping"), ({1: 2}, "1")):
        with pytest.raises(InputError, match=cause):
            AdvectDeck.read(bad)
