"""Precipitation rates from present weather in METAR text, WMO table 4677 or GEMPAK's numbers."""

import re
from collections.abc import Callable

import numpy as np

from port.core.arrays import Array
from port.weather.tables.spellings import MISSING

DRY, DRIZZLE, LIGHT, MODERATE, HEAVY = range(5)
# [mm/h]. Light and moderate rain are the geometric middles of 0.25-2.5 and 2.5-7.6.
_RATES = np.array([0.0, 0.3, 0.8, 4.4, 12.0])
_CLEAR_VIEW = 8000.0  # [m]

_WMO = {
    DRIZZLE: (*range(50, 58), 70, 71, 77, 85),
    LIGHT: (58, 60, 61, 66, 68, 72, 73, 79, 80, 83, 86, 87, 89, 91, 93),
    MODERATE: (59, 62, 63, 67, 69, 74, 75, 81, 84, 88, 90, 92, 94, 95, 96),
    HEAVY: (64, 65, 82, 97, 99),
}
_GEMPAK = {
    DRIZZLE: (2, 17, 18, 19, 20, 24, 53, 54, 55, 59, 60, 61),
    LIGHT: (3, 13, 22, 25, 26, 41, 49, 51, 57, 67, 75, 77),
    MODERATE: (1, 4, 15, 16, 21, 23, 56, 62, 63, 66),
    HEAVY: (14, 27, 50, 52, 58, 76, 78),
}
_GEMPAK_BASE = 80
_METAR_GROUP = re.compile(
    r"0(\.0*)?|NSW|NP|/+|[-+]?(VC|RE|MI|PR|BC|DR|BL|SH|TS|FZ|DZ|RA|SN|SG|IC|PL|PE|GR|GS|UP|BR|FG|FU|VA"
    r"|DU|SA|HZ|PY|PO|SQ|FC|SS|DS)+"
)


def _metar(text: str) -> float:
    """Snow melts to about one class less than rain of the same name."""
    classes, groups = [DRY], text.upper().split()
    if text.lower() not in MISSING and not any(map(_METAR_GROUP.fullmatch, groups)):
        return np.nan
    for group in groups:
        if found := re.fullmatch(r"([-+]?)(?:SH|TS|FZ)?((?:DZ|RA|SN|SG|PL|GR|GS|UP)+)", group):
            strength = {"-": LIGHT, "": MODERATE, "+": HEAVY}[found[1]]
            lesser = {"DZ": DRIZZLE, "SG": DRIZZLE, "UP": LIGHT, "SN": strength - 1}
            classes.append(lesser.get(found[2], strength))
    return max(classes)


def _numbered(table: dict[int, tuple[int, ...]], base: int, places: int) -> Callable[[str], float]:
    def intensity(text: str) -> float:
        if not re.fullmatch(r"[0-9]{1,6}([.,]0*)?", text):
            return np.nan
        number = int(re.split("[.,]", text)[0])
        parts = {number // base**place % base for place in range(places)}
        found = (kind for kind, codes in table.items() if parts.intersection(codes))
        return max(found, default=DRY) if number < base**places else np.nan

    return intensity


CODES = {
    "metar": _metar,
    "wmo": _numbered(_WMO, 100, 1),
    "gempak": _numbered(_GEMPAK, _GEMPAK_BASE, 3),
}


def precipitation_rate(cells: list[str], code: str, visibility: Array) -> Array:
    """[mm/h]. Moderate or heavy with a clear view is taken one class lower."""
    known = {cell: CODES[code](cell) for cell in set(cells)}
    classes = np.array([known[cell] for cell in cells], dtype=float)
    classes -= (classes >= MODERATE) & (visibility > _CLEAR_VIEW)
    return np.where(np.isnan(classes), np.nan, _RATES[np.nan_to_num(classes).astype(int)])
