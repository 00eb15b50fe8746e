"""GRIB 1 and 2. The messages are sorted into sets that cfgrib can each make into one variable."""

import os
import sys
from collections import defaultdict
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from port.core import limits
from port.core.errors import InputError
from port.core.extras import extras_explained
from port.reading import check_count
from port.weather.grids.grib_framing import is_whole

REPEATED = "wxport_repeated_messages"
"""An attribute: how many of the variable's messages were passed over."""

_SHARED_KEYS = (
    *("paramId", "md5GridSection", "edition", "centre", "subCentre"),
    *("dataType", "stepUnits", "uvRelativeToGrid"),
)
_PLACE_KEYS = ("dataDate", "dataTime", "validityDate", "validityTime", "level:float", "number")


class _Kind(NamedTuple):
    """What the messages of one set have in common."""

    name: str
    level_type: str
    step_type: str
    others: tuple[Any, ...]


class _Messages(Mapping[Any, Any]):
    """Some of a file's messages by their offsets. Given this, cfgrib writes no index file."""

    def __init__(self, stream: Any, offsets: list[Any]) -> None:
        self._stream, self._offsets = stream, offsets

    def __getitem__(self, offset: Any) -> Any:
        return self._stream[offset]

    def __iter__(self) -> Iterator[Any]:
        return iter(self._offsets)

    def __len__(self) -> int:
        return len(self._offsets)


@contextmanager
def grib_datasets(path: Path, variable: str | None) -> Iterator[list[Any]]:
    """If `variable` is named, the Datasets of the others have a name and no values."""
    with extras_explained():
        import cfgrib
        import eccodes
        import xarray

    stream = cfgrib.FileStream(str(path.resolve()), errors="raise")
    status = path.stat()
    with _eccodes_quiet():
        try:
            sets = _sorted_messages(str(path), (status.st_ino, status.st_size, status.st_mtime_ns))
            names = _names(list(sets))
            yield [
                _dataset(stream, places, names[kind])
                if variable is None or variable.lower() == names[kind].lower()
                else xarray.Dataset({names[kind]: 0})
                for kind, places in sets.items()
            ]
        except (eccodes.CodesInternalError, EOFError) as error:
            raise OSError(error) from error


@contextmanager
def _eccodes_quiet() -> Iterator[None]:
    """It would print many lines about a damaged message, as well as raising an error."""
    import eccodes

    with Path(os.devnull).open("wb") as nowhere:
        eccodes.codes_context_set_logging(nowhere)
        try:
            yield
        finally:
            eccodes.codes_context_set_logging(sys.__stderr__)


@lru_cache(maxsize=4096)
def _sorted_messages(file: str, _version: object) -> dict[_Kind, list[list[Any]]]:
    """For each kind, the offsets of the messages at each time, level and member.

    The answer is kept for the next field, until the file's `_version` changes.
    """
    import cfgrib

    if not is_whole(Path(file)):
        raise OSError("a message is not whole")
    sets: dict[_Kind, dict[Any, list[Any]]] = defaultdict(lambda: defaultdict(list))
    for offset, message in cfgrib.FileStream(file, errors="raise").items():
        for count in ("numberOfPoints", "numberOfValues"):
            check_count(file, message.get(count, 0), limits.GRID_VALUES, "points in one field")
        if message["hour"] > 24 or max(message["minute"], message["second"]) > 59:
            raise OSError("a message has no time of day")
        shared = tuple(message.get(key) for key in _SHARED_KEYS)
        kind = _Kind(_name(message), message.get("typeOfLevel"), message.get("stepType"), shared)
        sets[kind][tuple(message.get(key) for key in _PLACE_KEYS)].append(offset)
    return {kind: list(places.values()) for kind, places in sets.items()}


def _name(message: Any) -> str:
    if message["cfVarName"] != "unknown":
        return str(message["cfVarName"])
    codes = ("discipline", "parameterCategory", "parameterNumber")
    if message["edition"] == 1:
        return f"p{message['table2Version']}_{message['indicatorOfParameter']}"
    return "p" + "_".join(str(message[code]) for code in codes)


def _names(kinds: list[_Kind]) -> dict[_Kind, str]:
    """Where a quantity is there both for an instant and over a period, the second is renamed."""
    steps = defaultdict(set)
    for kind in kinds:
        steps[kind.name, kind.level_type].add(kind.step_type)
    return {
        kind: kind.name
        if kind.step_type == "instant" or len(steps[kind.name, kind.level_type]) == 1
        else f"{kind.step_type}_{kind.name}"
        for kind in kinds
    }


def _dataset(stream: Any, places: list[list[Any]], name: str) -> Any:
    import xarray

    first = stream[places[0][0]]
    if first.get("jPointsAreConsecutive"):  # cfgrib would take its columns for rows
        cause = f"{name} is stored column by column; convert the file, as cdo -f nc copy does"
        raise InputError(cause, source=stream.path)
    is_spectral = first["gridType"] == "sh"
    messages: Any = _Messages(stream, [offsets[0] for offsets in places])
    dataset = xarray.open_dataset(
        messages,
        engine="cfgrib",
        errors="ignore" if is_spectral else "raise",  # or it would log that there are no places
        cache_geo_coords=False,
        read_keys=["iScansNegatively"],
        decode_times=False,
        decode_timedelta=False,
    )
    (own,) = dataset.data_vars
    dataset[own].attrs[REPEATED] = sum(len(offsets) - 1 for offsets in places)
    if "longitude" in dataset.dims:  # cfgrib lists them eastward, however they are stored
        stored = np.atleast_1d(first["longitudes"])[: dataset.sizes["longitude"]]
        dataset = dataset.assign_coords(longitude=dataset.longitude.copy(data=stored))
    return dataset.rename({own: name})
