"""The numbers that a run of THERMOS or PORTP returns beside its printout."""

from dataclasses import dataclass

from port.errors import Notice
from port.fortran.namelist import Values
from port.fortran.printer import Listing
from port.fortran.real import Array


@dataclass(frozen=True)
class PairTable:
    """The first variable's classes are columns, and those of `variable` are rows."""

    variable: int
    counts: Array
    """10 by 10; class 10 is missing values."""
    percentages: Array
    """9 by 9; each row adds to 100."""
    factors: Array
    """Each row's total over 100."""
    mean_classes: Array
    """Each column's mean row."""


@dataclass(frozen=True)
class ClassTables:
    variable: int
    mean_class: float
    frequencies: Array
    pairs: tuple[PairTable, ...]
    joint: Array
    """IHIST, with an axis of ten classes for each variable."""


@dataclass(frozen=True)
class Correlation:
    first: int
    second: int
    rs: float
    t: float


@dataclass(frozen=True)
class Independence:
    pairs: tuple[Correlation, ...]
    concordance: float | None
    """Kendall's W. It and `chi_square` are None for two variables."""
    chi_square: float | None
    data: Array
    """The points that were tested, a column per variable."""


@dataclass(frozen=True)
class FitTest:
    option: int
    z: float
    probability: float
    error: int
    """IER: if 1, the deviation did not suit the distribution, and the test was not made."""


@dataclass(frozen=True)
class Fit:
    variable: int
    points_for_mean: int
    points_for_test: int
    mean: float
    standard_deviation: float
    tests: tuple[FitTest, ...]


@dataclass(frozen=True)
class TapeCase:
    """One case's numbers. Only the fields of its option are filled."""

    inputs: Values
    """The deck's values as the case ran with them."""
    points: int
    equilibrium: Array | None = None
    """Option 1: E [°F] at each point, NaN where it has no root."""
    histograms: dict[str, Array] | None = None
    """Option 1: 200 counts each for E, W, TA, RH, CC and HS, by the value plotted."""
    tables: ClassTables | None = None
    independence: Independence | None = None
    fits: tuple[Fit, ...] = ()


@dataclass(frozen=True)
class TapeResult:
    cases: tuple[TapeCase, ...]
    listing: Listing
    warnings: tuple[Notice, ...]
