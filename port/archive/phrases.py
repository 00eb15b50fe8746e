"""Finds numbers in a printout by the words around them, whatever became of its blanks."""

import re

_NUMBER = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[ED][-+ ]?\d+)?|[-+]?(?:NAN|INFINITY|INF)|\*+"
_WHOLE_NUMBER = rf"(?<![\d.])({_NUMBER})(?![\d.])"


def tidy(lines: list[str]) -> str:
    """The lines that are not blank, in capitals, with one blank between words."""
    return "\n".join(" ".join(line.upper().split()) for line in lines if line.strip())


def _pattern(phrase: str) -> str:
    pieces = re.findall(r"#|\S", phrase)
    return r"\s*".join(_WHOLE_NUMBER if piece == "#" else re.escape(piece) for piece in pieces)


def find(phrase: str, text: str) -> tuple[str, ...]:
    """The numbers that stand for each # where the phrase first occurs; none if it does not."""
    found = re.search(_pattern(phrase), text)
    return found.groups() if found else ()


def sections(phrase: str, text: str) -> list[str]:
    """The text from each occurrence of the phrase up to the next."""
    starts = [found.start() for found in re.finditer(_pattern(phrase), text)]
    return [text[start:end] for start, end in zip(starts, [*starts[1:], None], strict=False)]


def number_rows(text: str) -> list[list[str]]:
    """The lines that hold only numbers. Stars and NaN count, so that they keep their column."""
    lines = (line for line in text.split("\n") if not re.sub(_NUMBER, "", line).strip())
    return [re.findall(_NUMBER, line) for line in lines if line]
