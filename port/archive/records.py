"""Holds what the originals never printed, a run's warnings and results, to our own record of it."""

import json
import re
import zlib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, is_dataclass
from functools import cache
from typing import Any

import numpy as np

from port.archive.runs import Outcome, Run, Witness
from port.core.bundled import GOLDEN
from port.core.errors import InputError, StoppedEarly

RECORDS = GOLDEN / "recorded" / "records.json"
ORIGIN = (
    "The originals had no warnings and returned no results, so these records come from this port. "
    "They show that it has not changed, and not that it is right."
)


@dataclass(frozen=True)
class RecordResult:
    name: str
    changed: tuple[str, ...]
    """A line for each warning or field that is not as recorded."""

    @property
    def passed(self) -> bool:
        return not self.changed


def judge(run: Run, outcome: Outcome) -> RecordResult:
    then, now = _records()[run.name], record(run, outcome)
    if now["ending"] != then["ending"]:
        found = outcome.failure or "it ran to its end"
        return RecordResult(run.name, (f"{found}; on record: {then['ending']}",))
    changed = [
        f"warning {code}: {now['warnings'].get(code, 'none')}; "
        f"on record: {then['warnings'].get(code, 'none')}"
        for code in then["warnings"] | now["warnings"]
        if now["warnings"].get(code) != then["warnings"].get(code)
    ]
    changed += [
        f"the result's {field} has changed"
        for field, checksum in then["fields"].items()
        if now["fields"].get(field) != checksum
    ]
    return RecordResult(run.name, tuple(changed))


def record(run: Run, outcome: Outcome) -> dict[str, Any]:
    """How the run ended, its warnings, and a checksum of each field of its result.

    A message's wording is free to change, so only the numbers in it are kept.
    """

    def numbers(message: object) -> str:
        text = str(message)
        for path in run.inputs:
            text = text.replace(str(path), "")
        return " ".join(re.findall(r"-?\d+(?:[.,]\d+)*(?:e[+-]\d+)?", text))

    result, error = outcome
    ending = type(error).__name__ if error else "complete"
    if isinstance(error, InputError):
        ending += f" ({numbers(error)})"
    if isinstance(error, StoppedEarly):
        result = error.result
    warnings: dict[str, list[str]] = {}
    checksums: dict[str, int] = {}
    if result is not None:
        for each in result.warnings:
            warnings.setdefault(each.code, []).append(f"{each.count} ({numbers(each)})")
        for field, content in _fields(run, result):
            checksums[field] = zlib.crc32(content, checksums.get(field, 0))
    return {
        "ending": ending,
        "warnings": {code: ", ".join(each) for code, each in warnings.items()},
        "fields": {field: f"{checksum:08x}" for field, checksum in checksums.items()},
    }


@cache
def _records() -> dict[str, Any]:
    records: dict[str, Any] = json.loads(RECORDS.read_text(encoding="utf-8"))
    return records


def _fields(run: Run, result: Any) -> Iterator[tuple[str, bytes]]:
    left_out = {"warnings", "listing"} if isinstance(run, Witness) else {"warnings"}
    for name, value in vars(result).items():
        if name not in left_out:
            yield from _leaves(name, value)
    if run.program == "mwbart009":
        try:
            files: object = result.coefficient_files()
        except Exception as error:  # an odd sample gives none, and a broken port may raise anything
            files = type(error).__name__
        yield from _leaves("coefficient_files", files)


def _leaves(field: str, value: Any) -> Iterator[tuple[str, bytes]]:
    """Each value under its field's dotted name, in bytes that are alike on every platform."""
    if is_dataclass(value):
        for name, part in vars(value).items():
            yield from _leaves(f"{field}.{name}", part)
    elif isinstance(value, Mapping):
        for key, part in value.items():
            yield field, repr(key).encode()
            yield from _leaves(field, part)
    elif isinstance(value, tuple | list):
        for part in value:
            yield from _leaves(field, part)
    elif isinstance(value, np.ndarray):
        doubles = np.where(np.isnan(value), np.nan, value + 0.0).astype("<f8")
        yield field, repr(value.shape).encode() + doubles.tobytes()
    else:
        yield field, value if isinstance(value, bytes) else f"{value} ".encode()
