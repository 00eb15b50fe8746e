"""What the validations and benchmarks share."""

import compileall
import json
import os
import subprocess
import sys
import time
import timeit
import warnings
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

import port
from port.output.text import aligned

warnings.simplefilter("ignore", port.InputWarning)  # they would bury the tables
WXPORT = [Path(sys.executable).with_name("wxport")]


def folder(variable: str) -> Path:
    if not os.environ.get(variable):
        sys.exit(f"Set {variable}; docs/development.md says to what.")
    return Path(os.environ[variable]).resolve()


def wxport(*arguments: object) -> str:
    """Runs a command as a user would, and returns what it prints."""
    command = [*WXPORT, *map(str, arguments)]
    done = subprocess.run(command, capture_output=True, text=True)
    if done.returncode:
        sys.exit(done.stderr)
    return done.stdout


def wxport_json(*arguments: object) -> dict:
    return json.loads(wxport(*arguments, "--json"))


def show(title: str, rows: list[list[object]], left: int = 1) -> None:
    print(f"\n{title}\n{aligned(rows, left=left)}", flush=True)


def best_time(job: Callable[[], object], repeats: int) -> float:
    """The least of several runs [s], which is the one least disturbed."""
    return min(timeit.repeat(job, number=1, repeat=repeats))


def compile_package() -> None:
    """As an installation does. Python would otherwise compile at each start if told not to save."""
    compileall.compile_dir(Path(port.__file__).parent, quiet=1)


class Cost(NamedTuple):
    seconds: float
    megabytes: float


def process_cost(command: list[object], cwd: Path, stdin: Path | None = None) -> Cost:
    """Wall time and peak memory of one whole process. Its output goes to `cwd`/printed."""
    with (stdin or Path(os.devnull)).open("rb") as deck, (cwd / "printed").open("wb") as out:
        start = time.perf_counter()
        process = subprocess.Popen(
            list(map(str, command)), cwd=cwd, stdin=deck, stdout=out, stderr=subprocess.DEVNULL
        )
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
    if code := os.waitstatus_to_exitcode(status):
        sys.exit(f"{' '.join(map(str, command))} exited {code}")
    return Cost(seconds, usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10))
