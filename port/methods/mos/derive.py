"""Derives the sets of equations by either method, and scores them by cross-validation."""

from collections import defaultdict
from dataclasses import dataclass, replace
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from port.core.arrays import Mask
from port.core.notices import Notice, Notices
from port.core.period import DateLike
from port.core.progress import tracked
from port.core.results import Result, public
from port.core.times import hour_of, month_of
from port.core.units import canonical
from port.core.words import counted
from port.fortran.namelist import DeckSource
from port.methods.mos.data import MosData
from port.methods.mos.deck import MosDeck
from port.methods.mos.equations import (
    FALL_BACK,
    OBSERVATION,
    RIDGE_SETS,
    SETS,
    MosEquation,
    MosEquations,
)
from port.methods.mos.fits import FEWEST_CASES, Fit
from port.methods.mos.leaks import honest_predictors
from port.methods.mos.recent import with_recent_errors
from port.methods.mos.ridge import ridge_fits
from port.methods.mos.screened import screened_fits
from port.methods.mos.units import model_conversion, raw_model
from port.methods.shared.scores import check_near_perfect
from port.methods.shared.seasons import GROUPINGS

if TYPE_CHECKING:
    import pandas

NEAR_PERFECT = 0.995
"""The reduction of variance that draws a warning."""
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
    data = MosData(MosDeck.read(deck), notices)
    equations = derive_from(data, notices, start, end)
    return MosDerivation(equations, data.fills.warnings(notices))


def derive_from(
    data: MosData, notices: Notices, start: DateLike | None = None, end: DateLike | None = None
) -> MosEquations:
    """Derive the deck's sets from data that have been read."""
    deck = data.deck
    training = deck.dates("DERIVE", data.runs, start, end)
    offered = honest_predictors(data, training, notices)
    observed = any(np.isfinite(data.values(p)).any() for p in offered if p.source == OBSERVATION)
    is_ridge = deck.method == "ridge"
    asked = {*deck.sets, *(FALL_BACK.get(name) for name in deck.sets)}
    asked &= set(RIDGE_SETS if is_ridge else SETS)
    sets = [name for name in SETS if name in asked and (observed or name not in FALL_BACK)]
    seasons = {
        season: runs
        for season in GROUPINGS[deck.seasons]
        if (runs := training & np.isin(month_of(data.runs), season.months)).any()
    }
    groups = [
        (name, hours)
        for name in sets
        for hours in (
            [data.projections] if name.startswith("ID") else [[h] for h in data.projections]
        )
    ]
    method = (
        partial(ridge_fits, scale=_model_scale(data, training, notices))
        if is_ridge
        else screened_fits
    )
    fits: list[Fit] = []
    sparse: set[str] = set()
    for name, hours in tracked(groups, "groups of equations"):
        fits += method(data, offered, name, seasons, hours, sparse)
    if deck.recent:
        alike = defaultdict(list)
        for fit in fits:
            alike[fit.equation.set, fit.equation.projection].append(fit)
        fits = [fit for own in alike.values() for fit in with_recent_errors(data, own)]
    equations = [
        replace(equation, cross_validated_error=float(np.sqrt(np.mean(errors**2))))
        for season in seasons
        for equation, _, errors in fits
        if equation.season == season.name
    ]
    if not equations:
        cause = f"no station has {FEWEST_CASES} complete cases in a season; try SEASONS='year'"
        raise deck.error(cause, "DERIVE", "SEASONS")
    message = (
        "the sets that use observations are left out, because the table has no OBSERVATIONS at "
        "OBS_HOUR"
    )
    notices.add("no-observations", len(asked) - len(sets), message)
    lacking = len(data.stations) * len(seasons) * len(sets) * len(data.projections) - len(equations)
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
    notices.add("few-cases", 0 if is_ridge else few, message)
    message = (
        "some equations were not offered these predictors, which are constant or often missing"
    )
    notices.add("predictor-left-out", len(sparse), f"{message}: {', '.join(sorted(sparse))}")
    check_near_perfect(_explained(equations, is_ridge), NEAR_PERFECT, notices)
    days = data.runs[training].astype("datetime64[D]")
    return MosEquations(
        unit=data.unit,
        cycle=int(hour_of(data.runs[:1])[0]),
        first_day=str(days[0]),
        last_day=str(days[-1]),
        equations=tuple(equations),
        method=deck.method,
        recent=deck.recent,
    )


def _model_scale(data: MosData, training: Mask, notices: Notices) -> float | None:
    """Find a degree of MODEL in the observations' degrees, or None if there is no such model."""
    if not data.deck.model:
        return None
    seen = np.stack([data.observed(hour)[:, training] for hour in data.projections], axis=-1)
    raw = raw_model(data, data.projections)[:, training]
    convert = model_conversion(data, raw, seen, canonical(data.unit), notices)
    return round(float(np.ptp(convert(np.array([0.0, 1.0])))), 12) if convert else None


def _explained(equations: list[MosEquation], is_ridge: bool) -> dict[str, float]:
    """Average the reduction of variance over the seasons, by set, projection and station."""
    shares = defaultdict(list)
    for each in equations:
        name = f"{each.set} at {each.projection} h for {each.station}"
        # Adjusted for the fitting, or a short sample would look perfect.
        if is_ridge:
            ratio = ((each.cross_validated_error or 0) / max(each.standard_error, 1e-9)) ** 2
        else:
            ratio = (each.cases - 1) / max(each.cases - len(each.terms) - 1, 1)
        shares[name].append(1 - (1 - each.reduction_of_variance) * ratio)
    return {name: float(np.mean(own)) for name, own in shares.items()}
