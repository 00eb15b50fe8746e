"""The equations, forecasts and scores of precipitation as tables."""

from collections.abc import Iterable
from dataclasses import asdict
from typing import TYPE_CHECKING

import numpy as np

from port.transition import Columns, columns_of, flattened

if TYPE_CHECKING:
    from port.methods.pop.equations import PopEquation
    from port.methods.pop.results import PopForecast, PopVerification


def term_columns(equations: Iterable["PopEquation"]) -> Columns:
    return columns_of(
        {
            "station": equation.station,
            "season": equation.season,
            "part": equation.part,
            "term": place,
            "predictor": predictor,
            "coefficient": coefficient,
            "cases": equation.cases,
            "climatology": equation.climatology,
            "reduction_of_variance": explained,
            "standard_error": error,
        }
        for equation in equations
        for place, (predictor, coefficient, explained, error) in enumerate(_terms(equation))
    )


def _terms(equation: "PopEquation") -> Iterable[tuple[str, float, float, float]]:
    yield "constant", equation.constant, 0.0, equation.deviation
    for term in equation.terms:
        yield str(term), term.coefficient, term.reduction_of_variance, term.standard_error


def forecast_columns(forecast: "PopForecast") -> Columns:
    """A forecast that could not be made has no row."""
    steps = np.arange(forecast.probabilities.shape[1])[:, None]
    cycles = forecast.cycles.astype("datetime64[s]")[:, None, None]
    columns = flattened(
        {
            "station": forecast.stations,
            "cycle": cycles,
            "step": steps + 1,
            "start": cycles + steps * np.timedelta64(forecast.equations.period, "h"),
            "pop_percent": 100 * forecast.probabilities,
            "observed": forecast.observed,
            "reset": forecast.reset[:, None] & (steps == 0),
            "before_reset_percent": 100 * forecast.computed,
            "climatology_percent": 100 * forecast.climatology,
        }
    )
    made = np.isfinite(columns["pop_percent"])
    return {name: values[made] for name, values in columns.items()}


def step_columns(verification: "PopVerification") -> Columns:
    return columns_of(
        {
            "step": step,
            "hours": hours_of(step, verification.period),
            **asdict(score),
            "hindsight": int(step in verification.hindsight),
        }
        for step, score in enumerate(verification.steps, 1)
    )


def station_columns(verification: "PopVerification") -> Columns:
    scores = verification.stations.items()
    return columns_of({"station": station, **asdict(score)} for station, score in scores)


def reliability_columns(verification: "PopVerification") -> Columns:
    forecast, frequency, cases = np.stack(verification.reliability, axis=1)
    steps, tenths = np.indices(cases.shape)
    return flattened(
        {
            "step": steps + 1,
            "from_percent": 10 * tenths,
            "forecast_percent": 100 * forecast,
            "observed_percent": 100 * frequency,
            "cases": cases.astype(int),
        }
    )


def hours_of(step: int, period: int) -> str:
    """Like 12-24, for the second step of 12 hours."""
    return f"{(step - 1) * period}-{step * period}"
