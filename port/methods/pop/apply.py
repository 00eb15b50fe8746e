"""The forecasts from a deck, and their verification."""

import numpy as np

from port.core.arrays import Array
from port.core.caller import option
from port.core.errors import InputError
from port.core.notices import Notices
from port.core.period import DateLike
from port.core.results import public
from port.core.times import positions
from port.core.words import counted
from port.fortran.namelist import DeckSource
from port.methods.pop import timing
from port.methods.pop.agreement import Agreement
from port.methods.pop.data import PopData
from port.methods.pop.deck import PopDeck
from port.methods.pop.derive import PLAIN, PopDerivation, derive_from
from port.methods.pop.equations import METHODS, PopEquations
from port.methods.pop.iteration import iterate, laid_out
from port.methods.pop.results import STEPS, PopForecast, PopScore, PopVerification
from port.methods.shared.decks import forecast_to_verify
from port.methods.shared.scores import p_score, skill
from port.methods.shared.seasons import check_overlap
from port.reading import Source
from port.weather.tables.spellings import StationIndex

MISSING_REPORTS = "missing-reports"
_RELIABILITY_CLASSES = 10


@public
def forecast_pop(
    deck: DeckSource | PopDeck,
    equations: Source | PopEquations | PopDerivation | None = None,
    *,
    start: DateLike | None = None,
    end: DateLike | None = None,
) -> PopForecast:
    """Forecast five periods of precipitation from each cycle of the deck's `VERIFY` period.

    Each step's probabilities are the next step's previous precipitation (the report's Table 5).

    Parameters
    ----------
    deck : path, bytes, open file or mapping
        A &POP deck, whose names `wxport pop derive --help` lists. In a mapping, a table may be
        a DataFrame and a grid may be an xarray Dataset.
    equations : PopEquations, PopDerivation or path, optional
        The equations. By default they are derived first, on the deck's `DERIVE` period.
    start, end : str or datetime, optional
        The first and the last year, month, day or hour [UTC], in place of those of `VERIFY`.

    Returns
    -------
    PopForecast
        The probabilities, climatology and reports, as cycles by steps by stations.

    Examples
    --------
    >>> import port
    >>> forecast = port.forecast_pop("pop.nml", start="1970-01-08T00", end="1970-01-08T00")
    >>> first = forecast.to_frame().query("step == 1")
    >>> first[["station", "pop_percent", "reset"]].tail(2).round()
      station  pop_percent  reset
    2    HILL         39.0  False
    3    EAST        100.0   True
    """
    settings, notices = PopDeck.read(deck), Notices()
    data = PopData(settings, notices)
    loaded = derive_from(data, notices) if equations is None else PopEquations.load(equations)  # type: ignore[arg-type]
    is_same = settings.method in (None, loaded.method)
    settings.require(is_same, "METHOD", f"to be '{loaded.method}', as in the equations")
    return _forecast_from(data, loaded, notices, start, end)


def _forecast_from(
    data: PopData,
    loaded: PopEquations,
    notices: Notices,
    start: DateLike | None,
    end: DateLike | None,
) -> PopForecast:
    settings = data.deck
    for name, given, saved in (
        ("PERIOD", settings.period, loaded.period),
        ("START_HOUR", settings.first_hour, loaded.start_hour),
        ("FIELD_LAG", settings.lag, loaded.field_lag),
        ("THRESHOLD", settings.threshold, loaded.threshold),
    ):
        settings.require(given == saved, name, f"to be {saved:g}, as in the equations")
    reports, stations = data.occurrences, list(dict.fromkeys(e.station for e in loaded.equations))
    index = StationIndex(reports.stations)
    columns = list(map(index.place, stations))
    first, second, early, whole = (
        np.pad(each, ((0, STEPS), (0, 1)), constant_values=np.nan)[:, columns]
        for each in (
            reports.first_half,
            reports.second_half,
            reports.first_six_hours,
            reports.whole,
        )
    )
    agreement = Agreement(data, loaded, notices)
    timing.require_first_step(settings, agreement.used)
    chosen = settings.dates("VERIFY", reports.starts, start, end)
    linear = laid_out(data, loaded, stations, agreement, chosen)
    agreement.judge()
    if not settings.reset:  # the first six hours are known only to a late run
        early = np.full_like(early, np.nan)
    made, computed = iterate(linear, first, second, early)
    chosen &= np.isfinite(computed).any(axis=1)
    if not chosen.any():
        raise settings.error(
            "no forecast can be made: the fields or the season's equations are missing", "VERIFY"
        )
    cycles = np.flatnonzero(chosen)
    valid = cycles[:, None] + np.arange(STEPS)
    missing = tuple(np.isnan(whole[cycles - 1]).sum(axis=1).tolist())
    check_missing_reports(missing, notices)
    hindsight = timing.hindsight_steps(settings.period, agreement.used, notices)
    return PopForecast(
        equations=loaded,
        stations=stations,
        places={s: data.places[m] for s in stations if (m := index.match(s)) and m in data.places},
        cycles=reports.starts[cycles],
        probabilities=made[cycles],
        before_reset=computed[cycles],
        climatology=linear.climatology[valid],
        observed=whole[valid],
        warnings=data.fills.warnings(notices),
        missing_reports=missing,
        hindsight=hindsight,
        held=linear.held[cycles] & np.isfinite(linear.from_fields[cycles]),
        _data=data,
        synthetic=settings.is_synthetic,
    )


@public
def verify_pop(forecast: PopForecast | DeckSource, *, compare: bool = False) -> PopVerification:
    """Score probabilities of precipitation against the reports, and against climatology.

    The first step is scored before its reset, which is an observation and not a forecast.

    Parameters
    ----------
    forecast : PopForecast, path or mapping
        The result of `forecast_pop`, or a deck to give to it.
    compare : bool
        Also score screening, the logistic method and a plain logistic regression on the same
        cases. Those that the forecast did not use are derived on the days of its derivation.

    Returns
    -------
    PopVerification
        The score of each step and of each station, and the reliability.

    Examples
    --------
    >>> import port
    >>> scores = port.verify_pop(port.forecast_pop("pop.nml"))
    >>> [round(100 * step.improvement) for step in scores.steps]
    [20, 11, 6, 5, 5]
    """
    forecast = forecast_to_verify(forecast, PopForecast, forecast_pop)
    made, loaded = forecast.computed, forecast.equations
    seen = np.where(np.isfinite(made), forecast.observed, np.nan)
    if np.isnan(seen).all():
        raise InputError("no period of the VERIFY dates has both a forecast and an observation")

    def score(*place: int | slice) -> PopScore:
        return _score(made[:, *place], forecast.climatology[:, *place], seen[:, *place])

    steps = tuple(score(step) for step in range(STEPS))
    stations = {station: score(0, column) for column, station in enumerate(forecast.stations)}
    scored = {f"step {n + 1}": (each.improvement, seen[:, n]) for n, each in enumerate(steps)}
    scored |= {s: (stations[s].improvement, seen[:, 0, n]) for n, s in enumerate(stations)}
    notices = Notices(forecast.warnings)
    check_overlap(forecast.cycles, loaded.first_day, loaded.last_day, notices)
    with_cases = (
        (name, share, int((wet == 1).sum()), int((wet == 0).sum()))
        for name, (share, wet) in scored.items()
    )
    timing.check_scores(with_cases, notices)
    return PopVerification(
        period=loaded.period,
        steps=steps,
        stations=stations,
        reliability=tuple(_reliability(made[:, step], seen[:, step]) for step in range(STEPS)),
        warnings=notices.freeze(),
        places=forecast.places,
        hindsight=forecast.hindsight,
        resets=int(forecast.reset.sum()),
        comparison=_comparison(forecast) if compare else {},
        synthetic=forecast.synthetic,
    )


def check_missing_reports(by_cycle: tuple[int, ...], notices: Notices) -> None:
    """Warn of the observations that the cycles lacked, which are counted for each."""
    count = sum(by_cycle)
    message = (
        f"the forecasts of {counted(len(by_cycle), 'cycle')} lacked "
        f"{counted(count, 'observation')} of the previous period's precipitation, and used an "
        "estimate instead"
    )
    notices.add(MISSING_REPORTS, count, message)


def _score(made: Array, normal: Array, seen: Array) -> PopScore:
    own, plain = p_score(made, seen), p_score(normal, seen)
    return PopScore(int(np.isfinite(seen).sum()), own, plain, skill(own, plain))


def _comparison(forecast: PopForecast) -> dict[str, tuple[PopScore, ...]]:
    """Score each method's steps on the cases that all of them forecast."""
    made = {
        method: forecast.computed
        if method == forecast.equations.method
        else _rival(forecast, method)
        for method in (*METHODS, PLAIN)
    }
    seen = np.where(np.isfinite(list(made.values())).all(axis=0), forecast.observed, np.nan)
    normal = forecast.climatology
    return {
        method: tuple(_score(own[:, n], normal[:, n], seen[:, n]) for n in range(STEPS))
        for method, own in made.items()
    }


def _rival(forecast: PopForecast, method: str) -> Array:
    """Derive by another method on the same days, and forecast the same cycles and stations."""
    data, loaded, cycles = forecast._data, forecast.equations, forecast.cycles
    if data is None:
        cause = f"{option('compare')} needs a deck, or the result of forecast_pop"
        raise InputError(cause, argument="compare")
    try:
        derived = derive_from(data, Notices(), loaded.first_day, loaded.last_day, method)
    except InputError as error:
        days = f"{loaded.first_day} to {loaded.last_day}"
        cause = f"{option('compare')} needs the data of the derivation, {days}: {error}"
        raise InputError(cause, argument="compare") from None
    rival = _forecast_from(data, derived, Notices(), str(cycles[0]), str(cycles[-1]))
    columns = list(map(StationIndex(rival.stations).place, forecast.stations))
    # A cycle or a station that the rival lacks is at -1, where the padding is.
    padded = np.pad(rival.computed, ((0, 1), (0, 0), (0, 1)), constant_values=np.nan)
    return padded[positions(rival.cycles, cycles)][..., columns]


def _reliability(made: Array, seen: Array) -> Array:
    made, seen = made[np.isfinite(seen)], seen[np.isfinite(seen)]
    classes = np.minimum(made * _RELIABILITY_CLASSES, _RELIABILITY_CLASSES - 1).astype(int)
    sums = [np.bincount(classes, each, _RELIABILITY_CLASSES) for each in (made, seen, None)]
    counts = np.where(sums[2] > 0, sums[2], np.nan)
    return np.stack([sums[0] / counts, sums[1] / counts, sums[2]])
