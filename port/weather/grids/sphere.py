"""Directions and derivatives on a grid of any projection, from its latitudes and longitudes.

Places and winds are vectors in space, along a last axis of three. So no map factor is needed,
and neither the date line nor a pole inside the grid is a special case.
"""

import numpy as np

from port.core.arrays import Array

EARTH_RADIUS = 6_371_229.0
"""[m], the sphere of GRIB 2."""

ROWS, COLUMNS = 0, 1


def wrapped(longitude: Array) -> Array:
    """From -180 up to 180. One that is there already keeps every digit."""
    return np.asarray(longitude - 360 * np.floor((longitude + 180) / 360))


def is_regular(latitude: Array, longitude: Array) -> bool:
    """Whether each row is a parallel and each column a meridian."""
    return bool((latitude == latitude[:, :1]).all() and (longitude == longitude[0]).all())


def same_points(first: tuple[Array, Array], second: tuple[Array, Array]) -> bool:
    """Of two pairs of latitude and longitude, to the thousandth of a degree that GRIB 1 keeps."""
    if first[0].shape != second[0].shape:
        return False
    return not (np.abs([first[0] - second[0], wrapped(first[1] - second[1])]) > 1.1e-3).any()


def upward(latitude: Array, longitude: Array) -> Array:
    north, east = np.radians(latitude), np.radians(longitude)
    across = np.cos(north)
    return np.stack([across * np.cos(east), across * np.sin(east), np.sin(north)], axis=-1)


def east_and_north(latitude: Array, longitude: Array) -> tuple[Array, Array]:
    east = upward(np.zeros_like(longitude), longitude + 90)
    return east, np.asarray(np.cross(upward(latitude, longitude), east))


def dot(first: Array, second: Array) -> Array:
    return np.asarray((first * second).sum(axis=-1))


def change(values: Array, axis: int, *, closed: bool = False) -> Array:
    """From one point to the next: centred, and at an edge one-sided. A `closed` axis has none."""
    if closed:
        return np.asarray((np.roll(values, -1, axis) - np.roll(values, 1, axis)) / 2)
    return np.asarray(np.gradient(values, axis=axis, edge_order=2 if values.shape[axis] > 2 else 1))


def angle_of_rows(latitude: Array, longitude: Array) -> Array:
    """[radians] anticlockwise from east, of the way from each column to the next."""
    along = change(upward(latitude, longitude), COLUMNS)
    east, north = east_and_north(latitude, longitude)
    return np.asarray(np.arctan2(dot(along, north), dot(along, east)))


def _index_gradients(up: Array, *, closed: bool) -> tuple[Array, Array]:
    """The gradients [1/m] of the row number and of the column number; NaN where points meet."""
    by_row, by_column = change(up, ROWS), change(up, COLUMNS, closed=closed)
    area = dot(up, np.cross(by_row, by_column))[..., None]
    area = np.where(np.abs(area) > 1e-9 * np.nanmax(np.abs(area)), area, np.nan) * EARTH_RADIUS
    return np.cross(by_column, up) / area, np.cross(up, by_row) / area


def divergence(u: Array, v: Array, latitude: Array, longitude: Array, *, closed: bool) -> Array:
    """[1/s] of winds to the east and north [m/s], whose last two axes are rows and columns."""
    east, north = east_and_north(latitude, longitude)
    of_row, of_column = _index_gradients(upward(latitude, longitude), closed=closed)
    total = np.zeros(u.shape, np.float32)
    for n in range(3):
        wind = u * east[..., n] + v * north[..., n]
        total += change(wind, -2) * of_row[..., n]
        total += change(wind, -1, closed=closed) * of_column[..., n]
    for pole, ring in ((0, 1), (-1, -2)):
        if closed and np.allclose(np.abs(latitude[pole]), 90):  # a whole row is one point
            total[..., pole, :] = total[..., ring, :].mean(axis=-1, keepdims=True)
    return total


def vorticity(u: Array, v: Array, latitude: Array, longitude: Array, *, closed: bool) -> Array:
    """Relative vorticity [1/s]: the divergence of the wind turned a right angle clockwise."""
    return divergence(v, -u, latitude, longitude, closed=closed)
