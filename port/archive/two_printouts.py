"""Compares two printouts of one program, value by value."""

import re
from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import dataclass, fields
from decimal import Decimal
from itertools import zip_longest
from typing import TYPE_CHECKING, NamedTuple

from port.archive.copied_text import PLOT_LINE, CopiedText, read_printout
from port.archive.echoes import echo_spans, echoed
from port.archive.published import number
from port.archive.tolerance import Tolerance, parse_tolerance
from port.core.caller import option
from port.core.columns import Columns
from port.core.errors import InputError
from port.core.notices import Notice
from port.core.results import Result, public
from port.core.words import counted
from port.fortran.printer import Listing
from port.reading import Source

if TYPE_CHECKING:
    import pandas

_NUMBER = re.compile(
    r"(-?(?:\d+\.\d*|\.\d+)(?:[ED][ +-]\d\d)?|-?\d+|\*{2,}|\bNaN\b|[+-]?\bInf(?:inity)?\b)"
)
_FORTRAN_G_STYLE = re.compile(r"\dE \d\d| 0\.0 |&END")
_SIGNATURES = {
    "THERMOS": r"TENTH\s*HISTOGRAM",
    "PORTP": r"CARD\s*DECK\s*144",
    "MWBART009": r"FILE\s*IDENTIFICATION",
    "BART": r"BAY\s*AREA\s*TEMPERATURE",
    "EQUILS": r"(?s)RH\s+CC\s+W\s+E.*\.\d{4}\s+\S+\.\d{4}\s",
    "EQUIL": r"RH\s+CC\s+W\s+E",
}
_LOOK_AHEAD = 500
_LAST_DIGITS = Decimal("0.02")  # an iteration that stops at 1% can stop a pass sooner or later


@dataclass(frozen=True)
class Difference:
    """A value, a wording or a whole line in which two printouts differ.

    Attributes
    ----------
    first_line, second_line : int or None
        Its line in each printout, or None for the printout that lacks the line.
    what : str
        What kind of thing differs.
    first, second : str
        What each printout has there.
    """

    first_line: int | None
    second_line: int | None
    what: str
    first: str
    second: str


@dataclass(frozen=True, repr=False)
class PrintoutComparison(Result):
    """Two printouts of one program, compared value by value.

    Attributes
    ----------
    program : str or None
        The program, as far as the printouts' headings tell.
    values : int
        How many pairs of numbers were compared.
    differences : tuple of Difference
        Where they differ.
    warnings : tuple of Notice
        What was left out or mended, and what explains the differences.
    """

    program: str | None
    values: int
    differences: tuple[Difference, ...]
    warnings: tuple[Notice, ...]

    def to_frame(self) -> "pandas.DataFrame":
        """Make a DataFrame with a row for each difference."""
        names = (field.name for field in fields(Difference))
        return Columns(
            {name: [getattr(d, name) for d in self.differences] for name in names}
        ).to_frame()


class _Line(NamedTuple):
    place: int
    text: str
    words: str
    values: tuple[str, ...]
    echo: bool = False
    plot_row: int = 0
    """From 1 in each plot, whose lines are too alike to be paired by their look."""

    @property
    def key(self) -> tuple[str, ...]:
        if self.echo:
            return (self.words,)
        if self.plot_row:
            return ("plot", str(self.plot_row))
        return (self.words, *map(_canonical, self.values))


@public
def diff_printouts(
    first: Source | Listing, second: Source | Listing, *, tolerance: float | str | None = None
) -> PrintoutComparison:
    """Compare two printouts of one program. Spacing and each compiler's style do not matter.

    Parameters
    ----------
    first, second : path, bytes, file or Listing
        The printouts.
    tolerance : float or str, optional
        How far a number of the second may be from the first's: a number, or a share like "2%".

    Returns
    -------
    PrintoutComparison

    Examples
    --------
    >>> import port
    >>> one, other = (port.run_equil({"W1": wind}).printout for wind in (10, 15))
    >>> [(each.first, each.second) for each in port.diff_printouts(one, other).differences]
    [('10.00', '15.00'), ('61.76', '58.75')]
    """
    allowed = parse_tolerance(tolerance)
    one, other = read_printout(first), read_printout(second)
    program, others = _program(one), _program(other)
    if program and others and program != others:
        raise InputError(f"{one.name} is a printout of {program}, and {other.name} of {others}")
    values, pages = 0, []
    differences: list[Difference] = []
    lefts, rights = _lines(one), _lines(other)
    notices = [*one.notices, *other.notices]
    for text, lines in ((one, lefts), (other, rights)):
        if text.job_ended:
            del lefts[len(lines) :], rights[len(lines) :]
            message = f"{text.name}: the job was ended for its errors, and is compared that far"
            notices.append(Notice("job-ended", 1, message))
    for left, right in _aligned(lefts, rights):
        if left and right:
            values += min(len(left.values), len(right.values))
            differences += _differences(left, right)
        elif (line := left or right) and re.fullmatch(r"\d{1,4}", line.text):
            pages.append(f"{(one if left else other).name}, line {line.place}")
        elif left:
            differences.append(Difference(left.place, None, "line", left.text, ""))
        elif right:
            differences.append(Difference(None, right.place, "line", "", right.text))
    if allowed:
        beyond = [each for each in differences if not _is_within(each, allowed)]
        if count := len(differences) - len(beyond):
            message = f"the tolerance covers the difference in {counted(count, 'value')}"
            notices.append(Notice("tolerance", count, message))
        differences = beyond
    notices += _machine_hint(one, other, differences)
    if pages:
        message = f"{pages[0]}: a lone number is taken for a page number ({len(pages)} in all)"
        notices.append(Notice("page-number", len(pages), message))
    return PrintoutComparison(program or others, values, tuple(differences), tuple(notices))


def _program(text: CopiedText) -> str | None:
    start = "\n".join(text.lines[:200]) + "\n"
    return next((name for name, sign in _SIGNATURES.items() if re.search(sign, start)), None)


def _lines(text: CopiedText) -> list[_Line]:
    echoes = {span.start: span for span in echo_spans(text.lines)}
    inside = {n for span in echoes.values() for n in span}
    lines: list[_Line] = []
    for n, line in enumerate(text.lines):
        if n in echoes:
            pairs = echoed(text.lines[n : echoes[n].stop]).items()
            lines += [_Line(n + 1, f"{k}={v}", k, (v,), echo=True) for k, v in pairs]
        if n in inside or not line.strip():
            continue
        if plot := PLOT_LINE.fullmatch(line):  # where the place of a mark is its value
            label = (plot[1],) if plot[1] else ()
            row = lines[-1].plot_row + 1 if lines else 1
            lines.append(_Line(n + 1, line.strip(), plot[2].rstrip(), label, plot_row=row))
        else:
            parts = _NUMBER.split(line)
            words = "".join("".join(parts[::2]).split())
            lines.append(_Line(n + 1, line.strip(), words, tuple(parts[1::2])))
    if not any(line.values for line in lines):
        raise InputError("holds no numbers, so is not a printout", source=text.name)
    return lines


def _canonical(text: str) -> str:
    """One spelling for a value, so that 0.0 equals -0.00, and E 02 equals E+02."""
    try:
        return repr(float(text.replace("E ", "E+").replace("D", "E")) + 0.0)
    except ValueError:
        return "*"


def _aligned(one: list[_Line], other: list[_Line]) -> Iterator[tuple[_Line | None, _Line | None]]:
    """Pairs lines in order. After a mismatch, it takes up again at the nearest equal pair."""
    keys = [line.key for line in one]
    places: dict[tuple[str, ...], list[int]] = {}
    for place, line in enumerate(other):
        places.setdefault(line.key, []).append(place)
    i = j = 0
    while i < len(one) and j < len(other):
        best, skips = 2 * _LOOK_AHEAD, (_LOOK_AHEAD, _LOOK_AHEAD)
        for skip in range(min(_LOOK_AHEAD, len(one) - i)):
            if skip >= best:
                break
            found = places.get(keys[i + skip], [])
            after = bisect_left(found, j + skip)
            for place in found[max(after - 1, 0) : after + 1]:
                cost = max(skip, place - j) + abs(place - j - skip)
                if place >= j and cost < best:
                    best, skips = cost, (skip, place - j)
        ends = i + skips[0] + 1, j + skips[1] + 1
        yield from _by_shape(one[i : ends[0]], other[j : ends[1]])
        i, j = ends
    yield from zip_longest(one[i:], other[j:])


def _by_shape(one: list[_Line], other: list[_Line]) -> Iterator[tuple[_Line | None, _Line | None]]:
    """Pairs two stretches that end alike, passing over the lines that the longer has extra."""
    i = j = 0
    while i < len(one) and j < len(other):
        extra = (len(one) - i) - (len(other) - j)
        last_of_one = i == len(one) - 1 or j == len(other) - 1
        if not extra or (len(one[i].values) == len(other[j].values) and not last_of_one):
            yield one[i], other[j]
            i, j = i + 1, j + 1
        elif extra > 0:
            yield one[i], None
            i += 1
        else:
            yield None, other[j]
            j += 1
    yield from zip_longest(one[i:], other[j:])


def _differences(left: _Line, right: _Line) -> Iterator[Difference]:
    places = left.place, right.place
    if left.words != right.words or len(left.values) != len(right.values):
        what = "plot" if left.plot_row else "text"
        yield Difference(*places, what, left.text, right.text)
        return
    for n, (one, other) in enumerate(zip(left.values, right.values, strict=True), 1):
        if one == other or _canonical(one) == _canonical(other):
            continue
        if not left.echo:
            yield Difference(*places, f"value {n}", one, other)
        elif not _alike_as_input(number(one), number(other)):
            yield Difference(*places, left.words, one, other)


def _is_within(difference: Difference, tolerance: Tolerance) -> bool:
    if not difference.what.startswith("value"):
        return False
    low, high = tolerance.about(float(number(difference.first)))
    return low <= float(number(difference.second)) <= high


def _alike_as_input(one: Decimal, other: Decimal) -> bool:
    """Each machine stores an input its own way, and each compiler echoes its own digits."""
    if not (one.is_finite() and other.is_finite()):
        return False
    return abs(one - other) <= abs(one) * Decimal(16) ** -5


def _machine_hint(one: CopiedText, other: CopiedText, found: list[Difference]) -> list[Notice]:
    numbers = [(number(d.first), number(d.second)) for d in found if d.what.startswith("value")]
    finite = [(a, b) for a, b in numbers if a.is_finite() and b.is_finite()]
    small = sum(abs(a - b) <= max(abs(a) * _LAST_DIGITS, _unit(a)) for a, b in finite)
    styles = [bool(_FORTRAN_G_STYLE.search("\n".join(each.lines))) for each in (one, other)]
    if found and styles[0] != styles[1]:
        name = (one if styles[0] else other).name
        cause = f"only {name} is in the style of a System/360, whose arithmetic gives other digits"
    elif found and small == len(found):
        cause = f"all {counted(small, 'difference')} are small, as between two machines"
    else:
        return []
    mainframe, other_machine = option("machine", "ibm360"), option("machine", "ieee")
    message = f"{cause}; run with {mainframe} to match a mainframe, and else {other_machine}"
    return [Notice("machine", 1, message)]


def _unit(value: Decimal) -> Decimal:
    return Decimal(1).scaleb(int(value.as_tuple().exponent))
