"""Gridded fields from NetCDF: smoothing them, and taking them to stations."""

import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

import numpy as np

from port import limits
from port.errors import InputError, excerpt, suggestion
from port.fortran.real import Array
from port.fortran.settings import DataFile
from port.reading import check_count
from port.reading.in_memory import InMemory
from port.weather.grids.grid import Grid
from port.weather.grids.units import canonical

_AXES = {
    "latitude": ("lat", "latitude", "xlat", "nav_lat"),
    "longitude": ("lon", "longitude", "xlong", "nav_lon"),
    "lead": ("step", "lead", "lead_time", "projection", "forecast_period", "forecast_hour"),
    "level": ("level", "lev", "plev", "isobaricinhpa", "isobaric", "pressure_level", "level_mb"),
}
_HOURS_IN = {"n": 1 / 3.6e12, "s": 1 / 3600, "m": 1 / 60, "h": 1.0, "d": 24.0}


def read_grid(paths: Sequence[DataFile], name: str) -> Grid:
    """A variable, or with `name:850` one level of it, from every file that holds it."""
    variable, _, level = name.partition(":")
    parts: list[Grid] = []
    known: list[str] = []
    for path in paths:
        with opened(path) as dataset:
            names = {str(each).lower(): each for each in dataset.data_vars}
            known += map(str, dataset.data_vars)
            if variable in dataset.data_vars or variable.lower() in names:
                own = variable if variable in dataset.data_vars else names[variable.lower()]
                parts.append(_grid(dataset, dataset[own], str(path), name, level))
    if not parts:
        hint = suggestion(variable, known) or f"; there are {excerpt(', '.join(known), 70)}"
        raise InputError(f"{paths[0]}: has no variable {excerpt(variable)}{hint}")
    first = parts[0]
    for other in parts[1:]:
        alike = (
            np.array_equal(getattr(first, a), getattr(other, a))
            for a in ("leads", "latitude", "longitude", "unit")
        )
        if not all(alike):
            raise InputError(f"{other.file}: {name} has another grid or unit than in {first.file}")
    times = np.concatenate([part.times for part in parts])
    if len(np.unique(times)) < len(times):
        raise InputError(f"{parts[-1].file}: a time of {name} is given twice")
    order = np.argsort(times)
    return replace(
        first, times=times[order], values=np.concatenate([p.values for p in parts])[order]
    )


def is_netcdf(path: DataFile) -> bool:
    if isinstance(path, InMemory):
        return path.is_grid
    try:
        with path.open("rb") as file:
            return file.read(4) in (b"CDF\x01", b"CDF\x02", b"CDF\x05", b"\x89HDF")
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}") from error


@contextmanager
def opened(path: DataFile) -> Iterator[Any]:
    if isinstance(path, InMemory):
        if not path.is_grid:
            raise InputError(f"{path}: is a table where a grid is needed; give an xarray Dataset")
        yield path.data
        return
    import netCDF4
    import xarray

    if not is_netcdf(path):
        raise InputError(f"{path}: is not NetCDF; unpack or convert it")
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            # SciPy notices a classic file that is cut short, where the C library reads zeros.
            with path.open("rb") as file:
                engine = "scipy" if file.read(4) in (b"CDF\x01", b"CDF\x02") else "netcdf4"
            if engine == "netcdf4":  # xarray would load a compressed axis of any length
                with netCDF4.Dataset(path.resolve()) as bare:
                    longest = max(map(len, bare.dimensions.values()), default=0)
                check_count(str(path), longest, limits.GRID_VALUES, "values on an axis")
            with xarray.open_dataset(
                path.resolve(), engine=engine, decode_timedelta=False
            ) as dataset:
                yield dataset
    except InputError:
        raise
    except (
        OSError,
        ValueError,
        RuntimeError,
        TypeError,
        IndexError,
        KeyError,
        OverflowError,
    ) as error:
        raise InputError(
            f"{path}: the NetCDF file is damaged, cut short or has odd times"
        ) from error


def _grid(dataset: Any, data: Any, file: str, name: str, level: str) -> Grid:
    def axis(kind: str) -> Any:
        found = (dataset[n] for n in dataset.variables if str(n).lower() in _AXES[kind])
        return next((each for each in found if set(each.dims) <= set(data.dims)), None)

    if (levels := axis("level")) is not None and (levels.size > 1 or level):
        millibars = np.atleast_1d(levels.values) / (100 if levels.values.max() > 2000 else 1)
        if level not in (names := [f"{each:g}" for each in millibars]):
            cause = f"has the levels {', '.join(names)}; name one, like {data.name}:{names[0]}"
            raise InputError(f"{file}: {data.name} {cause}")
        data = data.isel(dict.fromkeys(levels.dims, names.index(level)))
    latitude, longitude, lead = axis("latitude"), axis("longitude"), axis("lead")
    clocks = [c for c in data.coords.values() if c.dtype.kind == "M" and c.ndim <= 1]
    if lead is not None:
        clocks = [c for c in clocks if not set(c.dims) & set(lead.dims) and c.name != "valid_time"]
    if latitude is None or longitude is None or not clocks:
        raise InputError(
            f"{file}: {name} needs a latitude, a longitude and times of the usual calendar"
        )
    clock = max(clocks, key=lambda each: each.ndim)
    plane = list(dict.fromkeys([*latitude.dims, *longitude.dims]))
    order = [*clock.dims, *(() if lead is None else lead.dims), *plane]
    if len(plane) != 2 or any(size > 1 for dim, size in data.sizes.items() if dim not in order):
        raise InputError(
            f"{file}: {name} has the axes {data.dims}; time, lead and a grid are known"
        )
    if not 0 < data.size <= limits.GRID_VALUES:
        raise InputError(
            f"{file}: {name} has {data.size:,} values; the limit is {limits.GRID_VALUES:,}"
        )
    if data.dtype.kind not in "biuf":
        raise InputError(f"{file}: {name} does not hold numbers")
    leads = np.zeros(1) if lead is None else _hours(lead, file)
    north, east = (
        each.broadcast_like(latitude + longitude).transpose(*plane).values
        for each in (latitude, longitude)
    )
    values = data.transpose(*order, ...).values.astype(np.float32)
    values = values.reshape(clock.size, len(leads), *north.shape)
    values[~(np.abs(values) < 1e19)] = np.nan  # a fill value that the file does not declare
    times = np.atleast_1d(clock.values).astype("datetime64[s]")
    unit = canonical(str(data.attrs.get("units", "")))
    return Grid(
        file,
        name,
        unit,
        times,
        leads.round(6),
        north.astype(float),
        east.astype(float),
        values,
        float(level) if level and levels is not None else None,
    )


def _hours(lead: Any, file: str) -> Array:
    values = np.atleast_1d(lead.values)
    if values.dtype.kind == "m":  # xarray has decoded it
        return np.asarray(values / np.timedelta64(1, "h"))
    unit = str(lead.attrs.get("units", "hours")).lower()
    if values.dtype.kind not in "iuf" or unit[:1] not in _HOURS_IN:
        cause = f"{lead.name} is not a length of time; give it numbers, and `units` of hours"
        raise InputError(f"{file}: {cause}")
    return np.asarray(values * _HOURS_IN[unit[0]])
