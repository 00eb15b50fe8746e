"""The five sets of equations: format version 1."""

from collections import Counter
from dataclasses import dataclass
from typing import NamedTuple

from port.methods.equation_files import EquationFile, require, require_period

SETS = ("OBS", "NOOBS", "CUTOFF", "IDOBS", "IDNOOBS")
FALL_BACK = {"OBS": "NOOBS", "IDOBS": "IDNOOBS"}
MODEL, GRID, SMOOTHED, OBSERVATION, HARMONIC = "model", "grid", "smoothed", "observed", "harmonic"
HARMONICS = ("sin day", "cos day", "sin 2*day", "cos 2*day")


class Predictor(NamedTuple):
    source: str
    field: str
    hour: int
    """After the model's run."""

    @property
    def kind(self) -> str:
        """Its name at any hour. A star marks the five-point filter, as in the report's Table 1."""
        return "obs " * (self.source == OBSERVATION) + self.field + "*" * (self.source == SMOOTHED)

    def __str__(self) -> str:
        return self.kind if self.source == HARMONIC else f"{self.kind}({self.hour}h)"


@dataclass(frozen=True)
class MosTerm:
    source: str
    field: str
    hour: int
    coefficient: float

    def __post_init__(self) -> None:
        known = self.source in (MODEL, GRID, SMOOTHED, OBSERVATION) or self.field in HARMONICS
        require(known, "the predictor is of no known kind")

    @property
    def predictor(self) -> Predictor:
        return Predictor(self.source, self.field, self.hour)


@dataclass(frozen=True)
class MosEquation:
    set: str
    station: str
    season: str
    months: tuple[int, ...]
    projection: int
    constant: float
    terms: tuple[MosTerm, ...]
    """In order of choice."""
    cases: int
    reduction_of_variance: float
    standard_error: float


@dataclass(frozen=True)
class MosEquations(EquationFile):
    FORMAT = "wxport mos equations"

    unit: str
    cycle: int
    """The hour of the model's run [UTC]."""
    first_day: str
    last_day: str
    equations: tuple[MosEquation, ...]

    def __post_init__(self) -> None:
        require(self.equations and {e.set for e in self.equations} <= set(SETS), "a set is unknown")
        require_period(self.first_day, self.last_day)

    @property
    def sets(self) -> list[str]:
        return [name for name in SETS if any(each.set == name for each in self.equations)]

    @property
    def projections(self) -> list[int]:
        return sorted({each.projection for each in self.equations})

    def ranking(self, set_name: str, projection: int) -> list[str]:
        """Table 3. With at most n terms, a field scores n for first place, down to 1 for last."""
        own = [e for e in self.equations if (e.set, e.projection) == (set_name, projection)]
        most = max((len(equation.terms) for equation in own), default=0)
        points: Counter[str] = Counter()
        for equation in own:
            for place, term in enumerate(equation.terms):
                points[term.predictor.kind.rstrip("*")] += most - place
        return [name for name, _ in points.most_common()]
