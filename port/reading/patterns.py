"""A file name with *, ? or [] that stands for several files."""

import os
from pathlib import Path


def _is_pattern(path: Path) -> bool:
    return any(sign in str(_split(path)[1]) for sign in "*?[")


def files_matching(path: Path) -> list[Path]:
    """In order of name. A path that is no pattern stands for itself, whether it exists or not."""
    if not _is_pattern(path):
        return [path]
    folder, pattern = _split(path)
    try:
        return sorted(each for each in folder.glob(str(pattern)) if each.is_file())
    except (OSError, ValueError):  # too long a name, or ** inside a word
        return []


def _split(path: Path) -> tuple[Path, Path]:
    """The part that exists as it is spelt, and so is no pattern, and the rest."""
    existing = next((each for each in (path, *path.parents) if os.path.lexists(each)), path)
    return existing, path.relative_to(existing)
