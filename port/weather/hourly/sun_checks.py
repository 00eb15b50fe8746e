"""Holds a file's sunlight against the sun."""

import numpy as np

from port.core.arrays import Array, Integers, Mask
from port.core.notices import Notices
from port.core.words import counted
from port.weather.hourly.clock_checks import clock_fault
from port.weather.hourly.daylight import is_placed, mean_sine
from port.weather.hourly.file_hours import Hours
from port.weather.hourly.filler import dates
from port.weather.hourly.reports import Site

_BRIGHTEST = 1415.0  # above the air, in January [W/m²]
_BRIGHTEST_DAY = 560.0  # a day's mean above the air, at the summer pole [W/m²]
_SLACK = 50.0  # for twilight and a sensor's offset [W/m²]
_SUN_WELL_UP = 0.17  # the sine of 10°


def check_sunlight(made: Hours, site: Site, filler: Mask, notices: Notices) -> Mask:
    """The hours whose global radiation cannot be true. It is rebuilt where its parts allow."""

    def tell(code: str, hours: Mask, message: str) -> None:
        if hours.any():
            text = message.format(dates(made.hours[hours]), counted(hours.sum(), "hour"))
            notices.add(code, int(hours.sum()), f"{made.name}: {text}")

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
    wrong_clock = None if made.spread else clock_fault(made, measured, day, site)
    if wrong_clock:
        notices.add(wrong_clock[0], 1, f"{made.name}: {wrong_clock[1]}")
    impossible = _too_bright(made, measured, day, site, by_hour=not (wrong_clock or made.spread))
    tell(
        "impossible-sunlight",
        impossible,
        "radiation is more than the sun can give in {1}, {0}, but is used as it is; check its unit "
        "and the place",
    )
    return sunless | impossible


def _sunless(made: Hours, radiation: Array, day: Integers, site: Site) -> Mask:
    known = np.isfinite(radiation)
    dark = made.whole_days(known, day) & (np.bincount(day, radiation > 0) == 0)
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
    return (wrong & made.whole_days(known, day))[day] & known
