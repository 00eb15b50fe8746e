"""How far a user lets a printout's values differ."""

import math
from typing import NamedTuple

from port.core.arguments import real_number, refusal

_WANTED = 'a number, like 0.05, or a share of each value, like "2%"'
_ROUNDING = 1e-9  # so that a difference of just the tolerance passes in binary arithmetic


class Tolerance(NamedTuple):
    size: float
    relative: bool

    def about(self, value: float) -> tuple[float, float]:
        """Return the range of values that pass for `value`."""
        slack = self.size * abs(value) if self.relative else self.size
        slack *= 1 + _ROUNDING
        return value - slack, value + slack


def parse_tolerance(given: float | str | None) -> Tolerance | None:
    if given is None:
        return None
    relative = isinstance(given, str) and given.strip().endswith("%")
    size = real_number("tolerance", str(given).strip()[:-1] if relative else given, _WANTED)
    if size is None or not 0 <= size < math.inf:
        raise refusal("tolerance", given, _WANTED)
    return Tolerance(size / 100 if relative else size, relative)
