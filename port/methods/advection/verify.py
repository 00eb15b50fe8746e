"""RMS error and skill over persistence by element and hour, and the most that skill could be."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from port.core.arguments import one_of
from port.core.notices import Notice
from port.core.progress import tracked
from port.core.results import Result, public
from port.fortran.namelist import DeckSource
from port.methods.advection import plots, tables
from port.methods.advection.analysis import CHANGE_HOURS, Case, starts_within
from port.methods.advection.deck import AdvectDeck
from port.methods.advection.editing import edited
from port.methods.advection.elements import (
    DAILY_PERSISTENCE,
    GROUPS,
    PERIOD_CHANCE,
    PERIOD_YES_NO,
    YES_NO,
    is_raining,
    plain,
)
from port.methods.advection.flow import UpperAir
from port.methods.advection.forecast import Nowcast, daily_persistence, nowcast
from port.methods.advection.guidance import GUIDANCE, Guidance
from port.methods.advection.scoring import NowcastScore as NowcastScore
from port.methods.advection.scoring import (
    Scores,
    Values,
    hourly_scores,
    period_scores,
    period_totals,
    root_mean,
    squared_errors,
)
from port.methods.advection.surface import Network, as_element
from port.methods.shared.scores import skill
from port.output.plotting import drawing_on
from port.transition import data_frame, date_text, near_perfect

_AMOUNT = "rain amount"  # in the hour [mm]
_SUSPECT_SHARE = 0.99  # of the mean square error of persistence
_FEWEST_CASES = 10


@dataclass(frozen=True, repr=False)
class NowcastVerification(Result):
    """The errors and skill of nowcasts from several starting hours.

    The elements are "cloud", "ceiling", "visibility", "rain", "temperature", "dew_point", "wind"
    and "rain yes/no". If the deck's GUIDANCE has probabilities of precipitation, there are also
    "6-hour rain yes/no" and "6-hour rain probability", by the hour at which the six hours end.

    Attributes
    ----------
    starts : tuple of str
        The starting hours [UTC].
    technique : str
        The deck's choice: "best", "advection", "change" or "blend". All four are scored.
    scores : dict
        A `NowcastScore` by technique, element and hour. The deck's GUIDANCE is the technique "MOS".
        The technique "daily cycle" is persistence with the daily cycle of temperature.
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
    truth = _truth(network, hours)
    parts: dict[str, list[Values]] = {}
    notices: dict[str, Notice] = {}
    left = total = 0
    for time in tracked(starts, "starts"):
        made = nowcast(case, air, time)
        now, columns = (
            int((time - network.hours[0]).astype(int)),
            made.analysis.columns[made.columns],
        )
        sets = _forecasts(made)
        sets["seen"] = {name: each[now : now + hours + 1, columns] for name, each in truth.items()}
        if guidance:
            sets[GUIDANCE] = _with_yes_no(guidance.at(made.sites, time, hours))
        for name, values in sets.items():
            parts.setdefault(name, []).append(values)
        notices |= {n.message: n for n in made.warnings if n.code != "leaves-data"}
        left, total = left + int(made.outside[1:].sum()), total + made.outside[1:].size
    joined = {
        k: {n: np.hstack([each[n] for each in part]) for n in part[0]} for k, part in parts.items()
    }
    seen, held = joined.pop("seen"), joined.pop("held")
    scores = {name: hourly_scores(values, seen, held) for name, values in joined.items()}
    if guidance and guidance.has_chances:
        for name, more in _six_hour_scores(joined, seen, held).items():
            scores[name] |= more
    if not any(score.cases for own in scores["best"].values() for score in own.values()):
        raise settings.error("no report follows the start, so nothing can be scored", "START")
    fits = {
        group: root_mean(squared_errors(joined["advection"], held, group)[0]) for group in GROUPS
    }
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
    told = [*notices.values(), *(guidance.notices + _doubts(scores[GUIDANCE]) if guidance else [])]
    if left:
        message = (
            f"the trajectory has left the data in {left / total:.1%} of the forecasts, which are "
            "scored too; SITE_AREA can keep to sites with stations upstream"
        )
        told.append(Notice("leaves-data", left, message))
    return NowcastVerification(
        tuple(map(str, starts)), settings.technique, scores, fits, limits, tuple(told)
    )


def _truth(network: Network, hours: int) -> Values:
    """The edited reports, with so many empty hours after the last."""
    truth, _ = edited(network, slice(None))
    truth[_AMOUNT] = plain("rain", truth["rain"])
    if network.measured_rain is not None and np.isfinite(network.measured_rain).any():
        truth |= {"rain": as_element("rain", network.measured_rain), _AMOUNT: network.measured_rain}
    return {
        name: np.pad(each, ((0, hours), (0, 0)), constant_values=np.nan)
        for name, each in _with_yes_no(truth).items()
    }


def _forecasts(made: Nowcast) -> dict[str, Values]:
    """Of each technique, and of the two kinds of persistence."""
    held = {name: each[None, made.columns] for name, each in made.analysis.reports.items()}
    return {name: own | {YES_NO: made.raining[name]} for name, own in made.techniques.items()} | {
        DAILY_PERSISTENCE: _with_yes_no(daily_persistence(made)),
        "held": _with_yes_no(held),
    }


def _with_yes_no(values: Values) -> Values:
    return values | {YES_NO: is_raining(values["rain"])}


def _six_hour_scores(forecasts: dict[str, Values], seen: Values, held: Values) -> dict[str, Scores]:
    """All on the same cases. A nowcast is sure of rain if it has rain in any of the six hours."""
    chances = {
        name: own[PERIOD_CHANCE] if name == GUIDANCE else period_totals(own[YES_NO]).clip(max=1)
        for name, own in forecasts.items()
    }
    fell = is_raining(as_element("rain", period_totals(seen[_AMOUNT])))
    fell[np.isnan(list(chances.values())).any(axis=0)] = np.nan
    return {name: period_scores(chance, fell, held[YES_NO]) for name, chance in chances.items()}


def _doubts(guidance: Scores) -> list[Notice]:
    """Of guidance that scored nothing, or too well."""
    notices, explained = [], {}
    if not any(score.cases for own in guidance.values() for score in own.values()):
        message = "no GUIDANCE could be scored; check that its stations and times match the reports"
        notices.append(Notice("guidance-unused", 1, message))
    elif PERIOD_CHANCE in guidance and not any(s.cases for s in guidance[PERIOD_CHANCE].values()):
        message = (
            "no probability of precipitation could be scored; that needs six hours which lie "
            "within the forecast, and present weather at the start and rain reports throughout"
        )
        notices.append(Notice("chances-unused", 1, message))
    for group in guidance.keys() - {PERIOD_YES_NO}:
        scores = [score for score in guidance[group].values() if score.cases]
        power = 2 if group in GROUPS else 1  # the other errors are mean squares already
        if sum(score.cases for score in scores) >= _FEWEST_CASES:
            explained[f"the {GUIDANCE} guidance for {group}"] = skill(
                sum(score.cases * score.error**power for score in scores),
                sum(score.cases * score.persistence**power for score in scores),
            )
    return notices + near_perfect(dict(sorted(explained.items())), _SUSPECT_SHARE)
