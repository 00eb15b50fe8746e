"""The equations of every station, season and half of the day: format version 1."""

from dataclasses import dataclass

from port.methods.equation_files import EquationFile, require, require_period

HEIGHT, SPREAD, PRECIPITATION, DAY_OF_YEAR = "Z", "D", "P", "day"
KINDS = (HEIGHT, SPREAD, PRECIPITATION, DAY_OF_YEAR)
DAY, NIGHT, WHOLE_DAY = "day", "night", "24 h"


@dataclass(frozen=True)
class PopTerm:
    kind: str
    """Z height, D dew-point spread, P previous precipitation (0 to 1), or day of the year."""
    place: str
    coefficient: float
    reduction_of_variance: float
    """After this step, as is `standard_error`."""
    standard_error: float

    def __post_init__(self) -> None:
        require(self.kind in KINDS, "the predictor is of no known kind")

    def __str__(self) -> str:
        return f"{self.kind}({self.place})" if self.place else self.kind


@dataclass(frozen=True)
class PopEquation:
    """Gives a probability from 0 to 1, once it is cut to that range."""

    station: str
    season: str
    months: tuple[int, ...]
    part: str
    """day, night, or 24 h."""
    constant: float
    terms: tuple[PopTerm, ...]
    cases: int
    climatology: float
    """The frequency of precipitation in the derivation."""

    @property
    def deviation(self) -> float:
        return binary_deviation(self.climatology)

    @property
    def reduction_of_variance(self) -> float:
        return self.terms[-1].reduction_of_variance if self.terms else 0.0

    @property
    def standard_error(self) -> float:
        return self.terms[-1].standard_error if self.terms else self.deviation


@dataclass(frozen=True)
class PopEquations(EquationFile):
    FORMAT = "wxport pop equations"

    period: int
    """[h]"""
    start_hour: int
    """Of the daytime period, or of the only one [UTC]."""
    field_lag: int
    threshold: float
    """[mm]"""
    first_day: str
    last_day: str
    equations: tuple[PopEquation, ...]

    def __post_init__(self) -> None:
        stations = {equation.station for equation in self.equations}
        feeders = {t.place for e in self.equations for t in e.terms if t.kind == PRECIPITATION}
        require(stations and feeders <= stations, "a station that is needed has no equation")
        require(all(0 <= e.climatology <= 1 for e in self.equations), "a frequency is not 0 to 1")
        require_period(self.first_day, self.last_day)


def binary_deviation(frequency: float) -> float:
    """The standard deviation of an event's occurrence (equation 2)."""
    return float((frequency * (1 - frequency)) ** 0.5)
