"""Card Deck 280, hourly solar radiation: a record a day, 16 hours to a record, 31 to a month.

The tape is month-major: every year's July, then every year's August.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from port.core.arrays import Integers
from port.core.notices import Notice
from port.fortran.columns import BLANK
from port.weather.tapes.punches import PLAIN_DIGITS, punched
from port.weather.tapes.reel import DECK280, Reel, as_lines, punch
from port.weather.tapes.tape_hours import HOURS_A_DAY, TapeHours

SLOTS, RECORDS_A_MONTH = 16, 31
PUNCHED_HOURS = slice(4, 4 + SLOTS)


class Slots(NamedTuple):
    """The ten fields that SOLR reads (ISLR), each with a row per record and 16 columns."""

    station: Integers
    year: Integers
    month: Integers
    day_tens: Integers
    """A character's code, as are the next and `radiation_lead`."""
    day_units: Integers
    hour: Integers
    radiation_lead: Integers
    radiation_rest: Integers
    elevation: Integers
    extraterrestrial: Integers


@dataclass(frozen=True)
class Deck280:
    name: str
    slots: Slots
    notices: tuple[Notice, ...] = ()


def read_deck280(reel: Reel) -> Deck280:
    columns = reel.fields()
    count = len(Slots._fields)
    # Stacked as rows and then turned, which is faster than stacking columns.
    slots = Slots(*(np.stack(columns[field::count]).T for field in range(count)))
    identity = (slots.station * 100 + slots.year) * 100 + slots.month
    dated = slots.month != 0
    first = identity[np.arange(len(identity)), dated.argmax(axis=1)]
    for slot in range(SLOTS):
        month, hour, item = slots.month[:, slot], slots.hour[:, slot], slot * count
        reel.refuse((month < 0) | (month > 12), item + 2, "there is no month {}", month)
        reel.refuse((hour < 0) | (hour > HOURS_A_DAY), item + 5, "there is no hour {}", hour)
        changed = dated[:, slot] & (identity[:, slot] != first)
        cause = "station, year and month change to {:09d} within a record"
        reel.refuse(changed, item, cause, identity[:, slot])
    if not dated.any():
        raise reel.error(0, reel.column_of(2), "no record has a date")
    return Deck280(reel.name, slots, reel.notices)


def write_deck280(hours: TapeHours) -> bytes:
    year, month, day = (part[:, None] for part in hours.dates())
    radiation = hours.radiation
    fields: list[ArrayLike] = [
        hours.station,
        year,
        month,
        punched(day // 10, PLAIN_DIGITS),
        punched(day % 10, PLAIN_DIGITS),
        np.arange(HOURS_A_DAY),
        punched(radiation // 1000, PLAIN_DIGITS),
        radiation % 1000,
        hours.elevation,
        hours.extraterrestrial,
    ]
    night = np.isnan(hours.elevation)
    slots = np.stack([np.where(night, np.nan, field) for field in fields], axis=2)
    columns = slots[:, PUNCHED_HOURS].reshape(len(night), -1).T
    months = hours.days.astype("datetime64[M]").astype(np.int64)
    month_major = (months - months[0]) % 12 * 2**20 + (months - months[0])
    present, place = np.unique(month_major, return_inverse=True)
    codes = np.full((len(present) * RECORDS_A_MONTH, DECK280.width), BLANK, dtype=np.uint8)
    rows = place * RECORDS_A_MONTH + day[:, 0] - 1
    codes[rows] = punch(DECK280.statement, DECK280.width, list(columns))
    return as_lines(codes)
