"""Outputs are written as the shell's > would write them, and no two share standard output."""

import gzip
import os
import signal
import subprocess
import sys
import time
from functools import partial
from pathlib import Path

import numpy as np
import pytest

import port
from port.core.bundled import FIXTURES
from port.core.errors import InputError
from port.core.interrupts import interrupts_held
from port.core.notices import notices_to
from port.methods.mos import plots
from port.output import files as writing
from port.output.files import whole_file, write_file
from port.output.plotting import panels

WXPORT = [sys.executable, "-m", "port"]
DECK = FIXTURES / "figure_a29.nml"
posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX files and signals")
is_root = os.name == "posix" and os.geteuid() == 0


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.setenv("PYTHONPATH", str(Path(port.__file__).parents[1]))
    monkeypatch.delenv("PYTHONUNBUFFERED", raising=False)
    monkeypatch.chdir(tmp_path)


def shell(line):
    command = ["sh", "-c", f'"$0" -m port {line}', sys.executable, DECK]
    return subprocess.run(command, capture_output=True, text=True, timeout=60)


@pytest.fixture
def old():
    Path("old").write_text("what it held\n", encoding="utf-8")
    return Path("old")


@pytest.mark.slow
@posix
@pytest.mark.parametrize(
    "output", ["/dev/stdout >>", "/dev/fd/1 >>", "/dev/fd/7 7>>", "/dev/stderr 2>>", "link >>"]
)
def test_a_descriptor_is_appended_to(old, output):
    Path("link").symlink_to("/dev/stdout")
    assert shell(f'equil "$1" -o {output} old').returncode == 0
    assert old.read_text(encoding="utf-8").startswith("what it held\n")
    assert "61.76" in old.read_text(encoding="utf-8")


@posix
def test_a_read_only_file_is_refused(old):
    old.chmod(0o444)
    Path().chmod(0o777)
    if is_root:
        os.seteuid(65534)
    try:
        for write in (partial(write_file, old, "new"), partial(writing.check_outputs, [old], [])):
            with pytest.raises(InputError, match="old: cannot be written: Permission denied"):
                write()
    finally:
        os.seteuid(os.getuid())
    assert old.read_text(encoding="utf-8") == "what it held\n"


@posix
@pytest.mark.parametrize("mode", [0o600, 0o664])
def test_the_draft_has_the_mode_from_its_first_byte(old, mode):
    old.chmod(mode)
    os.utime(old, (0, 0))
    with whole_file(old):
        (draft,) = Path().glob(".wxport-*")
        assert draft.stat().st_mode & 0o777 == mode
    assert old.stat().st_mode & 0o777 == mode
    assert old.stat().st_mtime > 0


@pytest.mark.parametrize("content", ["", "short", "longer than what it held before\n"])
def test_hard_links_stay_together(old, content):
    os.link(old, "twin")
    write_file(old, content)
    assert Path("twin").read_text(encoding="utf-8") == content
    assert old.samefile("twin")
    with pytest.raises(InputError, match="two outputs"):
        writing.check_outputs([old, "twin"], [])


@pytest.mark.skipif(not is_root, reason="only root can give a file away")
@pytest.mark.parametrize("owner", [(1234, 5678), (0, 5678)])
def test_the_owner_is_kept(old, owner):
    os.chown(old, *owner)
    write_file(old, "new")
    assert (old.stat().st_uid, old.stat().st_gid, old.read_text(encoding="utf-8")) == (
        *owner,
        "new",
    )


def test_a_full_disk_keeps_a_linked_file(old, monkeypatch):
    def copy_a_little(source, target):
        target.write(source.read(3))
        raise OSError(28, "No space left on device")

    os.link(old, "twin")
    monkeypatch.setattr("shutil.copyfileobj", copy_a_little)
    with pytest.raises(InputError, match="No space"):
        write_file(old, "new" * 100)
    assert old.read_text(encoding="utf-8") == "what it held\n"
    assert sorted(map(str, Path().iterdir())) == ["old", "twin"]


@posix
def test_a_loop_of_links_gets_one_line(wxport):
    Path("loop").symlink_to("loop")
    for command in (["equil", DECK, "-o", "loop"], ["equil", DECK, "--csv", "loop/rows"]):
        result = wxport(*command)
        assert (result.exit_code, result.stderr.count("\n")) == (2, 1)
        assert "cannot be written" in result.stderr


@pytest.mark.slow
@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs /dev/full")
@pytest.mark.parametrize(
    ("line", "blamed"),
    [
        ("--help >/dev/full", "output"),
        ("equil --help >/dev/full", "output"),
        ('equil "$1" --csv rows >/dev/full', "output"),
        ('equil "$1" -o /dev/full', "/dev/full"),
        ("equil absent 2>/dev/full", ""),
        ("--absent 2>/dev/full", ""),
        ("2>/dev/full", ""),
    ],
)
def test_a_full_device_gives_status_2(line, blamed):
    result = shell(line)
    assert (result.returncode, result.stderr.count("\n")) == (2, 1 if blamed else 0)
    assert blamed in result.stderr


@pytest.mark.parametrize(
    "line",
    [
        "equil a -o - --csv -",
        "equilibrium a --csv - --json",
        "equilibrium a b --json --csv -",
        "advect verify a --csv - --json",
        "thermos a --surface b -o - --json",
        "portp a --surface b -o - --json",
        "reproduce --html - --json",
        "solr a -o -",
        "mos derive a -o -",
        "pop derive a -o -",
        "neighbors derive a -o -",
        "advect analyze a --netcdf -",
    ],
)
@pytest.mark.parametrize("name", ["-", pytest.param("/dev/stdout", marks=posix)])
def test_standard_output_carries_one_thing(wxport, line, name):
    result = wxport(*(name if word == "-" else word for word in line.split()))
    assert (result.exit_code, result.stdout) == (2, "")
    assert "go to standard output" in result.stderr


@pytest.mark.slow
@posix
def test_standard_output_is_known_by_any_name():
    assert shell('equil "$1" --csv /dev/stdout').stdout == shell('equil "$1" --csv -').stdout
    assert "both go to standard output" in shell('equil "$1" --csv rows -o - >rows').stderr
    assert shell('equil "$1" --csv /dev/null -o /dev/null >/dev/null').returncode == 0


@pytest.mark.slow
@posix
@pytest.mark.parametrize("nohup", [False, True])
def test_a_hangup_removes_the_draft_unless_it_is_ignored(old, nohup):
    def wait_for_more_than(size):
        while (now := sum(each.stat().st_size for each in Path().glob(".wxport-*"))) <= size:
            assert process.poll() is None
            time.sleep(0.01)
        return now

    Path("deck").write_text(
        "&IN DHS=1.,HS2=3000.,DRH=1.,RH2=99.,DW=0.01,W2=20. &END", encoding="utf-8"
    )
    start = partial(signal.signal, signal.SIGHUP, signal.SIG_IGN if nohup else signal.SIG_DFL)
    with subprocess.Popen([*WXPORT, "equil", "deck", "-o", old], preexec_fn=start) as process:
        size = wait_for_more_than(0)
        process.send_signal(signal.SIGHUP)
        if nohup:
            wait_for_more_than(size + 5_000_000)
            process.terminate()
    assert process.returncode == 130
    assert sorted(map(str, Path().iterdir())) == ["deck", "old"]
    assert old.read_text(encoding="utf-8") == "what it held\n"


def test_a_held_interrupt_comes_at_the_end():
    steps, before = [], signal.signal(signal.SIGTERM, lambda *_: steps.append("stop"))
    with interrupts_held():
        signal.raise_signal(signal.SIGTERM)
        steps.append("work")
    signal.signal(signal.SIGTERM, before)
    assert steps == ["work", "stop"]


@pytest.mark.slow
def test_a_plot_says_which_stations_it_leaves_out(wxport, monkeypatch):
    wxport("examples", ".")
    command = ["mos", "forecast", "mos.nml", "--plot", "curves.png"]
    for path in Path().glob("mos_*.csv*"):
        data = gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes()
        path.write_bytes(data.replace(b"NORTH", "札幌".encode()))
    whole = wxport(*command).stderr
    assert "curves.png: the font lacks 2 characters ('札幌')" in whole
    assert "has room" not in whole
    monkeypatch.setattr(plots, "MOST_PANELS", 1)
    assert "curves.png: the plot has room for the first 1 of" in wxport(*command).stderr


@pytest.mark.slow
@pytest.mark.parametrize("name", ["plot.png", "plot.svg", "plot.pdf"])
def test_every_plot_tells_of_missing_glyphs(name):
    notices = []
    for title in ("Tromsø", "東京", "東京"):
        with notices_to(notices.append), panels(name, title, size=(2, 2)) as (panel,):
            panel.plot(np.arange(2))
    assert [(notice.code, notice.count) for notice in notices] == [("glyphs-missing", 2)] * 2
