"""Finds the unit in a column's name, wherever it stands and whether or not it is scaled."""

import re
from typing import NamedTuple

from port.core.units import Scale
from port.weather.quantities import find_unit, scale_of, split_unit, unit_spellings

_FACTORS = {
    0.1: r"0[.,]1|1/10|tenths?",
    0.01: r"0[.,]01|1/100|hundredths?",
    0.001: r"0[.,]001|1/1000|thousandths?",
}
_MISSPELT = {"C": re.compile("cel[cs]ius"), "F": re.compile("fah?r[ae]nh?(ei|ie)t")}
_WORD = re.compile(r"[°º]?[^\s_,;:°º]+")
_LONGEST_UNIT = 4  # [words]


class Marked(NamedTuple):
    """A name, parted from its unit."""

    rest: str
    scale: Scale | None = None
    suffix: str = ""
    """The letters that gave the unit, if they could as well mean something else."""


def unit_scale(kind: str, spelling: str) -> Scale | None:
    """Find the scale of a unit like `m/s`, `in m/s`, `0.1 m/s` or `tenths of C`."""
    spelling = re.sub(r"^in\s+", "", spelling.strip())
    if scale := find_unit(kind, spelling):
        return scale
    if re.search("[A-Za-z]{5}", spelling):  # in words, whose case and spelling vary
        words = spelling.lower()
        for unit, misspelt in _MISSPELT.items():
            words = misspelt.sub(unit, words)
        if scale := find_unit(kind, words):
            return scale
    for factor, words in _FACTORS.items():
        parts = re.fullmatch(rf"(?:{words})(?!\d)[ *-]*(?:of (?:an? )?)?(.+)", spelling, re.I)
        if parts and (scale := find_unit(kind, parts[1])):
            return Scale(scale.factor * factor, scale.offset / factor, scale.is_sum)
    return None


def given_scale(kind: str, spelling: str) -> Scale:
    """Find the scale as `unit_scale` does, and refuse a unit that the quantity cannot have."""
    return unit_scale(kind, spelling) or scale_of(kind, spelling)


def scale_name(kind: str, scale: Scale) -> str:
    """Spell a scale so that `unit_scale` finds it again."""
    names = unit_spellings(kind)
    scaled = (f"{factor:g} {name}" for factor in _FACTORS for name in names)
    return next(name for name in (*names, *scaled) if unit_scale(kind, name) == scale)


def split_name(kind: str, name: str) -> Marked:
    """Take a unit of `kind` out of a name. One in brackets outranks one among the words."""
    for note in re.finditer(r"[(\[]([^()\[\]]*)[)\]]", name):
        parts = re.split(r";|,(?!\d)", note[1])
        for text in (note[1], *parts):
            if (scale := unit_scale(kind, text)) and (
                text == note[1] or not text.strip().isdigit()
            ):
                return Marked(name[: note.start()] + name[note.end() :], scale)
    if (nested := re.fullmatch(r"(.*?)\s*[(\[](.*)[)\]]", name)) and (
        scale := unit_scale(kind, nested[2])
    ):
        return Marked(nested[1], scale)
    head = re.split(r"[(\[]", name)[0]
    notes, words = name[len(head) :], list(_WORD.finditer(head))
    for first in range(1, len(words)):
        for last in range(min(first + _LONGEST_UNIT, len(words)) - 1, first - 1, -1):
            start, end = words[first].start(), words[last].end()
            text = head[start:end]
            is_short = len(text) <= 2 and text.isascii() and text.isalnum()
            if is_short and (last < len(words) - 1 or notes):
                continue
            if scale := unit_scale(kind, text):
                return Marked(head[:start] + head[end:] + notes, scale, text if is_short else "")
    stem, scale = split_unit(kind, name)
    ending = name[len(stem) :].strip("-")
    return Marked(stem, scale, ending if len(ending) <= 2 else "")
