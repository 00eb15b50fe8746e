"""A table's run, lead and valid time."""

import numpy as np
import pytest

from port.core.errors import InputError
from port.weather.tables.runs import run_times
from port.weather.tables.table import read_table

RUN = ["2020-03-01 12:00"] * 2
VALID = ["2020-03-01 18:00", "2020-03-02 18:00"]
DAY = ["2020-03-01"] * 2


def table_of(columns):
    rows = [[*columns, "t"], *([*row, 1] for row in zip(*columns.values(), strict=True))]
    return read_table("".join(";".join(map(str, row)) + "\n" for row in rows).encode())


def assert_right(found):
    assert found.leads.tolist() == [6, 30]
    np.testing.assert_array_equal(found.runs, np.array(RUN, "datetime64[s]"))
    np.testing.assert_array_equal(found.valid, np.array(VALID, "datetime64[s]"))


@pytest.mark.parametrize(
    "columns",
    [
        {"valid_time": VALID, "init_time": RUN, "lead_time": [6, 30]},
        {"valid_time": VALID, "forecast_reference_time": RUN},
        {"valid": VALID, "fhr": [6, 30]},
        {"Valid Time (UTC)": VALID, "step": [6, 30]},
        {"time": RUN, "step": [6, 30], "valid_time": VALID},
        {"time": RUN, "valid_time": VALID},
        {"runtime": RUN, "ftime": VALID},
        {"issued_at": RUN, "time": VALID},
        {"reftime": RUN, "time": VALID, "lead": [6, 30]},
        {"date": DAY, "cycle": [12, 12], "lead": [6, 30]},
        {"date": DAY, "run": ["12Z", "12Z"], "lead": [6, 30]},
        {"init_date": DAY, "init_hour": [12, 12], "lead": [6, 30]},
        {"date": DAY, "valid_time": VALID, "lead": [6, 30]},
        {"valid_date": ["2020-03-01", "2020-03-02"], "valid_hour": [18, 18], "run": RUN},
        {"run": RUN, "valid_time": VALID, "step": [1, 5]},
        {"time": RUN, "valid_time": VALID, "step": [21600, 108000]},
        {"time": RUN, "valid": [1, 0], "lead": [6, 30]},
    ],
    ids=" ".join,
)
def test_any_two_give_the_third(columns):
    table = table_of(columns)
    assert_right(run_times(table))
    assert not list(table.notices)


@pytest.mark.parametrize(
    ("name", "cells"),
    [
        ("lead", ["0 days 06:00:00", "1 days 06:00:00"]),
        ("lead", ["6:00:00", "1 day, 6:00:00"]),
        ("lead", ["06:00", "30:00"]),
        ("lead", ["PT6H", "P1DT6H"]),
        ("lead", ["P0DT6H0M0S", "P1DT6H0M0S"]),
        ("lead", ["f006", "F030"]),
        ("lead", ["T+6", "+30h"]),
        ("lead", ["6 hours", "1800\xa0min"]),
        ("lead_days", ["0,25", "1,25"]),
        ("leadTimeMinutes", [360, 1800]),
        ("step (s)", [21600, 108000]),
        ("lead_h", [6.0, 30.0]),
    ],
)
def test_a_lead_in_any_spelling(name, cells):
    assert_right(run_times(table_of({"run": RUN, name: cells})))


def test_a_named_column_outranks_its_name():
    assert_right(run_times(table_of({"time": VALID, "n": [6, 30]}), valid="time", lead="n"))


def test_a_date_beside_its_own_valid_time_is_no_run():
    found = run_times(table_of({"date": ["2020-03-01", "2020-03-02"], "valid_time": VALID}))
    assert found.runs is None


def test_a_valid_time_given_as_the_run_is_told_of():
    table = table_of({"valid_time": VALID, "lead": [6, 30]})
    run_times(table, run="valid_time")
    assert [each.code for each in table.notices] == ["valid-time-as-run"]


def test_a_lone_valid_time_is_no_run():
    found = run_times(table_of({"valid_time": VALID}))
    assert (found.runs, found.leads, len(found.valid)) == (None, None, 2)


@pytest.mark.parametrize("run", ["run", "time"])
def test_times_that_disagree_are_refused_until_the_run_is_named(run):
    table = table_of({run: RUN, "lead": [6, 30], "valid": [VALID[0], "2020-03-02 19:00"]})
    with pytest.raises(InputError, match=f"line 3: valid is not {run} plus lead in 1 row"):
        run_times(table)
    assert_right(run_times(table, run=run))
    assert "1 row, first on line 3" in table.notices.freeze()[0].message


@pytest.mark.parametrize(
    ("columns", "cause"),
    [
        ({"run": VALID, "valid": RUN}, "line 2: the time from run to valid must be whole hours"),
        ({"run": RUN, "lead": [6, "90 min"]}, "line 3: lead must be whole hours .* is 1.5"),
        ({"run": RUN, "lead": [6, ""]}, "is missing"),
        ({"run": RUN, "lead": [6, "-1 days +18:00:00"]}, "is not a number"),
        ({"run": RUN, "lead": [21600, 108000]}, "like lead_seconds"),
        ({"lead": [6, 30]}, "name it with RUN"),
    ],
)
def test_impossible_times_are_refused(columns, cause):
    with pytest.raises(InputError, match=cause):
        run_times(table_of(columns))
