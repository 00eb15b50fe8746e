"""What is said about a published number, and about a figure."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, fields
from enum import StrEnum
from itertools import accumulate
from typing import TYPE_CHECKING, NamedTuple, TypeAlias

from port.core.columns import Columns
from port.core.notices import Notice
from port.core.results import Result
from port.core.words import counted

if TYPE_CHECKING:
    import pandas


class Verdict(StrEnum):
    """What is said of a published number.

    Attributes
    ----------
    REPRODUCED
        A port computed it, and it equals the scan in every digit.
    MISREAD
        A port computed it, and it agrees once a listed misread of the scan is corrected.
    CONSISTENT
        It agrees, but is an input or follows from the report's own figures.
    OPEN
        It disagrees, for a cause that is not known.
    LOST
        It cannot be recomputed, because an input is gone for good.
    DIFFERS
        It disagrees, and nothing on record explains it.
    CLOSE
        It is not equal, but is within the rule for the archive's weather, or a given tolerance.
    NEEDS_WEATHER
        It can be recomputed from weather that still exists, and that was not given.
    """

    REPRODUCED = "reproduced"
    MISREAD = "misread"
    CONSISTENT = "consistent"
    OPEN = "open"
    LOST = "lost"
    DIFFERS = "differs"
    CLOSE = "close"
    NEEDS_WEATHER = "needs weather"


MEANINGS = {
    Verdict.REPRODUCED: "equal to the scan in every digit",
    Verdict.MISREAD: "reproduced after a misread of the scan that the errata list",
    Verdict.CONSISTENT: "agrees, but is an input, or follows from the report's own figures",
    Verdict.CLOSE: "from real weather, and not equal, but within the rule for the archive's copy",
    Verdict.OPEN: "disagrees, for a cause that is not known",
    Verdict.NEEDS_WEATHER: "can be computed from the study's weather, which still exists",
    Verdict.LOST: "needs an input that is gone for good",
    Verdict.DIFFERS: "disagrees, and nothing on record explains it",
}
"""In the order in which they are shown."""
UNEQUAL = (Verdict.CLOSE, Verdict.OPEN, Verdict.NEEDS_WEATHER, Verdict.LOST, Verdict.DIFFERS)
UNJUDGED = (Verdict.NEEDS_WEATHER, Verdict.LOST)
# Real weather may turn any value into a close one, and that is no step back.
_BEST_FIRST = (
    (Verdict.REPRODUCED, Verdict.CLOSE),
    (Verdict.MISREAD,),
    (Verdict.CONSISTENT,),
    (Verdict.OPEN,),
)


class Basis(StrEnum):
    """What a value's agreement rests on. The totals count each apart.

    Attributes
    ----------
    COMPUTED
        A port computed it, from inputs that were not inferred from the printed value.
    ECHOED
        It is an input or a default, given back unchanged.
    FROM_FIGURE
        A port computed it, from inputs that were read from the figures.
    ARITHMETIC
        It follows from other printed numbers, and no program was run.
    """

    COMPUTED = "computed"
    ECHOED = "echoed"
    FROM_FIGURE = "from figure"
    ARITHMETIC = "arithmetic"


BASES = {
    Basis.COMPUTED: "a port computed it, from inputs that were not inferred from the printed value",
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
    """One published number beside the computed one. Both are text, so that every digit is kept.

    Attributes
    ----------
    row, column : str
        Its place in the figure.
    published : str
        The number as it was scanned.
    computed : str or None
        The number that was computed, if one could be.
    verdict : Verdict
        Whether they agree.
    reading, evidence : str or None
        Where the errata list a misread, the corrected reading and the reason for it.
    bounds : (float, float) or None
        The range that the rounding of its printed inputs allows, where that is all that is known.
        If the value is close or differs, it is the range within which ours counts as close.
    basis : Basis or None
        What the agreement rests on. It is None for a value that is not judged.
    difference : float or None
        The computed number less the published one, if the value is close or differs.
    reason : str or None
        For a value of the study's weather: where it came from, why it may depart from the print,
        or what it still needs.
    """

    row: str
    column: str
    published: str
    computed: str | None
    verdict: Verdict
    reading: str | None = None
    evidence: str | None = None
    bounds: tuple[float, float] | None = None
    basis: Basis | None = None
    difference: float | None = None
    reason: str | None = None


@dataclass(frozen=True, repr=False)
class Comparison(Result):
    """One published figure or table, compared value by value.

    Attributes
    ----------
    figure, report, title, page : str
        The figure's name, its report, its caption, and where it is in the report.
    method : str
        How it is recomputed.
    lost : str
        What is lost of it, and why. A figure with no values is wholly lost.
    values : tuple of Value
        Each published number.
    wording : tuple of Value
        The headings and captions of a program's printout, which are not counted as values.
    counts, recorded : dict
        How many values have each verdict, now and in the project's record.
    differs : bool
        Whether anything disagrees in a way that the errata do not list.
    worse_than_recorded : bool
        Whether the figure agrees less well than the record says it should.
    warnings : tuple of Notice
        From `diff`: what was left out or mended in the printout, and what explains a difference.
    program : str
        The program whose results the figure holds, if it is one of the seven.
    """

    figure: str
    report: str
    title: str
    method: str
    lost: str
    values: tuple[Value, ...]
    recorded: dict[str, int]
    wording: tuple[Value, ...] = ()
    page: str = ""
    warnings: tuple[Notice, ...] = ()
    program: str = ""

    def _headline(self) -> str:
        return _in_words(self.counts)

    def to_frame(self) -> "pandas.DataFrame":
        """Make a DataFrame with a row for each value."""
        return Comparisons([self]).to_frame()

    @property
    def counts(self) -> dict[str, int]:
        found = Counter(value.verdict for value in self.values)
        return {verdict.value: found[verdict] for verdict in Verdict}

    @property
    def differs(self) -> bool:
        return any(each.verdict == Verdict.DIFFERS for each in (*self.values, *self.wording))

    @property
    def worse_than_recorded(self) -> bool:
        now, before = (
            accumulate([sum(counts.get(verdict, 0) for verdict in rank) for rank in _BEST_FIRST])
            for counts in (self.counts, self.recorded)
        )
        fewer = any(count < recorded for count, recorded in zip(now, before, strict=True))
        return fewer or self.differs


class Comparisons(tuple[Comparison, ...]):
    """A tuple with a `Comparison` for each figure."""

    def __repr__(self) -> str:
        return f"Comparisons of {counted(len(self), 'figure')}: {_in_words(scorecard(self))}"

    def to_frame(self) -> "pandas.DataFrame":
        """Make a DataFrame with a row for each value of each figure."""
        columns = {
            "report": [each.report for each in self for _ in each.values],
            "figure": [each.figure for each in self for _ in each.values],
        }
        for name in (field.name for field in fields(Value)):
            columns[name] = [getattr(value, name) for each in self for value in each.values]
        return Columns(columns).to_frame()


def _in_words(counts: dict[str, int]) -> str:
    return ", ".join(f"{count} {name}" for name, count in counts.items() if count) or "no values"


def totals(comparisons: Iterable[Comparison]) -> dict[Verdict, int]:
    """Count the values that have each verdict, leaving out the verdicts that none has."""
    found = Counter(value.verdict for each in comparisons for value in each.values)
    return {v: found[v] for v in MEANINGS if found[v]}


def scorecard(comparisons: Iterable[Comparison]) -> dict[str, int]:
    """Count every value once: by its basis if it agrees, and otherwise by its verdict."""
    values = (value for each in comparisons for value in each.values)
    found = Counter(v.verdict if v.verdict in UNEQUAL else v.basis for v in values)
    columns = (*Basis, *(verdict for verdict in Verdict if verdict in UNEQUAL))
    return {column.value: found[column] for column in columns}


def computed_by(comparisons: Iterable[Comparison]) -> dict[str, int]:
    """Count the computed values of each program."""
    return dict(Counter(each.program for each in comparisons for _ in _computed(each)))


def computed_in_words(comparisons: Sequence[Comparison]) -> str:
    """Say which programs the computed values come from, and how many are easy to hit."""
    programs = ", ".join(f"{name} {count}" for name, count in computed_by(comparisons).items())
    values = [value for each in comparisons for value in _computed(each)]
    weak = {
        "counts of hours": sum(value.column == "points" for value in values),
        "zeros": sum(not (value.reading or value.published).strip("0.") for value in values),
    }
    caveats = "".join(f"; {count} of them are {what}" for what, count in weak.items() if count)
    return f"The computed values come from {programs}{caveats}." if programs else ""


def _computed(comparison: Comparison) -> list[Value]:
    return [v for v in comparison.values if v.verdict in (Verdict.REPRODUCED, Verdict.MISREAD)]


def misreads(comparisons: Iterable[Comparison]) -> int:
    """How many of the values that agree do so only after a listed misread is corrected."""
    agreeing = (Verdict.MISREAD, Verdict.CONSISTENT)
    return sum(v.verdict in agreeing and bool(v.reading) for c in comparisons for v in c.values)
