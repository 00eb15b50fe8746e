"""Derives the five sets of section 3."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np

from port.core.arrays import Array, Mask
from port.core.notices import Notice, Notices
from port.core.period import DateLike
from port.core.progress import tracked
from port.core.results import Result, public
from port.core.times import hour_of, month_of
from port.core.words import counted
from port.fortran.namelist import DeckSource
from port.methods.mos.data import MosData
from port.methods.mos.deck import MosDeck
from port.methods.mos.equations import (
    FALL_BACK,
    GRID,
    HARMONIC,
    HARMONICS,
    OBSERVATION,
    SETS,
    MosEquation,
    MosEquations,
    MosTerm,
    Predictor,
)
from port.methods.mos.leaks import honest_predictors
from port.methods.screening import complete_cases, screen
from port.methods.shared.scores import check_near_perfect
from port.methods.shared.seasons import GROUPINGS, Season

if TYPE_CHECKING:
    import pandas

FEWEST_CASES = 30
NEAR_PERFECT = 0.995
"""The reduction of variance that draws a warning."""
_LEAST_SHARE_COMPLETE = 0.75
_CASES_A_TERM = 15


@dataclass(frozen=True, repr=False)
class MosDerivation(Result):
    """The result of `derive_mos`.

    Attributes
    ----------
    equations : MosEquations
        The equations, which can be saved or given to `forecast_mos`.
    warnings : tuple of Notice
        What was assumed or left out.
    """

    equations: MosEquations
    warnings: tuple[Notice, ...]

    def _headline(self) -> str:
        own = self.equations
        return f"{counted(len(own.equations), 'equation')}, {own.first_day} to {own.last_day}"

    def to_frame(self) -> "pandas.DataFrame":
        """Make a DataFrame with a row for each term, as `MosEquations.to_frame` gives it."""
        return self.equations.to_frame()


@public
def derive_mos(
    deck: DeckSource | MosDeck, *, start: DateLike | None = None, end: DateLike | None = None
) -> MosDerivation:
    """Derive equations for a station's temperature from a model's output (TDL Office Note 78-2).

    Parameters
    ----------
    deck : path, bytes, open file or mapping
        A &MOS deck, whose names `wxport mos derive --help` lists. In a mapping, a table may be
        a DataFrame and a grid may be an xarray Dataset.
    start, end : str or datetime, optional
        The first and the last year, month, day or hour [UTC], in place of those of `DERIVE`.

    Returns
    -------
    MosDerivation
        The equations, and the warnings about the data.

    Examples
    --------
    >>> import port
    >>> equations = port.derive_mos("mos.nml").equations
    >>> equations.ranking("OBS", 6)[:3]
    ['theta', 'cloud', 'obs temperature']
    """
    notices = Notices()
    equations = derive_from(MosData(MosDeck.read(deck), notices), notices, start, end)
    return MosDerivation(equations, notices.freeze())


def derive_from(
    data: MosData, notices: Notices, start: DateLike | None = None, end: DateLike | None = None
) -> MosEquations:
    """Derive the deck's sets from data that have been read."""
    deck = data.deck
    training = deck.dates("DERIVE", data.runs, start, end)
    offered = honest_predictors(data, training, notices)
    observed = any(np.isfinite(data.values(p)).any() for p in offered if p.source == OBSERVATION)
    asked = {*deck.sets, *(FALL_BACK.get(name) for name in deck.sets)}
    sets = [name for name in SETS if name in asked and (observed or name not in FALL_BACK)]
    equations: list[MosEquation] = []
    sparse: set[str] = set()
    months = month_of(data.runs)
    groups = [
        (name, season, runs, hours)
        for season in GROUPINGS[deck.seasons]
        if (runs := training & np.isin(months, season.months)).any()
        for name in sets
        for hours in (
            [data.projections] if name.startswith("ID") else [[h] for h in data.projections]
        )
    ]
    for name, season, runs, hours in tracked(groups, "groups of equations"):
        candidates = _candidates(deck, offered, name, hours)
        equations += _equations(data, candidates, name, season, runs, hours, sparse)
    if not equations:
        cause = f"no station has {FEWEST_CASES} complete cases in a season; try SEASONS='year'"
        raise deck.error(cause, "DERIVE", "SEASONS")
    message = (
        "the sets that use observations are left out, because the table has no OBSERVATIONS at "
        "OBS_HOUR"
    )
    notices.add("no-observations", len(asked & set(SETS)) - len(sets), message)
    lacking = len(data.stations) * sum(len(hours) for *_, hours in groups) - len(equations)
    message = (
        f"{counted(lacking, 'equation')} had under {FEWEST_CASES} cases and could not be derived; "
        "try SEASONS='year' or a longer DERIVE period"
    )
    notices.add("no-equation", lacking, message)
    few = sum(each.cases < _CASES_A_TERM * len(each.terms) for each in equations)
    message = (
        f"{counted(few, 'equation')} had under {_CASES_A_TERM} cases for each term, and may fit "
        "noise; try SEASONS='year' or fewer TERMS"
    )
    notices.add("few-cases", few, message)
    message = (
        "some equations were not offered these predictors, which are constant or often missing"
    )
    notices.add("predictor-left-out", len(sparse), f"{message}: {', '.join(sorted(sparse))}")
    check_near_perfect(_explained(equations), NEAR_PERFECT, notices)
    days = data.runs[training].astype("datetime64[D]")
    return MosEquations(
        unit=data.unit,
        cycle=int(hour_of(data.runs[:1])[0]),
        first_day=str(days[0]),
        last_day=str(days[-1]),
        equations=tuple(equations),
    )


def _explained(equations: list[MosEquation]) -> dict[str, float]:
    """Average the reduction of variance over the seasons, by set, projection and station."""
    shares = defaultdict(list)
    for each in equations:
        name = f"{each.set} at {each.projection} h for {each.station}"
        # Adjusted for the number of terms, or a short sample would look perfect.
        freedom = max(each.cases - len(each.terms) - 1, 1)
        shares[name].append(1 - (1 - each.reduction_of_variance) * (each.cases - 1) / freedom)
    return {name: float(np.mean(own)) for name, own in shares.items()}


def _candidates(
    deck: MosDeck, honest: list[Predictor], set_name: str, hours: list[int]
) -> list[Predictor]:
    """List what a set screens: the fields near its hour or, for the ID sets, all, smoothed."""
    model = [each for each in honest if each.source != OBSERVATION]
    observations = [each for each in honest if each.source == OBSERVATION]
    if set_name.startswith("ID"):
        offered = [each for each in model if each.source != GRID]
    else:
        nearest: dict[str, int] = {}
        for each in model:
            nearest[each.kind] = min(nearest.get(each.kind, 10**9), abs(each.hour - hours[0]))
        offered = [p for p in model if abs(p.hour - hours[0]) <= max(deck.window, nearest[p.kind])]
    if deck.harmonics == "all" or (deck.harmonics == "id" and set_name.startswith("ID")):
        offered += [Predictor(HARMONIC, name, 0) for name in HARMONICS]
    return offered + (observations if set_name in FALL_BACK else [])


def _equations(
    data: MosData,
    candidates: list[Predictor],
    set_name: str,
    season: Season,
    runs: Mask,
    hours: list[int],
    sparse: set[str],
) -> Iterator[MosEquation]:
    cutoff = data.deck.cutoff / 100 if set_name == "CUTOFF" else 0.0
    for n, station in enumerate(data.stations):
        x = np.column_stack([data.values(each)[n, runs] for each in candidates])
        y = np.column_stack([data.observed(hour)[n, runs] for hour in hours])
        rows, usable = complete_cases(y, x, _LEAST_SHARE_COMPLETE, FEWEST_CASES)
        if rows.sum() < FEWEST_CASES:
            continue
        sparse |= {each.kind for each in candidates} - {candidates[at].kind for at in usable}
        fit = screen(x[rows][:, usable], y[rows], terms=data.deck.terms, cutoff=cutoff)
        columns = [usable[column] for column in fit.selected]
        chosen = [_term(data, candidates[column], x[rows, column]) for column in columns]
        for at, hour in enumerate(hours):
            slopes = fit.coefficients[:, at].tolist()
            yield MosEquation(
                set=set_name,
                station=station,
                season=season.name,
                months=season.months,
                projection=hour,
                constant=float(fit.intercept[at]),
                terms=tuple(
                    replace(term, coefficient=slope)
                    for term, slope in zip(chosen, slopes, strict=True)
                ),
                cases=fit.cases,
                reduction_of_variance=float(fit.reduction_of_variance[-1, at]) if chosen else 0.0,
                standard_error=float(
                    fit.standard_error[-1, at] if chosen else y[rows, at].std(ddof=1)
                ),
            )


def _term(data: MosData, predictor: Predictor, sample: Array) -> MosTerm:
    """Make a term with its unit, mean and spread. The caller fills in the coefficient."""
    _, unit, level = data.description(predictor)
    return MosTerm(*predictor, 0.0, unit, level, float(sample.mean()), float(sample.std(ddof=1)))
