"""Logistic regression: plain, and shrunk by an amount that cross-validation chooses."""

from collections.abc import Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np

from port.core.arrays import Array, Mask
from port.methods.pop.screened import screened
from port.methods.shared.ridge import PENALTIES

_PATH = PENALTIES[::-1]
_ALMOST_NONE = 1e-6  # keeps a coefficient finite where wet and dry are parted without a mistake
_VARIANCE_KEPT = 0.995
_FAVOUR = 2.0  # in the prior standard deviation of a coefficient
_TOLERANCE = 1e-4  # of the mean log-likelihood, before a last step
_MOST_STEPS = 50
_PATIENCE = 2  # penalties tried past the best


class Fit(NamedTuple):
    """An equation, and each case's forecast by one that was derived without its block."""

    constant: float
    coefficients: Array
    held_out: Array


def probability(log_odds: Array) -> Array:
    """Compute the logistic function, in a form that cannot overflow."""
    chance: Array = (1 + np.tanh(log_odds / 2)) / 2
    return chance


def plain_logistic(x: Array, wet: Array, blocks: list[Mask]) -> Fit:
    """Fit by maximum likelihood, with no shrinkage."""
    design, held_out = _standardised(x), np.empty(len(wet))
    for block in blocks:
        held_out[block] = design[block] @ _newton(design[~block], wet[~block], _ALMOST_NONE)
    return _in_own_units(_newton(design, wet, _ALMOST_NONE), x, held_out)


def shrunk_logistic(
    x: Array, wet: Array, blocks: list[Mask], families: Sequence[object], favoured: Mask, terms: int
) -> Fit:
    """Average the log-odds of a ridge on every column and of a fit to `terms` screened at most.

    The penalty is that of least log loss on the held-out `blocks`. A block's own forecasts use
    the penalty that the other blocks choose among themselves. `families` labels each column,
    alike for those that are one field at several places. `favoured` columns are shrunk less.
    """
    design, count = _standardised(x), len(blocks)
    rotation, family = _components(design[:, 1:], list(zip(families, favoured, strict=True)))
    rotation[1:] *= np.where(favoured, _FAVOUR, 1)[:, None]
    basis = _Basis(design, rotation, design @ rotation, family)
    models = {
        out: _Model(basis, wet, ~np.any([blocks[n] for n in out], axis=0), terms)
        for out in (*combinations(range(count), 1), *combinations(range(count), 2))
    }
    # Row 0 is the choice for the whole sample, and row n + 1 is the choice without block n.
    least, best = np.full(count + 1, np.inf), np.zeros(count + 1, dtype=int)
    held_out = np.empty(len(wet))
    for step, penalty in enumerate(_PATH.tolist()):
        log_odds = {out: design @ model.weights(penalty) for out, model in models.items()}
        losses = np.zeros(count + 1)
        for out, made in log_odds.items():
            for tested in out:
                chooser = 0 if len(out) == 1 else sum(out) - tested + 1
                losses[chooser] += _log_losses(made, wet)[blocks[tested]].sum()
        is_better = (losses < least) & (step - best <= _PATIENCE)
        least[is_better], best[is_better] = losses[is_better], step
        for n in np.flatnonzero(is_better[1:]).tolist():
            held_out[blocks[n]] = log_odds[n,][blocks[n]]
        if step - best.max() >= _PATIENCE:
            break
    whole = _Model(basis, wet, np.ones(len(wet), dtype=bool), terms)
    return _in_own_units(whole.weights(_PATH[best[0]]), x, held_out)


class _Basis(NamedTuple):
    """The standardised columns and their principal components, each after a column of ones."""

    design: Array
    rotation: Array
    components: Array
    family: Array
    """The number of each component's family."""


class _Model:
    """The two halves of an equation, fitted on some of the rows."""

    def __init__(self, basis: _Basis, wet: Array, rows: Mask, terms: int) -> None:
        design, components, self._wet = basis.design[rows], basis.components[rows], wet[rows]
        kept = [0, *(n + 1 for n in screened(design[:, 1:], self._wet, terms, False).selected)]
        self._screened = np.zeros(design.shape[1])
        # A standard normal prior keeps these finite on a short sample.
        self._screened[kept] = _newton(design[:, kept], self._wet, 1 / len(design))
        scale = np.append(1, _relevance(components[:, 1:], self._wet, basis.family))
        self._components, self._rotation = components * scale, basis.rotation * scale
        self._ridge = np.zeros(len(scale))

    def weights(self, penalty: float) -> Array:
        """Give the weights of the design's columns, starting from those of the last penalty."""
        self._ridge = _newton(self._components, self._wet, penalty, self._ridge)
        mean: Array = (self._screened + self._rotation @ self._ridge) / 2
        return mean


def _standardised(x: Array) -> Array:
    return np.column_stack([np.ones(len(x)), (x - x.mean(axis=0)) / x.std(axis=0)])


def _components(scaled: Array, families: Sequence[object]) -> tuple[Array, Array]:
    """Give the rotation to each family's principal components, and each component's family.

    A ridge all but ignores the least components, so dropping them only saves time.
    """
    rotations, numbers = [np.eye(len(families) + 1, 1)], []
    for number, family in enumerate(dict.fromkeys(families)):
        own = np.flatnonzero([each == family for each in families])
        variances, axes = np.linalg.eigh(scaled[:, own].T @ scaled[:, own])
        kept = np.cumsum(variances) > (1 - _VARIANCE_KEPT) * variances.sum()
        rotations.append(np.zeros((len(families) + 1, kept.sum())))
        rotations[-1][own + 1] = axes[:, kept]
        numbers += [number] * kept.sum()
    return np.hstack(rotations), np.array(numbers)


def _relevance(components: Array, wet: Array, family: Array) -> Array:
    """Give each component its family's greatest correlation, as a share of the greatest of all."""
    length = np.linalg.norm(components - components.mean(axis=0), axis=0)
    along = np.abs((wet - wet.mean()) @ components) / np.maximum(length, _ALMOST_NONE)
    greatest = np.zeros(family.max() + 1)
    np.maximum.at(greatest, family, along)
    shares: Array = greatest[family] / max(greatest.max(), _ALMOST_NONE)
    return shares


def _in_own_units(weights: Array, x: Array, held_out: Array) -> Fit:
    coefficients = weights[1:] / x.std(axis=0)
    constant = float(weights[0] - x.mean(axis=0) @ coefficients)
    return Fit(constant, coefficients, probability(held_out))


def _log_losses(log_odds: Array, wet: Array) -> Array:
    losses: Array = np.logaddexp(0, log_odds) - wet * log_odds
    return losses


def _newton(design: Array, wet: Array, penalty: float, start: Array | None = None) -> Array:
    """Minimise the mean log loss plus half the penalty times the squared slopes."""
    weights = np.zeros(design.shape[1]) if start is None else start
    ridge = np.append(_ALMOST_NONE, np.full(len(weights) - 1, penalty))

    def cost(trial: Array) -> float:
        return float(_log_losses(design @ trial, wet).mean() + ridge @ trial**2 / 2)

    for _ in range(_MOST_STEPS):
        chance = probability(design @ weights)
        gradient = design.T @ (chance - wet) / len(wet) + ridge * weights
        weighted = design * np.sqrt(chance * (1 - chance) / len(wet))[:, None]
        step = np.linalg.solve(weighted.T @ weighted + np.diag(ridge), gradient)
        if gradient @ step / 2 < _TOLERANCE:
            return weights - step
        before = cost(weights)
        while cost(weights - step) > before:
            step /= 2
        weights = weights - step
    return weights
