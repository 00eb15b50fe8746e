"""A pond's parameters, and the temperature and mixed depth at which it holds a given heat.

The heat is that above water at 0 °C [J/m²], so that negative heat is ice.
"""

import math
from dataclasses import dataclass, field, replace
from numbers import Real

from port.core.arguments import refusal
from port.core.caller import option
from port.core.errors import InputError

CAPACITY = 4.18e6
"""Of water [J/m³/K]."""
FUSION = 3.06e8
"""To melt ice [J/m³]."""
DENSEST, BOILING = 4.0, 100.0
"""[°C]"""
THINNEST = 0.01
"""The last of a drying pond is taken to be this deep [m]."""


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
    wind_factor : float
        What the weather's wind is multiplied by, for the site's shelter.
    mean_depth : float or None
        After a fit, the depth of water that the pond holds [m]. None stands for `depth`.
    alternatives : tuple of Pond
        After a fit, the most and the least sheltered pond that fit almost as well.
    """

    depth: float
    sunlight_factor: float = 1.0
    flux_offset: float = 0.0
    shrink_scale: float = 25.0
    ice_sunlight_factor: float = 1.0
    least_depth: float = 2.0
    wind_factor: float = 1.0
    mean_depth: float | None = None
    alternatives: tuple["Pond", ...] = field(default=(), repr=False)

    def __post_init__(self) -> None:
        for name, value in vars(self).items():
            if name == "alternatives" or (name == "mean_depth" and value is None):
                continue
            if not isinstance(value, Real) or not math.isfinite(value):
                raise refusal(name, value, "a number")
            if name != "flux_offset" and float(value) <= 0:
                raise refusal(name, value, "a number above 0")


def full_level(pond: Pond) -> float:
    """Return the depth of water in the full pond [m]."""
    return pond.mean_depth or pond.depth


def circulated(pond: Pond) -> Pond:
    """Keep a pond's whole depth mixed at any temperature."""
    depth = full_level(pond)
    others = tuple(map(circulated, pond.alternatives))
    return replace(pond, depth=depth, least_depth=depth, alternatives=others)


def boils() -> InputError:
    suspects = f"{option('load')}, {option('area')} and the weather's units"
    return InputError(f"the water would boil; check {suspects}")


class Basin:
    """A pond at one level. Its mixed depth falls with the level, in proportion."""

    def __init__(self, pond: Pond, level: float | None = None) -> None:
        self.depth, self.scale = pond.depth, pond.shrink_scale
        if level is not None:
            self.depth = max(pond.depth * level / full_level(pond), THINNEST)
        self.least_depth = min(self.depth, pond.least_depth)
        self.shrunk_at = DENSEST + self.scale * math.log(self.depth / self.least_depth)
        """The temperature above which the mixed depth shrinks no further [°C]."""
        self._heat_at_densest = CAPACITY * self.depth * DENSEST
        self._heat_when_shrunk = self.heat_at(self.shrunk_at)

    def heat_at(self, water: float) -> float:
        """Integrate the mixed depth's capacity from 0 °C up to the temperature `water`."""
        shrinking = min(max(water, DENSEST), self.shrunk_at) - DENSEST
        return CAPACITY * (
            self.depth * min(water, DENSEST)
            - self.depth * self.scale * math.expm1(-shrinking / self.scale)
            + self.least_depth * max(water - self.shrunk_at, 0)
        )

    def state(self, heat: float) -> tuple[float, float]:
        """Find the temperature and the mixed depth that hold `heat`."""
        depth = self.depth
        if heat <= 0:
            return 0.0, depth
        if heat <= self._heat_at_densest:
            return heat / (CAPACITY * depth), depth
        if heat < self._heat_when_shrunk:
            mixed = depth - (heat - self._heat_at_densest) / (CAPACITY * self.scale)
            return DENSEST + self.scale * math.log(depth / mixed), mixed
        water = self.shrunk_at + (heat - self._heat_when_shrunk) / (CAPACITY * self.least_depth)
        if water > BOILING:
            raise boils()
        return water, self.least_depth
