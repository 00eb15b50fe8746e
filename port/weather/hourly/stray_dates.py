"""Finds a row whose year is a slip, before it stretches a record or passes for a typical year."""

import numpy as np

from port.core.arrays import Array, Integers
from port.weather.hourly.reports import Reports

_APART = 30  # days with no row, on both sides of a stray one
_NEAR = 3  # days between rows that follow each other
_OTHER_YEAR = 300  # [days]
_DECADE, _LIFETIME = 3650, 25_000  # [days]
_MOST_STRAYS = 24


def check_stray_dates(reports: Reports) -> None:
    """Refuse a row, or a few, that stand alone in another year than the rows around them."""
    days = reports.times.astype("datetime64[D]").astype(np.int64)
    if len(days) < 4 or np.abs(np.diff(days)).max() < _OTHER_YEAR:
        return
    order = np.argsort(days, kind="stable")
    groups = np.split(order, np.flatnonzero(np.diff(days[order]) > _APART) + 1)
    few = [
        np.sort(rows) for rows in groups if len(rows) <= np.clip(len(days) // 100, 1, _MOST_STRAYS)
    ]
    if sum(map(len, few)) > len(days) / 4:  # the whole record is sparse
        return
    for rows in few:
        if _is_stray(days, rows):
            row = int(rows[0])
            own, usual = days[[row, row - 1 if row else rows[-1] + 1]].astype("datetime64[D]")
            cause = f"its date, {own}, is far from the other rows' (the one beside it is {usual})"
            raise reports.blame(row, f"{cause}; correct the year, or delete the row")


def _is_stray(days: Array, rows: Integers) -> bool:
    first = int(rows[0])
    last = first + int((rows - first == np.arange(len(rows))).sum()) - 1
    if first > 0 and last < len(days) - 1:
        before, after = days[first - 1], days[last + 1]
        if abs(after - before) <= _NEAR:
            return bool(abs(days[first] - before) >= _OTHER_YEAR)
    rest = np.delete(days, rows)
    gap = np.abs(rest - days[first]).min()
    if gap > _LIFETIME:
        return True
    if first > 0 and last < len(days) - 1:
        return False
    own, beside = (days[first], days[first - 1]) if first else (days[last], days[last + 1])
    in_its_season = abs((own - beside + 182.6) % 365.25 - 182.6) <= _NEAR
    # A typical year changes its year where a month ends.
    months = np.array([own - 1, own + 1]).astype("datetime64[D]").astype("datetime64[M]")
    if in_its_season:
        return bool(abs(own - beside) >= _OTHER_YEAR and months[0] == months[1])
    return bool(gap > max(_DECADE, np.ptp(rest)))
