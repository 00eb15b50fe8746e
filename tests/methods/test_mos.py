"""The MOS reconstruction, on synthetic data with a known answer."""

import numpy as np
import pandas as pd
import pytest
import xarray as xr

import port
from port.core.bundled import FIXTURES
from port.weather.grids import read_grid

TABLE = pd.read_csv(FIXTURES / "mos_stations.csv.gz")
DECK = {
    "DATA": FIXTURES / "mos_stations.csv.gz",
    "OBSERVED": "temperature",
    "PREDICTORS": ("theta", "cloud", "wind"),
    "GRIDS": FIXTURES / "mos_grids.nc",
    "FIELDS": "thickness",
    "PLACES": FIXTURES / "mos_places.csv",
    "DERIVE": ("1973", "1976-02"),
    "VERIFY": "1976-12",
}


@pytest.fixture(scope="module")
def derived():
    return port.derive_mos(DECK).equations


def with_table(table, folder, **changes):
    table.to_csv(folder / "data.csv", index=False)
    return DECK | {"DATA": folder / "data.csv"} | changes


def of_set(equations, name):
    return [equation for equation in equations.equations if equation.set == name]


def test_the_known_answer_is_found():
    deck = DECK | {"SETS": "CUTOFF", "WINDOW": 0, "LEADS": (6, 12, 18, 24)}
    for equation in port.derive_mos(deck).equations.equations:
        slopes = {term.field: term.coefficient for term in equation.terms}
        assert slopes == pytest.approx({"theta": 0.8, "cloud": -0.5, "thickness": 0.1}, rel=0.35)
        assert equation.standard_error == pytest.approx(3, rel=0.15)


def test_each_set_follows_its_rule(derived):
    def sources(name):
        return {term.source for equation in of_set(derived, name) for term in equation.terms}

    assert "observed" in sources("OBS") & sources("IDOBS")
    assert "observed" not in sources("NOOBS") | sources("CUTOFF") | sources("IDNOOBS")
    assert not {"harmonic"} & sources("OBS") and "grid" not in sources("IDOBS")
    assert max(len(equation.terms) for equation in of_set(derived, "OBS")) == 10
    assert max(len(equation.terms) for equation in of_set(derived, "CUTOFF")) < 5
    shared = {(e.station, tuple(t.predictor for t in e.terms)) for e in of_set(derived, "IDOBS")}
    assert len(shared) == 3
    assert derived.ranking("cutoff", "12") == derived.ranking("CUTOFF", 12)
    assert derived.ranking("CUTOFF", 12) == ["theta", "thickness", "cloud"]


def test_the_harmonics_carry_an_annual_cycle(tmp_path):
    angle = 2 * np.pi * pd.to_datetime(TABLE.date).dt.day_of_year / 365.25
    table = TABLE.assign(temperature=20 * np.sin(2 * angle))
    equation = port.derive_mos(with_table(table, tmp_path, SETS="IDNOOBS")).equations.equations[0]
    assert [(t.field, round(t.coefficient, 6)) for t in equation.terms] == [("sin 2*day", 20)]


def test_a_missing_observation_falls_back(derived, tmp_path):
    made = port.forecast_mos(with_table(TABLE.drop(columns="temperature"), tmp_path), derived)
    assert made.fell_back["OBS"].all()
    np.testing.assert_array_equal(made.forecasts["IDOBS"], made.forecasts["IDNOOBS"])
    usual = port.forecast_mos(DECK, derived)
    assert 0 < usual.fell_back["IDOBS"].mean() < 0.05
    np.testing.assert_array_equal(made.forecasts["OBS"], usual.forecasts["NOOBS"])


def test_nothing_of_the_test_period_reaches_the_equations(derived, tmp_path):
    later = TABLE.assign(temperature=TABLE.temperature.where(TABLE.date < "1976-12", 0))
    assert port.derive_mos(with_table(later, tmp_path)).equations == derived


def test_verification_scores_the_forecasts(derived):
    made = port.forecast_mos(DECK, derived)
    scored = port.verify_mos(made)
    error = made.forecasts["NOOBS"] - made.observed
    assert scored.errors["NOOBS"]["9"].mean_absolute == pytest.approx(
        np.nanmean(np.abs(error[..., 1]))
    )
    assert scored.errors["OBS"]["6"].mean_absolute < 0.6 * scored.errors["NOOBS"]["6"].mean_absolute
    assert list(scored.s1["OBS"])[5:7] == ["21-24", "6-12"]


def test_observations_by_valid_time_with_grids_alone(tmp_path):
    valid = pd.to_datetime(TABLE.date) + pd.to_timedelta(TABLE.projection, "h")
    series = TABLE[["station", "temperature"]].assign(time=valid)
    only_grids = {name: value for name, value in DECK.items() if name != "PREDICTORS"}
    by_valid = only_grids | {"DATA": with_table(series, tmp_path)["DATA"], "VALID": "time"}
    assert port.derive_mos(by_valid).equations == port.derive_mos(only_grids).equations


def test_smoothing_and_interpolation(tmp_path):
    lat, lon = np.array([46.0, 44, 42, 40]), np.array([280.0, 282, 284, 286])
    plane = 3 * lat[:, None] + lon + 0.5 * lat[:, None] * lon
    axes = {"time": [np.datetime64("2000-01-01")], "latitude": lat, "longitude": lon}
    xr.Dataset({"T": (list(axes), plane[None])}, axes).to_netcdf(tmp_path / "a.nc")
    grid = read_grid([tmp_path / "a.nc"], "t")
    assert grid.at(42.5, -77)[0, 0] == pytest.approx(3 * 42.5 + 283 + 0.5 * 42.5 * 283)
    assert grid.at(39, -77) is None
    grid.values[...] = 0
    grid.values[0, 0, 1, 1] = 5
    assert grid.smoothed().values[0, 0, :3, :3].tolist() == [[0, 1, 0], [1, 1, 1], [0, 1, 0]]
    turned = {
        "lat": (["y", "x"], lat[:, None] + 0.1 * (lon - 280)),
        "lon": (["y", "x"], lon + 0 * lat[:, None]),
    }
    field = (["time", "y", "x"], (2 * turned["lat"][1] + turned["lon"][1])[None])
    xr.Dataset({"T": field}, turned | {"time": axes["time"]}).to_netcdf(tmp_path / "b.nc")
    assert read_grid([tmp_path / "b.nc"], "T").at(42.5, -77)[0, 0] == pytest.approx(85 + 283)


def test_a_netcdf_file_that_is_cut_short_is_refused(tmp_path):
    (tmp_path / "cut.nc").write_bytes(DECK["GRIDS"].read_bytes()[:-3000])
    with pytest.raises(port.InputError, match="damaged, cut short"):
        read_grid([tmp_path / "cut.nc"], "thickness")


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"SETS": "NOBS"}, "did you mean NOOBS"),
        ({"PREDICTOR": "theta"}, "did you mean PREDICTORS"),
        ({"PREDICTORS": "temperature"}, "is an observation"),
        ({"LEADS": 3}, "OBS_HOUR must come before"),
        ({"FIELDS": "thicknes"}, "did you mean thickness"),
        ({"DERIVE": "1990"}, "none from 1990"),
        ({"DERIVE": "12/1973"}, "is not a date"),
        ({"TERMS": 2.5}, "is an integer"),
    ],
)
def test_a_wrong_deck_names_its_cause(changes, cause):
    with pytest.raises(port.InputError, match=cause):
        port.derive_mos(DECK | changes)


@pytest.mark.slow
def test_the_commands_chain(wxport):
    deck = FIXTURES / "mos.nml"
    assert "Table 3" in wxport("mos", "derive", deck, "-o", "e.json").stdout
    assert (
        wxport("mos", "verify", deck, "--equations", "e.json").stdout
        == wxport("mos", "verify", deck).stdout
    )
    done = wxport(
        "mos", "forecast", deck, "--equations", "e.json", "--to", "1977-02-09", "--csv", "f.csv"
    )
    heading, times, first, *_ = done.stdout.splitlines()
    assert (heading.split()[3:], times.split()[-1]) == (
        ["IDOBS", "02/09/77", "0000", "GMT"],
        "10/00",
    )
    last = pd.read_csv("f.csv").query("station == 'NORTH'").IDOBS[-7:]
    assert list(map(int, first.split()[1:])) == last.round().tolist()
