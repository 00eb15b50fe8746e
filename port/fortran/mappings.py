"""A deck given as Python data, written out as text so that it meets the same checks as a file."""

import os
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, TypeAlias

import numpy as np
from f90nml.namelist import Cogroup, Namelist

from port.core.errors import InputError
from port.reading import Source

DeckSource: TypeAlias = Source | Mapping[str, Any] | Sequence[Mapping[str, Any]]
"""A deck as a file, or one case as a mapping of names to values, or a list of such cases.

An `f90nml.Namelist` may be one case or a whole file.
"""


def as_file(source: DeckSource, group: str) -> Source:
    """`source` as a file. Python data gives a line for each case."""
    if isinstance(source, str | bytes | os.PathLike) or not isinstance(source, Mapping | Sequence):
        return source
    lines = (f"&{name} {_assignments(case)}&END\n" for name, case in _cases(source, group))
    return "".join(lines).encode()


def _cases(source: Any, group: str) -> Iterator[tuple[str, Mapping[str, Any]]]:
    """Each case, after the name of its group if it knows one, or else `group`."""
    if isinstance(source, Cogroup):
        group = source.key
    for part in [source] if isinstance(source, Mapping) else source:
        if isinstance(part, Namelist) and _holds_groups(part):
            yield from part.items()
        elif isinstance(part, Mapping):
            yield group, part
        else:
            kind = type(part).__name__
            raise InputError(f"a case is a mapping of names to values, and not of type {kind}")


def _holds_groups(namelist: Namelist) -> bool:
    return bool(namelist) and all(isinstance(value, Namelist) for _, value in namelist.items())


def _assignments(case: Mapping[str, Any]) -> str:
    if not isinstance(case, Namelist):
        return "".join(f"{name}={_constant(value)}," for name, value in case.items())
    text = ""
    for name, value in case.items():
        elements = value if isinstance(value, list | tuple) else [value]
        constants = ",".join("" if each is None else _constant(each) for each in elements)
        text += f"{name}{_subscript(case, name)}={constants},"
    return text


def _subscript(case: Namelist, name: str) -> str:
    if name in case.start_index:
        starts = (":" if start is None else str(start) for start in case.start_index[name])
        return f"({','.join(starts)})"
    if case.default_start_index is not None and isinstance(case[name], list):
        return f"({case.default_start_index})"
    return ""


def _constant(value: Any) -> str:
    if isinstance(value, str | os.PathLike):
        return "'" + str(value).replace("'", "''") + "'"
    if isinstance(value, list | tuple) or np.ndim(value):
        return ",".join(map(_constant, value))
    return str(value)
