"""NAMELIST input by the 1973 manual's rules, checked against the program's own group.

The scanner finds the cases, the mender respells or refuses what f90nml would misread, and f90nml
parses the result (docs/libraries.md).
"""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import islice
from typing import Any, NamedTuple

import f90nml
import numpy as np

from port.core import limits
from port.core.errors import InputError
from port.core.notices import Notice
from port.core.words import excerpt
from port.fortran.cards import read_cards
from port.fortran.hexadecimal import HexShort
from port.fortran.mappings import DeckSource, as_file
from port.fortran.mending import Mended, Mender
from port.fortran.scanner import Constant, RawAssignment, Scanner
from port.fortran.variables import HEADING, WORD, Group, Values, Variable, words
from port.reading import EBCDIC, GUESSED_CODE_PAGE, Text, check_count

__all__ = ["HEADING", "Case", "Deck", "DeckSource", "Group", "Values", "Variable", "read_deck"]

_TOO_LARGE = {"integer": 2**31, "real": float(np.finfo(np.float32).max)}
_CASES_AT_ONCE = 1000
_BARE_NEGATIVE_EXPONENT = re.compile(r"[0-9.]-")


class Assignment(NamedTuple):
    name: str
    line: int
    first: int
    elements: list[Any]
    """From element `first` (counted from 0) on; None leaves an element as it was."""
    whole: bool
    """Has no subscript and, if it sets a heading, is a single text."""

    def applied_to(self, old: Any, keep_tail: bool) -> Any:
        """The variable's value after this assignment.

        A whole heading clears the one before. With `keep_tail` it is padded only to a whole word,
        and the later words keep what they held, as under FORTRAN G.
        """
        if not isinstance(old, str | tuple):
            return old if self.elements in ([], [None]) else self.elements[0]
        if isinstance(old, str) and self.whole:
            text = "".join(self.elements)
            return text + old[len(text) :] if keep_tail else text.ljust(len(old))
        elements = words(old) if isinstance(old, str) else list(old)
        for index, element in enumerate(self.elements, self.first):
            if element is not None:
                elements[index] = element
        return "".join(elements) if isinstance(old, str) else tuple(elements)


class Case(NamedTuple):
    deck: str
    line: int
    assignments: list[Assignment]
    opening: str = ""
    """For a deck's first case, the deck's first line that is not blank."""

    def applied_to(self, before: Values, *, keep_tail: bool = False) -> Values:
        """The values after this case is read: whatever it does not set persists."""
        values = dict(before)
        for each in self.assignments:
            values[each.name] = each.applied_to(values[each.name], keep_tail)
        return values

    def error(self, cause: str, *names: str) -> InputError:
        """An error at the line that last sets one of `names`, or else at the case's first."""
        lines = [each.line for each in self.assignments if each.name in names]
        return InputError(cause, source=self.deck, line=lines[-1] if lines else self.line)


@dataclass(frozen=True)
class Deck:
    group: Group
    cases: list[Case]
    notices: list[Notice]

    def stacked(self, *, keep_tail: bool = False) -> Iterator[tuple[Case, Values]]:
        """Each case with its values, for a program that never changes them itself."""
        values = self.group.defaults()
        for case in self.cases:
            values = case.applied_to(values, keep_tail=keep_tail)
            yield case, values

    def column(self, name: str, *, keep_tail: bool = False) -> list[Any]:
        """A variable's value in each case, for the same kind of program."""
        value = self.group.variables[name].default
        column: list[Any] = []
        for index, assignment in self._assignments_to.get(name, []):
            column += [value] * (index - len(column))
            value = assignment.applied_to(value, keep_tail)
        return column + [value] * (len(self.cases) - len(column))

    def columns(self, *, keep_tail: bool = False) -> dict[str, list[Any]]:
        return {name: self.column(name, keep_tail=keep_tail) for name in self.group.variables}

    @cached_property
    def _assignments_to(self) -> dict[str, list[tuple[int, Assignment]]]:
        """Each variable's assignments, with their cases' places in the deck."""
        found = defaultdict(list)
        for index, case in enumerate(self.cases):
            for assignment in case.assignments:
                found[assignment.name].append((index, assignment))
        return found


def read_deck(source: DeckSource, group: Group) -> Deck:
    text = read_cards(as_file(source, group.name))
    scanner = Scanner(text, group.name, group.variables)
    check_count(text.name, scanner.opening_lines(), limits.DECK_CASES, "cases")
    scanned = list(islice(scanner.cases(), limits.DECK_CASES + 1))
    check_count(text.name, len(scanned), limits.DECK_CASES, "cases")
    reader = _Reader(text, group)
    cases = list(reader.cases(scanned))
    if not cases:
        raise InputError(
            f"holds no case; each begins with &{group.name} and ends with &END", source=text.name
        )
    cases[0] = cases[0]._replace(opening=text.content.lstrip().partition("\n")[0])
    return Deck(group, cases, reader.notices)


class _Reader:
    """Has f90nml parse the assignments, and checks that the values fit their variables."""

    def __init__(self, text: Text, group: Group) -> None:
        self._text = text
        self._group = group
        self._mender = Mender(text, group)
        self.notices = list(text.notices)

    def cases(self, scanned: list[tuple[int, list[RawAssignment]]]) -> Iterator[Case]:
        for first in range(0, len(scanned), _CASES_AT_ONCE):
            some = scanned[first : first + _CASES_AT_ONCE]
            mended = [[self._mender.mended(raw) for raw in case] for _, case in some]
            singles = self._single_values(each for case in mended for each in case)
            for (line, _), case in zip(some, mended, strict=True):
                assignments = [self._read(each, singles) for each in case]
                yield Case(self._text.name, line, assignments)

    def _single_values(self, mended: Iterable[Mended]) -> dict[tuple[str, str], Any]:
        """Read each variable's single values in one list, which f90nml does much faster."""
        texts: dict[str, dict[str, None]] = defaultdict(dict)
        for each in mended:
            if each.is_single:
                texts[each.target][each.values] = None
        values: dict[tuple[str, str], Any] = {}
        for name, own in texts.items():
            _, elements = self._parsed(name, ",".join(own))
            values |= {(name, text): value for text, value in zip(own, elements, strict=True)}
        return values

    def _parsed(self, target: str, values: str) -> tuple[int, list[Any]]:
        """The first subscript and the elements. f90nml muddles two assignments to one array."""
        group = self._group.name
        parsed = f90nml.reads(f"&{group} {target}={values}, /")[group]
        ((name, value),) = parsed.items()
        (start,) = parsed.start_index.get(name, [1])
        return start or 1, value if isinstance(value, list) else [value]

    def _read(self, written: Mended, singles: dict[tuple[str, str], Any]) -> Assignment:
        name = written.raw.name
        kind = self._group.variables[name].kind
        if written.is_single:
            start, value = 1, singles[written.target, written.values]
            elements = [self._checked(name, kind, value, written.constants[0])]
        else:
            start, elements = self._parsed(written.target, written.values)
            self._check_each(name, kind, elements, written.constants)
        whole = written.raw.subscript is None
        if kind == "heading":
            elements = self._in_words(elements, written)
            whole = whole and len(written.constants) == 1 and written.constants[0].quoted
        return Assignment(name, written.raw.line, start - 1, elements, whole)

    def _check_each(
        self, name: str, kind: str, elements: list[Any], constants: list[Constant]
    ) -> None:
        filled = (index for index, element in enumerate(elements) if element is not None)
        for constant in constants:
            if constant.text is not None:
                indices = list(islice(filled, constant.repeat))
                value = self._checked(name, kind, elements[indices[0]], constant)
                for index in indices:
                    elements[index] = value

    def _checked(self, name: str, kind: str, value: Any, constant: Constant) -> Any:
        text, line = constant.shown, constant.line
        if kind in _TOO_LARGE and abs(value) >= _TOO_LARGE[kind]:
            raise self._text.error(line, f"{excerpt(text)} is too large for {name}")
        if isinstance(value, float) and _BARE_NEGATIVE_EXPONENT.search(text):
            self._notice("bare-exponent", line, f"{name}={text} is read as {value:g}, not a range")
        if kind == "heading":
            return self._heading(name, value, constant)
        return value.strip() if kind == "text" else value

    def _heading(self, name: str, value: str | float, constant: Constant) -> str:
        if not isinstance(value, str):
            # The System/360 echo prints a heading as the numbers that its bytes spell.
            word = HexShort.nearest(np.array([value]).clip(-7e75, 7e75)).words().astype(">u4")
            if not (spelt := word.tobytes().decode(EBCDIC)).isprintable():
                raise self._mender.wrong_kind(name, "text in quotes", constant)
            return spelt
        if re.search(r"[\x00-\x08\x0a-\x1f\x7f-\x9f]", value):
            raise self._text.error(constant.line, f"{name} holds a control character")
        if not value.isascii() and self._text.encoding == GUESSED_CODE_PAGE:
            cause = f"the deck is not UTF-8, so {name} is read as Windows-1252: {excerpt(value)}"
            self._notice("code-page", constant.line, cause)
        if self._text.is_ebcdic and (not value.isascii() or "|" in value):
            page = self._text.encoding.removeprefix("cp")
            cause = f"EBCDIC pages differ here, and {name} is read in page {page}: {excerpt(value)}"
            self._notice("code-page", constant.line, cause)
        return value

    def _in_words(self, texts: list[str | None], written: Mended) -> list[str | None]:
        """A text fills as many words as it needs, where f90nml gives it one element."""
        raw, places = written.raw, written.places
        elements: list[str | None] = []
        for text in texts:
            if text is not None and len(text) > WORD * HEADING.size:
                # Blanks that run past the end are no loss.
                text = text.rstrip(" ").ljust(WORD * len(places) if len(texts) == 1 else 0)
            elements += [None] if text is None else words(text)
        while elements and elements[-1] is None:
            elements.pop()
        if written.strided:
            if any(text and len(text) > WORD for text in texts):
                cause = f"with a step in its subscript, {raw.name} takes {WORD} characters a text"
                raise self._text.error(raw.line, cause)
        elif len(elements) > len(places):
            raise self._mender.too_many(raw, written.constants, len(elements), len(places))
        return elements

    def _notice(self, code: str, line: int, cause: str) -> None:
        self.notices.append(Notice(code, 1, str(self._text.error(line, cause))))
