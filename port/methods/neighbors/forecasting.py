"""A network's forecasts from its equations, and the notices that go with them."""

from dataclasses import dataclass

import numpy as np

from port.core.arrays import Array, Mask
from port.core.errors import InputError
from port.core.notices import Notices
from port.core.times import month_of
from port.core.words import counted
from port.methods.neighbors.equations import (
    CURVES,
    NeighborEquation,
    NeighborEquations,
    regression_value,
)
from port.methods.neighbors.recent import DELAY, recent_bias
from port.methods.neighbors.results import NeighborForecast
from port.methods.neighbors.terms import Terms, readings
from port.weather.tables.daily import Network

_ROUNDING = 1e-6


@dataclass
class _Series:
    """One station's maxima or minima on every day of the data, and what is known of each."""

    values: Array
    due: Mask
    extrapolated: Mask
    far_outside: Mask
    turned: Mask
    fell_back: Mask


def forecast_network(
    loaded: NeighborEquations, network: Network, chosen: Mask, notices: Notices
) -> NeighborForecast:
    """Forecast the chosen days. Earlier ones serve as the day before, and for recent errors."""
    series: dict[tuple[str, str], _Series] = {}
    count, months = len(network.days), month_of(network.days)
    for equation in loaded.equations:
        blank = _Series(np.full(count, np.nan), *np.zeros((5, count), dtype=bool))
        own = series.setdefault((equation.station, equation.element), blank)
        due = np.isin(months, equation.months)
        terms = Terms.of(network, equation.predictors, equation.element, loaded.unit)
        _apply(equation, terms.on(due), due, own)
    _check_made(loaded, network, list(series.values()), chosen, notices)
    observed = {
        (station, element): readings(network, [station], element, loaded.unit)[:, 0]
        for station, element in series
    }
    if loaded.recent:
        _correct(series, observed, network.days, chosen, loaded, notices)
    for station in loaded.stations:
        if (station, "max") in series and (station, "min") in series:
            _keep_in_order(series[station, "max"], series[station, "min"])
    _warn_of_doubts(series, network.days, chosen, CURVES[loaded.degree], notices)
    return NeighborForecast(
        equations=loaded,
        days=network.days[chosen],
        forecasts={pair: own.values[chosen] for pair, own in series.items()},
        observed={pair: values[chosen] for pair, values in observed.items()},
        warnings=notices.freeze(),
        extrapolated={pair: own.extrapolated[chosen] for pair, own in series.items()},
        fell_back={pair: own.fell_back[chosen] for pair, own in series.items()},
    )


def _apply(equation: NeighborEquation, terms: Terms, due: Mask, series: _Series) -> None:
    """Enter one equation's forecasts for the days on which it is due."""
    if equation.regressions:
        x = regression_value(equation.regressions[0], terms)
        lacking = np.isnan(x)
        for simpler in equation.regressions[1:]:
            x = np.where(np.isnan(x), regression_value(simpler, terms), x)
        series.fell_back[due] = lacking & np.isfinite(x)
    else:
        x = equation.predictor(terms.same)
    beyond = np.maximum(equation.lowest - x, x - equation.highest)
    slope = np.polynomial.Polynomial(equation.cubic).deriv()
    backward = slope((x - equation.centre) / equation.spread) * slope(0) < 0
    series.due[due] = True
    series.values[due] = equation.at(x)
    series.extrapolated[due] = beyond > _ROUNDING
    series.far_outside[due] = beyond > (equation.highest - equation.lowest) / 4 + _ROUNDING
    series.turned[due] = backward & (beyond <= _ROUNDING)


def _correct(
    series: dict[tuple[str, str], _Series],
    observed: dict[tuple[str, str], Array],
    days: Array,
    chosen: Mask,
    loaded: NeighborEquations,
    notices: Notices,
) -> None:
    """Take the recent errors off the forecasts, and name the stations that have none."""
    errors = np.column_stack([own.values - observed[pair] for pair, own in series.items()])
    biases = recent_bias(errors, days, loaded.recent_weight, loaded.unit)
    for own, bias in zip(series.values(), biases.T, strict=True):
        own.values -= bias
    known = np.isfinite(errors[days + DELAY <= days[chosen][-1]]).any(axis=0)
    lacking = sorted({station for (station, _), has in zip(series, known, strict=True) if not has})
    if lacking:
        message = (
            f"the forecasts of {counted(len(lacking), 'station')}, first {lacking[0]}, are not "
            "corrected by recent errors; add the last weeks' readings of the predictors and the "
            "predictands to the data"
        )
        notices.add("no-recent-errors", len(lacking), message)


def _keep_in_order(high: _Series, low: _Series) -> None:
    """Hold an extrapolated extreme at the day's other one, where it would pass it."""
    crossed = low.values > high.values
    high.values = np.where(crossed & high.extrapolated & ~low.extrapolated, low.values, high.values)
    low.values = np.where(crossed & low.extrapolated, high.values, low.values)


def _warn_of_doubts(
    series: dict[tuple[str, str], _Series], days: Array, chosen: Mask, curve: str, notices: Notices
) -> None:
    for code, mark, message in (
        (
            "outside-range",
            "far_outside",
            "the predictors lie far outside the range that the equation was fitted on in {}; "
            "check them, or derive on a longer period",
        ),
        (
            "cubic-turns",
            "turned",
            f"do not rely on {{}}: the {curve} has turned back there, so that colder neighbours "
            "give a warmer forecast",
        ),
        (
            "fell-back",
            "fell_back",
            "a simpler regression gave {}, since a predictor's day before or other extreme is "
            "missing; add those to the data, forecast or observed",
        ),
    ):
        found = [
            f"{day} for {station}'s {element}imum"
            for (station, element), own in series.items()
            for day in days[getattr(own, mark) & chosen]
        ]
        if found:
            which = f"{counted(len(found), 'forecast')}, first on {min(found)}"
            notices.add(code, len(found), message.format(which))


def _check_made(
    loaded: NeighborEquations,
    network: Network,
    series: list[_Series],
    chosen: Mask,
    notices: Notices,
) -> None:
    """Say why forecasts are missing, and refuse data that give none."""
    wanted = int(chosen.sum()) * len(series)
    due = sum(int(own.due[chosen].sum()) for own in series)
    made = sum(int(np.isfinite(own.values[chosen]).sum()) for own in series)
    if made == wanted:
        return
    needed = dict.fromkeys(name for equation in loaded.equations for name in equation.predictors)
    absent = ", ".join(name for name in needed if not network.find(name))
    causes = []
    if made < due and absent:
        causes.append(f"the data lack {absent}")
    elif made < due:
        causes.append(f"a predictor is missing for {due - made:,}")
    if due < wanted:
        causes.append(f"no equation was derived for the season of {wanted - due:,}")
    why = ", and ".join(causes)
    if not made:
        crossed = [each.message for each in notices if each.code == "minimum-above-maximum"]
        raise InputError("; ".join([f"no forecast can be made: {why}", *crossed]))
    message = f"{wanted - made:,} of {wanted:,} forecasts cannot be made: {why}"
    notices.add("no-forecast", wanted - made, message)
