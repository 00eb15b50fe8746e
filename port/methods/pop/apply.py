"""The five-step iteration of Table 5, and its verification."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from port.errors import InputError, Notice, counted
from port.fortran.namelist import DeckSource
from port.fortran.real import Array
from port.methods.periods import overlap
from port.methods.pop.data import PopData
from port.methods.pop.deck import PopDeck
from port.methods.pop.derive import derive_from
from port.methods.pop.equations import DAY_OF_YEAR, PRECIPITATION, PopEquations
from port.methods.pop.reports import previous_precipitation
from port.methods.scores import p_score, skill
from port.reading import Source
from port.weather.tables.places import Places
from port.weather.tables.spellings import StationIndex
from port.weather.times import day_of_year, month_of

STEPS = 5
_RELIABILITY_CLASSES = 10


@dataclass(frozen=True)
class PopForecast:
    """Each array is cycles by steps by stations, NaN where there is no value."""

    equations: PopEquations
    stations: list[str]
    places: Places
    cycles: Array
    """The start of each cycle's first period."""
    probabilities: Array
    """From 0 to 1, with the first step reset to 1 after rain in its first six hours."""
    before_reset: Array
    """The first step as it was computed: cycles by stations."""
    climatology: Array
    observed: Array
    warnings: tuple[Notice, ...]


@dataclass(frozen=True)
class PopScore:
    cases: int
    p_score: float
    climatological_p_score: float
    improvement: float
    """Over climatology, as a fraction (equation 9)."""


@dataclass(frozen=True)
class PopVerification:
    period: int
    steps: tuple[PopScore, ...]
    stations: dict[str, PopScore]
    """For the first step."""
    reliability: tuple[Array, ...]
    """For each step, three rows by tenths of probability: mean forecast, frequency, and cases."""
    warnings: tuple[Notice, ...]


class _Linear(NamedTuple):
    """The equations laid out over all periods, with room for those after the last cycle."""

    from_fields: Array
    """Cycles by steps by stations: all but the terms in precipitation."""
    group: Array
    """For each period, the number of its matrix in `weights`."""
    weights: Array
    climatology: Array


def forecast_pop(
    deck: DeckSource | PopDeck,
    equations: Source | PopEquations | None = None,
    *,
    start: str | None = None,
    end: str | None = None,
) -> PopForecast:
    """Forecast from each cycle of the VERIFY period. Without `equations`, derive them first."""
    data = PopData(settings := PopDeck.read(deck))
    derivation = derive_from(data) if equations is None else None
    loaded = derivation.equations if derivation else PopEquations.load(equations)  # type: ignore[arg-type]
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
    linear = _laid_out(data, loaded, stations)
    late = 1.0 if settings.reset else np.nan  # the first six hours are known only to a late run
    made, computed = _iterate(linear, first, second, early * late)
    chosen = settings.dates("VERIFY", reports.starts, start, end)
    chosen &= np.isfinite(computed).any(axis=1)
    if not chosen.any():
        raise settings.error(
            "no forecast can be made: the fields or the season's equations are missing", "VERIFY"
        )
    cycles = np.flatnonzero(chosen)
    valid = cycles[:, None] + np.arange(STEPS)
    notices = [*(derivation.warnings if derivation else data.notices)]
    if count := int(np.isnan(whole[cycles - 1]).sum()):
        message = f"{counted(count, 'missing report')} replaced by the report's rules"
        notices.append(Notice("missing-reports", count, message))
    if not all(field.has_prognoses for field in data.fields.values()):
        message = (
            "the fields are analyses, so steps 2 to 5 have a perfect prognosis, which no "
            "model gives"
        )
        notices.append(Notice("perfect-prognosis", 1, message))
    places = {s: data.places[m] for s in stations if (m := index.match(s)) and m in data.places}
    arrays = made[cycles], computed[cycles], linear.climatology[valid], whole[valid]
    return PopForecast(loaded, stations, places, reports.starts[cycles], *arrays, tuple(notices))


def verify_pop(forecast: PopForecast) -> PopVerification:
    """The first step is scored before its reset, which is an observation and not a forecast."""
    made, loaded = forecast.probabilities.copy(), forecast.equations
    made[:, 0] = forecast.before_reset
    seen = np.where(np.isfinite(made), forecast.observed, np.nan)
    if np.isnan(seen).all():
        raise InputError("no period of the VERIFY dates has both a forecast and a report")

    def score(*place: int | slice) -> PopScore:
        own, plain = (
            p_score(each[:, *place], seen[:, *place]) for each in (made, forecast.climatology)
        )
        return PopScore(int(np.isfinite(seen[:, *place]).sum()), own, plain, skill(own, plain))

    return PopVerification(
        loaded.period,
        tuple(score(step) for step in range(STEPS)),
        {station: score(0, column) for column, station in enumerate(forecast.stations)},
        tuple(_reliability(made[:, step], seen[:, step]) for step in range(STEPS)),
        (*forecast.warnings, *overlap(forecast.cycles, loaded.first_day, loaded.last_day)),
    )


def _iterate(linear: _Linear, first: Array, second: Array, early: Array) -> tuple[Array, Array]:
    """Every cycle in turn, since a missing report is replaced by an earlier cycle's forecast."""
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
            pop = (linear.from_fields[cycle, step] + weights @ prior).clip(0, 1)
            if step == 0:
                computed[cycle] = pop
                pop = np.where(early[cycle] == 1, 1.0, pop)
            made[cycle, step] = pop
            prior = np.where(np.isnan(pop), normal[cycle + step], pop)
    return made, computed


def _laid_out(data: PopData, loaded: PopEquations, stations: list[str]) -> _Linear:
    cycles = len(data.occurrences.starts)
    starts = data.occurrences.starts[0] + np.arange(cycles + STEPS) * np.timedelta64(
        loaded.period, "h"
    )
    groups = list(dict.fromkeys((e.months, e.part) for e in loaded.equations))
    linear = _Linear(
        np.full((cycles, STEPS, len(stations)), np.nan),
        np.full(len(starts), len(groups)),
        np.zeros((len(groups) + 1, len(stations), len(stations))),
        np.full((len(starts), len(stations)), np.nan),
    )
    valid = np.arange(cycles)[:, None] + np.arange(STEPS)
    months, parts, days = month_of(starts), data.parts(starts), day_of_year(starts)[valid]
    for equation in loaded.equations:
        column, group = (
            stations.index(equation.station),
            groups.index((equation.months, equation.part)),
        )
        due = np.isin(months, equation.months) & (parts == equation.part)
        linear.group[due], linear.climatology[due, column] = group, equation.climatology
        total = np.full(valid.shape, equation.constant)
        for term in equation.terms:
            if term.kind == PRECIPITATION:
                linear.weights[group, column, stations.index(term.place)] = term.coefficient
            elif term.kind == DAY_OF_YEAR:
                total += term.coefficient * days
            elif term.kind in data.fields and term.place in data.fields[term.kind].places:
                field = data.fields[term.kind]
                place = np.array([field.places.index(term.place)])
                steps = [
                    field.at(data.field_times(), n * loaded.period, place) for n in range(STEPS)
                ]
                total += term.coefficient * np.hstack(steps)
            else:
                raise data.deck.error(
                    f"the equations need {term}, which the fields lack", "HEIGHT", "SPREAD"
                )
        linear.from_fields[..., column][due[valid]] = total[due[valid]]
    return linear


def _reliability(made: Array, seen: Array) -> Array:
    made, seen = made[np.isfinite(seen)], seen[np.isfinite(seen)]
    classes = np.minimum(made * _RELIABILITY_CLASSES, _RELIABILITY_CLASSES - 1).astype(int)
    sums = [np.bincount(classes, each, _RELIABILITY_CLASSES) for each in (made, seen, None)]
    counts = np.where(sums[2] > 0, sums[2], np.nan)
    return np.stack([sums[0] / counts, sums[1] / counts, sums[2]])
