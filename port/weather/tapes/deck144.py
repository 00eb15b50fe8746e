"""Card Deck 144, WBAN Hourly Surface Observations: one card an hour."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from port.core.arrays import Integers, Mask
from port.core.notices import Notice
from port.core.period import Period
from port.fortran.columns import BLANK
from port.fortran.format import Format
from port.weather.tapes.punches import (
    MINUS_DIGITS,
    PLAIN_DIGITS,
    X_PUNCH,
    digit,
    punched,
    punched_tenths,
)
from port.weather.tapes.reel import DECK144, Reel, as_lines, punch
from port.weather.tapes.tape_hours import HOURS_A_DAY, TapeHours, date_key, tape_days

_STATION_WIDTH = 5
_WITH_STATION = Format(DECK144.statement.statement.replace("5X", "I5", 1))
_WET_BULB = slice(49, 52)
_NO_VALUE = 999
_SURELY_SHIFTED = 200


class Cards(NamedTuple):
    """The ten fields that PORTP reads (IDATA). A `lead` is a character's code."""

    year: Integers
    month: Integers
    day: Integers
    hour: Integers
    wind_lead: Integers
    wind_rest: Integers
    temperature_lead: Integers
    temperature_rest: Integers
    humidity: Integers
    cloud: Integers


@dataclass(frozen=True)
class Deck144:
    name: str
    cards: Cards
    blank_humidity: Mask
    notices: tuple[Notice, ...]

    def within(self, period: Period) -> "Deck144":
        kept = period.select(tape_days(*self.cards[:3]), self.name)
        cards = Cards(*(column[kept] for column in self.cards))
        return Deck144(self.name, cards, self.blank_humidity[kept], self.notices)


def read_deck144(reel: Reel) -> Deck144:
    cards = Cards(*reel.fields())
    reel.check_dates(cards.month, cards.day, item=1)
    wrong = (cards.hour < 0) | (cards.hour > HOURS_A_DAY)
    reel.refuse(wrong, 3, "there is no hour {}", cards.hour)
    temperature = 100 * digit(cards.temperature_lead) + cards.temperature_rest
    for item, values, cause in (
        (6, temperature, "a temperature of {} F cannot be"),
        (8, cards.humidity, "a humidity of {}% cannot be"),
    ):
        reel.refuse((values >= _SURELY_SHIFTED) & (values != _NO_VALUE), item, cause, values)
    wet_bulb = reel.codes[:, _WET_BULB] != BLANK
    if (spilt := wet_bulb[:, 0] & ~wet_bulb[:, 1:].any(axis=1)).any():
        raise reel.error(
            int(spilt.argmax()), _WET_BULB.start, "the temperature runs past its field"
        )
    start = reel.column_of(8)
    blank = (reel.codes[:, start : start + 3] == BLANK).all(axis=1)
    station = np.ascontiguousarray(reel.codes[:, :_STATION_WIDTH]).view(f"S{_STATION_WIDTH}")
    time = date_key(cards.year, cards.month, cards.day) * 100 + cards.hour
    return Deck144(reel.name, cards, blank, reel.notices_with_oddities(station[:, 0], time))


def write_deck144(hours: TapeHours) -> bytes:
    wind, temperature = hours.wind.ravel(), hours.temperature.ravel()
    tens, hundreds = wind // 10 % 10, np.abs(temperature) // 100
    columns = [
        np.full(len(wind), hours.station),
        *(np.repeat(part, HOURS_A_DAY) for part in hours.dates()),
        np.arange(len(wind)) % HOURS_A_DAY,
        np.where(wind >= 100, punched(tens, MINUS_DIGITS), punched(tens, PLAIN_DIGITS)),
        wind % 10,
        np.where(temperature < 0, X_PUNCH, punched(hundreds, PLAIN_DIGITS)),
        np.abs(temperature) % 100,
        hours.humidity.ravel(),
        punched_tenths(hours.cloud.ravel()),
    ]
    return as_lines(punch(_WITH_STATION, DECK144.width, columns))
