"""From a site's hours, with their gaps and faults, to the unbroken weather that drives a layer."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from port.core.arrays import Array, Integers, Mask
from port.core.caller import option
from port.core.errors import InputError
from port.core.notices import Notices
from port.core.times import hour_of, in_years
from port.core.words import counted
from port.methods.water import fluxes, gaps
from port.methods.water.layer import Forcing
from port.weather.hourly.filler import dates
from port.weather.hourly.needs import anemometer, check_inputs, wind_at
from port.weather.hourly.record import Hourly
from port.weather.hourly.sun import can_place_sun, cover_from_clearness, with_sun

LONGWAVES = ("auto", "measured", "estimated")

_QUANTITIES = ("temperature", "humidity", "wind", "sky_cover", "radiation", "longwave")
_NEARLY_ALL = 0.9
_MOST_IMPOSSIBLE = 0.25
_BRIGHTEST_WITHIN = 15  # [days]


class Record(NamedTuple):
    forcing: Forcing
    clock: Array
    """Every hour from the first to the last. A typical year is put into one year."""
    places: Integers
    """Where each of the weather's own hours is on that clock."""
    counted: Mask
    """The hours that statistics and a fit may use."""
    longwave: str
    """measured or estimated."""
    wind_height: float
    """Of the weather's anemometer [m]."""


def prepared(weather: Hourly, wind_height: float | None, longwave: str, notices: Notices) -> Record:
    """Fill the weather's gaps, and add its warnings and those of the filling to `notices`."""
    check_inputs(weather)
    weather, wind_height = anemometer(weather, wind_height)
    wind = wind_at(fluxes.WIND_HEIGHT, weather.wind, wind_height)
    weather, doubted = _without_suspect_hours(replace(weather, wind=wind))
    measured = longwave != "estimated" and bool(np.isfinite(weather.longwave).any())
    if longwave == "measured" and not measured:
        column = option("columns", {"longwave": "NAME:W/m2"})
        advice = f"name its column with {column}, or leave out {option('longwave')}"
        cause = f"has no long-wave radiation; {advice}"
        raise InputError(cause, source=weather.name, argument="longwave")
    if not measured:
        weather = replace(weather, longwave=np.full(len(weather.times), np.nan))
    weather = _with_sunlight_and_cover(weather)

    own = in_one_year(weather.times) if weather.typical else weather.times
    clock = np.arange(own[0], own[-1] + np.timedelta64(1, "h"))
    places = (own - own[0]).astype(np.int64)

    def on_clock(values: Array) -> Array:
        spread = np.full(len(clock), np.nan)
        spread[places] = values
        return spread

    estimated = fluxes.sky_longwave(weather.temperature, weather.sky_cover)
    series = Forcing(
        on_clock(weather.temperature),
        on_clock(weather.humidity / 100 * fluxes.saturation(weather.temperature)),
        on_clock(weather.wind),
        on_clock(weather.radiation),
        on_clock(np.where(np.isnan(weather.longwave), estimated, weather.longwave)),
    )
    lengths = np.max([gaps.gap_lengths(each) for each in series], axis=0)
    left_out = (lengths > gaps.LONGEST_SHORT_GAP) | (on_clock(doubted) == 1)
    if left_out.all():
        cause = "no hour has temperature, humidity, wind and sunlight or cloud together"
        raise InputError(cause, source=weather.name)
    between_records = round(weather.step) - 1 if weather.step <= 6 else 0
    forcing = Forcing(*(gaps.filled(each, clock, max(between_records, 2)) for each in series))
    forcing = forcing._replace(longwave=fluxes.ABSORBED_LONGWAVE * forcing.longwave)
    weather = _with_gaps_told(
        weather, ((lengths > between_records) & ~left_out).sum(), left_out, places
    )
    notices.extend(weather.warnings)
    return Record(
        forcing, clock, places, ~left_out, "measured" if measured else "estimated", wind_height
    )


def in_one_year(times: Array) -> Array:
    """Put the hours of a typical year into one year, which is a leap year if it must be."""
    common = in_years(times, 2001)
    return in_years(times, 2000) if np.isnat(common).any() else common


def _without_suspect_hours(weather: Hourly) -> tuple[Hourly, Mask]:
    reported = np.isfinite(weather.temperature)
    impossible = sum(each.count for each in weather.warnings if each.code == "impossible-sunlight")
    if impossible > _MOST_IMPOSSIBLE * reported.sum():
        cause = f"radiation is more than the sun can give in {counted(impossible, 'hour')}"
        raise InputError(f"{cause}; check its unit, the clock and the place", source=weather.name)
    # What holds throughout, such as a constant wind, is the user's assumption and not a gap.
    if not 0 < weather.suspect[reported].mean() <= _NEARLY_ALL:
        return weather, np.zeros(len(reported), dtype=bool)
    blanked = {n: np.where(weather.suspect, np.nan, getattr(weather, n)) for n in _QUANTITIES}
    warnings = tuple(
        replace(each, message=each.message.replace("but is used as it is", "and is not used"))
        for each in weather.warnings
    )
    return replace(weather, **blanked, warnings=warnings), weather.suspect  # type: ignore[arg-type]


def _with_sunlight_and_cover(weather: Hourly) -> Hourly:
    reported = np.isfinite(weather.temperature)
    lacks_cover = reported & np.isnan(weather.sky_cover) & np.isnan(weather.longwave)
    if not (lacks_cover.any() or np.isnan(weather.radiation[reported]).any()):
        return weather
    if can_place_sun(weather) or np.isnan(weather.radiation).all():
        return with_sun(weather)
    weather = _with_dark_nights(weather)
    if np.isnan(weather.sky_cover).all() and lacks_cover.any():
        how = (
            "sky cover is estimated from each day's sunlight against the brightest day near it; "
            f"{option('latitude')}, {option('longitude')} and {option('utc_offset')} give a "
            "better estimate"
        )
        weather = replace(weather, sky_cover=_cover_without_the_sun(weather))
        weather = weather.told("estimated-sky-cover", int(lacks_cover.sum()), how)
    return weather


def _with_dark_nights(weather: Hourly) -> Hourly:
    """Some files leave the night's sunlight blank, which must not be filled from the day's."""
    hours, reported = hour_of(weather.times), np.isfinite(weather.temperature)
    blank = reported & np.isnan(weather.radiation)
    mostly_blank = np.bincount(hours[blank], minlength=24) > np.bincount(hours, reported, 24) / 2
    dark = blank & mostly_blank[hours] & ((hours < 9) | (hours >= 15))
    weather = replace(weather, radiation=np.where(dark, 0.0, weather.radiation))
    what = f"radiation is blank at night, and is taken as 0 in {counted(dark.sum(), 'hour')}"
    return weather.told("blank-nights", int(dark.sum()), what)


def _cover_without_the_sun(weather: Hourly) -> Array:
    from scipy.ndimage import maximum_filter1d

    day = np.cumsum(np.diff(weather.times.astype("datetime64[D]").astype(int), prepend=0) != 0)
    day -= day[0]
    known = np.isfinite(weather.radiation)
    counts = np.bincount(day, known)
    whole = counts >= 0.8 * counts.max()
    means = np.bincount(day, np.nan_to_num(weather.radiation)) / np.where(whole, counts, np.nan)
    brightest = maximum_filter1d(np.nan_to_num(means), 2 * _BRIGHTEST_WITHIN + 1)
    shares = np.divide(means, brightest, out=np.where(whole, 1.0, np.nan), where=brightest > 0)
    return np.asarray(cover_from_clearness(shares)[day])


def _with_gaps_told(weather: Hourly, short: int, left_out: Mask, places: Integers) -> Hourly:
    what = f"short gaps are filled from nearby hours and days in {counted(short, 'hour')}"
    weather = weather.told("gaps-filled", int(short), what)
    own = weather.times[left_out[places]].astype(np.int64)
    when = f", {dates(np.sort(own))}" if own.size else ""
    return weather.told(
        "left-out",
        int(left_out.sum()),
        f"the statistics and any fit leave out {counted(left_out.sum(), 'hour')} of long gaps or "
        f"doubtful weather{when}; the water is carried through them on typical weather, so the "
        "days that follow are less certain",
    )
