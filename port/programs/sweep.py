"""The main program that EQUIL and EQUILS share: five nested ranges, solved row after row."""

import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from port.errors import Notice
from port.fortran.echo import echo
from port.fortran.format import Format
from port.fortran.machine import Machine
from port.fortran.namelist import HEADING, Case, DeckSource, Group, Values, read_deck
from port.fortran.printer import Listing, Printer
from port.fortran.real import Array, Integers, Mask, Real, where
from port.programs import heat_defects
from port.programs.defects import Defect, Tally
from port.programs.heat_budget import (
    ATMOSPHERE,
    Forcing,
    Iteration,
    Sky,
    Weather,
    clear_sky_factor,
    iterate,
    sky,
)

MAX_ROWS = 100_000_000
_BLOCK_ROWS = 16_384  # small enough for a block's columns to stay in the processor's cache

_SWEPT = {"TA": 60.0, "HS": 1500.0, "RH": 50.0, "CC": 5.0, "W": 10.0}  # outermost first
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

_STAR = Format("(' *')")  # 2
_CAPTIONS = Format("(6X,'TA',13X,'HS',13X,'RH',13X,'CC',13X,'W',14X,'E')")  # 3
_HEADER = Format("(///' ',20A4)")  # 4

BACKWARD_RANGE = Defect(
    "backward-range",
    "range",
    "a loop runs at least once, so only the first value is used of {count} whose step leads "
    "away from its end",
)
SHORT_RANGE = Defect(
    "short-range",
    "range",
    "rounding drops the last value of {count}; set its end half a step further",
)
NOT_A_NUMBER = Defect(
    "not-a-number", "row", "a division by zero or an overflow leaves no number in {count}"
)


class Rows(NamedTuple):
    """A block of solved rows, with all that the slopes need."""

    weather: Weather
    w: Real
    sky: Sky
    forcing: Forcing
    solved: Iteration
    factor: Real
    b: float


@dataclass(frozen=True)
class Program:
    """What tells EQUIL from EQUILS."""

    passes: int
    black_body: Callable[[Real], Real]
    row: Format
    more_columns: Callable[[Rows], dict[str, Real]]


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
    """A deck, read and checked whole before anything is printed."""

    def __init__(self, program: Program, deck: DeckSource, machine: Machine) -> None:
        self._program = program
        self._machine = machine
        self._deck = read_deck(deck, IN)
        self._tally = Tally()
        self._cases: list[tuple[Values, list[int]]] = []
        self.row_count = 0
        for number, (case, values) in enumerate(self._deck.stacked(), 1):
            self._tally.case = number
            with np.errstate(all="ignore"):
                self._check_clear_sky(case, values)
                trips = [self._trips(values, name) for name in _SWEPT]
            self._cases.append((values, trips))
            self.row_count += math.prod(trips)
            if self.row_count > MAX_ROWS:
                raise case.error(
                    f"the ranges make {self.row_count:.3g} rows, past the limit of {MAX_ROWS:,}; "
                    f"use a larger step, such as D{list(_SWEPT)[trips.index(max(trips))]}"
                )

    def warnings(self) -> tuple[Notice, ...]:
        return (*self._deck.notices, *self._tally.notices())

    def run(self, printer: Printer) -> Iterator[tuple[int, dict[str, Real]]]:
        """Print the listing, yielding each block's case number and columns as it is printed."""
        for number, (values, trips) in enumerate(self._cases, 1):
            self._tally.case = number
            printer.write(_STAR)  # 1
            if values["IFLAG"] != 1:
                printer.write_records(echo(IN, values, self._machine))
            printer.write(_HEADER, values["HEADER"])  # 11
            printer.write(_CAPTIONS)
            tm = self._machine.real.of(0.0)
            for first in range(0, math.prod(trips), _BLOCK_ROWS):
                index = np.arange(first, min(first + _BLOCK_ROWS, math.prod(trips)))
                with np.errstate(all="ignore"):
                    rows = self._solve(values, trips, index, tm)
                    columns = self._columns(rows)
                    printer.write_columns(self._program.row, list(columns.values()))  # 5001
                tm = rows.solved.next_tm[-1]
                yield number, columns
        printer.write(_STAR)

    def result(self) -> SweepResult:
        printed: list[str] = []
        blocks: list[list[dict[str, Real]]] = [[] for _ in self._cases]
        for number, columns in self.run(Printer(self._machine, printed.append)):
            blocks[number - 1].append(columns)
        cases = tuple(
            SweepCase(
                values["HEADER"].rstrip(),
                values,
                {name: np.concatenate([part[name].doubles() for part in own]) for name in own[0]},
            )
            for (values, _), own in zip(self._cases, blocks, strict=True)
        )
        return SweepResult(cases, Listing("".join(printed)), self.warnings())

    def _check_clear_sky(self, case: Case, values: Values) -> None:
        real = self._machine.real
        for name in ("HSC", "HSMULT"):
            if real.of(values[name]) == 0.0:
                raise case.error(f"{name}=0 makes HS/HSC a division by zero; give a value", name)
        factor = float(clear_sky_factor(values, real))
        if factor == 0 or not math.isfinite(factor):
            names = ", ".join(ATMOSPHERE)
            raise case.error(f"{names} make the clear-sky factor {factor:g}", *ATMOSPHERE)

    def _trips(self, values: Values, name: str) -> int:
        first, step, last = (values[key] for key in (f"{name}1", f"D{name}", f"{name}2"))
        real = self._machine.real
        if real.of(step) == 0.0:
            return 1
        trips = int(np.clip(float((real.of(last) - first) / step + 1), 1, 1e50))  # 20, 30 ... 60
        steps = (last - first) / step
        self._tally.add(BACKWARD_RANGE, steps < 0)
        self._tally.add(SHORT_RANGE, trips < steps + 1 + 1e-9 and trips >= steps - 1e-9)
        return trips

    def _solve(self, values: Values, trips: list[int], index: Integers, tm: Real) -> Rows:
        real, program = self._machine.real, self._program

        def swept(name: str, steps: Array) -> Real:
            return real.of(values[f"{name}1"]) + real.of(steps) * real.of(values[f"D{name}"])

        # The wind is the innermost loop, so the sky is worked out once for each run of it.
        outer, wind_step = np.divmod(index, trips[-1])
        steps = np.unravel_index(np.arange(outer[0], outer[-1] + 1), trips[:-1])
        outer -= outer[0]
        ta, hs, rh, cc = (swept(name, at) for name, at in zip(_SWEPT, steps, strict=False))
        sa = real.of(np.full(len(ta), values["SA"]))
        hsc = real.of(np.full(len(ta), values["HSC"])) * values["HSMULT"]
        weather = Weather(ta, hs * values["HSMULT"], rh, cc, sa, hsc)
        w = swept("W", wind_step) * values["WMULT"]
        wind_function = values["A"] + values["B"] * w

        def forcing_under(above: Sky) -> Forcing:
            return Forcing(ta[outer], above.ea[outer], above.hr[outer], wind_function)

        factor, emitted = clear_sky_factor(values, real), program.black_body(ta)
        listed = sky(weather, factor, emitted)
        forcing = forcing_under(listed)
        new_ta = index % math.prod(trips[1:]) == 0
        solved = _solve_in_turn(tm, new_ta, forcing, values["TMERR"], program.passes)

        variants = heat_defects.sky_variants(weather, values, emitted)
        forcings = {defect: forcing_under(above) for defect, above in variants.items()}
        heat_defects.audit(self._tally, solved.equil, forcing, forcings, _hundredths)
        self._tally.add(heat_defects.NEGATIVE_ROOT, (forcing.ea < 0.0) | solved.no_root)
        weather = Weather(*(column[outer] for column in weather))
        listed = Sky(*(column[outer] for column in listed))
        return Rows(weather, w, listed, forcing, solved, factor, values["B"])

    def _columns(self, rows: Rows) -> dict[str, Real]:
        ta, hs, rh, cc, *_ = rows.weather
        results = {"E": rows.solved.equil, **self._program.more_columns(rows)}
        finite = np.all([np.isfinite(column.values) for column in results.values()], axis=0)
        self._tally.add(NOT_A_NUMBER, ~finite)
        return {"TA": ta, "HS": hs, "RH": rh, "CC": cc, "W": rows.w, **results}


def _hundredths(values: Array) -> Array:
    rounded: Array = np.rint(values * 100)
    return rounded


def _solve_in_turn(
    tm: Real, new_ta: Mask, forcing: Forcing, tmerr: float, passes: int
) -> Iteration:
    """Solve rows that each start from the TM that the row before left, or from a new TA.

    Every start is guessed, and the rows whose start then proves different are solved again.
    Each round puts at least the first wrong row right, so the end is the original's result.
    """
    rows = np.arange(len(new_ta))
    fixed = new_ta | (rows == 0)
    known = where(new_ta | (rows > 0), forcing.ta, tm)
    start = known
    solved = iterate(start, forcing, tmerr, passes)
    while True:
        # A row that passes its first test leaves TM alone: look past it to the last that did not.
        sets_tm = np.maximum.accumulate(rows * (fixed | (solved.next_tm != start)))
        wanted = where(fixed, known, solved.next_tm[np.roll(sets_tm, 1)])
        both_nan = (wanted != wanted) & (start != start)
        redo = np.flatnonzero((wanted != start) & ~both_nan)
        if not redo.size:
            return solved
        start = wanted
        again = iterate(start[redo], forcing.rows(redo), tmerr, passes)
        for column, part in zip(solved, again, strict=True):
            column[redo] = part  # type: ignore[index]
