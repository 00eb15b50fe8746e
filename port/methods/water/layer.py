"""One layer of water, which shrinks as it warms and freezes as it cools, stepped through time."""

import math
from typing import NamedTuple

import numpy as np

from port.core.arrays import Array
from port.methods.water.basin import CAPACITY, FUSION, Basin, Pond, full_level
from port.methods.water.fluxes import ALBEDO, WIND_FUNCTIONS, evaporated, losses, virtual

HOUR = 3600.0
YEAR_HOURS = 365 * 24
LARGEST_CHANGE = 0.5
"""In one step [°C]."""
ICE_CONDUCTIVITY = 0.5
"""Of ice under snow; bare ice has 2.2 [W/m/K]."""
FULL_COVER = 0.05
"""Thinner ice covers a share of the water [m]."""

_TAKEN_IN_BY_SNOW, _TAKEN_IN_BY_MELTING_ICE = 0.4, 0.7  # shares of sunlight
_SETTLING_HOURS, _MOST_PASSES, _SETTLED = 14 * 24, 200, 0.002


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


class Exposure(NamedTuple):
    """The weather as one pond meets it."""

    air: Array
    vapour: Array
    air_virtual: Array
    wind: Array
    gain: Array
    """What open water takes in of the sunlight and long-wave radiation, with the pond's offset."""
    ice_reflects: Array
    """What full ice takes from that."""


def exposure(pond: Pond, forcing: Forcing) -> Exposure:
    sunlight = pond.sunlight_factor * forcing.solar
    on_ice = np.where(forcing.air < 0, _TAKEN_IN_BY_SNOW, _TAKEN_IN_BY_MELTING_ICE)
    return Exposure(
        air=forcing.air,
        vapour=forcing.vapour,
        air_virtual=virtual(forcing.air, forcing.vapour),
        wind=pond.wind_factor * forcing.wind,
        gain=(1 - ALBEDO) * sunlight + forcing.longwave + pond.flux_offset,
        ice_reflects=(1 - ALBEDO - on_ice * pond.ice_sunlight_factor) * sunlight,
    )


class Run(NamedTuple):
    """The hours of a run, which ends early if the pond dries."""

    water: Array
    """Each hour's mean [°C]."""
    heat: Array
    """At each hour's end [J/m²]."""
    evaporation: Array
    """[mm in the hour]"""
    mixed_depth: Array
    """At each hour's end [m]."""
    level: Array | None = None
    """At each hour's end, if no water is made up [m]."""
    budget: dict[str, Array] | None = None
    """Each hour's mean fluxes into the water, and the change in its heat [W/m²]."""

    @property
    def ice(self) -> Array:
        """[m]"""
        thickness: Array = np.maximum(-self.heat, 0) / FUSION
        return thickness


class Layer:
    def __init__(
        self,
        pond: Pond,
        wind_function: str,
        load: float | Array = 0.0,
        steps: int = 1,
        span: int = 1,
    ) -> None:
        """`load` is in W/m², steady or by the hour, and `steps` is the fewest in an hour.

        A rough run takes each row of weather to last `span` hours, and steps as much further.
        """
        self._pond, self._load, self._steps = pond, load, steps
        self._wind_function = WIND_FUNCTIONS[wind_function].of_number
        self._span, self._full = span, Basin(pond)
        self.heat_at = self._full.heat_at

    def run(
        self, forcing: Forcing, heat: float, *, makeup: bool = True, budget: bool = False
    ) -> Run:
        """Step the full pond through the weather. `many_starts.py` takes the same steps in columns.

        Each step linearises the net flux about the water's temperature and integrates that exactly,
        so that no step can overshoot.
        """
        pond, function, first_heat = self._pond, self._wind_function, heat
        count = len(forcing.air)
        loads = (
            np.full(count, self._load)
            if np.ndim(self._load) == 0
            else np.asarray(self._load)[:count]
        )
        row_seconds = HOUR * self._span
        longest, largest_change = (
            row_seconds / self._steps,
            LARGEST_CHANGE * self._span / self._steps,
        )
        means, heats, latent_heats, depths, levels, spent = [], [], [], [], [], []
        state, level = self._full.state, full_level(pond)
        water, depth = state(heat)
        for air, vapour, lightness, wind, gain, reflected, load in zip(
            *(each.tolist() for each in (*exposure(pond, forcing), loads)), strict=True
        ):
            left, mean, latent = row_seconds, 0.0, 0.0
            radiated = vaporised = conducted = mirrored = insulated = carried_off = 0.0  # [J/m²]
            while left > 0:
                back, evaporation, conduction, back_slope, evaporation_slope, conduction_slope = (
                    losses(water, air, vapour, lightness, wind, function)
                )
                slope = back_slope + evaporation_slope + conduction_slope
                net, capacity = gain - back - evaporation - conduction, CAPACITY * depth
                seconds = longest if longest < left else left
                if heat < 0:
                    ice, open_net, rise = -heat / FUSION, net, 0.0
                    growth = -(_through_ice(net, reflected, slope, ice) + load) * seconds / FUSION
                    ice = max(ice + growth / 2, 0.0)  # in the middle of the step
                    net = _through_ice(net, reflected, slope, ice) + load
                    if net * seconds > -heat:  # the rest of the step is in open water
                        seconds, heat = -heat / net, 0.0
                    else:
                        heat += net * seconds
                    cover = min(ice / FULL_COVER, 1.0)
                    latent += (1 - cover) * evaporation * seconds
                    mirrored += cover * reflected * seconds
                    insulated += (net - load - open_net + cover * reflected) * seconds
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
                if budget:
                    radiated += (back + back_slope * rise) * seconds
                    vaporised += (evaporation + evaporation_slope * rise) * seconds
                    conducted += (conduction + conduction_slope * rise) * seconds
                left -= seconds
                water, depth = state(heat)
            if not makeup:
                level -= evaporated(latent, mean / HOUR) / 1000
                lower = Basin(pond, level)
                if heat > 0:  # the lost water takes its heat along, and leaves the rest as warm
                    carried_off, heat = heat - lower.heat_at(water), lower.heat_at(water)
                state = lower.state
                water, depth = state(heat)
                levels.append(level)
            means.append(mean)
            heats.append(heat)
            latent_heats.append(latent)
            depths.append(depth)
            if budget:
                spent.append((radiated, vaporised, conducted, mirrored, insulated, carried_off))
            if level <= 0:
                break
        hourly = np.array(means) / row_seconds
        run = Run(
            hourly, np.array(heats), evaporated(np.array(latent_heats), hourly), np.array(depths)
        )
        if not makeup:
            run.evaporation[-1] += 1000 * min(level, 0.0)  # no more than was left
            run = run._replace(level=np.array(levels).clip(0))
        if budget:
            hours = slice(len(hourly))
            fluxes = self._fluxes(forcing.part(hours), loads[hours], np.array(spent).T / HOUR)
            run = run._replace(
                budget=fluxes | {"stored": np.diff(run.heat, prepend=first_heat) / HOUR}
            )
        return run

    def _fluxes(self, forcing: Forcing, loads: Array, spent: Array) -> dict[str, Array]:
        """Name each flux into the water, from the weather and what the steps spent."""
        radiated, vaporised, conducted, mirrored, insulated, carried_off = spent
        return {
            "load": loads,
            "sunlight": (1 - ALBEDO) * self._pond.sunlight_factor * forcing.solar - mirrored,
            "sky_longwave": forcing.longwave,
            "back_radiation": -radiated,
            "latent": -vaporised,
            "conduction": -conducted,
            "ice_insulation": insulated,
            "offset": np.full(len(loads), self._pond.flux_offset),
            "lost_water": -carried_off,
        }

    def spun_up(self, forcing: Forcing) -> float:
        """Find the heat to start with: settled in the first two weeks, then run through a year."""
        weeks = forcing.part(slice(_SETTLING_HOURS // self._span))
        heat = self.heat_at(max(float(weeks.air.mean()), 0.0))
        for _ in range(_MOST_PASSES):
            before, heat = heat, max(float(self.run(weeks, heat).heat[-1]), 0.0)
            if abs(self._full.state(heat)[0] - self._full.state(before)[0]) < _SETTLED:
                break
        if len(forcing.air) >= YEAR_HOURS // self._span:
            heat = float(self.run(forcing.part(slice(YEAR_HOURS // self._span)), heat).heat[-1])
        return heat

    def response_days(self, forcing: Forcing, heat: float) -> float:
        """Estimate the time in which the layer forgets all but 1/e of its start."""
        water, depth = self._full.state(heat)
        air, vapour, wind, *_ = (float(each[:_SETTLING_HOURS].mean()) for each in forcing)
        wind *= self._pond.wind_factor
        slope = sum(losses(water, air, vapour, virtual(air, vapour), wind, self._wind_function)[3:])
        return CAPACITY * depth / slope / (24 * HOUR)


def _through_ice(net: float, reflected: float, slope: float, ice: float) -> float:
    """Find what is left of the net flux into open water at 0 °C, under ice this thick [m]."""
    net -= min(ice / FULL_COVER, 1.0) * reflected
    if net < 0:  # the ice's top cools below 0 °C, and so loses less
        return net / (1 + slope * ice / ICE_CONDUCTIVITY)
    return net
