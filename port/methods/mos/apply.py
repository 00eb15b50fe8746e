"""MOS forecasts, with the fall-back for a missing observation, and the scores of Tables 4 and 5."""

from collections.abc import Iterable

import numpy as np

from port.core.arrays import Array, Mask
from port.core.errors import InputError
from port.core.notices import Notices
from port.core.period import DateLike
from port.core.progress import tracked
from port.core.results import public
from port.core.times import hour_of, month_of
from port.core.units import canonical, kind_of
from port.core.words import counted
from port.fortran.namelist import DeckSource
from port.methods.mos.data import UNNAMED_STATION, MosData
from port.methods.mos.deck import MosDeck
from port.methods.mos.derive import FEWEST_CASES, NEAR_PERFECT, MosDerivation, derive_from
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
from port.methods.mos.units import AS_IT_IS, Conversion, Use, comparable, conversions, in_unit
from port.methods.shared.decks import forecast_to_verify
from port.methods.shared.scores import check_near_perfect, errors, mean_of, s1_score
from port.methods.shared.seasons import check_overlap
from port.reading import Source
from port.weather.tables.spellings import StationIndex

GAP_CODES = ("fell-back", "no-forecast")
_TREND_HOURS = (3, 6)
_COLDEST, _HOTTEST = -100.0, 70.0
"""[°C], beyond any that has been observed."""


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
    settings, notices = MosDeck.read(deck), Notices()
    if equations is None:
        data = MosData(settings, notices)
        loaded = derive_from(data, notices)
    else:
        loaded = MosEquations.load(equations)  # type: ignore[arg-type]
        data = MosData(settings, notices, _projection_of_version_1(loaded))
    if (cycle := int(hour_of(data.runs[:1])[0])) != loaded.cycle:
        raise data.deck.error(
            f"the runs are at {cycle} UTC, and the equations for {loaded.cycle}", "CYCLE"
        )
    if (
        settings.unit
        and loaded.unit
        and canonical(settings.unit).lower() != canonical(loaded.unit).lower()
    ):
        raise data.deck.error(f"the equations are in {loaded.unit}", "UNIT")
    chosen, hours = data.deck.dates("VERIFY", data.runs, start, end), loaded.projections
    months, shape = month_of(data.runs), (len(data.stations), len(data.runs), len(hours))
    forecasts = {name: np.full(shape, np.nan) for name in loaded.sets}
    unobserved = {name: np.zeros(shape, dtype=bool) for name in loaded.sets}
    rows = _station_rows(data, loaded)
    served = [
        (each, rows[each.station], np.isin(months, each.months) & chosen)
        for each in loaded.equations
        if rows[each.station] >= 0
    ]
    uses = (Use(term, row, due, e.standard_error) for e, row, due in served for term in e.terms)
    converters = conversions(data, uses, notices)
    for equation, row, due in tracked(served, "equations"):
        place = row, due, hours.index(equation.projection)
        forecasts[equation.set][place] = equation.constant
        for term in equation.terms:
            values = data.values_if_any(term.predictor)[row, due]
            if convert := converters.get(term.predictor.origin):
                values = convert(values)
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
    _check_possible(forecasts.values(), loaded.unit, notices)
    scope = f"over {counted(int(chosen.sum()), 'run')} and {counted(len(forecasts), 'set')}"
    check_gaps(forecasts.values(), fell_back.values(), scope, notices)
    seen = _observed(data, loaded, converters, notices)[:, chosen]
    if settings.model:
        reference = np.where(np.isnan(seen), next(iter(forecasts.values())), seen)
        forecasts[RAW_MODEL] = _raw_model(data, loaded, chosen, reference, notices)
    return MosForecast(
        equations=loaded,
        stations=data.stations,
        runs=data.runs[chosen],
        forecasts=forecasts,
        fell_back=fell_back,
        observed=seen,
        warnings=notices.freeze(),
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
    notices = Notices(forecast.warnings)
    check_overlap(forecast.runs, loaded.first_day, loaded.last_day, notices)
    if all(each.code != "near-perfect" for each in notices):
        check_near_perfect(_explained(forecast, seen), NEAR_PERFECT, notices)
    return MosVerification(unit=loaded.unit, errors=scores, s1=trends, warnings=notices.freeze())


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


def _projection_of_version_1(loaded: MosEquations) -> int | None:
    """Find the lone projection of a file of version 1, where it is only a label."""
    is_old = all(term.mean is None for each in loaded.equations for term in each.terms)
    return loaded.projections[0] if is_old and len(loaded.projections) == 1 else None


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


def _raw_model(
    data: MosData, loaded: MosEquations, chosen: Mask, reference: Array, notices: Notices
) -> Array:
    name, hours = str(data.deck.model), loaded.projections
    source = GRID if name in data.deck.fields else MODEL
    values = np.full(reference.shape, np.nan)
    for at, hour in enumerate(hours):
        if source == MODEL or hour in data.grid_hours(name):
            values[..., at] = data.values(Predictor(source, name, hour))[:, chosen]
    unit = canonical(loaded.unit or data.unit)
    return comparable(data, Predictor(source, name, hours[0]), values, reference, unit, notices)


def _check_possible(forecasts: Iterable[Array], unit: str, notices: Notices) -> None:
    """Warn of forecasts outside -100 to 70 °C."""
    is_known = kind_of(unit) == "temperature"
    low = in_unit(np.array(_COLDEST), "C", unit if is_known else "F")
    high = in_unit(np.array(_HOTTEST), "C", unit if is_known else "K")
    wrong = np.concatenate([values[(values < low) | (values > high)] for values in forecasts])
    if not wrong.size or (unit and not is_known):
        return
    message = (
        f"no station has had the temperature of {counted(wrong.size, 'forecast')}, such as "
        f"{f'{wrong[0]:.0f} {unit}'.strip()}; check UNIT, and that the predictors are like "
        "those that the equations were derived on, in unit and size"
    )
    notices.add("impossible-forecast", wrong.size, message)


def _explained(forecast: MosForecast, seen: Array) -> dict[str, float]:
    """Compute the reduction of variance, by set, projection and station."""
    shares = {}
    for row, at in np.argwhere(np.isfinite(seen).sum(axis=1) >= FEWEST_CASES):
        if variance := np.nanvar(seen[row, :, at]):
            where = f"at {forecast.equations.projections[at]} h for {forecast.stations[row]}"
            for name, made in forecast.forecasts.items():
                error = errors(made[row, :, at], seen[row, :, at]).root_mean_square
                shares[f"{name} {where}"] = float(1 - error**2 / variance)
    return shares
