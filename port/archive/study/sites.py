"""The study's three sites, and how a station's name or a file's name points to one."""

import re
from dataclasses import dataclass

import numpy as np

from port.core.arrays import Array


@dataclass(frozen=True)
class StudySite:
    name: str
    usaf: int
    wban: int
    solar_station: int
    """Boston's radiation was measured in the city, under a number of its own."""
    airport: str
    latitude: float
    longitude: float
    utc_offset: int
    first_day: str
    last_year: int

    @property
    def first_year(self) -> int:
        return int(self.first_day[:4])

    @property
    def hours(self) -> Array:
        """Every hour of the study's period, in local standard time."""
        return np.arange(self.first_day, str(self.last_year + 1), dtype="datetime64[h]")

    def years(self, count: int) -> str:
        """Write the first `count` years of the period, like 1952-53."""
        last = self.first_year + count - 1
        return str(last) if count == 1 else f"{self.first_year}-{last % 100}"


# THERMOS counts calendar years, so its ten years from July 1952 end with 1961.
FRESNO = StudySite("Fresno", 723890, 93193, 93193, "FAT", 36.78, -119.72, -8, "1952-07-01", 1961)
BOSTON = StudySite("Boston", 725090, 14739, 94701, "BOS", 42.36, -71.01, -5, "1952-07-01", 1961)
PORTLAND = StudySite("Portland", 726980, 24229, 24229, "PDX", 45.6, -122.6, -8, "1963-01-01", 1963)
SITES = {site.name: site for site in (FRESNO, BOSTON, PORTLAND)}


def site_named(text: str) -> StudySite | None:
    """Find the site whose number, airport code or city is a word of `text`.

    NOAA files a station's early years under the USAF number 999999, so either number serves. A
    number outranks a name, since Maine has a Portland too.
    """
    words = set(re.findall(r"[A-Z]+|\d+", text.upper()))
    numbered = any(word.isdecimal() and len(word) in (5, 6, 11) for word in words)
    for site in SITES.values():
        numbers = {site.wban, site.solar_station, site.usaf, f"{site.wban:08}"}
        numbers |= {f"{site.usaf}{site.wban}", f"999999{site.wban}", f"{site.usaf}99999"}
        names = set() if numbered else {site.name.upper(), site.airport, f"K{site.airport}"}
        if words & (names | set(map(str, numbers))):
            return site
    return None
