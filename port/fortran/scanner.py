"""Finds the cases of a NAMELIST deck and cuts each into assignments.

f90nml misreads titles, job control, old constants and most typing slips without a word, so
nothing reaches it that has not been recognised here first. The pieces stay text.
"""

import re
from bisect import bisect_left
from collections.abc import Collection, Iterator
from typing import NamedTuple

from port.core import limits
from port.core.errors import InputError
from port.core.words import excerpt
from port.fortran.cards import plain
from port.reading import EBCDIC, GUESSED_CODE_PAGE, Text

_FLAGS = re.ASCII | re.IGNORECASE
_DELIMITER = r"(?=[\s,/&$!]|\Z)"
_TARGET = r"([A-Z]\w*)[ \t]*(?:\(([^()=\n]*)\))?\s*="

_SPACE = re.compile(r"(?:[^\S\n]+|\n(?:[^\S\n]*#[^\n]*)?|![^\n]*)*", _FLAGS)
_ASSIGNMENT = re.compile(_TARGET, _FLAGS)
_NAME_NUMBER_COMMA = re.compile(r"([A-Z]\w*)=([+-]?[0-9.]+),[ ]*", _FLAGS)
_GROUP = re.compile(r"[&$]([A-Z]\w*)", _FLAGS)
_END = re.compile(r"[&$]END\b|/|[&$](?![A-Z])", _FLAGS)
_SECOND_END = re.compile(r"\s*[&$]END\b", _FLAGS)
_MORE_VALUES = re.compile(rf"&?\s*(?:[+-]?\.?\d|\.[TF]|[,'\"\u2018\u201c]|{_TARGET})", _FLAGS)
_REPEAT = re.compile(r"(\d+)\*")
_HOLLERITH = re.compile(r"(\d{1,4})H", _FLAGS)
_AT_DELIMITER = re.compile(_DELIMITER, _FLAGS)
_WORD = re.compile(rf"[+-]?[\d.]+[ED] \d\d?{_DELIMITER}|[^\s,/&$!]+", _FLAGS)
_REMARK = re.compile(r"!|#|//|/\*|\$(JOB|ENTRY|DATA|STOP|IBSYS|IBJOB|EXECUTE|EOF)\b", _FLAGS)

_MISREADINGS = (
    (GUESSED_CODE_PAGE, EBCDIC),
    (EBCDIC, "latin-1"),
    ("utf-16-le", "latin-1"),
    ("utf-16-be", "latin-1"),
    ("utf-16-le", "utf-16-be"),
)
"""The encoding that a line was read in, and another that it may really be in."""

_SINGLE_QUOTES = "'\u2018\u2019\u201a"
_DOUBLE_QUOTES = '"\u201c\u201d\u201e'


class Constant(NamedTuple):
    """`repeat` times a value. `text` is None for a null value, which changes nothing.

    A `quoted` text has straight quotes round it, however it was written.
    """

    text: str | None
    line: int
    repeat: int = 1
    quoted: bool = False

    @property
    def shown(self) -> str:
        text = self.text or ""
        return text[1:-1] if self.quoted else text


class RawAssignment(NamedTuple):
    name: str
    subscript: str | None
    line: int
    constants: list[Constant]


class Scanner:
    def __init__(self, text: Text, group: str, names: Collection[str]) -> None:
        self._text = text
        self._plain = plain(text.content)
        self._group = group
        self._names = names
        self._line_ends = [match.start() for match in re.finditer("\n", self._plain)]
        self._at = 0

    def opening_lines(self) -> int:
        """How many lines begin a case, counted without scanning them."""
        return len(re.findall(rf"(?m)^[ \t]*[&$]{self._group}\b", self._plain, _FLAGS))

    def cases(self) -> Iterator[tuple[int, list[RawAssignment]]]:
        """Each case's first line and its assignments."""
        self._check_line_ends()
        while self._at < len(self._plain):
            end_of_line = self._plain.index("\n", self._at)
            self._at = end_of_line - len(self._plain[self._at : end_of_line].lstrip())
            opening = _GROUP.match(self._plain, self._at)
            if opening and opening[1].upper() == self._group:
                line = self._line
                self._at = opening.end()
                yield line, self._assignments(line)
            else:
                self._check_outside(self._plain[self._at : end_of_line])
                self._at = end_of_line + 1

    @property
    def _line(self) -> int:
        return bisect_left(self._line_ends, self._at) + 1

    def _error(self, cause: str) -> InputError:
        return self._text.error(self._line, cause)

    def _take(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        match = pattern.match(self._plain, self._at)
        if match:
            self._at = match.end()
        return match

    def _check_line_ends(self) -> None:
        """Where cards of an unknown width have run together, a remark would hide all the rest."""
        if len(self._line_ends) > 1:
            return
        remark = re.search(r"!|^\s*(#|//|\$JOB)", re.sub(r"'[^']*'", "", self._plain))
        if remark and re.search(
            rf"[^!\s] {{4}} *[&$]{self._group}\s", remark.string[remark.end() :], _FLAGS
        ):
            raise self._error(
                f"the deck has no line ends, so a remark hides the &{self._group} after it; "
                "put each card on a line of its own"
            )

    def _check_encoding(self, length: int) -> None:
        """A case that was added in another encoding looks like a title in a foreign script."""
        written = self._text.content[self._at : self._at + length]
        if written.isascii() and written.isprintable():
            return
        for read_as, meant in _MISREADINGS:
            other = written.encode(read_as, "replace").decode(meant, "replace")
            if re.search(rf"[&$]{self._group}\s+{_TARGET}|[&$]END\b", other, _FLAGS):
                raise self._error(
                    "a case here is in another encoding than the rest of the deck; "
                    "save all of it as UTF-8"
                )

    def _check_outside(self, rest: str) -> None:
        """Titles and job control may stand between cases; anything that looks like data may not."""
        self._check_encoding(len(rest))
        if not rest or _REMARK.match(rest):
            return
        opening = f"&{self._group}"
        other = _GROUP.match(rest)
        if other and other[1].upper() != "END":
            follows = self._after_space(self._at + other.end())
            if _ASSIGNMENT.match(self._plain, follows) or _END.match(self._plain, follows):
                raise self._error(
                    f"the group is {other[1].upper()}, not {self._group}; "
                    f"begin each case with {opening} and a blank"
                )
        if re.search(rf"[&$]{self._group}(\s+{_TARGET}|\s*$)", rest, _FLAGS):
            raise self._error(f"text stands before {opening}; begin the case on a line of its own")
        data = re.match(rf"[&$,]?\s*(?:{self._group}\s+)?{_TARGET}", rest, _FLAGS)
        if data and data[1].upper() in self._names:
            raise self._error(
                f"{data[1].upper()} is set outside any case; put it between {opening} and &END, "
                "or begin the line with ! if it is a remark"
            )
        if re.search(r"[&$]END\b", rest, _FLAGS):
            raise self._error(f"this &END closes no case; begin the case with {opening}")
        # A damaged opening, as in "&amp;IN", "?IN" or "& IN", with a / to close the case.
        damaged = rf"(?:[^\w\s]|amp;)\s*{self._group}\s+{_TARGET}"
        start = re.match(rf"[^A-Z0-9]*?{damaged}", rest, _FLAGS)
        closed = re.search(rf"\b{_TARGET}[^=]*\s/\s*$", rest, _FLAGS)
        if any(found and found[1].upper() in self._names for found in (start, closed)):
            raise self._error(
                f"this looks like a case, but does not begin with {opening}; mend its start, "
                "or begin the line with ! if it is a remark"
            )

    def _after_space(self, position: int) -> int:
        space = _SPACE.match(self._plain, position)
        return space.end() if space else position

    def _assignments(self, first_line: int) -> list[RawAssignment]:
        assignments: list[RawAssignment] = []
        awaiting_value = False
        items = 0
        while items < limits.CASE_ITEMS:
            items += 1
            self._take(_SPACE)
            # Most of a deck has this form, whose three items are quicker to take as one.
            while items < limits.CASE_ITEMS and (usual := self._take(_NAME_NUMBER_COMMA)):
                line, items, awaiting_value = self._line, items + 3, True
                constants = [Constant(usual[2], line)]
                assignments.append(RawAssignment(usual[1].upper(), None, line, constants))
            self._take(_SPACE)
            if self._closes(first_line):
                return assignments
            line = self._line
            if target := self._take(_ASSIGNMENT):
                assignments.append(RawAssignment(target[1].upper(), target[2], line, []))
                awaiting_value = True
            elif self._plain[self._at] == ",":
                self._at += 1
                if awaiting_value:
                    assignments[-1].constants.append(Constant(None, line))
                awaiting_value = bool(assignments)
            else:
                constant = self._constant(assignments[-1].name if assignments else "the text")
                word = "" if constant.quoted else (constant.text or "").partition("(")[0].upper()
                if word in self._names:
                    raise self._text.error(line, f"no = after {word}; write {word}=value")
                if not assignments:
                    shown = excerpt(constant.shown or "*")
                    raise self._text.error(line, f"{shown} stands where NAME=value should")
                assignments[-1].constants.append(constant)
                awaiting_value = False
        cause = (
            f"the case begun here passes the limit of {limits.CASE_ITEMS:,} names, values "
            "and commas"
        )
        raise self._text.error(first_line, cause)

    def _closes(self, first_line: int) -> bool:
        def unclosed(before: str) -> InputError:
            cause = f"the case begun here has no &END before {before}"
            return self._text.error(first_line, cause)

        if self._at == len(self._plain):
            raise unclosed("the end of the file")
        if self._plain.startswith(("\n//", "\n/*"), self._at - 1):
            raise unclosed(f"the job control on line {self._line}")
        end = self._take(_END)
        if end is None:
            if other := _GROUP.match(self._plain, self._at):
                raise unclosed(f"the {other[0]} on line {self._line}")
            return False
        if end[0] == "/" and not self._take(_SECOND_END):
            rest = self._plain[self._at : self._plain.index("\n", self._at)].partition("!")[0]
            if not _GROUP.match(rest.lstrip()) and re.match(r"\s*[\d.]|.*=", rest):
                raise self._error(
                    f"the / ends the case, so {excerpt(rest.strip())} would be lost; "
                    "write fractions as decimals, and quote text"
                )
        if end[0] == "&":
            self._check_not_continued()
        return True

    def _check_not_continued(self) -> None:
        """In a Fortran 90 program a lone & continues the line, and people carry the habit over."""
        follows = self._after_space(self._at)
        if _MORE_VALUES.match(self._plain, follows):
            rest = self._plain[follows : self._plain.index("\n", follows)]
            raise self._error(
                f"a lone & ends the case, so {excerpt(rest.strip())} would be lost; "
                "delete the & to go on, or write &END"
            )
        self._take(_SECOND_END)

    def _constant(self, owner: str) -> Constant:
        line = self._line
        count = self._take(_REPEAT)
        repeat = int(count[1][:18]) if count else 1
        if repeat == 0:
            raise self._error(f"the repeat count for {owner} is 0; it must be 1 or more")
        if count and _AT_DELIMITER.match(self._plain, self._at):
            return Constant(None, line, repeat)
        if self._plain[self._at] in _SINGLE_QUOTES + _DOUBLE_QUOTES:
            return Constant(self._quoted(owner), line, repeat, quoted=True)
        if hollerith := self._take(_HOLLERITH):
            return Constant(self._counted(int(hollerith[1]), owner), line, repeat, quoted=True)
        word = self._take(_WORD)
        if word is None:
            raise self._error(f"a stray {self._plain[self._at]} stands inside the case; delete it")
        if word[0][0] in "#;" and "=" not in word[0]:
            raise self._error(
                f"a stray {word[0][0]} stands inside the case; a remark after a value begins with !"
            )
        return Constant(word[0], line, repeat)

    def _quoted(self, owner: str) -> str:
        content, opener = self._text.content, self._plain[self._at]
        family = _SINGLE_QUOTES if opener in _SINGLE_QUOTES else _DOUBLE_QUOTES
        straight = family[0]
        if opener == straight:
            inside = f"(?:[^{straight}\n]|{straight * 2}|\n)*+"
            match = re.compile(f"({inside}){straight}").match(self._plain, self._at + 1)
        else:
            # A curled apostrophe looks like a closing quote; only what follows tells them apart.
            ends = rf"(?=\s*(?:[,/&$!{family}]|\n|{_TARGET}))"
            match = re.compile(f"(.*?)[{family}]{ends}", _FLAGS).match(self._plain, self._at + 1)
        if match is None or ("\n" in match[1] and re.search(r"[&$]END\b|=\s*$", match[1], _FLAGS)):
            raise self._error(f"the quote that opens {owner} is never closed")
        self._at = match.end()
        if not _AT_DELIMITER.match(self._plain, self._at):
            raise self._error(
                f"no comma follows the quote that closes {owner}; "
                f"a quote inside the text is written twice ({straight * 2})"
            )
        text = content[match.start(1) : match.end(1)].replace("\n", "")
        if opener != straight:
            text = re.sub(f"[{family}]{{2}}|{straight}", straight * 2, text)
        return straight + text + straight

    def _counted(self, length: int, owner: str) -> str:
        end = min(self._at + length, self._plain.index("\n", self._at))
        text, self._at = self._text.content[self._at : end], end
        if not _AT_DELIMITER.match(self._plain, end) or re.search(r",\s*\w+=|&END", text):
            raise self._error(f"the count {length}H does not fit the text of {owner}; use quotes")
        return "'" + text.ljust(length).replace("'", "''") + "'"
