"""`wxport mos derive`, `forecast` and `verify`."""

from functools import partial
from pathlib import Path

import click

from port.cli.deck_help import deck_of
from port.cli.forecasting import deck_and_equations, deck_and_outputs, derive_options
from port.cli.options import csv_option, json_option, period_options, plot_option
from port.cli.text.mos import bulletin, bulletin_warnings, derivation, scores
from port.core.errors import InputError
from port.methods.mos.apply import forecast_mos, verify_mos
from port.methods.mos.deck import MosDeck
from port.methods.mos.derive import derive_mos
from port.methods.mos.equations import SETS, term_columns
from port.methods.mos.plots import plot_errors, plot_run
from port.methods.mos.results import curves_of, error_columns, forecast_columns

_BULLETIN_SETS = ("IDOBS", "OBS", "IDNOOBS", "NOOBS", "CUTOFF")

_DECK_NAMES = "`wxport mos derive --help` lists the names in the deck."


@click.group()
def mos() -> None:
    """Forecast station temperatures from a weather model's output.

    MOS, or model output statistics, regresses what a station observed on what the model forecast.
    This is a reconstruction of TDL Office Note 78-2. Each command reads a DECK, a short text file
    that names the data, and its --help lists what a deck may hold.

    \b
    Example:
      wxport mos verify mos.nml
    """


@mos.command(**deck_of(MosDeck))
@derive_options
@click.option("--brief", is_flag=True, help="Print the summaries without the equations.")
def derive(
    deck: Path,
    equations: Path | None,
    start: str | None,
    end: str | None,
    csv: Path | None,
    as_json: bool,
    brief: bool,
) -> None:
    """Derive the equations on the deck's DERIVE period.

    \b
    Example:
      wxport mos derive mos.nml --equations mos.json --brief
    """
    if brief and as_json:
        raise InputError("--brief shortens the text, and --json prints none; give one of them")
    settings, outputs = deck_and_outputs(
        MosDeck, deck, as_json=as_json, equations=equations, csv=csv
    )
    result = derive_mos(settings, start=start, end=end)
    outputs.write(
        text=lambda: "\n\n".join(derivation(result.equations, brief)),
        json=lambda: result,
        csv=lambda: term_columns(result.equations.equations).to_csv(decimals=None),
        equations=result.equations.save,
        warnings=result.warnings,
    )


@mos.command(epilog=_DECK_NAMES)
@deck_and_equations
@period_options
@click.option(
    "--set",
    "set_name",
    type=click.Choice(SETS, case_sensitive=False),
    help="The set of equations for the bulletin. Default: IDOBS, if it was derived.",
)
@csv_option("every set's forecasts for all the runs")
@plot_option("--plot", "Draw the last run's temperature curves")
@json_option
def forecast(
    deck: Path,
    equations: Path | None,
    start: str | None,
    end: str | None,
    set_name: str | None,
    csv: Path | None,
    plot: Path | None,
    as_json: bool,
) -> None:
    """Print the temperatures forecast from one run of the model.

    The bulletin is for the last run of the deck's VERIFY period, or the last up to --to.
    --csv and --json give every set's forecasts from all the runs.

    \b
    Example:
      wxport mos forecast mos.nml --to 1977-02-09
    """
    if set_name and as_json:
        raise InputError(
            "--set chooses the bulletin, and --json prints every set; give one of them"
        )
    settings, outputs = deck_and_outputs(
        MosDeck, deck, equations, as_json=as_json, csv=csv, plot=plot
    )
    result = forecast_mos(settings, equations, start=start, end=end)
    name = set_name or next(each for each in _BULLETIN_SETS if each in result.forecasts)
    if name not in result.forecasts:
        raise InputError(
            f"--set {name}: the equations have only {', '.join(result.equations.sets)}"
        )
    outputs.write(
        text=lambda: bulletin(result, name),
        json=lambda: {
            "unit": result.equations.unit,
            "forecasts": forecast_columns(result).records(),
            "warnings": result.warnings,
        },
        csv=lambda: forecast_columns(result).to_csv(decimals=2),
        plot=partial(plot_run, curves_of(result, -1)),
        warnings=result.warnings if csv or as_json else bulletin_warnings(result, name),
    )


@mos.command(epilog=_DECK_NAMES)
@deck_and_equations
@period_options
@csv_option("each set's errors by projection")
@plot_option("--plot", "Draw each set's mean absolute error")
@click.option(
    "--compare", is_flag=True, help="Score screening, the ridge and a plain baseline side by side."
)
@json_option
def verify(
    deck: Path,
    equations: Path | None,
    start: str | None,
    end: str | None,
    csv: Path | None,
    plot: Path | None,
    compare: bool,
    as_json: bool,
) -> None:
    """Score the forecasts on the deck's VERIFY period.

    \b
    Example:
      wxport mos verify mos.nml --plot errors.png
    """
    settings, outputs = deck_and_outputs(
        MosDeck, deck, equations, as_json=as_json, plot=plot, csv=csv
    )
    result = verify_mos(forecast_mos(settings, equations, start=start, end=end), compare=compare)
    outputs.write(
        text=lambda: "\n\n".join(scores(result)),
        json=lambda: result,
        csv=lambda: error_columns(result).to_csv(decimals=4),
        plot=partial(plot_errors, result.errors, result.unit, synthetic=result.synthetic),
        warnings=result.warnings,
    )
