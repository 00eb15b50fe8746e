"""Finds values that were not measured: straight lines and constants that fill a gap."""

from typing import NamedTuple

import numpy as np

from port.core.arrays import Array, Integers, Mask
from port.core.notices import Notices
from port.core.words import counted
from port.weather.hourly.file_hours import UNITS, Hours
from port.weather.hourly.steps import HOUR


class _Limit(NamedTuple):
    words: str
    hours: int
    """No weather keeps to a line for so long."""
    tolerance: float
    """What rounding adds to a line."""


_LIMITS = {
    "temperature": _Limit("temperature", 48, 0.11),
    "dew_point": _Limit("dew point", 72, 0.11),
    "humidity": _Limit("humidity", 72, 1.01),
    "wind": _Limit("wind", 72, 0.11),
    "radiation": _Limit("radiation", 24, 1.01),
    "longwave": _Limit("long-wave radiation", 48, 1.01),
}
_FEWEST_RECORDS = 12
_FOG = 97  # [%] can last for days
_DARK = 10  # [W/m²]; days without sunlight have their own check
_STEADY_SKY = 72  # [h]
_MOST_NAMED = 3


def find_filler(made: Hours, notices: Notices) -> tuple[Mask, Mask]:
    """The hours in which any quantity is filler, and those in which the radiation is."""
    suspect = np.zeros(len(made.hours), dtype=bool)
    in_radiation = suspect.copy()
    step = max(made.step // HOUR, 1)
    record = (made.hours - made.hours[0]) // step
    found: dict[tuple[str, str], list[str]] = {}
    counts = {}
    for quantity, values in made.values.items():
        known = np.isfinite(values)
        if quantity == "sky_cover":
            filler = known & (known.sum() >= _STEADY_SKY and np.ptp(values[known]) == 0)
            words = "sky cover"
        elif quantity in _LIMITS:
            words, hours, tolerance = _LIMITS[quantity]
            series = _by_record(record, values, known)
            if quantity == "humidity":
                series[series >= _FOG] = np.nan
            if quantity == "radiation":
                series[series <= _DARK] = np.nan
            filler = (
                _straight(series, max(hours // step, _FEWEST_RECORDS), tolerance)[record] & known
            )
        else:
            continue
        if filler.any():
            level = values[filler]
            shape = "on a straight line"
            if np.ptp(level) == 0:
                shape, words = "constant", f"{words} ({level[0]:.4g} {UNITS[quantity]})"
            key = (shape, dates(made.hours[filler]))
            found.setdefault(key, []).append(words)
            counts[key] = int(filler.sum())
            suspect |= filler
            if quantity == "radiation":
                in_radiation = filler
    for (shape, when), names in found.items():
        *others, last = names
        listed = f"{', '.join(others)} and {last}" if others else last
        message = f"{listed} {'are' if others else 'is'} {shape} {when}"
        message += "; this looks like filler, but is used as it is"
        notices.add("filler", counts[shape, when], f"{made.name}: {message}")
    return suspect, in_radiation


def _by_record(record: Integers, values: Array, known: Mask) -> Array:
    """An even series, in which a record that was held or spread has its own value again."""
    size = int(record[-1]) + 1
    counts = np.bincount(record[known], minlength=size)
    sums = np.bincount(record[known], values[known], size)
    series = np.full(size, np.nan)
    np.divide(sums, counts, series, where=counts > 0)
    return series


def _straight(series: Array, width: int, tolerance: float) -> Mask:
    """The values in any `width` in a row that keep to the line between their ends."""
    if len(series) < width:
        return np.zeros(len(series), dtype=bool)
    bends = np.abs(np.diff(series, 2))

    def all_within(most: float) -> Mask:
        bent = np.cumsum(np.concatenate([[0], ~(bends <= most)]))
        within: Mask = bent[width - 2 :] == bent[: 2 - width]
        return within

    exact = all_within(1e-9)
    starts = np.flatnonzero(all_within(2 * tolerance) & ~exact)
    for offset in (width // 2, *range(1, width - 1)):  # the middle rules out most at once
        first, last = series[starts], series[starts + width - 1]
        line = first + (last - first) * offset / (width - 1)
        starts = starts[np.abs(series[starts + offset] - line) <= tolerance]
    starts = np.concatenate([starts, np.flatnonzero(exact)])
    edges = np.zeros(len(series) + 1, dtype=int)
    edges[starts] += 1
    edges[starts + width] -= 1
    return np.cumsum(edges[:-1]) > 0


def dates(hours: Integers) -> str:
    """Such as "from 2018-03-19 to 2018-04-05", for rising hours counted from 1970."""
    days = np.unique(hours // 24)
    runs = np.split(days.astype("datetime64[D]"), np.flatnonzero(np.diff(days) > 1) + 1)
    named = [
        f"on {run[0]}" if len(run) == 1 else f"from {run[0]} to {run[-1]}"
        for run in runs[:_MOST_NAMED]
    ]
    if len(runs) > _MOST_NAMED:
        named.append(f"in {counted(len(runs) - _MOST_NAMED, 'more spell')}")
    return " and ".join(filter(None, (", ".join(named[:-1]), named[-1])))
