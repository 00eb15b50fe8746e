"""Small synthetic model archives."""

import numpy as np
import pyproj
import xarray as xr

from port.reading.in_memory import in_memory

RUNS = np.array(["2001-02-27T00", "2001-02-28T00", "2001-03-01T00"], "datetime64[ns]")
LAMBERT = {
    "grid_mapping_name": "lambert_conformal_conic",
    "standard_parallel": 40.0,
    "longitude_of_central_meridian": 170.0,
    "latitude_of_projection_origin": 40.0,
    "earth_radius": 6371229.0,
}
POLAR = {
    "grid_mapping_name": "polar_stereographic",
    "straight_vertical_longitude_from_pole": -105.0,
    "latitude_of_projection_origin": 90.0,
    "standard_parallel": 60.0,
    "earth_radius": 6371229.0,
}


def held(*datasets):
    return [in_memory(each, f"GRIDS({n})") for n, each in enumerate(datasets, 1)]


def projected(mapping, x, y):
    """The latitude and longitude of each point, row by column."""
    east, north = pyproj.Proj(pyproj.CRS.from_cf(mapping))(*np.meshgrid(x, y), inverse=True)
    return north, east


def one_run(latitude, longitude, **fields):
    """Each field is its values and its attributes. The axes have one dimension or two."""
    flat = np.ndim(latitude) == 1
    plane = ("lat", "lon") if flat else ("y", "x")
    return xr.Dataset(
        {name: (plane, values, attrs) for name, (values, attrs) in fields.items()},
        {
            "time": RUNS[0],
            "lat": ("lat" if flat else plane, latitude),
            "lon": ("lon" if flat else plane, longitude),
        },
    )


def forecasts():
    """Three runs of three leads on two levels. Each value tells its run, lead, level and place."""
    axes = {
        "time": RUNS,
        "step": np.array([0, 6, 12], "timedelta64[h]").astype("timedelta64[ns]"),
        "level": [850, 500],
        "lat": [40.0, 45.0, 50.0],
        "lon": [-5.0, 0.0, 5.0, 10.0],
    }
    values = np.arange(3 * 3 * 2 * 3 * 4, dtype="f4").reshape(3, 3, 2, 3, 4)
    return xr.Dataset({"z": (list(axes), values, {"units": "m"})}, axes)


def saved(folder, *datasets, **options):
    paths = [folder / f"part{n}.nc" for n in range(len(datasets))]
    for dataset, path in zip(datasets, paths, strict=True):
        dataset.to_netcdf(path, **options)
    return paths


def codes(grid):
    return [each.code for each in grid.warnings]
