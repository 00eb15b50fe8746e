"""Forecasts from a network's equations, and their verification."""

import os
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from inspect import signature
from typing import Any, TypeAlias

from port.core.arguments import switch
from port.core.arrays import Mask
from port.core.errors import InputError
from port.core.notices import Notices
from port.core.period import DateLike, Period
from port.core.results import public
from port.methods.neighbors.comparing import rival_forecasts, scores_of
from port.methods.neighbors.equations import NeighborEquations, in_unit
from port.methods.neighbors.forecasting import forecast_network
from port.methods.neighbors.inputs import Data, read_data
from port.methods.neighbors.results import (
    NeighborDerivation,
    NeighborForecast,
    NeighborVerification,
)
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
    recent: bool | None = None,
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
    recent : bool, optional
        Whether to correct each forecast by the errors of up to two days before it, for which the
        data must hold those days. By default it is as the equations were derived.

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
    >>> list(forecast.to_frame())[:6]
    ['station', 'date', 'tmax_f', 'tmin_f', 'observed_tmax_f', 'observed_tmin_f']
    """
    inputs = _inputs(
        equations,
        data,
        start=start,
        end=end,
        units=units,
        input_units=input_units,
        recent=recent,
        element=element,
        date_order=date_order,
        station_column=station_column,
        date_column=date_column,
    )
    return forecast_network(*inputs)


def _inputs(
    equations: Any,
    data: Any,
    *,
    start: DateLike | None = None,
    end: DateLike | None = None,
    units: str | None = None,
    input_units: str | None = None,
    recent: bool | None = None,
    **reading: str | None,
) -> tuple[NeighborEquations, Network, Mask, Notices]:
    """Load the equations and the data, and mark the days to forecast."""
    loaded, data = _equations_and_data(equations, data)
    if recent is not None:
        loaded = replace(loaded, recent=switch("recent", recent))
    period, notices = Period.parse(start, end, utc_offset=None), Notices()
    network, unit = read_data(data, units, input_units, notices, **reading)
    return in_unit(loaded, unit or loaded.unit), network, period.select(network.days), notices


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


@public
def verify_neighbors(
    forecast: NeighborForecast | _Equations | Data,
    data: Data | _Equations | None = None,
    *,
    compare: bool = False,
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
    compare : bool
        Whether to score screening, regression and plain least squares side by side, on the cases
        that all of them forecast. It needs `data`, which must also hold the derivation's period.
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
    compare = switch("compare", compare)
    rivals: Mapping[str, NeighborForecast] = {}
    if not isinstance(forecast, NeighborForecast):
        if data is None:
            wanted = "what `forecast_neighbors(equations, data)` returned, or those arguments"
            cause = f"`forecast` is of type {type(forecast).__name__}; give {wanted}"
            raise InputError(cause, argument="forecast")
        signature(forecast_neighbors).bind(forecast, data, **choices)  # refuses an unknown one
        loaded, network, chosen, notices = _inputs(forecast, data, **choices)
        forecast = forecast_network(loaded, network, chosen, notices)
        if compare:
            rivals = rival_forecasts(loaded, network, chosen)
    elif compare:
        cause = (
            "`compare` derives the other methods; give the equations and the data, not a forecast"
        )
        raise InputError(cause, argument="compare")
    elif data is not None or choices:
        name = next(iter(choices), "data")
        cause = f"the forecast is made already; give `{name}` to `forecast_neighbors`"
        raise InputError(cause, argument=name)
    loaded, notices, every = forecast.equations, Notices(forecast.warnings), list(rivals.values())
    check_overlap(forecast.days, loaded.first_day, loaded.last_day, notices)
    return NeighborVerification(
        unit=loaded.unit,
        scores=scores_of(forecast, every),
        warnings=notices.freeze(),
        comparison={name: scores_of(rival, every) for name, rival in rivals.items()},
    )
