"""Today's weather on the old tapes: how years, stations and units are mapped."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from port.core.arguments import MONTHS, Selection, one_of, selected, whole_number
from port.core.arrays import Array
from port.core.caller import option
from port.core.errors import InputError
from port.core.notices import Notice, notices_to
from port.core.period import DateLike, Period
from port.core.results import Result, public
from port.core.times import in_years, month_of, year_of
from port.core.units import FAHRENHEIT, KNOT, LANGLEY
from port.core.words import counted
from port.reading import Source
from port.weather.hourly.hours import as_hourly, read_hourly
from port.weather.hourly.record import Hourly, hours_where, in_period
from port.weather.hourly.stray_hours import first_year, stray_ends, unasked_strays
from port.weather.hourly.sun import elevation, with_sun
from port.weather.tapes.deck144 import write_deck144
from port.weather.tapes.deck280 import PUNCHED_HOURS, write_deck280
from port.weather.tapes.tape_hours import HOURS_A_DAY, TapeHours
from port.weather.tapes.tdf14 import write_tdf14

if TYPE_CHECKING:
    import pandas

TYPICAL_YEAR = 1962
"""Not a leap year, and one that SOLR takes."""
NO_STATION = 99999
WRITERS = {"tdf14": write_tdf14, "deck144": write_deck144, "deck280": write_deck280}


@dataclass(frozen=True, repr=False)
class Tape(Result):
    """Hourly weather in the layout of one of the Weather Bureau's tapes.

    Attributes
    ----------
    content : bytes
        The tape, to be written to a file or given to THERMOS, PORTP or SOLR.
    warnings : tuple of Notice
        What was assumed, and what the layout has no room for.
    """

    content: bytes
    warnings: tuple[Notice, ...]

    def to_frame(self) -> "pandas.DataFrame":
        """Make a DataFrame of the hours as they are read back from the tape, in SI units."""
        with notices_to(lambda notice: None):  # those of the weather were raised already
            return read_hourly(self.content, card_wind="knots").to_frame()


@public
def punch_tape(
    hourly: Hourly | Source | Sequence[Source],
    layout: str,
    *,
    station: int | None = None,
    year: int | None = None,
    months: Selection = None,
    start: DateLike | None = None,
    end: DateLike | None = None,
) -> Tape:
    """Write hourly weather in the layout of a tape that the original programs read.

    Values are rounded to whole knots, °F and percent, and to tenths of a langley.

    Parameters
    ----------
    hourly : Hourly, path or DataFrame
        The weather, or anything that `read_hourly` reads.
    layout : "tdf14", "deck144" or "deck280"
        The first two hold surface weather, and the last holds solar radiation.
    station : int, optional
        The station's number, of up to five digits. By default it is the last five digits of the
        file's station, or else 99999.
    year : int, optional
        The label for the first year. By default it is the file's own, or 1962 for a typical year.
        With a label, less than a day before the first new year or after the last is left out,
        unless `start` or `end` takes it in.
    months : int, list of int or str, optional
        The months to keep, from 1 to 12, like `7`, `[6, 7, 8]` or `"6-8"`. By default, all.
    start, end : str, int or date, optional
        The first and last year, month or day to keep, like `"1952-07"`. They are the weather's
        own dates, in local standard time.

    Returns
    -------
    Tape
        The tape's bytes, and the warnings.

    Examples
    --------
    >>> import port
    >>> tape = port.punch_tape("miami.tm2.gz", "deck144", year=1965, months=7)
    >>> len(tape.content.splitlines()), tape.content[:13]
    (744, b'1283965070100')
    """
    layout, months = one_of("layout", layout, WRITERS), selected("months", months, MONTHS)
    if year is not None:
        year = whole_number("year", year, 1800, 2200)
    period = Period.of_days(start, end)
    hourly = in_period(as_hourly(hourly), period)
    own = hourly.site.station[-5:]
    if station is None:
        station = int(own) if own.isascii() and own.isdigit() else NO_STATION
    station = whole_number("station", station, 0, NO_STATION)
    hourly = _without_strays(hourly, period, months or MONTHS, labelled=year is not None)
    own_year = TYPICAL_YEAR if hourly.typical else first_year(hourly)
    hourly = with_sun(hourly) if layout == "deck280" else hourly
    return punch_hours(hourly, layout, station, (year or own_year) - own_year, months or MONTHS)


def _without_strays(
    hourly: Hourly, period: Period, months: Sequence[int], *, labelled: bool
) -> Hourly:
    """Leave the stray hours off a tape with a label. On any other, only warn of the first."""
    wanted = np.isin(month_of(hourly.times), months)
    if not labelled:
        before, _ = stray_ends(hourly)
        count = int((before & wanted).sum()) if period.first_day is None else 0
        message = (
            f"the tape begins with {counted(count, 'hour')} of 31 December, which the programs "
            f"take for its first year; give {option('start', first_year(hourly))} to leave "
            "that day out"
        )
        return hourly.told("stray-hours", count, message)
    kept = np.ones(len(wanted), dtype=bool)
    for strays in unasked_strays(hourly, period):
        kept &= ~strays
        count, day = int((strays & wanted).sum()), hourly.times[strays][0].astype("datetime64[D]")
        message = (
            f"the tape leaves out {counted(count, 'hour')} of {day}, all that there is of that "
            f"year; give {option('start' if strays[0] else 'end', str(day))} to keep that day"
        )
        hourly = hourly.told("stray-hours", count, message)
    return hours_where(hourly, kept)


def punch_hours(
    hourly: Hourly, layout: str, station: int, shift: int, months: Sequence[int] = MONTHS
) -> Tape:
    """Punch the hours as they are, with `shift` added to each year, or to TYPICAL_YEAR."""
    if not 0 <= station <= NO_STATION:
        raise InputError(f"the tape's station is {station}; give a number from 0 to {NO_STATION}")
    solar = layout == "deck280"
    if not np.isfinite(hourly.radiation if solar else hourly.temperature).any():
        raise InputError(
            f"has no {'radiation' if solar else 'temperature'} to punch", source=hourly.name
        )
    years = TYPICAL_YEAR if hourly.typical else year_of(hourly.times)
    times = in_years(hourly.times, years + shift)
    lost = int(np.isnat(times).sum())
    hourly = hourly.told(
        "leap-day", lost, f"29 February has no place in its new year: {counted(lost, 'hour')} lost"
    )
    kept = ~np.isnat(times) & np.isin(month_of(hourly.times), months)
    if not kept.any():
        raise InputError("has no hour in those months", source=hourly.name)
    start, end = (
        times[kept].min().astype("datetime64[D]"),
        times[kept].max().astype("datetime64[D]"),
    )
    days = np.arange(start, end + np.timedelta64(1, "D"))
    places = (times[kept] - start).astype(np.int64)

    def table(values: Array) -> Array:
        whole = np.full(len(days) * HOURS_A_DAY, np.nan)
        whole[places] = np.floor(values[kept] + 0.5)
        return whole.reshape(-1, HOURS_A_DAY)

    height = np.full(len(times), np.nan)
    if solar:
        height = np.where(hourly.extraterrestrial > 0, elevation(hourly), np.nan)
    hours = TapeHours(
        station,
        days,
        wind=table(hourly.wind / KNOT).clip(max=199),
        temperature=table(FAHRENHEIT.from_base(hourly.temperature)).clip(min=-99),
        humidity=table(hourly.humidity),
        cloud=table(hourly.sky_cover),
        radiation=table(10 * hourly.radiation * 3600 / LANGLEY),
        elevation=table(height),
        extraterrestrial=table(hourly.extraterrestrial * 3600 / LANGLEY),
    )
    if solar:
        lost = int((np.delete(hours.radiation, PUNCHED_HOURS, axis=1) > 0).sum())
        hourly = hourly.told(
            "long-days", lost, f"Deck 280 holds hours 4 to 19: {counted(lost, 'sunlit hour')} lost"
        )
    if year_of(days[:1]) // 100 != year_of(days[-1:]) // 100:
        wrap = "two-digit years wrap, which the programs do not expect; choose another first year"
        hourly = hourly.told("century", 1, wrap)
    return Tape(WRITERS[layout](hours), hourly.warnings)
