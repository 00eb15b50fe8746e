"""What a daily file holds, and how it was understood."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from port.core.arrays import Array
from port.core.notices import Notice
from port.core.units import Scale
from port.weather.quantities import scale_of

ELEMENTS = ("max", "min")
_UNITS = ("C", "F", "K", "tenths-C")


class Series(NamedTuple):
    """One station's maxima or minima, as one file gives them."""

    column: str
    station: str
    element: str
    days: Array
    values: Array
    lines: Array
    scale: Scale | None
    """None if neither the file nor the user gives the unit."""


class DailyColumn(NamedTuple):
    element: str
    name: str
    unit: str | None
    share_missing: float
    """Of its stations' days from the file's first day to its last."""


@dataclass(frozen=True)
class DailyFile:
    name: str
    containers: tuple[str, ...]
    encoding: str
    format: str
    series: list[Series]
    notices: tuple[Notice, ...]
    unused: tuple[str, ...] = ()
    date_columns: tuple[str, ...] = ()
    station_column: str | None = None
    header_line: int = 1
    took_unit: bool = False
    """Whether some column has its unit from the caller."""
    flagged: int = 0
    """How many values were left out for their quality flags."""

    @property
    def stations(self) -> list[str]:
        return list(dict.fromkeys(series.station for series in self.series))

    @property
    def period(self) -> tuple[np.datetime64, np.datetime64]:
        return min(s.days.min() for s in self.series), max(s.days.max() for s in self.series)

    @property
    def columns(self) -> list[DailyColumn]:
        first, last = self.period
        length = (last - first).astype(int) + 1
        groups: dict[tuple[str, str], list[Series]] = {}
        for series in self.series:
            groups.setdefault((series.element, series.column), []).append(series)
        columns = []
        for (element, name), group in groups.items():
            filled = np.mean([len(np.unique(s.days[np.isfinite(s.values)])) for s in group])
            unit = next((u for u in _UNITS if scale_of("temperature", u) == group[0].scale), None)
            columns.append(DailyColumn(element, name, unit, float(1 - filled / length)))
        return columns
