"""Coded cloud amounts, in tenths of the sky."""

import re
from collections.abc import Iterable

import numpy as np

from port.core.arrays import Array
from port.weather.tables.table import Table

# ISD's coverage codes: oktas to 8; obscured; partly obscured, which gives no amount; then three
# kinds each of scattered, broken and overcast. ISD codes FEW as 2, SCT as 4 and BKN as 7.
_OKTAS = (*range(9), 8, np.nan, 4, 4, 4, 7, 7, 7, 8, 8, 8)
_WORDS = {"CLR": 0, "SKC": 0, "NSC": 0, "NCD": 0, "CAVOK": 0, "FEW": 2, "SCT": 4, "BKN": 7}
CEILING_WORDS = ("BKN", "OVC", "VV", "OVX")


def coded_tenths(code: float) -> float:
    return 1.25 * _OKTAS[int(code)] if 0 <= code < len(_OKTAS) else np.nan


def greatest_layer(table: Table, names: Iterable[str]) -> Array:
    """METAR layers are cumulative, so the greatest is the total."""
    cover = np.full(len(table), np.nan)
    for name in names:
        cover = np.fmax(cover, worded_column(table, name))
    return cover


def worded_column(table: Table, name: str, *, amountless: str = "") -> Array:
    """Read a column of sky codes. Cells that match `amountless` are sound, but give no cover."""
    cells = table.cells(name)
    tenths = {cell: worded_tenths(cell) for cell in set(cells)}

    def is_code(cell: str) -> object:
        return np.isfinite(tenths[cell]) or re.fullmatch(
            rf"[/;: X-]*|.*(?:(?<=:)\d\d|\d\d;).*|{amountless}", cell
        )

    table.check_codes(name, is_code, "a sky code like SCT or OVC")
    return np.array([tenths[cell] for cell in cells])


def worded_tenths(text: str) -> float:
    """The greatest layer in text like `OVC`, `FEW:02 250 BKN:07 300` or `06;;`."""
    codes = [int(code) for code in re.findall(r"(?:(?<=:)|^(?=\d\d;))\d\d", text)]
    if not codes:
        words = re.findall(r"[A-Z]+", text.upper())
        codes = [_WORDS.get(word, 8) for word in words if word in (*_WORDS, *CEILING_WORDS)]
    return float(np.fmax.reduce([np.nan, *map(coded_tenths, codes)]))
