"""The maps of one variable and level that one file holds."""

import re
from typing import Any, NamedTuple

import numpy as np

from port.core import limits
from port.core.arrays import Array
from port.core.notices import Notices
from port.core.units import canonical
from port.core.words import counted
from port.weather.grids.grib import REPEATED
from port.weather.grids.plane import plane_of
from port.weather.grids.runs import timing_of
from port.weather.grids.stored import Stored, attribute
from port.weather.grids.values import numbers

_VERSIONS = "expver"
"""ERA5 keeps its final and its provisional values apart on this axis."""


class Piece(NamedTuple):
    file: str
    unit: str
    runs: Array
    """One for each map, as is `leads` [h]."""
    leads: Array
    latitude: Array
    longitude: Array
    maps: Array
    along_grid: bool | None
    notices: Notices
    spans: Array
    """As in `Timing`, and so are `moved` and `is_sum`."""
    moved: Array
    is_sum: bool


class Layout:
    """What each axis of a variable means. No value is loaded until `piece` is called."""

    def __init__(self, stored: Stored, level: dict[Any, int]) -> None:
        if not stored.data.size:
            raise stored.error("has no values")
        self._stored = stored
        self.plane = plane_of(stored)
        self.timing = timing_of(stored, self.plane.dims)
        known = (*level, *self.timing.dims, *self.plane.dims, _VERSIONS)
        for dim, size in stored.data.sizes.items():
            if size > 1 and dim not in known:
                raise stored.error(
                    f"has {size:,} values along {dim}, which is no time, level or place; keep one "
                    f"or their mean, as xarray's isel({dim}=0) or mean('{dim}') does"
                )

    def piece(self, level: dict[Any, int], already: int = 0) -> Piece:
        """`already` is how many values of the field the earlier files gave."""
        stored, plane, timing = self._stored, self.plane, self.timing
        data = stored.data.variable.isel(level)
        if (count := already + data.size) > limits.GRID_VALUES:
            raise stored.error(too_many(count))
        order = [data.dims.index(dim) for dim in (*timing.dims, *plane.dims) if dim in data.dims]
        others = [n for n in range(data.ndim) if n not in order]
        shape = (-1, len(timing.runs), *(data.sizes[dim] for dim in plane.dims))
        maps, *versions = numbers(stored, data).transpose(*others, *order).reshape(shape)
        for version in versions:
            maps = np.where(np.isnan(maps), version, maps)
        dated = np.flatnonzero(~np.isnat(timing.runs))
        if undated := int(np.isfinite(np.delete(maps, dated, axis=0)).any(axis=(1, 2)).sum()):
            stored.tell(
                "grid-undated", f"has {counted(undated, 'map')} with no time, left out", undated
            )
        if repeated := stored.data.attrs.get(REPEATED):
            cause = f"has {counted(repeated, 'more message')} for the same time and level"
            stored.tell("grid-repeated", f"{cause}; the first of each is used", repeated)
        return Piece(
            stored.file,
            canonical(attribute(stored.data, "units")),
            timing.runs[dated],
            timing.leads[dated],
            plane.latitude,
            plane.longitude,
            maps[np.ix_(dated, plane.rows, plane.columns)],
            along_grid(stored),
            stored.notices,
            timing.spans[dated],
            timing.moved[dated],
            timing.is_sum,
        )


def too_many(count: int) -> str:
    return (
        f"has {count:,} values, and the limit is {limits.GRID_VALUES:,}; "
        "cut the archive to the area and the times that you need"
    )


def along_grid(stored: Stored) -> bool | None:
    """GRIB's flag comes first, because cfgrib calls every u an eastward_wind."""
    if flag := attribute(stored.data, "GRIB_uvRelativeToGrid"):
        return flag == "1"
    standard = attribute(stored.data, "standard_name")
    if re.match(r"(x|y|grid_eastward|grid_northward)_wind", standard):
        return True
    if re.match(r"(east|north)ward_wind", standard):
        return None if "GRIB_gridType" in stored.data.attrs else False
    from_wrf = "MAP_PROJ" in stored.dataset.attrs and stored.name in ("U", "V", "U10", "V10")
    return True if from_wrf else None
