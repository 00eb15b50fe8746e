"""Dates and lengths of time, however a file spells them, as seconds.

A date is counted from 1970 in its own calendar, so that leads add up in a 365-day year too.
"""

import re
from typing import Any

import numpy as np

from port.core.arrays import Array
from port.core.words import excerpt
from port.weather.grids.stored import Stored, attribute

_EPOCH = "seconds since 1970-01-01"
_USUAL = ("standard", "gregorian", "proleptic_gregorian")
_SECONDS_IN = {
    r"nanoseconds?|ns": 1e-9,
    r"microseconds?|us": 1e-6,
    r"milliseconds?|ms": 1e-3,
    r"seconds?|secs?|s": 1.0,
    r"minutes?|mins?": 60.0,
    r"hours?|hrs?|h": 3600.0,
    r"days?|d": 86400.0,
}
_LATEST = 2e11
"""[s], some 6,000 years."""
_ZONED = r"(\d+-\d+-\d+(?:[ T]+\d[\d:.]*)?) *(?:UTC|GMT)? *([+-])(\d\d?):?(\d\d)?"
_ROUND_STEPS = (3600, 1800, 900, 600, 300, 60)
"""[s]"""


def is_date(coordinate: Any) -> bool:
    if coordinate.dtype.kind in "iuf":
        # THREDDS gives a lead the unit of a date.
        is_lead = attribute(coordinate, "standard_name") == "forecast_period"
        return " since " in attribute(coordinate, "units").lower() and not is_lead
    if coordinate.dtype.kind == "M":
        return True
    first = _first(coordinate)
    return hasattr(first, "calendar") or date_in_text(first) is not None


def is_duration(coordinate: Any) -> bool:
    if coordinate.dtype.kind in "iuf":
        return seconds_in(attribute(coordinate, "units")) is not None and not is_date(coordinate)
    return bool(coordinate.dtype.kind == "m")


def seconds_in(unit: str) -> float | None:
    step = unit.lower().partition(" since ")[0].strip()
    matches = (seconds for names, seconds in _SECONDS_IN.items() if re.fullmatch(names, step))
    return next(matches, None)


def date_in_text(text: object) -> float | None:
    """From ISO 8601 in UTC, or as WRF writes it: 2010-10-26_12:00:00."""
    spelt = text.decode("latin-1") if isinstance(text, bytes) else str(text)
    parts = re.fullmatch(
        r"(\d{4}-\d\d-\d\d)(?:[ T_](\d\d(?::\d\d){0,2}))?(?:Z| UTC|\+00:?00)?", spelt.strip()
    )
    try:
        return (
            float(np.datetime64(f"{parts[1]}T{parts[2] or '00'}", "s").astype(int))
            if parts
            else None
        )
    except ValueError:
        return None


def date_seconds(stored: Stored, coordinate: Any) -> Any:
    """An xarray Variable, with NaN where the date is missing."""
    import cftime
    import xarray

    values = np.asarray(coordinate.values)
    try:
        if values.dtype.kind in "iuf":
            seconds = _counted(values, attribute(coordinate, "units"), _calendar(coordinate))
        elif values.dtype.kind == "M":
            seconds = (values - np.datetime64(0, "s")) / np.timedelta64(1, "s")
        elif hasattr(_first(coordinate), "calendar"):
            seconds = cftime.date2num(values, _EPOCH, _calendar(coordinate))
        else:
            seconds = np.array([date_in_text(each) for each in values.flat], float)
        if (np.abs(seconds) > _LATEST).any():
            raise OverflowError
    except (ValueError, OverflowError, TypeError) as error:
        cause = f"has times in {coordinate.name} that are no dates"
        unit = excerpt(attribute(coordinate, "units"), 50)
        raise stored.error(
            f"{cause} in {unit}; give it `units` like 'hours since 2001-01-01'"
        ) from error
    return xarray.Variable(coordinate.dims, np.round(seconds).reshape(values.shape).astype(float))


def duration_seconds(stored: Stored, coordinate: Any) -> Any:
    """An xarray Variable. Numbers without a unit are hours."""
    import xarray

    values = np.asarray(coordinate.values)
    factor = seconds_in(attribute(coordinate, "units") or "hours")
    if values.dtype.kind == "m":
        seconds = values / np.timedelta64(1, "s")
    elif values.dtype.kind in "iuf" and factor and not (np.abs(values * factor) > _LATEST).any():
        seconds = values.astype(float) * factor
    else:
        cause = f"has a lead, {coordinate.name}, that is not a length of time"
        raise stored.error(f"{cause}; give it numbers, and `units` of hours")
    return xarray.Variable(coordinate.dims, np.round(seconds))


def real_dates(stored: Stored, seconds: Array, clock: Any) -> Array:
    """datetime64[s]. A date in the other calendar of `clock` keeps its month and day."""
    import cftime

    calendar = _calendar(clock)
    if calendar in _USUAL or clock.dtype.kind == "M":
        return seconds.astype(np.int64).astype("datetime64[s]")
    dates = cftime.num2date(seconds, _EPOCH, calendar)
    try:
        real = np.array([each.isoformat() for each in dates], "datetime64[s]")
    except ValueError as error:
        raise stored.error(
            f"has a {calendar} calendar, with days that no real year has; convert it, as "
            "xarray's convert_calendar('standard', align_on='date') does"
        ) from error
    stored.tell(
        "grid-calendar",
        f"has a {calendar} calendar; each date is taken as the real one of that month and day",
    )
    return real


def _counted(counts: Array, unit: str, calendar: str) -> Array:
    """cftime reads the origin. The rest is a product, which is quick and keeps NaN."""
    import cftime

    origin, ahead = unit.lower().partition(" since ")[2].strip().upper(), 0
    if (factor := seconds_in(unit)) is None:
        raise ValueError(unit)
    if zoned := re.fullmatch(_ZONED, origin):  # some versions of cftime drop a zone like -6:00
        origin, sign, hours, minutes = zoned.groups("0")
        ahead = int(f"{sign}1") * (3600 * int(hours) + 60 * int(minutes))
    start = cftime.date2num(
        cftime.num2date(0, f"seconds since {origin}", calendar), _EPOCH, calendar
    )
    seconds = np.asarray(start - ahead + counts.astype(float) * factor)
    if counts.dtype.kind != "f":
        return seconds
    return _rounded(seconds, np.spacing(np.abs(counts)).astype(float) * factor)


def _rounded(seconds: Array, precision: Array) -> Array:
    """Give the roundest times that the stored floats cannot tell from their own."""
    for step in _ROUND_STEPS:
        whole = np.round(seconds / step) * step
        if not ((np.abs(whole - seconds) > precision / 2) | (precision > step)).any():
            return np.asarray(whole)
    return seconds


def _calendar(coordinate: Any) -> str:
    name = getattr(_first(coordinate), "calendar", None) or attribute(coordinate, "calendar")
    return name.lower() or "standard"


def _first(coordinate: Any) -> Any:
    if coordinate.dtype.kind not in "OSU" or not coordinate.size:
        return None
    return coordinate.variable[(0,) * coordinate.ndim].values.item()
