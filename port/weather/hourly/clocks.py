"""The site, the user's word on a file's clock and stamps, and the way to local standard time."""

from dataclasses import astuple, replace

from port.core.arguments import real_number
from port.core.errors import InputError
from port.core.notices import Notice
from port.weather.hourly.reports import Choices, Clock, Reports, Site

_FARTHEST_ZONE = 3.5  # [h] from the longitude's own; western China is 3 hours out
_ZONE_OPTION = (
    "--utc-offset (standard time's hours ahead of UTC, like -5, or auto to go by the longitude)"
)


def site_of(
    name: str,
    parts: list[Reports],
    latitude: float | None,
    longitude: float | None,
    utc_offset: float | str | None,
) -> Site:
    """The user's word outranks the files', and an earlier file's outranks a later one's."""
    is_auto = isinstance(utc_offset, str) and utc_offset == "auto"
    wanted = "hours ahead of UTC, like -5, or auto"
    given = (
        "",
        real_number("latitude", latitude),
        real_number("longitude", longitude),
        None if is_auto else real_number("--utc-offset", utc_offset, wanted),
    )
    known = zip(given, *(astuple(_stated_site(part)) for part in parts), strict=True)
    station, north, east, zone = (
        next((v for v in each if v not in (None, "")), None) for each in known
    )
    for option, value, most in (
        ("latitude", north, 90),
        ("longitude", east, 360),
        ("utc-offset", zone, 14),
    ):
        if value is not None and not abs(value) <= most:
            raise InputError(f"{value:g} is not possible; give a true --{option}", source=name)
    east = None if east is None else (east + 180) % 360 - 180 if abs(east) > 180 else east
    if zone is None and is_auto and east is not None:
        zone = float(round(east / 15))
    return Site(str(station or ""), north, east, zone)


def _stated_site(reports: Reports) -> Site:
    """A stated clock serves as the site's zone, but for UTC far from Greenwich."""
    site, clock = reports.site, reports.clock
    if site.utc_offset is None and not isinstance(clock, str) and clock != 0:
        return replace(site, utc_offset=clock)
    far = (
        site.longitude is not None and abs((site.longitude + 180) % 360 - 180) > 15 * _FARTHEST_ZONE
    )
    if site.utc_offset == 0 and clock in ("utc", 0) and far:
        return replace(site, utc_offset=None)
    return site


def lacking(site: Site) -> str:
    """The options that would complete the site, as a mend."""
    options = {
        "--latitude": site.latitude,
        "--longitude": site.longitude,
        _ZONE_OPTION: site.utc_offset,
    }
    *others, last = (option for option, value in options.items() if value is None)
    return f"give {', '.join(others)} and {last}" if others else f"give {last}"


def as_told(parts: list[Reports], names: list[str], choices: Choices) -> list[Reports]:
    """Applies `--utc` and `--hour-ending` to the files that do not say, or to all if all do."""
    open_clock = any(part.clock == "unsaid" for part in parts)
    open_stamp = any(part.timing.stamp == "unsaid" for part in parts)
    told = []
    for part, name in zip(parts, names, strict=True):
        if choices.utc and (part.clock == "unsaid" or not open_clock):
            if part.clock == "solar":
                raise InputError("its times are solar time; leave out --utc", source=name)
            times = part.times if part.written is None else part.written
            notices = [notice for notice in part.notices if notice.code != "zone-column"]
            part = replace(part, clock="utc", times=times, notices=notices)
        if choices.hour_ending and (part.timing.stamp == "unsaid" or not open_stamp):
            if part.timing.stamp == "report":
                raise InputError(
                    "holds reports of a moment, which end no hour; leave out --hour-ending",
                    source=name,
                )
            part = replace(part, timing=replace(part.timing, stamp="end"), timing_of={})
        told.append(part)
    return told


def hours_to_local(reports: Reports, site: Site, name: str, notices: list[Notice]) -> float:
    """What must be added to the file's stamps to give local standard time."""
    clock = reports.clock
    if clock in ("local", "unsaid"):
        return 0.0
    if clock == "solar":
        return _solar_lag(reports.solar_lag, site, name, notices)
    if site.utc_offset is None:
        mend = _ZONE_OPTION
        if site.longitude is None:
            mend = "--utc-offset (standard time's hours ahead of UTC, like -5)"
        raise InputError(
            f"its times are UTC, and its time zone is not known; give {mend}", source=name
        )
    return site.utc_offset - (0.0 if isinstance(clock, str) else clock)


def _solar_lag(lag: float | None, site: Site, name: str, notices: list[Notice]) -> float:
    """In whole hours, so that the values stay as they were measured. The place outranks `lag`."""
    if site.longitude is not None and site.utc_offset is not None:
        lag = (site.utc_offset - site.longitude / 15 + 12) % 24 - 12
    how = "which are taken for standard hours"
    if lag is not None:
        minutes = abs(lag - round(lag)) * 60
        how = f"on average {minutes:.0f} minutes from the standard hours that they stand for"
    notices.append(Notice("solar-time", 1, f"{name}: its hours are solar hours, {how}"))
    return float(round(lag or 0))


def clock_words(clock: Clock) -> str:
    if not isinstance(clock, str):
        return f"UTC{clock:+g}" if clock else "UTC"
    return {
        "local": "local standard time",
        "utc": "UTC",
        "solar": "solar time",
        "unsaid": "not stated; taken for local standard time",
    }[clock]
