"""The US and SI units of the results. The models themselves work in US units."""

from typing import Any, NamedTuple

import numpy as np

from port.core.arrays import Array
from port.core.units import BTU_PER_FT2_DAY, FAHRENHEIT, MPH, Scale


class Unit(NamedTuple):
    label: str
    suffix: str
    scale: Scale = Scale(1.0)
    """From the models' own unit."""

    def of(self, values: Any) -> Array:
        return self.scale.to_base(np.asarray(values))

    def of_change(self, differences: Any) -> Array:
        return np.asarray(differences * self.scale.factor)


class Units(NamedTuple):
    temperature: Unit
    flux: Unit
    wind: Unit

    def of_input(self, name: str) -> Unit:
        return {
            "air": self.temperature,
            "dew_point": self.temperature,
            "humidity": Unit("%", "percent"),
            "wind": self.wind,
            "cloud": Unit("tenth", "tenths"),
            "solar": self.flux,
            "extraterrestrial": self.flux,
            "elevation": Unit("degree", "degrees"),
        }[name]


SYSTEMS = {
    "us": Units(Unit("F", "f"), Unit("Btu/ft2/day", "btu_ft2_day"), Unit("mph", "mph")),
    "si": Units(
        Unit("C", "c", FAHRENHEIT),
        Unit("W/m2", "wm2", Scale(BTU_PER_FT2_DAY)),
        Unit("m/s", "ms", Scale(MPH)),
    ),
}
