"""`wxport advect analyze`, `forecast` and `verify`."""

from functools import partial
from pathlib import Path

import click

from port.cli.deck_help import deck_of
from port.cli.forecasting import deck_and_outputs, deck_argument
from port.cli.options import (
    alias,
    csv_option,
    json_option,
    options,
    output_option,
    plot_option,
)
from port.cli.streams import warn
from port.cli.text.advect import analysis_text, forecast_text, scores_text
from port.core.notices import Notice
from port.methods.advection.analysis import misfit_columns, rejection_columns, report_columns
from port.methods.advection.case import analyze_surface
from port.methods.advection.deck import AdvectDeck
from port.methods.advection.elements import ELEMENTS
from port.methods.advection.figures import save_map, save_skill
from port.methods.advection.forecast import forecast_advection
from port.methods.advection.results import forecast_columns, score_columns
from port.methods.advection.verify import verify_advection

_FIELDS = click.Choice(list(ELEMENTS))
_hour_and_map = options(
    click.option(
        "--start",
        metavar="TIME",
        help="The starting hour [UTC], like 1991-08-19T15. Default: the deck's last START.",
    ),
    click.option("--to", "end", hidden=True),
    plot_option("--plot", "Draw a map of one field"),
    plot_option("--map", "Draw the same as --plot", hidden=True),
    click.option(
        "--field", type=_FIELDS, help="The field that the map shows. Default: temperature."
    ),
    alias("--element", "field", type=_FIELDS),
)

_DECK_NAMES = "`wxport advect forecast --help` lists the names in the deck."


@click.group()
def advect() -> None:
    """Forecast 15 hours ahead by moving the weather with the wind.

    This is a reconstruction of AFGL-TR-88-0216 (1988). DECK is a text file with one &ADVECT case,
    which names the data; each command's --help lists its names.

    \b
    Example:
      wxport advect verify advect.nml
    """


@advect.command(epilog=_DECK_NAMES)
@deck_argument
@_hour_and_map
@output_option("--netcdf", "-o", beside_printout=True, help="Write the analyses as NetCDF.")
@csv_option("every rejected observation")
@json_option
def analyze(
    deck: Path,
    start: str | None,
    end: str | None,
    plot: Path | None,
    map: Path | None,
    field: str | None,
    netcdf: Path | None,
    csv: Path | None,
    as_json: bool,
) -> None:
    """Check one hour's reports, and analyse them onto a grid.

    It prints the reports that were rejected, how closely the grid fits the others, and the share
    of their variance that it resolves.

    \b
    Example:
      wxport advect analyze advect.nml --netcdf analysis.nc --plot analysis.png
    """
    settings, outputs = deck_and_outputs(
        AdvectDeck, deck, as_json=as_json, plot=plot, map=map, netcdf=netcdf, csv=csv
    )
    result = analyze_surface(settings, start=start, end=end)
    draw = partial(save_map, result, _field_to_draw(field, plot or map))
    outputs.write(
        text=lambda: analysis_text(result),
        json=lambda: {
            "time": str(result.time),
            "reports": report_columns(result).records(),
            "rejections": rejection_columns(result).records(),
            "errors": misfit_columns(result).records(),
            "warnings": result.warnings,
        },
        csv=lambda: rejection_columns(result).to_csv(decimals=2),
        warnings=result.warnings,
        plot=draw,
        map=draw,
        netcdf=result.save,
    )


@advect.command(**deck_of(AdvectDeck))
@deck_argument
@_hour_and_map
@csv_option("every site's forecast")
@json_option
def forecast(
    deck: Path,
    start: str | None,
    end: str | None,
    plot: Path | None,
    map: Path | None,
    field: str | None,
    csv: Path | None,
    as_json: bool,
) -> None:
    """Print a table of hourly forecasts for each site.

    The map shows the field that is carried along, and the path of the air to each site.

    \b
    Example:
      wxport advect forecast advect.nml --plot trajectories.png --csv nowcast.csv
    """
    settings, outputs = deck_and_outputs(
        AdvectDeck, deck, as_json=as_json, plot=plot, map=map, csv=csv
    )
    result = forecast_advection(settings, start=start, end=end)
    draw = partial(save_map, result, _field_to_draw(field, plot or map))
    columns = forecast_columns(result, result.technique)
    outputs.write(
        text=lambda: forecast_text(result, every_site=bool(settings.sites)),
        json=lambda: {
            "start": str(result.analysis.time),
            "technique": result.technique,
            "forecasts": columns.records(),
            "warnings": result.warnings,
        },
        csv=lambda: columns.to_csv(decimals=2),
        warnings=result.warnings,
        plot=draw,
        map=draw,
    )


@advect.command(epilog=_DECK_NAMES)
@deck_argument
@click.option("--from", "start", metavar="DATE", help="Score the starts from this day or hour on.")
@click.option("--to", "end", metavar="DATE", help="Score the starts up to this day or hour.")
@plot_option("--plot", "Draw the skill curves")
@csv_option("the scores of every technique and hour")
@json_option
def verify(
    deck: Path,
    start: str | None,
    end: str | None,
    plot: Path | None,
    csv: Path | None,
    as_json: bool,
) -> None:
    """Score the forecasts against the later reports and persistence.

    Persistence is the forecast that nothing will change. For temperature, persistence with the
    daily cycle is scored too.

    \b
    Example:
      wxport advect verify advect.nml --plot skill.png
    """
    settings, outputs = deck_and_outputs(AdvectDeck, deck, as_json=as_json, plot=plot, csv=csv)
    result = verify_advection(settings, start=start, end=end)
    outputs.write(
        text=lambda: scores_text(result),
        json=lambda: result,
        csv=lambda: score_columns(result).to_csv(decimals=4),
        warnings=result.warnings,
        plot=partial(save_skill, result),
    )


def _field_to_draw(field: str | None, plot: Path | None) -> str:
    if field and not plot:
        warn([Notice("option-unused", 1, "--field is not used without --plot")])
    return field or "temperature"
