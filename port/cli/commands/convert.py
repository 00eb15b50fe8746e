"""`wxport convert`."""

from pathlib import Path
from typing import Any

import click
import numpy as np

from port.cli.options import PATH, csv_option, json_option
from port.cli.streams import file_or_stdin, warn, write_output
from port.core.arguments import MONTHS
from port.core.errors import InputError
from port.core.period import Period
from port.core.times import month_of
from port.core.words import excerpt
from port.output.files import check_outputs
from port.output.text import json_text
from port.transition import csv_text
from port.weather.hourly.hours import Hourly, in_period, read_hourly, weather_columns
from port.weather.hourly.punching import WRITERS, punch_tape
from port.weather.hourly.sun import with_sun

_FORMATS = ("csv", *WRITERS)
from port.cli.weather_options import months_option, reading_options, take_reading


@click.command()
@click.argument("files", metavar="FILE...", type=PATH, nargs=-1, required=True)
@click.option(
    "--format",
    "layout",
    type=click.Choice(_FORMATS, case_sensitive=False),
    help="The format to write: CSV, a tape of surface weather (tdf14, deck144), or one of "
    "solar radiation (deck280).",
)
@click.option(
    "-o", "--output", type=PATH, metavar="OUT", help="Write to this file, not to standard output."
)
@csv_option("the hours")
@json_option
@click.option(
    "--estimate",
    is_flag=True,
    help="In CSV or JSON, estimate radiation or sky cover from the other.",
)
@click.option("--tape-station", type=int, metavar="NUMBER", help="The station's number on a tape.")
@click.option("--year", type=int, metavar="YYYY", help="The label for the first year on a tape.")
@click.option("--from", "start", metavar="DATE", help="The first year, month or day to use.")
@click.option(
    "--to",
    metavar="DATE",
    multiple=True,
    help="The last year, month or day to use. A format's name here stands for --format.",
)
@months_option
@reading_options
def convert(
    files: tuple[Path, ...],
    layout: str | None,
    output: Path | None,
    csv: Path | None,
    as_json: bool,
    estimate: bool,
    tape_station: int | None,
    year: int | None,
    start: str | None,
    to: tuple[str, ...],
    months: tuple[int, ...] | None,
    **choices: Any,
) -> None:
    """Convert hourly weather to CSV or to a Weather Bureau tape.

    A file's format is recognised by its content. Several files are joined as parts of one
    site's record.

    \b
    Example:
      wxport convert miami.tm2.gz --format tdf14 -o miami.tdf14
    """
    layout, end = _format_and_end(layout, to)
    period = Period.of_days(start, end)
    if not (layout or csv or as_json):
        raise click.UsageError(f"give --format with csv, {', '.join(WRITERS)}; or --csv or --json.")
    if (csv or as_json) and (layout or output):
        raise click.UsageError("--csv and --json take the place of --format and -o; give one kind.")
    if layout not in WRITERS and (year, tape_station) != (None, None):
        raise click.UsageError("--year and --tape-station are for tapes.")
    output = csv or output or Path("-")
    sources = list(map(file_or_stdin, files))
    check_outputs([output], sources)
    hourly = read_hourly(sources, **take_reading(choices))
    if layout in WRITERS:
        tape = punch_tape(
            hourly, layout, station=tape_station, year=year, months=months, start=start, end=end
        )
        write_output(output, tape.content)
        warn(tape.warnings)
        return
    hourly = in_period(with_sun(hourly) if estimate else hourly, period)
    columns = _columns(hourly, months)
    if layout or csv:
        write_output(output, csv_text([list(columns), *zip(*columns.values(), strict=True)]))
    if as_json:
        about = {"file": hourly.name, "format": hourly.format, **vars(hourly.site)}
        click.echo(json_text({**about, "hours": columns, "warnings": hourly.warnings}))
    warn(hourly.warnings)


def _format_and_end(layout: str | None, to: tuple[str, ...]) -> tuple[str | None, str | None]:
    """Sorts the values of --to into a format and a last date. Of several, the last counts."""
    end, stated = None, layout
    for value in to:
        if value.lower() in _FORMATS:
            if stated not in (None, value.lower()):
                raise click.UsageError(f"--format {stated} and --to {value} differ; give one.")
            layout = value.lower()
        elif value.strip()[:1].isdigit():
            end = value
        else:
            raise click.UsageError(
                f"--to {excerpt(value)} is neither a date like 1979-07 nor one of the formats "
                f"{', '.join(_FORMATS)}."
            )
    return layout, end


def _columns(hourly: Hourly, months: tuple[int, ...] | None) -> dict[str, list[Any]]:
    kept = np.isin(month_of(hourly.times), months or MONTHS)
    if not kept.any():
        raise InputError("has no hour in those months", source=hourly.name)
    columns = {"time": np.datetime_as_string(hourly.times, unit="m"), **weather_columns(hourly)}
    return {name: values[kept].tolist() for name, values in columns.items()}
