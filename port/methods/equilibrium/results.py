"""A site's hourly equilibrium temperature and its levels, as arrays, tables and plots."""

from collections.abc import Mapping
from dataclasses import asdict, astuple, dataclass, field, replace
from pathlib import PurePath
from typing import TYPE_CHECKING

import numpy as np

from port.core.arguments import one_of, refusal
from port.core.arrays import Array
from port.core.caller import option
from port.core.columns import Columns
from port.core.errors import InputError
from port.core.notices import Notice
from port.core.period import Period
from port.core.results import Result
from port.core.units import MPH, SYSTEMS
from port.methods.equilibrium.balance import HeatBalance, balance_columns, balance_in_si
from port.methods.equilibrium.conversion import from_us, unit_of
from port.methods.equilibrium.distributions import Distribution
from port.methods.equilibrium.error_budget import ErrorTerm
from port.methods.equilibrium.independence import Interaction
from port.methods.equilibrium.plots import Chart, plot_panel
from port.methods.water.column_names import units_in_names
from port.weather.hourly.frame_index import hours_frame
from port.weather.hourly.record import Hourly

if TYPE_CHECKING:
    import pandas
    from matplotlib.axes import Axes

_INPUT_COLUMNS = {
    "air": "air_temperature",
    "humidity": "relative_humidity",
    "wind": "wind_speed",
    "cloud": "sky_cover",
}
_IN_DEGREES = (
    *("exceeded", "low", "high", "alone", "together", "difference"),
    *("median", "greatest", "light_wind_median", "light_wind_greatest"),
    *("steepest_slope", "table_8_slope"),
)


@dataclass(frozen=True)
class Level:
    """The equilibrium temperature that is exceeded in some share of the hours.

    Attributes
    ----------
    value : float
        The level [°F, or °C in SI].
    low, high : float
        The ends of its 95% interval [°F, or °C in SI]. They are NaN with fewer than five days.
    """

    value: float
    low: float
    high: float


@dataclass(frozen=True, repr=False)
class SiteEquilibrium(Result):
    """The equilibrium temperature E in each chosen hour that has every input.

    Attributes
    ----------
    weather : Hourly
        The whole record with its estimates, always in SI units.
    model : "report" or "edinger"
        The heat budget that was solved.
    times : array of datetime64
        The start of each hour, in local standard time.
    inputs : dict of arrays
        `air` [°F or °C], `humidity` [%], `wind` at the model's height [mph or m/s], `cloud`
        [tenths] and `solar` [Btu/ft²/day or W/m²]. The report's model also has the sun's
        `elevation` [degrees] and `extraterrestrial` radiation [Btu/ft²/day or W/m²].
    balance : HeatBalance
        E, the exchange coefficient, the fluxes and the slopes in each hour.
    water : array or None
        The temperature of the mixed layer, if a depth was given [°F or °C].
    exceedance : dict of Level
        The levels that E exceeds in 1, 5, 10 and 50 percent of the hours.
    warnings : tuple of Notice
        Those of the weather, and the hours in which the model is weak.
    units : "us" or "si"
        Whether the values are in °F, mph and Btu/ft²/day, or in °C, m/s and W/m².
    window : object
        The chosen `months`, `hours`, `start` and `end`, as attributes. None sets no limit.
    interactions : tuple of Interaction
        With `independence=True`, one for each input and each other input.
    error_budget : tuple of ErrorTerm
        With `error_budget=True`, one for each input and one for the total.
    hourly_error : array or None
        That total in each hour [°F or °C].
    """

    weather: Hourly
    model: str
    times: Array
    inputs: dict[str, Array]
    balance: HeatBalance
    water: Array | None
    exceedance: dict[int, Level]
    warnings: tuple[Notice, ...]
    units: str = "us"
    window: Period = field(default_factory=Period)
    _in_us_units: "SiteEquilibrium | None" = field(default=None, repr=False, compare=False)
    interactions: tuple[Interaction, ...] = ()
    error_budget: tuple[ErrorTerm, ...] = ()
    hourly_error: Array | None = None

    def _headline(self) -> str:
        degrees = SYSTEMS[self.units].temperature.name
        levels = (f"{each.value:.1f} °{degrees} in {p}%" for p, each in self.exceedance.items())
        return f"E exceeds {', '.join(levels)} of the hours"

    def to_frame(self, kind: str = "hours") -> "pandas.DataFrame":
        """Make a DataFrame of one of the tables, with the units in the columns' names.

        Parameters
        ----------
        kind : "hours", "levels", "independence" or "error_budget"
            "hours" is the table that `--csv` writes. Every unit is also in `attrs["units"]`.
            "levels" has a row for each level of `exceedance`, with its interval. The other two
            have a row for each of `interactions` or of `error_budget`.
        """
        kind = one_of("kind", kind, ("hours", "levels", "independence", "error_budget"))
        if kind == "hours":
            table = hourly_columns(self)
            arrays = {name: np.asarray(values) for name, values in table.data.items()}
            height = self.weather.wind_height
            stated = {} if height is None else {"wind_height_m": height}
            return hours_frame(self.times, arrays, self.weather.site, table.units, **stated)
        in_degrees = dict.fromkeys(_IN_DEGREES, SYSTEMS[self.units].temperature.name)
        if kind == "levels":
            rows = [
                {"percent_of_hours": p, "exceeded": each.value, "low": each.low, "high": each.high}
                for p, each in self.exceedance.items()
            ]
            return units_in_names(Columns.of_rows(rows, in_degrees)).to_frame("percent_of_hours")
        entries = self.interactions if kind == "independence" else self.error_budget
        if not entries:
            cause = f"that table was not made; give site_equilibrium {option(kind, True)}"
            raise InputError(cause, argument="kind")
        table = units_in_names(Columns.of_rows(map(asdict, entries), in_degrees))
        slopes = {n: f"{unit} per input_unit" for n, unit in table.units.items() if "slope" in n}
        return Columns(table.data, {**table.units, **slopes}).to_frame()

    def plot(
        self,
        ax: "Axes | None" = None,
        *,
        kind: str = "exceedance",
        approximations: Mapping[str, Distribution] | None = None,
    ) -> "Axes":
        """Draw one panel of the command's plot, and return its axes.

        Parameters
        ----------
        ax : matplotlib Axes, optional
            Where to draw. By default a new figure is made.
        kind : "exceedance", "distribution" or "calendar"
            The share of the hours above each E, a histogram of E, or its mean by month and hour.
        approximations : dict of Distribution, optional
            Curves from `approximate_distributions` to add to either of the first two.
        """
        axes: Axes = plot_panel(
            chart_of(self, {} if approximations is None else approximations), ax, kind
        )
        return axes


def chart_of(site: SiteEquilibrium, curves: Mapping[str, Distribution]) -> Chart:
    """Gather what the plots show."""
    if not isinstance(curves, Mapping) or not all(
        isinstance(each, Distribution) and each.units == site.units for each in curves.values()
    ):
        raise refusal("approximations", curves, "the result of approximate_distributions(site)")
    station = site.weather.site.station
    return Chart(
        place=station if station and not station.isdecimal() else PurePath(site.weather.name).name,
        model=site.model,
        window=site.window,
        degrees=SYSTEMS[site.units].temperature.name,
        times=site.times,
        equilibrium=site.balance.equilibrium,
        levels={percent: astuple(level) for percent, level in site.exceedance.items()},
        curves={name: (each.temperatures, each.cumulative) for name, each in curves.items()},
    )


def in_si_units(site: SiteEquilibrium) -> SiteEquilibrium:
    """Convert a result from US units."""
    return replace(
        site,
        inputs={name: from_us(each, name, "si") for name, each in site.inputs.items()},
        balance=balance_in_si(site.balance),
        water=None if site.water is None else from_us(site.water, "temperature", "si"),
        exceedance={
            percent: Level(*from_us(astuple(level), "temperature", "si").tolist())
            for percent, level in site.exceedance.items()
        },
        units="si",
        _in_us_units=site,
    )


def in_us_units(site: SiteEquilibrium) -> SiteEquilibrium:
    """Give the values as they were solved. Converting back could move one across a class's edge."""
    return site._in_us_units or site


def hourly_columns(site: SiteEquilibrium) -> Columns:
    """Make the table of hours, without their times."""
    degrees = SYSTEMS[site.units].temperature.name
    data, units = {} if site.water is None else {"water": site.water}, {"water": degrees}
    measured = site.weather.wind[np.isin(site.weather.times, site.times)]
    inputs = site.inputs | {"wind": from_us(measured / MPH, "wind", site.units)}
    for name, column in _INPUT_COLUMNS.items():
        data[column], units[column] = inputs[name], unit_of(name, site.units).name
    table = balance_columns(site.balance, Columns(data, {name: units[name] for name in data}))
    data = {} if site.hourly_error is None else {"equilibrium_error": site.hourly_error}
    units = dict.fromkeys(data, degrees)
    data["model_wind"], units["model_wind"] = site.inputs["wind"], unit_of("wind", site.units).name
    last = units_in_names(Columns(data, units))
    return Columns({**table.data, **last.data}, {**table.units, **last.units})
