"""The &POP deck."""

from dataclasses import dataclass

from port.fortran.settings import DataFile
from port.methods.forecast_deck import ForecastDeck


@dataclass(frozen=True, kw_only=True)
class PopDeck(ForecastDeck):
    GROUP = "POP"

    precipitation: DataFile | None = None
    columns: tuple[str, ...] = ()
    time: str | None = None
    unit: str | None = None
    stamp: str | None = None
    threshold: float = 0.254
    period: int = 12
    start_hour: int | None = None
    table: DataFile | None = None
    height: str | None = None
    spread: str | None = None
    temperature: str | None = None
    humidity: str | None = None
    level: float = 850.0
    field_lag: int | None = None
    nearest: int = 100
    pairs: bool = True
    reset: bool = True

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
