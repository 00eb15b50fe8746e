"""Ridge regression, for many amounts of shrinkage at once."""

import numpy as np

from port.core.arrays import Array

PENALTIES = np.geomspace(1e-4, 1e2, 19)
"""The amounts among which cross-validation chooses: from almost none to almost all."""


def ridge_path(predictors: Array, predictand: Array, penalties: Array = PENALTIES) -> Array:
    """Fit one equation for each penalty, and return rows of the constant and the coefficients.

    Each minimises the mean square error plus the penalty times the sum of the squared coefficients
    of the standardised predictors. A constant predictor gets a coefficient of 0.
    """
    mean, spread = predictors.mean(axis=0), predictors.std(axis=0)
    spread = np.where(np.ptp(predictors, axis=0) > 0, spread, np.inf)
    scaled = (predictors - mean) / spread
    variances, axes = np.linalg.eigh(scaled.T @ scaled / len(scaled))
    along_axes = axes.T @ (scaled.T @ (predictand - predictand.mean())) / len(scaled)
    coefficients = (along_axes / (variances + penalties[:, None])) @ axes.T / spread
    return np.column_stack([predictand.mean() - coefficients @ mean, coefficients])
