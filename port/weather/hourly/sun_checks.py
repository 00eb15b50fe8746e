"""Holds a file's clock and its sunlight against the sun."""

import numpy as np

from port.errors import Notice, counted
from port.fortran.real import Array, Integers, Mask
from port.weather.hourly.daylight import is_placed, mean_sine, noon
from port.weather.hourly.filler import dates
from port.weather.hourly.making import Hours
from port.weather.hourly.reports import Reports, Site
from port.weather.hourly.steps import DAY, HOUR, distinct
from port.weather.times import month_of

_BRIGHTEST = 1415.0  # above the air, in January [W/m²]
_BRIGHTEST_DAY = 560.0  # a day's mean above the air, at the summer pole [W/m²]
_SLACK = 50.0  # for twilight and a sensor's offset [W/m²]
_SUN_WELL_UP = 0.17  # the sine of 10°
_DAYLIGHT = 0.15  # of a day's peak; above it, more light says nothing more of the time
_CLOCK_ERROR = 0.75  # [h]; an instant taken for an hour's mean is only half an hour out
_USUAL_NOON = (10.25, 14.5)  # [h], in standard time
_FEWEST_DAYS = 20  # in each season, to compare them
_SUMMER_TIME = (
    "the clock seems to follow summer time, which makes summer's hours an hour late; "
    "give the times in standard time or UTC, or with their offsets"
)


def check_sunlight(made: Hours, site: Site, filler: Mask, notices: list[Notice]) -> Mask:
    """The hours whose global radiation cannot be true. It is rebuilt where its parts allow."""

    def tell(code: str, hours: Mask, message: str) -> None:
        if hours.any():
            text = message.format(dates(made.hours[hours]), counted(hours.sum(), "hour"))
            notices.append(Notice(code, int(hours.sum()), f"{made.name}: {text}"))

    if not made.values.keys() & {"radiation", "direct"}:
        return np.zeros(len(made.hours), dtype=bool)
    missing = np.full(len(made.hours), np.nan)
    radiation = made.values.get("radiation", missing)
    day = np.cumsum(np.diff(made.hours // 24, prepend=made.hours[0] // 24).clip(max=1))
    sunless = _sunless(made, radiation, day, site)
    direct, diffuse = (made.values.get(part, missing) for part in ("direct", "diffuse"))
    rebuilt = (sunless | np.isnan(radiation)) & np.isfinite(direct + diffuse) & is_placed(site)
    rebuilt &= (np.bincount(day[rebuilt], (direct + diffuse)[rebuilt], day[-1] + 1) > 0)[day]
    if rebuilt.any():
        radiation = made.values["radiation"] = radiation.copy()
        radiation[rebuilt] = (
            direct[rebuilt] * mean_sine(made.hours[rebuilt], site) + diffuse[rebuilt]
        )
    parts = "it is made from the direct and diffuse radiation"
    tell("no-sunlight", rebuilt & sunless, "global radiation is 0 all day {}; " + parts)
    tell("global-radiation", rebuilt & ~sunless, "global radiation is missing in {1}; " + parts)
    sunless &= ~rebuilt
    unless = "" if site.latitude is not None else "unless that is polar night, "
    tell(
        "no-sunlight",
        sunless,
        f"global radiation is 0 all day {{}}; {unless}this looks like filler, but is used as it is",
    )
    measured = np.where(filler | sunless, np.nan, radiation)
    wrong_clock = None if made.spread else _clock_fault(made, measured, day, site)
    if wrong_clock:
        notices.append(Notice(wrong_clock[0], 1, f"{made.name}: {wrong_clock[1]}"))
    impossible = _too_bright(made, measured, day, site, by_hour=not (wrong_clock or made.spread))
    tell(
        "impossible-sunlight",
        impossible,
        "radiation is more than the sun can give in {1}, {0}, but is used as it is; check its unit "
        "and the place",
    )
    return sunless | impossible


def _whole_days(made: Hours, known: Mask, day: Integers) -> Mask:
    """For each day, whether it has a value at every step."""
    step = 1 if made.spread else max(made.step // HOUR, 1)
    return np.bincount(day, known) >= 24 // step


def _sunless(made: Hours, radiation: Array, day: Integers, site: Site) -> Mask:
    known = np.isfinite(radiation)
    dark = _whole_days(made, known, day) & (np.bincount(day, radiation > 0) == 0)
    sunless: Mask = dark[day] & known
    if site.latitude is not None and sunless.any():
        up = mean_sine(made.hours[sunless], site) > _SUN_WELL_UP
        sunless &= (np.bincount(day[sunless], up, len(dark)) > 0)[day]
    return sunless


def _too_bright(made: Hours, radiation: Array, day: Integers, site: Site, *, by_hour: bool) -> Mask:
    """By the hour if the sun can be placed, and else by the day, which needs no clock."""
    if by_hour and is_placed(site):
        # Most hours pass at a glance; the rest get an hour's grace on either side.
        bright: Mask = radiation > _BRIGHTEST * mean_sine(made.hours, site, 1) + _SLACK
        around = [mean_sine(made.hours[bright] + shift, site) for shift in (-1, 0, 1)]
        bright[bright] = radiation[bright] > _BRIGHTEST * np.max(around, axis=0) + _SLACK
        return bright
    known = np.isfinite(radiation)
    counts = np.bincount(day, known)
    most: Array = _BRIGHTEST_DAY * counts
    if site.latitude is not None:
        most = np.bincount(day, (_BRIGHTEST * mean_sine(made.hours, site, 1) + _SLACK / 2) * known)
    wrong = np.bincount(day, np.nan_to_num(radiation)) > most
    if abs(site.latitude or 0) < 66 and not made.spread:
        wrong |= np.bincount(day, radiation > 2 * _SLACK) == counts  # it never gets dark
    return (wrong & _whole_days(made, known, day))[day] & known


def _clock_fault(
    made: Hours, radiation: Array, day: Integers, site: Site
) -> tuple[str, str] | None:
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
    good = _usable_days(made, radiation, day, firsts) & (peak > _SLACK)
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
    seen = f"the sun peaks at about {_clock_time(true_noon + lag)}"
    if site.longitude is None or site.utc_offset is None:
        if _USUAL_NOON[0] <= (true_noon + lag) % 24 <= _USUAL_NOON[1]:
            return None
        return "clock", (
            f"{seen}, so the times are not local standard time; if they are UTC, give --utc and "
            "the site's --utc-offset"
        )
    if abs(lag) <= _CLOCK_ERROR + (0.5 if made.step > HOUR else 0):
        return None
    mend = "check --longitude, --utc-offset and --utc"
    if 0 < lag < 1.75:
        mend = (
            "if a time ends its hour, give --hour-ending; else the clock may keep summer time, or "
            + mend
        )
    return "clock", f"{seen}, but noon there is at {_clock_time(true_noon, 5)}; {mend}"


def _usable_days(made: Hours, radiation: Array, day: Integers, firsts: Integers) -> Mask:
    """Whole days; or if there are none, as when nights are blank, those that begin and end dim."""
    known = np.isfinite(radiation)
    whole = _whole_days(made, known, day)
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


def _clock_time(hour: float, minutes: int = 30) -> str:
    """Rounded down to so many minutes."""
    whole = int(hour * 60 // minutes) * minutes % (24 * 60)
    return f"{whole // 60:02d}:{whole % 60:02d}"


def check_summer_time(reports: Reports, made: Hours, notices: list[Notice]) -> None:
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
        notices.append(Notice("summer-time", 1, message))
