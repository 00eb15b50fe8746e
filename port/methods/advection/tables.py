"""The names and units that the elements have in tables and Datasets."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from port.core.arrays import Array
from port.core.extras import extras_explained
from port.core.units import canonical
from port.methods.advection.elements import ELEMENTS, plain

if TYPE_CHECKING:
    import pandas
    import xarray

_COLUMN_NAMES = {
    "cloud": "cloud_fraction",
    "ceiling": "ceiling_m",
    "visibility": "visibility_km",
    "rain": "rain_mm_h",
    "temperature": "temperature_c",
    "dew_point": "dew_point_c",
    "u": "u_ms",
    "v": "v_ms",
}
UNITS = {column: canonical(ELEMENTS[name].unit) for name, column in _COLUMN_NAMES.items()}
UNITS |= {"latitude_deg": "degrees", "longitude_deg": "degrees", "hour": "h"}
NORTH, EAST = {"units": "degrees_north"}, {"units": "degrees_east"}


def element_columns(values: Mapping[str, Array]) -> dict[str, Any]:
    """Make a column of each element, out of its logarithm and station by station."""
    return {column: plain(name, values[name]).T.ravel() for name, column in _COLUMN_NAMES.items()}


def with_utc_times(frame: "pandas.DataFrame") -> "pandas.DataFrame":
    """Turn the text in the column `time` into times in UTC."""
    return frame.assign(time=frame["time"].astype("datetime64[ns]").dt.tz_localize("UTC"))


def dataset(
    variables: dict[str, Any], coordinates: dict[str, Any], **attrs: str
) -> "xarray.Dataset":
    """Make an xarray Dataset, or say how to install xarray."""
    with extras_explained():
        import xarray

    return xarray.Dataset(variables, coordinates, attrs)
