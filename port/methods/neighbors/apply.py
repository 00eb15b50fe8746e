"""Forecasts from a network's equations, and their verification."""

import os
from collections.abc import Mapping
from contextlib import suppress
from typing import Any, TypeAlias

import numpy as np

from port.core.arrays import Array
from port.core.errors import InputError
from port.core.notices import Notices
from port.core.period import DateLike, Period
from port.core.results import public
from port.core.times import month_of
from port.core.units import UNITS
from port.core.words import counted
from port.methods.neighbors.equations import CURVES, NeighborEquations, in_unit
from port.methods.neighbors.inputs import Data, read_data
from port.methods.neighbors.results import (
    NeighborDerivation,
    NeighborForecast,
    NeighborScore,
    NeighborVerification,
)
from port.methods.shared.scores import errors, skill
from port.methods.shared.seasons import check_overlap
from port.reading import Source
from port.reading.in_memory import in_memory
from port.weather.tables.daily import Network

_Equations: TypeAlias = Source | NeighborEquations | NeighborDerivation


@public
def forecast_neighbors(
    equations: _Equations | Data,
    data: Data | _Equations,
    *,
    start: DateLike | None = None,
    end: DateLike | None = None,
    units: str | None = None,
    input_units: str | None = None,
    element: str | None = None,
    date_order: str | None = None,
    station_column: str | None = None,
    date_column: str | None = None,
) -> NeighborForecast:
    """Forecast the predictands' daily extremes from those of the predictors.

    The data may also come before the equations, as in `forecast_mos`.

    Parameters
    ----------
    equations : NeighborEquations, NeighborDerivation or path
        What `derive_neighbors` gave, or the file in which it was saved.
    data : path, DataFrame, or a list or dict of them
        The predictors' daily extremes, forecast or observed. For `verify_neighbors` they must
        also hold the predictands' observations.
    start, end : str, optional
        The first and the last year, month or day to use, like "2013", "2013-07" or "2013-07-30".
        A date or a time also serves. By default all the days are used.
    units : str, optional
        "us" or "si", for results in °F or °C. The default is the unit of the equations.
        A unit of temperature, such as "c", is taken as `input_units`.
    input_units : str, optional
        "f", "c" or "tenths-c": the unit of columns whose names do not give one.
    element : str, optional
        "max" or "min": what columns that are named only by station hold.
    date_order : str, optional
        "dmy" or "mdy", for dates like 01/02/2024.
    station_column : str, optional
        The column that names the stations, if its name is unusual.
    date_column : str, optional
        The column of dates, or its parts as "YEAR,MONTH,DAY", if its name is unusual.

    Returns
    -------
    NeighborForecast
        The forecasts, beside any observations.

    Examples
    --------
    >>> import port
    >>> derived = port.derive_neighbors(
    ...     "new_york.csv", predictands=["LGA"], seasons="year", start="2013-06"
    ... )
    >>> forecast = port.forecast_neighbors(derived, "new_york.csv", start="2013-04", end="2013-04")
    >>> list(forecast.to_frame())
    ['station', 'date', 'tmax_f', 'tmin_f', 'observed_tmax_f', 'observed_tmin_f']
    """
    loaded, data = _equations_and_data(equations, data)
    period, notices = Period.parse(start, end, utc_offset=None), Notices()
    network, unit = read_data(
        data,
        units,
        input_units,
        notices,
        element=element,
        date_order=date_order,
        station_column=station_column,
        date_column=date_column,
    )
    loaded = in_unit(loaded, unit or loaded.unit)
    chosen = period.select(network.days)
    days, scale = network.days[chosen], UNITS[loaded.unit].scale
    forecasts: dict[tuple[str, str], Array] = {}
    outside: list[str] = []
    turned: list[str] = []
    due_count = 0
    for equation in loaded.equations:
        due = np.isin(month_of(days), equation.months)
        columns = [network.series(name, equation.element)[chosen] for name in equation.predictors]
        x = equation.predictor(scale.from_base(np.column_stack(columns)))
        target = forecasts.setdefault(
            (equation.station, equation.element), np.full(len(days), np.nan)
        )
        due_count += int(due.sum())
        target[due] = equation.at(x[due])
        what = f"{equation.station}'s {equation.element}imum"
        beyond = due & ((x < equation.lowest - 1e-6) | (x > equation.highest + 1e-6))
        outside += [f"{day} for {what}" for day in days[beyond]]
        slope = np.polynomial.Polynomial(equation.cubic).deriv()
        back = due & ~beyond & (slope((x - equation.centre) / equation.spread) * slope(0) < 0)
        turned += [f"{day} for {what}" for day in days[back]]
    wanted = len(days) * len(forecasts)
    made = sum(int(np.isfinite(values).sum()) for values in forecasts.values())
    if made < wanted:
        why = _why_not_made(loaded, network, due_count - made, wanted - due_count)
        if not made:
            raise InputError(f"no forecast can be made: {why}")
        message = f"{wanted - made:,} of {wanted:,} forecasts cannot be made: {why}"
        notices.add("no-forecast", wanted - made, message)
    if outside:
        message = (
            f"do not rely on {counted(len(outside), 'forecast')}, first on {min(outside)}: the "
            "predictors lie outside the range that the equation was fitted on"
        )
        notices.add("outside-range", len(outside), message)
    if turned:
        message = (
            f"do not rely on {counted(len(turned), 'forecast')}, first on {min(turned)}: the "
            f"{CURVES[loaded.degree]} has turned back there, so that colder neighbours give a "
            "warmer forecast"
        )
        notices.add("cubic-turns", len(turned), message)
    observed = {pair: scale.from_base(network.series(*pair)[chosen]) for pair in forecasts}
    return NeighborForecast(
        equations=loaded,
        days=days,
        forecasts=forecasts,
        observed=observed,
        warnings=notices.freeze(),
    )


def _equations_and_data(first: Any, second: Any) -> tuple[NeighborEquations, Any]:
    """Load the equations from whichever of the two arguments holds them."""
    if _is_data(first) and _is_data(second):
        cause = "`equations` is a table; give what `derive_neighbors` returned, then the data"
        raise InputError(cause, argument="equations")
    if _is_data(first) or isinstance(second, NeighborEquations | NeighborDerivation):
        first, second = second, first
    try:
        return NeighborEquations.load(first), second
    except InputError:
        if isinstance(first, str | os.PathLike) and isinstance(second, str | os.PathLike):
            with suppress(InputError):
                return NeighborEquations.load(second), first
        raise


def _is_data(given: object) -> bool:
    return bool(in_memory(given)) or isinstance(given, list | tuple | Mapping)


def _why_not_made(
    loaded: NeighborEquations, network: Network, without_predictor: int, without_equation: int
) -> str:
    needed = dict.fromkeys(name for equation in loaded.equations for name in equation.predictors)
    absent = ", ".join(name for name in needed if not network.find(name))
    causes = []
    if without_predictor and absent:
        causes.append(f"the data lack {absent}")
    elif without_predictor:
        causes.append(f"a predictor is missing for {without_predictor:,}")
    if without_equation:
        causes.append(f"no equation was derived for the season of {without_equation:,}")
    return ", and ".join(causes)


@public
def verify_neighbors(
    forecast: NeighborForecast | _Equations | Data,
    data: Data | _Equations | None = None,
    **choices: Any,
) -> NeighborVerification:
    """Score each equation on the days for which its predictand was observed.

    Parameters
    ----------
    forecast : NeighborForecast
        What `forecast_neighbors` returned, best for days that the derivation did not use.
        With `data`, it is the equations.
    data : path, DataFrame, or a list or dict of them, optional
        The daily extremes from which the forecast is first made.
    **choices
        With `data`, any other arguments of `forecast_neighbors`.

    Returns
    -------
    NeighborVerification
        The errors, in the unit of the forecast.

    Examples
    --------
    >>> import port
    >>> derived = port.derive_neighbors(
    ...     "new_york.csv", predictands=["LGA"], seasons="year", start="2013-06"
    ... )
    >>> forecast = port.forecast_neighbors(derived, "new_york.csv", start="2013-04", end="2013-04")
    >>> port.verify_neighbors(forecast).to_frame().rms_error_f.round(1).tolist()
    [2.6, 1.9]
    """
    if not isinstance(forecast, NeighborForecast):
        if data is None:
            wanted = "what `forecast_neighbors(equations, data)` returned, or those arguments"
            cause = f"`forecast` is of type {type(forecast).__name__}; give {wanted}"
            raise InputError(cause, argument="forecast")
        forecast = forecast_neighbors(forecast, data, **choices)
    elif data is not None or choices:
        name = next(iter(choices), "data")
        cause = f"the forecast is made already; give `{name}` to `forecast_neighbors`"
        raise InputError(cause, argument=name)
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
    notices = Notices(forecast.warnings)
    check_overlap(forecast.days, loaded.first_day, loaded.last_day, notices)
    return NeighborVerification(unit=loaded.unit, scores=tuple(scores), warnings=notices.freeze())
