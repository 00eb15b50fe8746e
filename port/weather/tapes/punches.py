"""A digit under a zone punch, as one character: the Weather Bureau's way to sign a number."""

from collections import Counter
from dataclasses import replace

import numpy as np

from port.core.arrays import Array, Integers, Mask
from port.core.notices import Notices
from port.core.words import counted
from port.reading import Text
from port.reading.text import character

PLUS_DIGITS, MINUS_DIGITS, PLAIN_DIGITS = b"{ABCDEFGHI", b"}JKLMNOPQR", b"0123456789"
X_PUNCH = ord("-")
"""The minus zone alone: ten tenths of cloud, or a temperature below zero."""
OVERCAST = 10
_MISSING = b" *"
_GERMAN_PAGE = {"\xe4": "{", "\xfc": "}"}
"""What EBCDIC page 273 makes of a zero under a plus or a minus punch."""
_MOST_NAMED = 5

_DIGIT = np.full(256, -1, dtype=np.int64)
for _zone in (PLUS_DIGITS, MINUS_DIGITS, PLAIN_DIGITS):
    _DIGIT[list(_zone)] = range(10)


def digit(codes: Array) -> Integers:
    """The digit under any zone, or -1 for a blank, an asterisk or any other character."""
    digits: Integers = _DIGIT[codes]
    return digits


def has_zone(codes: Array, zone: bytes) -> Mask:
    members = np.zeros(256, dtype=bool)
    members[list(zone)] = True
    found: Mask = members[codes]
    return found


def sign(codes: Array) -> Integers:
    return np.where(has_zone(codes, MINUS_DIGITS), -1, 1)


def tenths(codes: Array) -> Integers:
    """Cloud cover, or -1."""
    return np.where(codes == X_PUNCH, OVERCAST, digit(codes))


def punched(digits: Array, zone: bytes) -> Array:
    """Character codes for `digits`, which are floats, with NaN kept for a missing one."""
    codes = np.frombuffer(zone, dtype=np.uint8)[np.nan_to_num(digits).astype(np.int64)]
    return np.where(np.isnan(digits), np.nan, codes)


def punched_tenths(cloud: Array) -> Array:
    return np.where(cloud == OVERCAST, X_PUNCH, punched(cloud % 10, PLAIN_DIGITS))


def in_usual_page(text: Text) -> Text:
    """A tape that came through the German code page, with its punches and record marks put back."""
    if text.content.isascii():
        return text
    for letter, usual in _GERMAN_PAGE.items():
        how = f"is read as the punch {usual}, for which it stands in EBCDIC page 273"
        text = text.replaced(rf"(?<=\d){letter}", usual, "code-page", how)
    return replace(text, content=text.content.replace("\xd6", "\\"))


def unknown_punches(
    name: str,
    records: list[str],
    codes: Array,
    numbers: Integers,
    columns: dict[int, str],
    notices: Notices,
) -> None:
    """Warn of each character in `columns` that is no digit, blank or asterisk.

    `columns` gives the other characters that each may hold, and `numbers` each row's record.
    """
    places = []
    for (column, also), held in zip(
        columns.items(), codes.take(list(columns), axis=1).T, strict=True
    ):
        known = PLUS_DIGITS + MINUS_DIGITS + PLAIN_DIGITS + _MISSING + also.encode()
        unknown = ~has_zone(held, known)
        places += [(number, column) for number in numbers[unknown].tolist()]
    places.sort()
    found = [records[number - 1][column] for number, column in places]
    counts = Counter(found)
    named = counts.most_common(_MOST_NAMED)
    for one, count in named:
        number, column = places[found.index(one)]
        message = (
            f"{name}, record {number}, column {column + 1}: {character(one)} is not a digit or a "
            f"zone punch, so its value is lost ({counted(count, 'place')} in all); "
            "replace it by the character that was punched"
        )
        notices.add("unknown-punch", count, message)
    if rest := len(found) - sum(count for _, count in named):
        message = f"{name}: other unknown characters stand in {counted(rest, 'place')}"
        notices.add("unknown-punch", rest, message)
