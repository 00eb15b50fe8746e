"""Latitude and longitude from a projection's x and y, by the CF `grid_mapping` and pyproj."""

import json
from functools import lru_cache
from typing import Any

import numpy as np

from port.core.arrays import Array
from port.core.units import converted
from port.core.words import excerpt
from port.weather.grids.stored import Stored, attribute

_EARTH = {"earth_radius", "semi_major_axis", "crs_wkt", "spatial_ref", "reference_ellipsoid_name"}


def mapping_of(stored: Stored) -> dict[str, Any]:
    """The attributes that describe the variable's projection; none if it has none."""
    variables = stored.dataset.variables
    name = attribute(stored.data, "grid_mapping").partition(":")[0]
    if name not in variables:
        all_stated = [key for key, each in variables.items() if "grid_mapping_name" in each.attrs]
        if len(all_stated) != 1:
            return {}
        name = all_stated[0]
    mapping = {key: np.asarray(value).tolist() for key, value in variables[name].attrs.items()}
    return {} if mapping.get("grid_mapping_name") == "latitude_longitude" else mapping


def unprojected(stored: Stored, mapping: dict[str, Any], x: Any, y: Any) -> tuple[Array, Array]:
    """Latitude and longitude, y by x. A point that is off the earth has NaN."""
    from pyproj.exceptions import ProjError

    kind = str(mapping.get("grid_mapping_name", ""))
    scale = 1.0
    if "rotated" not in kind:
        scale = _metres_in(stored, x, mapping)
        if not _EARTH & set(mapping):
            cause = "has a projection that gives no `earth_radius`; the earth is taken as WGS 84"
            stored.tell("grid-earth", cause)
    try:
        # CF gives a false origin in the unit of x and y, and pyproj takes it in metres.
        origin = {key: float(v) * scale for key, v in mapping.items() if key.startswith("false_")}
        transformer = _to_degrees(json.dumps(mapping | origin, default=str))
        if "rotated" not in kind and transformer.source_crs.is_projected:
            # A `crs_wkt` outranks the other attributes, and has a unit of its own.
            scale /= transformer.source_crs.axis_info[0].unit_conversion_factor
        east, north = transformer.transform(
            *np.meshgrid(x.values.astype(float) * scale, y.values.astype(float) * scale)
        )
    except (ProjError, KeyError, ValueError, TypeError) as error:
        raise stored.error(
            f"has a `grid_mapping`, {excerpt(kind, 40)}, that is unknown or incomplete; "
            "mend it, or add the latitude and longitude of each point"
        ) from error
    on_earth = np.isfinite(north) & np.isfinite(east)
    return np.where(on_earth, north, np.nan), np.where(on_earth, east, np.nan)


def _metres_in(stored: Stored, axis: Any, mapping: dict[str, Any]) -> float:
    unit = attribute(axis, "units")
    if unit.startswith("rad") and "perspective_point_height" in mapping:  # a satellite's scan
        return float(mapping["perspective_point_height"])
    metres = converted(np.ones(1), unit, "m")
    if metres is None:
        raise stored.error(f"has an axis, {axis.name}, that needs `units` of m or km")
    return float(metres[0])


@lru_cache(maxsize=8)
def _to_degrees(mapping: str) -> Any:
    """Cached, because pyproj searches its database for each projection that it makes."""
    from pyproj import CRS, Transformer

    crs = CRS.from_cf(json.loads(mapping))
    return Transformer.from_crs(crs, crs.source_crs or crs, always_xy=True)
