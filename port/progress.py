"""How a long job says how far it is, or what it left out, without knowing who listens."""

from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeAlias, TypeVar

from port.errors import Notice, warn_of

Listener: TypeAlias = Callable[[int, int, str], None]
"""Takes how many are done, of how many, of what."""

_Item = TypeVar("_Item")
_listener: ContextVar[Listener | None] = ContextVar("listener", default=None)
_notified: ContextVar[Callable[[Notice], None] | None] = ContextVar("notified", default=None)


@contextmanager
def reporting_to(listener: Listener) -> Iterator[None]:
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)


def report(done: int, total: int, noun: str) -> None:
    if listener := _listener.get():
        listener(done, total, noun)


@contextmanager
def notices_to(listener: Callable[[Notice], None]) -> Iterator[None]:
    token = _notified.set(listener)
    try:
        yield
    finally:
        _notified.reset(token)


def is_heard() -> bool:
    """Whether some caller has taken on the reporting of notices."""
    return _notified.get() is not None


def notify(notice: Notice) -> None:
    """For a notice that belongs to no result, such as one about a plot or a wait."""
    if listener := _notified.get():
        listener(notice)
    else:
        warn_of(notice, stacklevel=2)


def tracked(items: Collection[_Item], noun: str) -> Iterator[_Item]:
    for done, item in enumerate(items):
        report(done, len(items), noun)
        yield item
    report(len(items), len(items), noun)
