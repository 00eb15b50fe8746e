"""The outputs that the ports' commands share: the printout, a CSV table and JSON."""

import math
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import click

from port.cli.options import (
    Decorator,
    asa_option,
    csv_option,
    json_option,
    options,
    printout_option,
    warning_options,
)
from port.cli.streams import printout_sink, write_output
from port.core.errors import InputError
from port.core.notices import Notice
from port.fortran.printer import Listing
from port.output.files import is_standard_output
from port.output.text import json_text
from port.transition import csv_text

_JSON_VERSION = 1


def output_options(table: str) -> Decorator:
    """`table` says what --csv writes."""
    return options(printout_option, asa_option, csv_option(table), json_option, warning_options)


class Outputs(NamedTuple):
    """What `output_options` ask for."""

    output: Path | None
    asa: bool
    csv: Path | None
    as_json: bool

    @property
    def has_printout(self) -> bool:
        """JSON or CSV on standard output takes its place there."""
        return self.output is not None or not (self.as_json or is_standard_output(self.csv))

    def check_asa(self) -> None:
        if self.asa and not self.has_printout:
            other = "--json" if self.as_json else f"--csv {self.csv}"
            raise InputError(f"--asa is for the printout, which {other} replaces; add -o FILE")

    def write_printout(self, printout: Listing) -> None:
        if self.has_printout:
            with printout_sink(self.output, self.asa) as sink:
                sink(printout.asa)


def write_csv(path: Path, rows: Sequence[Mapping[str, Any]]) -> None:
    """Numbers keep all their digits, since a cubic's coefficients need them."""
    names = list(rows[0])
    cells = ([_cell(row[name]) for name in names] for row in rows)
    write_output(path, csv_text([names, *cells]))


def _cell(value: object) -> object:
    if isinstance(value, float) and math.isfinite(value):
        from decimal import Decimal  # which csv_text neither rounds nor takes for text

        return Decimal(str(value))
    return value


def print_json(program: str, machine: str, warnings: Iterable[Notice], **content: Any) -> None:
    head = {"version": _JSON_VERSION, "program": program, "machine": machine}
    click.echo(json_text({**head, **content, "warnings": list(warnings)}))
