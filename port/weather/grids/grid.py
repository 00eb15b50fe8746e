"""One field of a model archive: smoothing it, and taking it to stations."""

from dataclasses import dataclass, replace

import numpy as np

from port.errors import Notice
from port.fortran.real import Array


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

    @property
    def is_regular(self) -> bool:
        """Whether each row is a parallel and each column a meridian."""
        return bool(
            (self.latitude == self.latitude[:, :1]).all()
            and (self.longitude == self.longitude[0]).all()
        )

    @property
    def circles_the_earth(self) -> bool:
        """Whether the last column is the western neighbour of the first."""
        steps = (np.diff(self.longitude[0], append=self.longitude[0, 0]) + 180) % 360 - 180
        return len(steps) > 2 and self.is_regular and np.allclose(steps, steps[0], rtol=0.01)

    def has_points_of(self, other: "Grid") -> bool:
        """To the thousandth of a degree that GRIB 1 keeps."""
        if self.latitude.shape != other.latitude.shape:
            return False
        apart = self.latitude - other.latitude, (self.longitude - other.longitude + 180) % 360 - 180
        return not (np.abs(apart) > 1.1e-3).any()

    def smoothed(self) -> "Grid":
        """The five-point mean. At an edge, a point stands in for its absent neighbour."""
        wide = np.pad(self.values, [(0, 0), (0, 0), (1, 1), (1, 1)], mode="edge")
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
        rows, columns = self.latitude[:, 0], np.unwrap(self.longitude[0], period=360)
        if (self.latitude == rows[:, None]).all() and (self.longitude == self.longitude[0]).all():
            if len(columns) > 1 and np.isclose(np.ptp(columns) + abs(columns[1] - columns[0]), 360):
                columns = np.append(columns, 2 * columns[-1] - columns[-2])
            east = columns.min() + (longitude - columns.min()) % 360
            return np.array([_fraction(rows, latitude), _fraction(columns, east)])
        from scipy.interpolate import griddata

        across = ((self.longitude - longitude + 180) % 360 - 180) * np.cos(np.radians(latitude))
        offsets = np.column_stack([(self.latitude - latitude).ravel(), across.ravel()])
        near = np.argsort(np.hypot(*offsets.T))[:25]
        indices = np.column_stack(np.unravel_index(near, self.latitude.shape))
        return np.asarray(griddata(offsets[near], indices, np.zeros((1, 2)))[0])


def _fraction(axis: Array, value: float) -> float:
    order = np.argsort(axis)
    return float(np.interp(value, axis[order], order, left=np.nan, right=np.nan))
