"""Measured water temperatures, and the model's values at their times."""

import re
from typing import NamedTuple

import numpy as np

from port.core.arrays import Array, Integers
from port.core.caller import option
from port.core.errors import InputError
from port.core.notices import Notices
from port.core.units import CELSIUS, Scale
from port.core.words import counted, excerpt
from port.methods.water.forcing import Record
from port.reading import Source, unpack
from port.weather.hourly.record import Hourly
from port.weather.hourly.reports import hours_later
from port.weather.quantities import find_unit, scale_of, split_unit, unit_names
from port.weather.tables.sheet import sheet_of
from port.weather.tables.spellings import key
from port.weather.tables.table import Table, Times

_WATER = re.compile(
    r"(water|wtr|lake|pond|surface|lswt|wt)(surface)?(temp(erature)?)?\d*|tw(ater)?"
)
_ANY_TEMPERATURE = re.compile(r"(temp(erature)?|t)\d*")
_POSSIBLE = (-3.0, 70.0)  # [°C]
_NOON = 12
_SURFACE = 0.5  # [m]


class Observations(NamedTuple):
    name: str
    times: Array
    water: Array
    """[°C]"""
    first: Integers
    """The place on the record's clock of the first hour that each stands for."""
    hours: Integers
    compared_with: str
    """In words."""
    sha256: str | None

    def modelled(self, water: Array) -> Array:
        sums = np.concatenate([[0.0], np.cumsum(water)])
        means: Array = (sums[self.first + self.hours] - sums[self.first]) / self.hours
        return means


def read_observations(
    source: Source,
    column: str | None,
    date_order: str | None,
    weather: Hourly,
    record: Record,
    notices: Notices,
) -> Observations:
    """Read the measurements at the surface, and find the hours that each is compared with."""
    file = unpack(source)
    table = Table(sheet_of(file), notices=notices)
    if weather.typical:
        cause = f"cannot be compared with {weather.name}, which is a typical year"
        raise InputError(f"{cause}; give the weather of the observed dates", source=table.name)
    orders = f"give {option('date_order', 'dmy')} or mdy"
    stamps = table.times(table.time_columns(), date_order, mend=orders)
    water = _temperatures(table, column)
    rows = np.flatnonzero(_at_the_top(table, np.isfinite(water)))
    if not rows.size:
        raise InputError("has no water temperature", source=table.name)
    _, firsts = np.unique(
        np.column_stack([stamps.written[rows].astype(np.int64), water[rows]]),
        axis=0,
        return_index=True,
    )
    repeats = len(rows) - len(firsts)
    table.tell("observed-repeated", repeats, f"leaving out {counted(repeats, 'repeated row')}")
    rows = rows[firsts]  # which are in order of time
    times, water = _local(stamps, weather, table)[rows], water[rows]
    starts, length, words = _spans(times, weather.step)
    first = (starts - record.clock[0]).astype(np.int64)
    last = first + length - 1
    inside = (last >= length // 2) & (first + length // 2 < len(record.clock))
    first, last = first.clip(0, len(record.clock) - 1), last.clip(0, len(record.clock) - 1)
    used = inside & record.counted[first] & record.counted[last]
    if not used.any():
        span = f"{weather.times[0]} to {weather.times[-1]}"
        raise InputError(f"has no temperature in the sound weather from {span}", source=table.name)
    for code, count, why in (
        ("observed-outside", (~inside).sum(), "the weather does not reach"),
        ("observed-in-gap", (inside & ~used).sum(), "lie in the weather's long gaps"),
    ):
        table.tell(code, int(count), f"leaving out {counted(count, 'observation')} that {why}")
    hours = (last - first + 1)[used]
    return Observations(
        table.name, times[used], water[used], first[used], hours, words, file.sha256()
    )


def _temperatures(table: Table, column: str | None) -> Array:
    scale: Scale | None = None
    if column and not table.find(column) and ":" in column:
        column, _, unit = column.rpartition(":")
        scale = scale_of("temperature", unit.strip())
    name = table.need(column) if column else _likely_column(table)
    scale = scale or split_unit("temperature", name)[1]
    scale = scale or find_unit("temperature", table.unit_of(name))
    mend = f"give {option('observed_column', f'{name}:UNIT')} ({unit_names('temperature')})"
    values = table.numbers(name)
    if scale is None:
        if np.isfinite(values).any() and np.nanmin(values) >= 31:
            raise InputError(f"{excerpt(name)} does not say its unit; {mend}", source=table.name)
        what = f"{excerpt(name)} does not say its unit, and is taken to be in C; if not, {mend}"
        table.tell("observed-unit", 1, what)
    water = (scale or CELSIUS).to_base(values)
    impossible = (water < _POSSIBLE[0]) | (water > _POSSIBLE[1])
    if impossible.any():
        row = int(impossible.argmax())
        cause = f"{values[row]:g} in {name} is no temperature of water; empty the cell, or {mend}"
        raise table.error(row, cause)
    return water


def _likely_column(table: Table) -> str:
    for pattern in (_WATER, _ANY_TEMPERATURE):
        found = [n for n in table.names if pattern.fullmatch(key(split_unit("temperature", n)[0]))]
        if found:
            advice = f"{option('observed_column')} names another"
            what = f"{excerpt(found[0])} is taken for the surface; {advice}"
            table.tell("observed-column", len(found) - 1, what)
            return found[0]
    cause = f"no column of water temperature is among {excerpt(', '.join(table.names), 70)}"
    mend = f"call it water_c or water_f, or give {option('observed_column', 'NAME:UNIT')}"
    raise InputError(f"{cause}; {mend}", source=table.name, line=table.header_line)


def _at_the_top(table: Table, known: Array) -> Array:
    """Mark a profile's rows in the top half metre or, if it has none there, its shallowest."""
    name = next((each for each in table.names if key(each).startswith("depth")), None)
    depths = np.abs(table.numbers(name)) if name else np.full(len(known), np.nan)
    if np.isnan(depths[known]).all():
        return known
    deepest = max(np.nanmin(depths[known]), _SURFACE)
    deeper = known & (depths > deepest)
    what = f"leaving out {counted(deeper.sum(), 'observation')} deeper than {deepest:g} in {name}"
    table.tell("observed-deeper", int(deeper.sum()), what)
    return np.asarray(known & ~deeper)


def _local(stamps: Times, weather: Hourly, table: Table) -> Array:
    zoned = np.isfinite(stamps.offsets)
    dates_alone = (stamps.written == stamps.written.astype("datetime64[D]")).all()
    if dates_alone or not zoned.any():
        return stamps.written
    if weather.site.utc_offset is None:
        cause = f"its times have a zone, and the weather's have none; give {option('utc_offset')}"
        raise InputError(cause, source=table.name)
    return np.where(zoned, hours_later(stamps.utc(), weather.site.utc_offset), stamps.written)


def _spans(times: Array, step: float) -> tuple[Array, int, str]:
    """Find the first hour and the number of hours to compare each with, and say so in words."""
    days = times.astype("datetime64[D]")
    midnights = days.astype("datetime64[h]")
    dates_alone = (times == days).all()
    daily = len(np.unique(days)) > 1 and np.median(np.diff(np.unique(days)).astype(int)) == 1
    if step >= 24 or (dates_alone and daily):
        return midnights, 24, "the day's mean"
    if dates_alone:  # visits, which are made by day
        return midnights + np.timedelta64(_NOON - 1, "h"), 2, "the water at noon"
    half_past = times + np.timedelta64(30, "m")
    return (
        half_past.astype("datetime64[h]") - np.timedelta64(1, "h"),
        2,
        "the water at the nearest hour",
    )
