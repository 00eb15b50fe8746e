"""Fields from a table, which has a column or a row for each station."""

import re

import numpy as np

from port.core import limits
from port.core.arrays import Array
from port.core.errors import InputError
from port.core.units import canonical, converted, kind_of
from port.core.words import counted, excerpt
from port.methods.pop.fields import Field
from port.methods.pop.reports import place_in
from port.methods.shared.decks import matching
from port.weather.fill_values import FillValues
from port.weather.tables.runs import RunTimes
from port.weather.tables.table import STATION_NAMES, Table

_OUTLIER = 3.0  # times the range of the middle 98%
_UNIT_AT_END = (re.compile(r"(.*?)\s*[(\[](.+)[)\]]"), re.compile(r"(.*[^\W_].*)[_ ]([A-Za-z]+)"))


def from_table(
    table: Table,
    times: RunTimes,
    name: str,
    fills: FillValues,
    *,
    is_spread: bool = False,
    is_skewed: bool = False,
) -> Field:
    """The columns that `name` matches. One that `is_skewed`, like rain, may have high extremes."""
    names = matching(table, [name], times.columns)
    unit, values = _in_one_unit(table, names, name, is_spread, fills)
    count = sum(_drop_outliers(column, is_skewed) for column in values.T)
    what = f"{counted(count, 'value')} of {name} far beyond the rest, taken as missing"
    table.tell("outliers", count, what)
    stamps = times.valid if times.runs is None else times.runs
    assert stamps is not None
    runs, of_run = np.unique(stamps, return_inverse=True)
    hours = np.zeros(len(table)) if times.leads is None else times.leads
    leads, of_lead = np.unique(hours, return_inverse=True)
    slots = of_run * len(leads) + of_lead
    places = [place_in(each, name) for each in names]
    stations, of_station = np.array([""]), np.zeros(len(table), dtype=int)
    if (column := table.find(*STATION_NAMES)) and len(np.unique(slots)) < len(slots):
        stations, of_station = np.unique(table.labels(column), return_inverse=True)
        places = [f"{s} {p}" if len(names) > 1 else s for s in stations for p in places]
    _check_once(table, slots * len(stations) + of_station)
    if len(runs) * len(leads) * len(places) > limits.GRID_VALUES:
        cause = f"{len(runs):,} runs, {len(leads):,} leads and {len(places):,} places of {name}"
        raise InputError(
            f"{cause} pass the limit of {limits.GRID_VALUES:,} values", source=table.name
        )
    laid = np.full((len(runs), len(leads), len(stations), len(names)), np.nan)
    laid[of_run, of_lead, of_station] = values
    by_place = laid.reshape(len(runs), len(leads), -1)
    return Field(table.name, name, unit, (None,), places, runs, leads, by_place)


def stem_and_unit(name: str) -> tuple[str, str]:
    """As in `*_rain_mm` or `pressure (hPa)`. The unit is '' unless it is a known one."""
    for ending in _UNIT_AT_END:
        if (split := ending.fullmatch(name)) and kind_of(split[2]):
            return split[1], canonical(split[2])
    return name, ""


def _in_one_unit(
    table: Table, names: list[str], pattern: str, is_spread: bool, fills: FillValues
) -> tuple[str, Array]:
    def stated(name: str) -> str:
        # Where the pattern ends in *, the end of a column's name is a station's, like Gary_IN.
        marked = name if name.endswith((")", "]")) else pattern
        return canonical(table.unit_of(name)) or stem_and_unit(marked)[1]

    unit, columns = next(filter(None, map(stated, names)), ""), []
    for name in names:
        numbers = fills.dropped(table.numbers(name), name)
        values = converted(numbers, stated(name) or unit, unit, difference=is_spread)
        if values is None:
            cause = f"{excerpt(name)} is in {stated(name)}, and others like {pattern} are in {unit}"
            raise InputError(f"{cause}; name them apart", source=table.name, line=table.header_line)
        columns.append(values)
    return unit, np.column_stack(columns)


def _check_once(table: Table, slots: Array) -> None:
    order = np.argsort(slots, kind="stable")
    if (twice := np.flatnonzero(np.diff(slots[order]) == 0)).size:
        mend = "give a column for each place or a `station` column, and name a model's RUN or LEAD"
        raise table.error(int(order[twice[0] + 1]), f"this time came before; {mend}")


def _drop_outliers(column: Array, is_skewed: bool) -> int:
    """Blank and count values far beyond the rest, which would otherwise rule the regression."""
    if not np.isfinite(column).any():
        return 0
    low, high = np.nanpercentile(column, [1, 99])
    far = (np.abs(column - (low + high) / 2) > _OUTLIER * (high - low)) & (high > low)
    if is_skewed:
        far &= column < low
    column[far] = np.nan
    return int(far.sum())
