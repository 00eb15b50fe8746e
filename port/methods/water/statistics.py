"""The design statistics of a series of water temperatures."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from port.core.arrays import Array, Mask
from port.core.results import Result
from port.core.times import year_of
from port.core.units import SYSTEMS, UnitSystem
from port.methods.water.layer import Run

PERCENTS = (1, 5, 10, 50)
SPELL_DAYS = (1, 7, 30)

ENOUGH = 0.9
"""The share of its hours that a spell or a year must have."""


@dataclass(frozen=True)
class Spell:
    """The run of days with the highest mean.

    Attributes
    ----------
    mean : float
        The mean, in the unit of its quantity.
    first_day, last_day : str
        Its dates.
    """

    mean: float
    first_day: str
    last_day: str


@dataclass(frozen=True, repr=False)
class WaterStatistics(Result):
    """What a designer asks of a pond. Temperatures are in °F, or in °C in SI.

    Attributes
    ----------
    hours : int
        How many hours are counted.
    mean, lowest, highest : float
        Of the hourly temperatures.
    exceedance : dict of float
        The temperatures that are exceeded in 1, 5, 10 and 50 percent of the hours.
    worst : dict of Spell
        The warmest 1, 7 and 30 days in a row. A length that the record cannot supply is absent.
    hours_above_limit : int or None
        How many hours are warmer than the limit, if one was given.
    hours_with_ice : int
        How many hours have ice.
    evaporation : float
        The mean evaporation [inches a day, or mm a day in SI].
    worst_evaporation : Spell or None
        The 30 days in a row with the most evaporation [inches a day, or mm a day in SI].
    years : dict of WaterStatistics
        The same for each year that has nine tenths of its chosen hours, if there are two or more.
    units : "us" or "si"
        Whether the values are in °F and inches, or in °C and mm.
    """

    hours: int
    mean: float
    lowest: float
    highest: float
    exceedance: dict[int, float]
    worst: dict[int, Spell]
    hours_above_limit: int | None
    hours_with_ice: int
    evaporation: float
    worst_evaporation: Spell | None
    years: dict[int, "WaterStatistics"]
    units: str = "us"

    def _headline(self) -> str:
        degrees = SYSTEMS[self.units].temperature.name
        levels = (f"{level:.1f} °{degrees} in {p}%" for p, level in self.exceedance.items())
        return f"the water exceeds {', '.join(levels)} of the hours"


class Series(NamedTuple):
    """Unbroken hours."""

    times: Array
    """In a typical year, each month has its own year."""
    water: Array
    evaporation: Array
    ice: Array
    chosen: Mask
    """The hours that the user asked for."""
    counted: Mask
    """Those of them with sound weather."""


def series_of(run: Run, times: Array, chosen: Mask, sound: Mask, system: UnitSystem) -> Series:
    """Put a run into the results' units."""
    millimetres = 1000 * system.water.scale.factor
    water = system.temperature.scale.from_base(run.water)
    return Series(
        times,
        water,
        run.evaporation / millimetres,
        1000 * run.ice / millimetres,
        chosen,
        chosen & sound,
    )


def statistics(
    series: Series, limit: float | None, years: dict[int, slice], units: str
) -> WaterStatistics:
    """Find the statistics of the counted hours, and of each of the `years`."""
    water = series.water[series.counted]
    levels = np.percentile(water, [100 - percent for percent in PERCENTS])
    spells = {days: _worst(series, series.water, days) for days in SPELL_DAYS}
    return WaterStatistics(
        hours=len(water),
        mean=float(water.mean()),
        lowest=float(water.min()),
        highest=float(water.max()),
        exceedance=dict(zip(PERCENTS, levels.tolist(), strict=True)),
        worst={days: spell for days, spell in spells.items() if spell},
        hours_above_limit=None if limit is None else int((water > limit).sum()),
        hours_with_ice=int((series.ice[series.counted] > 0).sum()),
        evaporation=24 * float(series.evaporation[series.counted].mean()),
        worst_evaporation=_worst(series, 24 * series.evaporation, SPELL_DAYS[-1]),
        years={
            year: statistics(Series(*(each[hours] for each in series)), limit, {}, units)
            for year, hours in years.items()
        },
        units=units,
    )


def whole_years(series: Series, months: int, first_month: int) -> dict[int, slice]:
    """Find the hours of each year that has nearly all of its `months` chosen months."""
    year = year_of(series.times.astype("datetime64[M]") - np.timedelta64(first_month - 1, "M"))
    names, starts = np.unique(year, return_index=True)
    parts = map(slice, starts.tolist(), [*starts[1:].tolist(), len(year)])
    whole = {
        name: hours
        for name, hours in zip(names.tolist(), parts, strict=True)
        if series.counted[hours].sum() >= ENOUGH * months * 730
    }
    return whole if len(whole) > 1 else {}


def _worst(series: Series, values: Array, days: int) -> Spell | None:
    length = 24 * days
    starts = np.flatnonzero(series.times == series.times.astype("datetime64[D]"))
    starts = starts[starts + length <= len(values)]

    def sums(each: Array) -> Array:
        running = np.concatenate([[0], np.cumsum(each)])
        return np.asarray(running[starts + length] - running[starts])

    counts = sums(series.counted)
    whole = (sums(series.chosen) == length) & (counts >= ENOUGH * length)
    if not whole.any():
        return None
    means = sums(np.where(series.counted, values, 0))[whole] / counts[whole]
    first = starts[whole][means.argmax()]
    ends = series.times[[first, first + length - 1]].astype("datetime64[D]")
    return Spell(float(means.max()), *map(str, ends))
