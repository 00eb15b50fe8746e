"""The cases that a run of THERMOS or PORTP returns beside its printout."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from port.core.arrays import Array
from port.core.columns import Columns
from port.core.notices import Notice
from port.core.results import Result
from port.fortran.namelist import Values
from port.fortran.printer import Listing
from port.programs.jobs.printed import Printed
from port.programs.jobs.tape_statistics import ClassTables, Fit, Independence
from port.programs.views.summary import summarize, summarize_case
from port.programs.views.table import case_rows, run_columns

if TYPE_CHECKING:
    import pandas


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

    def to_frame(self) -> "pandas.DataFrame":
        """Give this case's numbers as a DataFrame, like `TapeResult.to_frame` without `case`.

        A case alone cannot tell that it is one that the warning `leftover-plots` names.
        """
        return Columns.of_rows(case_rows(summarize_case(self))).to_frame()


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

    def to_frame(self) -> "pandas.DataFrame":
        """Make the table that `--csv` writes, as a DataFrame with one number in each row.

        The column `statistic` says what `value` is, and `variable` and `unit` say of what.
        """
        return run_columns(summarize(self.cases)).to_frame()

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

        return plot_panel(summarize(self.cases), self.warnings, ax, case, kind)
