"""Takes a file out of its containers, however they are nested."""

from port.core import limits
from port.core.errors import InputError
from port.reading.in_memory import in_memory
from port.reading.sources import Source, source_name, stored_bytes
from port.reading.unpacked import Unpacked, packing_of

_FIRST_FRAME = 16
"""Every kind of frame has a zero byte this near its start."""


def unpack(source: Source, *, limit: int = limits.FILE_BYTES) -> Unpacked:
    """Take a file out of its containers. A workbook or a DataFrame comes back as it is."""
    if frame := in_memory(source):
        return Unpacked(frame.name, b"", frame=frame)
    stored = stored_bytes(source, limit)
    found = Unpacked(source_name(source), stored)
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
    return found._replace(stored=stored)


def _opened(name: str, data: bytes, limit: int) -> Unpacked | None:
    # These modules are imported here to keep them out of every command's start-up.
    if kind := packing_of(data):
        from port.reading.packing import unpacked

        return unpacked(kind, name, data, limit)
    if b"\0" in data[:_FIRST_FRAME]:
        from port.reading.framing import unframed

        return unframed(name, data)
    return None
