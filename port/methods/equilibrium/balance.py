"""What a heat budget gives: E, the exchange coefficient, the fluxes and E's slopes."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from port.core.arrays import Array
from port.core.columns import Columns
from port.core.results import Result
from port.core.units import SYSTEMS
from port.methods.equilibrium.conversion import factor_from_us, from_us, step_label
from port.methods.water.column_names import units_in_names

if TYPE_CHECKING:
    import pandas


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

    def to_frame(self) -> "pandas.DataFrame":
        """Make a DataFrame with a row for each value, and the units in `attrs["units"]`."""
        table = balance_columns(self, Columns({}))
        return Columns.of_cells(table.data, table.units).to_frame()


def balance_columns(balance: HeatBalance, between: Columns) -> Columns:
    """Make a table of E and K, then the caller's columns, and then the fluxes and the slopes."""
    degrees, flux = SYSTEMS[balance.units].temperature.name, SYSTEMS[balance.units].flux.name
    first = {"equilibrium": balance.equilibrium, "exchange": balance.exchange}
    units = {"equilibrium": degrees, "exchange": f"{flux}/{degrees}", **between.units}
    units |= dict.fromkeys(balance.fluxes, flux)
    named = units_in_names(Columns({**first, **between.data, **balance.fluxes}, units))
    data, units = dict(named.data), dict(named.units)
    for name, slope in balance.sensitivities.items():
        data[f"dE_d{name}"] = slope
        units[f"dE_d{name}"] = f"{degrees} per {step_label(name, balance.units)}"
    return Columns(data, units)


def balance_in_si(balance: HeatBalance) -> HeatBalance:
    """Convert a balance from US units."""
    degree = factor_from_us("temperature", "si")
    return HeatBalance(
        equilibrium=from_us(balance.equilibrium, "temperature", "si"),
        exchange=from_us(balance.exchange, "flux", "si") / degree,
        fluxes={name: from_us(each, "flux", "si") for name, each in balance.fluxes.items()},
        sensitivities={
            name: slope * degree / factor_from_us(name, "si")
            for name, slope in balance.sensitivities.items()
        },
        units="si",
    )
