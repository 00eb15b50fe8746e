"""What must not be advected: the daily cycle, and a station's own bias."""

from typing import NamedTuple

import numpy as np

from port.core.arrays import Array
from port.methods.advection.barnes import Mesh, barnes, interpolate
from port.methods.advection.elements import ELEMENTS
from port.weather.hourly.sun import sun_height

LAPSE_RATES = {"temperature": 0.0065, "dew_point": 0.002, "u": 0.0, "v": 0.0}
"""[°C/m], for the elements that are adjusted. The report found that the others came out worse."""
_DAY = 24
_HALF_TRUST = 3
"""The number of reports at which a station's mean departure counts half."""


class DailyCycle(NamedTuple):
    """Temperature relaxes toward `gain` times the sun's height above its daily mean, less cloud."""

    gain: float
    """[°C]"""
    lag: float
    """[h]"""
    overcast_loss: float

    def departures(
        self, first: np.datetime64, latitude: Array, longitude: Array, cloud: Array
    ) -> Array:
        """Hours by stations, from the hour `first`, under that `cloud`."""
        half_hours = 2 * np.arange(-2 * _DAY, len(cloud)) - 1
        times = first + half_hours * np.timedelta64(30, "m")
        sine = sun_height(times[:, None], latitude, longitude)
        cover = np.concatenate([np.broadcast_to(cloud[0], (2 * _DAY, *cloud.shape[1:])), cloud])
        target = self.gain * (sine - sine[:_DAY].mean(axis=0)) * (1 - self.overcast_loss * cover**2)
        kept = np.exp(-1 / self.lag)
        for hour in range(1, len(target)):
            target[hour] = kept * target[hour - 1] + (1 - kept) * target[hour]
        departures: Array = target[2 * _DAY :]
        return departures


DAILY_CYCLE = DailyCycle(gain=22.0, lag=3.3, overcast_loss=0.65)
"""Fitted to the reports of 18 March 1995 by bench/fit_daily_cycle.py."""


def filled(series: Array, otherwise: float) -> Array:
    """Each gap takes the station's last value, or its first, or failing those `otherwise`."""
    whole = series.copy()
    for hours in (range(1, len(whole)), range(len(whole) - 2, -1, -1)):
        for hour in hours:
            whole[hour] = np.where(np.isnan(whole[hour]), whole[hour - hours.step], whole[hour])
    return np.nan_to_num(whole, nan=otherwise)


def local_departure(name: str, series: Array, elevation: Array, mesh: Mesh, place: Array) -> Array:
    """The lapse with height, and the station's mean difference from its neighbours so far."""
    factors = ELEMENTS[name].factors[:1]
    nearby = interpolate(barnes(mesh, place, elevation, factors, "bilinear"), place, "bilinear")
    lapse = -LAPSE_RATES[name] * np.nan_to_num(np.where(np.isnan(elevation), nearby, elevation))
    differences = np.array(
        [
            hour - interpolate(barnes(mesh, place, hour, factors, "bilinear"), place, "bilinear")
            for hour in series - lapse
        ]
    )
    departure: Array = lapse + np.nansum(differences, axis=0) / (
        np.isfinite(differences).sum(axis=0) + _HALF_TRUST
    )
    return departure
