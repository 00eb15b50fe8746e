"""Forecasts from a network's equations, and their verification."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from port.errors import InputError, Notice, counted
from port.fortran.real import Array
from port.methods.neighbors.equations import NeighborEquations
from port.methods.periods import overlap, within
from port.methods.scores import Errors, errors, skill
from port.reading import Source, as_sources
from port.weather.tables.daily import read_network
from port.weather.times import month_of
from port.weather.units import scale_of


@dataclass(frozen=True)
class NeighborScore:
    station: str
    element: str
    season: str
    errors: Errors
    reduction_of_variance: float
    """About the mean of the derivation."""


@dataclass(frozen=True)
class NeighborForecast:
    equations: NeighborEquations
    days: Array
    forecasts: dict[tuple[str, str], Array]
    """By station and element, in the equations' unit; NaN where a predictor is missing."""
    observed: dict[tuple[str, str], Array]
    warnings: tuple[Notice, ...]


@dataclass(frozen=True)
class NeighborVerification:
    unit: str
    scores: tuple[NeighborScore, ...]
    warnings: tuple[Notice, ...]


def forecast_neighbors(
    equations: Source | NeighborEquations,
    data: Source | Sequence[Source],
    *,
    start: str | None = None,
    end: str | None = None,
    units: str | None = None,
    element: str | None = None,
    date_order: str | None = None,
    station_column: str | None = None,
    date_column: str | None = None,
) -> NeighborForecast:
    """Apply the equations to the predictors' temperatures, forecast or observed, in `data`."""
    loaded = NeighborEquations.load(equations)
    network = read_network(
        as_sources(data),
        units=units,
        element=element,
        date_order=date_order,
        station_column=station_column,
        date_column=date_column,
    )
    chosen = within(network.days, start, end)
    days, scale = network.days[chosen], scale_of("temperature", loaded.unit)
    forecasts: dict[tuple[str, str], Array] = {}
    outside: list[str] = []
    turned: list[str] = []
    for equation in loaded.equations:
        due = np.isin(month_of(days), equation.months)
        columns = [network.series(name, equation.element)[chosen] for name in equation.predictors]
        x = equation.predictor(scale.from_base(np.column_stack(columns)))
        target = forecasts.setdefault(
            (equation.station, equation.element), np.full(len(days), np.nan)
        )
        target[due] = equation.at(x[due])
        beyond = due & ((x < equation.lowest - 1e-6) | (x > equation.highest + 1e-6))
        outside += [f"{day}, {equation.station} {equation.element}" for day in days[beyond]]
        slope = np.polynomial.Polynomial(equation.cubic).deriv()
        back = due & ~beyond & (slope((x - equation.centre) / equation.spread) * slope(0) < 0)
        turned += [f"{day}, {equation.station} {equation.element}" for day in days[back]]
    missing = sum(int(np.isnan(values).sum()) for values in forecasts.values())
    needed = dict.fromkeys(name for equation in loaded.equations for name in equation.predictors)
    absent = ", ".join(name for name in needed if not network.find(name))
    why = f"the data lack {absent}" if absent else "a predictor is missing, or no equation is due"
    if missing == len(days) * len(forecasts):
        raise InputError(f"no forecast can be made: {why}")
    notices = list(network.notices)
    if missing:
        notices.append(
            Notice("no-forecast", missing, f"{counted(missing, 'forecast')} not made: {why}")
        )
    if outside:
        message = (
            "the predictor lies outside the range that the cubic was fitted on for "
            f"{counted(len(outside), 'forecast')}, first {min(outside)}"
        )
        notices.append(Notice("outside-range", len(outside), message))
    if turned:
        message = (
            "the predictor lies where the cubic has turned back for "
            f"{counted(len(turned), 'forecast')}, first {min(turned)}"
        )
        notices.append(Notice("cubic-turns", len(turned), message))
    observed = {pair: scale.from_base(network.series(*pair)[chosen]) for pair in forecasts}
    return NeighborForecast(loaded, days, forecasts, observed, tuple(notices))


def verify_neighbors(forecast: NeighborForecast) -> NeighborVerification:
    """Score each equation on the days for which the predictand was observed."""
    loaded, scores = forecast.equations, []
    for equation in loaded.equations:
        pair = equation.station, equation.element
        made, seen = forecast.forecasts[pair], forecast.observed[pair]
        due = np.isin(month_of(forecast.days), equation.months) & np.isfinite(made)
        own, plain = errors(made[due], seen[due]), errors(np.array(equation.mean), seen[due])
        if own.cases:
            explained = skill(own.root_mean_square**2, plain.root_mean_square**2)
            scores.append(NeighborScore(*pair, equation.season, own, explained))
    if not scores:
        raise InputError("the data hold no observation of a predictand on a day with a forecast")
    notices = (*forecast.warnings, *overlap(forecast.days, loaded.first_day, loaded.last_day))
    return NeighborVerification(loaded.unit, tuple(scores), notices)
