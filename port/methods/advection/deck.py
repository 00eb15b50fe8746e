"""The &ADVECT deck."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from port.errors import InputError
from port.fortran.settings import DataFile
from port.methods.periods import parse_date
from port.weather.hourly.present_weather import CODES
from port.weather.tables.table_deck import TableDeck

TECHNIQUES = ("best", "advection", "change")
INTERPOLATIONS = ("bilinear", "biquadratic")
COVER_CODES = ("metar", "gempak", "oktas", "tenths", "percent", "fraction")
MOST_HOURS = 15


@dataclass(frozen=True, kw_only=True)
class AdvectDeck(TableDeck):
    GROUP = "ADVECT"

    surface: DataFile | None = None
    places: DataFile | None = None
    station: str | None = None
    time: str | None = None
    elevation: str | None = None
    temperature: str | None = None
    dew_point: str | None = None
    direction: str | None = None
    speed: str | None = None
    visibility: str | None = None
    ceiling: str | None = None
    cover: tuple[str, ...] = ()
    cover_code: str | None = None
    bases: tuple[str, ...] = ()
    weather: str | None = None
    weather_code: str | None = None
    measured: str | None = None

    winds: DataFile | None = None
    wind_names: tuple[str, ...] = ("u", "v")
    wind_unit: str | None = None
    steering: tuple[float, ...] = ()
    flow: tuple[int, ...] = ()
    space_average: float = 500.0

    start: tuple[str, ...] = ()
    hours: int = MOST_HOURS
    area: tuple[float, ...] = ()
    sites: tuple[str, ...] = ()
    site_area: tuple[float, ...] = ()
    technique: str = "best"
    interpolation: str = "biquadratic"
    diurnal: bool = True
    adjust: bool = True
    normals: DataFile | None = None
    time_mean: bool = True

    satellite: DataFile | None = None
    reflectivity: str = "reflectivity"
    rain_grid: DataFile | None = None
    rain_rate: str = "rain_rate"
    guidance: DataFile | None = None
    ceiling_bounds: tuple[float, ...] = (200.0, 500.0, 1000.0, 3000.0, 7500.0)
    visibility_bounds: tuple[float, ...] = (0.5, 1.0, 3.0, 5.0, 6.5)

    def __post_init__(self) -> None:
        super().__post_init__()
        self.choose("TECHNIQUE", TECHNIQUES)
        self.choose("INTERPOLATION", INTERPOLATIONS)
        self.choose("COVER_CODE", COVER_CODES)
        self.choose("WEATHER_CODE", CODES)
        self.require(self.surface, "SURFACE", "the file of station reports")
        self.require(1 <= self.hours <= MOST_HOURS, "HOURS", f"to be from 1 to {MOST_HOURS}")
        self.require(len(self.steering) in (0, 2), "STEERING", "an eastward and a northward speed")
        self.require(all(abs(each) <= 150 for each in self.steering), "STEERING", "speeds in m/s")
        self.require(not (self.steering and self.winds), "STEERING", "to stand without WINDS")
        self.require(len(self.wind_names) == 2, "WIND_NAMES", "the eastward and the northward one")
        self.require(0 <= self.space_average <= 5000, "SPACE_AVERAGE", "to be 0 to 5000 km")
        for name, box in (("AREA", self.area), ("SITE_AREA", self.site_area)):
            ordered = len(box) == 4 and -90 <= box[0] < box[1] <= 90 and 0 < box[3] - box[2] <= 360
            self.require(not box or ordered, name, "south, north, west, east, like 30,52,-95,-61")
        for name, bounds in (
            ("CEILING", self.ceiling_bounds),
            ("VISIBILITY", self.visibility_bounds),
        ):
            self.require(all(a < b for a, b in pairwise((0, *bounds))), f"{name}_BOUNDS", "to rise")
        self.starts()

    def starts(self, *instead: str) -> list[np.datetime64]:
        try:
            times = [parse_date(text) for text in instead or self.start]
        except InputError as error:
            raise self.error(f"START: {error}T15", "START") from None
        self.require(all(t == t.astype("datetime64[h]") for t in times), "START", "whole hours")
        return [time.astype("datetime64[h]") for time in times]
