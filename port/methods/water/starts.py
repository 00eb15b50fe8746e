"""The hour at which a run begins: the one that was asked for, or the worst of every day."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from port.core.arrays import Array, Mask
from port.core.caller import option
from port.core.errors import InputError
from port.core.period import Period
from port.core.units import UnitSystem
from port.core.words import counted
from port.methods.water.basin import Pond
from port.methods.water.scenario import Scenario
from port.methods.water.statistics import ENOUGH


@dataclass(frozen=True)
class WorstStart:
    """What the same load does when it begins at midnight on each day of the record.

    Attributes
    ----------
    tried : int
        How many days were tried.
    hottest : str
        The day whose run reaches the highest temperature.
    highest, median_highest : float
        That run's warmest hour, and the median of all the runs' warmest hours [°F, or °C in SI].
    thirstiest : str
        The day whose run evaporates the most or, of those that dry the pond, dries it soonest.
    evaporation : float
        What that run evaporates [inches, or mm in SI].
    dried : int
        How many of the runs dry the pond.
    hours_to_dry : int or None
        The least time in which one does.
    """

    tried: int
    hottest: str
    highest: float
    median_highest: float
    thirstiest: str
    evaporation: float
    dried: int
    hours_to_dry: int | None


class Start(NamedTuple):
    hour: int
    """Its place in the record."""
    heat: float
    worst: WorstStart | None = None


def asked_start(scenario: Scenario, pond: Pond, times: Array, window: Period) -> Start:
    """Begin an event, or a falling level, at the window's first hour, and any other run at once."""
    hour = 0
    if scenario.event or not scenario.makeup:
        chosen = window.mask(times)
        # A typical year's months are not in the order of their years.
        named = chosen & Period(start=window.start, end=window.start).mask(times)
        hour = int((named if named.any() else chosen).argmax())
    return Start(hour, float(scenario.heat_at(pond, np.array([hour]))[0]))


def worst_start(
    scenario: Scenario, pond: Pond, times: Array, sound: Mask, window: Period, system: UnitSystem
) -> Start:
    """Try each day of the window whose run has sound weather to its end, and take the hottest."""
    length = len(scenario.load)
    starts = np.flatnonzero(window.mask(times) & (times == times.astype("datetime64[D]")))
    starts = starts[starts + length <= len(times)]
    sound_so_far = np.concatenate([[0], np.cumsum(sound)])
    starts = starts[sound_so_far[starts + length] - sound_so_far[starts] >= ENOUGH * length]
    if not starts.size:
        raise InputError(
            f"no day is followed by the load's {counted(length, 'hour')} of sound weather; give a "
            f"longer record, or leave out {option('worst_start')}",
            argument="worst_start",
        )
    heat = scenario.heat_at(pond, starts)
    outcomes = scenario.from_each(pond, starts, heat, sound)
    hottest = int(outcomes.highest.argmax())
    thirstiest = int(
        outcomes.hours.argmin() if outcomes.dried.any() else outcomes.evaporation.argmax()
    )
    highest = system.temperature.scale.from_base(outcomes.highest)
    days = times[starts].astype("datetime64[D]")
    worst = WorstStart(
        tried=len(starts),
        hottest=str(days[hottest]),
        highest=float(highest[hottest]),
        median_highest=float(np.median(highest)),
        thirstiest=str(days[thirstiest]),
        evaporation=float(outcomes.evaporation[thirstiest]) / (1000 * system.water.scale.factor),
        dried=int(outcomes.dried.sum()),
        hours_to_dry=int(outcomes.hours.min()) if outcomes.dried.any() else None,
    )
    return Start(int(starts[hottest]), float(heat[hottest]), worst)
