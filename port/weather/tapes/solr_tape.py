"""The tape that SOLR writes and THERMOS reads: format version 1 (docs/tape_formats.md).

It has the layout of gfortran's unformatted file, which leaves no room for a version number.
A later version must therefore change the record length, by which this one is known.
"""

from dataclasses import dataclass

import numpy as np

from port.core.arrays import Integers
from port.core.errors import InputError
from port.reading import Unpacked

_SLOTS = 16
WORDS = 4 + 4 * _SLOTS
_MARK = 4 * WORDS


@dataclass(frozen=True)
class SolarTape:
    name: str
    records: Integers
    """A row per day: station, year, month and day (ISLD), then the 16 hours (ISLR)."""

    @property
    def hours(self) -> Integers:
        """Day by slot by field: hour, radiation, elevation, extraterrestrial radiation."""
        return self.records[:, 4:].reshape(-1, _SLOTS, 4)

    def to_bytes(self) -> bytes:
        return np.pad(self.records, ((0, 0), (1, 1)), constant_values=_MARK).astype("<i4").tobytes()


def read_solr_tape(file: Unpacked) -> SolarTape | None:
    """The tape in either byte order, or None if the file is not made of SOLR's records."""
    if file.data.startswith(_MARK.to_bytes(4, "little")) and not file.record_lengths:
        raise InputError(
            f"{file.name}, record 1, column 1: the record is not whole; it seems to be a tape "
            "that SOLR wrote, but cut short, damaged or copied as text"
        )
    if file.record_lengths != {_MARK} or b"\0\0" not in file.data[:_MARK] or len(file.data) % _MARK:
        return None
    # Every word is small, and would be vast in the wrong order.
    orders = (np.frombuffer(file.data, dtype=order) for order in ("<i4", ">i4"))
    words = min(orders, key=lambda words: np.abs(words[:WORDS].astype(np.int64)).sum())
    return SolarTape(file.name, words.astype(np.int64).reshape(-1, WORDS))
