"""`wxport solr`, `wxport thermos` and `wxport portp`."""

from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

import click

from port.cli.common import (
    PATH,
    asa_option,
    file_or_stdin,
    json_option,
    listing_option,
    listing_sink,
    machine_option,
    options,
    output_option,
    plot_option,
    warn,
)
from port.cli.hourly import reading_options, take_reading
from port.cli.tables import json_text
from port.errors import InputError, StoppedEarly
from port.programs.jobs.solr_result import SolrResult
from port.programs.jobs.tape_results import TapeResult
from port.programs.portp import run_portp
from port.programs.solr import run_solr
from port.programs.thermos import run_thermos
from port.weather.hourly.hours import Hourly, read_hourly
from port.writing import check_outputs, write_file

_Result = TypeVar("_Result", SolrResult, TapeResult)
_output_options = options(
    asa_option,
    listing_option,
    json_option,
    plot_option("--plot", "Draw each case's distributions and tests"),
)
_surface_options = options(
    click.option("--convert", is_flag=True, help="Take a surface tape of the other layout."),
    reading_options,
)


@click.command()
@click.argument("tape", type=PATH)
@output_option("-o", "--output", beside_printout=True, required=True, help="The output tape.")
@machine_option
@asa_option
def solr(tape: Path, output: Path, machine: str, asa: bool) -> None:
    """Put a Deck 280 solar tape into date order for THERMOS (SOLR, 1973).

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
    with listing_sink(None, asa) as sink:
        sink(result.listing.asa)
    warn(result.warnings)
    if stop:
        raise stop


@click.command()
@click.argument("deck", type=PATH, required=False)
@click.option(
    "--surface", type=PATH, metavar="FILE", required=True, help="TDF 14, or any hourly file."
)
@click.option("--solar", type=PATH, metavar="FILE", help="SOLR's output, or a Deck 280 tape.")
@machine_option
@_output_options
@_surface_options
def thermos(
    deck: Path | None,
    surface: Path,
    solar: Path | None,
    machine: str,
    asa: bool,
    output: Path | None,
    as_json: bool,
    plot: Path | None,
    **choices: Any,
) -> None:
    """Plot and test the weather and equilibrium temperature on a tape (THERMOS, 1973).

    DECK holds one or more cases, each from &TEMPS to &END. Without DECK, or with -, it is read
    from standard input.

    \b
    Example:
      wxport thermos miami_thermos.nml --surface miami.tdf14.gz --solar miami.deck280.gz
    """
    source = file_or_stdin(deck)
    outputs = _Outputs(output, asa, as_json, plot)
    outputs.check([source, surface, solar])
    outputs.write(
        "THERMOS",
        surface,
        machine,
        lambda: run_thermos(source, _weather(surface, choices), solar, machine=machine),
    )


@click.command()
@click.argument("deck", type=PATH, required=False)
@click.option(
    "--surface", type=PATH, metavar="FILE", required=True, help="Deck 144, or any hourly file."
)
@machine_option
@_output_options
@_surface_options
def portp(
    deck: Path | None,
    surface: Path,
    machine: str,
    asa: bool,
    output: Path | None,
    as_json: bool,
    plot: Path | None,
    **choices: Any,
) -> None:
    """Tabulate and test the weather on a tape of Deck 144 cards (PORTP, 1973).

    DECK holds one or more cases, each from &TEMPS to &END. Without DECK, or with -, it is read
    from standard input.

    \b
    Example:
      wxport portp miami_portp.nml --surface miami.deck144.gz
    """
    source = file_or_stdin(deck)
    outputs = _Outputs(output, asa, as_json, plot)
    outputs.check([source, surface])
    outputs.write(
        "PORTP",
        surface,
        machine,
        lambda: run_portp(source, _weather(surface, choices), machine=machine),
    )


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


class _Outputs(NamedTuple):
    """What THERMOS or PORTP is asked to write."""

    printout: Path | None
    asa: bool
    as_json: bool
    plot: Path | None

    def check(self, inputs: list[object]) -> None:
        if self.as_json and self.asa and not self.printout:
            raise InputError("--asa is for the printout, which --json replaces; add -o FILE")
        check_outputs([self.printout, self.plot], inputs)

    def write(
        self, program: str, surface: Path, machine: str, run: Callable[[], TapeResult]
    ) -> None:
        result, stop = _as_far_as_it_goes(run)
        warnings = result.warnings
        if self.plot and result.cases:
            from port.methods.tape_plots import plot_run

            warnings += plot_run(result, f"{program} on {surface.name}", self.plot)
        if self.printout or not self.as_json:
            with listing_sink(self.printout, self.asa) as sink:
                sink(result.listing.asa)
        if self.as_json:
            from port.methods.tape_summary import VERSION, summarize

            content = {
                "version": VERSION,
                "program": program,
                "machine": machine,
                "cases": summarize(result),
                "warnings": warnings,
                "stopped": str(stop) if stop else None,
            }
            click.echo(json_text(content))
        warn(warnings)
        if stop:
            raise stop
