"""Where a grid's points are, and which way its winds blow."""

import numpy as np
import pyproj
import pytest
import xarray as xr
from archives import LAMBERT, POLAR, RUNS, codes, forecasts, held, one_run, projected, saved

from port.core.errors import InputError
from port.weather.grids import read_grid, read_winds

X, Y = np.arange(-10, 11) * 1e5, np.arange(-7, 8) * 1e5
PLAIN = forecasts()
STATIONS = [(41.0, -3.0), (47.5, 0.0), (50.0, 10.0), (44.0, 359.0)]


def rearranged(random):
    """The same forecasts in a layout drawn at random, as one Dataset or several."""

    def heads():
        return random.random() < 0.5

    dataset = PLAIN.isel({dim: random.permutation(size) for dim, size in PLAIN.sizes.items()})
    dataset = dataset.assign_coords(lon=dataset.lon % 360 if heads() else dataset.lon)
    dataset = dataset.transpose(*random.permutation(list(dataset.dims)))
    if heads():
        dataset = dataset.assign_coords(
            level=("level", dataset.level.values * 100, {"units": "Pa"})
        )
        dataset = dataset.rename(level="p")
    if heads():
        dataset = dataset.assign_coords(valid_time=dataset.time + dataset.step)
    if heads():
        dataset = dataset.rename(lat="j", lon="i")
        dataset.j.attrs, dataset.i.attrs = {"units": "degrees_N"}, {"standard_name": "longitude"}
    if heads():
        dataset = dataset.expand_dims(member=[0])
    parts = [dataset]
    for dim in ("time", "step", "level", "p"):
        if dim in dataset.dims and heads():
            parts = [part.isel({dim: n}) for part in parts for n in range(dataset.sizes[dim])]
    return [parts[n] for n in random.permutation(len(parts))]


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(25))
def test_any_layout_gives_the_same_values_at_stations(seed, tmp_path):
    parts = rearranged(np.random.default_rng(seed))
    grid = read_grid(saved(tmp_path, *parts) if seed % 2 else held(*parts), "z:500")
    np.testing.assert_array_equal(grid.times, RUNS)
    assert (grid.leads.tolist(), grid.level, grid.warnings) == ([0, 6, 12], 500, ())
    smooth = read_grid(held(PLAIN), "z:500").smoothed()
    for north, east in STATIONS:
        expected = PLAIN.z.sel(level=500).interp(lat=north, lon=(east + 180) % 360 - 180)
        assert grid.at(north, east) == pytest.approx(expected.values)
        assert grid.smoothed().at(north, east) == pytest.approx(smooth.at(north, east))
    assert grid.at(45, 100) is None


@pytest.mark.parametrize("west", [0, -180, 20])
@pytest.mark.parametrize("cyclic", [False, True])
def test_a_global_grid_has_no_seam(west, cyclic):
    longitude = west + np.arange(36 + cyclic) * 10.0
    wave = np.sin(np.radians(longitude)) * np.ones((2, 1))
    grid = read_grid(held(one_run(np.array([0, 10]), longitude, t=(wave, {}))), "t")
    damping = (3 + 2 * np.cos(np.radians(10))) / 5
    for east in (-5, 175, 185, 15):
        expected = np.sin(np.radians([east - 5, east + 5])).mean()
        assert grid.at(5, east) == pytest.approx(expected, abs=1e-6)
        assert grid.smoothed().at(5, east) == pytest.approx(damping * expected, abs=1e-6)


def on_map(mapping, x=X, y=Y, unit="m", **fields):
    """With x and y, and no latitude or longitude."""
    dataset = xr.Dataset(
        {n: (("y", "x"), v, attrs | {"grid_mapping": "crs"}) for n, (v, attrs) in fields.items()},
        {"time": RUNS[0], "x": ("x", x, {"units": unit}), "y": ("y", y, {"units": unit})},
    )
    return dataset.assign(crs=((), 0, mapping))


@pytest.mark.slow
@pytest.mark.parametrize(("mapping", "station"), [(LAMBERT, (42, -179)), (POLAR, (90, 0))])
@pytest.mark.parametrize("unit", ["m", "km"])
def test_x_and_y_are_placed_by_the_grid_mapping(mapping, station, unit):
    scale = {"m": 1, "km": 1000}[unit]
    shifted = mapping | {"false_easting": 4e5 / scale}
    field = (X + 2 * Y[:, None], {})
    dataset = on_map(shifted, (X + 4e5) / scale, Y / scale, unit, t=field)
    grid = read_grid(held(dataset), "t")
    x, y = pyproj.Proj(pyproj.CRS.from_cf(mapping))(*station[::-1])
    assert grid.at(*station) == pytest.approx(x + 2 * y, abs=1000)
    assert grid.at(-station[0], station[1]) is None
    assert not grid.warnings


@pytest.mark.parametrize("names", [("rlat", "rlon"), ("lat", "lon")])
def test_a_rotated_pole(names):
    pole = {
        "grid_mapping_name": "rotated_latitude_longitude",
        "grid_north_pole_latitude": 40.0,
        "grid_north_pole_longitude": -170.0,
    }
    steps = np.array([-2.0, 0, 2])
    dataset = on_map(pole, steps, steps, "degrees", t=(np.eye(3), {}))
    grid = read_grid(held(dataset.rename(y=names[0], x=names[1])), "t")
    assert grid.latitude[:, 1] == pytest.approx([48, 50, 52])
    assert grid.longitude[:, 1] == pytest.approx(10)


def test_an_earth_of_unstated_size_is_told():
    mapping = {key: value for key, value in LAMBERT.items() if key != "earth_radius"}
    assert codes(read_grid(held(on_map(mapping, t=(X + Y[:, None], {}))), "t")) == ["grid-earth"]


def westerly(u_attrs, v_attrs):
    """10 m/s from the west, in components along a Lambert grid."""
    north, east = projected(LAMBERT, X, Y)
    turn = np.sin(np.radians(40)) * np.radians(east % 360 - 170)
    unit = {"units": "m/s"}
    u, v = (10 * np.cos(turn), u_attrs | unit), (10 * np.sin(turn), v_attrs | unit)
    return one_run(north, east, u=u, v=v)


ALONG = westerly({"standard_name": "x_wind"}, {"standard_name": "y_wind"})
FLAG = {"GRIB_uvRelativeToGrid": 1}


@pytest.mark.parametrize(
    "dataset",
    [
        ALONG,
        ALONG.transpose("x", "y"),
        ALONG.isel(y=np.s_[::-1]),
        ALONG.assign_coords(x=X).isel(x=np.s_[::-1]),
        westerly(FLAG | {"standard_name": "eastward_wind"}, FLAG),
        westerly({}, {}).rename(u="U", v="V").assign_attrs(MAP_PROJ=1),
        on_map(LAMBERT, **{n: (ALONG[n].values, ALONG[n].attrs) for n in "uv"}),
    ],
)
def test_winds_along_the_grid_are_turned_to_east_and_north(dataset):
    u, v = read_winds(held(dataset), "u", "v")
    assert u.values == pytest.approx(10, abs=0.001)
    assert v.values == pytest.approx(0, abs=0.001)
    assert not u.warnings


@pytest.mark.parametrize(
    ("attrs", "told"), [({}, ["grid-wind"]), ({"GRIB_uvRelativeToGrid": 0}, [])]
)
def test_other_winds_are_left_as_they_are(attrs, told):
    u, v = read_winds(held(westerly(attrs, attrs)), "u", "v")
    assert v.values[0, 0] == pytest.approx(ALONG.v.values)
    assert codes(u) == told


@pytest.mark.parametrize(
    ("dataset", "cause"),
    [
        (PLAIN.drop_vars("lon"), "has no longitude"),
        (PLAIN.assign_coords(lat=[100, 200, 300]), "not on the earth"),
        (PLAIN.stack(cell=("lat", "lon")).reset_index("cell"), "not on a grid of rows and columns"),
        (on_map({}, z=(X + Y[:, None], {})), "no `grid_mapping`"),
        (on_map({"grid_mapping_name": "flat"}, z=(X + Y[:, None], {})), "unknown or incomplete"),
        (on_map(LAMBERT, unit="", z=(X + Y[:, None], {})), "needs `units` of m or km"),
    ],
)
def test_a_grid_that_cannot_be_placed_is_refused(dataset, cause):
    with pytest.raises(InputError, match=cause):
        read_grid(held(dataset), "z:500")
