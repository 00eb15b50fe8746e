"""The numbers that a run of THERMOS or PORTP returns beside its printout.

The views read these classes, so each method imports its view when it is called.
"""

from dataclasses import dataclass
from typing import Any

from port.core.arrays import Array
from port.core.notices import Notice
from port.core.results import Result
from port.fortran.namelist import Values
from port.fortran.printer import Listing
from port.programs.jobs.printed import Printed
from port.transition import data_frame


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


@dataclass(frozen=True, repr=False)
class TapeCase(Result):
    """One case of a run of THERMOS or PORTP. Only the fields of its option, IPTN, are filled.

    Attributes
    ----------
    inputs : dict
        The deck's values as the case ran with them, by name.
    points : int
        How many hours were taken.
    equilibrium : array or None
        Option 1: E at each point [°F], or NaN where the heat balance has no solution.
    histograms : dict of array, or None
        Option 1: 200 counts each for E, W, TA, RH, CC and HS, by the value that the printout
        plots. Wind is thus 1 knot low, and the last count is of all that is out of range.
    tables : ClassTables or None
        Option 2: the tables by class.
    independence : Independence or None
        Option 3: the rank correlations.
    fits : tuple of Fit
        Option 4: the tests of fit.
    """

    inputs: Values
    points: int
    equilibrium: Array | None = None
    histograms: dict[str, Array] | None = None
    tables: ClassTables | None = None
    independence: Independence | None = None
    fits: tuple[Fit, ...] = ()

    def to_frame(self) -> Any:
        """This case's numbers as a DataFrame, like `TapeResult.to_frame` without `case`.

        A case alone cannot tell that it is one that the warning `leftover-plots` names.
        """
        from port.programs.views.summary import summarize_case
        from port.programs.views.table import case_rows

        return data_frame(case_rows(summarize_case(self)))


@dataclass(frozen=True, repr=False)
class TapeResult(Printed):
    """A run of THERMOS or PORTP.

    Attributes
    ----------
    cases : tuple of TapeCase
        The numbers of each case, in the deck's order.
    listing : Listing
        What the program printed. `printout` is another name for it.
    warnings : tuple of Notice
        The warnings about the input, and a `KnownDefect` for each defect that touched the run.
    """

    cases: tuple[TapeCase, ...]
    listing: Listing
    warnings: tuple[Notice, ...]

    def to_frame(self) -> Any:
        """The table that `--csv` writes, as a DataFrame with one number in each row.

        The column `statistic` says what `value` is, and `variable` and `unit` say of what.
        """
        from port.programs.views.summary import summarize
        from port.programs.views.table import COLUMNS, run_rows

        rows = run_rows(summarize(self))
        return data_frame({name: [row[name] for row in rows] for name in COLUMNS})

    def plot(self, ax: Any = None, *, case: int = 1, kind: str | None = None) -> Any:
        """Draw one panel of the picture that `--plot` makes, and return its axes.

        Parameters
        ----------
        ax : matplotlib Axes, optional
            Where to draw. By default a new figure is made.
        case : int
            The case's number in the deck, from 1.
        kind : str, optional
            The panel, by default the case's first. It is a variable (`E`, `W`, `TA`, `RH`, `CC`
            or `HS`), or `correlations` for option 3, or `fits` for option 4. In option 2, each
            variable after the first is drawn against the first.
        """
        from port.programs.views.plots import plot_panel

        return plot_panel(self, ax, case, kind)
