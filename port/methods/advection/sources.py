"""The files that a deck gives for winds or pixels, which may be grids or tables."""

from collections.abc import Sequence

from port.core.errors import InputError
from port.reading.in_memory import DataFile, InMemory
from port.reading.patterns import files_matching
from port.weather.grids import is_grid
from port.weather.tables.bounded import read_bounded_table
from port.weather.tables.table import Table


def grids_and_tables(paths: Sequence[DataFile]) -> tuple[list[DataFile], list[Table]]:
    grids: list[DataFile] = []
    tables: list[Table] = []
    for path in paths:
        files: Sequence[DataFile] = [path] if isinstance(path, InMemory) else files_matching(path)
        if not files:
            raise InputError("matches no file", source=path)
        if is_grid(path):
            grids.append(path)
        else:
            tables += map(read_bounded_table, files)
    return grids, tables
