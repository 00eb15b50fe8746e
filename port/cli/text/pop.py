"""The text that `wxport pop` prints."""

from collections.abc import Callable, Iterator

import numpy as np

from port.cli.forecasting import formula
from port.core.notices import Notices
from port.core.words import counted
from port.methods.pop.agreement import levels_text
from port.methods.pop.apply import MISSING_REPORTS, check_missing_reports
from port.methods.pop.equations import (
    DAY_OF_YEAR,
    FIELD_KINDS,
    HEIGHT,
    LOGISTIC,
    OTHER,
    PRECIPITATION,
    SPREAD,
    PopEquation,
    PopEquations,
    PopTerm,
    cross_validated,
    hours_of,
)
from port.methods.pop.results import STEPS, PopForecast, PopScore, PopVerification
from port.methods.shared.scores import mean_of
from port.output.text import aligned, fixed, printable


def _count(kind: str) -> Callable[[PopEquation], float]:
    return lambda equation: sum(term.kind == kind for term in equation.terms)


_MOST_PRINTED = 8  # terms of a logistic equation
_LOGISTIC_KEY = (
    "R**0.5 is the root of that precipitation [mm] less its mean in wet periods, or 0 if dry.\n"
    "A d before a field, as in dZ, marks its change since the period before.\n"
)
_OTHERS = "No. of other predictors"
_TABLE_4: dict[str, Callable[[PopEquation], float]] = {
    "Mean PoP [%]": lambda e: 100 * e.climatology,
    "Standard deviation [%]": lambda e: 100 * e.deviation,
    "Reduction of variance [%]": lambda e: 100 * e.reduction_of_variance,
    "Cross-validated [%]": lambda e: 100 * cross_validated(e),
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


def derivation(derived: PopEquations) -> Iterator[str]:
    """Give the paragraphs on the equations."""
    fields = {
        (t.kind, t.name): t for e in derived.equations for t in e.terms if t.kind in FIELD_KINDS
    }
    is_logistic = derived.method == LOGISTIC
    in_order = sorted(fields.values(), key=lambda term: FIELD_KINDS.index(term.kind))
    yield (
        f"The equations are derived on {derived.first_day} to {derived.last_day}.\n"
        f"PoP is the probability [%] of {derived.threshold:g} mm or more "
        f"in {derived.period} hours.\n"
        f"P is {1 if is_logistic else 100} if there was precipitation in the period before, and 0 "
        "if there was none.\n"
        + "".join(f"{printable(_meaning(term))}\n" for term in in_order)
        + (_LOGISTIC_KEY if is_logistic else "")
        + "RV is the reduction of variance [%], and SE is the standard error [%].\n"
        "The cross-validated RV is that on blocks of time left out of the derivation."
    )
    for e in derived.equations:
        written = _logistic(e) if is_logistic else _screened(e)
        fitted, held_out = (
            fixed(100 * e.reduction_of_variance, 1),
            fixed(100 * cross_validated(e), 1),
        )
        yield f"{written}\n      RV {fitted} fitted, {held_out} cross-validated"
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


def _screened(e: PopEquation) -> str:
    terms = ((t.coefficient * (1 if t.kind == PRECIPITATION else 100), t) for t in e.terms)
    steps = ", ".join(
        f"{100 * t.reduction_of_variance:.1f}/{100 * t.standard_error:.1f}" for t in e.terms
    )
    written = formula(f"{e.station} {e.season} {e.part}: PoP", 100 * e.constant, terms)
    return f"{written}\n      {e.cases} cases; RV/SE after each step: {steps or 'none'}"


def _logistic(e: PopEquation) -> str:
    terms = ((t.coefficient, t) for t in e.terms[:_MOST_PRINTED])
    written = formula(f"{e.station} {e.season} {e.part}: log-odds", e.constant, terms)
    rest = len(e.terms) - _MOST_PRINTED
    more = f"; {counted(rest, 'lighter term')} in the CSV and the saved file" if rest > 0 else ""
    return f"{written}\n      {e.cases} cases{more}"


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


def last_cycle(result: PopForecast) -> str:
    """Lay out the five periods from the last cycle."""
    reset, held = result.reset[-1], result.held[-1]
    rows = [["hours", *(hours_of(n + 1, result.equations.period) for n in range(STEPS))]]
    for column, station in enumerate(result.stations):
        values = zip(result.probabilities[-1, :, column], held[:, column], strict=True)
        first, *later = (("^" if is_held else "") + fixed(100 * pop, 0) for pop, is_held in values)
        rows.append([station, f"*{first}" if reset[column] else first, *later])
    start = f"{result.cycles[-1].item():%Y-%m-%d %H} UTC"
    lines = [f"This is the probability of precipitation [%] in each period after {start}."]
    lines.append(aligned(rows))
    if result.hindsight:
        lines.append(f"\n{_hindsight(result.hindsight, result.equations.period)}")
    if held.any():
        lines.append("\n^ A predictor was held within the range that the derivation supports.")
    if reset.any():
        lines.append("\n* This is not a forecast: rain was observed in the first six hours.")
    for column in np.flatnonzero(reset & np.isfinite(result.before_reset[-1])).tolist():
        computed = fixed(100 * result.before_reset[-1, column], 0)
        lines.append(f"  The equation for {printable(result.stations[column])} gave {computed}%.")
    return "\n".join(lines)


def last_cycle_warnings(result: PopForecast) -> Notices:
    """Give the result's warnings, with the missing reports counted in the last cycle alone."""
    notices = Notices(each for each in result.warnings if each.code != MISSING_REPORTS)
    check_missing_reports(result.missing_reports[-1:], notices)
    return notices


def verification(result: PopVerification) -> Iterator[str]:
    """Give the paragraphs of a verification."""
    steps = {hours_of(n, result.period): score for n, score in enumerate(result.steps, 1)}
    yield (
        "The P-score is the mean square error of the probabilities, so 0 is perfect.\n"
        "The improvement is over the P-score of always forecasting the climatology."
    )
    yield f"These are the scores of each period, over all stations.\n{_scores('hours', steps)}"
    if result.comparison:
        yield _comparison(result)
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


def _comparison(result: PopVerification) -> str:
    rows = (
        [hours_of(n, result.period), own[0].cases, *(fixed(100 * s.improvement, 1) for s in own)]
        for n, own in enumerate(zip(*result.comparison.values(), strict=True), 1)
    )
    return (
        "This is each method's improvement over climatology [%], on the same cases.\n"
        "Plain is a logistic regression on the station's own P and one place of each field.\n"
        + aligned([["hours", "cases", *result.comparison], *rows])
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
