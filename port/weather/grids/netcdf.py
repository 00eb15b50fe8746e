"""Gridded fields from NetCDF: smoothing them, and taking them to stations."""

import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from port import limits
from port.errors import InputError, excerpt, suggestion
from port.fortran.real import Array
from port.fortran.settings import DataFile
from port.reading import check_count
from port.reading.in_memory import InMemory
from port.weather.grids.units import canonical, converted

_AXES = {
    "latitude": ("lat", "latitude", "xlat", "nav_lat"),
    "longitude": ("lon", "longitude", "xlong", "nav_lon"),
    "lead": ("step", "lead", "lead_time", "projection", "forecast_period", "forecast_hour"),
    "level": ("level", "lev", "plev", "isobaricinhpa", "isobaric", "pressure_level", "level_mb"),
}
_HOURS_IN = {"n": 1 / 3.6e12, "s": 1 / 3600, "m": 1 / 60, "h": 1.0, "d": 24.0}


@dataclass(frozen=True)
class Grid:
    file: str
    name: str
    unit: str
    times: Array
    """datetime64[s]: of the analysis, or of the model's run."""
    leads: Array
    """[h]; one lead of 0 for analyses."""
    latitude: Array
    """Row by column, as is `longitude`."""
    longitude: Array
    values: Array
    """Time by lead by row by column."""
    level: float | None = None
    """[hPa]"""

    def smoothed(self) -> "Grid":
        """The five-point mean. At an edge, a point stands in for its absent neighbour."""
        wide = np.pad(self.values, [(0, 0), (0, 0), (1, 1), (1, 1)], mode="edge")
        sides = (
            wide[..., :-2, 1:-1] + wide[..., 2:, 1:-1] + wide[..., 1:-1, :-2] + wide[..., 1:-1, 2:]
        )
        return replace(self, values=(self.values + sides) / 5)

    def at(self, latitude: float, longitude: float) -> Array | None:
        """Time by lead, by bilinear interpolation; None if the point is off the grid."""
        place = self._place(latitude, longitude)
        if not np.isfinite(place).all():
            return None
        total = np.zeros(self.values.shape[:2])
        for corner in np.ndindex(2, 2):
            index = np.floor(place).astype(int) + corner
            if (weight := np.prod(1 - np.abs(place - index))) > 1e-9:
                total += weight * self.values[..., index[0], index[1] % self.values.shape[-1]]
        return total

    def _place(self, latitude: float, longitude: float) -> Array:
        """The point's fractional row and column."""
        rows, columns = self.latitude[:, 0], np.unwrap(self.longitude[0], period=360)
        if (self.latitude == rows[:, None]).all() and (self.longitude == self.longitude[0]).all():
            if len(columns) > 1 and np.isclose(np.ptp(columns) + abs(columns[1] - columns[0]), 360):
                columns = np.append(columns, 2 * columns[-1] - columns[-2])
            east = columns.min() + (longitude - columns.min()) % 360
            return np.array([_fraction(rows, latitude), _fraction(columns, east)])
        from scipy.interpolate import griddata

        across = ((self.longitude - longitude + 180) % 360 - 180) * np.cos(np.radians(latitude))
        offsets = np.column_stack([(self.latitude - latitude).ravel(), across.ravel()])
        near = np.argsort(np.hypot(*offsets.T))[:25]
        indices = np.column_stack(np.unravel_index(near, self.latitude.shape))
        return np.asarray(griddata(offsets[near], indices, np.zeros((1, 2)))[0])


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


def read_winds(paths: Sequence[DataFile], u_name: str, v_name: str) -> tuple[Grid, Grid]:
    """The wind towards the east and the north, in m/s if its unit is known."""
    u, v = (read_grid(paths, name) for name in (u_name, v_name))
    east, north = (converted(each.values, each.unit, "m/s") for each in (u, v))
    if east is None or north is None:
        return u, v
    return replace(u, values=east, unit="m/s"), replace(v, values=north, unit="m/s")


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


def _fraction(axis: Array, value: float) -> float:
    order = np.argsort(axis)
    return float(np.interp(value, axis[order], order, left=np.nan, right=np.nan))
