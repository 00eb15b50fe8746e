"""Finds a file's encoding, or each part's where one file was added to another, and decodes it."""

import codecs
import re
from collections.abc import Iterator

from port.core.errors import InputError

EBCDIC, EBCDIC_INTERNATIONAL = "cp037", "cp500"
GUESSED_CODE_PAGE = "cp1252"

_MARKS = {
    "utf-32-le": codecs.BOM_UTF32_LE,
    "utf-32-be": codecs.BOM_UTF32_BE,
    "utf-16-le": codecs.BOM_UTF16_LE,
    "utf-16-be": codecs.BOM_UTF16_BE,
}
_ASCII = bytes(range(128))
_PRINTABLE = bytes(range(32, 127)) + b"\t\r\n\x1a"
_EBCDIC_CARD_CHARACTERS = (
    "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789 {}".encode(EBCDIC)
)
_SAMPLE = 65536
_SHORTEST_PART = 6
"""Fewer bytes than this could be a few Chinese characters in UTF-16 as well as ASCII."""


def decoded(data: bytes, name: str) -> list[tuple[str, str]]:
    """The text and encoding of each part of the file. Most files have one part."""
    encoding = wide_encoding(data)
    if encoding is None and b"\0" not in data.rstrip(b"\0"):
        return _narrow(data)
    if encoding:
        try:
            content = data.decode(encoding)
            content.removeprefix("\ufeff").encode("latin-1")  # ASCII in pairs would not pass
        except UnicodeError:
            pass
        else:
            return [(content, encoding)]
    parts = []
    for start, end, wide in _stretches(data):
        if wide is None:
            parts += _narrow(data[start:end])
            continue
        try:
            parts.append((data[start:end].decode(wide), wide))
        except UnicodeDecodeError as error:
            raise InputError(
                f"{name}, byte {start + error.start + 1}: is not valid {wide.upper()}; the file is "
                "damaged, cut short, or goes on in another encoding; save it all as UTF-8"
            ) from error
    return parts


def wide_encoding(data: bytes) -> str | None:
    """UTF-16 or UTF-32, known by its mark or by the zero bytes of mostly Latin text."""
    for encoding, mark in _MARKS.items():
        if data.startswith(mark):
            return encoding
    sample = data[:256]
    if b"\0" not in sample:
        return None
    for encoding in _MARKS:
        start = sample.decode(encoding, "replace").rstrip("\0")
        plain = sum(" " <= each <= "~" or each in "\t\r\n" for each in start)
        if plain > 0.6 * len(start) and "\0" not in start:
            return encoding
    return None


def encoding_of(data: bytes) -> str:
    """EBCDIC or UTF-8, for a file that has no wide characters."""
    sample = data[:_SAMPLE].rstrip(b"\0")
    foreign = len(sample.translate(None, _EBCDIC_CARD_CHARACTERS))
    separated = b"@" in sample or (b"k" in sample and b"\n" not in sample)  # its blank and comma
    if foreign >= len(sample) // 2 or not separated or b" " in sample or data.isascii():
        return "utf-8"
    # Page 500's square brackets are page 037's cent sign and exclamation mark.
    paired = sample.count(b"\x4a") == sample.count(b"\x5a") > 0
    return EBCDIC_INTERNATIONAL if paired else EBCDIC


def _narrow(data: bytes) -> list[tuple[str, str]]:
    encoding = encoding_of(data)
    try:
        return [(data.decode(encoding), encoding)]
    except UnicodeDecodeError:
        data = data.removeprefix(codecs.BOM_UTF8)
    if not re.search(rb"[\xc2-\xf4][\x80-\xbf]", data.translate(None, _ASCII)):
        return [(data.decode(GUESSED_CODE_PAGE, "replace"), GUESSED_CODE_PAGE)]
    parts, start = [], 0
    for line in re.finditer(rb"(?<![^\r\n])[^\r\n\x80-\xff]*+[\x80-\xff][^\r\n]*", data):
        piece, start = data[start : line.end()], line.end()
        try:
            parts.append((piece.decode(), "utf-8"))
        except UnicodeDecodeError:
            parts.append((piece.decode(GUESSED_CODE_PAGE, "replace"), GUESSED_CODE_PAGE))
    return [*parts, (data[start:].decode(), parts[-1][1])]


def _stretches(data: bytes) -> Iterator[tuple[int, int, str | None]]:
    """Where each stretch starts and ends, and its wide encoding if it has one."""
    at = 0
    while at < len(data):
        end = _end_of_narrow(data, at)
        wide = None if end > at else wide_encoding(data[at : at + 256]) or _by_first_pair(data, at)
        if wide:
            end = _end_of_wide(data, at, wide)
        elif end == at or data[end : end + 4].count(0) > 2:  # not text, as its NULs will show
            end = len(data)
        yield at, end, wide
        at = end


def _by_first_pair(data: bytes, at: int) -> str | None:
    """For a stretch of UTF-16 that is too short to be judged by a sample."""
    if re.match(rb"([\t-~]\0){2}", data[at : at + 4]):
        return "utf-16-le"
    return "utf-16-be" if re.match(rb"(\0[\t-~]){2}", data[at : at + 4]) else None


def _end_of_narrow(data: bytes, start: int) -> int:
    """The end of the whole lines from `start` on that are bytes of text, or else `start`."""
    nul = data.find(b"\0", start)
    run = data[start : nul if nul >= 0 else None]
    if nul >= 0:
        # The last byte may be the first half of a little-endian line feed.
        ends = len(run) if re.match(rb"(\0[\t-~]){2}", data[nul : nul + 4]) else -1
        if ends > 0 and run.endswith(b"\n\n"):
            ends = -1
        run = run[: run.rfind(b"\n", 0, ends) + 1]
    if len(run) < _SHORTEST_PART or run.startswith(tuple(_MARKS.values())):
        return start
    odd = run.translate(None, _PRINTABLE)
    is_text = len(odd) < len(run) / 4 and min(odd, default=128) >= 128
    return start + len(run) if is_text else start


def _end_of_wide(data: bytes, start: int, encoding: str) -> int:
    """Where a line begins that is in another encoding, or else the end of the file."""
    line_feed = "\n".encode(encoding)
    others = tuple(mark for mark in _MARKS.values() if mark != _MARKS[encoding])
    at = start
    while (at := data.find(line_feed, at) + 1) > 0:
        after = at - 1 + len(line_feed)
        if (after - start) % len(line_feed) == 0 and (
            data.startswith(others, after) or _end_of_narrow(data, after) > after
        ):
            return after
    return len(data)
