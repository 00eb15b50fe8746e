"""The main program that EQUIL and EQUILS share: five nested ranges, solved row after row."""

import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from port import limits
from port.errors import Notice
from port.fortran.echo import echo
from port.fortran.format import Format
from port.fortran.machine import Machine
from port.fortran.namelist import HEADING, Case, DeckSource, Group, Values, read_deck
from port.fortran.printer import Listing, Printer
from port.fortran.real import Array, Integers, Real
from port.programs import heat_defects
from port.programs.defects.tally import Defect, Tally
from port.programs.heat_budget import (
    ATMOSPHERE,
    Forcing,
    Iteration,
    Sky,
    Weather,
    clear_sky_factor,
    sky,
)
from port.programs.in_turn import solve_in_turn
from port.progress import report

_STRETCH_ROWS = 262_144  # solved together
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
    """Solved rows, with all that the slopes need."""

    weather: Weather
    sky: Sky
    variants: dict[Defect, Sky]
    outer: Integers
    """Each row's place in the three above, which have one entry for a whole run of winds."""
    w: Real
    forcing: Forcing
    solved: Iteration
    factor: Real
    b: float

    def part(self, rows: slice) -> "Rows":
        return self._replace(
            outer=self.outer[rows],
            w=self.w[rows],
            forcing=self.forcing.rows(rows),
            solved=Iteration(*(column[rows] for column in self.solved)),  # type: ignore[arg-type]
        )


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
        self._row_count = 0
        for number, (case, values) in enumerate(self._deck.stacked(), 1):
            self._tally.case = number
            with np.errstate(all="ignore"):
                self._check_clear_sky(case, values)
                trips = [self._trips(values, name) for name in _SWEPT]
            self._cases.append((values, trips))
            self._row_count += math.prod(trips)
            if self._row_count > limits.SWEEP_ROWS:
                raise case.error(
                    f"the ranges make {self._row_count:.3g} rows, past the limit of "
                    f"{limits.SWEEP_ROWS:,}; "
                    f"use a larger step, such as D{list(_SWEPT)[trips.index(max(trips))]}"
                )

    def warnings(self) -> tuple[Notice, ...]:
        return (*self._deck.notices, *self._tally.notices())

    def run(self, printer: Printer) -> Iterator[tuple[int, dict[str, Real]]]:
        """Print the listing, yielding each block's case number and columns as it is printed."""
        done = 0
        for number, (values, trips) in enumerate(self._cases, 1):
            self._tally.case = number
            printer.write(_STAR)  # 1
            if values["IFLAG"] != 1:
                printer.write_records(echo(IN, values, self._machine))
            printer.write(_HEADER, values["HEADER"])  # 11
            printer.write(_CAPTIONS)
            tm, count = self._machine.real.of(0.0), math.prod(trips)
            for first in range(0, count, _STRETCH_ROWS):
                index = np.arange(first, min(first + _STRETCH_ROWS, count))
                with np.errstate(all="ignore"):
                    stretch = self._solve(values, trips, index, tm)
                tm = stretch.solved.next_tm[-1]
                for at in range(0, len(index), _BLOCK_ROWS):
                    with np.errstate(all="ignore"):
                        columns = self._columns(stretch.part(slice(at, at + _BLOCK_ROWS)))
                        printer.write_columns(self._program.row, list(columns.values()))  # 5001
                    done += len(columns["E"])
                    report(done, self._row_count, "rows")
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
        self._tally.add(
            SHORT_RANGE, trips == round(steps) and math.isclose(trips, steps, rel_tol=1e-9)
        )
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

        factor, emitted = clear_sky_factor(values, real), program.black_body(ta)
        listed = sky(weather, factor, emitted)
        forcing = Forcing(ta[outer], listed.ea[outer], listed.hr[outer], wind_function)
        new_ta = index % math.prod(trips[1:]) == 0
        solved = solve_in_turn(tm, new_ta, forcing, values["TMERR"], program.passes)
        variants = heat_defects.sky_variants(weather, values, emitted)
        return Rows(weather, listed, variants, outer, w, forcing, solved, factor, values["B"])

    def _columns(self, rows: Rows) -> dict[str, Real]:
        forcing, solved = rows.forcing, rows.solved
        forcings = {
            defect: forcing._replace(ea=other.ea[rows.outer], hr=other.hr[rows.outer])
            for defect, other in rows.variants.items()
        }
        heat_defects.audit(self._tally, solved.equil, forcing, forcings, _hundredths)
        self._tally.add(heat_defects.NEGATIVE_ROOT, (forcing.ea < 0.0) | solved.no_root)
        ta, hs, rh, cc = (column[rows.outer] for column in rows.weather[:4])
        results = {"E": solved.equil, **self._program.more_columns(rows)}
        finite = np.all([np.isfinite(column.values) for column in results.values()], axis=0)
        self._tally.add(NOT_A_NUMBER, ~finite)
        return {"TA": ta, "HS": hs, "RH": rh, "CC": cc, "W": rows.w, **results}


def _hundredths(values: Array) -> Array:
    rounded: Array = np.rint(values * 100)
    return rounded
