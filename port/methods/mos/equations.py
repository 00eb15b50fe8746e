"""The five sets of equations: format version 3, which adds the method, ranges and scores."""

import math
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

from port.core.arguments import real_number
from port.core.columns import Columns
from port.core.results import Result
from port.methods.shared.equation_files import EquationFile, require, require_period

if TYPE_CHECKING:
    import pandas

SETS = ("OBS", "NOOBS", "CUTOFF", "IDOBS", "IDNOOBS")
METHODS = ("screening", "ridge")
RIDGE_SETS = ("OBS", "NOOBS")
RAW_MODEL, BASELINE = "model", "baseline"
FALL_BACK = {"OBS": "NOOBS", "IDOBS": "IDNOOBS"}
MODEL, GRID, SMOOTHED, OBSERVATION, HARMONIC = "model", "grid", "smoothed", "observed", "harmonic"
HARMONICS = ("sin day", "cos day", "sin 2*day", "cos 2*day")
_UNITS = {"projection": "h", "reduction_of_variance": "1"}


class Predictor(NamedTuple):
    source: str
    field: str
    hour: int
    """After the model's run."""

    @property
    def kind(self) -> str:
        """Its name at any hour. A star marks the five-point filter, as in the report's Table 1."""
        if self.source == OBSERVATION:
            return f"obs {self.field}"
        return f"{self.field}*" if self.source == SMOOTHED else self.field

    @property
    def origin(self) -> tuple[str, str]:
        """The column or field that it is taken from, smoothed or not."""
        return GRID if self.source == SMOOTHED else self.source, self.field

    def __str__(self) -> str:
        return self.kind if self.source == HARMONIC else f"{self.kind}({self.hour}h)"


@dataclass(frozen=True)
class MosTerm:
    """One predictor of a MOS equation.

    Attributes
    ----------
    source : str
        "model" for a column of the table, "grid" or "smoothed" for a field, "observed" for an
        observation, or "harmonic" for a function of the day of the year.
    field : str
        The name of the column, field or harmonic.
    hour : int
        The time of its value, after the model's run [h].
    coefficient : float
        What it is multiplied by [the temperature's unit per the predictor's].
    unit : str
        The predictor's unit. It is empty if neither the data nor the deck stated one.
    level : float or None
        The level of a field that has one [hPa].
    mean : float or None
        The predictor's mean in the runs that the equation was derived on [the predictor's unit].
        It is None in a file of version 1, which records no unit or level either.
    spread : float or None
        Its standard deviation in those runs [the predictor's unit].
    lowest, highest : float or None
        The range within which it is held [the predictor's unit]. They are None in a file before
        version 3, and for the base.
    is_base : bool
        Whether it is the model's own temperature, which the rest of a ridge equation corrects.
    is_summed : bool
        Whether a model's sums were made into totals since the run began.
    predictor : tuple
        The source, field and hour together. As text it is like `theta(6h)`.
    """

    source: str
    field: str
    hour: int
    coefficient: float
    unit: str = ""
    level: float | None = None
    mean: float | None = None
    spread: float | None = None
    lowest: float | None = None
    highest: float | None = None
    is_base: bool = False
    is_summed: bool = False

    def __post_init__(self) -> None:
        known = self.source in (MODEL, GRID, SMOOTHED, OBSERVATION) or self.field in HARMONICS
        require(known, "the predictor is of no known kind")
        require(self.mean is None or (self.spread or 0) > 0, "its spread is not above 0")
        _require_range(self.lowest, self.highest)

    @property
    def predictor(self) -> Predictor:
        return Predictor(self.source, self.field, self.hour)


@dataclass(frozen=True, repr=False)
class MosEquation(Result):
    """The temperature at one station, season and projection: a constant plus the terms.

    Attributes
    ----------
    set : str
        OBS, NOOBS, CUTOFF, IDOBS or IDNOOBS.
    station : str
        The station's name.
    season : str
        The season's name.
    months : tuple of int
        The months of the runs that it serves, from 1 to 12.
    projection : int
        The time that it forecasts, after the model's run [h].
    constant : float
        The constant [the temperature's unit].
    terms : tuple of MosTerm
        The predictors, in order of choice or, for the ridge, of their usual effect.
    cases : int
        The number of runs that it was derived on.
    reduction_of_variance : float
        The share of the variance that it explains in those runs [0 to 1].
    standard_error : float
        Its standard error of estimate [the temperature's unit]. For the ridge, it is the root
        mean square error of the fit.
    lowest, highest : float or None
        The range within which its value, less any base, is held [the temperature's unit].
    cross_validated_error : float or None
        The root mean square error on blocks of time that were left out of the derivation [the
        temperature's unit]. It and the range are None in a file before version 3.
    recent_weight : float
        The weight of the newest error in the decaying mean of errors. It is 0 without `RECENT`.
    recent_gain : float
        The share of that mean that is taken from the forecast [0 to 1].
    """

    set: str
    station: str
    season: str
    months: tuple[int, ...]
    projection: int
    constant: float
    terms: tuple[MosTerm, ...]
    cases: int
    reduction_of_variance: float
    standard_error: float
    lowest: float | None = None
    highest: float | None = None
    cross_validated_error: float | None = None
    recent_weight: float = 0.0
    recent_gain: float = 0.0

    def __post_init__(self) -> None:
        _require_range(self.lowest, self.highest)
        shares = self.recent_weight, self.recent_gain
        require(all(0 <= each <= 1 for each in shares), "a recent weight or gain is not 0 to 1")

    def to_frame(self) -> "pandas.DataFrame":
        """Make a DataFrame with a row for each term, in the columns of `MosEquations.to_frame`."""
        return term_columns([self]).to_frame()


@dataclass(frozen=True, repr=False)
class MosEquations(EquationFile, Result):
    """The MOS equations of every set, station, season and projection.

    Attributes
    ----------
    unit : str
        The temperatures' unit, from the deck's `UNIT` or the table. It may be empty.
    cycle : int
        The hour of the model's run [UTC].
    first_day : str
        The first day of the derivation.
    last_day : str
        The last day of the derivation.
    equations : tuple of MosEquation
        The equations.
    method : str
        "screening" or "ridge".
    recent : bool
        Whether the forecasts are corrected by their recent errors.
    sets : list of str
        The sets that have equations.
    projections : list of int
        The projections that have equations [h].
    """

    FORMAT = "wxport mos equations"
    VERSION = 3

    unit: str
    cycle: int
    first_day: str
    last_day: str
    equations: tuple[MosEquation, ...]
    method: str = "screening"
    recent: bool = False

    def __post_init__(self) -> None:
        require(self.equations and {e.set for e in self.equations} <= set(SETS), "a set is unknown")
        require(self.method in METHODS, "the method is unknown")
        require_period(self.first_day, self.last_day)

    @property
    def sets(self) -> list[str]:
        return [name for name in SETS if any(each.set == name for each in self.equations)]

    @property
    def projections(self) -> list[int]:
        return sorted({each.projection for each in self.equations})

    def ranking(self, set_name: str, projection: int) -> list[str]:
        """List the predictors, the most important first (Table 3 of the report).

        With at most n terms in an equation, a predictor scores n for first place, down to 1.

        Parameters
        ----------
        set_name : str
            OBS, NOOBS, CUTOFF, IDOBS or IDNOOBS. A set that was not derived gives an empty list.
        projection : int
            One of `projections` [h]. Another gives an empty list.
        """
        wanted = str(set_name).upper(), real_number("projection", projection)
        own = [e for e in self.equations if (e.set, e.projection) == wanted]
        most = max((len(equation.terms) for equation in own), default=0)
        points: Counter[str] = Counter()
        for equation in own:
            kinds = [term.predictor.kind.rstrip("*") for term in equation.terms]
            # The ridge takes every field at every hour, so only a field's best place counts.
            for place, kind in enumerate(dict.fromkeys(kinds) if self.method == "ridge" else kinds):
                points[kind] += most - place
        return [name for name, _ in points.most_common()]

    def to_frame(self) -> "pandas.DataFrame":
        """Make a DataFrame with a row for each term, as `derive --csv` writes it.

        The columns are `set`, `station`, `season`, `projection`, `term` (0 for the constant),
        `predictor` and `coefficient`, and the whole equation's `cases`, `reduction_of_variance`,
        `standard_error` and `cross_validated_error`. The units are in `attrs["units"]`.
        """
        return term_columns(self.equations, self.unit).to_frame()


def term_columns(equations: Iterable[MosEquation], unit: str | None = None) -> Columns:
    """Tabulate each constant and term. `unit` is the temperatures', if it is known."""
    rows = (
        {
            "set": equation.set,
            "station": equation.station,
            "season": equation.season,
            "projection": equation.projection,
            "term": place,
            "predictor": predictor,
            "coefficient": coefficient,
            "cases": equation.cases,
            "reduction_of_variance": equation.reduction_of_variance,
            "standard_error": equation.standard_error,
            "cross_validated_error": (
                math.nan if (error := equation.cross_validated_error) is None else error
            ),
        }
        for equation in equations
        for place, (predictor, coefficient) in enumerate(
            [
                ("constant", equation.constant),
                *((str(term.predictor), term.coefficient) for term in equation.terms),
            ]
        )
    )
    errors = {} if unit is None else {"standard_error": unit, "cross_validated_error": unit}
    return Columns.of_rows(rows, _UNITS | errors)


def _require_range(lowest: float | None, highest: float | None) -> None:
    if lowest is None or highest is None:
        require(lowest is highest, "its range has only one end")
    else:
        require(lowest <= highest, "its range is backward")
