"""What deriving, forecasting and verifying return, with their tables."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np

from port.core.arguments import one_of
from port.core.arrays import Array, Mask
from port.core.columns import Columns
from port.core.errors import InputError
from port.core.notices import Notice
from port.core.results import Result
from port.core.words import counted, excerpt, suggestion
from port.methods.neighbors import plots
from port.methods.neighbors.checks import GrossError
from port.methods.neighbors.degrees import DegreeTrial
from port.methods.neighbors.equations import NeighborEquations
from port.methods.neighbors.sampling import SampleTest
from port.methods.neighbors.tables import fields_of, with_units
from port.methods.shared.scores import Errors
from port.output.plotting import drawing_on
from port.weather.tables.daily import ELEMENTS
from port.weather.tables.spellings import StationIndex

if TYPE_CHECKING:
    import pandas
    from matplotlib.axes import Axes

_NOT_COMPARED = "the degrees were not compared; derive with compare_degrees=True"


@dataclass(frozen=True, repr=False)
class NeighborDerivation(Result):
    """A network's equations, with the days that they were fitted on and the checks of the data.

    Attributes
    ----------
    equations : NeighborEquations
        The equations, which can be saved or given to `forecast_neighbors`.
    points : tuple of array
        For each equation, two rows with a column for each day: the predictors' weighted mean, and
        the predictand [°F or °C].
    sample_tests : tuple of SampleTest
        The test of each sample mean, if `sample` was given.
    warnings : tuple of Notice
        What you should know about the input and the result.
    gross_errors : tuple of GrossError
        The readings that are likely to be wrong.
    degree_trials : tuple of DegreeTrial
        How well each degree fits the sorted readings, if the degrees were compared.
    sorted_points : tuple of array
        If so, for each equation two rows in ascending order: its first predictor's readings, and
        the predictand's [°F or °C].
    """

    equations: NeighborEquations
    points: tuple[Array, ...]
    sample_tests: tuple[SampleTest, ...]
    warnings: tuple[Notice, ...]
    gross_errors: tuple[GrossError, ...] = ()
    degree_trials: tuple[DegreeTrial, ...] = ()
    sorted_points: tuple[Array, ...] = ()

    def _headline(self) -> str:
        shares = [equation.reduction_of_variance for equation in self.equations.equations]
        fit = f"with a mean reduction of variance of {np.mean(shares):.1%}"
        return f"{counted(len(shares), 'equation')}, {fit}"

    def to_frame(self, kind: str = "equations") -> "pandas.DataFrame":
        """Make a DataFrame of one of the tables.

        Parameters
        ----------
        kind : str
            "equations", "gross_errors", "sample_tests" or "degree_trials".
        """
        kind = one_of("kind", kind, ("equations", "gross_errors", "sample_tests", "degree_trials"))
        unit = self.equations.unit
        if kind == "degree_trials":
            if not self.degree_trials:
                raise InputError(_NOT_COMPARED)
            names = "degree", "pairs", "mean", "lowest", "above_91", "above_98"
            return Columns(fields_of(self.degree_trials, *names)).to_frame()
        if kind == "gross_errors":
            data = {
                **fields_of(self.gross_errors, "station", "element"),
                "date": [np.datetime64(error.day) for error in self.gross_errors],
                **fields_of(self.gross_errors, "value", "expected", unit=unit),
            }
            return with_units(data, unit).to_frame(unit=unit)
        if kind == "sample_tests":
            data = {
                **fields_of(self.sample_tests, "station", "element", "season"),
                **fields_of(self.sample_tests, "sample_mean", "population_mean", unit=unit),
                **fields_of(self.sample_tests, "probability", "passed"),
            }
            return with_units(data, unit).to_frame(unit=unit)
        return self.equations.to_frame()

    def plot(
        self,
        ax: Any = None,
        *,
        kind: str = "scatter",
        station: str | None = None,
        element: str | None = None,
        season: str | None = None,
    ) -> "Axes":
        """Draw one panel, and return its axes.

        Parameters
        ----------
        ax : matplotlib Axes, optional
            Where to draw. By default a new figure is made.
        kind : str
            "scatter" shows one equation's days and its curve. "sorted" shows its `sorted_points`
            with a curve of each degree. "histogram" shows the reductions of variance of all the
            equations for one element.
        station, season : str, optional
            Which equation is shown. Each is by default the first.
        element : str, optional
            "max" or "min". By default it is the first that has an equation.
        """
        kind = one_of("kind", kind, ("scatter", "sorted", "histogram"))
        if kind == "sorted" and not self.sorted_points:
            raise InputError(_NOT_COMPARED)
        if kind == "histogram" and (station is not None or season is not None):
            raise InputError("a histogram shows all the equations; give no `station` or `season`")
        chosen = dict(enumerate(self.equations.equations))
        if station is not None:
            station = predictand(self.equations.stations, station)
        for name, wanted in (("station", station), ("element", element), ("season", season)):
            if wanted is not None:
                offered = dict.fromkeys(getattr(each, name) for each in chosen.values())
                choice = one_of(name, wanted, offered)
                chosen = {n: each for n, each in chosen.items() if getattr(each, name) == choice}
        first, unit = min(chosen), self.equations.unit
        with drawing_on(ax) as panel:
            if kind == "scatter":
                plots.draw_scatter(panel, chosen[first], self.points[first], unit)
            elif kind == "sorted":
                plots.draw_sorted(panel, chosen[first], self.sorted_points[first], unit)
            else:
                plots.draw_histogram(panel, self.equations.equations, chosen[first].element)
        return panel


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
    extrapolated : dict
        For each (station, element), whether each day lies outside the equation's fitted range.
    fell_back : dict
        The same for whether a simpler regression was used, for want of a term of the full one.
    """

    equations: NeighborEquations
    days: Array
    forecasts: dict[tuple[str, str], Array]
    observed: dict[tuple[str, str], Array]
    warnings: tuple[Notice, ...]
    extrapolated: dict[tuple[str, str], Mask] = field(default_factory=dict)
    fell_back: dict[tuple[str, str], Mask] = field(default_factory=dict)

    @property
    def stations(self) -> list[str]:
        """The predictands."""
        return self.equations.stations

    def to_frame(self) -> "pandas.DataFrame":
        """Make a DataFrame of forecasts and observations, with a row for each station and day."""
        frame = forecast_columns(self, observed=True).to_frame(unit=self.equations.unit)
        return frame.astype({"date": "datetime64[ns]"})

    def plot(self, ax: Any = None, *, station: str | None = None) -> "Axes":
        """Draw one station's forecasts and observations by day, and return the axes.

        Parameters
        ----------
        ax : matplotlib Axes, optional
            Where to draw. By default a new figure is made.
        station : str, optional
            The predictand to show. By default it is the first.
        """
        station = predictand(self.stations, station)
        with drawing_on(ax) as panel:
            series = self.forecasts, self.observed, self.extrapolated
            plots.draw_forecast(panel, station, self.days, *series, self.equations.unit)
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
    comparison : dict
        With `compare`, the scores of "screening", "regression" and "least_squares". With recent
        errors it also has "screening_recent" and "regression_recent".
    """

    unit: str
    scores: tuple[NeighborScore, ...]
    warnings: tuple[Notice, ...]
    comparison: dict[str, tuple[NeighborScore, ...]] = field(default_factory=dict)

    def _headline(self) -> str:
        error = np.mean([score.errors.root_mean_square for score in self.scores])
        return f"a mean RMS error of {error:.2f} {self.unit}"

    def to_frame(self) -> "pandas.DataFrame":
        """Make a DataFrame with a row for each equation."""
        return score_columns(self).to_frame(unit=self.unit)

    def plot(self, ax: Any = None) -> "Axes":
        """Draw bars of each station's RMS error, or each compared method's, and return the axes.

        Parameters
        ----------
        ax : matplotlib Axes, optional
            Where to draw. By default a new figure is made.
        """
        with drawing_on(ax) as panel:
            plots.draw_errors(panel, score_columns(self), list(self.comparison), self.unit)
        return panel


def predictand(stations: list[str], name: object) -> str:
    """Find the one of `stations` that `name` means, or take the first for None."""
    if name is None:
        return stations[0]
    if (station := StationIndex(stations).match(str(name))) is None:
        hint = suggestion(str(name), stations) or f"; there are {excerpt(', '.join(stations), 80)}"
        raise InputError(
            f"the station {excerpt(str(name))} is not a predictand{hint}", argument="station"
        )
    return station


def forecast_columns(forecast: NeighborForecast, *, observed: bool = False) -> Columns:
    """Make a table with a row for each station and day."""
    stations, days, unit = forecast.stations, forecast.days, forecast.equations.unit
    data: dict[str, Any] = {
        "station": [station for station in stations for _ in days],
        "date": np.tile(days, len(stations)),
    }
    sources = {"": forecast.forecasts} | ({"observed_": forecast.observed} if observed else {})
    absent = np.full(len(days), np.nan)
    for prefix, values in sources.items():
        for element in ELEMENTS:
            series = [values.get((station, element), absent) for station in stations]
            data[f"{prefix}t{element}_{unit.lower()}"] = np.concatenate(series)
    marks = {"extrapolated": forecast.extrapolated}
    if forecast.equations.method == "regression":
        marks["fell_back"] = forecast.fell_back
    unmarked = np.zeros(len(days), dtype=bool)
    for name, marked in marks.items():
        for element in ELEMENTS:
            flags = [marked.get((station, element), unmarked) for station in stations]
            data[f"t{element}_{name}"] = np.concatenate(flags)
    return with_units(data, unit)


def score_columns(verification: NeighborVerification) -> Columns:
    """Make a table with a row for each equation that was scored."""
    scores, suffix = verification.scores, verification.unit.lower()
    data = {
        **fields_of(scores, "station", "element", "season"),
        "days": [score.errors.cases for score in scores],
        f"rms_error_{suffix}": [score.errors.root_mean_square for score in scores],
        f"mean_absolute_error_{suffix}": [score.errors.mean_absolute for score in scores],
        f"bias_{suffix}": [score.errors.mean_algebraic for score in scores],
        **fields_of(scores, "reduction_of_variance"),
    }
    for method, own in verification.comparison.items():
        errors = {(s.station, s.element, s.season): s.errors.root_mean_square for s in own}
        data[f"{method}_rms_error_{suffix}"] = [
            errors[s.station, s.element, s.season] for s in scores
        ]
    return with_units(data, verification.unit)
