"""The table of hourly observations, and how a file's reports become one row an hour."""

from collections.abc import Mapping, Sequence
from dataclasses import astuple, dataclass, replace

import numpy as np

from port.errors import InputError, Notice, counted, excerpt, suggestion
from port.fortran.real import Array, Mask
from port.reading import Source, as_sources, source_name, unpack
from port.weather.hourly.columns import check_columns, check_columns_found
from port.weather.hourly.formats import read_reports
from port.weather.hourly.reports import Choices, Reports, Site, hours_later
from port.weather.impossible import possible
from port.weather.tables.spellings import StationIndex
from port.weather.units import saturation_pressure

# What is possible, and then what is kept: sensors read a little past saturation, or below dark.
_RANGES = {
    "temperature": (-90, 60, -90, 60),
    "dew_point": (-100, 45, -100, 45),
    "humidity": (0, 105, 0, 100),
    "wind": (0, 115, 0, 115),
    "sky_cover": (0, 10.01, 0, 10),
    "radiation": (-50, 1600, 0, 1600),
    "extraterrestrial": (0, 1600, 0, 1600),
}
_HOUR = 3600
_YEARS = np.array(["1800", "2200"], dtype="datetime64[s]")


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
    parts = [
        _one_station(part, station, source_name(source))
        for source in sources
        for part in read_reports(unpack(source), choices)
    ]
    check_columns_found(choices.columns, parts, name)
    site = _site(name, parts, latitude, longitude, utc_offset)
    notices = [notice for part in parts for notice in part.notices]
    binned = [_binned(part, site, name, notices) for part in parts]
    times = np.unique(np.concatenate([hours for hours, _ in binned]))
    typical = len(parts) == 1 and _is_typical(parts[0].times)
    if not typical:
        times = np.arange(times[0], times[-1] + 1)
    values = {quantity: np.full(len(times), np.nan) for quantity in _RANGES}
    for hours, own in binned[::-1]:
        places = np.searchsorted(times, hours)
        for quantity, found in own.items():
            values[quantity][places[np.isfinite(found)]] = found[np.isfinite(found)]
    times = times.astype("datetime64[h]")
    if typical:
        order = np.argsort(_calendar_place(times), kind="stable")
        times, values = times[order], {quantity: each[order] for quantity, each in values.items()}
    ratio = saturation_pressure(values.pop("dew_point")) / saturation_pressure(
        values["temperature"]
    )
    values["humidity"] = np.where(
        np.isnan(values["humidity"]), 100 * np.minimum(ratio, 1), values["humidity"]
    )
    if not any(np.isfinite(each).any() for each in values.values()):
        raise InputError(f"{name}: no weather is found; name columns like --column temperature=T:C")
    formats = " and ".join(dict.fromkeys(part.format for part in parts))
    hourly = Hourly(name, formats, site, times, **values, typical=typical, warnings=tuple(notices))
    return _assumed(hourly, humidity, sky_cover)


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
        values=values,
        blame=lambda row, cause: reports.blame(int(rows[row]), cause),
        site=site,
        special=None if reports.special is None else reports.special[rows],
    )


def _site(
    name: str,
    parts: list[Reports],
    latitude: float | None,
    longitude: float | None,
    utc_offset: float | str | None,
) -> Site:
    given = ("", latitude, longitude, None if utc_offset == "auto" else utc_offset)
    known = zip(given, *(astuple(part.site) for part in parts), strict=True)
    station, north, east, zone = (
        next((v for v in each if v not in (None, "")), None) for each in known
    )
    try:
        north, east, zone = (None if each is None else float(each) for each in (north, east, zone))
    except ValueError:
        raise InputError(
            f"--utc-offset {zone}: give hours ahead of UTC, like -5, or auto"
        ) from None
    for option, value, most in (
        ("latitude", north, 90),
        ("longitude", east, 360),
        ("utc-offset", zone, 14),
    ):
        if value is not None and not abs(value) <= most:
            raise InputError(f"{name}: {value:g} is not possible; give a true --{option}")
    east = None if east is None else (east + 180) % 360 - 180 if abs(east) > 180 else east
    if zone is None and utc_offset == "auto" and east is not None:
        zone = float(round(east / 15))
    return Site(str(station or ""), north, east, zone)


def lacking(site: Site) -> str:
    """The options that would complete the site, as a mend."""
    options = {
        "--latitude": site.latitude,
        "--longitude": site.longitude,
        "--utc-offset": site.utc_offset,
    }
    *others, last = (option for option, value in options.items() if value is None)
    names = f"{', '.join(others)} and {last}" if others else last
    hours = " (standard time's hours ahead of UTC, like -5, or auto to go by the longitude)"
    return f"give {names}{hours * (site.utc_offset is None)}"


def _binned(
    reports: Reports, site: Site, name: str, notices: list[Notice]
) -> tuple[Array, dict[str, Array]]:
    """The hours that have a report, counted from 1970, and each quantity's value in them."""
    times = reports.times
    if (absurd := (times < _YEARS[0]) | (times > _YEARS[1])).any():
        raise reports.blame(int(absurd.argmax()), "the year is not between 1800 and 2200")
    if reports.clock == "utc":
        if site.utc_offset is None:
            raise InputError(
                f"{name}: its times are UTC, and its time zone is not known; {lacking(site)}"
            )
        times = hours_later(times, site.utc_offset)
    seconds = times.astype("datetime64[s]").astype(np.int64)
    hours, place = np.unique(
        (seconds + reports.instants * (_HOUR // 2 - 1)) // _HOUR, return_inverse=True
    )
    late = np.abs(seconds - hours[place] * _HOUR)
    best_last = np.argsort(
        late + (0 if reports.special is None else _HOUR * reports.special), kind="stable"
    )[::-1]
    values = {}
    for quantity, given in reports.values.items():
        found = _possible(reports, quantity, given, notices)
        values[quantity] = np.full(len(hours), np.nan)
        if reports.instants:
            rows = best_last[np.isfinite(found[best_last])]
            values[quantity][place[rows]] = found[rows]
        else:
            counts = np.bincount(place, np.isfinite(found))
            np.divide(
                np.bincount(place, np.nan_to_num(found)), counts, values[quantity], where=counts > 0
            )
    if not reports.instants and (repeats := len(seconds) - len(np.unique(seconds))):
        message = (
            f"{name}: a time is repeated in {counted(repeats, 'row')}, whose values are averaged"
        )
        notices.append(Notice("repeated-times", repeats, message))
    return hours, values


def _possible(reports: Reports, quantity: str, values: Array, notices: list[Notice]) -> Array:
    least, most, low, high = _RANGES[quantity]
    cause = f"the {quantity.replace('_', ' ')} is impossible"
    kept = possible(
        values,
        (least, most),
        lambda row: reports.blame(row, cause),
        notices,
        mend="check the unit (--column)",
    )
    return kept.clip(low, high)


def _calendar_place(times: Array) -> Array:
    months = times.astype("datetime64[M]")
    within = (times - months).astype("timedelta64[s]").astype(np.int64)
    place: Array = months.astype(np.int64) % 12 * 32 * 86400 + within
    return place


def _is_typical(times: Array) -> bool:
    """Each month occurs once, in order but for an hour that wraps, and in several years."""
    years = times.astype("datetime64[Y]")
    in_order = (np.diff(_calendar_place(times)) < 0).sum() <= 1
    months = np.unique(times.astype("datetime64[M]")).astype(np.int64)
    scattered = (np.diff(months) > 1).any() and len(np.unique(years)) > 1
    return bool(in_order and scattered and len(np.unique(_calendar_place(times))) == len(times))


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
