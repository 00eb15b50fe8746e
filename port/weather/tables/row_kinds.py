"""Tells a table's records from its other rows by what their cells hold, in any language."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

from port.weather.tables.spellings import MISSING, moment

_NUMBER = re.compile(r"[-+\u2212]?[\d.,]*\d\.?([eE][-+]?\d+)?%?")
CLOCK_TIME = re.compile(
    r"(\d\d?):(\d\d)(?::(\d\d)[.,\d]*)? ?([ap])?[a-z. ]{0,6}([+-][\d:]+)?", re.I
)
# A ruler, tags, or a field's width and type as in `20d`. A sign of percent or degrees is a unit.
_DECORATION = re.compile(r"[^\w%°℃℉]*|[-_=+| ]+|(?:<[^<>]{1,80}>\s*)+|\d{1,3}[sdn]")
_ROWS_COMPARED = 15
_PLACES_COMPARED = 60


@lru_cache(maxsize=4096)
def kind_of(cell: str) -> str:
    """Say whether a cell is a `number` or a `time`. Anything else gives an empty text."""
    cell = cell.strip()
    if len(cell) > 60 or not re.search(r"\d", cell):
        return ""
    if _NUMBER.fullmatch(cell):
        return "number"
    try:
        moment(cell)
    except ValueError:
        return "time" if CLOCK_TIME.fullmatch(cell) else ""
    return "time"


def is_filler(row: Sequence[str]) -> bool:
    """Tell whether a row holds nothing but rulers, markup, widths or marks of missing values."""
    return all(_DECORATION.fullmatch(c.strip()) or c.strip().lower() in MISSING for c in row)


def is_mostly_values(row: Sequence[str]) -> bool:
    kinds = [kind_of(cell) for cell in row[:_PLACES_COMPARED] if cell.strip()]
    return len(kinds) > 1 and 2 * kinds.count("") < len(kinds)


def span(row: Sequence[str]) -> int:
    """Count a row's cells as far as its last filled one."""
    return next((at for at in range(len(row), 0, -1) if row[at - 1].strip()), 0)


@dataclass(frozen=True)
class RecordShape:
    """What a table's records are like."""

    kinds: dict[int, str]
    """Of each column that holds numbers or times, by its place."""
    width: int

    @classmethod
    def of(cls, rows: Sequence[list[str]]) -> "RecordShape":
        """Take the shape of the last rows that hold values, since titles come first."""
        found: list[dict[int, str]] = []
        widths: Counter[int] = Counter()
        for row in reversed(rows):
            kinds = dict(enumerate(map(kind_of, row[:_PLACES_COMPARED])))
            if any(kinds.values()):
                found.append(kinds)
                widths[len(row)] += 1
            elif len(row) in widths and span(row) > 1 and not is_filler(row):
                break  # a header, above which values are metadata
            if len(found) == _ROWS_COMPARED:
                break
        votes = Counter(pair for kinds in found for pair in kinds.items() if pair[1])
        usual = {at: kind for (at, kind), n in sorted(votes.items()) if 2 * n >= len(found)}
        return cls(usual, max(widths, key=widths.__getitem__, default=0))

    def fits(self, row: Sequence[str]) -> bool:
        """Tell whether a row is a record: it starts like one, and has few words for values."""
        if not self.kinds or len(row) <= max(self.kinds):
            return False
        first = min(self.kinds)
        words = sum(
            not kind_of(row[at]) and row[at].strip().lower() not in MISSING for at in self.kinds
        )
        return kind_of(row[first]) == self.kinds[first] and 2 * words <= len(self.kinds)

    def is_named_by(self, row: Sequence[str]) -> bool:
        """Tell whether a row could head the records: it has words over most of their values."""
        over = [row[at].strip() for at in self.kinds if at < len(row)]
        words = sum(bool(cell) and not kind_of(cell) for cell in over)
        return 2 * words > len(self.kinds) and not is_filler(row) and not self.is_damaged(row)

    def is_damaged(self, row: Sequence[str]) -> bool:
        """Tell whether a row is a record but for its first value, which is garbled or missing."""
        if len(row) != self.width or is_filler(row) or len(row) <= min(self.kinds):
            return False
        start, *rest = (cell.strip() for cell in row[min(self.kinds) :])
        is_garbled = start[:1].isdigit() or (len(start) > 1 and is_filler([start]))
        return is_garbled and (any(map(kind_of, rest)) or is_filler(rest))

    def first_in(self, rows: Sequence[list[str]]) -> int | None:
        """Find the first record. A lone one between two rows of names is metadata."""
        fitting = (at for at, row in enumerate(rows) if self.fits(row))
        first = next(fitting, None)
        if first and first + 2 < len(rows):
            above, below = rows[first - 1], rows[first + 1]
            if above != below and span(above) != span(below) and self.is_named_by(below):
                first = next(fitting, first)
        while first and self._is_cut_short(rows[first - 1]):
            first -= 1
        return first

    def _is_cut_short(self, row: Sequence[str]) -> bool:
        padded = [*row, *[""] * (self.width - len(row))]
        return len(row) > 1 and self.fits(padded)
