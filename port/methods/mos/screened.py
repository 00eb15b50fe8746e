"""The report's method: the five sets of section 3, by screening regression."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from port.core.arrays import Array, Mask
from port.methods.mos.data import MosData
from port.methods.mos.deck import MosDeck
from port.methods.mos.equations import (
    FALL_BACK,
    GRID,
    HARMONIC,
    HARMONICS,
    OBSERVATION,
    MosEquation,
    Predictor,
)
from port.methods.mos.fits import FEWEST_CASES, LEAST_SHARE_COMPLETE, Fit, near, term_of
from port.methods.mos.holding import covers, held_like, supported_range
from port.methods.screening import Screening, complete_cases, screen
from port.methods.shared.folds import held_out_blocks
from port.methods.shared.seasons import Season


def screened_fits(
    data: MosData,
    offered: list[Predictor],
    set_name: str,
    seasons: dict[Season, Mask],
    hours: list[int],
    sparse: set[str],
) -> Iterator[Fit]:
    """Derive each station's and season's equations for `hours`, which share their predictors.

    `seasons` marks the runs of each. The predictors that cannot be used are added to `sparse`.
    """
    candidates = _candidates(data.deck, offered, set_name, hours)
    is_harmonic = np.array([each.source == HARMONIC for each in candidates])
    for season, runs in seasons.items():
        for n, station in enumerate(data.stations):
            x = np.column_stack([data.values(each)[n, runs] for each in candidates])
            y = np.column_stack([data.observed(hour)[n, runs] for hour in hours])
            rows, usable = complete_cases(y, x, LEAST_SHARE_COMPLETE, FEWEST_CASES)
            if rows.sum() < FEWEST_CASES:
                continue
            sparse |= {each.kind for each in candidates} - {candidates[at].kind for at in usable}
            x, y, cases = x[rows][:, usable], y[rows], np.flatnonzero(runs)[rows]
            screener = _Screener(data.deck, set_name, season, is_harmonic[usable])
            fit = screener.fit(x, y, data.runs[cases])
            errors = screener.held_out_errors(x, y, data.runs[cases])
            chosen = [term_of(data, candidates[usable[at]], x[:, at], 0) for at in fit.selected]
            lowest, highest = supported_range(y)
            for at, hour in enumerate(hours):
                slopes = fit.coefficients[:, at].tolist()
                equation = MosEquation(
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
                    reduction_of_variance=(
                        float(fit.reduction_of_variance[-1, at]) if chosen else 0.0
                    ),
                    standard_error=float(
                        fit.standard_error[-1, at] if chosen else y[:, at].std(ddof=1)
                    ),
                    lowest=float(lowest[at]),
                    highest=float(highest[at]),
                )
                yield Fit(equation, cases, errors[:, at])


class _Screener:
    """One set's rule of selection, for the whole sample and for each fold alike."""

    def __init__(self, deck: MosDeck, set_name: str, season: Season, is_harmonic: Mask) -> None:
        self._terms, self._months, self._is_harmonic = deck.terms, season.months, is_harmonic
        self._cutoff = deck.cutoff / 100 if set_name == "CUTOFF" else 0.0

    def fit(self, x: Array, y: Array, runs: Array) -> Screening:
        if self._is_harmonic.any() and not covers(runs, self._months):
            x = np.where(self._is_harmonic, 0.0, x)  # a constant is never chosen
        return screen(x, y, terms=self._terms, cutoff=self._cutoff)

    def held_out_errors(self, x: Array, y: Array, runs: Array) -> Array:
        errors = np.empty_like(y)
        for block in held_out_blocks(runs):
            fit = self.fit(x[~block], y[~block], runs[~block])
            chosen = x[:, fit.selected]
            held = held_like(chosen[block], chosen[~block])
            made = fit.intercept + held @ fit.coefficients
            errors[block] = made.clip(*supported_range(y[~block])) - y[block]
        return errors


def _candidates(
    deck: MosDeck, honest: list[Predictor], set_name: str, hours: list[int]
) -> list[Predictor]:
    """List what a set screens: the fields near its hour or, for the ID sets, all, smoothed."""
    model = [each for each in honest if each.source != OBSERVATION]
    observations = [each for each in honest if each.source == OBSERVATION]
    if set_name.startswith("ID"):
        offered = [each for each in model if each.source != GRID]
    else:
        offered = near(model, hours[0], deck.window)
    if deck.harmonics == "all" or (deck.harmonics == "id" and set_name.startswith("ID")):
        offered += [Predictor(HARMONIC, name, 0) for name in HARMONICS]
    return offered + (observations if set_name in FALL_BACK else [])
