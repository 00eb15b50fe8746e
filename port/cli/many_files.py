"""What the commands that take many weather files share."""

from collections.abc import Sequence
from typing import Any

import click

from port.cli.options import options
from port.cli.streams import warn
from port.core.errors import InputError
from port.core.notices import Notice
from port.core.words import counted
from port.output.text import printable

many_files_options = options(
    click.option("--join", is_flag=True, help="The files are parts of one site's record."),
    click.option(
        "--jobs",
        type=click.IntRange(min=1),
        default=1,
        metavar="N",
        help="Work on N files at a time.",
    ),
    click.option("--scheduler", metavar="ADDRESS", help="Run the files on this Dask scheduler."),
)
wind_height_option = click.option(
    "--wind-height",
    type=float,
    metavar="METRES",
    help="The anemometer's height. By default it is what the file states, or else 10.",
)


def is_one_site(files: Sequence[object], join: bool, jobs: int, scheduler: str | None) -> bool:
    """Whether the run gives one whole result, and not a row for each file."""
    if join and (scheduler or jobs > 1):
        unused = "--scheduler" if scheduler else "--jobs"
        warn([Notice("option-unused", 1, f"{unused} is not used: --join makes one job, run here")])
    elif scheduler and jobs > 1:
        warn([Notice("option-unused", 1, "--jobs is not used: the scheduler has its own workers")])
    return join or (len(files) == 1 and not scheduler)


def report_troubles(rows: Sequence[dict[str, Any]]) -> None:
    """Shows each row's warnings or error, and fails if any file gave no result."""
    warn(Notice(**notice) for row in rows for notice in row.get("warnings", ()))
    failed = [row for row in rows if "error" in row]
    for row in failed:
        if "unfinished" not in row:
            click.echo(printable(f"wxport: {row['error']}"), err=True)
    if failed:
        count = f"{len(failed)} of {counted(len(rows), 'file')} gave no result"
        cause = next((row["error"] for row in failed if "unfinished" in row), None)
        raise InputError(f"{cause}; {count}" if cause else count)
