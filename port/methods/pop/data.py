"""A deck's reports and its fields of height and moisture."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from port.errors import InputError, counted
from port.fortran.real import Array
from port.methods.forecast_deck import matching
from port.methods.pop.deck import PopDeck
from port.methods.pop.equations import DAY, HEIGHT, NIGHT, SPREAD, WHOLE_DAY
from port.methods.pop.reports import place_in, read_occurrences
from port.weather.grids.netcdf import Grid, read_grid
from port.weather.tables.places import Places, read_places
from port.weather.tables.table import read_table
from port.weather.times import hour_of, positions
from port.weather.units import dew_point, find_unit

_WIDEST_SPREAD = 30.0
_OUTLIER = 3.0  # times the range of the middle 98%


@dataclass(frozen=True)
class Field:
    places: list[str]
    times: Array
    leads: Array
    values: Array
    """Time by lead by place."""
    coordinates: Array | None = None
    """Latitudes and longitudes, as two rows."""

    @property
    def has_prognoses(self) -> bool:
        return len(self.leads) > 1

    def at(self, times: Array, lead: int, columns: Array | slice = slice(None)) -> Array:
        """The prognosis from each time. Analyses alone stand for a perfect one."""
        if not self.has_prognoses:
            times, lead = times + np.timedelta64(lead - int(self.leads[0]), "h"), self.leads[0]
        rows, known = positions(self.times, times), lead in self.leads
        values = self.values[:, int(np.argmax(self.leads == lead))][:, columns][rows]
        return np.where((rows[:, None] >= 0) & known, values, np.nan)


class PopData:
    def __init__(self, deck: PopDeck) -> None:
        assert deck.precipitation is not None
        self.deck = deck
        self._reports = read_table(deck.precipitation)
        self.occurrences = read_occurrences(self._reports, deck)
        self.notices = self.occurrences.notices
        self.fields = {
            kind: self._field(name)
            for kind, name in ((HEIGHT, deck.height), (SPREAD, deck.spread))
            if name
        }
        if deck.temperature and deck.humidity:
            self.fields[SPREAD] = _points(_spread(deck, deck.temperature, deck.humidity))

    @cached_property
    def places(self) -> Places:
        return read_places(self.deck.places, self.occurrences.stations) if self.deck.places else {}

    def parts(self, starts: Array) -> Array:
        if self.deck.period == 24:
            return np.full(len(starts), WHOLE_DAY)
        return np.where(hour_of(starts) == self.deck.first_hour, DAY, NIGHT)

    def field_times(self) -> Array:
        """For each period, the stamp of the fields that stand at its start."""
        times: Array = self.occurrences.starts - np.timedelta64(self.deck.lag, "h")
        return times

    def _field(self, name: str) -> Field:
        deck = self.deck
        if deck.grids:
            return _points(read_grid(deck.grids, name))
        table = read_table(deck.table) if deck.table else self._reports
        names = matching(table, [name], table.time_columns(deck.time))
        times = deck.times_of(table, deck.time, "TIME").utc()
        order = np.argsort(times, kind="stable")
        if (twice := np.flatnonzero(np.diff(times[order]) == np.timedelta64(0, "s"))).size:
            raise table.error(
                int(order[twice[0] + 1]), "this time came before; fields need a column per place"
            )
        values = np.column_stack([table.numbers(each) for each in names])[order]
        count = sum(map(_drop_codes, values.T))
        table.tell(
            "outliers",
            count,
            f"{counted(count, 'value')} of {name} far beyond the rest, taken as missing",
        )
        self.notices = [*self.notices, *(n for n in table.notices if n not in self.notices)]
        return Field(
            [place_in(each, name) for each in names], times[order], np.zeros(1), values[:, None]
        )


def _drop_codes(column: Array) -> int:
    """A code for a missing value would otherwise rule the regression."""
    if not np.isfinite(column).any():
        return 0
    low, high = np.nanpercentile(column, [1, 99])
    far = (np.abs(column - (low + high) / 2) > _OUTLIER * (high - low)) & (high > low)
    column[far] = np.nan
    return int(far.sum())


def _points(grid: Grid) -> Field:
    north, east = grid.latitude.ravel(), (grid.longitude.ravel() + 180) % 360 - 180
    places = [
        f"{abs(round(y, 3)):g}{'NS'[y < 0]} {abs(round(x, 3)):g}{'EW'[x < 0]}"
        for y, x in zip(north.tolist(), east.tolist(), strict=True)
    ]
    values = grid.values.reshape(*grid.values.shape[:2], -1)
    return Field(places, grid.times, grid.leads, values, np.stack([north, east]))


def _spread(deck: PopDeck, temperature: str, humidity: str) -> Grid:
    """From temperature and specific humidity, kept within 0 to 30 degrees."""
    warmth, moisture = (read_grid(deck.grids, name) for name in (temperature, humidity))
    if warmth.values.shape != moisture.values.shape or (warmth.times != moisture.times).any():
        raise InputError(f"{moisture.file}: {humidity} and {temperature} differ in grid or times")
    if (scale := find_unit("temperature", warmth.unit)) is None:
        raise InputError(f"{warmth.file}: {temperature} needs a `units` attribute of K, C or F")
    q = moisture.values / (1000 if moisture.unit.lower().startswith("g") else 1)
    if np.nanmax(q) > 0.1:
        raise InputError(f"{moisture.file}: {humidity} is not a specific humidity in kg/kg or g/kg")
    dew = dew_point(q * deck.level / (0.622 + 0.378 * q))
    return replace(warmth, values=(scale.to_base(warmth.values) - dew).clip(0, _WIDEST_SPREAD))
