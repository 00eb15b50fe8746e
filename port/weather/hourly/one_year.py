"""Dates a typical year in one calendar year, and knows its frame again when that comes back."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from port.core.arguments import whole_number
from port.core.caller import option
from port.core.errors import InputError
from port.core.notices import Notices
from port.core.times import in_years, year_of
from port.core.words import counted
from port.weather.hourly.record import Hourly, hours_where, observed_times


def in_one_year(hourly: Hourly, year: int | None, notices: Notices) -> Hourly:
    """Date every hour of a typical year in `year`. No hour is lost, and none is made up."""
    if year is None:
        return hourly
    year = whole_number("year", year, 1800, 2200)
    if not hourly.typical:
        unused = f"is not a typical year, so {option('year', year)} applies to nothing"
        notices.add("option-unused", 1, f"{hourly.name}: {unused}")
        return hourly
    times = in_years(hourly.times, year)
    if lost := int(np.isnat(times).sum()):
        cause = f"has {counted(lost, 'hour')} of 29 February, and {year} has no such day"
        mend = f"give a leap year, like {option('year', 2000)}"
        raise InputError(f"{cause}; {mend}", source=hourly.name, argument="year")
    return replace(hourly, times=times, own_years=year_of(observed_times(hourly)))


def with_own_years(hourly: Hourly, starts: object) -> Hourly:
    """Make the hours a typical year again, by the `own_years` that `to_frame` put in `attrs`.

    They stay a plain record if the frame was given hours that its typical year cannot have had.
    """
    if not isinstance(starts, Mapping) or not starts or hourly.typical:
        return hourly
    try:
        firsts = np.array(list(starts), dtype="datetime64[h]")
        years = np.array(list(starts.values()), dtype=np.int64)
    except (TypeError, ValueError):
        cause = "attrs['own_years'] is not as to_frame() wrote it; delete it"
        raise InputError(cause, source=hourly.name) from None
    if (year_of(hourly.times) != year_of(firsts[:1])).any():
        return hourly
    own = years[(np.searchsorted(firsts, hourly.times, side="right") - 1).clip(0)]
    skipped = np.isnat(in_years(hourly.times, own))
    if np.isfinite(hourly.temperature[skipped]).any():
        return hourly
    return hours_where(replace(hourly, typical=True, own_years=own), ~skipped)
