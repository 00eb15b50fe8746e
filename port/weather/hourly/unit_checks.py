"""Holds the units of a file's temperature, humidity and sunlight against their values."""

from dataclasses import replace

import numpy as np

from port.core.arrays import Array, Mask
from port.core.caller import option
from port.core.errors import InputError
from port.core.notices import Notices
from port.weather.hourly.daylight import is_placed, mean_sine
from port.weather.hourly.file_hours import RANGES, Hours, make_hours
from port.weather.hourly.names import take_apart
from port.weather.hourly.reports import Choices, Column, Reports, Site

_WETTEST = 1.1  # as a fraction; sensors read a little past saturation
_NEARLY_ALL = 0.95  # the rest may be codes for a missing value
_DIM = 5.0  # [W/m²]; an hour's sunlight in kW/m² or MJ/m² stays under it
_BRIGHTEST = 1415.0  # above the air [W/m²]
_SUN_WELL_UP = 0.17  # the sine of 10°
_POLAR_AIR = 5.0  # [°C]; a polar night is colder
_COLDEST_SUMMER = 4.5  # [°C], or 40 °F, which true values in °C seldom pass
_WEEK, _ALL_SEASONS = 7, 300  # [days]


def in_true_units(reports: Reports, site: Site, choices: Choices, name: str) -> Reports:
    """Convert values that prove their unit wrong, and refuse those that only cast doubt on it.

    A unit that the user gave is kept.
    """
    for column in reports.columns:
        given = choices.columns.get(column.quantity, "")
        if (":" in given and given != column.name) or column.quantity not in reports.values:
            continue
        if column.quantity == "humidity":
            reports = _checked_humidity(reports, column, name)
        elif column.quantity == "radiation":
            reports = _checked_sunlight(reports, column, site, name)
        elif column.quantity == "temperature":
            _check_fahrenheit(reports, column, site, name)
    return reports


def _check_fahrenheit(reports: Reports, column: Column, site: Site, name: str) -> None:
    """Refuse a name's last letter F as a unit, if that makes the summer freeze."""
    if column.unit != "F" or not take_apart("temperature", column.name).suffix:
        return
    air = reports.values["temperature"]
    known = np.isfinite(air)
    if not known.any() or air[known].max() > _COLDEST_SUMMER or abs(site.latitude or 0) > 66:
        return
    months = set(reports.times[known].astype("datetime64[M]").astype(int) % 12 + 1)
    summers = {1, 7} if site.latitude is None else {7 if site.latitude > 0 else 1}
    if summers <= months:
        seen = f"{column.name} never passes 40, even in summer, so its F may not be Fahrenheit"
        mend = f"give {_with_unit(column, 'C')}, or F if it is that cold"
        raise InputError(f"{seen}; {mend}", source=name, argument="columns")


def _checked_humidity(reports: Reports, column: Column, name: str) -> Reports:
    values = _positive(reports, "humidity")
    if not values.size or (values <= _WETTEST).mean() < _NEARLY_ALL:
        return reports
    if column.unit == "fraction":
        return reports
    seen = f"the humidity in {column.name} stays within 0 to 1"
    if values.size < 24 and (values == 1).all():  # a desert's afternoon can be so dry
        mend = f"give {_with_unit(column, 'fraction')}, or percent if it is that dry"
        raise InputError(f"{seen}; {mend}", source=name, argument="columns")
    said = f"{seen}, so is read as a fraction; if not, give {_with_unit(column, 'percent')}"
    return _rescaled(reports, ["humidity"], 100, "fraction", f"{name}: {said}")


def _checked_sunlight(reports: Reports, column: Column, site: Site, name: str) -> Reports:
    if "radiation" in reports.sums or not _is_dim(reports, "radiation"):
        return reports
    made = make_hours(reports, site, name, Notices())
    light = made.values["radiation"]
    known = np.isfinite(light)
    # The sun must be well up even if the clock or the place is some hours out.
    doubt = 1 if is_placed(site) else 2
    least = np.min([mean_sine(made.hours + shift, site) for shift in (-doubt, doubt)], axis=0)
    sunlit = known & (least > _SUN_WELL_UP)
    if not (light[sunlit] > 0).any() or np.nanmax(light) > 0.01 * _BRIGHTEST * least[sunlit].max():
        return reports
    night = known & (mean_sine(made.hours, site) == 0)
    follows_sun = bool(night.any() and light[night].mean() < 0.2 * light[sunlit].mean())
    if site.latitude is None and night.any() and not follows_sun and _is_cold(made):
        return reports  # a sensor's offset in the polar night
    peak = _positive(reports, "radiation").max()
    seen = f"the sunlight in {column.name} never passes {peak:.2g}, too little for {column.unit}"
    if column.unit == "W/m2" and follows_sun and _fits_kilowatts(made, sunlit, site):
        said = f"{seen}, so is read as kW/m2; if not, give {_with_unit(column, 'UNIT')}"
        dim = [each for each in ("radiation", "direct", "diffuse") if _is_dim(reports, each)]
        return _rescaled(reports, dim, 1000, "kW/m2", f"{name}: {said}")
    mend = f"give its unit, like {_with_unit(column, 'kW/m2')} (or MJ/m2, or W/m2 if it is true)"
    if site.latitude is None and _is_cold(made):
        mend += f", or {option('latitude')} if this is polar night"
    raise InputError(f"{seen}; {mend}", source=name, argument="columns")


def _fits_kilowatts(made: Hours, sunlit: Mask, site: Site) -> bool:
    """Tell whether the brightest day would be a clear one. In MJ/m² it would be beyond the sun."""
    days = len(np.unique(made.hours[sunlit] // 24))
    if days < (_ALL_SEASONS if site.latitude is None else _WEEK):
        return False
    light = 1000 * made.values["radiation"]
    known = np.isfinite(light)
    day = np.unique(made.hours[known] // 24, return_inverse=True)[1]
    above_air = np.bincount(day, _BRIGHTEST * mean_sine(made.hours[known], site))
    return bool(0.5 < np.bincount(day, light[known]).max() / above_air.max() < 1)


def _is_cold(made: Hours) -> bool:
    air = made.values.get("temperature", np.array([]))
    return bool((air > _POLAR_AIR).sum() <= np.isfinite(air).sum() / 2)


def _is_dim(reports: Reports, quantity: str) -> bool:
    values = _positive(reports, quantity)
    return bool(values.size and values.max() <= _DIM)


def _positive(reports: Reports, quantity: str) -> Array:
    """Pick the values above 0 that are possible, which leaves out most codes."""
    values = reports.values.get(quantity, np.array([]))
    picked: Array = values[(values > 0) & (values <= RANGES[quantity][1])]
    return picked


def _rescaled(
    reports: Reports, quantities: list[str], factor: float, unit: str, message: str
) -> Reports:
    notices = Notices(reports.notices)
    notices.add("unit-corrected", 1, message)
    return replace(
        reports,
        values=reports.values | {each: reports.values[each] * factor for each in quantities},
        columns=[c._replace(unit=unit) if c.quantity in quantities else c for c in reports.columns],
        notices=notices,
    )


def _with_unit(column: Column, unit: str) -> str:
    return option("columns", {column.quantity: f"{column.name}:{unit}"})
