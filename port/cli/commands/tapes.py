"""`wxport solr`, `wxport thermos` and `wxport portp`."""

from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

import click

from port.cli.deck_names import command_reading
from port.cli.options import (
    PATH,
    Decorator,
    asa_option,
    machine_option,
    options,
    output_option,
    period_options,
    plot_option,
    warning_options,
)
from port.cli.printouts import Outputs, output_options, print_json, write_csv
from port.cli.streams import file_or_stdin, printout_sink, warn
from port.cli.weather_options import reading_options, take_reading
from port.core.errors import StoppedEarly
from port.output.files import check_outputs, write_file
from port.programs.jobs.solr_result import SolrResult
from port.programs.jobs.tape_results import TapeResult
from port.programs.jobs.temps import PORTP_TEMPS, THERMOS_TEMPS
from port.programs.portp import run_portp
from port.programs.solr import run_solr
from port.programs.thermos import run_thermos
from port.programs.views.summary import summarize
from port.programs.views.table import run_rows
from port.weather.hourly.hours import Hourly, read_hourly

_Result = TypeVar("_Result", SolrResult, TapeResult)
_output_options = options(
    plot_option("--plot", "Draw each case's distributions and tests"),
    output_options("each case's counts and statistics"),
)
_surface_options = options(
    period_options,
    click.option(
        "--convert", is_flag=True, help="Convert a Deck 144 tape for THERMOS, or TDF 14 for PORTP."
    ),
    reading_options,
)


@click.command()
@click.argument("tape", type=PATH)
@output_option(
    "-o",
    "--output",
    beside_printout=True,
    required=True,
    help="Write the sorted tape to this file.",
)
@machine_option
@asa_option
@warning_options
def solr(tape: Path, output: Path, machine: str, asa: bool) -> None:
    """Put a solar tape into date order for THERMOS (SOLR, 1973).

    TAPE is a file of hourly radiation in the Deck 280 layout, which has all Julys before all
    Augusts. The printout gives each month's length, and its first and last day.

    \b
    Example:
      wxport solr miami.deck280.gz -o miami.solr
    """
    source = file_or_stdin(tape)
    check_outputs([output], [source])

    def run() -> SolrResult:
        result = run_solr(source, machine=machine)
        write_file(output, result.tape)
        return result

    result, stop = _as_far_as_it_goes(run)
    with printout_sink(None, asa) as sink:
        sink(result.printout.asa)
    warn(result.warnings)
    if stop:
        raise stop


def _surface_option(layout: str) -> Decorator:
    purpose = f"Read the weather from this {layout} tape, or from any hourly file."
    return click.option("--surface", type=PATH, metavar="FILE", required=True, help=purpose)


@command_reading(THERMOS_TEMPS)
@click.argument("deck", type=PATH, required=False)
@_surface_option("TDF 14")
@click.option(
    "--solar",
    type=PATH,
    metavar="FILE",
    help="Read the radiation from SOLR's output, a Deck 280 tape or any hourly file.",
)
@machine_option
@_output_options
@_surface_options
def thermos(
    deck: Path | None,
    surface: Path,
    solar: Path | None,
    machine: str,
    plot: Path | None,
    start: str | None,
    end: str | None,
    **choices: Any,
) -> None:
    """Plot and test weather and equilibrium temperature (THERMOS, 1973).

    DECK is a text file of one or more cases, each from &TEMPS to &END. A case chooses a window of
    months and hours, and one of four analyses. Without DECK, or with -, it is read from standard
    input.

    \b
    Example:
      wxport thermos miami_thermos.nml --surface miami.tdf14.gz --solar miami.deck280.gz
    """
    source = file_or_stdin(deck)
    outputs = _checked_outputs(choices, plot, [source, surface, solar])
    result, stop = _as_far_as_it_goes(
        lambda: run_thermos(
            source, _weather(surface, choices), solar, machine=machine, start=start, end=end
        )
    )
    _write("THERMOS", surface, machine, result, stop, outputs, plot)


@command_reading(PORTP_TEMPS)
@click.argument("deck", type=PATH, required=False)
@_surface_option("Deck 144")
@machine_option
@_output_options
@_surface_options
def portp(
    deck: Path | None,
    surface: Path,
    machine: str,
    plot: Path | None,
    start: str | None,
    end: str | None,
    **choices: Any,
) -> None:
    """Tabulate and test a station's hourly weather (PORTP, 1973).

    DECK is a text file of one or more cases, each from &TEMPS to &END. A case chooses a window of
    months and hours, and one of three analyses. Without DECK, or with -, it is read from standard
    input.

    \b
    Example:
      wxport portp miami_portp.nml --surface miami.deck144.gz
    """
    source = file_or_stdin(deck)
    outputs = _checked_outputs(choices, plot, [source, surface])
    result = run_portp(source, _weather(surface, choices), machine=machine, start=start, end=end)
    _write("PORTP", surface, machine, result, None, outputs, plot)


def _weather(surface: Path, choices: dict[str, Any]) -> Path | Hourly:
    """A tape of the wrong layout is probably a slip, so it is converted only on request."""
    reading = take_reading(choices)
    return read_hourly(surface, **reading) if reading or choices["convert"] else surface


def _as_far_as_it_goes(run: Callable[[], _Result]) -> tuple[_Result, StoppedEarly | None]:
    """The result and, if the original ended early, the reason."""
    try:
        return run(), None
    except StoppedEarly as error:
        return error.result, error


def _checked_outputs(choices: dict[str, Any], plot: Path | None, inputs: list[object]) -> Outputs:
    outputs = Outputs(*(choices[name] for name in Outputs._fields))
    outputs.check_asa()
    check_outputs([outputs.output, outputs.csv, plot], inputs)
    return outputs


def _write(
    program: str,
    surface: Path,
    machine: str,
    result: TapeResult,
    stop: StoppedEarly | None,
    outputs: Outputs,
    plot: Path | None,
) -> None:
    warnings = result.warnings
    if plot and result.cases:
        from port.programs.views.plots import plot_run

        warnings += plot_run(result, f"{program} on {surface.name}", plot)
    outputs.write_printout(result.printout)
    if outputs.csv and result.cases:
        write_csv(outputs.csv, run_rows(summarize(result)))
    if outputs.as_json:
        stopped = str(stop) if stop else None
        print_json(program, machine, warnings, cases=summarize(result), stopped=stopped)
    warn(warnings)
    if stop:
        raise stop
