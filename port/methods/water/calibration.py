"""A pond beside its measurements: the score, the fit, and what the fit leaves open."""

from dataclasses import replace

import numpy as np

from port.core.arrays import Array
from port.core.notices import Notices
from port.core.units import UnitSystem
from port.methods.shared.scores import errors
from port.methods.water.basin import Pond
from port.methods.water.fit import Fitted, fit_pond
from port.methods.water.layer import YEAR_HOURS, Forcing
from port.methods.water.observed import Observations
from port.methods.water.results import FitRange, WaterScore
from port.methods.water.scenario import Scenario
from port.methods.water.statistics import Series, series_of, statistics

TRIAL_LOAD = 500.0
"""Shows what a fit leaves open, where the run itself has no load [W/m²]."""
_ROUGH_SPAN = 6  # [h]


def against(
    measured: Observations,
    pond: Pond,
    scenario: Scenario,
    system: UnitSystem,
    notices: Notices,
    *,
    fit: bool,
    mixed: bool,
) -> tuple[Pond, WaterScore]:
    """Score the full pond against measurements, after fitting it if that is asked."""
    if scenario.event:  # a starting temperature is then the event's, and not the record's
        scenario = replace(scenario, model=scenario.model._replace(start=None))
    fitted = _fitted(measured, pond, scenario, notices, mixed) if fit else None
    pond = fitted.pond if fitted else pond
    run = scenario.model.run(pond, scenario.forcing, scenario.background)
    in_degrees = system.temperature.scale.from_base
    observed, modelled = in_degrees(measured.water), in_degrees(measured.modelled(run.water))
    score = WaterScore(
        measured.times, observed, modelled, measured.compared_with, errors(modelled, observed)
    )
    if fitted is None:
        return pond, score
    return pond, replace(
        score,
        fitted=fitted.names,
        unfitted=errors(in_degrees(measured.water + fitted.unfitted), observed),
        cross_validated=errors(in_degrees(measured.water + fitted.held_out), observed),
    )


def range_of(
    pond: Pond, scenario: Scenario, start: int, series: Series, system: UnitSystem
) -> FitRange | None:
    """Run a fitted pond's alternatives through the hours of `series`, under a load."""
    if not pond.alternatives:
        return None
    trial = None if scenario.load.any() else TRIAL_LOAD
    if trial:
        scenario = replace(scenario, load=np.full(len(scenario.load), trial))
    ponds, outcomes = [*pond.alternatives, pond], []
    for each in ponds:
        run = scenario.run(each, start)
        hours = slice(min(len(run.water), len(series.times)))  # one may dry before another
        run = run._replace(
            water=run.water[hours], heat=run.heat[hours], evaporation=run.evaporation[hours]
        )
        own = series_of(
            run, series.times[hours], series.chosen[hours], series.counted[hours], system
        )
        if own.counted.any():
            outcomes.append(statistics(own, None, {}, system.name))
    warmest = [each.worst[1].mean if each.worst else each.highest for each in outcomes]
    return FitRange(
        wind_factor=_ends([each.wind_factor for each in ponds]),
        warmest_day=_ends(warmest),
        evaporation=_ends([each.evaporation for each in outcomes]),
        trial_load=trial,
    )


def _ends(values: list[float]) -> tuple[float, float]:
    return min(values, default=np.nan), max(values, default=np.nan)


def _fitted(
    measured: Observations, pond: Pond, scenario: Scenario, notices: Notices, mixed: bool
) -> Fitted:
    """Fit the pond on the observed period alone, after a year that forgets the start."""
    first = max(int(measured.first.min()) - YEAR_HOURS, 0)
    hours = slice(first, max(int((measured.first + measured.hours).max()), YEAR_HOURS))
    forcing, model = scenario.forcing.part(hours), scenario.model
    load = 0.0 if scenario.event else scenario.load[hours]
    if first:
        model = model._replace(start=max(float(forcing.air[: 14 * 24].mean()), 0.0))
    within = measured._replace(first=measured.first - first)
    rough_model, rough_forcing = (
        model._replace(steps=1, span=_ROUGH_SPAN),
        Forcing(*map(_rough, forcing)),
    )
    rough_load = load if isinstance(load, float) else _rough(load)
    return fit_pond(
        pond,
        lambda trial: model.run(trial, forcing, load),
        lambda trial: rough_model.run(trial, rough_forcing, rough_load).water.repeat(_ROUGH_SPAN),
        within,
        notices,
        mixed=mixed,
    )


def _rough(hourly: Array) -> Array:
    whole = np.pad(hourly, (0, -len(hourly) % _ROUGH_SPAN), mode="edge")
    return np.asarray(whole.reshape(-1, _ROUGH_SPAN).mean(axis=1))
