"""Keeps what was observed after the forecast's start out of the predictors."""

import re
from collections.abc import Iterator

import numpy as np

from port.core.arrays import Array, Mask
from port.core.notices import Notices
from port.methods.mos.data import MosData
from port.methods.mos.equations import MODEL, OBSERVATION, SMOOTHED, Predictor
from port.methods.mos.units import TEMPERATURE_READINGS, in_unit

_FEWEST_PAIRS = 20
_ROUNDING = 0.04
"""The most that a copy of the temperature differs from it, as a share of its spread."""
_NAMED_AS_OBSERVED = re.compile(r"(?<![a-z])(obs|observed|observation|measured)(?![a-z])")


def honest_predictors(data: MosData, training: Mask, notices: Notices) -> list[Predictor]:
    """List the model's output and the observations that may be offered, and warn of the rest."""
    offered = [*data.model_predictors, *data.observation_predictors]
    named = {data.table.find(name) for name in data.deck.predictors}
    left_out: dict[tuple[str, bool], str] = {}
    for name in dict.fromkeys(each.field for each in offered if each.source == MODEL):
        if data.is_series:
            left_out[name, False] = "it stands in a series of observations, and belongs to no run"
        elif (sign := _sign_of_observation(data, name, training)) and name in named:
            message = f"{name} {sign}; if it is an observation, move it to OBSERVATIONS"
            notices.add("late-predictor", 1, f"{data.table.name}: {message}")
        elif sign:
            left_out[name, False] = f"it {sign}; if it is a forecast, name it in full in PREDICTORS"
    for each, hour in _copies(data, offered, training):
        left_out[_key(each)] = (
            f"its value at {each.hour} h is the answer itself, {data.deck.observed} at {hour} h"
        )
    causes = [
        f"{name} is left out of the {'observations' if observed else 'predictors'}, because {why}"
        for (name, observed), why in left_out.items()
    ]
    kept = [each for each in offered if _key(each) not in left_out]
    if causes and all(each.source == OBSERVATION for each in kept):
        raise data.deck.error(f"no model output remains: {causes[0]}", "PREDICTORS", "FIELDS")
    for cause in causes:
        notices.add("late-predictor", 1, cause)
    return kept


def _key(predictor: Predictor) -> tuple[str, bool]:
    return predictor.field, predictor.source == OBSERVATION


def _sign_of_observation(data: MosData, name: str, training: Mask) -> str:
    if not data.has_hours:
        return ""
    if _NAMED_AS_OBSERVED.search(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name).lower()):
        return "is named like an observation"
    if _same_from_every_run(data, name, training):
        return "is the same from every run for one valid time, as an observation is"
    return ""


def _same_from_every_run(data: MosData, name: str, training: Mask) -> bool:
    hours = np.array(data.table_hours)
    valid = (data.runs[training, None] + hours.astype("timedelta64[h]")).ravel()
    order = np.argsort(valid, kind="stable")
    pairs = np.flatnonzero(valid[order][1:] == valid[order][:-1])
    if not pairs.size:
        return False
    columns = [data.values(Predictor(MODEL, name, hour))[:, training] for hour in data.table_hours]
    values = np.stack(columns, axis=-1).reshape(len(data.stations), -1)
    older, newer = values[:, order[pairs]], values[:, order[pairs + 1]]
    # A value that seldom changes, such as no snow, agrees by chance.
    changed = np.abs(np.diff(older)) > 0
    differences = (newer - older)[:, 1:][changed]
    differences = differences[np.isfinite(differences)]
    return bool(differences.size >= _FEWEST_PAIRS and np.mean(differences == 0) > 0.98)


def _copies(
    data: MosData, offered: list[Predictor], training: Mask
) -> Iterator[tuple[Predictor, int]]:
    """Find each predictor that is the temperature at a projection, in any unit and rounding."""
    for hour in data.projections:
        answer = data.observed(hour)
        cases = np.flatnonzero(np.isfinite(answer) & training)
        cases = cases[:: max(len(cases) // 300, 1)]  # enough to tell, and quick on a large table
        for each in offered:
            if each.source != SMOOTHED and _is_copy(
                data.values(each).take(cases), answer.take(cases)
            ):
                yield each, hour


def _is_copy(values: Array, answer: Array) -> bool:
    known = np.isfinite(values)
    if known.sum() < _FEWEST_PAIRS:
        return False
    values, answer = values[known], answer[known]
    spread = answer.std()
    if not spread / 2 < values.std() < 2 * spread:
        return False
    return any(
        np.sqrt(np.mean((in_unit(values, *units) - answer) ** 2)) < _ROUNDING * spread
        for units in TEMPERATURE_READINGS
    )
