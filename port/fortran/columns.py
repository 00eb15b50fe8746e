"""Long tables a column at a time: the same FORMAT and the same text as record by record."""

from collections.abc import Sequence
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from port.core.arrays import Array, Integers, Mask
from port.fortran.fields import LEAST_FALLING_TIE, Field, read_texts, write_field, zero_filled
from port.fortran.format import Format, RecordError
from port.fortran.machine import Machine
from port.fortran.real import Real

Characters: TypeAlias = NDArray[np.uint8]

BLANK, MINUS, POINT, ZERO, NEWLINE = b" -.0\n"
_MOST_EXACT_PLACES = 12  # a 24-bit fraction times 10**12 still fits a double
_MOST_DIGITS = 9
_WIDEST_TABLE = 2  # characters whose every text can have a place in a table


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
    """Each I field's integers, or A1 field's character codes, from a row of codes per record.

    fortranformat reads each distinct text once, and every field that holds it gets that value.
    """
    (layout,) = statement.layouts(items, joined_text=False)
    alike: dict[tuple[str, int], list[Field]] = {}
    for field in layout.fields:
        if (field.kind, field.width) != ("A", 1) and (field.kind != "I" or field.width > 8):
            raise ValueError("only A1 and I1 to I8 fields are read by columns")
        alike.setdefault((field.kind, field.width), []).append(field)
    columns: dict[Field, Integers] = {}
    errors = []
    for fields in alike.values():
        try:
            columns.update(zip(fields, _read_alike(fields, records), strict=True))
        except RecordError as error:
            errors.append(error)
    if errors:
        raise min(errors, key=lambda error: (error.record, error.column))
    return [columns[field] for field in layout.fields]


def _read_alike(fields: list[Field], records: Characters) -> Integers:
    """A row of values for each of `fields`, which share their kind and width."""
    field, width = fields[0], fields[0].width
    keys = _keys(fields, records)
    is_narrow = width <= _WIDEST_TABLE
    distinct = np.flatnonzero(np.bincount(keys.ravel())) if is_narrow else _distinct(keys)
    texts = [key.to_bytes(width, "little").decode("latin-1") for key in distinct.tolist()]
    try:
        read = read_texts(field, texts)
    except ValueError:
        raise _first_error(fields, keys, dict(zip(distinct.tolist(), texts, strict=True))) from None
    values = np.array(list(map(ord, read)) if field.kind == "A" else read, dtype=np.int64)
    if not is_narrow:
        return values.take(np.searchsorted(distinct, keys))
    table = np.zeros(256**width, dtype=np.int64)
    table[distinct] = values
    return table.take(keys)


def _keys(fields: list[Field], records: Characters) -> Array:
    """Each field's characters side by side in one machine word, with a row per field."""
    width = fields[0].width
    size = next(size for size in (1, 2, 4, 8) if size >= width)
    packed = np.zeros((len(fields), len(records), size), dtype=np.uint8)
    for position in range(width):
        packed[:, :, position] = records.take([f.start + position for f in fields], axis=1).T
    return packed.view(f"<u{size}")[:, :, 0]


def _distinct(keys: Array) -> Array:
    """As `np.unique`, which is several times slower here and imports `numpy.ma`."""
    ordered = np.sort(keys, axis=None)
    return np.append(ordered[:1], ordered[1:][ordered[1:] != ordered[:-1]])


def _first_error(fields: list[Field], keys: Array, texts: dict[int, str]) -> RecordError:
    causes = {}
    for key, text in texts.items():
        try:
            zero_filled(fields[0], text)
        except ValueError as error:
            causes[key] = str(error)
    wrong = np.isin(keys, np.array(list(causes), dtype=keys.dtype))
    row = int(wrong.any(axis=0).argmax())
    place = int(wrong[:, row].argmax())
    return RecordError(row, fields[place].start, causes[int(keys[place, row])])


def _codes(text: str) -> Characters:
    return np.frombuffer(text.encode("latin-1"), dtype=np.uint8)[:, None]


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
    if machine.fortran_g and not scaled.max(initial=0) < LEAST_FALLING_TIE * 10.0**field.digits:
        unusual |= (np.abs(values) >= LEAST_FALLING_TIE) & (scaled + 0.5 == rounded)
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
