"""CE-QUAL-W2's meteorology files, read and written."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from click.testing import CliRunner
from numpy.testing import assert_allclose, assert_array_equal

import port
from port.cli.commands.convert import convert
from port.weather.hourly.w2_writing import w2_text

pytestmark = pytest.mark.filterwarnings("ignore")
MIAMI = Path(__file__).parents[2] / "fixtures/miami.tm2.gz"
CSV = """$ A lake

JDAY,TAIR,TDEW,WIND,PHI,CLOUD,{}
32.000,5.5,1.5,2,1.571,10,{}
32.039,6.5,2.5,0,0,5,{}
32.5,7.5,3.5,4,6.28,0,{}
"""
SUNNY = CSV.format("SRO", 0, 0, 500)
FIXED = """A lake, 1995

    JDAY    TAIR    TDEW     PHI    WIND   CLOUD
32.000005.5000001.5000002.0000001.57100010.00000
  32.039     6.5     2.5       0       0       5
    32.5     7.5     3.5       4    6.28       0
"""


def read(text, **options):
    return port.read_hourly(text.encode(), **options)


@pytest.mark.parametrize("text", [SUNNY, FIXED, SUNNY.replace(",", ";").replace(".", ",")])
def test_values_go_by_their_order(text):
    hourly, at = read(text, year=1995), [0, 1, 12]
    assert str(hourly.times[0]) == "1995-02-01T00" and not hourly.warnings
    assert_allclose(hourly.temperature[at], [5.5, 6.5, 7.5])
    assert_allclose(hourly.dew_point[at], [1.5, 2.5, 3.5])
    assert_allclose(hourly.wind[at], [2, 0, 4])
    assert_allclose(hourly.wind_direction[at], [90, np.nan, 360], atol=0.02)
    assert_allclose(hourly.sky_cover[at], [10, 5, 0])


def test_the_year_is_asked_for_unless_the_days_are_a_spreadsheets():
    with pytest.raises(port.InputError, match="year of JDAY 1 with year="):
        read(SUNNY)
    assert str(read(SUNNY.replace("32.", "40544.")).times[0]) == "2011-01-01T00"


def test_a_seventh_column_is_sunlight_only_if_it_gets_dark():
    assert read(SUNNY, year=2001).radiation[12] == 500
    for name in ("BP_mmHg", "", "SRO"):
        assert np.isnan(read(CSV.format(name, 760, 761, 762), year=2001).radiation).all()


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [("1.571", "90", "line 4.*radians"), (",0,0,5,0", "", "line 5.*cut"), ("6.5", "x6", "line 5")],
)
def test_damage_is_named(old, new, cause):
    with pytest.raises(port.InputError, match=cause):
        read(SUNNY.replace(old, new), year=2001)


def test_a_round_trip_needs_no_year(tmp_path):
    path = tmp_path / "met.csv"
    done = CliRunner().invoke(convert, [str(MIAMI), "--to", "w2", "--year", "2001", "-o", path])
    assert done.exit_code == 0, done.output
    first, again = port.read_hourly(MIAMI, year=2001), port.read_hourly(path)
    written = path.read_text(encoding="utf-8")
    assert written.startswith("$") and written.split("\n")[3][:4] == "152."
    assert_array_equal(again.times, first.times)
    for name in ("temperature", "dew_point", "wind", "sky_cover", "radiation"):
        assert_allclose(getattr(again, name), getattr(first, name), atol=0.01)
    assert_allclose(again.wind_direction % 360, first.wind_direction % 360, atol=0.03)


def test_gaps_are_told_and_get_no_row():
    hourly = read(SUNNY, year=2001)
    hourly.wind_direction[12] = hourly.sky_cover[1] = hourly.radiation[0] = np.nan
    text, notices = w2_text(hourly)
    assert text.split("\n")[3:] == [
        "32.00000,5.50,1.50,2.00,1.571,10.00",
        "32.50000,7.50,3.50,4.00,1.571,0.00",
        "",
    ]
    counts = {notice.code: notice.count for notice in notices}
    assert counts == {"w2-gaps": 11, "w2-direction": 1, "w2-radiation": 1}


def test_what_is_lacking_throughout():
    hourly = read(FIXED, year=2001)
    none = np.full(13, np.nan)
    text, _ = w2_text(replace(hourly, dew_point=none, wind_direction=none))
    assert "direction is unknown" in text and np.isnan(read(text).wind_direction).all()
    assert_allclose(read(text).dew_point, hourly.dew_point, atol=0.01)
    with pytest.raises(port.InputError, match="sky cover; assume"):
        w2_text(replace(hourly, sky_cover=none))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "year", "last", "values"),
    [
        ("spokane-2001.csv", 2001, "2001-12-31T23", [-3.3, -7.2, 3.6, 60.2, 7.5, 0]),
        (
            "bonneville-2011-2015.csv",
            None,
            "2016-01-01T00",
            [-2.88, -6.37, 4.91, 79.6, 7.5, np.nan],
        ),
        ("columbia-slough.npt", 1995, "1995-03-31T07", [10, 4.44, 2.23, 90, 5, np.nan]),
    ],
)
def test_the_models_own_examples(weather, name, year, last, values):
    hourly = port.read_hourly(weather / f"hourly/formats/w2-{name}.xz", year=year)
    names = ("temperature", "dew_point", "wind", "wind_direction", "sky_cover", "radiation")
    assert str(hourly.times[-1]) == last
    assert_allclose([getattr(hourly, each)[-1] for each in names], values, atol=0.05)


@pytest.mark.parametrize(("place", "name"), [(1, "TAIR"), (2, "TDEW"), (3, "WIND")])
def test_an_empty_column_is_named(place, name):
    rows = [line.split(",") for line in SUNNY.splitlines()]
    for row in rows[3:]:
        row[place] = ""
    hourly = read("\n".join(map(",".join, rows)) + "\n", year=1995)
    (notice,) = hourly.warnings
    assert notice.code == "empty-column" and f"{name} is empty on every line" in notice.message
    with pytest.raises(port.InputError, match=f"fill in its empty column {name}"):
        w2_text(hourly)


def test_empty_days_are_named():
    text = SUNNY.replace("32.000", "").replace("32.039", "").replace("32.5", "")
    with pytest.raises(port.InputError, match=r"line 4: JDAY .* is empty"):
        read(text, year=1995)
