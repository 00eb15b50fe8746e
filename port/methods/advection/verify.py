"""RMS error and skill over persistence by element and hour, and the most that skill could be."""

from collections.abc import Iterable

import numpy as np

from port.core.errors import InputError
from port.core.notices import Notices
from port.core.period import DateLike, Period
from port.core.progress import tracked
from port.core.results import public
from port.fortran.namelist import DeckSource
from port.methods.advection.case import CHANGE_HOURS, Case, starts_within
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
from port.methods.advection.forecast import daily_persistence, nowcast
from port.methods.advection.guidance import GUIDANCE, Guidance
from port.methods.advection.results import Nowcast, NowcastVerification
from port.methods.advection.scoring import (
    Scores,
    Values,
    hourly_scores,
    period_scores,
    period_totals,
    root_mean,
    squared_errors,
)
from port.methods.advection.surface import Network, as_element, read_surface
from port.methods.shared.scores import check_near_perfect, skill

_AMOUNT = "rain amount"  # in the hour [mm]
_SUSPECT_SHARE = 0.99  # of the mean square error of persistence
_FEWEST_CASES = 10
_MOST_NAMED = 5


@public
def verify_advection(
    deck: DeckSource | AdvectDeck | Nowcast,
    *,
    start: DateLike | None = None,
    end: DateLike | None = None,
) -> NowcastVerification:
    """Score nowcasts against the later reports, and against persistence.

    A forecast is made from each of the deck's START hours or, if it has none, from every third
    hour of the reports. A `Nowcast` is scored as it stands, against the reports that its deck
    names, which are read again.

    Parameters
    ----------
    deck : path, mapping or Nowcast
        One `&ADVECT` case, whose names `wxport advect forecast --help` lists. In a mapping, a
        DataFrame or an xarray Dataset may stand in place of a file's name. Or it is what
        `forecast_advection` returned.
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
    period, notices = Period.parse(start, end), Notices()
    if isinstance(deck, Nowcast):
        if deck.deck is None:
            raise InputError(
                "the nowcast has no deck to name the later observations", argument="deck"
            )
        starts_within([deck.analysis.time], period)
        network = read_surface(deck.deck)
        # The verification counts for itself the trajectories that left the data.
        notices.extend(n for n in (*deck.warnings, *network.notices) if n.code != "leaves-data")
        return _scored([deck], deck.deck, network, notices)
    case = Case(settings := AdvectDeck.read(deck), notices)
    air = UpperAir(settings, notices)
    starts = settings.starts() or _every_third_hour(case, period, notices)
    settings.require(
        starts, "START", f"an hour, or observations for more than {CHANGE_HOURS + 1} hours"
    )
    times = tracked(starts_within(starts, period), "starts")
    nowcasts = (nowcast(case, air, time, notices) for time in times)
    return _scored(nowcasts, settings, case.network, notices)


def _every_third_hour(case: Case, period: Period, notices: Notices) -> list[np.datetime64]:
    """List the starts of a deck that names none, leaving out those that have no report."""
    hours = case.network.hours[CHANGE_HOURS:-1:CHANGE_HOURS]
    reported = case.reported_hours()[CHANGE_HOURS:-1:CHANGE_HOURS]
    if skipped := [str(hour) for hour in hours[~reported & period.mask(hours)]]:
        named = ", ".join(skipped[:_MOST_NAMED]) + (", ..." if skipped[_MOST_NAMED:] else "")
        message = f"no station in the area observes at {named}, so no forecast starts then"
        notices.add("start-skipped", len(skipped), message)
    return list(hours[reported])


def _scored(
    nowcasts: Iterable[Nowcast], deck: AdvectDeck, network: Network, notices: Notices
) -> NowcastVerification:
    """Score the nowcasts together, and the deck's guidance for the same sites and hours."""
    guidance = Guidance(deck, notices) if deck.guidance else None
    truth = _truth(network)
    column_of = {station: column for column, station in enumerate(network.stations)}
    parts: dict[str, list[Values]] = {}
    starts, left, total = [], 0, 0
    for made in nowcasts:
        rows = (made.times - network.hours[0]).astype(int)
        rows[(rows < 0) | (rows >= len(network.hours))] = -1
        cells = np.ix_(rows, [column_of.get(site, -1) for site in made.sites])
        sets = _forecasts(made) | {"seen": {name: each[cells] for name, each in truth.items()}}
        if guidance:
            sets[GUIDANCE] = _with_yes_no(guidance.at(made.sites, made.analysis.time, deck.hours))
        for name, values in sets.items():
            parts.setdefault(name, []).append(values)
        starts.append(str(made.analysis.time))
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
        raise deck.error("no observation follows the start, so nothing can be scored", "START")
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
    if guidance:
        _warn_of_guidance(scores[GUIDANCE], notices)
    message = (
        f"the trajectory has left the data in {left / total:.1%} of the forecasts, which are "
        "scored too; SITE_AREA can keep to sites with stations upstream"
    )
    notices.add("leaves-data", left, message)
    return NowcastVerification(
        starts=tuple(starts),
        technique=deck.technique,
        scores=scores,
        analysis_errors=fits,
        maximum_skill=limits,
        warnings=notices.freeze(),
        synthetic=deck.is_synthetic,
    )


def _truth(network: Network) -> Values:
    """Edit the reports, and add an empty last hour and station to stand for any that they lack."""
    truth, _ = edited(network, slice(None))
    truth[_AMOUNT] = plain("rain", truth["rain"])
    if network.measured_rain is not None and np.isfinite(network.measured_rain).any():
        truth |= {"rain": as_element("rain", network.measured_rain), _AMOUNT: network.measured_rain}
    return {
        name: np.pad(each, (0, 1), constant_values=np.nan)
        for name, each in _with_yes_no(truth).items()
    }


def _forecasts(made: Nowcast) -> dict[str, Values]:
    """Gather the values of each technique, and of the two kinds of persistence."""
    held = {name: each[None, made.columns] for name, each in made.analysis.reports.items()}
    return {name: own | {YES_NO: made.raining[name]} for name, own in made.techniques.items()} | {
        DAILY_PERSISTENCE: _with_yes_no(daily_persistence(made)),
        "held": _with_yes_no(held),
    }


def _with_yes_no(values: Values) -> Values:
    return values | {YES_NO: is_raining(values["rain"])}


def _six_hour_scores(forecasts: dict[str, Values], seen: Values, held: Values) -> dict[str, Scores]:
    """Score rain in six hours, on the same cases. A nowcast with rain in any hour is sure of it."""
    chances = {
        name: own[PERIOD_CHANCE] if name == GUIDANCE else period_totals(own[YES_NO]).clip(max=1)
        for name, own in forecasts.items()
    }
    fell = is_raining(as_element("rain", period_totals(seen[_AMOUNT])))
    fell[np.isnan(list(chances.values())).any(axis=0)] = np.nan
    return {name: period_scores(chance, fell, held[YES_NO]) for name, chance in chances.items()}


def _warn_of_guidance(guidance: Scores, notices: Notices) -> None:
    """Warn of guidance that scored nothing, or too well."""
    explained = {}
    if not any(score.cases for own in guidance.values() for score in own.values()):
        message = (
            "no GUIDANCE could be scored; check that its stations and times match the observations"
        )
        notices.add("guidance-unused", 1, message)
    elif PERIOD_CHANCE in guidance and not any(s.cases for s in guidance[PERIOD_CHANCE].values()):
        message = (
            "no probability of precipitation could be scored; that needs six hours which lie "
            "within the forecast, and present weather at the start and rain observations throughout"
        )
        notices.add("chances-unused", 1, message)
    for group in guidance.keys() - {PERIOD_YES_NO}:
        scores = [score for score in guidance[group].values() if score.cases]
        power = 2 if group in GROUPS else 1  # the other errors are mean squares already
        if sum(score.cases for score in scores) >= _FEWEST_CASES:
            explained[f"the {GUIDANCE} guidance for {group}"] = skill(
                sum(score.cases * score.error**power for score in scores),
                sum(score.cases * score.persistence**power for score in scores),
            )
    check_near_perfect(dict(sorted(explained.items())), _SUSPECT_SHARE, notices)
