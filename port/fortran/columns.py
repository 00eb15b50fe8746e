"""Long tables a column at a time: the same FORMAT and the same text as record by record."""

from collections.abc import Sequence
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from port.fortran.fields import Field, read_field, write_field
from port.fortran.format import Format, RecordError
from port.fortran.machine import Machine
from port.fortran.real import Array, Integers, Mask, Real

Characters: TypeAlias = NDArray[np.uint8]

BLANK, MINUS, POINT, ZERO, NEWLINE = b" -.0\n"
_MOST_EXACT_PLACES = 12  # a 24-bit fraction times 10**12 still fits a double
_MOST_DIGITS = 9


def write_columns(statement: Format, machine: Machine, columns: Sequence[Real | Array]) -> str:
    """What one WRITE per row would print. An A1 column holds character codes."""
    remaining = iter(columns)
    pieces: list[tuple[int, Characters]] = []
    offset = 0
    for layout in statement.layouts(len(columns), joined_text=False):
        record = [(start, _codes(text)) for start, text in layout.literals]
        record += [(f.start, _edit(f, next(remaining), machine)) for f in layout.fields]
        length = max((start + len(codes) for start, codes in record), default=0)
        pieces += [(offset + start, codes) for start, codes in [*record, (length, _codes("\n"))]]
        offset += length + 1
    page = np.full((len(columns[0]), offset), BLANK, dtype=np.uint8)
    for start, codes in pieces:
        for position, characters in enumerate(codes, start):
            if (characters != BLANK).any():
                page[:, position] = characters
    return str(page.data, "latin-1")


def read_columns(statement: Format, records: Characters, items: int) -> list[Integers]:
    """Each I field's integers, or A1 field's character codes, from a row of codes per record."""
    (layout,) = statement.layouts(items, joined_text=False)
    columns, errors = [], []
    for field in layout.fields:
        codes = np.ascontiguousarray(records[:, field.start : field.end].T)
        if field.kind == "A" and field.width == 1:
            columns.append(codes[0].astype(np.int64))
            continue
        if field.kind != "I":
            raise ValueError("only I and A1 fields are read by columns")
        values, unusual = _integers(codes)
        for row in np.flatnonzero(unusual).tolist():
            try:
                values[row] = read_field(field, records[row].tobytes().decode("latin-1"))
            except ValueError as error:
                errors.append(RecordError(row, field.start, str(error)))
                break
        columns.append(values)
    if errors:
        raise min(errors, key=lambda error: (error.record, error.column))
    return columns


def _codes(text: str) -> Characters:
    return np.frombuffer(text.encode("latin-1"), dtype=np.uint8)[:, None]


def _integers(codes: Characters) -> tuple[Integers, Mask]:
    """The values of fields of digits and blanks, and which fields hold anything else."""
    values = np.zeros(codes.shape[1], dtype=np.int64)
    unusual = np.zeros(codes.shape[1], dtype=bool)
    for characters in codes:
        digit = np.where(characters == BLANK, 0, characters - np.uint8(ZERO))
        unusual |= digit > 9
        values = values * 10 + digit
    return values, unusual


def _edit(field: Field, column: Real | Array, machine: Machine) -> Characters:
    """A field's characters, one row per position and one column per value."""
    if isinstance(column, Real):
        values = column.doubles()
        if field.kind == "F" and not field.scale and field.digits <= _MOST_EXACT_PLACES:
            codes, unusual = _fixed_point(field, values, machine)
        else:
            codes = np.empty((field.width, len(values)), dtype=np.uint8)
            unusual = np.ones(len(values), dtype=bool)
    elif field.kind == "A":
        return column.astype(np.uint8)[None]
    else:
        values = column
        codes, unusual = _digits(np.abs(column), column < 0, field.width, max(field.digits, 1))
    for row in np.flatnonzero(unusual):
        codes[:, row] = _codes(write_field(field, values[row], machine))[:, 0]
    return codes


def _fixed_point(field: Field, values: Array, machine: Machine) -> tuple[Characters, Mask]:
    scaled = np.abs(values) * 10.0**field.digits
    rounded = np.floor(scaled + 0.5) if machine.fortran_g else np.rint(scaled)
    zero = (values == 0) & machine.fortran_g
    digits, unusual = _digits(
        rounded, np.signbit(values) & ~zero, field.width - 1, least=field.digits + 1
    )
    point = field.width - 1 - field.digits
    codes = np.insert(digits, point, POINT, axis=0)
    if zero.any():
        codes[point + 2 :, zero] = BLANK
    return codes, unusual


def _digits(magnitudes: Array, negative: Mask, width: int, least: int) -> tuple[Characters, Mask]:
    """Right-justified digits and sign, and which values are too long to be set this way."""
    room = min(width, _MOST_DIGITS)
    unusual = ~(magnitudes < np.where(negative, 10 ** (room - 1), 10**room))
    unusual |= least + negative > width
    rest = np.where(unusual, 0, magnitudes).astype(np.uint32)
    codes = np.full((width, len(rest)), BLANK, dtype=np.uint8)
    sign = np.where(negative, MINUS, BLANK).astype(np.uint8)
    for place in range(width):
        higher = rest // 10
        digit = (rest - higher * 10).astype(np.uint8) + np.uint8(ZERO)
        if place >= least:
            more = rest > 0
            digit = np.where(more, digit, sign)
            sign[~more] = BLANK
            if not more.any():
                codes[-1 - place] = digit
                break
        codes[-1 - place] = digit
        rest = higher
    return codes, unusual
