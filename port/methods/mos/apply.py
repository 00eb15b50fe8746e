"""MOS forecasts, with the fall-back for a missing observation, and the scores of Tables 4 and 5."""

from collections.abc import Iterable

import numpy as np

from port.errors import InputError, Notice, counted
from port.fortran.namelist import DeckSource
from port.fortran.real import Array
from port.methods.forecast_deck import forecast_to_verify
from port.methods.mos.data import MosData, MosDeck
from port.methods.mos.derive import MosDerivation, derive_from
from port.methods.mos.equations import (
    FALL_BACK,
    GRID,
    MODEL,
    OBSERVATION,
    RAW_MODEL,
    MosEquations,
    Predictor,
)
from port.methods.mos.results import MosForecast, MosVerification
from port.methods.periods import DateLike, overlap
from port.methods.scores import errors, mean_of, s1_score
from port.progress import tracked
from port.reading import Source
from port.results import public
from port.weather.tables.spellings import StationIndex
from port.weather.times import hour_of, month_of

GAP_CODES = ("fell-back", "no-forecast")
_TREND_HOURS = (3, 6)


@public
def forecast_mos(
    deck: DeckSource | MosDeck,
    equations: Source | MosEquations | MosDerivation | None = None,
    *,
    start: DateLike | None = None,
    end: DateLike | None = None,
) -> MosForecast:
    """Forecast the temperature from each run of the model in the deck's `VERIFY` period.

    Parameters
    ----------
    deck : path, bytes, open file or mapping
        A &MOS deck, whose names `wxport mos derive --help` lists. In a mapping, a table may be
        a DataFrame and a grid may be an xarray Dataset.
    equations : MosEquations, MosDerivation or path, optional
        The equations. By default they are derived first, on the deck's `DERIVE` period.
    start, end : str or datetime, optional
        The first and the last year, month, day or hour [UTC], in place of those of `VERIFY`.

    Returns
    -------
    MosForecast
        Each set's forecasts, and the observations, as stations by runs by projections.

    Examples
    --------
    >>> import port
    >>> forecast = port.forecast_mos("mos.nml", start="1977-02-09", end="1977-02-09")
    >>> forecast.to_frame()[["station", "projection", "IDOBS"]].head(2).round()
      station  projection  IDOBS
    0   NORTH           6   29.0
    1   NORTH           9   27.0
    """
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
    scope = f"over {counted(int(chosen.sum()), 'run')} and {counted(len(forecasts), 'set')}"
    notices += gap_notices(forecasts.values(), fell_back.values(), scope)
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


@public
def verify_mos(forecast: MosForecast | DeckSource) -> MosVerification:
    """Score MOS forecasts against the observations, on the cases that every set has.

    Parameters
    ----------
    forecast : MosForecast, path or mapping
        The result of `forecast_mos`, or a deck to give to it.

    Returns
    -------
    MosVerification
        Each set's errors by projection, and its S1 score of the temperature's change.

    Examples
    --------
    >>> import port
    >>> scores = port.verify_mos(port.forecast_mos("mos.nml")).errors
    >>> round(scores["OBS"]["6"].mean_absolute, 1), round(scores["NOOBS"]["6"].mean_absolute, 1)
    (1.2, 2.6)
    """
    forecast = forecast_to_verify(forecast, MosForecast, forecast_mos)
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


def gap_notices(forecasts: Iterable[Array], fell_back: Iterable[Array], scope: str) -> list[Notice]:
    """The warnings of `GAP_CODES`. `scope` says which forecasts are counted."""
    notices = []
    if count := sum(int(each.sum()) for each in fell_back):
        message = (
            f"{scope}, {counted(count, 'forecast')} lacked an observation, and came from the "
            "equations that need none (NOOBS for OBS, and IDNOOBS for IDOBS)"
        )
        notices.append(Notice("fell-back", count, message))
    if count := sum(int(np.isnan(values).sum()) for values in forecasts):
        message = (
            f"{scope}, {counted(count, 'forecast')} could not be made, because a predictor is "
            "missing or there is no equation for the station and season"
        )
        notices.append(Notice("no-forecast", count, message))
    return notices


def _values(data: MosData, predictor: Predictor) -> Array:
    """Today's table may have no column of observations at all."""
    if predictor.source == OBSERVATION and not data.table.find(predictor.field):
        return np.full((len(data.stations), len(data.runs)), np.nan)
    return data.values(predictor)
