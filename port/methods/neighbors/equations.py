"""A network's equations: format version 1."""

from dataclasses import dataclass

import numpy as np

from port.fortran.real import Array
from port.methods.equation_files import EquationFile, require, require_period
from port.weather.tables.daily import ELEMENTS


@dataclass(frozen=True)
class NeighborEquation:
    """A cubic in z = (x - centre) / spread, where x is the predictors' weighted mean."""

    station: str
    element: str
    season: str
    months: tuple[int, ...]
    predictors: tuple[str, ...]
    weights: tuple[float, ...]
    centre: float
    spread: float
    cubic: tuple[float, ...]
    """Lowest power first."""
    lowest: float
    """The least x that it was fitted on."""
    highest: float
    days: int
    mean: float
    """Of the predictand."""
    reduction_of_variance: float
    standard_error: float

    def __post_init__(self) -> None:
        require(self.element in ELEMENTS, "the element is not max or min")
        require(len(self.predictors) == len(self.weights), "a predictor has no weight")
        require(sum(self.weights) != 0 and self.spread > 0, "it would divide by zero")
        require(len(self.cubic) == 4, "a cubic has four coefficients")

    def predictor(self, temperatures: Array) -> Array:
        """Equation 5, from a column for each of `predictors`."""
        x: Array = temperatures @ np.array(self.weights) / sum(self.weights)
        return x

    def at(self, x: Array) -> Array:
        y: Array = np.polynomial.polynomial.polyval((x - self.centre) / self.spread, self.cubic)
        return y

    @property
    def coefficients(self) -> tuple[float, ...]:
        """A0 to A3 of equation 6. They cancel heavily, so keep many digits."""
        z = np.polynomial.Polynomial([-self.centre / self.spread, 1 / self.spread])
        powers = sum((c * z**n for n, c in enumerate(self.cubic)), np.polynomial.Polynomial([0]))
        return tuple(np.pad(powers.coef, (0, 4 - len(powers.coef))).tolist())


@dataclass(frozen=True)
class NeighborEquations(EquationFile):
    FORMAT = "wxport neighbors equations"

    unit: str
    """F or C."""
    first_day: str
    last_day: str
    equations: tuple[NeighborEquation, ...]

    def __post_init__(self) -> None:
        require(self.unit in ("F", "C") and self.equations, "it has no unit or no equation")
        require_period(self.first_day, self.last_day)
