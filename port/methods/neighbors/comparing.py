"""The scores of a forecast, alone or beside those of the other methods on the same cases."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from port.core.arrays import Mask
from port.core.caller import option
from port.core.errors import InputError
from port.core.notices import Notices
from port.core.times import month_of
from port.methods.neighbors import network_fit
from port.methods.neighbors.equations import METHODS, NeighborEquations
from port.methods.neighbors.forecasting import forecast_network
from port.methods.neighbors.results import NeighborForecast, NeighborScore
from port.methods.shared.scores import errors, skill
from port.methods.shared.seasons import Season
from port.weather.tables.daily import Network

BASELINE = "least_squares"


def scores_of(
    forecast: NeighborForecast, rivals: Sequence[NeighborForecast] = ()
) -> tuple[NeighborScore, ...]:
    """Score each equation on the observed days that it and all the rivals forecast."""
    scores, months = [], month_of(forecast.days)
    for equation in forecast.equations.equations:
        pair = equation.station, equation.element
        made, seen = forecast.forecasts[pair], forecast.observed[pair]
        due = np.isin(months, equation.months) & np.isfinite(made)
        for rival in rivals:
            due &= np.isfinite(rival.forecasts.get(pair, np.nan))
        own, plain = errors(made[due], seen[due]), errors(np.array(equation.mean), seen[due])
        if own.cases:
            explained = skill(own.root_mean_square**2, plain.root_mean_square**2)
            scores.append(NeighborScore(*pair, equation.season, own, explained))
    if not scores:
        raise InputError("the data hold no observation of a predictand on a day with a forecast")
    return tuple(scores)


def rival_forecasts(
    loaded: NeighborEquations, network: Network, chosen: Mask
) -> Mapping[str, NeighborForecast]:
    """Forecast by each method, deriving all but that of `loaded` on its period and stations."""
    sample, rivals = _sample_of(loaded, network), {}
    for method in (*METHODS, BASELINE):
        if method == loaded.method:
            equations = loaded
        else:
            if method == "screening":
                fits = [fit for t in network_fit.screening_tables(sample) for fit in t.fitted(3)]
            else:
                fits = network_fit.regression_fits(sample, plain=method == BASELINE)
            if not fits:
                raise _without_period(loaded)
            equations = network_fit.equations_of(sample, fits, recent=False)
        rivals[method] = replace(equations, recent=False)
        if loaded.recent and method != BASELINE:
            rivals[f"{method}_recent"] = replace(equations, recent=True)
    return {name: forecast_network(e, network, chosen, Notices()) for name, e in rivals.items()}


def _sample_of(loaded: NeighborEquations, network: Network) -> network_fit.Sample:
    first, last = np.datetime64(loaded.first_day), np.datetime64(loaded.last_day)
    if network.days[0] > first or network.days[-1] < last:
        raise _without_period(loaded)
    in_period = (network.days >= first) & (network.days <= last)
    equations = loaded.equations
    sources = loaded.candidates or [name for each in equations for name in each.predictors]
    seasons = list(dict.fromkeys(Season(each.season, each.months) for each in equations))
    return network_fit.Sample(
        network,
        list(dict.fromkeys(sources)),
        loaded.stations,
        list(dict.fromkeys(each.element for each in equations)),
        loaded.unit,
        in_period,
        network_fit.days_by_season(network.days, in_period, seasons),
    )


def _without_period(loaded: NeighborEquations) -> InputError:
    cause = (
        f"{option('compare', True)} derives the other methods on {loaded.first_day} to "
        f"{loaded.last_day}; add the data of that period, and choose the days to score with "
        f"{option('start')}"
    )
    return InputError(cause, argument="compare")
