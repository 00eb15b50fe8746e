"""The Iowa Environmental Mesonet's clock and rain, and Open-Meteo's variants of sunlight."""

import numpy as np
import pytest

from port.methods.advection.deck import AdvectDeck
from port.methods.advection.surface import read_surface
from port.reading import unpack
from port.weather.hourly.formats import read_reports
from port.weather.hourly.reports import Choices

NO_CHOICES = Choices({}, utc=False, hour_ending=False, date_order=None, card_wind=None)


def download(*rows, above=""):
    lines = [f"ORD,{time},42,-88,50,{rain}\n" for time, rain in rows]
    return f"{above}station,valid,lat,lon,tmpf,p01i\n{''.join(lines)}".encode()


def surface(data, tmp_path):
    (tmp_path / "asos.csv").write_bytes(data)
    return read_surface(AdvectDeck.read({"SURFACE": tmp_path / "asos.csv", "STEERING": (12, 0)}))


def test_both_readers_follow_the_stated_zone(tmp_path):
    above = "#DEBUG: Format Typ    -> comma\n#DEBUG: Time Zone     -> America/Chicago\n"
    data = download(("2021-03-14 01:00", 0), ("2021-03-14 03:00", 0), above=above)
    utc = np.array(["2021-03-14T07", "2021-03-14T08"], "datetime64[h]")
    np.testing.assert_array_equal(surface(data, tmp_path).hours, utc)
    np.testing.assert_array_equal(read_reports(unpack(data), NO_CHOICES)[0].times, utc)


def test_a_special_after_the_routine_report_counts_towards_the_next_hour(tmp_path):
    rain = {"00:20": 0.3, "00:51": 0.61, "00:56": 0.02, "01:51": 0.1, "01:58": 0.2, "02:51": 0.25}
    rain |= {"03:51": "T", "04:51": 0.0001, "05:51": "M", "06:53": 0.05}
    made = surface(download(*((f"2021-07-01 {at}", each) for at, each in rain.items())), tmp_path)
    inches = made.measured_rain[:, 0] / 25.4
    np.testing.assert_allclose(inches, [0.61, 0.1, 0.25, 0, 0, np.nan, 0.05])


@pytest.mark.parametrize(
    ("other", "sunlight", "is_real"),
    [
        ("temperature_2m", "shortwave_radiation", True),
        ("temperature_2m", "shortwave_radiation_instant", True),
        ("temperature_2m_era5", "shortwave_radiation_era5", True),
        ("temperature_2m_era5", "shortwave_radiation_instant_era5", True),
        ("temperature_2m", "shortwave_radiation_clear_sky", False),
        ("temperature_2m", "shortwave_radiation_clear_sky_instant", False),
        ("temperature_2m_era5", "shortwave_radiation_clear_sky_era5", False),
        ("temperature_2m", "shortwave_radiation_instant_previous_day1", False),
        ("temperature_2m", "shortwave_radiation_of_a_new_kind", False),
        ("temperature_2m", "terrestrial_radiation", False),
        ("temperature_2m", "global_tilted_irradiance", False),
    ],
)
def test_a_variant_is_not_the_sunlight(other, sunlight, is_real):
    data = (
        "latitude,longitude,elevation,utc_offset_seconds,timezone,timezone_abbreviation\n"
        f"52.4,13.1,38.0,0,GMT,GMT\n\ntime,{other} (°C),{sunlight} (W/m²)\n"
        "2021-07-01T11:00,20,700\n2021-07-01T12:00,21,710\n"
    )
    (reports,) = read_reports(unpack(data.encode()), NO_CHOICES)
    assert ("radiation" in reports.values) == is_real
