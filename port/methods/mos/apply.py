"""MOS forecasts, with the fall-back for a missing observation, and the scores of Tables 4 and 5."""

from dataclasses import dataclass

import numpy as np

from port.errors import InputError, Notice, counted
from port.fortran.namelist import DeckSource
from port.fortran.real import Array
from port.methods.mos.data import MosData, MosDeck
from port.methods.mos.derive import derive_from
from port.methods.mos.equations import (
    FALL_BACK,
    GRID,
    MODEL,
    OBSERVATION,
    MosEquations,
    Predictor,
)
from port.methods.periods import overlap
from port.methods.scores import Errors, errors, mean_of, s1_score
from port.progress import tracked
from port.reading import Source
from port.weather.tables.spellings import StationIndex
from port.weather.times import hour_of, month_of

RAW_MODEL = "model"
_TREND_HOURS = (3, 6)


@dataclass(frozen=True)
class MosForecast:
    """Each array is stations by runs by projections, NaN where there is no value."""

    equations: MosEquations
    stations: list[str]
    runs: Array
    forecasts: dict[str, Array]
    """By set, and under "model" the raw model if the deck names it."""
    fell_back: dict[str, Array]
    """Where OBS or IDOBS lacked an observation, and the set without them was used."""
    observed: Array
    warnings: tuple[Notice, ...]


@dataclass(frozen=True)
class MosVerification:
    """Every set is scored on the same cases."""

    unit: str
    errors: dict[str, dict[str, Errors]]
    """By set, then by projection and "all"."""
    s1: dict[str, dict[str, float]]
    """By set, then by period, such as "6-9": the mean of the stations' scores."""
    warnings: tuple[Notice, ...]


def forecast_mos(
    deck: DeckSource | MosDeck,
    equations: Source | MosEquations | None = None,
    *,
    start: str | None = None,
    end: str | None = None,
) -> MosForecast:
    """Forecast the runs of the deck's VERIFY period. Without `equations`, derive them first."""
    data = MosData(MosDeck.read(deck))
    derivation = derive_from(data) if equations is None else None
    loaded = derivation.equations if derivation else MosEquations.load(equations)  # type: ignore[arg-type]
    if (cycle := int(hour_of(data.runs[:1])[0])) != loaded.cycle:
        raise data.deck.error(
            f"the runs are at {cycle} UTC, and the equations for {loaded.cycle}", "CYCLE"
        )
    if data.deck.unit and loaded.unit and data.deck.unit.lower() != loaded.unit.lower():
        raise data.deck.error(f"the equations are in {loaded.unit}", "UNIT")
    chosen, hours = data.deck.dates("VERIFY", data.runs, start, end), loaded.projections
    months, shape = month_of(data.runs), (len(data.stations), len(data.runs), len(hours))
    forecasts = {name: np.full(shape, np.nan) for name in loaded.sets}
    unobserved = {name: np.zeros(shape, dtype=bool) for name in loaded.sets}
    index = StationIndex(data.stations)
    for equation in tracked(loaded.equations, "equations"):
        if (row := index.place(equation.station)) < 0:
            continue
        due = np.isin(months, equation.months)
        place = row, due, hours.index(equation.projection)
        forecasts[equation.set][place] = equation.constant
        for term in equation.terms:
            values = _values(data, term.predictor)[row, due]
            forecasts[equation.set][place] += term.coefficient * values
            unobserved[equation.set][place] |= np.isnan(values) & (term.source == OBSERVATION)
    fell_back = {}
    for name, other in FALL_BACK.items():
        if name in forecasts and other in forecasts:
            forecasts[name] = np.where(unobserved[name], forecasts[other], forecasts[name])
            fell_back[name] = (unobserved[name] & np.isfinite(forecasts[name]))[:, chosen]
    forecasts = {name: values[:, chosen] for name, values in forecasts.items()}
    if not any(np.isfinite(values).any() for values in forecasts.values()):
        raise data.deck.error(
            "no forecast can be made: the stations, season or predictors are missing"
        )
    notices = [*(derivation.warnings if derivation else data.table.notices)]
    if count := sum(int(each.sum()) for each in fell_back.values()):
        message = (
            f"an observation is missing, so the set without them gives {counted(count, 'forecast')}"
        )
        notices.append(Notice("fell-back", count, message))
    if count := sum(int(np.isnan(values).sum()) for values in forecasts.values()):
        message = f"{counted(count, 'forecast')} not made, for want of a predictor or an equation"
        notices.append(Notice("no-forecast", count, message))
    if raw := data.deck.model:
        source = GRID if raw in data.deck.fields else MODEL
        known = (
            {p.hour for p in data.model_predictors if p.source == GRID} if source == GRID else hours
        )
        absent = np.full(shape[:2], np.nan)
        columns = [data.values(Predictor(source, raw, h)) if h in known else absent for h in hours]
        forecasts[RAW_MODEL] = np.stack(columns, axis=-1)[:, chosen]
    observed = [_values(data, Predictor(OBSERVATION, data.deck.observed, hour)) for hour in hours]
    seen = np.stack(observed, axis=-1)[:, chosen]
    return MosForecast(
        loaded, data.stations, data.runs[chosen], forecasts, fell_back, seen, tuple(notices)
    )


def verify_mos(forecast: MosForecast) -> MosVerification:
    hours, loaded = forecast.equations.projections, forecast.equations
    shared = np.isfinite(forecast.observed)
    for values in forecast.forecasts.values():
        shared &= np.isfinite(values) | np.isnan(values).all(axis=(0, 1))
    if not shared.any():
        raise InputError("no run of the VERIFY period has both a forecast and an observation")
    seen = np.where(shared, forecast.observed, np.nan)
    periods = [
        (a, hours.index(h + span))
        for span in _TREND_HOURS
        for a, h in enumerate(hours)
        if h + span in hours
    ]
    scores, trends = {}, {}
    for name, made in forecast.forecasts.items():
        scores[name] = {str(h): errors(made[..., n], seen[..., n]) for n, h in enumerate(hours)}
        scores[name]["all"] = errors(made, seen)
        trends[name] = {
            f"{hours[a]}-{hours[b]}": mean_of(
                list(map(s1_score, made[..., b] - made[..., a], seen[..., b] - seen[..., a]))
            )
            for a, b in periods
        }
    notices = (*forecast.warnings, *overlap(forecast.runs, loaded.first_day, loaded.last_day))
    return MosVerification(loaded.unit, scores, trends, notices)


def _values(data: MosData, predictor: Predictor) -> Array:
    """Today's table may have no column of observations at all."""
    if predictor.source == OBSERVATION and not data.table.find(predictor.field):
        return np.full((len(data.stations), len(data.runs)), np.nan)
    return data.values(predictor)
