"""What a named format says of its columns."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from port.core.arrays import Array, Mask
from port.weather.tables.spellings import key


class Declared(NamedTuple):
    """What a format says of a column."""

    quantity: str
    pattern: str
    """Matches its name, in small letters without punctuation or brackets."""
    unit: str = ""
    """Unless the header gives another."""
    missing: tuple[float, ...] = ()
    height: float | None = None

    def matches(self, name: str) -> bool:
        return bool(re.fullmatch(self.pattern, stem(name)))


class Coded(NamedTuple):
    """A quantity that a format decodes from groups or words, to the base unit."""

    names: Sequence[str]
    decode: Callable[[], tuple[Array, Mask]]
    """Gives the values, and the rows that are flagged as bad."""


@dataclass(frozen=True)
class Meanings:
    """What a format says of its columns. Of a quantity's declared names, the first is the best."""

    declared: Sequence[Declared] = ()
    coded: Mapping[str, Coded] = field(default_factory=dict)
    clean: Callable[[str], str] | None = None
    """Takes the format's marks off a cell."""
    failed: Callable[[str], Mask] | None = None
    """The rows that a column's flags condemn."""


def stem(name: str) -> str:
    """Give a name in small letters, without its punctuation or its unit in brackets."""
    return key(re.sub(r"(\s\(|\[|\((?!.\))).*", "", name))  # the bracket of G(h) is no unit
