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
from port.cli.printouts import ProgramOutputs, output_options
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
from port.programs.views.table import run_columns
from port.weather.hourly.hours import read_hourly
from port.weather.hourly.record import Hourly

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
    outputs = _outputs([source, surface, solar], choices, plot)
    result, stop = _as_far_as_it_goes(
        lambda: run_thermos(
            source, _weather(surface, choices), solar, machine=machine, start=start, end=end
        )
    )
    _write("THERMOS", surface, machine, result, stop, outputs)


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
    outputs = _outputs([source, surface], choices, plot)
    result = run_portp(source, _weather(surface, choices), machine=machine, start=start, end=end)
    _write("PORTP", surface, machine, result, None, outputs)


def _weather(surface: Path, choices: dict[str, Any]) -> Path | Hourly:
    """Read the surface file as told. A tape of the wrong layout is converted only on request."""
    reading = take_reading(choices)
    return read_hourly(surface, **reading) if reading or choices["convert"] else surface


def _as_far_as_it_goes(run: Callable[[], _Result]) -> tuple[_Result, StoppedEarly | None]:
    """Return the result and, if the original ended early, the reason."""
    try:
        return run(), None
    except StoppedEarly as error:
        return error.result, error


def _outputs(inputs: list[object], choices: dict[str, Any], plot: Path | None) -> ProgramOutputs:
    asked = {name: choices[name] for name in ("output", "asa", "csv", "as_json")}
    outputs = ProgramOutputs(inputs, plot=plot, **asked)
    outputs.check_asa()
    return outputs


def _write(
    program: str,
    surface: Path,
    machine: str,
    result: TapeResult,
    stop: StoppedEarly | None,
    outputs: ProgramOutputs,
) -> None:
    def save_plot(path: Path) -> None:
        from port.programs.views.plots import plot_run

        if result.cases:
            plot_run(summarize(result.cases), result.warnings, f"{program} on {surface.name}", path)

    outputs.write_run(
        program,
        machine,
        result.printout,
        result.warnings,
        table=(lambda: run_columns(summarize(result.cases))) if result.cases else None,
        content=lambda: {"cases": summarize(result.cases), "stopped": str(stop) if stop else None},
        plot=save_plot,
    )
    if stop:
        raise stop
