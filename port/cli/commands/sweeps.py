"""`wxport equil` and `wxport equils`."""

from collections.abc import Callable
from contextlib import ExitStack
from pathlib import Path
from typing import Any, BinaryIO

import click

from port.cli.deck_names import command_reading
from port.cli.options import PATH, machine_option
from port.cli.printouts import ProgramOutputs, output_options
from port.cli.streams import file_or_stdin, file_or_stdout, printout_sink, warn
from port.core.errors import InputError
from port.core.notices import Notice
from port.fortran.printer import Printer
from port.programs.equil import equil as equil_program
from port.programs.equils import equils as equils_program
from port.programs.jobs.sweep import IN, Block, Program, Sweep, units_of

_MOST_JSON_ROWS = 1_000_000
_HELP = """{summary}

{details}

DECK is a text file of one or more cases, each from &IN to &END. Without DECK, or with -, it is
read from standard input.

\b
Example:
  echo "&IN TA1=60., DTA=10., TA2=80. &END" | wxport {name}
"""


def _command(name: str, program: Program, summary: str, details: str) -> click.Command:
    text = _HELP.format(name=name, summary=summary, details=details)

    @command_reading(IN, name=name, help=text)
    @click.argument("deck", type=PATH, required=False)
    @machine_option
    @output_options("the rows")
    def command(deck: Path | None, machine: str, **asked: Any) -> None:
        source = file_or_stdin(deck)
        outputs = ProgramOutputs([source], **asked)
        if outputs.as_json:
            outputs.check_asa()
            _write_with_json(name, Sweep(program, source, machine), outputs)
            return
        notices = _streamed(Sweep(program, source, machine), outputs)
        if outputs.asa and not outputs.printout:
            message = f"--asa has no effect, since --csv {outputs.csv} replaces the printout"
            notices += (Notice("asa-unused", 1, f"{message}; add -o FILE to keep it"),)
        warn(notices)

    return command


def _streamed(sweep: Sweep, outputs: ProgramOutputs) -> tuple[Notice, ...]:
    """Write the rows as they are solved, so that a table of any length fits in memory."""
    with ExitStack() as files:
        rows = _CsvRows(files.enter_context(file_or_stdout(outputs.csv))) if outputs.csv else None
        sink: Callable[[str], object] = _discard
        if outputs.printout:
            sink = files.enter_context(printout_sink(outputs.printout, outputs.asa))
        return sweep.run(Printer(sweep.machine, sink), rows)


def _discard(records: str) -> None:
    pass


def _write_with_json(name: str, sweep: Sweep, outputs: ProgramOutputs) -> None:
    if sweep.row_count > _MOST_JSON_ROWS:
        raise InputError(
            f"--json holds at most {_MOST_JSON_ROWS:,} rows, and the deck makes "
            f"{sweep.row_count:,}; use --csv"
        )
    result = sweep.result()
    if outputs.csv:
        with file_or_stdout(outputs.csv) as file:
            rows = _CsvRows(file)
            for number, case in enumerate(result.cases, 1):
                rows(number, dict(case.columns))

    cases = [{"case": number, **vars(case)} for number, case in enumerate(result.cases, 1)]
    content = {"units": units_of(result.cases[0]), "cases": cases}
    outputs.write_run(
        name.upper(),
        sweep.machine.name,
        result.printout,
        result.warnings,
        table=None,
        content=lambda: content,
    )


class _CsvRows:
    """Writes each block of rows as it comes, which `Columns.to_csv` is too slow for."""

    def __init__(self, file: BinaryIO) -> None:
        self._file, self._headed = file, False

    def __call__(self, case: int, columns: Block) -> None:
        if not self._headed:
            self._file.write((",".join(["case", *columns]) + "\n").encode())
            self._headed = True
        line = str(case) + ",%.7g" * len(columns) + "\n"
        rows = zip(*((column + 0.0).tolist() for column in columns.values()), strict=True)
        self._file.write("".join(line % row for row in rows).encode())


equil = _command(
    "equil",
    equil_program,
    "Tabulate the equilibrium temperature of water (EQUIL, 1973).",
    "That temperature, E, is the one at which the water neither gains nor loses heat. There is a "
    "row for each combination of five ranges of weather.",
)
equils = _command(
    "equils",
    equils_program,
    "Tabulate equilibrium temperature and its slopes (EQUILS, 1973).",
    "Under each row of EQUIL's table stands the change in the equilibrium temperature E [°F] for "
    "one more unit of each of the five inputs.",
)
