"""The table of one site's hourly weather, and the ways to take a part of it."""

from dataclasses import dataclass, field, fields, replace
from typing import TYPE_CHECKING, Any

import numpy as np

from port.core.arrays import Array, Integers, Mask
from port.core.columns import Columns
from port.core.errors import InputError
from port.core.notices import Notice
from port.core.period import Period
from port.core.results import Result
from port.core.times import in_years
from port.weather.hourly.file_summary import Understood
from port.weather.hourly.frame_index import hours_frame
from port.weather.hourly.reports import Site

if TYPE_CHECKING:
    import pandas

_COLUMNS = {
    "air_temperature_c": ("temperature", "C"),
    "relative_humidity_percent": ("humidity", "%"),
    "wind_speed_ms": ("wind", "m/s"),
    "sky_cover_tenths": ("sky_cover", "tenths"),
    "solar_radiation_wm2": ("radiation", "W/m2"),
    "longwave_radiation_wm2": ("longwave", "W/m2"),
    "extraterrestrial_wm2": ("extraterrestrial", "W/m2"),
    "dew_point_c": ("dew_point", "C"),
    "wind_direction_deg": ("wind_direction", "degrees"),
}
_IF_KNOWN = ("longwave", "dew_point", "wind_direction")
_UNITS = {title: unit for title, (_, unit) in _COLUMNS.items()}


@dataclass(frozen=True, repr=False)
class Hourly(Result):
    """One site's weather in SI units. Each array has a value an hour, NaN where it is missing.

    It can be the `weather` of `site_equilibrium`, or the `surface` of THERMOS or PORTP.

    Attributes
    ----------
    name : str
        What messages call the record.
    format : str
        The format that was recognised.
    site : Site
        The station, its position and its time zone.
    times : array of datetime64
        The start of each hour, in local standard time.
    temperature : array
        The temperature of the air [°C].
    humidity : array
        The relative humidity [%].
    wind : array
        The wind speed [m/s].
    sky_cover : array
        The total sky cover [tenths].
    radiation : array
        The global solar radiation on the horizontal [W/m²].
    extraterrestrial : array
        The same above the air, if the file or `with_sun` gives it [W/m²].
    typical : bool
        Whether the months come from different years, and are in calendar order.
    warnings : tuple of Notice
        What was assumed, left out or doubted.
    longwave : array
        The downward long-wave radiation, if the file gives it [W/m²].
    wind_height : float or None
        The anemometer's height, if the file proves it [m].
    likely_wind_height : float or None
        The anemometer's height, if the file only suggests it [m].
    step : float
        The usual time between the records of the file that gives the temperature [h].
    suspect : array of bool
        The hours with filler or impossible sunlight. Their values are still in the arrays.
    sources : tuple of Understood
        What was understood of each file.
    own_years : array of int or None
        The year in which each hour was observed, if a typical year was given one `year`.
    dew_point : array
        The dew point, if the file gives it [°C].
    wind_direction : array
        Where the wind comes from, clockwise from north, which is 0 or 360 [degrees]. A calm or
        variable wind has none.
    """

    name: str
    format: str
    site: Site
    times: Array
    temperature: Array
    humidity: Array
    wind: Array
    sky_cover: Array
    radiation: Array
    extraterrestrial: Array
    typical: bool
    warnings: tuple[Notice, ...]
    longwave: Array = field(default_factory=lambda: np.empty(0))
    wind_height: float | None = None
    likely_wind_height: float | None = None
    step: float = 1.0
    suspect: Mask = field(default_factory=lambda: np.empty(0, dtype=bool))
    sources: tuple[Understood, ...] = ()
    own_years: Integers | None = None
    dew_point: Array = field(default_factory=lambda: np.empty(0))
    wind_direction: Array = field(default_factory=lambda: np.empty(0))

    def __post_init__(self) -> None:
        # A caller who builds one, or replaces its hours, need not know of these.
        for name, blank in (dict.fromkeys(_IF_KNOWN, np.nan) | {"suspect": False}).items():
            if len(getattr(self, name)) != len(self.times):
                object.__setattr__(self, name, np.full(len(self.times), blank))
        if self.own_years is not None and len(self.own_years) != len(self.times):
            object.__setattr__(self, "own_years", None)

    def __repr__(self) -> str:
        site = self.site
        facts = [site.station[:40]] if site.station else []
        if site.latitude is not None and site.longitude is not None:
            facts.append(f"latitude {site.latitude:.2f}, longitude {site.longitude:.2f}")
        if site.utc_offset is not None:
            facts.append(f"UTC{site.utc_offset:+g}")
        headline = f": {', '.join(facts) or 'the place is not known'}\n"
        return super().__repr__().replace("\n", headline, 1)

    def to_frame(self) -> "pandas.DataFrame":
        """Make a DataFrame with a row for each hour, which `read_hourly` can read back.

        The columns have their units in their names. The index is the start of the hour in local
        standard time, with its offset from UTC if that is known. `attrs` holds the place and
        the `units`, and for a typical year that was given one `year`, its `own_years`.
        """
        frame = hours_frame(
            self.times,
            _weather(self, *_IF_KNOWN, "extraterrestrial"),
            self.site,
            units=_UNITS,
            wind_height_m=self.wind_height,
            likely_wind_height_m=self.likely_wind_height,
        )
        if self.own_years is not None:
            changes = np.flatnonzero(np.diff(self.own_years, prepend=0))
            frame.attrs["own_years"] = {str(self.times[n]): int(self.own_years[n]) for n in changes}
        return frame

    def told(self, code: str, count: int, message: str) -> "Hourly":
        """Return the same weather with one more warning, unless `count` is 0.

        Parameters
        ----------
        code, count, message
            The parts of the `Notice`.
        """
        notice = Notice(code, count, f"{self.name}: {message}")
        return replace(self, warnings=(*self.warnings, notice)) if count else self


def weather_columns(hourly: Hourly, months: tuple[int, ...] | None = None) -> Columns:
    """Make the table that `convert` writes, of all the months or of some."""
    kept = Period(months=months).mask(hourly.times)
    if not kept.any():
        raise InputError("has no hour in those months", source=hourly.name, argument="months")
    whole = {"time": hourly.times, **_weather(hourly, *_IF_KNOWN)}
    return Columns({title: values[kept] for title, values in whole.items()}, _UNITS)


def _weather(hourly: Hourly, *if_known: str) -> dict[str, Array]:
    left_out = {*_IF_KNOWN, "extraterrestrial"}
    left_out -= {name for name in if_known if np.isfinite(getattr(hourly, name)).any()}
    return {
        title: getattr(hourly, name)
        for title, (name, _) in _COLUMNS.items()
        if name not in left_out
    }


def observed_times(hourly: Hourly) -> Array:
    """Give each hour in the year of its observation, which is what places the sun."""
    return hourly.times if hourly.own_years is None else in_years(hourly.times, hourly.own_years)


def hours_where(hourly: Hourly, kept: Mask) -> Hourly:
    """Keep the marked hours of every array."""
    values = {each.name: getattr(hourly, each.name) for each in fields(hourly)}
    cut: dict[str, Any] = {n: v[kept] for n, v in values.items() if isinstance(v, np.ndarray)}
    return replace(hourly, **cut)


def in_period(hourly: Hourly, period: Period) -> Hourly:
    """Keep the hours of a period, and refuse a period that has none."""
    if not period:
        return hourly
    hourly = hours_where(hourly, period.select(hourly.times, hourly.name))
    if not hourly.typical or hourly.own_years is not None:
        return hourly
    months = ", ".join(dict.fromkeys(np.datetime_as_string(hourly.times, unit="M").tolist()))
    message = f"in a typical year, the dates go by each month's own year, and so choose {months}"
    return hourly.told("typical-dates", 1, message)
