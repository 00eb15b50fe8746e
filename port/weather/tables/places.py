"""Where stations are."""

from collections.abc import Sequence
from typing import TypeAlias

import numpy as np

from port.core.arrays import Array
from port.reading import Source
from port.weather.tables.spellings import StationIndex
from port.weather.tables.table import STATION_NAMES, Table, read_table

EARTH_RADIUS = 6371.0
"""[km]"""
KILOMETRES_A_DEGREE = EARTH_RADIUS * np.pi / 180
LATITUDE_NAMES, LONGITUDE_NAMES = ("lat", "latitude"), ("lon", "longitude", "long", "lng")
Places: TypeAlias = dict[str, tuple[float, float]]


def read_places(source: Source, stations: Sequence[str]) -> Places:
    """The latitude and longitude of each of `stations` that the table has."""
    table = read_table(source, having=LATITUDE_NAMES)
    return places_in(table, table.find(*STATION_NAMES) or table.names[0], stations)


def coordinates(table: Table, *, mend: str = "", checked: bool = True) -> tuple[Array, Array]:
    north, east = (
        table.numbers(table.need(*n, mend=mend)) for n in (LATITUDE_NAMES, LONGITUDE_NAMES)
    )
    if checked and (wrong := (np.abs(north) > 90) | (np.abs(east) > 360)).any():
        raise table.error(int(wrong.argmax()), "there is no such latitude or longitude")
    return north, east


def places_in(table: Table, column: str, stations: Sequence[str]) -> Places:
    north, east = coordinates(table)
    rows = zip(table.labels(column), north.tolist(), east.tolist(), strict=True)
    known = {label: (y, (x + 180) % 360 - 180) for label, y, x in rows if np.isfinite(y + x)}
    index = StationIndex(known)
    return {station: known[match] for station in stations if (match := index.match(station))}


def distance(latitude: float, longitude: float, north: Array, east: Array) -> Array:
    """Along the great circle [km]."""
    a, b, across = np.radians(latitude), np.radians(north), np.radians(east - longitude)
    half_chord = np.sin((b - a) / 2) ** 2 + np.cos(a) * np.cos(b) * np.sin(across / 2) ** 2
    kilometres: Array = 2 * EARTH_RADIUS * np.arcsin(np.sqrt(half_chord.clip(0, 1)))
    return kilometres
