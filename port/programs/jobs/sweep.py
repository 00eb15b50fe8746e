"""A run of EQUIL or EQUILS: the &IN deck, and the results."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, TypeAlias

import numpy as np
from numpy.typing import NDArray

from port.core.arrays import Array
from port.core.notices import Notice
from port.core.progress import report
from port.core.results import Result
from port.fortran.faults import logged
from port.fortran.io_units import Namelist
from port.fortran.loops import in_pieces
from port.fortran.machine import machine_named
from port.fortran.namelist import HEADING, DeckSource, Group, read_deck
from port.fortran.printer import Listing, Printer, Spool
from port.fortran.real import Real
from port.fortran.stacking import StackPrinter, Stacks
from port.programs.defects.sweep import SweepAudit
from port.programs.defects.tally import Tally
from port.programs.jobs.printed import Printed
from port.programs.jobs.sweep_checks import checked_rows
from port.programs.routines.block_data import ATMOSPHERE

if TYPE_CHECKING:
    import pandas

Program: TypeAlias = Callable[[Namelist, Printer, SweepAudit], None]
Block: TypeAlias = dict[str, NDArray[np.float64]]
"""Some rows of a table, by column."""

_SWEPT = {"TA": 60.0, "HS": 1500.0, "RH": 50.0, "CC": 5.0, "W": 10.0}  # outermost first
_INPUT_UNITS = {"TA": "°F", "HS": "Btu/ft²/day", "RH": "%", "CC": "tenths", "W": "mph"}
_UNITS = {
    **_INPUT_UNITS,
    "E": "°F",
    **{f"dE_d{name}": f"°F/({unit})" for name, unit in _INPUT_UNITS.items()},
}
"""Every column of a table, in order."""
IN = Group(
    "IN",
    **{
        key: default
        for name, value in _SWEPT.items()
        for key, default in ((f"{name}1", value), (f"D{name}", 0.0), (f"{name}2", value))
    },
    HSC=3000.0,
    SA=60.0,
    A=0.0,
    B=11.4,
    HEADER=HEADING,
    TMERR=0.01,
    WMULT=1.0,
    IFLAG=1,
    HSMULT=1.0,
    **ATMOSPHERE,
)


@dataclass(frozen=True, repr=False)
class SweepCase(Result):
    """One case's table from EQUIL or EQUILS.

    Attributes
    ----------
    heading : str
        The text above the table.
    inputs : dict
        The deck's values as the case ran with them, by name.
    columns : dict of array
        Air temperature `TA` [°F], solar radiation `HS` [Btu/ft²/day], humidity `RH` [%], cloud
        `CC` [tenths], wind `W` [mph] and equilibrium temperature `E` [°F]. EQUILS adds the slopes
        `dE_dTA` to `dE_dW` [°F per unit of each].
    """

    heading: str
    inputs: Mapping[str, object]
    columns: Mapping[str, NDArray[np.float64]]

    def to_frame(self) -> "pandas.DataFrame":
        """Give the columns as a DataFrame, with their units in `attrs["units"]`."""
        return _frame(self.columns, _UNITS)


@dataclass(frozen=True, repr=False)
class SweepResult(Printed):
    """A run of EQUIL or EQUILS.

    Attributes
    ----------
    cases : tuple of SweepCase
        The table of each case, in the deck's order.
    listing : Listing
        What the program printed. `printout` is another name for it.
    warnings : tuple of Notice
        The warnings about the input, and a `KnownDefect` for each defect that touched the run.
    """

    cases: tuple[SweepCase, ...]
    listing: Listing
    warnings: tuple[Notice, ...]

    def to_frame(self) -> "pandas.DataFrame":
        """Make the table that `--csv` writes, as a DataFrame with its units in `attrs["units"]`."""
        units = units_of(self.cases[0])
        lengths = [len(case.columns["E"]) for case in self.cases]
        columns = {
            name: np.concatenate([case.columns[name] for case in self.cases]) for name in units
        }
        numbers = np.repeat(np.arange(1, len(lengths) + 1), lengths)
        return _frame({"case": numbers, **columns}, units)


def _frame(columns: Mapping[str, Array], units: Mapping[str, str]) -> "pandas.DataFrame":
    from port.core.columns import Columns  # which the commands start sooner without

    return Columns(columns, units).to_frame()


def units_of(case: SweepCase) -> dict[str, str]:
    return {name: _UNITS[name] for name in case.columns}


class Sweep:
    def __init__(self, program: Program, deck: DeckSource, machine: str) -> None:
        self.machine = machine_named(machine)
        self._program = program
        cases, tally = read_deck(deck, IN), Tally()
        rows = checked_rows(cases, list(_SWEPT), self.machine.real, tally)
        self._variables = Stacks(cases, self.machine, rows)
        self._audit = SweepAudit(self._variables, tally, self._printed)
        self._keep: Callable[[int, Block], None] | None = None
        self.row_count, self._rows_done = int(rows.sum()), 0

    def run(
        self, printer: Printer, keep: Callable[[int, Block], None] | None = None
    ) -> tuple[Notice, ...]:
        """Prints the tables and returns the warnings. `keep` is given each case's rows in turn."""
        self._keep = keep
        stack_printer = StackPrinter(printer, self._variables)
        with logged():
            self._program(self._variables, stack_printer, self._audit)
            stack_printer.finish()
        return (*self._variables.deck.notices, *self._audit.notices())

    def result(self) -> SweepResult:
        printer = Spool(self.machine)
        pieces: list[list[Block]] = [[] for _ in self._variables.deck.cases]
        warnings = self.run(printer, lambda number, columns: pieces[number - 1].append(columns))
        cases = []
        for index, own in enumerate(pieces):
            values = self._variables.values_of(index)
            columns = {name: np.concatenate([piece[name] for piece in own]) for name in own[0]}
            cases.append(SweepCase(values["HEADER"].rstrip(), values, columns))
        return SweepResult(tuple(cases), printer.listing(), warnings)

    def _printed(self, columns: list[Real]) -> None:
        if self._keep:
            for piece in in_pieces(*columns):
                block = {name: each.doubles() for name, each in zip(_UNITS, piece, strict=False)}
                for case, rows in self._variables.parts():
                    self._keep(case + 1, {name: each[rows] for name, each in block.items()})
        self._rows_done += columns[-1].values.size
        report(self._rows_done, self.row_count, "rows")
