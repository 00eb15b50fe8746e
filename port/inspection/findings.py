"""What an inspection finds, in a form that is the same for every kind of input."""

from dataclasses import dataclass, field

from port.core.errors import InputError
from port.core.notices import Notice


@dataclass
class Findings:
    facts: dict[str, str] = field(default_factory=dict)
    rows: list[dict[str, str]] = field(default_factory=list)
    """One for each column, case or variable."""
    warnings: list[Notice] = field(default_factory=list)
    refusal: InputError | None = None
    """Why a command would refuse the file as it stands."""


def share(fraction: float) -> str:
    """As a percentage that is 0 or 100 only if it is exactly that."""
    if fraction in (0, 1):
        return f"{fraction:.0%}"
    return f"{min(max(fraction, 0.001), 0.999):.1%}"


def listed(names: list[str] | tuple[str, ...], most: int = 40) -> str:
    more = f", and {len(names) - most:,} more" if len(names) > most else ""
    return ", ".join(names[:most]) + more or "none"
