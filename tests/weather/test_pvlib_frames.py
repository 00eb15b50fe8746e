"""A DataFrame gives the same hours as the file that it came from."""

import io
from pathlib import Path

import numpy as np
import pandas as pd
import pvlib
import pytest
from pvlib import iotools

import port
from port.weather.tables.table import read_table

SHIPPED = Path(pvlib.__file__).parent / "data"
QUANTITIES = ("temperature", "humidity", "wind", "sky_cover", "radiation", "longwave")


def assert_same_hours(found, expected):
    np.testing.assert_array_equal(found.times, expected.times)
    for quantity in QUANTITIES:
        np.testing.assert_allclose(getattr(found, quantity), getattr(expected, quantity))


def codes(hourly):
    return [notice.code for notice in hourly.warnings]


def turn_of_february(name, header):
    """Four days of a typical year, whose February and March come from different years."""
    lines = (SHIPPED / name).read_text(encoding="ascii").splitlines(keepends=True)
    return "".join(lines[:header] + lines[header + 57 * 24 : header + 61 * 24])


def made_up(count):
    times = pd.date_range("2021-01-01", periods=count, freq="h")
    sun = (400 * np.cos((times.hour - 11.5) * np.pi / 12)).to_numpy().clip(0).round()
    return zip(times, np.arange(count) % 17, sun, strict=True)


def epw():
    header = "LOCATION,Here,,,,1,40,-75,-5,9\n" + "COMMENTS,x\n" * 6 + "DATA PERIODS,1,1\n"
    return header + "".join(
        f"{t:%Y,%m,%d},{t.hour + 1},0,?,{99.9 if n == 3 else n},-2,{50 + n},99000,0,0,{300 + n},"
        f"{sun},0,{sun},0,0,0,0,90,{n / 4},{n % 10},0{',0' * 11}\n"
        for t, n, sun in made_up(48)
    )


def nsrdb():
    header = (
        "Source,Location ID,Latitude,Longitude,Time Zone,Elevation,Local Time Zone,Version\n"
        "NSRDB,7,40,-105,-7,9,-7,v3.2\n"
        "Year,Month,Day,Hour,Minute,GHI,Temperature,Relative Humidity,Wind Speed\n"
    )
    rows = (f"{t:%Y,%m,%d,%H},0,{sun},{n},{50 + n},{n / 4}\n" for t, n, sun in made_up(48))
    return header + "".join(rows)


def pvgis():
    header = (
        "Latitude (decimal degrees): 10.0\nLongitude (decimal degrees): 8.0\nElevation (m): 9\n"
        + "month,year\n"
        + "".join(f"{month},2021\n" for month in range(1, 13))
        + "time(UTC),T2m,RH,G(h),IR(h),WS10m\n"
    )
    rows = (f"{t:%Y%m%d:%H%M},{n},{50 + n},{sun},{300 + n},{n}\n" for t, n, sun in made_up(8760))
    return header + "".join(rows)


def read_psm(path, **options):
    reader = getattr(iotools, "read_nsrdb_psm4", None) or iotools.read_psm3
    return reader(path, **options)


def read_pvgis(path, **options):
    data, *rest = iotools.read_pvgis_tmy(path, "csv", **options)
    return data, rest[0] if len(rest) == 1 else {"inputs": rest[1]}  # four items before 0.13


FORMATS = {
    "tmy3": (lambda: turn_of_february("723170TYA.CSV", 2), iotools.read_tmy3),
    "tmy2": (lambda: turn_of_february("12839.tm2", 1), iotools.read_tmy2),
    "epw": (epw, iotools.read_epw),
    "nsrdb": (nsrdb, read_psm),
    "pvgis": (pvgis, read_pvgis),
}


@pytest.fixture
def saved(tmp_path):
    def save(name):
        path = tmp_path / name
        path.write_text(FORMATS[name][0](), encoding="ascii")
        return path

    return save


@pytest.mark.parametrize(
    ("name", "options"),
    [
        *((name, {}) for name in ("tmy2", "epw")),
        *((n, {"map_variables": m}) for n in ("tmy3", "nsrdb", "pvgis") for m in (True, False)),
    ],
)
def test_a_frame_gives_the_hours_of_its_file(saved, name, options):
    path = saved(name)
    zone = {"utc_offset": 1} if name == "pvgis" else {}
    expected = port.read_hourly(path, **zone)
    data, metadata = FORMATS[name][1](path, **options)
    pair = port.read_hourly((data, metadata), **zone)
    assert_same_hours(pair, expected)
    assert (pair.site, pair.wind_height) == (expected.site, expected.wind_height)
    assert codes(pair) == codes(expected)
    for alone in (data, data.to_csv().encode()):
        found = port.read_hourly(alone, **zone)
        assert_same_hours(found, expected)
        assert found.site.utc_offset == expected.site.utc_offset


@pytest.mark.parametrize("name", ["tmy3", "tmy2", "epw", "nsrdb"])
def test_another_zone_or_none_changes_nothing(saved, name):
    path = saved(name)
    data, metadata = FORMATS[name][1](path)
    reread = pd.read_csv(io.StringIO(data.to_csv()))
    for frame in (data.tz_convert("UTC"), data.tz_localize(None), reread, data.convert_dtypes()):
        assert_same_hours(port.read_hourly((frame, metadata)), port.read_hourly(path))


@pytest.mark.parametrize("name", ["tmy3", "tmy2", "epw", "nsrdb"])
def test_a_title_above_a_saved_frame_changes_nothing(saved, name):
    path = saved(name)
    data, _ = FORMATS[name][1](path)
    titled = f"My site\n{data.to_csv()}".encode()
    assert_same_hours(port.read_hourly(titled), port.read_hourly(path))


def test_a_tmy3_frame_is_known_in_any_letter_case(saved):
    path = saved("tmy3")
    data, _ = iotools.read_tmy3(path, map_variables=True)
    assert_same_hours(port.read_hourly(data.rename(columns=str.upper)), port.read_hourly(path))


def test_a_coerced_year_is_kept(saved):
    path = saved("tmy3")
    data, _ = iotools.read_tmy3(path, coerce_year=1990, map_variables=True)
    found = port.read_hourly(data[:-1])  # pvlib puts the last row in the next year
    assert (str(found.times[0]), str(found.times[-1])) == ("1990-02-27T00", "1990-03-02T22")
    np.testing.assert_array_equal(found.temperature, port.read_hourly(path).temperature[:-1])


def test_stamps_that_are_not_proved_are_warned_of_and_not_shifted(saved):
    data = iotools.read_tmy3(saved("tmy3"), map_variables=True)[0][:40]
    expected = port.read_hourly(data)
    few = data[["temp_air", "relative_humidity", "wind_speed", "ghi", "TotCld (tenths)"]]
    with pytest.warns(port.InputWarning, match="hour_ending=True"):
        late = port.read_hourly(few)
    np.testing.assert_array_equal(late.times, expected.times + np.timedelta64(1, "h"))
    told = port.read_hourly(few, hour_ending=True)
    assert_same_hours(told, expected)
    assert not told.warnings
    centred = port.read_hourly(data.shift(freq="-30min"))
    assert_same_hours(centred, expected)
    assert codes(centred) == ["stamp-guess"]


def test_a_resampled_frame_goes_by_its_index(saved):
    data, _ = iotools.read_epw(saved("epw"))
    found = port.read_hourly(data.resample("3h").mean(numeric_only=True))
    assert (str(found.times[0]), found.step) == ("2021-01-01T00", 3)
    assert "stamp-guess" in codes(found)


def test_tenths_that_were_rescaled_are_asked_about(saved):
    path = saved("tmy2")
    data, _ = iotools.read_tmy2(path)
    data["DryBulb"] /= 10
    with pytest.raises(port.InputError, match="'DryBulb' does not say its unit"):
        port.read_hourly(data)
    found = port.read_hourly(data, columns={"temperature": "DryBulb:C"})
    assert_same_hours(found, port.read_hourly(path))


@pytest.mark.parametrize("name", ["tmy3", "epw", "nsrdb"])
@pytest.mark.parametrize("zone", [None, 0, 5.5])
def test_the_hours_own_frame_is_read_back(saved, name, zone):
    hourly = port.with_sun(port.read_hourly(saved(name), utc_offset=zone))
    again = port.read_hourly(hourly.to_frame())
    assert_same_hours(again, hourly)
    np.testing.assert_allclose(again.extraterrestrial, hourly.extraterrestrial)
    for field in ("site", "typical", "wind_height", "step"):
        assert getattr(again, field) == getattr(hourly, field)


def test_an_index_of_times_is_the_time_whatever_stands_beside_it():
    times = pd.date_range("2021-07-01 12:00", periods=3, freq="h", tz="America/New_York")
    plain = pd.DataFrame({"temp_c": pd.array([20, None, 22], "Int64")}, times)
    by_station = pd.concat({"A": plain}, names=["station"])
    beside = plain.assign(date=times.date, year=2021, month=7, day=1)
    for frame in (plain, by_station, beside, beside.to_csv().encode(), plain["temp_c"]):
        found = port.read_hourly(frame, utc_offset=-5)
        assert str(found.times[0]) == "2021-07-01T11"
        np.testing.assert_array_equal(found.temperature, [20, np.nan, 22])


def test_durations_are_hours_and_the_frame_is_left_alone():
    frame = pd.DataFrame({"date": "2021-07-01", "lead": pd.to_timedelta(["36h", "90min"])})
    assert read_table(frame).numbers("lead").tolist() == [36, 1.5]
    assert frame["lead"].dtype.kind == "m"


@pytest.mark.parametrize(
    "arguments",
    [
        {"latitude": "north"},
        {"longitude": np.array([1, 2])},
        {"utc_offset": [5]},
        {"humidity": "damp"},
        {"columns": ["temperature"]},
        {"columns": {"temperature": 3}},
        {"station": ["A"]},
        {"utc": "no"},
        {"card_wind": "m/s"},
        {"date_order": 1},
    ],
)
def test_a_wrong_argument_is_refused_by_name(arguments):
    with pytest.raises(port.InputError, match=next(iter(arguments)).replace("_", ".")):
        port.read_hourly(b"time,temp_c\n2021-07-01 12:00,5\n", **arguments)


def test_a_station_may_be_a_number():
    table = b"time,station,temp_c\n2021-07-01 12:00,0,5\n2021-07-01 12:00,7,6\n"
    assert port.read_hourly(table, station=0).temperature.tolist() == [5]


def test_only_the_zone_is_asked_for_where_only_it_is_needed():
    with pytest.raises(port.InputError, match="utc_offset") as refused:
        port.read_hourly(b"time,temp_c\n2021-07-01 12:00Z,5\n")
    assert "itude" not in str(refused.value)
