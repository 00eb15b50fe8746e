"""`wxport equilibrium`."""

from pathlib import Path
from typing import Any

import click

from port.cli.many_files import (
    files_argument,
    is_one_site,
    layer_options,
    many_files_options,
    write_rows,
)
from port.cli.options import period_options, plot_option, units_option
from port.cli.streams import Outputs, file_or_stdin, warn
from port.cli.text import equilibrium as equilibrium_text
from port.cli.weather_options import months_option, span_option, take_reading
from port.core.arguments import HOURS
from port.core.columns import Columns
from port.core.notices import Notice
from port.core.units import SYSTEMS
from port.methods.equilibrium.approximations import approximate_distributions
from port.methods.equilibrium.error_budget import assumed_errors
from port.methods.equilibrium.many_sites import sites_columns, summarize_sites
from port.methods.equilibrium.plots import plot_site, plot_sites
from port.methods.equilibrium.results import chart_of, hourly_columns
from port.methods.equilibrium.site import WIND_HEIGHTS, site_equilibrium
from port.methods.equilibrium.summary import summary
from port.methods.water.settings import check_settings
from port.weather.hourly.hours import read_hourly


def _input_errors(_: object, __: object, text: str | None) -> dict[str, str] | None:
    if text is None:
        return None
    pairs = [part.partition("=") for part in text.split(",")]
    errors = {name.strip().lower(): size for name, equals, size in pairs if equals}
    if len(errors) < len(pairs):
        raise click.BadParameter("name each input once, with its error, like air=1,wind=0.5")
    return errors


@click.command()
@files_argument
@months_option
@span_option("--hours", HOURS, "11-14")
@period_options
@units_option("Give the results in F, mph and Btu/ft2/day (us), or in C, m/s and W/m2 (si).")
@click.option(
    "--model",
    type=click.Choice(list(WIND_HEIGHTS)),
    default="report",
    show_default=True,
    help="The heat budget: the 1973 report's, or that of Edinger, Brady and Geyer.",
)
@click.option(
    "--depth",
    metavar="METRES",
    help="Also follow a mixed layer this deep, or in feet like 10ft, as `wxport water` does.",
)
@layer_options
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
@plot_option("--plot", "Draw the distribution, exceedance and month by hour")
@many_files_options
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
    check_settings(analysis, SYSTEMS[units])
    assumed_errors(analysis["input_errors"], analysis["error_budget"], analysis["model"], units)
    sources = list(map(file_or_stdin, files))
    outputs = Outputs(sources, as_json=as_json, csv=csv, plot=plot)
    if is_one_site(files, join, jobs, scheduler):
        site = site_equilibrium(read_hourly(sources, **reading), units=units, **analysis)
        curves = approximate_distributions(site) if approximations else {}
        hours = Columns({"time": site.times, **hourly_columns(site).data})
        outputs.write(
            text=lambda: equilibrium_text.one_site(site, curves),
            json=lambda: summary(site, curves),
            csv=lambda: hours.to_csv(decimals=4),
            plot=lambda path: plot_site(chart_of(site, curves), path),
            warnings=site.warnings,
        )
        return
    if approximations and not as_json:
        unused = "--approximations is not in the table of several files; add --json to see them"
        warn([Notice("option-unused", 1, unused)])
    rows = summarize_sites(
        sources,
        reading=reading,
        analysis=analysis,
        units=units,
        approximations=approximations,
        jobs=jobs,
        scheduler=scheduler,
    )
    write_rows(
        outputs,
        rows,
        text=equilibrium_text.many_sites,
        csv=lambda good: sites_columns(good).to_csv(decimals=2),
        plot=plot_sites,
    )
