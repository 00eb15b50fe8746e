"""The sun's position, and the estimates of radiation and sky cover that rest on it."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from port.core.arrays import Array
from port.core.errors import InputError
from port.core.results import public
from port.core.times import day_of_year
from port.core.words import counted
from port.reading import Source
from port.weather.hourly.clocks import lacking
from port.weather.hourly.daylight import is_placed
from port.weather.hourly.hours import as_hourly
from port.weather.hourly.record import Hourly, observed_times
from port.weather.hourly.reports import hours_later

LOW_SUN = 10.0
"""[degrees]. Below it, measured over clear-sky radiation says little about cloud."""
_STEPS = 6
_LONGEST_NIGHT = 24
# Kasten and Czeplak (1980): the share of clear-sky radiation is 1 - 0.75 (cover)^3.4.
_OVERCAST_LOSS, _COVER_POWER = 0.75, 3.4


def clearness(tenths: Array) -> Array:
    share: Array = 1 - _OVERCAST_LOSS * (np.clip(tenths, 0, 10) / 10) ** _COVER_POWER
    return share


def cover_from_clearness(share: Array) -> Array:
    """[tenths]"""
    cover: Array = 10 * ((1 - share) / _OVERCAST_LOSS).clip(0, 1) ** (1 / _COVER_POWER)
    return cover


def elevation(hourly: Hourly) -> Array:
    """The sun's mean height in each hour [degrees], from the extraterrestrial radiation."""
    from pvlib.irradiance import get_extra_radiation

    sine = hourly.extraterrestrial / get_extra_radiation(day_of_year(observed_times(hourly)))
    degrees: Array = np.degrees(np.arcsin(sine.clip(0, 1)))
    return degrees


def can_place_sun(hourly: Hourly) -> bool:
    return is_placed(hourly.site) or bool(np.isfinite(hourly.extraterrestrial).any())


@public
def with_sun(hourly: Hourly | Source | Sequence[Source]) -> Hourly:
    """Add the extraterrestrial radiation, and estimate radiation or sky cover from the other.

    Radiation is Haurwitz's clear-sky value times `1 - 0.75 cover^3.4` (Kasten and Czeplak, 1980).
    Only missing values are estimated, and a warning counts them.

    Parameters
    ----------
    hourly : Hourly, path or DataFrame
        The weather, or anything that `read_hourly` reads. Its position and zone must be known.

    Returns
    -------
    Hourly
        The same weather with `extraterrestrial` [W/m²] and the estimates.

    Examples
    --------
    >>> import port
    >>> round(float(port.with_sun("miami.tm2.gz").extraterrestrial.max()))
    1320
    """
    import pandas as pd
    from pvlib.clearsky import haurwitz

    hourly = as_hourly(hourly)
    if not can_place_sun(hourly):
        cause = f"the sun's position is needed; {lacking(hourly.site)}"
        raise InputError(cause, source=hourly.name)
    hourly = replace(hourly, extraterrestrial=_extraterrestrial(hourly))
    height = elevation(hourly)
    clear = haurwitz(pd.Series(90 - height))["ghi"].to_numpy()
    clear = np.where(np.isnan(height), np.nan, clear)
    dark = (hourly.extraterrestrial == 0) & np.isfinite(hourly.temperature)
    guess = np.where(dark, 0.0, clear * clearness(hourly.sky_cover))
    radiation = np.where(np.isnan(hourly.radiation), guess, hourly.radiation)
    cover = np.where(
        np.isnan(hourly.sky_cover), _cover(hourly.radiation, clear, height), hourly.sky_cover
    )
    result = replace(hourly, radiation=radiation, sky_cover=cover)
    for code, count, what in (
        (
            "radiation",
            (np.isnan(hourly.radiation) & (radiation > 0)).sum(),
            "radiation is estimated from sky cover",
        ),
        (
            "sky-cover",
            (np.isnan(hourly.sky_cover) & (cover >= 0)).sum(),
            "sky cover is estimated from radiation",
        ),
    ):
        result = result.told(f"estimated-{code}", int(count), f"{what} in {counted(count, 'hour')}")
    return result


def sun_height(utc: Array, latitude: Array | float, longitude: Array | float) -> Array:
    """The sine of the sun's elevation, or 0 while it is down."""
    from pvlib import solarposition

    day, clock = day_of_year(utc), (utc - utc.astype("datetime64[D]")) / np.timedelta64(1, "h")
    from_noon = 15 * (clock - 12 + solarposition.equation_of_time_spencer71(day) / 60) + longitude
    declination = solarposition.declination_spencer71(day)
    zenith = solarposition.solar_zenith_analytical(
        np.radians(latitude), np.radians(from_noon), declination
    )
    return np.asarray(np.cos(zenith).clip(0))


def _extraterrestrial(hourly: Hourly) -> Array:
    from pvlib.irradiance import get_extra_radiation

    site = hourly.site
    if site.latitude is None or site.longitude is None or site.utc_offset is None:
        return hourly.extraterrestrial
    times = observed_times(hourly)
    utc = hours_later(times[:, None], (np.arange(_STEPS) + 0.5) / _STEPS - site.utc_offset)
    sine = sun_height(utc, site.latitude, site.longitude).mean(axis=1)
    return np.asarray(get_extra_radiation(day_of_year(times)) * sine)


def _cover(radiation: Array, clear: Array, height: Array) -> Array:
    """From the radiation while the sun is high, and through the night by straight lines."""
    high = np.flatnonzero((height >= LOW_SUN) & np.isfinite(radiation))
    if not high.size:
        return np.full(len(radiation), np.nan)
    hours = np.arange(len(radiation))
    cover = np.interp(hours, high, cover_from_clearness(radiation[high] / clear[high]))
    after = np.searchsorted(high, hours).clip(max=len(high) - 1)
    nearest = np.minimum(np.abs(high[after] - hours), np.abs(high[(after - 1).clip(0)] - hours))
    return np.where((nearest <= _LONGEST_NIGHT) & np.isfinite(radiation), cover, np.nan)
