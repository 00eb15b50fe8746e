"""The columns of flags in a daily table: GHCN's are applied, and any other service's are named."""

import re
from collections import Counter
from collections.abc import Collection, Iterable

import numpy as np

from port.core.arrays import Mask
from port.weather.quantities import split_unit
from port.weather.tables.spellings import MISSING, key
from port.weather.tables.table import Table

_FLAG_WORD = r"q|qc|qa|qual(?:it[a-zäéà]+)?|[mqs]?[ _-]?flags?|fl|attributes"
_FLAG_NAME = re.compile(rf"(?:(?:{_FLAG_WORD})[ _.-]+)?(.*?)(?:[ _.-]+(?:{_FLAG_WORD}))?", re.I)
_HAS_FLAG_WORD = re.compile(rf"(?<![^\W_])(?:{_FLAG_WORD})(?![^\W_])", re.I)
_GHCN_QUALITY = re.compile("qflag|flagq|flq|qfl")
_USUAL_SHARE = 0.7
_MOST_CODES = 15


def flag_columns(table: Table) -> dict[str, str]:
    """Find each column that is named for flags, such as `QC_Tmax`, and the one it describes."""
    stems = {key(re.sub(r"[(\[].*", "", name)): name for name in table.names}
    stems |= {key(split_unit("temperature", name)[0]): name for name in table.names}
    flags = {}
    for name in table.names:
        if re.fullmatch(
            f"{_GHCN_QUALITY.pattern}|qualityflag|attributes|flag|qc|quality", key(name)
        ):
            owner = stems.get("datavalue") or stems.get("value")
        else:
            parts = _FLAG_NAME.fullmatch(name)
            owner = stems.get(key(parts[1])) if parts and parts[1] != name else None
        if owner:
            flags[name] = owner
    return flags


def failed_checks(table: Table, flag: str) -> Mask | None:
    """Mark the rows with one of GHCN's quality flags, or give None for another code."""
    cells = table.cells(flag)
    if "attributes" in key(flag):
        return np.array([bool(re.match(r"[^,]*,[A-Z]", cell)) for cell in cells])
    letters = {cell for cell in set(cells) if re.fullmatch("[DGIKLMNORSTWXZ]", cell)}
    if _GHCN_QUALITY.search(key(flag)) and all(c.lower() in MISSING for c in set(cells) - letters):
        return np.array([cell in letters for cell in cells])
    return None


def unread_flags(
    table: Table, flags: dict[str, str], used: Collection[str | None], rows: Mask
) -> list[str]:
    """Name the unused columns that set some of `rows` apart, as flags do."""
    has_ghcn_flags = any(flag in used for flag in flags)
    unread = []
    for place, name in enumerate(table.names):
        if not name or name in used:
            continue
        if name in flags:
            tells_of_source = re.search("[ms]flag", key(name.replace(flags[name], "")))
            if flags[name] not in used or tells_of_source:
                continue
        elif has_ghcn_flags:
            continue
        is_named = name in flags or _HAS_FLAG_WORD.search(name)
        if not is_named and (table.is_typed(name) or not _are_short(table.cells_at(place, 200))):
            continue
        cells = Counter(np.array(table.cells_at(place), object)[rows])
        if len(cells) > 1 and (is_named or _are_marks(cells)):
            unread.append(name)
    return unread


def _are_marks(cells: Counter[str]) -> bool:
    """Tell flags in any language by their cells: mostly alike, few, short and no numbers."""
    return (
        len(cells) <= _MOST_CODES
        and max(cells.values()) >= _USUAL_SHARE * cells.total()
        and _are_short(cells)
    )


def _are_short(cells: Iterable[str]) -> bool:
    return all(re.fullmatch(r"\D{0,2}", cell) for cell in cells)
