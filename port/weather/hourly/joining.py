"""Joins the hours of several files, and says where they do not seem to be one site's."""

from itertools import combinations

import numpy as np

from port.core.arrays import Array, Integers
from port.core.notices import Notice, Notices
from port.core.words import counted
from port.weather.hourly.file_hours import RANGES, UNITS, Hours
from port.weather.hourly.reports import Site

# More than rounding, or a change of unit, explains.
_DIFFERENCES = {
    "temperature": 0.6,
    "dew_point": 0.6,
    "humidity": 3,
    "wind": 0.6,
    "sky_cover": 1.3,
    "radiation": 10,
    "longwave": 10,
}
_SAME_PLACE, _NEIGHBOUR = 10, 100  # [km]
_KM_A_DEGREE = 111.2


def joined(parts: list[Hours], hours: Integers) -> dict[str, Array]:
    """Each quantity in `hours`, from the first file that has it there."""
    values = {quantity: np.full(len(hours), np.nan) for quantity in RANGES}
    for part in parts[::-1]:
        places = np.searchsorted(hours, part.hours)
        for quantity, found in part.values.items():
            known = np.isfinite(found)
            values[quantity][places[known]] = found[known]
    return values


def check_agreement(parts: list[Hours], sites: list[Site], notices: Notices) -> None:
    """Warn at most once of each kind for a file, against the first that it disagrees with."""
    found: dict[tuple[int, str], Notice] = {}
    for one, other in combinations(range(len(parts)), 2):
        first, second = parts[one], parts[other]
        shared = [q for q in _DIFFERENCES if _has(first, q) and _has(second, q)]
        if apart := _apart(sites[one], sites[other], rivals=bool(shared)):
            message = f"{first.name} and {second.name} {apart}, but are joined as one site"
            found.setdefault((other, "stations"), Notice("stations-differ", 1, message))
        if conflict := _conflict(first, second, shared):
            found.setdefault((other, "values"), conflict)
    notices.extend(found.values())


def _has(part: Hours, quantity: str) -> bool:
    return quantity in part.values and bool(np.isfinite(part.values[quantity]).any())


def _apart(one: Site, other: Site, *, rivals: bool) -> str:
    """A neighbour may fairly add what the site lacks; `rivals` both give some quantity."""
    place = np.array([one.latitude, other.latitude, one.longitude, other.longitude], dtype=float)
    if np.isfinite(place).all():
        east = ((place[2] - place[3] + 180) % 360 - 180) * np.cos(np.radians(place[:2].mean()))
        distance = _KM_A_DEGREE * np.hypot(place[0] - place[1], east)
        far = distance > (_SAME_PLACE if rivals else _NEIGHBOUR)
        return f"are from stations about {distance:,.0f} km apart" if far else ""
    # NOAA's longer names for a station end in its five-digit number.
    if rivals and one.station and other.station and one.station[-5:] != other.station[-5:]:
        return f"name different stations, {one.station} and {other.station}"
    return ""


def _conflict(first: Hours, second: Hours, shared: list[str]) -> Notice | None:
    if first.hours[-1] < second.hours[0] or second.hours[-1] < first.hours[0]:
        return None
    _, here, there = np.intersect1d(first.hours, second.hours, True, return_indices=True)
    for quantity in shared:
        gaps = np.abs(first.values[quantity][here] - second.values[quantity][there])
        if count := int((gaps > _DIFFERENCES[quantity]).sum()):
            message = (
                f"{first.name} and {second.name} differ in {quantity.replace('_', ' ')} in "
                f"{counted(count, 'hour')}, by up to {np.nanmax(gaps):.3g} {UNITS[quantity]}; "
                "the first file's values are used"
            )
            return Notice("files-differ", count, message)
    return None
