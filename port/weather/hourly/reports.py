"""What every reader gives: a file's reports in SI units, on the file's own clock."""

import re
from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from port.core.arrays import Array, Mask
from port.core.errors import InputError
from port.core.notices import Notice, Notices
from port.core.words import excerpt
from port.fortran.fields import Field, read_texts
from port.reading import Text
from port.reading.frame_metadata import Metadata
from port.weather.tables.spellings import full_year

Blame: TypeAlias = Callable[[int, str], InputError]
"""Makes an error from a row's place and a cause."""

Stamp: TypeAlias = Literal["start", "middle", "end", "instant", "report", "unsaid"]
"""start, middle, end: the value is a mean or a sum over a record, and the stamp is that point of it
(EPW and TMY end theirs).
instant: the value holds at the stamp, in a regular series (NSRDB, Open-Meteo, ISD-Lite, the cards).
report: a station's observation at any minute, which goes to the nearest hour (ISD, METAR, LCD).
unsaid: the file does not say, so a row belongs to the hour, or the day, that its stamp is in."""

Clock: TypeAlias = Literal["local", "utc", "solar", "unsaid"] | float
"""The clock of the stamps: the site's standard time, UTC, solar time, or so many hours ahead of UTC
as the file states. A clock that is unsaid, as in most plain tables, is taken for local."""


@dataclass(frozen=True)
class Site:
    """Where a record of weather was made. What is not known is None.

    Attributes
    ----------
    station : str
        The station's name or number, or an empty text.
    latitude : float or None
        North is positive [degrees].
    longitude : float or None
        East is positive [degrees].
    utc_offset : float or None
        How far local standard time is ahead of UTC [h].
    """

    station: str = ""
    latitude: float | None = None
    longitude: float | None = None
    utc_offset: float | None = None


@dataclass(frozen=True)
class Choices:
    """What the user says about a file that the file itself does not."""

    columns: Mapping[str, str]
    utc: bool
    hour_ending: bool
    """This and `utc` are applied to every format alike, so a reader never acts on them. It may
    look at them to leave out a warning that they answer."""
    date_order: str | None
    card_wind: str | None
    has_zone: bool = False
    """`utc_offset` is given."""
    joined: bool = False
    """There are other files, so a named column may be in one of those."""
    metadata: Metadata = field(default_factory=Metadata)
    """What came with a DataFrame."""
    year: int | None = None
    """That of day 1, for a file that only numbers its days."""


@dataclass(frozen=True)
class Timing:
    """What a stamp means, and how long a record is."""

    stamp: Stamp = "unsaid"
    seconds: float | None = None
    """The length of a record if the format or the header fixes it. None finds it from the stamps,
    which is right for any format whose files come in several steps."""


class ColumnAdvice(Notice):
    """A warning that names the unused columns which could give what a file lacks."""


def column_advice(notices: Iterable[Notice], name: str) -> str:
    """Give the advice among `notices` as the end of a refusal of `name`, or '' if there is none."""
    advice = (each.message for each in notices if isinstance(each, ColumnAdvice))
    return "".join(f". {each.removeprefix(f'{name}: ')}" for each in advice)


class Column(NamedTuple):
    quantity: str
    """A key of `Reports.values`, or time or station. Wind as u and v has two columns."""
    name: str
    """As the file writes it, or a place such as "columns 18-21"."""
    unit: str
    """The file's own."""


@dataclass
class Reports:
    """A reader declares what its file means, and neither shifts, averages nor fills anything."""

    format: str
    times: Array
    """datetime64[s]: each row's stamp as the file writes it, with hour 24 as the next midnight.
    Stamps that carry their own offsets, or follow a named zone's summer time, are given in UTC."""
    values: dict[str, Array]
    """Some of temperature and dew_point [°C], humidity [%], wind [m/s], sky_cover [tenths], and
    radiation (global), direct (normal), diffuse, longwave (downward) and extraterrestrial [W/m²].
    Also wind_direction [degrees], and latitude and longitude if each row has them. NaN is
    missing."""
    blame: Blame
    site: Site = field(default_factory=Site)
    """What the file says of the place. Its `utc_offset` is the site's, whatever the clock is."""
    clock: Clock = "local"
    timing: Timing = Timing()
    timing_of: dict[str, Timing] = field(default_factory=dict)
    """For quantities that differ from `timing`, as radiation that ends at a stamp does beside
    instant temperatures. They add no hour before the first or after the last of the others."""
    sums: Collection[str] = ()
    """The kinds of radiation whose values are sums over a record [J/m²], rather than W/m²."""
    written: Array | None = None
    """The stamps as written, if `times` were moved to UTC by a zone that `utc` may overrule."""
    solar_lag: float | None = None
    """With a solar clock, the mean hours by which standard time is ahead, if the file shows it."""
    special: Mask | None = None
    """The rows that are not routine reports, which serve only where no routine one does."""
    flagged: dict[str, Mask] = field(default_factory=dict)
    """For a quantity, the rows whose value the file marks as bad. They are left out and counted,
    whether or not the reader has already made them NaN."""
    stations: Array | None = None
    """Each row's station, for a file that may hold several."""
    wind_height: float | None = None
    """[m], if the file proves it."""
    likely_wind_height: float | None = None
    """[m], if the file only suggests it. The user is told, and it is not applied."""
    columns: list[Column] = field(default_factory=list)
    unused: list[str] = field(default_factory=list)
    """The names of the file's other columns."""
    containers: tuple[str, ...] = ()
    """Outermost first. `read_reports` sets this and `encoding` for every format."""
    encoding: str = ""
    sha256: str | None = None
    notices: Notices = field(default_factory=Notices)
    dated_by_year: bool = False
    """The times rest on the user's `year`."""
    lone_offset: bool = False
    """The site's `utc_offset` is the one offset of the stamps, and so might be summer time."""
    doubtful_zone: str = ""
    """An abbreviation in the header that names several zones, or none that is known."""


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
            raise InputError("has no observations", source=text.name)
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
