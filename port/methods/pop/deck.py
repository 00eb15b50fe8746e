"""The &POP deck."""

from dataclasses import dataclass

from port.fortran.settings import DataFile, described
from port.methods.forecast_deck import ForecastDeck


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
        "The amounts' columns, like '*_precip', where * is the station. Without it, all are read.",
    )
    time: str | None = described(None, "The column of times [UTC], if it is not found by name.")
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
    spread: str | None = described(
        None, "The variable of GRIDS, or the columns of TABLE, with the dew-point spread."
    )
    table: DataFile | None = described(
        None, "Without GRIDS, the table of HEIGHT and SPREAD, if it is not PRECIPITATION."
    )
    temperature: str | None = described(
        None, "The variable of GRIDS with the temperature, which with HUMIDITY replaces SPREAD."
    )
    humidity: str | None = described(
        None, "The variable of GRIDS with the specific humidity [kg/kg or g/kg]."
    )
    level: float = described(850.0, "The pressure of TEMPERATURE and HUMIDITY [mb].")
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

    def __post_init__(self) -> None:
        super().__post_init__()
        self.choose("UNIT", ("mm", "cm", "in"))
        self.choose("STAMP", ("start", "end"))
        self.require(self.precipitation, "PRECIPITATION", "the file of reports")
        self.require(self.period in (12, 24), "PERIOD", "to be 12 or 24 hours")
        self.require(0 <= self.first_hour <= 23, "START_HOUR", "to be from 0 to 23")
        self.require(self.lag >= 0, "FIELD_LAG", "to be 0 hours or more")
        self.require(self.threshold > 0, "THRESHOLD", "to be above 0 mm")
        self.require(1 <= self.nearest <= 900, "NEAREST", "to be from 1 to 900")
        self.require(100 <= self.level <= 1100, "LEVEL", "to be in millibars")
        moist = bool(self.temperature), bool(self.humidity)
        self.require(
            not any(moist) or (all(moist) and self.grids), "HUMIDITY", "TEMPERATURE and GRIDS"
        )
        self.require(not (self.spread and self.humidity), "SPREAD", "to stand without HUMIDITY")
        self.require(
            not self.grids or self.height or self.spread or self.humidity,
            "GRIDS",
            "HEIGHT or SPREAD",
        )

    @property
    def first_hour(self) -> int:
        return (12 if self.period == 12 else 0) if self.start_hour is None else self.start_hour

    @property
    def lag(self) -> int:
        """A daily field may lie inside its own day, so by default the day before's is used."""
        return (0 if self.period == 12 else 24) if self.field_lag is None else self.field_lag
