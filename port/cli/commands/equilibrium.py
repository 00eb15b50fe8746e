"""`wxport equilibrium`."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import click
import numpy as np

from port.cli.many_files import is_one_site, many_files_options, report_troubles, wind_height_option
from port.cli.options import PATH, csv_option, json_option, period_options, plot_option
from port.cli.streams import file_or_stdin, warn, write_output
from port.cli.text.equilibrium_checks import error_budget_texts, independence_text
from port.cli.weather_options import months_option, reading_options, span_option, take_reading
from port.core.arguments import HOURS
from port.core.notices import Notice
from port.core.period import parse_date
from port.core.words import counted
from port.methods.equilibrium.approximations import approximate_distributions
from port.methods.equilibrium.batch import SiteJob
from port.methods.equilibrium.error_budget import assumed_errors
from port.methods.equilibrium.models import GAINS
from port.methods.equilibrium.plots import plot_site, plot_sites
from port.methods.equilibrium.site import PERCENTS, WIND_HEIGHTS, site_equilibrium
from port.methods.equilibrium.site_result import MODEL_NAMES, hourly_columns
from port.methods.equilibrium.summary import summary, table_row
from port.methods.equilibrium.units import SYSTEMS
from port.methods.shared.batch.running import run_batch
from port.output.files import check_outputs
from port.output.text import aligned, fixed, json_text, printable
from port.transition import csv_text, unless_piped
from port.weather.hourly.hours import read_hourly

_NOT_WATER = (
    "Hourly E is not a water temperature: a pond follows it slowly, and swings far less.\n"
    "For a pond's design temperature, use `wxport water FILE --depth METRES`."
)
_INFLATED = {"F": 1.0, "C": 1 / 1.8}


def _input_errors(_: object, __: object, text: str | None) -> dict[str, str] | None:
    if text is None:
        return None
    pairs = [part.partition("=") for part in text.split(",")]
    errors = {name.strip().lower(): size for name, equals, size in pairs if equals}
    if len(errors) < len(pairs):
        raise click.BadParameter("name each input once, with its error, like air=1,wind=0.5")
    return errors


@click.command()
@click.argument("files", metavar="FILE...", type=PATH, nargs=-1, required=True)
@months_option
@span_option("--hours", HOURS, "11-14")
@period_options
@click.option(
    "--units",
    type=click.Choice(list(SYSTEMS), case_sensitive=False),
    default="us",
    show_default=True,
    help="Give the results in F, mph and Btu/ft2/day (us), or in C, m/s and W/m2 (si).",
)
@click.option(
    "--model",
    type=click.Choice(list(WIND_HEIGHTS)),
    default="report",
    show_default=True,
    help="The heat budget: the 1973 report's, or that of Edinger, Brady and Geyer.",
)
@wind_height_option
@click.option(
    "--depth",
    type=float,
    metavar="METRES",
    help="Also follow a mixed layer this deep, as `wxport water` does.",
)
@click.option(
    "--start-temperature", type=float, metavar="DEGREES", help="That layer at the first hour."
)
@click.option(
    "--approximations", is_flag=True, help="Add the report's semi-analytic distributions."
)
@click.option(
    "--independence",
    is_flag=True,
    help="Change the inputs alone and in pairs, to test if their effects on E simply add.",
)
@click.option(
    "--error-budget", is_flag=True, help="Show how far errors in the weather can make E wrong."
)
@click.option(
    "--input-errors",
    metavar="NAME=SIZE,...",
    callback=_input_errors,
    help="For that budget, the errors of air, humidity, wind, cloud or solar, in --units, like "
    "air=1,wind=0.5. Default: the report's.",
)
@csv_option("each hour (for several files, each file's row)")
@plot_option("--plot", "Draw the distribution, exceedance and month by hour")
@json_option
@many_files_options
@reading_options
def equilibrium(
    files: tuple[Path, ...],
    units: str,
    approximations: bool,
    csv: Path | None,
    plot: Path | None,
    as_json: bool,
    join: bool,
    jobs: int,
    scheduler: str | None,
    **analysis: Any,
) -> None:
    """Find the equilibrium water temperature from hourly weather.

    The equilibrium temperature E is that at which water would neither gain nor lose heat in an
    hour's weather. The command prints the levels that E exceeds, and the heat budget behind them.
    Hourly E is not the temperature of any pond; `wxport water` gives that.

    A file's format is recognised by its content. Several files give one row each. Hour H begins
    at H:00 local standard time.

    \b
    Example:
      wxport equilibrium miami.tm2.gz --months 6-8 --hours 11-14 --plot miami.png
    """
    reading = take_reading(analysis)
    for day in filter(None, (analysis["start"], analysis["end"])):
        parse_date(day)  # refused once, and not for each file
    assumed_errors(analysis["input_errors"], analysis["error_budget"], analysis["model"], units)
    sources = list(map(file_or_stdin, files))
    check_outputs([csv, plot], sources)
    if is_one_site(files, join, jobs, scheduler):
        site = site_equilibrium(read_hourly(sources, **reading), units=units, **analysis)
        curves = approximate_distributions(site) if approximations else {}
        if csv:
            columns = hourly_columns(site)
            times = np.datetime_as_string(site.times, unit="m").tolist()
            rows = zip(times, *(each.tolist() for each in columns.values()), strict=True)
            write_output(csv, csv_text([["time", *columns], *rows], places=4))
        if plot:
            plot_site(site, curves, plot)
        result = summary(site, curves)
        unless_piped(csv, json_text(result) if as_json else "\n\n".join(_sections(result)))
        warn(site.warnings)
        return
    if approximations and not as_json:
        unused = "--approximations is not in the table of several files; add --json to see them"
        warn([Notice("option-unused", 1, unused)])
    job = SiteJob(reading, analysis, units, approximations)
    _report_many(run_batch(job, sources, jobs, scheduler), csv, plot, as_json)


def _report_many(
    results: list[dict[str, Any]], csv: Path | None, plot: Path | None, as_json: bool
) -> None:
    good = [result for result in results if "error" not in result]
    if good:
        rows = list(map(table_row, good))
        if csv:
            write_output(csv, csv_text([list(rows[0]), *(list(row.values()) for row in rows)]))
        if plot:
            plot_sites(good, plot)
        if not as_json:
            unless_piped(csv, _table_of_files(good))
    if as_json:
        click.echo(json_text(results))
    report_troubles(results)


def _table_of_files(results: list[dict[str, Any]]) -> str:
    first = results[0]
    header = ["File", "Station", "Hours", "Mean", *(f"{percent}%" for percent in PERCENTS)]
    if "water" in first:
        header.append("Highest water")
    if "error_budget" in first:
        header.append("Median error")
    if "independence" in first:
        header.append("Independent inputs")
    rows = [table_row(result).values() for result in results]
    shown = ([fixed(each, 1) if isinstance(each, float) else each for each in row] for row in rows)
    return (
        f"The model is that of {MODEL_NAMES[first['model']]}, for {first['window']}.\n"
        "Each row has the mean equilibrium temperature, and the levels that it exceeds\n"
        f"in these shares of the hours [deg {first['units']['temperature']}].\n\n"
    ) + f"{aligned([header, *shown], left=2)}\n\n{_NOT_WATER}"


def _sections(result: dict[str, Any]) -> Iterator[str]:
    degrees, flux, wind = result["units"].values()
    place = ", ".join(filter(None, [result["format"], result["station"]]))
    yield printable(f"{result['file']} ({place})") + (
        f"\nThe model is that of {MODEL_NAMES[result['model']]}, for {result['window']}."
        f"\nIt has {counted(result['hours'], 'hour')} on {counted(result['days'], 'day')} to use."
    )
    yield f"The equilibrium temperature E exceeds these levels [deg {degrees}].\n{_levels(result)}"
    yield _NOT_WATER
    spreads = {"E": result, "The daily mean of E": result["daily"]}
    if "water" in result:
        spreads["The mixed layer"] = result["water"]
    lines = [
        f"{name} averages {each['mean']:.1f} deg {degrees}, and runs from {each['lowest']:.1f} to "
        f"{each['highest']:.1f}."
        for name, each in spreads.items()
    ]
    exchange = f"{result['exchange']:.1f} {flux} per deg {degrees}"
    yield "\n".join([*lines, f"The exchange coefficient K averages {exchange}."])
    fluxes = [
        [name.replace("_", " "), "gain" if name in GAINS else "loss", fixed(value, 0)]
        for name, value in result["fluxes"].items()
    ]
    yield f"Water at E has these mean heat fluxes [{flux}].\n{aligned(fluxes, left=2)}"
    steps = {
        "air": f"1 deg {degrees} of air temperature",
        "humidity": "1% of relative humidity",
        "wind": f"1 {wind} of wind",
        "cloud": "1 tenth of sky cover",
        "solar": f"1 {flux} of sunlight",
    }
    slopes = aligned(
        [steps[name], fixed(each, 4)] for name, each in result["sensitivities"].items()
    )
    yield f"A rise in one input changes E by this much, in the median [deg {degrees}].\n{slopes}"
    if "independence" in result:
        yield independence_text(result["independence"], degrees)
    if "error_budget" in result:
        yield from error_budget_texts(result["error_budget"], degrees, wind)


def _levels(result: dict[str, Any]) -> str:
    others = result.get("approximations", {})
    rows = [["Share of hours", "Level", f"{result['confidence']}% interval", *others]]
    rows[0].append("Of daily means")
    calmless, inflated = result["exceedance_without_calm"], []
    for percent, value in result["exceedance"].items():
        interval = " to ".join(fixed(end, 1) for end in result["interval"][percent])
        approximate = (fixed(each["exceedance"][percent], 1) for each in others.values())
        share, daily = f"{percent}%", fixed(result["daily"]["exceedance"][percent], 1)
        if not value - calmless[percent] < _INFLATED[result["units"]["temperature"]]:
            inflated.append(f"{fixed(calmless[percent], 1)} at {share}")
            share += " *"
        rows.append([share, fixed(value, 1), interval, *approximate, daily])
    if others:
        gaps = (f"{each['largest_gap']:.1%}" for each in others.values())
        rows.append(["Largest gap", "", "", *gaps])
    if not inflated:
        return aligned(rows)
    note = f"* Calm hours inflate this level. Without them it is {', '.join(inflated)}."
    return f"{aligned(rows)}\n{note}"
