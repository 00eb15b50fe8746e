"""RECENT: the correction of forecasts by a decaying mean of their own errors."""

from dataclasses import replace

import numpy as np

from port.core.arrays import Array
from port.methods.mos.data import MosData
from port.methods.mos.fits import Fit
from port.methods.shared.recent import WEIGHTS, recent_error

LARGEST_ERROR = 4.0
"""The most that one error counts for, in cross-validated errors, lest a wrong report linger."""


def known_errors(data: MosData, errors: Array, hour: int, weight: float) -> Array:
    """Compute the decaying mean of the errors known at each forecast, as stations by runs."""
    # A table's only projection may be a daily extreme, which is not known until the day is over.
    delay = hour if data.has_hours else hour + 24
    made = data.runs + np.timedelta64(data.deck.obs_hour, "h")
    arrived = data.runs + np.timedelta64(max(delay, data.deck.obs_hour + 1), "h")
    return recent_error(errors.T, made, arrived, weight).T


def with_recent_errors(data: MosData, fits: list[Fit]) -> list[Fit]:
    """Give one set's and projection's fits the weight and gain that best correct their errors."""
    errors = np.full((len(data.stations), len(data.runs)), np.nan)
    limits = np.zeros_like(errors)
    places = [(data.stations.index(fit.equation.station), fit.runs) for fit in fits]
    for fit, place in zip(fits, places, strict=True):
        errors[place] = fit.errors
        limits[place] = LARGEST_ERROR * np.sqrt(np.mean(fit.errors**2))
    scored, trials = np.isfinite(errors), {}
    for weight in WEIGHTS:
        means = known_errors(
            data, errors.clip(-limits, limits), fits[0].equation.projection, weight
        )
        slope = means[scored] @ errors[scored] / max(means[scored] @ means[scored], 1e-300)
        gain = float(np.clip(slope, 0, 1))
        trials[weight, gain] = errors - gain * means
    weight, gain = best = min(trials, key=lambda key: float(np.nansum(trials[key] ** 2)))
    return [
        Fit(
            replace(fit.equation, recent_weight=weight, recent_gain=gain),
            fit.runs,
            trials[best][place],
        )
        for fit, place in zip(fits, places, strict=True)
    ]
