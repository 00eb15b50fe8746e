"""All of a network's equations by one method, with their cross-validated errors."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from port.core.arrays import Array, Mask
from port.core.errors import InputError
from port.core.progress import tracked
from port.core.times import month_of
from port.methods.neighbors.equations import NeighborEquations, equation_title
from port.methods.neighbors.fitting import FEWEST_DAYS, Fitted, SeasonTable
from port.methods.neighbors.recent import best_weight, recent_bias
from port.methods.neighbors.regression import RegressionTable
from port.methods.neighbors.terms import Terms, readings
from port.methods.shared.seasons import Season
from port.weather.tables.daily import Network

TOO_FEW_DAYS = f"no predictand varies over {FEWEST_DAYS} days of a season shared with a predictor"


@dataclass(frozen=True)
class Sample:
    """The stations, elements and days that a derivation uses."""

    network: Network
    sources: list[str]
    targets: list[str]
    elements: list[str]
    unit: str
    in_period: Mask
    season_days: dict[Season, Mask]


def days_by_season(days: Array, in_period: Mask, seasons: Sequence[Season]) -> dict[Season, Mask]:
    """Mark the period's days in each season that has any."""
    months = month_of(days)
    marked = {season: in_period & np.isin(months, season.months) for season in seasons}
    return {season: own for season, own in marked.items() if own.any()}


def screening_tables(sample: Sample) -> list[SeasonTable]:
    """Make the table of each season and element for the report's method."""
    network, sources, targets = sample.network, sample.sources, sample.targets
    tables = {e: readings(network, sources + targets, e, sample.unit) for e in sample.elements}
    return [
        SeasonTable(table[days], network.days[days], sources, targets, element, season)
        for season, days in sample.season_days.items()
        for element, table in tables.items()
    ]


def regression_fits(sample: Sample, *, plain: bool = False) -> list[Fitted]:
    """Fit the regression of each season, element and predictand that has the days."""
    network, unit, fits = sample.network, sample.unit, []
    terms = {e: Terms.of(network, sample.sources, e, unit) for e in sample.elements}
    observed = {e: readings(network, sample.targets, e, unit) for e in sample.elements}
    for season, days in sample.season_days.items():
        for element in sample.elements:
            own, dates = terms[element].on(days), network.days[days]
            table = RegressionTable(own, dates, sample.sources, element, season, plain=plain)
            stations = tracked(sample.targets, f"stations, {season.name} {element}")
            for station, y in zip(stations, observed[element][days].T, strict=True):
                if fit := table.fitted(station, y):
                    fits.append(fit)
    return fits


def equations_of(sample: Sample, fits: Sequence[Fitted], *, recent: bool) -> NeighborEquations:
    """Gather the equations, choose the weight of recent errors, and add each one's score."""
    if not fits:
        raise InputError(TOO_FEW_DAYS)
    days = sample.network.days[sample.in_period]
    rows = {season.name: own[sample.in_period] for season, own in sample.season_days.items()}
    pairs = dict.fromkeys((fit.equation.station, fit.equation.element) for fit in fits)
    column = {pair: n for n, pair in enumerate(pairs)}
    places = [
        (rows[each.season], column[each.station, each.element])
        for each in (fit.equation for fit in fits)
    ]
    errors = np.full((len(days), len(pairs)), np.nan)
    for fit, place in zip(fits, places, strict=True):
        errors[place] = fit.held_out_errors
    weight = best_weight(errors, days, sample.unit)
    if recent:
        errors -= recent_bias(errors, days, weight, sample.unit)
    return NeighborEquations(
        sample.unit,
        str(days[0]),
        str(days[-1]),
        tuple(
            replace(fit.equation, cross_validated_error=_root_mean_square(errors[place]))
            for fit, place in zip(fits, places, strict=True)
        ),
        method="regression" if fits[0].equation.regressions else "screening",
        candidates=tuple(sample.sources),
        recent=recent,
        recent_weight=weight,
    )


def not_fitted(sample: Sample, derived: NeighborEquations) -> Iterator[str]:
    """Name the equations that the sample asks for and `derived` lacks."""
    made = {(each.station, each.element, each.season) for each in derived.equations}
    for season in sample.season_days:
        for element in sample.elements:
            for station in sample.targets:
                if (station, element, season.name) not in made:
                    yield equation_title(station, element, season.name)


def _root_mean_square(errors: Array) -> float | None:
    known = errors[np.isfinite(errors)]
    return float(np.sqrt((known**2).mean())) if known.size else None
