"""The options that say how to read an hourly file, and `wxport convert`."""

import re
from collections.abc import Callable
from pathlib import Path
from typing import Any

import click
import numpy as np

from port.cli.common import PATH, date_order_option, file_or_stdin, options, warn, write_output
from port.cli.tables import csv_text
from port.errors import InputError
from port.weather.hourly.hours import read_hourly
from port.weather.hourly.punching import WRITERS, punch_tape
from port.weather.hourly.sun import with_sun
from port.weather.times import month_of
from port.writing import check_outputs

_READING = (
    *("station", "latitude", "longitude", "utc_offset", "humidity", "sky_cover"),
    *("columns", "utc", "hour_ending", "date_order", "card_wind"),
)
_CSV_COLUMNS = {
    "air_temperature_c": "temperature",
    "relative_humidity_percent": "humidity",
    "wind_speed_ms": "wind",
    "sky_cover_tenths": "sky_cover",
    "solar_radiation_wm2": "radiation",
}


def _pairs(
    context: click.Context, option: click.Parameter, given: tuple[str, ...]
) -> dict[str, str]:
    if any("=" not in each for each in given):
        raise click.BadParameter("write it like temperature=TEMP:F.")
    pairs = (each.split("=", 1) for each in given)
    return {name.strip().lower().replace("-", "_"): column.strip() for name, column in pairs}


def span_option(flag: str, first: int, last: int, example: str) -> Callable[[Any], Any]:
    """Numbers and ranges with commas between. A range may wrap, as 12-2 does."""

    def parsed(
        context: click.Context, option: click.Parameter, text: str | None
    ) -> tuple[int, ...] | None:
        chosen: list[int] = []
        for part in [] if text is None else text.split(","):
            ends = re.fullmatch(r"\s*([0-9]{1,2})\s*(?:[-\u2013]\s*([0-9]{1,2})\s*)?", part)
            low, high = (int(ends[1]), int(ends[2] or ends[1])) if ends else (-1, -1)
            if not (first <= low <= last and first <= high <= last):
                raise click.BadParameter(f"give numbers from {first} to {last}, like {example}.")
            count = last - first + 1
            chosen += [
                first + (low - first + step) % count for step in range((high - low) % count + 1)
            ]
        return tuple(chosen) or None

    return click.option(flag, metavar="RANGE", callback=parsed, help=f"Only these, like {example}.")


months_option = span_option("--months", 1, 12, "6-8")
reading_options = options(
    click.option("--station", metavar="ID", help="Which station, in a file of several."),
    click.option("--latitude", "--lat", type=float, metavar="DEGREES", help="North is positive."),
    click.option("--longitude", "--lon", type=float, metavar="DEGREES", help="East is positive."),
    click.option(
        "--utc-offset",
        metavar="HOURS",
        help="Of local standard time, like -5; auto goes by the longitude.",
    ),
    click.option(
        "--humidity", type=float, metavar="PERCENT", help="Assume it where it is missing."
    ),
    click.option(
        "--sky-cover",
        type=float,
        metavar="TENTHS",
        help="Assume it where radiation is missing too.",
    ),
    click.option(
        "--column",
        "columns",
        multiple=True,
        metavar="QUANTITY=NAME[:UNIT]",
        callback=_pairs,
        help=(
            "A table's column of time, station, temperature, dew_point, humidity, wind, "
            "wind_u, wind_v, sky_cover, radiation, direct, diffuse or longwave."
        ),
    ),
    click.option("--utc", is_flag=True, help="The file's times are UTC."),
    click.option(
        "--hour-ending", is_flag=True, help="The file's times end the records that they describe."
    ),
    date_order_option,
    click.option(
        "--card-wind", type=click.Choice(["knots", "mph"]), help="Deck 144's unit of wind."
    ),
)


def take_reading(choices: dict[str, Any]) -> dict[str, Any]:
    """Removes the reading options from `choices`, and returns those that were given."""
    taken = {name: choices.pop(name) for name in _READING}
    return {n: v for n, v in taken.items() if v is not None and v is not False and v != {}}


@click.command()
@click.argument("files", metavar="FILE...", type=PATH, nargs=-1, required=True)
@click.option(
    "--to", "layout", type=click.Choice(["csv", *WRITERS], case_sensitive=False), required=True
)
@click.option(
    "-o", "--output", type=PATH, metavar="OUT", default="-", help="Default: standard output."
)
@click.option(
    "--estimate", is_flag=True, help="In CSV, estimate radiation or sky cover from the other."
)
@click.option("--tape-station", type=int, metavar="NUMBER", help="The station's number on a tape.")
@click.option("--year", type=int, metavar="YYYY", help="On a tape, the label for the first year.")
@months_option
@reading_options
def convert(
    files: tuple[Path, ...],
    layout: str,
    output: Path,
    estimate: bool,
    tape_station: int | None,
    year: int | None,
    months: tuple[int, ...] | None,
    **choices: Any,
) -> None:
    """Convert hourly weather to plain CSV or to a Weather Bureau tape.

    The format is recognised by content. Several files are joined as parts of one site's record.

    \b
    Example:
      wxport convert miami.tm2.gz --to tdf14 -o miami.tdf14
    """
    if layout == "csv" and (year or tape_station):
        raise click.UsageError("--year and --tape-station are for tapes.")
    sources = list(map(file_or_stdin, files))
    check_outputs([output], sources)
    hourly = read_hourly(sources, **take_reading(choices))
    if layout != "csv":
        tape = punch_tape(hourly, layout, station=tape_station, year=year, months=months)
        write_output(output, tape.content)
        warn(tape.warnings)
        return
    hourly = with_sun(hourly) if estimate else hourly
    kept = np.isin(month_of(hourly.times), months or range(1, 13))
    if not kept.any():
        raise InputError(f"{hourly.name}: has no hour in those months")
    series = {title: getattr(hourly, name) for title, name in _CSV_COLUMNS.items()}
    if hourly.longwave is not None and np.isfinite(hourly.longwave).any():
        series["longwave_radiation_wm2"] = hourly.longwave
    columns = [values[kept].tolist() for values in series.values()]
    times = np.datetime_as_string(hourly.times[kept], unit="m").tolist()
    write_output(output, csv_text([["time", *series], *zip(times, *columns, strict=True)]))
    warn(hourly.warnings)
