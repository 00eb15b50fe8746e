"""The equations, forecasts and scores of MOS as tables."""

from collections.abc import Iterable
from dataclasses import asdict
from typing import TYPE_CHECKING

import numpy as np

from port.transition import Columns, columns_of, flattened

if TYPE_CHECKING:
    from port.methods.mos.equations import MosEquation
    from port.methods.mos.results import MosForecast, MosVerification


def term_columns(equations: Iterable["MosEquation"]) -> Columns:
    return columns_of(
        {
            "set": equation.set,
            "station": equation.station,
            "season": equation.season,
            "projection": equation.projection,
            "term": place,
            "predictor": predictor,
            "coefficient": coefficient,
            "cases": equation.cases,
            "reduction_of_variance": equation.reduction_of_variance,
            "standard_error": equation.standard_error,
        }
        for equation in equations
        for place, (predictor, coefficient) in enumerate(
            [
                ("constant", equation.constant),
                *((str(term.predictor), term.coefficient) for term in equation.terms),
            ]
        )
    )


def forecast_columns(forecast: "MosForecast") -> Columns:
    return flattened(
        {
            "station": np.array(forecast.stations)[:, None, None],
            "run": forecast.runs[:, None],
            "projection": forecast.equations.projections,
            **forecast.forecasts,
            "observed": forecast.observed,
            **{f"{name}_fell_back": marks for name, marks in forecast.fell_back.items()},
        }
    )


def error_columns(verification: "MosVerification") -> Columns:
    return columns_of(
        {"set": name, "projection": hour, **asdict(scores)}
        for name, by_hour in verification.errors.items()
        for hour, scores in by_hour.items()
    )


def s1_columns(verification: "MosVerification") -> Columns:
    names = list(verification.s1)
    periods = list(verification.s1[names[0]])
    scores = [list(verification.s1[name].values()) for name in names]
    return flattened({"set": np.array(names)[:, None], "period": periods, "s1": scores})
