"""The &ADVECT deck."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from port.core.errors import InputError
from port.core.period import parse_date
from port.core.words import excerpt
from port.methods.shared.settings import described
from port.methods.shared.table_deck import TableDeck
from port.reading.in_memory import DataFile
from port.weather.hourly.present_weather import CODES

TECHNIQUE_TITLES = {
    "best": "best combination",
    "advection": "advection",
    "change": "change-advection",
    "blend": "blend",
}
TECHNIQUES = tuple(TECHNIQUE_TITLES)
INTERPOLATIONS = ("bilinear", "biquadratic")
COVER_CODES = ("metar", "gempak", "oktas", "tenths", "percent", "fraction")
MOST_HOURS = 15


@dataclass(frozen=True, kw_only=True)
class AdvectDeck(TableDeck):
    GROUP = "ADVECT"

    surface: DataFile | None = described(
        None,
        "The table of hourly station observations. It is required. Its columns are found by their "
        "names; the names below choose others, as 'NAME' or 'NAME:UNIT'.",
    )
    places: DataFile | None = described(
        None, "A table of station, lat and lon [degrees], if the observations have no positions."
    )
    station: str | None = described(None, "The column that names the stations.")
    time: str | None = described(None, "The column of times [UTC].")
    elevation: str | None = described(None, "The column of the stations' heights, like 'elev:m'.")
    temperature: str | None = described(None, "The column of temperature, like 'T:C'.")
    dew_point: str | None = described(None, "The column of dew point, like 'TD:F'.")
    direction: str | None = described(
        None, "The column of the direction that the wind blows from [degrees]."
    )
    speed: str | None = described(None, "The column of wind speed, like 'FF:knots'.")
    visibility: str | None = described(None, "The column of visibility, like 'VV:km'.")
    ceiling: str | None = described(None, "The column of the ceiling's height, like 'CIG:ft'.")
    cover: tuple[str, ...] = described((), "The columns of cloud amount, one for each layer.")
    cover_code: str | None = described(
        None, "How they are coded: 'metar', 'gempak', 'oktas', 'tenths', 'percent' or 'fraction'."
    )
    bases: tuple[str, ...] = described((), "The columns of those layers' heights, like 'H1:ft'.")
    weather: str | None = described(None, "The column of present weather.")
    weather_code: str | None = described(
        None, "How it is coded: 'metar', 'wmo' (code table 4677) or 'gempak'."
    )
    measured: str | None = described(
        None,
        "The column of hourly precipitation to verify against, like 'RR:mm'. Without it p01i is "
        "used, or else present weather.",
    )

    winds: tuple[DataFile, ...] = described(
        (),
        "The files of upper winds, or a pattern like 'gfs*.nc': NetCDF, GRIB, or tables of time, "
        "level [mb], lat, lon, and either u and v or direction and speed. A forecast needs this "
        "or STEERING.",
    )
    wind_names: tuple[str, ...] = described(
        ("u", "v"), "The names of their eastward and northward components."
    )
    wind_unit: str | None = described(
        None, "Their unit, like 'm/s' or 'knots', if the file gives none."
    )
    steering: tuple[float, ...] = described(
        (), "One eastward and one northward speed [m/s] to use in place of WINDS."
    )
    flow: tuple[int, ...] = described(
        (),
        "The levels whose winds are averaged [mb]. Without it, cloud and the rain rate follow "
        "700 mb, and the rest 500 mb, as does the blend's rain rate.",
    )
    space_average: float = described(
        500.0, "The winds are averaged this far each way [km]; 0 leaves them as they are."
    )

    start: tuple[str, ...] = described(
        (),
        "The starting hours [UTC], like '1991-08-19T15'. verify uses all of them, and the other "
        "commands the last. Without it, verify starts every third hour and the others at the last"
        " hour of the observations.",
    )
    hours: int = described(MOST_HOURS, "How far ahead to forecast, from 1 to 15 [h].")
    area: tuple[float, ...] = described(
        (),
        "The grid's south, north, west and east edges [degrees]. Without it, the grid surrounds "
        "the stations.",
    )
    sites: tuple[str, ...] = described(
        (), "The stations to forecast and score. Without it, all are used."
    )
    site_area: tuple[float, ...] = described(
        (), "South, north, west and east edges [degrees]: only the stations within them are sites."
    )
    technique: str = described(
        "best",
        "'advection', 'change' (change-advection), 'best' (the report's combination of the two) or "
        "'blend' (beyond the report: it trusts advection only as far as it has earned).",
    )
    interpolation: str = described(
        "biquadratic", "From the grid to a point: 'bilinear' or 'biquadratic'."
    )
    diurnal: bool = described(
        True, "Whether a forecast keeps the daily cycle of temperature from being advected."
    )
    adjust: bool = described(
        True, "Whether each station's height and own bias are kept from being advected."
    )
    normals: DataFile | None = described(
        None,
        "A table of each station's own departure in temperature, dew_point [deg C], u and v "
        "[m/s]. Without it, they are estimated from the observations.",
    )
    time_mean: bool = described(
        True, "Whether the observations are smoothed by a running mean in time."
    )

    satellite: tuple[DataFile, ...] = described(
        (), "The files of visible pixels to blend into the cloud cover, as grids or tables."
    )
    reflectivity: str = described(
        "reflectivity", "Their variable or column, as 'NAME' or 'NAME:UNIT'."
    )
    scattering: bool | None = described(
        None,
        "Whether to correct the pixels for isotropic scattering, by dividing by the sine of the "
        "sun's height. Without it they are taken as corrected, with a warning if that matters.",
    )
    rain_grid: tuple[DataFile, ...] = described(
        (), "The files of rain rates to blend in, as grids or tables, at half a degree or finer."
    )
    rain_rate: str = described("rain_rate", "Their variable or column, as 'NAME' or 'NAME:UNIT'.")
    guidance: DataFile | None = described(
        None, "A table of MOS guidance for verify to score beside the nowcasts."
    )
    ceiling_bounds: tuple[float, ...] = described(
        (200.0, 500.0, 1000.0, 3000.0, 7500.0), "The limits between its categories of ceiling [ft]."
    )
    visibility_bounds: tuple[float, ...] = described(
        (0.5, 1.0, 3.0, 5.0, 6.5), "The limits between its categories of visibility [miles]."
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        self.choose("TECHNIQUE", TECHNIQUES)
        self.choose("INTERPOLATION", INTERPOLATIONS)
        self.choose("COVER_CODE", COVER_CODES)
        self.choose("WEATHER_CODE", CODES)
        self.require(self.surface, "SURFACE", "the file of station observations")
        self.require(1 <= self.hours <= MOST_HOURS, "HOURS", f"to be from 1 to {MOST_HOURS}")
        self.require(len(self.steering) in (0, 2), "STEERING", "an eastward and a northward speed")
        self.require(all(abs(each) <= 150 for each in self.steering), "STEERING", "speeds in m/s")
        self.require(not (self.steering and self.winds), "STEERING", "to stand without WINDS")
        self.require(self.satellite or not self.scattering, "SCATTERING", "SATELLITE")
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

    def starts(self) -> list[np.datetime64]:
        try:
            return [whole_hour(text) for text in self.start]
        except InputError as error:
            raise self.error(f"START: {error}", "START") from None


def whole_hour(text: str) -> np.datetime64:
    try:
        time = parse_date(text)
    except InputError:
        raise InputError(f"{excerpt(text)} is not a time; write it like 1991-08-19T15") from None
    hour: np.datetime64 = time.astype("datetime64[h]")
    if hour != time:
        raise InputError(f"{excerpt(text)} is not a whole hour; write it like 1991-08-19T15")
    return hour
