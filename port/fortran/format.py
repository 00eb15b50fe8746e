"""A FORMAT statement: where each item of an I/O list goes, record by record.

fortranformat parses the statement and edits the fields. Format control is done here, because
the library neither reverts on reading, nor honours a colon, nor restarts T on a new record.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from operator import call
from typing import Any

from fortranformat import FortranRecordWriter

from port.fortran.fields import Field, editor, read_field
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


class _RecordWriter:
    """A record's layout as a template, so that writing it costs little more than its fields."""

    def __init__(self, layout: Layout, machine: Machine) -> None:
        self._editors = [editor(place, machine) for place in layout.fields]
        self._layout = layout
        slots = [(f.start, f.width, f"{{{index}}}") for index, f in enumerate(layout.fields)]
        for start, text in layout.literals:
            slots.append((start, len(text), text.replace("{", "{{").replace("}", "}}")))
        self._template, self._overlaps, column = "", False, 0
        for start, width, text in sorted(slots):
            self._overlaps |= start < column
            self._template += " " * (start - column) + text
            column = start + width

    def write(self, values: Iterator[Any]) -> str:
        """The record, from as many of `values` as it has fields."""
        texts = list(map(call, self._editors, values))
        if not self._overlaps:
            return self._template.format(*texts)
        pieces = [(f.start, text) for f, text in zip(self._layout.fields, texts, strict=True)]
        record = ""
        for start, text in sorted(self._layout.literals + pieces):
            record = record[:start].ljust(start) + text + record[start + len(text) :]
        return record


class Format:
    """A FORMAT. On output a repeated A descriptor, such as 20A4, takes one string."""

    def __init__(self, statement: str) -> None:
        self.statement = statement
        self._layouts: dict[tuple[int, bool], list[Layout]] = {}
        self._writers: dict[tuple[int, str], list[_RecordWriter]] = {}

    def layouts(self, items: int, *, joined_text: bool = True) -> list[Layout]:
        """The records that an I/O list of this many items fills."""
        key = (items, joined_text)
        if key not in self._layouts:
            self._layouts[key] = self._lay_out(items, joined_text)
        return self._layouts[key]

    def write(self, machine: Machine, *items: Any) -> list[str]:
        """The records for these items. A sequence or column stands for its elements."""
        values = _flattened(items)
        key = (len(values), machine.name)
        if key not in self._writers:
            self._writers[key] = [_RecordWriter(each, machine) for each in self.layouts(key[0])]
        remaining = iter(values)
        return [writer.write(remaining) for writer in self._writers[key]]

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
        # fortranformat has no public name for them, so its version is pinned.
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


def _flattened(items: Any) -> list[Any]:
    values = []
    for item in items:
        if type(item) is int or type(item) is str:  # the commonest, and the quickest to tell
            values.append(item)
        elif isinstance(item, Real):
            values += item.values.ravel().tolist()
        elif hasattr(item, "ravel"):
            values += item.ravel().tolist()
        elif isinstance(item, list | tuple):
            values += _flattened(item)
        else:
            values.append(item)
    return values
