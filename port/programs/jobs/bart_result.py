"""What a run of BART gives."""

from dataclasses import dataclass
from typing import NamedTuple

from port.errors import Notice
from port.fortran.printer import Listing


class Forecasts(NamedTuple):
    """What the main program works out."""

    files: list[str]
    """The coefficient file that each period used, such as SUMMERMAX."""
    by_station: dict[str, tuple[float, ...]]

    @property
    def season(self) -> str:
        return self.files[0][:-3]

    @property
    def extremes(self) -> tuple[str, ...]:
        return tuple(name[-3:] for name in self.files)


@dataclass(frozen=True)
class BartResult:
    season: str
    extremes: tuple[str, ...]
    """MIN or MAX for each period."""
    forecasts: dict[str, tuple[float, ...]]
    """[°F], before rounding, for each station and period."""
    listing: Listing
    warnings: tuple[Notice, ...]
