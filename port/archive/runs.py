"""The bundled runs of golden/runs.toml, and how to make one without trusting the port to return."""

import signal
import threading
import tomllib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import port
from port.core.bundled import GOLDEN

CPU_SECONDS = 10.0
"""A run is taken to hang after this long. The longest needs about a third of a second."""
ONE_MACHINE = ("mwbart009", "bart")
"""These did not run on a System/360, and take no machine."""
_MACHINES = {"fortran-g": "ibm360", "compiled": "ieee"}


@dataclass(frozen=True)
class Run:
    name: str
    program: str
    machine: str
    inputs: tuple[Path, ...]
    """In the order of the program's arguments. One may be a folder."""

    def result(self) -> Any:
        options = {} if self.program in ONE_MACHINE else {"machine": self.machine}
        return getattr(port, f"run_{self.program}")(*self.inputs, **options)


@dataclass(frozen=True)
class Witness(Run):
    """A run of which we have the original program's own printout."""

    printout: Path
    """With carriage control in column 1. It may be gzipped."""

    @property
    def origin(self) -> str:
        return "FORTRAN G" if self.machine == "ibm360" else "gfortran"

    @property
    def command(self) -> str:
        """Prints it, in the folder that `wxport examples` writes."""
        first, *others = (example_name(path) for path in self.inputs)
        flags = ["--equations"] if self.program == "bart" else ["--surface", "--solar"]
        words = ["wxport", self.program, first]
        words += [f"{flag} {name}" for flag, name in zip(flags, others, strict=False)]
        if self.program == "solr":
            words += ["-o", self.name]
        if self.machine != "ibm360" and self.program not in ONE_MACHINE:
            words += ["--machine", self.machine]
        return " ".join([*words, "--asa"])


def example_name(path: Path) -> str:
    """Where `wxport examples` puts a witness's input or printout."""
    return f"witnesses/{path.name}"


@cache
def runs() -> tuple[Run, ...]:
    found: list[Run] = []
    for name, entry in tomllib.loads((GOLDEN / "runs.toml").read_text(encoding="utf-8")).items():
        program = name.rpartition(".")[2]
        inputs = tuple(GOLDEN.parent / path for path in entry["inputs"])
        if "printout" in entry:
            printout = GOLDEN.parent / entry["printout"]
            found.append(Witness(name, program, _MACHINES[printout.parent.name], inputs, printout))
        else:
            machine = "ieee" if program in ONE_MACHINE else "ibm360"
            found.append(Run(name, program, machine, inputs))
    return tuple(found)


class Outcome(NamedTuple):
    """What a job returned, or else what it raised."""

    result: Any
    error: Exception | None = None

    @property
    def failure(self) -> str:
        """One line that names the error, or nothing."""
        if self.error is None:
            return ""
        return " ".join(f"{type(self.error).__name__}: {self.error}".split()).removesuffix(":")


def attempt(job: Callable[[], Any], seconds: float | None = None) -> Outcome:
    """A broken port may raise anything, or never end. Either is a finding, and not a crash."""
    try:
        with _time_limit(seconds or CPU_SECONDS):
            return Outcome(job())
    except Exception as error:
        return Outcome(None, error)


@contextmanager
def _time_limit(seconds: float) -> Iterator[None]:
    """In CPU time, which a busy machine does not use up. Windows and threads have no such timer."""
    if not hasattr(signal, "setitimer") or threading.current_thread() != threading.main_thread():
        yield
        return

    def expired(*_: object) -> None:
        raise TimeoutError(f"still running after {seconds:g} CPU seconds")

    before = signal.signal(signal.SIGVTALRM, expired)
    signal.setitimer(signal.ITIMER_VIRTUAL, seconds, seconds)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signal.signal(signal.SIGVTALRM, before)
