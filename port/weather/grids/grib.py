"""GRIB 1 and 2. The messages are sorted into sets that cfgrib can each make into one variable."""

import atexit
import os
import sys
from collections import defaultdict
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from functools import cache, lru_cache
from pathlib import Path
from typing import IO, Any, NamedTuple

import numpy as np

from port.core import limits
from port.core.errors import InputError
from port.core.extras import extras_explained
from port.reading import check_count
from port.weather.grids.grib_framing import is_whole
from port.weather.grids.grib_products import PROBABILITY, parameter_of, statistic_of

REPEATED = "wxport_repeated_messages"
"""An attribute: how many of the variable's messages were passed over."""
SPANS = "wxport_spans"
"""An attribute of sums: the hours that each covers, by its run and its lead [h]."""
BOTTOM = "wxport_bottom_level"
"""An attribute of layers: their second surface."""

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
    statistic: str
    bottom: float | None
    others: tuple[Any, ...]
    rank: int = 0
    """Of sums that end together, as a bucket and a total do, each goes to a set of its own."""


class _Set(NamedTuple):
    places: dict[Any, list[Any]]
    """The offsets of the messages at each time, level and member."""
    spans: dict[tuple[np.datetime64, float], float]


class _Messages(Mapping[Any, Any]):
    """Some of a file's messages by their offsets. Given this, cfgrib writes no index file."""

    def __init__(self, stream: Any, offsets: list[Any]) -> None:
        self._stream, self._offsets = stream, offsets

    def __getitem__(self, offset: Any) -> Any:
        from cfgrib.messages import ComputedKeysAdapter

        message = self._stream[offset]
        if message["gridType"] != "mercator":
            return message
        # cfgrib gives rows and columns only to the projections that it lists, and treats all alike.
        as_listed: Any = {"gridType": (lambda _: "lambert", None)}
        return ComputedKeysAdapter(message, as_listed)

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
                _dataset(stream, kind, members, names[kind])
                if variable is None or variable.lower() == names[kind].lower()
                else xarray.Dataset({names[kind]: 0})
                for kind, members in sets.items()
            ]
        except (eccodes.CodesInternalError, EOFError) as error:
            raise OSError(error) from error


@contextmanager
def _eccodes_quiet() -> Iterator[None]:
    """It would print many lines about a damaged message, as well as raising an error."""
    import eccodes

    eccodes.codes_context_set_logging(_nowhere())
    try:
        yield
    finally:
        if sys.__stderr__ is not None and not sys.__stderr__.closed:
            eccodes.codes_context_set_logging(sys.__stderr__)


@cache
def _nowhere() -> IO[bytes]:
    """Open the null device for good, since ecCodes keeps it if there is no standard error."""
    file = Path(os.devnull).open("wb")  # noqa: SIM115
    atexit.register(file.close)
    return file


@lru_cache(maxsize=4096)
def _sorted_messages(file: str, _version: object) -> dict[_Kind, _Set]:
    """Sort a file's messages by their kind.

    The answer is kept for the next field, until the file's `_version` changes.
    """
    import cfgrib

    if not is_whole(Path(file)):
        raise OSError("a message is not whole")
    sets: dict[_Kind, _Set] = defaultdict(lambda: _Set({}, {}))
    for offset, message in cfgrib.FileStream(file, errors="raise").items():
        for count in ("numberOfPoints", "numberOfValues"):
            check_count(file, message.get(count, 0), limits.GRID_VALUES, "points in one field")
        if message["hour"] > 24 or max(message["minute"], message["second"]) > 59:
            raise OSError("a message has no time of day")
        kind = _kind(message)
        if kind.step_type == "accum" and not kind.statistic:
            end, span = _end_and_span(message)
            while sets[kind].spans.setdefault(end, span) != span:
                kind = kind._replace(rank=kind.rank + 1)
        place = tuple(message.get(key) for key in _PLACE_KEYS)
        sets[kind].places.setdefault(place, []).append(offset)
    return dict(sets)


def _kind(message: Any) -> _Kind:
    statistic, level_type = statistic_of(message), message.get("typeOfLevel")
    return _Kind(
        statistic + parameter_of(message),
        level_type,
        message.get("stepType"),
        statistic,
        message.get("bottomLevel:float") if str(level_type).endswith("Layer") else None,
        tuple(message.get(key) for key in _SHARED_KEYS),
    )


def _end_and_span(message: Any) -> tuple[tuple[np.datetime64, float], float]:
    """Give a sum's run and lead [h], and the hours that it covers."""
    from cfgrib.cfmessage import from_grib_date_time, from_grib_step

    start, end = (round(from_grib_step(message, f"{key}Step:int"), 6) for key in ("start", "end"))
    return (np.datetime64(from_grib_date_time(message), "s"), end), end - start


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


def _dataset(stream: Any, kind: _Kind, members: _Set, name: str) -> Any:
    import xarray

    places = list(members.places.values())
    first = stream[places[0][0]]
    if first.get("jPointsAreConsecutive"):  # cfgrib would take its columns for rows
        cause = f"{name} is stored column by column; convert the file, as cdo -f nc copy does"
        raise InputError(cause, source=stream.path)
    if first["gridType"] == "mercator" and (
        first["iScansNegatively"] or not first["jScansPositively"]
    ):  # ecCodes places such a grid's points as if the first were in the south-west
        cause = f"{name} is on a Mercator grid that does not start in the south-west"
        raise InputError(f"{cause}; convert the file, as wgrib2 -netcdf does", source=stream.path)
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
    repeats = [(offsets[0], each) for offsets in places for each in offsets[1:]]
    if members.spans:  # the first bucket is also the first total, and a file may give it as both
        repeats = [
            (one, other)
            for one, other in repeats
            if not np.array_equal(stream[one]["values"], stream[other]["values"])
        ]
    dataset[own].attrs[REPEATED] = len(repeats)
    dataset[own].attrs |= {SPANS: members.spans, BOTTOM: kind.bottom}
    if kind.statistic.startswith(PROBABILITY):
        dataset[own].attrs["units"] = "%"
    if "longitude" in dataset.dims:  # cfgrib lists them eastward, however they are stored
        stored = np.atleast_1d(first["longitudes"])[: dataset.sizes["longitude"]]
        dataset = dataset.assign_coords(longitude=dataset.longitude.copy(data=stored))
    return dataset.rename({own: name})
