"""The equations of every station, season and half of the day: format version 3."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING, TypeAlias

from port.core.columns import Columns
from port.core.results import Result
from port.methods.shared.equation_files import EquationFile, require, require_period

if TYPE_CHECKING:
    import pandas

HEIGHT, SPREAD, OTHER, PRECIPITATION, DAY_OF_YEAR = "Z", "D", "X", "P", "day"
AMOUNT = "R"
FIELD_KINDS = (HEIGHT, SPREAD, OTHER)
KINDS = (*FIELD_KINDS, PRECIPITATION, DAY_OF_YEAR, AMOUNT)
SCREENING, LOGISTIC = METHODS = ("screening", "logistic")
FieldKey: TypeAlias = tuple[str, str]
"""The kind of predictor, and its name if it is one of the deck's PREDICTORS."""
DAY, NIGHT, WHOLE_DAY = "day", "night", "24 h"
_UNITS = dict.fromkeys(
    ("climatology", "reduction_of_variance", "standard_error", "cross_validated"), "1"
)


@dataclass(frozen=True)
class PopTerm:
    """One predictor of a precipitation equation. As text it is like `Z(40N 95W)`.

    The attributes from `name` to `lag` describe a field. Those from `name` on are empty in
    equations of format version 1. In a logistic equation, every term has the reduction of variance
    and the standard error of the whole equation.

    Attributes
    ----------
    kind : str
        "Z" for height, "D" for dew-point spread, "X" for one of the deck's `PREDICTORS`, "P" for
        the previous period's precipitation [0 to 1], "R" for its amount [mm], or "day" for the day
        of the year.
    place : str
        The grid point or the station.
    coefficient : float
        What it is multiplied by [probability from 0 to 1, or log-odds, per the predictor's unit].
    reduction_of_variance : float
        The share of the variance that is explained once it is added [0 to 1].
    standard_error : float
        The standard error of estimate once it is added [0 to 1].
    name : str
        The name of a predictor of kind "X", in lower case.
    source : str
        The variable or the columns that it was derived on.
    unit : str
        Its unit, or "" if the data did not state one.
    levels : tuple of float or None
        Its level, or the two of a mean [hPa]. None stands for one that was not stated.
    lag : int or None
        How long before a period starts it is stamped [h].
    lowest, highest : float or None
        Its range in the derivation, in its unit.
    power : float
        The power to which it is raised, which is below 1 for an amount in a logistic equation.
    is_change : bool
        Whether it is the field's change since the period before.
    mean : float or None
        In a logistic equation, its mean after `power`, which stands in for a missing value. Kind
        "R" enters as its departure from this mean, and only after a wet period.
    is_summed : bool
        Whether a model's sums were made into sums over one period.
    """

    kind: str
    place: str
    coefficient: float
    reduction_of_variance: float
    standard_error: float
    name: str = ""
    source: str = ""
    unit: str = ""
    levels: tuple[float | None, ...] = ()
    lag: int | None = None
    lowest: float | None = None
    highest: float | None = None
    power: float = 1.0
    is_change: bool = False
    mean: float | None = None
    is_summed: bool = False

    def __post_init__(self) -> None:
        require(self.kind in KINDS, "the predictor is of no known kind")
        require(bool(self.name) == (self.kind == OTHER), "the predictor's name and kind disagree")
        ends = [end for end in (self.lowest, self.highest) if end is not None]
        require(len(ends) != 1 and ends == sorted(ends), "the predictor's range is not a range")
        require(0 < self.power <= 1, "the predictor's power is not above 0 and at most 1")
        require(self.kind != AMOUNT or self.mean is not None, "an amount has no mean")

    def __str__(self) -> str:
        name = ("d" if self.is_change else "") + (self.name or self.kind)
        power = "" if self.power == 1 else f"**{self.power:g}"
        return f"{name}({self.place}){power}" if self.place else f"{name}{power}"


@dataclass(frozen=True, repr=False)
class PopEquation(Result):
    """The probability at one station: a constant plus the terms, cut to the range 0 to 1.

    With the logistic method, that sum is the log-odds, and is not cut.

    Attributes
    ----------
    station : str
        The station's name.
    season : str
        The season's name.
    months : tuple of int
        The months that it serves, from 1 to 12.
    part : str
        The part of the day that it serves: "day", "night" or "24 h".
    constant : float
        The constant, on a scale where 1 is certainty, or in log-odds.
    terms : tuple of PopTerm
        The predictors, in order of choice or, in a logistic equation, of weight.
    cases : int
        The number of periods that it was derived on.
    climatology : float
        The frequency of precipitation in the derivation [0 to 1].
    cross_validated : float or None
        The Brier skill score on blocks of time that were held out of the derivation, to set
        beside `reduction_of_variance`. It is None if there is none, as in an older file.
    deviation : float
        The standard deviation of the occurrence of precipitation [0 to 1].
    reduction_of_variance : float
        The share of the variance that the whole equation explains [0 to 1].
    standard_error : float
        The whole equation's standard error of estimate [0 to 1].
    """

    station: str
    season: str
    months: tuple[int, ...]
    part: str
    constant: float
    terms: tuple[PopTerm, ...]
    cases: int
    climatology: float
    cross_validated: float | None = None

    @property
    def deviation(self) -> float:
        return binary_deviation(self.climatology)

    @property
    def reduction_of_variance(self) -> float:
        return self.terms[-1].reduction_of_variance if self.terms else 0.0

    @property
    def standard_error(self) -> float:
        return self.terms[-1].standard_error if self.terms else self.deviation

    def to_frame(self) -> "pandas.DataFrame":
        """Make a DataFrame with a row for each term, in the columns of `PopEquations.to_frame`."""
        return term_columns([self]).to_frame()


@dataclass(frozen=True, repr=False)
class PopEquations(EquationFile, Result):
    """The precipitation equations of every station, season and part of the day.

    Attributes
    ----------
    period : int
        The length of a forecast period [h].
    start_hour : int
        The start of the daytime period, or of the only one [UTC].
    field_lag : int
        How long before a period starts its fields are stamped [h].
    threshold : float
        The least amount that counts as precipitation [mm].
    first_day : str
        The first day of the derivation.
    last_day : str
        The last day of the derivation.
    equations : tuple of PopEquation
        The equations.
    method : str
        "screening" or "logistic".
    """

    FORMAT = "wxport pop equations"
    VERSION = 3

    period: int
    start_hour: int
    field_lag: int
    threshold: float
    first_day: str
    last_day: str
    equations: tuple[PopEquation, ...]
    method: str = SCREENING

    def __post_init__(self) -> None:
        stations = {equation.station for equation in self.equations}
        feeders = {t.place for e in self.equations for t in e.terms if t.kind == PRECIPITATION}
        require(stations and feeders <= stations, "a station that is needed has no equation")
        require(all(0 <= e.climatology <= 1 for e in self.equations), "a frequency is not 0 to 1")
        require(self.method in METHODS, "the method is not known")
        require_period(self.first_day, self.last_day)

    def to_frame(self) -> "pandas.DataFrame":
        """Make a DataFrame with a row for each term, as `derive --csv` writes it.

        The columns are `station`, `season`, `part`, `term` (0 for the constant), `predictor`,
        `coefficient`, the equation's `cases` and `climatology`, and the `reduction_of_variance`
        and `standard_error` once that term is added, and the equation's `cross_validated` score.
        Probabilities are from 0 to 1, not in %.
        """
        return term_columns(self.equations).to_frame()


def binary_deviation(frequency: float) -> float:
    """Compute the standard deviation of an event's occurrence (equation 2)."""
    return float((frequency * (1 - frequency)) ** 0.5)


def cross_validated(equation: PopEquation) -> float:
    """Give an equation's cross-validated score, or NaN if it has none."""
    return float("nan") if equation.cross_validated is None else equation.cross_validated


def term_columns(equations: Iterable[PopEquation]) -> Columns:
    """Tabulate each constant and term, with the fit once it is added."""
    rows = (
        {
            "station": equation.station,
            "season": equation.season,
            "part": equation.part,
            "term": place,
            "predictor": predictor,
            "coefficient": coefficient,
            "cases": equation.cases,
            "climatology": equation.climatology,
            "reduction_of_variance": explained,
            "standard_error": error,
            "cross_validated": cross_validated(equation),
        }
        for equation in equations
        for place, (predictor, coefficient, explained, error) in enumerate(_terms(equation))
    )
    return Columns.of_rows(rows, _UNITS)


def _terms(equation: PopEquation) -> Iterable[tuple[str, float, float, float]]:
    yield "constant", equation.constant, 0.0, equation.deviation
    for term in equation.terms:
        yield str(term), term.coefficient, term.reduction_of_variance, term.standard_error


def hours_of(step: int, period: int) -> str:
    """Write a step's hours, like 12-24 for the second step of 12 hours."""
    return f"{(step - 1) * period}-{step * period}"
