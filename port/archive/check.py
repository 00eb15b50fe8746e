"""How one figure is recomputed, and how it is found in a printout."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from itertools import product

from port.archive.published import Figure
from port.archive.verdicts import Cell, Computed


@dataclass(frozen=True)
class Check:
    compute: Callable[[Figure, str], dict[Cell, Computed]]
    """Takes the figure and a machine's name. A cell that it leaves out is lost."""
    read: Callable[[Figure, list[str]], dict[Cell, str]] | None = None
    """Takes the figure and the lines of anyone's printout."""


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
    return Computed(f"{formula(*values):.{places}f}", derived=True, bounds=bounds)


def mean(*values: float) -> float:
    return sum(values) / len(values)
