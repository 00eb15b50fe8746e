"""`wxport neighbors derive`, `forecast` and `verify`."""

from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import Any, TypeVar

import click
import numpy as np

from port.cli.common import (
    PATH,
    csv_option,
    date_order_option,
    json_option,
    options,
    output_option,
    period_options,
    plot_option,
    warn,
    write_output,
)
from port.cli.tables import aligned, csv_text, fixed, json_text
from port.errors import InputError
from port.methods.neighbors.apply import NeighborScore, forecast_neighbors, verify_neighbors
from port.methods.neighbors.checks import GrossError
from port.methods.neighbors.derive import SIGNIFICANCE, SampleTest, derive_neighbors
from port.methods.neighbors.equations import NeighborEquation, NeighborEquations
from port.methods.neighbors.plots import plot_histogram, plot_scatter
from port.methods.periods import GROUPINGS
from port.methods.scores import mean_of
from port.weather.tables.daily import ELEMENTS
from port.weather.tables.spellings import StationIndex
from port.writing import check_outputs

_Entry = TypeVar("_Entry", bound=NeighborEquation | NeighborScore)

_data_options = options(
    click.argument("files", type=PATH, nargs=-1, required=True),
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


@click.group()
def neighbors() -> None:
    """Forecast stations' daily extremes from their neighbours' (the BART method, 1979).

    \b
    Example:
      wxport neighbors derive new_york.csv --predictands LGA -o lga.json
    """


@neighbors.command()
@_data_options
@click.option("--predictors", metavar="A,B", default="", help="Default: all the other stations.")
@click.option("--predictands", metavar="C,D", default="", help="Default: all the other stations.")
@click.option("--by", type=click.Choice(list(GROUPINGS)), default="season", show_default=True)
@click.option("--sample", type=int, metavar="DAYS", help="Use so many random days of each season.")
@click.option("--seed", type=click.IntRange(min=0), default=0, help="For --sample.")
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
@output_option("-o", "--output", beside_printout=True, help="Save the equations as JSON.")
@plot_option("--scatter", "Draw one predictand's scatter diagrams and cubics")
@click.option("--scatter-station", metavar="NAME", help="Which one. Default: the first.")
@plot_option("--histogram", "Draw the reductions of variance")
def derive(
    files: tuple[Path, ...],
    predictors: str,
    predictands: str,
    output: Path | None,
    scatter: Path | None,
    scatter_station: str | None,
    histogram: Path | None,
    **choices: Any,
) -> None:
    """Derive the equations, and print their reduction of variance and standard error.

    FILES are long or wide CSV, Climate Data Online CSV, or GHCN-Daily CSV or .dly.

    \b
    Example:
      wxport neighbors derive new_york.csv --predictors EWR,JFK -o lga.json --scatter lga.png
    """
    check_outputs([output, scatter, histogram], files)
    sources, targets = (
        [n.strip() for n in t.split(",") if n.strip()] for t in (predictors, predictands)
    )
    result = derive_neighbors(files, predictors=sources, predictands=targets, **choices)
    derived = result.equations
    stations = list(dict.fromkeys(equation.station for equation in derived.equations))
    if not (shown := StationIndex(stations).match(scatter_station or stations[0])):
        raise InputError(f"--scatter-station {scatter_station}: is not a predictand")
    if output:
        derived.save(output)
    if scatter:
        plot_scatter(result, shown, scatter)
    if histogram:
        plot_histogram(result, histogram)
    sections = [
        f"Derived on {derived.first_day} to {derived.last_day}, in deg {derived.unit}",
        _equations(derived),
        *_by_season("Table 1. Reduction of variance [%]", derived.equations, _percent, 1),
        *_by_season(
            f"Table 2. Standard error of estimate [deg {derived.unit}]",
            derived.equations,
            lambda equation: equation.standard_error,
            2,
        ),
        *_sample_tests(result.sample_tests),
        *_gross_errors(result.gross_errors, derived.unit),
    ]
    click.echo("\n\n".join(sections))
    warn(result.warnings)


@neighbors.command()
@click.argument("equations", type=PATH)
@_data_options
@csv_option("the forecasts")
def forecast(equations: Path, files: tuple[Path, ...], csv: Path | None, **choices: Any) -> None:
    """Forecast the predictands from the predictors' temperatures in FILES.

    \b
    Example:
      wxport neighbors forecast lga.json new_york.csv --from 2013-12-25
    """
    check_outputs([csv], [equations, *files])
    result = forecast_neighbors(equations, files, **choices)
    absent = np.full(len(result.days), np.nan)
    header = ["station", "date", *(f"t{e}_{result.equations.unit.lower()}" for e in ELEMENTS)]
    rows = [
        (station, str(day), high, low)
        for station in dict.fromkeys(station for station, _ in result.forecasts)
        for day, high, low in zip(
            result.days,
            *(result.forecasts.get((station, e), absent) for e in ELEMENTS),
            strict=True,
        )
    ]
    if csv:
        write_output(csv, csv_text([header, *rows]))
    else:
        lines = ([*row[:2], fixed(row[2], 1), fixed(row[3], 1)] for row in rows)
        click.echo(aligned([header, *lines], left=2))
    warn(result.warnings)


@neighbors.command()
@click.argument("equations", type=PATH)
@_data_options
@json_option
def verify(equations: Path, files: tuple[Path, ...], as_json: bool, **choices: Any) -> None:
    """Score the equations against the predictands' observations in FILES.

    \b
    Example:
      wxport neighbors verify lga.json new_york.csv --from 2013-07
    """
    result = verify_neighbors(forecast_neighbors(equations, files, **choices))
    scores, unit = result.scores, f"[deg {result.unit}]"
    sections = [
        *_by_season(f"RMS error {unit}", scores, lambda s: s.errors.root_mean_square, 2),
        *_by_season(f"Mean absolute error {unit}", scores, lambda s: s.errors.mean_absolute, 2),
        *_by_season(f"Bias {unit}", scores, lambda s: s.errors.mean_algebraic, 2),
        *_by_season("Reduction of variance [%]", scores, _percent, 1),
        f"{sum(score.errors.cases for score in scores):,} forecasts scored",
    ]
    click.echo(json_text(result) if as_json else "\n\n".join(sections))
    warn(result.warnings)


def _percent(entry: NeighborEquation | NeighborScore) -> float:
    return 100 * entry.reduction_of_variance


def _by_season(
    title: str, entries: Sequence[_Entry], value: Callable[[_Entry], float], places: int
) -> Iterator[str]:
    """The layout of the report's Tables 1 and 2: seasons down, stations across, and the means."""
    for element in ELEMENTS[::-1]:
        cells = {(e.season, e.station): value(e) for e in entries if e.element == element}
        if not cells:
            continue
        seasons = list(dict.fromkeys(season for season, _ in cells))
        stations = list(dict.fromkeys(station for _, station in cells))
        table = [
            [cells.get((season, station), np.nan) for station in stations] for season in seasons
        ]
        table = [[*row, mean_of(row)] for row in table]
        table.append([*map(mean_of, np.array(table).T[:-1]), mean_of(list(cells.values()))])
        rows = (
            [name, *(fixed(each, places) for each in row)]
            for name, row in zip([*seasons, "mean"], table, strict=True)
        )
        yield f"{title}: {element}imum\n" + aligned([["", *stations, "mean"], *rows])


def _equations(derived: NeighborEquations) -> str:
    rows = [
        [
            *(e.station, e.element, e.season, e.days),
            *(f"{a:.7g}" for a in e.coefficients),
            ", ".join(f"{n} {w:.5f}" for n, w in zip(e.predictors, e.weights, strict=True)),
        ]
        for e in sorted(derived.equations, key=lambda e: (e.station, e.element))
    ]
    header = ["station", "", "", "days", "A0", "A1", "A2", "A3", "predictors and weights"]
    return aligned([header, *rows], left=3, last_left=True)


def _gross_errors(errors: Sequence[GrossError], unit: str) -> Iterator[str]:
    if errors:
        rows = (
            [e.station, e.element, e.day, fixed(e.value, 1), fixed(e.expected, 1)] for e in errors
        )
        header = ["station", "", "date", "reading", "expected"]
        yield f"Likely gross errors [deg {unit}]\n" + aligned([header, *rows], left=3)


def _sample_tests(tests: Sequence[SampleTest]) -> Iterator[str]:
    failed = [
        [t.station, t.element, t.season, fixed(t.sample_mean, 1), fixed(t.population_mean, 1)]
        for t in tests
        if not t.passed
    ]
    if tests:
        passed = f"{len(tests) - len(failed)} of {len(tests)} sample means"
        yield f"{passed} agree with their population's at the {SIGNIFICANCE} level"
    if failed:
        yield aligned([["differs", "", "", "sample", "population"], *failed], left=3)
