"""Tells which rows under a table's header are records, and warns of those that are not."""

import re
from collections.abc import Callable, Sequence

import numpy as np

from port.core.arrays import Array
from port.core.errors import InputError
from port.core.words import counted, excerpt
from port.reading.frame_columns import FrameRows
from port.weather.tables.row_kinds import is_filler
from port.weather.tables.sheet import Sheet
from port.weather.tables.spellings import key

_TOTALS = ("total", "totals", "sum", "mean", "average")


class RecordRows:
    """`kept` numbers the rows of `body` that are records.

    `about` has the rows of units and the like under the header, and `rulers` the places of the
    lines that rule it off. `tell` takes a warning's code, count and message.
    """

    def __init__(
        self,
        sheet: Sheet,
        body: range,
        header: list[str],
        *,
        has_header: bool,
        about: Sequence[list[str]],
        rulers: range,
        tell: Callable[[str, int, str], None],
    ) -> None:
        self._sheet, self._header, self._has_header = sheet, header, has_header
        self._frame = sheet.rows if isinstance(sheet.rows, FrameRows) else None
        self._about, self._fillers, self._tell = about, list(rulers), tell
        self._has_short_rows = False
        self.kept = self._rows_of_data(body)
        self._tell_of_fillers()

    def rows_at(self, places: Sequence[int]) -> list[list[str]]:
        return self._frame.take(places) if self._frame else [self._sheet.rows[at] for at in places]

    def _rows_of_data(self, body: range) -> Array:
        """Number the sheet's rows that are data. Only a frame's last two could be totals."""
        every = np.arange(body.start, body.stop)
        doubtful = every
        if self._frame:
            doubtful = np.union1d(np.intersect1d(every, self._frame.text_rows()), every[-2:])
        places = doubtful.tolist()
        rows = zip(places, self.rows_at(places), strict=True)
        return every[~np.isin(every, [at for at, row in rows if not self._is_data(at, row)])]

    def _tell_of_fillers(self) -> None:
        if self._fillers:
            first = self._fillers[0]
            shown = excerpt(" ".join(self._sheet.rows[first]).strip())
            what = f"skipped {counted(len(self._fillers), 'row')} with no record"
            where = f"first on line {self._sheet.lines[first]}: {shown}"
            self._tell("note-skipped", len(self._fillers), f"{what}, {where}")

    def _is_data(self, at: int, row: list[str]) -> bool:
        """Pad a short row, leave out what is no record, and refuse a long row."""
        header = self._header
        if row == header and self._has_header:
            return False
        if not (row[0][-1:].isdigit() or row[-1][-1:].isdigit()) and (
            row in self._about or is_filler(row)
        ):
            self._fillers.append(at)
            return False
        is_total = at >= len(self._sheet.rows) - 2 and key(row[0]) in _TOTALS
        if len(row) == len(header) and (row[-1] or row[len(row) > 1]) and not is_total:
            return True
        line, filled = self._sheet.lines[at], [cell for cell in row if cell.strip()]
        if is_total or (len(filled) == 1 and re.search(r"[^\W\d]{3}.* \D|^[#`]", filled[0])):
            self._tell("note-skipped", 1, f"line {line} is taken as a note: {excerpt(filled[0])}")
            return False
        if any(cell.strip() for cell in row[len(header) :]):
            cause = f"has {len(row)} cells under a header of {len(header)}"
            raise InputError(
                f"{cause}; is there a stray separator?", source=self._sheet.name, line=line
            )
        if len(row) < len(header):
            if (
                at == len(self._sheet.rows) - 1
                and not self._sheet.ends_cleanly
                and any(header[len(row) :])
            ):
                raise InputError(
                    "the file ends in the middle of a row", source=self._sheet.name, line=line
                )
            if any(header[len(row) :]) and not self._has_short_rows:
                self._has_short_rows = True
                self._tell(
                    "short-rows", 1, f"short rows, first on line {line}, are read as ending empty"
                )
            row += [""] * (len(header) - len(row))
        return True
