"""One layer of water, which shrinks as it warms and freezes as it cools, stepped through time.

Its state is its heat: that above water at 0 °C [J/m²], so that negative heat is ice.
"""

import math
from dataclasses import dataclass
from numbers import Real
from typing import NamedTuple

import numpy as np

from port.core.arguments import refusal
from port.core.arrays import Array
from port.core.caller import option
from port.core.errors import InputError
from port.methods.water.fluxes import ALBEDO, WIND_FUNCTIONS, losses, virtual

CAPACITY = 4.18e6
"""Of water [J/m³/K]."""
FUSION = 3.06e8
"""To melt ice [J/m³]."""

_HOUR = 3600.0
_DENSEST = 4.0  # [°C]
_BOILING = 100.0
_LARGEST_CHANGE = 0.5  # in one step [°C]
_ICE_CONDUCTIVITY = 0.5  # of ice under snow; bare ice has 2.2 [W/m/K]
_FULL_COVER = 0.05  # thinner ice covers a share of the water [m]
_TAKEN_IN_BY_SNOW, _TAKEN_IN_BY_MELTING_ICE = 0.4, 0.7  # shares of sunlight
_SETTLING_HOURS, _MOST_PASSES, _SETTLED = 14 * 24, 200, 0.002
YEAR_HOURS = 365 * 24


@dataclass(frozen=True)
class Pond:
    """The parameters of a body of water. A fit adjusts them.

    Attributes
    ----------
    depth : float
        The depth that is mixed at 4 °C and below [m]. Unfitted, it is the mean depth.
    sunlight_factor : float
        What the weather's sunlight is multiplied by, for shade or a sensor's error.
    flux_offset : float
        A steady gain of heat, for what the budget misses [W/m²].
    shrink_scale : float
        The warming above 4 °C that shrinks the mixed depth by a factor of e [°C].
    ice_sunlight_factor : float
        What the sunlight that ice takes in is multiplied by.
    least_depth : float
        The depth that the wind and the night's cooling keep mixed however warm it is [m].
    """

    depth: float
    sunlight_factor: float = 1.0
    flux_offset: float = 0.0
    shrink_scale: float = 25.0
    ice_sunlight_factor: float = 1.0
    least_depth: float = 2.0

    def __post_init__(self) -> None:
        for name, value in vars(self).items():
            if not isinstance(value, Real) or not math.isfinite(value):
                raise refusal(name, value, "a number")
            if name != "flux_offset" and float(value) <= 0:
                raise refusal(name, value, "a number above 0")


def shrunk_at(pond: Pond) -> float:
    """The temperature above which the mixed depth shrinks no further [°C]."""
    return _DENSEST + pond.shrink_scale * math.log(max(pond.depth / pond.least_depth, 1.0))


class Forcing(NamedTuple):
    """Hourly weather with no gap, in the units of `fluxes`."""

    air: Array
    vapour: Array
    wind: Array
    solar: Array
    longwave: Array
    """What the water absorbs of it."""

    def part(self, hours: slice) -> "Forcing":
        return Forcing(*(each[hours] for each in self))


class Run(NamedTuple):
    water: Array
    """Each hour's mean [°C]."""
    heat: Array
    """At each hour's end [J/m²]."""
    evaporation: Array
    """[mm in the hour]"""

    @property
    def ice(self) -> Array:
        """[m]"""
        thickness: Array = np.maximum(-self.heat, 0) / FUSION
        return thickness


class Layer:
    def __init__(self, pond: Pond, wind_function: str, load: float = 0.0, steps: int = 1) -> None:
        """`load` is in W/m², and `steps` is the fewest in an hour."""
        self._pond, self._load, self._steps = pond, load, steps
        self._wind_function = WIND_FUNCTIONS[wind_function]
        self._least_depth = min(pond.depth, pond.least_depth)
        self._heat_at_densest = CAPACITY * pond.depth * _DENSEST
        self._shrunk_at = shrunk_at(pond)
        self._heat_when_shrunk = self.heat_at(self._shrunk_at)

    def heat_at(self, water: float) -> float:
        """The integral of the mixed depth's capacity from 0 °C."""
        depth, scale = self._pond.depth, self._pond.shrink_scale
        shrinking = min(max(water, _DENSEST), self._shrunk_at) - _DENSEST
        return CAPACITY * (
            depth * min(water, _DENSEST)
            - depth * scale * math.expm1(-shrinking / scale)
            + self._least_depth * max(water - self._shrunk_at, 0)
        )

    def _state(self, heat: float) -> tuple[float, float]:
        """The temperature and the mixed depth that hold `heat`."""
        depth = self._pond.depth
        if heat <= 0:
            return 0.0, depth
        if heat <= self._heat_at_densest:
            return heat / (CAPACITY * depth), depth
        if heat < self._heat_when_shrunk:
            scale = self._pond.shrink_scale
            mixed = depth - (heat - self._heat_at_densest) / (CAPACITY * scale)
            return _DENSEST + scale * math.log(depth / mixed), mixed
        water = self._shrunk_at + (heat - self._heat_when_shrunk) / (CAPACITY * self._least_depth)
        if water > _BOILING:
            suspects = f"{option('load')}, {option('area')} and the weather's units"
            raise InputError(f"the water would boil; check {suspects}")
        return water, self._least_depth

    def run(self, forcing: Forcing, heat: float) -> Run:
        """Each step solves the budget exactly for its tangent, so that no step can overshoot."""
        pond, load, function = self._pond, self._load, self._wind_function
        sunlight = pond.sunlight_factor * forcing.solar
        on_ice = np.where(forcing.air < 0, _TAKEN_IN_BY_SNOW, _TAKEN_IN_BY_MELTING_ICE)
        open_gain = (1 - ALBEDO) * sunlight + forcing.longwave + pond.flux_offset
        ice_reflects = (1 - ALBEDO - on_ice * pond.ice_sunlight_factor) * sunlight
        air_virtual = virtual(forcing.air, forcing.vapour)
        columns = forcing.air, forcing.vapour, air_virtual, forcing.wind, open_gain, ice_reflects
        longest, largest_change = _HOUR / self._steps, _LARGEST_CHANGE / self._steps
        means, heats, latent_heats = [], [], []
        water, depth = self._state(heat)
        for air, vapour, lightness, wind, gain, reflected in zip(
            *(each.tolist() for each in columns), strict=True
        ):
            left, mean, latent = _HOUR, 0.0, 0.0
            while left > 0:
                back, evaporation, conduction, slope, evaporation_slope = losses(
                    water, air, vapour, lightness, wind, function
                )
                net, capacity = gain - back - evaporation - conduction, CAPACITY * depth
                seconds = longest if longest < left else left
                if heat < 0:
                    ice = -heat / FUSION
                    growth = -(_through_ice(net, reflected, slope, ice) + load) * seconds / FUSION
                    ice = max(ice + growth / 2, 0.0)  # in the middle of the step
                    net = _through_ice(net, reflected, slope, ice) + load
                    if net * seconds > -heat:  # the rest of the step is in open water
                        seconds, heat = -heat / net, 0.0
                    else:
                        heat += net * seconds
                    latent += max(1 - ice / _FULL_COVER, 0.0) * evaporation * seconds
                else:
                    net += load
                    if abs(net) * seconds > largest_change * capacity:
                        seconds = largest_change * capacity / abs(net)
                    rate = slope * seconds / capacity
                    mean_net = net if rate < 1e-9 else -net * math.expm1(-rate) / rate
                    rise = (net - mean_net) / slope  # of the step's mean over its start
                    heat += mean_net * seconds
                    latent += (evaporation + evaporation_slope * rise) * seconds
                    if water + rise > 0:
                        mean += (water + rise) * seconds
                left -= seconds
                water, depth = self._state(heat)
            means.append(mean)
            heats.append(heat)
            latent_heats.append(latent)
        hourly = np.array(means) / _HOUR
        return Run(hourly, np.array(heats), np.array(latent_heats) / (2.501e6 - 2361 * hourly))

    def spun_up(self, forcing: Forcing) -> float:
        """The heat to start with: settled in the first two weeks, and then after the first year."""
        weeks = forcing.part(slice(_SETTLING_HOURS))
        heat = self.heat_at(max(float(weeks.air.mean()), 0.0))
        for _ in range(_MOST_PASSES):
            before, heat = heat, max(float(self.run(weeks, heat).heat[-1]), 0.0)
            if abs(self._state(heat)[0] - self._state(before)[0]) < _SETTLED:
                break
        if len(forcing.air) >= YEAR_HOURS:
            heat = float(self.run(forcing.part(slice(YEAR_HOURS)), heat).heat[-1])
        return heat

    def response_days(self, forcing: Forcing, heat: float) -> float:
        """The time in which the layer forgets all but 1/e of its start."""
        water, depth = self._state(heat)
        air, vapour, wind, *_ = (float(each[:_SETTLING_HOURS].mean()) for each in forcing)
        slope = losses(water, air, vapour, virtual(air, vapour), wind, self._wind_function)[3]
        return CAPACITY * depth / slope / (24 * _HOUR)


def _through_ice(net: float, reflected: float, slope: float, ice: float) -> float:
    """What is left of the net flux into open water at 0 °C, under ice of this thickness [m]."""
    net -= min(ice / _FULL_COVER, 1.0) * reflected
    if net < 0:  # the ice's top cools below 0 °C, and so loses less
        return net / (1 + slope * ice / _ICE_CONDUCTIVITY)
    return net
