"""Fill values: the codes, such as -9999, that archives write where a value is missing."""

import re
from collections.abc import Sequence

import numpy as np

from port.core.arrays import Array
from port.core.notices import Notice, Notices
from port.core.words import counted

_NINES = [
    float(f"{'9' * digits}.{decimals}")
    for digits in range(2, 10)
    for decimals in ("0", "9", "99", "999")
]
# A positive 99 or 99.9 is too often a true humidity, temperature or amount of rain.
_CODES = np.sort(
    [*(-x for x in _NINES), *(x for x in _NINES if x > 100), -32768, -32767, 32767, 65535]
)
_HUGE = 9e19
_SINGLE_PRECISION = 2e-7
_TOLD_BY_A_TABLE = re.compile(r".*: (\S+) in (.*) is taken as missing")


def without_fill_values(values: Array, *, also: Sequence[float] = ()) -> tuple[Array, list[float]]:
    """Return the values of one quantity with NaN for each fill value, and the codes found.

    A fill value is huge, or it is a usual code that lies outside the range of the other values by
    over half its own size. So 999.9 is missing among temperatures, and true among pressures.
    `also` has further codes, for a quantity that seldom comes near them.
    """
    values = np.asarray(values, dtype=float)
    is_fill = np.abs(values) >= _HUGE
    plain = np.where(is_fill, np.nan, values)
    margin = np.abs(plain) * _SINGLE_PRECISION
    is_code = np.searchsorted(_CODES, plain - margin) < np.searchsorted(_CODES, plain + margin)
    for code in also:
        is_code |= np.abs(plain - code) <= margin
    others = plain[np.isfinite(plain) & ~is_code]
    if others.size:
        gap = np.maximum(others.min() - plain, plain - others.max())
        is_fill |= is_code & (gap > np.abs(plain) / 2)
    else:  # with nothing to compare, only a pressure in hPa is believed
        is_fill |= is_code & ~((plain > 0) & (plain < 1000))
    codes = sorted({float(f"{code:.9g}") for code in np.unique(values[is_fill])})
    return np.where(is_fill, np.nan, values), codes


class FillValues:
    """The fill values of one deck's data, gathered for a single warning."""

    def __init__(self) -> None:
        self._found: dict[str, tuple[int, list[float]]] = {}

    def dropped(self, values: Array, name: str) -> Array:
        """Give the values of a column or field, with NaN for each fill value."""
        kept, codes = without_fill_values(values)
        if not codes:
            return values
        self._found[name] = int(np.isnan(kept).sum() - np.isnan(values).sum()), codes
        return kept

    def warnings(self, notices: Notices) -> tuple[Notice, ...]:
        """Give `notices` and one warning of fill values, which takes in a table's own of them."""
        found = [(name, count, codes) for name, (count, codes) in self._found.items()]
        merged = Notices()
        for notice in notices:
            if notice.code == "missing-code" and (told := _TOLD_BY_A_TABLE.match(notice.message)):
                found.append((told[2], notice.count, [float(told[1])]))
            else:
                merged.extend([notice])
        total = sum(count for _, count, _ in found)
        listed = ", ".join(f"{code:g}" for code in sorted({c for *_, own in found for c in own}))
        names = list(dict.fromkeys(name for name, *_ in found))
        more = f" and {len(names) - 4} more" if len(names) > 4 else ""
        message = (
            f"{counted(total, 'fill value')} ({listed}) in "
            f"{', '.join(names[:4])}{more} {'is' if total == 1 else 'are'} taken as missing"
        )
        merged.add("missing-code", total, message)
        return merged.freeze()
