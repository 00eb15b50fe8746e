"""Thickness, vorticity and divergence, judged against fields whose answers are known."""

import numpy as np
import pytest
import xarray as xr
from archives import LAMBERT, POLAR, RUNS, held, one_run, projected

from port.core.errors import InputError
from port.weather.grids import read_grid

RADIUS = 6371229.0
EAST = {"units": "m s-1", "standard_name": "eastward_wind"}
NORTH = {"units": "m s-1", "standard_name": "northward_wind"}
STEPS = np.arange(-20, 21) * 1e5
GRIDS = {
    "north to south": (np.arange(60.0, 20, -1), np.arange(-30.0, 30)),
    "southern": (np.arange(-60.0, -20), np.arange(100.0, 140)),
    "date line": (np.arange(20.0, 60), (np.arange(160.0, 200) + 180) % 360 - 180),
    "globe": (np.arange(-90.0, 91), np.arange(0.0, 360)),
    "lambert over the date line": projected(LAMBERT, STEPS, STEPS),
    "polar with the pole": projected(POLAR, STEPS, STEPS[::-1]),
}


@pytest.mark.parametrize("layout", GRIDS)
def test_a_tilted_spin_and_a_flow_from_pole_to_pole(layout):
    latitude, longitude = GRIDS[layout]
    north, east = np.radians(
        np.meshgrid(latitude, longitude, indexing="ij") if latitude.ndim == 1 else GRIDS[layout]
    )
    tilt = 0.7
    u = 30 * (np.cos(north) * np.cos(tilt) + np.sin(north) * np.cos(east) * np.sin(tilt))
    v = -30 * np.sin(east) * np.sin(tilt) + 8 * np.cos(north)
    spin = np.sin(north) * np.cos(tilt) - np.cos(north) * np.cos(east) * np.sin(tilt)
    files = held(one_run(latitude, longitude, u=(u, EAST), v=(v, NORTH)))
    vorticity, divergence = (read_grid(files, f"{f}(u, v)") for f in ("vorticity", "divergence"))
    order = (
        np.ix_(
            *(
                [np.abs((given - each + 180) % 360 - 180).argmin() for each in read]
                for given, read in (
                    (latitude, vorticity.latitude[:, 0]),
                    (longitude, vorticity.longitude[0]),
                )
            )
        )
        if latitude.ndim == 1
        else ...
    )
    assert vorticity.values[0, 0] * RADIUS == pytest.approx(60 * spin[order], abs=0.1)
    assert divergence.values[0, 0] * RADIUS == pytest.approx(-16 * np.sin(north[order]), abs=0.1)
    assert (vorticity.unit, vorticity.warnings) == ("1/s", ())


def heights(unit, factor=1.0):
    values = np.broadcast_to(np.array([100.0, 5500.0])[:, None, None] * factor, (3, 2, 2, 2))
    return xr.Dataset(
        {"z": (("time", "level", "lat", "lon"), values, {"units": unit})},
        {"time": RUNS, "level": [1000, 500], "lat": [40, 45], "lon": [0, 5]},
    )


@pytest.mark.parametrize(("unit", "factor"), [("gpm", 1), ("dam", 0.1), ("m**2 s**-2", 9.80665)])
@pytest.mark.parametrize("name", ["thickness(z:1000,z:500)", "Thickness( z:500 , z:1000 )"])
def test_thickness_is_in_metres(unit, factor, name):
    grid = read_grid(held(heights(unit, factor)), name)
    assert grid.values == pytest.approx(5400)
    assert (grid.name, grid.unit, grid.level, grid.warnings) == (name, "m", None, ())


def test_an_assumed_unit_is_told():
    grid = read_grid(held(heights("")), "thickness(z:1000,z:500)")
    assert [each.code for each in grid.warnings] == ["grid-unit"] * 2


def test_only_runs_with_both_surfaces_have_a_thickness():
    upper = heights("m").rename(z="gh").isel(time=[0, 2])
    grid = read_grid(held(heights("m"), upper), "thickness(z:1000,gh:500)")
    assert (grid.times == RUNS[[0, 2]]).all()
    assert [(each.code, each.count) for each in grid.warnings] == [("grid-unpaired", 1)]


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("thickness(z:1000)", "write it like"),
        ("thickness(z:1000,z:500", "write it like"),
        ("thicknes(z:1000,z:500)", "did you mean thickness"),
        ("thickness(z:500,z:500)", "one field twice"),
        ("thickness(z:1000,z:500)", "needs heights"),
        ("vorticity(z:1000,z:500)", "needs a wind"),
    ],
)
def test_what_cannot_be_derived_is_refused(name, cause):
    with pytest.raises(InputError, match=cause):
        read_grid(held(heights("K")), name)
