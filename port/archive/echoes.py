"""The NAMELIST echo of EQUIL and EQUILS, in any compiler's layout."""

import re
from collections.abc import Iterable

import numpy as np

from port.archive.published import number
from port.fortran.format import Format
from port.fortran.hexadecimal import HexShort
from port.fortran.machine import IBM360
from port.programs.jobs.sweep import IN
from port.reading import EBCDIC

_START = re.compile(r"&IN\b|^\s*TA1\s*=", re.IGNORECASE)
_END = re.compile(r"[&$S]END\b|/\s*$", re.IGNORECASE)
_ASSIGNMENT = re.compile(r"""(\w+)\s*=\s*("(?:[^"]|"")*"|'(?:[^']|'')*'|[^="]*?(?=\w+\s*=|$))""")


def echo_spans(lines: list[str]) -> list[range]:
    """The lines of each echo."""
    spans, start = [], None
    for n, line in enumerate(lines):
        if start is None and _START.search(line):
            start = n
        if start is not None and _END.search(re.sub(r'".*"', "", line)):
            spans.append(range(start, n + 1))
            start = None
    return spans


def echoed(lines: list[str]) -> dict[str, str]:
    """One echo's values by name. A heading is given as the System/360's words, HEADER(1) on."""
    *body, last = lines
    found = _ASSIGNMENT.findall(" ".join([*body, _END.sub("", last)]))
    names = [name.upper() for name, _ in found]
    if len(names) == len(IN.variables) and set(names) != set(IN.variables):
        names = list(IN.variables)  # OCR has misread a name, but the order is fixed
    values = {}
    for name, (_, given) in zip(names, found, strict=True):
        texts = [text.strip() for text in given.split(",") if text.strip()]
        if given.startswith(('"', "'")):
            texts = _words(given[1:-1].replace(given[0] * 2, given[0]))
        if len(texts) == 1:
            values[name] = texts[0]
        else:
            values |= {f"{name}({index})": text for index, text in enumerate(texts, 1)}
    return values


def heading_of(words: Iterable[str]) -> str | None:
    """The text that a heading's printed words spell, or None if one is no number."""
    numbers = np.array([float(number(word)) for word in words])
    if not (np.abs(numbers) < 7e75).all():
        return None
    return HexShort.nearest(numbers).words().astype(">u4").tobytes().decode(EBCDIC)


def _words(heading: str) -> list[str]:
    stored = heading.ljust(80)[:80].encode(EBCDIC, errors="replace")
    words = HexShort.from_words(np.frombuffer(stored, dtype=">u4"))
    return [record.strip() for record in Format("(G15.8)").write(IBM360, words)]
