"""`wxport pop derive`, `forecast` and `verify`."""

from collections.abc import Callable, Iterator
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
from port.core.notices import Notice
from port.methods.pop.agreement import levels_text
from port.methods.pop.apply import MISSING_REPORTS, forecast_pop, missing_report_notices, verify_pop
from port.methods.pop.deck import PopDeck
from port.methods.pop.derive import derive_pop
from port.methods.pop.equations import (
    DAY_OF_YEAR,
    FIELD_KINDS,
    HEIGHT,
    OTHER,
    PRECIPITATION,
    SPREAD,
    PopEquation,
    PopEquations,
    PopTerm,
)
from port.methods.pop.plots import plot_improvement, plot_probabilities, plot_reliability
from port.methods.pop.results import STEPS, PopForecast, PopScore, PopVerification
from port.methods.pop.tables import forecast_columns, hours_of, step_columns, term_columns
from port.methods.shared.scores import mean_of
from port.output.text import aligned, fixed, json_text, printable
from port.transition import unless_piped


def _count(kind: str) -> Callable[[PopEquation], float]:
    return lambda equation: sum(term.kind == kind for term in equation.terms)


_OTHERS = "No. of other predictors"
_TABLE_4: dict[str, Callable[[PopEquation], float]] = {
    "Mean PoP [%]": lambda e: 100 * e.climatology,
    "Standard deviation [%]": lambda e: 100 * e.deviation,
    "Reduction of variance [%]": lambda e: 100 * e.reduction_of_variance,
    "Standard error [%]": lambda e: 100 * e.standard_error,
    "No. of predictors": lambda e: len(e.terms),
    "No. of heights": _count(HEIGHT),
    "No. of dew-point spreads": _count(SPREAD),
    _OTHERS: _count(OTHER),
    "No. of prior precip.": _count(PRECIPITATION),
    "% with local precip.": lambda e: (
        100 * any((t.kind, t.place) == (PRECIPITATION, e.station) for t in e.terms)
    ),
    "No. of day of year": _count(DAY_OF_YEAR),
}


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
def derive(**given: Any) -> None:
    """Derive the equations on the deck's DERIVE period.

    \b
    Example:
      wxport pop derive pop.nml --equations pop.json
    """
    run_derivation(PopDeck, derive_pop, term_columns, _derivation, **given)


@pop.command(**deck_of(PopDeck))
@deck_and_equations
@period_options
@csv_option("the forecasts from every cycle")
@plot_option("--plot", "Draw maps of the last cycle's five periods")
@plot_option("--map", "Draw the same as --plot")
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
    settings = checked_deck(PopDeck, deck, [csv, plot, map], equations)
    result = forecast_pop(settings, equations, start=start, end=end)
    for path in filter(None, (plot, map)):
        plot_probabilities(result, path)
    if csv:
        write_columns(csv, forecast_columns(result), places=1, whole=["observed"])
    if as_json:
        rows, period = records(forecast_columns(result)), result.equations.period
        content = {"period": period, "forecasts": rows, "hindsight": result.hindsight}
        click.echo(json_text(content | {"warnings": result.warnings}))
    else:
        unless_piped(csv, _last_cycle(result))
    warn(result.warnings if csv or as_json else _last_cycle_warnings(result))


@pop.command(**deck_of(PopDeck))
@deck_and_equations
@period_options
@csv_option("the score of each period")
@plot_option("--plot", "Draw the reliability diagram")
@plot_option("--reliability", "Draw the same as --plot")
@plot_option("--map", "Draw each station's improvement over climatology")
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
    as_json: bool,
) -> None:
    """Score the forecasts on the deck's VERIFY period.

    \b
    Example:
      wxport pop verify pop.nml --plot reliability.png --map skill.png
    """
    settings = checked_deck(PopDeck, deck, [csv, plot, reliability, map], equations)
    result = verify_pop(forecast_pop(settings, equations, start=start, end=end))
    if map:
        plot_improvement(result, map)
    for path in filter(None, (plot, reliability)):
        plot_reliability(result, path)
    if csv:
        write_columns(csv, step_columns(result), places=4)
    unless_piped(csv, json_text(result) if as_json else "\n\n".join(_verification(result)))
    warn(result.warnings)


def _derivation(derived: PopEquations) -> Iterator[str]:
    fields = {
        (t.kind, t.name): t for e in derived.equations for t in e.terms if t.kind in FIELD_KINDS
    }
    in_order = sorted(fields.values(), key=lambda term: FIELD_KINDS.index(term.kind))
    yield (
        f"The equations are derived on {derived.first_day} to {derived.last_day}.\n"
        f"PoP is the probability [%] of {derived.threshold:g} mm or more "
        f"in {derived.period} hours.\n"
        "P is 100 if there was precipitation in the period before, and 0 if there was none.\n"
        + "".join(f"{printable(_meaning(term))}\n" for term in in_order)
        + "RV is the reduction of variance [%], and SE is the standard error [%]."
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
        if label != _OTHERS or any(kind == OTHER for kind, _ in fields)
    )
    yield "These are means over the stations, as in Table 4 of the report.\n" + aligned(
        [["", *groups, "mean"], *rows]
    )


def _meaning(term: PopTerm) -> str:
    what = {HEIGHT: "Z is the height", SPREAD: "D is the dew-point spread"}.get(term.kind)
    what = f"{what} from {term.source}" if what else f"{term.name} is {term.source}"
    level = "" if term.levels == (None,) else f" {levels_text(term.levels)}"
    unit = f"in {term.unit}" if term.unit else "in a unit that is not stated"
    lag = term.lag or 0
    when = f"{abs(lag)} hours {'before' if lag > 0 else 'after'}" if lag else "when"
    return f"{what}{level}, {unit}, stamped {when} the period starts."


def _hindsight(steps: tuple[int, ...], period: int) -> str:
    after = (steps[0] - 1) * period
    return f"The periods after {after} hours are not forecasts: their fields were not yet known."


def _last_cycle(result: PopForecast) -> str:
    reset = result.reset[-1]
    rows = [["hours", *(hours_of(n + 1, result.equations.period) for n in range(STEPS))]]
    for column, station in enumerate(result.stations):
        first, *later = (fixed(100 * each, 0) for each in result.probabilities[-1, :, column])
        rows.append([station, f"*{first}" if reset[column] else first, *later])
    start = f"{result.cycles[-1].item():%Y-%m-%d %H} UTC"
    lines = [f"This is the probability of precipitation [%] in each period after {start}."]
    lines.append(aligned(rows))
    if result.hindsight:
        lines.append(f"\n{_hindsight(result.hindsight, result.equations.period)}")
    if reset.any():
        lines.append("\n* This is not a forecast: rain was observed in the first six hours.")
    for column in np.flatnonzero(reset & np.isfinite(result.before_reset[-1])).tolist():
        computed = fixed(100 * result.before_reset[-1, column], 0)
        lines.append(f"  The equation for {printable(result.stations[column])} gave {computed}%.")
    return "\n".join(lines)


def _last_cycle_warnings(result: PopForecast) -> list[Notice]:
    """The result's, with the missing reports counted in the one cycle that is printed."""
    others = [each for each in result.warnings if each.code != MISSING_REPORTS]
    return others + missing_report_notices(result.missing_reports[-1:])


def _verification(result: PopVerification) -> Iterator[str]:
    steps = {hours_of(n, result.period): score for n, score in enumerate(result.steps, 1)}
    yield (
        "The P-score is the mean square error of the probabilities, so 0 is perfect.\n"
        "The improvement is over the P-score of always forecasting the climatology."
    )
    yield f"These are the scores of each period, over all stations.\n{_scores('hours', steps)}"
    if result.hindsight:
        yield _hindsight(result.hindsight, result.period)
    if result.resets:
        yield (
            "The periods after the first also know of rain in the first six hours, as in the "
            "report.\nRESET=.FALSE. scores them without it."
        )
    yield (
        f"These are the scores of each station, in the first {result.period} hours.\n"
        + _scores("station", result.stations)
    )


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
    return aligned([[label, "cases", "P-score", "climatology", "improvement [%]"], *rows])
