"""`wxport neighbors derive`, `forecast` and `verify`."""

from dataclasses import asdict
from functools import partial
from pathlib import Path
from typing import Any

import click

from port.cli.options import (
    PATH,
    alias,
    csv_option,
    date_order_option,
    json_option,
    options,
    output_option,
    period_options,
    plot_option,
)
from port.cli.streams import Outputs, warn
from port.cli.text.neighbors import derivation_text, forecast_text, scores_text
from port.core.notices import Notice
from port.methods.neighbors import figures
from port.methods.neighbors.apply import forecast_neighbors, verify_neighbors
from port.methods.neighbors.derive import derive_neighbors
from port.methods.neighbors.equations import DEGREES, METHODS, equation_columns
from port.methods.neighbors.results import forecast_columns, predictand, score_columns
from port.methods.shared.seasons import GROUPINGS
from port.weather.tables.daily import ELEMENTS

_data_options = options(
    period_options,
    click.option(
        "--units",
        metavar="[us|si]",
        help="Give the results in deg F or deg C. Default: as the data are for derive, and "
        "otherwise as the equations are.",
    ),
    click.option(
        "--input-units",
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
_plot_station_option = click.option(
    "--plot-station", metavar="NAME", help="The predictand to draw. Default: the first."
)
_recent_option = click.option(
    "--recent/--no-recent",
    default=None,
    help="Correct each forecast by the errors of up to two days before it. Default: as derived.",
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
    "--method",
    type=click.Choice(METHODS),
    default="screening",
    show_default=True,
    help="The report's screening, or a regression that adds the other extreme, the day before "
    "and the time of year.",
)
@click.option("--recent", is_flag=True, help="Have the forecasts corrected by their recent errors.")
@click.option(
    "--seasons",
    type=click.Choice(list(GROUPINGS)),
    default="season",
    show_default=True,
    help="Fit an equation for each season, for each month, or for the whole year.",
)
@alias("--by", "seasons", type=click.Choice(list(GROUPINGS)))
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
@click.option("--output-units", type=click.Choice(["f", "c"], case_sensitive=False), hidden=True)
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
@click.option(
    "--exact-search",
    is_flag=True,
    help="Fit every station at every step of screening, however large the network.",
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
@plot_option("--scatter", "Draw the same as --plot", hidden=True)
@_plot_station_option
@alias("--scatter-station", "plot_station")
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
    plots = {"plot": plot, "scatter": scatter, "histogram": histogram, "degree_plot": degree_plot}
    outputs = Outputs(files, as_json=as_json, equations=output, csv=csv, **plots)
    if plot_station and not (plot or scatter or degree_plot):
        warn([Notice("option-unused", 1, "--plot-station is not used without --plot")])
    choices["compare_degrees"] |= degree_plot is not None
    result = derive_neighbors(
        files, predictors=_names(predictors), predictands=_names(predictands), **choices
    )
    derived = result.equations
    station = predictand(derived.stations, plot_station or None)
    decimals = 4 * max(derived.degree, 3)  # the coefficients cancel heavily
    checks = "sample_tests", "gross_errors", "degree_trials", "warnings"
    outputs.write(
        text=lambda: derivation_text(result),
        json=lambda: asdict(derived) | {name: getattr(result, name) for name in checks},
        csv=lambda: equation_columns(derived).to_csv(decimals=decimals),
        warnings=result.warnings,
        equations=derived.save,
        plot=partial(figures.save_equations, result, station, "scatter"),
        scatter=partial(figures.save_equations, result, station, "scatter"),
        histogram=partial(figures.save_histogram, result),
        degree_plot=partial(figures.save_equations, result, station, "sorted"),
    )


@neighbors.command()
@_equations_and_files
@_data_options
@_recent_option
@csv_option("the forecasts")
@json_option
@plot_option("--plot", "Draw one predictand's forecasts and observations")
@_plot_station_option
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
    outputs = Outputs([equations, *files], as_json=as_json, plot=plot, csv=csv)
    result = forecast_neighbors(equations, files, **choices)
    columns, unit = forecast_columns(result), result.equations.unit
    outputs.write(
        text=lambda: forecast_text(result),
        json=lambda: {"unit": unit, "forecasts": columns.records(), "warnings": result.warnings},
        csv=lambda: columns.to_csv(decimals=2),
        warnings=result.warnings,
        plot=partial(figures.save_forecast, result, predictand(result.stations, plot_station)),
    )


@neighbors.command()
@_equations_and_files
@_data_options
@_recent_option
@click.option(
    "--compare",
    is_flag=True,
    help="Set screening, regression and plain least squares side by side. FILES must also hold "
    "the period of the derivation.",
)
@csv_option("the scores")
@json_option
@plot_option("--plot", "Draw the RMS errors as bars")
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
    outputs = Outputs([equations, *files], as_json=as_json, plot=plot, csv=csv)
    result = verify_neighbors(equations, files, **choices)
    outputs.write(
        text=lambda: scores_text(result),
        json=lambda: result,
        csv=lambda: score_columns(result).to_csv(decimals=4),
        warnings=result.warnings,
        plot=partial(figures.save_errors, result),
    )


def _names(text: str) -> list[str]:
    return [name.strip() for name in text.split(",") if name.strip()]


def _split(equations: Path | None, files: tuple[Path, ...]) -> tuple[Path, tuple[Path, ...]]:
    """Part the file of equations from the files of data."""
    if equations:
        return equations, files
    if len(files) < 2:
        raise click.UsageError("Give both a file of data and --equations FILE, which derive saves.")
    return files[0], files[1:]
