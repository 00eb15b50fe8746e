"""`wxport pop derive`, `forecast` and `verify`."""

from collections.abc import Callable, Iterator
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
from port.methods.pop.apply import STEPS, PopForecast, PopScore, forecast_pop, verify_pop
from port.methods.pop.deck import PopDeck
from port.methods.pop.derive import derive_pop
from port.methods.pop.equations import (
    DAY_OF_YEAR,
    HEIGHT,
    PRECIPITATION,
    SPREAD,
    PopEquation,
    PopEquations,
)
from port.methods.pop.plots import plot_reliability, plot_stations
from port.methods.scores import mean_of
from port.writing import check_outputs


def _count(kind: str) -> Callable[[PopEquation], float]:
    return lambda equation: sum(term.kind == kind for term in equation.terms)


_TABLE_4: dict[str, Callable[[PopEquation], float]] = {
    "Mean PoP (%)": lambda e: 100 * e.climatology,
    "Standard deviation (%)": lambda e: 100 * e.deviation,
    "Reduction of variance (%)": lambda e: 100 * e.reduction_of_variance,
    "Standard error (%)": lambda e: 100 * e.standard_error,
    "No. of predictors": lambda e: len(e.terms),
    "No. of heights": _count(HEIGHT),
    "No. of dew-point spreads": _count(SPREAD),
    "No. of prior precip.": _count(PRECIPITATION),
    "% with local precip.": lambda e: (
        100 * any((t.kind, t.place) == (PRECIPITATION, e.station) for t in e.terms)
    ),
    "No. of day of year": _count(DAY_OF_YEAR),
}


@click.group()
def pop() -> None:
    """Probability of precipitation, five periods ahead (a reconstruction of NWS TDL-39).

    DECK is a &POP case that names the data.

    \b
    Example:
      wxport pop verify pop.nml
    """


@pop.command()
@deck_argument
@save_option
def derive(deck: Path, output: Path | None) -> None:
    """Derive the equations on the deck's DERIVE period, and print them with their summary.

    \b
    Example:
      wxport pop derive pop.nml -o pop.json
    """
    settings = PopDeck.read(deck)
    check_outputs([output], [deck, *settings.files])
    result = derive_pop(settings)
    if output:
        result.equations.save(output)
    click.echo("\n\n".join(_derivation(result.equations)))
    warn(result.warnings)


@pop.command()
@deck_and_equations
@period_options
@csv_option("the forecasts from every cycle")
@plot_option("--map", "Draw the last cycle's first step")
def forecast(
    deck: Path,
    equations: Path | None,
    start: str | None,
    end: str | None,
    csv: Path | None,
    map: Path | None,
) -> None:
    """Print the five steps from the last cycle of the VERIFY period, or of --to.

    \b
    Example:
      wxport pop forecast pop.nml --to 1970-01-08T00
    """
    settings = PopDeck.read(deck)
    check_outputs([csv, map], [deck, equations, *settings.files])
    result = forecast_pop(settings, equations, start=start, end=end)
    period, percent = result.equations.period, 100 * result.probabilities[-1].T
    title = f"Probability of precipitation [%] from {result.cycles[-1].item():%Y-%m-%d %H} UTC"
    if map:
        first = dict(zip(result.stations, percent[:, 0].tolist(), strict=True))
        plot_stations(result.places, first, f"{title}, first {period} hours", map)
    if csv:
        write_output(csv, csv_text(_rows(result), places=1))
    header = ["hours", *(f"{step * period}-{(step + 1) * period}" for step in range(STEPS))]
    rows = (
        [s, *(fixed(p, 0) for p in row)] for s, row in zip(result.stations, percent, strict=True)
    )
    unless_piped(csv, f"{title}\n{aligned([header, *rows])}")
    warn(result.warnings)


@pop.command()
@deck_and_equations
@period_options
@plot_option("--reliability", "Draw the reliability diagram")
@plot_option("--map", "Draw each station's improvement over climatology")
@json_option
def verify(
    deck: Path,
    equations: Path | None,
    start: str | None,
    end: str | None,
    reliability: Path | None,
    map: Path | None,
    as_json: bool,
) -> None:
    """Score the five steps on the deck's VERIFY period.

    \b
    Example:
      wxport pop verify pop.nml --reliability reliability.png --map skill.png
    """
    settings = PopDeck.read(deck)
    check_outputs([reliability, map], [deck, equations, *settings.files])
    made = forecast_pop(settings, equations, start=start, end=end)
    result = verify_pop(made)
    if map:
        percent = {station: 100 * score.improvement for station, score in result.stations.items()}
        plot_stations(
            made.places, percent, "Improvement over climatology in the first period [%]", map
        )
    if reliability:
        plot_reliability(result, reliability)
    steps = {
        f"{n * result.period}-{(n + 1) * result.period}": s for n, s in enumerate(result.steps)
    }
    tables = _scores("hours", steps), _scores("first period at", result.stations)
    click.echo(json_text(result) if as_json else "\n\n".join(tables))
    warn(result.warnings)


def _derivation(derived: PopEquations) -> Iterator[str]:
    yield (
        f"Derived on {derived.first_day} to {derived.last_day}: {derived.threshold:g} mm "
        "or more in "
        f"{derived.period} hours, from fields stamped {derived.field_lag} hours before the start.\n"
        "PoP and P, the previous precipitation, are in %. Z is height and D dew-point spread."
    )
    for e in derived.equations:
        terms = ((t.coefficient * (1 if t.kind == PRECIPITATION else 100), t) for t in e.terms)
        steps = ", ".join(
            f"{100 * t.reduction_of_variance:.1f}/{100 * t.standard_error:.1f}" for t in e.terms
        )
        written = formula(f"{e.station} {e.season} {e.part}: PoP", 100 * e.constant, terms)
        yield f"{written}\n      {e.cases} cases; RV/SE after each step: {steps or 'none'}"
    groups: dict[str, list[PopEquation]] = {}
    for e in derived.equations:
        groups.setdefault(f"{e.season} {e.part}", []).append(e)
    rows = (
        [
            label,
            *(
                fixed(mean_of([value(e) for e in own]), 1)
                for own in [*groups.values(), derived.equations]
            ),
        ]
        for label, value in _TABLE_4.items()
    )
    yield "Table 4. Means over the stations\n" + aligned([["", *groups, "mean"], *rows])


def _rows(result: PopForecast) -> Iterator[list[object]]:
    yield ["station", "cycle", "step", "start", "pop_percent", "observed"]
    for cycle, step, column in np.argwhere(np.isfinite(result.probabilities)).tolist():
        times = result.cycles[cycle] + np.array(
            [0, step * result.equations.period], "timedelta64[h]"
        )
        made, start = np.datetime_as_string(times, unit="m").tolist()
        pop, seen = (each[cycle, step, column] for each in (result.probabilities, result.observed))
        yield [
            result.stations[column],
            made,
            step + 1,
            start,
            100 * pop,
            "" if np.isnan(seen) else int(seen),
        ]


def _scores(label: str, scores: dict[str, PopScore]) -> str:
    rows = (
        [
            name,
            s.cases,
            fixed(s.p_score, 4),
            fixed(s.climatological_p_score, 4),
            fixed(100 * s.improvement, 1),
        ]
        for name, s in scores.items()
    )
    return aligned([[label, "cases", "P-score", "climatology", "improvement %"], *rows])
