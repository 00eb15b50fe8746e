"""An assignment in the spelling that f90nml reads rightly, or the reason why it is refused.

f90nml knows no names, types or sizes. It takes a mistyped number for text, drops surplus values
and expands a repeat count of any size, so these are caught before it sees them.
"""

import re
from typing import NamedTuple

from port.core.errors import InputError
from port.core.words import excerpt, suggestion
from port.fortran.scanner import Constant, RawAssignment
from port.fortran.variables import WORD, Group, Variable
from port.reading import Text

_INTEGER = re.compile(r"[+-]?[0-9]{1,18}")
_REAL = re.compile(
    r"[+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[ED][ +-]?[0-9]{1,3}|(?P<bare>[+-][0-9]{1,2}))?",
    re.IGNORECASE,
)
_LOGICAL = re.compile(r"\.?(T|F|TRUE|FALSE)\.?", re.IGNORECASE | re.ASCII)
_BOUND = r"\s*(\+?[0-9]{1,18})?\s*"
_SUBSCRIPT = re.compile(rf"{_BOUND}(?::{_BOUND}(?::\s*([+-]?[0-9]{{1,18}}))?)?")


class Mended(NamedTuple):
    raw: RawAssignment
    target: str
    values: str
    """f90nml is given `target`=`values`."""
    is_single: bool
    """Has one value, and no subscript."""
    constants: list[Constant]
    """As the user wrote them, in the order that `text` has them."""
    places: range
    """The elements that the subscript allows, counted from 1 and rising."""
    strided: bool


class Mender:
    def __init__(self, text: Text, group: Group) -> None:
        self._text = text
        self._group = group

    def mended(self, raw: RawAssignment) -> Mended:
        variable = self._group.variables.get(raw.name)
        if variable is None:
            hint = suggestion(raw.name, self._group.variables)
            raise self._text.error(
                raw.line, f"{raw.name[:40]} is not a variable of /{self._group.name}/{hint}"
            )
        places = self._places(raw, variable)
        if raw.subscript is None and len(raw.constants) == 1:
            (only,) = raw.constants
            if only.text is not None and only.repeat == 1:
                spelling = self._spelling(raw.name, variable, only)
                return Mended(raw, raw.name, spelling, True, raw.constants, places, False)
        constants = list(raw.constants)
        while constants and constants[-1].text is None and constants[-1].repeat == 1:
            constants.pop()
        spellings = [
            (f"{constant.repeat}*" if constant.repeat > 1 else "")
            + self._spelling(raw.name, variable, constant)
            for constant in constants
        ]
        given = sum(constant.repeat for constant in constants)
        if given > len(places):
            raise self.too_many(raw, constants, given, len(places))
        strided, subscript = places.step != 1, "".join((raw.subscript or "").split())
        if places.step < 0:  # f90nml only counts upwards
            places = places[: max(given, 1)][::-1]
            constants, spellings = constants[::-1], spellings[::-1]
            subscript = f"{places[0]}:{places[-1]}:{places.step}"
        elif subscript and ":" not in subscript:  # or it would drop the 2 of NHIST(3)=1,2
            subscript += ":"
        subscript = subscript.replace("::", f":{variable.size}:")  # a step needs its last bound
        target = f"{raw.name}({subscript})" if subscript else raw.name
        return Mended(raw, target, ",".join(spellings), False, constants, places, strided)

    def too_many(
        self, raw: RawAssignment, constants: list[Constant], given: int, room: int
    ) -> InputError:
        variable = self._group.variables[raw.name]
        name = raw.name + (f"({raw.subscript})" if raw.subscript else "")
        unit = "word" if variable.kind == "heading" else "value"
        cause = f"{name} takes " + (f"one {unit}" if room == 1 else f"{room} {unit}s")
        if (repeat := max(constant.repeat for constant in constants)) > room:
            cause += f"; the repeat count {repeat} is too large"
        elif variable.kind == "heading":
            cause += f" ({room * WORD} characters) and was given {given}; shorten it"
        else:
            cause += f" and was given {given}, {excerpt(','.join(c.shown for c in constants))}"
            if variable.size == 1 and variable.kind != "text":
                cause += (
                    "; write decimals with a point, not a decimal comma, "
                    "and thousands without a gap"
                )
        return self._text.error(raw.line, cause)

    def _places(self, raw: RawAssignment, variable: Variable) -> range:
        size = variable.size
        if raw.subscript is None:
            return range(1, size + 1)
        if size == 1:
            raise self._text.error(raw.line, f"{raw.name} is not an array; drop the subscript")
        cause = f"must be a whole number from 1 to {size}"
        if ":" in raw.subscript:
            cause = f"must be first:last or first:last:step, naming elements from 1 to {size}"
        match = _SUBSCRIPT.fullmatch(raw.subscript.strip())
        if match and (match[1] or ":" in raw.subscript):
            first, last, step = int(match[1] or 1), int(match[2] or size), int(match[3] or 1)
            if 1 <= first <= size and 1 <= last <= size and step != 0:
                places = range(first, last + (1 if step > 0 else -1), step)
                if places:
                    return places
        raise self._text.error(
            raw.line, f"the subscript {excerpt(raw.subscript)} of {raw.name} {cause}"
        )

    def _spelling(self, name: str, variable: Variable, constant: Constant) -> str:
        text = constant.text
        if text is None:
            return ""
        if variable.kind in ("heading", "text"):
            if constant.quoted:
                return text
            if not _REAL.fullmatch(text):
                raise self.wrong_kind(name, "text in quotes", constant)
            # A station's number is text, and the System/360 echo prints a heading as numbers.
            return f"'{text}'" if variable.kind == "text" else self._real(name, text, constant.line)
        if variable.kind == "logical":
            if not (truth := _LOGICAL.fullmatch(constant.shown)):
                raise self.wrong_kind(name, ".TRUE. or .FALSE.", constant)
            return f".{truth[1]}."
        if constant.quoted:
            cause = f"{name} takes a number and was given the text {excerpt(constant.shown)}"
            raise self._text.error(constant.line, cause)
        if variable.kind == "integer" and _INTEGER.fullmatch(text):
            return text
        real = self._real(name, text, constant.line)
        if variable.kind == "integer":
            cause = f"{name} is an integer and was given {excerpt(text)}; give a whole number"
            raise self._text.error(constant.line, cause + " with no point")
        return real

    def wrong_kind(self, name: str, wanted: str, constant: Constant) -> InputError:
        cause = f"{name} takes {wanted} and was given {excerpt(constant.shown)}"
        return self._text.error(constant.line, cause)

    def _real(self, name: str, text: str, line: int) -> str:
        match = _REAL.fullmatch(text)
        if match is None or (match["bare"] and "." not in text):
            if "=" in text or ";" in text:
                cause = f"no separator after the value of {name} in {excerpt(text)}; put a comma"
                raise self._text.error(line, cause + " between the value and the next name")
            lookalike = _REAL.fullmatch(text.translate(str.maketrans("OoIl", "0011")))
            hint = " (it has a letter O, I or l for a digit)" if lookalike else ""
            raise self._text.error(line, f"{excerpt(text)} given to {name} is not a number{hint}")
        if text.lstrip("+-").isdigit():
            return text + "."
        return text.replace(" ", "+")  # FORTRAN G printed E+02 as E 02
