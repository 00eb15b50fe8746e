"""Barnes analysis on a half-degree grid, and interpolation back from it (Appendix D)."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from port.core.arrays import Array, Integers, Mask

SPACING = 0.5
"""[degrees]"""
# Where the weights add to less, a correction fades away instead of reaching on for ever. The
# first pass reaches about 15 degrees, and the others two and a half of their own scales.
_LEAST_WEIGHTS = (1e-30, 0.0025, 0.0025)


@dataclass(frozen=True)
class Mesh:
    south: float
    west: float
    rows: int
    columns: int

    @classmethod
    def covering(cls, south: float, north: float, west: float, east: float) -> "Mesh":
        south, west = (float(np.floor(edge / SPACING) * SPACING) for edge in (south, west))
        rows, columns = (
            max(int(np.ceil(span / SPACING)) + 1, 3) for span in (north - south, east - west)
        )
        return cls(south, west, rows, columns)

    @property
    def latitudes(self) -> Array:
        return self.south + SPACING * np.arange(self.rows)

    @property
    def longitudes(self) -> Array:
        return self.west + SPACING * np.arange(self.columns)

    def place(self, latitude: Array, longitude: Array) -> Array:
        """Fractional rows and columns, stacked."""
        middle = self.west + SPACING * (self.columns - 1) / 2
        east = (longitude - middle + 180) % 360 - 180 + middle
        return np.stack([latitude - self.south, east - self.west]) / SPACING

    def degrees(self, place: Array) -> Array:
        """Latitudes and longitudes, stacked: the reverse of `place`."""
        return np.stack([self.south + SPACING * place[0], self.west + SPACING * place[1]])

    def holds(self, place: Array, margin: float = 0.0) -> Mask:
        rows, columns = place
        inside: Mask = (np.minimum(rows, columns) >= -margin) & (rows <= self.rows - 1 + margin)
        return np.asarray(inside & (columns <= self.columns - 1 + margin))


def weighted_sums(mesh: Mesh, place: Array, values: Array, factor: float) -> tuple[Array, Array]:
    """The sums of W times the values, and of W = exp(-(x² + y²) / (36 factor)), at each point.

    W is a product of a weight along the rows and one along the columns, so each sum is exact as
    one product of matrices.
    """
    down, across = (
        _gaussian(np.arange(size) - at[:, None], factor)
        for size, at in zip((mesh.rows, mesh.columns), place, strict=True)
    )
    return (down.T * values) @ across, down.T @ across


def barnes(
    mesh: Mesh, place: Array, values: Array, factors: Sequence[float], interpolation: str
) -> Array:
    """Successive corrections to the mean of the values. With no value at all, the field is NaN."""
    known = np.isfinite(values)
    if not known.any():
        return np.full((mesh.rows, mesh.columns), np.nan)
    place, values = place[:, known], values[known]
    field = np.full((mesh.rows, mesh.columns), values.mean())
    for factor, least in zip(factors, _LEAST_WEIGHTS, strict=False):
        errors = values - interpolate(field, place, interpolation)
        correction, weight = weighted_sums(mesh, place, errors, factor)
        field += correction / np.maximum(weight, least)
    return field


def interpolate(field: Array, place: Array, interpolation: str) -> Array:
    """From 4 points or from 9. A place off the grid takes the value at the edge."""
    stencil = _quadratic if interpolation == "biquadratic" else _linear
    (top, down), (left, across) = (
        stencil(at.clip(0, size - 1), size) for at, size in zip(place, field.shape, strict=True)
    )
    total = np.zeros(place.shape[1:])
    for i, j in np.ndindex(len(down), len(across)):
        total += down[i] * across[j] * field[top + i, left + j]
    return total


def _linear(at: Array, size: int) -> tuple[Integers, list[Array]]:
    first = at.astype(np.int64).clip(max=size - 2)
    x = at - first
    return first, [1 - x, x]


def _quadratic(at: Array, size: int) -> tuple[Integers, list[Array]]:
    """Lagrange's weights about the nearest point, whose products are the report's a0 to a8."""
    centre = np.rint(at).astype(np.int64).clip(1, size - 2)
    x = at - centre
    return centre - 1, [x * (x - 1) / 2, 1 - x * x, x * (x + 1) / 2]


def _gaussian(distance: Array, factor: float) -> Array:
    # The floor, 1e-130, keeps products of two from the subnormal numbers, which are slow.
    weights: Array = np.exp(np.maximum(distance * distance / (-36 * factor), -300))
    return weights
