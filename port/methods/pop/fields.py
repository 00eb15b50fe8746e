"""A predictor's values at a set of places, and which of them a period may use."""

import re
from dataclasses import dataclass, replace
from functools import cached_property, reduce

import numpy as np

from port.core.arrays import Array
from port.core.errors import InputError
from port.core.notices import Notices
from port.core.times import hour_of, positions
from port.core.words import counted
from port.weather.grids import Grid
from port.weather.grids.sums import Sums
from port.weather.tables.places import distance
from port.weather.tables.spellings import StationIndex

_SAME_POINT = 1.0  # km: archives round the coordinates of one grid differently
_POINT = re.compile(r"(\d+\.?\d*)([NS]) (\d+\.?\d*)([EW])")
_USUAL_LEVEL = re.compile(r"(?<!\d)(1000|925|850|700|600|500|400|300|250|200)(?!\d)")


@dataclass(frozen=True)
class Field:
    file: str
    name: str
    """As the deck gives it."""
    unit: str
    levels: tuple[float | None, ...]
    """[hPa], with None for one that is not stated. A mean has several."""
    places: list[str]
    times: Array
    """Of each run, or of each analysis."""
    leads: Array
    """[h]; one lead of 0 for analyses."""
    values: Array
    """Time by lead by place."""
    coordinates: Array | None = None
    """Latitudes and longitudes, as two rows."""
    lag: int = 0
    """How long before a period starts the values that it takes are valid [h]."""
    for_version_1: bool = False
    """Those equations take a single lead from any run, and several from the cycle's own alone."""
    known_after: float | None = None
    """[h] from an analysis's time to the end of the interval that it covers, if that is stated."""
    sums: Sums | None = None
    """A model's sums with their windows, if the archive states them."""
    is_summed: bool = False
    """Whether the values have been made sums over one period."""
    as_stored: "Field | None" = None
    """The field before that, if the deck did not ask for it, for equations derived on it so."""

    @property
    def is_analysis(self) -> bool:
        """With no lead, the values are made from observations, for all that is known."""
        return not self.leads.any()

    @property
    def stands_for_prognosis(self) -> bool:
        """Whether every period takes the values valid for it, whenever they were made."""
        return self.is_analysis or (self.for_version_1 and len(self.leads) == 1)

    @property
    def is_lone(self) -> bool:
        """Whether it is a single column that was named in full, and so belongs to no station."""
        return self.coordinates is None and len(self.places) == 1 and "*" not in self.name

    def as_forecast(self, lead: int) -> "Field":
        """Take the times as the valid times of forecasts that were made `lead` hours before."""
        runs = self.times - np.timedelta64(lead, "h")
        return replace(self, times=runs, leads=np.array([lead]), known_after=None)

    def at(self, cycles: Array, hours: int, columns: Array, *, any_run: bool = False) -> Array:
        """Give cycles by columns, for the period that starts `hours` after each cycle.

        A model's values come from the cycle's own run if the archive has that lead, and otherwise
        from the latest run that reaches and is no later than the cycle.
        With `any_run`, that also serves for cycles at an hour when the model is not run.
        """
        ahead = hours - self.lag
        valid = cycles + np.timedelta64(ahead, "h")
        if self.stands_for_prognosis:
            return self._valid_at(valid, self.leads[0], columns)
        values = np.full((len(cycles), len(columns)), np.nan)
        wanting = np.full(len(cycles), not self.for_version_1)
        if (own := max(ahead, hours)) in self.leads:
            values = self._valid_at(valid, own, columns)
            runs = valid - np.timedelta64(own, "h")
            wanting = ~np.isin(hour_of(runs), hour_of(self.times)) & any_run
        for lead in np.sort(self.leads[self.leads >= ahead]).tolist():
            if (found := wanting & (self._rows(valid, lead) >= 0)).any():
                values[found] = self._valid_at(valid[found], lead, columns)
                wanting &= ~found
        return values

    def is_later(self, hours: int) -> bool:
        """Tell whether nothing made by a cycle's start can serve the period `hours` after it."""
        if self.is_daily and hours:  # for the first period, that is a doubt and is warned of
            return hours + 24 > self.lag
        return bool(hours - self.lag + (self.known_after or 0) > self.leads.max())

    @cached_property
    def is_daily(self) -> bool:
        """Whether it is analyses with only a date, which may stand for any hour of that day."""
        is_vague = self.is_analysis and self.known_after is None
        return is_vague and len(self.times) > 1 and not hour_of(self.times).any()

    def column_of(self, place: str) -> int:
        """Find the column of a station or grid point, or -1."""
        if (column := self._columns.get(place)) is not None:
            return column
        if self.coordinates is None:
            return self._stations.place(place)
        if not (point := _POINT.fullmatch(place)):
            return -1
        north = float(point[1]) * (1 if point[2] == "N" else -1)
        east = float(point[3]) * (1 if point[4] == "E" else -1)
        away = np.nan_to_num(distance(north, east, *self.coordinates), nan=np.inf)
        return int(away.argmin()) if away.min() <= _SAME_POINT else -1

    @cached_property
    def _columns(self) -> dict[str, int]:
        return {place: column for column, place in reversed(list(enumerate(self.places)))}

    @cached_property
    def _stations(self) -> StationIndex:
        return StationIndex(self.places)

    def _rows(self, valid: Array, lead: float) -> Array:
        return positions(self.times, valid - np.timedelta64(round(3600 * lead), "s"))

    def _valid_at(self, valid: Array, lead: float, columns: Array) -> Array:
        rows = self._rows(valid, lead)
        values = self.values[:, int(np.argmax(self.leads == lead))][:, columns][rows]
        return np.where(rows[:, None] >= 0, values, np.nan)


def from_grid(grid: Grid) -> Field:
    """Make a field whose places are the grid's points, named like `40N 95W`."""
    north, east = grid.latitude.ravel(), (grid.longitude.ravel() + 180) % 360 - 180
    places = [
        f"{abs(round(y, 3)):g}{'NS'[y < 0]} {abs(round(x, 3)):g}{'EW'[x < 0]}"
        for y, x in zip(north.tolist(), east.tolist(), strict=True)
    ]
    return Field(
        grid.file,
        grid.name,
        grid.unit,
        (grid.level,),
        places,
        grid.times,
        grid.leads,
        grid.values.reshape(*grid.values.shape[:2], -1),
        np.stack([north, east]),
        known_after=None if grid.moved is None else 0,
        sums=grid.sums,
    )


def at_own_stamps(field: Field, moved: float) -> Field:
    """Put analyses back at the file's own stamps, which are `moved` hours before their ends."""
    stamps = field.times - np.timedelta64(round(3600 * moved), "s")
    return replace(field, times=stamps, known_after=moved)


def levels_in(name: str) -> list[int]:
    """List the levels [hPa] that a name like `z850` suggests, and does not prove."""
    return sorted(map(int, _USUAL_LEVEL.findall(name)))


def aligned(fields: list[Field], notices: Notices) -> list[Field]:
    """Cut fields to the first one's places, and to the times and leads that all have."""
    first = fields[0]
    every = f"{first.file}: {' and '.join(each.name for each in fields)}"
    times = reduce(np.intersect1d, (each.times for each in fields))
    leads = reduce(np.intersect1d, (each.leads for each in fields))
    if not (times.size and leads.size):
        raise InputError(f"{every} have no {'lead' if times.size else 'time'} in common")
    if lost := max(each.times.size * each.leads.size for each in fields) - times.size * leads.size:
        cause = f"are used together, which leaves out {counted(lost, 'time')} that one lacks"
        notices.add("fields-unpaired", lost, f"{every} {cause}")

    def cut(field: Field) -> Field:
        values = field.values[np.isin(field.times, times)]
        values = values[:, [int(np.argmax(field.leads == lead)) for lead in leads]]
        if field.places != first.places and not (first.is_lone and field.is_lone):
            values = values[..., _columns_like(first, field)]
        return replace(field, times=times, leads=leads, values=values)

    return [cut(each) for each in fields]


def _columns_like(first: Field, other: Field) -> list[int]:
    columns = []
    for place in first.places:
        if (column := other.column_of(place)) < 0:
            cause = f"{other.name} lacks {place}, which {first.name} has"
            raise InputError(f"{other.file}: {cause}; give both at the same places")
        columns.append(column)
    return columns


def grows_with_lead(field: Field) -> bool:
    """Tell whether a field looks like a sum from the start of each run."""
    change = np.diff(field.values[:, np.argsort(field.leads)], axis=1)
    if not (change > 0).any():
        return False
    rounding = 0.01 * np.nanmax(change)  # packed sums can fall a little
    return bool(not (change < -rounding).any() and (change > rounding).sum() >= 10)


def summed_over(field: Field, hours: int) -> Field:
    """Give the sums over the `hours` before each lead, or refuse a field that has none."""
    if (summed := period_sums(field, hours)) is None:
        lacks = "windows that make up" if field.sums else "leads that are apart by"
        cause = f"{field.name} has no {lacks} {hours} hours, so it gives no sum over a period"
        raise InputError(f"{field.file}: {cause}; leave it out of ACCUMULATED")
    return summed


def period_sums(field: Field, hours: int) -> Field | None:
    """Sum over the `hours` before each lead. A sum that states no window began with its run."""
    leads = field.leads.tolist()
    if field.sums:
        maps = {lead: field.sums.between(lead - hours, lead) for lead in leads}
        sums = {
            n: each.reshape(len(each), -1) for n, each in maps.items() if not np.isnan(each).all()
        }
    else:
        totals = {0.0: np.zeros_like(field.values[:, 0])}
        totals |= {lead: field.values[:, n] for n, lead in enumerate(leads) if lead}
        sums = {n: totals[n] - totals[n - hours] for n in totals if n - hours in totals}
    if not sums:
        return None
    values = np.stack(list(sums.values()), axis=1)
    return replace(field, leads=np.array(list(sums)), values=values, sums=None, is_summed=True)
