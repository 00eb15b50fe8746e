"""`wxport water`."""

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
from port.cli.options import PATH, period_options, plot_option, units_option
from port.cli.streams import Outputs, file_or_stdin, warn
from port.cli.text import water as water_text
from port.cli.weather_options import months_option, take_reading
from port.core.columns import Columns
from port.core.errors import InputError
from port.core.notices import Notice
from port.core.units import SYSTEMS
from port.methods.water.fluxes import WIND_FUNCTIONS
from port.methods.water.forcing import LONGWAVES
from port.methods.water.many_ponds import ponds_columns, summarize_ponds
from port.methods.water.plots import plot_ponds, plot_water
from port.methods.water.pond import water_temperature
from port.methods.water.results import chart_of, hourly_columns
from port.methods.water.settings import check_settings
from port.methods.water.summary import summary
from port.weather.hourly.hours import read_hourly


@click.command()
@files_argument
@click.option("--depth", required=True, metavar="METRES", help="The mean depth, or feet like 10ft.")
@click.option(
    "--load",
    metavar="HEAT",
    help="Added heat in W/m2, or in MW if there is an --area; or name the unit: 250W/m2.",
)
@click.option(
    "--load-file",
    type=PATH,
    metavar="FILE",
    help="A table of load_mw or load_wm2, against time or against hours since the start.",
)
@click.option(
    "--worst-start", is_flag=True, help="Try that start on every day, and report the hottest run."
)
@click.option(
    "--area", metavar="AREA", help="The pond's area: in m2, or like 200ha, 2km2, 500acres."
)
@click.option("--mixed", is_flag=True, help="Keep the whole depth mixed, as in a circulated pond.")
@click.option(
    "--no-makeup",
    "makeup",
    flag_value=False,
    default=True,
    help="Do not replace evaporated water, so that the level falls.",
)
@click.option(
    "--flow",
    metavar="M3/S",
    help="The flow through the plant, or like 700cfs. It gives the inlet's temperature.",
)
@click.option(
    "--wind-factor",
    type=float,
    metavar="SHARE",
    help="The site's wind as a share of the file's. Default: 1.",
)
@click.option("--limit", type=float, metavar="DEGREES", help="Count the time above this.")
@units_option("F and inches (us), or C and mm (si). --limit and --start-temperature follow it too.")
@months_option
@period_options
@click.option(
    "--wind-function",
    type=click.Choice(list(WIND_FUNCTIONS), case_sensitive=False),
    default="ryan-harleman",
    show_default=True,
    help="The formula for evaporation and conduction.",
)
@click.option(
    "--longwave",
    type=click.Choice(LONGWAVES, case_sensitive=False),
    default="auto",
    show_default=True,
    help="The sky's long-wave radiation. auto takes the file's where it has one.",
)
@layer_options
@click.option(
    "--observed",
    type=PATH,
    metavar="FILE",
    help="Score the run against a table of dates or times and a temperature such as water_c.",
)
@click.option("--observed-column", metavar="NAME[:UNIT]", help="That table's temperature column.")
@click.option("--fit", is_flag=True, help="Fit the pond to those measurements, and then run it.")
@click.option("--fluxes", is_flag=True, help="Add every heat flux to the CSV.")
@plot_option("--plot", "Draw the temperature through time, and its exceedance")
@many_files_options
def water(
    files: tuple[Path, ...],
    units: str,
    csv: Path | None,
    plot: Path | None,
    as_json: bool,
    join: bool,
    jobs: int,
    scheduler: str | None,
    **analysis: Any,
) -> None:
    """Find a pond's design temperature from its weather.

    The command follows one mixed layer of water through hourly, three-hourly or daily weather,
    with or without a heat load. It prints the levels that the water exceeds, its warmest spells and
    its evaporation. This goes beyond the 1973 report, and is no model of a deep reservoir or a
    river.

    The water is followed through the whole file; --months, --from and --to choose what is reported.
    A load in hours, and the fall of the level with --no-makeup, begin at --from.
    Several files give one row each.

    \b
    Example:
      wxport water miami.tm2.gz --depth 3 --load 500 --area 200ha --limit 95 --plot pond.png
    """
    reading = take_reading(analysis)
    sources = list(map(file_or_stdin, files))
    if observed := analysis["observed"]:
        analysis |= {"observed": file_or_stdin(observed), "date_order": reading.get("date_order")}
    if analysis["load_file"]:
        analysis |= {
            "load_file": file_or_stdin(analysis["load_file"]),
            "date_order": reading.get("date_order"),
        }
    inputs = [*sources, analysis["observed"], analysis["load_file"]]
    outputs = Outputs(inputs, as_json=as_json, csv=csv, plot=plot)
    check_settings(analysis, SYSTEMS[units])
    one_site = is_one_site(files, join, jobs, scheduler)
    if analysis["fluxes"] and not (csv and one_site):
        warn([Notice("option-unused", 1, "--fluxes is not used: it is for one site's --csv")])
    if one_site:
        result = water_temperature(read_hourly(sources, **reading), units=units, **analysis)
        hours = Columns({"time": result.times, **hourly_columns(result).data})
        outputs.write(
            text=lambda: water_text.one_site(result),
            json=lambda: summary(result),
            csv=lambda: hours.to_csv(decimals=4),
            plot=lambda path: plot_water(chart_of(result), path),
            warnings=result.warnings,
        )
        return
    if observed:
        raise InputError("--observed is for one site; give one file, or --join its parts")
    depth = analysis.pop("depth")
    rows = summarize_ponds(
        sources,
        depth,
        reading=reading,
        analysis=analysis,
        units=units,
        jobs=jobs,
        scheduler=scheduler,
    )
    write_rows(
        outputs,
        rows,
        text=water_text.many_sites,
        csv=lambda good: ponds_columns(good).to_csv(decimals=3),
        plot=plot_ponds,
    )
