"""NAMELIST input by the 1973 manual's rules, checked against the program's own group.

The scanner finds the cases, the mender respells or refuses what f90nml would misread, and f90nml
parses the result (docs/libraries.md).
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice
from typing import Any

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
_BARE_NEGATIVE_EXPONENT = re.compile(r"[0-9.]-")


@dataclass(frozen=True)
class Assignment:
    name: str
    line: int
    first: int
    elements: list[Any]
    """From element `first` (counted from 0) on; None leaves an element as it was."""
    whole: bool
    """Has no subscript and, if it sets a heading, is a single text."""


@dataclass(frozen=True)
class Case:
    deck: str
    line: int
    assignments: list[Assignment]

    def applied_to(self, before: Values, *, keep_tail: bool = False) -> Values:
        """The values after this case is read: whatever it does not set persists.

        A whole heading clears the one before. With `keep_tail` it is padded only to a whole word,
        and the later words keep what they held, as under FORTRAN G.
        """
        values = dict(before)
        for assignment in self.assignments:
            old = values[assignment.name]
            is_heading = isinstance(old, str)
            elements = words(old) if is_heading else list(old) if isinstance(old, tuple) else [old]
            if is_heading and assignment.whole and not keep_tail:
                elements = [" " * WORD] * len(elements)
            for index, element in enumerate(assignment.elements, assignment.first):
                if element is not None:
                    elements[index] = element
            if is_heading:
                values[assignment.name] = "".join(elements)
            else:
                values[assignment.name] = tuple(elements) if isinstance(old, tuple) else elements[0]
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


def read_deck(source: DeckSource, group: Group) -> Deck:
    text = read_cards(as_file(source, group.name))
    scanner = Scanner(text, group.name, group.variables)
    check_count(text.name, scanner.opening_lines(), limits.DECK_CASES, "cases")
    scanned = list(islice(scanner.cases(), limits.DECK_CASES + 1))
    check_count(text.name, len(scanned), limits.DECK_CASES, "cases")
    reader = _Reader(text, group)
    cases = [Case(text.name, line, reader.assignments(raw)) for line, raw in scanned]
    if not cases:
        raise InputError(
            f"holds no case; each begins with &{group.name} and ends with &END", source=text.name
        )
    return Deck(group, cases, reader.notices)


def _without_repeated_names(case: list[Mended]) -> Iterator[list[Mended]]:
    """The case, cut wherever a name comes again: f90nml muddles two assignments to one array."""
    part: dict[str, Mended] = {}
    for each in case:
        if each.raw.name in part:
            yield list(part.values())
            part = {}
        part[each.raw.name] = each
    if part:
        yield list(part.values())


class _Reader:
    """Has f90nml parse each case, and checks that the values fit their variables."""

    def __init__(self, text: Text, group: Group) -> None:
        self._text = text
        self._group = group
        self._mender = Mender(text, group)
        self.notices = list(text.notices)

    def assignments(self, case: list[RawAssignment]) -> list[Assignment]:
        group, assignments = self._group.name, []
        # Cases go one at a time, since f90nml's time grows with the square of their number.
        for part in _without_repeated_names([self._mender.mended(raw) for raw in case]):
            parsed = f90nml.reads(f"&{group} {' '.join(each.text for each in part)} /")[group]
            for (name, value), written in zip(parsed.items(), part, strict=True):
                (start,) = parsed.start_index.get(name, [1])
                elements = value if isinstance(value, list) else [value]
                assignments.append(self._assignment(name.upper(), start or 1, elements, written))
        return assignments

    def _assignment(
        self, name: str, start: int, elements: list[Any], written: Mended
    ) -> Assignment:
        kind, constants = self._group.variables[name].kind, written.constants
        filled = (index for index, element in enumerate(elements) if element is not None)
        for constant in constants:
            if constant.text is not None:
                indices = list(islice(filled, constant.repeat))
                value = self._checked(name, kind, elements[indices[0]], constant)
                for index in indices:
                    elements[index] = value
        whole = written.raw.subscript is None
        if kind == "heading":
            elements = self._in_words(elements, written)
            whole = whole and len(constants) == 1 and constants[0].quoted
        return Assignment(name, written.raw.line, start - 1, elements, whole)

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
