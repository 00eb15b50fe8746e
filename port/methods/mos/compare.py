"""The report's method, the ridge and a plain baseline, derived on one period."""

from copy import copy
from dataclasses import replace
from typing import Any

import numpy as np

from port.core.arrays import Array
from port.core.caller import option
from port.core.errors import InputError
from port.core.notices import Notices
from port.core.period import Period
from port.methods.mos.data import MosData
from port.methods.mos.derive import derive_from
from port.methods.mos.equations import BASELINE, METHODS, RAW_MODEL, RIDGE_SETS, MosEquations
from port.methods.mos.forecasts import forecast_from
from port.methods.mos.results import MosForecast
from port.methods.mos.units import model_conversion, raw_model
from port.methods.shared.scores import mean_of


def side_by_side(forecast: MosForecast) -> dict[str, Array]:
    """Give the forecasts of each method's sets, the baseline and the raw model."""
    loaded, deck = forecast.equations, forecast._deck
    assert deck is not None
    unheard = Notices()  # the forecast has already warned of these data
    data = MosData(replace(deck, leads=tuple(loaded.projections)), unheard)
    chosen = np.isin(data.runs, forecast.runs)
    try:
        training = Period.parse(loaded.first_day, loaded.last_day).select(data.runs)
    except InputError:
        cause = f"needs the runs of {loaded.first_day} to {loaded.last_day}, to derive the others"
        raise deck.error(f"{option('compare')} {cause}", "DATA") from None

    def made_with(**changes: Any) -> dict[str, Array]:
        other = copy(data)
        other.deck = replace(data.deck, **changes)
        derived = derive_from(other, unheard, loaded.first_day, loaded.last_day)
        if derived.unit and loaded.unit and derived.unit.lower() != loaded.unit.lower():
            raise deck.error(f"{option('compare')} needs data in {loaded.unit}", "UNIT")
        made = forecast_from(other, derived, chosen, unheard).forecasts
        return {name: _at_projections(made[name], derived, loaded) for name in derived.sets}

    forecasts: dict[str, Array] = {}
    for method in METHODS:
        if method == loaded.method:
            own = {name: forecast.forecasts[name] for name in loaded.sets}
        else:
            own = made_with(method=method, sets=RIDGE_SETS, recent=loaded.recent)
        forecasts |= {f"{method} {name}": values for name, values in own.items()}
    if not deck.model:
        one_term = made_with(
            method="screening", sets=("NOOBS",), terms=1, seasons="year", recent=False
        )
        return forecasts | {BASELINE: one_term["NOOBS"]}
    raw = raw_model(data, loaded.projections)[:, training]
    seen = np.stack([data.observed(hour)[:, training] for hour in loaded.projections], axis=-1)
    if convert := model_conversion(data, raw, seen, loaded.unit or data.unit, unheard):
        raw = convert(raw)
    bias = np.apply_along_axis(mean_of, 1, raw - seen)[:, None]
    model = forecast.forecasts[RAW_MODEL]
    return forecasts | {BASELINE: model - bias, RAW_MODEL: model}


def _at_projections(values: Array, derived: MosEquations, wanted: MosEquations) -> Array:
    found = np.full((*values.shape[:2], len(wanted.projections)), np.nan)
    found[..., np.isin(wanted.projections, derived.projections)] = values
    return found
