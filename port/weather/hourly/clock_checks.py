"""Finds a clock that is not local standard time, from the daylight or from the stamps."""

import numpy as np

from port.core.arrays import Array, Integers, Mask
from port.core.caller import option
from port.core.notices import Notices
from port.core.times import month_of
from port.weather.hourly.daylight import noon
from port.weather.hourly.file_hours import Hours
from port.weather.hourly.reports import Reports, Site
from port.weather.hourly.steps import DAY, HOUR, distinct

_DIM = 50.0  # a day whose peak is lower shows no time [W/m²]
_DAYLIGHT = 0.15  # of a day's peak; above it, more light says nothing more of the time
_CLOCK_ERROR = 0.75  # [h]; an instant taken for an hour's mean is only half an hour out
_USUAL_NOON = (10.25, 14.5)  # [h], in standard time
_FEWEST_DAYS = 20  # in each season, to compare them
_SUMMER_TIME = (
    "the clock seems to follow summer time, which makes summer's hours an hour late; "
    "give the times in standard time or UTC, or with their offsets"
)


def clock_fault(made: Hours, radiation: Array, day: Integers, site: Site) -> tuple[str, str] | None:
    """A code and a message, if the middle of the daylight is not where the sun puts it."""
    light = np.nan_to_num(radiation)
    firsts = np.flatnonzero(np.diff(day, prepend=-1))
    peak = np.maximum.reduceat(light, firsts)
    turn = np.exp(2j * np.pi * (np.arange(24) + 0.5) / 24)[made.hours % 24]
    # Clouds move the peak, but hardly sunrise and sunset. A coarse record shows only the peak.
    weight = np.minimum(light, _DAYLIGHT * peak[day]) if made.step <= HOUR else light
    if abs(site.latitude or 0) > 60:  # nor does the midnight sun rise or set
        weight = np.where((np.minimum.reduceat(light, firsts) > 0)[day], light, weight)
    middle = np.add.reduceat(weight * turn, firsts)
    good = _usable_days(made, radiation, day, firsts) & (peak > _DIM)
    good &= np.abs(middle) > 0.1 * np.add.reduceat(weight, firsts)
    if not good.any():
        return None
    days = (made.hours[firsts[good]] // 24).astype("datetime64[D]")
    noons = noon(days, site)
    late = middle[good] / np.abs(middle[good]) * np.exp(-2j * np.pi * noons / 24)
    centre = late.sum()
    lags = (np.angle(centre) + np.angle(late * np.conj(centre))) * 12 / np.pi
    seasons = [lags[np.isin(month_of(days), months)] for months in ((5, 6, 7, 8), (12, 1, 2))]
    if min(map(len, seasons)) >= _FEWEST_DAYS:
        change = float(np.median(seasons[0]) - np.median(seasons[1]))
        if _CLOCK_ERROR < abs(change) < 2 - _CLOCK_ERROR:
            summer, winter = ("July", "January") if change > 0 else ("January", "July")
            seen = f"the daylight comes an hour later in {summer} than in {winter}"
            return "summer-time", f"{seen}, so {_SUMMER_TIME}"
    lag, true_noon = float(np.median(lags)), float(np.median(noons))
    zone = option("utc_offset")
    if site.longitude is None or site.utc_offset is None:
        if _USUAL_NOON[0] <= (true_noon + lag) % 24 <= _USUAL_NOON[1]:
            return None
        return "clock", (
            f"the sun peaks in the hour from {_clock_time(true_noon + lag, 60)}, so the times are "
            f"not local standard time; if they are UTC, give {option('utc', True)} and the "
            f"site's {zone}"
        )
    if abs(lag) <= _CLOCK_ERROR + (0.5 if made.step > HOUR else 0):
        return None
    seen = (
        f"the sun peaks at about {_clock_time(true_noon + lag, 10)}, but noon there is at "
        f"{_clock_time(true_noon, 10)}"
    )
    if not 0 < lag < 1 + _CLOCK_ERROR:
        return "clock", f"{seen}; check {option('longitude')}, {zone} and {option('utc')}"
    if made.stamp == "unsaid" and made.step == HOUR:
        mend = f"if a time ends its hour, give {option('hour_ending', True)}"
        return "hour-late", f"{seen}; {mend}, and else look for summer time"
    return "hour-late", f"{seen}; look for summer time, and check {zone}"


def _usable_days(made: Hours, radiation: Array, day: Integers, firsts: Integers) -> Mask:
    """Whole days; or if there are none, as when nights are blank, those that begin and end dim."""
    known = np.isfinite(radiation)
    whole = made.whole_days(known, day)
    if whole.any():
        return whole
    rows = np.arange(len(day))
    first = np.minimum.reduceat(np.where(known, rows, rows[-1]), firsts)
    last = np.maximum.reduceat(np.where(known, rows, 0), firsts)
    unbroken = np.bincount(day, known) == made.hours[last] - made.hours[first] + 1
    dim = np.maximum(radiation[first], radiation[last]) <= _DAYLIGHT * np.fmax.reduceat(
        radiation, firsts
    )
    usable: Mask = unbroken & dim
    return usable


def _clock_time(hour: float, minutes: int) -> str:
    """Rounded down to so many minutes."""
    whole = int(hour * 60 // minutes) * minutes % (24 * 60)
    return f"{whole // 60:02d}:{whole % 60:02d}"


def check_summer_time(reports: Reports, made: Hours, notices: Notices) -> None:
    """An hour skipped or repeated early on a Sunday in spring or autumn, in a steady series."""
    if reports.clock not in ("local", "unsaid") or made.step > HOUR or made.typical:
        return
    seconds = np.sort(reports.times.astype("datetime64[s]").astype(np.int64))
    if reports.timing.stamp == "report":
        seconds = distinct(seconds // HOUR) * HOUR
    step = HOUR if reports.timing.stamp == "report" else made.step
    gaps = np.diff(seconds)
    odd = np.flatnonzero(np.abs(gaps - step) > step // 2)
    when = seconds[odd] + np.where(gaps[odd] == 0, 0, step)
    # Where other rows are missing or repeated too, one more proves nothing.
    near = np.searchsorted(when, when + 3 * DAY) - np.searchsorted(when, when - 3 * DAY)
    skipped = (gaps[odd] == HOUR + step) & (near == 1)
    repeated = (gaps[odd] == 0) & (near == HOUR // step)
    sunday = (when + HOUR) // DAY % 7 == 3  # from 23:00 on Saturday; 1970 began on a Thursday
    early = (when + HOUR) % DAY <= 4 * HOUR
    season = np.isin(month_of(when.astype("datetime64[s]")), (3, 4, 9, 10, 11))
    changes = np.flatnonzero((skipped | repeated) & sunday & early & season)
    if changes.size and not any(notice.code == "summer-time" for notice in notices):
        day, time = str(when[changes[0]].astype("datetime64[s]")).split("T")
        what = "skipped" if skipped[changes[0]] else "repeated"
        message = f"{made.name}: {time[:5]} is {what} on {day}, so {_SUMMER_TIME}"
        notices.add("summer-time", 1, message)
