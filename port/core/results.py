"""What every public function and result shares: a short repr, and Python warnings."""

import textwrap
from collections.abc import Callable, Mapping
from dataclasses import fields, is_dataclass
from functools import wraps
from inspect import signature
from typing import ParamSpec, TypeVar

import numpy as np

from port.core.caller import Caller, called_by
from port.core.errors import StoppedEarly
from port.core.extras import extras_explained
from port.core.notices import KnownDefect, Notice, Notices, is_heard, notices_to, warn_of
from port.core.words import counted

_Arguments = ParamSpec("_Arguments")
_Returned = TypeVar("_Returned")
_WIDTH = 90
_WAYS_OUT = ("to_frame", "to_xarray", "plot")
_MOST_WARNINGS = 5
_LONGEST_HEADING, _LONGEST_REPR = 140, 1850


class Result:
    """The base of each public dataclass that can be large. Declare it with `repr=False`."""

    def __repr__(self) -> str:
        shown = (each.name for each in fields(self) if each.repr)  # type: ignore[arg-type]
        lines = [f"  {n}: {_brief(getattr(self, n))}" for n in shown if n != "warnings"]
        told = _warning_lines(getattr(self, "warnings", ()))
        while sum(len(line) + 1 for line in lines + told) > _LONGEST_REPR:
            lines[-2:] = ["  ..."]
        if ways := [f"{name}()" for name in _WAYS_OUT if hasattr(self, name)]:
            told.append(f"  methods: {', '.join(ways)}")
        heading = ": ".join(filter(None, [type(self).__name__, self._headline()]))
        return "\n".join([heading[:_LONGEST_HEADING], *lines, *told])

    def _headline(self) -> str:
        """Put the result in a few words."""
        return ""


def _brief(value: object) -> str:
    if isinstance(value, np.ndarray) and value.ndim == 0:
        value = value.item()
    if isinstance(value, np.ndarray):
        if value.dtype.kind == "M" and value.ndim == 1 and value.size:
            return f"{value.size:,}, from {value[0]} to {value[-1]}"
        return f"array of {' by '.join(f'{size:,}' for size in value.shape)}"
    if isinstance(value, Mapping):
        return _cut("keys " + ", ".join(map(str, value)) if value else "none")
    if isinstance(value, tuple | list):
        if all(isinstance(each, str | int | float) for each in value):
            return _cut(", ".join(map(_brief, value[:50])) or "none")
        return f"{len(value):,} of {type(value[0]).__name__}"
    if isinstance(value, bytes):
        return counted(len(value), "byte")
    if isinstance(value, float):
        return f"{value:.6g}"
    if isinstance(value, Result) or (is_dataclass(value) and len(repr(value)) > _WIDTH):
        return type(value).__name__
    return _cut(value if isinstance(value, str) else repr(value))


def _cut(text: str, width: int = _WIDTH) -> str:
    return textwrap.shorten(text[: 2 * width], width, placeholder=" ...")


def _warning_lines(notices: tuple[Notice, ...]) -> list[str]:
    about_input = [each for each in notices if not isinstance(each, KnownDefect)]
    lines = [f"  warning: {_cut(each.message, 240)}" for each in about_input[:_MOST_WARNINGS]]
    if more := about_input[_MOST_WARNINGS:]:
        lines.append(f"  more warnings: {_cut(', '.join(each.code for each in more))}")
    defects = [f"{each.code} ({each.count:,})" for each in notices if isinstance(each, KnownDefect)]
    if defects:
        lines.append(f"  defects of the original: {_cut(', '.join(defects), 300)}")
    return lines


def public(function: Callable[_Arguments, _Returned]) -> Callable[_Arguments, _Returned]:
    """Make a function word its messages for Python, and raise its notices as Python warnings.

    A command, or another public function, reports them itself. A warning that came in with an
    argument was raised when that argument was made.
    """
    caller = Caller(arguments=frozenset(signature(function).parameters))

    @wraps(function)
    def called(*arguments: _Arguments.args, **named: _Arguments.kwargs) -> _Returned:
        if is_heard():
            return function(*arguments, **named)
        notices = Notices()
        try:
            with (
                extras_explained(),
                called_by(caller),
                notices_to(lambda one: notices.extend([one])),
            ):
                result = function(*arguments, **named)
            notices.extend(_notices_of(result))
            return result
        except StoppedEarly as stop:
            notices.extend(_notices_of(stop.result))
            raise
        finally:
            known = [n for each in (*arguments, *named.values()) for n in _notices_of(each)]
            for notice in notices:
                if notice not in known and not isinstance(notice, KnownDefect):
                    warn_of(notice, stacklevel=2)

    return called


def _notices_of(value: object) -> tuple[Notice, ...]:
    return tuple(getattr(value, "warnings", ())) if is_dataclass(value) else ()
