"""A batch whose processes, workers or scheduler fail ends in one line, and keeps its rows."""

import json
import multiprocessing
import os
import signal
import subprocess
import sys
import time
from contextlib import ExitStack, suppress
from functools import partial
from pathlib import Path
from types import SimpleNamespace

import psutil
import pytest

import port
from port.core.bundled import FIXTURES
from port.methods.shared.batch import cluster, workers

posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals")
FILES = ["site.csv"] * 8
COMMAND = ["equilibrium", *FILES, "--model", "edinger", "--json", "--csv", "rows.csv"]

NODE = """
import asyncio, sys
from distributed import Scheduler, Worker

async def serve(scheduler, lacks, version):
    if version:
        import port
        port.__version__ = version
    if lacks:
        sys.modules[lacks] = None
    place = dict(host="127.0.0.1", port=0, dashboard=False, dashboard_address="127.0.0.1:0")
    async with Worker(scheduler, nthreads=1, **place) if scheduler else Scheduler(**place) as node:
        print(node.address, flush=True)
        await node.finished()

asyncio.run(serve(*sys.argv[1:]))
"""


@pytest.fixture(autouse=True)
def _site(tmp_path, monkeypatch):
    monkeypatch.setenv("PYTHONPATH", str(Path(port.__file__).parents[1]))
    monkeypatch.chdir(tmp_path)
    hours = (f"2020-07-{1 + n // 24:02}T{n % 24:02}:00,{20 + n % 7},12,3,0\n" for n in range(72))
    Path("site.csv").write_text(
        "time,temp_c,dewpoint_c,wind_ms,solar_wm2\n" + "".join(hours), encoding="utf-8"
    )


@pytest.fixture
def node():
    """Starts a scheduler, or a worker for one. Returns the process and its address."""
    with ExitStack() as cleanup:

        def start(scheduler="", lacks="", version=""):
            pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL, "text": True}
            command = [sys.executable, "-c", NODE, scheduler, lacks, version]
            process = subprocess.Popen(command, **pipes)
            cleanup.enter_context(process)
            cleanup.callback(process.kill)
            address = process.stdout.readline().strip()
            assert address.startswith("tcp://127.0.0.1:")
            return process, address

        yield start


@pytest.fixture
def after_first_row(monkeypatch):
    def arrange(action):
        actions = [action]
        monkeypatch.setattr(
            "port.methods.shared.batch.running.report", lambda *_: actions and actions.pop()()
        )

    return arrange


def assert_one_line(result, cause):
    assert (result.exit_code, result.stderr.count("\n")) == (2, 1), result.stderr
    assert cause in result.stderr


def assert_rows_kept(result, cause):
    lines = [line for line in result.stderr.splitlines() if "warning: site.csv" not in line]
    rows = json.loads(result.stdout)
    kept = sum("mean" in row for row in rows)
    assert 0 < kept < len(rows) == len(FILES)
    assert sum("unfinished" in row for row in rows) == len(FILES) - kept
    assert len(Path("rows.csv").read_text(encoding="utf-8").splitlines()) == 1 + kept
    assert (result.exit_code, len(lines)) == (2, 1), lines
    assert cause in lines[0]
    assert f"{len(FILES) - kept} of 8 files gave no result" in lines[0]


@pytest.mark.slow
def test_a_dead_process(wxport, after_first_row):
    others = set(multiprocessing.active_children())

    def kill():
        for process in set(multiprocessing.active_children()) - others:
            process.kill()
            process.join()

    after_first_row(kill)
    assert_rows_kept(wxport(*COMMAND, "--jobs", 2), "the process for site.csv died")


@pytest.mark.slow
@posix
@pytest.mark.parametrize("how", ["ctrl-c", "kill -9"])
def test_processes_end_quietly_with_their_parent(how):
    def serving():
        with suppress(psutil.Error):
            children = psutil.Process(parent.pid).children()
            return [each for each in children if "--multiprocessing-fork" in each.cmdline()]
        return []

    with subprocess.Popen(
        [sys.executable, "-m", "port", "equilibrium", "site.csv", "-", "--jobs", "2"],
        stdin=subprocess.PIPE,  # never written, so the run cannot end first
        stderr=subprocess.PIPE,
        start_new_session=True,
        preexec_fn=partial(signal.signal, signal.SIGINT, signal.SIG_DFL),
    ) as parent:
        threads = 1 if how == "ctrl-c" else 2  # as they start; once they serve
        while sum(each.num_threads() >= threads for each in serving()) < 2:
            assert parent.poll() is None
            time.sleep(0.005)
        if how == "ctrl-c":
            os.killpg(parent.pid, signal.SIGINT)
        else:
            parent.kill()
        # The workers share standard error, so it ends only when they all have.
        assert parent.communicate(timeout=60)[1] == b""
    assert parent.returncode == (130 if how == "ctrl-c" else -signal.SIGKILL)


@pytest.mark.slow
def test_a_scheduler_without_wxport(wxport, node):
    _, address = node(lacks="port")
    assert_one_line(wxport(*COMMAND, "--scheduler", address), "the scheduler lacks this version")


@pytest.mark.slow
def test_no_worker_and_then_one_without_wxport(wxport, node, monkeypatch):
    _, address = node()
    with monkeypatch.context() as patch:
        patch.setattr(cluster, "_WORKER_SECONDS", 0)
        result = wxport(*COMMAND, "--scheduler", address)
    waiting, giving_up = result.stderr.splitlines()
    assert result.exit_code == 2
    assert "has no worker yet; waiting" in waiting
    assert "has had no worker" in giving_up

    process, worker = node(address, lacks="port")
    assert_one_line(wxport(*COMMAND, "--scheduler", address), f"the worker at {worker} lacks")
    assert process.poll() is None


@pytest.mark.slow
def test_a_worker_of_another_version(wxport, node):
    _, address = node()
    _, worker = node(address, version="0.0.1")
    result = wxport(*COMMAND, "--scheduler", address)
    assert_one_line(result, f"{worker} has wxport 0.0.1, and this is {port.__version__}")
    assert not result.stdout
    assert not Path("rows.csv").exists()


def test_a_worker_that_joins_late_does_no_work_for_another_version():
    assert cluster._run_on_version(port.__version__, max, "a", "b") == "b"
    with pytest.raises(RuntimeError, match=r"not 0\.0\.1"):
        cluster._run_on_version("0.0.1", max, "a", "b")


@pytest.mark.parametrize(("platform", "count"), [("win32", 61), ("linux", 100)])
def test_windows_gets_no_more_processes_than_it_can_wait_on(monkeypatch, platform, count):
    started = []
    monkeypatch.setattr(workers, "sys", SimpleNamespace(platform=platform))
    monkeypatch.setattr(workers, "_start_process", started.append)
    assert list(workers.run_in_processes(max, [], 100)) == []
    assert len(started) == count


@pytest.mark.slow
def test_a_dead_worker_and_then_a_dead_scheduler(wxport, node, after_first_row, monkeypatch):
    scheduler, address = node()
    monkeypatch.setattr(cluster, "_WORKER_SECONDS", 0)
    after_first_row(node(address)[0].kill)
    assert_rows_kept(wxport(*COMMAND, "--scheduler", address), "has had no worker")

    node(address)
    after_first_row(scheduler.kill)
    assert_rows_kept(wxport(*COMMAND, "--scheduler", address), "the scheduler stopped answering")


def test_an_unused_option_is_named(wxport):
    result = wxport("equilibrium", "site.csv", "--model", "edinger", "--join", "--jobs", 2)
    assert result.exit_code == 0
    assert "--jobs is not used" in result.stderr
    result = wxport("equilibrium", "site.csv", "site.csv", "--model", "edinger", "--approximations")
    assert "--approximations is not in the table" in result.stderr
    result = wxport("neighbors", "derive", FIXTURES / "new_york.csv", "--plot-station", "LGA")
    assert result.exit_code == 0
    assert "--plot-station is not used" in result.stderr
