"""A site's hourly equilibrium temperature and its levels, as arrays, tables and plots."""

from collections.abc import Mapping
from dataclasses import asdict, astuple, dataclass, field, replace
from typing import TYPE_CHECKING, Any

from port.core.arguments import one_of
from port.core.arrays import Array
from port.core.errors import InputError
from port.core.notices import Notice
from port.core.period import Period
from port.core.results import Result
from port.methods.equilibrium.balance import (
    HeatBalance,
    balance_columns,
    balance_in_si,
    slope_units,
)
from port.methods.equilibrium.error_budget import ErrorTerm
from port.methods.equilibrium.independence import Interaction
from port.methods.equilibrium.units import SYSTEMS
from port.transition import data_frame
from port.weather.hourly.frame_index import hours_frame
from port.weather.hourly.hours import Hourly

if TYPE_CHECKING:
    from port.methods.equilibrium.approximations import Distribution

MODEL_NAMES = {"report": "EPA-660/2-73-003", "edinger": "Edinger, Brady and Geyer"}
_INPUT_COLUMNS = {
    "air": "air_temperature",
    "humidity": "relative_humidity",
    "wind": "wind_speed",
    "cloud": "sky_cover",
}
_IN_DEGREES = (
    *("alone", "together", "difference"),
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
        degrees = SYSTEMS[self.units].temperature.label
        levels = (f"{each.value:.1f} °{degrees} in {p}%" for p, each in self.exceedance.items())
        return f"E exceeds {', '.join(levels)} of the hours"

    def to_frame(self, kind: str = "hours") -> Any:
        """A DataFrame of one of the tables, with the units in the columns' names.

        Parameters
        ----------
        kind : "hours", "levels", "independence" or "error_budget"
            "hours" is the table that `--csv` writes, with the slopes' units in `attrs["units"]`.
            "levels" has a row for each level of `exceedance`, with its interval. The other two
            have a row for each of `interactions` or of `error_budget`.
        """
        kind = one_of("kind", kind, ("hours", "levels", "independence", "error_budget"))
        if kind == "hours":
            units = slope_units(self.balance)
            return hours_frame(self.times, hourly_columns(self), self.weather.site, units=units)
        degrees = SYSTEMS[self.units].temperature.suffix
        if kind != "levels":
            entries = self.interactions if kind == "independence" else self.error_budget
            if not entries:
                raise InputError(f"that table was not made; give site_equilibrium {kind}=True")
            frame = data_frame([asdict(each) for each in entries])
            return frame.rename(columns={name: f"{name}_{degrees}" for name in _IN_DEGREES})
        names = ["percent_of_hours", *(f"{n}_{degrees}" for n in ("exceeded", "low", "high"))]
        rows = ((percent, *astuple(level)) for percent, level in self.exceedance.items())
        return data_frame([dict(zip(names, row, strict=True)) for row in rows], names[0])

    def plot(
        self,
        ax: Any = None,
        *,
        kind: str = "exceedance",
        approximations: "Mapping[str, Distribution] | None" = None,
    ) -> Any:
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
        from port.methods.equilibrium.plots import plot_panel

        return plot_panel(self, ax, kind, approximations)


def in_si_units(site: SiteEquilibrium) -> SiteEquilibrium:
    si = SYSTEMS["si"]
    return replace(
        site,
        inputs={name: si.of_input(name).of(each) for name, each in site.inputs.items()},
        balance=balance_in_si(site.balance),
        water=None if site.water is None else si.temperature.of(site.water),
        exceedance={
            percent: Level(*si.temperature.of(astuple(level)).tolist())
            for percent, level in site.exceedance.items()
        },
        units="si",
        _in_us_units=site,
    )


def in_us_units(site: SiteEquilibrium) -> SiteEquilibrium:
    """The values as they were solved. Converting back could move one across a class's edge."""
    return site._in_us_units or site


def hourly_columns(site: SiteEquilibrium) -> dict[str, Array]:
    units = SYSTEMS[site.units]
    columns = {} if site.water is None else {f"water_{units.temperature.suffix}": site.water}
    for name, column in _INPUT_COLUMNS.items():
        columns[f"{column}_{units.of_input(name).suffix}"] = site.inputs[name]
    columns = balance_columns(site.balance, **columns)
    if site.hourly_error is not None:
        columns[f"equilibrium_error_{units.temperature.suffix}"] = site.hourly_error
    return columns
