"""A DataFrame is read as typed columns, and gives what its own CSV file gives."""

import numpy as np
import pandas as pd
import pytest
import xarray as xr

import port
from port.core.notices import Notices
from port.reading import read_text
from port.reading.frame_columns import FrameColumn
from port.weather.tables.daily import read_daily
from port.weather.tables.runs import run_times
from port.weather.tables.table import read_table

pytestmark = pytest.mark.filterwarnings("ignore::port.InputWarning")
HOURS = pd.date_range("2021-03-01", periods=48, freq="h", name="time")


def random_frame(rng):
    count = int(rng.choice([30, 260]))
    zone = rng.choice([None, "UTC", "America/New_York", "Asia/Kolkata"])
    start = rng.choice(["2021-03-10", "2021-11-03 05:00"])
    times = pd.date_range(start, periods=count, freq=rng.choice(["h", "30min", "3h"]), tz=zone)
    columns = {}
    for name, (low, high) in {"temp_c": (-5, 5), "rh_pct": (30, 90), "wind_ms": (0, 9)}.items():
        kind = rng.choice(["float64", "float32", "Float32", "Int64", "object", "category"])
        values = rng.uniform(low, high, count).round(0 if kind == "Int64" else rng.choice([1, 12]))
        values[rng.random(count) < 0.05] = np.nan
        values[rng.random(count) < 0.02] = -999 if kind == "Int64" else -999.9
        columns[name] = pd.Series(values, times).astype(kind)
    frame = pd.DataFrame(columns).assign(station=rng.choice(np.array(["A, b", 7], object)))
    return frame.rename_axis(rng.choice([None, "time", "date"]))


@pytest.mark.parametrize("seed", range(25))
def test_a_frame_and_its_csv_file_give_the_same_hours(seed):
    frame = random_frame(np.random.default_rng(seed))
    text = frame.to_csv().encode()
    if frame.index.name and seed % 2:
        frame = frame.reset_index()
    typed, parsed = (port.read_hourly(data, utc_offset=-5) for data in (frame, text))
    pd.testing.assert_frame_equal(typed.to_frame(), parsed.to_frame(), check_exact=True)
    assert typed.site == parsed.site
    assert [(n.code, n.count) for n in typed.warnings] == [
        (n.code, n.count) for n in parsed.warnings
    ]
    table, file = read_table(frame), read_table(text)
    assert all(table.cells(name) == file.cells(name) for name in file.names)


def test_no_reader_spells_a_whole_column_of_numbers_or_times(monkeypatch):
    spell, longest = FrameColumn.cells, []
    monkeypatch.setattr(FrameColumn, "cells", lambda c, r: longest.append(len(r)) or spell(c, r))
    days = pd.date_range("2021-01-01", periods=900, name="date")
    frame = pd.DataFrame({"tmax_c": 9.5, "temp_c": 4.0, "rh": 60, "lead": 24}, days)
    assert read_daily(frame).series[0].values[0] == 9.5
    assert run_times(read_table(frame)).leads[0] == 24
    assert np.nanmax(port.read_hourly(frame).humidity) == 60
    assert max(longest) <= 200


def test_an_error_gives_the_line_and_the_index_label():
    frame = pd.DataFrame({"temp_c": [1.0] * 5 + ["warm"] + [2.0] * 42}, HOURS)
    with pytest.raises(
        port.InputError, match=r"line 7: 'warm'.*label '2021-03-01 05:00:00'"
    ) as bad:
        port.read_hourly(frame)
    assert (bad.value.source, bad.value.line) == ("the DataFrame", 7)


def test_a_missing_time_is_refused():
    with pytest.raises(port.InputError, match=r"line 3: .* is not a date"):
        port.read_hourly(pd.DataFrame({"time": [HOURS[0], pd.NaT, HOURS[2]], "temp_c": 1.0}))


def test_a_frame_with_no_rows_is_refused():
    with pytest.raises(port.InputError, match="has no rows under its header"):
        port.read_hourly(pd.DataFrame({"temp_c": 1.0}, HOURS)[:0])


def test_units_empty_rows_and_a_total_are_no_data():
    rows = [[None, "C"], ["2021-03-01", 1], [None, None], ["2021-03-02", 2], ["total", 3]]
    notices = Notices()
    table = read_table(pd.DataFrame(rows, columns=["date", "t"]), notices=notices)
    assert [notice.code for notice in notices] == ["note-skipped"]
    assert (table.unit_of("t"), table.numbers("t").tolist()) == ("C", [1, 2])
    assert table.lines.tolist() == [3, 5]


def test_a_typed_number_has_no_thousands_mark():
    frame = pd.DataFrame({"a": 1.234, "b": "2,5"}, HOURS)
    assert [read_table(frame).numbers(name)[0] for name in "ab"] == [1.234, 2.5]


def test_pvlib_s_temperature_needs_no_sunlight_beside_it():
    hourly = port.read_hourly(pd.DataFrame({"temp_air": 20.0, "wind_speed": 3.0}, HOURS))
    assert (hourly.temperature[0], hourly.wind[0]) == (20, 3)
    assert any("pvlib's units" in notice.message for notice in hourly.warnings)


def test_a_dataset_is_read_if_it_is_one_time_series():
    values = (("time", "lat", "lon"), np.full((48, 2, 1), 293.15), {"units": "K"})
    grid = xr.Dataset({"air_temperature": values}, {"time": HOURS, "lat": [40, 41], "lon": [-75]})
    hourly = port.read_hourly(grid.sel(lat=41), utc=True, utc_offset=-5)
    np.testing.assert_allclose(hourly.temperature, 20)
    assert (hourly.site.latitude, str(hourly.times[0])[:13]) == (41, "2021-02-28T19")
    for other in (grid, grid.isel(time=0)):
        with pytest.raises(port.InputError, match="is a grid where a table is needed"):
            port.read_hourly(other)


def test_a_frame_is_refused_where_text_is_needed():
    with pytest.raises(port.InputError, match="cannot stand for a file of text"):
        read_text(pd.DataFrame({"a": [1]}))
