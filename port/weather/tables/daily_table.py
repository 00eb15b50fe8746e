"""The daily maxima and minima in a table, whether it is long, wide or a row per value."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np

from port.core.arrays import Array
from port.core.caller import option
from port.core.units import Scale
from port.core.words import counted, excerpt
from port.weather.quantities import scale_of, split_unit
from port.weather.tables.daily_series import ELEMENTS, DailyFile, Series
from port.weather.tables.spellings import MISSING, key
from port.weather.tables.table import STATION_NAMES, Table

_STATION_NAMES = (
    *STATION_NAMES,
    *("weatherstation", "stationsid", "stationcode", "stationnumber", "staid", "stnid", "stnname"),
    *("siteid", "sitename", "climateid"),
)
_FLAG_WORDS = r"q|qc|qa|qual(?:ity)?|[mqs]?[ _-]?flags?|attributes"
_FLAG_NAME = re.compile(rf"(?:(?:{_FLAG_WORDS})[ _.-]+)?(.*?)(?:[ _.-]+(?:{_FLAG_WORDS}))?", re.I)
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
        station_column = table.find(*_STATION_NAMES)
    labels = table.labels(station_column) if station_column else np.full(len(table), "", object)
    rows_of: dict[str, list[int]] = {}
    for row, label in enumerate(labels):
        rows_of.setdefault(label, []).append(row)
    kinds = table.find("element", "datatype", "variable")
    used = {*dates, station_column, kinds}
    flags = _flag_columns(table)
    columns = [
        column
        for column in _columns(table, choices.element, {*used, *flags}, by_kind=bool(kinds))
        if not (station_column and column.station)
    ]
    series, flagged, took_unit = [], {}, False
    for name in dict.fromkeys(column.name for column in columns):
        flagged[name] = np.zeros(len(table), bool)
        for flag in (flag for flag, owner in flags.items() if owner == name):
            if (marked := _failed_checks(table, flag)) is not None:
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
        used.add(name)
        if not scale and choices.units:
            scale, took_unit = scale_of("temperature", choices.units), True
        for label, rows in rows_of.items():
            own = label or station or choices.station or Path(file).name.split(".")[0]
            series.append(
                Series(name, own, element, days[rows], values[rows], table.lines[rows], scale)
            )
    unread = [
        flag
        for flag, owner in flags.items()
        if owner in used
        and flag not in used
        and not re.search("[ms]flag", key(flag.replace(owner, "")))
        if any(cell.lower() not in MISSING for cell in set(table.cells(flag)))
    ]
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


def _flag_columns(table: Table) -> dict[str, str]:
    """Each column of flags, such as `QC_Tmax`, with the column that it describes."""
    stems = {key(split_unit("temperature", name)[0]): name for name in table.names}
    flags = {}
    for name in table.names:
        if key(name) in ("qflag", "qualityflag", "attributes", "flag", "qc", "quality"):
            owner = stems.get("datavalue") or stems.get("value")
        else:
            parts = _FLAG_NAME.fullmatch(name)
            owner = stems.get(key(parts[1])) if parts and parts[1] != name else None
        if owner:
            flags[name] = owner
    return flags


def _failed_checks(table: Table, flag: str) -> Array | None:
    """The rows with one of GHCN's quality flags, or None if the column is in another code."""
    cells = table.cells(flag)
    if "attributes" in key(flag):
        return np.array([bool(re.match(r"[^,]*,[A-Z]", cell)) for cell in cells])
    letters = {cell for cell in set(cells) if re.fullmatch("[DGIKLMNORSTWXZ]", cell)}
    if "qflag" in key(flag) and all(cell.lower() in MISSING for cell in set(cells) - letters):
        return np.array([cell in letters for cell in cells])
    return None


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
