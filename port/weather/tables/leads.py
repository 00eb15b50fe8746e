"""A column of hours after a model's run, in any usual spelling and unit."""

import re

import numpy as np

from port.core.arrays import Array
from port.weather.tables.spellings import key
from port.weather.tables.table import Table

_NAMES = (
    *("projection", "lead", "leadtime", "step", "forecasthour", "fhr", "ech", "echeance"),
    *("fhour", "fxx", "fcsthour", "fcsthr", "forecastperiod", "forecaststep", "forecastlead"),
    *("forecastleadtime", "forecasthorizon", "horizon", "predictiontimedelta"),
)
_HOURS_IN = {
    spelling: hours
    for spellings, hours in (
        ("d day days", 24.0),
        ("h hr hrs hour hours", 1.0),
        ("m min mins minute minutes", 1 / 60),
        ("s sec secs second seconds", 1 / 3600),
        ("ns nanoseconds", 1 / 3.6e12),
    )
    for spelling in spellings.split()
}
_UNIT_IN_NAME = {  # `steps` is a plural, and not a step in seconds
    name + unit: unit for name in _NAMES for unit in _HOURS_IN if unit != "s"
}
_PART = re.compile(r"(\d+(?:\.\d+)?) ?([a-z]+)[ ,t]*")
_CLOCK = re.compile(r"\+?(\d+):(\d\d)(?::(\d\d(?:\.\d+)?))?$")
_PREFIXED = re.compile(r"(?:f|fh|fhr|[th] ?\+) ?(\d+)")


def lead_column(table: Table) -> str | None:
    """The column whose name is a lead's, with or without a unit at its end."""
    in_seconds = [name for name in table.names if re.search(r"[\W_]s\W?$", name.lower())]
    return table.find(*_NAMES, *_UNIT_IN_NAME) or next(
        (name for name in in_seconds if key(name)[:-1] in _NAMES), None
    )


def lead_hours(table: Table, name: str) -> Array:
    """A bare number is in the unit that the column's name or row of units states, or in hours."""
    words = re.findall(r"[a-z]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name).lower())
    stated = [key(table.unit_of(name)), *words[1:][-1:], _UNIT_IN_NAME.get(key(name), "")]
    scale = next((_HOURS_IN[unit] for unit in stated if unit in _HOURS_IN), 1.0)
    if table.is_typed(name):
        return table.numbers(name) * scale
    spelt = {cell: _duration(cell) for cell in set(table.cells(name))}
    bare = table.numbers(name, clean=lambda cell: cell if spelt[cell] is None else "")
    durations = np.array([spelt[cell] for cell in table.cells(name)], dtype=float)
    return np.where(np.isnan(durations), bare * scale, durations)


def _duration(cell: str) -> float | None:
    """[h], from the likes of `6h`, `f006`, `T+6`, `P1DT6H`, `30:00` and `1 days 06:00:00`."""
    text = cell.lower().replace("\xa0", " ")
    if prefixed := _PREFIXED.fullmatch(text):
        return float(prefixed[1])
    text, hours = re.sub(r"^(\+|pt?)", "", text), 0.0
    if clock := _CLOCK.search(text):
        hours = int(clock[1]) + int(clock[2]) / 60 + float(clock[3] or 0) / 3600
        text = text[: clock.start()]
    parts = _PART.findall(re.sub(r"(?<=\dd)t", " ", text))
    if not (clock or parts) or _PART.sub("", text) or any(u not in _HOURS_IN for _, u in parts):
        return None
    return hours + sum(float(count) * _HOURS_IN[unit] for count, unit in parts)
