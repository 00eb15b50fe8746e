"""The predictors that a station's equations are offered, and the values that a term takes."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from port.core.arrays import Array, Mask
from port.core.times import day_of_year
from port.methods.pop import timing
from port.methods.pop.amounts import ROOT, is_amount
from port.methods.pop.data import PopData
from port.methods.pop.equations import AMOUNT, DAY_OF_YEAR, OTHER, PRECIPITATION, PopTerm
from port.methods.pop.fields import Field
from port.methods.screening import MOST_CANDIDATES_BY_PAIRS
from port.weather.tables.places import distance

LEAST_SHARE_PRESENT = 0.9
"""Of a logistic equation's field values, for the rest to be replaced by their means."""


class Candidate(NamedTuple):
    """A term that has no coefficient yet, and its value in each period before any root is taken."""

    term: PopTerm
    values: Array


def field_candidates(
    data: PopData, station: str, training: Mask, *, extended: bool
) -> list[Candidate]:
    """Offer the fields near a station. If `extended`, offer their changes, and roots of amounts."""
    starts, offered = data.occurrences.starts, []
    for (kind, name), field in data.fields.items():
        columns = _near_columns(data, field, station)
        values = field.at(starts, 0, columns, any_run=True)
        if np.isnan(values[training]).all():
            raise timing.no_field_error(data.deck, (kind, name), field)
        term = PopTerm(kind, "", 0, 0, 0, name, field.name, field.unit, field.levels, field.lag)
        term = replace(term, is_summed=field.is_summed)
        forms = [(term, values)]
        if extended and kind == OTHER and is_amount(values[training]):
            forms = [(replace(term, power=ROOT), values)]
        elif extended:
            change = values - field.at(starts - data.period, 0, columns, any_run=True)
            forms.append((replace(term, is_change=True), change))
        offered += [
            Candidate(replace(form, place=field.places[column]), each)
            for form, table in forms
            for column, each in zip(columns, table.T, strict=True)
        ]
    return offered


def network_candidates(data: PopData, columns: list[int], *, extended: bool) -> list[Candidate]:
    """Offer whether it rained at each station in the period before and, if `extended`, how much."""
    reports = data.occurrences
    forms = [(PopTerm(PRECIPITATION, "", 0, 0, 0), reports.whole)]
    if extended:
        amount = PopTerm(AMOUNT, "", 0, 0, 0, unit="mm", power=ROOT, mean=0.0)
        forms.append((amount, reports.wet_amounts))
    return [
        Candidate(replace(term, place=reports.stations[n]), np.append(np.nan, table[:-1, n]))
        for term, table in forms
        for n in columns
    ]


def trend_candidate(data: PopData) -> Candidate:
    """Offer the day of the year."""
    days = day_of_year(data.occurrences.starts).astype(float)
    return Candidate(PopTerm(DAY_OF_YEAR, "", 0, 0, 0), days)


def _near_columns(data: PopData, field: Field, station: str) -> Array:
    columns = np.arange(len(field.places))
    if field.coordinates is None or len(columns) <= data.deck.nearest:
        return columns
    if station in data.places:
        away = distance(*data.places[station], *field.coordinates)
        return np.sort(np.argsort(away, kind="stable")[: data.deck.nearest])
    if len(columns) > MOST_CANDIDATES_BY_PAIRS // 3:
        raise data.deck.error(f"the grid is large, so PLACES must give {station}", "PLACES")
    return columns
