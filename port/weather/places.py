"""Where stations are."""

from collections.abc import Sequence
from typing import TypeAlias

import numpy as np

from port.fortran.real import Array
from port.reading import Source
from port.weather.spellings import match_station
from port.weather.table import STATION_NAMES, Table, read_table

EARTH_RADIUS = 6371.0
"""[km]"""
KILOMETRES_A_DEGREE = EARTH_RADIUS * np.pi / 180
Places: TypeAlias = dict[str, tuple[float, float]]


def read_places(source: Source, stations: Sequence[str]) -> Places:
    """The latitude and longitude of each of `stations` that the table has."""
    table = read_table(source, having=["lat", "latitude"])
    return places_in(table, table.find(*STATION_NAMES) or table.names[0], stations)


def places_in(table: Table, column: str, stations: Sequence[str]) -> Places:
    north, east = (
        table.numbers(table.need(*n)) for n in (("lat", "latitude"), ("lon", "longitude", "long"))
    )
    if (wrong := (np.abs(north) > 90) | (np.abs(east) > 360)).any():
        raise table.error(int(wrong.argmax()), "there is no such latitude or longitude")
    rows = zip(table.labels(column), north.tolist(), east.tolist(), strict=True)
    known = {label: (y, (x + 180) % 360 - 180) for label, y, x in rows if np.isfinite(y + x)}
    matches = {station: match_station(station, list(known)) for station in stations}
    return {station: known[match] for station, match in matches.items() if match}


def distance(latitude: float, longitude: float, north: Array, east: Array) -> Array:
    """Along the great circle [km]."""
    a, b, across = np.radians(latitude), np.radians(north), np.radians(east - longitude)
    half_chord = np.sin((b - a) / 2) ** 2 + np.cos(a) * np.cos(b) * np.sin(across / 2) ** 2
    kilometres: Array = 2 * EARTH_RADIUS * np.arcsin(np.sqrt(half_chord.clip(0, 1)))
    return kilometres
