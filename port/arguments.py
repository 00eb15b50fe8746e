"""Checks of what a Python caller gives for a number, a word, or some months or hours."""

import math
import re
from collections.abc import Collection, Iterable
from numbers import Real
from typing import Any, TypeAlias, TypeVar

import numpy as np

from port.errors import InputError

Selection: TypeAlias = int | str | Iterable[int] | None
"""One number, several, or text like `6-8`. None is all of them."""

MONTHS, HOURS = range(1, 13), range(24)
_MOST_LISTED = 12
_Choice = TypeVar("_Choice")


def refusal(name: str, value: object, wanted: str) -> InputError:
    shown = " ".join(repr(value).split())
    if len(shown) > 40:
        shown = f"a value of type {type(value).__name__}"
    return InputError(f"{name} is {shown}; give {wanted}")


def real_number(name: str, value: Any, wanted: str = "a number") -> float | None:
    """None stays None. Text that spells a number serves too."""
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
    """The choice that `value` is, or names in any letter case."""
    if np.isscalar(value) and not isinstance(value, bool):
        for choice in choices:
            if value == choice:
                return choice
        for choice in choices:
            if str(value).lower() == str(choice).lower():
                return choice
    *others, last = [*map(str, choices)][:_MOST_LISTED] or ["nothing"]
    if len(choices) > _MOST_LISTED:
        last = "another of them"
    raise refusal(name, value, f"{', '.join(others)} or {last}" if others else last)


def names_in(value: object) -> list[str]:
    """From one name or any collection of them. A name may be given as a number."""
    if value is None:
        return []
    if isinstance(value, str) or not isinstance(value, Iterable) or getattr(value, "ndim", 1) == 0:
        return [str(value)]
    return [str(each) for each in value]


def date_text(value: object) -> str | None:
    """A date or a time as text, so that 0 or [] is refused as a date and not taken for none."""
    return None if value is None else str(value).removesuffix(".000000000").removesuffix(".000000")


def selected(name: str, value: Any, possible: range) -> tuple[int, ...] | None:
    """The distinct numbers of a `Selection`, in the order given."""
    if value is None:
        return None
    if isinstance(value, str):
        numbers = spans(value, possible)
    else:
        is_several = isinstance(value, Iterable) and getattr(value, "ndim", 1) > 0
        try:
            numbers = [whole_number(name, each) for each in (value if is_several else [value])]
        except InputError:
            numbers = []
    if not numbers or not set(numbers) <= set(possible):
        wanted = f"one or more whole numbers from {possible[0]} to {possible[-1]}, or None for all"
        raise refusal(name, value, wanted)
    return tuple(dict.fromkeys(numbers))


def spans(text: str, possible: range) -> list[int]:
    """Numbers and ranges with commas between, or none if one is bad. A range may wrap: 12-2."""
    numbers = []
    for part in text.split(","):
        ends = re.fullmatch(r"\s*([0-9]{1,2})\s*(?:[-\u2013]\s*([0-9]{1,2})\s*)?", part)
        low, high = (int(ends[1]), int(ends[2] or ends[1])) if ends else (-1, -1)
        if low not in possible or high not in possible:
            return []
        steps = range((high - low) % len(possible) + 1)
        numbers += [possible[(low - possible[0] + step) % len(possible)] for step in steps]
    return numbers
