"""Predictors that are amounts, like a model's rain: how they are known, and which day's is used."""

from dataclasses import replace

import numpy as np

from port.core.arrays import Array, Mask
from port.core.notices import Notices
from port.methods.pop.data import PopData
from port.methods.pop.equations import OTHER
from port.methods.pop.fields import Field

ROOT = 0.5
_LEAST_SKEWNESS = 1.0
_FEWEST_CASES = 30
_LOSS_WORTH_TELLING = 0.1  # of the variance


def is_amount(values: Array) -> bool:
    """Tell whether values start from zero, crowd near it and have a long tail, as rain does."""
    values = values[np.isfinite(values)]
    if (
        len(np.unique(values)) <= 2 or values.min() < -0.01 * values.max()
    ):  # packing leaves a little
        return False
    skewness = np.mean((values - values.mean()) ** 3) / values.std() ** 3
    return bool(skewness > _LEAST_SKEWNESS and np.quantile(values, 0.1) < values.mean() / 4)


def rooted(values: Array, power: float) -> Array:
    """Raise amounts to a power. A power of 1 leaves any values as they are."""
    return values if power == 1 else np.maximum(values, 0) ** power


def check_default_lag(data: PopData, training: Mask, notices: Notices) -> None:
    """Say what it costs if, for want of PREDICTOR_LAG, an amount comes from an earlier period.

    The lag is not changed: nothing in the values tells a model's rain from a gauge's.
    """
    deck = data.deck
    if deck.predictor_lag:
        return
    losses: dict[str, float] = {}
    for (kind, _), field in data.fields.items():
        if kind != OTHER or not is_amount(field.values):
            continue
        lags = dict.fromkeys((field.lag, 0, -deck.period))
        shares = {lag: _explained(data, replace(field, lag=lag), training) for lag in lags}
        best = max(shares, key=shares.__getitem__)
        if shares[best] - shares[field.lag] >= _LOSS_WORTH_TELLING:
            lead = " and its lead as PREDICTOR_LEAD" if field.is_analysis else ""
            message = (
                f"{field.file}: {field.name} is taken from {field.lag - best} hours before the "
                f"period that it fits best, and so explains {shares[field.lag]:.0%} of the "
                f"variance in place of {shares[best]:.0%}; if it is a model's forecast, give "
                f"PREDICTOR_LAG={best}{lead}; if it is observed, give PREDICTOR_LAG={field.lag}"
            )
            losses[message] = shares[best] - shares[field.lag]
    if losses:
        notices.add("earlier-amount", len(losses), max(losses, key=losses.__getitem__))


def _explained(data: PopData, field: Field, training: Mask) -> float:
    """Average over the stations the share of variance that the field's best place explains."""
    starts, places = data.occurrences.starts[training], np.arange(len(field.places))
    roots, shares = rooted(field.at(starts, 0, places, any_run=True), ROOT), []
    for wet in data.occurrences.whole[training].T:
        rows = np.isfinite(wet) & np.isfinite(roots).any(axis=1)
        if rows.sum() >= _FEWEST_CASES and wet[rows].std() > 0:
            x, y = np.ma.masked_invalid(roots[rows]), wet[rows] - wet[rows].mean()
            x = (x - x.mean(axis=0)).filled(0)
            shares.append(np.max((y @ x) ** 2 / np.maximum((x**2).sum(axis=0), 1e-300)) / (y @ y))
    return float(np.mean(shares)) if shares else 0.0
