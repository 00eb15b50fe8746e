"""Every method is given the same periods, units and frames."""

import pickle
from datetime import date, timedelta, timezone
from functools import cache
from typing import NamedTuple

import numpy as np
import pandas as pd
import pytest

import port
from port.core.bundled import FIXTURES


@cache
def miami():
    return port.read_hourly(FIXTURES / "miami.epw.gz", year=2001)


@cache
def equations(name):
    if name == "neighbors":
        return port.derive_neighbors(FIXTURES / "new_york.csv", predictands="LGA", end="2013-09")
    return getattr(port, f"derive_{name}")(FIXTURES / f"{name}.nml")


def forecast(name, **arguments):
    if name == "neighbors":
        return port.forecast_neighbors(equations(name), FIXTURES / "new_york.csv", **arguments)
    return getattr(port, f"forecast_{name}")(FIXTURES / f"{name}.nml", equations(name), **arguments)


class Method(NamedTuple):
    run: object
    times: object
    """Finds the times that a result used."""
    day: str
    """One on which it has data."""
    utc_offset: int | None


METHODS = {
    "water": Method(
        lambda **given: port.water_temperature(miami(), "10ft", **given),
        lambda r: r.times,
        "2001-07-10",
        -5,
    ),
    "equilibrium": Method(
        lambda **given: port.site_equilibrium(miami(), depth="10ft", **given),
        lambda r: r.times,
        "2001-07-10",
        -5,
    ),
    "neighbors": Method(
        lambda **given: forecast("neighbors", **given), lambda r: r.days, "2013-10-10", None
    ),
    "mos": Method(lambda **given: forecast("mos", **given), lambda r: r.runs, "1977-02-05", 0),
    "pop": Method(lambda **given: forecast("pop", **given), lambda r: r.cycles, "1970-01-10", 0),
    "advect": Method(
        lambda **given: port.verify_advection(FIXTURES / "advect.nml", **given),
        lambda r: np.array(r.starts, dtype="datetime64[s]"),
        "1984-03-05",
        0,
    ),
}
ON_WEATHER = ("water", "equilibrium")


@cache
def whole_day(name):
    method = METHODS[name]
    return method.run(start=method.day, end=method.day)


def in_zone(text, clock, zone):
    """The time `text` on the data's clock, as it reads in another zone. Days have no clock."""
    own = pd.Timestamp(text, tz=timezone(timedelta(hours=zone if clock is None else clock)))
    return own.tz_convert(timezone(timedelta(hours=zone)))


SPELLINGS = {
    "date": lambda day, clock: (date.fromisoformat(day),) * 2,
    "numpy": lambda day, clock: (np.datetime64(day), np.datetime64(f"{day}T23:00:00.000000000")),
    "Timestamp": lambda day, clock: (pd.Timestamp(day), pd.Timestamp(f"{day} 23:00")),
    "zoned": lambda day, clock: (in_zone(day, clock, 9), in_zone(f"{day} 23:00", clock, 0)),
    "zoned text": lambda day, clock: (in_zone(day, clock, -7).isoformat(), day),
}


@pytest.mark.parametrize("spelling", SPELLINGS)
@pytest.mark.parametrize("name", METHODS)
def test_a_day_is_the_same_however_it_is_spelt(name, spelling):
    method = METHODS[name]
    expected = method.times(whole_day(name))
    assert set(expected.astype("datetime64[D]")) == {np.datetime64(method.day)}
    start, end = SPELLINGS[spelling](method.day, method.utc_offset)
    assert np.array_equal(method.times(method.run(start=start, end=end)), expected)


@pytest.mark.parametrize("name", METHODS)
def test_a_bad_period_is_refused_by_its_arguments_name(name):
    for given in ({"start": "July"}, {"start": "2002", "end": "1950"}):
        with pytest.raises(port.InputError, match="start") as refused:
            METHODS[name].run(**given)
        assert refused.value.argument == "start"
        assert "--" not in str(refused.value)


@pytest.mark.parametrize("name", METHODS)
def test_a_result_has_a_frame_with_units_and_can_be_pickled(name):
    results = [whole_day(name)]
    if name in ("neighbors", "mos", "pop"):
        results += [equations(name), getattr(port, f"verify_{name}")(whole_day(name))]
    for result in results:
        frame = result.to_frame()
        assert frame.attrs["units"]
        assert set(frame.attrs["units"]) <= {*frame.columns, *frame.index.names}
        pd.testing.assert_frame_equal(pickle.loads(pickle.dumps(result)).to_frame(), frame)


def test_a_nowcast_can_be_verified_like_the_other_forecasts():
    nowcast = port.forecast_advection(FIXTURES / "advect.nml")
    assert nowcast.to_frame().attrs["units"]
    assert len(port.verify_advection(nowcast).starts) == 1


@pytest.mark.parametrize(("units", "degrees"), [("us", "F"), ("SI", "C")])
@pytest.mark.parametrize("name", [*ON_WEATHER, "neighbors"])
def test_units_are_those_of_the_results(name, units, degrees):
    if name == "neighbors":
        result = port.derive_neighbors(FIXTURES / "new_york.csv", predictands="LGA", units=units)
    else:
        result = METHODS[name].run(units=units, end="2001-06-10")
    assert set(result.to_frame().attrs["units"].values()) & {"C", "F"} == {degrees}


@pytest.mark.parametrize("name", ON_WEATHER)
def test_a_frame_goes_back_in_with_a_time_of_its_own_index(name):
    frame = miami().to_frame()
    function = {"water": port.water_temperature, "equilibrium": port.site_equilibrium}[name]
    result = function(frame, depth=3.048, start=frame.index[24], months=())
    assert result.to_frame().index[0] == frame.index[24]
    expected = METHODS[name].run(start="2001-06-02").to_frame()
    pd.testing.assert_frame_equal(result.to_frame(), expected)


def test_what_the_first_release_took_for_all_is_still_taken():
    path = FIXTURES / "miami.epw.gz"
    assert len(port.site_equilibrium(path, months=(), hours=[]).times) == 2208
    assert len(port.site_equilibrium(path, hours=range(12, 25)).times) == 1104
    assert port.summarize_sites([path], jobs=0)[0]["hours"] == 2208
    assert port.punch_tape(path, "deck144", months=()) == port.punch_tape(path, "deck144")


def test_an_error_knows_its_place_and_speaks_to_its_caller(wxport, tmp_path):
    path = tmp_path / "weather.csv"
    path.write_text("time,temperature_c\n2001-01-01 00:00,3\n2001-01-01 01:00,3x\n", "ascii")
    with pytest.raises(port.InputError) as refused:
        port.read_hourly(path)
    copy = pickle.loads(pickle.dumps(refused.value))
    assert (copy.source, copy.line, str(copy)) == (str(path), 3, str(refused.value))
    with pytest.raises(port.InputError, match=r"`humidity`|humidity=") as refused:
        port.read_hourly(FIXTURES / "miami.epw.gz", humidity=200)
    assert refused.value.argument == "humidity"
    done = wxport("convert", FIXTURES / "miami.epw.gz", "--json", "--humidity", "200")
    assert "--humidity" in done.stderr


def test_no_output_is_written_unless_all_can_be(wxport, tmp_path):
    (tmp_path / "keep.json").write_text("old", encoding="ascii")
    data = FIXTURES / "new_york.csv"
    done = wxport("neighbors", "derive", data, "--equations", "keep.json", "--csv", "nodir/x.csv")
    assert done.exit_code == 2
    assert (tmp_path / "keep.json").read_text(encoding="ascii") == "old"
