"""A table that is held as named columns, as CSV and as the rows of JSON."""

from collections.abc import Mapping, Sequence
from pathlib import Path

from port.cli.streams import write_output
from port.transition import csv_text


def write_columns(path: Path, columns: Mapping[str, Sequence[object]], *, places: int = 2) -> None:
    rows = zip(*columns.values(), strict=True)
    write_output(path, csv_text([list(columns), *rows], places=places))


def records(columns: Mapping[str, Sequence[object]]) -> list[dict[str, object]]:
    return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]
