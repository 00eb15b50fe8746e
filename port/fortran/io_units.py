"""Input units: the card reader with its NAMELIST variables, and a tape drive."""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any, Generic, TypeVar

from port.fortran.machine import Machine
from port.fortran.namelist import Case, Deck

_Record = TypeVar("_Record")


class Namelist:
    """A NAMELIST group's variables, as attributes in lower case. A REAL is a `Real`.

    They keep their values, whether a case or the program set them, until a case sets them again.
    """

    def __init__(self, deck: Deck, machine: Machine) -> None:
        self.deck, self.machine = deck, machine
        self.number = 0
        """How many cases have been read."""
        self._as_read = deck.group.defaults()
        self._reals = {name for name, each in deck.group.variables.items() if each.kind == "real"}
        self._store(self._as_read)

    if TYPE_CHECKING:  # the attributes depend on the group

        def __getattr__(self, name: str) -> Any: ...

        def __setattr__(self, name: str, value: Any) -> None: ...

    @property
    def case(self) -> Case:
        return self.deck.cases[self.number - 1]

    def read(self) -> bool:
        """Reads the next case. Returns False at the end of the deck."""
        if self.number == len(self.deck.cases):
            return False
        self.number += 1
        self._as_read = self.case.applied_to(self.values(), keep_tail=self.machine.fortran_g)
        self._store({each.name: self._as_read[each.name] for each in self.case.assignments})
        return True

    def values(self) -> dict[str, Any]:
        """Every variable by its name in the deck, with each REAL as it was typed."""
        return {
            name: typed if name in self._reals else getattr(self, name.lower())
            for name, typed in self._as_read.items()
        }

    def _store(self, values: dict[str, Any]) -> None:
        for name, value in values.items():
            stored = self.machine.real.of(value) if name in self._reals else value
            setattr(self, name.lower(), stored)


class Drive(Generic[_Record]):
    """A mounted tape. `position` is how many of its records lie behind the head."""

    def __init__(self, name: str, records: Sequence[_Record]) -> None:
        self.name, self.records = name, records
        self.position = 0

    def __iter__(self) -> Iterator[_Record]:
        """Reads on to the end of the tape."""
        records = self.records
        for position in range(self.position, len(records)):
            self.position = position + 1
            yield records[position]

    def read(self, count: int = 1) -> _Record | None:
        """Reads `count` records and gives the last, or None if the tape ends first."""
        wanted = self.position + count
        self.position = min(wanted, len(self.records))
        return self.records[wanted - 1] if wanted <= len(self.records) else None

    def rewind(self) -> None:
        self.position = 0
