"""One station under several spellings, such as `LGA` and `LGA.`."""

import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Mapping

import numpy as np

from port.core.arrays import Array
from port.core.notices import Notices
from port.core.words import counted, excerpt


def usual_spellings(
    counts: Mapping[str, int], times_of: Callable[[str], Array], notices: Notices
) -> dict[str, str]:
    """Map each stray spelling of a station to its commonest one, and warn of them.

    `counts` has each name's number of readings, and `times_of` gives their times. Names that are
    alike stay apart if both report at most of the rarer one's times.
    """
    first: dict[str, str] = {}
    strays: dict[str, str] = {}
    apart: dict[str, str] = {}
    for name in sorted(counts, key=lambda name: (-counts[name], len(name))):
        usual = first.setdefault(_bare(name) or name, name)
        if usual != name:
            shared = np.isin(times_of(name), times_of(usual))
            (apart if 2 * shared.sum() > len(shared) else strays)[name] = usual
    for name, usual in list(strays.items())[:1]:
        message = f"the station {excerpt(name)} is taken to be {excerpt(usual)}"
        notices.add("station-respelt", len(strays), message + _others(len(strays) - 1))
    for name, usual in list(apart.items())[:1]:
        message = f"{excerpt(name)} and {excerpt(usual)} report at the same times, so they are "
        message += f"kept as two stations{_others(len(apart) - 1)}; if they are one, spell it alike"
        notices.add("stations-alike", len(apart), message)
    return strays


def respelt(labels: Array, times: Callable[[], Array], notices: Notices) -> Array:
    """Give a column of stations in their usual spellings. `times` gives the time of each row."""
    strays = usual_spellings(Counter(labels), lambda name: times()[labels == name], notices)
    return np.array([strays.get(label, label) for label in labels], object) if strays else labels


def _bare(name: str) -> str:
    """Drop case, blanks and punctuation, but keep 1-23 apart from 12-3, and -5 from 5."""
    plain = unicodedata.normalize("NFKC", name).casefold()
    return "".join(re.findall(r"[^\W_]|(?<=\d)[\W_]+(?=\d)|^-(?=\d)", plain))


def _others(count: int) -> str:
    return f" (likewise {counted(count, 'other name')})" if count else ""
