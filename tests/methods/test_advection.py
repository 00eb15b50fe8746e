"""The advection nowcast, on patterns whose future is known."""

import json

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from notices import warned

import port
from port.core.bundled import FIXTURES
from port.methods.advection.barnes import Mesh, barnes, interpolate, weighted_sums
from port.methods.advection.deck import AdvectDeck
from port.methods.advection.editing import running_mean
from port.methods.advection.remote import blended
from port.methods.advection.surface import read_surface

EXAMPLE = FIXTURES / "advect.nml"
REPORTS = pd.read_csv(FIXTURES / "advect_surface.csv.gz", keep_default_na=False)
START = "1984-03-05T15"
MESH = Mesh(30, -95, 45, 69)
RNG = np.random.default_rng(7)
PLAIN = {"DIURNAL": False, "ADJUST": False, "TIME_MEAN": False}


@pytest.fixture
def deck(tmp_path):
    def make(table=REPORTS, **more):
        (table if isinstance(table, pd.DataFrame) else pd.DataFrame(table)).to_csv(
            tmp_path / "s.csv", index=False
        )
        flow = {} if "WINDS" in more else {"STEERING": (12, 0)}
        return {"SURFACE": tmp_path / "s.csv", "START": START} | flow | more

    return make


def waves(u, v):
    """Stations about 70 km apart, under a pattern that the flow carries along exactly."""
    lat, lon = np.mgrid[34:46:0.7, -100:-74:0.8].reshape(2, -1) + RNG.uniform(-0.2, 0.2, (2, 594))
    tables = []
    for hour in range(-3, 16):
        y, x = lat, lon
        for _ in range(abs(hour) * 10):
            step = np.sign(hour) * 0.36 / 111.195
            y, x = y - v * step, x - u * step / np.cos(np.radians(y - v * step / 2))
        pattern = 5 * np.sin(x / 3) * np.cos(y / 4)
        time = np.datetime64(START) + np.timedelta64(hour, "h")
        tables.append(
            pd.DataFrame(
                {
                    "station": range(594),
                    "time": time,
                    "lat": lat,
                    "lon": lon,
                    "temperature_c": pattern,
                }
            )
        )
    return pd.concat(tables)


@pytest.mark.parametrize("factor", [0.4, 0.06, 0.012])
def test_barnes_equals_a_direct_weighted_sum(factor):
    place, values = RNG.random((2, 350)) * [[44], [68]], RNG.normal(size=350)
    rows, columns = np.mgrid[:45, :69][..., None]
    weights = np.exp(-((rows - place[0]) ** 2 + (columns - place[1]) ** 2) / (36 * factor))
    total, weight = weighted_sums(MESH, place, values, factor)
    assert np.abs(total / weight - weights @ values / weights.sum(axis=-1)).max() < 1e-9


def test_far_from_every_station_the_analysis_is_their_mean():
    field = barnes(
        MESH, np.array([[1.0, 2], [1, 3]]), np.array([10.0, 20]), (0.4, 0.1, 0.02), "bilinear"
    )
    assert np.isfinite(field).all()
    assert field[-1, -1] == pytest.approx(15)


@pytest.mark.parametrize(("way", "degree"), [("bilinear", 1), ("biquadratic", 2)])
def test_interpolation_is_exact_on_its_polynomials(way, degree):
    terms, place = RNG.normal(size=(degree + 1, degree + 1)), RNG.random((2, 200)) * [[5], [7]]
    field = np.polynomial.polynomial.polygrid2d(np.arange(6), np.arange(8), terms)
    assert interpolate(field, place, way) == pytest.approx(
        np.polynomial.polynomial.polyval2d(*place, terms)
    )


@pytest.mark.slow
def test_a_carried_pattern_is_forecast_to_within_the_analysis_error(deck):
    table = waves(10, 4)
    made = deck(table, STEERING=(10, 4), SITE_AREA=(39, 44, -88, -77), **PLAIN)
    scores = port.verify_advection(made).scores
    nowcast = port.forecast_advection(made)
    y, x = nowcast.trajectory
    analysed = interpolate(
        nowcast.analysis.fields["temperature"], nowcast.analysis.mesh.place(y, x), "biquadratic"
    )
    # The analysis's own error at the points from which each hour's forecast is taken.
    misfit = np.sqrt(np.mean((analysed - 5 * np.sin(x / 3) * np.cos(y / 4)) ** 2, axis=1))
    for hour in range(1, 16):
        assert scores["advection"]["temperature"][hour].error < 1.05 * misfit[hour] < 0.05
        assert scores["change"]["temperature"][hour].skill > 0.9


def test_nothing_after_the_start_is_used(deck):
    whole = port.forecast_advection(deck())
    late = REPORTS[REPORTS.time == "1984-03-05 15:00:00"].assign(
        time="1984-03-05 15:10:00", temperature_c=30
    )
    for table in (REPORTS[REPORTS.time <= "1984-03-05 15:00:00"], pd.concat([REPORTS, late])):
        for name, values in port.forecast_advection(deck(table)).values.items():
            np.testing.assert_array_equal(values, whole.values[name])


def test_a_spike_is_rejected_and_a_front_is_not(deck):
    times = pd.date_range("1984-03-05 11:00", periods=5, freq="h")
    series = {
        "spike": [5, 5, 12, 5, 5],
        "front": [20, 20, 5, 5, 5],
        "latest": [5, 5, 5, 5, 30],
        "mild": [5, 5, 11, 5, 5],
    }
    rows = [
        (name, t, 40, -90 + n, value)
        for n, (name, own) in enumerate(series.items())
        for t, value in zip(times, own, strict=True)
    ]
    table = pd.DataFrame(rows, columns=["station", "time", "lat", "lon", "temperature_c"])
    rejected = port.analyze_surface(deck(table)).rejections
    assert [(each.station, each.value) for each in rejected] == [("spike", 12), ("latest", 30)]


def test_the_running_mean():
    smoothed = running_mean(np.array([[0.0], [10], [10], [np.nan], [4]]), 0.8)[:, 0]
    assert smoothed == pytest.approx([0, 8, 9.6, np.nan, 4], nan_ok=True)


@pytest.mark.slow
def test_the_adjustment_and_the_daily_cycle_each_help_and_are_reversed(deck):
    def error(**options):
        return (
            port.verify_advection(deck(SITE_AREA=(37, 44, -87, -79), **options))
            .scores["advection"]["temperature"][6]
            .error
        )

    assert error() < 0.9 * min(error(ADJUST=False), error(DIURNAL=False))
    made = port.forecast_advection(deck(TECHNIQUE="advection"))
    assert (
        np.abs(made.values["temperature"][0] - made.analysis.reports["temperature"]).mean() < 0.15
    )


def test_normals_replace_the_estimated_adjustment(deck, tmp_path):
    (tmp_path / "n.csv").write_text("station,temperature\nS010,-4\n", encoding="utf-8")
    assert port.analyze_surface(deck(NORMALS=tmp_path / "n.csv")).offsets["temperature"][10] == -4


def test_leaving_the_data_is_told_and_holds_the_value(deck):
    made = port.forecast_advection(deck(SITES=("S001", "S016"), TECHNIQUE="advection"))
    assert made.outside[-1].tolist() == [True, False] and not made.outside[0].any()
    assert warned(made)["leaves-data"] == 1
    assert len(set(made.values["u"][made.outside[:, 0], 0])) == 1


@pytest.mark.slow
def test_every_kind_of_upper_wind_gives_the_same_trajectory(deck, tmp_path):
    points = pd.read_csv(FIXTURES / "advect_winds.csv")
    later = points.assign(time="1984-03-05 16:00", u_ms=-30)
    soundings = points.drop(columns=["u_ms", "v_ms"]).assign(DRCT=270, SKNT=12 * 3600 / 1852)
    pd.concat([points, later]).to_csv(tmp_path / "points.csv", index=False)
    soundings.rename(columns={"level_mb": "PRES"}).to_csv(tmp_path / "soundings.csv", index=False)
    axes = {
        "time": [np.datetime64("1984-03-05T12:00")],
        "level": [700, 500],
        "lat": [35, 45],
        "lon": [265, 285],
    }
    fields = {
        n: (list(axes), np.full((1, 2, 2, 2), s), {"units": "m s**-1"})
        for n, s in (("u", 12), ("v", 0))
    }
    xr.Dataset(fields, axes).to_netcdf(tmp_path / "grid.nc")
    expected = port.forecast_advection(deck()).trajectory
    for name in ("points.csv", "soundings.csv", "grid.nc"):
        np.testing.assert_allclose(
            port.forecast_advection(deck(WINDS=tmp_path / name)).trajectory, expected, atol=1e-6
        )


IEM = {
    "tmpf": 50,
    "dwpf": 41,
    "drct": 270,
    "sknt": 10,
    "vsby": 2,
    "skyc1": "FEW",
    "skyl1": 500,
    "skyc2": "BKN",
    "skyl2": 1200,
    "wxcodes": "-RA BR",
}
GEMPAK = {
    "TMPF": 50,
    "DWPF": 41,
    "DRCT": 270,
    "SKNT": 10,
    "VSBY": 2,
    "CHC1": 57,
    "CHC2": 123,
    "WNUM": 733,
}
NAMED = {
    "A": 283.15,
    "B": 5,
    "DIR": 270,
    "C": 18.52,
    "D": 3.2187,
    "E": "b",
    "F": 150,
    "G": 6,
    "H": 365.76,
    "WW": 61,
}
NAMES = {
    "TEMPERATURE": "A:K",
    "DEW_POINT": "B:C",
    "SPEED": "C:km/h",
    "VISIBILITY": "D:km",
    "COVER": ("E", "G"),
    "COVER_CODE": "oktas",
    "BASES": ("F:m", "H:m"),
    "WEATHER": "WW",
    "WEATHER_CODE": "wmo",
}


@pytest.mark.parametrize(("columns", "names"), [(IEM, {}), (GEMPAK, {}), (NAMED, NAMES)])
def test_one_report_in_three_codes(deck, columns, names):
    table = {"station": ["X"], "valid": "1984-03-05 14:53", "lat": 40, "lon": -90} | columns
    network = read_surface(AdvectDeck.read(deck(table, **names)))
    expected = [2 / 3, np.log(365.76), np.log(3.2187), np.log(0.8), 10, 5, 5.1444, 0]
    assert [each[0, 0] for each in network.values.values()] == pytest.approx(expected, abs=1e-3)
    assert network.hours[0] == np.datetime64(START)


def test_impossible_repeated_and_misplaced_reports_do_no_harm(deck):
    row = REPORTS[REPORTS.time == "1984-03-05 15:00:00"][:1].assign(temperature_c=30)
    bad = [
        row,
        row.assign(lon=-790),
        row.assign(lat=10),
        row.assign(temperature_c=313, direction=650),
    ]
    made = port.analyze_surface(deck(pd.concat([*bad[1:3], REPORTS, bad[0], bad[3]])))
    np.testing.assert_array_equal(
        made.fields["temperature"], port.analyze_surface(deck()).fields["temperature"]
    )
    assert warned(made) == {"wrong-place": 2, "impossible": 1}


@pytest.mark.parametrize(("element", "one", "three"), [("rain", 70, 110), ("cloud", 90, 140)])
def test_an_estimate_has_little_effect_near_stations(element, one, three):
    def share(kilometres, stations):
        place = np.tile([[20 + kilometres / 55.5975], [20]], stations)
        return blended(element, np.zeros((45, 69)), np.ones((45, 69)), MESH, place)[20, 20]

    assert (share(one, 1), share(three, 3), share(400, 3)) == pytest.approx((0.1, 0.1, 1), abs=1e-3)


def test_satellite_cover_and_a_rain_grid_fill_an_empty_area(deck, tmp_path):
    axes = {
        "time": [np.datetime64(f"{START}:00")],
        "lat": np.arange(29.0625, 32, 0.125),
        "lon": np.arange(-90.9375, -88, 0.125),
    }
    bright = np.resize([23.0, 25, 60, 80], (1, 24, 24))
    fields = {
        "reflectivity": (list(axes), bright, {"units": "%"}),
        "rain_rate": (list(axes), 0 * bright + 5, {"units": "mm/h"}),
    }
    xr.Dataset(fields, axes).to_netcdf(image := tmp_path / "image.nc")
    area = {"AREA": (29, 46, -97, -74)}
    plain, made = (
        port.analyze_surface(deck(**area, **more))
        for more in ({}, {"SATELLITE": image, "RAIN_GRID": image})
    )
    assert (made.fields["cloud"][2, 15], made.fields["rain"][2, 15]) == pytest.approx(
        (0.75, np.log(5))
    )
    np.testing.assert_array_equal(made.fields["cloud"][10:], plain.fields["cloud"][10:])


def test_guidance_is_converted_interpolated_and_scored(deck, tmp_path):
    assert port.category_median([[0, 80, 0], [0.2, 0.2, 0]], [0, 1, 3, 9]).tolist() == [2, 1]
    own = REPORTS[(REPORTS.station == "S012") & REPORTS.time.str.contains(" 18| 21")]
    categories = {f"cloud_{n}": 100 * (n == 4) for n in range(1, 5)}
    own[["station", "time"]].assign(temperature_c=own.temperature_c + 2, **categories).to_csv(
        tmp_path / "g.csv", index=False
    )
    scores = port.verify_advection(deck(GUIDANCE=tmp_path / "g.csv")).scores["MOS"]
    assert [scores["temperature"][hour].cases for hour in range(2, 8)] == [0, 1, 1, 1, 1, 0]
    assert scores["temperature"][3].error == pytest.approx(2)
    assert scores["cloud"][3].error == pytest.approx(11 / 12)


@pytest.mark.slow
def test_the_commands(wxport):
    assert (
        "S060     1984-03-05T13  temperature"
        in wxport("advect", "analyze", EXAMPLE, "-o", "a.nc").stdout
    )
    with xr.open_dataset("a.nc") as saved:
        np.testing.assert_array_equal(saved.cloud[0], port.analyze_surface(EXAMPLE).fields["cloud"])
    result = json.loads(wxport("advect", "verify", EXAMPLE, "--json").stdout)
    dew, fit = (
        result["scores"]["advection"]["dew_point"]["6"],
        result["analysis_errors"]["dew_point"],
    )
    assert dew["skill"] == pytest.approx(1 - dew["error"] / dew["persistence"])
    limits = [
        result["maximum_skill"][technique]["dew_point"]["6"]
        for technique in ("advection", "change")
    ]
    assert limits == pytest.approx([1 - fit / dew["persistence"], 1 - 2 * fit / dew["persistence"]])
    best = result["scores"]["best"]
    assert (
        0 < best["rain"]["1"]["cases"] < best["ceiling"]["1"]["cases"] < best["cloud"]["1"]["cases"]
    )
    assert wxport("advect", "forecast", EXAMPLE, "--csv", "f.csv").exit_code == 0
    assert pd.read_csv("f.csv").hour.max() == 15


@pytest.mark.parametrize(("column", "words"), [("weather", "light rain"), ("skyc1", "Overcast")])
def test_plain_words_are_not_taken_for_codes(deck, column, words):
    with pytest.raises(port.InputError, match=f"line 2: '{words}' in {column} is not"):
        port.analyze_surface(deck(REPORTS.assign(**{column: words})))
    one_slip = REPORTS.copy()
    one_slip.loc[0, column] = words
    network = read_surface(AdvectDeck.read(deck(one_slip)))
    assert np.isnan(network.values["rain" if column == "weather" else "cloud"][0, 0])
    assert [(notice.code, notice.count) for notice in network.notices] == [("unknown-code", 1)]
