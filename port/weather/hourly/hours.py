"""The table of hourly observations, and the way to it from one site's files."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from port.errors import InputError, Notice, counted, excerpt, suggestion
from port.fortran.real import Array, Mask
from port.reading import Source, as_sources, source_name, unpack
from port.weather.hourly.clock_checks import check_summer_time
from port.weather.hourly.clocks import as_told, site_of
from port.weather.hourly.columns import check_columns, check_columns_found
from port.weather.hourly.filler import find_filler
from port.weather.hourly.formats import read_reports
from port.weather.hourly.joining import disagreements, joined
from port.weather.hourly.making import Hours, calendar_place, make_hours
from port.weather.hourly.reports import Choices, Reports, Site
from port.weather.hourly.steps import HOUR
from port.weather.hourly.sun_checks import check_sunlight
from port.weather.hourly.understood import Understood, understood
from port.weather.tables.spellings import StationIndex
from port.weather.units import saturation_pressure


@dataclass(frozen=True)
class Hourly:
    """One site's weather. Each array has a value an hour, NaN where it is missing."""

    name: str
    format: str
    site: Site
    times: Array
    """datetime64[h]: the start of the hour, in local standard time."""
    temperature: Array
    """[°C]"""
    humidity: Array
    """[%]"""
    wind: Array
    """[m/s]"""
    sky_cover: Array
    """[tenths]"""
    radiation: Array
    """Global, on the horizontal [W/m²]."""
    extraterrestrial: Array
    """On the horizontal [W/m²], if the file or `with_sun` gives it."""
    typical: bool
    """The months come from different years, and are in calendar order."""
    warnings: tuple[Notice, ...]
    longwave: Array = field(default_factory=lambda: np.empty(0))
    """Downward, if the file gives it [W/m²]."""
    wind_height: float | None = None
    """[m], if the file proves it."""
    likely_wind_height: float | None = None
    """[m], if the file only suggests it."""
    step: float = 1.0
    """The usual hours between the records of the file that gives the temperature."""
    suspect: Mask = field(default_factory=lambda: np.empty(0, dtype=bool))
    """The hours with filler or impossible sunlight. Their values are still in the arrays."""
    sources: tuple[Understood, ...] = ()
    """What was understood of each file."""

    def __post_init__(self) -> None:
        # A caller who builds one, or replaces its hours, need not know of these two.
        for name, blank in (("longwave", np.nan), ("suspect", False)):
            if len(getattr(self, name)) != len(self.times):
                object.__setattr__(self, name, np.full(len(self.times), blank))

    def told(self, code: str, count: int, message: str) -> "Hourly":
        notice = Notice(code, count, f"{self.name}: {message}")
        return replace(self, warnings=(*self.warnings, notice)) if count else self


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
    """Read one site's hours from a file, or from several that hold parts of them."""
    sources = as_sources(data)
    name = source_name(sources[0]) + f" and {len(sources) - 1} more" * (len(sources) > 1)
    choices = Choices(
        columns or {},
        utc,
        hour_ending,
        date_order,
        card_wind,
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
        raise InputError(f"{name}: no weather is found; name columns like --column temperature=T:C")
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
    return _assumed(hourly, humidity, sky_cover)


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
            raise InputError(f"{name}: {cause}{hint}")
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
