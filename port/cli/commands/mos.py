"""`wxport mos derive`, `forecast` and `verify`."""

from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any

import click
import numpy as np

from port.cli.deck_help import deck_of
from port.cli.forecasting import (
    checked_deck,
    deck_and_equations,
    derive_options,
    formula,
    records,
    run_derivation,
    write_columns,
)
from port.cli.options import csv_option, json_option, period_options, plot_option
from port.cli.streams import warn
from port.core.errors import InputError
from port.core.notices import Notice
from port.methods.mos.apply import GAP_CODES, forecast_mos, gap_notices, verify_mos
from port.methods.mos.deck import MosDeck
from port.methods.mos.derive import derive_mos
from port.methods.mos.equations import RAW_MODEL, SETS, MosEquation, MosEquations
from port.methods.mos.plots import plot_errors, plot_run
from port.methods.mos.results import MosForecast, MosVerification
from port.methods.mos.tables import error_columns, forecast_columns, term_columns
from port.methods.shared.scores import ERROR_TITLES, mean_of
from port.output.text import aligned, fixed, json_text, printable
from port.transition import unless_piped

_BULLETIN_SETS = ("IDOBS", "OBS", "IDNOOBS", "NOOBS", "CUTOFF")
_MEANINGS = {
    "OBS": "uses the model and the latest observations, with predictors chosen for each hour.",
    "NOOBS": "uses the model alone, with predictors chosen for each hour.",
    "CUTOFF": "is like NOOBS, but stops when a predictor adds little.",
    "IDOBS": "uses the model and the latest observations, with identical predictors at all hours.",
    "IDNOOBS": "uses the model alone, with identical predictors at all hours.",
    RAW_MODEL: "is the model's own temperature, uncorrected.",
}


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
def derive(brief: bool, **given: Any) -> None:
    """Derive the equations on the deck's DERIVE period.

    \b
    Example:
      wxport mos derive mos.nml --equations mos.json --brief
    """
    if brief and given["as_json"]:
        raise InputError("--brief shortens the text, and --json prints none; give one of them")
    run_derivation(MosDeck, derive_mos, term_columns, partial(_derivation, brief=brief), **given)


@mos.command(**deck_of(MosDeck))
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
    settings = checked_deck(MosDeck, deck, [csv, plot], equations)
    result = forecast_mos(settings, equations, start=start, end=end)
    name = set_name or next(each for each in _BULLETIN_SETS if each in result.forecasts)
    if name not in result.forecasts:
        raise InputError(
            f"--set {name}: the equations have only {', '.join(result.equations.sets)}"
        )
    if csv:
        write_columns(csv, forecast_columns(result), places=2)
    if plot:
        plot_run(result, -1, plot)
    if as_json:
        rows, unit = records(forecast_columns(result)), result.equations.unit
        click.echo(json_text({"unit": unit, "forecasts": rows, "warnings": result.warnings}))
    else:
        unless_piped(csv, _bulletin(result, name))
    warn(result.warnings if csv or as_json else _bulletin_warnings(result, name))


@mos.command(**deck_of(MosDeck))
@deck_and_equations
@period_options
@csv_option("each set's errors by projection")
@plot_option("--plot", "Draw each set's mean absolute error")
@json_option
def verify(
    deck: Path,
    equations: Path | None,
    start: str | None,
    end: str | None,
    csv: Path | None,
    plot: Path | None,
    as_json: bool,
) -> None:
    """Score the forecasts on the deck's VERIFY period.

    \b
    Example:
      wxport mos verify mos.nml --plot errors.png
    """
    settings = checked_deck(MosDeck, deck, [csv, plot], equations)
    result = verify_mos(forecast_mos(settings, equations, start=start, end=end))
    if plot:
        plot_errors(result, plot)
    if csv:
        write_columns(csv, error_columns(result), places=4)
    unless_piped(csv, json_text(result) if as_json else "\n\n".join(_scores(result)))
    warn(result.warnings)


def _derivation(derived: MosEquations, brief: bool) -> Iterator[str]:
    yield (
        f"The equations are derived on the {derived.cycle:02d} UTC runs of {derived.first_day} to "
        f"{derived.last_day}."
    )
    yield _key(derived.sets)
    if not brief:
        yield "In the equations, obs marks an observation and * a smoothed field."
        yield "\n".join(
            formula(
                f"{e.set} {e.station} {e.season} T({e.projection}h)",
                e.constant,
                ((term.coefficient, term.predictor) for term in e.terms),
            )
            for e in derived.equations
        )

    def means(title: str, value: Callable[[MosEquation], float], places: int) -> str:
        def cell(hour: int, name: str) -> str:
            own = [value(e) for e in derived.equations if (e.set, e.projection) == (name, hour)]
            return fixed(mean_of(own), places)

        rows = ([hour, *map(partial(cell, hour), derived.sets)] for hour in derived.projections)
        return f"{title}\n" + aligned([["hour", *derived.sets], *rows])

    yield means(
        f"The standard error of estimate{_in(derived.unit)} is the mean over the equations.",
        lambda e: e.standard_error,
        2,
    )
    yield means(
        "The reduction of variance [%] is the mean over the equations.",
        lambda e: 100 * e.reduction_of_variance,
        1,
    )
    ranked = (
        [
            hour if place == 0 else "",
            *([*derived.ranking(name, hour), "", "", ""][place] for name in derived.sets),
        ]
        for hour in derived.projections
        for place in range(3)
    )
    table = aligned([["hour", *derived.sets], *ranked], left=len(SETS) + 1)
    yield f"These are the three most important predictors, as in Table 3 of the report.\n{table}"


def _bulletin(result: MosForecast, name: str) -> str:
    run, hours = result.runs[-1], result.equations.projections
    valid = [(run + np.timedelta64(hour, "h")).item().strftime("%d/%H") for hour in hours]
    backed = result.fell_back.get(name, np.zeros(result.observed.shape, dtype=bool))[:, -1]
    rows = [
        [
            station,
            *(_bulletin_cell(t, mark) for t, mark in zip(values, marks.tolist(), strict=True)),
        ]
        for station, values, marks in zip(
            result.stations, result.forecasts[name][:, -1], backed, strict=True
        )
    ]
    heading = f"MOS TEMPERATURE FORECASTS  {name}  {run.item():%m/%d/%y  %H%M} GMT"
    lines = [heading, aligned([["DATE/GMT", *valid], *rows]), ""]
    lines.append(
        f"Each column is the temperature{_in(result.equations.unit)} at a day/hour in UTC."
    )
    if backed.any():
        lines.append("* An observation was missing, so this forecast was made without them.")
    if np.isnan(result.forecasts[name][:, -1]).any():
        lines.append("/// No forecast could be made.")
    return "\n".join(lines)


def _bulletin_cell(temperature: float, fell_back: bool) -> str:
    if not np.isfinite(temperature):
        return "///"
    degrees = f"{np.floor(temperature + 0.5):z.0f}"
    return f"*{degrees}" if fell_back else degrees


def _bulletin_warnings(result: MosForecast, name: str) -> list[Notice]:
    """The result's, with the gaps counted in the one run and set that is printed."""
    backed = [result.fell_back[name][:, -1]] if name in result.fell_back else []
    gaps = gap_notices([result.forecasts[name][:, -1]], backed, "in this bulletin")
    return [*(each for each in result.warnings if each.code not in GAP_CODES), *gaps]


def _scores(result: MosVerification) -> Iterator[str]:
    names, first = list(result.errors), next(iter(result.errors.values()))
    yield _key(names)
    yield "An error is the forecast less the observation, as in Tables 4 and 5 of the report."
    for kind, title in ERROR_TITLES.items():
        rows = (
            [
                hour,
                first[hour].cases,
                *(fixed(getattr(result.errors[n][hour], kind), 2) for n in names),
            ]
            for hour in first
        )
        table = aligned([["hour", "cases", *names], *rows])
        yield f"This is the {title}{_in(result.unit)} at each hour after the run.\n{table}"
    if periods := result.s1[names[0]]:
        trends = ([period, *(fixed(result.s1[n][period], 2) for n in names)] for period in periods)
        table = aligned([["hours", *names], *trends])
        yield f"The S1 score of the temperature's change is 0 if perfect, and 2 at worst.\n{table}"


def _key(names: list[str]) -> str:
    return aligned(([name, _MEANINGS[name]] for name in names), left=2)


def _in(unit: str) -> str:
    return f" [{printable(unit)}]" if unit else ""
