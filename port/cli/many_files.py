"""What the commands that take many weather files share."""

from collections.abc import Callable, Sequence
from pathlib import Path

import click

from port.cli.options import PATH, csv_option, json_option, options
from port.cli.streams import Outputs, warn
from port.cli.weather_options import reading_options
from port.core.errors import InputError
from port.core.notices import Notice
from port.core.words import counted
from port.methods.shared.batch.summaries import with_results
from port.methods.shared.batch.workers import Row
from port.output.text import printable

files_argument = click.argument("files", metavar="FILE...", type=PATH, nargs=-1, required=True)
many_files_options = options(
    csv_option("each hour (for several files, each file's row)"),
    json_option,
    click.option("--join", is_flag=True, help="The files are parts of one site's record."),
    click.option(
        "--jobs",
        type=click.IntRange(min=1),
        default=1,
        metavar="N",
        help="Work on N files at a time.",
    ),
    click.option("--scheduler", metavar="ADDRESS", help="Run the files on this Dask scheduler."),
    reading_options,
)
layer_options = options(
    click.option(
        "--wind-height",
        type=float,
        metavar="METRES",
        help="The anemometer's height. By default it is what the file states, or else 10.",
    ),
    click.option(
        "--start-temperature",
        type=float,
        metavar="DEGREES",
        help="The water at the weather's first hour. By default the run is spun up.",
    ),
)


def is_one_site(files: Sequence[object], join: bool, jobs: int, scheduler: str | None) -> bool:
    """Tell whether the run gives one whole result, and not a row for each file."""
    if join and (scheduler or jobs > 1):
        unused = "--scheduler" if scheduler else "--jobs"
        warn([Notice("option-unused", 1, f"{unused} is not used: --join makes one job, run here")])
    elif scheduler and jobs > 1:
        warn([Notice("option-unused", 1, "--jobs is not used: the scheduler has its own workers")])
    return join or (len(files) == 1 and not scheduler)


def write_rows(
    outputs: Outputs,
    rows: list[Row],
    *,
    text: Callable[[list[Row]], str],
    csv: Callable[[list[Row]], str],
    plot: Callable[[list[Row], Path], None],
) -> None:
    """Write the files' results, show their warnings and errors, and fail if any gave no result."""
    if good := with_results(rows):
        outputs.write(
            text=lambda: text(good),
            json=lambda: rows,
            csv=lambda: csv(good),
            plot=lambda path: plot(good, path),
        )
    else:
        outputs.write(json=lambda: rows)
    warn(Notice(**notice) for row in rows for notice in row.get("warnings", ()))
    failed = [row for row in rows if "error" in row]
    for row in failed:
        if "unfinished" not in row:
            click.echo(printable(f"wxport: {row['error']}"), err=True)
    if failed:
        count = f"{len(failed)} of {counted(len(rows), 'file')} gave no result"
        cause = next((row["error"] for row in failed if "unfinished" in row), None)
        raise InputError(f"{cause}; {count}" if cause else count)
