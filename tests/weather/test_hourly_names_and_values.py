"""Names and units of columns, held against their values. Every input here is made up."""

import json
import re
import shlex

import numpy as np
import pandas as pd
import pytest
from notices import warned

import port
from port.reading import named_bytes

pytestmark = pytest.mark.filterwarnings("ignore")
HOURS = np.arange(72)
WAVE = np.sin(HOURS * np.pi / 12)
AIR, WIND, HUMIDITY = (20 + 5 * WAVE).round(1), (4 + 2 * WAVE).round(1), (60 - 20 * WAVE).round()
SUN = (800 * np.sin((HOURS % 24 - 6) * np.pi / 12)).clip(0).round()


def frame(columns, start="2021-07-01", time="time", step="h"):
    count = len(next(iter(columns.values())))
    return pd.DataFrame(columns, pd.date_range(start, periods=count, freq=step, name=time))


@pytest.fixture(params=["file", "frame"])
def read(request):
    def reader(columns, *, start="2021-07-01", time="time", step="h", named=None, **options):
        data = frame(columns, start, time, step)
        if request.param == "file":
            data = named_bytes(data.to_csv().encode(), "made.csv")
        return port.read_hourly(data, columns=named, **options)

    return reader


def advised(message):
    return json.loads(re.findall(r"columns=(\{.*?\})", str(message))[-1])


def test_a_flux_towers_f_means_filled(read):
    hourly = read({"TA_F": AIR, "WS_F": WIND, "SW_IN_F": SUN}, time="TIMESTAMP_START")
    assert np.allclose([hourly.temperature, hourly.wind, hourly.radiation], [AIR, WIND, SUN])


@pytest.mark.parametrize("peer", ["wind_F", "T_G"])
def test_an_ending_that_others_share_is_no_unit(read, peer):
    with pytest.raises(port.InputError, match=r"'T_F'.* not say"):
        read({"T_F": AIR, peer: WIND})


def test_an_ending_that_only_temperatures_share_is_a_unit(read):
    hourly = read({"temp_f": AIR * 1.8 + 32, "dewpoint_f": AIR + 20, "windchill_f": AIR})
    assert hourly.temperature == pytest.approx(AIR)


def test_a_stated_unit_outranks_an_ending(read):
    assert read({"TA_F (degC)": AIR}).temperature == pytest.approx(AIR)
    text = b"time,TA_F\n,degC\n2021-07-01 00:00,20\n2021-07-01 01:00,21\n"
    assert port.read_hourly(text).temperature.tolist() == [20, 21]


def test_a_sensors_number_is_no_fraction(read):
    assert read({"RH_1": HUMIDITY}).humidity == pytest.approx(HUMIDITY)


def test_an_f_that_freezes_the_summer_is_doubted(read):
    with pytest.raises(port.InputError, match="TA_F:C"):
        read({"TA_F": AIR}, latitude=36)
    assert read({"TA_F": AIR}, start="2021-01-01", latitude=36).temperature.max() < 0


@pytest.mark.parametrize(
    ("name", "values", "code", "quantity"),
    [
        ("temp (F)", AIR + 40, -99, "temperature"),
        ("wind (m/s)", WIND, 99.9, "wind"),
        ("wind (knots)", WIND, 99, "wind"),
        ("ghi (W/m2)", SUN / 2, 999, "radiation"),
    ],
)
def test_a_code_far_from_the_other_values_is_missing(read, name, values, code, quantity):
    hourly = read({name: np.where(HOURS % 36 == 10, code, values)})
    assert np.flatnonzero(np.isnan(getattr(hourly, quantity))).tolist() == [10, 46]
    assert warned(hourly) == {"missing-code": 2}


def test_a_code_near_the_other_values_is_weather(read):
    columns = {"temp (F)": (AIR + 70, 99.9), "rh (%)": (HUMIDITY / 2, 99), "ghi (W/m2)": (SUN, 999)}
    hourly = read({name: np.where(HOURS == 12, x, rest) for name, (rest, x) in columns.items()})
    assert np.isfinite([hourly.temperature, hourly.humidity, hourly.radiation]).all()


@pytest.mark.parametrize("reset", [1, 8, 14])
def test_a_running_sum_is_differenced(read, reset):
    totals = pd.Series(SUN).groupby((HOURS - reset) // 24).cumsum().to_numpy()
    hourly = read({"solar (Wh/m2)": totals})
    assert hourly.radiation[1:] == pytest.approx(SUN[1:])
    assert (str(hourly.times[1]), warned(hourly)) == ("2021-07-01T00", {"running-sum": 1})


def test_a_running_sum_under_a_mean_unit_is_named(read):
    with pytest.raises(port.InputError, match="running sum"):
        read({"solar (W/m2)": pd.Series(SUN / 9).groupby(HOURS // 24).cumsum().to_numpy()})


@pytest.mark.parametrize(("values", "step"), [(SUN, "h"), (np.tile([0, 900, 1200, 0], 9), "6h")])
def test_sums_over_each_record_are_kept(read, values, step):
    assert "running-sum" not in warned(read({"solar (Wh/m2)": values}, step=step))


@pytest.mark.parametrize(
    ("name", "cell", "quantity", "value"),
    [
        ("Temp, °F (LGR S/N: 1, SEN S/N: 2)", 50, "temperature", 10),
        ("Temperature (°F) (sensor 2)", 50, "temperature", 10),
        ("Air temperature [2 m, degF]", 50, "temperature", 10),
        ("TemperatureF", 50, "temperature", 10),
        ("T (0.1 C)", 105, "temperature", 10.5),
        ("T (in 0.1 degrees Celsius)", 105, "temperature", 10.5),
        ("T (0.1 K)", 2832, "temperature", 10.05),
        ("windspeedkph", 18, "wind", 5),
        ("Wind Speed, km/h (LGR S/N: 1)", 18, "wind", 5),
        ("Wind speed (0.1 m s-1)", 45, "wind", 4.5),
        ("SolarRadiationWatts/m^2", 300, "radiation", 300),
    ],
)
def test_a_unit_is_found_wherever_it_stands(read, name, cell, quantity, value):
    hourly = read({name: [cell, cell]})
    assert getattr(hourly, quantity) == pytest.approx(value)
    assert hourly.wind_height is None


def test_the_only_column_with_a_speeds_or_a_fluxs_unit_is_read(read):
    hourly = read({"Vitesse (m/s)": WIND, "max. v (m/s)": 2 * WIND, "Stråling (W/m2)": SUN})
    assert np.allclose([hourly.wind, hourly.radiation], [WIND, SUN])
    assert [notice.code for notice in hourly.warnings] == ["column-guess"] * 2


def test_columns_that_could_be_meant_are_named_with_an_argument_that_works(read):
    columns = {
        "Lämpötila (degC)": AIR,
        "Kosteus (%)": HUMIDITY,
        "Puuska (m/s)": 2 * WIND,
        "Tuuli (m/s)": WIND,
    }
    with pytest.raises(port.InputError, match="no weather is found") as refusal:
        read(columns)
    hourly = read(columns, named=advised(refusal.value))
    assert np.allclose([hourly.temperature, hourly.humidity, hourly.wind], [AIR, HUMIDITY, WIND])


def test_columns_with_no_unit_are_named_by_abbreviation_or_values(read):
    hourly = read({"temp_c": AIR, "wdsp": WIND, "Vocht": HUMIDITY, "Druk": 1000 + WIND, "n": HOURS})
    (said,) = map(str, hourly.warnings)
    assert "'wdsp' is not used, but could be the wind" in said
    assert "'Vocht' is not used, but could be the humidity" in said
    assert "Druk" not in said


def test_an_empty_column_demands_no_unit(read):
    assert not read({"temp_c": AIR, "Cloud": np.nan * AIR, "Wind": np.nan * AIR}).warnings


def test_rain_called_rh_is_neither_read_nor_advised_as_humidity(read):
    columns = {"T": 10 * AIR, "RH": np.where(HOURS % 9, 0, HOURS), "U": HUMIDITY}
    with pytest.raises(port.InputError) as refusal:
        read(columns)
    assert advised(refusal.value) == {"temperature": "T:tenths-C"}
    assert np.isnan(read(columns, named=advised(refusal.value)).humidity).all()
    with pytest.raises(port.InputError, match="median of 0"):
        read(columns, named={"temperature": "T:0.1 C", "humidity": "RH:percent"})


def test_an_implausible_wind_is_refused_and_its_scale_accepted(read):
    with pytest.raises(port.InputError, match=r"median of 40 .*0\.1m/s"):
        read({"FF": (10 * WIND).round()}, named={"wind": "FF:m/s"})
    hourly = read({"FF": 10 * WIND}, named={"wind": "FF:0.1 m/s"})
    assert hourly.wind == pytest.approx(WIND)
    assert hourly.sources[0].columns[-1].unit == "0.1 m/s"


def test_a_refusals_options_can_be_pasted_and_keep_the_clock(wxport):
    columns = {"Air temp": AIR + 273.15, "Kosteus (%)": HUMIDITY, "x": WIND}
    text = frame(columns, time="time (UTC)").to_csv().encode()
    command = ("convert", "-", "--to", "csv", "--utc-offset", "2")
    refused = wxport(*command, "--column", "wind=x:m/s", stdin=text)
    done = wxport(*command, *shlex.split(refused.stderr.rpartition("; give ")[2]), stdin=text)
    assert done.stdout.splitlines()[1].startswith("2021-07-01T02:00,20.00,60.00,4.00")


def test_a_direction_or_a_gust_is_not_advised_as_the_wind(read):
    hourly = read({"temp_c": AIR, "Windrichting": 5 * HOURS, "Rukwind": 2 * WIND, "Windsnel": WIND})
    assert advised(hourly.warnings[0]) == {"wind": "Windsnel:UNIT"}


def test_a_dew_point_with_no_unit_refuses_no_file_that_has_humidity(read):
    hourly = read({"temp_c": AIR, "rh": HUMIDITY, "TD": AIR - 9})
    assert (hourly.humidity.tolist(), warned(hourly)) == (HUMIDITY.tolist(), {})


def test_a_loggers_export_with_notes_after_commas_is_read_unaided():
    header = '"A title"\n"#","Date Time, GMT+02:00","Temp, °C (S/N: 7)"\n'
    hourly = port.read_hourly(f"{header}1,2021-07-01 12:00,20\n".encode(), utc_offset=1)
    assert (str(hourly.times[0]), hourly.temperature[0]) == ("2021-07-01T11", 20)
