"""`wxport equil` and `wxport equils`."""

from contextlib import nullcontext
from pathlib import Path

import click

from port.cli.common import (
    PATH,
    asa_option,
    file_or_stdin,
    file_or_stdout,
    listing_option,
    listing_sink,
    machine_option,
    warn,
)
from port.fortran.machine import machine_named
from port.fortran.printer import Printer
from port.fortran.real import Real
from port.programs.equil import EQUIL
from port.programs.equils import EQUILS
from port.programs.sweep import Program, Sweep
from port.writing import check_outputs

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
    @click.option("--csv", type=PATH, metavar="FILE", help="Also write the rows to this CSV file.")
    def command(
        deck: Path | None, machine: str, asa: bool, output: Path | None, csv: Path | None
    ) -> None:
        source = file_or_stdin(deck)
        check_outputs([output, csv], [source])
        sweep = Sweep(program, source, machine_named(machine))
        csv_alone = str(csv) == "-" and output is None
        with (
            file_or_stdout(csv) if csv else nullcontext() as table,
            nullcontext(lambda records: None) if csv_alone else listing_sink(output, asa) as sink,
        ):
            for block, (case, columns) in enumerate(
                sweep.run(Printer(machine_named(machine), sink))
            ):
                if table:
                    table.write(_csv(case, columns, with_names=block == 0).encode())
        warn(sweep.warnings())

    return command


def _csv(case: int, columns: dict[str, Real], *, with_names: bool) -> str:
    names = ",".join(["case", *columns]) + "\n" if with_names else ""
    line = str(case) + ",%.7g" * len(columns) + "\n"
    rows = zip(*((column.doubles() + 0.0).tolist() for column in columns.values()), strict=True)
    return names + "".join(line % row for row in rows)


equil = _command("equil", EQUIL, "Tabulate equilibrium water temperature (EQUIL, 1973).")
equils = _command("equils", EQUILS, "Tabulate it with its five sensitivities (EQUILS, 1973).")
