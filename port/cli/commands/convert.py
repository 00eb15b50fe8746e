"""`wxport convert`."""

from pathlib import Path
from typing import Any

import click

from port.cli.options import PATH, csv_option, json_option
from port.cli.streams import Outputs, file_or_stdin, write_output
from port.cli.weather_options import months_option, reading_options, take_reading
from port.core.errors import InputError
from port.core.notices import Notices
from port.core.period import Period
from port.core.words import excerpt
from port.weather.hourly.hours import read_hourly
from port.weather.hourly.punching import NO_STATION, WRITERS, punch_tape
from port.weather.hourly.record import in_period, weather_columns
from port.weather.hourly.sun import with_sun
from port.weather.hourly.w2_writing import w2_text

_FORMATS = ("csv", *WRITERS, "w2")


@click.command()
@click.argument("files", metavar="FILE...", type=PATH, nargs=-1, required=True)
@click.option(
    "--format",
    "layout",
    type=click.Choice(_FORMATS, case_sensitive=False),
    help="The format to write: CSV, a tape of surface weather (tdf14, deck144), one of "
    "solar radiation (deck280), or CE-QUAL-W2's meteorology (w2).",
)
@click.option(
    "-o", "--output", type=PATH, metavar="OUT", help="Write to this file, not to standard output."
)
@csv_option("the hours")
@json_option
@click.option(
    "--estimate",
    is_flag=True,
    help="In CSV, JSON or w2, estimate radiation or sky cover from the other.",
)
@click.option(
    "--tape-station",
    type=click.IntRange(0, NO_STATION),
    metavar="NUMBER",
    help="The station's number on a tape.",
)
@click.option("--from", "start", metavar="DATE", help="The first year, month, day or time to use.")
@click.option(
    "--to",
    metavar="DATE",
    multiple=True,
    help="The last year, month, day or time to use. A format's name here stands for --format.",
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
    start: str | None,
    to: tuple[str, ...],
    months: tuple[int, ...] | None,
    **choices: Any,
) -> None:
    """Convert hourly weather to CSV, CE-QUAL-W2 or a Weather Bureau tape.

    A file's format is recognised by its content. Several files are joined as parts of one
    site's record. A tape holds whole days, and --year is the label of its first year, whether or
    not the weather is a typical year. For CE-QUAL-W2, --year is the year of JDAY 1.

    \b
    Example:
      wxport convert miami.tm2.gz --format tdf14 -o miami.tdf14
    """
    layout, end = _format_and_end(layout, to)
    if not (layout or csv or as_json):
        raise click.UsageError(f"give --format with {', '.join(_FORMATS)}; or --csv or --json.")
    if (csv or as_json) and (layout or output):
        raise click.UsageError("--csv and --json take the place of --format and -o; give one kind.")
    if layout not in WRITERS and tape_station is not None:
        raise click.UsageError("--tape-station is for tapes.")
    sources, reading = list(map(file_or_stdin, files)), take_reading(choices)
    if layout in WRITERS:
        outputs = Outputs(sources, tape=output or Path("-"))
        year = reading.pop("year", None)
        try:
            hourly = read_hourly(sources, **reading)
        except InputError as error:
            if error.argument != "year" or year is None:
                raise
            hourly = read_hourly(sources, year=year, **reading)  # the file has no year of its own
        tape = punch_tape(
            hourly, layout, station=tape_station, year=year, months=months, start=start, end=end
        )
        notices = Notices(tape.warnings)
        notices.add("option-unused", estimate, "--estimate applies to nothing on a tape")
        outputs.write(tape=lambda path: write_output(path, tape.content), warnings=notices)
        return
    if layout == "w2":
        outputs = Outputs(sources, tape=output or Path("-"))
    else:
        outputs = Outputs(sources, as_json=as_json, csv=(output or Path("-")) if layout else csv)
    hourly = read_hourly(sources, **reading)
    period = Period.parse(start, end, utc_offset=hourly.site.utc_offset)
    hourly = in_period(with_sun(hourly) if estimate else hourly, period)
    if layout == "w2":
        text, notices = w2_text(hourly, reading.get("year"), months)
        outputs.write(tape=lambda path: write_output(path, text), warnings=notices)
        return
    columns = weather_columns(hourly, months)
    about = {"file": hourly.name, "format": hourly.format, **vars(hourly.site)}
    outputs.write(
        csv=lambda: columns.to_csv(decimals=2),
        json=lambda: {**about, "hours": columns.plain(), "warnings": hourly.warnings},
        warnings=hourly.warnings,
    )


def _format_and_end(layout: str | None, to: tuple[str, ...]) -> tuple[str | None, str | None]:
    """Sort the values of --to into a format and a last date. Of several, the last counts."""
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
