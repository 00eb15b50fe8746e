"""How one figure is recomputed, and how it is found in a printout."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from statistics import fmean

from port.archive.published import Figure, number
from port.archive.verdicts import Cell, Computed


@dataclass(frozen=True)
class Check:
    compute: Callable[[Figure, str], dict[Cell, Computed]]
    """Takes the figure and a machine's name. A cell that it leaves out is lost."""
    read: Callable[[Figure, list[str]], dict[Cell, str]] | None = None
    """Takes the figure and the lines of anyone's printout."""


def mean_within_rounding(figure: Figure, cells: Sequence[Cell]) -> Computed:
    """The mean of printed cells, give or take half a last digit for them and half for itself."""
    mean = fmean(figure.value(*cell) for cell in cells)
    last_digit = 10.0 ** int(number(figure.reading(cells[0])).as_tuple().exponent) + 1e-9
    return Computed(f"{mean:.3f}", derived=True, bounds=(mean - last_digit, mean + last_digit))
