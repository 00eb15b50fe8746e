"""Records that are framed by their lengths: tape images, IBM's descriptors, unformatted files.

Each reader yields a file's records, with None for a tape mark, until a frame does not fit.
"""

import re
from collections.abc import Callable, Iterator
from functools import partial
from itertools import groupby, islice
from typing import Literal, TypeAlias

from port.core import limits
from port.core.errors import InputError
from port.core.notices import Notice
from port.reading.binary import binary_kind
from port.reading.decoding import EBCDIC, encoding_of, wide_encoding
from port.reading.sources import check_count
from port.reading.unpacked import Unpacked, packing_of

Records: TypeAlias = Iterator[bytes | None]

_AWS_BEGINS, _AWS_TAPE_MARK, _AWS_ENDS, _AWS_COMPRESSED = 0x80, 0x40, 0x20, 0x03
_AWS_START = re.compile(rb"..\0\0[\x80-\x82\xa0-\xa2]\0|\0\0\0\0\x40\0", re.DOTALL)
_SIMH_END, _SIMH_GAP, _SIMH_BAD = 0xFFFFFFFF, 0xFFFFFFFE, 0x80000000
_WHOLE, _FIRST_SEGMENT, _LAST_SEGMENT, _MIDDLE_SEGMENT = range(4)
_LABEL = re.compile(r"VOL1|(HDR|EOF|EOV|UHL|UTL)[1-9]")
_LABEL_LENGTH = 80


class _MisfitError(Exception):
    """A frame that does not fit, at a column of its record."""

    def __init__(self, column: int, cause: str, state: str) -> None:
        self.column, self.cause, self.state = column, cause, state


def _cut(column: int) -> _MisfitError:
    return _MisfitError(column, "the file ends inside a record", "cut short")


def _wrong_length(column: int) -> _MisfitError:
    return _MisfitError(column, "the record's length is wrong", "damaged or copied as text")


def unframed(name: str, data: bytes) -> Unpacked | None:
    """What is inside the frames, or None if `data` does not begin with any."""
    if binary_kind(data) or data.startswith(bytes(16)):
        return None
    failures = []
    for kind, read, proof in _candidates(data):
        records: list[bytes | None] = []
        try:
            for record in islice(read(data), limits.FILE_LINES + 1):
                records.append(record)
        except _MisfitError as misfit:
            whole = sum(map(bool, records))
            if whole >= proof:
                place = f"{name}, record {whole + 1}, column {misfit.column}"
                seems = f"it seems to be in the form '{kind}', but {misfit.state}"
                failures.append((whole, f"{place}: {misfit.cause}; {seems}"))
        else:
            check_count(name, len(records), limits.FILE_LINES, "records")
            if any(records):
                return _joined(name, kind, records)
    if failures and not _begins_as_text(data):
        raise InputError(max(failures, key=lambda failure: failure[0])[1])
    return None


def _begins_as_text(data: bytes) -> bool:
    """In UTF-16 or UTF-32, whose blanks can pass for a few frames."""
    wide = wide_encoding(data)
    start = data[:8].decode(wide, "replace").lstrip("\ufeff") if wide else "\0"
    return all(" " <= each <= "~" or each.isspace() for each in start) or data.startswith(
        (b"\xff\xfe", b"\xfe\xff", b"\0\0\xfe\xff")
    )


def _candidates(data: bytes) -> Iterator[tuple[str, Callable[[bytes], Records], int]]:
    """Each framing, its reader, and how many whole records prove a damaged file to be of it."""
    if _AWS_START.match(data):
        yield "AWS tape image", _aws, 0
    simh = ("SIMH tape image", _simh, 1)
    # The two differ only in a tape's marks, and in its padding of odd lengths.
    ends_as_a_tape = data.endswith((bytes(4), b"\xff" * 4))
    yield "unformatted records", partial(_unformatted, size=8, order="little"), 1
    if ends_as_a_tape:
        yield simh
    yield "unformatted records", partial(_unformatted, size=4, order="little"), 1
    if not ends_as_a_tape:
        yield simh
    for size in (4, 8):
        yield "unformatted records", partial(_unformatted, size=size, order="big"), 1
    yield "IBM block and record descriptors", _blocked, 1
    yield "IBM record descriptors", _spanned, 2


def _aws(data: bytes) -> Records:
    """Each chunk has six bytes before it: its length, the length before, and flags."""
    at, before = 0, 0
    chunks: list[bytes] = []
    while at < len(data):
        if at + 6 > len(data):
            raise _cut(len(data) - at + 1)
        length, flags = int.from_bytes(data[at : at + 2], "little"), data[at + 4]
        if int.from_bytes(data[at + 2 : at + 4], "little") != before or not (length or flags):
            raise _wrong_length(1)
        if flags & _AWS_COMPRESSED:
            raise _MisfitError(1, "the block is compressed", "Hercules's hetupd -d must expand it")
        if at + 6 + length > len(data):
            raise _cut(len(data) - at + 1)
        if bool(flags & (_AWS_BEGINS | _AWS_TAPE_MARK)) == bool(chunks):
            raise _wrong_length(5)
        if flags & _AWS_TAPE_MARK:
            if length:
                raise _wrong_length(1)
            yield None
        else:
            chunks.append(data[at + 6 : at + 6 + length])
        if flags & _AWS_ENDS:
            yield b"".join(chunks)
            chunks = []
        at, before = at + 6 + length, length
    if chunks:
        raise _cut(sum(map(len, chunks)) + 1)


def _between_marks(data: bytes, at: int, size: int, length: int) -> bytes:
    """The `length` bytes after the mark at `at`, which must come again after them."""
    end = at + size + length
    if end + size > len(data):
        raise _cut(len(data) - at + 1)
    if data[end : end + size] != data[at : at + size]:
        raise _wrong_length(size + length + 1)
    return data[at + size : end]


def _unformatted(data: bytes, size: int, order: Literal["little", "big"]) -> Records:
    at = 0
    while at < len(data):
        length = int.from_bytes(data[at : at + size], order)
        yield _between_marks(data, at, size, length)
        at += length + 2 * size


def _simh(data: bytes) -> Records:
    at = 0
    while at < len(data):
        mark = data[at : at + 4]
        length = int.from_bytes(mark, "little")
        if length == _SIMH_END:
            return
        if length in (0, _SIMH_GAP):
            if length == 0:
                yield None
            at += 4
            continue
        if length >> 24 == _SIMH_BAD >> 24:
            raise _MisfitError(1, "the record is marked as misread", "the tape must be read again")
        # Some writers leave out the byte that makes an odd length even.
        padded = length if data.startswith(mark, at + 4 + length) else length + length % 2
        yield _between_marks(data, at, 4, padded)[:length]
        at += padded + 8


def _described(data: bytes) -> Iterator[tuple[int, bytes]]:
    """Segment codes and contents. A descriptor is a length that counts itself, a code and a 0."""
    at = 0
    while at < len(data):
        length = int.from_bytes(data[at : at + 2], "big")
        if at + 4 > len(data):
            raise _cut(len(data) - at + 1)
        if length < 4 or data[at + 2] > _MIDDLE_SEGMENT or data[at + 3]:
            raise _wrong_length(1)
        if at + length > len(data):
            raise _cut(len(data) - at + 1)
        yield data[at + 2], data[at + 4 : at + length]
        at += length


def _assembled(segments: Iterator[tuple[int, bytes]]) -> Records:
    begun: list[bytes] = []
    for code, segment in segments:
        if (code in (_WHOLE, _FIRST_SEGMENT)) == bool(begun):
            raise _wrong_length(3)
        begun.append(segment)
        if code in (_WHOLE, _LAST_SEGMENT):
            yield b"".join(begun)
            begun = []
    if begun:
        raise _cut(sum(map(len, begun)) + 1)


def _spanned(data: bytes) -> Records:
    return _assembled(_described(data))


def _blocked(data: bytes) -> Records:
    return _assembled(segment for _, block in _described(data) for segment in _described(block))


def _joined(name: str, kind: str, marked: list[bytes | None]) -> Unpacked:
    runs = groupby(marked, lambda record: record is None)
    files = [[record or b"" for record in run] for is_mark, run in runs if not is_mark]
    files = [file for file in files if not all(map(_is_label, file))]
    notices = []
    if len(files) > 1:
        message = f"{name}: the tape holds {len(files):,} files, which are read as one"
        notices.append(Notice("tape-files", len(files), message))
    records = [record for file in files for record in file]
    lengths = frozenset(map(len, records))
    end = _wanted_line_end(b"".join(records))
    data = (end or b"").join([*records, b""])
    return Unpacked(name, data, (kind,), tuple(notices), lengths, ends_added=bool(end))


def _is_label(record: bytes) -> bool:
    starts = (record[:4].decode(encoding) for encoding in (EBCDIC, "latin-1"))
    return len(record) == _LABEL_LENGTH and any(map(_LABEL.match, starts))


def _wanted_line_end(stream: bytes) -> bytes | None:
    """None for the blocks of a binary file, or of text that has its own line ends."""
    wide = wide_encoding(stream) if _begins_as_text(stream) else None
    if packing_of(stream) or (not wide and b"\0" in stream.rstrip(b"\0")):
        return None
    encoding = wide or encoding_of(stream)
    if any(end.encode(encoding) in stream for end in "\n\r\x85"):
        return None
    if encoding == "utf-8" and stream.endswith(b"\x85"):
        return None
    return "\n".encode(encoding)
