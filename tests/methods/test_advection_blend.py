"""The blend, and persistence with the daily cycle."""

import numpy as np
import pandas as pd
import pytest

import port
from port.core.bundled import FIXTURES
from port.methods.advection.local import DAILY_CYCLE

pytestmark = pytest.mark.filterwarnings("ignore::port.InputWarning")

TIMES = pd.date_range("2001-06-01", periods=40, freq="h")
START = "2001-06-02T06"
NORTH, EAST = np.mgrid[40:48:1.0, 0:24:1.0].reshape(2, -1)
SINCE = np.arange(len(TIMES))[:, None] - 30
INNER = {"SITE_AREA": (42, 45, 12, 19)}


def deck(**columns):
    """Each column is hours by stations."""
    columns |= {"station": np.arange(len(EAST)), "lat": NORTH, "lon": EAST}
    columns["time"] = TIMES.to_numpy()[:, None]
    shape = len(TIMES), len(EAST)
    table = pd.DataFrame({n: np.broadcast_to(each, shape).ravel() for n, each in columns.items()})
    return {"SURFACE": table, "START": START, "HOURS": 6, "STEERING": (10, 0), "TECHNIQUE": "blend"}


@pytest.mark.parametrize("share", [0, 0.5, 1])
def test_trust_is_the_share_of_the_flow_at_which_the_pattern_has_moved(share):
    travel = share * SINCE * 36 / (111.195 * np.cos(np.radians(NORTH)))
    made = port.forecast_advection(deck(dew_point_c=5 * np.sin((EAST - travel) / 4)))
    assert made.trust["dew_point"] == pytest.approx(share, abs=0.1)


def test_a_pattern_that_stands_still_is_not_carried_off():
    made = port.forecast_advection(deck(dew_point_c=10 - 0.5 * EAST) | INNER)
    drift = {name: np.ptp(own["dew_point"], axis=0).max() for name, own in made.techniques.items()}
    assert drift["blend"] < 0.05
    assert drift["best"] > 1


def test_a_passing_anomaly_fades_and_a_lasting_one_stays():
    passing, lasting = 3 * 24 + 6, 3 * 24 + 18
    dew = np.zeros((len(TIMES), len(EAST)))
    dew[30, passing], dew[:, lasting] = 4, 4
    sites = {"SITES": [str(passing), str(lasting)], "STEERING": (0, 0)}
    values = port.forecast_advection(deck(dew_point_c=dew) | sites).values["dew_point"]
    assert values[0] == pytest.approx([4, 4])
    assert values[4, 0] == pytest.approx(4 / np.e, abs=0.25)
    assert values[6, 1] > 3


def cycle():
    return DAILY_CYCLE.departures(TIMES.to_numpy()[0], NORTH, EAST, np.zeros((40, len(EAST))))


def test_persistence_with_the_daily_cycle_is_exact_where_nothing_else_happens():
    scores = port.verify_advection(deck(temperature_c=15 + cycle(), skyc1="CLR")).scores
    own = scores["daily cycle"]["temperature"][6]
    assert own.persistence > 5
    assert own.error < 0.02


def warming(**columns):
    """Over the six hours, as a share of the standard cycle's."""
    made = port.forecast_advection(deck(skyc1="CLR", **columns) | {"STEERING": (0, 0)})
    order = np.array(made.sites, dtype=int)
    temperature = made.values["temperature"]
    return ((temperature[6] - temperature[0]) / (cycle()[36] - cycle()[30])[order]).mean()


def test_the_cycle_narrows_with_a_stations_record_and_with_moist_air():
    assert warming(temperature_c=15 + cycle()) == pytest.approx(1, abs=0.02)
    assert 0.3 < warming(temperature_c=15 + 0.3 * cycle()) < 0.5
    just_now = np.where(SINCE == 0, 25.0, np.nan)
    vapour = 23.4  # [hPa] at 20 °C
    assert warming(temperature_c=just_now, dew_point_c=20) == pytest.approx(
        np.exp((7 - vapour) / 40), abs=0.02
    )


def test_dry_neighbours_do_not_make_the_rain_lighter():
    weather = np.where(EAST < 12, "RA", "")
    rain = port.forecast_advection(deck(weather=weather)).to_frame().rain_mm_h
    assert set(rain.round(6)) == {0, 4.4}


def test_the_blend_starts_from_the_reports_and_sees_nothing_later():
    reports = pd.read_csv(FIXTURES / "advect_surface.csv.gz", keep_default_na=False)
    options = {"STEERING": (12, 0), "START": "1984-03-05T15", "TECHNIQUE": "blend"}
    whole, cut = (
        port.forecast_advection(options | {"SURFACE": table})
        for table in (reports, reports[reports.time <= "1984-03-05 15:00:00"])
    )
    pd.testing.assert_frame_equal(whole.to_frame(), cut.to_frame(), check_exact=True)
    for name, values in whole.values.items():
        assert np.isfinite(values).all()
        assert values[0] == pytest.approx(whole.analysis.reports[name])


REAL = {
    "1991-08-19": (
        "soundings",
        {"WIND_UNIT": "m/s", "AREA": (22, 55, -120, -60), "SITE_AREA": (25, 50, -105, -65)},
    ),
    "2019-02-17": (
        "winds",
        {
            "TEMPERATURE": "TT:K",
            "DEW_POINT": "TD:K",
            "DIRECTION": "DD:deg",
            "SPEED": "FF:m/s",
            "VISIBILITY": "VI:m",
            "COVER": "NN",
            "COVER_CODE": "oktas",
            "ELEVATION": "elev:m",
            "SITE_AREA": (46, 58, -4, 20),
        },
    ),
}


@pytest.mark.slow
@pytest.mark.parametrize("day", REAL)
def test_the_blend_beats_persistence_on_real_weather(weather, day):
    folder, (winds, names) = weather / "forecast" / "advection", REAL[day]
    files = {"SURFACE": folder / f"{day}_surface.csv.xz", "WINDS": folder / f"{day}_{winds}.csv.xz"}
    scores = port.verify_advection(files | names | {"HOURS": 6}).scores
    blend = scores["blend"]
    for hour in (3, 6):
        assert all(blend[each][hour].skill > 0 for each in ("temperature", "dew_point", "wind"))
        assert blend["temperature"][hour].skill > scores["daily cycle"]["temperature"][hour].skill
    assert blend["temperature"][6].skill >= 0.45
    assert blend["wind"][6].skill >= 0.10
    if day == "1991-08-19":  # February's dew point falls short of this
        assert blend["dew_point"][6].skill >= 0.10


def test_the_blend_is_raining_only_where_it_has_a_rate():
    wind = pd.DataFrame({"pressure_hpa": [700, 500], "u_ms": [5.0, 25.0], "v_ms": 0.0})
    winds = pd.concat(wind.assign(station=n, lat=44, lon=n, time=START) for n in (2, 12, 22))
    given = deck(wxcodes=np.where(abs(EAST - 6) < 3, "RA", ""), visibility_km=8.0) | {
        "WINDS": winds
    }
    del given["STEERING"]
    blended = port.forecast_advection(given).to_frame()
    assert blended.raining.any()
    assert ((blended.rain_mm_h > 0) == (blended.raining == 1)).all()
    reported = port.forecast_advection(given | {"TECHNIQUE": "advection"}).to_frame()
    assert ((reported.rain_mm_h > 0) != (reported.raining == 1)).any()


def test_without_a_start_an_hour_with_no_report_is_skipped_and_named():
    given = deck(temperature_c=EAST + 0.1 * SINCE) | {"START": None}
    table = given["SURFACE"]
    given["SURFACE"] = table[(table.time != "2001-06-01T06") & (table.time < "2001-06-01T12")]
    verified = port.verify_advection(given)
    assert verified.starts == ("2001-06-01T03", "2001-06-01T09")
    (skipped,) = (each for each in verified.warnings if each.code == "start-skipped")
    assert "2001-06-01T06" in skipped.message
