"""The figures that the commands save, put together from the results' own panels."""

import math

from port.methods.neighbors.results import (
    NeighborDerivation,
    NeighborForecast,
    NeighborVerification,
)
from port.output.files import PathLike
from port.output.plotting import panels

_TITLES = {
    "scatter": "against the weighted mean of its predictors",
    "sorted": "against its best predictor, both sorted",
}
_FORECAST_TITLE = "Forecasts from neighbouring stations"


def save_equations(derivation: NeighborDerivation, station: str, kind: str, path: PathLike) -> None:
    """Save a "scatter" or a "sorted" panel for each of the station's equations."""
    own = [equation for equation in derivation.equations.equations if equation.station == station]
    own.sort(key=lambda equation: equation.element)
    columns = 3 if len(own) == 6 else min(len(own), 4)
    rows, title = math.ceil(len(own) / columns), f"{station} {_TITLES[kind]}"
    if derivation.equations.method == "regression":
        title = f"{station} against its regression"
    with panels(path, title, rows, columns, (3.6, 3.1)) as axes:
        for panel, one in zip(axes, own, strict=False):
            derivation.plot(
                panel, kind=kind, station=station, element=one.element, season=one.season
            )


def save_histogram(derivation: NeighborDerivation, path: PathLike) -> None:
    """Save a histogram of the reductions of variance for each element."""
    elements = list(dict.fromkeys(each.element for each in derivation.equations.equations))
    with panels(path, "Reduction of variance by the equations", 1, len(elements)) as axes:
        for panel, element in zip(axes, elements, strict=True):
            derivation.plot(panel, kind="histogram", element=element)


def save_forecast(forecast: NeighborForecast, station: str, path: PathLike) -> None:
    """Save one station's forecasts and observations."""
    with panels(path, _FORECAST_TITLE, size=(8, 4)) as (panel,):
        forecast.plot(panel, station=station)


def save_errors(verification: NeighborVerification, path: PathLike) -> None:
    """Save the bars of RMS error."""
    with panels(path, _FORECAST_TITLE, size=(6.4, 4)) as (panel,):
        verification.plot(panel)
