"""The daily maxima and minima in a table, whether it is long, wide or a row per value."""

import re
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np

from port.core.caller import option
from port.core.units import Scale
from port.core.words import counted, excerpt
from port.weather.quantities import scale_of, split_unit
from port.weather.tables.daily_flags import failed_checks, flag_columns, unread_flags
from port.weather.tables.daily_series import ELEMENTS, DailyFile, Series
from port.weather.tables.spellings import MISSING, key
from port.weather.tables.table import STATION_NAMES, Table

_STATION_NAMES = (
    *STATION_NAMES,
    *("weatherstation", "stationsid", "stationcode", "stationnumber", "staid", "stnid", "stnname"),
    *("siteid", "sitename", "climateid"),
)
_WORDS = r"(?:t|(?:air[ _]?)?temp(?:erature)?)(?:[ _]?2m)?"
_ELEMENT = rf"(?:daily[ _]?)?(?:{_WORDS}[ _.]?)?(max|min)(?:imum)?(?:[ _.]?{_WORDS})?"
# Only as a whole name: AUSTIN_TX and HIGH_POINT are stations.
_SHORT_NAMES = {"tx": "max", "high": "max", "txk": "max", "tn": "min", "tnk": "min", "low": "min"}
_WIDE_NAME = re.compile(
    rf"(?:(?P<before>.+?)[ _.:-]+)??(?P<element>{_ELEMENT})(?:[ _.:-]+(?P<after>.+))?",
    re.IGNORECASE,
)


class DailyChoices(NamedTuple):
    """`units` and `element` stand for columns whose names do not give them."""

    units: str | None = None
    element: str | None = None
    date_order: str | None = None
    station_column: str | None = None
    date_column: str | None = None
    station: str | None = None
    """The station of a table that names none. Without it, that is the file's name."""


class _Column(NamedTuple):
    name: str
    station: str
    element: str
    scale: Scale | None


def read_daily_table(table: Table, file: str, choices: DailyChoices) -> DailyFile:
    """Read every series of maxima or minima in the table."""
    dates = table.time_columns(choices.date_column, mend=f"name it with {option('date_column')}")
    orders = f"give {option('date_order', 'dmy')} or {option('date_order', 'mdy')}"
    days = table.times(dates, choices.date_order, mend=orders).written
    days = days.astype("datetime64[D]")
    if choices.station_column:
        station_column: str | None = table.need(choices.station_column)
    else:
        station_column = _station_column(table)
    labels = table.labels(station_column) if station_column else np.full(len(table), "", object)
    rows_of: dict[str, list[int]] = {}
    for row, label in enumerate(labels):
        rows_of.setdefault(label, []).append(row)
    kinds = table.find("element", "datatype", "variable")
    used = {*dates, station_column, kinds}
    flags = flag_columns(table)
    columns = [
        column
        for column in _columns(table, choices.element, {*used, *flags}, by_kind=bool(kinds))
        if not (station_column and column.station)
    ]
    columns = _without_remarks(table, columns)
    series, flagged, took_unit = [], {}, False
    has_value = np.zeros(len(table), bool)
    for name in dict.fromkeys(column.name for column in columns):
        flagged[name] = np.zeros(len(table), bool)
        for flag in (flag for flag, owner in flags.items() if owner == name):
            if (marked := failed_checks(table, flag)) is not None:
                flagged[name] |= marked
                used.add(flag)
    for name, station, element, scale in columns:
        values = table.numbers(name)
        if kinds:
            other = {kind for kind in set(table.cells(kinds)) if _element(kind) != element}
            is_other = np.array([kind in other for kind in table.cells(kinds)])
            if is_other.all():
                continue
            values[is_other] = np.nan
        count = int(np.isfinite(values[flagged[name]]).sum())
        what = f"{counted(count, 'value')} of {name} with a quality flag left out"
        table.tell("flagged", count, what)
        values[flagged[name]] = np.nan
        has_value |= np.isfinite(values)
        used.add(name)
        if not scale and choices.units:
            scale, took_unit = scale_of("temperature", choices.units), True
        for label, rows in rows_of.items():
            own = label or station or choices.station or Path(file).name.split(".")[0]
            series.append(
                Series(name, own, element, days[rows], values[rows], table.lines[rows], scale)
            )
    unread = unread_flags(table, flags, used, has_value)
    what = f"the flags in {excerpt(', '.join(unread), 60)} are in no known code"
    table.tell("flags-unused", len(unread), f"{what}, so flagged values are kept")
    if kinds:
        layout = "a row per value"
    else:
        layout = "wide" if any(column.station for column in columns) else "long"
    return DailyFile(
        table.name,
        table.containers,
        table.encoding,
        f"daily table, {layout}",
        series,
        tuple(table.notices),
        unused=tuple(name for name in dict.fromkeys(table.names) if name and name not in used),
        date_columns=tuple(dates),
        station_column=station_column,
        header_line=table.header_line,
        took_unit=took_unit,
    )


def _station_column(table: Table) -> str | None:
    """Find the stations by a usual name, or by one that ends so if its column holds several."""
    endings = tuple(name for name in _STATION_NAMES if name.startswith("station"))
    longer = (name for name in table.names if key(name).endswith(endings))
    return table.find(*_STATION_NAMES) or next(
        (name for name in longer if _names_stations(table, name)), None
    )


def _names_stations(table: Table, name: str) -> bool:
    """Tell a column of several stations' names from one station's column of readings."""
    cells = table.cells(name)
    has_element = _WIDE_NAME.fullmatch(split_unit("temperature", name)[0])
    is_reading = any(re.fullmatch(r"[-+]?\d{1,3}([.,]\d+)?", cell) for cell in set(cells))
    return all(cells) and len(set(cells)) > 1 and not has_element and not is_reading


def _without_remarks(table: Table, columns: list[_Column]) -> list[_Column]:
    """Leave out what only describes a plain column of extremes, as `Time of maximum` does.

    Its name reads like a station's, but it has no unit, and holds text or mostly one value.
    """
    if all(column.station for column in columns):
        return columns

    def is_remark(name: str) -> bool:
        filled = Counter(cell for cell in table.cells(name) if cell.lower() not in MISSING)
        return not table.is_numeric(name) or 2 * max(filled.values(), default=1) > filled.total()

    return [c for c in columns if c.scale or not c.station or not is_remark(c.name)]


def _columns(
    table: Table, element: str | None, taken: set[str | None], *, by_kind: bool
) -> Iterator[_Column]:
    """Each column of temperatures, with the station, element and unit that its name gives."""
    for name in dict.fromkeys(name for name in table.names if name and name not in taken):
        stem, scale = split_unit("temperature", name)
        scale = scale or split_unit("temperature", f"_ ({table.unit_of(name)})")[1]
        parts = _WIDE_NAME.fullmatch(stem)
        if key(stem) in ("value", "datavalue") and by_kind:
            yield from (_Column(name, "", each, scale) for each in ELEMENTS)
        elif key(stem) in _SHORT_NAMES:
            yield _Column(name, "", _element(stem), scale)
        elif parts and not (parts["before"] and parts["after"]):
            station = parts["before"] or parts["after"] or ""
            yield _Column(name, station, _element(parts["element"]), scale)
        elif element and table.is_numeric(name) and key(stem) not in ("year", "month", "day"):
            station = "" if re.fullmatch(rf"value|{_WORDS}", key(stem)) else stem
            yield _Column(name, station, element, scale)


def _element(word: str) -> str:
    found = re.fullmatch(_ELEMENT, word.lower())
    return found[1] if found else _SHORT_NAMES.get(key(word), "")
