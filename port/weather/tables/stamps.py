"""Which columns of a table hold its times, and one spelling of each row's time from them."""

import re
from calendar import isleap
from collections.abc import Callable, Sequence
from datetime import date, timedelta
from functools import cache

from port.weather.tables.spellings import full_year, key
from port.weather.tables.zones import zone_hours

TIME_NAMES = ("datetime", "timestamp", "valid", "date", "time", "datum", "validtime", "day")
# These yield to a column for each part of the date.
_RARER_NAMES = (
    *("messdatum", "yyyymmddhhmm", "yyyymmddhh", "yyyymmdd", "timestampstart", "obsdate"),
    *("unixtime", "unixtimestamp", "epoch", "epochtime", "fecha"),
)
_YEAR = ("year", "yyyy", "yr", "yy", "jahr")
_MONTH = ("month", "mo", "mon", "monat")
_DAY = ("day", "dy", "dd", "tag")
_DAY_OF_YEAR = ("doy", "dayofyear", "yday", "jday", "julianday", "julian", "jul")
_HOUR = ("hour", "hr", "hh", "hhmm", "hrmn", "hourminute", "stunde", "uhrzeit")
_MONTH_AND_DAY = r"(0[1-9]|1[0-2])(0[1-9]|[12]\d|3[01])"
_HOUR_DIGITS = r"([01]\d|2[0-4])"
_COMPACT = re.compile(rf"(18|19|20)\d\d{_MONTH_AND_DAY}{_HOUR_DIGITS}")
_OTHER_COMPACT = re.compile(
    rf"\d\d{_MONTH_AND_DAY}{_HOUR_DIGITS}[0-5]\d"
    rf"|(19|20)\d\d[0-3]\d\d{_HOUR_DIGITS}([0-5]\d[0-5]\d)?"
)
_UNIX_TIME = re.compile(r"(?:[0-9]{9,10}|[0-9]{13})(?:\.[0-9]*)?")


def bare(name: str) -> str:
    """A column's name without its note in brackets or its clock."""
    return key(re.sub(r"[(\[].*|[ _,](utc|gmt|lst|local)( ?[-+][\d:]+)? *$", "", name.lower()))


def names_a_time(row: Sequence[str]) -> bool:
    names = set(map(bare, row))
    has_parts = names.intersection(_YEAR) and names.intersection(_DAY + _DAY_OF_YEAR)
    return bool(has_parts or names.intersection(TIME_NAMES + _RARER_NAMES))


def find_columns(names: Sequence[str], cells: Callable[[str, int | None], list[str]]) -> list[str]:
    """Find a date and time in one column, in two, or in one for each part; or find none.

    `cells` gives so many of a column's first cells, or all of them for None.
    """
    named = {bare(name): name for name in names[::-1]}

    def first(choices: Sequence[str]) -> str | None:
        return next((named[each] for each in choices if each in named), None)

    def after(name: str | None, choices: Sequence[str]) -> str | None:
        """For a name such as `mm` or `min`, which only its place makes a part of the time."""
        following = names[names.index(name) + 1 :] if name else []
        return following[0] if following and bare(following[0]) in choices else None

    whole, hour = first(TIME_NAMES[:-1]), first(_HOUR)
    minute = first(["minute"]) or after(hour, ("mm", "mn", "min", "mi"))
    if whole in (None, first(["time"])) and (year := first(_YEAR)):
        month, day = first(_MONTH) or after(year, ["mm"]), first(_DAY)
        clock = [hour, minute] if hour else [whole]
        if month and day:
            return list(filter(None, [year, month, day, *clock]))
        if day and not any(
            cell.isdecimal() and 31 < int(cell[:4]) < 367 for cell in cells(day, None)
        ):
            day = None
        day = first(_DAY_OF_YEAR) or day
        if day and not (whole and len(cells(whole, 1)[0]) > len("00:00:00")):
            return list(filter(None, [year, day, *clock]))
    if not (whole := whole or first(_RARER_NAMES)):
        return []
    start = cells(whole, 30)
    if ":" in "".join(start).replace("00:00:00", "") or re.match(r"\d{9}", start[0]):
        return [whole]
    if (time := first(["time"])) and time != whole:
        return [whole, time]
    if hour:
        return list(filter(None, [whole, hour, minute]))
    for name in names:
        is_clock = zone_hours(name) is not None or bare(name) in ("cst", "lst", "localtime", "zeit")
        if is_clock and re.match(r"\d\d?:\d\d", cells(name, 1)[0]):
            return [whole, name]
    return [whole]


def joined(names: Sequence[str], columns: list[list[str]]) -> list[str]:
    """One spelling for each row, from a date or its parts, and a time or its parts."""
    if len(columns) == 1:
        return columns[0]
    columns = [list(map(cache(_whole), column)) for column in columns]
    has_year = bool(re.fullmatch(r"\d{4}|\d\d", columns[0][0]))
    named_day, named_month = bare(names[1]) in _DAY + _DAY_OF_YEAR, bare(names[1]) in _MONTH
    by_values = len(columns[0][0]) == 4 and not named_month and counts_days(columns[1:3])
    if has_year and (named_day or by_values):
        days, clock = list(map(cache(_numbered_day), *columns[:2])), columns[2:]
    elif len(columns) > 3 or (len(columns) == 3 and len(columns[0][0]) < 5):
        short_first = bare(names[0]) in _YEAR and len(columns[0][0]) == 2
        years = list(map(_year, columns[0])) if short_first else columns[0]
        days, clock = list(map("-".join, zip(years, *columns[1:3], strict=True))), columns[3:]
    else:
        days, clock = [cell.removesuffix(" 00:00:00") for cell in columns[0]], columns[1:]
    if not clock:
        return days
    if len(clock) > 1:
        times = [":".join(part.zfill(2) for part in parts) for parts in zip(*clock, strict=True)]
    else:
        times = _times_of_day(clock[0])
    return list(map(" ".join, zip(days, times, strict=True)))


def counts_days(after_year: Sequence[list[str]]) -> bool:
    """Tell whether the column after a year numbers its days, and not its months.

    It does if it is often over 12, or if it changes when the next column has run through a day.
    """
    numbers = [
        [int(cell) for cell in column if re.fullmatch("[0-9]{1,4}", cell)] for column in after_year
    ]
    if not numbers or not numbers[0]:
        return False
    if 3 * sum(12 < each < 367 for each in numbers[0]) > len(numbers[0]):
        return True
    last = max(numbers[1], default=0) if len(numbers) > 1 else 0
    return len(set(numbers[0])) > 1 and last in (23, 24, 2300, 2400) and len(set(numbers[1])) > 22


def unix_seconds(name: str, cells: Sequence[str]) -> dict[str, int] | None:
    """Each cell's seconds since 1970, if the column counts those or their thousandths.

    Ten digits may also spell a date and an hour, so the whole column decides.
    """
    if not _UNIX_TIME.fullmatch(cells[0]):
        return None
    distinct = set(cells)
    counts = [cell for cell in distinct if _UNIX_TIME.fullmatch(cell)]
    if not re.search("unix|epoch", name.lower()):
        for spelling in (_COMPACT, _OTHER_COMPACT):
            if 2 * sum(bool(spelling.fullmatch(cell)) for cell in counts) >= len(counts):
                return None
    if 2 * len(counts) <= len(distinct):
        return None
    return {c: round(float(c) / (1000 if len(c.split(".")[0]) > 10 else 1)) for c in counts}


def _whole(cell: str) -> str:
    return re.sub(r"^(\d+)[.,]0+$", r"\1", cell)


def _year(cell: str) -> str:
    return str(full_year(int(cell))) if re.fullmatch(r"\d\d?", cell) else cell


def _numbered_day(year: str, day: str) -> str:
    """Day 1.5 is noon on 1 January. What is no such day is left for the reader to refuse."""
    year = _year(year)
    if re.fullmatch(r"[12]\d{3}", year) and re.fullmatch(r"\d{1,3}([.,]\d+)?", day):
        days, minutes = divmod(round(float(day.replace(",", ".")) * 1440), 1440)
        if 1 <= days <= 365 + isleap(int(year)):
            whole = date(int(year), 1, 1) + timedelta(days - 1)
            return f"{whole} {minutes // 60}:{minutes % 60:02}" if minutes else str(whole)
    return f"{year} day {day}"


def _times_of_day(cells: list[str]) -> list[str]:
    """Beside 100 or 2400, the number 30 is half past midnight."""
    spelt = {cell: cell for cell in set(cells)}
    numbers = [cell for cell in spelt if cell.isdecimal()]
    has_minutes = 2 * sum(len(cell) > 2 for cell in numbers) >= len(numbers)
    for cell in spelt:
        if cell.isdecimal() and has_minutes:
            spelt[cell] = f"{cell[:-2] or 0}:{cell[-2:]:0>2}"
        elif cell.isdecimal():
            spelt[cell] = f"{cell}:00"
        elif (half := re.fullmatch(r"(\d\d?)[.,]5", cell)) and len(spelt) > 3:
            # 1.30 could be hours and minutes, and 0.5 alone could be half of a day.
            spelt[cell] = f"{half[1]}:30"
    return [spelt[cell] for cell in cells]
