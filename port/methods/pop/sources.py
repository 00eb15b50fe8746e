"""Finds each field that a deck names, in its grids or its tables."""

from dataclasses import replace
from functools import cached_property

from port.core.notices import Notices
from port.methods.pop import moisture
from port.methods.pop.columns import from_table, stem_and_unit
from port.methods.pop.deck import PopDeck, Predictor
from port.methods.pop.equations import HEIGHT, OTHER, SPREAD, FieldKey
from port.methods.pop.fields import (
    Field,
    at_own_stamps,
    from_grid,
    grows_with_lead,
    levels_in,
    period_sums,
    summed_over,
)
from port.methods.shared.decks import matching
from port.weather.fill_values import FillValues
from port.weather.grids import read_grid
from port.weather.tables.runs import RUN_NAMES, VALID_NAMES, RunTimes, run_times
from port.weather.tables.stamps import bare
from port.weather.tables.table import STATION_NAMES, Table, read_table

_NAME_IT = "name it with RUN, or a valid time with VALID"
_WHICH_FILE = "a name with * is a table's, as is one that TABLE has, and any other is a grid's"


class Sources:
    def __init__(self, deck: PopDeck, notices: Notices) -> None:
        assert deck.precipitation is not None
        self._deck, self._notices = deck, notices
        self.reports = read_table(deck.precipitation, notices=notices)
        self._table = read_table(deck.table, notices=notices) if deck.table else self.reports
        self.field_columns: dict[str, int] = {}
        """The columns of the reports' table that hold fields, each with its least lag [h]."""
        self.fills = FillValues()
        self._has_grid_fields = self._has_table_fields = False

    def fields(self) -> dict[FieldKey, Field]:
        deck, fields = self._deck, {}
        if deck.height:
            fields[HEIGHT, ""] = self._read(deck.height, deck.lag)
        if spreads := self._spreads():
            fields[SPREAD, ""] = moisture.mean_spread(spreads, self._notices)
        elif deck.level:
            message = "LEVEL is the moisture's, and the deck has none; name a level like 'z:850'"
            self._notices.add("level-unused", 1, message)
        for predictor in deck.other_predictors:
            name = predictor.label or _short_name(predictor.source)
            if (OTHER, name.lower()) in fields or not name:
                cause = (
                    f"{predictor.source} needs a name of its own, like 'rain={predictor.source}'"
                )
                raise deck.error(f"in PREDICTORS, {cause}", "PREDICTORS")
            fields[OTHER, name.lower()] = self._other(predictor)
        for name in ("RUN", "LEAD"):
            is_idle = getattr(deck, name.lower()) and not self._has_table_fields
            deck.require(not is_idle, name, "a field that is read from a table")
        for name, is_idle in (
            ("GRIDS", deck.grids and not self._has_grid_fields),
            ("TABLE", deck.table and not self._has_table_fields),
        ):
            if is_idle:
                self._notices.add("file-unused", 1, f"no field is read from {name}; {_WHICH_FILE}")
        return fields

    def report_times(self) -> RunTimes:
        """Read the reports' times. In a model's archive they are the valid times, not the runs."""
        deck, table = self._deck, self.reports
        if self.field_columns:
            return self._field_times
        if table.find(*STATION_NAMES, *RUN_NAMES):
            return self._times_in(table, deck.valid)
        # Every other column may be a station, and Lead is a town.
        times = deck.times_of(table, deck.valid, "VALID").utc()
        return RunTimes(None, None, times, table.time_columns(deck.valid))

    def _read(self, name: str, lag: int, kind: str = HEIGHT, lead: int = 0) -> Field:
        deck, table = self._deck, self._table
        if deck.grids and "*" not in name and not (deck.table and table.find(name)):
            self._has_grid_fields = True
            grid = read_grid(deck.grids, name)
            self._notices.extend(grid.warnings)
            field = from_grid(grid.screened(lambda maps: self.fills.dropped(maps, name)))
            # A lag counts from the file's own stamp only if the value is then known in time.
            if grid.moved and (
                lead or (lag >= grid.moved and (lag - grid.moved) % deck.period == 0)
            ):
                field = at_own_stamps(field, grid.moved)
            return replace(field, lag=lag)
        self._has_table_fields, times = True, self._field_times
        if table is self.reports:
            for column in matching(table, [name], times.columns):
                self.field_columns[column] = min(lag, self.field_columns.get(column, lag))
        field = from_table(
            table, times, name, self.fills, is_spread=kind == SPREAD, is_skewed=kind == OTHER
        )
        return replace(field, lag=lag)

    @cached_property
    def _field_times(self) -> RunTimes:
        deck, table = self._deck, self._table
        has_time = table is self.reports or table.find((deck.valid or "").split(",")[0].strip())
        times = self._times_in(table, deck.valid if has_time else None, deck.run, deck.lead)
        is_named = deck.run or (deck.valid and has_time)
        if times.leads is not None and not is_named and times.leads.min() == times.leads.max() > 0:
            *clock, lead = times.columns
            if lead == times.lead_column and not table.find(*RUN_NAMES, *VALID_NAMES):
                what = f"{clock[0]} is taken as the model's run, with values valid {lead} later"
                mend = f"give RUN='{clock[0]}' if so, or VALID='{clock[0]}' if it is the valid time"
                table.tell("time-as-run", 1, f"{what}; {mend}")
        return times

    def _times_in(
        self, table: Table, time: str | None, run: str | None = None, lead: str | None = None
    ) -> RunTimes:
        if time and not run and bare(time) in RUN_NAMES:
            run, time = time, None
        order = self._deck.date_order
        return run_times(table, run=run, lead=lead, valid=time, date_order=order, mend=_NAME_IT)

    def _spreads(self) -> list[Field]:
        deck = self._deck
        if deck.spread:
            return self._at_levels(deck.spread, SPREAD)
        warmth = self._at_levels(deck.temperature)
        if deck.dew_point:
            with_dew = zip(warmth, self._at_levels(deck.dew_point), strict=True)
            return [moisture.from_dew_point(*pair, self._notices) for pair in with_dew]
        pairs = list(zip(warmth, self._at_levels(deck.humidity), strict=True))
        for temperature, humidity in pairs:
            if temperature.levels == humidity.levels == (None,) and moisture.is_specific(humidity):
                wanted = "the two pressures of the specific humidity, like 850,700"
                deck.require(len(pairs) == 1, "LEVEL", wanted)
                if levels_in(humidity.name) not in ([], [850]):
                    what = f"{humidity.name} states no level, and is taken to be at 850 mb"
                    message = f"{humidity.file}: {what}; give LEVEL"
                    self._notices.add("level-assumed", 1, message)
        return [moisture.from_humidity(*pair, self._notices) for pair in pairs]

    def _at_levels(self, names: tuple[str, ...], kind: str = HEIGHT) -> list[Field]:
        deck = self._deck
        if len(names) == 1 < len(deck.level):
            names = tuple(f"{names[0]}:{level:g}" for level in deck.level)
        fields = [self._read(name, deck.lag, kind) for name in names]
        if not (deck.level and fields):
            return fields
        for field, level in zip(fields, deck.level, strict=True):
            if (own := field.levels[0]) not in (None, level):
                cause = f"{field.name} is at {own:g} mb in {field.file}, and LEVEL is {level:g}"
                raise deck.error(f"{cause}; leave LEVEL out", "LEVEL")
        return [replace(f, levels=(level,)) for f, level in zip(fields, deck.level, strict=True)]

    def _other(self, predictor: Predictor) -> Field:
        deck = self._deck
        field = self._read(predictor.source, predictor.lag, OTHER, predictor.lead)
        if field.is_lone:
            field = replace(field, places=[""])
        if lead := predictor.lead:
            if field.is_analysis:
                field = field.as_forecast(lead)
            elif field.leads.tolist() != [lead]:
                cause = f"{field.file} gives the leads of {field.name}"
                raise deck.error(f"{cause}, so its PREDICTOR_LEAD must be 0", "PREDICTOR_LEAD")
        if predictor.is_accumulated:
            return summed_over(field, deck.period)
        if field.sums and (summed := period_sums(field, deck.period)):
            return replace(summed, as_stored=field)
        if not field.sums and grows_with_lead(field):
            message = (
                f"{field.file}: {field.name} never falls from one lead to the next; if it is "
                "summed from the start of each run, name it in ACCUMULATED"
            )
            self._notices.add("accumulated", 1, message)
        return field


def _short_name(source: str) -> str:
    """Strip the station and the unit from a name like `*_rain_mm`."""
    return stem_and_unit(source)[0].replace("*", "").strip("_-. ")
