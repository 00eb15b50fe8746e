"""Whether a forecast or a score rests on anything that was not known at the cycle's start."""

from collections.abc import Iterable, Mapping

import numpy as np

from port.core.arrays import Array
from port.core.errors import InputError
from port.core.notices import Notices
from port.methods.pop.data import PopData
from port.methods.pop.deck import PopDeck
from port.methods.pop.equations import OTHER, FieldKey, PopEquations
from port.methods.pop.fields import Field
from port.methods.pop.results import STEPS
from port.methods.shared.scores import check_near_perfect

_NEAR_PERFECT = 0.8
_FEWEST_OF_EACH = 10  # wet and dry periods: a short dry spell is easily forecast


def check_derivation(data: PopData, derived: PopEquations, notices: Notices) -> None:
    """Warn of late fields, which a derivation may use if its forecasts get a model's instead."""
    keys = {(term.kind, term.name) for equation in derived.equations for term in equation.terms}
    used = {key: field for key, field in data.fields.items() if key in keys}
    _check_same_day(used, notices)
    for field in (field for field in used.values() if field.is_analysis and field.is_later(0)):
        message = (
            f"{field.name} has no lead and is stamped after its period starts, so the reductions "
            "of variance are not those of a forecast, and the equations need a model's forecasts"
        )
        notices.add("concurrent-predictor", 1, message)
    fits = (
        (
            f"the equation for {each.station} {each.season} {each.part}",
            each.reduction_of_variance,
            round(each.cases * each.climatology),
            round(each.cases * (1 - each.climatology)),
        )
        for each in derived.equations
    )
    check_scores(fits, notices)


def require_first_step(deck: PopDeck, used: Mapping[FieldKey, Field]) -> None:
    """Refuse a field that is not known in time for even the first step."""
    for key, field in used.items():
        if field.is_later(0):
            raise no_field_error(deck, key, field)


def hindsight_steps(
    period: int, used: Mapping[FieldKey, Field], notices: Notices
) -> tuple[int, ...]:
    """List the steps that use fields from after the cycle's start, and warn of them."""
    _check_same_day(used, notices)
    first_known = STEPS + 1
    for field in used.values():
        late = [n + 1 for n in range(STEPS) if field.is_later(n * period)]
        if late and field.stands_for_prognosis:
            first_known = min(first_known, late[0])
        elif late:
            message = (
                f"{field.file}: the longest lead of {field.name} is {field.leads.max():g} hours, "
                f"so in {_steps_from(late[0])} it would have to come from a run later than the "
                "cycle; the equations that need it give no forecast there"
            )
            notices.add("short-leads", len(late), message)
    if first_known <= STEPS:
        message = (
            f"in {_steps_from(first_known)} the fields come from after the forecast's start, as "
            "analyses do, which is better than a real forecast can manage; for a fair test, give a "
            "model's forecasts with their runs and a lead for each step"
        )
        notices.add("perfect-prognosis", 1, message)
    return tuple(range(first_known, STEPS + 1))


def _steps_from(first: int) -> str:
    if first == STEPS:
        return f"step {STEPS}"
    return f"steps {first} {'and' if first == STEPS - 1 else 'to'} {STEPS}"


def no_field_error(deck: PopDeck, key: FieldKey, field: Field) -> InputError:
    """Make the error for a field that cannot serve even the first period."""
    name = "PREDICTOR_LAG" if key[0] == OTHER and deck.predictor_lag else "FIELD_LAG"
    when = f"{abs(field.lag)} hours {'after' if field.lag < 0 else 'before'} a period starts"
    if not field.is_later(0):
        span = f"{field.file} has times from {field.times[0]} to {field.times[-1]}"
        cause = f"no field of {field.name} is stamped {when} ({span}); check {name} and DERIVE"
    elif field.is_analysis:
        cause = (
            f"{field.name} is stamped {when} and has no lead, so it is not known in time; give a "
            "model's forecasts with their runs, or their lead as PREDICTOR_LEAD"
        )
    else:
        cause = (
            f"{field.name} is needed {when}, and its longest lead is {field.leads.max():g} hours, "
            f"so its run would be later than the cycle; give longer leads, or check {name}"
        )
    return deck.error(cause, name)


def check_scores(scores: Iterable[tuple[str, float, int, int]], notices: Notices) -> None:
    """Warn of near-perfect scores: each is a name, a share of variance, and wet and dry cases."""
    shares = {name: share for name, share, *cases in scores if min(cases) >= _FEWEST_OF_EACH}
    check_near_perfect(shares, _NEAR_PERFECT, notices)


def separates(values: Array, wet: Array) -> bool:
    """Tell whether a predictor parts wet from dry perfectly, as a copy of the amounts would."""
    rainy, dry = (values[np.isfinite(values) & (wet == each)] for each in (1, 0))
    if min(rainy.size, dry.size) < _FEWEST_OF_EACH:
        return False
    return bool(rainy.min() > dry.max() or dry.min() > rainy.max())


def _check_same_day(used: Mapping[FieldKey, Field], notices: Notices) -> None:
    for (kind, _), field in used.items():
        if field.is_daily and 0 <= field.lag < 24:
            lag = "PREDICTOR_LAG" if kind == OTHER else "FIELD_LAG"
            message = (
                f"{field.file}: {field.name} has a date but no hour or lead; if it was observed "
                f"during that day, not even the first step is a forecast, so give {lag}="
                f"{field.lag + 24}; if it is a model's forecast, give PREDICTOR_LEAD"
                + ("" if kind == OTHER else " and name it in PREDICTORS")
            )
            notices.add("same-day-field", 1, message)
