"""A run of EQUIL or EQUILS: the &IN deck, checked whole before anything is printed, and results."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from port import limits
from port.errors import Notice
from port.fortran.faults import logged
from port.fortran.loops import in_pieces, steps
from port.fortran.machine import machine_named
from port.fortran.namelist import HEADING, Case, DeckSource, Group, Values, read_deck
from port.fortran.printer import Listing, Printer, Spool
from port.fortran.real import INTEGER_RANGE, Real
from port.fortran.units import Namelist
from port.programs.defects.heat import clear_sky_factor
from port.programs.defects.sweep import SweepAudit
from port.programs.routines.block_data import ATMOSPHERE
from port.progress import report

Program: TypeAlias = Callable[[Namelist, Printer, SweepAudit], None]
Columns: TypeAlias = dict[str, NDArray[np.float64]]

_SWEPT = {"TA": 60.0, "HS": 1500.0, "RH": 50.0, "CC": 5.0, "W": 10.0}  # outermost first
_COLUMNS = (*_SWEPT, "E", *(f"dE_d{name}" for name in _SWEPT))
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


@dataclass(frozen=True)
class SweepCase:
    """One case's table. `columns` has TA, HS, RH, CC, W, E and, from EQUILS, dE_dTA to dE_dW."""

    heading: str
    inputs: Mapping[str, object]
    columns: Mapping[str, NDArray[np.float64]]


@dataclass(frozen=True)
class SweepResult:
    cases: tuple[SweepCase, ...]
    listing: Listing
    warnings: tuple[Notice, ...]


class Sweep:
    def __init__(self, program: Program, deck: DeckSource, machine: str) -> None:
        self.machine = machine_named(machine)
        self._program = program
        self._variables = Namelist(read_deck(deck, IN), self.machine)
        self._audit = SweepAudit(self._variables, self._printed)
        self._keep: Callable[[int, Columns], None] | None = None
        self._row_count = self._rows_done = 0
        with logged():
            for number, (case, values) in enumerate(self._variables.deck.stacked(), 1):
                self._check_clear_sky(case, values)
                self._check_ranges(number, case, values)

    def run(
        self, printer: Printer, keep: Callable[[int, Columns], None] | None = None
    ) -> tuple[Notice, ...]:
        """Prints the tables and returns the warnings. `keep` is given each case's rows in turn."""
        self._keep = keep
        with logged():
            self._program(self._variables, printer, self._audit)
        return (*self._variables.deck.notices, *self._audit.notices())

    def result(self) -> SweepResult:
        deck, printer = self._variables.deck, Spool(self.machine)
        pieces: list[list[Columns]] = [[] for _ in deck.cases]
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
                self._keep(number, {k: v.doubles() for k, v in zip(_COLUMNS, piece, strict=False)})
        self._rows_done += columns[-1].values.size
        report(self._rows_done, self._row_count, "rows")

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
        self._row_count += math.prod(trips.values())
        if self._row_count > limits.SWEEP_ROWS:
            raise case.error(
                f"the ranges make {self._row_count:.3g} rows, past the limit of "
                f"{limits.SWEEP_ROWS:,}; "
                f"use a larger step, such as D{max(trips, key=trips.__getitem__)}"
            )
