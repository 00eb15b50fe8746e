"""The interval of time that a NetCDF value covers, by its `bounds` and `cell_methods` (CF 7)."""

import re
from typing import Any, NamedTuple

from port.core.units import kind_of
from port.weather.grids import calendars
from port.weather.grids.stored import Stored, attribute

_AMOUNT = r"(precipitation|rainfall|snowfall)_amount|integral_wrt_time"


class Cell(NamedTuple):
    before: Any
    """[s] from the interval's start to the stamp, as an xarray Variable."""
    after: Any
    """[s] from the stamp to the interval's end."""
    is_sum: bool


def cell_of(stored: Stored, clocks: list[Any]) -> Cell | None:
    """Read the interval from the first of `clocks` that has bounds; None for an instant."""
    method = _method(stored, clocks)
    named = [each for each in clocks if attribute(each, "bounds")]
    clock = next((each for each in named if has_bounds(stored, each)), None)
    if method == "point":
        return None
    if clock is None:
        if named and method:
            cause = f"is a {method} over time, and the file lacks {attribute(named[0], 'bounds')}"
            stored.tell("grid-bounds", f"{cause}; each time is taken as the end of its interval")
        return None
    before, after = _reach(stored, clock)
    is_amount = bool(re.search(_AMOUNT, attribute(stored.data, "standard_name")))
    # CF's default is an instant unless the quantity grows with the interval, which few files say.
    is_centred = ((before > 0) & (after > 0)).any()
    if not method and is_centred and not (is_amount or _may_be_rain(stored)):
        return None
    return Cell(before, after, method == "sum" or (not method and is_amount))


def has_bounds(stored: Stored, clock: Any) -> bool:
    return attribute(clock, "bounds") in stored.dataset.variables


def _may_be_rain(stored: Stored) -> bool:
    unit = attribute(stored.data, "units")
    return unit.startswith(("mm", "kg m", "kg/m")) or kind_of(unit) == kind_of("mm/h")


def _method(stored: Stored, clocks: list[Any]) -> str:
    """Find the last method that `cell_methods` applies along time, or ''."""
    names = {"time", "forecast_period", *(str(n) for c in clocks for n in (c.name, *c.dims))}
    text = re.sub(r"\(.*?\)", "", attribute(stored.data, "cell_methods"))
    methods = [
        method.lower()
        for axes, method in re.findall(r"((?:\w+:\s*)+)(\w+)", text)
        if names & set(re.findall(r"\w+", axes))
    ]
    return next((each for each in reversed(methods) if each != "point"), "point" * bool(methods))


def _reach(stored: Stored, clock: Any) -> tuple[Any, Any]:
    bounds = stored.dataset[attribute(clock, "bounds")]
    vertices = [dim for dim in bounds.dims if dim not in clock.dims]
    if [bounds.sizes[dim] for dim in vertices] != [2] or bounds.size != 2 * clock.size:
        cause = f"has bounds, {bounds.name}, that are not a start and an end for each {clock.name}"
        raise stored.error(f"{cause}; correct them")
    inherited = {
        key: attribute(bounds, key) or attribute(clock, key) for key in ("units", "calendar")
    }
    seconds = calendars.date_seconds if calendars.is_date(clock) else calendars.duration_seconds
    stamps, ends = seconds(stored, clock), seconds(stored, bounds.assign_attrs(inherited))
    before = stamps - ends.min(vertices, skipna=False)
    after = ends.max(vertices, skipna=False) - stamps
    # Some archives stamp a day's sum with a date just outside it; further off, a unit is wrong.
    if (abs(after - before) > 3 * (after + before) + 2 * 86400).any():
        cause = f"has bounds, {bounds.name}, that are far from its {clock.name}"
        raise stored.error(f"{cause}; give both the same `units`")
    return before, after
