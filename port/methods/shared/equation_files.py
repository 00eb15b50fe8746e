"""Equation sets as versioned JSON: one writer, and one reader that checks every field's type."""

import json
import math
import os
import types
from dataclasses import MISSING, asdict, fields, is_dataclass
from typing import Any, ClassVar, Self, get_args, get_origin, get_type_hints

from port.core.errors import InputError
from port.core.notices import notify
from port.core.period import parse_date
from port.output.files import PathLike, write_file
from port.reading import Source, read_text


class EquationFile:
    """The base of a frozen dataclass of tuples, text and numbers that can be saved.

    A format raises its own `VERSION` when it gains fields. Each new field has a default, which a
    file of an older version takes.
    """

    FORMAT: ClassVar[str]
    VERSION: ClassVar[int] = 1

    def save(self, path: PathLike) -> None:
        """Write the equations as JSON, with the format's name and version.

        Parameters
        ----------
        path : str or path
            The file to write.
        """
        if not isinstance(path, str | os.PathLike):
            cause = f"`path` is of type {type(path).__name__}; give a file's name"
            raise InputError(cause, argument="path")
        content = {"format": self.FORMAT, "version": self.VERSION, **asdict(self)}  # type: ignore[call-overload]
        write_file(path, json.dumps(content, indent=1, allow_nan=False) + "\n")

    @classmethod
    def load(cls, source: Source | Self) -> Self:
        """Read equations that `save` or a `derive` command wrote.

        Parameters
        ----------
        source : path, bytes or open file
            The JSON file. Equations, or the derivation that holds them, are taken as they are.
        """
        if isinstance(held := getattr(source, "equations", None), EquationFile):
            source = held  # type: ignore[assignment]
        if isinstance(source, cls):
            return source
        if isinstance(source, EquationFile):
            raise InputError(f"{source.FORMAT} were given where {cls.FORMAT} are needed")
        text = read_text(source)
        for notice in text.notices:
            notify(notice)
        try:
            content = json.loads(text.content)
        except (ValueError, RecursionError) as error:
            cause = f"is not JSON, or is cut short; {cls.FORMAT} were expected"
            raise text.error(getattr(error, "lineno", 1), cause) from None
        found = content.get("format") if isinstance(content, dict) else None
        if found != cls.FORMAT:
            holds = found if str(found).startswith("wxport ") else "something else"
            raise InputError(f"holds {holds}, not {cls.FORMAT}", source=text.name)
        if content.get("version") not in range(1, cls.VERSION + 1):
            raise InputError(
                f"has format version {content.get('version')!r}, and this release "
                f"reads up to {cls.VERSION}; upgrade wxport",
                source=text.name,
            )
        try:
            loaded: Self = _typed(cls, content, "", is_older=content["version"] < cls.VERSION)
        except ValueError as error:
            raise InputError(f"{error}; derive the equations again", source=text.name) from None
        return loaded


def require(condition: object, what: str) -> None:
    """Refuse loaded equations that fail one of their dataclass's own checks."""
    if not condition:
        raise ValueError(what)


def require_period(first_day: str, last_day: str) -> None:
    require(parse_date(first_day) <= parse_date(last_day), "its period is backward")


def _typed(kind: Any, value: Any, place: str, is_older: bool) -> Any:
    if isinstance(kind, types.UnionType):
        return None if value is None else _typed(get_args(kind)[0], value, place, is_older)
    if isinstance(kind, type) and is_dataclass(kind):
        require(isinstance(value, dict), f"{place} is not an object")
        hints, parts = get_type_hints(kind), {}
        for field in fields(kind):
            inner = f"{place}.{field.name}".lstrip(".")
            if is_older and field.name not in value and field.default is not MISSING:
                continue
            require(field.name in value, f"{inner} is missing")
            parts[field.name] = _typed(hints[field.name], value[field.name], inner, is_older)
        try:
            return kind(**parts)
        except ValueError as error:
            raise ValueError(f"{place or 'the file'} is damaged: {error}") from None
    if get_origin(kind) is tuple:
        require(isinstance(value, list), f"{place} is not a list")
        return tuple(
            _typed(get_args(kind)[0], v, f"{place}[{n}]", is_older) for n, v in enumerate(value)
        )
    if kind is float:
        is_number = type(value) in (int, float) and abs(value) < 1e300 and math.isfinite(value)
        require(is_number, f"{place} is not a number")
        return float(value)
    if kind is int and type(value) is float and value.is_integer():  # as some JSON tools write it
        return int(value)
    require(type(value) is kind, f"{place} is not of type {kind.__name__}")
    return value
