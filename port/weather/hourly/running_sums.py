"""Turns radiation that is summed from a fixed hour of each day into sums over each record."""

from dataclasses import replace

import numpy as np

from port.core.arrays import Array, Integers
from port.core.caller import option
from port.core.errors import InputError
from port.core.notices import Notices
from port.weather.hourly.reports import Reports, Timing
from port.weather.hourly.steps import DAY, HOUR, commonest

_FLUXES = ("radiation", "direct", "diffuse", "longwave")
_NOISE = 1e-4  # of the largest value, which packing leaves in a sum that stands still
_NEARLY_A_DAY = 20 * HOUR


def without_running_sums(reports: Reports, name: str) -> Reports:
    """Difference each sum that only rises through the day, and refuse a mean that does so."""
    for column in reports.columns:
        quantity = column.quantity
        if quantity not in _FLUXES or quantity not in reports.values:
            continue
        values = reports.values[quantity]
        known = np.isfinite(values)
        seconds = reports.times.astype("datetime64[s]").astype(np.int64)
        times, first = np.unique(seconds[known], return_index=True)
        totals, is_sum = values[known][first], quantity in reports.sums
        if not _is_running(times, totals, is_sum):
            continue
        seen = f"{column.name} only rises through each day, so is a running sum"
        if not is_sum:
            mend = option("columns", {quantity: f"{column.name}:UNIT"})
            cause = f"{seen}, and not in {column.unit}; give {mend} (J/m2, Wh/m2 or the like)"
            raise InputError(cause, source=name, argument="columns")
        parts = np.full(len(values), np.nan)
        parts[known] = _differences(times, totals)[np.searchsorted(times, seconds[known])]
        notices = Notices(reports.notices)
        notices.add("running-sum", 1, f"{name}: {seen}; each record gets its own increase")
        reports = replace(
            reports,
            values=reports.values | {quantity: parts},
            timing_of=reports.timing_of | {quantity: Timing("end")},
            notices=notices,
        )
    return reports


def _is_running(times: Integers, totals: Array, is_sum: bool) -> bool:
    """Look for one fall a day at most. True sunlight falls step by step, all afternoon."""
    if len(times) < 4 or times[-1] - times[0] < _NEARLY_A_DAY:
        return False
    change, noise = np.diff(totals), _NOISE * totals.max()
    falls, rises = times[1:][change < -noise], int((change > noise).sum())
    if rises < 3 * max(len(falls), 1) or commonest(np.diff(times)) > 6 * HOUR:
        return False
    if (np.diff(falls) < _NEARLY_A_DAY).sum() > 0.1 * len(falls):
        return False
    stands_still = (np.abs(change) <= noise) & (totals[1:] > noise)
    return is_sum or bool(len(falls) and stands_still.sum() > len(falls))


def _differences(times: Integers, totals: Array) -> Array:
    """Find each record's own sum. It is unknown after a gap, unless the sum starts anew there."""
    change, gaps = np.diff(totals, prepend=np.nan), np.diff(times, prepend=times[0])
    step = commonest(gaps[1:])
    follows = gaps < 1.5 * step
    starts = follows & (change < -_NOISE * totals.max())
    hours = np.unique(times[starts] % DAY)
    if len(hours) == 1:  # after a dark day, the new sum may start above the old
        starts = times % DAY == hours[0]
    return np.where(starts, totals, np.where(follows, np.maximum(change, 0), np.nan))
