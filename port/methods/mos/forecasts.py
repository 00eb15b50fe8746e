"""Every set's forecasts from data that have been read, with the fall-back for no observation."""

from collections.abc import Iterable

import numpy as np

from port.core.arrays import Array, Mask
from port.core.notices import Notices
from port.core.progress import tracked
from port.core.times import hour_of, month_of
from port.core.units import canonical, kind_of
from port.core.words import counted
from port.methods.mos.data import UNNAMED_STATION, MosData
from port.methods.mos.equations import FALL_BACK, OBSERVATION, RAW_MODEL, MosEquations, Predictor
from port.methods.mos.evaluate import Served, set_values
from port.methods.mos.results import MosForecast
from port.methods.mos.units import (
    AS_IT_IS,
    Conversion,
    Use,
    conversions,
    in_unit,
    model_conversion,
    raw_model,
)
from port.weather.tables.spellings import StationIndex

GAP_CODES = ("fell-back", "no-forecast")


def forecast_from(
    data: MosData, loaded: MosEquations, chosen: Mask, notices: Notices
) -> MosForecast:
    """Forecast the `chosen` runs."""
    _check_fit_for_deck(data, loaded)
    # Recent errors come from the earlier runs too, whatever period is asked for.
    needed = data.runs <= data.runs[chosen][-1] if loaded.recent else chosen
    months, rows = month_of(data.runs), _station_rows(data, loaded)
    served = [
        Served(each, rows[each.station], runs)
        for each in loaded.equations
        if rows[each.station] >= 0 and (runs := np.isin(months, each.months) & needed).any()
    ]
    uses = (Use(term, row, runs & chosen) for each, row, runs in served for term in each.terms)
    converters = conversions(data, uses, notices)
    seen = _observed(data, loaded, converters, notices)
    made = {
        name: set_values(
            data, loaded, [e for e in served if e.equation.set == name], converters, seen
        )
        for name in tracked(loaded.sets, "sets of equations")
    }
    forecasts = {name: each.values[:, chosen] for name, each in made.items()}
    held = {name: each.held[:, chosen] for name, each in made.items()}
    fell_back = {}
    for name, other in FALL_BACK.items():
        if name in made and other in made:
            unobserved = made[name].unobserved[:, chosen]
            forecasts[name] = np.where(unobserved, forecasts[other], forecasts[name])
            held[name] = np.where(unobserved, held[other], held[name])
            fell_back[name] = unobserved & np.isfinite(forecasts[name])
    if not any(np.isfinite(values).any() for values in forecasts.values()):
        raise data.deck.error(
            "no forecast can be made: the stations, season or predictors are missing"
        )
    count = sum(int(each.impossible[:, chosen].sum()) for each in made.values())
    message = (
        f"{counted(count, 'forecast')} went beyond any temperature ever observed, and stopped "
        "there; check UNIT, and that the predictors are in the units of the derivation"
    )
    notices.add("impossible-forecast", count, message)
    if loaded.recent and np.isnan(seen[:, data.runs < data.runs[chosen][-1]]).all():
        message = (
            "the forecasts are not corrected by recent errors, because the table has no earlier "
            "run with an observation; add the last two months of runs"
        )
        notices.add("no-recent-errors", 1, message)
    scope = f"over {counted(int(chosen.sum()), 'run')} and {counted(len(forecasts), 'set')}"
    check_gaps(forecasts.values(), fell_back.values(), scope, notices)
    seen = seen[:, chosen]
    if data.deck.model:
        reference = np.where(np.isnan(seen), next(iter(forecasts.values())), seen)
        raw = raw_model(data, loaded.projections)[:, chosen]
        unit = canonical(loaded.unit or data.unit)
        forecasts[RAW_MODEL] = (model_conversion(data, raw, reference, unit, notices) or AS_IT_IS)(
            raw
        )
    return MosForecast(
        equations=loaded,
        stations=data.stations,
        runs=data.runs[chosen],
        forecasts=forecasts,
        fell_back=fell_back,
        observed=seen,
        warnings=data.fills.warnings(notices),
        held=held,
        _deck=data.deck,
        synthetic=data.deck.is_synthetic,
    )


def check_gaps(
    forecasts: Iterable[Array], fell_back: Iterable[Array], scope: str, notices: Notices
) -> None:
    """Add the warnings of `GAP_CODES`. `scope` says which forecasts are counted."""
    count = sum(int(each.sum()) for each in fell_back)
    message = (
        f"{scope}, {counted(count, 'forecast')} lacked an observation, and came from the "
        "equations that need none (NOOBS for OBS, and IDNOOBS for IDOBS)"
    )
    notices.add("fell-back", count, message)
    count = sum(int(np.isnan(values).sum()) for values in forecasts)
    message = (
        f"{scope}, {counted(count, 'forecast')} could not be made, because a predictor is "
        "missing or there is no equation for the station and season"
    )
    notices.add("no-forecast", count, message)


def _check_fit_for_deck(data: MosData, loaded: MosEquations) -> None:
    if (cycle := int(hour_of(data.runs[:1])[0])) != loaded.cycle:
        raise data.deck.error(
            f"the runs are at {cycle} UTC, and the equations for {loaded.cycle}", "CYCLE"
        )
    if (
        data.deck.unit
        and loaded.unit
        and canonical(data.deck.unit).lower() != canonical(loaded.unit).lower()
    ):
        raise data.deck.error(f"the equations are in {loaded.unit}", "UNIT")
    if data.deck.recent and not loaded.recent:
        raise data.deck.error(
            "the equations were derived without RECENT; derive them again", "RECENT"
        )
    if data.deck.method == "ridge" != loaded.method:
        raise data.deck.error(
            "the equations were derived by screening; derive them again", "METHOD"
        )


def _station_rows(data: MosData, loaded: MosEquations) -> dict[str, int]:
    """Find where each of the equations' stations is in the data, or -1."""
    names = {each.station for each in loaded.equations}
    if len(names) == len(data.stations) == 1 and UNNAMED_STATION in (*names, *data.stations):
        return dict.fromkeys(names, 0)
    if data.stations == [UNNAMED_STATION] and UNNAMED_STATION not in names:
        cause = f"{data.table.name} names no station, and the equations are for {len(names):,}"
        raise data.deck.error(f"{cause}; say which it is with STATIONS", "STATIONS")
    index = StationIndex(data.stations)
    return {name: index.place(name) for name in names}


def _observed(
    data: MosData,
    loaded: MosEquations,
    converters: dict[tuple[str, str], Conversion],
    notices: Notices,
) -> Array:
    """Give the observed temperatures in the equations' unit."""
    columns = [Predictor(OBSERVATION, data.deck.observed, hour) for hour in loaded.projections]
    seen = np.stack([data.values_if_any(each) for each in columns], axis=-1)
    if (convert := converters.get(columns[0].origin, AS_IT_IS)) != AS_IT_IS:
        return convert(seen)
    unit, wanted = canonical(data.unit), canonical(loaded.unit)
    if unit == wanted or not kind_of(unit) == kind_of(wanted) == "temperature":
        return seen
    message = f"{data.deck.observed} is converted from {unit} to the equations' {wanted}"
    notices.add("unit-converted", 1, f"{data.table.name}: {message}")
    return in_unit(seen, unit, wanted)
