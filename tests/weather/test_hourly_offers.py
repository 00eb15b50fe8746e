"""Which columns are offered for a quantity, or taken for stations. Every input is made up."""

import numpy as np
import pandas as pd
import pytest
from notices import warned
from numpy.testing import assert_allclose

import port
from port.reading import named_bytes
from port.weather.hourly import names

pytestmark = pytest.mark.filterwarnings("ignore")
HOURS = np.arange(72)
WAVE = np.sin(HOURS * np.pi / 12)
AIR, WIND = (20 + 5 * WAVE).round(1), (4 + 2 * WAVE).round(1)
SUN = (800 * np.sin((HOURS % 24 - 6) * np.pi / 12)).clip(0).round()


def frame(columns, start="2021-07-01", step="h", count=72):
    return pd.DataFrame(columns, pd.date_range(start, periods=count, freq=step, name="time"))


def read(data, **options):
    return port.read_hourly(named_bytes(data.to_csv().encode(), "made.csv"), **options)


def said(hourly):
    return " ".join(map(str, hourly.warnings))


@pytest.mark.parametrize("labels", [("north", "south"), (6260, 6310)])
def test_a_column_that_parts_repeated_times_holds_stations(labels):
    data = pd.concat(
        frame({"temp_c": AIR + 10 * n, "Messpunkt": label}) for n, label in enumerate(labels)
    )
    with pytest.raises(port.InputError, match="holds 2 stations in its column 'Messpunkt'"):
        read(data)
    assert_allclose(read(data, station=labels[1]).temperature, AIR + 10)


@pytest.mark.parametrize("labels", [("same", "same"), (0, 30)])
def test_repeats_with_no_label_or_with_minutes_are_one_station(labels):
    hourly = read(pd.concat(frame({"temp_c": AIR, "x": label}) for label in labels))
    assert warned(hourly)["repeated-times"] == 72


@pytest.mark.parametrize("name", ["poa_irradiance (W/m2)", "Tilted 30 (W/m2)"])
def test_sunlight_on_a_tilted_plane_is_neither_read_nor_offered(name):
    hourly = read(frame({"temp_c": AIR, name: SUN}))
    assert np.isnan(hourly.radiation).all() and not hourly.warnings


def test_three_decimals_are_not_judged_as_thousands():
    hourly = read(frame({"temp_c": AIR, "Viento (m/s)": (WIND + 0.011).round(3)}))
    assert_allclose(hourly.wind, WIND + 0.011)


def test_a_masts_speed_is_offered_as_wind_and_keeps_its_height():
    data = frame({"temp_c": AIR, "Spd80mN": WIND})
    assert '"wind": "Spd80mN:UNIT"' in said(read(data))
    assert read(data, columns={"wind": "Spd80mN:m/s"}).wind_height == 80


def test_units_in_words_have_any_case_and_the_usual_slips():
    hourly = read(frame({"Temp (Celcius)": AIR, "Wind (Metres/Second)": WIND}))
    assert_allclose([hourly.temperature, hourly.wind], [AIR, WIND])


def test_a_column_of_missing_codes_is_not_offered():
    assert not read(frame({"temp_c": AIR, "fcld": -999})).warnings


def test_a_lone_u_is_offered_as_the_speed():
    advice = said(read(frame({"temp_c": AIR, "U": WIND})))
    assert "could be the wind;" in advice and "wind_u" not in advice


def test_a_month_from_one_oclock_to_midnight_may_hold_ends_of_hours():
    data = frame({"temp_c": np.resize(AIR, 28 * 24)}, "2021-02-01 01:00", count=28 * 24)
    assert "stamp-guess" in warned(read(data))
    assert not read(data, hour_ending=True).warnings and not read(data[:-1]).warnings


def test_short_records_are_not_warned_of_once_their_stamps_are_known():
    data = frame({"temp_c": AIR}, step="10min")
    assert "step" in warned(read(data)) and not read(data, hour_ending=True).warnings
    sums = frame({"STATIONS_ID": 1, "GS_10": 0.0, "eor": "eor"}, step="10min")
    sums.index = sums.index.strftime("%Y%m%d%H%M").rename("MESS_DATUM")
    assert not read(sums, utc_offset=1).warnings


def test_unlikely_names_are_not_taken_apart():
    names.take_apart.cache_clear()
    assert not any(map(names.resembles, ["c17", "Sensor 4012 (V)", "x_2"]))
    assert names.take_apart.cache_info().misses == 0


def test_among_many_sensors_only_the_weathers_is_advised():
    plant = {"wind (m/s)": WIND, "T_inlet": AIR + 9, "T_tank": AIR + 8, "T_pipe": AIR + 7}
    assert '"temperature": "NAME:UNIT"' in said(read(frame(plant)))
    assert '"temperature": "T_outdoor_1:' in said(read(frame(plant | {"T_outdoor_1": AIR})))


def test_electric_power_is_not_offered_as_sunlight():
    assert not read(frame({"temp_c": AIR, "dc_power__1135": SUN})).warnings
