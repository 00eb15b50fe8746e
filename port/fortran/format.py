"""A FORMAT statement: where each item of an I/O list goes, record by record.

fortranformat parses the statement and edits the fields. Format control is done here, because
the library neither reverts on reading, nor honours a colon, nor restarts T on a new record.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from fortranformat import FortranRecordWriter

from port.fortran.fields import Field, read_field, write_field
from port.fortran.machine import Machine
from port.fortran.real import Real

_DATA = ("A", "I", "F", "E", "G")
_TOKEN = re.compile(
    r"""'(?:[^']|'')*'|"(?:[^"]|"")*"|(?P<hollerith>\d+)H|-?\d+P|\d+X|T[LR]?\d+"""
    r"|\d*[AIFEG]\d+(?:\.\d+)?|\d*\(|[)/:]"
)


class RecordError(ValueError):
    """A field that cannot be read. `record` and `column` count from 0."""

    def __init__(self, record: int, column: int, cause: str) -> None:
        super().__init__(cause)
        self.record = record
        self.column = column


@dataclass
class Layout:
    """One record: its literals by starting column, and its data fields."""

    literals: list[tuple[int, str]] = field(default_factory=list)
    fields: list[Field] = field(default_factory=list)


class Format:
    """A FORMAT. On output a repeated A descriptor, such as 20A4, takes one string."""

    def __init__(self, statement: str) -> None:
        self.statement = statement
        self._layouts: dict[tuple[int, bool], list[Layout]] = {}

    def layouts(self, items: int, *, joined_text: bool = True) -> list[Layout]:
        """The records that an I/O list of this many items fills."""
        key = (items, joined_text)
        if key not in self._layouts:
            self._layouts[key] = self._lay_out(items, joined_text)
        return self._layouts[key]

    def write(self, machine: Machine, *items: Any) -> list[str]:
        """The records for these items. A sequence or column stands for its elements."""
        values = list(_flattened(items))
        remaining = iter(values)
        records = []
        for layout in self.layouts(len(values)):
            pieces = [(f.start, write_field(f, next(remaining), machine)) for f in layout.fields]
            record = ""
            for start, text in sorted(layout.literals + pieces):
                record = record[:start].ljust(start) + text + record[start + len(text) :]
            records.append(record)
        return records

    def read(self, records: Sequence[str], items: int) -> list[Any]:
        values = []
        for number, layout in enumerate(self.layouts(items, joined_text=False)):
            for place in layout.fields:
                if number >= len(records):
                    raise RecordError(number, place.start, "the file ends before this record")
                try:
                    values.append(read_field(place, records[number]))
                except ValueError as error:
                    raise RecordError(number, place.start, str(error)) from None
        return values

    @cached_property
    def _descriptors(self) -> tuple[list[Any], list[Any]]:
        """All the edit descriptors, and those that format control reverts to."""
        parsed = FortranRecordWriter(_with_commas(self.statement))
        return parsed._eds, parsed._rev_eds

    def _steps(self, joined_text: bool) -> Iterator[tuple[str, Any]]:
        descriptors, reverted = self._descriptors
        while True:
            for descriptor in descriptors:
                kind = type(descriptor).__name__
                repeat = getattr(descriptor, "repeat", None) or 1
                yield from [(kind, descriptor)] * (1 if kind == "A" and joined_text else repeat)
            yield "End", None
            if not any(type(descriptor).__name__ in _DATA for descriptor in reverted):
                raise ValueError(f"FORMAT {self.statement} has no field for the remaining items")
            descriptors = reverted

    def _lay_out(self, items: int, joined_text: bool) -> list[Layout]:
        records, column, scale = [Layout()], 0, 0
        for kind, descriptor in self._steps(joined_text):
            is_data = kind in _DATA
            if not items and (is_data or kind in ("End", "Colon")):
                break
            if is_data:
                words = (descriptor.repeat or 1) if kind == "A" and joined_text else 1
                digits = getattr(descriptor, "min_digits" if kind == "I" else "decimal_places", 0)
                place = Field(kind, column, descriptor.width * words, digits or 0, scale)
                records[-1].fields.append(place)
                column, items = place.end, items - 1
            elif kind in ("End", "Slash"):
                records.append(Layout())
                column = 0
            elif kind == "QuotedString":
                records[-1].literals.append((column, descriptor.char_string))
                column += len(descriptor.char_string)
            elif kind in ("X", "TR"):
                column += descriptor.num_chars
            elif kind == "TL":
                column = max(column - descriptor.num_chars, 0)
            elif kind == "T":
                column = descriptor.num_chars - 1
            elif kind == "P":
                scale = descriptor.scale
        return records


def _with_commas(statement: str) -> str:
    """The statement with the commas that old compilers did without (`I2I3`, `6H TOTALI3`)."""
    tokens: list[str] = []
    position = 0
    while position < len(statement):
        if statement[position] in ", ":
            position += 1
            continue
        match = _TOKEN.match(statement, position)
        if match is None:
            raise ValueError(f"FORMAT {statement} cannot be read at {statement[position:]}")
        token, position = match[0], match.end()
        if match["hollerith"]:
            start, position = position, position + int(match["hollerith"])
            token = "'" + statement[start:position].replace("'", "''") + "'"
        joined = not tokens or tokens[-1].endswith("(") or token == ")"
        tokens.append(token if joined else "," + token)
    return "".join(tokens)


def _flattened(items: Any) -> Iterator[Any]:
    for item in items:
        if isinstance(item, Real):
            yield from item.values.ravel().tolist()
        elif hasattr(item, "ravel"):
            yield from item.ravel().tolist()
        elif isinstance(item, list | tuple):
            yield from _flattened(item)
        else:
            yield item
