"""NAMELIST input by the 1973 manual's rules, checked against the program's own group."""

import os
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import Any, TypeAlias

import f90nml
import numpy as np

from port import limits
from port.errors import InputError, Notice, excerpt, suggestion
from port.fortran.cards import read_cards
from port.fortran.hexadecimal import HexShort
from port.fortran.scanner import Constant, RawAssignment, Scanner
from port.reading import EBCDIC, GUESSED_CODE_PAGE, Source, Text, check_count

DeckSource: TypeAlias = Source | Mapping[str, Any] | Sequence[Mapping[str, Any]]
"""A deck as a file, or one case as a mapping of names to values, or a list of such cases."""
Values: TypeAlias = dict[str, Any]

WORD = 4
_LARGEST_REAL = float(np.finfo(np.float32).max)
_INTEGER = re.compile(r"[+-]?[0-9]{1,18}")
_REAL = re.compile(
    r"(?P<mantissa>[+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+))"
    r"(?:[ED] ?(?P<exponent>[+-]?[0-9]{1,3})|(?P<bare>[+-][0-9]{1,2}))?",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Variable:
    """`kind` is real, integer, logical, text, or heading: four characters to a REAL word."""

    kind: str
    default: Any
    size: int = 1


HEADING = Variable("heading", " " * 80, size=20)


class Group:
    """A NAMELIST statement. Each variable's type and size follow from its first value."""

    def __init__(self, name: str, /, **variables: Any) -> None:
        self.name = name
        self.variables = {key: _variable(value) for key, value in variables.items()}

    def defaults(self) -> Values:
        return {name: variable.default for name, variable in self.variables.items()}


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
        return InputError(f"{self.deck}, line {lines[-1] if lines else self.line}: {cause}")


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
    text = read_cards(_as_file(source, group))
    reader = _Reader(text, group)
    scanner = Scanner(text, group.name, group.variables)
    scanned = list(islice(scanner.cases(), limits.DECK_CASES + 1))
    check_count(text.name, len(scanned), limits.DECK_CASES, "cases")
    cases = [Case(text.name, line, reader.assignments(raw)) for line, raw in scanned]
    if not cases:
        raise InputError(
            f"{text.name}: holds no case; each begins with &{group.name} and ends with &END"
        )
    return Deck(group, cases, reader.notices)


def words(text: str) -> list[str]:
    return [text[at : at + WORD].ljust(WORD) for at in range(0, max(len(text), 1), WORD)]


def _variable(default: Any) -> Variable:
    if isinstance(default, Variable):
        return default
    elements = default if isinstance(default, tuple) else (default,)
    return Variable("real" if isinstance(elements[0], float) else "integer", default, len(elements))


def _as_file(source: DeckSource, group: Group) -> Source:
    if isinstance(source, str | bytes | os.PathLike) or not isinstance(source, Mapping | Sequence):
        return source

    def constant(value: Any) -> str:
        if isinstance(value, str | os.PathLike):
            return "'" + str(value).replace("'", "''") + "'"
        return ",".join(map(constant, value)) if np.ndim(value) else str(value)

    cases: Sequence[Any] = [source] if isinstance(source, Mapping) else source
    lines = (
        f"&{group.name} " + "".join(f"{k}={constant(v)}," for k, v in case.items()) + "&END\n"
        for case in cases
    )
    return "".join(lines).encode()


class _Reader:
    """Checks a case's assignments, then has f90nml read them in a spelling that it gets right."""

    def __init__(self, text: Text, group: Group) -> None:
        self._text = text
        self._group = group
        self._words: list[str] = []
        self.notices: list[Notice] = []

    def assignments(self, case: list[RawAssignment]) -> list[Assignment]:
        checked = [(raw, *self._checked(raw)) for raw in case]
        # Each assignment gets a name of its own, since f90nml muddles two to one array.
        body = " ".join(f"v{n}={spelt}" for n, (_, _, spelt) in enumerate(checked) if spelt)
        parsed = f90nml.reads(f"&g {body} /")["g"]
        assignments = []
        for n, (raw, first, _) in enumerate(checked):
            value = parsed.get(f"v{n}")
            elements = value if isinstance(value, list) else [value]
            if self._group.variables[raw.name].kind in ("heading", "text"):
                elements = [None if word is None else self._words[word] for word in elements]
            whole = raw.subscript is None
            if self._group.variables[raw.name].kind == "heading":
                given = [c for c in raw.constants if c.text is not None]
                whole = whole and len(given) == 1 and raw.constants[0].quoted
            assignments.append(Assignment(raw.name, raw.line, first, elements, whole))
        return assignments

    def _checked(self, raw: RawAssignment) -> tuple[int, str]:
        """The first element that `raw` sets, and its values in standard spelling."""
        variable = self._group.variables.get(raw.name)
        if variable is None:
            hint = suggestion(raw.name, self._group.variables)
            raise self._text.error(
                raw.line, f"{raw.name[:40]} is not a variable of /{self._group.name}/{hint}"
            )
        first, room = self._span(raw, variable)
        constants = list(raw.constants)
        while constants and constants[-1].text is None and constants[-1].repeat == 1:
            constants.pop()
        spellings = [self._spellings(raw, variable, constant) for constant in constants]
        given = sum(c.repeat * len(spelt) for c, spelt in zip(constants, spellings, strict=True))
        if given > room:
            raise self._text.error(raw.line, self._too_many(raw, variable, constants, given, room))
        spelt = "".join(
            f"{c.repeat}*{each[0]}," if len(each) == 1 else f"{','.join(each)}," * c.repeat
            for c, each in zip(constants, spellings, strict=True)
        )
        return first, spelt

    def _span(self, raw: RawAssignment, variable: Variable) -> tuple[int, int]:
        if raw.subscript is None:
            return 0, variable.size
        if variable.size == 1:
            raise self._text.error(raw.line, f"{raw.name} is not an array; drop the subscript")
        match = re.fullmatch(r"\+?([0-9]{0,18})(:([0-9]{0,18}))?", raw.subscript.strip())
        if match and (match[1] or match[2]):
            low, high = int(match[1] or 1), int(match[3] or variable.size)
            if 1 <= low <= high <= variable.size:
                return low - 1, high - low + 1
        raise self._text.error(
            raw.line,
            f"the subscript {excerpt(raw.subscript)} of {raw.name} must be a whole number "
            f"from 1 to {variable.size}",
        )

    @staticmethod
    def _too_many(
        raw: RawAssignment, variable: Variable, constants: list[Constant], given: int, room: int
    ) -> str:
        name = raw.name + (f"({raw.subscript})" if raw.subscript else "")
        unit = "word" if variable.kind == "heading" else "value"
        holds = f"{name} takes " + (f"one {unit}" if room == 1 else f"{room} {unit}s")
        if (repeat := max(constant.repeat for constant in constants)) > room:
            return f"{holds}; the repeat count {repeat} is too large"
        if variable.kind == "heading":
            return f"{holds} ({room * WORD} characters) and was given {given}; shorten it"
        shown = excerpt(",".join(constant.text or "" for constant in constants))
        mend = "; write decimals with a point, not a decimal comma, and thousands without a gap"
        return (
            f"{holds} and was given {given}, "
            f"{shown}{mend if variable.size == 1 and variable.kind != 'text' else ''}"
        )

    def _spellings(self, raw: RawAssignment, variable: Variable, constant: Constant) -> list[str]:
        text = constant.text
        if text is None:
            return [""]
        if variable.kind == "heading":
            return [self._word(word) for word in words(self._heading(raw.name, constant, text))]
        if variable.kind == "text":
            if not (constant.quoted or _REAL.fullmatch(text)):
                cause = f"{raw.name} takes text in quotes and was given {excerpt(text)}"
                raise self._text.error(constant.line, cause)
            return [self._word(text.strip())]
        if variable.kind == "logical":
            if not (truth := re.fullmatch(r"\.?(T|F|TRUE|FALSE)\.?", text.upper())):
                cause = f"{raw.name} takes .TRUE. or .FALSE. and was given {excerpt(text)}"
                raise self._text.error(constant.line, cause)
            return [f".{truth[1][0]}."]
        if constant.quoted:
            cause = f"{raw.name} takes a number and was given the text {excerpt(text)}"
            raise self._text.error(constant.line, cause)
        number = self._number(raw.name, text, constant.line)
        if variable.kind == "integer" and not _INTEGER.fullmatch(text):
            cause = f"{raw.name} is an integer and was given {excerpt(text)}; give a whole number"
            raise self._text.error(constant.line, cause + " with no point")
        if abs(number) >= (2**31 if variable.kind == "integer" else _LARGEST_REAL):
            raise self._text.error(constant.line, f"{excerpt(text)} is too large for {raw.name}")
        return [str(int(text)) if variable.kind == "integer" else repr(number)]

    def _number(self, name: str, text: str, line: int) -> float:
        match = _REAL.fullmatch(text)
        if match is None or (match["bare"] and "." not in text):
            if "=" in text or ";" in text:
                cause = f"no separator after the value of {name} in {excerpt(text)}; put a comma"
                raise self._text.error(line, cause + " between the value and the next name")
            lookalike = _REAL.fullmatch(text.translate(str.maketrans("OoIl", "0011")))
            hint = " (it has a letter O, I or l for a digit)" if lookalike else ""
            raise self._text.error(line, f"{excerpt(text)} given to {name} is not a number{hint}")
        number = float(f"{match['mantissa']}e{match['exponent'] or match['bare'] or 0}")
        if (match["bare"] or "").startswith("-"):
            self._notice("bare-exponent", line, f"{name}={text} is read as {number:g}, not a range")
        return number

    def _heading(self, name: str, constant: Constant, text: str) -> str:
        if constant.quoted:
            if re.search(r"[\x00-\x08\x0a-\x1f\x7f-\x9f]", text):
                raise self._text.error(constant.line, f"{name} holds a control character")
            if not text.isascii() and self._text.encoding == GUESSED_CODE_PAGE:
                cause = f"the deck is not UTF-8, so {name} is read as Windows-1252: {excerpt(text)}"
                self._notice("code-page", constant.line, cause)
            return text.rstrip(" ") if len(text) > WORD * HEADING.size else text
        if _REAL.fullmatch(text):
            # The System/360 echo prints a heading as the numbers that its bytes spell.
            number = np.array([self._number(name, text, constant.line)])
            word = HexShort.nearest(number.clip(-7e75, 7e75)).words().astype(">u4")
            if (spelt := word.tobytes().decode(EBCDIC)).isprintable():
                return spelt
        cause = f"{name} takes text in quotes and was given {excerpt(text)}"
        raise self._text.error(constant.line, cause)

    def _word(self, word: str) -> str:
        """A number that stands for `word`, so that f90nml never sees the user's own text."""
        self._words.append(word)
        return str(len(self._words) - 1)

    def _notice(self, code: str, line: int, cause: str) -> None:
        self.notices.append(Notice(code, 1, str(self._text.error(line, cause))))
