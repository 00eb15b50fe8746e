"""MWBART009's sample files (Figure 2a): two headings, then 99 days of 14 temperatures."""

import re
from dataclasses import dataclass

import numpy as np

from port.core.arrays import Array
from port.core.errors import InputError
from port.core.notices import Notice
from port.core.words import excerpt
from port.fortran.fields import read_field
from port.fortran.format import Format
from port.reading import Source, Text, read_text
from port.weather.bay_area.stations import COLDEST, HOTTEST, MWBART_MOS, MWBART_NON_MOS

FORMAT_21 = Format("(//(9X,14F4.0))")
COLUMNS = MWBART_NON_MOS + MWBART_MOS
_DAYS = 99
_HEADING_LINES = 2
_FIELDS = FORMAT_21.layouts(len(COLUMNS))[-1].fields
_RIGHT_JUSTIFIED = re.compile(r" *(-?[0-9]+\.?[0-9]*)?")


@dataclass(frozen=True)
class Sample:
    name: str
    non_mos: Array
    """[°F], a row of 99 days for each station, as is `mos`. A blank is 0."""
    mos: Array
    blank_lines: tuple[int, ...]
    """The line number of each blank temperature."""
    extra_days: int
    """How many days follow the 99 that are read."""
    notices: tuple[Notice, ...] = ()


def read_sample(source: Source) -> Sample:
    text = read_text(source).as_cards()
    lines = [(number, line) for number, line in enumerate(text.lines(), 1) if line.strip()]
    if len(lines) == _DAYS + _HEADING_LINES:
        days = lines[_HEADING_LINES:]
    else:
        days = [(number, line) for number, line in lines if number > _HEADING_LINES]
    if len(days) < _DAYS:
        raise InputError(
            f"has {len(days)} days after its two headings, not {_DAYS}", source=text.name
        )
    non_mos, mos = np.split(np.array([_day(text, *day) for day in days[:_DAYS]]).T, 2)
    blank_lines = tuple(
        number
        for number, line in days[:_DAYS]
        for field in _FIELDS
        if not line[field.start : field.end].strip()
    )
    return Sample(text.name, non_mos, mos, blank_lines, len(days) - _DAYS, text.notices)


def _day(text: Text, number: int, line: str) -> list[float]:
    """One day's temperatures. A field that is out of its columns is refused."""
    if (tab := line.find("\t", 0, _FIELDS[-1].end)) >= 0:
        raise text.error(
            number, f"a tab in column {tab + 1} hides the columns; expand it to blanks"
        )
    values = []
    for station, field in zip(COLUMNS, _FIELDS, strict=True):
        found = line[field.start : field.end].ljust(field.width)
        spills = field is _FIELDS[-1] and line[field.end : field.end + 1].strip()
        in_place = _RIGHT_JUSTIFIED.fullmatch(found) and not spills
        value = read_field(field, line) if in_place else None
        if not isinstance(value, float) or not COLDEST <= value <= HOTTEST:
            raise text.error(
                number,
                f"columns {field.start + 1}-{field.end} hold {excerpt(found)}, not a temperature "
                f"for {station}; end each one in the last of its four columns",
            )
        values.append(value)
    return values
