"""Punches hourly weather onto tapes for a deck, so that an original deck runs on it unchanged."""

from port.errors import Notice
from port.fortran.namelist import Deck
from port.programs.jobs.temps import PLOT, SOLAR, chosen
from port.reading import Source, Text, decode, named_bytes, unpack
from port.reading.in_memory import in_memory
from port.weather.hourly.formats import is_todays_format
from port.weather.hourly.hours import Hourly, read_hourly
from port.weather.hourly.punching import TYPICAL_YEAR, punch_tape
from port.weather.tables.sheet import is_workbook
from port.weather.tapes.reel import Reel, TapeLayout, reel_of, tape_text
from port.weather.times import year_of


class Surface:
    """What `--surface` names: a tape, or any hourly file."""

    def __init__(self, source: Source | Hourly, deck: Deck) -> None:
        self.notices: list[Notice] = []
        self._deck = [values for _, values in deck.stacked()]
        self._content: Text | Hourly
        if isinstance(source, Hourly):
            self._name, self._content = source.name, source
            return
        if in_memory(source):
            self._content = read_hourly(source)
            self._name = self._content.name
            return
        file = unpack(source)
        self._name = file.name
        if is_workbook(file.data) or is_todays_format(text := tape_text(file)):
            self._content = read_hourly(named_bytes(file.data, file.name))
            self.notices += file.notices
        else:
            self._content = text

    def reel(self, layout: TapeLayout, writer: str) -> Reel:
        content = self._content
        if isinstance(content, Hourly):
            content = decode(self._punched(content, writer, "ISURF"), self._name)
        return reel_of(content, layout)

    def solar(self) -> Source | None:
        """A Deck 280 tape from the same hours, if any case needs one."""
        wanted = any(v["IPTN"] == PLOT or SOLAR in chosen(v["NHIST"]) for v in self._deck)
        if isinstance(self._content, Text) or not wanted:
            return None
        return named_bytes(self._punched(self._content, "deck280", "ISLST"), self._name)

    def _punched(self, hourly: Hourly, writer: str, station: str) -> bytes:
        """The tape takes the deck's station, and its year unless the weather has that year."""
        iyar = next((values["IYAR"] for values in self._deck if values["IYAR"]), 0)
        years = [TYPICAL_YEAR] if hourly.typical else sorted(set(year_of(hourly.times).tolist()))
        first = 1900 + iyar if iyar and iyar not in [year % 100 for year in years] else None
        if first is None and not iyar and years[0] // 100 != years[-1] // 100:
            first = 1904 + years[0] % 4  # keeps the leap years, and avoids the wrap to 00
        if first or hourly.typical:
            what = "this typical year" if hourly.typical else f"its first year, {years[0]},"
            label = (
                f"the program needs a year of two digits, so {what} is called year "
                f"{(first or TYPICAL_YEAR) % 100:02d} in the deck's IYAR and in the printout"
            )
            hourly = hourly.told("year-label", 1, label)
        number = next((values[station] for values in self._deck if values[station]), 0)
        tape = punch_tape(hourly, writer, station=number, year=first)
        self.notices += [notice for notice in tape.warnings if notice not in self.notices]
        return tape.content
