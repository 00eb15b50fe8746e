"""What pvlib's metadata, or a DataFrame's `attrs`, say of the site."""

import math
from collections.abc import Mapping
from datetime import timedelta
from numbers import Real
from typing import Any, NamedTuple

from port.reading.in_memory import InMemory

# Each fact's names: ours, and then those of pvlib's readers.
_NUMBERS = {
    "latitude": ("latitude", "Latitude"),
    "longitude": ("longitude", "Longitude"),
    "utc_offset": ("utc_offset", "TZ", "Local Time Zone"),
    "wind_height": ("wind_height_m",),
    "likely_wind_height": ("likely_wind_height_m",),
}
_TEXTS = {
    "station": ("station", "WBAN", "Name", "city", "Location ID"),
    "version": ("Version",),
    "origin": ("data_type",),
    "averaging": ("Averaging Method",),
}


class Metadata(NamedTuple):
    latitude: float | None = None
    longitude: float | None = None
    utc_offset: float | None = None
    wind_height: float | None = None
    likely_wind_height: float | None = None
    station: str = ""
    version: str = ""
    origin: str = ""
    standard_offset: float | None = None
    """That of the winter clock in the zone of the frame's times [h]."""
    averaging: str = ""
    """SolarAnywhere's words for the point of a record that its time marks."""


def metadata_of(held: InMemory) -> Metadata:
    """Pick the facts that are used out of a frame's `attrs` and the metadata that came with it."""
    given = {**held.data.attrs, **held.metadata}
    facts: dict[str, Any] = {}
    for level in ("inputs", "location"):  # PVGIS nests its place
        if isinstance(given.get(level), Mapping):
            given = {**given[level], **given}
    for fact, names in (_NUMBERS | _TEXTS).items():
        values = [given[name] for name in names if given.get(name) is not None]
        if values:
            facts[fact] = _number(values[0]) if fact in _NUMBERS else str(values[0]).strip('" ')
    if "surfrad_version" in given and facts.get("longitude"):
        # Its files may count degrees west, and all its stations are west of Greenwich.
        facts["longitude"] = -abs(facts["longitude"])
    return Metadata(**facts, standard_offset=None if held.is_grid else _standard_offset(held.data))


def _standard_offset(frame: Any) -> float | None:
    """Ask the zone of a frame's times for its winter offset. UTC gives None."""
    levels = (frame.index.get_level_values(level) for level in range(frame.index.nlevels))
    for times in (*levels, *(column for _, column in frame.items())):
        zone = getattr(times.dtype, "tz", None)
        if zone is None or not times.notna().any():
            continue
        first = times.min()
        seasons = [first.replace(month=month, day=15, hour=12).utcoffset() for month in (1, 7)]
        if any(seasons):
            return float(min(seasons) / timedelta(hours=1))
    return None


def _number(value: object) -> float | None:
    try:
        number = float(value) if isinstance(value, Real | str) else math.nan
    except ValueError:
        return None
    return number if math.isfinite(number) else None
