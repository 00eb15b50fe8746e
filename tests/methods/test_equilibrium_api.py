"""The equilibrium functions as a notebook uses them."""

import json
import warnings
from datetime import date
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure

import port
from port.core.progress import reporting_to

MIAMI = Path(__file__).parents[2] / "fixtures" / "miami.tm2.gz"


@pytest.fixture(scope="module")
def weather():
    return port.read_hourly(MIAMI)


@pytest.fixture(scope="module")
def midday(weather):
    return port.site_equilibrium(weather, months=7, hours="11-14", depth=2)


@pytest.mark.parametrize(
    ("window", "count"),
    [
        ({"hours": 0}, 92),
        ({"hours": [], "months": np.array([])}, 2208),
        ({"hours": range(12, 25)}, 12 * 92),
        ({"hours": np.int64(0), "months": np.arange(6, 8)}, 61),
        ({"hours": "23-1", "months": "7"}, 93),
        ({"hours": {12}, "months": pd.Series([7.0])}, 31),
        ({"hours": np.array(3), "start": date(1964, 7, 30), "end": "1964-07"}, 2),
        ({"start": 1964, "end": pd.Timestamp("1964-07-02 11:00")}, 36),
    ],
)
def test_a_window_is_honoured(weather, window, count):
    assert len(port.site_equilibrium(weather, **window).times) == count


@pytest.mark.parametrize(
    "arguments",
    [
        *({"hours": each} for each in (24, 1.5, True, "noon", [[1, 2]])),
        *({"months": each} for each in (0, [13, 14])),
        {"units": "metric"},
        {"model": ["report"]},
        {"seed": -1},
        {"wind_height": "high"},
    ],
)
def test_a_wrong_argument_is_refused_by_name(weather, arguments):
    with pytest.raises(port.InputError, match=next(iter(arguments))):
        port.site_equilibrium(weather, **arguments)


@pytest.mark.parametrize(
    "call",
    [
        lambda: port.site_equilibrium(7),
        lambda: port.site_equilibrium(MIAMI, start="July"),
        lambda: port.with_sun(None),
        lambda: port.punch_tape(MIAMI, "tdf14", year=0),
        lambda: port.punch_tape(MIAMI, "tdf14", months=[13]),
        lambda: port.approximate_distributions({}),
        lambda: port.edinger_equilibrium("warm", 50, 5, 0),
        lambda: port.edinger_equilibrium([60, 70], [50, 51, 52], 5, 0),
        lambda: port.summarize_sites([MIAMI], analysis={"month": 7}),
        lambda: port.summarize_sites([MIAMI], jobs="many"),
    ],
)
def test_the_other_functions_refuse_too(call):
    with pytest.raises(port.InputError):
        call()


def test_a_path_or_a_frame_serves_as_weather(weather, midday):
    for given in (MIAMI, weather.to_frame()):
        assert port.site_equilibrium(given, months=7, hours="11-14").exceedance == midday.exceedance
    rows = port.summarize_sites(
        [weather, weather.to_frame()], analysis={"months": 7, "hours": "11-14"}
    )
    assert rows.to_frame()["exceeded_5_f"].tolist() == [midday.exceedance[5].value] * 2


def test_si_units_reach_every_value(weather, midday):
    si = port.site_equilibrium(weather, months=7, hours="11-14", depth=2, units="si")
    np.testing.assert_allclose(si.to_frame("levels") * 1.8 + 32, midday.to_frame("levels"))
    np.testing.assert_allclose(si.water * 1.8 + 32, midday.water)
    np.testing.assert_allclose(si.inputs["wind"], weather.wind[np.isin(weather.times, si.times)])
    np.testing.assert_allclose(si.balance.exchange / midday.balance.exchange, 0.2366, rtol=1e-3)
    ours, theirs = (port.approximate_distributions(each).to_frame() for each in (si, midday))
    np.testing.assert_allclose(ours["equilibrium_c"] * 1.8 + 32, theirs["equilibrium_f"])
    assert ours["cumulative_probability"].equals(theirs["cumulative_probability"])


def test_the_frames_are_the_commands_tables(wxport, weather, midday):
    window = ("--months", 7, "--hours", "11-14", "--depth", 2)
    wxport("equilibrium", MIAMI, *window, "--csv", "e.csv")
    done = wxport("convert", MIAMI, "--csv", "w.csv", "--json")
    for name, frame in (("e.csv", midday.to_frame()), ("w.csv", weather.to_frame())):
        written = pd.read_csv(name, index_col="time", parse_dates=True)
        assert list(written) == list(frame)
        assert list(written.index) == list(frame.index.tz_localize(None))
        np.testing.assert_allclose(written, frame, atol=0.006)
    assert json.loads(done.stdout)["hours"]["air_temperature_c"] == weather.temperature.tolist()


def test_the_command_takes_a_period_and_names_its_window(wxport):
    done = wxport(
        "equilibrium", MIAMI, "--hours", "23-1,12", "--from", "1964-07", "--to", "1964-07"
    )
    assert "hours 23 to 1 and 12, from 1964-07, up to 1964-07" in done.stdout
    assert "124 hours on 31 days" in done.stdout


def test_a_tape_and_a_balance_have_frames(weather):
    tape = port.punch_tape(weather, "deck144", year=1950).to_frame()
    np.testing.assert_allclose(tape["wind_speed_ms"], weather.wind, atol=0.26)
    balance = port.edinger_equilibrium([[60], [70]], [50, 55, 58], 8, 1800)
    frame = balance.to_frame()
    assert frame["equilibrium_f"].tolist() == balance.equilibrium.ravel().tolist()
    assert frame.attrs["units"]["dE_dwind"] == "F per mph"


def test_reprs_are_short(weather, midday):
    many = port.summarize_sites([b"x" * 9] * 99)
    tape, curves = port.punch_tape(weather, "tdf14"), port.approximate_distributions(midday)
    for result in (weather, *weather.sources, midday, midday.balance, tape, curves, many):
        assert len(repr(result)) < 2000
    assert f"{midday.exceedance[5].value:.1f} °F in 5%" in repr(midday)


def test_plots_show_only_the_window_and_name_it(weather, midday):
    ax = Figure().subplots()
    assert midday.plot(ax, kind="calendar") is ax
    means = midday.balance.equilibrium.reshape(31, 4).mean(axis=0)
    np.testing.assert_allclose(ax.images[0].get_array(), [means])
    assert "EPA-660/2-73-003; July, hours 11 to 14" in ax.get_title()
    site = port.site_equilibrium(weather, hours="11-14")
    spread = site.plot(Figure().subplots(), kind="distribution")
    assert spread.get_xlim()[1] < 150 < site.balance.equilibrium.max()
    assert f"up to {site.balance.equilibrium.max():.0f} °F" in spread.get_xlabel()
    assert len(port.summarize_sites(weather).plot(Figure().subplots()).collections) == 4


@pytest.mark.slow
def test_workers_are_silent_and_the_caller_is_warned(capfd):
    counts = []
    with warnings.catch_warnings(record=True) as raised, reporting_to(lambda *a: counts.append(a)):
        warnings.simplefilter("always")
        port.summarize_sites([MIAMI, b"nonsense"], jobs=2)
    assert [each.message.notice.code for each in raised] == ["calm", "no-result"]
    assert counts == [(1, 2, "files"), (2, 2, "files")]
    assert capfd.readouterr().err == ""
