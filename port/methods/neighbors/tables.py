"""The results as named columns, for `to_frame`, --csv and --json alike."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from port.weather.tables.daily import ELEMENTS

if TYPE_CHECKING:
    from port.methods.neighbors.apply import NeighborForecast, NeighborVerification
    from port.methods.neighbors.checks import GrossError
    from port.methods.neighbors.degrees import DegreeTrial
    from port.methods.neighbors.equations import NeighborEquations
    from port.methods.neighbors.sampling import SampleTest

Columns = dict[str, list[Any]]


def equation_columns(derived: "NeighborEquations") -> Columns:
    equations, unit = derived.equations, derived.unit.lower()
    coefficients = [equation.coefficients for equation in equations]
    return {
        **_fields(equations, "station", "element", "season", "days", "reduction_of_variance"),
        **_fields(equations, "standard_error", "mean", "lowest", "highest", unit=unit),
        **{
            f"a{power}": [each[power] for each in coefficients]
            for power in range(derived.degree + 1)
        },
        "predictors": [", ".join(equation.predictors) for equation in equations],
        "weights": [", ".join(map(str, equation.weights)) for equation in equations],
    }


def gross_error_columns(errors: Sequence["GrossError"], unit: str) -> Columns:
    return {
        **_fields(errors, "station", "element"),
        "date": [np.datetime64(error.day) for error in errors],
        **_fields(errors, "value", "expected", unit=unit.lower()),
    }


def sample_test_columns(tests: Sequence["SampleTest"], unit: str) -> Columns:
    return {
        **_fields(tests, "station", "element", "season"),
        **_fields(tests, "sample_mean", "population_mean", unit=unit.lower()),
        **_fields(tests, "probability", "passed"),
    }


def degree_columns(trials: Sequence["DegreeTrial"]) -> Columns:
    return _fields(trials, "degree", "pairs", "mean", "lowest", "above_91", "above_98")


def forecast_columns(forecast: "NeighborForecast", *, observed: bool = False) -> Columns:
    stations, days = forecast.stations, np.datetime_as_string(forecast.days).tolist()
    columns: Columns = {
        "station": [station for station in stations for _ in days],
        "date": days * len(stations),
    }
    sources = {"": forecast.forecasts}
    if observed:
        sources["observed_"] = forecast.observed
    absent, unit = np.full(len(days), np.nan), forecast.equations.unit.lower()
    for prefix, values in sources.items():
        for element in ELEMENTS:
            series = [values.get((station, element), absent) for station in stations]
            columns[f"{prefix}t{element}_{unit}"] = np.concatenate(series).tolist()
    return columns


def score_columns(verification: "NeighborVerification") -> Columns:
    scores, unit = verification.scores, verification.unit.lower()
    return {
        **_fields(scores, "station", "element", "season"),
        "days": [score.errors.cases for score in scores],
        f"rms_error_{unit}": [score.errors.root_mean_square for score in scores],
        f"mean_absolute_error_{unit}": [score.errors.mean_absolute for score in scores],
        f"bias_{unit}": [score.errors.mean_algebraic for score in scores],
        **_fields(scores, "reduction_of_variance"),
    }


def _fields(entries: Sequence[object], *names: str, unit: str = "") -> Columns:
    suffix = f"_{unit}" if unit else ""
    return {name + suffix: [getattr(entry, name) for entry in entries] for name in names}
