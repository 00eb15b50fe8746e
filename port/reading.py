"""The one place where input is opened, unpacked and decoded."""

import codecs
import io
import os
import zlib
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import IO, TypeAlias

from port import limits
from port.errors import InputError, Notice

Source: TypeAlias = str | os.PathLike[str] | bytes | IO[bytes] | IO[str]
"""A path, a file's content as bytes, or an open file."""


_MARKED_ENCODINGS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_DOCUMENTS = (
    (b"PK\x03\x04", "a zip archive or an office document"),
    (b"\xd0\xcf\x11\xe0", "an office document"),
    (b"{\\rtf", "a Rich Text document"),
    (b"%PDF", "a PDF document"),
)
_EBCDIC_CARD_CHARACTERS = (
    "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789 {}".encode("cp037")
)
EBCDIC = "cp037"
GUESSED_CODE_PAGE = "cp1252"


@dataclass(frozen=True)
class Unpacked:
    """A file's bytes, out of their containers."""

    name: str
    data: bytes
    containers: tuple[str, ...] = ()
    """Outermost first."""
    notices: tuple[Notice, ...] = ()


@dataclass(frozen=True)
class Text:
    """A decoded file, every line end made a line feed."""

    name: str
    content: str
    encoding: str
    containers: tuple[str, ...] = ()
    record_ends: str = "line feeds"
    notices: tuple[Notice, ...] = ()

    def lines(self) -> list[str]:
        return self.content.removesuffix("\n").split("\n")

    def check_lines(self, lines: list[str], longest: int) -> None:
        if max(map(len, lines)) > longest:
            line = next(number for number, each in enumerate(lines, 1) if len(each) > longest)
            raise self.error(line, f"is longer than the limit of {longest:,} characters")

    def error(self, line: int, cause: str) -> InputError:
        return InputError(f"{self.name}, line {line}: {cause}")


def source_name(source: Source) -> str:
    if isinstance(source, str | os.PathLike):
        return os.fspath(source)
    name = getattr(source, "name", None)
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


def read_bytes(source: Source, *, limit: int = limits.FILE_BYTES) -> bytes:
    """The content of `source`, unpacked if it is gzip, xz or bzip2."""
    name = source_name(source)
    try:
        if isinstance(source, bytes):
            data = source
        elif isinstance(source, str | os.PathLike):
            with Path(source).open("rb") as file:
                data = file.read(limit + 1)
        else:
            content = source.read(limit + 1)
            data = content.encode() if isinstance(content, str) else content
    except OSError as error:
        raise InputError(f"{name}: cannot be read: {error.strerror}") from error
    if len(data) <= limit:
        data = _unpacked(data, name, limit)
    if len(data) > limit:
        raise InputError(
            f"{name}: holds more than the limit of {limit // limits.MEBIBYTE} MiB; split it"
        )
    return data


def unpack(source: Source, *, limit: int = limits.FILE_BYTES) -> Unpacked:
    return Unpacked(source_name(source), read_bytes(source, limit=limit))


def text_of(unpacked: Unpacked) -> Text:
    text = decode(unpacked.data, unpacked.name)
    return replace(text, containers=unpacked.containers, notices=unpacked.notices + text.notices)


def read_text(source: Source, *, limit: int = limits.FILE_BYTES) -> Text:
    return text_of(unpack(source, limit=limit))


def decode(data: bytes, name: str) -> Text:
    for signature, kind in _DOCUMENTS:
        if data.startswith(signature):
            raise InputError(f"{name}: is {kind}; unpack it, or save it as plain text or CSV")
    encoding = _encoding(data)
    try:
        content = data.decode(encoding)
    except UnicodeDecodeError as error:
        if encoding != "utf-8":
            raise InputError(
                f"{name}, byte {error.start + 1}: is not valid {encoding.upper()}; "
                "the file is damaged or cut short"
            ) from error
        encoding = GUESSED_CODE_PAGE
        content = data.removeprefix(codecs.BOM_UTF8).decode(encoding, errors="replace")
    if encoding == EBCDIC:
        content = content.replace("\r\x85", "\n").replace("\x85", "\n")
    if "\r" in content:
        content = content.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    check_count(name, content.count("\n"), limits.FILE_LINES, "lines")
    content = content.replace("\ufeff", "")
    if "\x1a" in content[-256:]:
        content = content.rstrip("\n\0").rstrip("\x1a")
    text = Text(name, content.rstrip("\0"), encoding)
    if (nul := text.content.find("\0")) >= 0:
        raise text.error(content.count("\n", 0, nul) + 1, "holds a NUL byte, so is not a text file")
    return text


def check_count(name: str, count: int, limit: int, what: str) -> None:
    if count > limit:
        raise InputError(f"{name}: holds more than the limit of {limit:,} {what}; split it")


def _encoding(data: bytes) -> str:
    for mark, encoding in _MARKED_ENCODINGS:
        if data.startswith(mark):
            return encoding
    sample = data[:65536].rstrip(b"\0")
    half = len(sample) // 2
    if half and sample[1::2].count(0) > 0.6 * half > sample[0::2].count(0):
        return "utf-16-le"
    if half and sample[0::2].count(0) > 0.6 * half > sample[1::2].count(0):
        return "utf-16-be"
    foreign = len(sample.translate(None, _EBCDIC_CARD_CHARACTERS))
    if foreign < half and b"@" in sample and b" " not in sample and not data.isascii():
        return EBCDIC
    return "utf-8"


def _unpacked(data: bytes, name: str, limit: int) -> bytes:
    # The modules are imported here to keep them out of every command's start-up.
    damage: tuple[type[Exception], ...] = (OSError, EOFError, zlib.error)
    packed: io.BufferedIOBase
    if data.startswith(b"\x1f\x8b"):
        import gzip

        packed = gzip.GzipFile(fileobj=io.BytesIO(data))
    elif data.startswith(b"\xfd7zXZ\0"):
        import lzma

        packed = lzma.LZMAFile(io.BytesIO(data))  # noqa: SIM115 (closed below)
        damage += (lzma.LZMAError,)
    elif data.startswith(b"BZh") and data[4:10] == b"1AY&SY":
        import bz2

        packed = bz2.BZ2File(io.BytesIO(data))
    else:
        return data
    try:
        with packed:
            return packed.read(limit + 1)
    except damage as error:
        raise InputError(f"{name}: the compressed file is damaged or cut short") from error
