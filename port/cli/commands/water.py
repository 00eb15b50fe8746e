"""`wxport water`."""

from pathlib import Path
from typing import Any

import click
import numpy as np

from port.cli.column_output import write_columns
from port.cli.many_files import is_one_site, many_files_options, report_troubles, wind_height_option
from port.cli.options import PATH, csv_option, json_option, period_options, plot_option
from port.cli.streams import file_or_stdin, warn
from port.cli.text import water as water_text
from port.cli.weather_options import months_option, reading_options, take_reading
from port.core.errors import InputError
from port.core.period import Period
from port.methods.shared.batch.running import run_batch
from port.methods.water import settings
from port.methods.water.fluxes import WIND_FUNCTIONS
from port.methods.water.forcing import LONGWAVES
from port.methods.water.plots import plot_ponds, plot_water
from port.methods.water.pond import water_temperature
from port.methods.water.result import UNITS, hourly_columns, statistics_row
from port.methods.water.summary import WaterJob, summary
from port.output.files import check_outputs
from port.output.text import json_text
from port.transition import unless_piped
from port.weather.hourly.hours import read_hourly


@click.command()
@click.argument("files", metavar="FILE...", type=PATH, nargs=-1, required=True)
@click.option("--depth", required=True, metavar="METRES", help="The mean depth, or feet like 10ft.")
@click.option(
    "--load",
    metavar="HEAT",
    help="Added heat in W/m2, or in MW if there is an --area; or name the unit: 250W/m2.",
)
@click.option(
    "--area", metavar="AREA", help="The pond's area: in m2, or like 200ha, 2km2, 500acres."
)
@click.option("--limit", type=float, metavar="DEGREES", help="Count the time above this.")
@click.option(
    "--units",
    type=click.Choice(list(UNITS), case_sensitive=False),
    default="us",
    show_default=True,
    help="F and inches (us), or C and mm (si). --limit and --start-temperature follow it too.",
)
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
@wind_height_option
@click.option(
    "--start-temperature",
    type=float,
    metavar="DEGREES",
    help="The water at the weather's first hour. By default the run is spun up.",
)
@click.option(
    "--observed",
    type=PATH,
    metavar="FILE",
    help="Score the run against a table of dates or times and a temperature such as water_c.",
)
@click.option("--observed-column", metavar="NAME[:UNIT]", help="That table's temperature column.")
@click.option("--fit", is_flag=True, help="Fit the pond to those measurements, and then run it.")
@csv_option("each hour (for several files, each file's row)")
@plot_option("--plot", "Draw the temperature through time, and its exceedance")
@json_option
@many_files_options
@reading_options
def water(
    files: tuple[Path, ...],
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
    Several files give one row each.

    \b
    Example:
      wxport water miami.tm2.gz --depth 3 --load 500 --area 200ha --limit 95 --plot pond.png
    """
    reading = take_reading(analysis)
    sources = list(map(file_or_stdin, files))
    if observed := analysis["observed"]:
        analysis |= {"observed": file_or_stdin(observed), "date_order": reading.get("date_order")}
    check_outputs([csv, plot], [*sources, analysis["observed"]])
    _check_options(analysis)
    if is_one_site(files, join, jobs, scheduler):
        result = water_temperature(read_hourly(sources, **reading), **analysis)
        if csv:
            times = np.datetime_as_string(result.times, unit="m").tolist()
            columns = {name: each.tolist() for name, each in hourly_columns(result).items()}
            write_columns(csv, {"time": times, **columns}, places=4)
        if plot:
            plot_water(result, plot)
        content = summary(result)
        unless_piped(csv, json_text(content) if as_json else water_text.one_site(content))
        warn(result.warnings)
        return
    if observed:
        raise InputError("--observed is for one site; give one file, or --join its parts")
    results = run_batch(WaterJob(reading, analysis), sources, jobs, scheduler)
    if good := [each for each in results if "error" not in each]:
        if csv:
            rows = list(map(_table_row, good))
            write_columns(csv, {name: [row[name] for row in rows] for name in rows[0]}, places=3)
        if plot:
            plot_ponds(good, plot)
        if not as_json:
            unless_piped(csv, water_text.many_sites(good))
    if as_json:
        click.echo(json_text(results))
    report_troubles(results)


def _check_options(analysis: dict[str, Any]) -> None:
    """A bad option is no file's fault, and is refused before any is read."""
    Period.parse(analysis["start"], analysis["end"], months=analysis["months"])
    settings.depth_of(analysis["depth"])
    settings.load_of(analysis["load"], settings.area_of(analysis["area"]))
    for name in ("limit", "start_temperature"):
        flag = "--" + name.replace("_", "-")
        settings.celsius_of(flag, analysis[name], UNITS[analysis["units"]].temperature)


def _table_row(result: dict[str, Any]) -> dict[str, Any]:
    row = {"file": result["file"], "station": result["station"]}
    row |= statistics_row(result, result["system"])
    if "without_load" in result:
        natural = statistics_row(result["without_load"], result["system"])
        row |= {f"without_load_{name}": natural[name] for name in natural if name != "hours"}
    return row
