"""`wxport advect analyze`, `forecast` and `verify`."""

from pathlib import Path

import click

from port.cli.column_output import records, write_columns
from port.cli.deck_help import deck_of
from port.cli.forecasting import deck_argument
from port.cli.options import csv_option, json_option, options, output_option, plot_option
from port.cli.streams import warn
from port.cli.text.advect import analysis_text, forecast_text, scores_text
from port.methods.advection import tables
from port.methods.advection.analysis import analyze_surface
from port.methods.advection.deck import AdvectDeck
from port.methods.advection.elements import ELEMENTS
from port.methods.advection.forecast import forecast_advection
from port.methods.advection.plots import plot_map, plot_skill
from port.methods.advection.verify import verify_advection
from port.output.files import check_outputs
from port.output.text import json_text
from port.transition import unless_piped

_hour_and_map = options(
    click.option(
        "--start",
        metavar="TIME",
        help="The starting hour [UTC], like 1991-08-19T15. Default: the deck's last START.",
    ),
    click.option(
        "--to",
        "end",
        metavar="DATE",
        help="In place of --start: use the last START, or without one the last hour of the "
        "reports, up to this day or hour.",
    ),
    plot_option("--plot", "Draw a map of one element"),
    plot_option("--map", "Draw the same as --plot"),
    click.option(
        "--element",
        type=click.Choice(list(ELEMENTS)),
        default="temperature",
        show_default=True,
        help="The element that the map shows.",
    ),
)


@click.group()
def advect() -> None:
    """Forecast 15 hours ahead by moving the weather with the wind.

    This is a reconstruction of AFGL-TR-88-0216 (1988). DECK is a text file with one &ADVECT case,
    which names the data; each command's --help lists its names.

    \b
    Example:
      wxport advect verify advect.nml
    """


@advect.command(**deck_of(AdvectDeck))
@deck_argument
@_hour_and_map
@output_option("--netcdf", "-o", beside_printout=True, help="Write the analyses as NetCDF.")
@csv_option("every rejected report")
@json_option
def analyze(
    deck: Path,
    start: str | None,
    end: str | None,
    plot: Path | None,
    map: Path | None,
    element: str,
    netcdf: Path | None,
    csv: Path | None,
    as_json: bool,
) -> None:
    """Check one hour's reports, and analyse them onto a grid.

    It prints the reports that were rejected, how closely the grid fits the others, and the share
    of their variance that it resolves.

    \b
    Example:
      wxport advect analyze advect.nml --netcdf analysis.nc --plot analysis.png
    """
    settings = AdvectDeck.read(deck)
    check_outputs([plot, map, netcdf, csv], [deck, *settings.files])
    result = analyze_surface(settings, start=start, end=end)
    for path in filter(None, (plot, map)):
        plot_map(result, element, path)
    if netcdf:
        result.save(netcdf)
    if csv:
        write_columns(csv, tables.rejection_columns(result))
    if as_json:
        content = {
            "time": str(result.time),
            "reports": records(tables.report_columns(result)),
            "rejections": records(tables.rejection_columns(result)),
            "errors": records(tables.misfit_columns(result)),
            "warnings": result.warnings,
        }
        click.echo(json_text(content))
    else:
        unless_piped(csv, analysis_text(result))
    warn(result.warnings)


@advect.command(**deck_of(AdvectDeck))
@deck_argument
@_hour_and_map
@csv_option("every site's forecast")
@json_option
def forecast(
    deck: Path,
    start: str | None,
    end: str | None,
    plot: Path | None,
    map: Path | None,
    element: str,
    csv: Path | None,
    as_json: bool,
) -> None:
    """Print a table of hourly forecasts for each site.

    The map shows the field that is carried along, and the path of the air to each site.

    \b
    Example:
      wxport advect forecast advect.nml --plot trajectories.png --csv nowcast.csv
    """
    settings = AdvectDeck.read(deck)
    check_outputs([plot, map, csv], [deck, *settings.files])
    result = forecast_advection(settings, start=start, end=end)
    for path in filter(None, (plot, map)):
        plot_map(result.analysis, element, path, result)
    columns = tables.forecast_columns(result, result.technique)
    if csv:
        write_columns(csv, columns)
    if as_json:
        content = {
            "start": str(result.analysis.time),
            "technique": result.technique,
            "forecasts": records(columns),
            "warnings": result.warnings,
        }
        click.echo(json_text(content))
    else:
        unless_piped(csv, forecast_text(result, every_site=bool(settings.sites)))
    warn(result.warnings)


@advect.command(**deck_of(AdvectDeck))
@deck_argument
@click.option("--from", "start", metavar="DATE", help="Score the starts from this day or hour on.")
@click.option("--to", "end", metavar="DATE", help="Score the starts up to this day or hour.")
@plot_option("--plot", "Draw the skill curves")
@csv_option("the scores of every technique and hour")
@json_option
def verify(
    deck: Path,
    start: str | None,
    end: str | None,
    plot: Path | None,
    csv: Path | None,
    as_json: bool,
) -> None:
    """Score the forecasts against the later reports and persistence.

    Persistence is the forecast that nothing will change. For temperature, persistence with the
    daily cycle is scored too.

    \b
    Example:
      wxport advect verify advect.nml --plot skill.png
    """
    settings = AdvectDeck.read(deck)
    check_outputs([plot, csv], [deck, *settings.files])
    result = verify_advection(settings, start=start, end=end)
    if plot:
        plot_skill(result, plot)
    if csv:
        write_columns(csv, tables.score_columns(result), places=4)
    unless_piped(csv, json_text(result) if as_json else scores_text(result))
    warn(result.warnings)
