"""The one way in for bytes: containers, then the encoding, then record ends, each undone once.

Whoever reads an `Unpacked` or a `Text` passes its notices on to the user.
"""

from port.reading.containers import unpack
from port.reading.decoding import EBCDIC, GUESSED_CODE_PAGE
from port.reading.sources import (
    Source,
    as_sources,
    check_count,
    named_bytes,
    source_name,
    stored_bytes,
)
from port.reading.text import Text, decode, read_text, text_of
from port.reading.unpacked import Unpacked

__all__ = [
    "EBCDIC",
    "GUESSED_CODE_PAGE",
    "Source",
    "Text",
    "Unpacked",
    "as_sources",
    "check_count",
    "decode",
    "named_bytes",
    "read_text",
    "source_name",
    "stored_bytes",
    "text_of",
    "unpack",
]
