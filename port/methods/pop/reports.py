"""Precipitation reports as occurrences in each period, and the rules for missing ones."""

from collections.abc import Collection
from dataclasses import dataclass

import numpy as np

from port.core import limits
from port.core.arrays import Array
from port.core.words import counted, excerpt
from port.methods.pop.deck import PopDeck
from port.methods.shared.decks import matching
from port.weather.fill_values import FillValues
from port.weather.quantities import scale_of, split_unit
from port.weather.tables.named_columns import without_trace
from port.weather.tables.runs import RunTimes
from port.weather.tables.table import STATION_NAMES, Table

_AMOUNT_NAMES = ("precipitation", "precip", "prcp", "rain", "rr", "amount", "pr", "value")
_MOST_MILLIMETRES = 2000
_SIX_HOURS = 6


@dataclass(frozen=True)
class Occurrences:
    """1 for precipitation, 0 for none, NaN if it is not known. Each is periods by stations."""

    stations: list[str]
    starts: Array
    """datetime64[h]. The last period follows the last that has a report."""
    first_half: Array
    second_half: Array
    first_six_hours: Array
    columns: list[str]
    """Those of the table that hold the amounts."""
    complete_after: int
    """How long after its time stamp a report ends [h]."""
    wet_amounts: Array
    """The total of each wet period that is reported in full [mm], and otherwise NaN."""

    @property
    def whole(self) -> Array:
        return any_of(np.stack([self.first_half, self.second_half], axis=1))


def any_of(parts: Array) -> Array:
    """Over the second axis: 1 if any is, 0 if all are, or else not known."""
    return np.where((parts == 1).any(axis=1), 1.0, np.max(parts, axis=1))


def previous_precipitation(
    first: Array, second: Array, before: Array, after: Array, guess: Array
) -> Array:
    """The predictor for the period just ended, from its two halves and those on either side.

    `guess` is the forecast that was made for it, or failing that the climatology.
    """
    reported = any_of(np.stack([first, second], axis=1))
    adjacent = np.where(np.isnan(first), before, after)
    half_dry = np.where(adjacent == 0, 0.0, guess / 2)
    unknown = np.where(np.isnan(first) & np.isnan(second), guess, half_dry)
    return np.where(np.isnan(reported), unknown, reported)


def read_occurrences(
    table: Table, deck: PopDeck, stamps: RunTimes, field_columns: Collection[str], fills: FillValues
) -> Occurrences:
    times = stamps.runs if stamps.valid is None else stamps.valid
    assert times is not None
    hours = times.astype("datetime64[h]").astype(np.int64)
    if (off := times != times.astype("datetime64[h]")).any():
        raise table.error(int(off.argmax()), "the time is not a whole hour")
    length = int(np.gcd.reduce(np.append(np.diff(np.unique(hours)), 24)))
    if len(np.unique(hours)) == 1:
        length = deck.period
    if deck.period % length:
        raise deck.error(f"the observations are {length} hours apart; give PERIOD=24", "PERIOD")
    complete_after = (
        length if (deck.stamp or ("start" if length == 24 else "end")) == "start" else 0
    )
    hours = hours + complete_after - length
    if (hours[0] - deck.first_hour) % length:
        cause = (
            f"the periods start at {deck.first_hour} UTC, and the observations at {hours[0] % 24}"
        )
        raise deck.error(f"{cause}; give START_HOUR", "START_HOUR")
    origin = hours.min() - (hours.min() - deck.first_hour) % deck.period
    parts, count = deck.period // length, (hours.max() - origin) // deck.period + 2
    if count > limits.POP_PERIODS:
        cause = f"the observations span centuries, past the limit of {limits.POP_PERIODS:,} periods"
        raise table.error(int(hours.argmax()), f"{cause}; is this date right?")
    series, columns = _series(table, deck, stamps.columns, field_columns, fills)
    wet = np.full((count * parts, len(series)), np.nan)
    fallen = wet.copy()
    for column, (rows, amounts) in enumerate(series.values()):
        rows, amounts = rows[np.isfinite(amounts)], amounts[np.isfinite(amounts)]
        slots, occurred = (hours[rows] - origin) // length, amounts >= deck.threshold * (1 - 1e-9)
        wet[slots[::-1], column] = occurred[::-1]
        fallen[slots[::-1], column] = amounts[::-1]
        if (clash := wet[slots, column] != occurred).any():
            raise table.error(int(rows[clash.argmax()]), "this time came before, and differs")
    wet = wet.reshape(count, parts, -1)
    halves = np.split(wet, 2, axis=1) if parts % 2 == 0 else [wet, wet]
    early = (
        wet[:, : _SIX_HOURS // length] if _SIX_HOURS % length == 0 else np.full_like(wet, np.nan)
    )
    starts = (origin + deck.period * np.arange(count)).astype("datetime64[h]")
    known = any_of(halves[0]), any_of(halves[1]), any_of(early)
    totals = np.where(any_of(wet) == 1, fallen.reshape(wet.shape).sum(axis=1), np.nan)
    return Occurrences(list(series), starts, *known, columns, complete_after, totals)


def _series(
    table: Table,
    deck: PopDeck,
    time_columns: list[str],
    field_columns: Collection[str],
    fills: FillValues,
) -> tuple[dict[str, tuple[Array, Array]], list[str]]:
    """Each station's rows and amounts [mm], from a column for each or a column of stations."""
    station = table.find(*STATION_NAMES)
    if station:
        stems = {split_unit("length", name)[0].lower(): name for name in table.names}
        usual = (stems[each] for each in _AMOUNT_NAMES if each in stems)
        named = [*deck.columns, *(name for name in usual if name not in field_columns)]
        deck.require(named, "COLUMNS", f"the name of the amounts' column in {table.name}")
        column = table.need(named[0])
        amounts, labels = _millimetres(table, column, deck, fills), table.labels(station)
        rows = {label: np.flatnonzero(labels == label) for label in dict.fromkeys(labels)}
        return {label: (own, amounts[own]) for label, own in rows.items()}, [column]
    series, columns = {}, []
    besides = time_columns if deck.columns else [*time_columns, *field_columns]
    for pattern in deck.columns or ("*",):
        for name in matching(table, [pattern], besides):
            series[place_in(name, pattern)] = (
                np.arange(len(table)),
                _millimetres(table, name, deck, fills),
            )
            columns.append(name)
    return series, columns


def place_in(name: str, pattern: str) -> str:
    """What the * stands for, less any unit."""
    before, star, after = pattern.partition("*")
    inner = name[len(before) : len(name) - len(after)] if star and "*" not in after else name
    return split_unit("length", inner)[0] if inner.endswith((")", "]", "_mm", "_cm")) else inner


def _millimetres(table: Table, name: str, deck: PopDeck, fills: FillValues) -> Array:
    marked = split_unit("length", name)[1] if not deck.unit else scale_of("length", deck.unit)
    if marked is None:
        raise deck.error(
            f"{excerpt(name)} in {table.name} does not say its unit; give UNIT='mm', 'cm' or 'in'"
        )
    amounts = 1000 * marked.to_base(fills.dropped(table.numbers(name, clean=without_trace), name))
    wrong = (amounts < 0) | (amounts > _MOST_MILLIMETRES)
    table.tell(
        "impossible",
        int(wrong.sum()),
        f"{name} has {counted(wrong.sum(), 'impossible amount')}, taken as missing",
    )
    return np.where(wrong, np.nan, amounts)
