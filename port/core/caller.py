"""Spells an argument in a message as the caller would: as a command's flag, or as in Python."""

import json
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass

from port.core.shell import shell_word

READING_ARGUMENTS = (
    *("station", "latitude", "longitude", "utc_offset", "humidity", "sky_cover"),
    *("columns", "utc", "hour_ending", "date_order", "card_wind", "year"),
)
"""Those that say how to read hourly weather. In Python they belong to `read_hourly`."""

_OTHER_FLAGS = {"columns": "--column", "start": "--from", "end": "--to", "as_json": "--json"}


@dataclass(frozen=True)
class Caller:
    """Who reads the messages. A job for another process takes it along."""

    is_command: bool = False
    arguments: frozenset[str] = frozenset(READING_ARGUMENTS)
    """In Python, the arguments of the function that was called."""


_caller: ContextVar[Caller | None] = ContextVar("caller", default=None)


def current_caller() -> Caller | None:
    return _caller.get()


@contextmanager
def called_by(caller: Caller | None) -> Iterator[None]:
    token = _caller.set(caller)
    try:
        yield
    finally:
        _caller.reset(token)


def option(name: str, value: object = None) -> str:
    """Write the argument `name`, with a value if one is given, for whoever made this call.

    `option("utc", True)` is `--utc` or `utc=True`, and `option("columns", {"wind": "W:mph"})` is
    `--column wind=W:mph` or `columns={"wind": "W:mph"}`.
    """
    caller = _caller.get() or Caller()
    if caller.is_command:
        flag = _OTHER_FLAGS.get(name, f"--{name.replace('_', '-')}")
        if isinstance(value, Mapping):
            words = (shell_word(f"{key}={each}") or f"{key}=NAME" for key, each in value.items())
            return " ".join(f"{flag} {word}" for word in words)
        return flag if value is None or value is True else f"{flag} {value}"
    if isinstance(value, str | Mapping):
        value = json.dumps(value, ensure_ascii=False)
    written = f"{name}=" if value is None else f"{name}={value}"
    if name in READING_ARGUMENTS and name not in caller.arguments:
        return f"read_hourly(..., {written})"
    return f"`{name}`" if value is None else written
