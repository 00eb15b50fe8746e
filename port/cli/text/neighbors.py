"""What `wxport neighbors` prints."""

from collections.abc import Callable, Iterator, Sequence

import numpy as np

from port.core.words import counted
from port.methods.neighbors.checks import GrossError
from port.methods.neighbors.degrees import WORTHWHILE_GAIN, DegreeTrial, sufficient_degree
from port.methods.neighbors.equations import (
    NeighborEquation,
    NeighborEquations,
    cross_validated,
    formula,
    season_title,
)
from port.methods.neighbors.results import (
    NeighborDerivation,
    NeighborForecast,
    NeighborScore,
    NeighborVerification,
    forecast_columns,
)
from port.methods.neighbors.sampling import SIGNIFICANCE, SampleTest
from port.methods.shared.scores import mean_of
from port.output.text import aligned, fixed
from port.weather.tables.daily import ELEMENTS

_MARKS = {
    "extrapolated": ("^", "is extrapolated beyond the range that the equation was fitted on."),
    "fell_back": (
        "*",
        "is from a simpler regression, without the day before or the other extreme.",
    ),
}


def derivation_text(result: NeighborDerivation) -> str:
    """Lay out the equations, their fit, and the checks of the data."""
    derived, unit = result.equations, f"[deg {result.equations.unit}]"
    sections = [
        *_degree_trials(result.degree_trials, derived.degree),
        f"The equations were derived on {derived.first_day} to {derived.last_day}. Each gives\n"
        + (_regressions(derived) if derived.method == "regression" else _polynomials(derived)),
        "They explain this share of the variance [%], as in the report's Table 1.\n"
        + _by_season(derived, lambda equation: 100 * equation.reduction_of_variance, 1),
        f"They have this standard error of estimate {unit}, as in the report's Table 2.\n"
        + _by_season(derived, lambda equation: equation.standard_error, 2),
        f"They have this cross-validated RMS error {unit}, on blocks of time held out in turn"
        + (f",\nwith recent errors at a weight of {derived.recent_weight:g}" * derived.recent)
        + f".\n{_by_season(derived, cross_validated, 2)}",
        *_sample_tests(result.sample_tests, unit),
        *_gross_errors(result.gross_errors, unit),
    ]
    return "\n\n".join(sections)


def forecast_text(result: NeighborForecast) -> str:
    """Lay out a row for each station and day, with a key to any marks."""
    unit, records = result.equations.unit, forecast_columns(result).records()
    keys = [
        (name, sign, meaning)
        for name, (sign, meaning) in _MARKS.items()
        if any(row.get(f"t{element}_{name}") for row in records for element in ELEMENTS)
    ]
    rows = [["station", "date", *(title + " " * len(keys) for title in ("maximum", "minimum"))]]
    for row in records:
        cells = [
            fixed(row[f"t{element}_{unit.lower()}"], 1)
            + "".join(sign for name, sign, _ in keys if row[f"t{element}_{name}"]).ljust(len(keys))
            for element in ELEMENTS
        ]
        rows.append([row["station"], row["date"], *cells])
    corrected = ", less their recent errors" * result.equations.recent
    heading = f"The equations forecast these temperatures [deg {unit}]{corrected}."
    key = [f"{sign} {meaning}" for _, sign, meaning in keys]
    return "\n".join([heading, aligned(rows, left=2), *key])


def scores_text(result: NeighborVerification) -> str:
    """Lay out a row for each equation, and the mean of an element's rows where it has several."""
    header = ["station", "element", "season", "days", "RMS error", "mean absolute", "bias"]
    rows = [[*header, "variance explained [%]"]]
    for element in ELEMENTS:
        own = [score for score in result.scores if score.element == element]
        for score in sorted(own, key=lambda score: score.station):
            names = [score.station, element, season_title(score.season)]
            rows.append([*names, f"{score.errors.cases:,}", *_mean_scores([score])])
        if len(own) > 1:
            rows.append(["mean", element, "", "", *_mean_scores(own)])
    scored = counted(sum(score.errors.cases for score in result.scores), "forecast")
    heading = (
        f"These are the errors [deg {result.unit}] of {scored}; bias is forecast less observed."
    )
    return "\n\n".join([f"{heading}\n{aligned(rows, left=3)}", *_comparison(result)])


def _comparison(result: NeighborVerification) -> Iterator[str]:
    if result.comparison:
        elements = list(dict.fromkeys(score.element for score in result.scores))
        rows = [
            ["element", "method", "RMS error", "mean absolute", "bias", "variance explained [%]"]
        ]
        for element in elements:
            for method, scores in result.comparison.items():
                own = [score for score in scores if score.element == element]
                rows.append([element, method.replace("_", " "), *_mean_scores(own)])
        yield f"The methods have these means on the same cases.\n{aligned(rows, left=2)}"


def _mean_scores(scores: Sequence[NeighborScore]) -> list[str]:
    return [
        fixed(mean_of([score.errors.root_mean_square for score in scores]), 2),
        fixed(mean_of([score.errors.mean_absolute for score in scores]), 2),
        fixed(mean_of([score.errors.mean_algebraic for score in scores]), 2),
        fixed(mean_of([100 * score.reduction_of_variance for score in scores]), 1),
    ]


def _by_season(
    derived: NeighborEquations, value: Callable[[NeighborEquation], float], places: int
) -> str:
    """Lay out seasons down and stations across, with a mean wherever there are several."""
    stations = derived.stations
    groups = [(station, [station]) for station in stations]
    if len(stations) > 1:
        groups.append(("mean", stations))
    rows = [["element", "season", *(title for title, _ in groups)]]
    for element in ELEMENTS:
        cells = {(e.season, e.station): value(e) for e in derived.equations if e.element == element}
        seasons = list(dict.fromkeys(season for season, _ in cells))
        spans = [(season_title(season), [season]) for season in seasons]
        if len(seasons) > 1:
            spans.append(("mean", seasons))
        for title, span in spans:
            means = (
                mean_of([cells.get((season, name), np.nan) for season in span for name in group])
                for _, group in groups
            )
            rows.append([element, title, *(fixed(mean, places) for mean in means)])
    return aligned(rows, left=2)


def _regressions(derived: NeighborEquations) -> str:
    rows = [
        [e.station, e.element, season_title(e.season), e.days, formula(e)]
        for e in sorted(derived.equations, key=lambda e: (e.station, e.element))
    ]
    header = ["station", "element", "season", "days", "regression"]
    return f"a temperature [deg {derived.unit}]; sin and cos are of the time of year.\n" + aligned(
        [header, *rows], left=3, last_left=True
    )


def _polynomials(derived: NeighborEquations) -> str:
    terms = ["A0", "A1 x", *(f"A{power} x^{power}" for power in range(2, derived.degree + 1))]
    digits = 7 + 2 * max(derived.degree - 3, 0)  # higher powers cancel more
    rows = [
        [
            *(e.station, e.element, season_title(e.season), e.days),
            *(f"{a:.{digits}g}" for a in e.coefficients),
            ", ".join(f"{n} {w:.5f}" for n, w in zip(e.predictors, e.weights, strict=True)),
        ]
        for e in sorted(derived.equations, key=lambda e: (e.station, e.element))
    ]
    header = ["station", "element", "season", "days", *(f"A{n}" for n in range(derived.degree + 1))]
    return (
        f"{' + '.join(terms)}, where x is the predictors' weighted mean [deg {derived.unit}].\n"
        + aligned([[*header, "predictors and weights"], *rows], left=3, last_left=True)
    )


def _degree_trials(trials: Sequence[DegreeTrial], used: int) -> Iterator[str]:
    if trials:
        rows = [["degree", "mean", "lowest", "pairs over 91", "pairs over 98"]]
        for trial in trials:
            shares = (f"{share:.1%}" for share in (trial.above_91, trial.above_98))
            explained = (fixed(100 * each, 2) for each in (trial.mean, trial.lowest))
            rows.append([str(trial.degree), *explained, *shares])
        yield (
            "With each station's readings sorted, polynomials explain this share of the variance\n"
            f"[%] in {counted(trials[0].pairs, 'pair')} of a predictor and a predictand.\n"
            f"{aligned(rows)}\n"
            f"Degree {sufficient_degree(trials)} is the lowest whose mean is within "
            f"{100 * WORTHWHILE_GAIN:g} of the best. The equations have degree {used}."
        )


def _gross_errors(errors: Sequence[GrossError], unit: str) -> Iterator[str]:
    if errors:
        rows = (
            [e.station, e.element, e.day, fixed(e.value, 1), fixed(e.expected, 1)] for e in errors
        )
        table = aligned([["station", "element", "date", "reading", "expected"], *rows], left=3)
        yield f"These readings {unit} are likely gross errors.\n{table}"


def _sample_tests(tests: Sequence[SampleTest], unit: str) -> Iterator[str]:
    failed = [
        [
            *(test.station, test.element, season_title(test.season)),
            *(fixed(test.sample_mean, 1), fixed(test.population_mean, 1)),
        ]
        for test in tests
        if not test.passed
    ]
    if tests:
        passed = f"{len(tests) - len(failed)} of {len(tests)} sample means"
        yield f"{passed} agree with their population's at the {SIGNIFICANCE} level."
    if failed:
        table = aligned([["station", "element", "season", "sample", "population"], *failed], left=3)
        yield f"These means {unit} differ.\n{table}"
