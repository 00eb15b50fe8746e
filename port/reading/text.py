"""A file as text: decoded, with every kind of record end made a line feed."""

import re
from dataclasses import dataclass, replace

from port.core import limits
from port.core.errors import InputError
from port.core.notices import Notice
from port.core.words import counted
from port.reading.binary import binary_kind
from port.reading.containers import unpack
from port.reading.decoding import EBCDIC, EBCDIC_INTERNATIONAL, GUESSED_CODE_PAGE, decoded
from port.reading.in_memory import InMemory
from port.reading.sources import Source, check_count
from port.reading.unpacked import Unpacked

CARD = 80
FRAMES = "the container's frames"
_NEXT_LINE, _END_OF_FILE, _BYTE_ORDER_MARK = "\x85", "\x1a", "\ufeff"


@dataclass(frozen=True)
class Text:
    """A decoded file, every line end made a line feed."""

    name: str
    content: str
    encoding: str
    containers: tuple[str, ...] = ()
    record_ends: str = "line feeds"
    notices: tuple[Notice, ...] = ()
    frame: InMemory | None = None
    """A table that was given in place of a file. It has no text."""

    @property
    def is_ebcdic(self) -> bool:
        return self.encoding in (EBCDIC, EBCDIC_INTERNATIONAL)

    def lines(self) -> list[str]:
        return self.content.removesuffix("\n").split("\n")

    def check_lines(self, lines: list[str], longest: int) -> None:
        if max(map(len, lines)) > longest:
            line = next(number for number, each in enumerate(lines, 1) if len(each) > longest)
            raise self.error(line, f"is longer than the limit of {longest:,} characters")

    def error(self, line: int, cause: str) -> InputError:
        return InputError(cause, source=self.name, line=line)

    def place(self, at: int) -> str:
        """The file, line and column of a position in `content`."""
        line, column = self.content.count("\n", 0, at) + 1, at - self.content.rfind("\n", 0, at)
        return f"{self.name}, line {line}, column {column}"

    def told(self, code: str, count: int, message: str) -> "Text":
        return replace(self, notices=(*self.notices, Notice(code, count, message)))

    def replaced(self, pattern: str, new: str, code: str, how: str) -> "Text":
        """With `new` for each character that `pattern` finds, and a notice that says `how`."""
        first = re.search(pattern, self.content)
        if first is None:
            return self
        content, count = re.subn(pattern, new, self.content)
        message = f"{self.place(first.start())}: {character(first[0])} {how}"
        return replace(self, content=content).told(
            code, count, f"{message} ({counted(count, 'place')} in all)"
        )

    def as_cards(self) -> "Text":
        """A card to a line, if cards of 80 columns follow one another with nothing between."""
        lines = self.lines()
        if max(map(len, lines)) <= CARD:
            return self
        whole = not any(len(line) % CARD for line in lines)
        if not whole and len(lines) > 1:
            return self
        cards = [line[at : at + CARD] for line in lines for at in range(0, len(line) or 1, CARD)]
        filled_out = sum(
            bool(re.search(r"(  | {2}\w{0,5} *\d{3,8})$", each)) for each in cards[:-1]
        )
        if whole and (self.record_ends == FRAMES or (self.is_ebcdic and len(lines) == 1)):
            blocked = True
        elif len(lines) == 1:
            blocked = filled_out > (len(cards) - 1) / 2
        else:  # a line of two cards' length may be one card and a remark
            blocked = filled_out > len(cards) / 2 and len(lines[0]) > 2 * CARD
        if not blocked:
            return self
        ending = "\n" if whole or self.content.endswith("\n") else ""
        return replace(self, content="\n".join(cards) + ending, record_ends="every 80 columns")


def character(one: str) -> str:
    """A character as a message shows it, whether or not it can be seen."""
    if one.isascii() and one.isprintable():
        return repr(one)
    return f"'{one}' (U+{ord(one):04X})" if one.isprintable() else f"U+{ord(one):04X}"


def read_text(source: Source, *, limit: int = limits.FILE_BYTES) -> Text:
    """Read a file that must be text, such as a deck."""
    file = unpack(source, limit=limit)
    if file.frame:
        raise InputError("cannot stand for a file of text; give its path", source=file.name)
    return text_of(file)


def decode(data: bytes, name: str) -> Text:
    return text_of(Unpacked(name, data))


def text_of(unpacked: Unpacked) -> Text:
    """Decode a file, and make each of its record ends a line feed."""
    name = unpacked.name
    if unpacked.frame:
        return Text(name, "", "utf-8", frame=unpacked.frame)
    if kind := binary_kind(unpacked.data):
        raise InputError(f"is {kind}", source=name)
    parts = decoded(unpacked.data, name)
    encodings = list(dict.fromkeys(encoding for _, encoding in parts))
    encoding = GUESSED_CODE_PAGE if GUESSED_CODE_PAGE in encodings else encodings[0]
    content, ends = _with_line_feeds("".join(part for part, _ in parts), encoding)
    check_count(name, content.count("\n"), limits.FILE_LINES, "lines")
    content = _without_file_marks(content)
    if unpacked.ends_added:
        ends = FRAMES
    text = Text(name, content, encoding, unpacked.containers, ends, unpacked.notices)
    if (nul := content.find("\0")) >= 0:
        raise text.error(
            content.count("\n", 0, nul) + 1,
            "holds a NUL byte, so is damaged, or is a binary file of a kind that is not read; "
            "copy it again, or save it as plain text or CSV",
        )
    if len(encodings) > 1:
        listed = " and ".join(each.upper() for each in encodings)
        message = f"{name}: is partly in each of {listed}; every part is read in its own encoding"
        text = text.told("two-encodings", len(encodings), message)
    if not content.isascii():
        text = text.replaced(_BYTE_ORDER_MARK, "", "invisible", "cannot be seen, and is left out")
        how = "stands for a character that was lost, or is in an unknown encoding"
        text = text.replaced("\ufffd", "\ufffd", "lost-character", how)
    return text


def _with_line_feeds(content: str, encoding: str) -> tuple[str, str]:
    """The content, and what its records ended with."""
    ends = "line feeds"
    if encoding == GUESSED_CODE_PAGE and "\n" not in content.rstrip("\n"):
        # EBCDIC's line end, translated, has the code of the ellipsis that a heading may hold.
        before = content.partition("\u2026")[0]
        if before.count("'") % 2 == 0 or content.endswith("\u2026"):
            content = content.replace("\u2026", _NEXT_LINE)
    if _NEXT_LINE in content and (
        encoding in (EBCDIC, EBCDIC_INTERNATIONAL) or "\n" not in content.rstrip("\n")
    ):
        content = content.replace("\r\x85", "\n").replace(_NEXT_LINE, "\n")
        ends = "next-line characters"
    if "\r" in content:
        ends = "carriage returns and line feeds" if "\n" in content else "carriage returns"
        content = content.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if "\n" not in content:
        content = content.replace("\u2028", "\n").replace("\x1e", "\n")
        ends = "separator characters" if "\n" in content else "none"
    return content, ends


def _without_file_marks(content: str) -> str:
    """Without what begins, ends or pads a file, also where several files were joined."""
    if _END_OF_FILE in content[-256:]:
        content = content.rstrip("\n\0").rstrip(_END_OF_FILE)
    content = content.removeprefix(_BYTE_ORDER_MARK)
    if _END_OF_FILE in content or _BYTE_ORDER_MARK in content:
        content = re.sub("\n[\x1a\ufeff]+", "\n", content)
    if content.endswith("\0\n"):
        content = content[:-1].rstrip("\0") + "\n"
    return content.rstrip("\0")
