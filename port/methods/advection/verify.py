"""RMS error and skill over persistence by element and hour, and the most that skill could be."""

from dataclasses import dataclass

import numpy as np

from port.errors import Notice
from port.fortran.namelist import DeckSource
from port.fortran.real import Array
from port.methods.advection.analysis import CHANGE_HOURS, Case
from port.methods.advection.deck import AdvectDeck
from port.methods.advection.editing import edited
from port.methods.advection.elements import ELEMENTS, GROUPS, RAIN_THRESHOLD
from port.methods.advection.flow import UpperAir
from port.methods.advection.forecast import nowcast
from port.methods.advection.guidance import Guidance
from port.methods.scores import mean_of, skill
from port.progress import tracked

YES_NO = "rain yes/no"
GUIDANCE = "MOS"
_CEILING_COVER = 0.5


@dataclass(frozen=True)
class NowcastScore:
    """For rain yes/no the errors are the shares of wrong forecasts, and otherwise RMS."""

    cases: int
    error: float
    persistence: float
    skill: float


@dataclass(frozen=True)
class NowcastVerification:
    starts: tuple[str, ...]
    technique: str
    scores: dict[str, dict[str, dict[int, NowcastScore]]]
    """By technique, element and hour. Guidance is the technique "MOS"."""
    analysis_errors: dict[str, float]
    """At the sites, of the advection forecast for hour 0."""
    maximum_skill: dict[str, dict[str, dict[int, float]]]
    """By advection (equation 3) or change (equation 4), element and hour."""
    warnings: tuple[Notice, ...]


def verify_advection(deck: DeckSource | AdvectDeck) -> NowcastVerification:
    """Score the forecasts from each START, or from every third hour, against the later reports."""
    case = Case(settings := AdvectDeck.read(deck))
    air, network, hours = UpperAir(settings), case.network, settings.hours
    guidance = Guidance(settings) if settings.guidance else None
    starts = settings.starts() or list(network.hours[CHANGE_HOURS:-1:CHANGE_HOURS])
    truth, _ = edited(network, slice(None))
    if network.measured_rain is not None and np.isfinite(network.measured_rain).any():
        truth["rain"] = network.measured_rain
    truth = {
        n: np.pad(each, ((0, hours), (0, 0)), constant_values=np.nan) for n, each in truth.items()
    }
    parts: dict[str, list[dict[str, Array]]] = {}
    notices: dict[str, Notice] = {}
    left = total = 0
    for start in tracked(starts, "starts"):
        made = nowcast(case, air, start)
        now, columns = (
            int((start - network.hours[0]).astype(int)),
            made.analysis.columns[made.columns],
        )
        sets = made.techniques | {
            "seen": {name: each[now : now + hours + 1, columns] for name, each in truth.items()},
            "held": {
                name: each[None, made.columns] for name, each in made.analysis.reports.items()
            },
        }
        for name, values in (
            sets | ({GUIDANCE: guidance.at(made.sites, start, hours)} if guidance else {})
        ).items():
            parts.setdefault(name, []).append(values)
        notices |= {n.message: n for n in made.warnings if n.code != "leaves-data"}
        left, total = left + int(made.outside[1:].sum()), total + made.outside[1:].size
    settings.require(starts, "START", f"an hour, or reports for more than {CHANGE_HOURS + 1} hours")
    joined = {
        k: {n: np.hstack([each[n] for each in part]) for n in ELEMENTS} for k, part in parts.items()
    }
    seen, held = joined.pop("seen"), joined.pop("held")
    scores = {name: _scores(values, seen, held) for name, values in joined.items()}
    if not any(score.cases for own in scores["best"].values() for score in own.values()):
        raise settings.error("no report follows the start, so nothing can be scored", "START")
    fits = {group: _rms(_squares(joined["advection"], held, group)[0]) for group in GROUPS}
    limits = {
        technique: {
            group: {
                hour: skill(
                    fits[group] * (2 * hour / CHANGE_HOURS if technique == "change" else 1) ** 0.5,
                    s.persistence,
                )
                for hour, s in scores[technique][group].items()
            }
            for group in GROUPS
        }
        for technique in ("advection", "change")
    }
    told = [*notices.values(), *(guidance.notices if guidance else [])]
    if left:
        message = (
            f"the trajectory has left the data in {left / total:.1%} of the forecasts, which are "
            "scored too"
        )
        told.append(Notice("leaves-data", left, message))
    return NowcastVerification(
        tuple(map(str, starts)), settings.technique, scores, fits, limits, tuple(told)
    )


def _scores(
    made: dict[str, Array], seen: dict[str, Array], held: dict[str, Array]
) -> dict[str, dict[int, NowcastScore]]:
    """The forecast and persistence are scored on the same cases."""
    scores: dict[str, dict[int, NowcastScore]] = {}
    for group in (*GROUPS, YES_NO):
        own, plain = _squares(made, seen, group), _squares(held, seen, group)
        own, plain = own + 0 * plain, plain + 0 * own
        measure = mean_of if group == YES_NO else _rms
        scores[group] = {}
        for hour in range(1, len(own)):
            error, persistence = measure(own[hour]), measure(plain[hour])
            cases = int(np.isfinite(own[hour]).sum())
            scores[group][hour] = NowcastScore(cases, error, persistence, skill(error, persistence))
    return scores


def _squares(made: dict[str, Array], seen: dict[str, Array], group: str) -> Array:
    """Squared errors, NaN where the report's conditions for ceiling and rain rate are not met."""
    if group == YES_NO:
        wet = [
            np.where(np.isnan(each["rain"]), np.nan, each["rain"] >= RAIN_THRESHOLD - 1e-9)
            for each in (made, seen)
        ]
        return np.asarray(np.abs(wet[0] - wet[1]))
    squares: Array = np.sum([(made[name] - seen[name]) ** 2 for name in GROUPS[group]], axis=0)
    if group == "ceiling":
        return np.where(~(np.fmin(made["cloud"], seen["cloud"]) <= _CEILING_COVER), squares, np.nan)
    if group == "rain":
        return np.where(
            np.minimum(made["rain"], seen["rain"]) >= RAIN_THRESHOLD - 1e-9, squares, np.nan
        )
    return squares


def _rms(squares: list[float] | Array) -> float:
    return float(mean_of(squares) ** 0.5)
