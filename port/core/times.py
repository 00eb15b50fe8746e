"""Parts of numpy dates."""

import numpy as np

from port.core.arrays import Array, Integers


def year_of(times: Array) -> Integers:
    return times.astype("datetime64[Y]").astype(np.int64) + 1970


def month_of(times: Array) -> Integers:
    return times.astype("datetime64[M]").astype(np.int64) % 12 + 1


def hour_of(times: Array) -> Integers:
    return times.astype("datetime64[h]").astype(np.int64) % 24


def day_of_year(times: Array) -> Integers:
    days: Integers = (times.astype("datetime64[D]") - times.astype("datetime64[Y]")).astype(
        np.int64
    )
    return days + 1


def in_years(times: Array, years: Integers | int) -> Array:
    """Move dates and times to other years, with NaT for a 29 February that has no place."""
    months = ((years - 1970) * 12 + month_of(times) - 1).astype("datetime64[M]")
    moved = months + (times - times.astype("datetime64[M]"))
    return np.where(moved.astype("datetime64[M]") == months, moved, np.datetime64("NaT", "h"))


def positions(known: Array, wanted: Array) -> Integers:
    """Find where each wanted time is among the rising `known` ones, or -1."""
    known, wanted = known.astype("datetime64[s]"), wanted.astype("datetime64[s]")
    places = np.searchsorted(known, wanted).clip(max=len(known) - 1)
    return np.where(known[places] == wanted, places, -1)
