"""A NAMELIST statement: the names, types and sizes that a program's deck may set."""

from typing import Any, NamedTuple, TypeAlias

Values: TypeAlias = dict[str, Any]

WORD = 4


class Variable(NamedTuple):
    """`kind` is real, integer, logical, text, or heading: four characters to a REAL word."""

    kind: str
    default: Any
    size: int = 1


HEADING = Variable("heading", " " * 80, size=20)


class Group:
    """A NAMELIST statement. Each variable's type and size follow from its first value."""

    def __init__(self, name: str, /, **variables: Any) -> None:
        self.name = name
        self.variables = {key: _variable(value) for key, value in variables.items()}

    def defaults(self) -> Values:
        return {name: variable.default for name, variable in self.variables.items()}


def words(text: str) -> list[str]:
    return [text[at : at + WORD].ljust(WORD) for at in range(0, max(len(text), 1), WORD)]


def _variable(default: Any) -> Variable:
    if isinstance(default, Variable):
        return default
    elements = default if isinstance(default, tuple) else (default,)
    return Variable("real" if isinstance(elements[0], float) else "integer", default, len(elements))
