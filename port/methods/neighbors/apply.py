"""Forecasts from a network's equations, and their verification."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from port.core.arrays import Array
from port.core.errors import InputError
from port.core.notices import Notice
from port.core.results import Result, public
from port.core.times import month_of
from port.core.words import counted
from port.methods.neighbors import plots, tables
from port.methods.neighbors.derive import NeighborDerivation
from port.methods.neighbors.equations import CURVES, NeighborEquations
from port.methods.shared.scores import Errors, errors, skill
from port.output.plotting import drawing_on
from port.reading import Source, as_sources
from port.reading.in_memory import in_memory
from port.transition import data_frame, date_text, overlap, within
from port.weather.quantities import scale_of
from port.weather.tables.daily import Network, read_network


@dataclass(frozen=True)
class NeighborScore:
    """How well one equation did on the days with both a forecast and an observation.

    Attributes
    ----------
    station : str
        The predictand, which is the station that is forecast.
    element : str
        "max" or "min", for the day's maximum or minimum temperature.
    season : str
        A season such as "winter", a month such as "Jan", or "year" for all months.
    errors : Errors
        The errors of forecast less observed [°F or °C].
    reduction_of_variance : float
        The gain over always forecasting the mean of the derivation: 1 is perfect, and 0 is none.
    """

    station: str
    element: str
    season: str
    errors: Errors
    reduction_of_variance: float


@dataclass(frozen=True, repr=False)
class NeighborForecast(Result):
    """The predictands' daily extremes, as forecast and as observed.

    Attributes
    ----------
    equations : NeighborEquations
        The equations that were used. Their `unit` is that of the temperatures here.
    days : array of datetime64
        The days of the data within the period.
    forecasts : dict
        For each (station, element), an array with a value for each day [°F or °C]. It is NaN
        where a predictor is missing, or the season has no equation.
    observed : dict
        The same for the observations, with NaN where the data have none [°F or °C].
    warnings : tuple of Notice
        What you should know about the input and the result.
    """

    equations: NeighborEquations
    days: Array
    forecasts: dict[tuple[str, str], Array]
    observed: dict[tuple[str, str], Array]
    warnings: tuple[Notice, ...]

    @property
    def stations(self) -> list[str]:
        """The predictands."""
        return self.equations.stations

    def to_frame(self) -> Any:
        """A DataFrame of the forecasts and observations, with a row for each station and day."""
        columns = tables.forecast_columns(self, observed=True)
        return data_frame(columns, unit=self.equations.unit).astype({"date": "datetime64[ns]"})

    def plot(self, ax: Any = None, *, station: str | None = None) -> Any:
        """Draw one station's forecasts and observations by day, and return the axes.

        Parameters
        ----------
        ax : matplotlib Axes, optional
            Where to draw. By default a new figure is made.
        station : str, optional
            The predictand to show. By default it is the first.
        """
        station = plots.predictand(self.stations, station)
        with drawing_on(ax) as panel:
            plots.draw_forecast(panel, self, station)
        return panel


@dataclass(frozen=True, repr=False)
class NeighborVerification(Result):
    """The errors of a network's equations.

    Attributes
    ----------
    unit : str
        "F" or "C": the unit of the errors.
    scores : tuple of NeighborScore
        One for each equation that has a day to score.
    warnings : tuple of Notice
        What you should know about the input and the result.
    """

    unit: str
    scores: tuple[NeighborScore, ...]
    warnings: tuple[Notice, ...]

    def _headline(self) -> str:
        error = np.mean([score.errors.root_mean_square for score in self.scores])
        return f"a mean RMS error of {error:.2f} {self.unit}"

    def to_frame(self) -> Any:
        """A DataFrame with a row for each equation."""
        return data_frame(tables.score_columns(self), unit=self.unit)

    def plot(self, ax: Any = None) -> Any:
        """Draw each equation's RMS error above its station, and return the axes.

        Parameters
        ----------
        ax : matplotlib Axes, optional
            Where to draw. By default a new figure is made.
        """
        with drawing_on(ax) as panel:
            plots.draw_errors(panel, self)
        return panel


@public
def forecast_neighbors(
    equations: Source | NeighborEquations | NeighborDerivation,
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
    """Forecast the predictands' daily extremes from those of the predictors.

    Parameters
    ----------
    equations : NeighborEquations, NeighborDerivation or path
        What `derive_neighbors` gave, or the file in which it was saved.
    data : path, DataFrame, or a list of them
        The predictors' daily extremes, forecast or observed. For `verify_neighbors` they must
        also hold the predictands' observations.
    start, end : str, optional
        The first and the last year, month or day to use, like "2013", "2013-07" or "2013-07-30".
        A date object also serves. By default all the days are used.
    units : str, optional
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
        The forecasts, in the unit of the equations.

    Examples
    --------
    >>> import port
    >>> derived = port.derive_neighbors(
    ...     "new_york.csv", predictands=["LGA"], by="year", start="2013-06"
    ... )
    >>> forecast = port.forecast_neighbors(derived, "new_york.csv", start="2013-04", end="2013-04")
    >>> list(forecast.to_frame())
    ['station', 'date', 'tmax_f', 'tmin_f', 'observed_tmax_f', 'observed_tmin_f']
    """
    if isinstance(equations, NeighborDerivation):
        equations = equations.equations
    if in_memory(equations):
        raise InputError(
            "`equations` is a table; give what `derive_neighbors` returned, then the data"
        )
    loaded = NeighborEquations.load(equations)
    network = read_network(
        as_sources(data),
        units=units,
        element=element,
        date_order=date_order,
        station_column=station_column,
        date_column=date_column,
    )
    chosen = within(network.days, date_text(start), date_text(end))
    days, scale = network.days[chosen], scale_of("temperature", loaded.unit)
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
    notices = list(network.notices)
    if made < wanted:
        why = _why_not_made(loaded, network, due_count - made, wanted - due_count)
        if not made:
            raise InputError(f"no forecast can be made: {why}")
        message = f"{wanted - made:,} of {wanted:,} forecasts cannot be made: {why}"
        notices.append(Notice("no-forecast", wanted - made, message))
    if outside:
        message = (
            f"do not rely on {counted(len(outside), 'forecast')}, first on {min(outside)}: the "
            "predictors lie outside the range that the equation was fitted on"
        )
        notices.append(Notice("outside-range", len(outside), message))
    if turned:
        message = (
            f"do not rely on {counted(len(turned), 'forecast')}, first on {min(turned)}: the "
            f"{CURVES[loaded.degree]} has turned back there, so that colder neighbours give a "
            "warmer forecast"
        )
        notices.append(Notice("cubic-turns", len(turned), message))
    observed = {pair: scale.from_base(network.series(*pair)[chosen]) for pair in forecasts}
    return NeighborForecast(loaded, days, forecasts, observed, tuple(notices))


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
def verify_neighbors(forecast: NeighborForecast) -> NeighborVerification:
    """Score each equation on the days for which its predictand was observed.

    Parameters
    ----------
    forecast : NeighborForecast
        What `forecast_neighbors` returned, best for days that the derivation did not use.

    Returns
    -------
    NeighborVerification
        The errors, in the unit of the equations.

    Examples
    --------
    >>> import port
    >>> derived = port.derive_neighbors(
    ...     "new_york.csv", predictands=["LGA"], by="year", start="2013-06"
    ... )
    >>> forecast = port.forecast_neighbors(derived, "new_york.csv", start="2013-04", end="2013-04")
    >>> port.verify_neighbors(forecast).to_frame().rms_error_f.round(1).tolist()
    [2.6, 1.9]
    """
    if not isinstance(forecast, NeighborForecast):
        raise InputError(
            f"`forecast` is of type {type(forecast).__name__}; give what "
            "`forecast_neighbors(equations, data)` returned"
        )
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
