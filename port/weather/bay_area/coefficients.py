"""BART's coefficient files (Figure 6): three rows for each of seven stations."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from port.core.columns import Columns
from port.core.errors import InputError
from port.core.notices import Notice
from port.core.words import excerpt
from port.fortran.fields import Field, read_field, write_field
from port.fortran.format import Format, Layout
from port.fortran.machine import IEEE
from port.reading import Source, Text, read_text
from port.weather.bay_area.stations import BART_MOS, BART_NON_MOS

if TYPE_CHECKING:
    import pandas

FORMAT_3 = Format("(7I1/F7.5,6F8.5/F6.1,F8.3,F9.5,F11.7)")
_STATIONS = len(BART_MOS)
_ROWS = FORMAT_3.layouts(2 * _STATIONS + 4)
_WITH_POINT = re.compile(r"[+-]?(\d+\.\d*|\.\d+)", re.ASCII)
_RIGHT_JUSTIFIED = re.compile(r" *([+-]?(\d+\.?\d*|\.\d+))?", re.ASCII)


@dataclass(frozen=True)
class BartEquation:
    """A town's temperature as a cubic in a weighted mean of MOS stations (equations 5a and 6).

    Attributes
    ----------
    stations : tuple of str
        The codes of the MOS stations.
    weights : tuple of float
        Each station's weight. They need not add to 1.
    coefficients : tuple of float
        A0 to A3 of the cubic, for temperatures in °F.
    """

    stations: tuple[str, ...]
    weights: tuple[float, ...]
    coefficients: tuple[float, ...]

    def to_frame(self) -> "pandas.DataFrame":
        """Make a DataFrame of stations and weights, with A0 to A3 in `attrs["coefficients"]`."""
        columns = {"mos_station": self.stations, "weight": self.weights}
        return Columns(columns).to_frame(coefficients=self.coefficients)


def read_coefficients(
    source: Source, notices: list[Notice] | None = None
) -> dict[str, BartEquation]:
    """Read each station's equation. What the user should know of the file is added to `notices`."""
    text = read_text(source).as_cards()
    if notices is not None:
        notices.extend(text.notices)
    lines = [(number, line) for number, line in enumerate(text.lines(), 1) if line.strip()]
    if len(lines) != len(_ROWS) * len(BART_NON_MOS):
        raise InputError(
            f"has {len(lines)} lines; it needs rows A, B and C for each of "
            f"{len(BART_NON_MOS)} stations",
            source=text.name,
        )
    _check_ending(text, *lines[-1])
    equations = {}
    for place, station in enumerate(BART_NON_MOS):
        (number, names), row_b, row_c = lines[3 * place : 3 * place + 3]
        if not (used := re.fullmatch(r"(?=.{1,7}$)([1-7]+)0*", names.strip())):
            cause = f"{station} needs MOS station numbers from 1 to 7 here, then zeros"
            raise text.error(number, f"{cause}, and has {excerpt(names)}")
        stations = tuple(BART_MOS[n - 1] for n in FORMAT_3.read([used[1]], _STATIONS) if n)
        weights = _numbers(text, *row_b, _ROWS[1], len(stations))[: len(stations)]
        if sum(weights) == 0:
            raise text.error(row_b[0], f"the weights for {station} add to zero")
        equations[station] = BartEquation(stations, weights, _numbers(text, *row_c, _ROWS[2], 4))
    return equations


def station_numbers(equation: BartEquation) -> list[int]:
    """Row A: the stations as BART numbers them, then zeros up to seven."""
    numbers = [BART_MOS.index(station) + 1 for station in equation.stations]
    return numbers + [0] * (_STATIONS - len(numbers))


def coefficient_text(equation: BartEquation) -> str:
    """Rows A, B and C. Raises ValueError if a number is too long for its field."""
    unused = [0] * (_STATIONS - len(equation.stations))
    rows: list[Sequence[float]] = [
        station_numbers(equation),
        [*equation.weights, *unused],
        equation.coefficients,
    ]
    return "".join(_row(layout, row) + "\n" for layout, row in zip(_ROWS, rows, strict=True))


def _row(layout: Layout, values: Sequence[float]) -> str:
    row = ""
    for field, value in zip(layout.fields, values, strict=True):
        text = write_field(field, value, IEEE)
        if "*" in text:  # the FORMAT implies the point, so leaving it out gains a column
            text = f"{value:.{field.digits}f}".replace(".", "")
            if len(text) > field.width:
                raise ValueError(f"{value:.{field.digits}f} does not fit {field.width} columns")
        row += text
    return row


def _check_ending(text: Text, number: int, line: str) -> None:
    """A3 with its last digits cut off is still a number, so something must show it to be whole."""
    a3 = _ROWS[-1].fields[-1]
    ended = text.content[-1].isspace()
    all_decimals = re.search(rf"\.[0-9]{{{a3.digits},}}$", line)
    implied_point = len(line) == a3.end and "." not in line[a3.start :]
    if not (ended or all_decimals or implied_point):
        raise text.error(
            number,
            f"the file seems cut short, since it stops before the {a3.digits} decimals of A3 with "
            "no line end; copy it again, or end the line if it is whole",
        )


def _numbers(text: Text, number: int, line: str, layout: Layout, needed: int) -> tuple[float, ...]:
    """Numbers that each have a point are read wherever they stand; others only in their columns."""
    words = line.split()
    if all(map(_WITH_POINT.fullmatch, words)) and needed <= len(words) <= len(layout.fields):
        return tuple(float(read_field(Field("F", 0, len(word)), word)) for word in words)
    line = line.rstrip()
    for place, field in enumerate(layout.fields):
        end = None if field is layout.fields[-1] else field.end
        found = line[field.start : end].ljust(field.width)
        missing = place < needed and not found.strip()
        if missing or len(found) > field.width or not _RIGHT_JUSTIFIED.fullmatch(found):
            cause = f"columns {field.start + 1}-{field.end} hold {excerpt(found)}, not a number"
            raise text.error(number, f"{cause}; write {needed} numbers, each with its point")
    return tuple(float(read_field(field, line)) for field in layout.fields)
