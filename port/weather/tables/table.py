"""The one reader of tables with a header, whatever program or locale saved them."""

import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from typing import NamedTuple, TypeVar

import numpy as np

from port.core.arrays import Array
from port.core.errors import InputError
from port.core.notices import Notices
from port.core.shell import shell_word
from port.core.words import counted, excerpt, suggestion
from port.reading import GUESSED_CODE_PAGE, Source, unpack
from port.reading.frame_columns import FrameColumn, FrameRows
from port.weather.tables import layout, stamps
from port.weather.tables.header import find_header
from port.weather.tables.record_rows import RecordRows
from port.weather.tables.row_kinds import CLOCK_TIME, is_mostly_values
from port.weather.tables.sheet import Sheet, check_cells, check_columns, sheet_of
from port.weather.tables.spellings import DATE_ORDERS, MISSING, decimal_marks, key, moment, number
from port.weather.tables.stamps import TIME_NAMES as TIME_NAMES
from port.weather.tables.time_search import TimeSearch
from port.weather.tables.workbook import UNCOMPUTED
from port.weather.tables.zones import ZONE_COLUMNS, could_be_a_zone, is_plainly_a_zone, offsets_in

STATION_NAMES = ("station", "stationid", "stid", "stn", "id", "site", "stationname", "name")
_NO_VALUE_CODES = (-999.0, -999.9, -9999.0, -9999.9, -99999.0)
_MOST_ROWS_OF_METADATA = 10

_Parsed = TypeVar("_Parsed")


class Times(NamedTuple):
    written: Array
    """datetime64[s], on whatever clock the file uses."""
    offsets: Array
    """From UTC [h], NaN where the file does not say."""
    ends_at_24: bool = False
    """24:00 occurs and 00:00 does not, which suggests that a stamp ends its record."""
    zone_column: str | None = None
    """The column that gave the offsets, if the stamps themselves did not."""

    def utc(self) -> Array:
        """A time with no offset is taken to be UTC already."""
        times: Array = self.written - (np.nan_to_num(self.offsets) * 3600).astype("timedelta64[s]")
        return times


def read_table(
    source: Source, *, having: Iterable[str] = TIME_NAMES, notices: Notices | None = None
) -> "Table":
    """Read a file or a DataFrame as a table, which adds its warnings to `notices`."""
    return Table(sheet_of(unpack(source)), having=having, notices=notices)


class Table:
    """`having` has names that the header may hold. With no header, columns are named 1, 2, 3."""

    def __init__(
        self, sheet: Sheet, *, having: Iterable[str] = TIME_NAMES, notices: Notices | None = None
    ) -> None:
        self.name, self._sheet = sheet.name, sheet
        self._frame = sheet.rows if isinstance(sheet.rows, FrameRows) else None
        self.containers, self.encoding = sheet.containers, sheet.encoding
        self.notices = Notices() if notices is None else notices
        self.notices.extend(sheet.notices)
        top, self.has_header = find_header(sheet, having)
        header = sheet.rows[top]
        if not self.has_header:
            header = [str(n + 1) for n in range(max(map(len, sheet.rows[top : top + 100])))]
        check_columns(self.name, len(header))
        self.shared_name_mend = "rename one"
        self.above = sheet.rows[:top]
        self.names = [name.strip() for name in header]
        self.header_line = sheet.lines[top]
        check_cells(self.name, len(header) * (len(sheet.rows) - top - 1))  # short rows are padded
        ruled = layout.under_rulers(sheet, top) if self.has_header else top
        about = layout.rows_about_columns(sheet, ruled) if self.has_header else []
        stated = self._frame.units if self._frame else {}
        units = about[0] if about else [stated.get(name, "") for name in header]
        self.units = (units + [""] * len(header))[: len(header)]
        start = ruled + self.has_header + len(about)
        body = range(start, layout.end_of_data(sheet, start))
        self.below = sheet.rows[body.stop :]
        if self.below:
            what = f"the text from line {sheet.lines[body.stop]} on is taken as a note"
            self.tell("note-skipped", len(self.below), f"{what}: {excerpt(self.below[0][0])}")
        if (unread := sum(map(is_mostly_values, self.above))) > _MOST_ROWS_OF_METADATA:
            what = f"{counted(unread, 'row')} of values above line {self.header_line} are not read"
            self.tell("note-skipped", unread, f"{what}; save each table in a file of its own")
        self._records = RecordRows(
            sheet,
            body,
            header,
            has_header=self.has_header,
            about=about,
            rulers=range(top + 1, ruled + 1),
            tell=self.tell,
        )
        self._kept = self._records.kept
        if not len(self):
            raise InputError(
                f"has no rows under its header on line {sheet.lines[top]}", source=self.name
            )
        self.lines = np.array(sheet.lines)[self._kept]
        self._places: dict[str, list[int]] = {}
        for place, name in enumerate(self.names):
            self._places.setdefault(key(name), []).append(place)

    def __len__(self) -> int:
        return len(self._kept)

    def error(self, row: int, cause: str) -> InputError:
        """Make the error for a row, with its line and, in a DataFrame, its index label."""
        if self._frame:
            cause += f" (index label {self._frame.label(self.lines[row])})"
        return InputError(cause, source=self.name, line=self.lines[row])

    def header_error(self, cause: str) -> InputError:
        return InputError(cause, source=self.name, line=self.header_line)

    def tell(self, code: str, count: int, message: str) -> None:
        """Add a warning about this table, unless `count` is 0."""
        self.notices.add(code, count, f"{self.name}: {message}")

    def find(self, *names: str) -> str | None:
        """Find the first of `names` that is a column, in any case or punctuation."""
        for name in names:
            if name and name in self.names:
                return name
            if key(name) and key(name) in self._places:
                return self.names[self._places[key(name)][0]]
        return None

    def need(self, *names: str, mend: str = "") -> str:
        if (found := self.find(*names)) is None and not self.has_header:
            cause = f"has no header, so its columns are named by position, 1 to {len(self.names)}"
            raise self.header_error(
                f"{cause}, and none is {excerpt(names[0])}; {mend or 'add a header'}"
            )
        if found is None:
            hint = suggestion(names[0], self.names) or (f"; {mend}" if mend else "")
            shown = excerpt(", ".join(self.names), 70)
            cause = f"no column {excerpt(names[0])} among {shown}{hint}"
            raise self.header_error(cause)
        return found

    def name_at(self, position: int) -> str:
        """Name a column by its position from 1. One that has no name of its own is given one."""
        if not 1 <= position <= len(self.names):
            raise self.header_error(f"has no column {position}; they are 1 to {len(self.names)}")
        name = self.names[position - 1]
        if not name or self.names.count(name) > 1:
            self._places[key(name)].remove(position - 1)
            name = self.names[position - 1] = f"column {position} {name}".strip()
            self._places.setdefault(key(name), []).append(position - 1)
        return name

    def unit_of(self, name: str) -> str:
        """Give the unit that a row under the header, or a Dataset's variable, states."""
        return self.units[self.names.index(name)].strip()

    def cells(self, name: str, count: int | None = None) -> list[str]:
        """Give a column as text, or only its first `count` cells."""
        return self.cells_at(self._place(name), count)

    def cells_at(self, place: int, count: int | None = None) -> list[str]:
        rows, kept = self._sheet.rows, self._kept[:count]
        if self._frame:
            return self._frame.columns[place].cells(self._frame.places[kept - 1])
        return [rows[at][place].strip() for at in kept.tolist()]

    def is_typed(self, name: str) -> bool:
        """Tell whether a DataFrame holds the column as numbers, which have no marks or words."""
        return self._typed(name, "iuf") is not None

    def typed_numbers(self, name: str) -> Array | None:
        """Give such a column as it stands, with NaN where missing, or None for any other."""
        column = self._typed(name, "iuf")
        return np.where(column.missing, np.nan, column.values.astype(float)) if column else None

    def labels(self, name: str, *, required: bool = True) -> Array:
        """Read text in its commonest letter case, without the apostrophe that guards a formula."""
        cells = self.cells(name)
        if required and "" in cells:
            raise self.error(cells.index(""), f"{name} is empty; fill it in on every row")
        self._check_computed(name, cells)
        if self.encoding == GUESSED_CODE_PAGE:
            odd = [cell for cell in set(cells) if not cell.isascii()]
            self.tell("code-page", len(odd), f"is not UTF-8, so {name} is read as Windows-1252")
        usual: dict[str, str] = {}
        spelt = {}
        for cell, _ in Counter(cells).most_common():
            label = re.sub(r"^'(?=[-=+@])", "", cell)
            spelt[cell] = usual.setdefault(unicodedata.normalize("NFKC", label).casefold(), label)
        return np.array([spelt[cell] for cell in cells], object)

    def numbers(
        self, name: str, *, clean: Callable[[str], str] = str, whole: float | None = None
    ) -> Array:
        """Read floats, NaN where missing. `clean` takes a format's own flags off a cell of text.

        `whole` is the number that a cell of `100%` stands for, or 0 to refuse such a cell.
        Without it, the header decides.
        """
        if (values := self.typed_numbers(name)) is None:
            values = self._parsed_numbers(name, clean, whole)
        if np.isinf(values).any():
            raise self.error(int(np.isinf(values).argmax()), f"{name} is too large")
        coded = np.isin(values, _NO_VALUE_CODES)
        if coded.any():
            what = f"{values[coded][0]:g} in {name} is taken as missing"
            self.tell("missing-code", int(coded.sum()), f"{what} ({counted(coded.sum(), 'row')})")
        return np.where(coded, np.nan, values)

    def check_codes(self, name: str, is_code: Callable[[str], object], like: str) -> None:
        """Warns of cells that are not in the column's code, or refuses it if most are not."""
        cells = self.cells(name)
        self._check_computed(name, cells)
        filled = Counter(cell for cell in cells if cell.lower() not in MISSING)
        if odd := [cell for cell in filled if not is_code(cell)]:
            count = sum(filled[cell] for cell in odd)
            error = self.error(cells.index(odd[0]), f"{excerpt(odd[0])} in {name} is not {like}")
            if 2 * count > filled.total() > 1:
                raise error
            message = f"{error}; {counted(count, 'cell')} taken as missing"
            self.notices.add("unknown-code", count, message)

    def is_numeric(self, name: str) -> bool:
        """Tell whether most cells are numbers, so that one typing slip does not hide a column."""
        if self.is_typed(name):
            return True
        filled = [cell for cell in self.cells(name, 2000) if cell.lower() not in MISSING]
        numeric = filled.count(UNCOMPUTED) + sum(
            bool(re.fullmatch(r"[-+\u2212]?[\d.,' \xa0]+([eE][-+]?\d+)?", c)) for c in filled
        )
        return 2 * numeric >= len(filled)

    def time_columns(self, name: str | None = None, *, mend: str = "") -> list[str]:
        """Find a date and time in one column, in two, or in one for each part."""
        if name and not self.find(name) and "," in name:
            return [self.need(part.strip()) for part in name.split(",")]
        if name:
            return [self.need(name)]
        named = stamps.find_columns(self.names, self.cells)
        if named and not CLOCK_TIME.fullmatch(self.cells(named[0], 1)[0]):
            return named
        choices, certain = self._time_search().readings()
        if not choices or (self.find("day") and not certain):
            return named or [self.need("date", "day", mend=mend)]
        return self._only_choice(choices, mend, certain=certain)

    def with_clock(self, columns: Sequence[str], *, mend: str = "") -> list[str]:
        """Add the column with the time of day, if `columns` hold only repeated dates."""
        if "" in columns:
            return list(columns)
        return self._only_choice(self._time_search().with_clock(columns), mend)

    def times(self, columns: Sequence[str], order: str | None = None, *, mend: str = "") -> Times:
        """Read each row's time from `columns`.

        `order` is dmy or mdy, for dates that do not show it; `mend` names the way to give it.
        """
        if order not in (None, *DATE_ORDERS):
            raise InputError(f"the date order is {order!r}; give dmy or mdy", argument="date_order")
        column = self._typed(columns[0], "M") if len(columns) == 1 else None
        if column and not column.missing.any():
            offsets = np.full(len(self), np.nan) if column.offsets is None else column.offsets
            times = Times(column.values, offsets)
            has_clock = bool((column.values != column.values.astype("datetime64[D]")).any())
        else:
            times, has_clock = self._parsed_times(columns, order, mend)
        label = " ".join(columns).lower()
        names_its_clock = re.search(r"(?<![a-z])(utc|gmt|lst)(?![a-z])", label)
        if has_clock and np.isnan(times.offsets).all() and not names_its_clock:
            return self._in_stated_zone(times, columns)
        return times

    def _only_choice(
        self, choices: list[list[str]], mend: str, *, certain: bool = True
    ) -> list[str]:
        """Refuse times that could be read in several ways. `mend` has NAME for the columns."""
        if len(choices) == 1 and certain:
            return [name if name in self.names else self.name_at(int(name)) for name in choices[0]]
        first, *others = (",".join(each) for each in choices[:3])
        cause = f"the times could be in {' or in '.join(map(excerpt, [first, *others]))}"
        if word := re.search(r"\w+=NAME$", mend):
            named = word[0].replace("NAME", first)
            mend = mend[: word.start()] + (shell_word(named) or named)
        raise self.header_error(
            f"{cause}; {mend.replace('NAME', first) or 'call one of them time'}"
        )

    def _time_search(self) -> TimeSearch:
        counts = Counter(self.names)
        names = [  # a position stands for a name that is empty, or that an earlier column has
            name
            if name and (counts[name] == 1 or self._places[key(name)][0] == at)
            else str(at + 1)
            for at, name in enumerate(self.names)
        ]
        return TimeSearch(names, self.cells_at, list(filter(None, map(self.find, STATION_NAMES))))

    def places_of(self, name: str) -> list[int]:
        """List the places, from 0, of the columns that have exactly this name."""
        return [at for at in self._places.get(key(name), []) if self.names[at] == name]

    def _place(self, name: str) -> int:
        name = self.need(name)
        first, *others = self.places_of(name)
        if any(self.cells_at(other) != self.cells_at(first) for other in others):
            cause = f"two different columns are named {excerpt(name)}"
            mend = self.shared_name_mend.replace("POSITION", str(first + 1))
            raise self.header_error(f"{cause}; {mend}")
        return first

    def _typed(self, name: str, kinds: str) -> FrameColumn | None:
        """Give a DataFrame's column, if its type is of one of numpy's `kinds`."""
        if not self._frame:
            return None
        column, rows = self._frame.columns[self._place(name)], self._frame.places[self._kept - 1]
        if column.values.dtype.kind not in kinds:
            return None
        offsets = None if column.offsets is None else column.offsets[rows]
        return FrameColumn(column.values[rows], column.missing[rows], offsets)

    def _parsed_numbers(self, name: str, clean: Callable[[str], str], whole: float | None) -> Array:
        cells = self.cells(name)
        self._check_computed(name, cells)
        mark = self._decimal_mark(name, cells)
        heading = f"{name} {self.unit_of(self.need(name))}".lower()
        if whole is None and re.search("%|percent|pct|fraction", heading):
            whole = 100 if re.search("%|percent|pct", heading) else 1

        def parse(cell: str) -> float:
            if cell.endswith("%") and whole:
                return number(cell[:-1], mark) / (100 / whole)
            return number(clean(cell), mark)

        return np.array(self._each(name, cells, parse))

    def _parsed_times(
        self, columns: Sequence[str], order: str | None, mend: str
    ) -> tuple[Times, bool]:
        """Read times from text, and tell whether any has a time of day."""
        label = " and ".join(columns)
        parts = [self.cells(name) for name in columns]
        for name, part in zip(columns, parts, strict=True):
            self._check_computed(name, part)
        cells = stamps.joined(columns, parts)
        if counts := stamps.unix_seconds(label, cells):
            if odd := next((row for row, cell in enumerate(cells) if cell not in counts), 0):
                raise self.error(odd, f"{excerpt(cells[odd])} in {label} is not a Unix time")
            written = np.array([counts[cell] for cell in cells], "datetime64[s]")
            return Times(written, np.zeros(len(self))), True
        spelt = dict(zip(cells, self._each(label, cells, moment), strict=True))
        open_order = [each for each in spelt.values() if not each.order]
        if not order and any(each.first != each.second for each in open_order):
            shown = next((m for m in open_order if max(m.first, m.second) > 12), None)
            if shown is None:
                row = cells.index(
                    next(c for c, m in spelt.items() if not m.order and m.first != m.second)
                )
                cause = f"{excerpt(cells[row])} could have the day or the month first"
                raise self.error(row, f"{cause}; {mend or 'write dates like 2024-07-31'}")
            order = "dmy" if shown.first > 12 else "mdy"

        def seconds(cell: str) -> int:
            try:
                return spelt[cell].epoch_seconds(order or "mdy")
            except ValueError:
                raise ValueError("is not a day of the calendar") from None

        short = sum(each.short_year for each in spelt.values())
        self.tell("short-years", short, "two-digit years are read as 1940 to 2039")
        written = np.array(self._each(label, cells, seconds), dtype="datetime64[s]")
        clock = {each.seconds for each in spelt.values()}
        offsets = np.array([spelt[cell].offset for cell in cells])
        return Times(written, offsets, 24 * 3600 in clock and 0 not in clock), clock != {0}

    def _column_of_zones(self, columns: Sequence[str]) -> str | None:
        """Find a column whose every cell is a zone. Abbreviations must follow the times."""
        after = max(self.names.index(self.need(name)) for name in columns) + 1
        for place, name in enumerate(self.names):
            if not could_be_a_zone(self.cells_at(place, 1)[0]) or key(name) in STATION_NAMES:
                continue
            zones = set(self.cells_at(place)) - {""}
            if 2 * sum(map(could_be_a_zone, zones)) < len(zones):
                continue
            if place == after or any(map(is_plainly_a_zone, zones)):
                return self.name_at(place + 1)
            what = f"{excerpt(name)} holds {excerpt(min(zones))}, and is not used"
            self.tell("unknown-zone", 1, f"{what}; if that is the times' zone, call it timezone")
        return None

    def _in_stated_zone(self, times: Times, columns: Sequence[str]) -> Times:
        if not (column := self.find(*ZONE_COLUMNS) or self._column_of_zones(columns)):
            return times
        zones = self.cells(column)
        sites = self.cells(self.find(*STATION_NAMES) or column)
        try:
            offsets = np.array(offsets_in(zones, times.written.tolist(), sites))
        except KeyError as error:
            cause = f"{excerpt(error.args[0])} in {column} does not name one time zone"
            mend = "the column is not used; write zones like UTC-6 or America/Chicago"
            line = self.lines[zones.index(error.args[0])]
            self.tell("unknown-zone", 1, f"on line {line}, {cause}, so {mend}")
            return times
        if offsets.any():  # the column might only describe the site
            what = f"the times are taken to be in the zone that {column} names"
            self.tell("zone-column", 1, f"{what}, {excerpt(zones[0])}")
        return times._replace(offsets=offsets, zone_column=column)

    def _check_computed(self, name: str, cells: list[str]) -> None:
        if self._sheet.worksheet and UNCOMPUTED in cells:
            cause = (
                f"{name} holds {counted(cells.count(UNCOMPUTED), 'formula')} with no stored value"
            )
            mend = "recalculate the workbook in a spreadsheet program, and save it"
            raise self.error(cells.index(UNCOMPUTED), f"{cause}; {mend}")

    def _each(self, name: str, cells: list[str], parse: Callable[[str], _Parsed]) -> list[_Parsed]:
        parsed = {}
        for cell in dict.fromkeys(cells):
            try:
                parsed[cell] = parse(cell)
            except ValueError as error:
                raise self.error(cells.index(cell), f"{excerpt(cell)} in {name} {error}") from None
        return list(map(parsed.__getitem__, cells))

    def _decimal_mark(self, name: str, cells: list[str]) -> str:
        distinct = {cell.rstrip("% ") for cell in set(cells)}
        with_comma = [cell for cell in distinct if "," in cell]
        if not with_comma and "," not in self._marks:
            return "."
        marks = decimal_marks(distinct) or self._marks
        if len(marks) == 1:
            return next(iter(marks))
        doubtful = {c for c in distinct if re.fullmatch(r"[+-]?[1-9]\d{0,2}[.,]\d{3}", c)}
        if not doubtful:
            return "."
        row = next(at for at, cell in enumerate(cells) if cell.rstrip("% ") in doubtful)
        cause = f"{excerpt(cells[row])} in {name} could have a decimal or a thousands mark"
        raise self.error(row, f"{cause}; save the file with a decimal point and no grouping")

    @cached_property
    def _marks(self) -> set[str]:
        rows = self._records.rows_at(self._kept[:: max(len(self) // 300, 1)].tolist())
        return decimal_marks({cell.strip() for row in rows for cell in row})
