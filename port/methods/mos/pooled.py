"""Ridge regression for groups of cases, each shrunk toward one equation for them all."""

from typing import NamedTuple

import numpy as np

from port.core.arrays import Array, Mask
from port.methods.mos.holding import held_like, supported_range
from port.methods.shared.folds import FOLDS, held_out_blocks
from port.methods.shared.ridge import PENALTIES, ridge_path


class Group(NamedTuple):
    """The cases of one station and season, with nothing missing."""

    x: Array
    y: Array
    runs: Array


class _Fold(NamedTuple):
    """A group's anomalies from the means of the cases that are fitted."""

    x: Array
    y: Array
    held_out_x: Array
    held_out_y: Array


def pooled_ridge(groups: list[Group]) -> tuple[list[Array], list[Array]]:
    """Give each group's coefficients, and its errors on blocks of time that were left out.

    One penalty shrinks the common equation toward 0, and another shrinks each group's toward it.
    Both are chosen by cross-validation, and for a block's errors by the other blocks' scores.
    """
    blocks = [held_out_blocks(group.runs) for group in groups]
    folds = [
        [_fold(group, own[k]) for group, own in zip(groups, blocks, strict=True)]
        for k in range(FOLDS)
    ]
    paths = [_common_path(fold) for fold in folds]
    best_common, common_of_fold = _best(
        [[_errors(each, path) for each in fold] for fold, path in zip(folds, paths, strict=True)]
    )
    trials = [
        [_errors(each, _own_path(each, path[at])) for each in fold]
        for fold, path, at in zip(folds, paths, common_of_fold, strict=True)
    ]
    best_own, own_of_fold = _best(trials)
    errors = [np.empty(len(group.y)) for group in groups]
    for k, at in enumerate(own_of_fold):
        for n, own in enumerate(blocks):
            errors[n][own[k]] = trials[k][n][:, at]
    whole = [_fold(group, np.zeros(len(group.y), dtype=bool)) for group in groups]
    common = _common_path(whole)[best_common]
    return [_own_path(each, common)[best_own] for each in whole], errors


def _fold(group: Group, block: Mask) -> _Fold:
    x, y = group.x[~block], group.y[~block]
    held = held_like(group.x[block], x)
    mean = np.where(np.ptp(x, axis=0) > 0, x.mean(axis=0), x[0])  # a constant leaves exactly 0
    return _Fold(x - mean, y - y.mean(), held - mean, group.y[block] - y.mean())


def _common_path(fold: list[_Fold]) -> Array:
    x, y = np.vstack([each.x for each in fold]), np.concatenate([each.y for each in fold])
    return ridge_path(x, y, PENALTIES)[:, 1:]


def _own_path(fold: _Fold, common: Array) -> Array:
    return np.asarray(common + ridge_path(fold.x, fold.y - fold.x @ common, PENALTIES)[:, 1:])


def _errors(fold: _Fold, path: Array) -> Array:
    made = (fold.held_out_x @ path.T).clip(*supported_range(fold.y))
    return np.asarray(made - fold.held_out_y[:, None])


def _best(errors: list[list[Array]]) -> tuple[int, list[int]]:
    """Find the best penalty over all folds, and for each fold the best over the others."""
    squares = np.array([(np.vstack(fold) ** 2).sum(axis=0) for fold in errors])
    total = squares.sum(axis=0)
    return int(total.argmin()), (total - squares).argmin(axis=1).tolist()
