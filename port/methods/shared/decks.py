"""What the decks of `mos` and `pop` share."""

import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from fnmatch import fnmatchcase
from typing import Any, TypeVar

from port.core.arrays import Array, Mask
from port.core.caller import option
from port.core.errors import InputError
from port.core.period import DateLike, Period, parse_date
from port.methods.shared.seasons import GROUPINGS
from port.methods.shared.settings import described
from port.methods.shared.table_deck import TableDeck
from port.reading.in_memory import DataFile
from port.weather.tables.table import Table

_Made = TypeVar("_Made")


@dataclass(frozen=True, kw_only=True)
class ForecastDeck(TableDeck):
    grids: tuple[DataFile, ...] = described(
        (), "NetCDF or GRIB files of the model's fields, where * stands for any text."
    )
    places: DataFile | None = described(None, "A table of station, lat and lon [degrees].")
    seasons: str = described("season", "Derive equations for each 'season', 'month' or 'year'.")
    terms: int = described(10, "The most predictors in an equation.")
    derive: tuple[str, ...] = described(
        (), "The first and last year, month or day to derive on. Without it, all are used."
    )
    verify: tuple[str, ...] = described(
        (), "The first and last year, month or day to forecast. Without it, all are used."
    )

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
        self, name: str, times: Array, start: DateLike | None = None, end: DateLike | None = None
    ) -> Mask:
        """Mark the times of DERIVE or VERIFY, unless the caller gives other ends."""
        own, given = Period.parse(*getattr(self, name.lower())), Period.parse(start, end)
        try:
            return Period(start=given.start or own.start, end=given.end or own.end).select(times)
        except InputError as error:
            if given:
                raise
            raise self.error(str(error), name) from None


def matching(
    table: Table, patterns: Sequence[str], besides: Iterable[str | None] = ()
) -> list[str]:
    """List the columns that are named, where * stands for any text and takes only numeric ones."""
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
                f"no column is like {pattern!r}", source=table.name, line=table.header_line
            )
        names += found
    return list(dict.fromkeys(names))


def forecast_to_verify(given: object, kind: type[_Made], make: Callable[[Any], _Made]) -> _Made:
    """Return `given` if it is a forecast, or make its forecast if it is a deck."""
    if isinstance(given, kind):
        return given
    if isinstance(given, str | bytes | os.PathLike | Mapping):
        return make(given)
    wanted = f"the result of {make.__name__}, or a deck"
    cause = f"{option('forecast')} is of type {type(given).__name__}"
    raise InputError(f"{cause}; give {wanted}", argument="forecast")
