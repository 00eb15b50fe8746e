"""The line printer: records with carriage control in, a page out."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from itertools import zip_longest
from typing import Any

import numpy as np

from port.fortran.columns import BLANK, NEWLINE, write_columns
from port.fortran.format import Format
from port.fortran.machine import Machine
from port.fortran.real import Array, Real

_ADVANCE = {" ": "", "0": "\n", "-": "\n\n", "1": "\f", "+": ""}
_NOT_SINGLE_SPACED = re.compile(r"\n[^ ]")


class Printer:
    """Unit 6. Whole records go to `sink`, carriage control still in column 1."""

    def __init__(self, machine: Machine, sink: Callable[[str], object]) -> None:
        self.machine = machine
        self._sink = sink

    def write(self, statement: Format, *items: Any) -> None:
        self._sink(self.text(statement, *items))

    def write_records(self, records: Iterable[str]) -> None:
        self._sink("".join(record + "\n" for record in records))

    def write_columns(self, statement: Format, columns: Sequence[Real | Array]) -> None:
        self._sink(write_columns(statement, self.machine, columns))

    def text(self, statement: Format, *items: Any) -> str:
        """What `write` would print, for a caller that must put it in its place."""
        return "".join(record + "\n" for record in statement.write(self.machine, *items))

    def texts(self, statement: Format, columns: Sequence[Real | Array]) -> list[str]:
        """What one `write` per row would print."""
        if not (rows := len(columns[0])):
            return []
        page = write_columns(statement, self.machine, columns)
        length = len(page) // rows
        return [page[at : at + length] for at in range(0, len(page), length)]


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
                text = _overprinted(self._line, text)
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
    """What a program printed. `str()` gives the page; `asa` keeps carriage control in column 1."""

    asa: str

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


def _overprinted(first: str, second: str) -> str:
    pairs = zip_longest(first, second, fillvalue=" ")
    return "".join(under if over == " " else over for under, over in pairs)
