"""Screening by the weighted predictor of equation 5, with a well-conditioned cubic."""

from typing import NamedTuple

import numpy as np

from port.fortran.real import Array
from port.methods.neighbors.equations import NeighborEquation
from port.methods.periods import Season


class _Cubics(NamedTuple):
    """One value, or one row of coefficients, per candidate."""

    centre: Array
    spread: Array
    cubic: Array
    variance: Array
    """About the cubic (equation 3)."""


def screened(
    y: Array, x: Array, names: list[str], station: str, element: str, season: Season
) -> tuple[NeighborEquation, Array]:
    """Add the best remaining station until none is left, then keep the best step."""
    total = y.var(ddof=1)  # equation 4
    weights = 1 - _cubics(x, y).variance / total  # equation 2
    chosen: list[int] = []
    left, steps = list(range(len(names))), []
    while left:
        sums = weights[chosen].sum() + weights[left]
        weighted = (x[:, chosen] @ weights[chosen])[:, None] + x[:, left] * weights[left]
        candidates = weighted / np.where(sums == 0, np.inf, sums)
        fits = _cubics(candidates, y)
        best = int(fits.variance.argmin())
        chosen.append(left.pop(best))
        steps.append((candidates[:, best], _Cubics(*(part[best] for part in fits))))
    # Steps are compared to the five places that the 1979 program printed.
    count = int(np.argmax([round(float(1 - fit.variance / total), 5) for _, fit in steps])) + 1
    predictor, fit = steps[count - 1]
    equation = NeighborEquation(
        station,
        element,
        season.name,
        season.months,
        predictors=tuple(names[n] for n in chosen[:count]),
        weights=tuple(weights[chosen[:count]].tolist()),
        centre=float(fit.centre),
        spread=float(fit.spread),
        cubic=tuple(fit.cubic.tolist()),
        lowest=float(predictor.min()),
        highest=float(predictor.max()),
        days=len(y),
        mean=float(y.mean()),
        reduction_of_variance=float(1 - fit.variance / total),
        standard_error=float(np.sqrt(fit.variance)),
    )
    return equation, np.stack([predictor, y])


def _cubics(x: Array, y: Array) -> _Cubics:
    """Least squares on each column of `x`, standardised first so that no digits cancel."""
    centre, spread = x.mean(axis=0), x.std(axis=0)
    spread = np.where(spread > 1e-9, spread, 1.0)
    z = ((x - centre) / spread).T
    powers = np.stack([np.ones_like(z), z, z * z, z * z * z], axis=1)
    inverse = np.linalg.pinv(powers @ powers.transpose(0, 2, 1), rcond=1e-12, hermitian=True)
    cubic = (inverse @ (powers @ y)[..., None])[..., 0]
    residuals = y - (cubic[:, None, :] @ powers)[:, 0]
    return _Cubics(centre, spread, cubic, (residuals**2).sum(axis=1) / (len(y) - 4))
