"""Statements that are written down once, and then worked out many times on chosen rows.

An operation on a `Pending` column is not carried out but remembered. Whatever does not depend on
a pending column is computed at once, and so only once, as an optimizing compiler would arrange.
"""

from collections.abc import Callable, Iterator, Sequence
from itertools import count
from typing import Any

import numpy as np
from numpy.typing import NDArray

_serials = count()


class Pending:
    """A column that is not known yet. One with no operation is the formula's argument."""

    __slots__ = ("operands", "operation", "serial")

    def __init__(self, operation: Callable[..., Any] | None = None, *operands: Any) -> None:
        self.operation = operation
        self.operands = operands
        self.serial = next(_serials)


def apply(operation: Callable[..., Any], *operands: Any) -> Any:
    for operand in operands:
        if type(operand) is Pending:
            return Pending(operation, *operands)
    return operation(*operands)


class Formula:
    """The operations that lead to `results`, over a block of rows of the given shape."""

    def __init__(self, results: Sequence[Any], shape: tuple[int, ...]) -> None:
        self._results = results
        pending: dict[int, Pending] = {}
        self._known: dict[int, NDArray[Any]] = {}
        unvisited = list(results)
        while unvisited:
            each = unvisited.pop()
            if not isinstance(each, Pending):
                if id(each) not in self._known:
                    self._known[id(each)] = flat(each, shape) if np.ndim(each) else each
            elif each.serial not in pending:
                pending[each.serial] = each
                unvisited += each.operands
        self._steps = [pending[serial] for serial in sorted(pending)]
        self._last_use = {id(each): step for step in self._steps for each in step.operands}
        for result in results:
            self._last_use.pop(id(result), None)

    def __call__(self, argument: NDArray[Any], rows: Any) -> list[NDArray[Any]]:
        values = self._known_at(rows)
        for _ in self._work(argument, values):
            pass
        return [values[id(result)] for result in self._results]

    def stepwise(self, argument: NDArray[Any], rows: Any) -> Iterator[tuple[Pending, NDArray[Any]]]:
        """Each operation with its value, in the order written."""
        return self._work(argument, self._known_at(rows))

    def _known_at(self, rows: Any) -> dict[int, NDArray[Any]]:
        known = self._known.items()
        if isinstance(rows, slice):
            return {key: each[rows] if each.ndim else each for key, each in known}
        return {key: each.take(rows) if each.ndim else each for key, each in known}

    def _work(
        self, argument: NDArray[Any], values: dict[int, NDArray[Any]]
    ) -> Iterator[tuple[Pending, NDArray[Any]]]:
        for step in self._steps:
            if step.operation is None:
                values[id(step)] = argument
            else:
                values[id(step)] = step.operation(*[values[id(each)] for each in step.operands])
            for each in step.operands:
                # Memory that is let go early is used again while it is still in the cache.
                if self._last_use.get(id(each)) is step:
                    values.pop(id(each), None)
            yield step, values[id(step)]


def flat(column: NDArray[Any], shape: tuple[int, ...]) -> NDArray[Any]:
    """A value for every row of a block, from one for each trip of the loops that it varies in."""
    return column.reshape(-1) if column.shape == shape else np.broadcast_to(column, shape).ravel()
