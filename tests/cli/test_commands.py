"""What holds for every command: its help, its limits, and how it fails."""

import csv
import gzip
import io
import os
import shlex
import signal
import subprocess
import sys
import time
from functools import partial
from pathlib import Path

import click
import pytest

import port
from port.cli import counter
from port.cli.main import wxport as wxport_command
from port.core import limits
from port.core.bundled import FIXTURES
from port.core.progress import reporting_to
from port.weather.tables.table import read_table

WXPORT = [sys.executable, "-m", "port"]
LONG_DECK = b"&IN DHS=1.,HS2=3000.,DRH=1.,RH2=99.,DW=0.01,W2=20. &END"


def commands(command=wxport_command, words=()):
    yield " ".join(words) or "wxport", command
    for name in command.list_commands(None) if isinstance(command, click.Group) else ():
        yield from commands(command.get_command(None, name), (*words, name))


@pytest.mark.parametrize("name", dict(commands()))
def test_every_help_has_an_example_that_runs(wxport, name):
    wxport("examples", ".")
    if name == "bart":
        wxport("mwbart009", "bart_samples", "--equations", "bart_equations")
    if name.startswith("neighbors "):
        wxport("neighbors", "derive", "new_york.csv", "--predictands", "LGA", "-o", "lga.json")
    words = name.removeprefix("wxport").split()
    example = wxport(*words, "--help").stdout.partition("Example:\n")[2].partition("\n\n")[0]
    assert name in example
    for line in example.splitlines():
        piped = None
        for program, *arguments in map(shlex.split, line.split("|")):
            if program == "echo":
                piped = arguments[0]
            else:
                result = wxport(*arguments, stdin=piped)
                assert result.exit_code == 0, result.stderr
                piped = result.stdout


def names_in(folder):
    return sorted(path.name for path in folder.iterdir())


def start(folder, *arguments, **options):
    (folder / "deck").write_bytes(LONG_DECK)
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    return subprocess.Popen([*WXPORT, *arguments], cwd=folder, **pipes | options)


def test_a_closed_pipe_ends_quietly_and_leaves_no_part_of_a_file(tmp_path):
    with start(tmp_path, "equil", "deck", "--csv", "rows.csv") as process:
        process.stdout.read(1)
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 141)
    assert names_in(tmp_path) == ["deck"]


@pytest.mark.slow
@pytest.mark.parametrize("how", [signal.SIGINT, signal.SIGTERM])
def test_an_interrupt_keeps_the_old_file(tmp_path, how):
    (tmp_path / "out").write_text("old", encoding="utf-8")
    restore = partial(signal.signal, signal.SIGINT, signal.SIG_DFL)  # a runner may ignore it
    with start(tmp_path, "equil", "deck", "-o", "out", preexec_fn=restore) as process:
        while process.poll() is None and not any(p.stat().st_size for p in tmp_path.glob(".*")):
            time.sleep(0.01)
        process.send_signal(how)
        assert (process.stderr.read(), process.wait()) == (b"", 130)
    assert names_in(tmp_path) == ["deck", "out"]
    assert (tmp_path / "out").read_text(encoding="utf-8") == "old"


@pytest.mark.slow
@pytest.mark.parametrize(
    "arguments",
    [
        ["equil", "deck", "-o", "out.svg"],
        ["reproduce", "--html", "out.svg"],
        ["equilibrium", FIXTURES / "miami.tm2.gz", "--plot", "out.svg"],
    ],
)
def test_a_full_disk_keeps_the_old_file(tmp_path, arguments):
    import matplotlib.font_manager  # noqa: F401 (writes its cache while there is room)

    resource = pytest.importorskip("resource")

    def fill():
        resource.setrlimit(resource.RLIMIT_FSIZE, (9000, 9000))

    (tmp_path / "out.svg").write_text("old", encoding="utf-8")
    environment = os.environ | {"PYTHONDONTWRITEBYTECODE": "1"}
    with start(tmp_path, *arguments, preexec_fn=fill, env=environment) as process:
        assert process.communicate()[1] == b"wxport: out.svg: cannot be written: File too large\n"
    assert process.returncode == 2
    assert names_in(tmp_path) == ["deck", "out.svg"]
    assert (tmp_path / "out.svg").read_text(encoding="utf-8") == "old"


@pytest.mark.skipif(os.name != "posix", reason="Windows has no preexec_fn to close it with")
def test_standard_output_may_be_closed(tmp_path):
    deck = FIXTURES / "figure_a29.nml"
    with start(tmp_path, "equil", deck, "-o", "out", preexec_fn=partial(os.close, 1)) as process:
        assert process.wait() == 0
    assert "61.76" in (tmp_path / "out").read_text(encoding="utf-8")


def test_a_dash_is_standard_output_or_is_refused(wxport):
    assert wxport("equil", "--csv", "-", stdin="&IN &END").stdout.startswith("case,TA,")
    assert wxport("solr", FIXTURES / "miami.deck280.gz", "-o", "-").exit_code == 2
    assert not names_in(Path())


def test_a_missing_extra_gets_one_line(wxport, monkeypatch):
    monkeypatch.setitem(sys.modules, "netCDF4", None)
    result = wxport("mos", "verify", FIXTURES / "mos.nml")
    assert result.exit_code == 2
    assert result.stderr.count("\n") == 1
    assert "wxport[analysis]" in result.stderr


@pytest.mark.parametrize(
    ("limit", "read", "content", "cause"),
    [
        ("FILE_LINES", read_table, b"date,x\n" * 101, "100 lines"),
        ("TABLE_CELLS", read_table, b"date,x,y\n" * 51, "100 cells"),
        ("TABLE_CELLS", read_table, b"date x\n" * 51, "100 cells"),
        ("TABLE_CELLS", read_table, b"date" + b",x" * 30 + b"\n1,2" * 9, "100 cells"),
        ("TABLE_LINE_LENGTH", read_table, b"date,x\n1," + b"2" * 99, "line 2: is longer"),
        ("DECK_LINES", port.run_equil, b"\n" * 101, "100 lines"),
        ("DECK_LINE_LENGTH", port.run_equil, b"!" * 101, "line 1: is longer"),
        ("DECK_CASES", port.run_equil, b"&IN &END\n" * 101, "100 cases"),
        ("CASE_ITEMS", port.run_equil, b"&IN " + b"W1=1," * 34 + b"&END", "100 names"),
    ],
)
def test_input_past_a_limit_is_refused(monkeypatch, limit, read, content, cause):
    monkeypatch.setattr(limits, limit, 100)
    with pytest.raises(port.InputError, match=cause):
        read(content)


def test_unpacking_stops_at_the_limit():
    with pytest.raises(port.InputError, match="limit of 16 MiB"):
        port.run_equil(gzip.compress(b" " * limits.MEBIBYTE, 1) * 2000)


def test_the_limits_are_documented():
    page = (Path(__file__).parents[2] / "docs" / "limits.md").read_text(encoding="utf-8")
    for name, limit in vars(limits).items():
        if "_" in name.strip("_"):
            shown = f"{limit // limits.MEBIBYTE} MiB" if name.endswith("BYTES") else f"{limit:,} "
            assert shown in page, name


@pytest.mark.parametrize(
    "job",
    [
        lambda: port.run_equil([{"DW": 0.001, "W2": 15}, {}]),
        lambda: port.run_portp(FIXTURES / "miami_portp.nml", FIXTURES / "miami.deck144.gz"),
        lambda: port.run_thermos(FIXTURES / "miami_thermos.nml", FIXTURES / "miami.tm2.gz"),
        lambda: port.derive_neighbors(FIXTURES / "new_york.csv", predictands=["LGA"]),
        lambda: port.derive_mos(FIXTURES / "mos.nml"),
        lambda: port.derive_pop(FIXTURES / "pop.nml"),
        lambda: port.verify_advection(FIXTURES / "advect.nml"),
    ],
)
def test_long_jobs_count_to_their_end(job):
    heard = []
    with reporting_to(lambda done, total, noun: heard.append(done / total)):
        job()
    assert heard[0] < heard[-1] == 1


def test_the_progress_line_is_wiped(monkeypatch, capsys):
    monkeypatch.setattr(counter, "_QUIET_SECONDS", 0)
    line = counter.ProgressLine()
    line(1, 4, "rows")
    line(4, 4, "rows")
    assert capsys.readouterr().err == "1 of 4 rows (25%)\r" + " " * 17 + "\r"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("command", "station", "plot"),
    [("mos", "NORTH", "--plot"), ("advect", "S060", "--map"), ("pop", "WEST", "--map")],
)
def test_a_station_name_stays_text(wxport, command, station, plot):
    name = r"=1+$\q{$<b>"
    wxport("examples", ".")
    for path in Path().glob(f"{command}_*.csv*"):
        data = gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes()
        path.write_bytes(data.replace(station.encode(), name.encode()))
    table = wxport(command, "forecast", f"{command}.nml", "--csv", "-").stdout
    cells = {cell for row in csv.reader(io.StringIO(table)) for cell in row}
    assert f"'{name}" in cells
    assert name not in cells
    step = "verify" if command == "pop" else "forecast"
    assert wxport(command, step, f"{command}.nml", plot, "plot.svg").exit_code == 0
    assert "<b>" not in Path("plot.svg").read_text(encoding="utf-8")
