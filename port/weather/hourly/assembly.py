"""Checks the hours of each of a site's files, and makes one record of them."""

import numpy as np

from port.core.arrays import Array, Integers
from port.core.caller import option
from port.core.errors import InputError
from port.core.notices import Notices
from port.weather.hourly.clock_checks import check_summer_time
from port.weather.hourly.file_hours import Hours, calendar_place, make_hours
from port.weather.hourly.file_summary import summarize_file
from port.weather.hourly.filler import find_filler
from port.weather.hourly.joining import check_agreement, joined
from port.weather.hourly.record import Hourly
from port.weather.hourly.reports import Reports, Site, column_advice
from port.weather.hourly.steps import HOUR
from port.weather.hourly.sun_checks import check_sunlight
from port.weather.humidity import saturation_pressure


def assemble(
    name: str, names: list[str], parts: list[Reports], site: Site, notices: Notices
) -> Hourly:
    """Make the record `name` from the reports of its files. Its warnings go to `notices`."""
    made, suspect = [], []
    for part, own in zip(parts, names, strict=True):
        made.append(make_hours(part, site, own, notices))
        suspect.append(_suspect_hours(part, made[-1], site, notices))
    check_agreement(made, [part.site for part in parts], notices)
    typical = len(made) == 1 and made[0].typical
    hours = made[0].hours if typical else _every_hour(made)
    times = hours.astype("datetime64[h]")
    order = np.argsort(calendar_place(times), kind="stable") if typical else slice(None)
    wind_height, likely_wind_height = _wind_heights(parts)
    return Hourly(
        name=name,
        format=" and ".join(dict.fromkeys(part.format for part in parts)),
        site=site,
        times=times[order],
        **{
            quantity: each[order] for quantity, each in _weather(made, hours, name, notices).items()
        },
        typical=typical,
        warnings=(),
        wind_height=wind_height,
        likely_wind_height=likely_wind_height,
        step=next((each for each in made if "temperature" in each.values), made[0]).step / HOUR,
        suspect=np.isin(hours, np.concatenate(suspect))[order],
        sources=tuple(map(summarize_file, parts, made)),
    )


def _suspect_hours(reports: Reports, made: Hours, site: Site, notices: Notices) -> Integers:
    own = Notices()  # summer time is told once for each file
    filler, sunlight_filler = find_filler(made, own)
    impossible = check_sunlight(made, site, sunlight_filler, own)
    check_summer_time(reports, made, own)
    notices.extend(own)
    return made.hours[filler | impossible]


def _every_hour(made: list[Hours]) -> Integers:
    return np.arange(min(each.hours[0] for each in made), max(each.hours[-1] for each in made) + 1)


def _weather(made: list[Hours], hours: Integers, name: str, notices: Notices) -> dict[str, Array]:
    """Join the quantities that a record keeps, with missing humidity from the dew point."""
    values = joined(made, hours)
    del values["direct"], values["diffuse"]
    values["wind_direction"][values["wind"] == 0] = np.nan
    vapour = saturation_pressure(values["dew_point"])
    from_dew_point = 100 * np.minimum(vapour / saturation_pressure(values["temperature"]), 1)
    values["humidity"] = np.where(np.isnan(values["humidity"]), from_dew_point, values["humidity"])
    if not any(np.isfinite(each).any() for each in values.values()):
        example = option("columns", {"temperature": "T:C"})
        mend = column_advice(notices, name) or f"; name columns like {example}"
        raise InputError(f"no weather is found{mend}", source=name)
    return values


def _wind_heights(parts: list[Reports]) -> tuple[float | None, float | None]:
    """Find the anemometer's height that all the files with wind prove, and one that is likely."""
    windy = [part for part in parts if "wind" in part.values] or parts
    proved = {part.wind_height for part in windy}
    likely = (part.wind_height or part.likely_wind_height for part in windy)
    return proved.pop() if len(proved) == 1 else None, next(filter(None, likely), None)
