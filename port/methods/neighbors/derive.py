"""A network's equations: the days and stations that each is fitted on, and what comes out."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from port.core.arguments import names_in, one_of, switch, whole_number
from port.core.arrays import Array, Mask
from port.core.errors import InputError
from port.core.notices import Notice
from port.core.results import Result, public
from port.core.times import month_of
from port.core.words import counted
from port.methods.neighbors import checks, plots, tables
from port.methods.neighbors.checks import GrossError
from port.methods.neighbors.degrees import DegreeTrial, degree_trials, sufficient_degree
from port.methods.neighbors.equations import DEGREES, NeighborEquations
from port.methods.neighbors.fitting import FEWEST_DAYS, SeasonTable
from port.methods.neighbors.sampling import Sampler
from port.methods.neighbors.sampling import SampleTest as SampleTest
from port.methods.shared.seasons import GROUPINGS
from port.output.plotting import drawing_on
from port.reading import Source, as_sources
from port.transition import data_frame, date_text, within
from port.weather.quantities import scale_of
from port.weather.tables.daily import ELEMENTS, Network, read_network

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

    def to_frame(self, kind: str = "equations") -> Any:
        """One of the tables as a DataFrame.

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
            return data_frame(tables.degree_columns(self.degree_trials))
        if kind == "gross_errors":
            return data_frame(tables.gross_error_columns(self.gross_errors, unit), unit=unit)
        if kind == "sample_tests":
            return data_frame(tables.sample_test_columns(self.sample_tests, unit), unit=unit)
        return self.equations.to_frame()

    def plot(
        self,
        ax: Any = None,
        *,
        kind: str = "scatter",
        station: str | None = None,
        element: str | None = None,
        season: str | None = None,
    ) -> Any:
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
            station = plots.predictand(self.equations.stations, station)
        for name, wanted in (("station", station), ("element", element), ("season", season)):
            if wanted is not None:
                offered = dict.fromkeys(getattr(each, name) for each in chosen.values())
                choice = one_of(name, wanted, offered)
                chosen = {n: each for n, each in chosen.items() if getattr(each, name) == choice}
        first = min(chosen)
        with drawing_on(ax) as panel:
            if kind == "scatter":
                plots.draw_scatter(panel, self, first)
            elif kind == "sorted":
                plots.draw_sorted(panel, self, first)
            else:
                plots.draw_histogram(panel, self, chosen[first].element)
        return panel


@public
def derive_neighbors(
    data: Source | Sequence[Source],
    *,
    predictors: Sequence[str] = (),
    predictands: Sequence[str] = (),
    by: str = "season",
    start: str | None = None,
    end: str | None = None,
    sample: int | None = None,
    seed: int = 0,
    units: str | None = None,
    output_units: str | None = None,
    element: str | None = None,
    date_order: str | None = None,
    station_column: str | None = None,
    date_column: str | None = None,
    drop_gross_errors: bool = False,
    degree: int | str = 3,
    compare_degrees: bool = False,
) -> NeighborDerivation:
    """Derive equations that give stations' daily extremes from those of their neighbours.

    There is one for each predictand, element and season, by the method of NWS WR-146, section II.

    Parameters
    ----------
    data : path, DataFrame, or a list of them
        Daily maximum and minimum temperatures, as long or wide tables or GHCN-Daily files.
    predictors : list of str, optional
        The stations to forecast from. If none is named, they are all but the predictands.
    predictands : list of str, optional
        The stations to forecast. If none is named, they are all but the predictors. If both
        lists are empty, each station is forecast from all the others.
    by : str
        "season", "month" or "year": how the days are grouped, with an equation for each group.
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
    sample : int, optional
        Fit on so many random days of each season, as the report did. The least is 10.
    seed : int
        The seed of that random choice.
    output_units : str, optional
        "f" or "c": the unit of the equations. The default is °F if all the data are, else °C.
    drop_gross_errors : bool
        Whether to leave out the readings that are listed as likely gross errors.
    degree : int or "auto"
        The polynomials' degree, from 1 to 5. "auto" compares the degrees, and takes the lowest
        whose mean reduction of variance is within 0.005 of the best.
    compare_degrees : bool
        Whether to fit each degree to the stations' sorted readings, as the report did.

    Returns
    -------
    NeighborDerivation
        The equations, and the checks of the data.

    Examples
    --------
    >>> import port
    >>> derived = port.derive_neighbors("new_york.csv", predictands=["LGA"], start="2013-06")
    >>> first = derived.equations.equations[0]
    >>> first.station, first.element, first.season, first.days
    ('LGA', 'max', 'winter', 29)
    >>> table = derived.to_frame()
    """
    by, seed = one_of("by", by, GROUPINGS), whole_number("seed", seed)
    if sample is not None:
        sample = whole_number("sample", sample)
    if output_units is not None:
        output_units = one_of("output_units", output_units, ("F", "C"))
    if not isinstance(drop_gross_errors, int | np.bool_):
        raise InputError("`drop_gross_errors` is True or False")
    degrees: list[int | str] = [*DEGREES, "auto"]
    degree = one_of("degree", degree, degrees)
    compare_degrees = switch("compare_degrees", compare_degrees)
    network = read_network(
        as_sources(data),
        units=units,
        element=element,
        date_order=date_order,
        station_column=station_column,
        date_column=date_column,
    )
    sources, targets = _roles(network, predictors, predictands)
    unit = output_units or network.unit
    in_period = within(network.days, date_text(start), date_text(end))
    extremes = [
        extreme
        for extreme in ELEMENTS
        if element in (None, extreme) and any(extreme == each for _, each in network.celsius)
    ]
    stations = list(dict.fromkeys(sources + targets))
    gross = [
        e for each in extremes for e in _gross_errors(network, stations, each, in_period, unit)
    ]
    if drop_gross_errors:
        for error in gross:
            day = network.days == np.datetime64(error.day)
            network.celsius[error.station, error.element][day] = np.nan
    readings = {
        extreme: scale_of("temperature", unit).from_base(
            np.column_stack([network.series(name, extreme) for name in sources + targets])
        )
        for extreme in extremes
    }
    sampler = None if sample is None else Sampler(readings, sources + targets, sample, seed)
    seasons = []
    for season in GROUPINGS[by]:
        days = in_period & np.isin(month_of(network.days), season.months)
        if not days.any():
            continue
        if sampler:
            days = sampler.draw(days, season)
        for extreme, table in readings.items():
            seasons.append(SeasonTable(table[days], sources, targets, extreme, season))
    if not any(each.batches for each in seasons):
        raise InputError(
            f"no predictand varies over {FEWEST_DAYS} days of a season shared with a predictor"
        )
    trials = degree_trials(seasons) if compare_degrees or degree == "auto" else ()
    degree = sufficient_degree(trials) if degree == "auto" else int(degree)
    fitted = [fit for each in seasons for fit in each.fitted(degree)]
    used = network.days[in_period]
    equations = NeighborEquations(
        unit, str(used[0]), str(used[-1]), tuple(fit.equation for fit in fitted)
    )
    notices = (
        *network.notices,
        *checks.gross_error_notices(gross, unit, dropped=drop_gross_errors),
        *checks.turning_notices(equations.equations),
        *_notices(seasons),
        *(sampler.notices() if sampler else ()),
    )
    return NeighborDerivation(
        equations,
        tuple(fit.points for fit in fitted),
        tuple(sampler.tests) if sampler else (),
        notices,
        tuple(gross),
        trials,
        tuple(np.sort([fit.first_predictor, fit.points[1]]) for fit in fitted) if trials else (),
    )


def _gross_errors(
    network: Network, stations: list[str], element: str, in_period: Mask, unit: str
) -> Iterator[GrossError]:
    days, scale = network.days[in_period], scale_of("temperature", unit)
    celsius = np.column_stack([network.series(name, element)[in_period] for name in stations])
    wrong, expected = checks.gross_errors(celsius, days)
    for column, row in np.argwhere(wrong.T):
        value, likely = scale.from_base(np.array([celsius[row, column], expected[row, column]]))
        yield GrossError(stations[column], element, str(days[row]), float(value), float(likely))


def _roles(
    network: Network, predictors: Sequence[str], predictands: Sequence[str]
) -> tuple[list[str], list[str]]:
    """An empty list means all the other stations; two empty lists, each station from the rest."""
    sources, targets = (
        list(dict.fromkeys(map(network.need, names_in(names))))
        for names in (predictors, predictands)
    )
    rest = [name for name in network.stations if name not in sources + targets]
    if len(network.stations) < 2 or not ((sources or rest) and (targets or rest)):
        raise InputError("a predictor and a predictand are needed; give the data of more stations")
    return sources or rest, targets or rest


def _notices(seasons: list[SeasonTable]) -> Iterator[Notice]:
    left_out = [name for each in seasons for name in each.left_out]
    skipped = [title for each in seasons for title in each.skipped]
    if left_out:
        names = ", ".join(dict.fromkeys(left_out))
        message = (
            "some equations were fitted without these predictors, which are constant or missing "
            f"too often: {names}"
        )
        yield Notice("predictor-left-out", len(left_out), message)
    if skipped:
        message = (
            f"{counted(len(skipped), 'equation')} could not be fitted, first {skipped[0]}; each "
            f"needs a predictand that varies over {FEWEST_DAYS} days shared with a predictor"
        )
        yield Notice("no-equation", len(skipped), message)
