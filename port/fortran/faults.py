"""The errors that FORTRAN G's library fixed up, and the tenth of which ended the job.

An operation that meets one signals it and goes on with the library's standard result.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from enum import Enum
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

MOST_ALLOWED = 9


class Fault(Enum):
    """By the number of the library's message, such as IHC251I."""

    OVERFLOW = 207
    DIVISION_BY_ZERO = 209
    NEGATIVE_ROOT = 251
    LARGE_EXPONENT = 252


ENDS_THE_JOB = (Fault.OVERFLOW, Fault.DIVISION_BY_ZERO, Fault.NEGATIVE_ROOT)

Log: TypeAlias = list[tuple[Fault, NDArray[Any]]]
"""Each entry says how often a fault occurred in each row of a column."""

_log: ContextVar[Log | None] = ContextVar("faults", default=None)


@contextmanager
def logged() -> Iterator[Log]:
    """Gathers the faults of the enclosed statements, in place of numpy's warnings."""
    entries: Log = []
    token = _log.set(entries)
    try:
        with np.errstate(all="ignore"):
            yield entries
    finally:
        _log.reset(token)


def current_log() -> Log:
    entries = _log.get()
    return [] if entries is None else entries


def signal(fault: Fault, rows: ArrayLike = True) -> None:
    if np.any(rows):
        current_log().append((fault, np.asarray(rows)))


@contextmanager
def only_where(reached: NDArray[np.bool_]) -> Iterator[None]:
    """Statements that an IF skips for some rows, which therefore have no faults in them."""
    with logged() as entries:
        yield
    for fault, rows in entries:
        signal(fault, np.where(reached, rows, 0))
