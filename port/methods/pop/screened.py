"""The report's screening, with a test of significance at every step."""

import numpy as np

from port.core.arrays import Array, Mask
from port.methods.screening import Screening, screen

_LEAST_GAIN = 0.01
"""In the reduction of variance, for each predictor: twice as much for a pair."""
_SIGNIFICANCE = 0.05


def screened(x: Array, wet: Array, terms: int, by_pairs: bool) -> Screening:
    """Screen the columns, and fit those of the steps that are accepted."""
    chosen: list[int] = []
    # A pair faces the stricter test, so a single predictor may pass where the best pair fails.
    for pairs in (True, False) if by_pairs else (False,):
        trial = screen(x, wet, terms=terms, by_pairs=pairs, cutoff=_LEAST_GAIN, forced=chosen)
        chosen = trial.selected[: accepted_steps(trial, x.shape[1], pairs, len(chosen))]
    return screen(x, wet, terms=len(chosen), forced=chosen)


def held_out_forecasts(
    x: Array, wet: Array, blocks: list[Mask], terms: int, by_pairs: bool
) -> Array:
    """Forecast each block by an equation that is screened afresh on the others."""
    made = np.empty(len(wet))
    for block in blocks:
        fit = screened(x[~block], wet[~block], terms, by_pairs)
        made[block] = fit.intercept + x[block][:, fit.selected] @ fit.coefficients
    return made.clip(0, 1)


def accepted_steps(fit: Screening, candidates: int, by_pairs: bool, forced: int = 0) -> int:
    """Count the steps before the first whose gain is small or could be chance."""
    explained = np.append(0, fit.reduction_of_variance)
    for step, pair_gain in enumerate(fit.pair_gains[forced:], forced):
        left, freedom = 1 - explained[step], fit.cases - step - 1
        single = _passes(explained[step + 1] - explained[step], 1, left, freedom, candidates)
        pairs = max(candidates * (candidates - 1) // 2, 1)
        if not (single or (by_pairs and _passes(pair_gain, 2, left, freedom, pairs))):
            return step
    return len(fit.selected)


def _passes(gain: float, added: int, left: float, freedom: int, tried: int) -> bool:
    """Judge a gain by its size, and by an F test with Bonferroni's correction."""
    from scipy.special import fdtrc

    freedom = max(freedom - added, 1)
    f = gain / added / (max(left - gain, 1e-12) / freedom)
    return bool(gain >= _LEAST_GAIN * added and fdtrc(added, freedom, f) * tried < _SIGNIFICANCE)
