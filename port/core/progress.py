"""How a long job says how far it is, without knowing who listens."""

from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeAlias, TypeVar

Listener: TypeAlias = Callable[[int, int, str], None]
"""Takes how many are done, of how many, of what."""

_Item = TypeVar("_Item")
_listener: ContextVar[Listener | None] = ContextVar("listener", default=None)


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


def tracked(items: Collection[_Item], noun: str) -> Iterator[_Item]:
    """Yield the items, and report the progress through them."""
    for done, item in enumerate(items):
        report(done, len(items), noun)
        yield item
    report(len(items), len(items), noun)
