"""How one figure is checked: by a program's printout, by the report's own arithmetic, or both."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from itertools import product
from typing import Self

from port.archive.published import Figure
from port.archive.verdicts import Basis, Cell, Computed
from port.fortran.printer import Listing


@dataclass(frozen=True)
class Printout:
    """A figure that a program printed. `reproduce` and `diff` read it with the same code."""

    command: str
    """Prints it, in the folder that `wxport examples` writes. A table has no such command."""
    run: Callable[[str], Listing] | None
    """Takes a machine's name, and does what the command does. None if that needs real weather."""
    read: Callable[[Figure, list[str]], dict[Cell, str]]
    """Finds the figure's cells in the lines of anyone's printout."""
    basis: Callable[[Cell], Basis | None]
    """What a cell's agreement rests on, or None if the bundled inputs cannot give the cell."""

    @classmethod
    def of_table(cls, read: Callable[[Figure, list[str]], dict[Cell, str]]) -> Self:
        """Describe a table that the authors typed from printouts of the study's weather."""
        return cls("", None, read, lambda cell: None)


@dataclass(frozen=True)
class Check:
    """A cell that neither part gives is lost."""

    compute: Callable[[Figure, str], dict[Cell, Computed]] | None = None
    """Takes the figure and a machine's name."""
    printout: Printout | None = None


def within_rounding(
    figure: Figure, cell: Cell, formula: Callable[..., float], *inputs: Cell
) -> Computed:
    """A printed value from others, with the range that the rounding of them all allows."""
    values = [figure.value(*each) for each in inputs]
    halves = [figure.last_digit(each) / 2 for each in inputs]
    corners = product(*((v - half, v + half) for v, half in zip(values, halves, strict=True)))
    results, own = [formula(*corner) for corner in corners], figure.last_digit(cell) / 2
    places = 1 - round(math.log10(2 * own))
    bounds = min(results) - own, max(results) + own
    return Computed(f"{formula(*values):.{places}f}", Basis.ARITHMETIC, bounds)


def mean(*values: float) -> float:
    return math.fsum(values) / len(values)  # sum() rounds another way from Python 3.12 on
