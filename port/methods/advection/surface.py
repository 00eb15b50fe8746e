"""Hourly station reports, decoded into the eight elements."""

import re
from dataclasses import dataclass
from functools import partial

import numpy as np

from port.core import limits
from port.core.arrays import Array, Mask
from port.core.errors import InputError
from port.core.notices import Notice
from port.core.units import FOOT
from port.core.words import counted, excerpt
from port.methods.advection.deck import AdvectDeck
from port.methods.advection.elements import ELEMENTS, plain
from port.reading import Source, text_of, unpack
from port.weather.hourly import iem
from port.weather.hourly.present_weather import CODES, precipitation_rate
from port.weather.hourly.sky_codes import CEILING_WORDS, worded_column
from port.weather.impossible import possible
from port.weather.quantities import scale_of
from port.weather.tables.bounded import BoundedTable
from port.weather.tables.named_columns import (
    DEW_POINT,
    SKY_COVER,
    TEMPERATURE,
    WIND_SPEED,
    Quantity,
    name_and_unit,
)
from port.weather.tables.places import coordinates, read_places
from port.weather.tables.sheet import is_workbook, sheet_of, split_text
from port.weather.tables.spellings import key
from port.weather.tables.station_names import respelt
from port.weather.tables.table import STATION_NAMES, Table

DIRECTION = Quantity("angle", r"(wind)?dir(ection)?|drct|wdir|wd")
_VISIBILITY = Quantity("length", r"vis(ibility)?|vsby")
_CEILING = Quantity("length", r"ceil(ing)?|cig")
_ELEVATION = Quantity("length", r"elev(ation)?")
_MEASURED = Quantity("length", r"p01i")
_NO_WEATHER = re.compile(r"-9{3,5}([.,]0*)?")  # as GEMPAK writes a missing value
_WET_HOURS = 3  # of reported rain, after which a working gauge has caught at least a trace
_WRONG_PLACE = 1.0  # [degrees] from where the station usually is
# Thin layers, as the airways code has them, count as cover but not as a ceiling.
_GEMPAK_TENTHS = (np.nan, 0, 3, 7, 10, 10, 3, 7, 10, np.nan)
_THIN_TENTHS = {"s": 3.0, "b": 7.0, "o": 10.0, "x": np.nan, "/": np.nan}


@dataclass(frozen=True)
class Network:
    stations: list[str]
    latitude: Array
    longitude: Array
    elevation: Array
    """[m], NaN if it is not known."""
    hours: Array
    """datetime64[h], with none left out."""
    values: dict[str, Array]
    """For each element, hours by stations."""
    measured_rain: Array | None
    """[mm] in the hour."""
    notices: tuple[Notice, ...]


def read_surface(deck: AdvectDeck) -> Network:
    """Read the deck's reports, and lay out each element as hours by stations."""
    assert deck.surface is not None
    table, titles = _table_and_titles(deck.surface)
    times = iem.utc_times(table, deck.times_of(table, deck.time, "TIME"), titles)
    labels = table.labels(
        table.need(deck.station)
        if deck.station
        else table.need(*STATION_NAMES, mend="name it with STATION")
    )
    labels = respelt(labels, lambda: times, table.notices)
    stations, column = np.unique(labels.astype(str), return_inverse=True)
    north, east, placed = _positions(table, deck, stations.tolist(), column)
    # A report serves the hour that follows it, so that no forecast sees past its start.
    seconds = times.astype(np.int64)
    hour = -(-seconds // 3600)
    shape = int(np.ptp(hour)) + 1, len(stations)
    if shape[0] * shape[1] > limits.STATION_HOURS:
        cause = f"the observations span {shape[0]:,} hours at {shape[1]:,} stations"
        cause += f", past the limit of {limits.STATION_HOURS:,} station-hours"
        raise InputError(f"{cause}; cut them to a few days", source=table.name)
    order = np.lexsort((-np.arange(len(table)), seconds))
    order = order[placed[order]]

    def laid_out(values: Array) -> Array:
        """The latest value of each hour, and of two at one time the first."""
        rows, grid = order[np.isfinite(values[order])], np.full(shape, np.nan)
        grid[hour[rows] - hour.min(), column[rows]] = values[rows]
        return grid[:, np.isfinite(north)]

    values = _elements(table, deck)
    if not any(np.isfinite(each).any() for each in values.values()):
        raise deck.error(f"{table.name} has no known element; name columns like TEMPERATURE='T:C'")
    height = np.full(len(stations), np.nan)
    if (given := _elevation(table, deck)) is not None:
        height[column[np.isfinite(given)][::-1]] = given[np.isfinite(given)][::-1]
    measured = _measured_rain(table, deck, column, times, hour, plain("rain", values["rain"]))
    return Network(
        stations[np.isfinite(north)].tolist(),
        north[np.isfinite(north)],
        east[np.isfinite(north)],
        height[np.isfinite(north)],
        hours=(hour.min() + np.arange(shape[0])).astype("datetime64[h]"),
        values={name: laid_out(each) for name, each in values.items()},
        measured_rain=None if measured is None else laid_out(measured),
        notices=tuple(table.notices),
    )


def as_element(name: str, values: Array) -> Array:
    """Clip values to the element's range, and take their logarithm where the report does."""
    element = ELEMENTS[name]
    scaled = np.log(np.maximum(values, 1e-9)) if element.logarithmic else values
    return np.asarray(scaled.clip(element.low, element.high))


def components(direction: Array, speed: Array) -> tuple[Array, Array]:
    """Compute the wind's u and v. A calm needs no direction."""
    angle = np.radians(np.where(speed == 0, 0, direction))
    return -speed * np.sin(angle), -speed * np.cos(angle)


def _table_and_titles(source: Source) -> tuple[Table, str]:
    """Read the table, and the text above its header with its comments."""
    file = unpack(source)
    if file.frame or is_workbook(file.data):
        table = BoundedTable(sheet_of(file))
        return table, "\n".join(map(" ".join, table.above))
    text = text_of(file)
    table = BoundedTable(split_text(text))
    return table, "\n".join(text.content.split("\n", table.header_line - 1)[:-1])


def _possible(table: Table, name: str, values: Array | None, low: float, high: float) -> Array:
    if values is None:
        return np.full(len(table), np.nan)
    blame = partial(table.error, cause=f"the {name} is impossible")
    return possible(values, (low, high), blame, table.notices, mend="check its unit", tolerated=0.2)


def _elements(table: Table, deck: AdvectDeck) -> dict[str, Array]:
    def read(name: str, quantity: Quantity, low: float, high: float) -> Array:
        found = quantity.read(table, getattr(deck, name), f"{name.upper()}='{{}}'")
        return _possible(table, name.replace("_", " "), found, low, high)

    temperature, dew = (
        read(n, q, *ELEMENTS[n][2:4])
        for n, q in (("temperature", TEMPERATURE), ("dew_point", DEW_POINT))
    )
    excess = np.fmax(dew - temperature, 0)
    excess = _possible(table, "dew point's excess over the temperature", excess, 0, 1.5)
    dew = np.where(np.isnan(excess), np.nan, dew) + 0.0  # which turns a report of -0.0 into 0.0
    u, v = components(read("direction", DIRECTION, 0, 360), read("speed", WIND_SPEED, 0, 80))
    visibility = read("visibility", _VISIBILITY, 0, 400_000)
    tenths, ceiling = _sky(table, deck)
    stated = read("ceiling", _CEILING, 0, 30_000)
    ceiling = np.where(np.isfinite(stated), stated, ceiling)
    if (covered := int(np.isnan(ceiling[tenths > 5.5]).sum())) and not np.isfinite(ceiling).any():
        ceiling = np.full(len(table), np.nan)  # or the clear skies' "unlimited" would fill the map
        what = "gives cloud amounts but no heights, so there is no ceiling"
        table.tell("no-ceiling", covered, f"{what}; name their columns with BASES or CEILING")
    # Clear, scattered, broken and overcast are the report's categories 0 to 3.
    category = np.where(
        np.isnan(tenths), np.nan, (tenths >= 0.5) * 1.0 + (tenths > 5.5) + (tenths >= 9.5)
    )
    return {
        "cloud": category / 3,
        "ceiling": as_element("ceiling", ceiling),
        "visibility": as_element("visibility", visibility / 1000),
        "rain": as_element("rain", _rain(table, deck, visibility)),
        "temperature": temperature,
        "dew_point": dew,
        "u": u,
        "v": v,
    }


def _rain(table: Table, deck: AdvectDeck, visibility: Array) -> Array:
    name = table.need(deck.weather) if deck.weather else table.find("wxcodes", "wnum", "weather")
    if name is None:
        return np.full(len(table), np.nan)
    code = deck.weather_code or ("gempak" if key(name) == "wnum" else "metar")
    cells = table.cells(name)
    if code == "metar" and any(re.fullmatch(r"[1-9][\d.,]*", cell) for cell in cells):
        raise deck.error(f"{name} holds numbers; give WEATHER_CODE='wmo' or 'gempak'", "WEATHER")
    example = "METAR weather like -RA BR" if code == "metar" else f"a {code} weather number"
    table.check_codes(
        name, lambda cell: _NO_WEATHER.fullmatch(cell) or np.isfinite(CODES[code](cell)), example
    )
    if coded := list(filter(_NO_WEATHER.fullmatch, cells)):
        what = f"{coded[0]} in {name} is taken as missing ({counted(len(coded), 'row')})"
        table.tell("missing-code", len(coded), what)
    rate = precipitation_rate(cells, code, visibility)
    # A station that reports no visibility has no one, and no sensor, to see the weather.
    return np.where(
        (rate == 0) & np.isnan(visibility) & np.isfinite(visibility).any(), np.nan, rate
    )


def _measured_rain(
    table: Table, deck: AdvectDeck, column: Array, times: Array, hour: Array, reported: Array
) -> Array | None:
    """[mm]. Some archives write 0 for a station that has no gauge."""
    metres = _MEASURED.read(table, deck.measured, "MEASURED='{}'", trace=True)
    if metres is None:
        return None
    usual = next(filter(_MEASURED.could_be, table.names), "")
    name = name_and_unit(table, deck.measured)[0] if deck.measured else usual
    trace = iem.traces(table, name)
    caught = (metres > 0) | trace
    if iem.counts_from_reset(name):
        metres = iem.hourly_rain(np.where(trace, 0, metres), times, column)
    missed = np.unique(np.stack([column, hour])[:, (reported > 0) & (metres == 0)], axis=1)[0]
    wet_hours = np.bincount(missed, minlength=column.max() + 1)
    no_gauge = (wet_hours >= _WET_HOURS) & (np.bincount(column, caught) == 0)
    if len(missed) >= _WET_HOURS and not caught.any():
        no_gauge[:] = True
    count = int(no_gauge.sum())
    cause = f"{name} is always 0 at {counted(count, 'station')}, though rain is reported"
    if deck.measured:
        table.tell("dry-gauge", count, f"{cause}; without MEASURED, present weather is used there")
        return np.asarray(1000 * metres)
    result = "so rain is verified against present weather there"
    table.tell("dry-gauge", count, f"{cause}, {result}; MEASURED='{name}' keeps the zeros")
    return np.where(no_gauge[column], reported, 1000 * metres)


def _sky(table: Table, deck: AdvectDeck) -> tuple[Array, Array]:
    """The greatest layer [tenths], and the lowest that is opaque and over half [m]."""
    usual = [name for name in table.names if re.fullmatch(r"(skyc|chc)[1-4]", key(name))]
    names = [table.need(name) for name in deck.cover] or usual
    if not names:
        total = _possible(table, "sky cover", SKY_COVER.read(table, None, "COVER='{}'"), 0, 10)
        return total, np.where(total <= 5.5, np.inf, np.nan)
    code = deck.cover_code or {"skyc": "metar", "chc": "gempak"}.get(key(names[0])[:-1])
    deck.require(code, "COVER", "COVER_CODE, to say how its columns are coded")
    total, ceiling = np.full(len(table), np.nan), np.full(len(table), np.inf)
    for layer, name in enumerate(names):
        tenths, opaque, base = _layer(table, name, str(code))
        if layer < len(deck.bases):
            base = _possible(
                table,
                "cloud base",
                _CEILING.read(table, deck.bases[layer], "BASES='{}'"),
                0,
                30_000,
            )
        total, ceiling = np.fmax(total, tenths), np.minimum(ceiling, np.where(opaque, base, np.inf))
    return total, np.where(np.isnan(total), np.nan, ceiling)


def _layer(table: Table, name: str, code: str) -> tuple[Array, Mask, Array]:
    cells, base = table.cells(name), np.full(len(table), np.nan)
    if code == "gempak":
        packed = np.abs(table.numbers(name)) % 10000
        kind = np.nan_to_num(packed % 10).astype(int)
        return np.array(_GEMPAK_TENTHS)[kind], (kind >= 3) & (kind <= 5), packed // 10 * 100 * FOOT
    if code == "metar":
        if (
            heights := table.find(name.lower().replace("skyc", "skyl"))
            if "skyc" in name.lower()
            else None
        ):
            base = _possible(table, "cloud base", table.numbers(heights) * FOOT, 0, 30_000)
        return worded_column(table, name), np.isin(np.char.upper(cells), CEILING_WORDS), base
    amounts = table.numbers(name, clean=lambda cell: "" if cell in _THIN_TENTHS else cell)
    amounts = np.where((amounts == 9) & (code == "oktas"), 8, amounts)  # obscured
    opaque = _possible(table, "sky cover", scale_of("cover", code).to_base(amounts), 0, 10)
    return np.fmax(opaque, [_THIN_TENTHS.get(cell, np.nan) for cell in cells]), opaque > 5.5, base


def _elevation(table: Table, deck: AdvectDeck) -> Array | None:
    """IEM's is in metres. One in no stated unit is passed over: it is only a refinement."""
    if not deck.elevation and table.find("elevation") and table.find("valid"):
        return table.numbers("elevation")
    try:
        found = _ELEVATION.read(table, deck.elevation, "ELEVATION='{}'")
    except InputError as error:
        if deck.elevation:
            raise
        table.notices.add("no-elevation", 1, str(error))
        return None
    return None if found is None else np.where((found > -450) & (found < 6000), found, np.nan)


def _positions(
    table: Table, deck: AdvectDeck, stations: list[str], column: Array
) -> tuple[Array, Array, Mask]:
    """Each station's usual place, and which reports were made there."""
    if deck.places:
        places = read_places(deck.places, stations)
        north, east = np.array([places.get(station, (np.nan, np.nan)) for station in stations]).T
        placed = np.isfinite(north)[column]
    else:
        mend = "give PLACES, a table of station, lat and lon"
        y, x = coordinates(table, mend=mend, checked=False)
        real = (np.abs(y) <= 90) & (np.abs(x) <= 360) & ((y != 0) | (x != 0))
        x = (x + 180) % 360 - 180
        seen, counts = np.unique(np.stack([column, y, x])[:, real], axis=1, return_counts=True)
        seen = seen[:, np.argsort(counts, kind="stable")]
        north, east = np.full((2, len(stations)), np.nan)
        north[seen[0].astype(int)], east[seen[0].astype(int)] = seen[1:]
        near = np.hypot(y - north[column], x - east[column]) <= _WRONG_PLACE
        placed = (real & near) | (np.isnan(y + x) & np.isfinite(north[column]))
    if not placed.any():
        raise deck.error(f"no station of {table.name} has a latitude and longitude", "PLACES")
    first = excerpt(stations[column[placed.argmin()]])
    lost = int((~placed).sum())
    table.tell(
        "wrong-place",
        lost,
        f"{counted(lost, 'observation')} with a missing or wrong position left out, first {first}",
    )
    return north, east, placed
