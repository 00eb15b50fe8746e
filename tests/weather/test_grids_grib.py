"""GRIB 1 and 2, in files that are written here from ecCodes's blank samples."""

import subprocess
import sys

import eccodes
import numpy as np
import pytest
from archives import codes
from grib import FIELD, REGULAR, message

from port.core.errors import InputError
from port.weather.grids import read_grid, read_winds

LAMBERT = {
    "gridType": "lambert",
    "shapeOfTheEarth": 6,
    "Nx": 4,
    "Ny": 3,
    "jScansPositively": 1,
    "latitudeOfFirstGridPointInDegrees": 35,
    "longitudeOfFirstGridPointInDegrees": 280,
    "LoVInDegrees": 260,
    "LaDInDegrees": 40,
    "Latin1InDegrees": 40,
    "Latin2InDegrees": 40,
    "DxInMetres": 50000,
    "DyInMetres": 50000,
}


@pytest.fixture
def write(tmp_path):
    def write(*messages):
        (tmp_path / "model.grib").write_bytes(b"".join(messages))
        return [tmp_path / "model.grib"]

    return write


@pytest.mark.slow
@pytest.mark.parametrize("edition", [1, 2])
def test_runs_leads_and_levels_among_other_kinds_of_level(edition, write, tmp_path):
    files = write(
        *(
            message(
                "t",
                FIELD + day + step + level,
                edition=edition,
                dataDate=20010200 + day,
                step=step,
                level=level,
            )
            for day in (27, 28)
            for step in (12, 6)
            for level in (500, 850)
        ),
        message("t", FIELD + 1, edition=edition, typeOfLevel="surface", level=0),
        message("t", FIELD + 2, edition=edition, typeOfLevel="heightAboveGround", level=500),
    )
    grid = read_grid(files, "t:500")
    assert grid.times.astype(str).tolist() == ["2001-02-27T00:00:00", "2001-02-28T00:00:00"]
    assert (grid.leads.tolist(), grid.level, grid.unit, grid.warnings) == ([6, 12], 500, "K", ())
    assert grid.at(50, -2.5).tolist() == [[533.5, 539.5], [534.5, 540.5]]
    assert [read_grid(files, f"t:{each}").at(50, -5) for each in ("surface", "500m")] == [1, 2]
    with pytest.raises(InputError, match="850 hPa, 500 hPa, surface, 500m"):
        read_grid(files, "t")
    assert list(tmp_path.iterdir()) == files


def test_columns_stored_from_east_to_west(write):
    westward = {
        "iScansNegatively": 1,
        "longitudeOfFirstGridPointInDegrees": 25,
        "longitudeOfLastGridPointInDegrees": 10,
    }
    grid = read_grid(write(message("t", grid=REGULAR | westward)), "t")
    assert [grid.at(50, east) for east in (25, 10)] == [0, 3]


def test_a_bitmap_marks_missing_values(write):
    holed = np.where(FIELD == 5, 9999, FIELD)
    grid = read_grid(write(message("t", holed, bitmapPresent=1)), "t")
    np.testing.assert_array_equal(grid.values[0, 0, ::-1], np.where(FIELD == 5, np.nan, FIELD))


def test_a_mean_is_kept_apart_from_the_instant_and_a_repeat_is_told(write):
    instant = message("prate", 1, typeOfLevel="surface", step=6)
    mean = message("prate", 2, typeOfLevel="surface", stepType="avg", stepRange="0-6")
    files = write(instant, mean, instant)
    assert [read_grid(files, name).at(45, 0) for name in ("prate", "avg_prate")] == [1, 2]
    assert codes(read_grid(files, "prate")) == ["grid-repeated"]


@pytest.mark.parametrize("along", [0, 1])
def test_the_flag_says_whether_winds_are_turned(along, write):
    pair = (message(n, s, grid=LAMBERT, uvRelativeToGrid=along) for n, s in (("u", 10), ("v", 0)))
    u, v = read_winds(write(*pair), "u:500", "v:500")
    turn = along * np.sin(np.radians(40)) * np.radians(u.longitude + 100)
    assert u.values[0, 0] == pytest.approx(10 * np.cos(turn), abs=0.001)
    assert v.values[0, 0] == pytest.approx(-10 * np.sin(turn), abs=0.001)


@pytest.mark.parametrize("lost", [3, 60, 170])
def test_a_file_that_is_cut_short_is_refused(lost, write):
    with pytest.raises(InputError, match="GRIB file is damaged"):
        read_grid(write(message("t"), message("t", step=6)[:-lost]), "t")


@pytest.mark.parametrize(
    ("place", "byte"),
    [(0, 0), (16, 127), (19, 0), (20, 9), (32, 99), (70, 5)],
    ids=["start", "long section", "empty section", "section number", "hour", "columns"],
)
def test_a_damaged_message_is_refused_without_noise(place, byte, write, capfd):
    damaged = bytearray(message("u", deleteLocalDefinition=1))
    damaged[place] = byte
    with pytest.raises(InputError, match="GRIB file is damaged"):
        read_grid(write(message("t"), damaged), "u")
    assert not capfd.readouterr().err


def test_headings_and_padding_are_passed_over(write):
    heading = b"HTRA50 KWBC 270000\r\r\n"
    files = write(heading, message("t"), bytes(40), heading, message("t", step=6), b"\r\n")
    assert read_grid(files, "t").leads.tolist() == [0, 6]


@pytest.mark.parametrize(
    ("sample", "cause"), [("sh_pl_grib2", "is spectral"), ("reduced_gg_pl_32_grib2", "remapbil")]
)
def test_a_field_without_rows_and_columns_is_refused(sample, cause, write, caplog):
    files = write(eccodes.codes_get_message(eccodes.codes_grib_new_from_samples(sample)))
    with pytest.raises(InputError, match=cause):
        read_grid(files, "t")
    assert not caplog.records


def test_an_unknown_parameter_is_named_by_its_codes(write):
    files = write(message("t", parameterCategory=1, parameterNumber=200))
    assert read_grid(files, "p0_1_200").at(50, 0) == 1


def test_a_file_that_is_written_again_is_read_again(write):
    assert read_grid(write(message("t")), "t").leads.tolist() == [0]
    assert read_grid(write(message("t"), message("t", step=6)), "t").leads.tolist() == [0, 6]


def python(code, *arguments):
    command = [sys.executable, "-c", code, *arguments]
    return subprocess.run(command, capture_output=True, encoding="utf-8")


@pytest.mark.slow
@pytest.mark.parametrize("order", ["read(); project()", "project(); read()"])
def test_eccodes_and_pyproj_share_a_process_in_either_order(order, write):
    code = (
        "import pathlib, sys; from port.weather.grids import read_grid\n"
        "def read(): print(read_grid([pathlib.Path(sys.argv[1])], 't').unit)\n"
        "def project(): import pyproj; pyproj.Proj('EPSG:3857')(1, 2)\n"
    )
    done = python(code + order, *write(message("t", grid=LAMBERT)))
    assert (done.returncode, done.stdout, done.stderr) == (0, "K\n", "")


@pytest.mark.slow
def test_one_line_says_how_to_add_the_extra(write):
    code = "import sys; sys.modules['cfgrib'] = None; from port.cli.main import main; main()"
    done = python(code, "inspect", *write(message("t")))
    assert done.returncode == 2
    assert done.stderr.count("\n") == 1
    assert 'pip install "wxport[grib]"' in done.stderr


def test_a_single_point_is_a_grid(write):
    point = {"Ni": 1, "Nj": 1}
    point |= {
        "latitudeOfLastGridPointInDegrees": 50,
        "longitudeOfLastGridPointInDegrees": 355,
    }
    grid = read_grid(write(message("t", 280, grid=REGULAR | point)), "t")
    assert (grid.values.item(), grid.latitude.item(), grid.longitude.item() % 360) == (280, 50, 355)


def test_inspect_says_of_winds_alone_that_they_lie_along_the_grid(wxport, write):
    (path,) = write(*(message(name, grid=LAMBERT, uvRelativeToGrid=1) for name in "tuv"))
    lines = wxport("inspect", path).stdout.splitlines()
    assert [line[0] for line in lines if "along the grid" in line] == ["u", "v"]
