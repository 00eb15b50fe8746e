"""The five-step iteration of Table 5."""

from typing import NamedTuple

import numpy as np

from port.core.arrays import Array, Mask
from port.core.times import day_of_year, month_of
from port.methods.pop.agreement import Agreement
from port.methods.pop.amounts import rooted
from port.methods.pop.candidates import LEAST_SHARE_PRESENT
from port.methods.pop.data import PopData
from port.methods.pop.equations import (
    AMOUNT,
    DAY_OF_YEAR,
    FIELD_KINDS,
    LOGISTIC,
    PRECIPITATION,
    PopEquation,
    PopEquations,
    PopTerm,
)
from port.methods.pop.logistic import probability
from port.methods.pop.reports import previous_precipitation
from port.methods.pop.results import STEPS
from port.weather.tables.spellings import StationIndex

_MARGIN = 0.5  # of a predictor's range: new extremes of weather seldom pass the old by more
_LEAST_MARKED = 0.04  # in log-odds, which is at most one point of probability


class Linear(NamedTuple):
    """The equations laid out over all periods, with room for those after the last cycle."""

    from_fields: Array
    """Cycles by steps by stations: all but the terms in whether precipitation fell."""
    held: Mask
    """Where a predictor of `from_fields` was held."""
    group: Array
    """For each period, the number of its matrix in `weights`."""
    weights: Array
    climatology: Array
    is_logistic: bool


def iterate(linear: Linear, first: Array, second: Array, early: Array) -> tuple[Array, Array]:
    """Forecast each cycle in turn, since an earlier forecast stands in for a missing report."""
    made = np.full(linear.from_fields.shape, np.nan)
    computed, unknown = made[:, 0].copy(), first[-1]
    normal = np.nan_to_num(linear.climatology)
    for cycle in np.flatnonzero(np.isfinite(linear.from_fields).any(axis=(1, 2))).tolist():
        guess = normal[max(cycle - 1, 0)]
        for back in (2, 1):  # the forecast of 12 hours before is preferred to that of 24
            if cycle >= back:
                earlier = made[cycle - back, back - 1]
                guess = np.where(np.isnan(earlier), guess, earlier)
        before = second[cycle - 2] if cycle >= 2 else unknown
        prior = previous_precipitation(
            first[cycle - 1], second[cycle - 1], before, early[cycle], guess
        )
        for step in range(STEPS):
            weights = linear.weights[linear.group[cycle + step]]
            total = linear.from_fields[cycle, step] + weights @ prior
            pop = _expected(total, weights, prior) if linear.is_logistic else total.clip(0, 1)
            if step == 0:
                computed[cycle] = pop
                pop = np.where(early[cycle] == 1, 1.0, pop)
            made[cycle, step] = pop
            prior = np.where(np.isnan(pop), normal[cycle + step], pop)
    return made, computed


def _expected(log_odds: Array, weights: Array, prior: Array) -> Array:
    """Average the probability over a previous precipitation that is itself only probable.

    This is the probit approximation, with the stations taken to be wet or dry together.
    """
    deviation = weights @ np.sqrt(prior * (1 - prior))
    return probability(log_odds / np.sqrt(1 + np.pi / 8 * deviation**2))


def laid_out(
    data: PopData, loaded: PopEquations, stations: list[str], agreement: Agreement, chosen: Mask
) -> Linear:
    """Sum each equation's terms for every cycle and step that it serves."""
    cycles = len(data.occurrences.starts)
    starts = data.occurrences.starts[0] + np.arange(cycles + STEPS) * data.period
    groups = list(dict.fromkeys((e.months, e.part) for e in loaded.equations))
    linear = Linear(
        np.full((cycles, STEPS, len(stations)), np.nan),
        np.zeros((cycles, STEPS, len(stations)), dtype=bool),
        np.full(len(starts), len(groups)),
        np.zeros((len(groups) + 1, len(stations), len(stations))),
        np.full((len(starts), len(stations)), np.nan),
        loaded.method == LOGISTIC,
    )
    valid = np.arange(cycles)[:, None] + np.arange(STEPS)
    months, parts, days = month_of(starts), data.parts(starts), day_of_year(starts)
    index = StationIndex(data.occurrences.stations)

    def values_of(term: PopTerm) -> Array:
        if term.kind == DAY_OF_YEAR:
            return np.take(days, valid)
        if term.kind != AMOUNT:
            return agreement.values(term)
        amounts = np.full(valid.shape, np.nan)
        if (column := index.place(term.place)) >= 0:
            amounts[1:, 0] = data.occurrences.wet_amounts[:-1, column]
        return amounts

    for equation in loaded.equations:
        column = stations.index(equation.station)
        group = groups.index((equation.months, equation.part))
        due = np.isin(months, equation.months) & (parts == equation.part)
        linear.group[due], linear.climatology[due, column] = group, equation.climatology
        served, values = due[valid], {}
        wanted = (served & chosen[:, None])[served]
        for term in equation.terms:
            if term.kind == PRECIPITATION:
                linear.weights[group, column, stations.index(term.place)] = term.coefficient
            else:
                values[term] = values_of(term)[served]
                agreement.compare(term, values[term][wanted], _hold(term, values[term][wanted])[1])
        total, shift = _sum(equation, values, len(wanted))
        held = shift > (_LEAST_MARKED if linear.is_logistic else 0)
        linear.from_fields[..., column][served] = total
        linear.held[..., column][served] = held | agreement.wild_sums(equation, total, wanted)
    return linear


def _sum(equation: PopEquation, values: dict[PopTerm, Array], count: int) -> tuple[Array, Array]:
    """Add up the constant and the terms, and how far holding moved them: infinite for a gap."""
    total, shift = np.full(count, equation.constant), np.zeros(count)
    fields, absent = 0, np.zeros(count)
    for term, given in values.items():
        value, is_held = _hold(term, given)
        shift[is_held] += np.abs(term.coefficient * (value - rooted(given, term.power)))[is_held]
        if term.kind in FIELD_KINDS and not term.is_change:
            fields, absent = fields + 1, absent + np.isnan(value)
        if term.mean is not None:
            value = np.where(np.isnan(value), term.mean, value)
            value -= term.mean if term.kind == AMOUNT else 0
        total += term.coefficient * value
    total[fields - absent < LEAST_SHARE_PRESENT * fields] = np.nan
    return total, np.where(absent > 0, np.inf, shift)


def _hold(term: PopTerm, values: Array) -> tuple[Array, Mask]:
    """Take any root, hold the result within what the derivation supports, and mark where."""
    values = rooted(values, term.power)
    if term.lowest is None or term.highest is None:
        return values, np.zeros(values.shape, dtype=bool)
    low, high = rooted(np.array([term.lowest, term.highest]), term.power)
    low, high = low - _MARGIN * (high - low), high + _MARGIN * (high - low)
    return values.clip(low, high), (values < low) | (values > high)
