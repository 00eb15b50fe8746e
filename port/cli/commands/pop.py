"""`wxport pop derive`, `forecast` and `verify`."""

from functools import partial
from pathlib import Path

import click

from port.cli.deck_help import deck_of
from port.cli.forecasting import deck_and_equations, deck_and_outputs, derive_options
from port.cli.options import csv_option, json_option, period_options, plot_option
from port.cli.text.pop import derivation, last_cycle, last_cycle_warnings, verification
from port.methods.pop.apply import forecast_pop, verify_pop
from port.methods.pop.deck import PopDeck
from port.methods.pop.derive import derive_pop
from port.methods.pop.equations import term_columns
from port.methods.pop.plots import plot_improvement, plot_probabilities, plot_reliability
from port.methods.pop.results import (
    cycle_of,
    forecast_columns,
    improvements,
    labelled_classes,
    step_columns,
)

_DECK_NAMES = "`wxport pop derive --help` lists the names in the deck."


@click.group()
def pop() -> None:
    """Forecast the probability of precipitation five periods ahead.

    This is a reconstruction of NWS TDL-39. Each command reads a DECK, a short text file that names
    the data, and its --help lists what a deck may hold.

    \b
    Example:
      wxport pop verify pop.nml
    """


@pop.command(**deck_of(PopDeck))
@derive_options
def derive(
    deck: Path,
    equations: Path | None,
    start: str | None,
    end: str | None,
    csv: Path | None,
    as_json: bool,
) -> None:
    """Derive the equations on the deck's DERIVE period.

    \b
    Example:
      wxport pop derive pop.nml --equations pop.json
    """
    settings, outputs = deck_and_outputs(
        PopDeck, deck, as_json=as_json, equations=equations, csv=csv
    )
    result = derive_pop(settings, start=start, end=end)
    outputs.write(
        text=lambda: "\n\n".join(derivation(result.equations)),
        json=lambda: result,
        csv=lambda: term_columns(result.equations.equations).to_csv(decimals=None),
        equations=result.equations.save,
        warnings=result.warnings,
    )


@pop.command(epilog=_DECK_NAMES)
@deck_and_equations
@period_options
@csv_option("the forecasts from every cycle")
@plot_option("--plot", "Draw maps of the last cycle's five periods")
@plot_option("--map", "Draw the same as --plot", hidden=True)
@json_option
def forecast(
    deck: Path,
    equations: Path | None,
    start: str | None,
    end: str | None,
    csv: Path | None,
    plot: Path | None,
    map: Path | None,
    as_json: bool,
) -> None:
    """Print the probabilities for the next five periods.

    They start from the last cycle of the deck's VERIFY period, or the last up to --to.
    --csv and --json give the forecasts from every cycle.

    \b
    Example:
      wxport pop forecast pop.nml --to 1970-01-08T00
    """
    settings, outputs = deck_and_outputs(
        PopDeck, deck, equations, as_json=as_json, plot=plot, map=map, csv=csv
    )
    result = forecast_pop(settings, equations, start=start, end=end)
    save_maps = partial(plot_probabilities, cycle_of(result, -1))
    outputs.write(
        text=lambda: last_cycle(result),
        json=lambda: {
            "period": result.equations.period,
            "forecasts": forecast_columns(result).records(),
            "hindsight": result.hindsight,
            "warnings": result.warnings,
        },
        csv=lambda: forecast_columns(result).to_csv(decimals=1, whole=["observed"]),
        plot=save_maps,
        map=save_maps,
        warnings=result.warnings if csv or as_json else last_cycle_warnings(result),
    )


@pop.command(epilog=_DECK_NAMES)
@deck_and_equations
@period_options
@csv_option("the score of each period")
@plot_option("--plot", "Draw the reliability diagram")
@plot_option("--reliability", "Draw the same as --plot", hidden=True)
@plot_option("--map", "Draw each station's improvement over climatology")
@click.option(
    "--compare",
    is_flag=True,
    help="Score screening, the logistic method and a plain regression on the same cases.",
)
@json_option
def verify(
    deck: Path,
    equations: Path | None,
    start: str | None,
    end: str | None,
    csv: Path | None,
    plot: Path | None,
    reliability: Path | None,
    map: Path | None,
    compare: bool,
    as_json: bool,
) -> None:
    """Score the forecasts on the deck's VERIFY period.

    \b
    Example:
      wxport pop verify pop.nml --plot reliability.png --map skill.png
    """
    settings, outputs = deck_and_outputs(
        PopDeck,
        deck,
        equations,
        as_json=as_json,
        map=map,
        plot=plot,
        reliability=reliability,
        csv=csv,
    )
    result = verify_pop(forecast_pop(settings, equations, start=start, end=end), compare=compare)
    save_diagram = partial(plot_reliability, labelled_classes(result), synthetic=result.synthetic)
    outputs.write(
        text=lambda: "\n\n".join(verification(result)),
        json=lambda: result,
        csv=lambda: step_columns(result).to_csv(decimals=4),
        map=partial(
            plot_improvement,
            improvements(result),
            result.places,
            result.period,
            synthetic=result.synthetic,
        ),
        plot=save_diagram,
        reliability=save_diagram,
        warnings=result.warnings,
    )
