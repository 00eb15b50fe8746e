"""BARTINPUT, the filled preformat of Figure 5b, read by its labels since copies shift."""

import calendar
import re
from collections.abc import Mapping, Sequence, Sized
from dataclasses import dataclass
from numbers import Integral, Real

from port.core.errors import InputError
from port.core.notices import Notice
from port.core.words import counted, excerpt
from port.fortran.fields import Field, read_field
from port.fortran.format import Format
from port.reading import Source, Text, read_text
from port.reading.in_memory import in_memory
from port.weather.bay_area.stations import BART_MOS, COLDEST, HOTTEST

PERIODS = 3
FORMAT_1 = Format("(////10X,I2,9X,I2,10X,I2,4X////////(27X,3(4X,I3)))")
_LINES = FORMAT_1.layouts(3 + PERIODS * len(BART_MOS))
_DATE_LINE, _FIRST_STATION_LINE = 4, 12
_DATE = re.compile(r"\bMONTH(.*?)DAY(.*?)TIME(.*?)(?:GMT|UTC|Z|$)", re.IGNORECASE)
_STATION = re.compile(rf"[\s|\"]*({'|'.join(BART_MOS)})\b", re.IGNORECASE)
_LAST_WORD = re.compile(r".*[A-Za-z]{2}\.?(?![0-9])")
_DECORATION = str.maketrans('[]|,;:="\u2212', "        -")
_LEAP_YEAR = 1980


@dataclass(frozen=True)
class Preformat:
    """The form that a forecaster filled in for BART, which `run_bart` takes in place of a file.

    Attributes
    ----------
    month, day : int
        The date, which chooses the season.
    hour : int
        The hour [GMT]. From 8 to 19 the first period is a maximum, and otherwise a minimum.
    temperatures : mapping or DataFrame
        Three periods' forecasts [°F] for each of RBL, SAC, SCK, FAT, OAK, SFO and SMX. A
        DataFrame has these codes as its columns or as its index, and is kept as a dict.
    """

    month: int
    day: int
    hour: int
    temperatures: Mapping[str, Sequence[int]]

    def __post_init__(self) -> None:
        check_date(self.month, self.day, self.hour)
        if (table := in_memory(self.temperatures)) and not table.is_grid:
            frame = table.data.T if BART_MOS[0] in table.data.index else table.data
            object.__setattr__(self, "temperatures", frame.to_dict("list"))
        if not hasattr(self.temperatures, "get"):
            raise InputError("temperatures needs each station's code with its three forecasts")
        for station in BART_MOS:
            check_temperatures(station, self.temperatures.get(station, ()))


def check_date(month: int, day: int = 1, hour: int = 0) -> None:
    if not (isinstance(month, Integral) and isinstance(day, Real) and isinstance(hour, Real)):
        raise InputError(f"give the month, day and hour as whole numbers, not {(month, day, hour)}")
    if not 1 <= month <= 12:
        raise InputError(f"there is no month {month}")
    if not 1 <= day <= calendar.monthrange(_LEAP_YEAR, month)[1]:
        raise InputError(f"month {month} has no day {day}")
    if not 0 <= hour <= 23:
        raise InputError(f"there is no hour {hour}; give the hour in GMT, 0 to 23")


def check_temperatures(station: str, values: Sequence[int]) -> None:
    if not isinstance(values, Sized) or not all(isinstance(each, Real) for each in values):
        raise InputError(f"{station} needs a list of {PERIODS} numbers, not {excerpt(str(values))}")
    if len(values) != PERIODS:
        raise InputError(f"{station} needs {PERIODS} temperatures and has {len(values)}")
    for value in values:
        if not COLDEST <= value <= HOTTEST:
            raise InputError(f"{value} F for {station} is not a possible temperature")


def whole_numbers(text: str) -> list[int]:
    words = text.translate(_DECORATION).split()
    for word in words:
        if re.fullmatch(r"0?-+", word):
            raise InputError(f"the preformat is not filled in; replace {excerpt(word)}")
        if not re.fullmatch(r"[+-]?[0-9]{1,9}\.?", word):
            raise InputError(f"{excerpt(word)} is not a whole number")
    digits = [word.rstrip(".") for word in words]
    return [int(read_field(Field("I", 0, len(each)), each)) for each in digits]


def read_preformat(source: Source) -> tuple[Preformat, list[Notice]]:
    text = read_text(source).as_cards()
    lines = text.lines()
    date_row, rows = _labelled_rows(text)
    row, blanks, temperatures = date_row, 0, {}
    try:
        month, day, hour = _date(lines[row])
        for station, row in rows.items():
            values = _in_columns(lines[row], _FIRST_STATION_LINE)
            if values is None:
                tail = _LAST_WORD.sub("", lines[row], count=1)
                values = [*whole_numbers(re.sub(r"^\s*--\s", "", tail))]
            blanks += values.count(None)
            temperatures[station] = [value or 0 for value in values]
            check_temperatures(station, temperatures[station])
    except InputError as error:
        raise text.error(row + 1, str(error)) from None
    if blanks == PERIODS * len(BART_MOS):
        raise text.error(row + 1, "the preformat is not filled in; it has no temperatures")
    _check_ending(text, list(rows.values()))
    notices = list(text.notices)
    if blanks:
        message = f"{text.name}: a blank is read as 0 F for {counted(blanks, 'temperature')}"
        notices.append(Notice("blank-as-zero", blanks, message))
    form = Preformat(month, day, hour, temperatures)
    return form, notices + _order_notices(text, form, rows)


def _order_notices(text: Text, form: Preformat, rows: dict[str, int]) -> list[Notice]:
    """A warning if the listing, which ignores the labels, would give a station another's values."""
    by_position = dict(zip(BART_MOS, sorted(rows, key=rows.__getitem__), strict=True))
    misread = [
        f"line {rows[label] + 1} ({label}) for {station}"
        for station, label in by_position.items()
        if form.temperatures[label] != form.temperatures[station]
    ]
    message = (
        f"{text.name}: the stations are read by their labels, but the listing reads by position, "
        f"and the two readings differ: it would take {', '.join(misread)}; for both to agree, "
        f"put the lines in the order {', '.join(BART_MOS)}"
    )
    return [Notice("station-order", len(misread), message)] if misread else []


def _check_ending(text: Text, station_rows: list[int]) -> None:
    """Refuses a file that stops in a temperature which is short of its columns or its fellows."""
    lines = text.lines()
    if len(lines) - 1 not in station_rows or not text.content[-1].isdigit():
        return
    if _in_columns(lines[-1], _FIRST_STATION_LINE):
        return
    filled_out = lines[-1].ljust(_LINES[_FIRST_STATION_LINE].fields[-1].end, "0")
    *others, last = re.findall(r"[0-9]+", "\n".join(lines[row] for row in sorted(station_rows)))
    if _in_columns(filled_out, _FIRST_STATION_LINE) or all(len(last) < len(n) for n in others):
        raise text.error(
            len(lines),
            f"the file seems cut short, since it stops at {excerpt(last)} with no line end; "
            "copy it again, or end the line if it is whole",
        )


def _labelled_rows(text: Text) -> tuple[int, dict[str, int]]:
    """The date's line and each station's: by label, or by place if there are no labels at all."""
    lines = text.lines()
    dates = [row for row, line in enumerate(lines) if _DATE.search(line)]
    rows: dict[str, int] = {}
    for row, line in enumerate(lines):
        if (label := _STATION.match(line)) and rows.setdefault(label[1].upper(), row) != row:
            raise text.error(row + 1, f"{label[1].upper()} has a second line; keep one")
    if not dates and not rows and len(lines) >= len(_LINES):
        places = [_DATE_LINE, *range(_FIRST_STATION_LINE, len(_LINES))]
        if all(None not in (_in_columns(lines[row], row) or [None]) for row in places):
            return _DATE_LINE, dict(zip(BART_MOS, places[1:], strict=True))
    if len(dates) != 1:
        cause = "needs one line like 'MONTH 07 DAY 30 TIME 22 GMT'"
        raise InputError(f"{cause}, and has {len(dates)}", source=text.name)
    if absent := [station for station in BART_MOS if station not in rows]:
        raise InputError(f"has no line that begins with {' or '.join(absent)}", source=text.name)
    return dates[0], rows


def _date(line: str) -> list[int]:
    if labelled := _DATE.search(line):
        parts = [whole_numbers(part) for part in labelled.groups()]
        if any(len(part) != 1 for part in parts):
            raise InputError("the preformat needs one number each after MONTH, DAY and TIME")
        numbers = [part[0] for part in parts]
    else:
        numbers = FORMAT_1.read([""] * _DATE_LINE + [line], 3)
    check_date(*numbers)
    return numbers


def _in_columns(line: str, like_row: int) -> list[int | None] | None:
    """The numbers, None for a blank one, if all stand right-justified in the FORMAT's columns."""
    values: list[int | None] = []
    for field in _LINES[like_row].fields:
        found = line[field.start : field.end].ljust(field.width)
        if not re.fullmatch(r" *(-?[0-9]+)?", found):
            return None
        values.append(int(read_field(field, line)) if found.strip() else None)
        line = line[: field.start].ljust(field.end) + line[field.end :]
    stray = re.search(r"[0-9\t]", line) or re.search(
        r"\S", line[_LINES[like_row].fields[0].start - 1 :]
    )
    return None if stray else values
