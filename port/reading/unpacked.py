"""What comes out of a container, and how a packed file is recognised."""

from typing import NamedTuple

from port.core.notices import Notice
from port.reading.in_memory import InMemory

_PACKINGS = (
    (b"\x1f\x8b", "gzip"),
    (b"\xfd7zXZ\0", "xz"),
    (b"PK\x03\x04", "zip"),
    (b"PK\x05\x06", "zip"),
)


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
    stored: bytes = b""
    """The file as it was stored, before it was unpacked."""

    def sha256(self) -> str | None:
        """Compute the stored file's checksum, as sha256sum prints it. A DataFrame has none."""
        import hashlib

        return hashlib.sha256(self.stored).hexdigest() if self.stored else None


def packing_of(data: bytes) -> str | None:
    """Name the compression or archive that `data` begins with, if any."""
    if data.startswith(b"BZh") and data[4:10] in (b"1AY&SY", b"\x17rE8P\x90"):
        return "bzip2"
    if data[257:263] in (b"ustar\0", b"ustar ") and data[99] == 0:
        return "tar"
    return next((kind for start, kind in _PACKINGS if data.startswith(start)), None)
