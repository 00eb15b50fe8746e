"""A network's equations: the days and stations that each is fitted on, and what comes out."""

from collections.abc import Iterator, Sequence

import numpy as np

from port.core import limits
from port.core.arguments import names_in, one_of, refusal, switch, whole_number
from port.core.arrays import Mask
from port.core.caller import option
from port.core.errors import InputError
from port.core.notices import Notices
from port.core.period import DateLike, Period
from port.core.results import public
from port.core.units import UNITS
from port.core.words import counted
from port.methods.neighbors import checks
from port.methods.neighbors.checks import GrossError
from port.methods.neighbors.degrees import DegreeTrial, degree_trials, sufficient_degree
from port.methods.neighbors.equations import DEGREES, METHODS
from port.methods.neighbors.fitting import FEWEST_DAYS, Fitted
from port.methods.neighbors.inputs import Data, read_data
from port.methods.neighbors.network_fit import (
    TOO_FEW_DAYS,
    Sample,
    days_by_season,
    equations_of,
    not_fitted,
    regression_fits,
    screening_tables,
)
from port.methods.neighbors.regression import MOST_PREDICTORS
from port.methods.neighbors.results import NeighborDerivation
from port.methods.neighbors.sampling import Sampler
from port.methods.neighbors.terms import readings
from port.methods.shared.seasons import GROUPINGS
from port.weather.tables.daily import ELEMENTS, Network


@public
def derive_neighbors(
    data: Data,
    *,
    predictors: Sequence[str] = (),
    predictands: Sequence[str] = (),
    seasons: str | None = None,
    by: str = "season",
    start: DateLike | None = None,
    end: DateLike | None = None,
    sample: int | None = None,
    seed: int = 0,
    units: str | None = None,
    input_units: str | None = None,
    output_units: str | None = None,
    element: str | None = None,
    date_order: str | None = None,
    station_column: str | None = None,
    date_column: str | None = None,
    drop_gross_errors: bool = False,
    degree: int | str = 3,
    compare_degrees: bool = False,
    method: str = "screening",
    recent: bool = False,
    exact_search: bool = False,
) -> NeighborDerivation:
    """Derive equations that give stations' daily extremes from those of their neighbours.

    There is one for each predictand, element and season.

    Parameters
    ----------
    data : path, DataFrame, or a list or dict of them
        Daily maximum and minimum temperatures, as long or wide tables or GHCN-Daily files.
        A dict's keys name the stations of tables that do not name their own.
    predictors : list of str, optional
        The stations to forecast from. If none is named, they are all but the predictands.
    predictands : list of str, optional
        The stations to forecast. If none is named, they are all but the predictors. If both
        lists are empty, each station is forecast from all the others.
    seasons : str, optional
        "season" (the default), "month" or "year": each such group of days has its own equations.
    by : str
        Another name for `seasons`.
    start, end : str, optional
        The first and the last year, month or day to use, like "2013", "2013-07" or "2013-07-30".
        A date or a time also serves. By default all the days are used.
    units : str, optional
        "us" or "si", for results in °F or °C. The default is °F if all the data are, else °C.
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
    sample : int, optional
        Fit on so many random days of each season, as the report did. The least is 10.
    seed : int
        The seed of that random choice.
    output_units : str, optional
        "f" or "c": another way to give `units` as "us" or "si".
    drop_gross_errors : bool
        Whether to leave out the readings that are listed as likely gross errors.
    degree : int or "auto"
        The polynomials' degree, from 1 to 5. "auto" compares the degrees, and takes the lowest
        whose mean reduction of variance is within 0.005 of the best.
    compare_degrees : bool
        Whether to fit each degree to the stations' sorted readings, as the report did.
    method : str
        "screening" is the method of NWS WR-146, section II. "regression" is a ridge regression on
        the predictors' two extremes, their day before, and the time of year.
    recent : bool
        Whether the equations' forecasts are to be corrected by their recent errors.
    exact_search : bool
        Whether screening fits every station at every step, however large the network.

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
    seasons = by if seasons is None else one_of("seasons", seasons, GROUPINGS)
    if by not in ("season", seasons):
        raise _disagreement("seasons", "by")
    if sample is not None:
        sample = whole_number("sample", sample)
    if output_units is not None:
        output_units = one_of("output_units", output_units, ("F", "C"))
    if not isinstance(drop_gross_errors, int | np.bool_):
        raise refusal("drop_gross_errors", drop_gross_errors, "True or False")
    degrees: list[int | str] = [*DEGREES, "auto"]
    degree = one_of("degree", degree, degrees)
    compare_degrees = switch("compare_degrees", compare_degrees)
    method, recent = one_of("method", method, METHODS), switch("recent", recent)
    exact_search = switch("exact_search", exact_search)
    if method == "regression":
        _refuse_screening_options(
            degree=degree != 3, compare_degrees=compare_degrees, exact_search=exact_search
        )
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
    sources, targets = _roles(network, predictors, predictands)
    if unit and output_units not in (None, unit):
        raise _disagreement("units", "output_units")
    unit = unit or output_units or network.unit
    in_period = period.select(network.days)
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
    season_days = days_by_season(network.days, in_period, GROUPINGS[seasons])
    sampler = None
    if sample is not None:
        values = {each: readings(network, sources + targets, each, unit) for each in extremes}
        sampler = Sampler(values, sources + targets, sample, seed)
        season_days = {season: sampler.draw(days, season) for season, days in season_days.items()}
    used = Sample(network, sources, targets, extremes, unit, in_period, season_days)
    trials: tuple[DegreeTrial, ...] = ()
    if method == "regression":
        fitted = regression_fits(used)
        left_out = _left_out_of_regressions(fitted, sources)
    else:
        tables = screening_tables(used)
        if not any(each.batches for each in tables):
            raise InputError(TOO_FEW_DAYS)
        if compare_degrees or degree == "auto":
            trials = degree_trials(tables)
        degree = sufficient_degree(trials) if degree == "auto" else int(degree)
        fitted = [fit for each in tables for fit in each.fitted(degree, exact=exact_search)]
        left_out = [name for each in tables for name in each.left_out]
        _tell_of_pruning(sum(each.pruned for each in tables), notices)
    equations = equations_of(used, fitted, recent=recent)
    checks.warn_of_gross_errors(gross, unit, notices, dropped=drop_gross_errors)
    checks.warn_of_turning(equations.equations, notices)
    _warn_of_gaps(left_out, list(not_fitted(used, equations)), notices)
    if sampler:
        sampler.warn(notices)
    return NeighborDerivation(
        equations=equations,
        points=tuple(fit.points for fit in fitted),
        sample_tests=tuple(sampler.tests) if sampler else (),
        warnings=notices.freeze(),
        gross_errors=tuple(gross),
        degree_trials=trials,
        sorted_points=tuple(
            np.sort([fit.first_predictor, fit.points[1]]) for fit in fitted if trials
        ),
    )


def _disagreement(name: str, other_name: str) -> InputError:
    cause = f"{option(name)} and {option(other_name)} disagree; give only {option(name)}"
    return InputError(cause, argument=other_name)


def _gross_errors(
    network: Network, stations: list[str], element: str, in_period: Mask, unit: str
) -> Iterator[GrossError]:
    days, scale = network.days[in_period], UNITS[unit].scale
    celsius = np.column_stack([network.series(name, element)[in_period] for name in stations])
    wrong, expected = checks.gross_errors(celsius, days)
    for column, row in np.argwhere(wrong.T):
        value, likely = scale.from_base(np.array([celsius[row, column], expected[row, column]]))
        yield GrossError(stations[column], element, str(days[row]), float(value), float(likely))


def _roles(
    network: Network, predictors: Sequence[str], predictands: Sequence[str]
) -> tuple[list[str], list[str]]:
    """Find the predictors and predictands. An empty list means all the other stations."""
    sources, targets = (
        list(dict.fromkeys(map(network.need, names_in(names))))
        for names in (predictors, predictands)
    )
    named = {*sources, *targets}
    rest = [name for name in network.stations if name not in named]
    if len(network.stations) < 2 or not ((sources or rest) and (targets or rest)):
        raise InputError("a predictor and a predictand are needed; give the data of more stations")
    if (count := len(sources or rest)) > limits.NEIGHBOR_PREDICTORS:
        cause = f"{count:,} stations are predictors, past the limit of "
        cause += f"{limits.NEIGHBOR_PREDICTORS:,}; name the nearest with {option('predictors')}"
        raise InputError(f"{cause}, or split the network by region", argument="predictors")
    return sources or rest, targets or rest


def _refuse_screening_options(**given: bool) -> None:
    for name, is_given in given.items():
        if is_given:
            cause = f"{option(name)} is for screening, and not for {option('method', 'regression')}"
            raise InputError(cause, argument=name)


def _left_out_of_regressions(fitted: list[Fitted], sources: list[str]) -> list[str]:
    """Name the predictors that an equation lacks although it had room for all."""
    left_out = []
    for equation in (fit.equation for fit in fitted):
        offered = [name for name in sources if name != equation.station]
        if len(offered) <= MOST_PREDICTORS:
            left_out += [name for name in offered if name not in equation.predictors]
    return left_out


def _tell_of_pruning(count: int, notices: Notices) -> None:
    message = (
        f"the search for the predictors of {counted(count, 'equation')} was pruned, so a rare one "
        f"may differ from the report's; {option('exact_search', True)} tries every station"
    )
    notices.add("search-pruned", count, message)


def _warn_of_gaps(left_out: list[str], skipped: list[str], notices: Notices) -> None:
    if left_out:
        names = ", ".join(dict.fromkeys(left_out))
        message = (
            "some equations were fitted without these predictors, which are constant or missing "
            f"too often: {names}"
        )
        notices.add("predictor-left-out", len(left_out), message)
    if skipped:
        message = (
            f"{counted(len(skipped), 'equation')} could not be fitted, first {skipped[0]}; each "
            f"needs a predictand that varies over {FEWEST_DAYS} days shared with a predictor"
        )
        notices.add("no-equation", len(skipped), message)
