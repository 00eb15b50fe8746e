"""DO loops. Nested loops over REALs are run a block of rows at a time."""

import math
from collections.abc import Iterable, Iterator, Sequence
from functools import reduce
from itertools import product
from typing import NamedTuple

import numpy as np

from port.core.arrays import Integers
from port.fortran.formula import flat
from port.fortran.iteration import Carried
from port.fortran.real import Real, where

BLOCK_ROWS = 262_144
PIECE_ROWS = 8192  # few enough for their columns to stay in the processor's cache


def do(first: int, last: int) -> range:
    """The values of DO I=first,last. A FORTRAN IV loop ran at least once."""
    return range(first, max(first, last) + 1)


def repeatedly_added(first: Real, step: Real, count: int) -> Real:
    """`first`, and the value that it has after each of `count` additions of `step`."""
    return first.of([float(first)] + [float(step)] * count).running_sum()


class Steps(NamedTuple):
    """A loop whose variable is `first` + (index - 1) * `step`."""

    first: Real
    step: Real
    trips: Integers


def steps(first: Real, step: Real, last: Real) -> Steps:
    """One trip if `step` is zero, and otherwise as many as fit, but at least one."""
    moves = step != 0.0
    fitting = ((last - first) / where(moves, step, 1.0) + 1).truncated()
    return Steps(first, step, np.where(moves, np.maximum(fitting, 1), 1))


class DoLoops:
    """Nested loops, the outermost first. Iterating gives their variables for each block of rows.

    Each variable lies along an axis of its own, so a statement is worked out once for each trip
    of the loops that it depends on, as if it stood just inside the innermost of them. A stack of
    cases (`stacking.py`) has bounds for each of its rows, and is one block with a single axis.
    """

    def __init__(self, *loops: Steps) -> None:
        self._loops = loops
        self._indices: Sequence[Integers] = ()
        self._carried: Carried | None = None

    def __iter__(self) -> Iterator[list[Real]]:
        trips = [loop.trips for loop in self._loops]
        if trips[0].ndim:
            blocks: Iterable[Sequence[Integers]] = [_stacked_indices(trips)]
        else:
            blocks = (np.ix_(*block) for block in _blocks(list(map(int, trips))))
        for self._indices in blocks:
            yield [
                loop.first + (index if index.size > 1 else index.item()) * loop.step
                for loop, index in zip(self._loops, self._indices, strict=True)
            ]

    def carried(self, value: Real) -> Carried:
        """A variable that the outermost loop sets to `value`, and each row leaves to the next."""
        shape = np.broadcast_shapes(*(index.shape for index in self._indices))
        inner = self._indices[1:]
        afresh = flat(reduce(np.logical_and, (index == index.flat[0] for index in inner)), shape)
        if any(index.flat[0] for index in inner):
            assert self._carried is not None
            value = self._carried.left
        self._carried = Carried(value, shape, afresh)
        return self._carried


def _stacked_indices(trips: list[Integers]) -> list[Integers]:
    """Each loop's index in every row of a stack, from the trips that the row's case makes."""
    rows_of_case = np.prod(trips, axis=0).tolist()
    places: list[int] = []
    while len(places) < len(rows_of_case):
        places += range(rows_of_case[len(places)])
    rest, indices = np.array(places), []
    for count in reversed(trips):
        rest, index = np.divmod(rest, count)
        indices.append(index)
    return indices[::-1]


def _blocks(trips: list[int]) -> Iterator[tuple[range, ...]]:
    """Whole inner loops, some trips of the loop around them, and one trip of each outer one."""
    split = next(n for n in range(len(trips)) if math.prod(trips[n + 1 :]) <= BLOCK_ROWS)
    inner = trips[split + 1 :]
    count = math.ceil(trips[split] / (BLOCK_ROWS // math.prod(inner)))
    for *outer, part in product(*map(range, trips[:split]), range(count)):
        some = range(part * trips[split] // count, (part + 1) * trips[split] // count)
        yield (*(range(index, index + 1) for index in outer), some, *map(range, inner))


def in_pieces(*columns: Real) -> Iterator[list[Real]]:
    """A block's columns with a value for every row, some thousands of rows at a time."""
    shape = np.broadcast_shapes(*(column.values.shape for column in columns))
    whole = [type(column)(flat(column.values, shape)) for column in columns]
    for first in range(0, math.prod(shape), PIECE_ROWS):
        yield [column[first : first + PIECE_ROWS] for column in whole]
