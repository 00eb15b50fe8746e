"""Where input comes from, what messages call it, and how much of it is taken."""

import io
import os
from collections.abc import Sequence
from pathlib import Path
from typing import IO, TypeAlias

from port.core import limits
from port.core.errors import InputError
from port.reading.in_memory import InMemory, in_memory

Source: TypeAlias = str | os.PathLike[str] | bytes | IO[bytes] | IO[str] | InMemory
"""A path, a file's content as bytes, or an open file. A table may also be a DataFrame."""


def source_name(source: Source) -> str:
    if isinstance(source, str | os.PathLike):
        return os.fspath(source)
    name = getattr(in_memory(source) or source, "name", None)
    return "standard input" if name == "<stdin>" else name if isinstance(name, str) else "input"


def named_bytes(content: bytes, name: str) -> IO[bytes]:
    """Content that is already read, under the name that messages should give it."""
    file = io.BytesIO(content)
    file.name = name
    return file


def as_sources(data: Source | Sequence[Source]) -> list[Source]:
    if isinstance(data, str | bytes | os.PathLike) or not isinstance(data, Sequence):
        return [data]
    if not data:
        raise InputError("no file was given")
    return list(data)  # type: ignore[arg-type]


def stored_bytes(source: Source, limit: int) -> bytes:
    """Read the content of `source` as it is stored."""
    name = source_name(source)
    try:
        if isinstance(source, bytes):
            data = source
        elif isinstance(source, str | os.PathLike):
            with Path(source).open("rb") as file:
                check_size(name, os.fstat(file.fileno()).st_size, limit)
                data = file.read(limit + 1)
        elif in_memory(source):
            raise InputError("cannot stand for this kind of file; give its path", source=name)
        elif hasattr(source, "read"):
            content = source.read(limit + 1)
            data = content.encode() if isinstance(content, str) else content
        else:
            kinds = "a path, bytes, an open file or a DataFrame"
            raise InputError(f"a value of type {type(source).__name__} is no input; give {kinds}")
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}", source=name) from error
    check_size(name, len(data), limit)
    return data


def check_size(name: str, size: int, limit: int) -> None:
    if size > limit:
        raise InputError(
            f"holds more than the limit of {limit // limits.MEBIBYTE} MiB; split it", source=name
        )


def check_count(name: str, count: int, limit: int, what: str) -> None:
    if count > limit:
        raise InputError(f"holds more than the limit of {limit:,} {what}; split it", source=name)
