"""Least-squares polynomials, many at a time, in standardised values so that no digits cancel."""

from typing import Any, NamedTuple

import numpy as np
from numpy.polynomial.polynomial import polyval

from port.core.arrays import Array

_NO_SPREAD = 1e-9
_DEPENDENT = 1e-12
_WELL_CONDITIONED = 1e-6


class Polynomials(NamedTuple):
    """Each field has a row for each fit."""

    centre: Array
    spread: Array
    coefficients: Array
    """Of z = (x - centre) / spread, lowest power first."""
    powers: Array
    """Of z, from 0 to the degree, on each day."""
    residuals: Array


def fit_rows(x: Array, y: Array, degree: int) -> Polynomials:
    """Each row of `y` against the same row of `x`. A column is a day."""
    centre, spread, powers = _standardised_powers(x, degree)
    coefficients = _solved(powers, powers @ y[..., None])[..., 0]
    residuals = y - (coefficients[:, None, :] @ powers)[:, 0]
    return Polynomials(centre, spread, coefficients, powers, residuals)


def continued(coefficients: Array, centre: Any, spread: Any, ends: Array, x: Array) -> Array:
    """Evaluate polynomials between their two `ends`, and go on in a straight line outside.

    The line has the slope of the chord between the ends, kept from 0 to 1. The tangent would not
    do: it rests on the few most extreme days, and is often steep or backward. The first axis of
    `coefficients` is the power, and the other arguments broadcast against the rest.
    """

    def curve(values: Array) -> Array:
        y: Array = polyval((values - centre) / spread, coefficients, tensor=False)
        return y

    lowest, highest = ends
    slope = (curve(highest) - curve(lowest)) / np.maximum(highest - lowest, _NO_SPREAD)
    inside = np.clip(x, lowest, highest)
    y: Array = curve(inside) + np.clip(slope, 0, 1) * (x - inside)
    return y


def pair_reductions(x: Array, y: Array, degree: int) -> Array:
    """Equation 2 for every pair: a row for each row of `y`, and a column for each row of `x`."""
    _, _, powers = _standardised_powers(x, degree)
    products = powers @ standardised(y).T
    explained = np.einsum("xky,xky->yx", products, _solved(powers, products))
    return reduction_of_variance(1 - explained / x.shape[1], x.shape[1], degree)


def reduction_of_variance(unexplained: Array, days: int, degree: int) -> Array:
    """Equations 2 to 4, from the share of the sum of squares that a polynomial leaves."""
    reduction: Array = 1 - unexplained * (days - 1) / (days - degree - 1)
    return reduction


def standardised(rows: Array) -> Array:
    return _standardised_powers(rows, 1)[2][:, 1]


def mean_product(a: Array, b: Array) -> Array:
    """Of each pair of rows."""
    products: Array = np.einsum("ij,ij->i", a, b) / a.shape[1]
    return products


def _standardised_powers(x: Array, degree: int) -> tuple[Array, Array, Array]:
    centre = x.mean(axis=1)
    powers = np.empty((degree + 1, *x.shape))  # each power in one piece, which is quicker to fill
    powers[0] = 1
    z = np.subtract(x, centre[:, None], out=powers[1])
    spread = np.sqrt(mean_product(z, z))
    spread = np.where(spread > _NO_SPREAD, spread, 1.0)
    z *= 1 / spread[:, None]
    for power in range(2, degree + 1):
        np.multiply(powers[power - 1], z, out=powers[power])
    return centre, spread, powers.transpose(1, 0, 2)


def _solved(powers: Array, products: Array) -> Array:
    """The normal equations, which are singular if x has too few distinct values."""
    low, high = ((powers @ powers[:, end, :, None])[..., 0] for end in (0, -1))
    sums, exponents = np.hstack([low, high[:, 1:]]), np.arange(powers.shape[1])
    normal = sums[:, exponents[:, None] + exponents]
    diagonal = np.diagonal(normal, axis1=1, axis2=2)
    if (np.linalg.det(normal) > _WELL_CONDITIONED * diagonal.prod(axis=1)).all():
        return np.linalg.solve(normal, products)  # several times as quick
    solution: Array = np.linalg.pinv(normal, rcond=_DEPENDENT, hermitian=True) @ products
    return solution
