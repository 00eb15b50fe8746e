"""MOS forecasts from a deck, and the scores of Tables 4 and 5."""

import numpy as np

from port.core.arrays import Array
from port.core.errors import InputError
from port.core.notices import Notices
from port.core.period import DateLike
from port.core.results import public
from port.fortran.namelist import DeckSource
from port.methods.mos.compare import side_by_side
from port.methods.mos.data import MosData
from port.methods.mos.deck import MosDeck
from port.methods.mos.derive import NEAR_PERFECT, MosDerivation, derive_from
from port.methods.mos.equations import MosEquations
from port.methods.mos.fits import FEWEST_CASES
from port.methods.mos.forecasts import forecast_from
from port.methods.mos.results import MosForecast, MosVerification
from port.methods.shared.decks import forecast_to_verify
from port.methods.shared.scores import check_near_perfect, errors, mean_of, s1_score
from port.methods.shared.seasons import check_overlap
from port.reading import Source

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
    settings, notices = MosDeck.read(deck), Notices()
    if equations is None:
        data = MosData(settings, notices)
        loaded = derive_from(data, notices)
    else:
        loaded = MosEquations.load(equations)  # type: ignore[arg-type]
        data = MosData(settings, notices, _projection_of_version_1(loaded))
        data.take_sums_like(term for each in loaded.equations for term in each.terms)
    return forecast_from(data, loaded, settings.dates("VERIFY", data.runs, start, end), notices)


@public
def verify_mos(forecast: MosForecast | DeckSource, *, compare: bool = False) -> MosVerification:
    """Score MOS forecasts against the observations, on the cases that every set has.

    Parameters
    ----------
    forecast : MosForecast, path or mapping
        The result of `forecast_mos`, or a deck to give to it.
    compare : bool
        Score both methods and a plain baseline, under names like "ridge OBS" and "baseline".
        What the forecast lacks is derived from its deck's data, on its equations' period.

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
    forecasts = side_by_side(forecast) if compare else forecast.forecasts
    shared = np.isfinite(forecast.observed)
    for values in forecasts.values():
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
    for name, made in forecasts.items():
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
    return MosVerification(
        unit=loaded.unit,
        errors=scores,
        s1=trends,
        warnings=notices.freeze(),
        synthetic=forecast.synthetic,
    )


def _projection_of_version_1(loaded: MosEquations) -> int | None:
    """Find the lone projection of a file of version 1, where it is only a label."""
    is_old = all(term.mean is None for each in loaded.equations for term in each.terms)
    return loaded.projections[0] if is_old and len(loaded.projections) == 1 else None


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
