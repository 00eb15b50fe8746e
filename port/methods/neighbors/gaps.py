"""Scattered gaps in a large network, where hardly a day has every station."""

from collections.abc import Sequence

import numpy as np

from port.core.arrays import Array, Mask

_MOST_FILLED = 0.25
_DONORS = 5
_LEAST_SHARE_KEPT = 0.85


def filled(table: Array, predictors: int) -> Array:
    """Estimate the gaps of each nearly whole column from the predictors that are most like it.

    A row is a day, and the first `predictors` columns are the predictors. The estimates serve only
    to choose stations: no equation is fitted on them.
    """
    present = np.isfinite(table)
    if present.all():
        return table
    z, mean, spread = anomalies(table)
    reporting = present[:, :predictors]
    counts = np.maximum(reporting.sum(axis=1, keepdims=True), 1)
    whole_network = z[:, :predictors].sum(axis=1, keepdims=True) / counts
    likeness = z[:, :predictors].T @ z
    donors = likeness >= np.sort(likeness, axis=0)[-_DONORS - 1]  # one may be the station itself
    sums, found = z[:, :predictors] @ donors, reporting.astype(float) @ donors
    estimate = np.where(found > 0, sums / np.maximum(found, 1), whole_network)
    open_days = reporting.any(axis=1, keepdims=True)
    missing = ~present & open_days
    nearly_whole = missing.sum(axis=0) <= _MOST_FILLED * open_days.sum()
    return np.where(missing & nearly_whole, mean + spread * estimate, table)


def anomalies(table: Array) -> tuple[Array, Array, Array]:
    """Standardise each column, with 0 for a gap, and give the means and standard deviations."""
    present = np.isfinite(table)
    counts = np.maximum(present.sum(axis=0), 1)
    mean = np.nansum(table, axis=0) / counts
    departures = np.where(present, table - mean, 0.0)
    spread = np.sqrt((departures**2).sum(axis=0) / counts)
    return departures / np.where(spread > 1e-9, spread, np.inf), mean, spread


def sparing_days(chosen: Sequence[int], present: Mask, days: Mask) -> tuple[list[int], Mask]:
    """Keep the first chosen row of `present`, and each later one that leaves nearly all `days`.

    Returns the rows that are kept, and the days on which they are all present.
    """
    kept, days = [chosen[0]], days & present[chosen[0]]
    enough = _LEAST_SHARE_KEPT * np.count_nonzero(days)
    for row in chosen[1:]:
        if np.count_nonzero(shared := days & present[row]) >= enough:
            kept.append(row)
            days = shared
    return kept, days
