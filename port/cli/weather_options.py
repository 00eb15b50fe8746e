"""The options that say how to read an hourly file, and which of its months to use."""

from collections.abc import Callable
from typing import Any

import click

from port.cli.options import alias, date_order_option, options
from port.core.arguments import MONTHS, spans
from port.core.caller import READING_ARGUMENTS


def _pairs(
    context: click.Context, option: click.Parameter, given: tuple[str, ...]
) -> dict[str, str]:
    if any("=" not in each for each in given):
        raise click.BadParameter("write it like temperature=TEMP:F.")
    pairs = (each.split("=", 1) for each in given)
    return {name.strip().lower().replace("-", "_"): column.strip() for name, column in pairs}


def span_option(flag: str, possible: range, example: str) -> Callable[[Any], Any]:
    """Make an option for numbers and ranges with commas between. A range may wrap, as 12-2 does."""

    def parsed(
        context: click.Context, option: click.Parameter, text: str | None
    ) -> tuple[int, ...] | None:
        if text is None:
            return None
        if numbers := spans(text, possible):
            return tuple(numbers)
        raise click.BadParameter(
            f"give numbers from {possible[0]} to {possible[-1]}, like {example}."
        )

    purpose = f"Use only these {flag.lstrip('-')}, like {example}."
    return click.option(flag, metavar="RANGE", callback=parsed, help=purpose)


months_option = span_option("--months", MONTHS, "6-8")
reading_options = options(
    click.option("--station", metavar="ID", help="The station to read, in a file of several."),
    click.option(
        "--latitude",
        type=float,
        metavar="DEGREES",
        help="The site's latitude. North is positive.",
    ),
    click.option(
        "--longitude",
        type=float,
        metavar="DEGREES",
        help="The site's longitude. East is positive.",
    ),
    click.option(
        "--utc-offset",
        metavar="HOURS",
        help="Local standard time's hours ahead of UTC, like -5, or auto to go by the longitude.",
    ),
    click.option(
        "--humidity",
        type=float,
        metavar="PERCENT",
        help="Assume this relative humidity where it is missing.",
    ),
    click.option(
        "--sky-cover",
        type=float,
        metavar="TENTHS",
        help="Assume this sky cover where both it and the radiation are missing.",
    ),
    click.option(
        "--column",
        "columns",
        multiple=True,
        metavar="QUANTITY=NAME[:UNIT]",
        callback=_pairs,
        help=(
            "Name a table's column of time, station, temperature, dew_point, humidity, wind, "
            "wind_direction, wind_u, wind_v, sky_cover, radiation, direct, diffuse or longwave."
        ),
    ),
    click.option("--utc", is_flag=True, help="The file's times are UTC."),
    click.option(
        "--hour-ending", is_flag=True, help="The file's times end the records that they describe."
    ),
    date_order_option,
    click.option(
        "--card-wind",
        type=click.Choice(["knots", "mph"]),
        help="The unit of wind on Deck 144 cards.",
    ),
    click.option(
        "--year",
        type=int,
        metavar="YYYY",
        help="Date all the months of a typical year in this one, or give the year of a "
        "CE-QUAL-W2 file's JDAY 1.",
    ),
    alias("--lat", "latitude", type=float),
    alias("--lon", "longitude", type=float),
)


def take_reading(choices: dict[str, Any]) -> dict[str, Any]:
    """Remove the reading options from `choices`, and return those that were given."""
    taken = {name: choices.pop(name) for name in READING_ARGUMENTS}
    return {n: v for n, v in taken.items() if v is not None and v is not False and v != {}}
