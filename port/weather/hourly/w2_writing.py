"""Writes hourly weather as CE-QUAL-W2's meteorology file, which has no code for a gap."""

from dataclasses import replace

import numpy as np

from port.core.arrays import Array, Mask
from port.core.caller import option
from port.core.errors import InputError
from port.core.notices import Notice, Notices
from port.core.period import Period
from port.core.words import counted
from port.weather.hourly.needs import NEEDS, check_inputs, remedy
from port.weather.hourly.record import Hourly, hours_where
from port.weather.hourly.stray_hours import first_year
from port.weather.hourly.sun import with_sun
from port.weather.hourly.w2 import HEIGHT_TITLE, NAMES, YEAR_TITLE
from port.weather.humidity import dew_point, saturation_pressure

_DECIMALS = (5, 2, 2, 2, 3, 2, 1)
_HOUR, _DAY = np.timedelta64(1, "h"), np.timedelta64(1, "D")


def w2_text(
    hourly: Hourly, year: int | None = None, months: tuple[int, ...] | None = None
) -> tuple[str, Notices]:
    """Make the model's CSV, with JDAY 1 in `year`, and the warnings about its gaps."""
    if hourly.typical and hourly.own_years is None:
        cause = f"is a typical year, and JDAY must rise; date it with {option('year', 2001)}"
        raise InputError(cause, source=hourly.name, argument="year")
    check_inputs(hourly)
    hourly = hours_where(_with_cloud(hourly), Period(months=months).mask(hourly.times))
    dew = _dew_point(hourly)
    whole = np.isfinite(hourly.temperature + dew + hourly.wind + hourly.sky_cover)
    if not whole.any():
        cause = "has no hour to write with temperature, humidity, wind and sky cover together"
        raise InputError(cause, source=hourly.name)
    hourly = hours_where(_tell_of_gaps(hourly, whole), whole)
    year = year or first_year(hourly)
    days = (hourly.times - np.datetime64(f"{year}-01-01")) / _DAY + 1
    if days[0] < 0:
        cause = f"starts on {hourly.times[0].astype('datetime64[D]')}, before JDAY 1 of {year}"
        mend = f"give an earlier {option('year')}, or a later {option('start')}"
        raise InputError(f"{cause}; {mend}", source=hourly.name, argument="year")
    notices = Notices(each for each in hourly.warnings if not _says_year_unused(each, year))
    phi, about_phi = _phi(hourly, notices)
    columns = [days, hourly.temperature, dew[whole], hourly.wind, phi, hourly.sky_cover]
    if not (sunless := int(np.isnan(hourly.radiation).sum())):
        columns.append(hourly.radiation)
    elif sunless < len(days):
        message = (
            f"{hourly.name}: SRO is left out, since radiation is missing in "
            f"{counted(sunless, 'hour')}; to fill them, give {option('estimate', True)}"
        )
        notices.add("w2-radiation", sunless, message)
    facts = ["local standard time", f"set SROC {'OFF' if sunless else 'ON'}", about_phi]
    if hourly.wind_height:
        facts.append(f"{HEIGHT_TITLE} {hourly.wind_height:g} m")
    heading = [
        f"$ Meteorology from wxport. {YEAR_TITLE} {year}",
        f"Hourly in {'. '.join(filter(None, facts))}",
        ",".join(NAMES[: len(columns)]),
    ]
    row = ",".join(f"%.{places}f" for places in _DECIMALS[: len(columns)])
    rows = [row % tuple(values) for values in np.column_stack(columns).tolist()]
    return "\n".join([*heading, *rows, ""]), notices


def _says_year_unused(notice: Notice, year: int) -> bool:
    return notice.code == "option-unused" and option("year", year) in notice.message


def _with_cloud(hourly: Hourly) -> Hourly:
    """Refuse weather with no sky cover, unless it can be estimated from the radiation."""
    if np.isfinite(hourly.sky_cover).any():
        return hourly
    if np.isnan(hourly.radiation).all():
        raise InputError(f"has no {NEEDS['cloud']}; {remedy('cloud')}", source=hourly.name)
    return replace(with_sun(hourly), extraterrestrial=hourly.extraterrestrial)


def _dew_point(hourly: Hourly) -> Array:
    """Give the file's dew point, or else the one at which its humidity saturates the air."""
    vapour = saturation_pressure(hourly.temperature) * hourly.humidity / 100
    found = dew_point(np.where(vapour > 0, vapour, np.nan))
    return np.where(np.isnan(hourly.dew_point), found, hourly.dew_point)


def _tell_of_gaps(hourly: Hourly, whole: Mask) -> Hourly:
    times = hourly.times[whole]
    gaps = np.diff(times) // _HOUR - 1
    ends = int(((hourly.times < times[0]) | (hourly.times > times[-1])).sum())
    count = int(gaps.sum()) + ends
    message = f"no row is written for {counted(count, 'hour')} without complete weather"
    cloudless = np.isfinite(hourly.temperature + hourly.humidity + hourly.wind) & ~whole
    if cloudless.any():
        message += f" (only the sky cover is missing in {cloudless.sum():,})"
    if gaps.any():
        longest = f"{counted(int(gaps.max()), 'hour')} after {times[gaps.argmax()]}:00"
        message += f"; the model bridges each gap, of which the longest is {longest}"
    return hourly.told("w2-gaps", count, message)


def _phi(hourly: Hourly, notices: Notices) -> tuple[Array, str]:
    """Give PHI, with north as 2π and a calm as 0, and what the title must say of it."""
    known = np.flatnonzero(np.isfinite(hourly.wind_direction))
    windy = hourly.wind > 0
    count = int((windy & np.isnan(hourly.wind_direction)).sum())
    if known.size:
        last = known[(np.searchsorted(known, np.arange(len(windy)), "right") - 1).clip(0)]
        degrees = hourly.wind_direction[last]
        phi = np.where(windy, np.radians(np.where(degrees < 0.05, 360, degrees)), 0)
        said = f"PHI repeats the last known direction in {counted(count, 'hour')} without one"
    else:
        phi = np.zeros(len(windy))
        said = "the wind's direction is unknown and PHI is 0. The model takes that for a north wind"
    notices.add("w2-direction", count, f"{hourly.name}: {said}")
    return phi, said if count else ""
