"""Derives the equations of every station, season and part of the day."""

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np

from port.core.arrays import Mask
from port.core.notices import Notice, Notices
from port.core.period import DateLike
from port.core.progress import tracked
from port.core.results import Result, public
from port.core.times import month_of
from port.core.words import counted
from port.fortran.namelist import DeckSource
from port.methods.pop import timing
from port.methods.pop.amounts import check_default_lag
from port.methods.pop.candidates import field_candidates, network_candidates, trend_candidate
from port.methods.pop.data import PopData
from port.methods.pop.deck import PopDeck
from port.methods.pop.equations import FIELD_KINDS, LOGISTIC, SCREENING, PopEquation, PopEquations
from port.methods.pop.fitting import (
    FEWEST_CASES,
    LEAST_SHARE_COMPLETE,
    Sample,
    by_logistic,
    by_screening,
)
from port.methods.shared.seasons import GROUPINGS, Season

if TYPE_CHECKING:
    import pandas

PLAIN = "plain"
"""The baseline of a comparison: logistic regression on one place of each field."""
_TRANSITIONS = ("spring", "autumn")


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
    data = PopData(PopDeck.read(deck), notices)
    equations = derive_from(data, notices, start, end)
    return PopDerivation(equations, data.fills.warnings(notices))


def derive_from(
    data: PopData,
    notices: Notices,
    start: DateLike | None = None,
    end: DateLike | None = None,
    method: str | None = None,
) -> PopEquations:
    """Derive every station's equations from data that have been read, by default by METHOD."""
    deck, reports = data.deck, data.occurrences
    wet, starts = reports.whole, reports.starts
    training = deck.dates("DERIVE", starts, start, end) & np.isfinite(wet).any(axis=1)
    kept = [n for n in range(len(reports.stations)) if np.isfinite(wet[training, n]).any()]
    method = method or deck.method or SCREENING
    network = network_candidates(data, kept, extended=method == LOGISTIC)
    months, parts, trend = month_of(starts), data.parts(starts), trend_candidate(data)
    groups = [
        (season, part, training & np.isin(months, season.months) & (parts == part))
        for season in GROUPINGS[deck.seasons]
        for part in sorted(set(parts[:2].tolist()))
    ]
    equations: list[PopEquation] = []
    leaks: list[str] = []
    for column in tracked(kept, "stations"):
        station, own = reports.stations[column], []
        usual = field_candidates(data, station, training, extended=method == LOGISTIC) + network
        for season, part, periods in groups:
            cases = periods & np.isfinite(wet[:, column])
            if cases.sum() >= FEWEST_CASES:
                offered = [*usual, trend] if season.name in _TRANSITIONS else usual
                sample = Sample.of(offered, wet[:, column], starts, cases)
                own.append(_equation(deck, method, station, season, part, sample))
                leaks += _leaks(own[-1], sample)
        if not own:
            cause = f"{station} has under {FEWEST_CASES} observations in every season"
            raise deck.error(f"{cause}; leave it out, or try SEASONS='year'", "DERIVE", "SEASONS")
        equations += own
    if not equations:
        raise deck.error("the DERIVE period holds no observation", "DERIVE")
    days = starts[training].astype("datetime64[D]")
    derived = PopEquations(
        period=deck.period,
        start_hour=deck.first_hour,
        field_lag=deck.lag,
        threshold=deck.threshold,
        first_day=str(days[0]),
        last_day=str(days[-1]),
        equations=tuple(equations),
        method=SCREENING if method == SCREENING else LOGISTIC,
    )
    check_default_lag(data, training, notices)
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
            if periods.sum() >= FEWEST_CASES and has[periods].mean() < LEAST_SHARE_COMPLETE
        ]:
            message = (
                f"{field.file}: {field.name} is missing for over a quarter of the periods of "
                f"{', '.join(sparse)}, so those equations may go without it; check its times"
            )
            notices.add("sparse-field", len(sparse), message)


def _equation(
    deck: PopDeck, method: str, station: str, season: Season, part: str, sample: Sample
) -> PopEquation:
    frequency = float(sample.wet.mean())
    blank = PopEquation(
        station, season.name, season.months, part, frequency, (), len(sample.wet), frequency
    )
    if method == SCREENING:
        return by_screening(blank, sample, deck)
    return by_logistic(blank, sample, deck, is_plain=method == PLAIN)


def _leaks(equation: PopEquation, sample: Sample) -> list[str]:
    """Describe each field of an equation that parts its wet cases from its dry ones."""
    used = {str(term) for term in equation.terms if term.kind in FIELD_KINDS}
    return [
        f"{term} tells the wet periods at {equation.station} from the dry ones"
        for term, values in zip(sample.terms, sample.x.T, strict=True)
        if str(term) in used and timing.separates(values, sample.wet)
    ]
