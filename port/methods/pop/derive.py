"""Screens the fields, the network's previous precipitation and the day of the year."""

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np

from port.core.arrays import Array, Mask
from port.core.notices import Notice, Notices
from port.core.period import DateLike
from port.core.progress import tracked
from port.core.results import Result, public
from port.core.times import day_of_year, month_of
from port.core.words import counted
from port.fortran.namelist import DeckSource
from port.methods.pop import timing
from port.methods.pop.data import PopData
from port.methods.pop.deck import PopDeck
from port.methods.pop.equations import (
    DAY_OF_YEAR,
    FIELD_KINDS,
    PRECIPITATION,
    FieldKey,
    PopEquation,
    PopEquations,
    PopTerm,
)
from port.methods.pop.fields import Field
from port.methods.screening import MOST_CANDIDATES_BY_PAIRS, Screening, complete_cases, screen
from port.methods.shared.seasons import GROUPINGS, Season
from port.weather.tables.places import distance

if TYPE_CHECKING:
    import pandas

FEWEST_CASES = 30
_LEAST_SHARE_COMPLETE = 0.75
_SURE_GAIN, _LEAST_GAIN = 0.02, 0.01
"""In the reduction of variance, for each predictor: twice as much for a pair."""
_SIGNIFICANCE = 0.05
_TRANSITIONS = ("spring", "autumn")
_Offered: TypeAlias = dict[tuple[FieldKey, str], Array]
"""The values of each candidate, by its field and place."""


@dataclass(frozen=True, repr=False)
class PopDerivation(Result):
    """The result of `derive_pop`.

    Attributes
    ----------
    equations : PopEquations
        The equations, which can be saved or given to `forecast_pop`.
    warnings : tuple of Notice
        What was assumed or left out.
    """

    equations: PopEquations
    warnings: tuple[Notice, ...]

    def _headline(self) -> str:
        own = self.equations
        return f"{counted(len(own.equations), 'equation')}, {own.first_day} to {own.last_day}"

    def to_frame(self) -> "pandas.DataFrame":
        """Make a DataFrame with a row for each term, as `PopEquations.to_frame` gives it."""
        return self.equations.to_frame()


@public
def derive_pop(
    deck: DeckSource | PopDeck, *, start: DateLike | None = None, end: DateLike | None = None
) -> PopDerivation:
    """Derive equations for the probability of precipitation at each station (NWS TDL-39).

    Parameters
    ----------
    deck : path, bytes, open file or mapping
        A &POP deck, whose names `wxport pop derive --help` lists. In a mapping, a table may be
        a DataFrame and a grid may be an xarray Dataset.
    start, end : str or datetime, optional
        The first and the last year, month, day or hour [UTC], in place of those of `DERIVE`.

    Returns
    -------
    PopDerivation
        The equations, and the warnings about the data.

    Examples
    --------
    >>> import port
    >>> first = port.derive_pop("pop.nml").equations.equations[0]
    >>> first.station, [str(term) for term in first.terms]
    ('WEST', ['Z(40N 95W)', 'D(35N 95W)'])
    """
    notices = Notices()
    equations = derive_from(PopData(PopDeck.read(deck), notices), notices, start, end)
    return PopDerivation(equations, notices.freeze())


def derive_from(
    data: PopData, notices: Notices, start: DateLike | None = None, end: DateLike | None = None
) -> PopEquations:
    """Derive every station's equations from data that have been read."""
    deck, reports = data.deck, data.occurrences
    wet, starts = reports.whole, reports.starts
    training = deck.dates("DERIVE", starts, start, end) & np.isfinite(wet).any(axis=1)
    kept = [n for n in range(len(reports.stations)) if np.isfinite(wet[training, n]).any()]
    before = np.vstack([np.full(wet.shape[1], np.nan), wet[:-1]])
    shared: _Offered = {((PRECIPITATION, ""), reports.stations[n]): before[:, n] for n in kept}
    months, parts = month_of(starts), data.parts(starts)
    trend = {((DAY_OF_YEAR, ""), ""): day_of_year(starts)}
    groups = [
        (season, part, training & np.isin(months, season.months) & (parts == part))
        for season in GROUPINGS[deck.seasons]
        for part in sorted(set(parts[:2].tolist()))
    ]
    equations: list[PopEquation] = []
    leaks: list[str] = []
    for column in tracked(kept, "stations"):
        station, own = reports.stations[column], []
        usual = _near_fields(data, station, training) | shared
        for season, part, periods in groups:
            cases = periods & np.isfinite(wet[:, column])
            if cases.sum() >= FEWEST_CASES:
                offered = usual | trend if season.name in _TRANSITIONS else usual
                own.append(_equation(data, station, season, part, wet[:, column], offered, cases))
                for term in (each for each in own[-1].terms if each.kind in FIELD_KINDS):
                    values = offered[(term.kind, term.name), term.place][cases]
                    if timing.separates(values, wet[cases, column]):
                        leaks.append(f"{term} tells the wet periods at {station} from the dry ones")
        if not own:
            cause = f"{station} has under {FEWEST_CASES} reports in every season"
            raise deck.error(f"{cause}; leave it out, or try SEASONS='year'", "DERIVE", "SEASONS")
        equations += own
    if not equations:
        raise deck.error("the DERIVE period holds no report", "DERIVE")
    days = starts[training].astype("datetime64[D]")
    derived = PopEquations(
        period=deck.period,
        start_hour=deck.first_hour,
        field_lag=deck.lag,
        threshold=deck.threshold,
        first_day=str(days[0]),
        last_day=str(days[-1]),
        equations=tuple(equations),
    )
    _check_sparse_fields(data, groups, notices)
    timing.check_derivation(data, derived, notices)
    if leaks:
        message = f"{leaks[0]} without one mistake; check that it does not hold the answer"
        notices.add("near-perfect", len(leaks), message)
    plain = sum(not equation.terms for equation in equations)
    message = (
        f"no predictor explains enough in {counted(plain, 'equation')}, so the forecast there is "
        "always the climatology"
    )
    notices.add("climatology", plain, message)
    return derived


def accepted_steps(fit: Screening, candidates: int, by_pairs: bool) -> int:
    """Count the steps that pass the report's rules (a) to (c), with an F test for its judgement."""
    explained = np.append(0, fit.reduction_of_variance)
    for step, pair_gain in enumerate(fit.pair_gains):
        left, freedom = 1 - explained[step], fit.cases - step - 1
        single = _passes(explained[step + 1] - explained[step], 1, left, freedom, candidates)
        pairs = candidates * (candidates - 1) // 2
        if not (single or (by_pairs and _passes(pair_gain, 2, left, freedom, pairs))):
            return step
    return len(fit.selected)


def _passes(gain: float, added: int, left: float, freedom: int, tried: int) -> bool:
    """Judge a gain: in the doubtful band, by an F test with Bonferroni's correction."""
    from scipy.special import fdtrc

    if not _LEAST_GAIN * added <= gain < _SURE_GAIN * added:
        return bool(gain >= _SURE_GAIN * added)
    f = gain / added / (max(left - gain, 1e-12) / max(freedom - added, 1))
    return bool(fdtrc(added, max(freedom - added, 1), f) * tried < _SIGNIFICANCE)


def _near_fields(data: PopData, station: str, training: Mask) -> _Offered:
    offered: _Offered = {}
    for key, field in data.fields.items():
        columns = np.arange(len(field.places))
        if field.coordinates is not None and len(columns) > data.deck.nearest:
            if station in data.places:
                away = distance(*data.places[station], *field.coordinates)
                columns = np.sort(np.argsort(away, kind="stable")[: data.deck.nearest])
            elif len(columns) > MOST_CANDIDATES_BY_PAIRS // 3:
                raise data.deck.error(f"the grid is large, so PLACES must give {station}", "PLACES")
        values = field.at(data.occurrences.starts, 0, columns, any_run=True)
        if np.isnan(values[training]).all():
            raise timing.no_field_error(data.deck, key, field)
        offered |= {(key, field.places[n]): each for n, each in zip(columns, values.T, strict=True)}
    return offered


def _check_sparse_fields(
    data: PopData, groups: list[tuple[Season, str, Mask]], notices: Notices
) -> None:
    """Warn of a field that is often missing, which screening passes over as if it had no skill."""
    for field in data.fields.values():
        anywhere = np.isfinite(field.values).max(axis=2, keepdims=True)
        present = replace(field, values=anywhere)
        has = present.at(data.occurrences.starts, 0, np.array([0]), any_run=True)[:, 0] == 1
        if sparse := [
            f"{season.name} {part}"
            for season, part, periods in groups
            if periods.sum() >= FEWEST_CASES and has[periods].mean() < _LEAST_SHARE_COMPLETE
        ]:
            message = (
                f"{field.file}: {field.name} is missing for over a quarter of the periods of "
                f"{', '.join(sparse)}, so those equations may go without it; check its times"
            )
            notices.add("sparse-field", len(sparse), message)


def _equation(
    data: PopData,
    station: str,
    season: Season,
    part: str,
    wet: Array,
    offered: _Offered,
    cases: Mask,
) -> PopEquation:
    deck = data.deck
    x, y = np.column_stack([values[cases] for values in offered.values()]), wet[cases]
    rows, usable = complete_cases(y, x, _LEAST_SHARE_COMPLETE, FEWEST_CASES)
    frequency = float(y.mean())
    plain = PopEquation(
        station=station,
        season=season.name,
        months=season.months,
        part=part,
        constant=frequency,
        terms=(),
        cases=len(y),
        climatology=frequency,
    )
    if rows.sum() < FEWEST_CASES:
        return plain
    every = list(offered)
    x, y, names = x[rows][:, usable], y[rows], [every[column] for column in usable]
    trial = screen(x, y, terms=deck.terms, by_pairs=deck.pairs, cutoff=_LEAST_GAIN)
    chosen = trial.selected[: accepted_steps(trial, len(usable), deck.pairs)]
    fit = screen(x, y, terms=len(chosen), forced=chosen)
    steps = np.column_stack([fit.coefficients, fit.reduction_of_variance, fit.standard_error])
    terms = []
    for n, (coefficient, explained, error) in zip(fit.selected, steps.tolist(), strict=True):
        (kind, name), place = names[n]
        recorded = _record(data.fields[kind, name], x[:, n]) if (kind, name) in data.fields else {}
        terms.append(PopTerm(kind, place, coefficient, explained, error, name, **recorded))
    return replace(plain, constant=float(fit.intercept), terms=tuple(terms), cases=fit.cases)


def _record(field: Field, sample: Array) -> dict[str, Any]:
    """Record what a later forecast needs to tell whether its field is the same quantity."""
    return {
        "source": field.name,
        "unit": field.unit,
        "levels": field.levels,
        "lag": field.lag,
        "lowest": float(sample.min()),
        "highest": float(sample.max()),
    }
