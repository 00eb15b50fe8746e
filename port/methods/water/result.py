"""A pond's temperature in each hour and its statistics, as arrays, tables and plots."""

import math
from dataclasses import asdict, dataclass
from typing import Any, NamedTuple

from port.core.arguments import one_of
from port.core.arrays import Array, Mask
from port.core.notices import Notice
from port.core.period import Period
from port.core.results import Result
from port.core.units import CELSIUS, FAHRENHEIT, Scale
from port.methods.shared.scores import Errors
from port.methods.water.layer import Pond
from port.methods.water.statistics import SPELL_DAYS, WaterStatistics
from port.transition import data_frame
from port.weather.hourly.frame_index import hours_frame
from port.weather.hourly.hours import Hourly


class WaterUnits(NamedTuple):
    degrees: str
    temperature: Scale
    length: str
    """Of ice and of evaporated water."""
    millimetres: float


UNITS = {"us": WaterUnits("F", FAHRENHEIT, "in", 25.4), "si": WaterUnits("C", CELSIUS, "mm", 1.0)}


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
        The heat load [W/m²].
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

    def _headline(self) -> str:
        return f"{self.statistics._headline()} [°{UNITS[self.units].degrees}]"

    def to_frame(self, kind: str = "hours") -> Any:
        """A DataFrame, with the units in the columns' names.

        Parameters
        ----------
        kind : "hours", "statistics" or "years"
            "hours" is the table that `--csv` writes. "statistics" has a row for the pond, and with
            a load another for the pond without it. "years" has a row for each whole year.
        """
        kind = one_of("kind", kind, ("hours", "statistics", "years"))
        if kind == "hours":
            return hours_frame(self.times, hourly_columns(self), self.weather.site)
        parts: dict[Any, WaterStatistics] = self.statistics.years
        if kind == "statistics":
            parts = {"pond": self.statistics}
            if self.statistics_without_load:
                parts["without load"] = self.statistics_without_load
        rows = [statistics_row(asdict(each), self.units) for each in parts.values()]
        return data_frame(rows).set_axis(list(parts))

    def plot(self, ax: Any = None, *, kind: str = "series") -> Any:
        """Draw one panel of the command's plot, and return its axes.

        Parameters
        ----------
        ax : matplotlib Axes, optional
            Where to draw. By default a new figure is made.
        kind : "series" or "exceedance"
            The temperature through time, or the share of the hours above each temperature.
        """
        from port.methods.water.plots import plot_panel

        return plot_panel(self, ax, kind)


def hourly_columns(result: WaterTemperature) -> dict[str, Array]:
    units = UNITS[result.units]
    degrees = units.degrees.lower()
    columns = {f"water_{degrees}": result.water}
    if result.without_load is not None:
        columns[f"water_without_load_{degrees}"] = result.without_load
    return columns | {
        f"air_temperature_{degrees}": result.air,
        f"ice_{units.length}": result.ice,
        f"evaporation_{units.length}": result.evaporation,
        "counted": result.counted.astype(int),
    }


def statistics_row(statistics: dict[str, Any], system: str) -> dict[str, Any]:
    """From the fields of a `WaterStatistics`."""
    units = UNITS[system]
    degrees = units.degrees.lower()
    row = {"hours": statistics["hours"], f"mean_{degrees}": statistics["mean"]}
    row |= {f"exceeded_{p}_{degrees}": level for p, level in statistics["exceedance"].items()}
    for days in SPELL_DAYS:
        spell = statistics["worst"].get(days)
        row[f"worst_{days}_day_{degrees}"] = spell["mean"] if spell else math.nan
    if statistics["hours_above_limit"] is not None:
        row["hours_above_limit"] = statistics["hours_above_limit"]
    row[f"evaporation_{units.length}_day"] = statistics["evaporation"]
    return row
