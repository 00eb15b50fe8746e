"""Runs a deck's short cases together, as the rows of one table.

A statement costs nearly as much for one row as for a thousand. So a READ takes as many cases as
fit a stack, and the printer then sets each case's lines as if it had been run alone.
"""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np

from port.core.arrays import Integers
from port.fortran.columns import write_columns
from port.fortran.echo import echo
from port.fortran.format import Format
from port.fortran.io_units import Namelist
from port.fortran.loops import PIECE_ROWS
from port.fortran.machine import Machine
from port.fortran.namelist import Deck, Values
from port.fortran.printer import Printer
from port.fortran.real import Real

STACK_ROWS = PIECE_ROWS
_ORDINARY = 1e9
"""No statement ahead of a program's iteration can overflow on values within this factor of 1."""


class EachCase(tuple[str, ...]):
    """A heading in a stack, which has a text for each case."""


class Stacks(Namelist):
    """A group of scalars and headings, for a program that never changes them itself.

    In a stack of several cases a REAL has its case's value for each row that the case prints, and
    an INTEGER is the same throughout, so that the program can test it. `rows` has each case's
    number of rows.
    """

    def __init__(self, deck: Deck, machine: Machine, rows: Integers) -> None:
        super().__init__(deck, machine)
        self._columns = deck.columns(keep_tail=machine.fortran_g)
        self._all_rows = rows
        self._stacks = self._cut()
        self.cases = range(0)
        """The cases that were last read, counted from 0."""

    @property
    def rows(self) -> Integers:
        """The number of rows of each case that was last read."""
        return self._all_rows[self.cases.start : self.cases.stop]

    def read(self) -> bool:
        """Read the next stack. Return False at the end of the deck."""
        self.cases = next(self._stacks, range(0))
        if not self.cases:
            return False
        self.number = self.cases.stop
        self._as_read = self.values_of(self.cases.start)
        if len(self.cases) > 1:
            for name, variable in self.deck.group.variables.items():
                column = self._columns[name][self.cases.start : self.cases.stop]
                if variable.kind == "real":
                    self._as_read[name] = np.repeat(column, self.rows)
                elif variable.kind == "heading":
                    self._as_read[name] = EachCase(column)
        self._store(self._as_read)
        return True

    def parts(self) -> list[tuple[int, slice]]:
        """Each case that was last read, with its rows in a block. A lone case has them all."""
        if len(self.cases) == 1:
            return [(self.cases.start, slice(None))]
        ends = np.cumsum(self.rows).tolist()
        return list(zip(self.cases, map(slice, [0, *ends], ends), strict=True))

    def values_of(self, case: int) -> Values:
        return {name: column[case] for name, column in self._columns.items()}

    def _cut(self) -> Iterator[range]:
        """Cut the deck into stacks."""
        begins = np.zeros(len(self._all_rows) + 1, dtype=bool)
        for name, variable in self.deck.group.variables.items():
            if variable.kind == "integer":
                begins[1:-1] |= np.diff(self._columns[name]) != 0
            elif variable.kind == "real":
                # Such a case runs alone, since a stack would count its overflows once a row.
                size = np.abs(self._columns[name])
                extreme = (size > _ORDINARY) | ((size > 0) & (size < 1 / _ORDINARY))
                begins[:-1] |= extreme
                begins[1:] |= extreme
        first = filled = 0
        for case, rows in enumerate(self._all_rows.tolist()):
            if case > first and (begins[case] or filled + rows > STACK_ROWS):
                yield range(first, case)
                first, filled = case, 0
            filled += rows
        yield range(first, len(self._all_rows))


class StackPrinter(Printer):
    """Holds back the lines ahead of a table, and prints them above the rows of each case.

    Call `finish` when the program has ended.
    """

    def __init__(self, printer: Printer, stacks: Stacks) -> None:
        super().__init__(printer.machine, printer.sink)
        self._stacks = stacks
        self._held: list[Callable[[int], str]] = []

    def write(self, statement: Format, *items: Any) -> None:
        if any(isinstance(item, EachCase) for item in items):
            self._held.append(partial(self._own_text, statement, items))
        else:
            text = self.text(statement, *items)
            self._held.append(lambda _: text)

    def write_namelist(self, variables: Namelist) -> None:
        self._held.append(self._own_echo)

    def write_rows(self, statement: Format, *columns: Real) -> None:
        if len(self._stacks.cases) == 1:
            self.finish()
            for text in self.row_texts(statement, *columns):
                self.sink(text)
            return
        table = write_columns(statement, self.machine, columns)
        row_length = len(table) // len(columns[0])
        page = []
        for place, (_, rows) in enumerate(self._stacks.parts()):
            page += [text(place) for text in self._held]
            page.append(table[rows.start * row_length : rows.stop * row_length])
        self._held.clear()
        self.sink("".join(page))

    def finish(self) -> None:
        """Print what is held, for a single case."""
        for text in self._held:
            self.sink(text(0))
        self._held.clear()

    def _own_text(self, statement: Format, items: tuple[Any, ...], place: int) -> str:
        own = [item[place] if isinstance(item, EachCase) else item for item in items]
        return self.text(statement, *own)

    def _own_echo(self, place: int) -> str:
        values = self._stacks.values_of(self._stacks.cases[place])
        return echo(self._stacks.deck.group, values, self.machine)
