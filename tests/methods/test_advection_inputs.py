"""Archives as forecasters hold them: winds, guidance, images and faulty reports."""

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from grib import REGULAR, message
from matplotlib.figure import Figure
from notices import warned

import port
from port.core.bundled import FIXTURES

pytestmark = pytest.mark.filterwarnings("ignore::port.InputWarning")

REPORTS = pd.read_csv(FIXTURES / "advect_surface.csv.gz", keep_default_na=False)
POINTS = pd.read_csv(FIXTURES / "advect_winds.csv")
START = pd.Timestamp("1984-03-05 15:00")
HOUR = pd.Timedelta(hours=1)
BASE = {"SURFACE": REPORTS, "START": START, "SITE_AREA": (37, 44, -87, -79)}
STEERED = BASE | {"STEERING": (12, 0)}


def winds(u=12.0, unit="m/s", **axes):
    usual = {"time": [START - 3 * HOUR], "level": [700, 500], "lat": [30, 50], "lon": [260, 290]}
    axes = {name: values for name, values in (usual | axes).items() if values is not None}
    calm = xr.DataArray(0.0, axes, list(axes))
    return xr.Dataset(
        {"u": (calm + u).assign_attrs(units=unit), "v": calm.assign_attrs(units=unit)}
    )


@pytest.fixture(scope="module")
def steered():
    return port.forecast_advection(STEERED)


def follows(steered, **names):
    made = port.forecast_advection(BASE | names)
    np.testing.assert_allclose(made.trajectory, steered.trajectory, atol=1e-3)
    return made


def test_winds_of_another_level_are_refused_unless_asked_for(steered):
    high = winds(level=None).assign_coords(pressure=((), 250.0, {"units": "hPa"}))
    with pytest.raises(port.InputError, match=r"250 hPa.*FLOW"):
        port.forecast_advection(BASE | {"WINDS": high})
    assert not follows(steered, WINDS=high, FLOW=250).warnings


def test_cloud_and_rain_need_only_the_700_mb_winds():
    sky = REPORTS[["station", "time", "lat", "lon", "skyc1", "weather"]]
    one, both = (
        port.forecast_advection(BASE | {"SURFACE": sky, "WINDS": winds(level=levels)})
        for levels in ([700], [700, 500])
    )
    assert warned(one) == warned(both) | {"yes-no-level": 1}
    pd.testing.assert_frame_equal(one.to_frame(), both.to_frame())


def test_winds_of_no_level_draw_a_warning(steered):
    assert warned(follows(steered, WINDS=winds(level=None))) == {"grid-level": 1}


@pytest.mark.parametrize(
    ("u", "stated", "given"), [(43.2, "km/h", None), (12, "knots", "m/s"), (43.2, "", "km/h")]
)
def test_the_decks_unit_outranks_the_files(steered, u, stated, given):
    follows(steered, WINDS=winds(u, stated), WIND_UNIT=given)


def test_winds_come_from_several_files_or_a_pattern(steered, tmp_path):
    for level in (500, 700):
        winds(level=[level]).to_netcdf(tmp_path / f"w{level}.nc")
        POINTS[POINTS.level_mb == level].to_csv(tmp_path / f"w{level}.csv", index=False)
    follows(steered, WINDS=tmp_path / "w*.nc")
    follows(steered, WINDS=tmp_path / "w*.csv")
    follows(steered, WINDS=[tmp_path / "w500.csv", tmp_path / "w700.csv"])
    with pytest.raises(port.InputError, match="matches no file"):
        port.forecast_advection(BASE | {"WINDS": tmp_path / "x*.nc"})


def test_winds_along_a_turned_grid_are_turned_back_or_doubted():
    turn = np.radians(30)
    y, x = np.mgrid[-12:13:2.0, -16:17:2.0]
    north = 40 + x * np.sin(turn) + y * np.cos(turn)
    east = -85 + (x * np.cos(turn) - y * np.sin(turn)) / np.cos(np.radians(north))
    grid = winds(lat=None, lon=None, y=range(13), x=range(17)).drop_vars(["y", "x"])
    grid = grid.assign_coords(lat=(("y", "x"), north), lon=(("y", "x"), east))
    assert "grid-wind" in warned(port.forecast_advection(BASE | {"WINDS": grid}))
    grid.u.attrs["standard_name"], grid.v.attrs["standard_name"] = "x_wind", "y_wind"
    latitude = port.forecast_advection(BASE | {"WINDS": grid}).trajectory[0]
    three_hours = 3 * 12 * 3.6 / 111.195  # [degrees]
    assert (latitude[0] - latitude[3]).mean() == pytest.approx(three_hours / 2, rel=0.1)


def test_a_later_run_in_a_grid_is_not_used(steered):
    steps = pd.to_timedelta([0, 6], unit="h")
    early, late = winds(step=steps), winds(-30, time=[START + HOUR], step=steps)
    follows(steered, WINDS=xr.concat([early, late], "time"))
    with pytest.raises(port.InputError, match="later ones are not used; the first is of 1984"):
        port.forecast_advection(BASE | {"WINDS": late})


@pytest.mark.parametrize("names", [("run", "time"), ("init_time", "lead"), ("valid_time", "lead")])
def test_a_table_of_model_winds_gives_the_latest_runs_nearest_forecast(steered, names):
    def rows(run, lead, u):
        valid = START + (run + lead) * HOUR
        columns = {"run": START + run * HOUR, "time": valid, "lead": lead}
        columns |= {"init_time": columns["run"], "valid_time": valid}
        return POINTS.drop(columns="time").assign(u_ms=u, **{n: columns[n] for n in names})

    older = [rows(-16, lead, -30) for lead in range(0, 30, 4)]
    table = pd.concat([*older, rows(-5, 0, -30), rows(-5, 7, 12), rows(1, 0, -30)])
    assert not follows(steered, WINDS=table).warnings


def test_soundings_launched_minutes_apart_are_used_together():
    varied = POINTS.assign(u_ms=POINTS.lat - 28)
    launched = pd.to_datetime(varied.time) - pd.to_timedelta(varied.index % 50, unit="min")
    follows(port.forecast_advection(BASE | {"WINDS": varied}), WINDS=varied.assign(time=launched))


def test_rain_yes_or_no_follows_500_mb_and_its_rate_700(steered):
    sheared = POINTS.assign(u_ms=np.where(POINTS.level_mb == 500, 12, 0))
    made = port.forecast_advection(BASE | {"WINDS": sheared})
    calm = port.forecast_advection(BASE | {"STEERING": (0, 0)})
    np.testing.assert_allclose(made.values["rain"], calm.values["rain"], atol=1e-6)
    np.testing.assert_array_equal(made.to_frame().raining, steered.to_frame().rain_mm_h > 0)
    assert (made.raining["best"] != calm.raining["best"]).mean() > 0.1


def rain_scores(verified):
    return verified.to_frame().query("element == 'rain yes/no'").skill.tolist()


def test_gauges_that_always_read_zero_give_way_to_present_weather():
    expected = rain_scores(port.verify_advection(STEERED))
    zeros = STEERED | {"SURFACE": REPORTS.assign(p01i=0)}
    verified = port.verify_advection(zeros)
    assert warned(verified) == {"dry-gauge": 153}
    assert rain_scores(verified) == pytest.approx(expected, nan_ok=True)
    kept = port.verify_advection(zeros | {"MEASURED": "p01i"})
    assert "dry-gauge" in warned(kept)
    assert kept.scores["best"]["rain yes/no"][9].skill < 0


def test_a_gauge_that_catches_a_trace_is_believed():
    wet = REPORTS.weather.str.contains("RA")
    gauge = np.where(wet & (REPORTS.station != REPORTS.station[wet].mode()[0]), "T", "0")
    made = port.analyze_surface(STEERED | {"SURFACE": REPORTS.assign(p01i=gauge)})
    assert warned(made) == {"dry-gauge": 1}


def test_gempaks_missing_weather_number_is_missing():
    numbers = np.where(REPORTS.station == "S001", "13.00", "-9999.00")
    table = REPORTS.drop(columns="weather").assign(WNUM=numbers)
    made = port.analyze_surface(STEERED | {"SURFACE": table})
    assert made.to_frame().set_index("station").rain_mm_h.dropna().to_dict() == {
        "S001": pytest.approx(0.8)
    }
    assert warned(made) == {"missing-code": (numbers != "13.00").sum()}


def test_cloud_of_no_height_has_no_ceiling():
    sky = np.where(REPORTS.lon > -85, "OVC", "CLR")
    table = REPORTS.assign(skyc1=sky, skyl1="")
    made = port.forecast_advection(STEERED | {"SURFACE": table})
    assert np.isnan(made.values["ceiling"]).all()
    assert "no-ceiling" in warned(made)
    table.loc[table.station == "S000", ["skyc1", "skyl1"]] = "OVC", "500"
    frame = port.forecast_advection(STEERED | {"SURFACE": table, "HOURS": 1}).to_frame()
    assert frame.query("cloud_fraction > 0.9").ceiling_m.isna().all()
    assert frame.query("cloud_fraction < 0.1").ceiling_m.min() > 7000


def test_the_variance_resolved_is_that_of_table_2():
    made = port.analyze_surface(STEERED | {"ADJUST": False, "TIME_MEAN": False})
    now = REPORTS[REPORTS.time == str(START)]
    row = made.to_frame("errors").set_index("element").loc["dew_point"]
    assert row.variability == pytest.approx(now.dew_point_c.std(ddof=0))
    assert row.variance_resolved_bilinear == pytest.approx(
        1 - row.bilinear**2 / now.dew_point_c.var(ddof=0)
    )
    assert made.variability["wind"] == pytest.approx(
        np.hypot(made.reports["u"].std(), made.reports["v"].std())
    )
    even = port.analyze_surface(STEERED | {"SURFACE": REPORTS.assign(visibility_km=7)})
    assert np.isnan(even.variance_resolved["visibility"]["bilinear"])


def image(name, values, unit, **axes):
    axes = {"time": [START]} | axes
    axes |= {"lat": np.arange(29.0625, 32, 0.125), "lon": np.arange(-90.9375, -88, 0.125)}
    pixels = np.resize(values, [len(each) for each in axes.values()])
    return xr.Dataset({name: (list(axes), pixels, {"units": unit})}, axes)


WIDE = STEERED | {"AREA": (24, 46, -97, -74)}


@pytest.mark.parametrize(("scattering", "cover"), [(True, 0.75), (False, 0.25), (None, 0.25)])
def test_pixels_are_corrected_for_the_suns_height(scattering, cover):
    # The sun is about 31° high there, so 24% is 12.4% as seen.
    pixels = image("reflectivity", [11.0, 14, 20, 30], "%")
    made = port.analyze_surface(WIDE | {"SATELLITE": pixels, "SCATTERING": scattering})
    assert made.fields["cloud"][12, 15] == pytest.approx(cover)
    assert warned(made) == ({"scattering": 288} if scattering is None else {})


def test_a_models_rain_counts_at_its_valid_time():
    steps = pd.to_timedelta([0, 3, 6], unit="h")
    rates = np.repeat([1.0, 5, 9], 24 * 24)
    rain = image("rain_rate", rates, "mm/h", time=[START - 3 * HOUR], step=steps)
    made = port.analyze_surface(WIDE | {"RAIN_GRID": rain})
    assert made.fields["rain"][12, 15] == pytest.approx(np.log(5))


@pytest.mark.parametrize(
    ("windows", "given", "rate"),
    [
        ([(0, 3), (0, 6), (0, 9)], "tp", 9),
        ([(0, 3), (3, 6), (6, 9)], "tp", 9),
        ([(0, 3), (0, 6), (3, 6)], "tp:mm/h", 9),
        ([(0, 3), (0, 6)], "tp:cm", 90),
        ([(0, 6)], "tp", 6),
        ([(0, 1), (4, 6)], "tp", 10),
    ],
)
def test_a_models_sum_of_rain_becomes_a_rate_by_its_own_window(windows, given, rate, tmp_path):
    header = {"centre": 7, "typeOfLevel": "surface", "dataDate": 19840305, "dataTime": 900}
    header |= {"productDefinitionTemplateNumber": 8, "parameterCategory": 1, "parameterNumber": 8}
    header |= {"typeOfStatisticalProcessing": 1}
    grid = REGULAR | {
        "latitudeOfFirstGridPointInDegrees": 35,
        "latitudeOfLastGridPointInDegrees": 25,
        "longitudeOfFirstGridPointInDegrees": 265,
        "longitudeOfLastGridPointInDegrees": 280,
    }
    sums = (
        message("t", end**2 - start**2, grid=grid, **header, stepRange=f"{start}-{end}")
        for start, end in windows
    )
    (path := tmp_path / "rain.grib").write_bytes(b"".join(sums))
    made = port.analyze_surface(WIDE | {"RAIN_GRID": path, "RAIN_RATE": given})
    assert np.exp(made.fields["rain"][12, 14]) == pytest.approx(rate, rel=1e-4)


def test_a_map_is_shaded_only_near_stations_and_under_images():
    made = port.analyze_surface(WIDE | {"SATELLITE": image("reflectivity", [10.0, 60], "%")})

    def shaded(element, *point):
        paths = made.plot(Figure().subplots(), element=element).collections[0].get_paths()
        return any(path.contains_point(point) for path in paths if len(path))

    assert shaded("temperature", -85.1, 40.1)
    assert shaded("cloud", -89.6, 30.6)
    assert not shaded("temperature", -89.6, 30.6)
    assert not shaded("cloud", -80.1, 27.1)


LATER = REPORTS[pd.to_datetime(REPORTS.time) > START]
GUIDANCE = LATER[["station", "time"]].assign(temperature_c=LATER.temperature_c + 2)
LEADS = (pd.to_datetime(GUIDANCE.time) - START) // HOUR + 3


def guided(table, **more):
    return port.verify_advection(STEERED | {"GUIDANCE": table} | more)


@pytest.mark.parametrize(
    ("table", "codes"),
    [
        (GUIDANCE, {"run-unknown"}),
        (GUIDANCE.assign(init_time=START - 3 * HOUR), set()),
        (GUIDANCE.rename(columns={"time": "valid_time"}).assign(lead=LEADS), set()),
        (GUIDANCE.assign(lead=LEADS), {"run-or-valid"}),
        (GUIDANCE.assign(time=START - 3 * HOUR, lead=LEADS), {"run-or-valid"}),
    ],
)
def test_guidance_is_scored_at_its_valid_time(table, codes):
    verified = guided(table)
    assert verified.scores["MOS"]["temperature"][6].error == pytest.approx(2)
    assert set(warned(verified)) == codes


def test_guidance_from_a_later_run_is_left_out_and_told():
    verified = guided(GUIDANCE.assign(forecast_reference_time=START + HOUR))
    assert verified.scores["MOS"]["temperature"][6].cases == 0
    assert set(warned(verified)) == {"later-run", "guidance-unused"}


def test_a_huge_number_in_guidance_is_named_and_left_out():
    table = GUIDANCE.assign(run=START)
    row = table.index[(table.station == "S047") & (LEADS == 9)]
    table.loc[row, "temperature_c"] = 1e308
    verified = guided(table)
    assert any("1e+308 in temperature_c is impossible" in n.message for n in verified.warnings)
    assert verified.scores["MOS"]["temperature"][6].error == pytest.approx(2, abs=0.1)


def test_guidance_that_holds_the_answer_draws_a_warning():
    leaked = GUIDANCE.assign(temperature_c=LATER.temperature_c + 0.1, run=START)
    assert warned(guided(leaked)) == {"near-perfect": 1}


def chances(column, values):
    stations = ["S000", "S001", "S002", "S003"]
    return pd.DataFrame(
        {"station": stations, "run": START, "time": START + 6 * HOUR, column: values}
    )


@pytest.mark.slow
def test_probabilities_of_precipitation_are_scored_over_their_six_hours(wxport, tmp_path):
    hour = (pd.to_datetime(REPORTS.time) - START) // HOUR
    # Rain falls in the period at S000, and by small amounts at S001; at S002 just outside it.
    fell = (
        1.0 * ((REPORTS.station == "S000") & (hour == 1))
        + 0.1 * ((REPORTS.station == "S001") & hour.between(4, 6))
        + 1.0 * ((REPORTS.station == "S002") & hour.isin([0, 7]))
    )
    REPORTS.assign(weather="", gauge=fell).to_csv("s.csv", index=False)
    table = chances("pop06", [90, 40, 50, 10])
    scores = guided(table, SURFACE="s.csv", MEASURED="gauge:mm", SITE_AREA=None).scores
    yes_no = scores["MOS"]["6-hour rain yes/no"]
    assert [hour for hour, score in yes_no.items() if score.cases] == [6]
    assert (yes_no[6].cases, yes_no[6].error, yes_no[6].persistence) == (4, 0.5, 0.5)
    brier = np.mean(np.square([0.1, 0.6, 0.5, 0.1]))
    assert scores["MOS"]["6-hour rain probability"][6].error == pytest.approx(brier)
    assert scores["best"]["6-hour rain yes/no"][6].cases == 4
    table.to_csv("g.csv", index=False)
    (tmp_path / "d.nml").write_text(
        "&ADVECT SURFACE='s.csv', MEASURED='gauge:mm', GUIDANCE='g.csv',\n"
        "STEERING=12,0, START='1984-03-05T15' &END",
        encoding="utf-8",
    )
    printed = wxport("advect", "verify", "d.nml", "--plot", "skill.png").stdout
    assert "6 4 50.0 50.0 50.0 0.158" in " ".join(printed.split())


@pytest.mark.parametrize(
    ("values", "cause"), [([0, 1, 1, 0], "does not say its unit"), ([0, 50, 999, 0], "line 4")]
)
def test_doubtful_probabilities_are_refused(values, cause):
    with pytest.raises(port.InputError, match=cause):
        guided(chances("pop06", values))
