"""`wxport solr`, `wxport thermos` and `wxport portp`."""

from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

import click

from port.cli.common import (
    PATH,
    asa_option,
    file_or_stdin,
    listing_option,
    listing_sink,
    machine_option,
    options,
    warn,
)
from port.cli.hourly import reading_options, take_reading
from port.errors import StoppedEarly
from port.programs.jobs.solr_result import SolrResult
from port.programs.jobs.tape_results import TapeResult
from port.programs.portp import run_portp
from port.programs.solr import run_solr
from port.programs.thermos import run_thermos
from port.weather.hourly.hours import Hourly, read_hourly
from port.writing import check_outputs, write_file

_Result = TypeVar("_Result", SolrResult, TapeResult)
_surface_options = options(
    click.option("--convert", is_flag=True, help="Take a surface tape of the other layout."),
    reading_options,
)


@click.command()
@click.argument("tape", type=PATH)
@click.option("-o", "--output", type=PATH, metavar="FILE", required=True, help="The output tape.")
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

    _print(run, None, asa)


@click.command()
@click.argument("deck", type=PATH, required=False)
@click.option(
    "--surface", type=PATH, metavar="FILE", required=True, help="TDF 14, or any hourly file."
)
@click.option("--solar", type=PATH, metavar="FILE", help="SOLR's output, or a Deck 280 tape.")
@machine_option
@asa_option
@listing_option
@_surface_options
def thermos(
    deck: Path | None,
    surface: Path,
    solar: Path | None,
    machine: str,
    asa: bool,
    output: Path | None,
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
    check_outputs([output], [source, surface, solar])
    _print(
        lambda: run_thermos(source, _weather(surface, choices), solar, machine=machine), output, asa
    )


@click.command()
@click.argument("deck", type=PATH, required=False)
@click.option(
    "--surface", type=PATH, metavar="FILE", required=True, help="Deck 144, or any hourly file."
)
@machine_option
@asa_option
@listing_option
@_surface_options
def portp(
    deck: Path | None, surface: Path, machine: str, asa: bool, output: Path | None, **choices: Any
) -> None:
    """Tabulate and test the weather on a tape of Deck 144 cards (PORTP, 1973).

    DECK holds one or more cases, each from &TEMPS to &END. Without DECK, or with -, it is read
    from standard input.

    \b
    Example:
      wxport portp miami_portp.nml --surface miami.deck144.gz
    """
    source = file_or_stdin(deck)
    check_outputs([output], [source, surface])
    _print(lambda: run_portp(source, _weather(surface, choices), machine=machine), output, asa)


def _weather(surface: Path, choices: dict[str, Any]) -> Path | Hourly:
    """A tape of the wrong layout is probably a slip, so it is converted only on request."""
    reading = take_reading(choices)
    return read_hourly(surface, **reading) if reading or choices["convert"] else surface


def _print(run: Callable[[], _Result], output: Path | None, asa: bool) -> None:
    """The listing and its warnings; then, if the original ended early, the reason."""
    stop = None
    try:
        result = run()
    except StoppedEarly as error:
        result, stop = error.result, error
    with listing_sink(output, asa) as sink:
        sink(result.listing.asa)
    warn(result.warnings)
    if stop:
        raise stop
