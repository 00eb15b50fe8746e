"""A one-case NAMELIST deck read into a dataclass, for the methods that have no original deck."""

import os
import re
import types
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, fields
from datetime import date
from pathlib import Path
from typing import Any, ClassVar, Self, TypeVar, get_args, get_origin, get_type_hints

import numpy as np
from f90nml.namelist import Namelist

from port.core import limits
from port.core.errors import InputError
from port.core.notices import notify
from port.core.period import parse_date
from port.core.words import excerpt, suggestion
from port.fortran.namelist import Case, DeckSource, Group, Variable, read_deck
from port.reading.in_memory import InMemory, in_memory
from port.reading.patterns import files_matching

_KINDS = {str: "text", Path: "text", bool: "logical", int: "integer", float: "real"}
_Value = TypeVar("_Value")


def described(default: _Value, meaning: str, *, alias: str | None = None) -> _Value:
    """Declare a field of a deck. `meaning` is a sentence for --help, with the unit.

    An `alias` is a name from an earlier release, which is still read but is not listed.
    """
    return field(default=default, metadata={"meaning": meaning, "alias": alias})


@dataclass(frozen=True, kw_only=True)
class Settings:
    """Each field of a subclass is a variable. A Path is taken from the deck's own folder."""

    GROUP: ClassVar[str]
    case: Case = field(repr=False)

    @classmethod
    def _plain_names(cls) -> dict[str, str]:
        """Map each name that a deck may hold, aliases too, to the one that the help lists."""
        return {
            name: each.name.upper()
            for each in fields(cls)
            for name in (each.name.upper(), each.metadata.get("alias"))
            if name and each.name != "case"
        }

    @classmethod
    def _shapes(cls) -> dict[str, tuple[type, bool]]:
        hints = get_type_hints(cls)
        return {name: _shape(hints[plain.lower()]) for name, plain in cls._plain_names().items()}

    @classmethod
    def group(cls) -> Group:
        variables = {
            name: Variable(_KINDS[kind], None, limits.LIST_LENGTH if is_list else 1)
            for name, (kind, is_list) in cls._shapes().items()
        }
        return Group(cls.GROUP, **variables)

    @classmethod
    def read(cls, source: DeckSource | Self) -> Self:
        """Read and check a deck. In a mapping, None or an empty list leaves the default."""
        if isinstance(source, cls):
            return source
        assert not isinstance(source, Settings)
        shapes = cls._shapes()
        held: dict[str, InMemory] = {}
        if isinstance(source, Mapping) and not isinstance(source, Namelist):
            spelt = {n: _for_a_deck(value, str(n).upper(), held) for n, value in source.items()}
            source = {name: value for name, value in spelt.items() if _is_given(value)}
        deck = read_deck(source, cls.group())
        for notice in deck.notices:
            notify(notice)
        case, *others = deck.cases
        if others:
            raise others[0].error(f"a second &{cls.GROUP} case begins here; a deck holds one")
        case = _in_plain_names(case, cls._plain_names())
        folder = Path(source).parent if isinstance(source, str | os.PathLike) else Path()
        given: dict[str, dict[int, Any]] = {}
        for each in case.assignments:
            elements = {n: v for n, v in enumerate(each.elements, each.first) if v is not None}
            given[each.name] = ({} if each.whole else given.get(each.name, {})) | elements
        values: dict[str, Any] = {}
        for name, elements in given.items():
            kind, is_list = shapes[name]
            if sorted(elements) != list(range(len(elements))):
                raise case.error(f"{name} has a gap in its list; is a comma doubled?", name)
            items = [
                (held.get(v) or _path(folder, v)) if kind is Path else kind(v)
                for _, v in sorted(elements.items())
            ]
            if items:
                values[name.lower()] = tuple(items) if is_list else items[0]
        return cls(case=case, **values)

    def error(self, cause: str, *names: str) -> InputError:
        return self.case.error(cause, *names)

    def require(self, holds: object, name: str, wanted: str) -> None:
        if not holds:
            raise self.error(f"{name} needs {wanted}", name)

    def choose(self, name: str, choices: Collection[str]) -> None:
        """Check a word or a list of words, and put it in the letter case of `choices`."""
        given = getattr(self, name.lower())
        known = {choice.lower(): choice for choice in choices}
        words = [given] if isinstance(given, str) else given or []
        for word in (word for word in words if word.lower() not in known):
            hint = suggestion(word, choices) or f"; choose from {', '.join(choices)}"
            raise self.error(f"{name} cannot be {excerpt(word)}{hint}", name)
        spelt = tuple(dict.fromkeys(known[word.lower()] for word in words))
        if spelt:
            object.__setattr__(self, name.lower(), spelt[0] if isinstance(given, str) else spelt)

    @property
    def is_synthetic(self) -> bool:
        """Whether the deck opens with the remark `! SYNTHETIC`."""
        return bool(re.match(r"\s*!\s*SYNTHETIC\b", self.case.opening))

    @property
    def files(self) -> list[Path]:
        values = (getattr(self, each.name) for each in fields(self))
        items = (item for v in values for item in (v if isinstance(v, tuple) else [v]))
        return [file for item in items if isinstance(item, Path) for file in files_matching(item)]


def _in_plain_names(case: Case, plain: Mapping[str, str]) -> Case:
    """Replace each alias by its plain name, and refuse a case that gives both."""
    given = dict.fromkeys(each.name for each in case.assignments)
    for name in given:
        if plain[name] != name and plain[name] in given:
            cause = f"{name} is another name for {plain[name]}; give only {plain[name]}"
            raise case.error(cause, name)
    renamed = [each._replace(name=plain[each.name]) for each in case.assignments]
    return case._replace(assignments=renamed)


def _is_given(value: object) -> bool:
    return bool(value) if isinstance(value, list) else value is not None


def _shape(hint: Any) -> tuple[type, bool]:
    if isinstance(hint, types.UnionType):
        hint = get_args(hint)[0]
    if get_origin(hint) is tuple:
        return _shape(get_args(hint)[0])[0], True
    return hint, False


def _for_a_deck(value: Any, role: str, held: dict[str, InMemory]) -> Any:
    """Spell `value` as a deck can. A table or grid is moved into `held`, and leaves its name."""
    if isinstance(value, date | np.datetime64):
        return str(parse_date(value))
    if (data := in_memory(value, role)) and (data.is_grid or getattr(value, "ndim", 2) != 1):
        held[data.name] = data
        return data.name
    if isinstance(value, str | bytes | Mapping) or not isinstance(value, Collection):
        return value
    if getattr(value, "ndim", 1) == 0:
        return value
    return [_for_a_deck(each, f"{role}({n})", held) for n, each in enumerate(value, 1)]


def _path(folder: Path, text: str) -> Path:
    """Find a file from the deck's folder. A deck written on Windows may have backslashes."""
    as_typed = folder / text
    return as_typed if os.path.lexists(as_typed) else folder / text.replace("\\", "/")
