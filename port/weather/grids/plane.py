"""Where a variable's points are: the latitude and longitude of each row and column."""

import re
from typing import Any, NamedTuple

import numpy as np

from port.core import limits
from port.core.arrays import Array
from port.reading import check_count
from port.weather.grids.projections import mapping_of, unprojected
from port.weather.grids.sphere import is_regular, wrapped
from port.weather.grids.stored import Stored, attribute

_LATITUDE = r"(x|nav_|grid|g\d_)?lat(itude)?s?(_?\d+|_[uvm])?"
_LONGITUDE = r"(x|nav_|grid|g\d_)?lon(g|gitude)?s?(_?\d+|_[uvm])?"
_X = r"x(c|\d+|grid_\d+)?|rlon|west_east(_stag)?"
_Y = r"y(c|\d+|grid_\d+)?|rlat|south_north(_stag)?"
_NO_GRID = "is not on a grid of rows and columns; interpolate it to one, as cdo remapbil does"
_SAME_MERIDIAN = 1e-4
"""[degrees]"""


class Plane(NamedTuple):
    dims: tuple[Any, Any]
    """Of the rows and of the columns."""
    rows: Array
    """The stored rows from south to north, or by increasing y; and likewise `columns`."""
    columns: Array
    latitude: Array
    longitude: Array
    """From -180 up to 180."""


def plane_of(stored: Stored) -> Plane:
    """The same points in the same order, whichever way round the file has them."""
    x, y = _map_axis(stored, "X", _X), _map_axis(stored, "Y", _Y)
    latitude = _geographic(stored, "latitude", _LATITUDE)
    longitude = _geographic(stored, "longitude", _LONGITUDE)
    located = latitude is not None and longitude is not None
    mapping = mapping_of(stored)
    if located and _are_rotated(latitude, mapping):
        x, y, located = longitude, latitude, False
    if not located and mapping and x is not None and y is not None:
        dims = (*y.dims, *x.dims)
        _check_size(stored, dims)
        north, east = unprojected(stored, mapping, x, y)
    elif located:
        dims, north, east = _stated(stored, latitude, longitude)
    elif x is not None and y is not None:
        raise stored.error(
            f"has {x.name} and {y.name} but no `grid_mapping` that says where they are; "
            "add that, or the latitude and longitude of each point"
        )
    elif attribute(stored.data, "GRIB_gridType") == "sh":
        raise stored.error("is spectral; put it on a grid, as cdo sp2gp does")
    else:
        absent, unit = ("latitude", "north") if latitude is None else ("longitude", "east")
        raise stored.error(f"has no {absent}; give that coordinate `units` of degrees_{unit}")
    if (np.abs(north) > 90.001).any() or (np.abs(east) > 720).any() or np.isnan(north + east).all():
        raise stored.error("has latitudes or longitudes that are not on the earth, in degrees")
    east = wrapped(east)
    if is_regular(north.T, east.T) and not is_regular(north, east):
        dims, north, east = dims[::-1], north.T, east.T
    if is_regular(north, east):
        rows, columns = np.argsort(north[:, 0]), _eastward(east[0])
    else:
        rows = _increasing(y, dims[0], north.shape[0])
        columns = _increasing(x, dims[1], north.shape[1])
        if x is None and attribute(stored.data, "GRIB_iScansNegatively") == "1":
            columns = columns[::-1]
    points = np.ix_(rows, columns)
    return Plane((dims[0], dims[1]), rows, columns, north[points], east[points])


def is_coordinate(variable: Any) -> bool:
    """Whether it gives the places of a grid, though the file lists it among the data."""
    return bool(re.fullmatch(f"{_LATITUDE}|{_LONGITUDE}", str(variable.name).lower()))


def _map_axis(stored: Stored, key: str, names: str) -> Any:
    found = [*stored.by_attributes(key), *stored.by_name(names)]
    return next((each for each in found if each.ndim == 1 and each.dtype.kind in "iuf"), None)


def _geographic(stored: Stored, key: str, names: str) -> Any:
    found = [*stored.by_attributes(key), *stored.by_name(names)]
    usable = [
        each
        for each in found
        if each.dtype.kind in "iuf"
        and not attribute(each, "standard_name").startswith(("grid_", "projection_"))
    ]
    return max(usable, key=lambda each: min(each.ndim, 2), default=None)


def _are_rotated(latitude: Any, mapping: dict[str, Any]) -> bool:
    """Whether axes that are called latitude and longitude are those about a rotated pole."""
    is_true = latitude.ndim != 1 or attribute(latitude, "units").lower().endswith(("north", "n"))
    return "rotated" in str(mapping.get("grid_mapping_name")) and not is_true


def _stated(stored: Stored, latitude: Any, longitude: Any) -> tuple[tuple[Any, ...], Array, Array]:
    dims = tuple(dict.fromkeys([*latitude.dims, *longitude.dims]))
    if len(dims) < 2:
        raise stored.error(_NO_GRID)
    repeated, dims = dims[:-2], dims[-2:]  # WRF gives the places again at each time
    across = [each.dims[0] for each in stored.by_attributes("X") if each.ndim == 1]
    if dims[0] in across or str(dims[0]).lower() in ("x", "rlon", "west_east"):
        dims = dims[::-1]
    _check_size(stored, dims)
    sizes = {dim: stored.data.sizes[dim] for dim in dims}

    def degrees(coordinate: Any) -> Array:
        first, last = (
            coordinate.variable.isel(dict.fromkeys(repeated, end), missing_dims="ignore")
            for end in (0, -1)
        )
        if not first.equals(last):
            raise stored.error("is on a grid that moves; interpolate it to a fixed one")
        values = first.set_dims(sizes).transpose(*dims).values.astype(float)
        in_radians = attribute(coordinate, "units").lower().startswith("rad")
        return np.asarray(np.degrees(values) if in_radians else values)

    return dims, degrees(latitude), degrees(longitude)


def _check_size(stored: Stored, dims: tuple[Any, ...]) -> None:
    count = stored.data.sizes[dims[0]] * stored.data.sizes[dims[1]]
    check_count(stored.file, count, limits.GRID_VALUES, "points in one field")


def _eastward(longitudes: Array) -> Array:
    """The order of the columns from the western edge, which follows the widest gap."""
    order = np.argsort(longitudes, kind="stable")
    gaps = np.diff(longitudes[order], prepend=longitudes.max() - 360)
    order, gaps = order[gaps > _SAME_MERIDIAN], gaps[gaps > _SAME_MERIDIAN]  # 0 and 360
    return np.roll(order, -int(np.argmax(gaps > 0.99 * gaps.max())))


def _increasing(axis: Any, dim: Any, size: int) -> Array:
    order = np.arange(size)
    if axis is None or axis.dims != (dim,) or size < 2:
        return order
    steps = np.diff(axis.values.astype(float))  # a rotated longitude may pass from 360 to 0
    return order[::-1] if np.median(steps) < 0 else order
