"""Holds each port, line by line, to printouts of the original program."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import takewhile, zip_longest
from pathlib import Path
from typing import NamedTuple

from port.archive.runs import Outcome, Witness, attempt, example_name, runs
from port.reading import read_text

__all__ = ["LIMITS", "ORIGINS", "Witness", "WitnessResult", "check", "example_files", "witnesses"]

ORIGINS = {
    "FORTRAN G": "Printed by the restored listings under IBM's FORTRAN IV G compiler (level 21) "
    "and its library, on an emulated System/370.",
    "gfortran": "Printed by the restored listings under gfortran 12.2 on x86-64.",
}
LIMITS = (
    "The listings are model-read from damaged scans, so a misreading would be in both port and "
    "witness. The weather is synthetic. Neither compiler is known to be the authors' own. FORTRAN "
    "G's error messages are not compared, and a job that it ended is compared as far as it ran."
)

_MESSAGE = re.compile(r".(IHC\d|TRACEBACK|ENTRY POINT|STANDARD FIXUP| +[A-Z]+ {5,}[0-9A-F]{8} )")
_JOB_ENDED, _ERROR_SUMMARY = "IHC900I", "SUMMARY OF ERRORS FOR THIS JOB"


class Difference(NamedTuple):
    line: int
    """In the witness's file, from 1."""
    theirs: str | None
    ours: str | None
    """None where that printout has ended."""


@dataclass(frozen=True)
class WitnessResult:
    witness: Witness
    lines: int
    """How many of the witness's lines are compared."""
    differing: tuple[Difference, ...]
    failure: str = ""
    """What the port raised, if it did. Every line then differs."""

    @property
    def passed(self) -> bool:
        return not (self.differing or self.failure)


def witnesses() -> list[Witness]:
    return [run for run in runs() if isinstance(run, Witness)]


def example_files() -> dict[str, Path]:
    """Each witness's inputs and printout, by its name in the folder of `wxport examples`."""
    files: dict[str, Path] = {}
    for path in (path for each in witnesses() for path in (*each.inputs, each.printout)):
        if path.is_dir():
            files |= {f"{example_name(path)}/{file.name}": file for file in sorted(path.iterdir())}
        else:
            files[example_name(path)] = path
    return files


def check(witness: Witness) -> WitnessResult:
    """Runs the port on the witness's own machine, and compares the two printouts."""
    return judge(witness, attempt(witness.result))


def judge(witness: Witness, outcome: Outcome) -> WitnessResult:
    """Blanks at the end of a line do not count, since a printer does not show them."""
    printed = read_text(witness.printout).lines()
    theirs = program_lines(printed)
    ours = [] if outcome.error else outcome.result.listing.asa.splitlines()
    if any(_JOB_ENDED in line for line in printed):
        ours = ours[: len(theirs)]
    beyond = range(len(printed) + 1, len(printed) + 1 + len(ours) - len(theirs))
    pairs = zip_longest([*theirs, *beyond], theirs.values(), map(str.rstrip, ours))
    differing = tuple(Difference(*pair) for pair in pairs if pair[1] != pair[2])
    return WitnessResult(witness, len(theirs), differing, outcome.failure)


def program_lines(printout: Iterable[str]) -> dict[int, str]:
    """The lines that the program printed, by number, without those of FORTRAN G's library."""
    lines = takewhile(lambda line: _ERROR_SUMMARY not in line, printout)
    return {n: line.rstrip() for n, line in enumerate(lines, 1) if not _MESSAGE.match(line)}
