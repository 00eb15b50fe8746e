"""Warnings: how they are collected for a result, and how they reach the caller."""

import warnings
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass


@dataclass(frozen=True)
class Notice:
    """A warning that goes with a result, in its `warnings`.

    Attributes
    ----------
    code : str
        A short name for the kind of warning, which stays the same in later releases.
    count : int
        How many values, hours or rows it concerns.
    message : str
        The warning in words, which may change.
    """

    code: str
    count: int
    message: str

    def __str__(self) -> str:
        return self.message


class KnownDefect(Notice):
    """A `Notice` of what a defect of the original program did to this run.

    Attributes
    ----------
    code, count, message
        As in `Notice`. The program's page of the manual explains each code.
    """


class InputWarning(UserWarning):
    """The Python warning for each `Notice` about the input.

    Attributes
    ----------
    notice : Notice
        The same warning as it stands in the result's `warnings`.
    """

    def __init__(self, notice: Notice) -> None:
        super().__init__(notice)
        self.notice = notice


class Notices:
    """The warnings of one run, in order and without repeats.

    A public function makes one, passes it down to each step, and freezes it into its result.
    """

    def __init__(self, known: Iterable[Notice] = ()) -> None:
        self._notices = dict.fromkeys(known)

    def add(self, code: str, count: int, message: str) -> None:
        """Add a warning that concerns `count` values, unless that is none."""
        if count:
            self._notices[Notice(code, int(count), message)] = None

    def extend(self, notices: Iterable[Notice]) -> None:
        self._notices.update(dict.fromkeys(notices))

    def __iter__(self) -> Iterator[Notice]:
        return iter(self.freeze())

    def freeze(self) -> tuple[Notice, ...]:
        return tuple(self._notices)


_listener: ContextVar[Callable[[Notice], None] | None] = ContextVar("listener", default=None)


@contextmanager
def notices_to(listener: Callable[[Notice], None]) -> Iterator[None]:
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)


def is_heard() -> bool:
    """Tell whether some caller has taken on the reporting of notices."""
    return _listener.get() is not None


def notify(notice: Notice) -> None:
    """Tell the caller at once of something that belongs to no result, such as a plot or a wait."""
    if listener := _listener.get():
        listener(notice)
    else:
        warn_of(notice, stacklevel=2)


def warn_of(notice: Notice, *, stacklevel: int = 1) -> None:
    warnings.warn(InputWarning(notice), stacklevel=stacklevel + 1)
