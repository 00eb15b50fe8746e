"""The statistics that one case of THERMOS or PORTP returns: tables, correlations and fits."""

from dataclasses import dataclass

from port.core.arrays import Array
from port.core.results import Result


@dataclass(frozen=True, repr=False)
class PairTable(Result):
    """The hours in each pair of classes of a case's first variable and another.

    The first variable's classes are the columns, and the other's are the rows.

    Attributes
    ----------
    variable : int
        The other variable, by its number in NHIST.
    counts : array
        The hours, 10 by 10. The tenth class holds the missing values.
    percentages : array
        Each count as a share of its row [%], 9 by 9.
    factors : array
        Each row's total, divided by 100 [hours].
    mean_classes : array
        For each column, the mean of the other variable's class number.
    """

    variable: int
    counts: Array
    percentages: Array
    factors: Array
    mean_classes: Array


@dataclass(frozen=True, repr=False)
class ClassTables(Result):
    """The tables by class of a case with IPTN=2.

    Attributes
    ----------
    variable : int
        The first variable, by its number in NHIST.
    mean_class : float
        The mean of its class number.
    frequencies : array
        The hours in each of its ten classes. The tenth holds the missing values.
    pairs : tuple of PairTable
        A table for each other variable.
    joint : array
        The hours in every combination of classes, with an axis of ten for each variable.
    """

    variable: int
    mean_class: float
    frequencies: Array
    pairs: tuple[PairTable, ...]
    joint: Array


@dataclass(frozen=True)
class Correlation:
    """The rank correlation of two variables.

    Attributes
    ----------
    first, second : int
        The variables, by their numbers in NHIST.
    rs : float
        Spearman's coefficient.
    t : float
        Student's t for it, which is not computed for fewer than ten points.
    """

    first: int
    second: int
    rs: float
    t: float


@dataclass(frozen=True, repr=False)
class Independence(Result):
    """The tests of independence of a case with IPTN=3.

    Attributes
    ----------
    pairs : tuple of Correlation
        One for each pair of variables.
    concordance : float or None
        Kendall's W of all the variables, or None if there are two.
    chi_square : float or None
        The statistic that tests W, or None if there are two variables.
    data : array
        The points that were tested, with a column for each variable in the tape's units.
    """

    pairs: tuple[Correlation, ...]
    concordance: float | None
    chi_square: float | None
    data: Array


@dataclass(frozen=True)
class FitTest:
    """A Kolmogorov-Smirnov test of one variable against one distribution.

    Attributes
    ----------
    option : int
        The distribution, as in IDPT: 1 normal, 2 exponential, 3 Cauchy, 4 uniform, 5 your own.
    z : float
        The largest gap between the two distributions, times the root of the number of points.
    probability : float
        The chance of so large a `z` if the distribution is the true one.
    error : int
        1 if the deviation did not suit the distribution, so that the test was not made and `z`
        and `probability` are left over from an earlier one; otherwise 0.
    """

    option: int
    z: float
    probability: float
    error: int


@dataclass(frozen=True)
class Fit:
    """One variable's tests of fit, in a case with IPTN=4.

    Attributes
    ----------
    variable : int
        The variable, by its number in NHIST.
    points_for_mean, points_for_test : int
        How many points gave the mean and deviation, and how many others were tested.
    mean, standard_deviation : float
        These are in the variable's unit on the tape [knots, °F, %, tenths or 0.1 langley/h].
    tests : tuple of FitTest
        One for each distribution in IDPT.
    """

    variable: int
    points_for_mean: int
    points_for_test: int
    mean: float
    standard_deviation: float
    tests: tuple[FitTest, ...]
