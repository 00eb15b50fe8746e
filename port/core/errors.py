"""The errors that stop a run."""

from typing import Any


class InputError(ValueError):
    """Bad input. It is a `ValueError` whose message names the file, the place and the cause.

    Attributes
    ----------
    source : str or None
        The file, or other input, that is at fault.
    line : int or None
        The line of that file.
    argument : str or None
        The argument that is at fault, by its name in Python.
    """

    def __init__(
        self,
        *cause: object,
        source: object = None,
        line: int | None = None,
        argument: str | None = None,
    ) -> None:
        self.source = None if source is None else str(source)
        self.line = None if line is None else int(line)
        self.argument = argument
        if source is not None:
            place = self.source if line is None else f"{self.source}, line {line}"
            cause = (f"{place}: {cause[0]}",)
        super().__init__(*cause)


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
