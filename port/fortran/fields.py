"""One value to and from one field, by fortranformat, with its known faults mended."""

import math
import re
from dataclasses import dataclass
from decimal import ROUND_HALF_EVEN, ROUND_HALF_UP, Context, Decimal
from functools import cache
from numbers import Integral
from typing import Any

from fortranformat import FortranRecordReader, FortranRecordWriter

from port.errors import excerpt
from port.fortran.machine import Machine

_EXPONENT_WIDTH = 4
_INTEGER = re.compile(r"[+-]?[0-9]+")
_REAL = re.compile(r"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([EeDd][+-]?[0-9]{1,2})?")


@dataclass(frozen=True)
class Field:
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
        text = _fixed(Decimal(number).scaleb(field.scale, _context(machine)), field.digits, machine)
    elif field.kind == "E":
        text = _exponential(number, field, machine)
    else:
        text = _general(number, field, machine)
    if len(text) > field.width and not text.endswith("."):
        text = re.sub(r"^(-?)0\.", r"\1.", text)
    return text.rjust(field.width) if len(text) <= field.width else "*" * field.width


def read_field(field: Field, record: str) -> str | int | float:
    """The field's value. A short record is padded, and blanks after a digit are zeros."""
    text = record[field.start : field.end].ljust(field.width)
    if field.kind == "A":
        return text
    number = text.lstrip(" ").replace(" ", "0") or "0"
    if not (_INTEGER if field.kind == "I" else _REAL).fullmatch(number):
        raise ValueError(f"{excerpt(text)} is not a {'whole ' * (field.kind == 'I')}number")
    descriptor = f"I{field.width}"
    if field.kind != "I":
        descriptor = f"{field.scale}P,F{field.width}.{field.digits}"
    value: int | float = _reader(descriptor).read(number.rjust(field.width))[0]
    return value


@cache
def _reader(descriptor: str) -> Any:
    return FortranRecordReader(f"({descriptor})")


@cache
def _writer(descriptor: str) -> Any:
    return FortranRecordWriter(f"({descriptor})")


def _edited(descriptor: str, value: float) -> str:
    return str(_writer(descriptor).write([value]))


def _context(machine: Machine, digits: int = 800) -> Context:
    return Context(prec=digits, rounding=ROUND_HALF_UP if machine.fortran_g else ROUND_HALF_EVEN)


# fortranformat is handed magnitudes that are already rounded: it breaks ties its own way,
# garbles a carry into a new digit (99.6 in F7.0), and drops the sign of a rounded zero.
def _fixed(number: Decimal, places: int, machine: Machine) -> str:
    rounded = number.quantize(Decimal(1).scaleb(-places), context=_context(machine))
    width = max(rounded.adjusted(), 0) + places + 3
    return "-" * number.is_signed() + _edited(f"F{width}.{places}", abs(float(rounded))).lstrip()


def _exponential(number: float, field: Field, machine: Machine) -> str:
    significant = field.digits + (1 if field.scale > 0 else field.scale)
    rounded = _context(machine, significant).create_decimal(abs(number))
    text = _edited(f"{field.scale}P,E{field.digits + 9}.{field.digits}", float(rounded)).lstrip()
    sign = "-" * (math.copysign(1, number) < 0)
    return sign + (text.replace("E+", "E ") if machine.fortran_g else text)


def _general(number: float, field: Field, machine: Machine) -> str:
    whole_digits = _context(machine, field.digits).create_decimal(number).adjusted() + 1
    if not 0 <= whole_digits <= field.digits:
        return _exponential(number, field, machine)
    return _fixed(Decimal(number), field.digits - whole_digits, machine) + " " * _EXPONENT_WIDTH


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
