"""TDF 14, Airways Surface Observations: four records a day, six hours to a record."""

from dataclasses import dataclass, replace

import numpy as np

from port.core.arrays import Array, Integers
from port.core.notices import Notice
from port.core.period import Period
from port.fortran.columns import BLANK
from port.weather.tapes.punches import (
    MINUS_DIGITS,
    PLAIN_DIGITS,
    PLUS_DIGITS,
    punched,
    punched_tenths,
)
from port.weather.tapes.reel import TDF14, Reel, as_lines, punch
from port.weather.tapes.tape_hours import HOURS_A_DAY, TapeHours, date_key, tape_days

RECORDS_A_DAY, HOURS_A_RECORD, FIELDS_AN_HOUR = 4, 6, 8
_IDENTITY_FIELDS, _IDENTITY_WIDTH = 4, 15
_RECORD_MARK = ord("\\")
_TAPE_DECK = b"1440"


@dataclass(frozen=True)
class Tdf14:
    name: str
    identity: Integers
    """A row per day: station, year, month, day (IDATA)."""
    fields: Integers
    """Day by hour by field (IDD): the hour; tens and last character of wind, of temperature and
    of humidity; the character for cloud."""
    notices: tuple[Notice, ...]

    def days(self) -> Array:
        return tape_days(*self.identity[:, 1:].T)

    def within(self, period: Period) -> "Tdf14":
        kept = period.select(self.days(), self.name)
        return replace(self, identity=self.identity[kept], fields=self.fields[kept])


def read_tdf14(reel: Reel) -> Tdf14:
    columns = reel.fields()
    station, year, month, day = columns[:_IDENTITY_FIELDS]
    reel.check_dates(month, day, item=2)
    rows = np.arange(len(station))
    place = rows % RECORDS_A_DAY
    for slot in range(HOURS_A_RECORD):
        item = _IDENTITY_FIELDS + FIELDS_AN_HOUR * slot
        start = reel.column_of(item)
        blank = (reel.codes[:, start : start + 2] == BLANK).all(axis=1)
        wrong = (columns[item] != HOURS_A_RECORD * place + slot) & ~blank
        reel.refuse(wrong, item, "hour {} is out of its place in the day", columns[item])
    date = date_key(year, month, day)
    reel.refuse(date != date[rows - place], 1, "the date changes to {:06d} within a day", date)
    _check_record_marks(reel)
    if place[-1] != RECORDS_A_DAY - 1:
        cause = f"the last day has {place[-1] + 1} of its {RECORDS_A_DAY} records"
        raise reel.error(len(rows) - 1, TDF14.width - 1, cause)
    identity = np.stack(columns[:_IDENTITY_FIELDS], axis=1)[::RECORDS_A_DAY]
    fields = np.stack(columns[_IDENTITY_FIELDS:], axis=1).reshape(-1, HOURS_A_DAY, FIELDS_AN_HOUR)
    notices = reel.notices_with_oddities(station, date * RECORDS_A_DAY + place)
    return Tdf14(reel.name, identity, fields, notices)


def write_tdf14(hours: TapeHours) -> bytes:
    def signed(values: Array) -> list[Array]:
        units = np.abs(values) % 10
        last = np.where(values < 0, punched(units, MINUS_DIGITS), punched(units, PLUS_DIGITS))
        return [np.abs(values) // 10, last]

    fields = [
        np.broadcast_to(np.arange(HOURS_A_DAY), hours.wind.shape),
        *signed(hours.wind),
        *signed(hours.temperature),
        hours.humidity // 10,
        punched(hours.humidity % 10, PLAIN_DIGITS),
        punched_tenths(hours.cloud),
    ]
    observations = np.stack(fields, axis=2).reshape(-1, HOURS_A_RECORD * FIELDS_AN_HOUR)
    dates = [np.repeat(part, RECORDS_A_DAY) for part in hours.dates()]
    station = np.full(len(observations), hours.station)
    codes = punch(TDF14.statement, TDF14.width, [station, *dates, *observations.T])
    codes[:, : len(_TAPE_DECK)] = list(_TAPE_DECK)
    step = TDF14.observation_width
    codes[:, _IDENTITY_WIDTH + step - 1 :: step] = _RECORD_MARK
    return as_lines(codes)


def _check_record_marks(reel: Reel) -> None:
    """Only its closing mark shows that a record's sixth hour is whole and in its columns."""
    marked = reel.codes[:, -1] == _RECORD_MARK
    sixth_hour = reel.codes[:, -TDF14.observation_width :]
    if marked.mean() > 0.5 and not marked.all():
        rows = np.flatnonzero(~marked)
        cut = (sixth_hour[rows, 2:] != BLANK).any(axis=1) | (sixth_hour[rows, 1] == BLANK)
        if cut.any():
            raise reel.error(rows[cut][0], TDF14.width - 1, "the record lacks its closing mark")
