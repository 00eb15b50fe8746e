"""The &POP deck."""

from dataclasses import dataclass
from typing import NamedTuple

from port.methods.pop.equations import METHODS
from port.methods.shared.decks import ForecastDeck
from port.methods.shared.settings import described
from port.reading.in_memory import DataFile

_LONGEST_SHIFT = 9999


class Predictor(NamedTuple):
    """One of PREDICTORS, with what the other lists of the deck say of it."""

    label: str
    source: str
    lag: int
    lead: int
    is_accumulated: bool


@dataclass(frozen=True, kw_only=True)
class PopDeck(ForecastDeck):
    GROUP = "POP"

    precipitation: DataFile | None = described(
        None,
        "The table of amounts, with a column for each station or a column of stations. "
        "It is required.",
    )
    unit: str | None = described(
        None, "The amounts' unit, 'mm', 'cm' or 'in', if the columns' names do not give it."
    )
    columns: tuple[str, ...] = described(
        (),
        "The amounts' columns, like '*_precip', where * is the station. Without it, all but "
        "the fields are read.",
    )
    valid: str | None = described(
        None,
        "The column of times, or of valid times [UTC], if it is not found by name.",
        alias="TIME",
    )
    run: str | None = described(
        None, "In a table of fields, the column of the model's runs, if it is not found by name."
    )
    lead: str | None = described(
        None, "In a table of fields, the column of leads [h], if it is not found by name."
    )
    stamp: str | None = described(
        None,
        "Whether a report's time is its 'start' or its 'end'. Without it, a daily report's is "
        "its start, and any other's is its end.",
    )
    threshold: float = described(0.254, "The least amount that counts [mm]. A trace, T, is dry.")
    period: int = described(12, "The length of a forecast period, 12 or 24 [h].")
    start_hour: int | None = described(
        None, "When the daytime period starts [UTC]. Without it, 12, or 0 if PERIOD is 24."
    )
    height: str | None = described(
        None, "The variable of GRIDS, or the columns of TABLE, with the height or the pressure."
    )
    spread: tuple[str, ...] = described(
        (),
        "The variable of GRIDS, or the columns of TABLE, with the dew-point spread. Of two "
        "levels, like 'd:850','d:700', the mean is taken.",
    )
    table: DataFile | None = described(None, "The table of fields, if it is not PRECIPITATION.")
    temperature: tuple[str, ...] = described(
        (), "The temperature at one level or two, which with DEW_POINT or HUMIDITY replaces SPREAD."
    )
    dew_point: tuple[str, ...] = described((), "The dew point at the levels of TEMPERATURE.")
    humidity: tuple[str, ...] = described(
        (), "The specific [kg/kg or g/kg] or relative [%] humidity at the levels of TEMPERATURE."
    )
    level: tuple[float, ...] = described(
        (),
        "The one or two pressures of the moisture [mb], where the files do not state them. "
        "Without it, a specific humidity is taken to be at 850.",
    )
    predictors: tuple[str, ...] = described(
        (), "Other variables or columns to offer, like 'w:700' or, with a name, 'rain=*_gefs'."
    )
    predictor_lag: tuple[int, ...] = described(
        (),
        "FIELD_LAG for all of PREDICTORS, or for each [h]. It is -12 for a model's rain that is "
        "stamped at the end of a 12-hour period.",
    )
    predictor_lead: tuple[int, ...] = described(
        (),
        "For all of PREDICTORS, or for each, how long before its time stamp the model was run "
        "[h], where the file does not say. Otherwise it is 0.",
    )
    accumulated: tuple[str, ...] = described(
        (), "Those of PREDICTORS that are summed from the start of each run, as rain often is."
    )
    field_lag: int | None = described(
        None,
        "How long before a period starts its fields are stamped [h]. Without it, 0, or 24 if "
        "PERIOD is 24.",
    )
    nearest: int = described(
        100, "How many grid points of each field a station in PLACES is offered."
    )
    pairs: bool = described(True, "Screen the predictors by pairs, as the report does.")
    reset: bool = described(
        True, "Set the first period to 100% if rain is observed in its first six hours."
    )
    method: str | None = described(
        None,
        "'screening', the report's method and the default, or 'logistic', a logistic regression "
        "on every predictor with shrinkage. PAIRS is for screening alone.",
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        self.choose("METHOD", METHODS)
        self.choose("UNIT", ("mm", "cm", "in"))
        self.choose("STAMP", ("start", "end"))
        self.require(self.precipitation, "PRECIPITATION", "the file of observations")
        self.require(self.period in (12, 24), "PERIOD", "to be 12 or 24 hours")
        self.require(0 <= self.first_hour <= 23, "START_HOUR", "to be from 0 to 23")
        self.require(self.lag >= 0, "FIELD_LAG", "to be 0 hours or more")
        self.require(self.threshold > 0, "THRESHOLD", "to be above 0 mm")
        self.require(1 <= self.nearest <= 900, "NEAREST", "to be from 1 to 900")
        self._check_moisture()
        self._check_predictors()
        has_fields = self.height or self.spread or self.temperature or self.predictors
        self.require(not self.grids or has_fields, "GRIDS", "HEIGHT, SPREAD or PREDICTORS")

    def _check_moisture(self) -> None:
        for names in ("spread", "temperature", "dew_point", "humidity"):  # '' stands for none
            object.__setattr__(self, names, tuple(filter(None, getattr(self, names))))
        self.require(all(100 <= each <= 1100 for each in self.level), "LEVEL", "to be in millibars")
        given = {
            name: len(getattr(self, name.lower()))
            for name in ("SPREAD", "TEMPERATURE", "DEW_POINT", "HUMIDITY", "LEVEL")
        }
        for name, count in given.items():
            self.require(count <= 2, name, "one level or two")
        others = self.temperature or self.dew_point or self.humidity
        alone = "to stand without TEMPERATURE, DEW_POINT and HUMIDITY"
        self.require(not (self.spread and others), "SPREAD", alone)
        self.require(
            not (self.dew_point and self.humidity), "DEW_POINT", "to stand without HUMIDITY"
        )
        name = "DEW_POINT" if self.dew_point else "HUMIDITY"
        self.require(given[name] or not self.temperature, "TEMPERATURE", "DEW_POINT or HUMIDITY")
        self.require(given[name] == given["TEMPERATURE"], name, "a TEMPERATURE for each level")
        fields = self.spread or self.temperature
        self.require(len(self.level) != 1 or len(fields) < 2, "LEVEL", "a pressure for each name")
        if len(self.level) == 2 and len(fields) < 2:
            is_variable = fields and self.grids and not set(fields[0]) & set("*:")
            wanted = "two names of moisture, or one variable of GRIDS that has both levels"
            self.require(is_variable, "LEVEL", wanted)

    def _check_predictors(self) -> None:
        for name, least in (("PREDICTOR_LAG", -self.period), ("PREDICTOR_LEAD", 0)):
            hours = getattr(self, name.lower())
            self.require(self.predictors or not hours, name, "PREDICTORS")
            is_whole = len(hours) in (0, 1, len(self.predictors))
            self.require(is_whole, name, "one number, or one for each of PREDICTORS")
            is_within = all(least <= each <= _LONGEST_SHIFT for each in hours)
            self.require(is_within, name, f"to be from {least} to {_LONGEST_SHIFT} hours")
        self.require(
            all(each.source for each in self.other_predictors),
            "PREDICTORS",
            "a variable in each name",
        )
        known = {word.lower() for each in self.other_predictors for word in each[:2]}
        is_known = all(each.lower() in known for each in self.accumulated)
        self.require(is_known, "ACCUMULATED", "names that are among PREDICTORS")

    @property
    def other_predictors(self) -> list[Predictor]:
        def for_each(hours: tuple[int, ...]) -> tuple[int, ...]:
            return hours * len(self.predictors) if len(hours) == 1 else hours

        lags, leads = for_each(self.predictor_lag or (self.lag,)), self.predictor_lead or (0,)
        summed, predictors = {each.lower() for each in self.accumulated}, []
        for text, lag, lead in zip(self.predictors, lags, for_each(leads), strict=True):
            label, _, source = map(str.strip, text.rpartition("="))
            is_summed = bool(summed & {label.lower(), source.lower()})
            predictors.append(Predictor(label, source, lag, lead, is_summed))
        return predictors

    @property
    def first_hour(self) -> int:
        return (12 if self.period == 12 else 0) if self.start_hour is None else self.start_hour

    @property
    def lag(self) -> int:
        """A daily field may lie inside its own day, so by default the day before's is used."""
        return (0 if self.period == 12 else 24) if self.field_lag is None else self.field_lag
