"""The stations and files of NWS WR-146. Its two programs number the stations differently."""

import os
from pathlib import Path

from port.core.errors import InputError
from port.output.files import PathLike

MWBART_MOS = ("FAT", "OAK", "RBL", "SAC", "SFO", "SMX", "SCK")
MWBART_NON_MOS = ("HLL", "LVK", "RWC", "SFB", "SJC", "STS", "WNC")
BART_MOS = ("RBL", "SAC", "SCK", "FAT", "OAK", "SFO", "SMX")
BART_NON_MOS = ("SFB", "RWC", "SJC", "HLL", "WNC", "LVK", "STS")

SEASONS = ("WINTER", "SPRING", "SUMMER", "AUTUMN")
SAMPLE_FILES = tuple(
    f"{number}T{extreme}{months}"
    for number, months in enumerate(("DJF", "MAM", "JJA", "SON"), 1)
    for extreme in "NX"
)
COEFFICIENT_FILES = tuple(season + extreme for season in SEASONS for extreme in ("MIN", "MAX"))
COLDEST, HOTTEST = -80, 140
"""[°F]. A value beyond these was mistyped."""


def file_in(folder: PathLike, name: str) -> Path:
    """The file of this name, or else the one that a copy left in lower case or with `.txt`."""
    if not isinstance(folder, str | os.PathLike):
        kind = type(folder).__name__
        raise InputError(f"a value of type {kind} is no folder; name the one that holds {name}")
    if not Path(folder).is_dir():
        raise InputError(f"is not a folder; name the one that holds {name}", source=folder)
    if (exact := Path(folder, name)).exists():
        return exact
    alike = [p for p in Path(folder).iterdir() if p.name.upper() in (name, f"{name}.TXT")]
    if len(alike) != 1:
        raise InputError(f"holds no file {name}", source=folder)
    return alike[0]
