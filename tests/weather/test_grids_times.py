"""Run, lead and valid time, in each of the ways that archives give them."""

import numpy as np
import pytest
import xarray as xr
from archives import RUNS, codes, forecasts, held, saved

from port.core.errors import InputError
from port.weather.grids import read_grid

RUN = {"standard_name": "forecast_reference_time"}
LEAD = {"standard_name": "forecast_period"}
TIME = {"standard_name": "time"}
ALL = forecasts().sel(level=850, drop=True)
AT_12 = ALL.isel(step=2)
FIRST = ALL.isel(time=0)
VALID = RUNS + ALL.step.values[2]
BY_VALID = FIRST.drop_vars("time").rename(step="time").assign_coords(time=RUNS[0] + ALL.step.values)
ONE_LEAD, ONE_RUN = np.s_[:, 2:], np.s_[:1, :]


def wrf():
    dataset = BY_VALID.drop_vars(["time", "lat", "lon"])
    dataset = dataset.rename(time="Time", lat="south_north", lon="west_east")
    north, east = (each.values for each in xr.broadcast(ALL.lat, ALL.lon))
    return dataset.assign(
        Times=("Time", np.array([f"2001-02-27_{h:02}:00:00" for h in (0, 6, 12)], "S19")),
        XLAT=(dataset.z.dims, [north] * 3, {"units": "degree_north"}),
        XLONG=(dataset.z.dims, [east] * 3, {"units": "degree_east"}),
    ).assign_attrs(SIMULATION_START_DATE="2001-02-27_00:00:00")


def wgrib2():
    start = RUNS[0].astype("datetime64[s]").astype(float)
    dataset = BY_VALID.copy(deep=True)
    dataset.time.attrs |= {"reference_time": start, "reference_time_type": 3}
    return dataset


LAYOUTS = {
    "run by lead": (ALL, np.s_[:, :]),
    "odd names": (
        ALL.rename(time="a", step="b").assign_coords(
            a=("a", RUNS, RUN), b=("b", [0, 360, 720], LEAD | {"units": "minutes"})
        ),
        np.s_[:, :],
    ),
    "lead in days": (
        ALL.assign_coords(step=("step", [0, 0.25, 0.5], {"units": "days"})),
        np.s_[:, :],
    ),
    "valid time on two axes": (
        ALL.assign_coords(valid_time=ALL.time + ALL.step).drop_vars("step"),
        np.s_[:, :],
    ),
    "THREDDS, two axes": (
        ALL.assign_coords(time1=ALL.time + ALL.step).drop_vars("step").rename(time="reftime"),
        np.s_[:, :],
    ),
    "THREDDS, an offset with the unit of a date": (
        ALL.rename(time="reftime", step="timeOffset").assign_coords(
            timeOffset=("timeOffset", [0, 6, 12], LEAD | {"units": "hours since 2001-02-27"})
        ),
        np.s_[:, :],
    ),
    "one record for each map": (
        ALL.rename(time="run").stack(record=("step", "run")).reset_index("record"),
        np.s_[:, :],
    ),
    "scalar step beside the run": (AT_12, ONE_LEAD),
    "scalar step beside valid_time": (
        AT_12.assign_coords(time=VALID).rename(time="valid_time"),
        ONE_LEAD,
    ),
    "scalar forecast_period": (
        AT_12.drop_vars("step").assign_coords(
            time=("time", VALID, TIME), ahead=((), 12, LEAD | {"units": "h"})
        ),
        ONE_LEAD,
    ),
    "a run along the valid time": (
        AT_12.drop_vars("step").assign_coords(time=VALID, began=("time", RUNS, RUN)),
        ONE_LEAD,
    ),
    "a run that is not listed as a coordinate": (
        AT_12.drop_vars("step").assign_coords(time=VALID).assign(reftime=("time", RUNS)),
        ONE_LEAD,
    ),
    "scalar reftime": (BY_VALID.rename(time="time3").assign_coords(reftime=RUNS[0]), ONE_RUN),
    "cfgrib, one run": (FIRST.assign_coords(valid_time=FIRST.time + FIRST.step), ONE_RUN),
    "WRF": (wrf(), ONE_RUN),
    "wgrib2": (wgrib2(), ONE_RUN),
}


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("given", ["file", "decoded", "raw"])
def test_the_run_and_the_lead_are_found(layout, given, tmp_path):
    dataset, (runs, leads) = LAYOUTS[layout]
    files = saved(tmp_path, dataset)
    if given != "file":
        files = held(dataset if given == "decoded" else xr.load_dataset(files[0], decode_cf=False))
    grid = read_grid(files, "z")
    np.testing.assert_array_equal(grid.times, RUNS[runs])
    assert grid.leads.tolist() == [0, 6, 12][leads]
    np.testing.assert_array_equal(grid.values, ALL.z.values[runs, leads])
    assert not grid.warnings


def test_each_variable_has_the_run_that_it_lists(tmp_path):
    dataset = BY_VALID.assign(w=BY_VALID.z).assign_coords(
        reftime=RUNS[0], reftime1=RUNS[0] - np.timedelta64(6, "h")
    )
    dataset.z.encoding["coordinates"], dataset.w.encoding["coordinates"] = "reftime", "reftime1"
    files = saved(tmp_path, dataset)
    assert [read_grid(files, name).leads[0] for name in "zw"] == [0, 6]


@pytest.mark.parametrize(
    ("dataset", "first_run", "code"),
    [
        (ALL.assign_coords(time=("time", RUNS, TIME)), RUNS[0], "grid-run"),
        (AT_12.assign_coords(time=("time", VALID, TIME)), RUNS[0], "grid-run"),
        (ALL.stack(record=("step", "time")).reset_index("record"), RUNS[0], "grid-run"),
        (BY_VALID.assign_coords(step=("time", ALL.step.values)), RUNS[0], "grid-run"),
        (BY_VALID[{"time": [2]}].assign_attrs(init_time="2001-02-27T00Z"), RUNS[0], "grid-run"),
        (ALL.assign_coords(step=[0, 6, 12]), RUNS[0], "grid-lead"),
    ],
)
def test_a_reading_that_the_file_does_not_prove_is_told(dataset, first_run, code):
    grid = read_grid(held(dataset), "z")
    assert (grid.times[0], grid.leads[-1], codes(grid)) == (first_run, 12, [code])


def test_a_lead_that_is_only_an_attribute_is_told():
    grid = read_grid(held(BY_VALID.assign_attrs(forecast_hour=24)), "z")
    assert (grid.leads.tolist(), codes(grid)) == ([0], ["grid-lead"])


def in_calendar(calendar, days):
    attrs = {"units": "days since 2000-02-27", "calendar": calendar}
    return AT_12.assign_coords(time=("time", days, attrs))


@pytest.mark.parametrize("decoded", [False, True])
def test_a_365_day_calendar_keeps_its_dates(decoded):
    dataset = in_calendar("noleap", [0, 1, 2])
    grid = read_grid(held(xr.decode_cf(dataset) if decoded else dataset), "z")
    assert grid.times.astype("M8[D]").astype(str).tolist() == [
        "2000-02-27",
        "2000-02-28",
        "2000-03-01",
    ]
    assert codes(grid) == ["grid-calendar"]


def test_hours_since_the_year_one_are_counted_in_the_mixed_calendar():
    attrs = {"units": "hours since 1-1-1 00:00:0.0"}
    dataset = AT_12.assign_coords(time=("time", 17067072.0 + np.arange(3), attrs))
    assert str(read_grid(held(dataset), "z").times[0]) == "1948-01-01T00:00:00"


def test_a_zone_in_the_unit_is_honoured():
    dataset = AT_12.assign_coords(
        time=("time", [0, 1, 2], {"units": "days since 2001-02-27 02:00:00 +02:00"})
    )
    np.testing.assert_array_equal(read_grid(held(dataset), "z").times, RUNS)


def test_a_map_without_a_time_is_left_out():
    grid = read_grid(held(in_calendar("standard", [0, np.nan, 2])), "z")
    np.testing.assert_array_equal(grid.values, ALL.z.values[::2, 2:])
    assert codes(grid) == ["grid-undated"]


@pytest.mark.parametrize(
    ("dataset", "cause"),
    [
        (in_calendar("360_day", [0, 1, 3]), "360_day calendar.*convert_calendar"),
        (in_calendar("standard", [0, 1, 1e30]), "no dates"),
        (AT_12.assign_coords(time=("time", [0, 1, 2], {"units": "months since 2000-1"})), "months"),
        (AT_12.drop_vars("time"), "has no time"),
        (AT_12.assign_coords(valid_time=("time", VALID + np.timedelta64(1, "D"))), "disagree"),
        (BY_VALID.assign_coords(reftime=RUNS[2]), "valid before its run"),
        (ALL.assign_coords(step=("step", [0, 1, 2], {"units": "months"})), "not a length of time"),
    ],
)
def test_times_that_cannot_be_read_are_refused(dataset, cause):
    with pytest.raises(InputError, match=cause):
        read_grid(held(dataset), "z")
