"""`wxport mwbart009` and `wxport bart`."""

import sys
from collections.abc import Callable
from contextlib import ExitStack
from functools import partial
from pathlib import Path
from typing import Any

import click

from port.cli.options import PATH
from port.cli.printouts import ProgramOutputs, output_options
from port.cli.streams import file_or_stdin
from port.core.errors import InputError
from port.output.files import whole_file
from port.programs.bart import run_bart
from port.programs.jobs.bart_result import forecast_columns
from port.programs.jobs.mwbart009_result import MwbartResult, screening_columns
from port.programs.mwbart009 import run_mwbart009
from port.weather.bay_area.preformat import Preformat, check_date, check_temperatures, whole_numbers
from port.weather.bay_area.stations import BART_MOS, COEFFICIENT_FILES, SAMPLE_FILES, file_in


@click.command()
@click.argument("folder", metavar="DIR", type=PATH)
@click.option(
    "--equations",
    type=PATH,
    metavar="OUTDIR",
    help="Write BART's eight coefficient files in this folder.",
)
@output_options("every step of every table")
def mwbart009(folder: Path, equations: Path | None, **asked: Any) -> None:
    """Derive equations for Bay Area temperatures (MWBART009, 1979).

    DIR holds the eight sample files, 1TNDJF to 4TXSON: 99 days of minima or maxima for a season,
    at seven towns and at the seven stations that have forecasts.

    \b
    Example:
      wxport mwbart009 bart_samples --equations bart_equations
    """
    samples = [file_in(folder, name) for name in SAMPLE_FILES]
    targets: dict[str, Any] = {}
    if equations and equations.is_dir():
        targets = {name: equations / name for name in COEFFICIENT_FILES}
    elif equations:  # it is made later, so the first folder on the way to it must be free to make
        absent = [each for each in (equations, *equations.parents) if not each.exists()]
        targets = {"equations": absent[-1] if absent else equations / COEFFICIENT_FILES[0]}
    outputs = ProgramOutputs(samples, **asked, **targets)
    outputs.check_asa()
    result = run_mwbart009(folder)
    table = screening_columns(result)
    outputs.write_run(
        "MWBART009",
        "ieee",
        result.printout,
        result.warnings,
        table=lambda: table,
        content=lambda: {"steps": table.records()},
    )
    if equations:
        _save_equations(result, equations)


def _save_equations(result: MwbartResult, folder: Path) -> None:
    """Write BART's files together, so that a failure leaves no mixture of old and new."""
    files = result.coefficient_files()
    folder.mkdir(parents=True, exist_ok=True)
    with ExitStack() as together:
        for name, content in files.items():
            file = together.enter_context(whole_file(folder / name))
            file.write(content.encode())
            file.flush()


@click.command()
@click.argument("bartinput", type=PATH, required=False)
@click.option(
    "--equations",
    type=PATH,
    metavar="DIR",
    required=True,
    help="Read the eight coefficient files from this folder.",
)
@click.option("--prompt", is_flag=True, help="Ask for each value, in place of BARTINPUT.")
@output_options("the forecasts")
def bart(bartinput: Path | None, equations: Path, prompt: bool, **asked: Any) -> None:
    """Forecast temperatures for seven Bay Area towns (BART, 1979).

    BARTINPUT is a form that gives the date, and three periods' forecasts [°F] for each of seven
    other stations. Without it, or with -, it is read from standard input.

    \b
    Example:
      wxport bart figure_5b.txt --equations bart_equations
    """
    if prompt and bartinput:
        raise click.UsageError("Give BARTINPUT or --prompt, not both.")
    if not equations.is_dir():
        raise InputError(
            "is not a folder; `wxport mwbart009 --equations` makes one", source=equations
        )
    form = None if prompt else file_or_stdin(bartinput)
    kept = [path for path in equations.iterdir() if path.stem.upper() in COEFFICIENT_FILES]
    outputs = ProgramOutputs([form, *kept], **asked)
    outputs.check_asa()
    result = run_bart(form or _asked(), equations)
    table = forecast_columns(result)
    outputs.write_run(
        "BART",
        "ieee",
        result.printout,
        result.warnings,
        table=lambda: table,
        content=lambda: {"season": result.season, "forecasts": table.records()},
    )


def _asked() -> Preformat:
    date: list[int] = []

    def check_next(numbers: list[int]) -> None:
        if len(numbers) != 1:
            raise InputError("give one number")
        check_date(*date, *numbers)

    for question in ("Month", "Day", "Hour, GMT (10 puts maxima first, 22 minima)"):
        date += _answer(question, check_next)
    temperatures = {
        station: _answer(f"{station}, three periods in F", partial(check_temperatures, station))
        for station in BART_MOS
    }
    return Preformat(date[0], date[1], date[2], temperatures)


def _answer(question: str, check: Callable[[list[int]], None]) -> list[int]:
    """Ask until the answer is possible. Piped answers cannot be corrected, so a bad one stops."""
    keyboard = sys.stdin
    while True:
        click.echo(f"{question}: ", err=True, nl=False)
        try:
            if not (line := keyboard.readline()):
                raise EOFError("the input ends here")
            numbers = whole_numbers(line)
            check(numbers)
        except (InputError, EOFError) as error:
            if isinstance(error, EOFError) or not keyboard.isatty():
                click.echo(err=True)
                raise InputError(f"standard input, at '{question}': {error}") from None
            click.echo(f"  {error}", err=True)
        else:
            return numbers
