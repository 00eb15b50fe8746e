"""METHOD='ridge': every predictor at once, fitted to the model's error where there is a MODEL."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from port.core.arrays import Array, Mask
from port.methods.mos.data import MosData
from port.methods.mos.equations import (
    FALL_BACK,
    HARMONIC,
    HARMONICS,
    OBSERVATION,
    MosEquation,
    Predictor,
)
from port.methods.mos.fits import FEWEST_CASES, LEAST_SHARE_COMPLETE, Fit, near, term_of
from port.methods.mos.holding import covers, supported_range
from port.methods.mos.pooled import Group, pooled_ridge
from port.methods.shared.seasons import Season

_LEAST_SHARE_OF_ROW = 0.9


class _Sample(NamedTuple):
    station: int
    season: Season
    cases: Array


def ridge_fits(
    data: MosData,
    offered: list[Predictor],
    set_name: str,
    seasons: dict[Season, Mask],
    hours: list[int],
    sparse: set[str],
    scale: float | None,
) -> Iterator[Fit]:
    """Derive each station's and season's equation for one projection.

    `scale` is a degree of MODEL in the observations' degrees, or None to fit the temperature.
    """
    (hour,) = hours
    base = data.model_at(hour) if scale else None
    y = data.observed(hour) - (scale * data.values(base) if base and scale else 0)
    known = np.isfinite(y) & np.any(list(seasons.values()), axis=0)
    if known.sum() < FEWEST_CASES:
        return
    candidates = _candidates(data, offered, set_name, hour, base is not None)
    names = [
        each
        for each in candidates
        if np.isfinite(values := data.values(each)[known]).mean() >= LEAST_SHARE_COMPLETE
        and np.nanmax(values) > np.nanmin(values)
    ]
    sparse |= {each.kind for each in candidates} - {each.kind for each in names}
    if not names:
        return
    present = np.stack([np.isfinite(data.values(each)) for each in names], axis=-1)
    # A gap takes the mean, which is harmless only beside MODEL.
    needed = [each.source == OBSERVATION or base is None for each in names]
    known &= present[..., needed].all(axis=-1) & (present.mean(axis=-1) >= _LEAST_SHARE_OF_ROW)
    samples = [
        _Sample(station, season, cases)
        for season, runs in seasons.items()
        for station in range(len(data.stations))
        if len(cases := np.flatnonzero(known[station] & runs)) >= FEWEST_CASES
    ]
    if not samples:
        return
    if data.deck.harmonics != "none" and all(
        covers(data.runs[each.cases], each.season.months) for each in samples
    ):
        names += [Predictor(HARMONIC, name, 0) for name in HARMONICS]
    raw = np.stack([data.values(each) for each in names], axis=-1)
    contrasts = _contrasts(data, names, hour, scale)
    groups = [
        Group(_design(raw[n, cases], contrasts), y[n, cases], data.runs[cases])
        for n, _, cases in samples
    ]
    for (n, season, cases), group, slopes, errors in zip(
        samples, groups, *pooled_ridge(groups), strict=True
    ):
        constant = group.y.mean() - group.x.mean(axis=0) @ slopes
        terms = []
        for name, values, slope in zip(names, raw[n, cases].T, contrasts @ slopes, strict=True):
            if len(distinct := np.unique(values[np.isfinite(values)])) > 1:
                terms.append(term_of(data, name, values, slope))
            else:
                constant += slope * distinct.sum()
        terms.sort(key=lambda term: -abs(term.coefficient) * (term.spread or 0))
        if base and scale and np.ptp(values := data.values(base)[n, cases]):
            first = term_of(data, base, values, scale)
            terms.insert(0, replace(first, lowest=None, highest=None, is_base=True))
        elif base:
            continue
        square = np.var(group.y - group.x @ slopes)
        variance = data.observed(hour)[n, cases].var()
        lowest, highest = map(float, supported_range(group.y))
        equation = MosEquation(
            set=set_name,
            station=data.stations[n],
            season=season.name,
            months=season.months,
            projection=hour,
            constant=float(constant),
            terms=tuple(terms),
            cases=len(cases),
            reduction_of_variance=float(1 - square / variance) if variance else 0.0,
            standard_error=float(np.sqrt(square)),
            lowest=lowest,
            highest=highest,
        )
        yield Fit(equation, cases, errors)


def _candidates(
    data: MosData, offered: list[Predictor], set_name: str, hour: int, has_base: bool
) -> list[Predictor]:
    names = near([each for each in offered if each.source != OBSERVATION], hour, data.deck.window)
    if set_name in FALL_BACK:
        names += [each for each in offered if each.source == OBSERVATION]
        if has_base and data.has_hours and (start := data.model_at(data.deck.obs_hour)):
            names.append(start)
    return list(dict.fromkeys(names))


def _contrasts(data: MosData, names: list[Predictor], hour: int, scale: float | None) -> Array:
    """Make the matrix that turns the predictors into the columns that are shrunk.

    A field's other hours become differences from the hour nearest to the projection, and the
    observed temperature becomes the model's latest error.
    """
    contrasts, start = np.eye(len(names)), data.model_at(data.deck.obs_hour)
    for column, name in enumerate(names):
        anchor = min((p for p in names if p.kind == name.kind), key=lambda p: abs(p.hour - hour))
        is_temperature = data.table.find(name.field) == data.table.find(data.deck.observed)
        if anchor != name:
            contrasts[names.index(anchor), column] = -1
        elif name.source == OBSERVATION and is_temperature and scale and start and start in names:
            contrasts[names.index(start), column] = -scale
    return contrasts


def _design(raw: Array, contrasts: Array) -> Array:
    """Compute the columns that are shrunk, with each one's mean in its gaps."""
    missing = np.isnan(raw).astype(float) @ np.abs(contrasts) > 0
    design = np.where(missing, 0.0, np.nan_to_num(raw) @ contrasts)
    means = design.sum(axis=0) / np.maximum((~missing).sum(axis=0), 1)
    # Rounding must not give a constant column a spread.
    greatest = design.max(axis=0, where=~missing, initial=-np.inf)
    least = design.min(axis=0, where=~missing, initial=np.inf)
    return np.where(missing, np.where(greatest == least, least, means), design)
