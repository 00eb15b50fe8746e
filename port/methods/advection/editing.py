"""Preparing the reports: the spike test (Appendix A) and the running time mean (Appendix D)."""

from dataclasses import dataclass

import numpy as np

from port.core.arrays import Array
from port.methods.advection.elements import ELEMENTS, GROUPS
from port.methods.advection.surface import Network

_MEASURED = ("temperature", "dew_point", "wind")


@dataclass(frozen=True)
class Rejection:
    """A report that the spike test left out, because it departs from the hours on either side.

    Attributes
    ----------
    station : str
        The station that made it.
    time : str
        Its hour [UTC], like "1984-03-05T13".
    element : str
        "cloud", "ceiling", "visibility", "rain", "temperature", "dew_point" or "wind".
    before, value, after : float
        The reports of the hour before, of that hour and of the hour after, or NaN where there is
        none: cloud [0 to 1], ceiling [m], visibility [km], rain [mm/h], temperature and dew point
        [°C], or the wind's speed [m/s].
    """

    station: str
    time: str
    element: str
    before: float
    value: float
    after: float


def edited(network: Network, hours: slice) -> tuple[dict[str, Array], list[Rejection]]:
    """The values of some hours, less their spikes. Nothing outside those hours is looked at."""
    kept: dict[str, Array] = {}
    rejections = []
    for group, names in GROUPS.items():
        series = np.stack([network.values[name][hours] for name in names], axis=-1)
        spikes = _spikes(series, ELEMENTS[names[0]].spike, at_ends=group in _MEASURED)
        kept |= {name: np.where(spikes, np.nan, series[..., n]) for n, name in enumerate(names)}
        shown = np.linalg.norm(series, axis=-1) if len(names) > 1 else series[..., 0]
        shown = np.pad(shown, ((1, 1), (0, 0)), constant_values=np.nan)
        if ELEMENTS[names[0]].logarithmic:
            shown = np.exp(shown)
        rejections += [
            Rejection(
                network.stations[n],
                str(network.hours[hours][t]),
                group,
                *shown[t : t + 3, n].tolist(),
            )
            for t, n in np.argwhere(spikes).tolist()
        ]
    return kept, rejections


def running_mean(series: Array, smoothing: float) -> Array:
    """Down the hours: (1 - s) times the mean so far, plus s times the report. A gap restarts it."""
    smoothed = series.copy()
    for hour in range(1, len(series)):
        blended = (1 - smoothing) * smoothed[hour - 1] + smoothing * series[hour]
        smoothed[hour] = np.where(np.isnan(blended), series[hour], blended)
    return smoothed


def _spikes(series: Array, threshold: float, *, at_ends: bool) -> Array:
    """In the report a person judged each failure. Here a step, such as a front's, is let through.

    A value with one neighbour, like the latest, fails if it is a whole threshold from a sound one.
    """
    wide = np.pad(series, ((1, 1), (0, 0), (0, 0)), constant_values=np.nan)
    back, forth = series - wide[:-2], series - wide[2:]
    behind, ahead, second, across = (
        np.linalg.norm(each, axis=-1) for each in (back, forth, back + forth, back - forth)
    )
    spikes: Array = (second >= threshold) & (np.minimum(behind, ahead) > across)
    if at_ends:
        doubted = np.pad(spikes, ((1, 1), (0, 0)))
        spikes = spikes | (np.isnan(ahead) & (behind >= threshold) & ~doubted[:-2])
        doubted = np.pad(spikes, ((1, 1), (0, 0)))
        spikes = spikes | (np.isnan(behind) & (ahead >= threshold) & ~doubted[2:])
    return spikes
