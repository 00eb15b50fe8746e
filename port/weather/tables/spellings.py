"""Numbers, dates and names as people and spreadsheets spell them."""

import re
import unicodedata
from collections.abc import Iterable
from datetime import date
from functools import cache
from typing import NamedTuple, TypeVar

from port.core.arrays import Array

MISSING = frozenset(
    [
        "",
        "na",
        "n/a",
        "nan",
        "nat",
        "null",
        "none",
        "m",
        "mm",
        "missing",
        "-",
        "--",
        "---",
        ".",
        "?",
        "#n/a",
    ]
)
DATE_ORDERS = ("dmy", "mdy")

_NUMBER = re.compile(r"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]{1,3})?")
_GROUPED = re.compile(r"[+-]?[1-9][0-9]{0,2}([.,' ])[0-9]{3}(?:\1[0-9]{3})*(?:(?!\1)([.,])[0-9]*)?")
_ONE_MARK = re.compile(r"[+-]?[0-9]*([.,])[0-9]+(?:[eE][+-]?[0-9]+)?")
_PLAIN = str.maketrans("\u2212\u2013\u2014\xa0\u202f\u2009\u2019", "---   '") | {
    wide: wide - 0xFEE0 for wide in range(0xFF01, 0xFF5F)
}

_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_CLOCK = re.compile(
    r"(?:^|(?<=\d)t|[ _,]+(?:at )?|(?<=\d{8}):)(\d{1,2})(?::(\d\d)(?::(\d\d(?:[.,]\d+)?))?|"
    r"(?= ?[ap]\.?m))"
    r" ?(?:([ap])\.?m\.?)? ?(z|utc|gmt)?(?: ?([+-])(\d\d?):?(\d\d)?)?$"
)
_WEEKDAY = re.compile(r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? ")
_SPREADSHEET_DAY_ZERO = date(1899, 12, 30).toordinal()
_UNIX_DAY_ZERO = date(1970, 1, 1).toordinal()
_FIRST_SHORT_YEAR = 1940
_DAY = 86400

_Years = TypeVar("_Years", int, Array)


class Moment(NamedTuple):
    """A date and time as written, before it is known whether the day or the month comes first."""

    year: int
    first: int
    second: int
    order: str
    """mdy or dmy, or empty if the spelling does not tell."""
    seconds: int
    offset: float
    """From UTC [h], or NaN if none is written."""
    short_year: bool = False

    def epoch_seconds(self, order: str) -> int:
        month, day = (self.first, self.second)[:: 1 if (self.order or order) == "mdy" else -1]
        return (date(self.year, month, day).toordinal() - _UNIX_DAY_ZERO) * _DAY + self.seconds


def key(name: str) -> str:
    """A name without its case, spacing or punctuation."""
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKC", name).casefold())


class StationIndex:
    """Finds the same name, or one that differs only by case or by zeros a spreadsheet dropped."""

    def __init__(self, stations: Iterable[str]) -> None:
        self._stations = list(stations)
        self._exact: dict[str, int] = {}
        self._alike: dict[str, int] = {}
        for place, name in enumerate(self._stations):
            if self._exact.setdefault(name, place) == place:
                loose = key(name).lstrip("0")
                self._alike[loose] = -1 if loose in self._alike else place

    def place(self, name: str) -> int:
        """-1 if no station is like it, or several are."""
        if name in self._exact:
            return self._exact[name]
        return self._alike.get(key(name).lstrip("0"), -1)

    def match(self, name: str) -> str | None:
        return None if (place := self.place(name)) < 0 else self._stations[place]


def full_year(short: _Years) -> _Years:
    year: _Years = _FIRST_SHORT_YEAR + (short - _FIRST_SHORT_YEAR) % 100
    return year


def decimal_marks(texts: Iterable[str]) -> set[str]:
    """The marks that these numbers prove to be decimal ones. `1,234` proves nothing."""
    marks = set()
    for text in texts:
        if grouped := _GROUPED.fullmatch(text.translate(_PLAIN)):
            if grouped[2] or (text.count(grouped[1]) > 1 and grouped[1] in ".,"):
                marks.add(grouped[2] or ".,".replace(grouped[1], ""))
        elif single := _ONE_MARK.fullmatch(text.translate(_PLAIN)):
            marks.add(single[1])
    return marks


def number(text: str, decimal_mark: str) -> float:
    """NaN for a missing value. Raises ValueError for what is not a number."""
    if decimal_mark == "." and _NUMBER.fullmatch(text):
        return float(text)
    text = text.translate(_PLAIN).strip()
    if text.lower() in MISSING:
        return float("nan")
    if (grouped := _GROUPED.fullmatch(text)) and (grouped[1] != decimal_mark or grouped[2]):
        text = text.replace(grouped[1], "")
    if not _NUMBER.fullmatch(text := text.replace(",", ".")):
        raise ValueError("is not a number")
    return float(text)


def moment(text: str) -> Moment:
    """Raises ValueError for what is not a date, with or without a time."""
    text = _WEEKDAY.sub("", " ".join(text.translate(_PLAIN).lower().split()))
    if compact := re.fullmatch(
        r"((?:1[6-9]|2\d)\d{6})[t :_-]?(\d\d)(?::?(\d\d))?(\d\d)?(z?)", text
    ):
        text = "{} {}:{}:{}{}".format(*compact.groups("00"))
    elif spaced := re.fullmatch(r"(\d{4}[-/ ]\d\d?[-/ ]\d\d?)[t ](\d\d?)(\d\d)? ?(z|utc)?", text):
        text = f"{spaced[1]} {spaced[2]}:{spaced[3] or '00'}{spaced[4] or ''}"
    elif re.fullmatch(r"[1-6]\d{4}([.,]\d+)?", text):
        days, minutes = divmod(round(float(text.replace(",", ".")) * 1440), 1440)
        day = date.fromordinal(_SPREADSHEET_DAY_ZERO + days)
        return Moment(day.year, day.month, day.day, "mdy", 60 * minutes, float("nan"))
    seconds, offset = 0, float("nan")
    if found := _CLOCK.search(text):
        (seconds, offset), text = _clock(found), text[: found.start()]
    year, first, second, order = _date(text)
    if year >= 100:
        return Moment(year, first, second, order, seconds, offset)
    return Moment(full_year(year), first, second, order, seconds, offset, short_year=True)


def _clock(found: re.Match[str]) -> tuple[int, float]:
    hour, minute = int(found[1]), int(found[2] or 0)
    second = round(float((found[3] or "0").replace(",", ".")))
    if minute > 59 or second > 60 or hour > (12 if found[4] else 24) or (hour == 24 and minute):
        raise ValueError("has an impossible time of day")
    if found[4]:
        hour = hour % 12 + 12 * (found[4] == "p")
    offset = 0.0 if found[5] else float("nan")
    if found[6]:
        offset = int(found[6] + "1") * (int(found[7]) + int(found[8] or 0) / 60)
    return 3600 * hour + 60 * minute + second, offset


@cache
def _date(text: str) -> tuple[int, int, int, str]:
    if iso := re.fullmatch(r"(\d{4})(?:(\d\d)(\d\d)|[-/. ](\d\d?)[-/. ](\d\d?)\.?)", text):
        return int(iso[1]), int(iso[2] or iso[4]), int(iso[3] or iso[5]), "mdy"
    if plain := re.fullmatch(r"(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4}|\d\d)", text):
        return int(plain[4]), int(plain[1]), int(plain[3]), "dmy" if plain[2] == "." else ""
    words = re.findall(r"[a-z]+|\d+", re.sub(r"(?<=\d)(st|nd|rd|th)\b", "", text))
    numbers = [word for word in words if word.isdigit()]
    months = [_MONTHS.index(word[:3]) + 1 for word in words if word[:3] in _MONTHS]
    if (len(words), len(numbers), len(months)) == (3, 2, 1):
        day, year = numbers[::-1] if len(numbers[0]) == 4 else numbers
        if len(year) in (2, 4) and len(day) <= 2:
            return int(year), months[0], int(day), "mdy"
    raise ValueError("is not a date; write it like 2024-07-31 or 2024-07-31 14:00")
