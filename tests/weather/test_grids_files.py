"""Levels, missing values, extra axes, several files and damaged ones."""

import netCDF4
import numpy as np
import pytest
import xarray as xr
from archives import codes, forecasts, held, saved

import port
from port.core.errors import InputError
from port.weather.grids import is_grid, read_grid

ALL = forecasts()
AT_500 = ALL.sel(level=500, drop=True)
EXPECTED = AT_500.z.values


def with_levels(values, **attrs):
    return ALL.rename(level="k").assign_coords(k=("k", values, attrs))


@pytest.mark.parametrize(
    ("dataset", "name", "level"),
    [
        (with_levels([85000, 50000], units="Pa"), "z:500", 500),
        (ALL.assign_coords(level=("level", [850, 500], {"units": "1"})), "z:500", 500),
        (with_levels([85, 50], units="kPa"), "Z:500hPa", 500),
        (with_levels([85000, 50000], standard_name="air_pressure"), "z:500.0", 500),
        (with_levels([1000, 500], units="Pa"), "z:5", 5),
        (with_levels([850, 500], units="m", positive="up"), "z:500m", None),
        (with_levels([2, 10], units="m", axis="Z"), "z:10", None),
        (AT_500.assign_coords(p=((), 500, {"units": "millibar"})), "z", 500),
        (AT_500.rename(z="z500"), "z500:500", None),
    ],
)
def test_a_level_is_found_by_its_attributes(dataset, name, level):
    grid = read_grid(held(dataset), name)
    np.testing.assert_array_equal(grid.values, EXPECTED)
    assert (grid.level, grid.warnings) == (level, ())


@pytest.mark.parametrize(
    ("datasets", "name", "cause"),
    [
        ([ALL], "z:700", "no level '700', only 850 hPa, 500 hPa"),
        ([ALL], "z", "name one, like z:850"),
        ([ALL.isel(level=0), ALL.isel(level=1)], "z", "name one, like z:850"),
        ([AT_500.assign_coords(p=((), 250, {"units": "hPa"}))], "z:700", "only 250 hPa"),
        ([with_levels([850, 500], units="m", positive="up")], "z:500", "only 850m, 500m"),
        ([AT_500.rename(z="z500")], "z500:700", "only 500 hPa"),
        ([AT_500], "thickness(z:1000,z:500)", "the same values"),
        ([ALL], "zz:500", "no variable 'zz'; did you mean z"),
        ([AT_500.expand_dims(number=3)], "z", r"3 values along number.*mean\('number'\)"),
        (
            [AT_500, AT_500.assign(z=AT_500.z.copy(data=AT_500.z.values + 1))],
            "z",
            "given twice, with different values",
        ),
        ([AT_500, AT_500.assign_coords(lat=[1, 2, 3])], "z", "another grid"),
        ([AT_500, AT_500.assign(z=AT_500.z.assign_attrs(units="K"))], "z", "'K', but 'm'"),
        ([AT_500.astype(str)], "z", "does not hold numbers"),
        ([AT_500.isel(time=[])], "z", "has no values"),
        ([AT_500.assign(z=AT_500.z.assign_attrs(valid_max=-1))], "z", "all outside"),
    ],
)
def test_what_is_not_there_or_is_ambiguous_is_refused(datasets, name, cause):
    with pytest.raises(InputError, match=cause):
        read_grid(held(*datasets), name)


def test_an_unstated_level_is_told():
    assert codes(read_grid(held(AT_500), "z:700")) == ["grid-level"]


def test_the_scalar_level_of_another_variable_is_not_taken(tmp_path):
    dataset = ALL.isel(level=1).assign(slp=AT_500.z)
    dataset.slp.encoding["coordinates"] = None
    files = saved(tmp_path, dataset)
    assert [read_grid(files, name).level for name in ("z", "slp")] == [500, None]


PACKED = {"scale_factor": 0.5, "add_offset": 100.0}


@pytest.mark.parametrize(
    ("kind", "code", "attrs", "told"),
    [
        ("f4", -1, {"_FillValue": np.float32(-1)}, []),
        ("f4", -2, {"missing_value": np.float32([-1, -2])}, []),
        ("f4", 9.96921e36, {}, []),
        ("f4", -9999, {}, ["grid-missing-code"]),
        ("f4", -5, {"valid_range": [12.0, 215.0]}, ["grid-valid-range"]),
        ("f4", -5, {"valid_min": 12}, ["grid-valid-range"]),
        ("f4", 216, {"valid_max": 215}, ["grid-valid-range"]),
        ("i2", 231, PACKED | {"valid_range": np.int16([-176, 230])}, ["grid-valid-range"]),
        ("i2", 231, PACKED | {"valid_range": np.float32([12, 215])}, ["grid-valid-range"]),
        ("i2", 999, PACKED | {"_FillValue": np.int16(999)}, []),
    ],
)
@pytest.mark.parametrize("given", ["file", "decoded", "raw"])
@pytest.mark.filterwarnings("ignore:.*multiple fill values")
def test_missing_values_are_nan(kind, code, attrs, told, given, tmp_path):
    raw = ((EXPECTED - attrs.get("add_offset", 0)) / attrs.get("scale_factor", 1)).astype(kind)
    raw[1, 1, 1, 1] = code
    (path,) = saved(tmp_path, AT_500.drop_vars("z"))
    with netCDF4.Dataset(path, "a") as file:
        z = file.createVariable("z", kind, AT_500.z.dims, fill_value=attrs.get("_FillValue"))
        z[:] = raw
        z.setncatts({key: value for key, value in attrs.items() if key != "_FillValue"})
    opened = xr.load_dataset(path, decode_cf=given == "decoded")
    grid = read_grid([path] if given == "file" else held(opened), "z")
    expected = EXPECTED.copy()
    expected[1, 1, 1, 1] = np.nan
    np.testing.assert_array_equal(grid.values, expected)
    assert codes(grid) == told
    assert opened.identical(xr.load_dataset(path, decode_cf=given == "decoded"))


def test_minus_999_among_its_like_is_a_value():
    grid = read_grid(held(AT_500 - 1011), "z")
    assert (grid.values.min(), grid.warnings) == (-999, ())


def test_final_and_provisional_values_are_merged():
    early = AT_500.time < AT_500.time[2]
    dataset = xr.concat([AT_500.where(early), AT_500.where(~early)], "expver")
    grid = read_grid(held(dataset.transpose("time", ...)), "z")
    np.testing.assert_array_equal(grid.values, EXPECTED)


def test_files_may_overlap_leave_gaps_and_differ_in_unit():
    in_dam = AT_500.assign(z=(AT_500.z / 10).assign_attrs(units="dam"))
    parts = AT_500.isel(time=[0, 1]), in_dam.isel(time=[1, 2], step=[0, 1])
    grid = read_grid(held(ALL.rename(z="t"), *parts), "z")
    expected = EXPECTED.copy()
    expected[2, 2] = np.nan
    np.testing.assert_allclose(grid.values, expected, rtol=1e-6)
    assert (grid.unit, codes(grid)) == ("m", ["grid-converted"])


def test_many_files_with_one_doubt_give_one_warning():
    grid = read_grid(held(*(AT_500.isel(time=n) for n in range(3))), "z:500")
    assert [(each.code, each.count) for each in grid.warnings] == [("grid-level", 3)]


def test_a_pattern_stands_for_its_files(tmp_path):
    (folder := tmp_path / "run[1]").mkdir()
    saved(folder, *(AT_500.isel(step=n) for n in range(3)))
    (folder / "part0.nc.idx").touch()
    assert is_grid(folder / "part*")
    np.testing.assert_array_equal(read_grid([folder / "part*"], "z").values, EXPECTED)
    with pytest.raises(InputError, match="matches no file"):
        read_grid([folder / "f*.nc"], "z")


def test_an_output_never_replaces_a_file_that_a_pattern_matches(wxport, tmp_path):
    wxport("examples", ".")
    deck = tmp_path / "mos.nml"
    text = deck.read_text(encoding="utf-8").replace("mos_grids.nc", "mos_g*.nc")
    deck.write_text(text, encoding="utf-8")
    done = wxport("mos", "derive", deck, "-o", "mos_grids.nc")
    assert done.exit_code == 2
    assert is_grid(tmp_path / "mos_grids.nc")


@pytest.mark.parametrize("format", ["NETCDF3_CLASSIC", "NETCDF3_64BIT_DATA", "NETCDF4"])
def test_a_file_that_is_cut_short_is_refused(format, tmp_path):
    (path,) = saved(tmp_path, AT_500, format=format, engine="netcdf4")
    np.testing.assert_array_equal(read_grid([path], "z").values, EXPECTED)
    (cut := tmp_path / "cut.nc").write_bytes(path.read_bytes()[:-12])
    with pytest.raises(InputError, match="cut short"):
        read_grid([cut], "z")


def test_the_limit_holds_for_all_files_together(monkeypatch):
    monkeypatch.setattr(port.core.limits, "GRID_VALUES", EXPECTED.size - 1)
    with pytest.raises(InputError, match="108 values, and the limit is 107"):
        read_grid(held(*(AT_500.isel(time=n) for n in range(3))), "z")
    with pytest.raises(InputError, match="every lead of every run"):
        read_grid(held(*(AT_500.isel(time=n, step=n) for n in range(3))), "z")


def test_inspect_shows_what_was_understood(wxport, tmp_path):
    dataset = ALL.assign(t=AT_500.z.expand_dims(number=2))
    shown = " ".join(wxport("inspect", *saved(tmp_path, dataset)).stdout.split())
    for words in (
        "3 rows by 4 columns; latitude 40 to 50, longitude -5 to 10",
        "2001-02-27 00:00 to 2001-03-01 00:00 UTC; 3 runs",
        "0, 6, 12 h",
        "z m 850, 500 hPa 0%",
        "t has 2 values along number",
    ):
        assert words in shown
