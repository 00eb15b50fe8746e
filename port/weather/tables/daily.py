"""Daily maximum and minimum temperatures of a network, from CSV or GHCN-Daily files."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

import numpy as np

from port.errors import InputError, Notice, counted, excerpt, suggestion
from port.fortran.real import Array
from port.reading import Source, Text, decode, read_bytes, source_name
from port.weather.impossible import possible
from port.weather.tables.sheet import read_sheet
from port.weather.tables.spellings import StationIndex, key
from port.weather.tables.table import STATION_NAMES, Table
from port.weather.units import CELSIUS, FAHRENHEIT, Scale, scale_of, split_unit

ELEMENTS = ("max", "min")
_COLDEST, _HOTTEST = -90.0, 60.0
_DLY_START = re.compile(rb"\s*[A-Z]{2}[\w-]{9}\d{6}[A-Z]\w{3}[ \d-]{5}")
_DLY_DAYS, _DLY_FIRST, _DLY_STEP = 31, 21, 8
_WORDS = r"(?:t|(?:air[ _]?)?temp(?:erature)?)(?:[ _]?2m)?"
_ELEMENT = rf"(?:daily[ _]?)?(?:{_WORDS}[ _.]?)?(max|min)(?:imum)?(?:[ _.]?{_WORDS})?"
# Only as a whole name: AUSTIN_TX and HIGH_POINT are stations.
_SHORT_NAMES = {"tx": "max", "high": "max", "tn": "min", "low": "min"}
_WIDE_NAME = re.compile(
    rf"(?:(?P<before>.+?)[ _.:-]+)??(?P<element>{_ELEMENT})(?:[ _.:-]+(?P<after>.+))?",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Network:
    days: Array
    """datetime64[D], rising."""
    celsius: dict[tuple[str, str], Array]
    """By station and element, one value a day, NaN where missing."""
    unit: str
    """F if every file was in Fahrenheit, or else C."""
    notices: list[Notice]

    @cached_property
    def stations(self) -> list[str]:
        return list(dict.fromkeys(station for station, _ in self.celsius))

    @cached_property
    def _index(self) -> StationIndex:
        return StationIndex(self.stations)

    def find(self, name: str) -> str | None:
        return self._index.match(name)

    def need(self, name: str) -> str:
        if (station := self.find(name)) is None:
            hint = (
                suggestion(name, self.stations)
                or f"; it has {excerpt(', '.join(self.stations), 80)}"
            )
            raise InputError(f"the data have no station {excerpt(name)}{hint}")
        return station

    def series(self, name: str, element: str) -> Array:
        return self.celsius.get((self.find(name) or "", element), np.full(len(self.days), np.nan))


class _Series(NamedTuple):
    file: str
    station: str
    element: str
    days: Array
    values: Array
    lines: Array
    scale: Scale


def read_network(
    sources: Sequence[Source], *, units: str | None, element: str | None, date_order: str | None
) -> Network:
    """`units` and `element` stand for columns whose names do not give them."""
    notices: list[Notice] = []
    found: list[_Series] = []
    for source in sources:
        data, name = read_bytes(source), source_name(source)
        if _DLY_START.match(data[:400].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe")):
            own = list(_from_dly(decode(data, name), notices))
        else:
            table = Table(read_sheet(data, name))
            own = list(_from_table(table, units, element, date_order))
            notices += table.notices
        if not any(np.isfinite(series.values).any() for series in own):
            raise InputError(
                f"{name}: has no daily maximum or minimum; name columns like tmax_c or SFO_tmin_f, "
                "or give --element if each column is a station"
            )
        found += own
    days = np.unique(np.concatenate([series.days for series in found]))
    celsius: dict[tuple[str, str], Array] = {}
    spellings: dict[str, str] = {}
    for series in found:
        station = spellings.setdefault(series.station.casefold(), series.station)
        merged = celsius.setdefault((station, series.element), np.full(len(days), np.nan))
        _merge(series, np.searchsorted(days, series.days), merged, notices)
    in_fahrenheit = all(series.scale == FAHRENHEIT for series in found)
    return Network(days, celsius, "F" if in_fahrenheit else "C", notices)


def _merge(series: _Series, places: Array, merged: Array, notices: list[Notice]) -> None:
    what = f"{series.station}'s {series.element}imum"

    def blame(row: int) -> str:
        return f"{series.file}, line {series.lines[row]}: {series.values[row]:g} cannot be {what}"

    celsius = series.scale.to_base(series.values)
    values = possible(
        celsius, (_COLDEST, _HOTTEST), blame, notices, mend="check the unit (--units)"
    )
    rows = np.flatnonzero(np.isfinite(values))
    before = merged[places[rows]]
    merged[places[rows[::-1]]] = values[rows[::-1]]
    clash = np.abs(np.where(np.isnan(before), merged[places[rows]], before) - values[rows]) > 0.06
    if clash.any():
        row = rows[clash.argmax()]
        cause = f"{what} for {series.days[row]} is given twice, and differs; keep one"
        raise InputError(f"{series.file}, line {series.lines[row]}: {cause}")


def _from_dly(text: Text, notices: list[Notice]) -> Iterator[_Series]:
    """GHCN-Daily: a line per month and element, in tenths of a degree, three flags to a value."""
    found: dict[tuple[str, str], list[tuple[np.datetime64, int, int]]] = {}
    flagged = 0
    for number, line in enumerate(text.lines(), 1):
        if line.strip() and not _DLY_START.match(line.encode()):
            raise text.error(number, "is not a GHCN-Daily line, or has shifted")
        if line[17:21] not in ("TMAX", "TMIN"):
            continue
        if len(line) < _DLY_FIRST + _DLY_DAYS * _DLY_STEP - 3 or not "01" <= line[15:17] <= "12":
            raise text.error(number, "is cut short, or has no such month")
        first = np.datetime64(f"{line[11:15]}-{line[15:17]}-01")
        days = found.setdefault((line[:11], line[18:21].lower()), [])
        for day in range(_DLY_DAYS):
            start = _DLY_FIRST + day * _DLY_STEP
            value, quality = line[start : start + 5], line[start + 6 : start + 7].strip()
            if not re.fullmatch(r" *-?[0-9]+", value):
                raise text.error(number, f"day {day + 1} holds {excerpt(value)}, not a number")
            if value != "-9999":
                flagged += bool(quality)
                days += [] if quality else [(first + np.timedelta64(day, "D"), int(value), number)]
    if flagged:
        message = f"{text.name}: {counted(flagged, 'value')} with a quality flag left out"
        notices.append(Notice("flagged", flagged, message))
    for (station, element), days in found.items():
        if days:
            dates, tenths, lines = map(np.array, zip(*days, strict=True))
            yield _Series(text.name, station, element, dates, tenths / 10, lines, CELSIUS)


def _from_table(
    table: Table, units: str | None, element: str | None, date_order: str | None
) -> Iterator[_Series]:
    dates = table.time_columns()
    days = table.times(dates, date_order, mend="give --date-order dmy or mdy").written
    days = days.astype("datetime64[D]")
    station_column = table.find(*STATION_NAMES)
    labels = table.labels(station_column) if station_column else np.full(len(table), "", object)
    rows_of: dict[str, list[int]] = {}
    for row, label in enumerate(labels):
        rows_of.setdefault(label, []).append(row)
    for name, station, extreme, marked in _columns(table, element, {*dates, station_column or ""}):
        if station_column and station:
            continue
        if not (marked or units):
            cause = f"{excerpt(name)} does not say its unit; give --units f or c"
            raise InputError(f"{table.name}, line {table.header_line}: {cause}")
        scale = marked or scale_of("temperature", units or "")
        values = table.numbers(name)
        if kinds := table.find("element", "datatype", "variable"):
            values[np.array([_element(kind) != extreme for kind in table.cells(kinds)])] = np.nan
        if flags := table.find(f"{name}_ATTRIBUTES"):
            flagged = np.array([bool(re.match(r"[^,]*,[A-Z]", c)) for c in table.cells(flags)])
            table.tell("flagged", int(flagged.sum()), f"{name} with a quality flag is left out")
            values[flagged] = np.nan
        for label, rows in rows_of.items():
            own = label or station or Path(table.name).name.split(".")[0]
            yield _Series(
                table.name, own, extreme, days[rows], values[rows], table.lines[rows], scale
            )


def _columns(
    table: Table, element: str | None, taken: set[str]
) -> Iterator[tuple[str, str, str, Scale | None]]:
    """Each column of temperatures: its name, and the station, element and unit that it gives."""
    for name in dict.fromkeys(name for name in table.names if name and name not in taken):
        stem, scale = split_unit("temperature", name)
        scale = scale or split_unit("temperature", f"_ ({table.unit_of(name)})")[1]
        parts = _WIDE_NAME.fullmatch(stem)
        if key(stem) in ("value", "datavalue") and table.find("element", "datatype", "variable"):
            yield from ((name, "", each, scale) for each in ELEMENTS)
        elif key(stem) in _SHORT_NAMES:
            yield name, "", _element(stem), scale
        elif parts and not (parts["before"] and parts["after"]):
            station = parts["before"] or parts["after"] or ""
            yield name, station, _element(parts["element"]), scale
        elif element and table.is_numeric(name) and key(stem) not in ("year", "month", "day"):
            yield name, "" if re.fullmatch(rf"value|{_WORDS}", key(stem)) else stem, element, scale


def _element(word: str) -> str:
    found = re.fullmatch(_ELEMENT, word.lower())
    return found[1] if found else _SHORT_NAMES.get(key(word), "")
