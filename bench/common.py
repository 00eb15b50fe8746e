"""What the validations and benchmarks share."""

import json
import os
import subprocess
import sys
import timeit
from collections.abc import Callable
from pathlib import Path

from port.cli.tables import aligned


def folder(variable: str) -> Path:
    if not os.environ.get(variable):
        sys.exit(f"Set {variable}; docs/validation.md says to what.")
    return Path(os.environ[variable]).resolve()


def wxport(*arguments: object) -> str:
    """Runs a command as a user would, and returns what it prints."""
    command = [sys.executable, "-m", "port", *map(str, arguments)]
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
