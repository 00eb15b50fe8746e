"""The tape that SOLR writes and THERMOS reads: format version 1 (docs/tapes.md).

It has the layout of gfortran's unformatted file, which leaves no room for a version number.
A later version must therefore change the record length, by which this one is known.
"""

from dataclasses import dataclass

import numpy as np

from port.errors import InputError
from port.fortran.real import Integers
from port.weather.tapes.deck280 import SLOTS
from port.weather.tapes.reel import SOLR_RECORD_MARK

WORDS = 4 + 4 * SLOTS
_MARK = int.from_bytes(SOLR_RECORD_MARK, "little")
_RECORD_BYTES = 4 * (WORDS + 2)


@dataclass(frozen=True)
class SolarTape:
    name: str
    records: Integers
    """A row per day: station, year, month and day (ISLD), then the 16 hours (ISLR)."""

    @property
    def hours(self) -> Integers:
        """Day by slot by field: hour, radiation, elevation, extraterrestrial radiation."""
        return self.records[:, 4:].reshape(-1, SLOTS, 4)

    def to_bytes(self) -> bytes:
        return np.pad(self.records, ((0, 0), (1, 1)), constant_values=_MARK).astype("<i4").tobytes()


def read_solr_tape(data: bytes, name: str) -> SolarTape:
    whole, rest = divmod(len(data), _RECORD_BYTES)
    words = np.frombuffer(data, dtype="<i4", count=whole * (WORDS + 2)).reshape(whole, WORDS + 2)
    damaged = np.flatnonzero((words[:, 0] != _MARK) | (words[:, -1] != _MARK))
    if damaged.size:
        column = 1 if words[damaged[0], 0] != _MARK else _RECORD_BYTES - 3
        raise InputError(
            f"{name}, record {damaged[0] + 1}, column {column}: the record's length is wrong; "
            "it seems to be a tape that SOLR wrote, but damaged or copied as text"
        )
    if rest:
        raise InputError(
            f"{name}, record {whole + 1}, column {rest + 1}: the tape ends inside a record; "
            "it seems to be a tape that SOLR wrote, but cut short"
        )
    return SolarTape(name, words[:, 1:-1].astype(np.int64))
