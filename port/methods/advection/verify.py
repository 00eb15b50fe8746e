"""RMS error and skill over persistence by element and hour, and the most that skill could be."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from port.arguments import date_text, one_of
from port.errors import Notice
from port.fortran.namelist import DeckSource
from port.fortran.real import Array
from port.methods.advection import plots, tables
from port.methods.advection.analysis import CHANGE_HOURS, Case, starts_within
from port.methods.advection.deck import AdvectDeck
from port.methods.advection.editing import edited
from port.methods.advection.elements import ELEMENTS, GROUPS, RAIN_THRESHOLD, YES_NO
from port.methods.advection.flow import UpperAir
from port.methods.advection.forecast import nowcast
from port.methods.advection.guidance import GUIDANCE, Guidance
from port.methods.scores import mean_of, skill
from port.plotting import drawing_on
from port.progress import tracked
from port.results import Result, data_frame, public

_CEILING_COVER = 0.5


@dataclass(frozen=True)
class NowcastScore:
    """How well one technique forecast one element, so many hours ahead.

    Attributes
    ----------
    cases : int
        The number of forecasts that were scored.
    error : float
        The RMS error, in the element's unit in `Nowcast`. For the wind it is that of the vector
        [m/s]. For "rain yes/no" it is the share of wrong forecasts [0 to 1].
    persistence : float
        The same for persistence, which forecasts that the starting hour's report will not change.
    skill : float
        1 - error / persistence: 1 is perfect, and 0 is no better than persistence.
    """

    cases: int
    error: float
    persistence: float
    skill: float


@dataclass(frozen=True, repr=False)
class NowcastVerification(Result):
    """The errors and skill of nowcasts from several starting hours.

    The elements are "cloud", "ceiling", "visibility", "rain", "temperature", "dew_point", "wind"
    and "rain yes/no".

    Attributes
    ----------
    starts : tuple of str
        The starting hours [UTC].
    technique : str
        The deck's choice: "best", "advection" or "change". All three are scored.
    scores : dict
        A `NowcastScore` by technique, element and hour. The deck's GUIDANCE is the technique "MOS".
    analysis_errors : dict of float
        Each element's RMS error at the sites in the advection forecast for hour 0, in the unit of
        its scores.
    maximum_skill : dict
        The skill that those errors leave room for, by technique, element and hour: the report's
        equation 3 for "advection", and 4 for "change". It is an estimate, which a score can pass.
    warnings : tuple of Notice
        What you should know about the input and the result.
    """

    starts: tuple[str, ...]
    technique: str
    scores: dict[str, dict[str, dict[int, NowcastScore]]]
    analysis_errors: dict[str, float]
    maximum_skill: dict[str, dict[str, dict[int, float]]]
    warnings: tuple[Notice, ...]

    @property
    def elements(self) -> list[str]:
        """The elements that had a case to score."""
        scores = self.scores[self.technique]
        return [group for group, own in scores.items() if any(s.cases for s in own.values())]

    def to_frame(self) -> Any:
        """A DataFrame with a row for each technique, element and hour, and the errors' `unit`."""
        return data_frame(tables.score_columns(self))

    def plot(self, ax: Any = None, *, element: str = "temperature") -> Any:
        """Draw each technique's skill against the hours ahead, and return the axes.

        Parameters
        ----------
        ax : matplotlib Axes, optional
            Where to draw. By default a new figure is made.
        element : str
            One of `elements`.
        """
        element = one_of("element", element, self.elements)
        with drawing_on(ax) as panel:
            plots.draw_skill(panel, self, element)
            panel.legend()
        return panel


@public
def verify_advection(
    deck: DeckSource | AdvectDeck, *, start: str | None = None, end: str | None = None
) -> NowcastVerification:
    """Score nowcasts against the later reports, and against persistence.

    A forecast is made from each of the deck's START hours or, if it has none, from every third
    hour of the reports.

    Parameters
    ----------
    deck : path or mapping
        One `&ADVECT` case, whose names `wxport advect forecast --help` lists. In a mapping, a
        DataFrame or an xarray Dataset may stand in place of a file's name.
    start, end : str, optional
        Only the starting hours from and to this year, month, day or hour [UTC] are scored.

    Returns
    -------
    NowcastVerification
        The scores by technique, element and hour.

    Examples
    --------
    >>> import port
    >>> verified = port.verify_advection("advect.nml")
    >>> round(verified.scores["best"]["temperature"][6].skill, 2)
    0.66
    """
    case = Case(settings := AdvectDeck.read(deck))
    air, network, hours = UpperAir(settings), case.network, settings.hours
    guidance = Guidance(settings) if settings.guidance else None
    starts = settings.starts() or list(network.hours[CHANGE_HOURS:-1:CHANGE_HOURS])
    settings.require(starts, "START", f"an hour, or reports for more than {CHANGE_HOURS + 1} hours")
    starts = starts_within(starts, date_text(start), date_text(end))
    truth, _ = edited(network, slice(None))
    if network.measured_rain is not None and np.isfinite(network.measured_rain).any():
        truth["rain"] = network.measured_rain
    truth = {
        n: np.pad(each, ((0, hours), (0, 0)), constant_values=np.nan) for n, each in truth.items()
    }
    parts: dict[str, list[dict[str, Array]]] = {}
    notices: dict[str, Notice] = {}
    left = total = 0
    for time in tracked(starts, "starts"):
        made = nowcast(case, air, time)
        now, columns = (
            int((time - network.hours[0]).astype(int)),
            made.analysis.columns[made.columns],
        )
        sets = made.techniques | {
            "seen": {name: each[now : now + hours + 1, columns] for name, each in truth.items()},
            "held": {
                name: each[None, made.columns] for name, each in made.analysis.reports.items()
            },
        }
        if guidance:
            sets[GUIDANCE] = guidance.at(made.sites, time, hours)
        for name, values in sets.items():
            parts.setdefault(name, []).append(values)
        notices |= {n.message: n for n in made.warnings if n.code != "leaves-data"}
        left, total = left + int(made.outside[1:].sum()), total + made.outside[1:].size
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
            "scored too; SITE_AREA can keep to sites with stations upstream"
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
