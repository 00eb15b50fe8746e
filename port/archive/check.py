"""How one figure is recomputed, and how it is found in a printout."""

from collections.abc import Callable
from dataclasses import dataclass

from port.archive.published import Figure
from port.archive.verdicts import Cell, Computed


@dataclass(frozen=True)
class Check:
    compute: Callable[[Figure, str], dict[Cell, Computed]]
    """Takes the figure and a machine's name. A cell that it leaves out is lost."""
    read: Callable[[Figure, list[str]], dict[Cell, str]] | None = None
    """Takes the figure and the lines of anyone's printout."""
