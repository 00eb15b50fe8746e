"""`wxport neighbors derive`, `forecast` and `verify`."""

from dataclasses import asdict
from pathlib import Path
from typing import Any

import click

from port.cli.column_output import records, write_columns
from port.cli.options import (
    PATH,
    csv_option,
    date_order_option,
    json_option,
    options,
    output_option,
    period_options,
    plot_option,
)
from port.cli.streams import warn
from port.cli.text.neighbors import derivation_text, forecast_text, scores_text
from port.core.notices import Notice
from port.methods.neighbors import plots, tables
from port.methods.neighbors.apply import forecast_neighbors, verify_neighbors
from port.methods.neighbors.derive import derive_neighbors
from port.methods.neighbors.equations import DEGREES
from port.methods.shared.seasons import GROUPINGS
from port.output.files import check_outputs
from port.output.text import json_text
from port.transition import unless_piped
from port.weather.tables.daily import ELEMENTS

_data_options = options(
    period_options,
    click.option(
        "--units",
        type=click.Choice(["f", "c", "tenths-c"], case_sensitive=False),
        help="The unit of columns whose names do not give one.",
    ),
    click.option(
        "--element",
        type=click.Choice(ELEMENTS),
        help="What columns that are named only by station hold.",
    ),
    click.option("--station-column", metavar="NAME", help="The column that names the stations."),
    click.option(
        "--date-column", metavar="NAME", help="The column of dates, or its parts as YEAR,MONTH,DAY."
    ),
    date_order_option,
)
_equations_and_files = options(
    click.argument("files", type=PATH, nargs=-1, required=True, metavar="[EQUATIONS] FILES..."),
    click.option(
        "--equations",
        type=PATH,
        metavar="FILE",
        help="The equations that derive saved. Without this, the first argument names them.",
    ),
)


@click.group()
def neighbors() -> None:
    """Forecast daily temperature extremes from neighbouring stations.

    This is the method of the BART report (NWS WR-146, 1979), for any network. A predictand is a
    station that is forecast, and its predictors are the stations that it is forecast from.

    \b
    Example:
      wxport neighbors derive new_york.csv --predictands LGA --equations lga.json
    """


@neighbors.command()
@click.argument("files", type=PATH, nargs=-1, required=True)
@click.option(
    "--predictors",
    metavar="A,B",
    default="",
    help="The stations to forecast from. Default: all the others.",
)
@click.option(
    "--predictands",
    metavar="C,D",
    default="",
    help="The stations to forecast. Default: all the others.",
)
@click.option(
    "--by",
    type=click.Choice(list(GROUPINGS)),
    default="season",
    show_default=True,
    help="Fit an equation for each season, for each month, or for the whole year.",
)
@_data_options
@click.option("--sample", type=int, metavar="DAYS", help="Use so many random days of each season.")
@click.option(
    "--seed",
    type=click.IntRange(min=0),
    default=0,
    show_default=True,
    metavar="N",
    help="The seed of --sample.",
)
@click.option(
    "--output-units",
    type=click.Choice(["f", "c"], case_sensitive=False),
    help="The unit of the equations and tables. Default: that of the data.",
)
@click.option(
    "--drop-gross-errors",
    is_flag=True,
    help="Leave out the readings listed as likely gross errors.",
)
@click.option(
    "--degree",
    type=click.Choice([*map(str, DEGREES), "auto"], case_sensitive=False),
    default="3",
    show_default=True,
    help="The polynomials' degree; auto takes the lowest that fits the sorted readings well.",
)
@click.option(
    "--compare-degrees",
    is_flag=True,
    help="Show how well each degree fits the stations' sorted readings, as the report did.",
)
@output_option(
    "-o",
    "--output",
    "--equations",
    "output",
    beside_printout=True,
    help="Save the equations, for forecast and verify.",
)
@csv_option("the equations and their fit")
@json_option
@plot_option("--plot", "Draw one predictand's scatter diagrams and curves")
@plot_option("--scatter", "Draw the same as --plot")
@click.option(
    "--plot-station",
    "--scatter-station",
    metavar="NAME",
    help="The predictand to draw. Default: the first.",
)
@plot_option("--histogram", "Draw a histogram of the reductions of variance")
@plot_option("--degree-plot", "Compare the degrees, and draw one predictand's sorted readings")
def derive(
    files: tuple[Path, ...],
    predictors: str,
    predictands: str,
    output: Path | None,
    csv: Path | None,
    as_json: bool,
    plot: Path | None,
    scatter: Path | None,
    plot_station: str | None,
    histogram: Path | None,
    degree_plot: Path | None,
    **choices: Any,
) -> None:
    """Derive the equations, and print how well they fit.

    FILES hold daily maxima and minima, as long or wide CSV, Climate Data Online CSV, or
    GHCN-Daily CSV or .dly.

    \b
    Example:
      wxport neighbors derive new_york.csv --predictors EWR,JFK -o lga.json --plot lga.png
    """
    check_outputs([output, csv, plot, scatter, histogram, degree_plot], files)
    if plot_station and not (plot or scatter or degree_plot):
        warn([Notice("option-unused", 1, "--plot-station is not used without --plot")])
    choices["compare_degrees"] |= degree_plot is not None
    result = derive_neighbors(
        files, predictors=_names(predictors), predictands=_names(predictands), **choices
    )
    station = plots.predictand(result.equations.stations, plot_station or None)
    if output:
        result.equations.save(output)
    if csv:
        places = 4 * max(result.equations.degree, 3)  # the coefficients cancel heavily
        write_columns(csv, tables.equation_columns(result.equations), places=places)
    for path in filter(None, (plot, scatter)):
        plots.plot_scatter(result, station, path)
    if histogram:
        plots.plot_histogram(result, histogram)
    if degree_plot:
        plots.plot_sorted(result, station, degree_plot)
    if as_json:
        checks = {
            "sample_tests": result.sample_tests,
            "gross_errors": result.gross_errors,
            "degree_trials": result.degree_trials,
        }
        click.echo(json_text({**asdict(result.equations), **checks, "warnings": result.warnings}))
    else:
        unless_piped(csv, derivation_text(result))
    warn(result.warnings)


@neighbors.command()
@_equations_and_files
@_data_options
@csv_option("the forecasts")
@json_option
@plot_option("--plot", "Draw one predictand's forecasts and observations")
@click.option("--plot-station", metavar="NAME", help="The predictand to draw. Default: the first.")
def forecast(
    equations: Path | None,
    files: tuple[Path, ...],
    csv: Path | None,
    as_json: bool,
    plot: Path | None,
    plot_station: str | None,
    **choices: Any,
) -> None:
    """Forecast the predictands from the predictors' temperatures.

    FILES hold the predictors' daily maxima and minima, forecast or observed.

    \b
    Example:
      wxport neighbors forecast new_york.csv --equations lga.json --from 2013-12-25
    """
    equations, files = _split(equations, files)
    if plot_station is not None and not plot:
        raise click.UsageError("--plot-station needs --plot.")
    check_outputs([csv, plot], [equations, *files])
    result = forecast_neighbors(equations, files, **choices)
    columns, unit = tables.forecast_columns(result), result.equations.unit
    if plot:
        plots.plot_forecast(result, plots.predictand(result.stations, plot_station), plot)
    if csv:
        write_columns(csv, columns)
    if as_json:
        content = {"unit": unit, "forecasts": records(columns), "warnings": result.warnings}
        click.echo(json_text(content))
    else:
        unless_piped(csv, forecast_text(result))
    warn(result.warnings)


@neighbors.command()
@_equations_and_files
@_data_options
@csv_option("the scores")
@json_option
@plot_option("--plot", "Draw each equation's RMS error")
def verify(
    equations: Path | None,
    files: tuple[Path, ...],
    csv: Path | None,
    as_json: bool,
    plot: Path | None,
    **choices: Any,
) -> None:
    """Score the equations against what was observed.

    FILES hold the daily maxima and minima of both the predictors and the predictands.

    \b
    Example:
      wxport neighbors verify new_york.csv --equations lga.json --from 2013-07
    """
    equations, files = _split(equations, files)
    check_outputs([csv, plot], [equations, *files])
    result = verify_neighbors(forecast_neighbors(equations, files, **choices))
    if plot:
        plots.plot_errors(result, plot)
    if csv:
        write_columns(csv, tables.score_columns(result), places=4)
    unless_piped(csv, json_text(result) if as_json else scores_text(result))
    warn(result.warnings)


def _names(text: str) -> list[str]:
    return [name.strip() for name in text.split(",") if name.strip()]


def _split(equations: Path | None, files: tuple[Path, ...]) -> tuple[Path, tuple[Path, ...]]:
    """The file of equations, and the files of data."""
    if equations:
        return equations, files
    if len(files) < 2:
        raise click.UsageError("Give both a file of data and --equations FILE, which derive saves.")
    return files[0], files[1:]
