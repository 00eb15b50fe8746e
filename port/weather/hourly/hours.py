"""The table of hourly observations, and the way to it from one site's files."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from typing import Any

import numpy as np

from port.core.arguments import one_of, real_number, refusal, switch
from port.core.arrays import Array, Mask
from port.core.errors import InputError
from port.core.notices import Notice
from port.core.period import Period
from port.core.results import Result, public
from port.core.words import counted, excerpt, suggestion
from port.reading import Source, as_sources, source_name, unpack
from port.reading.in_memory import in_memory
from port.weather.hourly.clock_checks import check_summer_time
from port.weather.hourly.clocks import as_told, site_of
from port.weather.hourly.columns import check_columns, check_columns_found
from port.weather.hourly.filler import find_filler
from port.weather.hourly.formats import read_reports
from port.weather.hourly.frame_index import hours_frame
from port.weather.hourly.joining import disagreements, joined
from port.weather.hourly.making import Hours, calendar_place, make_hours
from port.weather.hourly.reports import Choices, Reports, Site
from port.weather.hourly.steps import HOUR
from port.weather.hourly.sun_checks import check_sunlight
from port.weather.hourly.understood import Understood, understood
from port.weather.humidity import saturation_pressure
from port.weather.tables.spellings import DATE_ORDERS, StationIndex

_COLUMNS = {
    "air_temperature_c": "temperature",
    "relative_humidity_percent": "humidity",
    "wind_speed_ms": "wind",
    "sky_cover_tenths": "sky_cover",
    "solar_radiation_wm2": "radiation",
}


@dataclass(frozen=True, repr=False)
class Hourly(Result):
    """One site's weather in SI units. Each array has a value an hour, NaN where it is missing.

    It can be the `weather` of `site_equilibrium`, or the `surface` of THERMOS or PORTP.

    Attributes
    ----------
    name : str
        What messages call the record.
    format : str
        The format that was recognised.
    site : Site
        The station, its position and its time zone.
    times : array of datetime64
        The start of each hour, in local standard time.
    temperature : array
        The temperature of the air [°C].
    humidity : array
        The relative humidity [%].
    wind : array
        The wind speed [m/s].
    sky_cover : array
        The total sky cover [tenths].
    radiation : array
        The global solar radiation on the horizontal [W/m²].
    extraterrestrial : array
        The same above the air, if the file or `with_sun` gives it [W/m²].
    typical : bool
        Whether the months come from different years, and are in calendar order.
    warnings : tuple of Notice
        What was assumed, left out or doubted.
    longwave : array
        The downward long-wave radiation, if the file gives it [W/m²].
    wind_height : float or None
        The anemometer's height, if the file proves it [m].
    likely_wind_height : float or None
        The anemometer's height, if the file only suggests it [m].
    step : float
        The usual time between the records of the file that gives the temperature [h].
    suspect : array of bool
        The hours with filler or impossible sunlight. Their values are still in the arrays.
    sources : tuple of Understood
        What was understood of each file.
    """

    name: str
    format: str
    site: Site
    times: Array
    temperature: Array
    humidity: Array
    wind: Array
    sky_cover: Array
    radiation: Array
    extraterrestrial: Array
    typical: bool
    warnings: tuple[Notice, ...]
    longwave: Array = field(default_factory=lambda: np.empty(0))
    wind_height: float | None = None
    likely_wind_height: float | None = None
    step: float = 1.0
    suspect: Mask = field(default_factory=lambda: np.empty(0, dtype=bool))
    sources: tuple[Understood, ...] = ()

    def __post_init__(self) -> None:
        # A caller who builds one, or replaces its hours, need not know of these two.
        for name, blank in (("longwave", np.nan), ("suspect", False)):
            if len(getattr(self, name)) != len(self.times):
                object.__setattr__(self, name, np.full(len(self.times), blank))

    def __repr__(self) -> str:
        site = self.site
        facts = [site.station[:40]] if site.station else []
        if site.latitude is not None and site.longitude is not None:
            facts.append(f"latitude {site.latitude:.2f}, longitude {site.longitude:.2f}")
        if site.utc_offset is not None:
            facts.append(f"UTC{site.utc_offset:+g}")
        headline = f": {', '.join(facts) or 'the place is not known'}\n"
        return super().__repr__().replace("\n", headline, 1)

    def to_frame(self) -> Any:
        """A DataFrame with a row for each hour, which `read_hourly` reads back as the same hours.

        The columns have their units in their names. The index is the start of the hour in local
        standard time, with its offset from UTC if that is known. `attrs` holds the place.
        """
        columns = weather_columns(self)
        if np.isfinite(self.extraterrestrial).any():
            columns["extraterrestrial_wm2"] = self.extraterrestrial
        heights = {
            "wind_height_m": self.wind_height,
            "likely_wind_height_m": self.likely_wind_height,
        }
        return hours_frame(self.times, columns, self.site, **heights)

    def told(self, code: str, count: int, message: str) -> "Hourly":
        """The same weather with one more warning, unless `count` is 0.

        Parameters
        ----------
        code, count, message
            The parts of the `Notice`.
        """
        notice = Notice(code, count, f"{self.name}: {message}")
        return replace(self, warnings=(*self.warnings, notice)) if count else self


def weather_columns(hourly: Hourly) -> dict[str, Array]:
    columns = {title: getattr(hourly, name) for title, name in _COLUMNS.items()}
    if np.isfinite(hourly.longwave).any():
        columns["longwave_radiation_wm2"] = hourly.longwave
    return columns


def hours_where(hourly: Hourly, kept: Mask) -> Hourly:
    values = {each.name: getattr(hourly, each.name) for each in fields(hourly)}
    cut: dict[str, Any] = {n: v[kept] for n, v in values.items() if isinstance(v, np.ndarray)}
    return replace(hourly, **cut)


def in_period(hourly: Hourly, period: Period) -> Hourly:
    """The hours from the period's first day to its last."""
    if not period:
        return hourly
    hourly = hours_where(hourly, period.select(hourly.times, hourly.name))
    if not hourly.typical:
        return hourly
    months = ", ".join(dict.fromkeys(np.datetime_as_string(hourly.times, unit="M").tolist()))
    message = f"in a typical year, the dates go by each month's own year, and so choose {months}"
    return hourly.told("typical-dates", 1, message)


def as_hourly(weather: Hourly | Source | Sequence[Source]) -> Hourly:
    return weather if isinstance(weather, Hourly) else read_hourly(weather)


@public
def read_hourly(
    data: Source | Sequence[Source],
    *,
    station: str | None = None,
    latitude: float | None = None,
    longitude: float | None = None,
    utc_offset: float | str | None = None,
    humidity: float | None = None,
    sky_cover: float | None = None,
    columns: Mapping[str, str] | None = None,
    utc: bool = False,
    hour_ending: bool = False,
    date_order: str | None = None,
    card_wind: str | None = None,
) -> Hourly:
    """Read one site's hourly weather from a file or a DataFrame, in any known format.

    The format is recognised by its content. An argument outranks what the file says. Messages name
    each argument by its flag, so that `--utc-offset` is `utc_offset` and `--column` is `columns`.

    Parameters
    ----------
    data : path, bytes, open file, DataFrame, or a list of them
        The weather. The pair `(data, metadata)` from one of pvlib's readers also gives the place.
        The items of a list are joined as parts of one record, and the first outranks the others.
    station : str, optional
        Which station to read, in a file of several.
    latitude, longitude : float, optional
        The site's position, with north and east positive [degrees].
    utc_offset : float or "auto", optional
        How far local standard time is ahead of UTC [h]. "auto" goes by the longitude.
    humidity : float, optional
        The relative humidity to assume where it is missing [%].
    sky_cover : float, optional
        The sky cover to assume where both it and the radiation are missing [tenths].
    columns : dict, optional
        A table's column and unit for each quantity, like `{"temperature": "TEMP:F"}`.
    utc : bool
        Whether the file's times are UTC.
    hour_ending : bool
        Whether each time ends the record that it describes.
    date_order : "dmy" or "mdy", optional
        How to read dates like 01/02/2024.
    card_wind : "knots" or "mph", optional
        The unit of wind on Deck 144 cards.

    Returns
    -------
    Hourly
        A value for each hour of local standard time, in SI units.

    Examples
    --------
    >>> import port
    >>> weather = port.read_hourly("miami.tm2.gz")
    >>> len(weather.times), weather.site.utc_offset
    (2208, -5.0)
    >>> round(float(weather.to_frame()["air_temperature_c"].mean()), 1)
    27.7
    """
    if isinstance(data, Hourly):
        raise InputError("is already read; to read it anew, give its to_frame()", source=data.name)
    sources = as_sources(in_memory(data) or data)
    name = source_name(sources[0])
    if len(sources) > 1:
        name += f" and {len(sources) - 1} more"
    if station is not None and not isinstance(station, str | int | np.integer):
        raise refusal("station", station, "one station's name or number")
    station = None if station is None else str(station)
    choices = Choices(
        {} if columns is None else columns,
        switch("utc", utc),
        switch("hour_ending", hour_ending),
        None if date_order is None else one_of("date_order", date_order, DATE_ORDERS),
        None if card_wind is None else one_of("card_wind", card_wind, ("knots", "mph")),
        utc_offset is not None,
        len(sources) > 1,
    )
    check_columns(choices.columns)
    named = [
        (source_name(source), _one_station(part, station, source_name(source)))
        for source in sources
        for part in read_reports(unpack(source), choices)
    ]
    names = [own for own, _ in named]
    parts = as_told([part for _, part in named], names, choices)
    check_columns_found(choices.columns, parts, name)
    site = site_of(name, parts, latitude, longitude, utc_offset)
    notices = [notice for part in parts for notice in part.notices]
    checked = [_checked(part, site, own, notices) for part, own in zip(parts, names, strict=True)]
    made = [each for each, _ in checked]
    notices += disagreements(made, [part.site for part in parts])
    typical = len(made) == 1 and made[0].typical
    hours = made[0].hours
    if not typical:
        hours = np.arange(min(m.hours[0] for m in made), max(m.hours[-1] for m in made) + 1)
    values = joined(made, hours)
    del values["direct"], values["diffuse"]
    suspect = np.zeros(len(hours), dtype=bool)
    for each, doubted in checked:
        suspect[np.searchsorted(hours, each.hours[doubted])] = True
    times = hours.astype("datetime64[h]")
    if typical:
        order = np.argsort(calendar_place(times), kind="stable")
        times, suspect = times[order], suspect[order]
        values = {quantity: each[order] for quantity, each in values.items()}
    ratio = saturation_pressure(values.pop("dew_point")) / saturation_pressure(
        values["temperature"]
    )
    values["humidity"] = np.where(
        np.isnan(values["humidity"]), 100 * np.minimum(ratio, 1), values["humidity"]
    )
    if not any(np.isfinite(each).any() for each in values.values()):
        raise InputError(
            "no weather is found; name columns like --column temperature=T:C", source=name
        )
    formats = " and ".join(dict.fromkeys(part.format for part in parts))
    windy = [part for part in parts if "wind" in part.values] or parts
    heights = {part.wind_height for part in windy}
    hourly = Hourly(
        name,
        formats,
        site,
        times,
        **values,
        typical=typical,
        warnings=tuple(notices),
        wind_height=windy[0].wind_height if len(heights) == 1 else None,
        likely_wind_height=next(
            filter(None, (part.wind_height or part.likely_wind_height for part in windy)), None
        ),
        step=next((each for each in made if "temperature" in each.values), made[0]).step / HOUR,
        suspect=suspect,
        sources=tuple(
            understood(part, each.name, each.step / HOUR, typical=each.typical)
            for part, each in zip(parts, made, strict=True)
        ),
    )
    return _assumed(hourly, real_number("humidity", humidity), real_number("sky_cover", sky_cover))


def _checked(reports: Reports, site: Site, name: str, notices: list[Notice]) -> tuple[Hours, Mask]:
    """A file's hours, and which of them are suspect."""
    made = make_hours(reports, site, name, notices)
    own: list[Notice] = []
    filler, sunlight_filler = find_filler(made, own)
    impossible = check_sunlight(made, site, sunlight_filler, own)
    check_summer_time(reports, made, own)
    notices += own
    return made, filler | impossible


def _one_station(reports: Reports, wanted: str | None, name: str) -> Reports:
    keep: Mask | slice = slice(None)
    site = reports.site
    if reports.stations is not None:
        found = [str(each) for each in dict.fromkeys(reports.stations.tolist())]
        chosen = (
            StationIndex(found).match(wanted) if wanted else found[0] if len(found) == 1 else None
        )
        if chosen is None:
            listed = excerpt(", ".join(found), 60)
            cause = (
                f"has no station {excerpt(wanted)}" if wanted else f"holds {len(found)} stations"
            )
            hint = suggestion(wanted or "", found) or f"; choose one of {listed} with --station"
            raise InputError(f"{cause}{hint}", source=name)
        keep, site = reports.stations == chosen, replace(site, station=chosen)
    rows = np.arange(len(reports.times))[keep]
    values = {quantity: each[rows] for quantity, each in reports.values.items()}
    place = [values.pop(part, np.array([np.nan])) for part in ("latitude", "longitude")]
    if all(np.isfinite(part).any() for part in place):
        site = replace(
            site, latitude=float(np.nanmedian(place[0])), longitude=float(np.nanmedian(place[1]))
        )
    return replace(
        reports,
        times=reports.times[rows],
        written=None if reports.written is None else reports.written[rows],
        values=values,
        blame=lambda row, cause: reports.blame(int(rows[row]), cause),
        site=site,
        flagged={quantity: each[rows] for quantity, each in reports.flagged.items()},
        special=None if reports.special is None else reports.special[rows],
    )


def _assumed(hourly: Hourly, humidity: float | None, sky_cover: float | None) -> Hourly:
    observed = np.isfinite(hourly.temperature)
    for quantity, value, most, also_missing in (
        ("humidity", humidity, 100, observed),
        ("sky_cover", sky_cover, 10, observed & np.isnan(hourly.radiation)),
    ):
        if value is None:
            continue
        if not 0 <= value <= most:
            raise InputError(f"--{quantity.replace('_', '-')} {value:g}: give 0 to {most}")
        given = getattr(hourly, quantity)
        gaps = np.isnan(given) & also_missing
        what = (
            f"{quantity.replace('_', ' ')} is assumed to be {value:g} in "
            f"{counted(gaps.sum(), 'hour')}"
        )
        hourly = replace(hourly, **{quantity: np.where(gaps, value, given)})  # type: ignore[arg-type]
        hourly = hourly.told("assumed", int(gaps.sum()), what)
    return hourly
