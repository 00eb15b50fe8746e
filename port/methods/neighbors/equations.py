"""A network's equations: format version 2, whose degree may be other than version 1's 3."""

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np

from port.core.arrays import Array
from port.core.columns import Columns
from port.core.results import Result
from port.core.units import UNITS, convert
from port.methods.neighbors.tables import fields_of, with_units
from port.methods.shared.equation_files import EquationFile, require, require_period
from port.weather.tables.daily import ELEMENTS

if TYPE_CHECKING:
    import pandas

CURVES = {1: "straight line", 2: "parabola", 3: "cubic", 4: "quartic", 5: "quintic"}
DEGREES = tuple(CURVES)


def season_title(season: str) -> str:
    """Write a season's name as a heading has it."""
    return "all year" if season == "year" else season


def equation_title(station: str, element: str, season: str) -> str:
    """Name an equation in a message."""
    return f"{station}'s {element}imum ({season_title(season)})"


@dataclass(frozen=True, repr=False)
class NeighborEquation(Result):
    """One station's maximum or minimum in one season, as a polynomial in its neighbours' mean.

    With x for that weighted mean, the polynomial is in z = (x - centre) / spread. Temperatures are
    in the `unit` of the `NeighborEquations` that hold it.

    Attributes
    ----------
    station : str
        The predictand, which is the station that is forecast.
    element : str
        "max" or "min", for the day's maximum or minimum temperature.
    season : str
        A season such as "winter", a month such as "Jan", or "year" for all months.
    months : tuple of int
        The months of that season, with 1 for January.
    predictors : tuple of str
        The stations that it is forecast from, in the order in which they were chosen.
    weights : tuple of float
        Each predictor's weight in x.
    centre, spread : float
        The mean and the standard deviation of x [°F or °C].
    cubic : tuple of float
        The polynomial's coefficients in z, lowest power first, whatever its degree [°F or °C].
    coefficients : tuple of float
        A0, A1 and so on of the report's equation 6: the same polynomial in powers of x.
    lowest, highest : float
        The range of x that it was fitted on [°F or °C].
    days : int
        The number of days that it was fitted on.
    mean : float
        The predictand's mean on those days [°F or °C].
    reduction_of_variance : float
        The share of the predictand's variance that it explains, where 1 is all.
    standard_error : float
        The standard error of estimate [°F or °C].
    degree : int
        The polynomial's degree, from 1 to 5. The report's is 3.
    """

    station: str
    element: str
    season: str
    months: tuple[int, ...]
    predictors: tuple[str, ...]
    weights: tuple[float, ...]
    centre: float
    spread: float
    cubic: tuple[float, ...]
    lowest: float
    highest: float
    days: int
    mean: float
    reduction_of_variance: float
    standard_error: float
    degree: int = 3

    def __post_init__(self) -> None:
        require(self.element in ELEMENTS, "the element is not max or min")
        require(len(self.predictors) == len(self.weights), "a predictor has no weight")
        require(sum(self.weights) != 0 and self.spread > 0, "it would divide by zero")
        require(self.degree in DEGREES, f"the degree is not from 1 to {DEGREES[-1]}")
        require(len(self.cubic) == self.degree + 1, "the coefficients do not match the degree")

    def predictor(self, temperatures: Array) -> Array:
        """The weighted mean x of the report's equation 5.

        Parameters
        ----------
        temperatures : array
            A row for each day, and a column for each of `predictors` [°F or °C].
        """
        x: Array = temperatures @ np.array(self.weights) / sum(self.weights)
        return x

    def at(self, x: Array) -> Array:
        """The forecast [°F or °C].

        Parameters
        ----------
        x : array
            The predictors' weighted mean, as `predictor` gives it [°F or °C].
        """
        y: Array = np.polynomial.polynomial.polyval((x - self.centre) / self.spread, self.cubic)
        return y

    @property
    def coefficients(self) -> tuple[float, ...]:
        """A0, A1 and so on of equation 6. They cancel heavily, so keep many digits."""
        powers = np.array(self.cubic[-1:])
        for coefficient in self.cubic[-2::-1]:
            powers = np.convolve(powers, [-self.centre / self.spread, 1 / self.spread])
            powers[0] += coefficient
        return tuple(powers.tolist())


@dataclass(frozen=True, repr=False)
class NeighborEquations(EquationFile, Result):
    """A network's equations. `save(path)` writes them as JSON, and `load(file)` reads them back.

    Attributes
    ----------
    unit : str
        "F" or "C": the unit of every temperature in the equations.
    first_day, last_day : str
        The period that they were derived on, as dates like "2013-07-30".
    equations : tuple of NeighborEquation
        One for each predictand, element and season.
    """

    FORMAT = "wxport neighbors equations"
    VERSION = 2

    unit: str
    first_day: str
    last_day: str
    equations: tuple[NeighborEquation, ...]

    def __post_init__(self) -> None:
        require(self.unit in ("F", "C") and self.equations, "it has no unit or no equation")
        require_period(self.first_day, self.last_day)
        require(len({each.degree for each in self.equations}) == 1, "its degrees differ")

    @property
    def degree(self) -> int:
        """That of every polynomial."""
        return self.equations[0].degree

    @property
    def stations(self) -> list[str]:
        """The predictands."""
        return list(dict.fromkeys(equation.station for equation in self.equations))

    def to_frame(self) -> "pandas.DataFrame":
        """Make a DataFrame with a row for each equation. `a0`, `a1`, ... are its `coefficients`."""
        return equation_columns(self).to_frame(unit=self.unit)


def equation_columns(derived: NeighborEquations) -> Columns:
    """Make a table with a row for each equation."""
    equations, unit = derived.equations, derived.unit
    by_power = zip(*(equation.coefficients for equation in equations), strict=True)
    data = {
        **fields_of(equations, "station", "element", "season", "days", "reduction_of_variance"),
        **fields_of(equations, "standard_error", "mean", "lowest", "highest", unit=unit),
        **{f"a{power}": list(coefficients) for power, coefficients in enumerate(by_power)},
        "predictors": [", ".join(equation.predictors) for equation in equations],
        "weights": [", ".join(map(str, equation.weights)) for equation in equations],
    }
    return with_units(data, unit)


def in_unit(derived: NeighborEquations, unit: str) -> NeighborEquations:
    """Rewrite the equations for temperatures in "F" or "C"."""

    def scaled(value: float, *, difference: bool = False) -> float:
        old, new = UNITS[derived.unit], UNITS[unit]
        return float(convert(np.array(value), old, new, difference=difference))

    equations = tuple(
        replace(
            old,
            centre=scaled(old.centre),
            spread=scaled(old.spread, difference=True),
            cubic=tuple(scaled(a, difference=power > 0) for power, a in enumerate(old.cubic)),
            lowest=scaled(old.lowest),
            highest=scaled(old.highest),
            mean=scaled(old.mean),
            standard_error=scaled(old.standard_error, difference=True),
        )
        for old in derived.equations
    )
    return replace(derived, unit=unit, equations=equations)
