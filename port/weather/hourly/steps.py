"""How long a file's records are, and how records of any length become hours."""

from typing import NamedTuple

import numpy as np

from port.core.arrays import Array, Integers, Mask
from port.weather.hourly.reports import Stamp

MINUTE, HOUR, DAY = 60, 3600, 86400
_STEADY_RUN = 8  # so many equal gaps in a row show that the step has changed
_LONGEST_CHANGED_STEP = 6 * HOUR
_NEARLY_WHOLE = 10 * MINUTE  # an hour's record that starts this near an hour is that hour
_SHARE_BEFORE_STAMP = {"middle": 0.5, "end": 1.0}


def commonest(values: Integers) -> int:
    distinct, counts = np.unique(values, return_counts=True)
    return int(distinct[counts.argmax()])


def distinct(values: Integers) -> Integers:
    """In rising order. Most files are so already, and need no sorting."""
    return values if (np.diff(values) > 0).all() else np.unique(values)


def record_lengths(seconds: Integers, filled: Mask, stamp: Stamp) -> Integers:
    """Each row's length [s], from the gaps between the rows that are `filled` with a value.

    Stamps that keep no step of up to a day are taken for hours with gaps between them.
    """
    known = distinct(seconds[filled])
    gaps = np.diff(known)
    if not gaps.size:
        return np.full(len(seconds), HOUR)
    gaps = np.where(gaps >= MINUTE - 10, (gaps + MINUTE // 2) // MINUTE * MINUTE, gaps)
    usual = commonest(gaps)
    if usual > HOUR:
        repeats = int((gaps == usual).sum())
        steady = (repeats > 1 and 3 * repeats >= len(gaps)) or not (known % DAY).any()
        if not steady or usual % HOUR or DAY % usual:
            usual = HOUR
    starts = np.flatnonzero(np.diff(gaps, prepend=0))
    steps = gaps[starts]
    runs = np.diff(starts, append=len(gaps)) >= _STEADY_RUN
    runs &= (steps <= HOUR) | (steps % HOUR == 0)
    runs &= steps <= max(usual, _LONGEST_CHANGED_STEP)
    if (steps[runs] == usual).all():
        return np.full(len(seconds), usual)
    run = np.searchsorted(known[starts[runs]], seconds, "left" if stamp == "end" else "right") - 1
    lengths: Integers = steps[runs][run.clip(0)]
    return lengths


def record_starts(seconds: Integers, lengths: Integers, stamp: Stamp) -> Integers:
    if stamp == "unsaid":
        return np.where(lengths == DAY, seconds // DAY * DAY, seconds)
    return seconds - (lengths * _SHARE_BEFORE_STAMP.get(stamp, 0)).astype(np.int64)


class Pieces(NamedTuple):
    """Records cut at the ends of hours. Each array has a value for each piece."""

    row: Integers
    hour: Integers
    """Counted from 1970."""
    weight: Array
    """Its length, as a share of the longest piece's."""
    own: Mask
    """False where a short record only spills into the hour, which alone gives it no value."""

    @classmethod
    def cut(cls, starts: Integers, lengths: Integers, points: Mask) -> "Pieces":
        """The rows that are `points` fall whole into the hour in which they start."""
        nearest = (starts + HOUR // 2) // HOUR * HOUR
        whole = (lengths % HOUR == 0) & (np.abs(starts - nearest) <= _NEARLY_WHOLE) & ~points
        starts = np.where(whole, nearest, np.where(points, starts // HOUR * HOUR, starts))
        ends = starts + np.where(points, lengths.clip(max=HOUR), lengths)
        counts = (ends - 1) // HOUR - starts // HOUR + 1
        row = np.repeat(np.arange(len(starts)), counts)
        hour = starts[row] // HOUR + np.arange(len(row)) - (np.cumsum(counts) - counts)[row]
        seconds = np.minimum(ends[row], (hour + 1) * HOUR) - np.maximum(starts[row], hour * HOUR)
        own = (lengths > HOUR)[row] | (hour == ((starts + ends) // 2 // HOUR)[row])
        return cls(row, hour, seconds / seconds.max(), own)

    def shares(self, shape: Array) -> Array:
        """Factors that follow `shape` within each record and keep its mean; 1 if it has none."""
        mean = np.bincount(self.row, self.weight * shape) / np.bincount(self.row, self.weight)
        shares = np.ones(len(shape))
        np.divide(shape, mean[self.row], shares, where=mean[self.row] > 0)
        return shares

    def means(self, values: Array, hours: Integers) -> Array:
        """In each of the rising `hours`, from a value for each piece."""
        place = np.searchsorted(hours, self.hour).clip(max=len(hours) - 1)
        used = np.isfinite(values) & (hours[place] == self.hour)
        place, weight, count = place[used], self.weight[used], len(hours)
        means = np.full(count, np.nan)
        np.divide(
            np.bincount(place, weight * values[used], count),
            np.bincount(place, weight, count),
            means,
            where=np.bincount(place, self.own[used], count) > 0,
        )
        return means


def nearest_hour(seconds: Integers) -> Integers:
    """A report at half past goes to the hour before."""
    return (seconds + HOUR // 2 - 1) // HOUR


def best_reports(seconds: Integers, special: Mask | None, values: Array, hours: Integers) -> Array:
    """For each hour, the value of the routine report closest to it, or else of a special one."""
    hour = nearest_hour(seconds)
    rank = np.abs(seconds - hour * HOUR) + (0 if special is None else HOUR * special)
    rows = np.argsort(rank, kind="stable")[::-1]
    place = np.searchsorted(hours, hour).clip(max=len(hours) - 1)
    rows = rows[(np.isfinite(values) & (hours[place] == hour))[rows]]
    best = np.full(len(hours), np.nan)
    best[place[rows]] = values[rows]
    return best


def step_words(seconds: float) -> str:
    """Such as "three-hourly" or "10-minute", to go before "records"."""
    named = {1: "hourly", 2: "two-hourly", 3: "three-hourly", 6: "six-hourly", 24: "daily"}
    if seconds >= HOUR:
        return named.get(int(seconds // HOUR), f"{seconds / HOUR:g}-hourly")
    return f"{seconds / MINUTE:g}-minute" if seconds >= MINUTE else f"{seconds:g}-second"
