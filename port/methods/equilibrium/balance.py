"""What a heat budget gives: E, the exchange coefficient, the fluxes and E's slopes."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from port.core.arrays import Array
from port.core.results import Result
from port.methods.equilibrium.units import SYSTEMS
from port.transition import data_frame


@dataclass(frozen=True, repr=False)
class HeatBalance(Result):
    """A water surface at its equilibrium temperature. A value is NaN where an input is missing.

    Attributes
    ----------
    equilibrium : array
        E, the water temperature at which the net heat flux is zero [°F, or °C in SI].
    exchange : array
        K, the heat lost for each degree above E [Btu/ft²/day/°F, or W/m²/°C in SI].
    fluxes : dict of arrays
        Each heat flux at E [Btu/ft²/day, or W/m² in SI]. `solar` and `atmospheric` are gains, and
        the rest are losses.
    sensitivities : dict of arrays
        The slope of E against each input while the others are held [degrees per unit of it].
    units : "us" or "si"
        The units of all these. Only `site_equilibrium` gives SI.
    """

    equilibrium: Array
    exchange: Array
    fluxes: dict[str, Array]
    sensitivities: dict[str, Array]
    units: str = "us"

    def to_frame(self) -> Any:
        """A DataFrame with a row for each value. `attrs["units"]` has the slopes' units."""
        columns = balance_columns(self)
        flat = map(np.ravel, np.broadcast_arrays(*columns.values()))
        return data_frame(dict(zip(columns, flat, strict=True)), units=slope_units(self))


def balance_columns(balance: HeatBalance, **between: Array) -> dict[str, Array]:
    """E and K, then the caller's columns, and then the fluxes and the slopes."""
    degrees, flux, _ = (unit.suffix for unit in SYSTEMS[balance.units])
    return {
        f"equilibrium_{degrees}": balance.equilibrium,
        f"exchange_{flux}_{degrees}": balance.exchange,
        **between,
        **{f"{name}_{flux}": each for name, each in balance.fluxes.items()},
        **{f"dE_d{name}": each for name, each in balance.sensitivities.items()},
    }


def slope_units(balance: HeatBalance) -> dict[str, str]:
    units = SYSTEMS[balance.units]
    return {
        f"dE_d{name}": f"{units.temperature.label} per {units.of_input(name).label}"
        for name in balance.sensitivities
    }


def balance_in_si(balance: HeatBalance) -> HeatBalance:
    si = SYSTEMS["si"]
    degree = si.temperature.scale.factor
    return HeatBalance(
        si.temperature.of(balance.equilibrium),
        si.flux.of(balance.exchange) / degree,
        {name: si.flux.of(each) for name, each in balance.fluxes.items()},
        {
            name: slope * degree / si.of_input(name).scale.factor
            for name, slope in balance.sensitivities.items()
        },
        "si",
    )
