"""Which run and projection each row of a MOS table belongs to."""

from typing import NamedTuple

import numpy as np

from port.core.arrays import Array
from port.core.errors import InputError
from port.core.times import hour_of
from port.methods.mos.deck import MosDeck
from port.weather.tables.runs import RunTimes, run_times
from port.weather.tables.table import Table

_ONLY_PROJECTION = 24
_FEWEST_PAIRS = 20


class Timing(NamedTuple):
    times: Array
    """Each row's run or, in a series, the time of its observation."""
    leads: Array
    columns: list[str]
    has_hours: bool
    """False if there is a single projection, with the observations in the same row."""
    is_series: bool = False
    """The table holds only observations by their time, and the runs come from the grids."""


def timing(deck: MosDeck, table: Table, stations: Array, only_projection: int | None) -> Timing:
    """Find each row's run and projection.

    `only_projection` is what to call the one projection of a table with no lead column.
    """
    if deck.valid and deck.grids and not (deck.predictors or deck.run or deck.lead):
        valid = deck.times_of(table, deck.valid, "VALID").utc()
        found = RunTimes(None, None, valid, table.time_columns(deck.valid))
    else:
        found = run_times(
            table, run=deck.run, lead=deck.lead, valid=deck.valid, date_order=deck.date_order
        )
    if found.runs is None and found.valid is not None and deck.grids:
        return Timing(found.valid, np.zeros(len(table), int), found.columns, True, is_series=True)
    if found.runs is None or found.leads is None or not (found.lead_column or np.ptp(found.leads)):
        runs, hour = _single_projection(deck, table, found)
        return Timing(runs, np.full(len(table), only_projection or hour), found.columns, False)
    rows = Timing(found.runs, found.leads, found.columns, True)
    if not found.is_proven and _are_valid_times(deck, table, stations, rows):
        name = ",".join(found.columns[:-1])
        cause = (
            f"{deck.observed} is the same at every projection of one {name}, so that seems to be "
            f"the valid time; give VALID='{name}', or RUN='{name}' if it is the run"
        )
        raise InputError(cause, source=table.name)
    return rows


def _single_projection(deck: MosDeck, table: Table, found: RunTimes) -> tuple[Array, int]:
    runs, leads, valid = found[:3]
    hour = (*deck.leads, _ONLY_PROJECTION)[0] if leads is None else int(leads[0])
    if leads is not None and set(deck.leads) - {hour}:
        raise deck.error(f"the table's only projection is {hour} hours", "LEADS")
    if valid is None:
        assert runs is not None
        return runs, hour
    if runs is None and not deck.leads:
        message = (
            f"has valid times and no run, so each run is taken to be {hour} hours earlier; "
            "give the true number with LEADS"
        )
        table.tell("run-assumed", 1, message)
    message = (
        "OBSERVATIONS are taken from the row of the valid time; check that they were known when "
        "the forecast started"
    )
    table.tell("late-predictor", len(deck.observations), message)
    return valid - np.timedelta64(hour, "h"), hour


def _are_valid_times(deck: MosDeck, table: Table, stations: Array, rows: Timing) -> bool:
    """Tell whether the observation goes with the time alone, whatever the projection."""
    hours_of_day = len(np.unique(hour_of(rows.times)))
    if not table.find(deck.observed) or hours_of_day == 1 < len(np.unique(rows.leads % 24)):
        return False
    order = np.lexsort((rows.times, stations))
    steps = np.diff(table.numbers(deck.observed)[order])
    paired = (np.diff(stations[order]) == 0) & (np.diff(rows.times[order]).astype(int) == 0)
    paired &= (stations[order][1:] >= 0) & (np.diff(rows.leads[order]) != 0) & np.isfinite(steps)
    return bool(paired.sum() >= _FEWEST_PAIRS and np.mean(steps[paired] == 0) > 0.98)
