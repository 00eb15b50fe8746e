"""A DO loop that improves one variable until a test is met, for a whole block of rows."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import reduce
from typing import Any

import numpy as np

from port.core.arrays import Array, Integers, Mask
from port.fortran.faults import Fault, Log, current_log, logged, signal
from port.fortran.formula import Formula, Pending, apply, flat
from port.fortran.lanes import LANES, Chains
from port.fortran.real import Real


@dataclass
class Carried:
    """A variable whose value on entering the loop is what the row before left in it.

    The rows that are `afresh` start from `value` instead.
    """

    value: Real
    shape: tuple[int, ...]
    afresh: Mask

    def __post_init__(self) -> None:
        self.left = self.value


class Iteration:
    """Up to `passes` passes. The loop's statements are written once, for all rows:

        loop = Iteration(25, tm)
        for tm in loop:
            equil = ...
            loop.leave_if(abs(equil - tm) <= tmerr * tm)
            loop.assign(equil)
        (equil,) = loop.last_pass(equil)

    Each row makes its own passes, and gets what it would get if the rows were run one by one.
    """

    def __init__(self, passes: int, start: Real | Carried) -> None:
        if isinstance(start, Real):
            start = Carried(start, start.values.shape, np.ones(start.values.size, dtype=bool))
        self._passes, self._start = passes, start
        self._real = type(start.value)
        self._exits: list[Any] = []
        self._assigned: Any = None
        self._every_pass: Log = []
        self.faults: dict[Fault, Integers] = {}
        """After `last_pass`, how often each fault occurred in each row."""

    def __iter__(self) -> Iterator[Real]:
        log = current_log()
        before = len(log)
        yield self._real(Pending())  # type: ignore[arg-type]
        self._every_pass = log[before:]
        del log[before:]

    def leave_if(self, condition: Mask) -> None:
        self._exits.append(condition)

    def assign(self, value: Real) -> None:
        """Gives the variable its value for the next pass, in the rows that have not left."""
        self._assigned = value.values

    def last_pass(self, *variables: Real) -> list[Real]:
        """Runs the loop, and gives these variables as each row's last pass leaves them."""
        shape = self._start.shape
        leaves = reduce(lambda one, other: apply(np.logical_or, one, other), self._exits)
        others = [each.values for each in variables if each.values is not self._assigned]
        with logged() as met:
            start = flat(self._start.value.values, shape)
            formula = Formula([self._assigned, leaves], shape)
            chains = Chains(formula, self._passes, start, self._start.afresh)
            found = iter(_in_turn(Formula(others, shape), chains.argument) if others else [])
        self._start.left = self._real(chains.left[-1])
        for fault, rows in self._every_pass:
            self._count(fault, flat(rows, shape) * chains.passes)
        if met:  # but perhaps only from a wrongly guessed start
            self._count_pass_by_pass(Formula([self._assigned, leaves, *others], shape), chains)
        for fault, counts in self.faults.items():
            signal(fault, counts)
        columns = [chains.result if v.values is self._assigned else next(found) for v in variables]
        return [self._real(column.reshape(shape)) for column in columns]

    def _count(self, fault: Fault, counts: Array, rows: Any = ...) -> None:
        zeros = np.zeros(math.prod(self._start.shape), dtype=np.int64)
        self.faults.setdefault(fault, zeros)[rows] += counts

    def _count_pass_by_pass(self, formula: Formula, chains: Chains) -> None:
        argument = chains.start.copy()
        for first in range(0, len(argument), LANES):
            rows = np.arange(first, min(first + LANES, len(argument)))
            for _ in range(self._passes):
                inside = np.ones(len(rows), dtype=bool)
                with logged() as met:
                    for step, values in formula.stepwise(argument[rows], rows):
                        while met:
                            fault, touched = met.pop()
                            self._count(fault, np.where(inside, touched, 0), rows)
                        if step is self._assigned:
                            argument[rows] = values
                        if any(step is condition for condition in self._exits):
                            inside &= ~values
                if not (rows := rows[inside]).size:
                    break


def _in_turn(formula: Formula, argument: Array) -> list[Array]:
    pieces = (slice(first, first + LANES) for first in range(0, len(argument), LANES))
    results = [formula(argument[rows], rows) for rows in pieces]
    return [np.concatenate(parts) for parts in zip(*results, strict=True)]
