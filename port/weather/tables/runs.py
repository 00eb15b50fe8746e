"""When each row of a table of model output was run, and when it is valid."""

import re
from typing import NamedTuple

import numpy as np

from port.core.arrays import Array
from port.core.errors import InputError
from port.core.words import counted
from port.weather.tables import stamps
from port.weather.tables.leads import lead_column, lead_hours
from port.weather.tables.table import Table

_RUN_STEMS = (
    *("run", "modelrun", "init", "initial", "initialization", "initialisation", "fcstinit"),
    *("forecastreference", "reference", "ref", "base", "issue", "issued", "analysis", "cycle"),
)
_VALID_STEMS = ("valid", "validity", "fcstvalid", "verification", "verifying", "target", "f")
_TIME_ENDINGS = ("time", "datetime", "timestamp", "date", "at", "dtm")
_ALONE = ("run", "modelrun", "init", "issued", "cycle", "valid")
_LONGEST_LEAD = 9999
_HOUR = np.timedelta64(3600, "s")

RUN_NAMES, VALID_NAMES = (
    (
        *(stem for stem in stems if stem in _ALONE),
        *(stem + ending for stem in stems for ending in _TIME_ENDINGS if stem + ending != "fat"),
    )
    for stems in (_RUN_STEMS, _VALID_STEMS)
)


class RunTimes(NamedTuple):
    """A value for each row. Two of the three are None if the table has one time and no lead."""

    runs: Array | None
    """datetime64[s], UTC. A lone time with a plain name, such as `date`, counts as the run."""
    leads: Array | None
    """Whole hours."""
    valid: Array | None
    columns: list[str]
    """Those that hold times or leads, and so are no predictors."""
    lead_column: str | None = None
    is_proven: bool = True
    """False if the runs come from a column with a plain name, beside a lead and no valid time."""


def run_times(
    table: Table,
    *,
    run: str | None = None,
    lead: str | None = None,
    valid: str | None = None,
    date_order: str | None = None,
    mend: str = "name it with RUN",
) -> RunTimes:
    """Any two of run, lead and valid time give the third. Columns not named are found by name.

    A column with a plain name, such as `date` or `time`, is the valid time beside a run, and
    otherwise the run. A column named as a valid time is never taken for the run. Three that
    disagree are refused, unless `run` is given and `valid` is not.
    """

    def read(columns: list[str]) -> Array:
        return table.times(columns, date_order, mend="give DATE_ORDER='dmy' or 'mdy'").utc()

    lead = table.need(lead) if lead else lead_column(table)
    of_run, of_valid, plain = _time_columns(table, run, valid, lead)
    columns = [*of_run, *of_valid, *plain, *filter(None, [lead])]
    if not (of_run or of_valid or plain):
        table.need("date", "day", mend=mend)
    if run and lead and stamps.bare(of_run[0]) in VALID_NAMES:
        message = f"{of_run[0]} is given as the run, though it is named like a valid time"
        table.tell("valid-time-as-run", 1, message)
    if lead:
        hours = lead_hours(table, lead)
        is_needed = valid or not (of_run or plain)
        ends = read(of_valid) if is_needed else _times_if_any(table, of_valid, date_order)
        if ends is not None and not is_needed and _lacks_hours(ends, hours):
            ends = None
        if of_run or ends is None:
            runs = read(of_run or plain)
            if ends is not None:
                spans = (ends - runs) / _HOUR
                hours = _in_unit_of(hours, spans)
                names = (of_run[0], lead, of_valid[0])
                _check_agreement(table, hours, spans, names, None if run and not valid else mend)
            leads = _whole(table, hours, lead)
        else:
            starts = _times_if_any(table, plain, date_order)
            if starts is not None and not _repeats(starts, ends):
                spans = (ends - starts) / _HOUR
                hours = _in_unit_of(hours, spans)
                if not _repeats(starts, ends - _whole(table, hours, lead) * _HOUR):
                    _check_agreement(table, hours, spans, (plain[0], lead, of_valid[0]), mend)
            leads = _whole(table, hours, lead)
            runs = ends - leads * _HOUR
        is_proven = bool(of_run) or ends is not None
        return RunTimes(runs, leads, runs + leads * _HOUR, columns, lead, is_proven)
    if of_run and of_valid:
        first, last = of_run, of_valid
    else:
        first, last = (plain, of_valid) if of_valid else (of_run or plain, plain if of_run else [])
    if not first:
        return RunTimes(None, None, read(last), columns)
    runs = read(first)
    if not last:
        return RunTimes(runs, None, None, columns)
    ends = read(last)
    if (plain == first and _repeats(runs, ends)) or (plain == last and _repeats(ends, runs)):
        if of_valid:
            return RunTimes(None, None, ends, columns)
        return RunTimes(runs, None, None, columns)
    leads = _whole(table, (ends - runs) / _HOUR, f"the time from {first[0]} to {last[0]}")
    return RunTimes(runs, leads, ends, columns)


def _time_columns(
    table: Table, run: str | None, valid: str | None, lead: str | None
) -> tuple[list[str], list[str], list[str]]:
    """The columns of the run, of the valid time, and of a time that does not say which it is."""
    of_run = table.time_columns(run) if run else []
    of_valid = table.time_columns(valid) if valid else []

    def free() -> list[str]:
        return [name for name in table.names if name not in (*of_run, *of_valid, lead)]

    of_valid = of_valid or _named(table, free(), VALID_NAMES, _VALID_STEMS)
    of_run = of_run or _named(table, free(), RUN_NAMES, _RUN_STEMS)
    others = [name for name in free() if stamps.bare(name) not in VALID_NAMES]
    plain = stamps.find_columns(others, table.cells)
    if len(of_run) == 1 and _holds_hours(table, of_run[0]):  # such as `date` and `cycle`
        of_run, plain = [*plain, *of_run] if len(plain) in (1, 3) else [], []
    return of_run, of_valid, plain


def _named(
    table: Table, names: list[str], choices: tuple[str, ...], stems: tuple[str, ...]
) -> list[str]:
    """A whole time, or a date and the column of its hour, such as `init_date` and `init_hour`."""
    named = {stamps.bare(name).removesuffix("utc"): name for name in names[::-1]}
    found = [named[each] for each in choices if each in named]
    clocks = [named[stem + "hour"] for stem in stems if stem + "hour" in named]
    clocks = [name for name in (*found, *clocks) if _holds_hours(table, name)]
    dates = [name for name in found if name not in clocks and _holds_dates(table, name)]
    if not dates:
        return clocks[:1] if stems is _RUN_STEMS else []
    first = table.cells(dates[0], 1)[0].removesuffix(" 00:00:00")
    has_clock = ":" in first or len(re.sub(r"\D", "", first)) > len("yyyymmdd")
    return dates[:1] if has_clock else [dates[0], *clocks[:1]]


def _holds_hours(table: Table, name: str) -> bool:
    hour = re.compile(r"([01]?\d|2[0-3])(:?00){0,2} ?(z|utc)?", re.IGNORECASE)
    return all(all(map(hour.fullmatch, set(table.cells(name, count)))) for count in (1, None))


def _holds_dates(table: Table, name: str) -> bool:
    """Unlike a flag named `valid`, or a count named `run`."""
    return any(len(re.sub(r"\D", "", cell)) >= 4 for cell in table.cells(name, 100))


def _times_if_any(table: Table, columns: list[str], date_order: str | None) -> Array | None:
    """For columns that the result can do without."""
    try:
        return table.times(columns, date_order).utc() if columns else None
    except InputError:
        return None


def _lacks_hours(valid: Array, leads: Array) -> bool:
    """Whether it is only the valid time's date."""
    return bool((valid == valid.astype("datetime64[D]")).all() and len(np.unique(leads % 24)) > 1)


def _repeats(column: Array, times: Array) -> bool:
    """Whether `column` holds only `times` again, or their dates."""
    return bool((column == times).all() or (column == times.astype("datetime64[D]")).all())


def _in_unit_of(leads: Array, spans: Array) -> Array:
    """`spans` [h] if the leads are those in another unit, such as minutes or the model's steps."""
    longest = int(np.argmax(leads))
    if leads[longest] > 0 and spans[longest] > 0 and len(np.unique(leads)) > 1:
        return spans if np.allclose(leads * spans[longest] / leads[longest], spans) else leads
    return leads


def _check_agreement(
    table: Table, leads: Array, spans: Array, names: tuple[str, str, str], mend: str | None
) -> None:
    """Without a `mend`, the user has vouched for the run, and a warning is enough."""
    differs = ~np.isclose(leads, spans) & ~np.isnan(leads)
    if not differs.any():
        return
    run, lead, valid = names
    first, count = int(differs.argmax()), int(differs.sum())
    cause = f"{valid} is not {run} plus {lead} in {counted(count, 'row')}"
    if mend:
        raise table.error(
            first, f"{cause}; check their time zones and units, or if {run} is the run, {mend}"
        )
    message = f"{cause}, first on line {table.lines[first]}, so {valid} is not used"
    table.tell("valid-time-differs", count, message)


def _whole(table: Table, hours: Array, what: str) -> Array:
    whole = np.rint(hours)
    if (wrong := ~(np.abs(hours - whole) < 1e-3) | (whole < 0) | (whole > _LONGEST_LEAD)).any():
        row = int(wrong.argmax())
        found = "missing" if np.isnan(hours[row]) else f"{hours[row]:g}"
        cause = f"{what} must be whole hours from 0 to {_LONGEST_LEAD}, and is {found}"
        if hours[row] > _LONGEST_LEAD:
            cause += "; put another unit in the column's name, like lead_seconds"
        raise table.error(row, cause)
    return whole.astype(int)
