"""What is said about a published number, and about a figure."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from enum import StrEnum
from itertools import accumulate
from typing import NamedTuple, TypeAlias

from port.errors import Notice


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
    Verdict.CONSISTENT: "agrees, but is an input, or follows from the report's own figures",
    Verdict.OPEN: "disagrees, for a cause that is not known",
    Verdict.LOST: "not reproducible",
    Verdict.DIFFERS: "disagrees, and nothing on record explains it",
}


class Basis(StrEnum):
    """What a value's agreement rests on. The totals count each apart."""

    COMPUTED = "computed"
    ECHOED = "echoed"
    FROM_FIGURE = "from figure"
    ARITHMETIC = "arithmetic"


BASES = {
    Basis.COMPUTED: "a port computed it, from inputs that were not inferred from printed results",
    Basis.ECHOED: "it is an input or a default, given back unchanged",
    Basis.FROM_FIGURE: "a port computed it, but from inputs that were read from the figures",
    Basis.ARITHMETIC: "it follows from other printed numbers; no program was run",
}

Cell: TypeAlias = tuple[str, str]
"""A row's label and a column's name."""


class Computed(NamedTuple):
    text: str
    basis: Basis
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
    basis: Basis | None = None
    """None for a value that is lost."""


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
    wording: tuple[Value, ...] = ()
    """The headings and captions of a program's printout, which are not counted as values."""
    page: str = ""
    """Where the figure is in the report."""
    warnings: tuple[Notice, ...] = ()
    """From `diff`: what was left out or mended in the printout, and what explains a difference."""

    @property
    def counts(self) -> dict[str, int]:
        found = Counter(value.verdict for value in self.values)
        return {verdict.value: found[verdict] for verdict in Verdict}

    @property
    def differs(self) -> bool:
        return any(each.verdict == Verdict.DIFFERS for each in (*self.values, *self.wording))

    @property
    def worse_than_recorded(self) -> bool:
        now = accumulate(self.counts.values())
        before = accumulate(self.recorded.get(verdict, 0) for verdict in Verdict)
        fewer = any(count < recorded for count, recorded in zip(now, before, strict=True))
        return fewer or self.differs


def totals(comparisons: Iterable[Comparison]) -> dict[Verdict, int]:
    """How many values have each verdict. `differs` is left out unless one has it."""
    found = Counter(value.verdict for each in comparisons for value in each.values)
    return {v: found[v] for v in Verdict if found[v] or v != Verdict.DIFFERS}


def scorecard(comparisons: Iterable[Comparison]) -> dict[str, int]:
    """Every value once: by its basis if it agrees, and otherwise by its verdict."""
    values = (value for each in comparisons for value in each.values)
    others = (Verdict.OPEN, Verdict.LOST, Verdict.DIFFERS)
    found = Counter(v.verdict if v.verdict in others else v.basis for v in values)
    return {column.value: found[column] for column in (*Basis, *others)}


def misreads(comparisons: Iterable[Comparison]) -> int:
    """How many of the values that agree do so only after a listed misread is corrected."""
    agreeing = (Verdict.MISREAD, Verdict.CONSISTENT)
    return sum(v.verdict in agreeing and bool(v.reading) for c in comparisons for v in c.values)
