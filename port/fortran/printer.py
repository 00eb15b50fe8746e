"""The line printer: records with carriage control in, a page out."""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import cache
from itertools import zip_longest
from typing import Any

import numpy as np

from port.core.arrays import Array, Integers
from port.core.words import counted
from port.fortran.columns import BLANK, NEWLINE, write_columns
from port.fortran.echo import echo
from port.fortran.format import Format
from port.fortran.io_units import Namelist
from port.fortran.loops import in_pieces
from port.fortran.machine import Machine
from port.fortran.real import Real

_ADVANCE = {" ": "", "0": "\n", "-": "\n\n", "1": "\f", "+": ""}
_FEW_ROWS = 4  # are set faster field by field
_NOT_SINGLE_SPACED = re.compile(r"\n[^ ]")


class Printer:
    """Unit 6. Whole records go to `sink`, carriage control still in column 1."""

    def __init__(self, machine: Machine, sink: Callable[[str], object]) -> None:
        self.machine = machine
        self.sink = sink

    def write(self, statement: Format, *items: Any) -> None:
        self.sink(self.text(statement, *items))

    def write_characters(self, statement: Format, characters: str) -> None:
        """A WRITE of fewer characters than the FORMAT's one repeated A1 field has room for."""
        self.sink(_ahead_of_field(statement, self.machine) + characters + "\n")

    def write_rows(self, statement: Format, *columns: Real) -> None:
        """One WRITE for each row of a block."""
        for text in self.row_texts(statement, *columns):
            self.sink(text)

    def write_namelist(self, variables: Namelist) -> None:
        self.sink(echo(variables.deck.group, variables.values(), self.machine))

    def row_texts(self, statement: Format, *columns: Real) -> Iterator[str]:
        """What `write_rows` would print, some rows at a time."""
        for piece in in_pieces(*columns):
            if len(piece[0]) > _FEW_ROWS:
                yield write_columns(statement, self.machine, piece)
                continue
            for row in range(len(piece[0])):
                yield self.text(statement, [column[row] for column in piece])

    def text(self, statement: Format, *items: Any) -> str:
        """What `write` would print."""
        return "".join(record + "\n" for record in statement.write(self.machine, *items))


@cache
def _ahead_of_field(statement: Format, machine: Machine) -> str:
    (layout,) = statement.layouts(1)
    (field,) = layout.fields
    (record,) = statement.write(machine, "")
    return record[: field.start]


class Spool(Printer):
    """A printer whose records are kept, so that a call that was put off can print in its place."""

    def __init__(self, machine: Machine) -> None:
        self._records: list[str] = []
        self._late: dict[int, list[str]] = {}
        super().__init__(machine, self._records.append)

    @property
    def place(self) -> int:
        return len(self._records)

    def write_at(self, place: int, statement: Format, *items: Any) -> None:
        self._late.setdefault(place, []).append(self.text(statement, *items))

    def listing(self) -> "Listing":
        records = [*self._records, ""]
        for place, late in self._late.items():
            records[place] = "".join(late) + records[place]
        return Listing("".join(records))


class Calls:
    """Calls of a subroutine with integer arguments, made inside a `with` block.

    The subroutine acts on whole columns, so it runs once, on leaving the block. Its lines go where
    each call was made, and `results` has a value for each call.
    """

    def __init__(self, printer: Spool, subroutine: Callable[["Calls"], Array]) -> None:
        self._printer, self._subroutine = printer, subroutine
        self._arguments: list[int] = []
        self.places: list[int] = []
        """Where in the printout each call was made."""
        self.results: Array = np.empty(0)

    def __enter__(self) -> None:
        pass

    def __exit__(self, error: type[BaseException] | None, *_: object) -> None:
        if self.places and error is None:
            self.results = self._subroutine(self)

    def __len__(self) -> int:
        return len(self.places)

    def __call__(self, arguments: Iterable[int]) -> None:
        self._arguments += arguments
        self.places.append(self._printer.place)

    def arguments(self) -> Integers:
        """A row for each call."""
        return np.array(self._arguments, dtype=np.int64).reshape(len(self), -1)


class Carriage:
    """Obeys carriage control as records stream through. Call `finish` after the last."""

    def __init__(self, sink: Callable[[str], object]) -> None:
        self._sink = sink
        # The last line is held back, because the next record may overprint it.
        self._line: str | None = None

    def feed(self, records: str) -> None:
        if records.startswith(" ") and (lines := _single_spaced(records)) is not None:
            self.finish()
            self._sink(lines)
            self._line = records[records.rfind("\n", 0, -1) + 2 : -1]
            return
        page = []
        for record in records.split("\n")[:-1]:
            control, text = record[:1], record[1:]
            if control not in _ADVANCE:
                control, text = " ", record  # not a control character, so not to be lost
            if self._line is None:
                page.append(_ADVANCE[control].replace("\f", ""))
            elif control == "+":
                text = overprinted(self._line, text)
            else:
                page.append(self._line + "\n" + _ADVANCE[control])
            self._line = text
        self._sink("".join(page))

    def finish(self) -> None:
        if self._line is not None:
            self._sink(self._line + "\n")
        self._line = None


@dataclass(frozen=True)
class Listing:
    """A program's printout. `print()` shows it, and `str()` gives it, as the printer set it.

    Attributes
    ----------
    asa : str
        The same lines, each behind the character that told the printer how far to move the paper.
    """

    asa: str

    def __repr__(self) -> str:
        lines = counted(self.asa.count("\n"), "line")
        return f"<a printout of {lines}; print() shows it>"

    def __str__(self) -> str:
        page: list[str] = []
        carriage = Carriage(page.append)
        carriage.feed(self.asa)
        carriage.finish()
        return "".join(page)


def _single_spaced(records: str) -> str | None:
    """All lines but the last without column 1, if that is blank throughout."""
    length = records.find("\n") + 1
    if length > 1 and len(records) % length == 0 and records.isascii():
        # A long table's records are of one length, and cutting a column beats searching.
        table = np.frombuffer(records.encode(), dtype=np.uint8).reshape(-1, length)
        regular = (table[:, 0] == BLANK).all() and (table[:, -1] == NEWLINE).all()
        if regular and np.count_nonzero(table == NEWLINE) == len(table):
            return table[:-1, 1:].tobytes().decode()
    if _NOT_SINGLE_SPACED.search(records):
        return None
    return records[1 : records.rfind("\n", 0, -1) + 1].replace("\n ", "\n")


def overprinted(first: str, second: str) -> str:
    pairs = zip_longest(first, second, fillvalue=" ")
    return "".join(under if over == " " else over for under, over in pairs)
