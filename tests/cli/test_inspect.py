import gzip
import json
import os
import shlex
import zipfile
from pathlib import Path

import pytest

import port

LOGGER = "time,air_temperature_c,wind_speed_ms,battery_v\n" + "".join(
    f"2020-07-01 {n // 6:02d}:{n % 6}0,{20 + n % 7},{'' if n % 4 == 0 else n % 5},12\n"
    for n in range(144)
)


def facts(wxport, *arguments, status=0):
    done = wxport("inspect", *arguments, "--json")
    assert done.exit_code == status, done.stderr
    return json.loads(done.stdout)


def test_a_packed_logger_file(wxport):
    Path("log.gz").write_bytes(gzip.compress(LOGGER.replace("\n", "\r\n").encode("utf-16")))
    found = facts(wxport, "log.gz")
    assert (found["container"], found["step"]) == ("gzip", "10 minutes")
    assert "16" in found["encoding"]
    assert found["period"] == "2020-07-01 00:00 to 2020-07-01 23:50"
    assert found["unused"] == "battery_v"
    wind = {"quantity": "wind", "column": "wind_speed_ms", "unit": "m/s", "missing": "25.0%"}
    assert wind in found["rows"]


def test_reading_options_apply(wxport):
    done = wxport("inspect", "-", "--utc", "--utc-offset", "2", stdin=LOGGER)
    assert "UTC offset 2" in done.stdout


def test_a_deck_shows_its_cases(wxport):
    Path("deck").write_text(
        "a title\n &IN TA1=-5. &END\n &IN W1=3., DW=1. &END\n", encoding="utf-8"
    )
    assert facts(wxport, "deck")["rows"] == [
        {"case": "1", "line": "2", "sets": "TA1=-5.0"},
        {"case": "2", "line": "3", "sets": "W1=3.0 DW=1.0"},
    ]
    assert wxport("inspect", "deck", "--utc").exit_code == 2


@pytest.mark.parametrize(
    ("name", "kind"),
    [
        ("miami.tdf14.gz", "TDF 14"),
        ("new_york.csv", "daily"),
        ("figure_5b.txt", "BARTINPUT"),
        ("bart_samples/3TXJJA", "sample file"),
        ("synthetic_equations/SUMMERMAX", "coefficient file"),
        ("pop.nml", "&POP"),
        ("pop_places.csv", "a table of 4 rows"),
        ("pop_grids.nc", "NetCDF"),
        ("solar", "SOLR"),
        ("lga.json", "equations"),
    ],
)
def test_each_kind_of_input_is_recognised(wxport, name, kind):
    wxport("examples", ".")
    if name == "solar":
        wxport("solr", "miami.deck280.gz", "-o", name)
    if name == "lga.json":
        wxport("neighbors", "derive", "new_york.csv", "--predictands", "LGA", "-o", name)
    assert kind in facts(wxport, name)["format"]


def test_a_refusal_points_to_a_command_that_works(wxport):
    name = "it's $mine.nml" if os.name == "posix" else "it's mine.nml"  # Windows cannot quote $
    Path(name).write_bytes(" &IN TA1=x &END\n".encode("cp037"))
    _, pointer = wxport("equil", name).stderr.splitlines()
    *_, file = shlex.split(pointer.partition(": ")[2])
    found = facts(wxport, file, status=2)
    assert "&IN" in found["format"]
    assert "TA1" in found["refusal"]


def test_no_pointer_for_an_output_or_an_absent_file(wxport):
    Path("deck").write_text(" &IN &END\n", encoding="utf-8")
    for arguments in (("deck", "-o", "deck"), ("absent",)):
        assert len(wxport("equil", *arguments).stderr.splitlines()) == 1


def test_a_warning_about_the_container_comes_once(wxport):
    with zipfile.ZipFile("site.zip", "w") as archive:
        archive.writestr("log.csv", LOGGER)
        archive.writestr("log.stat", "statistics")
    assert wxport("inspect", "site.zip").stderr.count("is read from the archive") == 1


def test_the_function_gives_what_the_command_shows(wxport):
    Path("log.csv").write_text(LOGGER, encoding="utf-8")
    with pytest.warns(port.InputWarning, match="10-minute"):
        found = port.inspect_file("log.csv", utc_offset=0)
    shown = facts(wxport, "log.csv", "--utc-offset", "0")
    assert found.facts.items() <= shown.items() and "UTC offset 0" in found.facts["place"]
    assert found.to_frame().to_dict("records") == shown["rows"]
    assert len(found.weather.times) == 24
    again = port.inspect_file(found.weather.to_frame())
    assert (again.facts["step"], again.refusal) == ("1 hour", None)


def test_the_function_holds_a_refusal_and_does_not_raise_it():
    found = port.inspect_file(b" &IN TA1=-5. &END\n", latitude=40)
    assert "is not hourly weather" in str(found.refusal) and "refused" in repr(found)
    assert found.weather is None and found.to_frame().empty
