"""Settles what a table leaves open about its zone, once the site is known."""

from dataclasses import replace

import numpy as np

from port.core.arrays import Array
from port.core.caller import option
from port.core.notices import Notices
from port.core.times import day_of_year
from port.weather.hourly.clocks import clock_words
from port.weather.hourly.reports import Reports, Site
from port.weather.hourly.steps import DAY, HOUR
from port.weather.tables.zones import zones_called

# The days of the year on which some country keeps summer time, north and south of the equator.
_NORTHERN_SUMMER, _SOUTHERN_WINTER = (67, 312), (98, 244)
_TROPICS = 23.5
# Hours by which a clock is ahead of the sun. Summer time in Boston is 0.73 ahead, and standard
# time in Atlanta 0.63.
_SURELY_STANDARD, _LIKELY_SUMMER = 0.5, 0.7
_NEAR_ZONE = 1.75  # [h]


def is_daily(times: Array) -> bool:
    """Tell whether the times are whole days apart."""
    gaps: Array = np.diff(np.unique(times.astype("datetime64[s]").astype(np.int64)))
    return bool(gaps.size and gaps.min() == DAY and not (gaps % DAY).any())


def in_standard_time(site: Site, parts: list[Reports], name: str, notices: Notices) -> Site:
    """Give the site its standard time, where the files' one offset might be summer time."""
    zoned = [part for part in parts if part.site.utc_offset is not None]
    if site.utc_offset is None or not zoned or not zoned[0].lone_offset:
        return site
    offset = site.utc_offset
    stated = [part.site.utc_offset for part in zoned if not part.lone_offset]
    if stated or any(part.site.utc_offset == offset - 1 for part in zoned):
        return replace(site, utc_offset=stated[0] if stated else offset - 1)
    times = np.concatenate([part.times for part in zoned])
    if is_daily(times) or not _could_be_summer(times, site.latitude):
        return site
    ahead = None if site.longitude is None else (offset - site.longitude / 15 + 12) % 24 - 12
    if ahead is not None and ahead <= _SURELY_STANDARD:
        return site
    if ahead is not None and ahead >= _LIKELY_SUMMER:
        taken, other = "summer time, as the longitude suggests; if it is standard time", offset
        site = replace(site, utc_offset=offset - 1)
    else:
        taken, other = "standard time; if it is summer time", offset - 1
    mend = option("utc_offset", int(other) if other % 1 == 0 else other)
    said = f"its times' offset, {clock_words(offset)}, is taken for {taken}, give {mend}"
    notices.add("zone-guess", 1, f"{name}: {said}")
    return site


def _could_be_summer(times: Array, latitude: float | None) -> bool:
    days = day_of_year(times)
    north = ((days >= _NORTHERN_SUMMER[0]) & (days <= _NORTHERN_SUMMER[1])).all()
    south = ((days <= _SOUTHERN_WINTER[0]) | (days >= _SOUTHERN_WINTER[1])).all()
    if latitude is None:
        return bool(north or south)
    return abs(latitude) > _TROPICS and bool(north if latitude > 0 else south)


def on_settled_clock(reports: Reports, site: Site, name: str, notices: Notices) -> Reports:
    """Follow an abbreviation that the site settles, and put days in UTC on their local dates."""
    if reports.clock == "unsaid" and reports.doubtful_zone and not is_daily(reports.times):
        return _in_named_zone(reports, site, name, notices)
    if reports.clock != "utc" or reports.timing.stamp != "unsaid" or not site.utc_offset:
        return reports
    seconds = reports.times.astype("datetime64[s]").astype(np.int64)
    local = seconds + round(site.utc_offset * HOUR)
    midnights = (local + HOUR) // DAY * DAY  # in summer time, a day begins an hour early
    dates = midnights.astype("datetime64[s]")
    if np.isin(midnights - local, (0, HOUR)).all() and is_daily(dates):
        return replace(reports, times=dates, clock="local")
    return reports


def _in_named_zone(reports: Reports, site: Site, name: str, notices: Notices) -> Reports:
    here, zones = site.utc_offset, zones_called(reports.doubtful_zone)
    near = [each for each in zones if here is not None and abs(each - here) <= _NEAR_ZONE]
    if len(near) == 1:
        return replace(reports, clock=near[0])
    mend = "write it like UTC-6 or America/Chicago"
    if zones and site.utc_offset is None:
        mend = f"give {option('utc_offset')}, or {mend}"
    cause = f"{reports.doubtful_zone} in the header does not name one time zone"
    said = f"{cause}, so the times are taken as local standard time; {mend}"
    notices.add("unknown-zone", 1, f"{name}: {said}")
    return reports
