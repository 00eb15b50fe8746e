"""Checks of what a Python caller gives for a number, a word, or some months or hours."""

import math
import re
from collections.abc import Collection, Iterable
from numbers import Real
from typing import Any, TypeAlias, TypeVar

import numpy as np

from port.core.caller import option
from port.core.errors import InputError
from port.core.notices import Notice, notify
from port.core.words import in_a_list

Selection: TypeAlias = int | str | Iterable[int] | None
"""One number, several, or text like `6-8`. None, or an empty list, is all of them."""

MONTHS, HOURS = range(1, 13), range(24)
_MOST_LISTED = 12
_Choice = TypeVar("_Choice")


def refusal(name: str, value: object, wanted: str) -> InputError:
    """Make the error for a bad value of the argument `name`."""
    shown = " ".join(repr(value).split())
    if len(shown) > 40:
        shown = f"a value of type {type(value).__name__}"
    return InputError(f"{option(name)} is {shown}; give {wanted}", argument=name)


def real_number(name: str, value: Any, wanted: str = "a number") -> float | None:
    """Check a number, which may be spelt as text. None stays None."""
    if value is None:
        return None
    if isinstance(value, np.ndarray) and value.size == 1:
        value = value.item()
    if isinstance(value, bool) or not isinstance(value, Real | str):
        raise refusal(name, value, wanted)
    try:
        return float(value)
    except ValueError:
        raise refusal(name, value, wanted) from None


def whole_number(name: str, value: object, least: int = 0, most: float = math.inf) -> int:
    wanted = f"a whole number from {least} " + ("up" if most == math.inf else f"to {most}")
    number = real_number(name, value, wanted)
    if number is None or not number.is_integer() or not least <= number <= most:
        raise refusal(name, value, wanted)
    return value if isinstance(value, int) else int(number)


def switch(name: str, value: Any) -> bool:
    if value is not None and (not np.isscalar(value) or value not in (True, False)):
        raise refusal(name, value, "True or False")
    return bool(value)


def one_of(name: str, value: object, choices: Collection[_Choice]) -> _Choice:
    """Find the choice that `value` is, or names in any letter case."""
    if np.isscalar(value) and not isinstance(value, bool):
        for choice in choices:
            if value == choice:
                return choice
        for choice in choices:
            if str(value).lower() == str(choice).lower():
                return choice
    listed = [*map(str, choices)] or ["nothing"]
    if len(listed) > _MOST_LISTED:
        listed[_MOST_LISTED - 1 :] = ["another of them"]
    raise refusal(name, value, in_a_list(listed, "or"))


def names_in(value: object) -> list[str]:
    """List one name, or any collection of them. A name may be given as a number."""
    if value is None:
        return []
    if isinstance(value, str) or not isinstance(value, Iterable) or getattr(value, "ndim", 1) == 0:
        return [str(value)]
    return [str(each) for each in value]


def selected(name: str, value: Any, possible: range) -> tuple[int, ...] | None:
    """List the distinct numbers of a `Selection` in the order given, or return None for all."""
    if value is None:
        return None
    wanted = f"whole numbers from {possible[0]} to {possible[-1]}, or None for all"
    if isinstance(value, str):
        given = spans(value, possible)
    else:
        is_several = isinstance(value, Iterable) and getattr(value, "ndim", 1) > 0
        items = list(value) if is_several else [value]
        if not items:
            return None
        try:
            given = [whole_number(name, each) for each in items]
        except InputError:
            given = []
    numbers = tuple(dict.fromkeys(each for each in given if each in possible))
    if not numbers:
        raise refusal(name, value, wanted)
    if others := [str(each) for each in given if each not in possible]:
        limits = f"{name} run from {possible[0]} to {possible[-1]}"
        notify(Notice("option-unused", len(others), f"{limits}, so {others[0]} chooses nothing"))
    return numbers


def spans(text: str, possible: range) -> list[int]:
    """Expand numbers and ranges like `6-8,12-2`, or return nothing if one is bad."""
    numbers = []
    for part in text.split(","):
        ends = re.fullmatch(r"\s*([0-9]{1,2})\s*(?:[-\u2013]\s*([0-9]{1,2})\s*)?", part)
        low, high = (int(ends[1]), int(ends[2] or ends[1])) if ends else (-1, -1)
        if low not in possible or high not in possible:
            return []
        steps = range((high - low) % len(possible) + 1)
        numbers += [possible[(low - possible[0] + step) % len(possible)] for step in steps]
    return numbers
