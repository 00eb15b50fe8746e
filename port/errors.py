"""How a run reports trouble: an error that stops it, or a notice that goes with its result."""

import warnings
from collections.abc import Iterable
from dataclasses import dataclass
from difflib import get_close_matches
from typing import Any


class InputError(ValueError):
    """Bad input. It is a `ValueError` whose message names the file, the place and the cause."""


class OutputError(InputError):
    """An output cannot be written where the user asked."""


class StoppedEarly(InputError):
    """An `InputError` for a run that the original program ended with a printed message.

    Attributes
    ----------
    result
        The result that the function would have returned, with all that was done until then.
    """

    def __init__(self, message: str, result: Any = None) -> None:
        super().__init__(message)
        self.result = result


@dataclass(frozen=True)
class Notice:
    """A warning that goes with a result, in its `warnings`.

    Attributes
    ----------
    code : str
        A short name for the kind of warning, which stays the same in later releases.
    count : int
        How many values, hours or rows it concerns.
    message : str
        The warning in words, which may change.
    """

    code: str
    count: int
    message: str

    def __str__(self) -> str:
        return self.message


class KnownDefect(Notice):
    """A `Notice` of what a defect of the original program did to this run.

    Attributes
    ----------
    code, count, message
        As in `Notice`. The program's page of the manual explains each code.
    """


class InputWarning(UserWarning):
    """The Python warning for each `Notice` about the input.

    Attributes
    ----------
    notice : Notice
        The same warning as it stands in the result's `warnings`.
    """

    def __init__(self, notice: Notice) -> None:
        super().__init__(notice)
        self.notice = notice


def warn_of(notice: Notice, *, stacklevel: int = 1) -> None:
    warnings.warn(InputWarning(notice), stacklevel=stacklevel + 1)


def suggestion(word: str, known: Iterable[str]) -> str:
    """'; did you mean X?' for the known word nearest to `word`, or nothing if none is near."""
    lookalikes = str.maketrans("ILO", "110")
    by_shape = {name.upper().translate(lookalikes): name for name in known}
    nearest = get_close_matches(word.upper().translate(lookalikes), by_shape, n=1)
    return f"; did you mean {by_shape[nearest[0]]}?" if nearest else ""


def excerpt(text: str, width: int = 30) -> str:
    """A piece of the user's input, short and safe to show on a terminal."""
    return repr(text if len(text) <= width else text[:width] + "...")


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
