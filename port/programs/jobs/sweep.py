"""A run of EQUIL or EQUILS: the &IN deck, checked whole before anything is printed, and results."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, TypeAlias

import numpy as np
from numpy.typing import NDArray

from port.core import limits
from port.core.columns import Columns
from port.core.notices import Notice
from port.core.progress import report
from port.core.results import Result
from port.fortran.faults import logged
from port.fortran.io_units import Namelist
from port.fortran.loops import in_pieces, steps
from port.fortran.machine import machine_named
from port.fortran.namelist import HEADING, Case, DeckSource, Group, Values, read_deck
from port.fortran.printer import Listing, Printer, Spool
from port.fortran.real import INTEGER_RANGE, Real
from port.programs.defects.sweep import SweepAudit
from port.programs.jobs.printed import Printed
from port.programs.routines.block_data import ATMOSPHERE
from port.programs.routines.clear_sky import clear_sky_factor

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
        return Columns(self.columns, _UNITS).to_frame()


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
        return Columns({"case": numbers, **columns}, units).to_frame()


def units_of(case: SweepCase) -> dict[str, str]:
    return {name: _UNITS[name] for name in case.columns}


class Sweep:
    def __init__(self, program: Program, deck: DeckSource, machine: str) -> None:
        self.machine = machine_named(machine)
        self._program = program
        self._variables = Namelist(read_deck(deck, IN), self.machine)
        self._audit = SweepAudit(self._variables, self._printed)
        self._keep: Callable[[int, Block], None] | None = None
        self.row_count = self._rows_done = 0
        with logged():
            for number, (case, values) in enumerate(self._variables.deck.stacked(), 1):
                self._check_clear_sky(case, values)
                self._check_ranges(number, case, values)

    def run(
        self, printer: Printer, keep: Callable[[int, Block], None] | None = None
    ) -> tuple[Notice, ...]:
        """Prints the tables and returns the warnings. `keep` is given each case's rows in turn."""
        self._keep = keep
        with logged():
            self._program(self._variables, printer, self._audit)
        return (*self._variables.deck.notices, *self._audit.notices())

    def result(self) -> SweepResult:
        deck, printer = self._variables.deck, Spool(self.machine)
        pieces: list[list[Block]] = [[] for _ in deck.cases]
        warnings = self.run(printer, lambda number, columns: pieces[number - 1].append(columns))
        stacked = deck.stacked(keep_tail=self.machine.fortran_g)
        cases = tuple(
            SweepCase(
                values["HEADER"].rstrip(),
                values,
                {name: np.concatenate([piece[name] for piece in own]) for name in own[0]},
            )
            for (_, values), own in zip(stacked, pieces, strict=True)
        )
        return SweepResult(cases, printer.listing(), warnings)

    def _printed(self, number: int, columns: list[Real]) -> None:
        if self._keep:
            for piece in in_pieces(*columns):
                self._keep(number, {k: v.doubles() for k, v in zip(_UNITS, piece, strict=False)})
        self._rows_done += columns[-1].values.size
        report(self._rows_done, self.row_count, "rows")

    def _check_clear_sky(self, case: Case, values: Values) -> None:
        real = self.machine.real
        for name in ("HSC", "HSMULT"):
            if real.of(values[name]) == 0.0:
                raise case.error(f"{name}=0 makes HS/HSC a division by zero; give a value", name)
        with logged() as faults:
            factor = float(clear_sky_factor(values, real))
        if factor == 0 or faults or not math.isfinite(factor):
            names, value = ", ".join(ATMOSPHERE), "0" if factor == 0 else "infinite"
            raise case.error(f"{names} make the clear-sky factor {value}", *ATMOSPHERE)

    def _check_ranges(self, number: int, case: Case, values: Values) -> None:
        trips = {}
        for name in _SWEPT:
            keys = f"{name}1", f"D{name}", f"{name}2"
            first, step, last = (self.machine.real.of(values[key]) for key in keys)
            trips[name] = steps(first, step, last).trips
            if step != 0.0 and (count := float((last - first) / step)) >= INTEGER_RANGE - 128:
                trips[name] = int(min(count, 1e50))  # too many for the program even to count
            self._audit.loop_range(number, values, name, trips[name])
        self.row_count += math.prod(trips.values())
        if self.row_count > limits.SWEEP_ROWS:
            raise case.error(
                f"the ranges make {self.row_count:.3g} rows, past the limit of "
                f"{limits.SWEEP_ROWS:,}; "
                f"use a larger step, such as D{max(trips, key=trips.__getitem__)}"
            )
