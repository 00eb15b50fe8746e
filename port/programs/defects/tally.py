"""The count of what an original's defects did to a run, for the warnings that follow it."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from port.core.arrays import Integers
from port.core.notices import KnownDefect, Notice
from port.core.words import counted

_CASES_NAMED = 6
_SMALLEST_CHANGE = 0.01
_SOUND_COMMANDS = {
    "equilibrium": "computes E",
    "convert": "tabulates the weather",
    "neighbors": "forecasts",
    "neighbors derive": "fits equations",
}


@dataclass(frozen=True)
class Defect:
    """`message` has a place for {count}, which is followed by `noun`, and may have {largest}."""

    code: str
    noun: str
    message: str
    sound: str = ""
    """The command that is free of the defect, if there is one."""


class InputDefect(Defect):
    """A defect that loses or misreads the user's input, or makes nonsense of it.

    It is told in full, like any warning about the input. Every other one is a `KnownDefect`.
    """


@dataclass
class _Effect:
    count: int = 0
    largest: float = 0.0
    cases: dict[int, None] = field(default_factory=dict)


class Tally:
    """Adds up each defect's effect over the cases of a run, so that it is told once."""

    def __init__(self) -> None:
        self.case = 0
        self._effects: dict[Defect, _Effect] = {}
        self._case_of_row: Integers | None = None

    def add(self, defect: Defect, count: ArrayLike = 1, *, largest: float = 0.0) -> None:
        """`count` is a number, or a mask of the values that were touched."""
        number = count if isinstance(count, int) else int(np.sum(count))
        if number > 0:
            effect = self._effects.setdefault(defect, _Effect())
            effect.count += number
            effect.largest = max(effect.largest, largest)
            if self._case_of_row is None:
                effect.cases[self.case] = None
            else:
                effect.cases |= dict.fromkeys(self._case_of_row[np.asarray(count)].tolist())

    @contextmanager
    def stacked(self, case_of_row: Integers) -> Iterator[None]:
        """Take masks over the rows of several cases, and keep the order in which they met each."""
        known = len(self._effects)
        self._case_of_row = case_of_row
        yield
        self._case_of_row = None
        new = list(self._effects)[known:]
        for defect in sorted(new, key=lambda each: min(self._effects[each].cases)):
            self._effects[defect] = self._effects.pop(defect)

    def notices(self) -> list[Notice]:
        return [self._notice(defect, effect) for defect, effect in self._effects.items()]

    def _notice(self, defect: Defect, effect: _Effect) -> Notice:
        count = counted(effect.count, defect.noun)
        largest = f"up to {effect.largest:.2g}"
        if effect.largest < _SMALLEST_CHANGE:
            largest = f"less than {_SMALLEST_CHANGE}"
        message = defect.message.format(count=count, largest=largest)
        if defect.sound:
            message += (
                f"; `wxport {defect.sound}` {_SOUND_COMMANDS[defect.sound]} without this defect"
            )
        if self.case > 1:
            message = f"{cases_named(list(effect.cases))}: {message}"
        kind = Notice if isinstance(defect, InputDefect) else KnownDefect
        return kind(defect.code, effect.count, message)


def cases_named(cases: list[int]) -> str:
    named = ", ".join(map(str, cases[:_CASES_NAMED]))
    if len(cases) > _CASES_NAMED:
        named += f" and {len(cases) - _CASES_NAMED} more"
    return f"cases {named}" if len(cases) > 1 else f"case {named}"
