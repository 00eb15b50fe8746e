"""Punches hourly weather onto tapes for a deck, so that an original deck runs on it unchanged."""

from typing import Any

import numpy as np

from port.core.arrays import Array
from port.core.notices import Notices
from port.core.period import Period
from port.core.times import hour_of, month_of, year_of
from port.fortran.namelist import Deck
from port.programs.jobs.temps import PLOT, SOLAR, chosen
from port.reading import Source, Text, Unpacked, decode, named_bytes, unpack
from port.reading.in_memory import in_memory
from port.weather.hourly.formats import is_todays_format
from port.weather.hourly.hours import read_hourly
from port.weather.hourly.punching import TYPICAL_YEAR, punch_hours
from port.weather.hourly.record import Hourly, hours_where, in_period
from port.weather.hourly.stray_hours import first_year, unasked_strays
from port.weather.hourly.sun import with_sun
from port.weather.tables.sheet import is_workbook
from port.weather.tapes.deck144 import Deck144, read_deck144
from port.weather.tapes.reel import DECK144, TDF14, Reel, TapeLayout, reel_of, tape_text
from port.weather.tapes.tdf14 import Tdf14, read_tdf14

_EVERY_MONTH = range(2**30)


def is_hourly_file(file: Unpacked) -> bool:
    """Whether the file is in one of today's formats, and not a tape."""
    return is_workbook(file.data) or is_todays_format(tape_text(file))


class Surface:
    """What `--surface` names, a tape or any hourly file, from the first date to the last."""

    def __init__(self, source: Source | Hourly, deck: Deck, period: Period) -> None:
        self.notices = Notices()
        self.period = period
        self._deck = [values for _, values in deck.stacked()]
        self.content = self._read(source)
        self.shift = 0
        """What is added to a year of the weather to give its label on the tape."""
        if isinstance(self.content, Hourly):
            self.content = self._labelled(self._without_strays(in_period(self.content, period)))

    def tdf14(self) -> Tdf14:
        tape = read_tdf14(self._reel(TDF14, "tdf14"))
        return tape.within(self.period) if isinstance(self.content, Text) else tape

    def deck144(self) -> Deck144:
        tape = read_deck144(self._reel(DECK144, "deck144"))
        return tape.within(self.period) if isinstance(self.content, Text) else tape

    def own_solar(self) -> Source | None:
        """A Deck 280 tape from the same hours, if any case needs one."""
        wanted = any(v["IPTN"] == PLOT or SOLAR in chosen(v["NHIST"]) for v in self._deck)
        if isinstance(self.content, Text) or not wanted:
            return None
        return self.deck280(with_sun(self.content), self.shift)

    def deck280(self, hourly: Hourly, shift: int) -> Source:
        return named_bytes(self._punched(hourly, "deck280", "ISLST", shift), hourly.name)

    def months_asked(self, first_day: np.datetime64) -> range:
        """The period's months, counted from year 00 of a tape that begins on `first_day`."""
        if isinstance(self.content, Hourly):
            if self.content.typical:
                return _EVERY_MONTH
            first_day = self.content.times[0]
        century = (int(year_of(np.array(first_day))) + self.shift) // 100 * 100

        def number(day: np.datetime64) -> int:
            year, month = int(year_of(np.array(day))), int(month_of(np.array(day)))
            return 12 * (year + self.shift - century) + month - 1

        first, last = self.period.first_day, self.period.last_day
        return range(
            _EVERY_MONTH.start if first is None else number(first),
            _EVERY_MONTH.stop if last is None else number(last) + 1,
        )

    def _read(self, source: Source | Hourly) -> Text | Hourly:
        if isinstance(source, Hourly):
            return source
        if in_memory(source):
            return read_hourly(source)
        file = unpack(source)
        if is_workbook(file.data) or is_todays_format(text := tape_text(file)):
            self.notices.extend(file.notices)
            return read_hourly(named_bytes(file.data, file.name))
        return text

    def _without_strays(self, hourly: Hourly) -> Hourly:
        """Leaves out the stray hours that no date and no case asks for."""
        kept = np.ones(len(hourly.times), dtype=bool)
        for strays in unasked_strays(hourly, self.period):
            if not any(_takes(case, hourly, hourly.times[strays]) for case in self._deck):
                kept &= ~strays
        return hours_where(hourly, kept)

    def _labelled(self, hourly: Hourly) -> Hourly:
        """Sets `shift`, so that the tape takes the deck's year unless the weather has that year."""
        iyar = next((values["IYAR"] for values in self._deck if values["IYAR"]), 0)
        own = TYPICAL_YEAR if hourly.typical else first_year(hourly)
        years = [own] if hourly.typical else np.unique(year_of(hourly.times)).tolist()
        first = None
        if iyar and iyar not in [year % 100 for year in years]:
            first = 1900 + iyar
        elif not iyar and any(year % 100 == 0 for year in years):
            first = 1904 + own % 4  # keeps the leap years, and avoids 00, which means no year
        self.shift = (first or own) - own
        what = "this typical year" if hourly.typical else f"its first year, {own},"
        label = (
            f"the program needs a year of two digits, so {what} is called year "
            f"{(first or own) % 100:02d} in the deck's IYAR and in the printout"
        )
        return hourly.told("year-label", int(bool(first or hourly.typical)), label)

    def _reel(self, layout: TapeLayout, writer: str) -> Reel:
        content = self.content
        if isinstance(content, Hourly):
            content = decode(self._punched(content, writer, "ISURF", self.shift), content.name)
        return reel_of(content, layout)

    def _punched(self, hourly: Hourly, writer: str, station: str, shift: int) -> bytes:
        """The tape takes the deck's station."""
        number = next((values[station] for values in self._deck if values[station]), 0)
        tape = punch_hours(hourly, writer, number, shift)
        self.notices.extend(tape.warnings)
        return tape.content


def _takes(case: dict[str, Any], hourly: Hourly, strays: Array) -> bool:
    """Whether the case's window has any of these hours, which are of one day of the weather."""
    years = np.unique(year_of(hourly.times)).tolist()
    named = (year for year in years if case["IYAR"] and year % 100 == case["IYAR"])
    first, hours = next(named, first_year(hourly)), hour_of(strays)
    return bool(
        first <= year_of(strays)[0] < first + case["IYEAR"]
        and case["MNTH1"] <= month_of(strays)[0] <= (case["MNTH2"] or 12)
        and ((hours >= case["MHOUR"]) & (hours <= max(case["MHOUR"], case["NHOUR"]))).any()
    )
