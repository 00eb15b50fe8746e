"""Judges which quantity, in which unit, a column's values could be."""

from collections.abc import Mapping
from contextlib import suppress

import numpy as np

from port.core.arrays import Array, Mask
from port.core.units import Scale
from port.weather.fill_values import without_fill_values
from port.weather.hourly.file_hours import RANGES
from port.weather.hourly.name_units import given_scale
from port.weather.hourly.names import NAMES
from port.weather.quantities import unit_spellings
from port.weather.tables.spellings import decimal_marks, number
from port.weather.tables.table import Table

# Where the median of a record lies, in base units.
_MEDIANS: Mapping[str, tuple[float, float]] = {
    "temperature": (-85, 55),
    "dew_point": (-95, 36),
    "humidity": (0.01, 105),
    "wind": (0, 30),
    "sky_cover": (0, 10.01),
    "longwave": (100, 550),
}
_STORM_ROWS, _STORM_WIND = 48, 45.0  # a short record may be all of one hurricane [m/s]
_SAMPLE_ROWS = 2000
_FEWEST_OTHERS = 5
_SMALL_CODES = (99.0, 99.9, 99.99)
_SUNLIGHT = ("radiation", "direct", "diffuse", "extraterrestrial")


def sample(table: Table, name: str) -> Array:
    """Read the first numbers of a column, with no warning or error, and with no fill values."""
    first, *others = table.places_of(name)
    values = None if others else table.typed_numbers(name)
    if values is None:
        values = _first_numbers(table, first)
    values = without_fill_values(values[np.isfinite(values)][:_SAMPLE_ROWS])[0]
    return values[np.isfinite(values)]


def _first_numbers(table: Table, place: int) -> Array:
    cells = table.cells_at(place, _SAMPLE_ROWS)
    if not any(cells):
        cells = [*filter(None, table.cells_at(place))][:_SAMPLE_ROWS]
    read = {}
    mark = "," if decimal_marks(set(cells)) == {","} else "."
    for cell in set(cells):
        with suppress(ValueError):
            read[cell] = number(cell.rstrip("% "), mark)
    return np.array([read.get(cell, np.nan) for cell in cells])


def hidden_codes(quantity: str, numbers: Array, scale: Scale) -> Mask:
    """Mark the fill values that would pass for weather, like -99 °F or 99.9 m/s."""
    if quantity in ("humidity", "sky_cover") or scale.is_sum:
        return np.zeros(len(numbers), bool)
    possible = _is_possible(quantity, scale.to_base(numbers))
    if possible.sum() <= _FEWEST_OTHERS:
        return np.zeros(len(numbers), bool)
    # 99 W/m² is common, and a weak sun may reach it in one step.
    also = () if NAMES[quantity].plain.kind == "flux" else _SMALL_CODES
    kept = without_fill_values(np.where(possible, numbers, np.nan), also=also)[0]
    return possible & np.isnan(kept)


def implausible_median(quantity: str, numbers: Array, scale: Scale) -> float | None:
    """Give the column's median, in its own unit, if no record of the quantity has such a one."""
    if quantity not in _MEDIANS or scale.is_sum:
        return None
    numbers = numbers[np.isfinite(numbers)]
    possible = _is_possible(quantity, scale.to_base(numbers))
    if not possible.all() and np.ptp(numbers[~possible]) == 0:
        numbers = numbers[possible]  # one value over and over is a code
    return None if not numbers.size or _has_median(quantity, numbers, scale) else _median(numbers)


def suits(quantity: str, numbers: Array, scale: Scale) -> bool:
    """Tell whether the bulk of the numbers could be the quantity in this unit."""
    if not numbers.size or scale.is_sum:
        return True
    is_possible = _is_possible(quantity, scale.to_base(numbers)).mean() >= 0.75
    return bool(is_possible) and _has_median(quantity, numbers, scale)


def suitable_units(quantity: str, numbers: Array) -> list[str]:
    """List the units that the numbers could have. Only whole numbers are likely to be tenths."""
    kind = NAMES[quantity].plain.kind
    units = [*unit_spellings(kind), *(["0.1m/s"] if kind == "speed" else [])]
    if (numbers % 1).any():
        units = [unit for unit in units if unit not in ("tenths-C", "0.1m/s")]
    units = [unit for unit in units if suits(quantity, numbers, given_scale(kind, unit))]
    return ["fraction"] if quantity == "humidity" and "fraction" in units else units


def behaves_like(quantity: str, numbers: Array) -> bool:
    """Tell whether numbers vary as the quantity does, in any of its usual units."""
    if numbers.size < 2:
        return bool(numbers.size)
    low, middle, high = np.percentile(numbers, [5, 50, 95])
    is_long = numbers.size >= 24
    if is_long and (low == high or (np.diff(numbers) >= 0).all()):  # a constant or a counter
        return False
    if quantity == "wind":
        is_steady = is_long and high <= 1.4 * low
        return bool(low >= 0 and 0.2 < middle < 120 and not (is_steady or is_compass(numbers)))
    if quantity == "humidity":
        return bool(low > 0 and middle >= 15 and high <= 105 and (not is_long or high > low + 5))
    if quantity in _SUNLIGHT:
        return bool(-30 <= low <= 5 and high > 50)
    return bool(suitable_units(quantity, numbers))


def is_compass(numbers: Array) -> bool:
    """Tell whether numbers reach nearly round the compass, and no further."""
    return bool(numbers.size and numbers.min() >= 0 and 300 <= numbers.max() <= 360)


def _has_median(quantity: str, numbers: Array, scale: Scale) -> bool:
    low, high = _MEDIANS.get(quantity, (-np.inf, np.inf))
    if quantity == "wind" and numbers.size <= _STORM_ROWS:
        high = _STORM_WIND
    return bool(low <= (_median(numbers) - scale.offset) * scale.factor <= high)


def _median(numbers: Array) -> float:
    return float(np.median(numbers))


def _is_possible(quantity: str, values: Array) -> Mask:
    if quantity in ("wind_u", "wind_v"):
        quantity, values = "wind", np.abs(values)
    return (values >= RANGES[quantity][0]) & (values <= RANGES[quantity][1])
