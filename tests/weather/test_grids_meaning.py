"""What a map covers and stands for, by its own header. Every file is synthetic."""

import sys

import cftime
import eccodes
import netCDF4
import numpy as np
import pyproj
import pytest
import xarray as xr
from archives import codes, held, saved
from grib import FIELD, message

from port.core.errors import InputError
from port.weather.grids import read_grid

PLACES = {"lat": [40.0, 45.0], "lon": [0.0, 5.0]}
HOURS = "hours since 2001-02-27"


@pytest.fixture
def write(tmp_path):
    def write(*messages):
        (tmp_path / "model.grib").write_bytes(b"".join(messages))
        return [tmp_path / "model.grib"]

    return write


def rain(start, end, amount=None, template=8, **keys):
    """By default it rains harder each hour, so that no two windows hold the same."""
    amount = end**2 - start**2 if amount is None else amount
    window = {"typeOfStatisticalProcessing": 1, "stepRange": f"{start}-{end}"}
    product = {"productDefinitionTemplateNumber": template, "parameterCategory": 1}
    header = {"centre": 7, "typeOfLevel": "surface", **product, "parameterNumber": 8}
    return message("t", amount, **header, **window, **keys)


def series(counts, since=HOURS, bounds=None, **attrs):
    values = np.ones((len(counts), 2, 2), "f4")
    clock = {"units": since} | ({} if bounds is None else {"bounds": "edges"})
    data = xr.Dataset(
        {"x": (("time", *PLACES), values, attrs)}, {"time": ("time", counts, clock), **PLACES}
    )
    return data if bounds is None else data.assign(edges=(("time", "nv"), bounds))


def hours(grid):
    return ((grid.times - np.datetime64("2001-02-27")) / np.timedelta64(1, "h")).tolist()


@pytest.mark.parametrize(
    "windows",
    [
        [(0, 6), (0, 12), (0, 18)],
        [(0, 6), (6, 12), (12, 18)],
        [(0, 3), (0, 6), (6, 9), (6, 12), (12, 15), (12, 18)],
        [(0, 6), (0, 6), (6, 12), (0, 12), (12, 18), (0, 18)],
        [(0, 6), (0, 12), (6, 12), (0, 18), (12, 18)],
        [(0, 6), (0, 12), (12, 18)],
    ],
)
def test_a_sum_covers_its_own_window(windows, write):
    grid = read_grid(write(*(rain(*each) for each in windows)), "tp")
    assert np.unique(grid.sums.between(6, 18)).tolist() == [18**2 - 6**2]
    assert grid.since_run().at(45, 0).tolist() == [(grid.leads**2).tolist()]
    assert not grid.warnings


def test_a_lost_bucket_spoils_only_the_sums_that_need_it(write):
    grid = read_grid(write(rain(0, 6), rain(12, 18), rain(18, 24)), "tp")
    assert np.isnan(grid.sums.between(6, 18)).all()
    assert (grid.sums.between(12, 24) == 24**2 - 12**2).all()
    assert grid.since_run() is None


@pytest.mark.parametrize("decoded", [False, True])
@pytest.mark.parametrize("stamp", [0, 6, 12])
def test_an_analysis_stands_at_the_end_of_its_bounds(stamp, decoded):
    data = series([stamp, stamp + 12], bounds=[[0, 12], [12, 24]], cell_methods="area: time: sum")
    grid = read_grid(held(xr.decode_cf(data) if decoded else data), "x")
    assert (hours(grid), grid.leads.tolist(), grid.warnings) == ([12, 24], [0], ())


@pytest.mark.parametrize(
    ("stamp", "attrs", "expected"),
    [
        (0, {"cell_methods": "time: point area: mean"}, 0),
        (6, {"cell_methods": "time: mean (interval: 1 hour)"}, 12),
        (6, {"units": "K"}, 6),
        (6, {"units": "mm"}, 12),
        (0, {"units": "K"}, 12),
    ],
)
def test_the_method_says_whether_the_bounds_apply(stamp, attrs, expected):
    assert hours(read_grid(held(series([stamp], bounds=[[0, 12]], **attrs)), "x")) == [expected]


def test_a_forecasts_bounds_give_its_leads_and_windows():
    data = series([3, 9], bounds=[[0, 6], [6, 12]], cell_methods="time: sum")
    grid = read_grid(held(data.assign_coords(reftime=((), 0, {"units": HOURS}))), "x")
    assert (hours(grid), grid.since_run().at(40, 0).tolist()) == ([0], [[1, 2]])
    assert grid.leads.tolist() == [6, 12]


def test_absent_bounds_are_told_and_wrong_ones_refused():
    data = series([0, 12], bounds=[[0, 12], [12, 24]], cell_methods="time: sum")
    assert codes(read_grid(held(data.drop_vars("edges")), "x")) == ["grid-bounds"]
    for wrong in (data.isel(nv=[0]), data.assign(edges=data.edges + 9000)):
        with pytest.raises(InputError, match="has bounds, edges, that"):
            read_grid(held(wrong), "x")


def test_inspect_shows_what_is_covered(wxport, tmp_path):
    (path,) = saved(tmp_path, series([0], bounds=[[0, 12]], cell_methods="time: sum"))
    shown = wxport("inspect", path).stdout
    assert "12 h" in shown
    assert "edges" not in shown


def test_a_probability_is_not_the_amount(write):
    limit = {"probabilityType": 1, "scaleFactorOfUpperLimit": 0}
    chances = (rain(0, 6, 80 // n, 9, **limit, scaledValueOfUpperLimit=n) for n in (1, 4))
    files = write(*chances, rain(0, 6, 9, 10, percentileValue=90), rain(0, 6, 2))
    names = ("tp", "prob_above_1_tp", "prob_above_4_tp", "percentile90_tp")
    grids = [read_grid(files, name) for name in names]
    assert [each.at(45, 0).item() for each in grids] == [2, 80, 20, 9]
    assert (grids[0].warnings, grids[1].unit, grids[3].sums) == ((), "%", None)


@pytest.mark.parametrize(
    ("keys", "name"),
    [
        ({"productDefinitionTemplateNumber": 2, "derivedForecast": 0}, "t"),
        ({"productDefinitionTemplateNumber": 2, "derivedForecast": 2}, "stdev_t"),
        ({"productDefinitionTemplateNumber": 2, "derivedForecast": 4}, "spread_t"),
        ({"typeOfGeneratingProcess": 7}, "error_t"),
    ],
)
def test_of_an_ensembles_statistics_only_the_mean_is_the_quantity(keys, name, write):
    files = write(message("t", 3, **keys))
    assert read_grid(files, name).at(45, 0) == 3
    if name != "t":
        with pytest.raises(InputError, match=f"no variable 't'.*{name}"):
            read_grid(files, "t")


@pytest.mark.parametrize("kind", ["f4", "f8"])
def test_a_packed_map_that_was_never_written_is_missing(kind, tmp_path):
    (path,) = saved(tmp_path, series([0, 6]))
    with netCDF4.Dataset(path, "a") as file:
        packed = file.createVariable("t", "i2", ("time", *PLACES))
        packed.scale_factor, packed.add_offset = np.array([0.0013, 271.3], kind)
        packed[1] = 275
    grid = read_grid([path], "t")
    np.testing.assert_allclose(grid.at(40, 0).ravel(), [np.nan, 275], atol=0.01)


@pytest.mark.slow
@pytest.mark.parametrize(("own", "axes"), [("km", "km"), ("km", "m"), ("m", "km")])
def test_a_crs_in_text_has_its_own_unit(own, axes):
    crs = pyproj.CRS(f"+proj=stere +lat_0=90 +lon_0=10 +x_0=50000 +R=6371000 +units={own}")
    steps = np.array([1000.0, 2000]) * (1000 if axes == "m" else 1)
    data = series([0], grid_mapping="crs").rename(x="t").rename(lat="y", lon="x")
    data = data.assign_coords({n: (n, steps, {"units": axes}) for n in "xy"})
    grid = read_grid(held(data.assign(crs=((), 0, crs.to_cf()))), "t")
    from_pole = 2 * np.degrees(np.arctan(np.hypot(950, 1000) / (2 * 6371)))
    assert grid.latitude[0, 0] == pytest.approx(90 - from_pole)


def test_a_layer_is_known_by_both_surfaces(write):
    def layer(top, bottom):
        keys = {}
        for which, value in (("First", top), ("Second", bottom)):
            surface = f"Of{which}FixedSurface"
            keys |= {f"type{surface}": 104, f"scaleFactor{surface}": 1}
            keys[f"scaledValue{surface}"] = value
        return message("r", 10 * top + bottom, **keys)

    files = write(layer(2, 9), layer(5, 9), layer(5, 7))
    grids = [read_grid(files, f"r:{n}") for n in ("0.2", "0.5-0.9", "sigmaLayer0.5-0.7", "0.5")]
    assert [each.at(45, 0).item() for each in grids] == [29, 59, 57, 59]
    assert [codes(each) for each in grids] == [[], [], [], ["grid-repeated"]]


def mercator(**keys):
    handle = eccodes.codes_grib_new_from_samples("GRIB2")
    grid = {"gridType": "mercator", "shapeOfTheEarth": 6, "Ni": 4, "Nj": 3, "jScansPositively": 1}
    grid |= {"latitudeOfFirstGridPoint": 0, "longitudeOfFirstGridPoint": 10_000_000, "LaD": 0}
    grid |= {"orientationOfTheGrid": 0, "DiInMetres": 111199, "DjInMetres": 111199}
    for key, value in (grid | {"numberOfDataPoints": 12} | keys).items():
        eccodes.codes_set(handle, key, value)
    eccodes.codes_set_values(handle, FIELD.ravel())
    return eccodes.codes_get_message(handle)


def test_a_mercator_grid_has_rows_and_columns(write):
    assert read_grid(write(mercator()), "t").at(1, 12.5) == pytest.approx(6.5, abs=0.01)
    winding = read_grid(write(mercator(alternativeRowScanning=1), b" "), "t")
    assert winding.at(1, 12.5) == pytest.approx(4.5, abs=0.01)
    with pytest.raises(InputError, match="does not start in the south-west"):
        read_grid(write(mercator(jScansPositively=0), b"  "), "t")


@pytest.mark.parametrize(
    ("zone", "hour"), [(" -6:00", 6), ("-06:00", 6), (" -6", 6), (" +530", -5.5), ("Z", 0)]
)
def test_the_origins_zone_is_read_without_cftime(zone, hour, monkeypatch):
    read = cftime.num2date
    length = len("seconds since 2001-02-27 00:00:00")
    monkeypatch.setattr(cftime, "num2date", lambda n, unit, kind: read(n, unit[:length], kind))
    assert hours(read_grid(held(series([0], f"{HOURS} 00:00:00{zone}")), "x")) == [hour]


def test_grib_is_read_without_standard_error(write, monkeypatch):
    monkeypatch.setattr(sys, "__stderr__", None)
    assert read_grid(write(message("t", 280)), "t").at(45, 0) == 280


@pytest.mark.parametrize("step", [1, 0.5, 0.25])
def test_times_in_single_precision_are_rounded_to_what_they_can_hold(step):
    days = (36947 + step * np.arange(5) / 24).astype("f4")
    grid = read_grid(held(series(days, "days since 1900-01-01")), "x")
    assert hours(grid) == (step * np.arange(5)).tolist()
