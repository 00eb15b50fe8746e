"""A printout as people bring it: with carriage control, from a PDF, by OCR, or from a mainframe."""

import re
import unicodedata
from dataclasses import dataclass
from itertools import pairwise

from port.core.notices import Notice
from port.core.words import counted, excerpt
from port.fortran.printer import Listing, overprinted
from port.reading import Source, Text, named_bytes, read_text

PLOT_LINE = re.compile(r"\s*(-?\d+\.\d+(?:E[ +-]\d\d)?)? *([.+XO][ .+O*]*Y?)\s*")
"""A line of a printer plot: its label if it has one, and its marks."""
_DASHES = dict.fromkeys([0xAD, *range(0x2010, 0x2016), 0x2212], "-")
_UNSEEN = dict.fromkeys([0x200B, 0x200C, 0x200D, 0x200E, 0x200F, 0x2060])
_CONTROLS = " 01+-"
_NUMBER_AT_THE_MARGIN = re.compile(r"-?\d+\.\d|\d{5}[ \t]+\d\d[ \t]")  # blanks were lost
_PAGE_NUMBER = re.compile(r"\s*(page\s+\d+(\s+of\s+\d+)?|- ?\d+ ?-|[A-Z]-\d+)\s*", re.IGNORECASE)
_LONE_NUMBER = re.compile(r"\s*\d{1,4}\s*")
_CENTRED = 20  # no program prints a lone whole number this far in
_LIBRARY_MESSAGE = re.compile(
    r"0?\s*(IHC\d{3}I|TRACEBACK |ENTRY POINT=|STANDARD FIXUP|[A-Z]+ +(\d+ +)?([0-9A-F]{8} *){4}$)"
)
_LOOKALIKES = str.maketrans("OoIl", "0011")
_WITH_LOOKALIKE = re.compile(
    r"(?<![\w.])(?=[\d.]*[OoIl])(?=[OoIl.]*\d)[\dOoIl]+\.[\dOoIl]+(?![\w.])"
)


@dataclass(frozen=True)
class CopiedText:
    name: str
    lines: list[str]
    """As the printer set them, with blank lines in place of what is not the program's, so that
    each keeps its number."""
    notices: list[Notice]
    job_ended: bool
    """FORTRAN G's library stopped the run, for too many errors."""


def read_printout(source: Source | Listing) -> CopiedText:
    if isinstance(source, Listing):
        source = named_bytes(source.asa.encode(), "the printout")
    return cleaned(read_text(source))


def cleaned(text: Text) -> CopiedText:
    content, notices = text.content, list(text.notices)
    if not content.isascii():
        content = unicodedata.normalize("NFKC", content.translate(_DASHES | _UNSEEN))

    def tell(code: str, places: list[int], what: str) -> None:
        if places:
            more = f" and {counted(len(places) - 1, 'other')}" if places[1:] else ""
            message = f"{text.name}, line {places[0] + 1}{more}: {what}"
            notices.append(Notice(code, len(places), message))

    lines = content.split("\n")
    pages = [n for n in range(len(lines)) if len(lines[n]) < 140 and _is_page_number(lines, n)]
    tell("page-number", pages, "a page number is left out")
    lines = [line.replace("\f", "") for line in lines]
    messages = _library_messages(lines) if "IHC" in content else []
    tell("library-message", messages, "an error message of FORTRAN G's library is left out")
    lines = _as_printed(lines, left_out={*pages, *messages})
    lettered = [n for n, line in enumerate(lines) if line.strip(" 0123456789.-")]
    lettered = [n for n in lettered if not PLOT_LINE.fullmatch(lines[n])]
    mended = [n for n in lettered if _WITH_LOOKALIKE.search(lines[n])]
    if mended:
        word = _WITH_LOOKALIKE.findall(lines[mended[0]])[0]
        read_as = f"{excerpt(word)} has letters for digits, and is read as "
        tell("letters-for-digits", mended, read_as + word.translate(_LOOKALIKES))
    for n in mended:
        lines[n] = _WITH_LOOKALIKE.sub(lambda word: word[0].translate(_LOOKALIKES), lines[n])
    garbled = [n for n in lettered if _is_garbled(lines[n])]
    if garbled:
        tell("unreadable", garbled, f"{excerpt(lines[garbled[0]].strip(), 90)} cannot be read")
    return CopiedText(text.name, lines, notices, job_ended="IHC900I" in content)


def _is_page_number(lines: list[str], n: int) -> bool:
    line = lines[n]
    if not _LONE_NUMBER.fullmatch(line):
        return bool(_PAGE_NUMBER.fullmatch(line))
    beside = "".join(lines[max(n - 1, 0) : n + 2])
    return "\f" in beside or len(line) - len(line.lstrip()) >= _CENTRED


def _as_printed(lines: list[str], left_out: set[int]) -> list[str]:
    kept = ["" if n in left_out else line for n, line in enumerate(lines)]
    # Every program sets some text at the margin, unless carriage control is still there.
    if any(line[0] not in _CONTROLS or _NUMBER_AT_THE_MARGIN.match(line) for line in kept if line):
        return kept
    page = [line[1:] for line in kept]
    for under, n in pairwise(n for n in range(len(kept)) if n not in left_out):
        if kept[n].startswith("+"):
            page[under], page[n] = "", overprinted(page[under], page[n])
    return page


def _library_messages(lines: list[str]) -> list[int]:
    summary = next((n for n, line in enumerate(lines) if "SUMMARY OF ERRORS" in line), len(lines))
    found = (n for n, line in enumerate(lines) if n >= summary or _LIBRARY_MESSAGE.match(line))
    return [n for n in found if lines[n].strip()]


def _is_garbled(line: str) -> bool:
    """A row of numbers in which one has a stray character."""
    words = line.split()
    numbers = [bool(re.fullmatch(r"[-+\d.*E]+", word)) for word in words]
    odd = [word for word, number in zip(words, numbers, strict=True) if not number]
    damaged = all(re.search(r"\d", word) and not re.search("[=,]", word) for word in odd)
    return bool(odd) and damaged and sum(numbers) >= 2 and "." in line
