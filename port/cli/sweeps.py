"""`wxport equil` and `wxport equils`."""

from contextlib import nullcontext
from pathlib import Path
from typing import BinaryIO

import click

from port.cli.common import (
    PATH,
    asa_option,
    file_or_stdin,
    file_or_stdout,
    listing_option,
    listing_sink,
    machine_option,
    output_option,
    warn,
)
from port.fortran.printer import Printer
from port.programs.equil import equil as equil_program
from port.programs.equils import equils as equils_program
from port.programs.jobs.sweep import Columns, Program, Sweep
from port.writing import check_outputs, is_standard_output

_HELP = """{summary}

DECK holds one or more cases, each from &IN to &END. Without DECK, or with -, it is read from
standard input.

\b
Example:
  echo "&IN TA1=60., DTA=10., TA2=80. &END" | wxport {name}
"""


def _command(name: str, program: Program, summary: str) -> click.Command:
    @click.command(name, help=_HELP.format(name=name, summary=summary))
    @click.argument("deck", type=PATH, required=False)
    @machine_option
    @asa_option
    @listing_option
    @output_option("--csv", help="Also write the rows to this CSV file.")
    def command(
        deck: Path | None, machine: str, asa: bool, output: Path | None, csv: Path | None
    ) -> None:
        source = file_or_stdin(deck)
        check_outputs([output, csv], [source])
        sweep = Sweep(program, source, machine)
        csv_alone = is_standard_output(csv) and output is None
        with (
            file_or_stdout(csv) if csv else nullcontext() as table,
            nullcontext(lambda records: None) if csv_alone else listing_sink(output, asa) as sink,
        ):
            warnings = sweep.run(Printer(sweep.machine, sink), _CsvRows(table) if table else None)
        warn(warnings)

    return command


class _CsvRows:
    def __init__(self, file: BinaryIO) -> None:
        self._file, self._headed = file, False

    def __call__(self, case: int, columns: Columns) -> None:
        if not self._headed:
            self._file.write((",".join(["case", *columns]) + "\n").encode())
            self._headed = True
        line = str(case) + ",%.7g" * len(columns) + "\n"
        rows = zip(*((column + 0.0).tolist() for column in columns.values()), strict=True)
        self._file.write("".join(line % row for row in rows).encode())


equil = _command("equil", equil_program, "Tabulate equilibrium water temperature (EQUIL, 1973).")
equils = _command("equils", equils_program, "Tabulate it with its sensitivities (EQUILS, 1973).")
