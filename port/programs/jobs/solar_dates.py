"""Gives the radiation that `--solar` names the same days and year labels as the surface tape."""

from dataclasses import replace

import numpy as np

from port.core.arrays import Array
from port.core.caller import option
from port.core.errors import InputError
from port.core.period import Period
from port.core.times import year_of
from port.programs.jobs.solar import solar_tape
from port.programs.jobs.todays_weather import Surface, is_hourly_file
from port.reading import Source, Unpacked, named_bytes, unpack
from port.reading.in_memory import in_memory
from port.weather.hourly.hours import read_hourly
from port.weather.hourly.punching import TYPICAL_YEAR
from port.weather.hourly.record import Hourly, hours_where, observed_times
from port.weather.hourly.reports import Site
from port.weather.hourly.stray_hours import first_year
from port.weather.hourly.sun import with_sun
from port.weather.tapes.solr_tape import SolarTape, read_solr_tape
from port.weather.tapes.tape_hours import tape_days


def solar_beside(source: Source | Hourly, surface: Surface, labelled_days: Array) -> SolarTape:
    """Make the solar tape for a surface tape that has `labelled_days`, from any kind of file."""
    weather = surface.content if isinstance(surface.content, Hourly) else None
    site = weather.site if weather else Site()
    if isinstance(source, Hourly):
        hourly = source
    elif in_memory(source):
        hourly = _read(source, site)
    else:
        file = unpack(source)
        if read_solr_tape(file) or not is_hourly_file(file):
            return _aligned(solar_tape(file, surface.notices), surface, labelled_days)
        hourly = _read(file, site)
        hourly = replace(hourly, warnings=(*file.notices, *hourly.warnings))
    hourly = _measured(hourly, site)
    if hourly.typical or (weather and weather.typical):
        hourly, shift = _in_first_year(hourly, weather, labelled_days)
    else:
        days = weather.times.astype("datetime64[D]") if weather else labelled_days
        hourly, shift = _on_days(hourly, days), surface.shift
    return solar_tape(surface.deck280(hourly, shift), surface.notices)


def _read(given: Source | Unpacked, site: Site) -> Hourly:
    """Read the radiation, in the surface weather's zone if it cannot be read without one."""

    def read(utc_offset: float | None) -> Hourly:
        source = named_bytes(given.data, given.name) if isinstance(given, Unpacked) else given
        return read_hourly(source, utc_offset=utc_offset)

    try:
        return read(None)
    except InputError:
        if site.utc_offset is None:
            raise
        return read(site.utc_offset)


def _measured(hourly: Hourly, site: Site) -> Hourly:
    """Add the sun's position, at the surface's site if the file has none, and no estimates."""
    if not np.isfinite(hourly.radiation).any():
        raise InputError(
            f"has no radiation; give {option('solar')} a file that has, or leave it out to "
            f"estimate the radiation from the sky cover of an hourly {option('surface')}",
            source=hourly.name,
        )
    own = hourly.site
    if own.utc_offset is None:
        own = replace(own, utc_offset=site.utc_offset)
    elif site.utc_offset not in (None, own.utc_offset):
        raise InputError(
            f"keeps UTC{own.utc_offset:+g} and the surface weather "
            f"UTC{site.utc_offset:+g}, so their hours do not match; give both files one zone",
            source=hourly.name,
        )
    if own.latitude is None or own.longitude is None:
        own = replace(own, latitude=site.latitude, longitude=site.longitude)
    hourly = replace(hourly, site=own)
    return replace(hourly, extraterrestrial=with_sun(hourly).extraterrestrial)


def _on_days(hourly: Hourly, days: Array) -> Hourly:
    held = Period(start=str(days.min()), end=str(days.max())).mask(hourly.times)
    if not np.isfinite(hourly.radiation[held]).any():
        own = hourly.times[np.isfinite(hourly.radiation)].astype("datetime64[D]")
        raise InputError(
            f"has radiation from {own[0]} to {own[-1]}, and none on the surface "
            f"weather's days, {days.min()} to {days.max()}; give files of the same days",
            source=hourly.name,
        )
    return hours_where(hourly, held)


def _in_first_year(
    hourly: Hourly, weather: Hourly | None, labelled_days: Array
) -> tuple[Hourly, int]:
    """Find the radiation's shift of years, where a typical year leaves no dates to go by."""
    label = int(year_of(labelled_days)[0])
    shift = label - (TYPICAL_YEAR if hourly.typical else first_year(hourly))
    if (
        hourly.typical
        and weather
        and np.isin(observed_times(weather), observed_times(hourly)).all()
    ):
        return hourly, shift
    message = (
        f"a typical year has no one date, so this radiation goes in the surface tape's first "
        f"year, {label % 100:02d}, and may not be of the same days as the weather"
    )
    return hourly.told("solar-year-label", 1, message), shift


def _aligned(tape: SolarTape, surface: Surface, labelled_days: Array) -> SolarTape:
    """Cut a real tape to the period, and give it the surface tape's year labels."""
    records, weather = tape.records, surface.content
    days = tape_days(*records[:, 1:4].T)
    if isinstance(weather, Hourly) and not weather.typical and surface.shift % 100:
        own = np.isin(days, weather.times.astype("datetime64[D]"))
        if own.any() and own.sum() >= np.isin(days, labelled_days).sum():
            records = records[own]
            records[:, 1] = (records[:, 1] + surface.shift) % 100
            message = f"{tape.name}: its years get the same labels as the surface weather's"
            surface.notices.add("solar-year-label", 1, message)
            return SolarTape(tape.name, records)
    period = surface.period
    if period and isinstance(weather, Hourly) and (weather.typical or surface.shift % 100):
        period = Period(start=str(labelled_days.min()), end=str(labelled_days.max()))
    if period:
        records = records[period.select(days, tape.name)]
    return SolarTape(tape.name, records)
