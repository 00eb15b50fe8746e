"""One field of a model archive: smoothing it, and taking it to stations."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from port.core.arrays import Array
from port.core.notices import Notice
from port.weather.grids import sphere
from port.weather.grids.sums import Sums

_EDGE = 1e-4
"""[degrees] by which a station may be outside, since axes are often stored in single precision."""
_POLAR = 85


@dataclass(frozen=True)
class Grid:
    file: str
    name: str
    unit: str
    times: Array
    """datetime64[s]: of the analysis, or of the model's run."""
    leads: Array
    """[h]; one lead of 0 for analyses."""
    latitude: Array
    """Row by column, as is `longitude`."""
    longitude: Array
    values: Array
    """Time by lead by row by column."""
    level: float | None = None
    """[hPa]"""
    warnings: tuple[Notice, ...] = ()
    """What the reader assumed or left out. A method passes them on with its result."""
    along_grid: bool | None = None
    """Whether it is a wind along the grid's x or y; None if the file does not say."""
    sums: Sums | None = None
    """Every window, if it is a model's sum and states them. `values` has each lead's first."""
    moved: float | None = None
    """[h] from the file's stamps to `times`, for analyses whose intervals are stated and alike."""

    @property
    def is_regular(self) -> bool:
        return sphere.is_regular(self.latitude, self.longitude)

    @property
    def circles_the_earth(self) -> bool:
        """Whether the last column is the western neighbour of the first."""
        steps = sphere.wrapped(np.diff(self.longitude[0], append=self.longitude[0, 0]))
        return len(steps) > 2 and self.is_regular and np.allclose(steps, steps[0], rtol=0.01)

    def screened(self, screen: Callable[[Array], Array]) -> "Grid":
        """Pass every map through `screen`, which blanks the values that are not to be used."""
        sums = self.sums and replace(self.sums, maps=screen(self.sums.maps))
        return replace(self, values=screen(self.values), sums=sums)

    def since_run(self) -> "Grid | None":
        """Give sums as totals since the run began; None unless every lead can have one."""
        if self.sums is None:
            return None
        totals = np.stack([self.sums.between(0, lead) for lead in self.leads.tolist()], axis=1)
        is_lost = np.isnan(totals).all(axis=(0, 2, 3)) & ~np.isnan(self.values).all(axis=(0, 2, 3))
        return None if is_lost.any() else replace(self, values=totals, sums=None)

    def smoothed(self) -> "Grid":
        """The five-point mean. At an edge, a point stands in for its absent neighbour."""
        wide = np.pad(self.values, [(0, 0), (0, 0), (1, 1), (1, 1)], mode="edge")
        if self.circles_the_earth:
            wide[..., 0], wide[..., -1] = wide[..., -2], wide[..., 1]
        sides = (
            wide[..., :-2, 1:-1] + wide[..., 2:, 1:-1] + wide[..., 1:-1, :-2] + wide[..., 1:-1, 2:]
        )
        return replace(self, values=(self.values + sides) / 5)

    def at(self, latitude: float, longitude: float) -> Array | None:
        """Time by lead, by bilinear interpolation; None if the point is off the grid."""
        place = self._place(latitude, longitude)
        if not np.isfinite(place).all():
            return None
        total = np.zeros(self.values.shape[:2])
        for corner in np.ndindex(2, 2):
            index = np.floor(place).astype(int) + corner
            if (weight := np.prod(1 - np.abs(place - index))) > 1e-9:
                total += weight * self.values[..., index[0], index[1] % self.values.shape[-1]]
        return total

    def _place(self, latitude: float, longitude: float) -> Array:
        """The point's fractional row and column."""
        if not self.is_regular:
            return self._place_on_map(latitude, longitude)
        rows, columns = self.latitude[:, 0], np.unwrap(self.longitude[0], period=360)
        if self.circles_the_earth:
            columns = np.append(columns, columns[0] + np.copysign(360, columns[1] - columns[0]))
        west = columns.min() - _EDGE
        east = west + (longitude - west) % 360
        return np.array([_fraction(rows, latitude), _fraction(columns, east)])

    def _place_on_map(self, latitude: float, longitude: float) -> Array:
        """Interpolates the numbers of the rows and columns among the nearest points."""
        from scipy.interpolate import griddata
        from scipy.spatial import QhullError

        north = self.latitude - latitude
        east = sphere.wrapped(self.longitude - longitude) * np.cos(np.radians(latitude))
        if abs(latitude) > _POLAR:  # where the meridians are far from parallel
            up = sphere.upward(self.latitude, self.longitude)
            axes = sphere.east_and_north(np.array(latitude), np.array(longitude))
            east, north = (np.where(np.abs(north) < 90, sphere.dot(up, a), np.nan) for a in axes)
        offsets = np.column_stack([north.ravel(), east.ravel()])
        near = np.argsort(np.hypot(*offsets.T))[:25]
        near = near[np.isfinite(offsets[near]).all(axis=1)]
        indices = np.column_stack(np.unravel_index(near, self.latitude.shape))
        try:
            return np.asarray(griddata(offsets[near], indices, np.zeros((1, 2)))[0])
        except (QhullError, ValueError):  # they are in one line, or there are none
            return np.full(2, np.nan)


def _fraction(axis: Array, value: float) -> float:
    if not axis.min() - _EDGE <= value <= axis.max() + _EDGE:
        return np.nan
    order = np.argsort(axis)
    return float(np.interp(value, axis[order], order))
