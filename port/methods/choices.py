"""An argument that must be one of a few values."""

from collections.abc import Collection
from typing import Any, TypeVar

import numpy as np

from port.errors import InputError, excerpt

_Choice = TypeVar("_Choice")


def one_of(argument: str, given: Any, choices: Collection[_Choice]) -> _Choice:
    """The choice that equals `given`."""
    if np.isscalar(given):
        for choice in choices:
            if choice == given:
                return choice
    known = excerpt(", ".join(map(str, choices)), 70)
    raise InputError(f"`{argument}` cannot be {excerpt(str(given))}; choose from {known}")
