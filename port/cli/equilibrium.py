"""`wxport equilibrium`."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import click
import numpy as np

from port.cli.common import (
    PATH,
    csv_option,
    file_or_stdin,
    json_option,
    plot_option,
    unless_piped,
    warn,
    write_output,
)
from port.cli.hourly import months_option, reading_options, span_option, take_reading
from port.cli.tables import aligned, csv_text, fixed, json_text, printable
from port.errors import InputError, Notice, counted
from port.methods.equilibrium.approximations import approximate_distributions
from port.methods.equilibrium.batch import summarize_sites
from port.methods.equilibrium.plots import plot_site, plot_sites
from port.methods.equilibrium.site import PERCENTS, WIND_HEIGHTS, site_equilibrium
from port.methods.equilibrium.summary import hourly_columns, summary, unit_system
from port.weather.hourly.hours import read_hourly
from port.writing import check_outputs

_MODEL_NAMES = {"report": "EPA-660/2-73-003, solved soundly", "edinger": "Edinger, Brady and Geyer"}


@click.command()
@click.argument("files", metavar="FILE...", type=PATH, nargs=-1, required=True)
@months_option
@span_option("--hours", 0, 23, "11-14")
@click.option(
    "--units",
    type=click.Choice(["us", "si"], case_sensitive=False),
    default="us",
    show_default=True,
)
@click.option("--model", type=click.Choice(list(WIND_HEIGHTS)), default="report", show_default=True)
@click.option("--wind-height", type=float, metavar="METRES", help="Default: the file's, or 10.")
@click.option("--depth", type=float, metavar="METRES", help="Also follow a mixed layer this deep.")
@click.option(
    "--approximations", is_flag=True, help="Add the report's semi-analytic distributions."
)
@csv_option("each hour (for several files, each file's row)")
@plot_option("--plot", "Draw the distribution, exceedance and month by hour")
@json_option
@click.option("--join", is_flag=True, help="The files are parts of one site's record.")
@click.option(
    "--jobs", type=click.IntRange(min=1), default=1, metavar="N", help="Processes to use."
)
@click.option("--scheduler", metavar="ADDRESS", help="Run the files on this Dask scheduler.")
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
    """Equilibrium water temperature and its statistics, from a site's hourly weather.

    The format is recognised by content. Several files give one row each. Hour H begins at H:00
    local standard time.

    \b
    Example:
      wxport equilibrium miami.tm2.gz --months 6-8 --hours 11-14 --plot miami.png
    """
    reading = take_reading(analysis)
    sources = list(map(file_or_stdin, files))
    check_outputs([csv, plot], sources)
    if join and (scheduler or jobs > 1):
        unused = "--scheduler" if scheduler else "--jobs"
        warn([Notice("option-unused", 1, f"{unused} is not used: --join makes one job, run here")])
    elif scheduler and jobs > 1:
        warn([Notice("option-unused", 1, "--jobs is not used: the scheduler has its own workers")])
    if join or (len(files) == 1 and not scheduler):
        system = unit_system(units)
        site = site_equilibrium(read_hourly(sources, **reading), **analysis)
        curves = approximate_distributions(site) if approximations else {}
        if csv:
            columns = hourly_columns(site, system)
            times = np.datetime_as_string(site.times, unit="m").tolist()
            rows = zip(times, *(each.tolist() for each in columns.values()), strict=True)
            write_output(csv, csv_text([["time", *columns], *rows], places=4))
        if plot:
            plot_site(site, system, curves, plot)
        result = summary(site, system, curves)
        unless_piped(csv, json_text(result) if as_json else "\n\n".join(_sections(result)))
        warn(site.warnings)
        return
    from tqdm import tqdm

    with tqdm(total=len(files), unit="file", disable=None, leave=False) as bar:
        results = summarize_sites(
            sources,
            reading=reading,
            analysis=analysis,
            units=units,
            approximations=approximations,
            jobs=jobs,
            scheduler=scheduler,
            on_file=bar.update,
        )
    _report_many(results, csv, plot, as_json)


def _report_many(
    results: list[dict[str, Any]], csv: Path | None, plot: Path | None, as_json: bool
) -> None:
    good = [result for result in results if "error" not in result]
    if good:
        unit = good[0]["units"]["temperature"].lower()
        header = [
            "file",
            "station",
            "hours",
            f"mean_{unit}",
            *(f"exceeded_{p}_{unit}" for p in PERCENTS),
        ]
        header += [f"water_highest_{unit}"] * ("water" in good[0])
        rows = [
            [r["file"], r["station"], r["hours"], r["mean"], *r["exceedance"].values()]
            + ([r["water"]["highest"]] if "water" in r else [])
            for r in good
        ]
        if csv:
            write_output(csv, csv_text([header, *rows]))
        if plot:
            plot_sites(good, plot)
        if not as_json:
            shown = ([*row[:3], *(fixed(each, 1) for each in row[3:])] for row in rows)
            unless_piped(csv, aligned([header, *shown], left=2))
    if as_json:
        click.echo(json_text(results))
    warn(Notice(**notice) for result in good for notice in result["warnings"])
    for result in results:
        if "error" in result and "unfinished" not in result:
            click.echo(printable(f"wxport: {result['error']}"), err=True)
    if len(good) < len(results):
        count = f"{len(results) - len(good)} of {counted(len(results), 'file')} gave no result"
        cause = next((result["error"] for result in results if "unfinished" in result), None)
        raise InputError(f"{cause}; {count}" if cause else count)


def _sections(result: dict[str, Any]) -> Iterator[str]:
    degrees, flux, wind = result["units"].values()
    place = ", ".join(filter(None, [result["format"], result["station"]]))
    yield printable(f"{result['file']} ({place})") + (
        f"\n{counted(result['hours'], 'hour')} on {counted(result['days'], 'day')}; "
        f"model of {_MODEL_NAMES[result['model']]}"
    )
    others = result.get("approximations", {})
    levels = [
        [
            f"{p}% of the hours",
            fixed(value, 1),
            " to ".join(fixed(end, 1) for end in result["interval"][p]),
        ]
        + [fixed(each["exceedance"][p], 1) for each in others.values()]
        for p, value in result["exceedance"].items()
    ]
    if others:
        levels.append(
            ["largest gap", "", "", *(f"{each['largest_gap']:.1%}" for each in others.values())]
        )
    yield aligned(
        [["E exceeds, in", f"deg {degrees}", f"{result['confidence']}% interval", *others], *levels]
    )
    spreads = {"E": result} | ({"Mixed layer": result["water"]} if "water" in result else {})
    lines = [
        f"{name}: mean {each['mean']:.1f}, from {each['lowest']:.1f} to "
        f"{each['highest']:.1f} deg {degrees}"
        for name, each in spreads.items()
    ]
    yield "\n".join(
        [*lines, f"Exchange coefficient K: mean {result['exchange']:.1f} {flux} per deg {degrees}"]
    )
    fluxes = ([name.replace("_", " "), fixed(value, 0)] for name, value in result["fluxes"].items())
    yield aligned([["Mean flux at E", flux], *fluxes])
    steps = {"air": f"deg {degrees} of air", "humidity": "% of humidity", "wind": f"{wind} of wind"}
    steps |= {"cloud": "tenth of cloud", "solar": f"{flux} of sun"}
    slopes = ([steps[name], fixed(value, 4)] for name, value in result["sensitivities"].items())
    yield aligned([["Median change in E per", f"deg {degrees}"], *slopes])
