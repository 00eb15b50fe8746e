"""The seasons that have equations of their own, and the check that a test is on new dates."""

import calendar
from typing import NamedTuple

import numpy as np

from port.core.arrays import Array
from port.core.notices import Notices
from port.core.period import parse_date


class Season(NamedTuple):
    name: str
    months: tuple[int, ...]


def month_range(first: int, last: int) -> tuple[int, ...]:
    """List the months from `first` to `last`, which may run on past December."""
    return tuple((first - 1 + step) % 12 + 1 for step in range((last - first) % 12 + 1))


GROUPINGS = {
    "season": tuple(
        Season(name, month_range(first, (first + 1) % 12 + 1))
        for name, first in (("winter", 12), ("spring", 3), ("summer", 6), ("autumn", 9))
    ),
    "month": tuple(Season(calendar.month_abbr[month], (month,)) for month in range(1, 13)),
    "year": (Season("year", month_range(1, 12)),),
}


def check_overlap(times: Array, first: str, last: str, notices: Notices) -> None:
    """Warn if a test takes in the period that the equations were derived on."""
    days = np.unique(times.astype("datetime64[D]"))
    count = int(((days >= parse_date(first)) & (days <= parse_date(last))).sum())
    message = (
        f"{count:,} of the {len(days):,} days lie in the period of the derivation, {first} to "
        f"{last}, so the scores flatter the equations; verify on other dates"
    )
    notices.add("dependent-data", count, message)
