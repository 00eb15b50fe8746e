"""Takes a file out of its containers, however they are nested."""

from typing import NamedTuple

from port.core import limits
from port.core.errors import InputError
from port.core.notices import Notice
from port.reading.in_memory import InMemory, in_memory
from port.reading.sources import Source, source_name, stored_bytes

_PACKINGS = (
    (b"\x1f\x8b", "gzip"),
    (b"\xfd7zXZ\0", "xz"),
    (b"PK\x03\x04", "zip"),
    (b"PK\x05\x06", "zip"),
)
_FIRST_FRAME = 16
"""Every kind of frame has a zero byte this near its start."""


class Unpacked(NamedTuple):
    """A file's bytes, out of their containers."""

    name: str
    data: bytes
    containers: tuple[str, ...] = ()
    """Outermost first."""
    notices: tuple[Notice, ...] = ()
    record_lengths: frozenset[int] = frozenset()
    """The lengths of the innermost container's records or blocks, if it has any."""
    ends_added: bool = False
    """Those records were text with no line ends, and `data` has a line feed after each."""
    frame: InMemory | None = None
    """A table that was given in place of a file. It has no bytes."""


def unpack(source: Source, *, limit: int = limits.FILE_BYTES) -> Unpacked:
    """Take a file out of its containers. A workbook or a DataFrame comes back as it is."""
    if frame := in_memory(source):
        return Unpacked(frame.name, b"", frame=frame)
    found = Unpacked(source_name(source), stored_bytes(source, limit))
    while inner := _opened(found.name, found.data, limit):
        found = inner._replace(
            containers=found.containers + inner.containers, notices=found.notices + inner.notices
        )
        if len(found.containers) > limits.CONTAINERS:
            raise InputError(
                f"is packed past the limit of {limits.CONTAINERS} containers, "
                "one inside another; unpack it",
                source=found.name,
            )
        if inner.record_lengths and not inner.containers[0].endswith("tape image"):
            break  # these are a program's own records, whose numbers could pass for frames
    return found


def _opened(name: str, data: bytes, limit: int) -> Unpacked | None:
    # These modules are imported here to keep them out of every command's start-up.
    if kind := packing_of(data):
        from port.reading.packing import unpacked

        return unpacked(kind, name, data, limit)
    if b"\0" in data[:_FIRST_FRAME]:
        from port.reading.framing import unframed

        return unframed(name, data)
    return None


def packing_of(data: bytes) -> str | None:
    if data.startswith(b"BZh") and data[4:10] in (b"1AY&SY", b"\x17rE8P\x90"):
        return "bzip2"
    if data[257:263] in (b"ustar\0", b"ustar ") and data[99] == 0:
        return "tar"
    return next((kind for start, kind in _PACKINGS if data.startswith(start)), None)
