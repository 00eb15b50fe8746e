"""The site, the user's word on a file's clock and stamps, and the way to local standard time."""

from dataclasses import astuple, replace

from port.core.arguments import real_number
from port.core.caller import option
from port.core.errors import InputError
from port.core.notices import Notices
from port.core.words import in_a_list
from port.weather.hourly.reports import Choices, Clock, Reports, Site

_FARTHEST_ZONE = 3.5  # [h] from the longitude's own; western China is 3 hours out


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
        None if is_auto else real_number("utc_offset", utc_offset, wanted),
    )
    known = zip(given, *(astuple(_stated_site(part)) for part in parts), strict=True)
    station, north, east, zone = (
        next((v for v in each if v not in (None, "")), None) for each in known
    )
    for argument, value, most in (
        ("latitude", north, 90),
        ("longitude", east, 360),
        ("utc_offset", zone, 14),
    ):
        if value is not None and not abs(value) <= most:
            cause = f"{value:g} is not possible; give a true {option(argument)}"
            raise InputError(cause, source=name, argument=argument)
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
    """Ask for the arguments that would complete the site."""
    wanted = {
        option("latitude"): site.latitude,
        option("longitude"): site.longitude,
        _zone_option(or_auto=True): site.utc_offset,
    }
    return f"give {in_a_list([name for name, value in wanted.items() if value is None], 'and')}"


def _zone_option(*, or_auto: bool) -> str:
    auto = ", or auto to go by the longitude" if or_auto else ""
    return f"{option('utc_offset')} (standard time's hours ahead of UTC, like -5{auto})"


def as_told(parts: list[Reports], names: list[str], choices: Choices) -> list[Reports]:
    """Apply `utc` and `hour_ending` to the files that do not say, or to all if all do."""
    open_clock = any(part.clock == "unsaid" for part in parts)
    open_stamp = any(part.timing.stamp == "unsaid" for part in parts)
    told = []
    for part, name in zip(parts, names, strict=True):
        if choices.utc and (part.clock == "unsaid" or not open_clock):
            if part.clock == "solar":
                cause = f"its times are solar time; leave out {option('utc')}"
                raise InputError(cause, source=name, argument="utc")
            times = part.times if part.written is None else part.written
            notices = Notices(notice for notice in part.notices if notice.code != "zone-column")
            part = replace(part, clock="utc", times=times, notices=notices)
        if choices.hour_ending and (part.timing.stamp == "unsaid" or not open_stamp):
            if part.timing.stamp == "report":
                cause = "holds reports of a moment, which end no hour; leave out "
                raise InputError(cause + option("hour_ending"), source=name, argument="hour_ending")
            part = replace(part, timing=replace(part.timing, stamp="end"), timing_of={})
        told.append(part)
    return told


def hours_to_local(reports: Reports, site: Site, name: str, notices: Notices) -> float:
    """What must be added to the file's stamps to give local standard time."""
    clock = reports.clock
    if clock in ("local", "unsaid"):
        return 0.0
    if clock == "solar":
        return _solar_lag(reports.solar_lag, site, name, notices)
    if site.utc_offset is None:
        mend = _zone_option(or_auto=site.longitude is not None)
        cause = f"its times are UTC, and its time zone is not known; give {mend}"
        raise InputError(cause, source=name, argument="utc_offset")
    return site.utc_offset - (0.0 if isinstance(clock, str) else clock)


def _solar_lag(lag: float | None, site: Site, name: str, notices: Notices) -> float:
    """In whole hours, so that the values stay as they were measured. The place outranks `lag`."""
    if site.longitude is not None and site.utc_offset is not None:
        lag = (site.utc_offset - site.longitude / 15 + 12) % 24 - 12
    if lag is None:
        cause = "its hours are solar hours, which are taken for standard hours"
        notices.add("solar-time", 1, f"{name}: {cause}; {lacking(site)}")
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
