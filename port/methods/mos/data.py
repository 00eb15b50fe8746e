"""The &MOS deck, and its data as one array of stations by runs for each predictor."""

import re
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from port.errors import InputError, excerpt, suggestion
from port.fortran.real import Array
from port.fortran.settings import DataFile, described
from port.methods.forecast_deck import ForecastDeck, matching
from port.methods.mos.equations import (
    GRID,
    HARMONIC,
    HARMONICS,
    MODEL,
    OBSERVATION,
    SETS,
    SMOOTHED,
    Predictor,
)
from port.weather.grids.netcdf import Grid, read_grid
from port.weather.tables.places import LATITUDE_NAMES, places_in, read_places
from port.weather.tables.spellings import StationIndex
from port.weather.tables.table import STATION_NAMES, TIME_NAMES, read_table
from port.weather.times import day_of_year, hour_of, positions

_PROJECTION_NAMES = ("projection", "lead", "lead_time", "step", "forecast_hour", "fhr", "ech")
_ONLY_PROJECTION = 24


@dataclass(frozen=True, kw_only=True)
class MosDeck(ForecastDeck):
    GROUP = "MOS"

    data: DataFile | None = described(
        None, "The table, with a row for each station, run and projection. It is required."
    )
    observed: str = described("", "The column of observed temperature. It is required.")
    unit: str = described("", "A label for the temperatures, like 'F'. Nothing is converted.")
    predictors: tuple[str, ...] = described(
        (), "The columns of model output, where * stands for any text. Give these or FIELDS."
    )
    exclude: tuple[str, ...] = described((), "Columns that a * in PREDICTORS must not take.")
    fields: tuple[str, ...] = described(
        (), "The variables of GRIDS to offer as predictors; 't:850' is one level [mb]."
    )
    model: str | None = described(
        None, "The column or field of the model's own temperature, to score beside the sets."
    )
    station: str | None = described(None, "The column of stations, if it is not found by name.")
    run: str | None = described(None, "The column of run times [UTC], if it is not found by name.")
    projection: str | None = described(
        None, "The column of hours after the run, if it is not found by name."
    )
    valid: str | None = described(
        None, "With GRIDS, the column of times [UTC] if DATA is only a series of observations."
    )
    observations: tuple[str, ...] = described(
        (), "The observed columns that OBS and IDOBS may use. Without it, they use OBSERVED."
    )
    obs_hour: int = described(3, "The projection at which those are observed [h].")
    stations: tuple[str, ...] = described((), "Use only these stations.")
    projections: tuple[int, ...] = described((), "Forecast only these projections [h].")
    cycle: int | None = described(
        None, "Use only the runs of this hour [UTC]. It is needed if there are several a day."
    )
    sets: tuple[str, ...] = described(SETS, "The sets of equations to derive.")
    cutoff: float = described(
        0.75, "The least that a term of the CUTOFF set must add [% of the variance]."
    )
    window: int = described(
        3, "A projection is offered the model's output within so many hours of it."
    )
    harmonics: str = described(
        "id", "The sets that are offered the two annual harmonics: 'id', 'all' or 'none'."
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        self.choose("SETS", SETS)
        self.choose("HARMONICS", ("id", "all", "none"))
        self.require(self.data, "DATA", "the station table's file")
        self.require(self.observed, "OBSERVED", "the name of the observed temperature's column")
        self.require(self.predictors or self.fields, "PREDICTORS", "the model's columns, or FIELDS")
        self.require(bool(self.fields) == bool(self.grids), "GRIDS", "FIELDS, and FIELDS needs it")
        self.require(self.grids or not self.valid, "VALID", "GRIDS, from which the runs come")
        self.require(0 <= self.cutoff <= 100, "CUTOFF", "to be a percentage")
        self.require(self.window >= 0, "WINDOW", "to be 0 hours or more")


class MosData:
    def __init__(self, deck: MosDeck) -> None:
        assert deck.data is not None
        self.deck = deck
        self.table = table = read_table(deck.data, having=[deck.observed, *TIME_NAMES])
        self._station = (
            table.need(deck.station)
            if deck.station
            else table.need(*STATION_NAMES, mend="name it with STATION")
        )
        self._lead = (
            table.need(deck.projection) if deck.projection else table.find(*_PROJECTION_NAMES)
        )
        self._grids = {name: read_grid(deck.grids, name) for name in deck.fields}
        labels = table.labels(self._station)
        found = list(dict.fromkeys(labels))
        index = StationIndex(found)
        self.stations = [self._known(name, found, index) for name in deck.stations] or found
        times = deck.times_of(table, deck.valid or deck.run or table.find("run"), "RUN").utc()
        self.runs = self._one_cycle(next(iter(self._grids.values())).times if deck.valid else times)
        self.has_hours = bool(deck.valid or self._lead)
        leads = self._leads()
        self.table_hours: list[int] = np.unique(leads).tolist()
        place = {station: n for n, station in enumerate(self.stations)}
        self._rows = (np.array([place.get(label, -1) for label in labels]), times, leads)
        self._cache: dict[Predictor, Array] = {}
        self._numbers: dict[str, Array] = {}
        self._rows_at: dict[int, tuple[Array, Array]] = {}

    def observed(self, hour: int) -> Array:
        return self.values(Predictor(OBSERVATION, self.deck.observed, hour))

    def values(self, predictor: Predictor) -> Array:
        """Stations by runs, NaN where missing."""
        if predictor not in self._cache:
            source, name, hour = predictor
            if source == HARMONIC:
                order, cosine = divmod(HARMONICS.index(name), 2)
                angle = 2 * np.pi * (order + 1) * day_of_year(self.runs) / 365.25
                found = np.tile((np.cos if cosine else np.sin)(angle), (len(self.stations), 1))
            elif source in (GRID, SMOOTHED):
                found = self._from_grid(name, source)[..., self._grid_lead(name, hour)]
            else:
                found = self._from_table(name, hour)
            self._cache[predictor] = found
        return self._cache[predictor]

    @cached_property
    def projections(self) -> list[int]:
        """By default, those after the observations that are observed half as often as the best."""
        deck = self.deck
        if not self.has_hours:
            return self.table_hours
        hours = list(deck.projections) or [h for h in self._model_hours if h > deck.obs_hour]
        counts = [int(np.isfinite(self.observed(hour)).sum()) for hour in hours]
        if not any(counts) or (deck.projections and not all(counts)):
            raise deck.error(
                f"{deck.observed} is never observed at a projection asked for", "PROJECTIONS"
            )
        return sorted(
            {
                h
                for h, n in zip(hours, counts, strict=True)
                if deck.projections or 2 * n >= max(counts)
            }
        )

    @cached_property
    def model_predictors(self) -> list[Predictor]:
        deck, table = self.deck, self.table
        clock = table.time_columns(deck.valid or deck.run or table.find("run"))
        others = [table.find(name) for name in (deck.observed, *deck.observations)]
        roles = [self._station, self._lead, *clock, *others]
        names = matching(table, deck.predictors, [*roles, *matching(table, deck.exclude)])
        if leaks := [name for name in names if name in others]:
            raise deck.error(
                f"{leaks[0]} is an observation, so cannot be in PREDICTORS", "PREDICTORS"
            )
        last = max(self.projections) + deck.window
        hours = [
            hour for hour in (self._model_hours if deck.valid else self.table_hours) if hour <= last
        ]
        return [Predictor(MODEL, name, hour) for name in names for hour in hours] + [
            Predictor(source, name, int(hour))
            for name, grid in self._grids.items()
            for source in (GRID, SMOOTHED)
            for hour in grid.leads
        ]

    @cached_property
    def observation_predictors(self) -> list[Predictor]:
        deck = self.deck
        if not self.has_hours:  # then they stand in the same row as the predictand
            if self.table.find(deck.observed) in map(self.table.find, deck.observations):
                raise deck.error("OBSERVATIONS cannot hold the predictand itself", "OBSERVATIONS")
            return [Predictor(OBSERVATION, name, self.table_hours[0]) for name in deck.observations]
        if deck.obs_hour >= min(self.projections):
            raise deck.error(
                "OBS_HOUR must come before every projection", "OBS_HOUR", "PROJECTIONS"
            )
        return [
            Predictor(OBSERVATION, n, deck.obs_hour) for n in deck.observations or [deck.observed]
        ]

    @property
    def _model_hours(self) -> list[int]:
        if not self.deck.valid:
            return list(self.table_hours)
        return list(range(0, int(max(grid.leads.max() for grid in self._grids.values())) + 1, 3))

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

    def _leads(self) -> Array:
        if self.deck.valid or not self._lead:
            only = 0 if self.deck.valid else (*self.deck.projections, _ONLY_PROJECTION)[0]
            return np.full(len(self.table), only)
        leads = self.table.numbers(self._lead, clean=_in_hours)
        if (wrong := (leads != np.rint(leads)) | (leads < 0) | (leads > 9999)).any():
            raise self.table.error(int(wrong.argmax()), f"{self._lead} must be whole hours")
        return leads.astype(int)

    def _from_table(self, name: str, hour: int) -> Array:
        if name not in self._numbers:
            self._numbers[name] = self.table.numbers(name)
        if hour not in self._rows_at:
            station, times, leads = self._rows
            later = np.timedelta64(hour if self.deck.valid else 0, "h")
            run = positions(self.runs + later, times)
            mine = (run >= 0) & (station >= 0) & ((leads == hour) | bool(self.deck.valid))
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
            raise self.table.error(int(rows[clash.argmax()]), f"{cause}; is PROJECTION named?")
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
        """Stations by runs by leads."""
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
            places = places_in(self.table, self._station, self.stations)
        if absent := [station for station in self.stations if station not in places]:
            raise self.deck.error(f"the place of {absent[0]} is not given", "PLACES")
        return places


def _in_hours(cell: str) -> str:
    """A projection may be a timedelta, which pandas writes like `1 days 06:00:00` or `1 days`."""
    if span := re.fullmatch(r"(\d+) days?(?: (\d\d):00:00)?", cell):
        return str(24 * int(span[1]) + int(span[2] or 0))
    return cell
