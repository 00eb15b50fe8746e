"""What an inspection finds, in a form that is the same for every kind of input."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from port.core.columns import Columns
from port.core.errors import InputError
from port.core.notices import Notice, Notices
from port.core.results import Result
from port.weather.hourly.record import Hourly

if TYPE_CHECKING:
    import pandas


@dataclass(frozen=True, repr=False)
class Inspection(Result):
    """What was understood of an input, as `wxport inspect` shows it.

    Attributes
    ----------
    facts : dict of str to str
        What holds for the whole input, in words, under the keys of the command's JSON, such as
        `file`, `format` and `period`. Which there are depends on the kind of input.
    rows : tuple of dict of str to str
        A row in words for each column, case, station or variable.
    warnings : tuple of Notice
        What was assumed, left out or doubted.
    refusal : InputError or None
        Why the input would be refused as it stands. The facts are those found up to that point.
    weather : Hourly or None
        The hours, if the input was read as hourly weather. Its `sources` hold the facts as numbers.
    """

    facts: Mapping[str, str]
    rows: tuple[Mapping[str, str], ...]
    warnings: tuple[Notice, ...]
    refusal: InputError | None
    weather: Hourly | None

    def _headline(self) -> str:
        return f"{self.facts['file']}, {'refused' if self.refusal else self.facts['format']}"

    def to_frame(self) -> "pandas.DataFrame":
        """Make a DataFrame of the rows, with the facts in `attrs["facts"]`."""
        return Columns.of_rows(self.rows).to_frame(facts=dict(self.facts))


@dataclass
class Findings:
    """An `Inspection` while it is being made. A fact is filed under its heading."""

    facts: dict[str, str]
    rows: list[dict[str, str]] = field(default_factory=list)
    notices: Notices = field(default_factory=Notices)
    refusal: InputError | None = None
    weather: Hourly | None = None

    def freeze(self) -> Inspection:
        return Inspection(
            facts={name.lower().replace(" ", "_"): fact for name, fact in self.facts.items()},
            rows=tuple(self.rows),
            warnings=self.notices.freeze(),
            refusal=self.refusal,
            weather=self.weather,
        )


def share(fraction: float) -> str:
    """Write a share as a percentage that is 0 or 100 only if it is exactly that."""
    if fraction in (0, 1):
        return f"{fraction:.0%}"
    return f"{min(max(fraction, 0.001), 0.999):.1%}"


def listed(names: list[str] | tuple[str, ...], most: int = 40) -> str:
    more = f", and {len(names) - most:,} more" if len(names) > most else ""
    return ", ".join(names[:most]) + more or "none"
