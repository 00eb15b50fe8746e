"""A pond's temperature in each hour and its statistics, as arrays, tables and plots."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, field
from pathlib import PurePath
from typing import TYPE_CHECKING, Any

import numpy as np

from port.core.arguments import one_of
from port.core.arrays import Array, Mask
from port.core.columns import Columns
from port.core.notices import Notice
from port.core.period import Period
from port.core.results import Result
from port.core.units import SYSTEMS
from port.methods.shared.scores import Errors
from port.methods.water.basin import Pond, full_level
from port.methods.water.column_names import units_in_names
from port.methods.water.plots import Chart, plot_panel
from port.methods.water.starts import WorstStart
from port.methods.water.statistics import PERCENTS, SPELL_DAYS, WaterStatistics
from port.weather.hourly.frame_index import hours_frame
from port.weather.hourly.record import Hourly

if TYPE_CHECKING:
    import pandas
    from matplotlib.axes import Axes


@dataclass(frozen=True, repr=False)
class WaterScore(Result):
    """A run against measured temperatures, in °F, or in °C in SI.

    Attributes
    ----------
    times : array of datetime64
        When each measurement was made, in local standard time.
    observed, modelled : array
        The measurements, and the run's values for them.
    compared_with : str
        Which values of the run those are, in words.
    errors : Errors
        Of the run less the measurements.
    fitted : tuple of str
        The attributes of `Pond` that were fitted, if any.
    unfitted, cross_validated : Errors or None
        After a fit, the errors without it, and those of fits that each left out a quarter of the
        period and were scored on that quarter.
    """

    times: Array
    observed: Array
    modelled: Array
    compared_with: str
    errors: Errors
    fitted: tuple[str, ...] = ()
    unfitted: Errors | None = None
    cross_validated: Errors | None = None

    def _headline(self) -> str:
        return f"an RMS error of {self.errors.root_mean_square:.2f} in {self.errors.cases:,} cases"


@dataclass(frozen=True)
class FitRange:
    """The least and the most that ponds give which fit the measurements almost as well as the best.

    Attributes
    ----------
    wind_factor : (float, float)
        Their factors on the wind.
    warmest_day : (float, float)
        The mean of their warmest day under the load [°F, or °C in SI].
    evaporation : (float, float)
        Their mean evaporation under the load [inches a day, or mm a day in SI].
    trial_load : float or None
        If the run has no load, the one under which these were found [W/m²].
    """

    wind_factor: tuple[float, float]
    warmest_day: tuple[float, float]
    evaporation: tuple[float, float]
    trial_load: float | None


@dataclass(frozen=True, repr=False)
class WaterTemperature(Result):
    """The temperature of a pond or lake in each chosen hour, and its statistics.

    Attributes
    ----------
    weather : Hourly
        The whole record as it was read.
    pond : Pond
        The parameters that were used, fitted or not.
    wind_function : "ryan-harleman" or "edinger"
        The formula for evaporation and conduction.
    longwave : "measured" or "estimated"
        Where the sky's long-wave radiation came from.
    load : float
        The heat load, or the mean of one that varies [W/m²].
    area : float or None
        The pond's area [m²].
    limit : float or None
        The temperature above which hours are counted [°F, or °C in SI].
    units : "us" or "si"
        Whether the values are in °F and inches, or in °C and mm.
    window : object
        The chosen `months`, `start` and `end`, as attributes. None sets no limit.
    times : array of datetime64
        The start of each hour, in local standard time.
    water : array
        The hour's mean temperature of the mixed layer, with any load [°F or °C].
    without_load : array or None
        The same without the load, if there is one [°F or °C].
    air : array
        The air's temperature, with its gaps filled [°F or °C].
    ice : array
        The thickness of the ice [inches or mm].
    evaporation : array
        The water that evaporates in the hour [inches or mm].
    counted : array of bool
        Whether the hour is in the statistics. Long gaps and doubtful weather are not.
    statistics : WaterStatistics
        The levels, the worst spells and the evaporation, with any load.
    statistics_without_load : WaterStatistics or None
        The same without the load, if there is one.
    score : WaterScore or None
        The comparison with measurements, if any were given.
    warnings : tuple of Notice
        Those of the weather, of its gaps, of the start and of the measurements.
    mixed_depth : array
        The depth that is mixed at each hour's end [m].
    loads : array or None
        Each hour's mean load, if it varies [W/m²].
    level : array or None
        Without make-up water, the depth that is left at each hour's end [m].
    dried : str or None
        The hour in which the pond dried, which ended the run.
    flow : float or None
        The flow through the plant [m³/s].
    inlet : array or None
        With a flow, the temperature of the water that enters the pond. `water` is what is drawn.
    fluxes : dict of array, or None
        If asked for, each hour's fluxes into the water, which add up to `stored` [W/m²].
    worst_start : WorstStart or None
        The worst starts, if every day was tried.
    fit_range : FitRange or None
        For a fitted pond, what the measurements leave open.
    wind_height : float
        The height at which the weather's wind was taken to be measured [m].
    start_temperature : float or None
        As it was given [°F or °C].
    steps : int
        The fewest steps in an hour.
    checksums : dict
        The SHA-256 of each input file, by its name. A DataFrame has None.
    """

    weather: Hourly
    pond: Pond
    wind_function: str
    longwave: str
    load: float
    area: float | None
    limit: float | None
    units: str
    window: Period
    times: Array
    water: Array
    without_load: Array | None
    air: Array
    ice: Array
    evaporation: Array
    counted: Mask
    statistics: WaterStatistics
    statistics_without_load: WaterStatistics | None
    score: WaterScore | None
    warnings: tuple[Notice, ...]
    mixed_depth: Array = field(default_factory=lambda: np.empty(0))
    loads: Array | None = None
    level: Array | None = None
    dried: str | None = None
    flow: float | None = None
    inlet: Array | None = None
    fluxes: dict[str, Array] | None = None
    worst_start: WorstStart | None = None
    fit_range: FitRange | None = None
    wind_height: float = 10.0
    start_temperature: float | None = None
    steps: int = 1
    checksums: dict[str, str | None] = field(default_factory=dict)

    def _headline(self) -> str:
        return self.statistics._headline()

    def to_frame(self, kind: str = "hours") -> "pandas.DataFrame":
        """Make a DataFrame, with the units in the columns' names and in `attrs["units"]`.

        Parameters
        ----------
        kind : "hours", "statistics" or "years"
            "hours" is the table that `--csv` writes. "statistics" has a row for the pond, and with
            a load another for the pond without it. "years" has a row for each whole year.
        """
        kind = one_of("kind", kind, ("hours", "statistics", "years"))
        if kind == "hours":
            table = hourly_columns(self)
            arrays = {name: np.asarray(values) for name, values in table.data.items()}
            return hours_frame(self.times, arrays, self.weather.site, table.units)
        parts: dict[Any, WaterStatistics] = self.statistics.years
        if kind == "statistics":
            parts = {"pond": self.statistics}
            if self.statistics_without_load:
                parts["without load"] = self.statistics_without_load
        table = statistics_columns([asdict(each) for each in parts.values()], self.units)
        return table.to_frame().set_axis(list(parts))

    def plot(self, ax: "Axes | None" = None, *, kind: str = "series") -> "Axes":
        """Draw one panel of the command's plot, and return its axes.

        Parameters
        ----------
        ax : matplotlib Axes, optional
            Where to draw. By default a new figure is made.
        kind : "series" or "exceedance"
            The temperature through time, or the share of the hours above each temperature.
        """
        axes: Axes = plot_panel(chart_of(self), ax, kind)
        return axes


def chart_of(result: WaterTemperature) -> Chart:
    """Gather what the plots show."""
    load = f", with a load of {result.load:,.0f} W/m²" if result.load else ""
    if result.loads is not None:
        load = f", with a load of up to {result.loads.max():,.0f} W/m²"
    pond = "a fitted pond" if result.score and result.score.fitted else "a pond"
    name = PurePath(result.weather.name).name[:40]
    if result.weather.site.station and result.weather.name.startswith("the "):  # it is no file
        name = result.weather.site.station[:40]
    return Chart(
        title=f"Surface temperature of {pond} {full_level(result.pond):.3g} m deep{load}: {name}",
        site=name,
        inlet=result.inlet,
        degrees=SYSTEMS[result.units].temperature.name,
        times=result.times,
        typical=result.weather.typical,
        counted=result.counted,
        water=result.water,
        without_load=result.without_load,
        air=result.air,
        limit=result.limit,
        measured=(result.score.times, result.score.observed) if result.score else None,
    )


def hourly_columns(result: WaterTemperature) -> Columns:
    """Make the table of hours, without their times."""
    system = SYSTEMS[result.units]
    natural = {} if result.without_load is None else {"water_without_load": result.without_load}
    temperatures = {"water": result.water, **natural, "air_temperature": result.air}
    depths = {"ice": result.ice, "evaporation": result.evaporation}
    units = dict.fromkeys(temperatures, system.temperature.name)
    units |= dict.fromkeys(depths, system.water.name)
    data = {**temperatures, **depths, "counted": result.counted.astype(int)}
    added = {
        "mixed_depth": (result.mixed_depth if len(result.mixed_depth) else None, "m"),
        "level": (result.level, "m"),
        "inlet": (result.inlet, system.temperature.name),
        "load": (result.loads, "W/m2"),
        **{name: (flux, "W/m2") for name, flux in (result.fluxes or {}).items()},
    }
    for name, (values, unit) in added.items():
        if values is not None:
            data[name], units[name] = values, unit
    return units_in_names(Columns(data, units))


def statistics_columns(parts: Sequence[Mapping[str, Any]], units: str) -> Columns:
    """Make a table with a row for the fields of each `WaterStatistics`."""
    data = {name: [part[name] for part in parts] for name in ("hours", "mean")}
    for percent in PERCENTS:
        data[f"exceeded_{percent}"] = [part["exceedance"][percent] for part in parts]
    for days in SPELL_DAYS:
        spells = (part["worst"].get(days) for part in parts)
        data[f"worst_{days}_day"] = [spell["mean"] if spell else math.nan for spell in spells]
    system = SYSTEMS[units]
    labels = {name: system.temperature.name for name in data if name != "hours"}
    if parts and parts[0]["hours_above_limit"] is not None:
        data["hours_above_limit"] = [part["hours_above_limit"] for part in parts]
    data["evaporation"] = [part["evaporation"] for part in parts]
    return units_in_names(Columns(data, labels | {"evaporation": f"{system.water.name}/day"}))
