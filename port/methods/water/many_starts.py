"""One load from many starting hours at once: the steps of `Layer.run`, a column for each start."""

from typing import NamedTuple

import numpy as np

from port.core.arrays import Array, Integers, Mask
from port.core.progress import report
from port.methods.water.basin import (
    BOILING,
    CAPACITY,
    DENSEST,
    FUSION,
    THINNEST,
    Pond,
    boils,
    full_level,
)
from port.methods.water.fluxes import WIND_FUNCTIONS, evaporated, losses
from port.methods.water.layer import (
    FULL_COVER,
    HOUR,
    ICE_CONDUCTIVITY,
    LARGEST_CHANGE,
    Exposure,
    Forcing,
    exposure,
)


class Outcomes(NamedTuple):
    """A value for each start."""

    highest: Array
    """The warmest hour with sound weather [°C]."""
    evaporation: Array
    """[mm]"""
    hours: Integers
    """How long the run lasted."""
    dried: Mask


class _Basins:
    """`Basin` at a level for each column, or at one for all."""

    def __init__(self, pond: Pond, depth: Array) -> None:
        self.depth, self.scale = depth, pond.shrink_scale
        self.least_depth = np.minimum(depth, pond.least_depth)
        self.shrunk_at = DENSEST + self.scale * np.log(depth / self.least_depth)

    def heat_at(self, water: Array) -> Array:
        shrinking = np.clip(water, DENSEST, self.shrunk_at) - DENSEST
        cold = np.minimum(water, DENSEST) - self.scale * np.expm1(-shrinking / self.scale)
        warm = np.maximum(water - self.shrunk_at, 0)
        return np.asarray(CAPACITY * (self.depth * cold + self.least_depth * warm))

    def state(self, heat: Array) -> tuple[Array, Array]:
        degree_metres = np.maximum(heat, 0) / CAPACITY
        over_densest = np.maximum(degree_metres - self.depth * DENSEST, 0)
        mixed = np.maximum(self.depth - over_densest / self.scale, self.least_depth)
        water = (
            np.minimum(degree_metres / self.depth, DENSEST)
            + self.scale * np.log(self.depth / mixed)
            + (over_densest - self.scale * (self.depth - mixed)) / self.least_depth
        )
        if water.max() > BOILING:
            raise boils()
        return water, mixed


class Layers:
    def __init__(self, pond: Pond, wind_function: str, steps: int) -> None:
        self._pond, self._steps = pond, steps
        self._wind_function = WIND_FUNCTIONS[wind_function].of_columns

    def run(
        self,
        forcing: Forcing,
        sound: Mask,
        starts: Integers,
        heat: Array,
        loads: Array,
        *,
        makeup: bool,
    ) -> Outcomes:
        """Follow `loads`, one an hour, from each of `starts`, at which the pond holds `heat`."""
        pond, count = self._pond, len(starts)
        weather = exposure(pond, forcing)
        highest, lost = np.full(count, -np.inf), np.zeros(count)
        hours, wet = np.zeros(count, dtype=np.int64), np.ones(count, dtype=bool)
        depth, full = np.full(count, pond.depth), 1000 * full_level(pond)
        for hour, load in enumerate(loads.tolist()):
            report(hour, len(loads), "hours of every start")
            now = starts + hour
            basins = _Basins(pond, depth if not makeup else depth[:1])
            heat, mean, latent = self._hour(
                Exposure(*(each[now] for each in weather)), load, heat, basins, wet
            )
            highest = np.where(wet & sound[now], np.maximum(highest, mean), highest)
            lost += evaporated(latent, mean)
            hours += wet
            if not makeup:
                water, _ = basins.state(heat)
                depth = np.maximum(pond.depth * (1 - lost / full), THINNEST)
                heat = np.where(heat > 0, _Basins(pond, depth).heat_at(water), heat)
                wet = lost < full
        report(len(loads), len(loads), "hours of every start")
        return Outcomes(highest, lost if makeup else np.minimum(lost, full), hours, ~wet)

    def _hour(
        self, weather: Exposure, load: float, heat: Array, basins: _Basins, wet: Mask
    ) -> tuple[Array, Array, Array]:
        """Return the heat at the hour's end, its mean temperature, and its latent heat."""
        left = np.where(wet, HOUR, 0.0)
        heat, seconds, mean, latent = self._step(weather, load, heat, basins, left)
        left -= seconds
        while (going := np.flatnonzero(left > 0)).size:  # those whose step was cut short
            own = _Basins(
                self._pond, basins.depth[going] if len(basins.depth) > 1 else basins.depth
            )
            some = Exposure(*(each[going] for each in weather))
            heat[going], seconds, warmth, more = self._step(
                some, load, heat[going], own, left[going]
            )
            left[going] -= seconds
            mean[going] += warmth
            latent[going] += more
        return heat, mean / HOUR, latent

    def _step(
        self, weather: Exposure, load: float, heat: Array, basins: _Basins, left: Array
    ) -> tuple[Array, Array, Array, Array]:
        """Return the new heat, the step's length, and its sums of temperature and latent heat."""
        water, depth = basins.state(heat)
        back, evaporation, conduction, back_slope, evaporation_slope, conduction_slope = losses(
            water,
            weather.air,
            weather.vapour,
            weather.air_virtual,
            weather.wind,
            self._wind_function,
        )
        slope = back_slope + evaporation_slope + conduction_slope
        open_net = weather.gain - back - evaporation - conduction
        net, capacity = open_net + load, CAPACITY * depth
        longest = np.minimum(left, HOUR / self._steps)
        seconds = np.minimum(
            longest, LARGEST_CHANGE / self._steps * capacity / np.maximum(np.abs(net), 1e-30)
        )
        rate = np.maximum(slope * seconds / capacity, 1e-30)
        mean_net = -net * np.expm1(-rate) / rate
        rise = (net - mean_net) / slope
        new_heat = heat + mean_net * seconds
        warmth = np.maximum(water + rise, 0) * seconds
        latent = (evaporation + evaporation_slope * rise) * seconds
        if (icy := np.flatnonzero(heat < 0)).size:
            surface = open_net[icy], weather.ice_reflects[icy], slope[icy]
            new_heat[icy], seconds[icy], cover = _under_ice(*surface, load, heat[icy], longest[icy])
            warmth[icy], latent[icy] = 0.0, (1 - cover) * evaporation[icy] * seconds[icy]
        return new_heat, seconds, warmth, latent


def _under_ice(
    open_net: Array, reflected: Array, slope: Array, load: float, heat: Array, seconds: Array
) -> tuple[Array, Array, Array]:
    """Return the new heat, the step's length, which ends if the ice does, and the ice's cover."""

    def net_under(ice: Array) -> Array:
        net = open_net - np.minimum(ice / FULL_COVER, 1.0) * reflected
        return np.asarray(np.where(net < 0, net / (1 + slope * ice / ICE_CONDUCTIVITY), net) + load)

    ice = np.maximum(-heat / FUSION - net_under(-heat / FUSION) * seconds / FUSION / 2, 0.0)
    net = net_under(ice)
    melts = net * seconds > -heat
    seconds = np.divide(-heat, net, out=seconds.copy(), where=melts)
    return np.where(melts, 0.0, heat + net * seconds), seconds, np.minimum(ice / FULL_COVER, 1.0)
