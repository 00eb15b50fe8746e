"""Derives the five sets of section 3."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from port.errors import Notice, counted
from port.fortran.namelist import DeckSource
from port.fortran.real import Mask
from port.methods.mos.data import MosData, MosDeck
from port.methods.mos.equations import (
    FALL_BACK,
    GRID,
    HARMONIC,
    HARMONICS,
    SETS,
    MosEquation,
    MosEquations,
    MosTerm,
    Predictor,
)
from port.methods.periods import GROUPINGS, Season
from port.methods.screening import complete_cases, screen
from port.progress import tracked
from port.weather.times import hour_of, month_of

FEWEST_CASES = 30
_LEAST_SHARE_COMPLETE = 0.75
_CASES_A_TERM = 15


@dataclass(frozen=True)
class MosDerivation:
    equations: MosEquations
    warnings: tuple[Notice, ...]


def derive_mos(deck: DeckSource | MosDeck) -> MosDerivation:
    """Derive the sets that a &MOS deck asks for, on its DERIVE period."""
    return derive_from(MosData(MosDeck.read(deck)))


def derive_from(data: MosData) -> MosDerivation:
    deck = data.deck
    training = deck.dates("DERIVE", data.runs)
    observed = any(np.isfinite(data.values(p)).any() for p in data.observation_predictors)
    asked = {*deck.sets, *(FALL_BACK.get(name) for name in deck.sets)}
    sets = [name for name in SETS if name in asked and (observed or name not in FALL_BACK)]
    equations: list[MosEquation] = []
    trouble: Counter[str] = Counter()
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
        equations += _equations(data, name, season, runs, hours, trouble, sparse)
    if not equations:
        cause = f"no station has {FEWEST_CASES} complete cases in a season; try SEASONS='year'"
        raise deck.error(cause, "DERIVE", "SEASONS")
    days = data.runs[training].astype("datetime64[D]")
    cycle = int(hour_of(data.runs[:1])[0])
    derived = MosEquations(deck.unit, cycle, str(days[0]), str(days[-1]), tuple(equations))
    few = sum(each.cases < _CASES_A_TERM * len(each.terms) for each in equations)
    notices = [
        Notice(code, count, message)
        for code, count, message in (
            (
                "no-observations",
                len(asked & set(SETS)) - len(sets),
                "OBS and IDOBS are left out, for want of OBSERVATIONS at OBS_HOUR",
            ),
            (
                "no-equation",
                trouble["none"],
                f"under {FEWEST_CASES} cases, so {counted(trouble['none'], 'equation')} "
                "not derived",
            ),
            (
                "few-cases",
                few,
                f"under {_CASES_A_TERM} cases a term in {counted(few, 'equation')}, which "
                "may fit noise; try SEASONS='year' or fewer TERMS",
            ),
            (
                "predictor-left-out",
                len(sparse),
                "constant or often missing, so not offered to some equations: "
                f"{', '.join(sorted(sparse))}",
            ),
        )
        if count
    ]
    return MosDerivation(derived, (*data.table.notices, *notices))


def _candidates(data: MosData, set_name: str, hours: list[int]) -> list[Predictor]:
    """The ID sets screen every projection's fields, smoothed. The others screen those nearby."""
    deck, model = data.deck, data.model_predictors
    if set_name.startswith("ID"):
        offered = [each for each in model if each.source != GRID]
    else:
        nearest: dict[str, int] = {}
        for each in model:
            nearest[each.kind] = min(nearest.get(each.kind, 10**9), abs(each.hour - hours[0]))
        offered = [p for p in model if abs(p.hour - hours[0]) <= max(deck.window, nearest[p.kind])]
    if deck.harmonics == "all" or (deck.harmonics == "id" and set_name.startswith("ID")):
        offered += [Predictor(HARMONIC, name, 0) for name in HARMONICS]
    return offered + (data.observation_predictors if set_name in FALL_BACK else [])


def _equations(
    data: MosData,
    set_name: str,
    season: Season,
    runs: Mask,
    hours: list[int],
    trouble: Counter[str],
    sparse: set[str],
) -> Iterator[MosEquation]:
    candidates = _candidates(data, set_name, hours)
    cutoff = data.deck.cutoff / 100 if set_name == "CUTOFF" else 0.0
    for n, station in enumerate(data.stations):
        x = np.column_stack([data.values(each)[n, runs] for each in candidates])
        y = np.column_stack([data.observed(hour)[n, runs] for hour in hours])
        rows, usable = complete_cases(y, x, _LEAST_SHARE_COMPLETE, FEWEST_CASES)
        if rows.sum() < FEWEST_CASES:
            trouble["none"] += len(hours)
            continue
        sparse |= {each.kind for each in candidates} - {candidates[at].kind for at in usable}
        fit = screen(x[rows][:, usable], y[rows], terms=data.deck.terms, cutoff=cutoff)
        chosen = [candidates[usable[column]] for column in fit.selected]
        for at, hour in enumerate(hours):
            slopes = fit.coefficients[:, at].tolist()
            yield MosEquation(
                set_name,
                station,
                season.name,
                season.months,
                hour,
                constant=float(fit.intercept[at]),
                terms=tuple(MosTerm(*p, slope) for p, slope in zip(chosen, slopes, strict=True)),
                cases=fit.cases,
                reduction_of_variance=float(fit.reduction_of_variance[-1, at]) if chosen else 0.0,
                standard_error=float(
                    fit.standard_error[-1, at] if chosen else y[rows, at].std(ddof=1)
                ),
            )
