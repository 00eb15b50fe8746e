"""Two heat budgets of a water surface, as plain functions on arrays.

Temperatures are in °F, fluxes in Btu/ft²/day, wind in mph, humidity in % and cloud in tenths.
"""

from collections.abc import Callable
from functools import cache
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from port.core.arguments import refusal
from port.core.arrays import Array
from port.core.errors import InputError
from port.core.results import public
from port.core.units import FAHRENHEIT
from port.fortran.real import IeeeSingle
from port.methods.equilibrium.balance import HeatBalance
from port.programs.routines.block_data import ATMOSPHERE, BC, RSR, Table
from port.programs.routines.clear_sky import clear_sky_factor
from port.weather.hourly.sun import LOW_SUN, clearness
from port.weather.humidity import dew_point, saturation_pressure

Fluxes: TypeAlias = dict[str, Array]
MODEL_NAMES = {"report": "EPA-660/2-73-003", "edinger": "Edinger, Brady and Geyer"}
GAINS = ("solar", "atmospheric")
LOSSES = ("reflected_solar", "reflected_atmospheric", "back_radiation", "evaporation", "conduction")
WIND_SLOPE = 11.4
"""B in the report's wind function A + B W. Its A is 0."""
ALBEDO = 0.06
"""For Edinger, Brady and Geyer's model, as in CE-QUAL-W2."""

# The back radiation's parabola has its least value at the lower end.
_SEARCHED = (-153.0, 400.0)
_HALVINGS = 50
_NUDGE = 1e-4
_CLEAR_SKY = float(clear_sky_factor(ATMOSPHERE, IeeeSingle, as_in_text=True))


@public
def report_equilibrium(
    air: ArrayLike,
    humidity: ArrayLike,
    wind: ArrayLike,
    cloud: ArrayLike,
    solar: ArrayLike,
    *,
    elevation: ArrayLike,
    extraterrestrial: ArrayLike,
) -> HeatBalance:
    """Solve the heat budget of EPA-660/2-73-003 (equation 59) for the equilibrium temperature E.

    The equation is `1801 + 15.7 E + 0.051 E² + 11.4 W (es(E) - ea + 0.26 (E - Ta)) = HR`, where HR
    is the absorbed radiation. With no wind it has no evaporation, so E is far too high in calm,
    sunny weather. The arguments are numbers or arrays that broadcast together.

    Parameters
    ----------
    air : float or array
        The temperature of the air [°F].
    humidity : float or array
        The relative humidity [%].
    wind : float or array
        The wind speed [mph].
    cloud : float or array
        The sky cover [tenths].
    solar : float or array
        The global solar radiation [Btu/ft²/day].
    elevation : float or array
        The sun's height [degrees].
    extraterrestrial : float or array
        The solar radiation on the horizontal above the air [Btu/ft²/day].

    Returns
    -------
    HeatBalance
        E [°F], the exchange coefficient, the fluxes and E's slopes.

    Examples
    --------
    >>> import port
    >>> balance = port.report_equilibrium(60, 50, 10, 5, 1500, elevation=60, extraterrestrial=3000)
    >>> round(float(balance.equilibrium), 1)
    61.3
    """
    inputs = _arrays(
        air=air,
        humidity=humidity,
        wind=wind,
        cloud=cloud,
        solar=solar,
        elevation=elevation,
        extraterrestrial=extraterrestrial,
    )
    height, top = inputs.pop("elevation"), inputs.pop("extraterrestrial")

    def budget(air: Array, humidity: Array, wind: Array, cloud: Array, solar: Array) -> _Budget:
        ea = humidity / 100 * vapour_pressure(air)
        measured = solar / (_CLEAR_SKY * np.where(top > 0, top, np.nan))
        ratio = np.where((height >= LOW_SUN) & (top > 0), measured, clearness(cloud))
        atmospheric = (
            4.15e-8 * (air + 460) ** 4 * (_chart(BC, ratio, air) + 0.031 * np.sqrt(abs(ea)))
        )
        radiation = {
            "solar": solar,
            "reflected_solar": _chart(RSR, height, cloud) * solar,
            "atmospheric": atmospheric,
            "reflected_atmospheric": 0.03 * atmospheric,
        }
        return lambda water: (
            radiation
            | {
                "back_radiation": back_radiation(water),
                "evaporation": WIND_SLOPE * wind * (vapour_pressure(water) - ea),
                "conduction": 0.26 * WIND_SLOPE * wind * (water - air),
            }
        )

    def exchange(water: Array) -> Array:
        beta = 9501 / (water + 460) ** 2 * vapour_pressure(water)  # equation 8
        return np.asarray(15.7 + (0.26 + beta) * WIND_SLOPE * inputs["wind"])  # equation 6

    return _solve(budget, exchange, inputs)


@public
def edinger_equilibrium(
    air: ArrayLike, dew_point: ArrayLike, wind: ArrayLike, net_solar: ArrayLike
) -> HeatBalance:
    """Solve the heat budget of Edinger, Brady and Geyer (1974), as CE-QUAL-W2 has it, for E.

    The equation is `E = (Hs + Ha - 1801)/K + (K - 15.7)(0.26 Ta + β Td)/(K (0.26 + β))`. The
    arguments are numbers or arrays that broadcast together.

    Parameters
    ----------
    air : float or array
        The temperature of the air [°F].
    dew_point : float or array
        The dew point [°F].
    wind : float or array
        The wind speed at 2 m [mph].
    net_solar : float or array
        The solar radiation less what is reflected [Btu/ft²/day].

    Returns
    -------
    HeatBalance
        E [°F], the exchange coefficient, the fluxes and E's slopes.

    Examples
    --------
    >>> import port
    >>> round(float(port.edinger_equilibrium(70, 55, 8, 1800).equilibrium), 1)
    74.1
    """
    inputs = _arrays(air=air, dew_point=dew_point, wind=wind, solar=net_solar)
    return _solve(
        lambda air, dew_point, wind, solar: _edinger(air, dew_point, wind, solar, 0.0),
        lambda water: _edinger_exchange(water, inputs["dew_point"], inputs["wind"]),
        inputs,
    )


def edinger_from_weather(
    air: Array, humidity: Array, wind: Array, cloud: Array, solar: Array
) -> HeatBalance:
    """The same model on the report's five inputs, of which cloud plays no part."""

    def dew(air: Array, humidity: Array) -> Array:
        pressure = humidity / 100 * saturation_pressure(FAHRENHEIT.to_base(air))
        return FAHRENHEIT.from_base(dew_point(pressure))

    def budget(air: Array, humidity: Array, wind: Array, cloud: Array, solar: Array) -> _Budget:
        return _edinger(air, dew(air, humidity), wind, solar, ALBEDO)

    inputs = _arrays(air=air, humidity=humidity, wind=wind, cloud=cloud, solar=solar)
    return _solve(budget, lambda water: _edinger_exchange(water, dew(air, humidity), wind), inputs)


def vapour_pressure(fahrenheit: Array) -> Array:
    """At saturation [mm Hg] (equation 7)."""
    pressure: Array = 25.4 * np.exp(17.62 - 9501 / (fahrenheit + 460))
    return pressure


def back_radiation(water: Array) -> Array:
    flux: Array = 1801 + 15.7 * water + 0.051 * water**2
    return flux


def net(fluxes: Fluxes) -> Array:
    total: Array = sum(fluxes[name] for name in GAINS) - sum(fluxes[name] for name in LOSSES)  # type: ignore[assignment]
    return total


_Budget: TypeAlias = Callable[[Array], Fluxes]
"""The fluxes in given weather, at any water temperature."""


def _edinger(air: Array, dew: Array, wind: Array, solar: Array, albedo: float) -> _Budget:
    wind_function = _wind_function(wind)
    radiation = {
        "solar": solar,
        "reflected_solar": albedo * solar,
        "atmospheric": 3.1872e-8 * (air + 459.67) ** 4,
        "reflected_atmospheric": np.zeros_like(air),  # the constant above is net of it
    }
    return lambda water: (
        radiation
        | {
            "back_radiation": 1801 + 15.7 * water,
            "evaporation": wind_function * _beta(water, dew) * (water - dew),
            "conduction": 0.26 * wind_function * (water - air),
        }
    )


def _edinger_exchange(water: Array, dew: Array, wind: Array) -> Array:
    return 15.7 + (0.26 + _beta(water, dew)) * _wind_function(wind)


def _beta(water: Array, dew: Array) -> Array:
    mean = (water + dew) / 2
    beta: Array = 0.255 - 0.0085 * mean + 0.000204 * mean**2
    return beta


def _wind_function(wind: Array) -> Array:
    return np.asarray(7.60796 * 9.2 + 1.520411 * 0.46 * wind**2)


def _solve(
    budget: Callable[..., _Budget], exchange: Callable[[Array], Array], inputs: dict[str, Array]
) -> HeatBalance:
    """The net flux falls as the water warms, so halving finds its one zero, if it has one."""
    fluxes = budget(**inputs)
    low, high = (np.asarray(end) for end in _SEARCHED)
    rooted = (net(fluxes(low)) > 0) & (net(fluxes(high)) < 0)
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        gaining = net(fluxes(middle)) > 0
        low, high = np.where(gaining, middle, low), np.where(gaining, high, middle)
    water = np.where(rooted, (low + high) / 2, np.nan)
    # E's slopes follow from those of the net flux, by the implicit function theorem.
    cooling = net(fluxes(water - _NUDGE)) - net(fluxes(water + _NUDGE))
    slopes = {}
    for name, value in inputs.items():
        more, less = (
            net(budget(**inputs | {name: value + step})(water)) for step in (_NUDGE, -_NUDGE)
        )
        slopes[name] = (more - less) / cooling
    # Adding zero turns the -0 of a calm hour into 0.
    at_balance = {
        name: np.where(rooted, flux + 0.0, np.nan)[()] for name, flux in fluxes(water).items()
    }
    return HeatBalance(water, exchange(water), at_balance, slopes)


def _arrays(**inputs: ArrayLike) -> dict[str, Array]:
    arrays = {}
    for name, value in inputs.items():
        try:
            arrays[name] = np.asarray(value, dtype=float)
        except (TypeError, ValueError):
            raise refusal(name, value, "a number or an array of numbers") from None
    try:
        np.broadcast_shapes(*(each.shape for each in arrays.values()))
    except ValueError:
        shapes = ", ".join(f"{name} {each.shape}" for name, each in arrays.items() if each.ndim)
        raise InputError(f"the arrays' shapes do not match: {shapes}") from None
    return arrays


def _chart(table: Table, x: Array, y: Array) -> Array:
    """Bilinear within the table, and held at its edges."""
    from scipy.ndimage import map_coordinates

    places = np.broadcast_arrays(
        *(
            np.clip((value - axis.first) / axis.step, 0, axis.size - 1)
            for value, axis in ((y, table.y), (x, table.x))
        )
    )
    known = np.isfinite(places[0] + places[1])
    flat = np.nan_to_num(np.reshape(places, (2, -1)))
    found = map_coordinates(_entries(table), flat, order=1, mode="nearest").reshape(known.shape)
    return np.where(known, found, np.nan)


@cache
def _entries(table: Table) -> Array:
    return np.array(table.rows.split(), dtype=float).reshape(table.y.size, table.x.size)
