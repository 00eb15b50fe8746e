"""A Python caller's arguments, in the form that the code uses, or else refused."""

from collections.abc import Collection, Iterable
from numbers import Integral

from port.errors import InputError, excerpt


def one_of(name: str, value: object, choices: Collection[str]) -> str:
    """The choice that `value` names, in any letter case."""
    for choice in choices:
        if isinstance(value, str) and value.lower() == choice.lower():
            return choice
    raise InputError(f"`{name}` cannot be {excerpt(str(value))}; choose from {', '.join(choices)}")


def whole_number(name: str, value: object) -> int:
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < 0:
        raise InputError(f"`{name}` cannot be {excerpt(str(value))}; give a whole number from 0 up")
    return int(value)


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
