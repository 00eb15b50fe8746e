"""A network's equations: format version 3. Version 2 has only polynomials, and 1 only cubics."""

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np

from port.core.arrays import Array
from port.core.columns import Columns
from port.core.errors import InputError
from port.core.results import Result
from port.core.units import UNITS, convert
from port.methods.neighbors.polynomials import continued
from port.methods.neighbors.tables import fields_of, with_units
from port.methods.neighbors.terms import OTHER, Terms
from port.methods.shared.equation_files import EquationFile, require, require_period
from port.weather.tables.daily import ELEMENTS

if TYPE_CHECKING:
    import pandas

CURVES = {1: "straight line", 2: "parabola", 3: "cubic", 4: "quartic", 5: "quintic"}
DEGREES = tuple(CURVES)
METHODS = ("screening", "regression")


def season_title(season: str) -> str:
    """Write a season's name as a heading has it."""
    return "all year" if season == "year" else season


def equation_title(station: str, element: str, season: str) -> str:
    """Name an equation in a message."""
    return f"{station}'s {element}imum ({season_title(season)})"


@dataclass(frozen=True)
class NeighborRegression:
    """A linear equation in the predictors' temperatures. Terms that it does not use are empty.

    Attributes
    ----------
    constant : float
        Its constant [°F or °C].
    same : tuple of float
        The coefficient of each predictor's value of the extreme that is forecast.
    other : tuple of float
        That of each predictor's other extreme on the same day.
    day_before : tuple of float
        That of each predictor's same extreme on the day before.
    harmonic : tuple of float
        Those of the sine and the cosine of 2π (day of the year) / 365.25 [°F or °C].
    penalty : float
        The ridge penalty that cross-validation chose.
    """

    constant: float
    same: tuple[float, ...]
    other: tuple[float, ...]
    day_before: tuple[float, ...]
    harmonic: tuple[float, ...]
    penalty: float


def regression_value(regression: NeighborRegression, terms: Terms) -> Array:
    """Compute a regression for each day, with NaN where one of its terms is missing."""
    value = np.full(len(terms.same), regression.constant)
    for name, part in terms._asdict().items():
        if slopes := getattr(regression, name):
            value += part @ np.array(slopes)
    return value


@dataclass(frozen=True, repr=False)
class NeighborEquation(Result):
    """One station's maximum or minimum in one season, as a polynomial in its neighbours' mean.

    With x for that weighted mean, the polynomial is in z = (x - centre) / spread. Temperatures are
    in the `unit` of the `NeighborEquations` that hold it. With `regressions`, x is the value of
    the first of them whose terms are at hand, and the polynomial is x itself.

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
    regressions : tuple of NeighborRegression
        For the method "regression": the full equation, then the simpler ones that it falls back on.
    cross_validated_error : float or None
        The RMS error on blocks of time that were held out of the derivation [°F or °C].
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
    regressions: tuple[NeighborRegression, ...] = ()
    cross_validated_error: float | None = None

    def __post_init__(self) -> None:
        require(self.element in ELEMENTS, "the element is not max or min")
        require(len(self.predictors) == len(self.weights), "a predictor has no weight")
        has_mean = self.regressions or sum(self.weights) != 0
        require(has_mean and self.spread > 0, "it would divide by zero")
        require(self.lowest <= self.highest, "its range is backward")
        for each in self.regressions:
            counts = {
                len(each.same),
                len(each.other or each.same),
                len(each.day_before or each.same),
            }
            whole = counts == {len(self.predictors)} and len(each.harmonic) in (0, 2)
            require(whole, "a regression's coefficients do not match its terms")
        require(self.degree in DEGREES, f"the degree is not from 1 to {DEGREES[-1]}")
        require(len(self.cubic) == self.degree + 1, "the coefficients do not match the degree")

    def predictor(self, temperatures: Array) -> Array:
        """The weighted mean x of the report's equation 5.

        Parameters
        ----------
        temperatures : array
            A row for each day, and a column for each of `predictors` [°F or °C].
        """
        if self.regressions:
            raise InputError("a regression has no weighted mean; use `forecast_neighbors`")
        x: Array = temperatures @ np.array(self.weights) / sum(self.weights)
        return x

    def at(self, x: Array) -> Array:
        """Compute the forecast, in a straight line outside `lowest` to `highest` [°F or °C].

        Parameters
        ----------
        x : array
            The predictors' weighted mean, as `predictor` gives it [°F or °C].
        """
        if self.regressions:
            return x
        ends = np.array([self.lowest, self.highest])
        return continued(np.array(self.cubic), self.centre, self.spread, ends, x)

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
    method : str
        "screening", the report's, or "regression".
    candidates : tuple of str
        The stations that were offered as predictors. Files before version 3 have none.
    recent : bool
        Whether forecasts are corrected by their recent errors, unless told otherwise.
    recent_weight : float
        The weight of the newest error in that correction, from 0 to 1.
    """

    FORMAT = "wxport neighbors equations"
    VERSION = 3

    unit: str
    first_day: str
    last_day: str
    equations: tuple[NeighborEquation, ...]
    method: str = "screening"
    candidates: tuple[str, ...] = ()
    recent: bool = False
    recent_weight: float = 0.05

    def __post_init__(self) -> None:
        require(self.unit in ("F", "C") and self.equations, "it has no unit or no equation")
        require_period(self.first_day, self.last_day)
        require(len({each.degree for each in self.equations}) == 1, "its degrees differ")
        methods = {"regression" if each.regressions else "screening" for each in self.equations}
        require(methods == {self.method}, "its method is not that of its equations")
        require(0 <= self.recent_weight <= 1, "the weight of recent errors is not from 0 to 1")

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
    }
    predictors = [", ".join(equation.predictors) for equation in equations]
    if derived.method == "regression":
        data |= {"predictors": predictors, "regression": [formula(each) for each in equations]}
    else:
        data |= {f"a{power}": list(coefficients) for power, coefficients in enumerate(by_power)}
        data["predictors"] = predictors
        data["weights"] = [", ".join(map(str, equation.weights)) for equation in equations]
    data[f"cross_validated_error_{unit.lower()}"] = [cross_validated(each) for each in equations]
    return with_units(data, unit)


def cross_validated(equation: NeighborEquation) -> float:
    """Give the cross-validated error, or NaN if there is none."""
    return np.nan if equation.cross_validated_error is None else equation.cross_validated_error


def formula(equation: NeighborEquation) -> str:
    """Write out an equation's full regression."""
    regression, element = equation.regressions[0], equation.element
    terms = [
        (slope, f"{station} {label}")
        for slopes, label in (
            (regression.same, element),
            (regression.other, OTHER[element]),
            (regression.day_before, f"{element} before"),
        )
        for slope, station in zip(slopes, equation.predictors, strict=False)
    ]
    terms += zip(regression.harmonic, ("sin", "cos"), strict=False)
    added = (f"{'-' if slope < 0 else '+'} {abs(slope):.4f} {name}" for slope, name in terms)
    return " ".join([f"{element} = {regression.constant:.3f}", *added])


def in_unit(derived: NeighborEquations, unit: str) -> NeighborEquations:
    """Rewrite the equations for temperatures in "F" or "C"."""

    def scaled(value: float, *, difference: bool = False) -> float:
        old, new = UNITS[derived.unit], UNITS[unit]
        return float(convert(np.array(value), old, new, difference=difference))

    def regression(old: NeighborRegression) -> NeighborRegression:
        slopes = sum(old.same + old.other + old.day_before)
        return replace(
            old,
            constant=scaled(old.constant) - slopes * scaled(0),
            harmonic=tuple(scaled(a, difference=True) for a in old.harmonic),
        )

    def equation(old: NeighborEquation) -> NeighborEquation:
        error = old.cross_validated_error
        new = replace(
            old,
            lowest=scaled(old.lowest),
            highest=scaled(old.highest),
            mean=scaled(old.mean),
            standard_error=scaled(old.standard_error, difference=True),
            cross_validated_error=None if error is None else scaled(error, difference=True),
        )
        if old.regressions:
            return replace(new, regressions=tuple(map(regression, old.regressions)))
        return replace(
            new,
            centre=scaled(old.centre),
            spread=scaled(old.spread, difference=True),
            cubic=tuple(scaled(a, difference=power > 0) for power, a in enumerate(old.cubic)),
        )

    return replace(derived, unit=unit, equations=tuple(map(equation, derived.equations)))
