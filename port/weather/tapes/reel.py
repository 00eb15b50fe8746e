"""A tape file as a matrix of characters, one row per record, however it was copied or saved."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from port.core import limits
from port.core.arrays import Array, Integers, Mask
from port.core.caller import current_caller, option
from port.core.errors import InputError
from port.core.notices import Notice, Notices
from port.core.words import counted
from port.fortran.columns import BLANK, Characters, read_columns, write_columns
from port.fortran.format import Format, RecordError
from port.fortran.machine import IEEE
from port.reading import Source, Text, Unpacked, check_count, text_of, unpack
from port.reading.text import FRAMES
from port.weather.tapes.punches import in_usual_page, unknown_punches
from port.weather.tapes.solr_tape import read_solr_tape

_IDENTITY = 9
_DAYS_IN_MONTH = np.array([0, 31, 29, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31, 0])


@dataclass(frozen=True)
class TapeLayout:
    name: str
    width: int
    observation_width: int
    statement: Format
    items: int
    signature: str
    """Matches the start of a tape whose leading blanks are gone."""
    program: str
    """The one that reads it."""
    punches: tuple[tuple[int, str], ...]
    """The columns of an observation, from 0, that are read as characters, and what each may hold
    besides a digit under any zone, a blank or an asterisk."""


_DATE = r"\d\d(?:[ 0][1-9]|1[0-2])"
TDF14 = TapeLayout(
    "TDF 14",
    495,
    80,
    Format("(4X,I5,3I2,6(I2,10X,I2,A1,I2,A1,7X,I2,A1,14X,A1,37X))"),  # THERMOS 801
    52,
    r"(?!(.{5}).{75}\1)"  # unblocked cards also have an hour every 80 columns
    rf".{{0,4}}[ \d]{{5}}{_DATE}[ 0-3]\d[ 01][0268].{{78}}[ 01][1379].{{78}}[ 012][0248]",
    "thermos",
    ((29, ""), (32, ""), (42, ""), (57, "-")),
)
DECK280 = TapeLayout(
    "Deck 280",
    1056,
    66,
    Format("(16(I5,2I2,2A1,I2,A1,I3,I2,I3,44X))"),  # SOLR 803
    160,
    rf"(\d{{1,5}}{_DATE}[0-9}}J-R]{{2}})[ 0-2]\d.{{53,57}}\1",
    "solr",
    ((9, ""), (10, ""), (13, "")),
)
DECK144 = TapeLayout(
    "Deck 144",
    80,
    80,
    Format("(5X,4I2,27X,A1,I1,4X,A1,I2,3X,I3,A1)"),  # PORTP 801
    10,
    rf"(\d{{1,5}}){_DATE}[ 0-3]\d[ 0-2]\d(?:.{{67,71}}\1|.*\n *\1|.{{43,67}}\n?$)",
    "portp",
    ((35, "-X"), (36, ""), (37, ""), (40, ""), (46, "-X"), (55, "-X")),
)


@dataclass(frozen=True)
class Reel:
    name: str
    layout: TapeLayout
    codes: Characters
    numbers: Integers
    """Each row's record number in the file, from 1."""
    seems: TapeLayout | None
    notices: tuple[Notice, ...] = ()
    """The text's own, and one for each character that is not a punch."""

    def fields(self) -> list[Integers]:
        try:
            return read_columns(self.layout.statement, self.codes, self.layout.items)
        except RecordError as error:
            raise self.error(error.record, error.column, str(error)) from None

    def column_of(self, item: int) -> int:
        (layout,) = self.layout.statement.layouts(self.layout.items, joined_text=False)
        return layout.fields[item].start

    def error(self, row: int, column: int, cause: str) -> InputError:
        return _error(self.name, int(self.numbers[row]), column, cause, self.layout, self.seems)

    def refuse(self, wrong: Mask, item: int, cause: str, values: Array) -> None:
        """Raise at the first row that is `wrong`. `cause` has a place for that row's value."""
        if wrong.any():
            row = int(wrong.argmax())
            raise self.error(row, self.column_of(item), cause.format(values[row]))

    def check_dates(self, month: Integers, day: Integers, item: int) -> None:
        """`item` is the month's place in the FORMAT, and the day follows it."""
        self.refuse((month < 1) | (month > 12), item, "there is no month {}", month)
        wrong = (day < 1) | (day > _DAYS_IN_MONTH[month])
        self.refuse(wrong, item + 1, "the month has no day {}", day)

    def notices_with_oddities(self, station: Array, time: Integers) -> tuple[Notice, ...]:
        """Add what the originals read straight through, though it is not one station's record."""
        notices = Notices(self.notices)
        for code, odd, what in (
            ("stations", station[1:] != station[:-1], "the station changes"),
            ("order", time[1:] <= time[:-1], "time repeats or runs backwards"),
        ):
            if count := int(odd.sum()):
                message = (
                    f"{self.name}: {what} at {counted(count, 'place')}, first at record "
                    f"{self.numbers[odd.argmax() + 1]}; the program reads straight on"
                )
                notices.add(f"tape-{code}", count, message)
        return notices.freeze()


def layout_of(content: str) -> TapeLayout | None:
    start = content.lstrip()[:4096]
    return next((x for x in (TDF14, DECK280, DECK144) if re.match(x.signature, start)), None)


def mount(source: Source, layout: TapeLayout) -> Reel:
    return reel_of(tape_text(unpack(source)), layout)


def tape_text(file: Unpacked) -> Text:
    if read_solr_tape(file):
        raise InputError(
            f"{file.name}, record 1, column 1: is not text; it seems to be a tape that SOLR "
            f"wrote, which is for {_input_of('thermos', 'solar')}"
        )
    return text_of(file)


def reel_of(text: Text, layout: TapeLayout) -> Reel:
    text = in_usual_page(text)
    name, content = text.name, text.content
    if "\x1a" in content:  # the end of a file that had no last line end, with another after it
        end = "\n" if "\n" in content.rstrip("\n") else ""
        content = re.sub(rf"(?m)^((?:.{{{layout.width}}})+?)\x1a+(?=.)", rf"\1{end}", content)
    if not content.strip():
        raise InputError(f"is empty; a {layout.name} tape was expected", source=name)
    seems = layout_of(content)
    if seems not in (None, layout):
        raise _error(name, 1, 0, f"is not a {layout.name} record", layout, seems)
    lines = _records(content, layout, framed=text.record_ends == FRAMES)
    check_count(name, len(lines), limits.FILE_BYTES // layout.width, "records")
    if (cut := _cut_short(lines, content, layout)) is not None:
        cause = f"the tape ends inside a record of {layout.width} characters"
        raise _error(name, len(lines), cut, cause, layout, seems)
    width = layout.width
    packed = "".join([line[:width].ljust(width) for line in lines]).encode("latin-1", "replace")
    codes = np.frombuffer(packed, dtype=np.uint8).reshape(-1, width)
    numbers = np.arange(1, len(codes) + 1)
    if layout is not DECK280:  # where a blank record stands for a day
        filled = (codes[:, :16] != BLANK).any(axis=1)
        filled[~filled] = (codes[~filled] != BLANK).any(axis=1)
        if not filled.all():
            codes, numbers = codes[filled], numbers[filled]
    reel = Reel(name, layout, codes, numbers, seems)
    if not len(codes):
        raise _error(name, 1, 0, f"the first {width} columns are all blank", layout, seems)
    if "\t" in content and (tabs := np.argwhere(codes == ord("\t"))).size:
        raise reel.error(tabs[0, 0], tabs[0, 1], "a tab hides the columns; expand it to blanks")
    step = layout.observation_width
    columns = {at: also for first, also in layout.punches for at in range(first, width, step)}
    notices = Notices(text.notices)
    unknown_punches(name, lines, codes, numbers, columns, notices)
    return replace(reel, notices=notices.freeze())


def punch(statement: Format, width: int, columns: Sequence[Array]) -> Characters:
    """Records by the FORMAT that reads them: numbers with leading zeros, NaN left blank."""
    padded = Format(re.sub(r"I(\d)", r"I\1.\1", statement.statement))
    whole = [np.nan_to_num(column, nan=0).astype(np.int64) for column in columns]
    text = write_columns(padded, IEEE, whole).encode("latin-1")
    written = np.frombuffer(text, dtype=np.uint8).reshape(len(whole[0]), -1)[:, :-1]
    codes = np.full((len(written), width), BLANK, dtype=np.uint8)
    codes[:, : written.shape[1]] = written
    (layout,) = statement.layouts(len(columns), joined_text=False)
    for field, column in zip(layout.fields, columns, strict=True):
        codes[np.isnan(column), field.start : field.end] = BLANK
    return codes


def as_lines(codes: Characters) -> bytes:
    return np.insert(codes, codes.shape[1], ord("\n"), axis=1).tobytes()


def _records(content: str, layout: TapeLayout, *, framed: bool) -> list[str]:
    """Lines, with any that holds several records (a block, or a whole unblocked tape) cut up."""
    width = layout.width
    lines = content.removesuffix("\n").split("\n")
    if max(map(len, lines)) < width + _IDENTITY:
        return lines
    unblocked = "\n" not in content.rstrip("\n")
    # A card can have a remark as long as itself, but the longer records cannot.
    blocks = framed or (layout is not DECK144 and not any(len(line) % width for line in lines))
    records = []
    for line in lines[:1] if unblocked else lines:
        if unblocked or (blocks and line) or line[width : width + 5] == line[:5] != " " * 5:
            records += [line[at : at + width] for at in range(0, len(line), width)]
        else:
            records.append(line)
    return records


def _cut_short(lines: list[str], content: str, layout: TapeLayout) -> int | None:
    """The length of the last record, if trimmed blanks cannot explain it."""
    length = len(lines[-1])
    if length >= layout.width or len(lines) < 2:
        return None
    if "\n" not in content.rstrip("\n"):
        return length if lines[-1].strip() or layout is DECK280 else None
    if content.endswith("\n") or not lines[-1].strip():
        return None
    usual = {min(len(line), layout.width) % layout.observation_width for line in lines[:-1]}
    return None if length % layout.observation_width in usual else length


def _error(
    name: str, record: int, column: int, cause: str, layout: TapeLayout, seems: TapeLayout | None
) -> InputError:
    if seems is None:
        guess = f"the file seems to be neither {layout.name} nor another tape layout, or is shifted"
    elif seems is layout:
        guess = f"the tape seems to be {layout.name}, but shifted, cut short or damaged here"
    else:
        guess = f"the tape seems to be {seems.name}, which is for {_use_of(seems)}"
    return InputError(f"{name}, record {record}, column {column + 1}: {cause}; {guess}")


def _use_of(layout: TapeLayout) -> str:
    if layout is DECK280:
        return f"{'solr' if _is_command() else 'run_solr'}, or {_input_of('thermos', 'solar')}"
    other_way = f"add {option('convert')}" if _is_command() else "pass it through read_hourly"
    return f"{_input_of(layout.program, 'surface')} (or {other_way})"


def _input_of(program: str, name: str) -> str:
    return f"{program} {option(name)}" if _is_command() else f"{option(name)} of run_{program}"


def _is_command() -> bool:
    caller = current_caller()
    return caller is not None and caller.is_command
