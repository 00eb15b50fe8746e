"""What `water` and `equilibrium` share: many sites, depths, periods and units."""

from pkgutil import resolve_name

import pandas as pd
import pytest
from matplotlib.figure import Figure

import port
from port.methods.shared.batch import cluster, running

pytestmark = pytest.mark.filterwarnings("ignore::port.InputWarning")
EDINGER = {"model": "edinger"}


def frame(air=25.0, **attrs):
    times = pd.date_range("2020-07-01", periods=72, freq="h", name="time")
    values = {"dewpoint_c": 12.0, "wind_ms": 3.0, "solar_wm2": 0.0, "sky_cover_tenths": 5.0}
    table = pd.DataFrame({"temp_c": air + times.hour % 7, **values}, index=times)
    table.attrs.update(attrs)
    return table


@pytest.fixture
def site_csv(tmp_path):
    frame().to_csv(tmp_path / "site.csv")
    return tmp_path / "site.csv"


def test_sites_in_memory_are_named_by_station_place_or_key(site_csv):
    given = [frame(station="KMIA"), frame(), port.read_hourly(frame()), port.read_hourly(site_csv)]
    rows = port.summarize_sites(given, analysis=EDINGER, jobs=0)
    assert [row["file"] for row in rows] == ["KMIA", "site 2", "site 3", str(site_csv)]
    assert len({row["mean"] for row in rows}) == 1
    rows = port.summarize_ponds(dict(zip("abcd", given, strict=True)), 1)
    assert rows.to_frame()["file"].tolist() == list("abcd")
    assert all(n["message"].startswith(f"{row['file']}: ") for row in rows for n in row["warnings"])


def test_an_hourly_is_not_read_again_unless_reading_asks(monkeypatch):
    dry = port.read_hourly(frame().drop(columns="dewpoint_c"))
    assert port.summarize_ponds([dry], 1, reading={"humidity": 50})[0]["hours"] == 72
    monkeypatch.setattr(port.Hourly, "to_frame", None)
    assert port.summarize_ponds([port.read_hourly(frame())], 1)[0]["hours"] == 72


def test_many_ponds_agree_with_each_alone():
    sites = [frame(20), frame(30), b"nonsense"]
    ponds = port.summarize_ponds(sites, "3ft", analysis={"load": 100}, units="si")
    alone = [port.water_temperature(each, "3ft", load=100, units="si") for each in sites[:2]]
    table = ponds.to_frame()
    assert table["mean_c"].tolist() == [each.statistics.mean for each in alone]
    assert table.attrs["units"]["without_load_evaporation_mm_day"] == "mm/day"
    assert f"{alone[0].statistics.exceedance[5]:.1f} °C in 5%" in repr(ponds)
    assert "°C" in repr(alone[0].statistics)
    assert "error" in ponds[2]
    assert len(ponds.plot(Figure().subplots()).lines) == 4


@pytest.mark.parametrize("analysis", [{"limit": 5}, {"depth": 2}, {"observed": "lake.csv"}])
def test_a_bad_setting_of_many_ponds_is_refused_once(analysis):
    with pytest.raises(port.InputError, match=next(iter(analysis))):
        port.summarize_ponds([frame()], 1, analysis=analysis)


@pytest.mark.parametrize("jobs", [1, pytest.param(2, marks=pytest.mark.slow)])
def test_a_job_words_its_messages_for_the_caller(wxport, site_csv, jobs):
    dry = frame().drop(columns="dewpoint_c")
    dry.to_csv(site_csv)
    for row in port.summarize_ponds([dry, port.read_hourly(dry)], 1, jobs=jobs):
        assert "read_hourly(..., humidity=" in row["error"]
    done = wxport("water", site_csv, site_csv, "--depth", 1, "--jobs", jobs)
    assert done.stderr.count("--humidity PERCENT") == 2


def test_a_cluster_is_asked_for_the_job_that_it_will_run():
    assert resolve_name(cluster._NEEDED) is running.SiteJob


def test_equilibrium_takes_a_depth_in_feet(wxport, site_csv):
    feet, metres = (port.site_equilibrium(frame(), depth=d, **EDINGER) for d in ("10ft", 3.048))
    assert feet.water == pytest.approx(metres.water)
    done = wxport("equilibrium", site_csv, "--model", "edinger", "--depth", "10ft")
    assert f"The mixed layer averages {feet.water.mean():.1f}" in done.stdout
    with pytest.raises(port.InputError, match="feet like 10ft"):
        port.site_equilibrium(frame(), depth="10mph")


@pytest.mark.parametrize("zone", ["UTC", "Etc/GMT+5"])
def test_a_period_may_start_at_a_time_of_our_own_index(zone):
    weather = port.read_hourly(frame(), utc_offset=-5)
    start = weather.to_frame().index[24].tz_convert(zone)
    pond = port.water_temperature(weather, 1, start=start, months=())
    site = port.site_equilibrium(weather, start=start, hours=[], **EDINGER)
    assert pond.times[0] == site.times[0] == weather.times[24]


@pytest.mark.parametrize(
    ("options", "hinted"),
    [(["35"], True), (["55"], False), (["5", "--units", "si"], False)],
)
def test_a_limit_that_looks_like_celsius_gets_a_hint(wxport, site_csv, options, hinted):
    done = wxport("water", site_csv, "--depth", 1, "--limit", *options)
    assert "(100.0%)" in done.stdout
    assert ("if you meant 35 C, give --units si" in done.stderr) == hinted
    assert ("--units si" in done.stderr) == hinted
