"""The defects in how PORTP reads its cards."""

import numpy as np

from port.core.caller import option
from port.fortran.columns import BLANK
from port.fortran.io_units import Drive, Namelist
from port.programs.defects.no_points import TapeContents, fault_in_window
from port.programs.defects.options import FULL, NO_VARIABLE, OptionsAudit
from port.programs.defects.tally import InputDefect
from port.programs.jobs.tape_results import TapeCase
from port.programs.jobs.temps import PLOT, chosen, in_window
from port.programs.routines.common import Common
from port.weather.tapes.deck144 import Cards, Deck144
from port.weather.tapes.punches import X_PUNCH, digit, sign, tenths

_WIND, _TEMPERATURE, _HUMIDITY, _CLOUD = 1, 2, 3, 4

_HUNDREDS = InputDefect(
    "hundreds-misread",
    "hour",
    "a temperature of 100 F or more is read 90 too low (105 F as 15 F) in {count}",
    sound="convert",
)
_BELOW_ZERO = InputDefect(
    "below-zero-missing",
    "hour",
    "a temperature below 0 F is taken as missing in {count}",
    sound="convert",
)
_GALE = InputDefect(
    "wind-negative",
    "hour",
    "a wind of 100 knots or more is read as negative in {count}",
    sound="convert",
)
_BLANK_HUMIDITY = InputDefect(
    "blank-humidity",
    "hour",
    "a blank humidity is read as 0% and counted as valid in {count}",
    sound="convert",
)
_UNPADDED = InputDefect(
    "unpadded-missing",
    "hour",
    "a wind or temperature with a blank for its leading zero is taken as missing in {count}",
    sound="convert",
)
_LETTER_X = InputDefect(
    "overcast-missing",
    "hour",
    "overcast is written as the letter X where PORTP expects -, so it is taken as missing in "
    "{count}",
    sound="convert",
)
_EARLIER_YEARS = InputDefect(
    "earlier-years",
    "hour",
    "PORTP does not skip to the year IYAR, so it takes in {count} of earlier years",
)
_NO_PLOTS = InputDefect(
    "no-option-1",
    "case",
    "PORTP has no plots (IPTN=1), so it prints the tables of IPTN=2 for {count}",
)


class PortpAudit(OptionsAudit):
    def __init__(self, temps: Namelist, tape: Deck144, drive: Drive[list[int]]) -> None:
        self._tape, self._drive = tape, drive
        super().__init__(temps)

    def begin(self) -> None:
        super().begin()
        self.tally.add(_NO_PLOTS, self.temps.iptn == PLOT)
        self._taken: list[int] = []
        self._refused: list[int] = []

    def incomplete(self) -> None:
        super().incomplete()
        self._refused.append(self._drive.position - 1)

    def point(self, hour: int) -> None:
        super().point(hour)
        self._taken.append(self._drive.position - 1)

    def full(self) -> None:
        year, month, _, hour = (column[self._drive.position :] for column in self._tape.cards[:4])
        wanted = (hour >= self.temps.mhour) & (hour <= self.temps.nhour)
        self.tally.add(FULL, wanted & in_window(year, month, self.temps))

    def fault_in_window(self) -> str | None:
        cards = self._tape.cards
        has = {
            _WIND: digit(cards.wind_lead) >= 0,
            _TEMPERATURE: digit(cards.temperature_lead) >= 0,
            _HUMIDITY: ~self._tape.blank_humidity,
            _CLOUD: tenths(cards.cloud) >= 0,
        }
        contents = TapeContents(cards.year, cards.month, cards.hour, has)
        return fault_in_window(self.temps, contents, chosen(self.temps.nhist[:4]))

    def passed_over(self) -> str:
        return (
            "PORTP stops at the first card that is later than the window, and the window's cards "
            f"come after it; sort the cards by date, or leave out the later with {option('end')}"
        )

    def finished(self, case: TapeCase, common: Common) -> None:
        tally, variables = self.tally, chosen(self.temps.nhist[:4])
        taken = Cards(*(column[self._taken] for column in self._tape.cards))
        tried = Cards(*(column[self._taken + self._refused] for column in self._tape.cards))
        tally.add(NO_VARIABLE, sum(not _WIND <= variable <= _CLOUD for variable in variables))
        tally.add(_EARLIER_YEARS, taken.year < self.temps.iyar)
        unpadded = np.zeros(len(tried.year), dtype=bool)
        if _WIND in variables:
            unpadded |= (tried.wind_lead == BLANK) & (tried.wind_rest != 0)
            tally.add(_GALE, sign(taken.wind_lead) < 0)
        if _TEMPERATURE in variables:
            unpadded |= (tried.temperature_lead == BLANK) & (tried.temperature_rest != 0)
            tally.add(_HUNDREDS, digit(taken.temperature_lead) == 1)
            tally.add(_BELOW_ZERO, np.isin(tried.temperature_lead, [X_PUNCH, ord("X")]))
        if _HUMIDITY in variables:
            tally.add(_BLANK_HUMIDITY, self._tape.blank_humidity[self._taken])
        if _CLOUD in variables:
            tally.add(_LETTER_X, tried.cloud == ord("X"))
        tally.add(_UNPADDED, unpadded)
        super().finished(case, common)
