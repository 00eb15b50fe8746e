"""Finds the study's weather among the files of a folder, and joins each site's record."""

import os
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from port.archive.study.sites import SITES, StudySite, site_named
from port.archive.study.supply import QUANTITIES
from port.core.errors import InputError
from port.core.notices import Notice, notices_to
from port.core.progress import tracked
from port.core.words import counted, excerpt, in_a_list
from port.reading import Source, named_bytes, unpack
from port.weather.hourly.formats import read_reports
from port.weather.hourly.hours import read_hourly
from port.weather.hourly.record import Hourly
from port.weather.hourly.reports import Choices, Site
from port.weather.tables.daily import Network, read_network

# USAF-WBAN-YEAR for ISD and ISD-Lite, and GHCNh_STATION_YEAR or GHCNh_STATION_por.
_NOAA_NAME = re.compile(r"(\d{6}-\d{5})-(\d{4})\b|GHCNh_([\w-]{11})_(?:(\d{4})|por)\b", re.I)
_GHCNH_YEAR = re.compile(rb"[^|]*\|[^|]*\|(\d{4})")
_MOST_FILES = 100_000
_MOST_NAMED = 3
# Where files overlap, these yield to the others: they are made from ISD, or filled in by a model.
_LAST_RESORTS = ("ISD-Lite", "SAMSON")
# These stamp a report with the end of the hour whose radiation is on the same line.
_REPORTS_AT_HOURS_END = ("SAMSON",)


@dataclass
class WeatherFolder:
    name: str
    parts: dict[StudySite, list[Hourly]] = field(default_factory=dict)
    """The hourly files that reach into each site's period."""
    daily: list[Network] = field(default_factory=list)
    passed_over: list[str] = field(default_factory=list)
    """Each file that is not used, with the cause."""

    def record(self, site: StudySite) -> Hourly:
        """Join a site's files into one record with every hour of its period."""
        hours = site.hours
        values = {name: np.full(len(hours), np.nan) for name in QUANTITIES.values()}
        for part in sorted(self.parts[site], key=_rank):
            for name, joined in values.items():
                places = (part.times - hours[0]).astype(np.int64)
                if part.format in _REPORTS_AT_HOURS_END and name != "radiation":
                    places = places + 1
                inside = (places >= 0) & (places < len(hours))
                places, given = places[inside], getattr(part, name)[inside]
                joined[places] = np.where(np.isnan(joined[places]), given, joined[places])
        return Hourly(
            name=site.name,
            format="",
            site=Site(str(site.wban), site.latitude, site.longitude, site.utc_offset),
            times=hours,
            temperature=values["temperature"],
            humidity=values["humidity"],
            wind=values["wind"],
            sky_cover=values["sky_cover"],
            radiation=values["radiation"],
            extraterrestrial=np.full(len(hours), np.nan),
            typical=False,
            warnings=(),
        )

    def notices(self) -> list[Notice]:
        """Give each kind of warning once for a site, since its yearly files are much alike."""
        notices = []
        for parts in self.parts.values():
            by_code: dict[str, list[Notice]] = {}
            for notice in (each for part in parts for each in part.warnings):
                by_code.setdefault(notice.code, []).append(notice)
            for code, (first, *others) in by_code.items():
                more = f" (and {len(others):,} more like it)" if others else ""
                count = first.count + sum(each.count for each in others)
                notices.append(Notice(code, count, f"{first.message}{more}"))
        if self.passed_over:
            message = f"{counted(len(self.passed_over), 'file')} passed over: {self.causes()}"
            notices.append(Notice("passed-over", len(self.passed_over), message))
        return notices

    def causes(self) -> str:
        more = len(self.passed_over) - _MOST_NAMED
        shown = "; ".join(self.passed_over[:_MOST_NAMED])
        return f"{shown}; and {more:,} more" if more > 0 else shown


def read_folder(folder: str | os.PathLike[str]) -> WeatherFolder:
    """Read every file in `folder`, and below it, that has weather of the study.

    A file that is named for one of the sites must be sound. Any other that cannot be read is
    passed over, since a folder of downloads also holds documents.
    """
    found = WeatherFolder(os.fspath(folder))
    with notices_to(lambda notice: None):  # they stay with each file's hours
        for path in tracked(_files_in(Path(folder)), "files"):
            _read_file(path, found)
    if not found.parts and not found.daily:
        sites = in_a_list([f"{s.name} ({s.usaf}-{s.wban})" for s in SITES.values()])
        causes = f". Passed over: {found.causes()}" if found.passed_over else ""
        raise InputError(
            f"has no hourly weather of the study, which used {sites}, the first "
            f"two from July 1952 to 1961 and Portland in 1963{causes}",
            source=found.name,
        )
    return found


def _files_in(folder: Path) -> list[Path]:
    if not folder.is_dir():
        cause = "is a file; give the folder that holds it" if folder.exists() else "no such folder"
        raise InputError(cause, source=folder)
    paths: list[Path] = []
    for parent, subfolders, names in os.walk(folder):
        subfolders[:] = [name for name in subfolders if not name.startswith(".")]
        paths += (Path(parent, name) for name in names if not name.startswith("."))
        if len(paths) > _MOST_FILES:
            raise InputError(
                f"holds over {_MOST_FILES:,} files; name a smaller folder", source=folder
            )
    return sorted(path for path in paths if path.is_file())


def _read_file(path: Path, found: WeatherFolder) -> None:
    if noaa_name := _NOAA_NAME.search(path.name):
        site, year = site_named(noaa_name[1] or noaa_name[3]), noaa_name[2] or noaa_name[4]
        if site is None:
            found.passed_over.append(f"{path} is of another station")
        elif year and not site.first_year <= int(year) <= site.last_year + 1:
            found.passed_over.append(f"{path} is not of {site.name}'s years")
        else:
            _add(path, site, None, found)
        return
    try:
        stations = _stations_in(path)
    except InputError as error:
        if daily := _daily_extremes(path):
            found.daily.append(daily)
        elif site_named(path.name) and re.search(r"\d{5}", path.name):
            raise
        else:
            found.passed_over.append(str(error))
        return
    sites = {name: site_named(name) for name in stations or [path.name]}
    for station, site in sites.items():
        if site:
            _add(path, site, station if len(stations) > 1 else None, found)
    if not any(sites.values()):
        cause = "says no station; put the station's number in its name"
        found.passed_over.append(f"{path} {'is of another station' if stations else cause}")


def _stations_in(path: Path) -> list[str]:
    """List the stations that an hourly file names, which needs no knowledge of its time zone."""
    choices = Choices({}, False, False, None, None, has_zone=True)
    stations: list[str] = []
    for reports in read_reports(unpack(path), choices):
        if not reports.values:
            raise InputError("has no hourly weather", source=path)
        if reports.stations is None:
            stations.append(reports.site.station)
        else:
            stations += map(str, np.unique(reports.stations))
    return list(dict.fromkeys(filter(None, stations)))


def _daily_extremes(path: Path) -> Network | None:
    try:
        return read_network([path])
    except InputError:
        return None


def _add(path: Path, site: StudySite, station: str | None, found: WeatherFolder) -> None:
    if path.suffix == ".parquet":
        raise InputError("Parquet is not read; download the same year's .psv file", source=path)
    source = _years_of_the_study(path, site) if path.name.lower().endswith("_por.psv") else path
    weather = read_hourly(
        source,
        station=station,
        latitude=site.latitude,
        longitude=site.longitude,
        utc_offset=site.utc_offset,
    )
    stated = weather.site.station
    if stated and site_named(stated) is not site:
        raise InputError(
            f"is named for {site.name}, but holds station {excerpt(stated)}", source=path
        )
    if weather.typical:
        found.passed_over.append(f"{path} is a typical year, made of months from many years")
    elif weather.times[-1] < site.hours[0] or weather.times[0] > site.hours[-1]:
        found.passed_over.append(f"{path} is not of {site.name}'s years")
    else:
        found.parts.setdefault(site, []).append(weather)


def _years_of_the_study(path: Path, site: StudySite) -> Source:
    """Cut the study's years out of GHCNh's whole record, which is too large to be read whole."""

    def lines() -> Iterator[bytes]:
        with path.open("rb") as file:
            for line in file:
                dated = _GHCNH_YEAR.match(line)
                year = int(dated[1]) if dated else site.first_year
                # A blank line stands for each other year's, so that errors name the true line.
                yield line if site.first_year <= year <= site.last_year else b"\n"

    try:
        return named_bytes(b"".join(lines()).rstrip(b"\n") + b"\n", str(path))
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}", source=path) from error


def _rank(part: Hourly) -> int:
    return _LAST_RESORTS.index(part.format) if part.format in _LAST_RESORTS else -1
