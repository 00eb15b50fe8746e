"""One value to and from one field, by fortranformat, with its known faults mended."""

import math
import re
from collections.abc import Callable, Sequence
from decimal import ROUND_HALF_DOWN, ROUND_HALF_EVEN, ROUND_HALF_UP, Context, Decimal
from functools import cache, lru_cache, partial
from numbers import Integral
from typing import Any, NamedTuple

from fortranformat import FortranRecordReader, FortranRecordWriter

from port.core.words import excerpt
from port.fortran.machine import Machine

LEAST_FALLING_TIE = 900_000
"""Below this magnitude FORTRAN G rounds every exact half away from zero."""
_EXPONENT_WIDTH = 4
_REMEMBERED = 4096
# fortranformat ends a record at each of these, so it is shown a private-use character instead.
_LINE_ENDS = "\n\v\f\r\x1c\x1d\x1e\x85\u2028\u2029"
_HIDDEN = {ord(character): 0xF0000 + ord(character) for character in _LINE_ENDS}
_RESTORED = {hidden: code for code, hidden in _HIDDEN.items()}
_INTEGER = re.compile(r"[+-]?[0-9]+")
_REAL = re.compile(r"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([EeDd][+-]?[0-9]{1,2})?")


class Field(NamedTuple):
    """A data edit descriptor at its place in a record."""

    kind: str
    """A, I, F, E or G."""
    start: int
    width: int
    digits: int = 0
    """After the point; for I, the least number of digits."""
    scale: int = 0
    """The P factor in force."""

    @property
    def end(self) -> int:
        return self.start + self.width


def write_field(field: Field, value: Any, machine: Machine) -> str:
    if field.kind == "A":
        if isinstance(value, Integral) and field.width == 1:
            return chr(value)  # an INTEGER that a character was read into
        if not isinstance(value, str):
            raise TypeError(f"an A field takes text, not {value!r}")
        return value[: field.width].rjust(field.width)
    if field.kind == "I":
        if not isinstance(value, Integral):
            raise TypeError(f"an I field takes an integer, not {value!r}")
        return _edited(f"I{field.width}.{max(field.digits, 1)}", int(value))
    number = float(value)
    if not math.isfinite(number):
        text = _not_a_number(number, field.width)
    elif number == 0 and machine.fortran_g:
        text = _fortran_g_zero(field)
    elif field.kind == "F":
        text = _fixed(number, field.digits, machine, field.scale)
    elif field.kind == "E":
        text = _exponential(number, field, machine)
    else:
        text = _general(number, field, machine)
    if len(text) > field.width and not text.endswith("."):
        text = re.sub(r"^(-?)0\.", r"\1.", text)
    return text.rjust(field.width) if len(text) <= field.width else "*" * field.width


def editor(field: Field, machine: Machine) -> Callable[[Any], str]:
    """`write_field` for one field. Values recur, so their texts are remembered."""
    remembering = _remembering_editor(field._replace(start=0), machine)
    if field.kind in ("A", "I"):
        return remembering
    # 0.0 and -0.0 would share a place.
    return lambda value: remembering(value) if value else write_field(field, value, machine)


def read_field(field: Field, record: str) -> str | int | float:
    """The field's value. A short record is padded, and blanks after a digit are zeros."""
    value: str | int | float = read_texts(field, [record[field.start : field.end]])[0]
    return value


def read_texts(field: Field, texts: Sequence[str]) -> list[Any]:
    """The value of each text in a field of this kind and width, from one call of the library."""
    count, width = len(texts), field.width
    if field.kind == "A":
        record = "".join(text.ljust(width) for text in texts).translate(_HIDDEN)
        return [text.translate(_RESTORED) for text in _reader(f"{count}A{width}").read(record)]
    descriptor = f"{count}I{width}"
    if field.kind != "I":
        descriptor = f"{field.scale}P,{count}F{width}.{field.digits}"
    return list(_reader(descriptor).read("".join(zero_filled(field, text) for text in texts)))


def zero_filled(field: Field, text: str) -> str:
    """A number with zeros for the blanks after its start. Raises ValueError if it is no number.

    fortranformat's own BZ loses a minus sign, and it reads a lone sign or point as zero.
    """
    text = text.ljust(field.width)
    number = text.lstrip(" ").replace(" ", "0") or "0"
    if not (_INTEGER if field.kind == "I" else _REAL).fullmatch(number):
        wanted = "a whole number" if field.kind == "I" else "a number"
        raise ValueError(f"{excerpt(text)} is not {wanted}")
    return number.rjust(field.width)


@cache
def _remembering_editor(field: Field, machine: Machine) -> Callable[[Any], str]:
    return lru_cache(_REMEMBERED, typed=True)(partial(write_field, field, machine=machine))


@lru_cache(256)
def _reader(descriptor: str) -> Any:
    return FortranRecordReader(f"({descriptor})")


@cache
def _writer(descriptor: str) -> Any:
    return FortranRecordWriter(f"({descriptor})")


def _edited(descriptor: str, value: float) -> str:
    return str(_writer(descriptor).write([value]))


def _context(number: float, machine: Machine, digits: int = 800) -> Context:
    """How `number` is rounded for printing."""
    if not machine.fortran_g:
        return Context(prec=digits, rounding=ROUND_HALF_EVEN)
    falls = _tie_falls(abs(number))
    return Context(prec=digits, rounding=ROUND_HALF_DOWN if falls else ROUND_HALF_UP)


def _tie_falls(magnitude: float) -> bool:
    """Whether FORTRAN G would round an exact half towards zero. The rule is fitted to its output.

    The number is brought below 1 by a long 1E-6 or 1E-7, both a little small, and the product is
    chopped. A half falls if that loses more than four units of the 56-bit fraction.
    """
    if not LEAST_FALLING_TIE <= magnitude < 10**7:
        return False
    power = 10**6 if magnitude < 10**6 else 10**7
    unit = 16**4 if magnitude < 10**6 else 16**5  # normalises the reciprocal's fraction
    reciprocal = 2**56 * unit // power
    numerator, denominator = magnitude.as_integer_ratio()
    product = numerator * reciprocal // (denominator * unit)
    return (product + 4) * denominator * power < numerator * 2**56


# fortranformat is handed magnitudes that are already rounded: it breaks ties its own way,
# garbles a carry into a new digit (99.6 in F7.0), and drops the sign of a rounded zero.
def _fixed(number: float, places: int, machine: Machine, scale: int = 0) -> str:
    context = _context(number, machine)
    scaled = Decimal(number).scaleb(scale, context)
    rounded = scaled.quantize(Decimal(1).scaleb(-places), context=context)
    width = max(rounded.adjusted(), 0) + places + 3
    return "-" * scaled.is_signed() + _edited(f"F{width}.{places}", abs(float(rounded))).lstrip()


def _exponential(number: float, field: Field, machine: Machine) -> str:
    significant = field.digits + (1 if field.scale > 0 else field.scale)
    rounded = _context(number, machine, significant).create_decimal(abs(number))
    text = _edited(f"{field.scale}P,E{field.digits + 9}.{field.digits}", float(rounded)).lstrip()
    sign = "-" * (math.copysign(1, number) < 0)
    return sign + (text.replace("E+", "E ") if machine.fortran_g else text)


def _general(number: float, field: Field, machine: Machine) -> str:
    whole_digits = _context(number, machine, field.digits).create_decimal(number).adjusted() + 1
    if not 0 <= whole_digits <= field.digits:
        return _exponential(number, field, machine)
    return _fixed(number, field.digits - whole_digits, machine) + " " * _EXPONENT_WIDTH


def _fortran_g_zero(field: Field) -> str:
    """`0.0`, with the point in its usual column."""
    after_point = field.digits + (0 if field.kind == "F" else _EXPONENT_WIDTH)
    return "0." + "0".ljust(after_point)[:after_point]


def _not_a_number(number: float, width: int) -> str:
    if math.isnan(number):
        return "NaN"
    sign = "-" if number < 0 else ""
    word = "Infinity" if width >= 8 + len(sign) else "Inf"
    return (sign or "+" * (width > len(word))) + word
