"""What is said about a published number, and about a figure."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from enum import StrEnum
from itertools import accumulate
from typing import NamedTuple, TypeAlias


class Verdict(StrEnum):
    """From best to worst."""

    REPRODUCED = "reproduced"
    MISREAD = "misread"
    CONSISTENT = "consistent"
    OPEN = "open"
    LOST = "lost"
    DIFFERS = "differs"


MEANINGS = {
    Verdict.REPRODUCED: "equal to the scan in every digit",
    Verdict.MISREAD: "reproduced after a misread of the scan that the errata list",
    Verdict.CONSISTENT: "agrees, but its inputs were themselves derived from the report's figures",
    Verdict.OPEN: "disagrees, for a cause that is not known",
    Verdict.LOST: "not reproducible",
    Verdict.DIFFERS: "disagrees, and nothing on record explains it",
}

Cell: TypeAlias = tuple[str, str]
"""A row's label and a column's name."""


class Computed(NamedTuple):
    text: str
    derived: bool = False
    """From inputs that were read from the figure itself."""
    bounds: tuple[float, float] | None = None
    """The range that the rounding of its printed inputs allows, where that is all that is known."""


@dataclass(frozen=True)
class Value:
    row: str
    column: str
    published: str
    """As scanned."""
    computed: str | None
    verdict: Verdict
    reading: str | None = None
    """The corrected reading, where the errata list a misread."""
    evidence: str | None = None
    bounds: tuple[float, float] | None = None


@dataclass(frozen=True)
class Comparison:
    """One figure or table. One with no values is wholly lost, as `lost` explains."""

    figure: str
    report: str
    title: str
    method: str
    lost: str
    values: tuple[Value, ...]
    recorded: dict[str, int]

    @property
    def counts(self) -> dict[str, int]:
        found = Counter(value.verdict for value in self.values)
        return {verdict.value: found[verdict] for verdict in Verdict}

    @property
    def worse_than_recorded(self) -> bool:
        now = accumulate(self.counts.values())
        before = accumulate(self.recorded.get(verdict, 0) for verdict in Verdict)
        fewer = any(count < recorded for count, recorded in zip(now, before, strict=True))
        return fewer or self.counts[Verdict.DIFFERS] > 0


def totals(comparisons: Iterable[Comparison]) -> dict[Verdict, int]:
    """How many values have each verdict. `differs` is left out unless one has it."""
    found = Counter(value.verdict for each in comparisons for value in each.values)
    return {v: found[v] for v in Verdict if found[v] or v != Verdict.DIFFERS}
