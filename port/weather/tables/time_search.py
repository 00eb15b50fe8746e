"""Finds the columns of a table's times by their values, where their names do not tell."""

import re
from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import NamedTuple

from port.weather.tables.row_kinds import CLOCK_TIME, kind_of
from port.weather.tables.spellings import MISSING, moment
from port.weather.tables.stamps import counts_days

_ROWS_SAMPLED = 1500  # more than a day of minutes
_YEAR = re.compile(r"(18|19|20|21)\d\d")
_DIGITS_OF_A_DATE = re.compile(r"(18|19|20|21)\d\d[01]\d[0-3]\d(\d\d){0,3}")
_UNIX_TIME = re.compile(r"1\d{9}(\d{3})?")
_TIME_OF_DAY = re.compile(r"(?<![\d:+-])(?!0?0:00)\d\d?:\d\d")
_MOST = 0.9  # one slip must not hide a column


class Readings(NamedTuple):
    """The ways to read a table's times, each a list of columns."""

    choices: list[list[str]]
    certain: bool = True


class TimeSearch:
    """`cells` gives so many of a column's first cells. Those in `others` are no part of a time."""

    def __init__(
        self, names: Sequence[str], cells: Callable[[int, int], list[str]], others: Sequence[str]
    ) -> None:
        self._names, self._cells, self._others = list(names), cells, others

    def readings(self) -> Readings:
        """Find a column of dates, or one for each part of a date, and the time of day with it."""
        starts = [self._cells(place, 3) for place in range(len(self._names))]
        dated = [at for at, start in enumerate(starts) if any(map(_could_be_date, start))]
        columns = {tuple(self._column(at)): at for at in dated[::-1] if self._holds_dates(at)}
        changing = [at for cells, at in columns.items() if len(set(cells)) > 1]
        if changing:
            return self._of_dates(changing)
        for at, start in enumerate(starts):
            if _YEAR.fullmatch(start[0]) and (found := self._of_parts(at)).choices:
                return found
        return self._of_dates(list(columns.values()))

    def with_clock(self, columns: Sequence[str]) -> list[list[str]]:
        """Add each column that could be the time of day, if `columns` hold only repeated dates."""
        places = [self._names.index(name) for name in columns]
        start = list(zip(*(self._cells(at, 30) for at in places), strict=True))
        if len(set(start)) == len(start) or _TIME_OF_DAY.search(" ".join(map(" ".join, start))):
            return [list(columns)]
        days = list(zip(*map(self._column, places), strict=True))
        same_day = [row for row, (one, other) in enumerate(pairwise(days)) if one == other]
        has_hour = len(columns) > (3 if _YEAR.fullmatch(start[0][0]) else 1)
        if has_hour or not same_day or re.fullmatch(r"\d{9,}", start[0][0]):
            return [list(columns)]
        after = max(places) + 1
        clocks = [
            at
            for at in range(len(self._names))
            if at not in places
            and CLOCK_TIME.fullmatch(self._cells(at, 1)[0])
            and _runs_on(list(map(_seconds, self._column(at))), same_day)
        ]
        if after in clocks or len(clocks) == 1:
            found = [[after if after in clocks else clocks[0]]]
        else:
            found = [[at] for at in clocks] or [self._hour_and_minute(after, same_day, len(days))]
        return [[*columns, *(self._names[at] for at in each)] for each in found]

    def _is_clock(self, name: str) -> bool:
        return bool(CLOCK_TIME.fullmatch(self._cells(self._names.index(name), 1)[0]))

    def _column(self, place: int) -> list[str]:
        return self._cells(place, _ROWS_SAMPLED)

    def _holds_dates(self, place: int) -> bool:
        cells = self._column(place)[:200]
        if _UNIX_TIME.fullmatch(cells[0]) and not _DIGITS_OF_A_DATE.fullmatch(cells[0]):
            rising = sum(one < other for one, other in pairwise(cells))
            return all(map(_UNIX_TIME.fullmatch, cells)) and rising > _MOST * (len(cells) - 1)
        return 2 * sum(map(_could_be_date, cells)) > len(cells)

    def _of_dates(self, places: list[int]) -> Readings:
        choices = []
        for at in sorted(places):
            beside = self._names[at + 1 : at + 2]
            start = self._column(at)[:30]
            if beside and ":" not in "".join(start) and len(start) == 1:  # one row shows no run
                choices.append([self._names[at], *filter(self._is_clock, beside)])
            else:
                choices += self.with_clock([self._names[at]])
        return Readings(choices)

    def _of_parts(self, year: int) -> Readings:
        """Read the columns beside a year as month and day, in either order, or a day's number."""
        if not self._whole(year, 1800, 2200):
            return Readings([])
        after = [self._column(at) for at in range(year + 1, min(year + 3, len(self._names)))]
        if self._whole(year + 1, 1, 366) and counts_days(after):
            orders = [[year, year + 1]]
        else:
            around = ((year + 1, year + 2), (year - 1, year - 2), (year - 2, year - 1))
            orders = [[year, m, d] for m, d in around if self._whole(m, 1, 12)]
            orders = [order for order in orders if self._whole(order[2], 1, 31)]
        if len(orders) > 1:  # the day changes more often than the month
            orders = [o for o in orders if self._changes(o[2]) > self._changes(o[1])] or orders
        choices = [c for order in orders for c in self.with_clock([self._names[a] for a in order])]
        # Alone, a short run of days could as well be the hours of a day that is numbered.
        has_clock = bool(choices) and len(choices[0]) > len(orders[0])
        has_days = bool(orders) and max(self._whole(orders[0][-1], 1, 366)) > 24
        if choices and len(self._column(year)) == 1 and self._whole(max(orders[0]) + 1, 0, 24):
            return Readings([[*choices[0], self._names[max(orders[0]) + 1]]], certain=False)
        return Readings(choices, certain=has_clock or has_days)

    def _hour_and_minute(self, at: int, same_day: list[int], count: int) -> list[int]:
        """Take whole numbers for hours if they run on through each day, and reach its end."""
        hours = self._whole(at, 0, 2400)
        if not hours or self._names[at] in self._others:
            return []
        top = max(hours)
        if top > 24 and (top < 100 or any(each % 100 > 59 for each in hours)):
            return []
        one_day = len(same_day) == count - 1
        if not one_day and top < (18 if top <= 24 else 1800):
            return []
        if _runs_on(hours, same_day):
            return [at]
        if top <= 24 and (minutes := self._whole(at + 1, 0, 59)):
            both = [60 * hour + minute for hour, minute in zip(hours, minutes, strict=True)]
            if _runs_on(both, same_day):
                return [at, at + 1]
        return [at] if top <= 24 and _runs_on(hours, _unrepeated(hours, same_day)) else []

    def _whole(self, place: int, least: int, most: int) -> list[int]:
        """Give a column's numbers if all are whole and in range, and otherwise none."""
        if not 0 <= place < len(self._names):
            return []
        found = [re.fullmatch(r"([0-9]{1,4})(\.0)?", cell) for cell in self._column(place)]
        numbers = [int(each[1]) if each else -1 for each in found]
        return numbers if least <= min(numbers) and max(numbers) <= most else []

    def _changes(self, place: int) -> int:
        return sum(one != other for one, other in pairwise(self._column(place)))


def _could_be_date(cell: str) -> bool:
    if kind_of(cell) == "time":
        return not CLOCK_TIME.fullmatch(cell)
    if cell.lower() in MISSING or not re.fullmatch(r"\d{8,14}|\d\d?\.\d\d?\.\d{2,4}", cell):
        return False
    try:
        moment(cell).epoch_seconds("mdy")
    except ValueError:
        return bool(_UNIX_TIME.fullmatch(cell))
    return bool("." in cell or _DIGITS_OF_A_DATE.fullmatch(cell))


def _seconds(cell: str) -> int:
    """Give a time of day in seconds, or -1 for what is none."""
    if not (found := CLOCK_TIME.fullmatch(cell)):
        return -1
    hour = int(found[1]) % 12 + 12 * (found[4] in "pP") if found[4] else int(found[1])
    return 3600 * hour + 60 * int(found[2]) + int(found[3] or 0)


def _unrepeated(values: list[int], rows: list[int]) -> list[int]:
    return [row for row in rows if values[row] != values[row + 1]]


def _runs_on(values: list[int], rows: list[int]) -> bool:
    """Tell whether the values rise, or fall, from most of `rows` to the row after."""
    if values and max(values) > 2400:  # clock times, which several stations may share
        rows = _unrepeated(values, rows)
    rising = sum(values[row] < values[row + 1] for row in rows)
    falling = sum(values[row] > values[row + 1] for row in rows)
    return bool(rows) and max(rising, falling) >= _MOST * len(rows)
