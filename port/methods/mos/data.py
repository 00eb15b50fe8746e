"""The data of a &MOS deck, as one array of stations by runs for each predictor."""

import re
from collections.abc import Iterable
from functools import cache, cached_property, partial
from typing import NamedTuple

import numpy as np

from port.core.arrays import Array
from port.core.errors import InputError
from port.core.notices import Notices
from port.core.times import day_of_year, hour_of, positions
from port.core.units import canonical, kind_of
from port.core.words import excerpt, suggestion
from port.methods.mos.deck import MosDeck
from port.methods.mos.equations import (
    GRID,
    HARMONIC,
    HARMONICS,
    MODEL,
    OBSERVATION,
    SMOOTHED,
    MosTerm,
    Predictor,
)
from port.methods.mos.timing import timing
from port.methods.shared.decks import matching
from port.weather.fill_values import FillValues
from port.weather.grids import Grid, read_grid
from port.weather.tables.places import LATITUDE_NAMES, coordinates, places_in, read_places
from port.weather.tables.runs import RUN_NAMES, VALID_NAMES
from port.weather.tables.spellings import StationIndex
from port.weather.tables.station_names import respelt
from port.weather.tables.table import STATION_NAMES, TIME_NAMES, read_table

UNNAMED_STATION = "station"


class Description(NamedTuple):
    file: str
    unit: str
    level: float | None = None


def harmonic(name: str, days: Array) -> Array:
    """Compute one of `HARMONICS` for days of the year."""
    order, cosine = divmod(HARMONICS.index(name), 2)
    return np.asarray((np.cos if cosine else np.sin)(2 * np.pi * (order + 1) * days / 365.25))


class MosData:
    def __init__(self, deck: MosDeck, notices: Notices, only_projection: int | None = None) -> None:
        assert deck.data is not None
        self.deck = deck
        self.table = table = read_table(
            deck.data,
            having=[deck.observed, *TIME_NAMES, *RUN_NAMES, *VALID_NAMES],
            notices=notices,
        )
        self._station = table.need(deck.station) if deck.station else table.find(*STATION_NAMES)
        self.fills = FillValues()
        self._stored = {
            name: read_grid(deck.grids, name).screened(partial(self.fills.dropped, name=name))
            for name in deck.fields
        }
        self._grids = {name: grid.since_run() or grid for name, grid in self._stored.items()}
        notices.extend(notice for grid in self._grids.values() for notice in grid.warnings)
        self._units = self._stated_units()
        labels = self._labels(only_projection)
        found = list(dict.fromkeys(labels))
        index = StationIndex(found)
        self.stations = [self._known(name, found, index) for name in deck.stations] or found
        place = {station: n for n, station in enumerate(self.stations)}
        stations = np.array([place.get(label, -1) for label in labels])
        times, leads, self._time_columns, self.has_hours, self.is_series = timing(
            deck, table, stations, only_projection
        )
        first_grid = next(iter(self._grids.values()), None)
        self.runs = self._one_cycle(first_grid.times if first_grid and self.is_series else times)
        self.table_hours: list[int] = np.unique(leads).tolist()
        self._rows = (stations, times, leads)
        self._cache: dict[Predictor, Array] = {}
        self._numbers: dict[str, Array] = {}
        self._rows_at: dict[int, tuple[Array, Array]] = {}

    @property
    def unit(self) -> str:
        """The unit of the observed temperature."""
        return self.deck.unit or self.description(Predictor(MODEL, self.deck.observed, 0)).unit

    def description(self, predictor: Predictor) -> Description:
        source, name = predictor.origin
        if source == GRID:
            grid = self._grid(name)
            return Description(grid.file, self._units.get(name, grid.unit), grid.level)
        column = self.table.find(name) if source != HARMONIC else None
        if column is None:
            return Description(self.table.name, "")
        if self.deck.unit and column == self.table.find(self.deck.observed):
            return Description(self.table.name, canonical(self.deck.unit))
        bracketed = re.search(r"[(\[](.+)[)\]]$", column)
        in_name = bracketed[1] if bracketed and kind_of(bracketed[1]) else ""
        stated = canonical(self.table.unit_of(column).strip("[]")) or canonical(in_name)
        return Description(self.table.name, self._units.get(column, stated))

    def is_summed(self, predictor: Predictor) -> bool:
        """Tell whether a predictor is a field of sums that were made totals since the run."""
        source, name = predictor.origin
        return source == GRID and self._grid(name) is not self._stored[name]

    def take_sums_like(self, terms: Iterable[MosTerm]) -> None:
        """Take each field's sums as the saved terms had them. Call it before any value is read."""
        for term in terms:
            if term.predictor.origin[0] != GRID or not (stored := self._stored.get(term.field)):
                continue
            if not term.is_summed:
                self._grids[term.field] = stored
            elif stored.sums and not self.is_summed(term.predictor):
                cause = f"{term.field} has sums that do not reach back to the start of the run"
                raise InputError(f"{stored.file}: {cause}; add the earlier leads, or derive again")

    def model_at(self, hour: int) -> Predictor | None:
        """Give the model's own temperature at an hour, if the deck names it and it has one."""
        if not (name := self.deck.model):
            return None
        if name not in self.deck.fields:
            return Predictor(MODEL, self.table.need(name), hour)
        return Predictor(GRID, name, hour) if hour in self._grid(name).leads else None

    def values_if_any(self, predictor: Predictor) -> Array:
        """Give `values`, or NaN for an observation that the table has no column of."""
        if predictor.source == OBSERVATION and not self.table.find(predictor.field):
            return np.full((len(self.stations), len(self.runs)), np.nan)
        return self.values(predictor)

    def observed(self, hour: int) -> Array:
        return self.values(Predictor(OBSERVATION, self.deck.observed, hour))

    def values(self, predictor: Predictor) -> Array:
        """Give a predictor as stations by runs, with NaN where it is missing."""
        if predictor not in self._cache:
            source, name, hour = predictor
            if source == HARMONIC:
                found = np.tile(harmonic(name, day_of_year(self.runs)), (len(self.stations), 1))
            elif source in (GRID, SMOOTHED):
                found = self._from_grid(name, source)[..., self._grid_lead(name, hour)]
            else:
                found = self._from_table(name, hour)
            self._cache[predictor] = found
        return self._cache[predictor]

    @cached_property
    def projections(self) -> list[int]:
        """LEADS, or else those after OBS_HOUR that are observed half as often as the best."""
        deck = self.deck
        if not self.has_hours:
            return self.table_hours
        hours = list(deck.leads) or [h for h in self._model_hours if h > deck.obs_hour]
        counts = [int(np.isfinite(self.observed(hour)).sum()) for hour in hours]
        if not any(counts) or (deck.leads and not all(counts)):
            raise deck.error(
                f"{deck.observed} is never observed at a projection asked for", "LEADS"
            )
        return sorted(
            {h for h, n in zip(hours, counts, strict=True) if deck.leads or 2 * n >= max(counts)}
        )

    @cached_property
    def model_predictors(self) -> list[Predictor]:
        deck, table = self.deck, self.table
        others = [table.find(name) for name in (deck.observed, *deck.observations)]
        roles = [self._station, *self._time_columns, *others]
        names = matching(table, deck.predictors, [*roles, *matching(table, deck.exclude)])
        if leaks := [name for name in names if name in others]:
            raise deck.error(
                f"{leaks[0]} is an observation, so cannot be in PREDICTORS", "PREDICTORS"
            )
        last = max(self.projections) + deck.window
        hours = [hour for hour in self._model_hours if hour <= last]
        return [Predictor(MODEL, name, hour) for name in names for hour in hours] + [
            Predictor(source, name, int(hour))
            for name, grid in self._grids.items()
            for source in (GRID, SMOOTHED)
            for hour in grid.leads
            if hour % 1 == 0
        ]

    @cached_property
    def observation_predictors(self) -> list[Predictor]:
        deck = self.deck
        if not self.has_hours:  # then they stand in the same row as the predictand
            if self.table.find(deck.observed) in map(self.table.find, deck.observations):
                raise deck.error("OBSERVATIONS cannot hold the predictand itself", "OBSERVATIONS")
            return [Predictor(OBSERVATION, name, self.table_hours[0]) for name in deck.observations]
        if deck.obs_hour >= min(self.projections):
            raise deck.error("OBS_HOUR must come before every projection", "OBS_HOUR", "LEADS")
        return [
            Predictor(OBSERVATION, n, deck.obs_hour) for n in deck.observations or [deck.observed]
        ]

    @property
    def _model_hours(self) -> list[int]:
        if not self.is_series:
            return list(self.table_hours)
        return list(range(0, int(max(grid.leads.max() for grid in self._grids.values())) + 1, 3))

    def _labels(self, only_projection: int | None) -> list[str]:
        """Name each row's station, in its usual spelling."""
        if not self._station:
            return [self._lone_name()] * len(self.table)
        labels = self.table.labels(self._station)

        @cache
        def runs_and_leads() -> Array:
            stations = np.unique(labels, return_inverse=True)[1]
            runs, leads, *_ = timing(self.deck, self.table, stations, only_projection)
            return np.char.add(runs.astype(str), leads.astype(str))

        return list(respelt(labels, runs_and_leads, self.table.notices))

    def _known(self, name: str, found: list[str], index: StationIndex) -> str:
        if (match := index.match(name)) is None:
            cause = f"{self.table.name} has no station {excerpt(name)}{suggestion(name, found)}"
            raise self.deck.error(cause, "STATIONS")
        return match

    def _one_cycle(self, times: Array) -> Array:
        runs, cycle = np.unique(times), self.deck.cycle
        cycles = sorted(set(hour_of(runs).tolist()))
        if cycle not in cycles and (cycle is not None or len(cycles) > 1):
            cause = f"the runs are at {', '.join(map(str, cycles))} UTC; choose one with CYCLE"
            raise self.deck.error(cause, "CYCLE")
        return runs if cycle is None else runs[hour_of(runs) == cycle]

    def _lone_name(self) -> str:
        """Name the station of a table that has no column of stations."""
        deck = self.deck
        if len(deck.stations) > 1:
            self.table.need(*STATION_NAMES, mend="name it with STATION")
        if deck.stations:
            return deck.stations[0]
        if deck.places and deck.grids:
            places = read_table(deck.places, having=LATITUDE_NAMES)
            column = places.find(*STATION_NAMES) or places.names[0]
            deck.require(len(places) == 1, "STATIONS", "to say which of PLACES the table is for")
            return str(places.labels(column)[0])
        return UNNAMED_STATION

    def _stated_units(self) -> dict[str, str]:
        fields = {name.lower(): name for name in self.deck.fields}
        units = {}
        for name, _, unit in (each.rpartition(":") for each in self.deck.column_units):
            if not (found := fields.get(name.strip().lower()) or self.table.find(name)):
                hint = suggestion(name, [*self.deck.fields, *self.table.names])
                cause = f"COLUMN_UNITS names {excerpt(name)}, which is no column or field{hint}"
                raise self.deck.error(cause, "COLUMN_UNITS")
            if self.deck.unit and found == self.table.find(self.deck.observed):
                same = canonical(unit) == canonical(self.deck.unit)
                self.deck.require(same, "COLUMN_UNITS", f"to agree with UNIT about {found}")
            units[found] = canonical(unit)
        return units

    def _from_table(self, name: str, hour: int) -> Array:
        if name not in self._numbers:
            self._numbers[name] = self.fills.dropped(self.table.numbers(name), name)
        if hour not in self._rows_at:
            station, times, leads = self._rows
            later = np.timedelta64(hour if self.is_series else 0, "h")
            run = positions(self.runs + later, times)
            mine = (run >= 0) & (station >= 0) & ((leads == hour) | self.is_series)
            self._rows_at[hour] = np.flatnonzero(mine), station[mine] * len(self.runs) + run[mine]
        rows, cells = self._rows_at[hour]
        values, found = (
            self._numbers[name][rows],
            np.full(len(self.stations) * len(self.runs), np.nan),
        )
        known = np.isfinite(values)
        found[cells[known][::-1]] = values[known][::-1]
        if (clash := known & (found[cells] != values)).any():
            cause = f"this station, run and projection came before, with another {name}"
            mend = "is LEAD named?" if self._station else "are STATION and LEAD named?"
            raise self.table.error(int(rows[clash.argmax()]), f"{cause}; {mend}")
        return found.reshape(len(self.stations), -1)

    def _grid_lead(self, name: str, hour: int) -> int:
        grid = self._grid(name)
        if hour not in grid.leads:
            raise InputError(f"{grid.file}: {name} has no projection of {hour} hours")
        return int(np.argmax(grid.leads == hour))

    def _grid(self, name: str) -> Grid:
        if name not in self._grids:
            raise self.deck.error(f"the equations need {name} among FIELDS", "FIELDS")
        return self._grids[name]

    def _from_grid(self, name: str, source: str) -> Array:
        """Interpolate a field to the stations, as stations by runs by leads."""
        if (whole := Predictor(source, name, -1)) not in self._cache:
            grid = self._grid(name).smoothed() if source == SMOOTHED else self._grid(name)
            run, series = positions(grid.times, self.runs), []
            for station in self.stations:
                if (found := grid.at(*self._places[station])) is None:
                    raise InputError(
                        f"{grid.file}: {station} is off the grid; leave it out with STATIONS"
                    )
                series.append(np.where(run[:, None] >= 0, found[run], np.nan))
            self._cache[whole] = np.array(series)
        return self._cache[whole]

    @cached_property
    def _places(self) -> dict[str, tuple[float, float]]:
        if self.deck.places:
            places = read_places(self.deck.places, self.stations)
        else:
            self.deck.require(
                self.table.find(*LATITUDE_NAMES), "GRIDS", "PLACES, a table of lat and lon"
            )
            if self._station:
                places = places_in(self.table, self._station, self.stations)
            else:
                known = (
                    p for p in np.column_stack(coordinates(self.table)) if np.isfinite(p).all()
                )
                places = dict(zip(self.stations, map(tuple, known), strict=False))
        if absent := [station for station in self.stations if station not in places]:
            raise self.deck.error(f"the place of {absent[0]} is not given", "PLACES")
        return places
