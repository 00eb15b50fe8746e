"""What the decks of `mos` and `pop` share."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fnmatch import fnmatchcase

from port.errors import InputError
from port.fortran.real import Array, Mask
from port.fortran.settings import DataFile
from port.methods.periods import GROUPINGS, parse_date, within
from port.weather.tables.table import Table
from port.weather.tables.table_deck import TableDeck


@dataclass(frozen=True, kw_only=True)
class ForecastDeck(TableDeck):
    grids: tuple[DataFile, ...] = ()
    places: DataFile | None = None
    seasons: str = "season"
    terms: int = 10
    derive: tuple[str, ...] = ()
    verify: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        super().__post_init__()
        self.choose("SEASONS", GROUPINGS)
        self.require(1 <= self.terms <= 100, "TERMS", "to be from 1 to 100")
        for name, ends in (("DERIVE", self.derive), ("VERIFY", self.verify)):
            self.require(len(ends) <= 2, name, "a first and a last date, like '2014-01','2015-07'")
            try:
                for end in filter(None, ends):
                    parse_date(end)
            except InputError as error:
                raise self.error(f"{name}: {error}", name) from None

    def dates(
        self, name: str, times: Array, start: str | None = None, end: str | None = None
    ) -> Mask:
        """The times of DERIVE or VERIFY, unless the caller gives other ends."""
        first, last = (*getattr(self, name.lower()), None, None)[:2]
        try:
            return within(times, start or first, end or last)
        except InputError as error:
            raise self.error(str(error), name) from None


def matching(
    table: Table, patterns: Sequence[str], besides: Iterable[str | None] = ()
) -> list[str]:
    """The columns that are named, where * stands for any text and takes only numeric ones."""
    taken, names = set(besides), []
    for pattern in patterns:
        if "*" not in pattern or pattern in table.names:
            names.append(table.need(pattern))
            continue
        plain = pattern.lower().replace("[", "[[]")
        alike = (name for name in table.names if name and fnmatchcase(name.lower(), plain))
        found = [name for name in alike if name not in taken and table.is_numeric(name)]
        if not found:
            raise InputError(
                f"{table.name}, line {table.header_line}: no column is like {pattern!r}"
            )
        names += found
    return list(dict.fromkeys(names))
