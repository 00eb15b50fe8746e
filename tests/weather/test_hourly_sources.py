"""What each source's own documents say of its flags, stamps, heights and places."""

import gzip
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from click.testing import CliRunner
from numpy.testing import assert_allclose, assert_array_equal
from pvlib import iotools

import port
from port.cli.commands.inspect import inspect
from port.weather.hourly.needs import anemometer

pytestmark = pytest.mark.filterwarnings("ignore")
MIAMI = Path(__file__).parents[2] / "fixtures/miami.tm2.gz"


def text(*lines):
    return ("\n".join(lines) + "\n").encode()


def read(*lines, **options):
    return port.read_hourly(text(*lines), **options)


def codes(hourly):
    return [notice.code for notice in hourly.warnings]


def inspected(data, folder, *options):
    path = folder / "weather.txt"
    path.write_bytes(data)
    return CliRunner().invoke(inspect, [str(path), *options]).output


def frame(**columns):
    index = pd.date_range("2023-01-01", periods=3, freq="h", tz="UTC")
    return pd.DataFrame({"temp_air": [1.0, 2, 3], **columns}, index)


def ghcnh(flags, source=343):
    times = pd.date_range("2020-01-15", periods=len(flags), freq="h")
    rows = (f"{t:%Y-%m-%dT%H:%M}|{t.hour}|{flags[n]}|{source}" for n, t in enumerate(times))
    return text("DATE|temperature|temperature_Quality_Code|temperature_Source_Code", *rows)


@pytest.mark.parametrize(
    ("source", "failed", "good"),
    [
        (343, [*"LFDWKTSVNEHodhwpf", "Sk", "1;K", "2-Suspect"], [*"15AUPIMCR", "9-Missing", "NA"]),
        (223, [*"UC5S"], ["", "1", "4"]),
    ],
)
def test_ghcnh_checks_fail_a_value_in_either_case(source, failed, good):
    hourly = port.read_hourly(ghcnh([*good, *failed], source), utc_offset=0)
    assert np.isnan(hourly.temperature).tolist() == [False] * len(good) + [True] * len(failed)


def test_a_few_flags_are_counted_and_many_are_warned_of(tmp_path):
    few, many = (ghcnh(["S"] * count + ["1"] * (40 - count)) for count in (2, 3))
    hourly = port.read_hourly(few, utc_offset=0)
    assert not hourly.warnings and np.isnan(hourly.temperature).sum() == 2
    assert hourly.sources[0].columns[-1].flagged == 2
    assert "2 values of temperature" in inspected(few, tmp_path, "--utc-offset", "0")
    assert codes(port.read_hourly(many, utc_offset=0)) == ["flagged"]


def test_a_few_daily_flags_are_counted_without_a_warning(tmp_path):
    days = ["  555 GX"] + [f"{200 + day:5}  X" for day in range(30)]
    shown = inspected(text(f"USW00023234194501TMAX{''.join(days)}"), tmp_path)
    assert "Flagged as bad" in shown and "1 value" in shown and "left out" not in shown


def test_lcd_drops_a_suspect_amount_and_passes_a_lone_height():
    skies = ["CLR:00", "OVC:08s 25", "FEW:02 9 BKN:07s 25", "OVC:08 25s", "41"]
    hourly = read(
        "STATION,DATE,REPORT_TYPE,HourlyDryBulbTemperature,HourlySkyConditions",
        *(f"72219013874,2020-01-01T0{h}:52:00,FM-15,50,{sky}" for h, sky in enumerate(skies)),
    )
    assert_array_equal(hourly.sky_cover, [0, np.nan, np.nan, 10, np.nan])
    assert [(notice.code, notice.count) for notice in hourly.warnings] == [("flagged", 2)]


@pytest.mark.parametrize("ending", [False, True])
def test_dwds_hourly_sunlight_ends_at_its_stamp(ending):
    rows = (f"3987;20230620{hour:02}:09;{36 * (hour - 4)};  -999;eor" for hour in (5, 6, 7))
    header = "STATIONS_ID;MESS_DATUM;FG_LBERG;ATMO_LBERG;eor"
    hourly = read(header, *rows, utc_offset=1, hour_ending=ending)
    assert str(hourly.times[0]) == "2023-06-20T05" and not hourly.warnings
    assert_allclose(hourly.radiation, [100, 200, 300])


def test_dwds_ten_minute_sums_end_at_their_stamps_beside_instants():
    times = pd.date_range("2023-06-20 10:00", periods=13, freq="10min")
    rows = (f"3987;{t:%Y%m%d%H%M};{t.hour};{6 if n <= 6 else 12};eor" for n, t in enumerate(times))
    hourly = read("STATIONS_ID;MESS_DATUM;TT_10;GS_10;eor", *rows, utc_offset=0)
    assert_allclose(hourly.temperature[:2], [10, 11])
    assert_allclose(hourly.radiation[:2], [100, 200])


def test_uscrns_wind_is_at_its_own_height():
    mapped = port.read_hourly(frame(WBANNO=53131, wind_speed=2.0), utc_offset=-7)
    headed = read(
        "WBANNO,time,WIND_1_5", "53131,2023-01-01 00:00,2", columns={"wind": "WIND_1_5:m/s"}
    )
    assert mapped.wind_height == headed.wind_height == 1.5
    assert port.read_hourly(frame(wind_speed=2.0), utc_offset=-7).wind_height is None


def test_cimis_has_its_wind_at_2_m_and_its_hours_ending(tmp_path):
    data = text(
        "Stn Id,Stn Name,CIMIS Region,Date,Hour (PST),Air Temp (C),Wind Speed (m/s)",
        *(f"6,Davis,Sacramento Valley,7/20/2023,0{hour}00,2{hour},2" for hour in (1, 2, 3)),
    )
    hourly = port.read_hourly(data)
    assert (str(hourly.times[0]), hourly.temperature[0]) == ("2023-07-20T00", 21)
    weather, height = anemometer(hourly, None)
    assert height == 2 and not weather.warnings
    assert "Wind height" in inspected(data, tmp_path)


def test_ndbcs_wind_height_is_asked_for_and_not_assumed():
    rows = (f"2023 07 01 0{hour} 00 180 5.0 20.{hour}" for hour in range(3))
    hourly = read("#YY MM DD hh mm WDIR WSPD ATMP", *rows, utc_offset=-5)
    weather, height = anemometer(hourly, None)
    assert height == 10 and "give wind_height=4" in weather.warnings[0].message
    assert not anemometer(hourly, 4.1)[0].warnings


@pytest.mark.parametrize("written", [105.92, -105.92])
def test_surfrad_is_west_of_greenwich(written, tmp_path):
    path = tmp_path / "slv.dat"
    rows = (f"2016 1 1 1 {hour} 0 {hour}.0 100.0" + " 20.0 0" * 20 for hour in range(3))
    path.write_bytes(text(" Alamosa", f" 37.70 {written} 2317 m version 1", *rows))
    site = port.read_hourly(iotools.read_surfrad(path), utc_offset="auto").site
    assert (site.longitude, site.utc_offset) == (-105.92, -7)


def test_pvlibs_longwave_is_read_under_an_index_of_any_name():
    hourly = port.read_hourly(frame(longwave_down=[300.0, 310, 320]).rename_axis("w"), utc_offset=0)
    assert_array_equal(hourly.longwave, [300, 310, 320])
    assert str(hourly.times[0]) == "2023-01-01T00" and "unused-column" not in codes(hourly)


def test_solaranywhere_ends_its_hours_until_its_index_is_moved(tmp_path):
    path = tmp_path / "site.csv"
    about = '"LatLon Resolution: 0.100 / Averaging Method: End of Period"'
    rows = (f"01/02/2021 0{hour}:00,{hour}" for hour in (1, 2, 3))
    header = "ObservationTime(LST),AmbientTemperature (deg C)"
    path.write_bytes(text(f"0,Site,VT,-5,44.5,-73.2,60,{about}", header, *rows))
    data, metadata = iotools.read_solaranywhere(path)
    hourly = port.read_hourly((data, metadata))
    assert (str(hourly.times[0]), hourly.temperature[0], codes(hourly)) == ("2021-01-02T00", 1, [])
    moved = port.read_hourly((data.shift(-1, freq="h"), metadata))
    assert (moved.times[0], codes(moved)) == (hourly.times[0], ["stamp-guess"])


def test_a_typical_years_record_stays_whole_in_the_hour_that_it_ends():
    lines = gzip.decompress(MIAMI.read_bytes()).decode("ascii").splitlines()[1:]
    hourly = port.read_hourly(MIAMI)
    assert lines[12][7:9] == "13" and str(hourly.times[12]).endswith("T12")
    assert_allclose(hourly.temperature, [int(line[67:71]) / 10 for line in lines])
    assert_allclose(hourly.radiation, [int(line[17:21]) for line in lines])


def test_the_nsrdbs_fill_flag_and_wind_height_need_no_warning():
    hourly = read(
        "Source,Location ID,Latitude,Longitude,Time Zone,Local Time Zone,Version",
        "NSRDB,1,40.5,-108.5,-7,-7,v4.0.0",
        "Year,Month,Day,Hour,Minute,Temperature,DNI,Fill Flag,GHI,Wind Speed",
        *(f"2023,6,1,{hour},30,20,500,3,600,2" for hour in (10, 11, 12)),
    )
    weather, height = anemometer(hourly, None)
    assert height == 2 and not weather.warnings


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "zone"),
    [
        ("formats/global-hourly-jeddah-2023.csv.xz", 3),
        ("formats/isd-722540-13904-2014.xz", -6),
        ("formats/lcd-v1-atlanta-2020.csv.xz", -5),
        ("formats/ghcnh-jfk-2025.psv.xz", -5),
        ("old-layouts/tmy-denver.tmy.xz", -7),
    ],
)
def test_a_sound_archive_is_read_without_a_warning(weather, name, zone):
    assert not port.read_hourly(weather / "hourly" / name, utc_offset=zone).warnings
