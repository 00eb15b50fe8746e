"""The values of one set of equations, held within the range that their derivation supports."""

from typing import NamedTuple

import numpy as np

from port.core.arrays import Array, Mask
from port.core.times import day_of_year
from port.methods.mos.data import MosData, harmonic
from port.methods.mos.equations import HARMONIC, OBSERVATION, MosEquation, MosEquations
from port.methods.mos.holding import held_days, held_within, possible_range, term_range
from port.methods.mos.recent import LARGEST_ERROR, known_errors
from port.methods.mos.units import Conversion

_SLIGHT = 0.25
"""Holding that would move a forecast by less than this is not done [standard errors]."""
_SLIGHT_GAP = 0.5
"""The most that the missing terms of a ridge equation may usually add [standard errors]."""


class Served(NamedTuple):
    """An equation, with the place of its station and the runs that it forecasts."""

    equation: MosEquation
    row: int
    runs: Mask


class SetValues(NamedTuple):
    """Each array is stations by runs by projections."""

    values: Array
    held: Mask
    unobserved: Mask
    impossible: Mask


def set_values(
    data: MosData,
    loaded: MosEquations,
    served: list[Served],
    converters: dict[tuple[str, str], Conversion],
    observed: Array,
) -> SetValues:
    """Evaluate one set's equations, and correct them by their recent errors if they say so."""
    values, hours = np.full(observed.shape, np.nan), loaded.projections
    held, unobserved = np.zeros((2, *observed.shape), dtype=bool)
    for each in served:
        place = each.row, each.runs, hours.index(each.equation.projection)
        values[place], held[place], unobserved[place] = _evaluated(data, loaded, each, converters)
    for at, hour in enumerate(hours):
        if own := [e for e in served if e.equation.projection == hour and e.equation.recent_gain]:
            values[..., at] -= _correction(data, own, values[..., at] - observed[..., at])
    low, high = possible_range(loaded.unit)
    impossible = (values < low) | (values > high)
    return SetValues(values.clip(low, high), held | impossible, unobserved, impossible)


def _evaluated(
    data: MosData,
    loaded: MosEquations,
    served: Served,
    converters: dict[tuple[str, str], Conversion],
) -> tuple[Array, Mask, Mask]:
    """Compute an equation's forecasts, where they were held, and where they lack an observation."""
    equation, row, runs = served
    base, free, held, moved, gap_variance = np.zeros((5, runs.sum()))
    unobserved = np.zeros(len(base), dtype=bool)
    for term in equation.terms:
        values = data.values_if_any(term.predictor)[row, runs]
        if convert := converters.get(term.predictor.origin):
            values = convert(values)
        if term.is_base:
            base = term.coefficient * values
            continue
        if term.source == OBSERVATION:
            unobserved |= np.isnan(values)
        elif loaded.method == "ridge" and term.mean is not None and term.spread is not None:
            gap_variance += np.isnan(values) * (term.coefficient * term.spread) ** 2
            values = np.where(np.isnan(values), term.mean, values)
        inside = values
        if term.source == HARMONIC and term.lowest is None:  # of a file before version 3
            days = held_days(day_of_year(data.runs[runs]), loaded, equation.months)
            inside = harmonic(term.field, days)
        inside = held_within(inside, *term_range(term, equation), term.mean or 0.0)
        free += term.coefficient * values
        held += term.coefficient * inside
        moved += np.abs(term.coefficient * (values - inside))
    free, held = free + equation.constant, held + equation.constant
    if equation.lowest is not None:
        held = held.clip(equation.lowest, equation.highest)
    is_held = np.maximum(moved, np.abs(held - free)) > _SLIGHT * equation.standard_error
    made = base + np.where(is_held, held, free)
    made[np.sqrt(gap_variance) > _SLIGHT_GAP * equation.standard_error] = np.nan
    if loaded.method == "ridge":  # the latest error needs the model at OBS_HOUR too
        unobserved |= np.isnan(made)
    return made, is_held & np.isfinite(made), unobserved


def _correction(data: MosData, served: list[Served], errors: Array) -> Array:
    """Compute what to take from one projection's forecasts, as stations by runs."""
    limits, gains = np.zeros((2, *errors.shape))
    for equation, row, runs in served:
        limits[row, runs] = LARGEST_ERROR * (equation.cross_validated_error or np.inf)
        gains[row, runs] = equation.recent_gain
    first = served[0].equation
    errors = errors.clip(-limits, limits)
    return np.asarray(gains * known_errors(data, errors, first.projection, first.recent_weight))
