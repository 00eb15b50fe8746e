"""Beyond the report: a forecast that trusts advection only as far as it has earned.

Every constant was chosen on 19 August 1991 and 18 March 1995.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from port.core.arrays import Array, Integers
from port.methods.advection.analysis import Analysis
from port.methods.advection.barnes import SPACING, interpolate
from port.methods.advection.elements import is_raining
from port.methods.shared.scores import mean_of


class Habit(NamedTuple):
    memory: float
    """The time in which a station's difference from its neighbours falls by a factor e [h]."""
    usual_trust: float
    """The share of the advected change that comes true, before any evidence."""


# The ground holds heat and moisture in place, while cloud, rain and wind come with the air above.
_GROUND, _AIR = Habit(memory=4.0, usual_trust=0.25), Habit(memory=2.5, usual_trust=0.5)
_SMOOTHING = 1.5  # [degrees]; smaller features do not last the journey
_DOUBT = 3.0  # the weight of the usual trust, per unit of change that advection left unexplained
_FITTED_VAPOUR, _VAPOUR_SCALE = 7.0, 40.0  # [hPa]; the daily cycle was fitted in air this moist
_HALF_TRUST = 200.0  # [°C² h] of daily cycle, at which a station's own amplitude counts half
_LARGEST_AMPLITUDE = 2.0


def earned_trust(analysis: Analysis, names: Sequence[str], sources: Array) -> float:
    """The share of the change that advection foretold for the last three hours which came true.

    `sources` is where the air now at each station was three hours ago. The worse advection
    explains the change, the nearer the answer stays to the usual trust.
    """
    foretold, came = [], []
    for name in names:
        reporting = np.isfinite(analysis.latest[name])
        here, there = analysis.place[:, reporting], sources[:, reporting]
        change = _smoothed(analysis.changes[name])
        earlier = _smoothed(analysis.fields[name]) - change
        foretold.append(_at(earlier, there) - _at(earlier, here))
        came.append(_at(change, here))
    x, y, usual = np.hstack(foretold), np.hstack(came), _habit(names[0]).usual_trust
    signal, agreement = mean_of(x * x), mean_of(x * y)
    if not signal > 1e-12:
        return usual
    doubt = _DOUBT * mean_of((y - x * agreement / signal) ** 2)
    return float(np.clip((agreement + doubt * usual) / (signal + doubt), 0, 1))


def blend(
    analysis: Analysis, name: str, sites: Integers, path: Array, first: Array, trust: float
) -> Array:
    """Hours by sites: `first` relaxes toward the neighbours, and takes some advected change."""
    along = _at(_smoothed(analysis.fields[name]), path)
    anomaly = first - (along[0] + analysis.offsets[name][sites])
    faded = 1 - np.exp(-np.arange(len(along))[:, None] / _habit(name).memory)
    values: Array = first - faded * anomaly + trust * np.nan_to_num(along - along[0])
    return _undiluted(values, first, faded, analysis.reports[name]) if name == "rain" else values


def cycle_amplitude(analysis: Analysis, sites: Integers, cycle: Array) -> Array:
    """Each site's daily cycle as a multiple of the standard `cycle`, given for the past hours.

    Moist air narrows it. The station's own record takes over from that guess as it lengthens.
    """
    dew_point = _at(_smoothed(analysis.fields["dew_point"]), analysis.place[:, sites])
    dew_point += analysis.offsets["dew_point"][sites]
    vapour = 6.11 * np.exp(17.6 * dew_point / (243 + dew_point))  # Magnus [hPa]
    guess = np.nan_to_num(np.exp((_FITTED_VAPOUR - vapour) / _VAPOUR_SCALE), nan=1.0)
    seen = analysis.history["temperature"][:, sites]
    known = np.isfinite(seen)
    swing = known * (cycle - (known * cycle).sum(axis=0) / known.sum(axis=0).clip(1))
    amplitude = (np.nansum(swing * seen, axis=0) + _HALF_TRUST * guess) / (
        (swing**2).sum(axis=0) + _HALF_TRUST
    )
    return np.asarray(amplitude.clip(0, _LARGEST_AMPLITUDE))


def _undiluted(rates: Array, first: Array, faded: Array, reports: Array) -> Array:
    """Dry neighbours make rain less likely, but not lighter: it tends to the wet stations' rate."""
    usual = mean_of(reports[is_raining(reports) == 1])
    if_wet = np.where(is_raining(first) == 1, first + faded * (usual - first), usual)
    return np.where(is_raining(rates) == 1, np.fmax(rates, if_wet), rates)


def _habit(name: str) -> Habit:
    return _GROUND if name in ("temperature", "dew_point") else _AIR


def _at(field: Array, place: Array) -> Array:
    return interpolate(field, place, "bilinear")


def _smoothed(field: Array) -> Array:
    """A field made only from an image has gaps, which take no part."""
    from scipy.ndimage import gaussian_filter

    total, weight = (
        gaussian_filter(each, _SMOOTHING / SPACING, mode="nearest")
        for each in (np.nan_to_num(field), 1.0 * np.isfinite(field))
    )
    return np.asarray(total / np.where(weight > 0, weight, np.nan))
