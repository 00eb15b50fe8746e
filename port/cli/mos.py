"""`wxport mos derive`, `forecast` and `verify`."""

from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import click
import numpy as np

from port.cli.common import (
    csv_option,
    json_option,
    period_options,
    plot_option,
    unless_piped,
    warn,
    write_output,
)
from port.cli.forecasting import (
    deck_and_equations,
    deck_argument,
    formula,
    save_option,
)
from port.cli.tables import aligned, csv_text, fixed, json_text
from port.errors import InputError
from port.methods.mos.apply import MosForecast, MosVerification, forecast_mos, verify_mos
from port.methods.mos.data import MosDeck
from port.methods.mos.derive import derive_mos
from port.methods.mos.equations import SETS, MosEquation, MosEquations
from port.methods.mos.plots import plot_errors, plot_run
from port.methods.scores import mean_of
from port.writing import check_outputs

_BULLETIN_SETS = ("IDOBS", "OBS", "IDNOOBS", "NOOBS", "CUTOFF")


@click.group()
def mos() -> None:
    """Three-hour MOS temperature guidance (a reconstruction of TDL Office Note 78-2).

    DECK is a &MOS case that names the data.

    \b
    Example:
      wxport mos verify mos.nml
    """


@mos.command()
@deck_argument
@save_option
@click.option("--brief", is_flag=True, help="Print the summaries without the equations.")
def derive(deck: Path, output: Path | None, brief: bool) -> None:
    """Derive the equation sets on the deck's DERIVE period.

    \b
    Example:
      wxport mos derive mos.nml -o mos.json --brief
    """
    settings = MosDeck.read(deck)
    check_outputs([output], [deck, *settings.files])
    result = derive_mos(settings)
    if output:
        result.equations.save(output)
    click.echo("\n\n".join(_derivation(result.equations, brief)))
    warn(result.warnings)


@mos.command()
@deck_and_equations
@period_options
@click.option(
    "--set",
    "set_name",
    type=click.Choice(SETS, case_sensitive=False),
    help="For the bulletin. Default: IDOBS.",
)
@csv_option("every set's forecasts for all the runs")
@plot_option("--plot", "Draw the last run's temperature curves")
def forecast(
    deck: Path,
    equations: Path | None,
    start: str | None,
    end: str | None,
    set_name: str | None,
    csv: Path | None,
    plot: Path | None,
) -> None:
    """Print the teletype bulletin for the last run of the VERIFY period, or of --to.

    \b
    Example:
      wxport mos forecast mos.nml --to 1977-02-09
    """
    settings = MosDeck.read(deck)
    check_outputs([csv, plot], [deck, equations, *settings.files])
    result = forecast_mos(settings, equations, start=start, end=end)
    name = set_name or next(each for each in _BULLETIN_SETS if each in result.forecasts)
    if name not in result.forecasts:
        raise InputError(
            f"--set {name}: the equations have only {', '.join(result.equations.sets)}"
        )
    if csv:
        write_output(csv, csv_text(_rows(result)))
    if plot:
        plot_run(result, -1, plot)
    unless_piped(csv, _bulletin(result, name))
    warn(result.warnings)


@mos.command()
@deck_and_equations
@period_options
@plot_option("--plot", "Draw each set's mean absolute error")
@json_option
def verify(
    deck: Path,
    equations: Path | None,
    start: str | None,
    end: str | None,
    plot: Path | None,
    as_json: bool,
) -> None:
    """Score the sets on the deck's VERIFY period.

    \b
    Example:
      wxport mos verify mos.nml --plot errors.png
    """
    settings = MosDeck.read(deck)
    check_outputs([plot], [deck, equations, *settings.files])
    result = verify_mos(forecast_mos(settings, equations, start=start, end=end))
    if plot:
        plot_errors(result, plot)
    click.echo(json_text(result) if as_json else "\n\n".join(_scores(result)))
    warn(result.warnings)


def _derivation(derived: MosEquations, brief: bool) -> Iterator[str]:
    yield (
        f"Derived on the {derived.cycle:02d} UTC runs of {derived.first_day} to {derived.last_day}"
    )
    if not brief:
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
        f"Mean standard error of estimate {derived.unit}".strip(), lambda e: e.standard_error, 2
    )
    yield means("Mean reduction of variance %", lambda e: 100 * e.reduction_of_variance, 1)
    ranked = (
        [
            hour if place == 0 else "",
            *([*derived.ranking(name, hour), "", "", ""][place] for name in derived.sets),
        ]
        for hour in derived.projections
        for place in range(3)
    )
    table = aligned([["hour", *derived.sets], *ranked], left=len(SETS) + 1)
    yield f"Table 3. The three most important predictors\n{table}"


def _bulletin(result: MosForecast, name: str) -> str:
    run, hours = result.runs[-1], result.equations.projections
    valid = [(run + np.timedelta64(hour, "h")).item().strftime("%d/%H") for hour in hours]
    backed = result.fell_back.get(name, np.zeros(result.observed.shape, dtype=bool))[:, -1]
    rows = [
        [
            station,
            *(
                f"{'*' * mark}{np.floor(t + 0.5):z.0f}" if np.isfinite(t) else "///"
                for t, mark in zip(values, marks.tolist(), strict=True)
            ),
        ]
        for station, values, marks in zip(
            result.stations, result.forecasts[name][:, -1], backed, strict=True
        )
    ]
    heading = f"MOS TEMPERATURE FORECASTS  {name}  {run.item():%m/%d/%y  %H%M} GMT"
    note = "\n* WITHOUT OBSERVATIONS" * bool(backed.any())
    return f"{heading}\n{aligned([['DATE/GMT', *valid], *rows])}{note}"


def _rows(result: MosForecast) -> Iterator[list[object]]:
    yield ["station", "run", "projection", *result.forecasts, "observed"]
    runs = np.datetime_as_string(result.runs, unit="m").tolist()
    values = np.stack([*result.forecasts.values(), result.observed], axis=-1)
    for station, run, hour in np.ndindex(values.shape[:3]):
        place = [result.stations[station], runs[run], result.equations.projections[hour]]
        yield [*place, *values[station, run, hour].tolist()]


def _scores(result: MosVerification) -> Iterator[str]:
    names, first = list(result.errors), next(iter(result.errors.values()))
    for title in ("mean_absolute", "mean_algebraic", "root_mean_square"):
        rows = (
            [
                hour,
                first[hour].cases,
                *(fixed(getattr(result.errors[n][hour], title), 2) for n in names),
            ]
            for hour in first
        )
        heading = f"Table 4. {title.replace('_', ' ').capitalize()} error {result.unit}".strip()
        yield f"{heading}\n" + aligned([["hour", "cases", *names], *rows])
    if periods := result.s1[names[0]]:
        trends = ([period, *(fixed(result.s1[n][period], 2) for n in names)] for period in periods)
        yield "Table 5. S1 score of the temperature's change\n" + aligned(
            [["hours", *names], *trends]
        )
