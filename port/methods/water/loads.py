"""A heat load that varies: a table against the clock, or against the hours since a start."""

import math
from typing import Any, NamedTuple

import numpy as np

from port.core.arrays import Array
from port.core.caller import option
from port.core.errors import InputError
from port.core.notices import Notices
from port.core.times import in_years, year_of
from port.core.words import counted
from port.methods.water.settings import GREATEST_LOAD
from port.reading import Source, unpack
from port.weather.hourly.record import Hourly
from port.weather.hourly.reports import hours_later
from port.weather.tables.sheet import sheet_of
from port.weather.tables.table import TIME_NAMES, Table

_ELAPSED = ("hours", "elapsed_hours", "time_h")
_MOST_HOURS = 1_000_000
_LOADS = ("load_mw", "load_wm2")


class LoadTable(NamedTuple):
    name: str
    sha256: str | None
    hourly: Array
    """The mean load in each hour since the start, or in each hour of the record [W/m²]."""
    since_start: bool


def is_series(load: object) -> bool:
    return hasattr(load, "to_frame") and getattr(load, "ndim", 0) == 1


def read_loads(
    source: Source,
    area: float | None,
    date_order: str | None,
    weather: Hourly,
    clock: Array,
    notices: Notices,
) -> LoadTable:
    """Read a table of loads, and average the straight lines between its rows over each hour."""
    if is_series(source):
        source = _as_table(source, area)
    file = unpack(source)
    table = Table(sheet_of(file), having=(*_LOADS, *_ELAPSED, *TIME_NAMES), notices=notices)
    loads = _watts(table, area)
    elapsed = table.find(*_ELAPSED)
    if elapsed and any(table.find(name) for name in ("time", "date", "datetime")):
        raise table.header_error(f"has both a time and {elapsed}; keep the one that is meant")
    if elapsed:
        hours = _known(table, elapsed)
        _check_order(table, hours)
        if hours[0] < 0 or hours[-1] <= 0:
            raise table.error(0, f"{elapsed} must count up from the start, which is 0")
        if hours[-1] > _MOST_HOURS:
            raise table.error(
                len(hours) - 1, f"{hours[-1]:g} hours is over a century; is it seconds?"
            )
        ends = np.arange(math.ceil(hours[-1]) + 1)
        return LoadTable(table.name, file.sha256(), _hourly_means(hours, loads, ends), True)
    hours = (_times(table, date_order, weather, clock) - clock[0]) / np.timedelta64(1, "h")
    _check_order(table, hours)
    ends = np.arange(len(clock) + 1)
    covered = (ends[1:] > hours[0]) & (ends[:-1] <= hours[-1])
    if not covered.any():
        cause = f"has no time within the weather, which runs from {clock[0]} to {clock[-1]}"
        raise InputError(cause, source=table.name)
    count = int((~covered).sum())
    table.tell(
        "load-outside", count, f"there is no load in the {counted(count, 'hour')} outside it"
    )
    means = np.where(covered, _hourly_means(hours, loads, ends), 0.0)
    return LoadTable(table.name, file.sha256(), means, False)


def _as_table(series: Any, area: float | None) -> Any:
    """Make a Series a table. One that is not named for its unit has that of a bare `load`."""
    name = series.name if series.name in _LOADS else _LOADS[0] if area else _LOADS[1]
    is_elapsed = series.index.dtype.kind in "iufm"
    return series.to_frame(name).rename_axis("hours" if is_elapsed else "time")


def _watts(table: Table, area: float | None) -> Array:
    megawatts, watts = map(table.find, _LOADS)
    if bool(megawatts) == bool(watts):
        raise table.header_error("needs one column of loads, named load_mw or load_wm2")
    loads = _known(table, megawatts or watts or "")
    if megawatts:
        if area is None:
            cause = f"a load in MW needs the pond's {option('area')}"
            raise InputError(cause, source=table.name, argument="area")
        loads = loads * 1e6 / area
    if (absurd := np.abs(loads) > GREATEST_LOAD).any():
        row = int(absurd.argmax())
        raise table.error(
            row, f"no pond can carry {loads[row]:,.0f} W/m2; check the unit and the area"
        )
    return loads


def _known(table: Table, name: str) -> Array:
    values = table.numbers(name)
    if np.isnan(values).any():
        raise table.error(
            int(np.isnan(values).argmax()), f"{name} is missing; fill in or remove the row"
        )
    if len(values) < 2:
        raise InputError(
            "needs two rows or more, for the first and the last load", source=table.name
        )
    return values


def _check_order(table: Table, hours: Array) -> None:
    """Refuse a row that goes back in time. Two rows of one time make a step."""
    if (backward := np.diff(hours) < 0).any():
        raise table.error(
            int(backward.argmax()) + 1, "is earlier than the row before; sort the rows"
        )


def _times(table: Table, date_order: str | None, weather: Hourly, clock: Array) -> Array:
    """Read the times on the record's clock: local standard time, in a typical year's one year."""
    columns = table.time_columns(mend="call it time, or hours for the time since the start")
    stamps = table.times(columns, date_order, mend=f"give {option('date_order', 'dmy')} or mdy")
    times, zoned = stamps.written, np.isfinite(stamps.offsets)
    if zoned.any():
        if weather.site.utc_offset is None:
            cause = (
                f"its times have a zone, and the weather's have none; give {option('utc_offset')}"
            )
            raise InputError(cause, source=table.name)
        times = np.where(zoned, hours_later(stamps.utc(), weather.site.utc_offset), times)
    if not weather.typical:
        return times
    years = year_of(times) - year_of(times)[0]
    if set(year_of(times).tolist()) <= set(
        year_of(weather.times).tolist()
    ):  # its months' own years
        years = np.zeros_like(years)
    moved = in_years(times, int(year_of(clock)[0]) + years)
    if np.isnat(moved).any():
        raise table.error(int(np.isnat(moved).argmax()), "the typical year has no 29 February")
    return moved


def _hourly_means(hours: Array, loads: Array, ends: Array) -> Array:
    """Average straight lines between each pair of `ends`. The outer values go on unchanged."""
    hours = np.concatenate([[min(hours[0], ends[0]) - 1], hours, [max(hours[-1], ends[-1]) + 1]])
    loads = np.concatenate([loads[:1], loads, loads[-1:]])
    totals = np.concatenate([[0], np.cumsum(np.diff(hours) * (loads[1:] + loads[:-1]) / 2)])
    row = np.searchsorted(hours, ends, side="right") - 1
    since = ends - hours[row]
    slopes = (loads[row + 1] - loads[row]) / (hours[row + 1] - hours[row])
    return np.asarray(np.diff(totals[row] + since * (loads[row] + slopes * since / 2)))
