"""The text that `wxport mos` prints."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from port.cli.forecasting import formula
from port.core.notices import Notices
from port.methods.mos.equations import BASELINE, RAW_MODEL, SETS, MosEquation, MosEquations
from port.methods.mos.forecasts import GAP_CODES, check_gaps
from port.methods.mos.results import MosForecast, MosVerification
from port.methods.shared.scores import ERROR_TITLES, mean_of
from port.output.text import aligned, fixed, printable

_MEANINGS = {
    "OBS": "uses the model and the latest observations, and treats each hour by itself.",
    "NOOBS": "uses the model alone, and treats each hour by itself.",
    "CUTOFF": "is like NOOBS, but stops when a predictor adds little.",
    "IDOBS": "uses the model and the latest observations, with identical predictors at all hours.",
    "IDNOOBS": "uses the model alone, with identical predictors at all hours.",
    BASELINE: "is the model less its mean error or, with no MODEL, a one-predictor regression.",
    RAW_MODEL: "is the model's own temperature, uncorrected.",
}


def derivation(derived: MosEquations, brief: bool) -> Iterator[str]:
    """Give the paragraphs on the equations, or if `brief` only their summaries."""
    yield (
        f"The equations are derived on the {derived.cycle:02d} UTC runs of {derived.first_day} to "
        f"{derived.last_day}. The method is {derived.method}."
    )
    if derived.recent:
        yield "Each forecast is then corrected by a decaying mean of its equation's recent errors."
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
        f"The cross-validated error{_in(derived.unit)} is the root mean square error on blocks of "
        "time left out.",
        lambda e: e.cross_validated_error or 0.0,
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


def bulletin(result: MosForecast, name: str) -> str:
    """Lay out the forecasts of one set from the last run."""
    run, hours = result.runs[-1], result.equations.projections
    valid = [(run + np.timedelta64(hour, "h")).item().strftime("%d/%H") for hour in hours]
    backed = result.fell_back.get(name, np.zeros(result.observed.shape, dtype=bool))[:, -1]
    made, held = result.forecasts[name][:, -1], result.held[name][:, -1]
    rows = [
        [station, *map(_bulletin_cell, made[row], backed[row], held[row])]
        for row, station in enumerate(result.stations)
    ]
    heading = f"MOS TEMPERATURE FORECASTS  {name}  {run.item():%m/%d/%y  %H%M} GMT"
    lines = [heading, aligned([["DATE/GMT", *valid], *rows]), ""]
    lines.append(
        f"Each column is the temperature{_in(result.equations.unit)} at a day/hour in UTC."
    )
    if backed.any():
        lines.append("* An observation was missing, so this forecast was made without them.")
    if held.any():
        lines.append("^ A predictor or the forecast was held within the range of the derivation.")
    if np.isnan(made).any():
        lines.append("/// No forecast could be made.")
    return "\n".join(lines)


def _bulletin_cell(temperature: float, fell_back: bool, held: bool) -> str:
    if not np.isfinite(temperature):
        return "///"
    degrees = f"{np.floor(temperature + 0.5):z.0f}"
    return f"{'*' * int(fell_back)}{'^' * int(held)}{degrees}"


def bulletin_warnings(result: MosForecast, name: str) -> Notices:
    """Give the result's warnings, with the gaps counted in the one run and set that is printed."""
    notices = Notices(each for each in result.warnings if each.code not in GAP_CODES)
    backed = [result.fell_back[name][:, -1]] if name in result.fell_back else []
    check_gaps([result.forecasts[name][:, -1]], backed, "in this bulletin", notices)
    return notices


def scores(result: MosVerification) -> Iterator[str]:
    """Give the paragraphs of a verification."""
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
    return aligned(([name, _MEANINGS[name.split()[-1]]] for name in names), left=2)


def _in(unit: str) -> str:
    return f" [{printable(unit)}]" if unit else ""
