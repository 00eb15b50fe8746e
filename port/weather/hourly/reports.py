"""What every reader gives: a file's reports in SI units, on the file's own clock."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Literal, TypeAlias

import numpy as np

from port.errors import InputError, Notice, excerpt
from port.fortran.fields import Field, read_texts
from port.fortran.real import Array, Mask
from port.reading import Text
from port.weather.tables.spellings import full_year

Blame: TypeAlias = Callable[[int, str], InputError]
"""Makes an error from a row's place and a cause."""


@dataclass(frozen=True)
class Site:
    station: str = ""
    latitude: float | None = None
    longitude: float | None = None
    """East is positive."""
    utc_offset: float | None = None
    """Of local standard time [h]."""


@dataclass(frozen=True)
class Choices:
    """What the user says about a file that the file itself does not."""

    columns: Mapping[str, str]
    utc: bool
    hour_ending: bool
    date_order: str | None
    card_wind: str | None


@dataclass
class Reports:
    format: str
    times: Array
    """datetime64[s]. For means, any time within the hour that they belong to."""
    values: dict[str, Array]
    """Some of temperature and dew_point [°C], humidity [%], wind [m/s], sky_cover [tenths], and
    radiation and extraterrestrial [W/m²]."""
    blame: Blame
    site: Site = field(default_factory=Site)
    clock: Literal["local", "utc"] = "local"
    instants: bool = False
    """Observations that go to the nearest hour, rather than values to be averaged over it."""
    special: Mask | None = None
    stations: Array | None = None
    """For a file that may hold several, with their positions in `values`."""
    notices: list[Notice] = field(default_factory=list)


def stamps(
    blame: Blame, year: Array, month: Array, day: Array, hour: Array, minute: Array | float = 0
) -> Array:
    """Times from their parts. Hour 24 is the next midnight, and a year may have two digits."""
    valid = (month >= 1) & (month <= 12) & (day >= 1) & (hour >= 0) & (hour <= 24)
    valid &= (minute >= 0) & (minute <= 60) & (year >= 0) & (year < 3000) & (day <= 31)
    count = np.where(
        valid, (np.where(year < 100, full_year(year), year) - 1970) * 12 + month - 1, 0
    )
    months = count.astype(np.int64).astype("datetime64[M]")
    days = months + np.where(valid, day - 1, 0).astype(np.int64).astype("timedelta64[D]")
    valid &= days.astype("datetime64[M]") == months
    if not valid.all():
        raise blame(int(valid.argmin()), "has no such date or time; has the line shifted?")
    times: Array = days + (3600 * hour + 60 * minute).astype(np.int64).astype("timedelta64[s]")
    return times


def hours_later(times: Array, hours: float | Array) -> Array:
    later: Array = times + np.rint(np.multiply(hours, 3600)).astype(np.int64).astype(
        "timedelta64[s]"
    )
    return later


def unless(values: Array, *codes: float) -> Array:
    """NaN for the format's own codes for a missing value."""
    return np.where(np.isin(values, codes), np.nan, values)


class FixedLines:
    """Lines whose fields have fixed columns, counted from 1 as the manuals count them."""

    def __init__(self, text: Text, lengths: range, *, skip: str = r"\s*$") -> None:
        self._text = text
        skipped = re.compile(skip).match
        kept = [
            (n, line)
            for n, line in enumerate(text.lines(), 1)
            if line.strip() and not skipped(line)
        ]
        if not kept:
            raise InputError(f"{text.name}: has no observations")
        self._numbers = [number for number, _ in kept]
        self.lines = [line.rstrip() for _, line in kept]
        for row, line in enumerate(self.lines):
            if len(line) not in lengths:
                raise self.error(row, f"has {len(line)} characters, so is cut short or shifted")

    def error(self, row: int, cause: str) -> InputError:
        return self._text.error(self._numbers[row], cause)

    def text(self, first: int, last: int) -> list[str]:
        return [line[first - 1 : last] for line in self.lines]

    def numbers(self, first: int, last: int, *missing: float) -> Array:
        field = Field("I", first - 1, last - first + 1)
        cells, written = self.text(first, last), {}
        for cell in dict.fromkeys(cells):
            if re.fullmatch(r" *[+-]? *[0-9]+", cell):
                written[cell] = cell.replace(" ", "").rjust(field.width)
            elif cell.strip(" -*"):
                cause = f"columns {first}-{last} hold {excerpt(cell)}, not a number"
                raise self.error(cells.index(cell), cause)
        values = read_texts(field, list(written.values())) if written else []
        parsed = dict(zip(written, values, strict=True))
        return unless(np.array([parsed.get(cell, np.nan) for cell in cells], float), *missing)

    def times(self, *spans: tuple[int, int]) -> Array:
        """From the columns of the year, month, day, hour and perhaps minute."""
        return stamps(self.error, *(self.numbers(*span) for span in spans))
