"""A network's equations: the days and stations that each is fitted on, and what comes out."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from port.arguments import date_text, names_in, one_of, whole_number
from port.errors import InputError, Notice, counted
from port.fortran.real import Array, Mask
from port.methods.neighbors import checks, plots, tables
from port.methods.neighbors.checks import GrossError
from port.methods.neighbors.equations import NeighborEquations, equation_title
from port.methods.neighbors.fitting import screened
from port.methods.periods import GROUPINGS, Season, within
from port.methods.screening import complete_cases
from port.plotting import drawing_on
from port.progress import tracked
from port.reading import Source, as_sources
from port.results import Result, data_frame, public
from port.weather.tables.daily import ELEMENTS, Network, read_network
from port.weather.times import month_of
from port.weather.units import scale_of

SIGNIFICANCE = 0.02
FEWEST_DAYS = 10
_LEAST_SHARE_COMPLETE = 0.25


@dataclass(frozen=True)
class SampleTest:
    """Student's two-tailed test of a sample's mean against that of all the days.

    Attributes
    ----------
    station : str
        A predictor or a predictand.
    element : str
        "max" or "min", for the day's maximum or minimum temperature.
    season : str
        A season such as "winter", a month such as "Jan", or "year" for all months.
    sample_mean, population_mean : float
        The mean of the sampled days, and of all the season's days [°F or °C].
    probability : float
        The chance of so large a difference in a random sample, from 0 to 1.
    passed : bool
        Whether that chance is at least 0.02, the report's level.
    """

    station: str
    element: str
    season: str
    sample_mean: float
    population_mean: float
    probability: float

    @property
    def passed(self) -> bool:
        return not self.probability < SIGNIFICANCE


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
    """

    equations: NeighborEquations
    points: tuple[Array, ...]
    sample_tests: tuple[SampleTest, ...]
    warnings: tuple[Notice, ...]
    gross_errors: tuple[GrossError, ...] = ()

    def _headline(self) -> str:
        shares = [equation.reduction_of_variance for equation in self.equations.equations]
        fit = f"with a mean reduction of variance of {np.mean(shares):.1%}"
        return f"{counted(len(shares), 'equation')}, {fit}"

    def to_frame(self, kind: str = "equations") -> Any:
        """One of the tables as a DataFrame.

        Parameters
        ----------
        kind : str
            "equations", "gross_errors" or "sample_tests".
        """
        kind = one_of("kind", kind, ("equations", "gross_errors", "sample_tests"))
        unit = self.equations.unit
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
            "scatter" shows one equation's days and its cubic. "histogram" shows the reductions of
            variance of all the equations for one element.
        station, season : str, optional
            Which equation a scatter diagram shows. Each is by default the first.
        element : str, optional
            "max" or "min". By default it is the first that has an equation.
        """
        kind = one_of("kind", kind, ("scatter", "histogram"))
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
    rng = np.random.default_rng(seed)
    tests: list[SampleTest] = []
    fitted, left_out, skipped = [], [], []
    for season in GROUPINGS[by]:
        days = population = in_period & np.isin(month_of(network.days), season.months)
        if not days.any():
            continue
        if sample is not None:
            days = _drawn(population, np.hstack(list(readings.values())), sample, rng, season)
            tests += _tests(readings, days, population, sources + targets, season)
        for extreme, table in readings.items():
            for column, station in enumerate(
                tracked(targets, f"stations, {season.name} {extreme}"), len(sources)
            ):
                y, x = table[days, column], table[days, : len(sources)]
                offered = [n for n, name in enumerate(sources) if name != station]
                rows, kept = complete_cases(y, x[:, offered], _LEAST_SHARE_COMPLETE, FEWEST_DAYS)
                usable = [offered[n] for n in kept]
                if rows.sum() < FEWEST_DAYS or not usable or np.ptp(y[rows]) == 0:
                    skipped.append(equation_title(station, extreme, season.name))
                    continue
                left_out += [sources[n] for n in sorted({*offered} - {*usable})]
                names = [sources[n] for n in usable]
                fitted.append(
                    screened(y[rows], x[rows][:, usable], names, station, extreme, season)
                )
    if not fitted:
        raise InputError(
            f"no predictand varies over {FEWEST_DAYS} days of a season shared with a predictor"
        )
    used = network.days[in_period]
    equations = NeighborEquations(unit, str(used[0]), str(used[-1]), tuple(e for e, _ in fitted))
    notices = (
        *network.notices,
        *checks.gross_error_notices(gross, unit, dropped=drop_gross_errors),
        *checks.turning_notices(equations.equations),
        *_notices(left_out, skipped, tests),
    )
    points = tuple(p for _, p in fitted)
    return NeighborDerivation(equations, points, tuple(tests), notices, tuple(gross))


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


def _drawn(
    population: Mask, table: Array, size: int, rng: np.random.Generator, season: Season
) -> Mask:
    """The same random days for every station: from those with nothing missing, if enough are."""
    complete = population & np.isfinite(table).all(axis=1)
    pool = np.flatnonzero(complete if complete.sum() >= size else population)
    if not FEWEST_DAYS <= size <= len(pool):
        cause = f"{season.name} has {len(pool)} days, and a sample needs {FEWEST_DAYS} or more"
        raise InputError(f"a sample of {size} days cannot be drawn: {cause}")
    return np.isin(np.arange(len(population)), rng.choice(pool, size, replace=False))


def _tests(
    readings: dict[str, Array], days: Mask, population: Mask, names: list[str], season: Season
) -> Iterator[SampleTest]:
    from scipy import stats

    for extreme, table in readings.items():
        for station, column in dict(zip(names, table.T, strict=True)).items():
            drawn = column[days & np.isfinite(column)]
            if len(drawn) > 1 and np.ptp(drawn) > 0:
                mean = float(np.nanmean(column[population]))
                chance = float(stats.ttest_1samp(drawn, mean).pvalue)
                yield SampleTest(station, extreme, season.name, float(drawn.mean()), mean, chance)


def _notices(left_out: list[str], skipped: list[str], tests: list[SampleTest]) -> Iterator[Notice]:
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
    if failed := sum(not test.passed for test in tests):
        message = (
            f"{failed} of {len(tests)} sample means differ from their population's at the "
            f"{SIGNIFICANCE} level; chance alone gives about {SIGNIFICANCE * len(tests):.0f}"
        )
        yield Notice("sample-differs", failed, message)
