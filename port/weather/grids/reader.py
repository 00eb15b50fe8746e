"""A stored variable, or one level of it, from every file of an archive that holds it."""

from collections.abc import Sequence
from typing import Any

from port.core.errors import InputError
from port.core.words import excerpt, suggestion
from port.reading.in_memory import DataFile
from port.weather.grids.files import archive_files, opened
from port.weather.grids.grid import Grid
from port.weather.grids.joining import joined
from port.weather.grids.levels import Level, chosen_level, level_in_name, levels_of
from port.weather.grids.pieces import Layout, Piece
from port.weather.grids.stored import Stored


class NoSuchLevel(InputError):
    """So that a method can add its own way of choosing another level."""


def read_stored(paths: Sequence[DataFile], name: str) -> Grid:
    """`name` is like z850, or with a level like z:850 or t:2m."""
    variable, _, asked = (each.strip() for each in name.partition(":"))
    pieces: dict[Level | None, list[Piece]] = {}
    levels: dict[Level | None, None] = {}
    known: dict[str, None] = {}
    count = 0
    for path in archive_files(paths):
        with opened(path, variable) as datasets:
            for dataset in datasets:
                known |= dict.fromkeys(map(str, dataset.data_vars))
                if (own := _own_name(dataset, variable)) is None:
                    continue
                stored = Stored(str(path), dataset, own)
                held = levels_of(stored)
                levels |= dict.fromkeys(held)
                for level in _wanted(stored, list(held), asked):
                    piece = Layout(stored, held[level]).piece(held[level], count)
                    pieces.setdefault(level, []).append(piece)
                    count += piece.maps.size
    if not levels:
        hint = suggestion(variable, known) or f"; there are {excerpt(', '.join(known), 70)}"
        raise InputError(f"{paths[0]}: has no variable {excerpt(variable)}{hint}")
    stated = [each for each in levels if each]
    if not asked and len(levels) == 1:
        level = next(iter(levels))
    elif asked and not stated and pieces:
        level = None
    elif not (asked and (level := chosen_level(stated, asked))):
        raise _no_such_level(paths[0], variable, asked, stated or [level_in_name(variable)])
    twins = [each for each in stated if level and each[:2] == level[:2]]
    if level and len(twins) > 1 and all(chosen_level([each], asked) for each in twins):
        first, labels = pieces[level][0], " and ".join(each.label for each in twins)
        cause = f"{name} fits the layers {labels}; the first is used, so name one in full"
        first.notices.add("grid-repeated", len(twins) - 1, f"{first.file}: {cause}")
    return joined(pieces[level], name, level.pressure if level else None)


def _own_name(dataset: Any, variable: str) -> Any:
    if variable in dataset.data_vars:
        return variable
    return next((each for each in dataset.data_vars if str(each).lower() == variable.lower()), None)


def _wanted(stored: Stored, held: list[Level | None], asked: str) -> list[Level | None]:
    """The level of this file that may be the one asked for, if it has one."""
    if not asked:
        return held if len(held) == 1 else []
    if held != [None]:
        level = chosen_level([each for each in held if each], asked)
        return [level] if level else []
    if named := level_in_name(stored.name):
        return held if chosen_level([named], asked) else []
    cause = f"states no level, and is taken for the level {excerpt(asked)}"
    stored.tell("grid-level", f"{cause}; give it a coordinate of pressure with `units`")
    return held


def _no_such_level(
    path: DataFile, variable: str, asked: str, levels: Sequence[Level | None]
) -> InputError:
    stated = [each for each in levels if each]
    shown = [f"{each.label} hPa" if each.pressure else each.label for each in stated[:40]]
    listed = ", ".join(shown) + ", and more" * (len(stated) > len(shown))
    if asked:
        cause = f"has no level {excerpt(asked)}, only {listed}; add a file that holds it"
    else:
        cause = f"has the levels {listed}; name one, like {variable}:{stated[0].label}"
    return NoSuchLevel(f"{path}: {variable} {cause}")
